//! Hex as people paste it: from a log, a dump with offsets and a text column, or source code.

use handover_wire::parse_hex;

use crate::error::Error;

const MAX_OCTETS: usize = 1 << 20;
const HINT: &str = "write two hex digits a byte, such as 7e0043 or 7e 00 43";

pub(super) fn read(text: &str) -> Result<Vec<u8>, Error> {
    if text.len() > MAX_OCTETS * 6 {
        return Err(too_much());
    }
    // Wireshark heads a dump with its source, as "Frame (86 bytes):".
    let has_hex = |(_, line): &(usize, &str)| {
        !line.trim().is_empty() && !line.trim_end().ends_with(" bytes):")
    };
    let lines: Vec<(usize, &str)> = (1..).zip(text.lines()).filter(has_hex).collect();
    let bytes = match lines.first() {
        Some((_, first)) if starts_dump(first) => read_dump(&lines)?,
        _ => read_plain(&lines)?,
    };
    match bytes.len() {
        0 => Err(Error::new("there are no bytes to decode").hint(HINT)),
        1..=MAX_OCTETS => Ok(bytes),
        _ => Err(too_much()),
    }
}

fn too_much() -> Error {
    Error::new("there is too much hex")
        .hint(format!("a message holds at most {} KiB", MAX_OCTETS >> 10))
}

/// The digits of a line's first word, whether a colon ends it, and what follows.
fn split_offset(line: &str) -> Option<(&str, bool, &str)> {
    let line = line.trim();
    let (word, rest) = line.split_at(line.find(char::is_whitespace).unwrap_or(line.len()));
    let digits = word.trim_start_matches("0x").trim_end_matches(':');
    u64::from_str_radix(digits, 16).ok().map(|_| (digits, word.ends_with(':'), rest))
}

/// An offset is set off by a colon, or is wider than the single bytes after it. Without a colon it
/// must also be a round number, or be followed by a wide gap.
fn starts_dump(line: &str) -> bool {
    let Some((digits, has_colon, rest)) = split_offset(line) else { return false };
    let next = rest.split_whitespace().next().unwrap_or_default();
    let is_zero = digits.bytes().all(|digit| digit == b'0');
    let has_wide_gap = rest.starts_with("  ") || rest.starts_with('\t');
    match digits.len() {
        _ if next.is_empty() => false,
        _ if has_colon => {
            digits.len() != 2
                || !next.ends_with(':') && is_zero && rest.split_whitespace().count() > 2
        }
        4.. => {
            next.len() == 2 && (is_zero || has_wide_gap && digits.ends_with('0'))
                || is_zero && has_wide_gap
        }
        _ => false,
    }
}

fn read_dump(lines: &[(usize, &str)]) -> Result<Vec<u8>, Error> {
    let mut bytes = Vec::new();
    let mut start = None;
    for (number, line) in lines {
        let at_line = |cause: &str, hint: &str| {
            Error::new(format!("line {number} of the hex {cause}")).hint(hint)
        };
        let (offset, _, rest) = split_offset(line).ok_or_else(|| {
            at_line(
                "does not start with an offset, as the first does",
                "paste one whole dump; hexdump and od need -v",
            )
        })?;
        let first = *start.get_or_insert(offset);
        let follows = |radix: u32| {
            let number = |digits| u64::from_str_radix(digits, radix).ok();
            number(offset).zip(number(first)).and_then(|(own, first)| own.checked_sub(first))
                == Some(bytes.len() as u64)
        };
        if ![16, 10, 8].into_iter().any(follows) {
            let cause =
                format!("has the offset {offset}, but {} bytes come before it", bytes.len());
            return Err(at_line(&cause, "paste every line of one message"));
        }
        bytes.extend(
            read_dump_line(rest).ok_or_else(|| {
                at_line("has something that is neither bytes nor their text", HINT)
            })?,
        );
    }
    Ok(bytes)
}

/// The text column may itself look like hex, so it is known by being the text of the bytes before it.
fn read_dump_line(mut rest: &str) -> Option<Vec<u8>> {
    const WIDEST_DUMP: usize = 64;
    let mut bytes = Vec::new();
    loop {
        let word = rest.split_whitespace().next().unwrap_or_default();
        let is_set_off = !bytes.is_empty() && (rest.starts_with("  ") || rest.starts_with('\t'));
        let octets = parse_hex(word.trim_start_matches("0x"));
        let may_be_text = (is_set_off || octets.is_none())
            && bytes.len() <= WIDEST_DUMP
            && rest.len() <= 16 * WIDEST_DUMP;
        if word.is_empty() || may_be_text && is_text_of(&bytes, rest) {
            return Some(bytes);
        }
        match octets {
            Some(octets) => bytes.extend(octets),
            None if word == "-" => {}
            None => return None,
        }
        rest = rest.trim_start().get(word.len()..)?;
    }
}

fn is_text_of(bytes: &[u8], column: &str) -> bool {
    let shown: Vec<char> = column.chars().filter(|c| !c.is_whitespace()).collect();
    let shown = match shown.as_slice() {
        [open @ ('|' | '>'), inside @ .., '|' | '<']
            if bytes.first() != Some(&(*open as u8)) || shown.len() > bytes.len() =>
        {
            inside
        }
        all => all,
    };
    // A space is shown as itself or as a dot, and what is not ASCII as any one character but a hex digit.
    let fits = |spaces_show: bool| {
        let visible = || bytes.iter().filter(|byte| spaces_show || **byte != b' ');
        let is_shown_as = |(byte, c): (&u8, &char)| match byte.is_ascii_graphic() {
            true => char::from(*byte) == *c,
            false => !c.is_ascii_hexdigit(),
        };
        visible().count() == shown.len() && visible().zip(shown).all(is_shown_as)
    };
    fits(false) || fits(true)
}

fn is_separator(c: char) -> bool {
    c.is_whitespace() || ":,;-_|\\'\"`{}[]()<>\u{feff}\u{200b}‘’“”".contains(c)
}

fn read_plain(lines: &[(usize, &str)]) -> Result<Vec<u8>, Error> {
    let mut digits = String::new();
    for (number, line) in lines {
        // ASN.1 writes '7E00'H.
        let hex = line.trim_end().strip_suffix("'H").unwrap_or(line);
        let words: Vec<&str> = hex.split(is_separator).filter(|word| !word.is_empty()).collect();
        for word in &words {
            let prefixed = ["0x", "0X", "x"].iter().find_map(|prefix| word.strip_prefix(prefix));
            let own = prefixed.unwrap_or(word);
            let refuse = |at: &str, cause: String| {
                let before =
                    line.get(..at.as_ptr().addr() - line.as_ptr().addr()).unwrap_or_default();
                let line = if lines.len() > 1 { format!("line {number}, ") } else { String::new() };
                Error::new(format!(
                    "{line}character {} of the hex{cause}",
                    before.chars().count() + 1
                ))
                .hint(HINT)
            };
            if let Some((_, stray)) = own.match_indices(|c: char| !c.is_ascii_hexdigit()).next() {
                return Err(refuse(
                    stray,
                    format!(", '{}', is not a hex digit", stray.escape_debug()),
                ));
            }
            match own.len() {
                1 if prefixed.is_some() => digits.push('0'),
                // One long run may be wrapped anywhere.
                odd if odd % 2 == 1 && words.len() > 1 => {
                    return Err(refuse(
                        word,
                        " starts a group with an odd number of digits".to_owned(),
                    ));
                }
                _ => {}
            }
            digits.push_str(own);
        }
    }
    parse_hex(&digits).ok_or_else(|| Error::new("the hex has an odd number of digits").hint(HINT))
}
