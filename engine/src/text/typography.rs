//! What Word, mail and wikis do to text that was meant for a program.

/// Quotes inside quotes go no deeper, which also bounds the search for a closing one.
const MAX_NESTING: usize = 4;

pub fn is_dash(c: char) -> bool {
    matches!(c, '-' | '\u{2010}'..='\u{2015}' | '\u{2212}')
}

pub fn is_double_quote(c: char) -> bool {
    matches!(c, '"' | '“' | '”' | '„' | '″')
}

pub fn is_single_quote(c: char) -> bool {
    matches!(c, '\'' | '‘' | '’' | '‚' | '′')
}

pub fn plain_dashes(text: &str) -> String {
    text.replace(is_dash, "-")
}

/// For text that is not prose: a name, a value or an edit.
pub fn plain_name(text: &str) -> String {
    plain_dashes(text).replace(is_single_quote, "'")
}

/// Every kind of space is a space, and what takes no room is gone. The joiners stay, since emoji
/// and some scripts need them.
pub fn plain_spaces(text: &str) -> String {
    let plain = text.chars().filter_map(|c| match c {
        '\t' | '\n' | '\r' => Some(c),
        '\u{ad}' | '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{2060}' | '\u{feff}' => None,
        _ if c.is_whitespace() => Some(' '),
        _ => Some(c),
    });
    plain.collect()
}

/// The first straight double quote that is not escaped.
pub fn straight_quote(text: &str) -> Option<usize> {
    let mut is_escaped = false;
    text.find(|c| {
        let is_it = c == '"' && !is_escaped;
        is_escaped = c == '\\' && !is_escaped;
        is_it
    })
}

/// Where the quote is that closes a double-quoted string, given what follows the opening one on
/// its line. `ends` says whether a string may end before some text. Quotes in pairs are the string's own.
pub fn closing_quote(text: &str, ends: &dyn Fn(&str) -> bool) -> Option<usize> {
    let (mut depth, mut previous) = (0, ' ');
    for (at, c) in text.char_indices() {
        let is_escaped = previous == '\\';
        if is_double_quote(c) && !is_escaped {
            let after = text.get(at + c.len_utf8()..)?;
            match depth {
                0 if ends(after.trim_start()) => return Some(at),
                MAX_NESTING => return None,
                _ if " ([".contains(previous) && !after.starts_with(' ') => depth += 1,
                _ => depth = depth.checked_sub(1)?,
            }
        }
        previous = if is_escaped && c == '\\' { '/' } else { c };
    }
    None
}

/// The inside of a string that curly quotes enclosed, between straight ones. An escaped quote was
/// straight once; any other is the writer's.
pub fn requoted(inside: &str) -> String {
    let (mut quoted, mut is_escaped) = ("\"".to_owned(), false);
    for c in inside.chars() {
        match c {
            _ if is_escaped && is_double_quote(c) => quoted.push('"'),
            '"' => quoted.push_str("\\\""),
            _ => quoted.push(c),
        }
        is_escaped = c == '\\' && !is_escaped;
    }
    quoted + "\""
}

pub fn is_fence(line: &str) -> bool {
    line.starts_with("```") || line.starts_with("~~~")
}
