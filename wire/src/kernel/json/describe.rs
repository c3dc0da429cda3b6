//! Holding plain JSON values against a description.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;

use super::parse::parse;
use super::*;
use crate::diagnostic::{Diagnostic, Fault};
use crate::kernel::text::undecoded;
use crate::tree::{Field, Value, parse_hex};

/// Reads `bytes` from `start` to their end, as `def` if there is one. Gives the value, and after a
/// syntax error also what is left, as "Not decoded".
pub fn decode(
    def: Option<&'static Def>,
    bytes: &[u8],
    start: usize,
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<Field> {
    let (mut value, stop) = parse(bytes, start);
    if let Some(stop) = &stop {
        let ie = def.unwrap_or(&OBJECT.def);
        diagnostics.push(Diagnostic::new(Fault::Malformed, ie, stop.cause).at(stop.at * 8));
    }
    if let (Some(def), Some(value)) = (def, &mut value) {
        Describer { diagnostics, whole: stop.is_none() }.describe(value, def, true);
    }
    let rest = stop.map(|stop| undecoded(bytes, stop.at..bytes.len()));
    value.into_iter().chain(rest).collect()
}

struct Describer<'a> {
    diagnostics: &'a mut Vec<Diagnostic>,
    /// False after a syntax error, when a member that seems to be missing may only be unread.
    whole: bool,
}

impl Describer<'_> {
    fn report(&mut self, fault: Fault, ie: &'static Def, mandatory: bool, bit: usize, cause: &str) {
        self.diagnostics
            .push(Diagnostic { mandatory, ..Diagnostic::new(fault, ie, cause).at(bit) });
    }

    fn describe(&mut self, field: &mut Field, def: &'static Def, mandatory: bool) {
        let Some(value) = read(field, def) else {
            // Null takes an optional member or a map's entry away.
            if mandatory || field.def != &NULL.def {
                let cause = format!("this {} should be {}", field.def.name, expectation(def));
                self.report(Fault::Malformed, def, mandatory, field.content.start, &cause);
            }
            return;
        };
        field.def = def;
        field.value = value;
        match &def.shape {
            Shape::List(list) => {
                for item in &mut field.children {
                    self.describe(item, list.item.def, mandatory && !list.keyed);
                }
            }
            Shape::Record(_) => self.members(field, mandatory),
            _ => {}
        }
    }

    fn members(&mut self, record: &mut Field, mandatory: bool) {
        for member in record.def.members() {
            let mandatory = mandatory && member.is_mandatory();
            let mut found = false;
            for child in &mut record.children {
                if child.label.as_deref() == Some(member.def.name) {
                    found = true;
                    self.describe(child, member.def, mandatory);
                    child.label.take_if(|_| child.def == member.def);
                }
            }
            if !found && member.is_mandatory() && self.whole {
                let cause = format!("{} lacks this required member", record.def.name);
                self.report(Fault::Missing, member.def, mandatory, record.content.start, &cause);
            }
        }
    }
}

/// What a plain value means as `def`, if it fits.
fn read(plain: &Field, def: &Def) -> Option<Value> {
    let string = plain.value.text().filter(|_| plain.def == &STRING.def);
    match &def.shape {
        Shape::List(List { keyed: false, .. }) => (plain.def == &ARRAY.def).then_some(Value::None),
        Shape::List(_) | Shape::Record(_) => (plain.def == &OBJECT.def).then_some(Value::None),
        Shape::Octets(octets) => read_octets(octets, string?),
        Shape::Number(number) => {
            let value = match number.notation {
                Notation::Boolean => plain.value.number()?.into(),
                Notation::Enumerated => {
                    let name = string?;
                    match number.names.iter().find(|(_, known)| *known == name) {
                        Some((code, _)) => (*code).into(),
                        None => return def.extensible.then(|| Value::Text(name.to_owned())),
                    }
                }
                Notation::Hex | Notation::Binary => {
                    let digits = string.filter(|s| s.bytes().all(|c| c.is_ascii_hexdigit()))?;
                    i128::from_str_radix(digits, 16).ok()?
                }
                Notation::Decimal if number.unit == BIT_RATE_UNIT => read_bit_rate(string?)?,
                Notation::Decimal => {
                    plain.value.text().filter(|_| string.is_none())?.parse().ok()?
                }
            };
            number.admits(value).then_some(Value::Number(value))
        }
        _ => None,
    }
}

fn read_octets(octets: &Octets, string: &str) -> Option<Value> {
    let bytes = if has_form(octets, &forms::TEXT) {
        return Some(Value::Text(string.to_owned()));
    } else if has_form(octets, &BASE64) {
        STANDARD.decode(string).ok()?
    } else if has_form(octets, &forms::BYTES) {
        parse_hex(string).filter(|bytes| bytes.len() * 2 == string.len())?
    } else {
        octets.form.encode(&Value::Address(string.parse().ok()?))?
    };
    octets.size.admits(bytes.len()).then(|| octets.form.decode(&bytes))
}

/// Fractions of a bit a second are dropped.
fn read_bit_rate(text: &str) -> Option<i128> {
    let (amount, suffix) = text.split_once(' ')?;
    let places = 3 * BIT_RATE_SUFFIXES.iter().position(|known| *known == suffix)?;
    let (whole, fraction) = amount.split_once('.').unwrap_or((amount, "0"));
    let digits = |part: &str| !part.is_empty() && part.bytes().all(|c| c.is_ascii_digit());
    (digits(whole) && digits(fraction))
        .then(|| format!("{whole}{fraction:0<places$.places$}").parse().ok())?
}

fn expectation(def: &Def) -> String {
    match &def.shape {
        Shape::List(List { keyed: false, .. }) => "an array".to_owned(),
        Shape::Octets(octets) if has_form(octets, &BASE64) => "a string in base64".to_owned(),
        Shape::Octets(octets) if has_form(octets, &forms::BYTES) => {
            format!("a string of hex digits for {} octets", octets.size)
        }
        Shape::Octets(octets) => format!("a string that holds {}", octets.form.takes),
        Shape::Number(number) => match number.notation {
            Notation::Hex | Notation::Binary => {
                format!("a string of {} hex digits", number.bits / 4)
            }
            Notation::Decimal if number.unit == BIT_RATE_UNIT => {
                "a string like \"50 Mbps\"".to_owned()
            }
            Notation::Decimal => format!("a whole number, {}", def.takes()),
            Notation::Boolean | Notation::Enumerated => def.takes(),
        },
        _ => "an object".to_owned(),
    }
}
