//! Reading SEQUENCE, CHOICE and SEQUENCE OF into a tree.

use std::ops::Range;

use super::read::{CUT_SHORT, Read, Source, joined};
use super::{Rules, TRAILING, in_addition};
use crate::diagnostic::{Diagnostic, Fault};
use crate::kernel::bits::Reader;
use crate::kernel::tlv::undecoded;
use crate::schema::{Asn1, Def, Group, Kind, List, Shape, Size, Tag, UNDECODED, UNKNOWN};
use crate::tree::{Field, Message, Value};

/// Reads all of `bytes` as a message of this kind.
pub fn decode(kind: &'static Kind, bytes: &[u8], rules: Rules) -> Message {
    let mut decoder = Decoder { rules, diagnostics: Vec::new() };
    let mut source = Source::new(Reader::new(bytes), rules.aligned);
    let mut root = Field::new(&kind.def, Value::None).spanning(0..bytes.len() * 8);
    let whole = decoder.members(&kind.def, &mut source, &mut root.children).is_some();
    let only_padding =
        is_used_up(&source, 0) && source.reader.peek(source.reader.remaining()) == Some(0);
    let end = source.position();
    let rest = undecoded(&mut source.reader);
    if !whole && root.children.last().is_none_or(|last| last.def != &UNDECODED) {
        root.children.push(rest.unwrap_or(Field::new(&UNDECODED, Value::None).spanning(end..end)));
    } else if !only_padding {
        root.children.extend(rest.map(|rest| Field { def: &TRAILING, ..rest }));
    }
    Message { kind, root, diagnostics: decoder.diagnostics }
}

/// Whether a complete encoding that began at `start` leaves no whole octet unread.
pub(super) fn is_used_up(source: &Source, start: usize) -> bool {
    source.reader.remaining() < 8 || (source.position() == start && source.reader.remaining() == 8)
}

/// Its methods add what they could read to `out`, and give `None` once nothing more can be.
pub(super) struct Decoder {
    pub rules: Rules,
    pub diagnostics: Vec<Diagnostic>,
}

/// Reads the contents of an open type.
pub(super) type Contents<'a> = &'a dyn Fn(&mut Decoder, &mut Source, &mut Vec<Field>) -> Option<()>;

impl Decoder {
    /// Runs one read for `def`. A failure is reported, and moves nothing.
    pub fn read<'a, T>(
        &mut self,
        def: &'static Def,
        source: &mut Source<'a>,
        read: impl FnOnce(&mut Source<'a>) -> Read<T>,
    ) -> Option<T> {
        let before = source.clone();
        read(source).map_err(|cause| self.malformed(def, source, before, cause)).ok()
    }

