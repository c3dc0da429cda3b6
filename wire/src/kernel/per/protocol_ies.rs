//! Reading the containers of NGAP and S1AP, in which each IE has an id, a criticality and a length.

use super::decode::{Decoder, is_used_up, raw};
use super::read::Source;
use crate::diagnostic::{Diagnostic, Fault};
use crate::kernel::tlv::undecoded;
use crate::schema::{Def, Group, Member, Shape, Size, Tag, UNKNOWN};
use crate::tree::Field;

crate::values! {
    /// What a receiver does about an IE or a procedure that it does not comprehend: TS 38.413 10.3.2.
    criticality { REJECT = 0 "reject", IGNORE = 1 "ignore", NOTIFY = 2 "notify" }
}

pub(super) const LARGEST_ID: u128 = 65535;

fn rejects(tag: Tag) -> bool {
    u64::from(tag.flags) == criticality::REJECT
}

impl Decoder {
    /// The open type after a message's header. Unlike others, it shows what came before a fault.
    pub(super) fn message_body(
        &mut self,
        def: &'static Def,
        group: &'static Group,
        source: &mut Source,
        out: &mut Vec<Field>,
    ) -> Option<()> {
        let pieces = self.read(def, source, |source| source.pieces(8));
        let cut = pieces.is_none();
        let pieces = pieces.or_else(|| {
            source.piece_length().ok()?;
            Some(vec![source.reader.take(source.reader.remaining())?])
        })?;
        self.within(&pieces, out, &|decoder, source, out| {
            let start = source.position();
            let outcome = decoder.sequence(def, group, source, out).and_then(|()| {
                decoder.read(def, source, |source| {
                    is_used_up(source, start).then_some(()).ok_or("octets follow its last IE")
                })
            });
            if outcome.is_none() {
                out.extend(undecoded(&mut source.reader));
            }
            outcome.filter(|()| !cut)
        })
    }

    pub(super) fn protocol_ies(
        &mut self,
        def: &'static Def,
        count: Size,
        source: &mut Source,
        out: &mut Vec<Field>,
    ) -> Option<()> {
        for _ in 0..self.read(def, source, |source| source.length(count))? {
            self.protocol_ie(def, source, out)?;
        }
        for member in def.members().filter(|member| member.is_mandatory()) {
            let came = |field: &Field| field.tag.is_some_and(|tag| member.answers_to(tag));
            if let Some(tag) = member.tag.filter(|_| !out.iter().any(came)) {
                // TS 38.413 10.3.5: the receiver carries on, unless the IE's criticality is "reject".
                let missing =
                    Diagnostic::new(Fault::Missing, member.def, "this mandatory IE is missing");
                self.diagnostics.push(Diagnostic {
                    tag: Some(tag),
                    mandatory: rejects(tag),
                    ..missing.at(source.position())
                });
            }
        }
        Some(())
    }

    pub(super) fn protocol_ie(
        &mut self,
        parent: &'static Def,
        source: &mut Source,
        out: &mut Vec<Field>,
    ) -> Option<()> {
        let (start, reported) = (source.position(), self.diagnostics.len());
        let (tag, pieces) = self.read(parent, source, |source| {
            let id = source.constrained(LARGEST_ID)? as u32;
            let flags = source.constrained(criticality::NOTIFY.into())? as u8;
            Ok((Tag { id, scope: 0, flags }, source.pieces(8)?))
        })?;
        let member = parent.members().find(|member| member.answers_to(tag));
        let bytes = |def| raw(def, &pieces, source.last.clone());
        let field = match member.map(|member| member.def) {
            Some(def) if def.undescribed => bytes(def),
            Some(def) => {
                let read = self.open_type(def, &pieces, &|decoder, source, out| {
                    decoder.field(def, source, out)
                });
                read.and_then(|mut fields| fields.pop()).unwrap_or_else(|| match def.shape {
                    // Bytes on an octet string would pass for its value.
                    Shape::Octets(_) => bytes(&UNKNOWN).labelled(def.name),
                    _ => bytes(def),
                })
            }
            None => bytes(&UNKNOWN).labelled(self.name_undescribed(parent, tag, start)),
        };
        for diagnostic in self.diagnostics.iter_mut().skip(reported) {
            diagnostic.tag = diagnostic.tag.or(Some(tag));
            if diagnostic.fault == Fault::Undescribed && diagnostic.ie.undescribed {
                diagnostic.mandatory &= member.is_some_and(Member::is_mandatory);
            }
        }
        out.push(Field { tag: Some(tag), bits: start..source.position(), ..field });
        Some(())
    }

    /// TS 38.413 10.3.4.2: an id that the receiver does not know stops it if the sender asks for that.
    fn name_undescribed(&mut self, parent: &'static Def, tag: Tag, bit: usize) -> String {
        if let Some(name) = (self.rules.ie_name)(tag.id) {
            return name.to_owned();
        }
        if rejects(tag) {
            let cause = format!("IE {} is not known, and its criticality is \"reject\"", tag.id);
            self.diagnostics.push(Diagnostic::new(Fault::Undescribed, parent, cause).at(bit));
        }
        format!("Unknown IE {}", tag.id)
    }
}
