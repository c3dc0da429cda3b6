//! Values as people write them: showing one, and reading one that was typed.

use std::fmt::{self, Write};

use super::{BitString, Field, Value, nearest, same_name};
use crate::kernel::bits::Writer;
use crate::schema::{Def, Notation, Number, Octets, Shape, Size, UNDECODED};

/// Longer lists of names are left to the editor's drop-down.
const NAMES_IN_A_HINT: usize = 12;

pub fn hex_text(bytes: &[u8]) -> String {
    const DIGITS: &[u8; 16] = b"0123456789abcdef";
    bytes.iter().fold(String::with_capacity(bytes.len() * 2), |mut text, byte| {
        text.extend([byte >> 4, byte & 15].map(|half| char::from(DIGITS[usize::from(half)])));
        text
    })
}

/// Pairs of hex digits, with or without spaces and colons between them.
pub fn parse_hex(text: &str) -> Option<Vec<u8>> {
    let digits = text.chars().filter(|c| !c.is_whitespace() && *c != ':').map(|c| c.to_digit(16));
    let digits: Vec<u32> = digits.collect::<Option<_>>()?;
    digits.chunks(2).map(|pair| Some((pair[0] << 4 | pair.get(1)?) as u8)).collect()
}

impl Field {
    /// The value as an edit would spell it: [`Def::parse`] reads it back. Empty for a group.
    pub fn literal(&self) -> String {
        self.tick();
        match (&self.value, &self.def.shape) {
            (Value::Number(value), Shape::Number(number)) => number_literal(number, *value),
            (Value::Number(value), _) => value.to_string(),
            (Value::Bytes(bytes), _) => format!("0x{}", hex_text(bytes)),
            (Value::Bits(bits), _) if bits.len % 8 == 0 => format!("0x{}", hex_text(&bits.octets)),
            (Value::Bits(bits), _) => format!(
                "'{}'B",
                bits.bits().map(|bit| if bit { '1' } else { '0' }).collect::<String>()
            ),
            (Value::Text(text), _) => text.clone(),
            (Value::Address(address), _) => address.to_string(),
            (Value::None, _) => String::new(),
        }
    }

    /// The value for a reader, with its name or unit. A group shows its principal member or its alternative.
    pub fn summary(&self) -> String {
        self.tick();
        match (&self.value, &self.def.shape) {
            (Value::Number(value), Shape::Number(number)) => match number.name_of(*value) {
                Some(name) if number.notation != Notation::Enumerated => {
                    format!("{name} ({})", self.literal())
                }
                None if !number.unit.is_empty() => format!("{value} {}", number.unit),
                _ => self.literal(),
            },
            (Value::None, Shape::Choice(_)) => {
                self.children.first().map_or_else(String::new, |chosen| {
                    let inner = chosen.summary();
                    if inner.is_empty() {
                        chosen.name().to_owned()
                    } else {
                        format!("{}: {inner}", chosen.name())
                    }
                })
            }
            (Value::None, Shape::Record(_)) => {
                self.principal().map(Field::summary).unwrap_or_default()
            }
            _ => self.literal(),
        }
    }

    fn write_outline(&self, f: &mut fmt::Formatter, depth: usize) -> fmt::Result {
        write!(f, "{:1$}{2}", "", depth * 2, self.name())?;
        match self.summary() {
            summary if summary.is_empty() => writeln!(f)?,
            summary => writeln!(
                f,
                ": {}",
                summary.escape_debug().to_string().replace("\\'", "'").replace("\\\"", "\"")
            )?,
        }
        self.children.iter().try_for_each(|child| child.write_outline(f, depth + 1))
    }
}

/// An indented outline, a line a field.
impl fmt::Display for Field {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.write_outline(f, 0)
    }
}

fn number_literal(number: &Number, value: i128) -> String {
    let bits = usize::from(number.bits);
    match number.notation {
        Notation::Binary if bits <= 16 => format!("'{value:0bits$b}'B"),
        Notation::Hex | Notation::Binary => format!("0x{value:00$x}", bits.div_ceil(4)),
        Notation::Boolean => (value != 0).to_string(),
        Notation::Enumerated => {
            number.name_of(value).map_or_else(|| value.to_string(), str::to_owned)
        }
        Notation::Decimal => value.to_string(),
    }
}

impl Def {
    /// What [`Def::parse`] accepts; completes "It takes ...".
    pub fn takes(&self) -> String {
        match &self.shape {
            Shape::Number(number) => number_takes(number),
            Shape::Octets(Octets { form, size: Size::ANY, .. }) => form.takes.to_owned(),
            Shape::Octets(Octets { form, size, .. }) => format!("{} ({size} octets)", form.takes),
            Shape::Bits(size) => format!("{size} bits, such as '0101'B or 0x0a0b"),
            Shape::Empty => "no value".to_owned(),
            _ => "its contents as bytes, such as 0x0a0b, or no value to add it; or name a field inside it".to_owned(),
        }
    }

