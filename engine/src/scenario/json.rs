//! Reading a stored file's JSON, also once it has been through Word, mail or a wiki.

use serde::Deserialize;
use serde::de::DeserializeOwned;

use super::{FORMAT, MAX_BYTES, too_big, unknown_format};
use crate::error::{Error, Position};
use crate::text::typography::{
    closing_quote, is_double_quote, plain_name, plain_spaces, requoted, straight_quote,
};

/// The members whose text is for people, or has a reader of its own. They keep their dashes.
const PROSE: [&str; 4] = ["author", "flow-text", "on", "text"];

/// What every format starts with.
#[derive(Deserialize)]
struct Head {
    format: u32,
    kind: String,
}

/// Whether a text is meant as a file of this kind, even a broken one.
pub(crate) fn is_of_kind(text: &str, kind: &str) -> bool {
    let is_filler = |c: char| !c.is_alphanumeric();
    let names_it = text.match_indices("kind").any(|(at, key)| {
        let after = text.get(at + key.len()..).unwrap_or_default();
        let (filler, value) =
            after.split_at(after.len() - after.trim_start_matches(is_filler).len());
        filler.starts_with(is_double_quote)
            && filler.contains(':')
            && value.get(..kind.len()).is_some_and(|start| start.eq_ignore_ascii_case(kind))
    });
    // A flow file may speak of scenarios, and starts with a key of its own.
    let mut lines =
        text.lines().map(|line| line.trim_start_matches([' ', '\t', '\u{a0}', '\u{feff}']));
    let first = lines.find(|line| line.starts_with('{') || line.starts_with("format:"));
    names_it && first.is_some_and(|line| line.starts_with('{'))
}

/// Only a file that is refused as it stands is mended, so a sound one never changes its meaning.
pub(crate) fn read_file<T>(
    text: &str,
    kind: &str,
    read: &dyn Fn(&str) -> Result<T, Error>,
) -> Result<T, Error> {
    if text.len() > MAX_BYTES {
        return Err(too_big("the file is too big"));
    }
    let attempt = |json: &str| match parse(json.as_bytes())? {
        Head { kind: other, .. } if other != kind => {
            Err(Error::new(format!("this is not a {kind} file"))
                .hint(format!("a {kind} file has \"kind\": \"{kind}\"")))
        }
        Head { format: FORMAT, .. } => read(json),
        Head { format, .. } => Err(unknown_format(format)),
    };
    attempt(text).or_else(|error| match mended(text) {
        Some(json) if json.trim() != text.trim() => attempt(&json),
        _ => Err(error),
    })
}

pub(crate) fn parse<T: DeserializeOwned>(json: &[u8]) -> Result<T, Error> {
    serde_json::from_slice(json).map_err(located)
}

fn located(error: serde_json::Error) -> Error {
    let position = Position { line: error.line(), column: error.column() };
    let text = error.to_string();
    let cause = text.rsplit_once(" at line ").map_or(&*text, |(cause, _)| cause);
    let hint = match cause {
        _ if error.is_eof() => "it is cut short",
        _ if cause.starts_with("unknown") => "it is misspelt, or comes from a later release",
        _ => "a scenario is JSON: text and a parameter's value go in double quotes",
    };
    Error::new(cause).at(position).hint(hint)
}

/// The object alone, on the lines that it had, with plain spaces, quotes and dashes.
fn mended(text: &str) -> Option<String> {
    let above = text.lines().position(|line| plain_spaces(line).trim_start().starts_with('{'))?;
    let mut out = "\n".repeat(above);
    let (mut depth, mut key) = (0_usize, String::new());
    let mut lines = text.lines().skip(above);
    for line in lines.by_ref() {
        let mut rest = line;
        while let Some((between, quoted)) = rest.split_once(is_double_quote) {
            structure(between, &mut depth, &mut out);
            let is_straight = rest.get(between.len()..)?.starts_with('"');
            let (inside, after) = quoted.split_at(end_of_string(quoted, is_straight)?);
            rest = after.get(after.chars().next()?.len_utf8()..)?;
            let is_key = rest.trim_start().starts_with(':');
            let inside = match !is_key && PROSE.contains(&key.as_str()) {
                true => inside.to_owned(),
                false => plain_name(&plain_spaces(inside)),
            };
            out += &if is_straight { format!("\"{inside}\"") } else { requoted(&inside) };
            if is_key {
                key = inside;
            }
        }
        structure(rest, &mut depth, &mut out);
        out.push('\n');
        if depth == 0 {
            break;
        }
    }
    // A fence or a greeting may follow. More JSON means that a bracket is wrong.
    let is_json =
        |line: &str| line.trim_start().starts_with(|c| "{}[]".contains(c) || is_double_quote(c));
    (!lines.any(is_json)).then_some(out)
}

fn structure(text: &str, depth: &mut usize, out: &mut String) {
    *depth = (*depth + text.matches('{').count()).saturating_sub(text.matches('}').count());
    *out += &plain_spaces(text);
}

/// `text` is the rest of the line after an opening quote.
fn end_of_string(text: &str, is_straight: bool) -> Option<usize> {
    let ends = |rest: &str| rest.chars().next().is_none_or(|c| ":,]}".contains(c));
    let straight = is_straight.then(|| straight_quote(text)).flatten();
    straight.or_else(|| closing_quote(text, &ends)).or_else(|| text.rfind(is_double_quote))
}
