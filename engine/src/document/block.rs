//! What both readers give: paragraphs and table rows, in plain characters.

#[derive(Debug)]
pub(super) enum Block {
    Paragraph(String),
    /// Cells keep their line breaks and their indentation.
    Row(Vec<String>),
}

/// The two kinds of table that are read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Table {
    Steps,
    Contents,
}

impl Table {
    /// The table whose header begins with these two cells.
    pub fn headed(first: &str, second: &str) -> Option<Table> {
        match (key(first).as_str(), key(second).as_str()) {
            ("st" | "step", "procedure") => Some(Table::Steps),
            ("informationelement" | "informationelements", value) if value.starts_with("value") => {
                Some(Table::Contents)
            }
            _ => None,
        }
    }

    pub fn is_header_cell(self, cell: &str) -> bool {
        let words = match self {
            Table::Steps => "st step procedure messagesequence us message tp verdict",
            Table::Contents => {
                "informationelement informationelements value valueremark comment condition"
            }
        };
        let cell = key(cell);
        words.split(' ').any(|word| word == cell)
    }
}

/// Its letters and digits, in lower case.
pub(super) fn key(text: &str) -> String {
    text.chars().filter(|c| c.is_alphanumeric()).map(|c| c.to_ascii_lowercase()).collect()
}

/// On one line, with single spaces.
pub(super) fn tidy(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

pub(super) fn after_prefix<'a>(text: &'a str, prefix: &str) -> Option<&'a str> {
    let (start, rest) = text.trim_start().split_at_checked(prefix.len())?;
    start.eq_ignore_ascii_case(prefix).then_some(rest)
}

/// Undoes Word's typography, and drops the tags that an extractor leaves for bookmarks and pictures.
pub(super) fn plain(text: &str) -> String {
    let mut pieces = text.split('[');
    let mut untagged = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let is_tag = piece.starts_with("bookmark: ") || piece.starts_with("image: ");
        match piece.split_once(']').filter(|_| is_tag) {
            Some((_, rest)) => untagged.push_str(rest),
            None => untagged.extend(["[", piece]),
        }
    }
    let plain = untagged.chars().filter_map(|c| match c {
        '\t' | '\n' => Some(c),
        '\u{b}' | '\u{c}' | '\u{85}' | '\u{2028}' | '\u{2029}' => Some('\n'),
        '‘' | '’' | '‚' | '′' | '´' | '`' => Some('\''),
        '“' | '”' | '„' | '″' => Some('"'),
        // U+001E is how Word copies a hyphen that does not break.
        '\u{2010}'..='\u{2015}' | '\u{2212}' | '\u{1e}' => Some('-'),
        '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}' => None,
        _ if c.is_whitespace() => Some(' '),
        _ => (!c.is_control()).then_some(c),
    });
    plain.collect()
}

/// The number and the title of "Table 1.2.3-1: Main behaviour".
pub(super) fn caption(line: &str) -> Option<(String, String)> {
    let rest = after_prefix(line, "table")?.trim_start();
    let (number, title) = rest.split_once(':')?;
    let is_number = number.contains(|c: char| c.is_ascii_digit())
        && !number.contains(['\n', ','])
        && number.split([' ', '.', '-']).all(|part| part.len() <= 4);
    is_number.then(|| (number.replace(' ', ""), tidy(title)))
}

/// The number and the title of "1.2.3 Test Purpose (TP)".
pub(super) fn heading(line: &str) -> Option<(&str, &str)> {
    let (number, title) = line.trim().split_once([' ', '\t'])?;
    let is_part = |part: &str| {
        part.starts_with(|c: char| c.is_ascii_digit())
            && part.chars().all(|c| c.is_ascii_alphanumeric())
    };
    let title = title.trim_start();
    (number.matches('.').count() >= 2
        && number.split('.').all(is_part)
        && title.starts_with(char::is_alphanumeric))
    .then_some((number, title))
}

/// "NOTE 1: …" or "Derivation Path: …", which run across a whole table.
pub(super) fn spans_the_table(cell: &str) -> bool {
    let is_note = after_prefix(cell, "note")
        .and_then(|rest| rest.split_once(':'))
        .is_some_and(|(number, _)| number.trim().len() <= 2);
    is_note || derivation(cell).is_some()
}

pub(super) fn derivation(cell: &str) -> Option<String> {
    after_prefix(cell, "derivation path").map(|rest| tidy(rest.trim_start_matches([':', ' '])))
}
