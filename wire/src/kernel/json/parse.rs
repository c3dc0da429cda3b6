//! JSON text to a tree of plain values, each with its place.

use super::{ARRAY, BOOLEAN, NULL, NUMBER, OBJECT, STRING};
use crate::schema::Def;
use crate::tree::{Field, Value};

const MAX_DEPTH: usize = 32;

/// Where reading stopped, in octets, and why.
pub(super) struct Stop {
    pub at: usize,
    pub cause: &'static str,
}

/// Reads the value that fills `bytes` from `start` on. After a stop, the tree holds what came before it.
pub(super) fn parse(bytes: &[u8], start: usize) -> (Option<Field>, Option<Stop>) {
    let mut parser = Parser { bytes, at: start, stop: None };
    let value = parser.value(0);
    if parser.stop.is_none() && parser.peek().is_some() {
        parser.fail::<()>("more follows the JSON value");
    }
    (value, parser.stop)
}

/// RFC 8259 6.
pub(super) fn is_number(text: &str) -> bool {
    let digits = |part: &str| !part.is_empty() && part.bytes().all(|c| c.is_ascii_digit());
    let text = text.strip_prefix('-').unwrap_or(text);
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, "0"));
    digits(whole)
        && (whole == "0" || !whole.starts_with('0'))
        && digits(fraction)
        && digits(exponent.strip_prefix(['+', '-']).unwrap_or(exponent))
}

struct Parser<'a> {
    bytes: &'a [u8],
    at: usize,
    stop: Option<Stop>,
}

impl<'a> Parser<'a> {
    fn fail<T>(&mut self, cause: &'static str) -> Option<T> {
        let cause = if self.rest().is_empty() { "the JSON text is cut short" } else { cause };
        self.stop.get_or_insert(Stop { at: self.at, cause });
        None
    }

    fn rest(&self) -> &'a [u8] {
        self.bytes.get(self.at..).unwrap_or_default()
    }

    fn take_while(&mut self, wanted: fn(&u8) -> bool) -> &'a [u8] {
        let rest = self.rest();
        let count = rest.iter().take_while(|c| wanted(c)).count();
        self.at += count;
        &rest[..count]
    }

    /// The next octet that is not white space.
    fn peek(&mut self) -> Option<u8> {
        self.take_while(|c| b" \t\r\n".contains(c));
        self.rest().first().copied()
    }

    fn eat(&mut self, wanted: u8) -> bool {
        let found = self.peek() == Some(wanted);
        self.at += usize::from(found);
        found
    }

    fn value(&mut self, depth: usize) -> Option<Field> {
        let first = self.peek();
        let start = self.at;
        let field = match first {
            Some(b'{' | b'[') if depth == MAX_DEPTH => {
                return self.fail("the JSON nests deeper than the limit of 32 levels");
            }
            Some(b'{') => self.group(&OBJECT.def, b'}', depth),
            Some(b'[') => self.group(&ARRAY.def, b']', depth),
            Some(b'"') => Field::new(&STRING.def, Value::Text(self.string()?)),
            _ => self.word()?,
        };
        Some(field.spanning(start * 8..self.at * 8))
    }

    fn word(&mut self) -> Option<Field> {
        let word = self.take_while(|c| c.is_ascii_alphanumeric() || b"+-.".contains(c));
        match str::from_utf8(word).unwrap_or_default() {
            "null" => Some(NULL.build()),
            "true" => Some(BOOLEAN.of(true)),
            "false" => Some(BOOLEAN.of(false)),
            number if is_number(number) => Some(NUMBER.of(number)),
            _ => {
                self.at -= word.len();
                self.fail("a JSON value should start here")
            }
        }
    }

    fn group(&mut self, def: &'static Def, close: u8, depth: usize) -> Field {
        let mut group = Field::new(def, Value::None);
        self.at += 1;
        while self.stop.is_none() && !self.eat(close) {
            let child = if !group.children.is_empty() && !self.eat(b',') {
                self.fail("a comma or a closing bracket should stand here")
            } else if close == b'}' {
                self.member(depth)
            } else {
                self.value(depth + 1)
            };
            group.children.extend(child);
        }
        group
    }

    fn member(&mut self, depth: usize) -> Option<Field> {
        if self.peek() != Some(b'"') {
            return self.fail("a member's name in double quotes should start here");
        }
        let start = self.at;
        let key = self.string()?;
        if !self.eat(b':') {
            return self.fail("a colon should follow the member's name");
        }
        let mut member = self.value(depth + 1)?.labelled(key);
        member.bits.start = start * 8;
        Some(member)
    }

    /// RFC 8259 7.
    fn string(&mut self) -> Option<String> {
        let mut text = String::new();
        self.at += 1;
        loop {
            let plain = self.take_while(|c| *c >= b' ' && *c != b'"' && *c != b'\\');
            let Ok(plain) = str::from_utf8(plain) else {
                self.at -= plain.len();
                return self.fail("the string is not UTF-8");
            };
            text.push_str(plain);
            if self.rest().starts_with(b"\"") {
                self.at += 1;
                return Some(text);
            }
            let Some((character, length)) = escape(self.rest()) else {
                return self.fail("the string has a control character or a bad escape");
            };
            text.push(character);
            self.at += length;
        }
    }
}

/// The character that the escape at the start of `bytes` stands for, and the escape's length.
fn escape(bytes: &[u8]) -> Option<(char, usize)> {
    let unit = |at: usize| {
        let digits = bytes.get(at..at + 6)?.strip_prefix(b"\\u")?;
        digits.iter().try_fold(0, |unit, c| Some(unit << 4 | char::from(*c).to_digit(16)? as u16))
    };
    if let Some(first) = unit(0) {
        let character = char::decode_utf16([first].into_iter().chain(unit(6))).next()?.ok()?;
        return Some((character, 6 * character.len_utf16()));
    }
    let character = match *bytes.strip_prefix(b"\\")?.first()? {
        itself @ (b'"' | b'\\' | b'/') => char::from(itself),
        b'b' => '\u{8}',
        b'f' => '\u{c}',
        b'n' => '\n',
        b'r' => '\r',
        b't' => '\t',
        _ => return None,
    };
    Some((character, 2))
}
