//! Writing a tree out as SEQUENCE, CHOICE and SEQUENCE OF.

use super::protocol_ies::LARGEST_ID;
use super::write::Sink;
use super::{Rules, TRAILING, criticality, in_addition};
use crate::diagnostic::Diagnostic;
use crate::schema::{Asn1, Def, Group, Shape, Size, UNDECODED, UNKNOWN};
use crate::tree::{Field, Value};

type Written = Result<(), Diagnostic>;

/// Encodes a message's root.
pub fn encode(root: &Field, rules: Rules) -> Result<Vec<u8>, Diagnostic> {
    let mut sink = Sink::new(rules.aligned);
    sink.field(root)?;
    match child(root, &TRAILING).map(|trailing| &trailing.value) {
        Some(Value::Bytes(bytes)) => sink.writer.octets(bytes),
        Some(Value::Bits(bits)) => sink.writer.bit_string(bits),
        _ => {}
    }
    Ok(sink.finish())
}

fn child<'a>(parent: &'a Field, def: &Def) -> Option<&'a Field> {
    parent.children.iter().find(|child| child.def == def)
}

fn required<'a>(parent: &'a Field, def: &'static Def) -> Result<&'a Field, Diagnostic> {
    child(parent, def).ok_or_else(|| {
        Diagnostic::unencodable(def, format!("PER has no way to leave it out of {}", parent.name()))
    })
}

fn misfit(field: &Field) -> Diagnostic {
    let cause = format!("\"{}\" does not fit; it takes {}", field.literal(), field.def.takes());
    Diagnostic::unencodable(field.def, cause)
}

fn check_places(parent: &Field) -> Written {
    if child(parent, &UNDECODED).is_some() {
        let cause = "it was decoded only in part, so it cannot be encoded again";
        return Err(Diagnostic::unencodable(parent.def, cause));
    }
    let is_stray =
        |def: &Def| def != &UNKNOWN && def != &TRAILING && parent.def.member(def).is_none();
    parent.children.iter().find(|child| is_stray(child.def)).map_or(Ok(()), |stray| {
        Err(Diagnostic::unencodable(stray.def, format!("it has no place in {}", parent.name())))
    })
}

/// The extension addition that a child belongs to; 0 for the root.
fn addition_of(parent: &Field, child: &Field) -> usize {
    match (parent.def.member(child.def), child.tag) {
        (Some(member), _) => member.addition.into(),
        // An unknown protocol IE has a tag too, but only an addition's has a scope.
        (None, Some(tag)) if tag.scope > 0 || parent.def.asn1.ie_count().is_none() => {
            tag.id as usize
        }
        _ => 0,
    }
}

impl Sink {
    fn field(&mut self, field: &Field) -> Written {
        check_places(field)?;
        match (&field.def.shape, &field.value) {
            (Shape::Octets(_), _) if field.def.undescribed => {
                Err(Diagnostic::unencodable(field.def, "it has no description"))
            }
            (shape, Value::Bytes(raw)) if !matches!(shape, Shape::Octets(_)) => {
                self.writer.octets(raw);
                Ok(())
            }
            (Shape::Record(group), _) => {
                group
                    .header
                    .iter()
                    .try_for_each(|member| self.field(required(field, member.def)?))?;
                match field.def.asn1 {
                    Asn1::ProtocolIes if !group.header.is_empty() => {
                        self.open(&|sink| sink.sequence(field, group))
                    }
                    _ => self.sequence(field, group),
                }
            }
            (Shape::Choice(group), _) => self.choice(field, group),
            (Shape::List(list), _) => {
                self.count(field, field.children.len(), list.size, field.def.extensible)?;
                field.children.iter().try_for_each(|item| match list.item.tag {
                    Some(_) => self.protocol_ie(field, item),
                    None => self.field(item),
                })
            }
            (_, value) => self.leaf(field.def, value).ok_or_else(|| misfit(field)),
        }
    }

    fn count(&mut self, field: &Field, count: usize, size: Size, extensible: bool) -> Written {
        let extended = extensible && !size.admits(count);
        if extensible {
            self.flag(extended);
        }
        self.length(count, if extended { Size::ANY } else { size }).ok_or_else(|| {
            Diagnostic::unencodable(field.def, format!("it has {count} items, and takes {size}"))
        })
    }

