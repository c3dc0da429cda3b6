//! A flow file that has been through Word, mail or a wiki. Only one that is refused as it stands is
//! mended, so a sound file never changes its meaning. Lines keep their numbers.

use super::{Data, Yaml};
use crate::error::Error;
use crate::text::typography::{
    closing_quote, is_dash, is_double_quote, is_fence, is_single_quote, plain_dashes, plain_name,
    plain_spaces, requoted, straight_quote,
};

/// What a tab may have stood for. With the wrong width, keys land where they are not allowed.
const TAB_WIDTHS: [usize; 3] = [2, 4, 8];
/// The keys whose values are for people, and keep their own dashes and quotes.
const PROSE: &str = "about explain goal group hints misprint modelled only-if says skipped summary \
                     text thread title unconfirmed why";

/// What `read` makes of the text as it stands or, failing that, of the text mended.
pub(crate) fn leniently<T>(
    text: &str,
    read: &dyn Fn(Yaml) -> Result<T, Error>,
) -> Result<T, Error> {
    let as_written = Yaml::parse(text);
    // Such quotes, dashes and spaces would be sent, and no DNN has any (TS 23.003 9.1).
    let is_typeset = |text: &str| is_curled(text) || plain_name(&plain_spaces(text)) != text;
    let misleads = as_written
        .as_ref()
        .is_ok_and(|yaml| yaml.has("", &|key, text| key == "dnn" && is_typeset(text)));
    let is_yaml = as_written.is_ok();
    let again = |error| mended(text, read, Refusal { is_yaml, error });
    match as_written.and_then(read) {
        Ok(value) if misleads => {
            again(Error::new("a DNN has typographic characters")).or(Ok(value))
        }
        result => result.or_else(again),
    }
}

/// The error of the reading that got furthest.
struct Refusal {
    is_yaml: bool,
    error: Error,
}

fn mended<T>(
    text: &str,
    read: &dyn Fn(Yaml) -> Result<T, Error>,
    mut refusal: Refusal,
) -> Result<T, Error> {
    let spaced = plain_spaces(text);
    let lines = without_surroundings(&spaced);
    let mut is_settled = false;
    for width in TAB_WIDTHS.into_iter().take(if text.contains('\t') { usize::MAX } else { 1 }) {
        let mut was_yaml = false;
        for quotes in [false, true] {
            let mut mender = Mender { quotes, ..Mender::default() };
            lines.iter().for_each(|line| mender.line(&without_tabs(line, width)));
            if text.is_ascii() && mender.out.trim_end() == text.trim_end() {
                continue;
            }
            let mut yaml = match Yaml::parse(&mender.out) {
                Ok(yaml)
                    if !quotes && yaml.has("", &|key, text| !is_prose(key) && is_curled(text)) =>
                {
                    continue;
                }
                Ok(yaml) => yaml,
                Err(error) => {
                    let line = |error: &Error| error.position.map(|at| at.line);
                    if !refusal.is_yaml && line(&error) > line(&refusal.error) {
                        refusal.error = error;
                    }
                    continue;
                }
            };
            yaml.straighten("", false);
            match read(yaml) {
                Ok(value) => return Ok(value),
                Err(error) if !is_settled => refusal = Refusal { is_yaml: true, error },
                Err(_) => {}
            }
            was_yaml = true;
        }
        is_settled |= was_yaml;
    }
    Err(refusal.error)
}

fn is_curled(text: &str) -> bool {
    let is_curly = |c: char| !c.is_ascii() && (is_double_quote(c) || is_single_quote(c));
    text.starts_with(is_curly) && text.ends_with(is_curly)
}

fn is_prose(key: &str) -> bool {
    PROSE.split(' ').any(|prose| prose == key)
}

/// The key that a value stands under. A parameter's cases stand under the key that they decide.
fn key_within<'a>(outer: &'a str, name: &'a Yaml, is_case: bool) -> &'a str {
    name.text().filter(|name| !is_case && !name.starts_with('$')).unwrap_or(outer)
}

impl Yaml {
    /// Whether `test` holds for any text, given the key that it stands under. A key stands under none.
    fn has(&self, key: &str, test: &dyn Fn(&str, &str) -> bool) -> bool {
        match &self.data {
            Data::Text(text) => test(key, text),
            Data::List(items) => items.iter().any(|item| item.has(key, test)),
            Data::Map(entries) => entries.iter().any(|(name, value)| {
                name.has("", test) || value.has(key_within(key, name, false), test)
            }),
        }
    }

    fn straighten(&mut self, key: &str, are_cases: bool) {
        match &mut self.data {
            Data::Text(_) if is_prose(key) => {}
            Data::Text(text) => *text = plain_name(text),
            Data::List(items) => items.iter_mut().for_each(|item| item.straighten(key, false)),
            Data::Map(entries) => {
                for (name, value) in entries {
                    name.straighten("", false);
                    let has_cases = name.text().is_some_and(|name| name.starts_with('$'));
                    value.straighten(key_within(key, name, are_cases), has_cases);
                }
            }
        }
    }
}

