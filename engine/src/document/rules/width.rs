//! The rule that a value fits its IE.

use handover_wire::Def;
use handover_wire::schema::{Notation, Shape};

/// A value as a contents table writes it: '010'B, '0030'H or 17.
struct Literal {
    text: String,
    /// The bits that it needs. Zeros in front count in a bit string.
    bits: usize,
    /// `None` past 127 bits.
    value: Option<i128>,
}

/// The complaint about the first value in the cell that fits none of the IEs of this name.
pub(super) fn excess(name: &str, defs: &[&Def], cell: &str) -> Option<String> {
    literals(cell).iter().find_map(|literal| {
        let rooms: Option<Vec<String>> = defs.iter().map(|def| overflow(def, literal)).collect();
        Some(format!("{} is too wide for {name}, which {}", literal.text, rooms?.first()?))
    })
}

fn literals(cell: &str) -> Vec<Literal> {
    let significant = |value: i128| (i128::BITS - value.leading_zeros()) as usize;
    if let Some(value) = cell.parse::<i128>().ok().filter(|value| *value >= 0) {
        return vec![Literal {
            text: cell.to_owned(),
            bits: significant(value),
            value: Some(value),
        }];
    }
    let pieces: Vec<&str> = cell.split(['\'', '"']).collect();
    let quoted = pieces.iter().zip(pieces.iter().skip(1)).skip(1).filter_map(|(inside, after)| {
        let digits = inside.replace(' ', "");
        let (base, radix) = after.chars().next().and_then(|base| match base {
            'B' => Some((base, 2)),
            'H' => Some((base, 16)),
            _ => None,
        })?;
        if digits.is_empty() || !digits.chars().all(|digit| digit.is_digit(radix)) {
            return None;
        }
        let value = i128::from_str_radix(&digits, radix).ok();
        let bits =
            if radix == 2 { digits.len() } else { value.map_or(digits.len() * 4, significant) };
        Some(Literal { text: format!("'{inside}'{base}"), bits, value })
    });
    quoted.collect()
}

/// What the IE holds, if that is too little.
fn overflow(def: &Def, literal: &Literal) -> Option<String> {
    if let Shape::Number(number) = def.shape
        && number.bits == 0
    {
        let is_over = number.notation == Notation::Decimal
            && !def.extensible
            && literal.value.is_none_or(|value| value > number.max);
        return is_over.then(|| format!("goes up to {}", number.max));
    }
    let bits = width(def)?;
    // A 3-bit value is often written with the spare bit of its half octet.
    let with_spare = bits == 3 && literal.bits == 4 && literal.value.is_some_and(|value| value < 8);
    let unit = if bits == 1 { "bit" } else { "bits" };
    (literal.bits > bits && !with_spare).then(|| format!("has {bits} {unit}"))
}

/// The most bits that its value can have, if its description says.
fn width(def: &Def) -> Option<usize> {
    match def.shape {
        Shape::Number(number) => (number.bits > 0).then_some(number.bits.into()),
        Shape::Bits(size) => Some(size.max),
        Shape::Octets(octets) => octets.size.max.checked_mul(8),
        Shape::Record(_) => def.members().try_fold(0, |sum: usize, member| {
            let is_fixed = member.is_mandatory() && !member.presence.repeated;
            sum.checked_add(is_fixed.then(|| width(member.def))??)
        }),
        _ => None,
    }
}