    fn open(&mut self, contents: &dyn Fn(&mut Sink) -> Written) -> Written {
        let mut inner = Sink::new(self.aligned);
        contents(&mut inner)?;
        self.open_type(&inner.finish());
        Ok(())
    }

    /// A field that fills an open type, and so can do without a description.
    fn open_field(&mut self, field: &Field) -> Written {
        match field.value.bytes().filter(|_| field.def == &UNKNOWN || field.def.undescribed) {
            Some(raw) => {
                self.open_type(raw);
                Ok(())
            }
            None => self.open(&|sink| sink.field(field)),
        }
    }

    fn sequence(&mut self, field: &Field, group: &Group) -> Written {
        let children = || field.children.iter().map(|child| (addition_of(field, child), child));
        let last = children().map(|(addition, _)| addition).max().unwrap_or(0);
        self.extended(field.def, last > 0).ok_or_else(|| misfit(field))?;
        match field.def.asn1.ie_count() {
            Some(size) => {
                let is_ie = |def: &Def| {
                    def != &TRAILING && group.header.iter().all(|member| member.def != def)
                };
                let mut ies =
                    children().filter(|(addition, child)| *addition == 0 && is_ie(child.def));
                self.count(field, ies.clone().count(), size, false)?;
                ies.try_for_each(|(_, ie)| self.protocol_ie(field, ie))?;
            }
            None => self.components(field, group, 0)?,
        }
        if last == 0 {
            return Ok(());
        }
        let as_read =
            children().filter(|(addition, _)| *addition > 0).find_map(|(_, child)| child.tag);
        let described = group.members.iter().map(|member| usize::from(member.addition)).max();
        let count = as_read.map(|tag| tag.scope as usize).or(described).unwrap_or(0).max(last);
        let first_of = |wanted| children().find(|(addition, _)| *addition == wanted);
        self.addition_count(count);
        (1..=count).for_each(|addition| self.flag(first_of(addition).is_some()));
        (1..=last).filter_map(first_of).try_for_each(|(addition, first)| {
            if first.def == &UNKNOWN {
                self.open_field(first)
            } else {
                self.open(&|sink| sink.components(field, group, addition))
            }
        })
    }

    fn components(&mut self, field: &Field, group: &Group, addition: usize) -> Written {
        let members = in_addition(group, addition);
        for member in members.clone().filter(|member| !member.presence.mandatory) {
            self.flag(child(field, member.def).is_some());
        }
        members
            .filter(|member| member.presence.mandatory || child(field, member.def).is_some())
            .try_for_each(|member| self.field(required(field, member.def)?))
    }

    fn choice(&mut self, field: &Field, group: &Group) -> Written {
        let refusal = || Diagnostic::unencodable(field.def, "it needs one of its alternatives");
        let chosen = field.children.first().ok_or_else(refusal)?;
        let addition = addition_of(field, chosen);
        self.extended(field.def, addition > 0).ok_or_else(refusal)?;
        if addition > 0 {
            self.small(addition as u64 - 1);
            return self.open_field(chosen);
        }
        let index = in_addition(group, 0)
            .position(|member| member.def == chosen.def)
            .ok_or_else(refusal)?;
        self.constrained(index as u64, in_addition(group, 0).count() as u128 - 1);
        self.field(chosen)
    }

    fn protocol_ie(&mut self, parent: &Field, ie: &Field) -> Written {
        // An IE copied from another message takes the id and the criticality that it has here.
        let tag = parent.def.member(ie.def).map_or(ie.tag, |member| {
            ie.tag.filter(|tag| member.answers_to(*tag) && !parent.bits.is_empty()).or(member.tag)
        });
        let tag = tag.ok_or_else(|| Diagnostic::unencodable(ie.def, "it has no protocol IE id"))?;
        self.constrained(tag.id.into(), LARGEST_ID);
        self.constrained(tag.flags.into(), criticality::NOTIFY.into());
        self.open_field(ie)
    }
}
