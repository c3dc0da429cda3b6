//! Writing a tree out in its described layout.

use super::write_with_length;
use crate::diagnostic::Diagnostic;
use crate::kernel::bits::Writer;
use crate::schema::{Extent, Shape, UNDECODED, UNKNOWN};
use crate::tree::{BitString, Field, Value};

/// Encodes a message's root.
pub fn encode(root: &Field) -> Result<Vec<u8>, Diagnostic> {
    let bits = contents(root)?;
    if !bits.len.is_multiple_of(8) {
        return Err(Diagnostic::unencodable(root.def, "it would not be a whole number of octets"));
    }
    Ok(bits.octets)
}

/// A field without its tag and length.
pub fn contents(field: &Field) -> Result<BitString, Diagnostic> {
    let mut writer = Writer::default();
    write_contents(&mut writer, field)?;
    Ok(writer.into_bits())
}

pub fn write_contents(writer: &mut Writer, field: &Field) -> Result<(), Diagnostic> {
    // Nodes read some IEs from their contents.
    field.tick();
    let misfit = || {
        Diagnostic::unencodable(
            field.def,
            format!("\"{}\" does not fit; it takes {}", field.literal(), field.def.takes()),
        )
    };
    match (&field.value, &field.def.shape) {
        (Value::Bytes(bytes), _) => writer.octets(bytes),
        (Value::Bits(bits), _) => writer.bit_string(bits),
        (Value::Number(value), Shape::Number(number)) => {
            let value = u64::try_from(*value)
                .ok()
                .filter(|value| i128::from(*value) <= number.max)
                .ok_or_else(misfit)?;
            writer.number(value, number.bits.into());
        }
        (value, Shape::Octets(octets)) => {
            writer.octets(&octets.form.encode(value).ok_or_else(misfit)?)
        }
        (Value::None, Shape::Record(group) | Shape::Choice(group)) => {
            if let Some(codec) = group.codec {
                return codec.encode(writer, field);
            }
        }
        (Value::None, Shape::Empty | Shape::List(_)) => {}
        _ => return Err(misfit()),
    }
    field.children.iter().try_for_each(|child| write_member(writer, field, child))
}

/// Writes one child of `parent`, with its tag and length.
pub fn write_member(writer: &mut Writer, parent: &Field, child: &Field) -> Result<(), Diagnostic> {
    let refuse = |cause: String| Diagnostic::unencodable(child.def, cause);
    let member = parent.def.member(child.def);
    if member.is_none() && child.def != &UNKNOWN && child.def != &UNDECODED {
        return Err(refuse(format!("it has no place in {}", parent.name())));
    }
    if child.def.computed
        && let Some(value) = measure(parent, child)?
    {
        return write_contents(writer, &Field::new(child.def, Value::Number(value as i128)));
    }
    // A field copied from another message takes the tag that it has here.
    let tag = match member {
        Some(member) => child.tag.filter(|tag| member.answers_to(*tag)).or(member.tag),
        None => child.tag,
    };
    match (tag, &parent.def.shape, member.map(|member| member.extent)) {
        (Some(tag), Shape::Record(group), _) => {
            let framing = group
                .framing
                .ok_or_else(|| refuse(format!("{} has no tagged members", parent.name())))?;
            framing.write(writer, tag, member, &contents(child)?).map_err(refuse)
        }
        (_, _, Some(Extent::Prefixed(bits))) => {
            write_with_length(writer, bits, &contents(child)?).map_err(refuse)
        }
        _ => write_contents(writer, child),
    }
}

/// The count or length that `gauge` holds for a later member. `None` if it measures no member, or
/// if the record was only read in part and so must say what it said.
fn measure(parent: &Field, gauge: &Field) -> Result<Option<usize>, Diagnostic> {
    if parent.children.iter().any(|child| child.def == &UNDECODED) {
        return Ok(None);
    }
    let mut total = None;
    for member in parent.def.members() {
        let instances = parent.children.iter().filter(|child| child.def == member.def);
        match member.extent {
            Extent::CountedBy(count) if count == gauge.def => {
                *total.get_or_insert(0) += instances.count()
            }
            Extent::SizedBy(length) if length == gauge.def => {
                let total = total.get_or_insert(0);
                for instance in instances {
                    *total += contents(instance)?.octets.len();
                }
            }
            _ => {}
        }
    }
    Ok(total)
}