    /// Reads a number, bytes, text, an address, a value's name, or 3GPP's `'010'B` and `'0030'H`.
    /// The error says what would fit.
    pub fn parse(&self, text: &str) -> Result<Value, String> {
        let text = text.trim();
        let value = match &self.shape {
            Shape::Number(number) => parse_number(number, text).map(Value::Number),
            Shape::Octets(_) if self == &UNDECODED => bit_literal(text).map(Value::Bits),
            Shape::Octets(octets) => parse_octets(octets, text),
            Shape::Bits(size) => {
                bit_literal(text).filter(|bits| size.admits(bits.len)).map(Value::Bits)
            }
            _ if text.is_empty() => Some(Value::None),
            Shape::Empty => None,
            _ => byte_literal(text).map(Value::Bytes),
        };
        value.ok_or_else(|| {
            let mut refusal = format!(
                "\"{}\" does not fit {}, which takes {}",
                abridged(text),
                self.name,
                self.takes()
            );
            if let Shape::Number(number) = &self.shape
                && integer_literal(text).is_none()
                && let Some(name) = nearest(text, number.names.iter().map(|(_, name)| *name))
            {
                _ = write!(refusal, ". Did you mean \"{name}\"?");
            }
            refusal
        })
    }
}

fn abridged(text: &str) -> String {
    match text.char_indices().nth(60) {
        Some((cut, _)) => format!("{}…", &text[..cut]),
        None => text.to_owned(),
    }
}

fn number_takes(number: &Number) -> String {
    let mut names: Vec<&str> =
        number.names.iter().map(|(_, name)| *name).take(NAMES_IN_A_HINT).collect();
    if number.names.len() > NAMES_IN_A_HINT {
        names.push("…");
    }
    let names = names.join(", ");
    match number.notation {
        Notation::Boolean => "true or false".to_owned(),
        Notation::Enumerated => format!("one of: {names}"),
        _ if names.is_empty() => format!("{} to {}", number.min, number.max),
        _ => format!("{} to {}, or one of: {names}", number.min, number.max),
    }
}

fn parse_number(number: &Number, text: &str) -> Option<i128> {
    let named = |exact: bool| {
        let matches = |name: &str| if exact { name == text } else { same_name(name, text) };
        number.names.iter().find(|(_, name)| matches(name)).map(|(value, _)| i128::from(*value))
    };
    let boolean = || match text.to_ascii_lowercase().as_str() {
        "true" | "on" | "yes" => Some(1),
        "false" | "off" | "no" => Some(0),
        _ => None,
    };
    let by_name = named(true).filter(|_| number.notation == Notation::Enumerated);
    let value =
        by_name.or_else(|| integer_literal(text)).or_else(|| named(true)).or_else(|| named(false));
    value.or_else(|| boolean().filter(|_| number.max == 1)).filter(|value| number.admits(*value))
}

fn integer_literal(text: &str) -> Option<i128> {
    match radix_literal(text) {
        Some((digits, radix)) => i128::from_str_radix(&digits, radix).ok(),
        // Specifications write a cause as "#54".
        None => {
            text.strip_prefix('#').unwrap_or(text).replacen(['−', '–', '‑'], "-", 1).parse().ok()
        }
    }
}

/// The digits and radix of `0x0a`, `0b01`, `'0A'H` or `'01'B`. Word curls the quotes,
/// and may leave spaces that do not break or do not show.
fn radix_literal(text: &str) -> Option<(String, u32)> {
    let text =
        text.to_ascii_lowercase().replace(['‘', '’', '‚', '′', '´', '`', '“', '”', '„'], "'");
    let text =
        text.replace(|c: char| c.is_whitespace() || ":_\u{200b}\u{2060}\u{feff}".contains(c), "");
    let quoted = |suffix: &str| text.strip_prefix('\'')?.strip_suffix(suffix);
    let hex = text.strip_prefix("0x").or_else(|| quoted("'h")).map(|digits| (digits, 16));
    let (digits, radix) =
        hex.or_else(|| text.strip_prefix("0b").or_else(|| quoted("'b")).map(|digits| (digits, 2)))?;
    digits.chars().all(|digit| digit.is_digit(radix)).then(|| (digits.to_owned(), radix))
}

fn bit_literal(text: &str) -> Option<BitString> {
    let (digits, radix) = radix_literal(text)?;
    let mut writer = Writer::default();
    for digit in digits.chars() {
        writer.number(digit.to_digit(radix)?.into(), radix.ilog2() as usize);
    }
    Some(writer.into_bits())
}

pub(super) fn byte_literal(text: &str) -> Option<Vec<u8>> {
    bit_literal(text).filter(|bits| bits.len % 8 == 0).map(|bits| bits.octets)
}

fn parse_octets(octets: &Octets, text: &str) -> Option<Value> {
    let typed = |value: Option<Value>| (octets.form.write)(&value?);
    let bytes = byte_literal(text)
        .or_else(|| typed(text.parse().ok().map(Value::Address)))
        .or_else(|| typed(integer_literal(text).map(Value::Number)))
        .or_else(|| typed(Some(Value::Text(text.to_owned()))))
        .or_else(|| text.is_empty().then(Vec::new))?;
    octets.size.admits(bytes.len()).then(|| octets.form.decode(&bytes))
}
