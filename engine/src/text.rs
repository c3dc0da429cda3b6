//! Text files as people really save them.

use crate::error::Error;

/// Reads UTF-8 or UTF-16, with or without a byte-order mark; anything else as Windows-1252.
pub fn read_text(bytes: &[u8]) -> Result<String, Error> {
    let text = match bytes {
        [0xff, 0xfe, rest @ ..] => utf16(rest, u16::from_le_bytes)?,
        [0xfe, 0xff, rest @ ..] => utf16(rest, u16::from_be_bytes)?,
        [1..=0x7f, 0, 1..=0x7f, 0, ..] => utf16(bytes, u16::from_le_bytes)?,
        [0, 1..=0x7f, 0, 1..=0x7f, ..] => utf16(bytes, u16::from_be_bytes)?,
        _ => str::from_utf8(bytes).map_or_else(|_| not_all_utf8(bytes), str::to_owned),
    };
    if text.contains('\0') {
        return Err(not_text());
    }
    // A DOS editor ends a file with Ctrl-Z.
    Ok(text
        .trim_start_matches('\u{feff}')
        .trim_end_matches('\u{1a}')
        .replace("\r\n", "\n")
        .replace('\r', "\n"))
}

/// A stray byte in UTF-8 must not garble the rest, and Windows-1252 is now and then UTF-8 by chance.
fn not_all_utf8(bytes: &[u8]) -> String {
    let chunks = bytes.utf8_chunks();
    let strays = chunks.clone().filter(|chunk| !chunk.invalid().is_empty()).count();
    let sound = chunks.clone().flat_map(|chunk| chunk.valid().chars()).filter(|c| !c.is_ascii());
    if sound.count() < strays {
        return bytes.iter().copied().map(windows_1252).collect();
    }
    let characters = chunks.flat_map(|chunk| {
        chunk.valid().chars().chain(chunk.invalid().iter().copied().map(windows_1252))
    });
    characters.collect()
}

fn not_text() -> Error {
    Error::new("this is not a text file").hint("save it as plain text, in UTF-8")
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, Error> {
    let (pairs, []) = bytes.as_chunks() else { return Err(not_text()) };
    char::decode_utf16(pairs.iter().copied().map(unit))
        .collect::<Result<_, _>>()
        .map_err(|_| not_text())
}

/// It is Latin-1 but for these 32 characters. A library for every code page would not fit the download.
fn windows_1252(byte: u8) -> char {
    const FROM_0X80: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";
    byte.checked_sub(0x80)
        .and_then(|index| FROM_0X80.chars().nth(index.into()))
        .unwrap_or(byte.into())
}
