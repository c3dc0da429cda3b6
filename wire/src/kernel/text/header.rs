//! "Name: value" lines, written back as they were spelt.
//!
//! A tag's `id` has a bit for each letter of the name whose case was the other one. Its `scope` holds
//! the white space before the colon in its high half and that after it in its low half, two bits a piece.

use super::{Line, ending_of, write};
use crate::diagnostic::Diagnostic;
use crate::schema::Def;
use crate::tree::Field;

/// Among a tag's flags, beside those of the line's ending.
const RESPELT: u8 = 4;
const COMPACT: u8 = 8;
const SPACES: [&[u8]; 3] = [b" ", b"\t", b"\r\n"];
/// No space before the colon and one after it.
const USUAL_SPACING: u32 = 1;

/// Reads a line as the header that `known` gives for its name, or else as `other` with its name as a label.
pub fn read_header(
    line: &Line,
    bytes: &[u8],
    known: impl Fn(&str) -> Option<&'static Def>,
    other: &'static Def,
) -> Option<Field> {
    let (name, _) = line.header(bytes)?;
    let rest = bytes.get(line.text.start + name.len()..line.text.end)?;
    let (before, rest) = take_spaces(rest);
    let (after, value) = take_spaces(rest.strip_prefix(b":")?);
    let def = known(name);
    let mut field =
        line.field(def.unwrap_or(other), bytes, line.text.end - value.len()..line.text.end);
    field.label = def.is_none().then(|| name.into());
    let is_compact = name.len() < field.name().len();
    // A compact form is usually in lower case, as this is.
    let usual = if is_compact { "x" } else { field.name() };
    let letters = name.bytes().zip(usual.bytes()).zip(0..u32::BITS);
    let swapped = letters.filter(|((a, b), _)| a.is_ascii_uppercase() != b.is_ascii_uppercase());
    let id = swapped.fold(0, |mask, (_, bit)| mask | 1 << bit);
    let scope = before << 16 | after;
    if is_compact || id != 0 || scope != USUAL_SPACING {
        let tag = field.tag.get_or_insert_default();
        (tag.id, tag.scope) = (id, scope);
        tag.flags |= if is_compact { RESPELT | COMPACT } else { RESPELT };
    }
    Some(field)
}

/// Up to eight pieces of white space, and what follows them.
fn take_spaces(mut bytes: &[u8]) -> (u32, &[u8]) {
    let mut packed = 0;
    for shift in (0..16).step_by(2) {
        let next = SPACES
            .iter()
            .zip(1..)
            .find_map(|(space, code)| Some((code, bytes.strip_prefix(*space)?)));
        let Some((code, rest)) = next else { break };
        packed |= code << shift;
        bytes = rest;
    }
    (packed, bytes)
}

/// `compact` is the header's one-letter name, if it has one.
pub fn write_header(
    field: &Field,
    compact: Option<&str>,
    out: &mut Vec<u8>,
) -> Result<(), Diagnostic> {
    let spelling = field.tag.filter(|tag| tag.flags & RESPELT != 0);
    let (swapped, spacing, flags) =
        spelling.map_or((0, USUAL_SPACING, 0), |tag| (tag.id, tag.scope, tag.flags));
    let name = compact.filter(|_| flags & COMPACT != 0).unwrap_or(field.name());
    out.extend(name.bytes().zip(0..).map(|(letter, bit)| match swapped.checked_shr(bit) {
        Some(mask) if mask & 1 == 1 => letter ^ 0x20,
        _ => letter,
    }));
    let spaces = |packed: u32| {
        let codes =
            (0..16).step_by(2).filter_map(move |shift| (packed >> shift & 3).checked_sub(1));
        codes.flat_map(|code| SPACES[code as usize])
    };
    out.extend(spaces(spacing >> 16).chain(b":").chain(spaces(spacing)));
    out.extend(write(field)?);
    out.extend(ending_of(field));
    Ok(())
}
