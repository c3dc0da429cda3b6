//! The report as a fragment of HTML to print, with the diagram in pages. public/review.css styles it.

use super::{Block, Report};
use crate::export::svg_pages;

impl Report<'_> {
    pub fn html(&self) -> String {
        let mut out = element("h1", &self.title);
        for block in &self.blocks {
            out += &match block {
                Block::Heading(title) => element("h2", title),
                Block::Subheading(title) => element("h3", title),
                Block::Paragraph(text) => element("p", text),
                Block::Table { class, head, rows } => table(class, head, rows),
            };
        }
        out.extend(svg_pages(self.trace, self.view).into_iter().map(|page| page.svg));
        format!("<article class=\"report\">{out}</article>")
    }
}

fn table(class: &str, head: &[&str], rows: &[Vec<String>]) -> String {
    let head: String = head.iter().map(|cell| element("th", cell)).collect();
    let mut out = format!("<table class=\"report-{class}\"><thead><tr>{head}</tr></thead><tbody>");
    for row in rows {
        out +=
            &format!("<tr>{}</tr>", row.iter().map(|cell| element("td", cell)).collect::<String>());
    }
    out + "</tbody></table>"
}

fn element(tag: &str, text: &str) -> String {
    let text = text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
    format!("<{tag}>{}</{tag}>", text.replace('\n', "<br>"))
}
