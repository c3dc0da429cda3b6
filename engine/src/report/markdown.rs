//! The report in GitHub's and GitLab's Markdown, with the diagram in Mermaid.

use super::{Block, Report};
use crate::export::mermaid;

impl Report<'_> {
    pub fn markdown(&self) -> String {
        let mut out = format!("# {}\n", one_line(&self.title));
        for block in &self.blocks {
            out += &match block {
                Block::Heading(title) => format!("\n## {title}\n"),
                Block::Subheading(title) => format!("\n### {}\n", one_line(title)),
                Block::Paragraph(text) => format!("\n{}\n", paragraph(text)),
                Block::Table { head, rows, .. } => table(head, rows),
            };
        }
        // Every line of it starts with a keyword, so none can close the fence.
        out + "\n```mermaid\n" + &mermaid(self.trace, self.view) + "```\n"
    }
}

fn table(head: &[&str], rows: &[Vec<String>]) -> String {
    let mut out = format!("\n| {} |\n|{}\n", head.join(" | "), "---|".repeat(head.len()));
    for row in rows {
        let cells: Vec<String> = row.iter().map(|cell| with_breaks(cell)).collect();
        out += &format!("| {} |\n", cells.join(" | "));
    }
    out
}

fn with_breaks(text: &str) -> String {
    text.lines().map(inline).collect::<Vec<_>>().join("<br>")
}

fn one_line(text: &str) -> String {
    inline(text.trim())
}

/// Its start could open a list, a quote or a block of code.
fn paragraph(text: &str) -> String {
    let line = with_breaks(text.trim());
    let (number, rest) = line.split_at(line.find(|c: char| !c.is_ascii_digit()).unwrap_or(0));
    if rest.starts_with(['-', '+', '>', '=', '.', ')']) {
        format!("{number}\\{rest}")
    } else {
        line
    }
}

/// One line with nothing in it that is markup, or that a renderer would make a link or an emoji of.
fn inline(text: &str) -> String {
    let characters: Vec<char> =
        text.chars().map(|c| if c.is_control() { ' ' } else { c }).collect();
    let is = |at: Option<usize>, test: fn(char) -> bool| {
        at.and_then(|at| characters.get(at)).copied().is_some_and(test)
    };
    let mut out = String::new();
    for (at, c) in characters.iter().copied().enumerate() {
        let (before, after) = (at.checked_sub(1), Some(at + 1));
        let is_inside = is(before, char::is_alphanumeric) && is(after, char::is_alphanumeric);
        let is_markup = match c {
            '_' => !is_inside,
            ':' => is(after, |next| !next.is_whitespace()),
            '.' => (is_inside && is(after, char::is_alphabetic)) || out.ends_with("www"),
            '/' => out.ends_with('/'),
            _ => "\\`*[]{}<|&~$#^@".contains(c),
        };
        // GitHub looks for mail addresses after it has read the escapes, so only a tag parts one.
        if c == '@' && is(before, |previous| !previous.is_whitespace()) {
            out += "<wbr>";
        }
        out.extend(is_markup.then_some('\\').into_iter().chain([c]));
    }
    out
}
