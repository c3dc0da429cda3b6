//! Text that is not all UTF-8: Windows-1252, or something that only looks like nonsense in it.

use crate::error::{Error, Position};

/// So many accented letters in a row are a word of another alphabet. "þýðing" has three.
const FOREIGN_WORD: usize = 4;
/// So many pairs of bytes in a row may be East Asian characters.
const DOUBLE_BYTE_WORD: usize = 3;

pub(super) fn read(bytes: &[u8]) -> Result<String, Error> {
    let chunks = bytes.utf8_chunks();
    let strays = chunks.clone().filter(|chunk| !chunk.invalid().is_empty()).count();
    let sound = chunks.clone().flat_map(|chunk| chunk.valid().chars()).filter(|c| !c.is_ascii());
    // A stray byte in UTF-8 must not garble the rest, and a code page is now and then UTF-8 by chance.
    if sound.count() < strays {
        refuse_other_scripts(bytes)?;
        return Ok(bytes.iter().copied().map(windows_1252).collect());
    }
    let (mut text, mut without_utf8) = (String::new(), Vec::new());
    for chunk in chunks {
        text.push_str(chunk.valid());
        text.extend(chunk.invalid().iter().copied().map(windows_1252));
        without_utf8.extend(chunk.valid().chars().map(|c| if c == '\n' { b'\n' } else { b' ' }));
        without_utf8.extend(chunk.invalid());
    }
    refuse_other_scripts(&without_utf8).map(|()| text)
}

fn refuse_other_scripts(bytes: &[u8]) -> Result<(), Error> {
    let Some(at) = foreign_word(bytes).or_else(|| double_byte_word(bytes)) else { return Ok(()) };
    let mut lines = bytes.split_at(at).0.rsplit(|byte| *byte == b'\n');
    let column = lines.next().map_or(0, <[u8]>::len) + 1;
    Err(Error::new("this text is in a code page that is not Western, such as a Cyrillic or East Asian one, and does not say which")
        .at(Position { line: lines.count() + 1, column })
        .hint("save it as UTF-8: Notepad has that under Save As, Encoding"))
}

/// Where the first is, if most letters beyond ASCII stand together and not between Latin ones.
fn foreign_word(bytes: &[u8]) -> Option<usize> {
    let is_letter = |byte: &u8| *byte > 0xa0 || (*byte >= 0x80 && !is_punctuation(*byte));
    let (mut first, mut at, mut together, mut apart) = (None, 0, 0, 0);
    for run in bytes.split(|byte| !is_letter(byte)) {
        if run.len() >= FOREIGN_WORD && run.iter().any(|byte| Some(byte) != run.first()) {
            first = first.or(Some(at));
        }
        *(if run.len() >= FOREIGN_WORD - 1 { &mut together } else { &mut apart }) += run.len();
        at += run.len() + 1;
    }
    first.filter(|_| together > apart)
}

/// Shift JIS and Big5 put ASCII letters in a character's second byte, so they make no long runs.
fn double_byte_word(bytes: &[u8]) -> Option<usize> {
    bytes.windows(2 * DOUBLE_BYTE_WORD).position(|word| {
        let pairs = word.as_chunks().0;
        pairs.iter().all(|[lead, trail]| *lead > 0x80 && *lead != 0xa0 && *trail >= 0x40)
            && word.iter().filter(|byte| is_rare(**byte)).count() >= 2
    })
}

/// What Western text has several of in a row: spaces, quotes, dashes, bullets and signs.
fn is_punctuation(byte: u8) -> bool {
    "\u{a0}\u{ad}‘’“”„«»–—…•·°§©®™€£±×".contains(windows_1252(byte))
}

/// What Western text hardly ever has inside a word.
fn is_rare(byte: u8) -> bool {
    matches!(byte, 0x81..=0xbf)
        && !is_punctuation(byte)
        && !"ŠšŽžœŸ¡¿µ²³".contains(windows_1252(byte))
}

/// It is Latin-1 but for these 32 characters. A library for every code page would not fit the download.
fn windows_1252(byte: u8) -> char {
    const FROM_0X80: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";
    byte.checked_sub(0x80)
        .and_then(|index| FROM_0X80.chars().nth(index.into()))
        .unwrap_or(byte.into())
}