    fn malformed<'a>(
        &mut self,
        def: &'static Def,
        source: &mut Source<'a>,
        before: Source<'a>,
        cause: &str,
    ) {
        *source = before;
        self.diagnostics.push(Diagnostic::new(Fault::Malformed, def, cause).at(source.position()));
    }

    pub fn field(
        &mut self,
        def: &'static Def,
        source: &mut Source,
        out: &mut Vec<Field>,
    ) -> Option<()> {
        let start = source.position();
        if !def.is_leaf() {
            let field = Field::append(out, def);
            let outcome = self.members(def, source, &mut field.children);
            (field.bits, field.content) = (start..source.position(), start..source.position());
            return outcome;
        }
        if def.undescribed {
            let cause =
                format!("it has no description, so what holds it is not decoded from bit {start}");
            self.diagnostics.push(Diagnostic::new(Fault::Undescribed, def, cause).at(start));
            return None;
        }
        let value = self.read(def, source, |source| source.leaf(def))?;
        let field = Field::append(out, def);
        field.value = value;
        (field.bits, field.content) = (start..source.position(), source.last.clone());
        Some(())
    }

    fn members(
        &mut self,
        def: &'static Def,
        source: &mut Source,
        out: &mut Vec<Field>,
    ) -> Option<()> {
        match &def.shape {
            Shape::Record(group) => {
                group.header.iter().try_for_each(|member| self.field(member.def, source, out))?;
                match def.asn1 {
                    Asn1::ProtocolIes if !group.header.is_empty() => {
                        self.message_body(def, group, source, out)
                    }
                    _ => self.sequence(def, group, source, out),
                }
            }
            Shape::Choice(group) => self.choice(def, group, source, out),
            Shape::List(list) => self.list(def, list, source, out),
            _ => self.field(def, source, out),
        }
    }

    pub fn sequence(
        &mut self,
        def: &'static Def,
        group: &'static Group,
        source: &mut Source,
        out: &mut Vec<Field>,
    ) -> Option<()> {
        let extended = self.read(def, source, |source| source.extended(def))?;
        match def.asn1.ie_count() {
            Some(count) => self.protocol_ies(def, count, source, out)?,
            None => self.components(def, group, 0, source, out)?,
        }
        if !extended {
            return Some(());
        }
        let bitmap = self.read(def, source, Source::addition_bitmap)?;
        for (addition, _) in (1..).zip(bitmap.bits()).filter(|(_, present)| *present) {
            let first = out.len();
            self.addition(def, addition, source, out, &|decoder, source, out| {
                in_addition(group, addition).next()?;
                decoder.components(def, group, addition, source, out)
            })?;
            // The bitmap's length tells the sender's release, and must be written back.
            out.get_mut(first)?.tag =
                Some(Tag { id: addition as u32, scope: bitmap.len as u32, flags: 0 });
        }
        Some(())
    }

    fn components(
        &mut self,
        def: &'static Def,
        group: &Group,
        addition: usize,
        source: &mut Source,
        out: &mut Vec<Field>,
    ) -> Option<()> {
        let members = in_addition(group, addition);
        let optional = members.clone().filter(|member| !member.presence.mandatory).count();
        let mut bitmap =
            self.read(def, source, |source| source.reader.take(optional).ok_or(CUT_SHORT))?;
        members
            .filter(|member| member.presence.mandatory || bitmap.number(1) == Some(1))
            .try_for_each(|member| self.field(member.def, source, out))
    }

    fn choice(
        &mut self,
        def: &'static Def,
        group: &'static Group,
        source: &mut Source,
        out: &mut Vec<Field>,
    ) -> Option<()> {
        if self.read(def, source, |source| source.extended(def))? {
            let addition = self.read(def, source, Source::small)? as usize + 1;
            return self.addition(def, addition, source, out, &|decoder, source, out| {
                decoder.field(in_addition(group, addition).next()?.def, source, out)
            });
        }
        let last = in_addition(group, 0).count().saturating_sub(1);
        let index = self.read(def, source, |source| source.constrained(last as u128))?;
        self.field(in_addition(group, 0).nth(index as usize)?.def, source, out)
    }

    fn list(
        &mut self,
        def: &'static Def,
        list: &List,
        source: &mut Source,
        out: &mut Vec<Field>,
    ) -> Option<()> {
        let count = self.read(def, source, |source| {
            let size = if source.extended(def)? { Size::ANY } else { list.size };
            source.length(size)
        })?;
        (0..count).try_for_each(|_| match list.item.tag {
            Some(_) => self.protocol_ie(def, source, out),
            None => self.field(list.item.def, source, out),
        })
    }

    /// Adds the fields of one extension addition, or else its bytes.
    fn addition(
        &mut self,
        def: &'static Def,
        addition: usize,
        source: &mut Source,
        out: &mut Vec<Field>,
        contents: Contents,
    ) -> Option<()> {
        let (start, reported) = (source.position(), self.diagnostics.len());
        let pieces = self.read(def, source, |source| source.pieces(8))?;
        match self.open_type(def, &pieces, contents) {
            Some(fields) => out.extend(fields),
            None => out.push(Field {
                tag: Some(Tag { id: addition as u32, ..Tag::default() }),
                bits: start..source.position(),
                ..raw(&UNKNOWN, &pieces, source.last.clone())
                    .labelled(format!("Extension addition {addition}"))
            }),
        }
        for diagnostic in self.diagnostics.iter_mut().skip(reported) {
            diagnostic.mandatory &= diagnostic.fault != Fault::Undescribed;
        }
        Some(())
    }

    /// The fields of an open type, if they account for all of it.
    pub fn open_type(
        &mut self,
        def: &'static Def,
        pieces: &[Reader],
        contents: Contents,
    ) -> Option<Vec<Field>> {
        let mut fields = Vec::new();
        self.within(pieces, &mut fields, &|decoder, source, out| {
            let start = source.position();
            contents(decoder, source, out)?;
            decoder.read(def, source, |source| {
                is_used_up(source, start).then_some(()).ok_or("octets are left over at its end")
            })
        })?;
        (!fields.is_empty()).then_some(fields)
    }

    /// Reads from the pieces of an open type as if they were one.
    pub fn within(
        &mut self,
        pieces: &[Reader],
        out: &mut Vec<Field>,
        contents: Contents,
    ) -> Option<()> {
        let aligned = self.rules.aligned;
        if let [whole] = pieces {
            return contents(self, &mut Source::new(whole.clone(), aligned), out);
        }
        let (first, reported, bits) = (out.len(), self.diagnostics.len(), joined(pieces));
        let outcome = contents(self, &mut Source::new(Reader::new(&bits.octets), aligned), out);
        out.iter_mut().skip(first).for_each(|field| relocate(field, pieces));
        for diagnostic in self.diagnostics.iter_mut().skip(reported) {
            diagnostic.bit = diagnostic.bit.map(|bit| located(bit, pieces));
        }
        outcome
    }
}

pub(super) fn raw(def: &'static Def, pieces: &[Reader], content: Range<usize>) -> Field {
    Field::new(def, Value::Bytes(joined(pieces).octets)).spanning(content)
}

/// Where a bit of the joined pieces lies in the message.
fn located(mut bit: usize, pieces: &[Reader]) -> usize {
    for piece in pieces {
        if bit <= piece.remaining() {
            return piece.position() + bit;
        }
        bit -= piece.remaining();
    }
    bit
}

fn relocate(field: &mut Field, pieces: &[Reader]) {
    for range in [&mut field.bits, &mut field.content] {
        *range = located(range.start, pieces)..located(range.end, pieces);
    }
    field.children.iter_mut().for_each(|child| relocate(child, pieces));
}