/// Its lines, with a title above and whatever is outside a Markdown fence left blank.
fn without_surroundings(text: &str) -> Vec<&str> {
    let starts_the_flow = |line: &&str| {
        let key = line.trim_start().split_once(':').map_or("", |(key, _)| key);
        line.trim_start().starts_with('{')
            || key.eq_ignore_ascii_case("format")
            || (!key.is_empty()
                && !line.contains("://")
                && key.chars().all(|c| c.is_ascii_lowercase()))
    };
    let mut lines: Vec<&str> = text.lines().collect();
    let fence = lines.iter().position(|line| is_fence(line));
    let after_fence =
        |fence: usize| Some(fence + lines.iter().skip(fence).position(starts_the_flow)?);
    let Some(start) = fence.and_then(after_fence).or(lines.iter().position(starts_the_flow)) else {
        return lines;
    };
    let mut fences = (start..lines.len()).filter(|at| lines.get(*at).is_some_and(|l| is_fence(l)));
    // A second fenced block may be more of the flow, so it is not dropped in silence.
    let end = fences.next().filter(|_| fences.next().is_none()).unwrap_or(lines.len());
    lines.truncate(end);
    lines.iter_mut().take(start).for_each(|line| *line = "");
    lines
}

/// Tabs that indent, or follow a list's marker or a key, as spaces.
fn without_tabs(line: &str, width: usize) -> String {
    let (mut out, mut column, mut is_indent) = (String::new(), 0, true);
    for c in line.chars() {
        is_indent &= c.is_whitespace() || is_marker(c);
        let room = if c == '\t' && is_indent { width - column % width } else { 1 };
        let is_gap = c == '\t' && (is_indent || out.ends_with(':'));
        out.extend(std::iter::repeat_n(if is_gap { ' ' } else { c }, room));
        column += room;
    }
    out
}

/// Word turns a list's hyphens into dashes or bullets.
fn is_marker(c: char) -> bool {
    is_dash(c) || matches!(c, '•' | '\u{f0b7}')
}

/// Follows YAML's structure just far enough to tell its punctuation from that of its text.
#[derive(Default)]
struct Mender {
    /// Whether curly quotes around a whole value are taken for YAML's own.
    quotes: bool,
    out: String,
    /// How many brackets are open.
    depth: usize,
    /// The column of the last key or list marker.
    owner: usize,
    /// Whether lines that are indented further than the owner go on with its text.
    is_in_text: bool,
}

impl Mender {
    fn line(&mut self, line: &str) {
        let (start, mut rest) = (self.out.len(), line);
        let indent = line.len() - line.trim_start().len();
        self.is_in_text &= indent > self.owner || indent == line.len();
        while let Some(first) = rest.chars().next().filter(|c| !self.is_in_text && *c != '#') {
            let after = rest.get(first.len_utf8()..).unwrap_or_default();
            let column = self.out.len() - start;
            let stands_alone = after.is_empty() || after.starts_with(' ');
            match first {
                '[' | '{' => self.depth += 1,
                ']' | '}' => self.depth = self.depth.saturating_sub(1),
                ' ' | '\t' | ',' | ':' => {}
                _ if is_marker(first) && stands_alone && self.depth == 0 => {
                    self.out.push('-');
                    (self.owner, rest) = (column, after);
                    continue;
                }
                _ => {
                    rest = self.scalar(rest, first, after);
                    if self.depth == 0 && rest.trim_start().starts_with(':') {
                        self.owner = column;
                    } else {
                        self.is_in_text = self.depth == 0 && first != '&';
                    }
                    continue;
                }
            }
            self.out.push(first);
            rest = after;
        }
        self.out.extend([rest, "\n"]);
    }

    /// Writes the scalar with which `text` starts, and gives back what follows it.
    fn scalar<'a>(&mut self, text: &'a str, first: char, after: &'a str) -> &'a str {
        let enders = if self.depth > 0 { "#:,]}" } else { "#:" };
        let ends = |rest: &str| rest.chars().next().is_none_or(|c| enders.contains(c));
        let closing = match first {
            '"' => straight_quote(after),
            '\'' => closing_single_quote(after, |c| c == '\'', &ends),
            _ if !self.quotes => None,
            _ if is_double_quote(first) => closing_quote(after, &ends),
            _ if is_single_quote(first) => closing_single_quote(after, is_single_quote, &ends),
            _ => None,
        };
        if let Some((inside, rest)) = closing.and_then(|at| after.split_at_checked(at)) {
            self.out.push_str(&match is_double_quote(first) {
                true => requoted(inside),
                false if first.is_ascii() => format!("'{inside}'"),
                false => format!("'{}'", inside.replace("’’", "''").replace("‘‘", "''")),
            });
            return rest.get(rest.chars().next().map_or(0, char::len_utf8)..).unwrap_or_default();
        }
        let is_end = |(at, c): &(usize, char)| {
            let rest = text.get(*at..).unwrap_or_default();
            rest == ":"
                || rest.starts_with(": ")
                || rest.starts_with(" #")
                || (self.depth > 0 && ",]}".contains(*c))
                || (first == '&' && *c == ' ')
        };
        let end = text.char_indices().skip(1).find(is_end).map_or(text.len(), |(at, _)| at);
        let (plain, rest) = text.split_at(end);
        // The header of a block of text, such as ">-".
        self.out.push_str(&if ">|".contains(first) {
            plain_dashes(plain)
        } else {
            plain.to_owned()
        });
        rest
    }
}

/// Inside single quotes, a quote is doubled. A lone one between letters is an apostrophe.
fn closing_single_quote(
    text: &str,
    is_quote: fn(char) -> bool,
    ends: &dyn Fn(&str) -> bool,
) -> Option<usize> {
    let mut quotes = text.match_indices(is_quote);
    loop {
        let (at, quote) = quotes.next()?;
        let after = text.get(at + quote.len()..)?;
        if after.starts_with(is_quote) {
            quotes.next();
        } else if ends(after.trim_start()) {
            return Some(at);
        } else if quote != "’" || !after.starts_with(char::is_lowercase) {
            return None;
        }
    }
}
