//! Reading a described layout into a tree.

use super::Framing;
use crate::diagnostic::{Diagnostic, Fault};
use crate::kernel::bits::Reader;
use crate::schema::{Def, Extent, Kind, Member, Shape, Tag, UNDECODED, UNKNOWN};
use crate::tree::{Field, Message, USUAL_CHILDREN, Value, sibling_number};

/// Grouped IEs can nest without end; what lies deeper stays as bytes.
const MAX_DEPTH: usize = 24;

/// Reads all of `bytes` as a message of this kind.
pub fn decode(kind: &'static Kind, bytes: &[u8]) -> Message {
    let mut decoder = Decoder::default();
    let root = decoder.bounded(&kind.def, Reader::new(bytes));
    Message { kind, root, diagnostics: decoder.diagnostics }
}

#[derive(Default)]
pub struct Decoder {
    pub diagnostics: Vec<Diagnostic>,
    depth: usize,
}

impl Decoder {
    /// Reads everything in `reader` as one `def`, keeping what does not fit.
    pub fn bounded(&mut self, def: &'static Def, reader: Reader) -> Field {
        let mut field = Field::new(def, Value::None);
        self.fill_bounded(&mut field, reader);
        field
    }

    fn fill_bounded(&mut self, field: &mut Field, mut reader: Reader) {
        let span = reader.position()..reader.position() + reader.remaining();
        let mut whole = reader.clone();
        if self.fill(field, &mut reader).is_none() {
            let takes = field.def.takes();
            let cause = format!("{} octets do not fit; it takes {takes}", span.len().div_ceil(8));
            self.report(Fault::Malformed, field.def, span.start, cause);
            field.value = raw(&mut whole);
        } else if !reader.is_empty() {
            field.children.extend(undecoded(&mut reader));
        }
        (field.bits, field.content) = (span.clone(), span);
    }

    /// Reads as much as `def` takes. `None` if a leaf does not fit in what is left.
    pub fn contents(&mut self, def: &'static Def, reader: &mut Reader) -> Option<Field> {
        let mut field = Field::new(def, Value::None);
        self.fill(&mut field, reader)?;
        Some(field)
    }

    fn fill(&mut self, field: &mut Field, reader: &mut Reader) -> Option<()> {
        let (def, start) = (field.def, reader.position());
        match &def.shape {
            Shape::Empty => {}
            Shape::Number(number) => {
                field.value = Value::Number(reader.number(number.bits.into())?.into())
            }
            Shape::Bits(size) => {
                field.value =
                    Value::Bits(reader.bit_string(size.fixed().unwrap_or(reader.remaining()))?)
            }
            Shape::Octets(octets) => {
                let count = octets.size.max.min(reader.remaining() / 8).max(octets.size.min);
                field.value = octets.form.decode_owned(reader.octets(count)?);
            }
            Shape::Record(_) | Shape::List(_) | Shape::Choice(_) => {
                if self.depth == MAX_DEPTH {
                    return None;
                }
                self.depth += 1;
                field.children = self.children(def, reader);
                self.depth -= 1;
            }
        }
        (field.bits, field.content) = (start..reader.position(), start..reader.position());
        Some(())
    }

    fn children(&mut self, def: &'static Def, reader: &mut Reader) -> Vec<Field> {
        let group = match &def.shape {
            Shape::Record(group) | Shape::Choice(group) => Some(group),
            _ => None,
        };
        if let Some(codec) = group.and_then(|group| group.codec) {
            return codec.decode(self, reader, def);
        }
        let mut children = Vec::with_capacity(def.members().size_hint().0.min(USUAL_CHILDREN));
        let whole = def
            .members()
            .filter(|member| member.tag.is_none())
            .all(|member| self.positional(member, reader, &mut children));
        if !whole {
            children.extend(undecoded(reader));
        } else if let Some(framing) = group.and_then(|group| group.framing) {
            self.tagged(def, framing, reader, &mut children);
        }
        children
    }

    /// Reads a member as often as it is there. False if the record cannot be read any further.
    pub fn positional(
        &mut self,
        member: &Member,
        reader: &mut Reader,
        siblings: &mut Vec<Field>,
    ) -> bool {
        if member
            .condition
            .is_some_and(|condition| !condition.holds(sibling_number(siblings, condition.selector)))
        {
            return true;
        }
        // Most fields are flags and numbers, which need none of the bookkeeping below.
        if let (Shape::Number(number), Extent::Implied) = (&member.def.shape, member.extent)
            && !member.presence.repeated
            && !reader.is_empty()
            && let start = reader.position()
            && let Some(value) = reader.number(number.bits.into())
        {
            let field = Field::append(siblings, member.def);
            field.value = Value::Number(value.into());
            (field.bits, field.content) = (start..reader.position(), start..reader.position());
            return true;
        }
        let (least, most) = match member.extent {
            Extent::CountedBy(count) => {
                sibling_number(siblings, count).map_or((0, 0), |count| (count, count))
            }
            _ => (
                u64::from(member.presence.mandatory),
                if member.presence.repeated { u64::MAX } else { 1 },
            ),
        };
        for index in 0..most {
            if reader.is_empty() && index >= least {
                break;
            }
            let before = reader.clone();
            let reported = self.diagnostics.len();
            if self.instance(member, reader, siblings).is_none() {
                *reader = before;
                let (fault, cause) = if reader.is_empty() {
                    (Fault::Missing, "it is missing")
                } else {
                    (Fault::Malformed, "it is cut short")
                };
                self.report(fault, member.def, reader.position(), cause);
                self.attribute(reported, None, index < least);
                return false;
            }
            self.attribute(reported, None, index < least || member.presence.repeated);
            if reader.position() == before.position() {
                break;
            }
        }
        true
    }

    fn instance(
        &mut self,
        member: &Member,
        reader: &mut Reader,
        siblings: &mut Vec<Field>,
    ) -> Option<()> {
        let start = reader.position();
        let octets = match member.extent {
            Extent::Prefixed(bits) => reader.number(bits.into())?,
            Extent::SizedBy(length) => sibling_number(siblings, length)?,
            Extent::Implied | Extent::CountedBy(_) => {
                let outcome = self.fill(Field::append(siblings, member.def), reader);
                siblings.pop_if(|_| outcome.is_none());
                return outcome;
            }
        };
        let content = reader.take(usize::try_from(octets).ok()?.checked_mul(8)?)?;
        let field = Field::append(siblings, member.def);
        self.fill_bounded(field, content);
        field.bits.start = start;
        Some(())
    }

    /// Reads tagged elements to the end of `reader`, and reports the mandatory ones that never came.
    pub fn tagged(
        &mut self,
        def: &'static Def,
        framing: &dyn Framing,
        reader: &mut Reader,
        children: &mut Vec<Field>,
    ) {
        while !reader.is_empty() {
            let before = reader.clone();
            let element = framing.read(reader, def).and_then(|frame| {
                let content = reader.take(frame.content_bits)?;
                reader.take(frame.padding_bits)?;
                Some((frame.tag, content))
            });
            let Some((tag, content)) = element.filter(|_| reader.position() > before.position())
            else {
                *reader = before;
                let reported = self.diagnostics.len();
                self.report(
                    Fault::Malformed,
                    def,
                    reader.position(),
                    "an element runs past the end",
                );
                self.attribute(reported, None, false);
                children.extend(undecoded(reader));
                break;
            };
            let field = Field::append(children, &UNKNOWN);
            self.fill_element(field, def, tag, content, || framing.label(tag));
            field.bits = before.position()..reader.position();
        }
        self.require_tagged(def, children, reader.position());
    }

    /// Reads one element of `record` from its contents. `label` names it if it has no description.
    pub fn element(
        &mut self,
        record: &'static Def,
        tag: Tag,
        content: Reader,
        label: impl FnOnce() -> String,
    ) -> Field {
        let mut field = Field::new(&UNKNOWN, Value::None);
        self.fill_element(&mut field, record, tag, content, label);
        field
    }

    fn fill_element(
        &mut self,
        unknown: &mut Field,
        record: &'static Def,
        tag: Tag,
        content: Reader,
        label: impl FnOnce() -> String,
    ) {
        let reported = self.diagnostics.len();
        let member = record.members().find(|member| member.answers_to(tag));
        match member {
            Some(member) => unknown.def = member.def,
            None => unknown.label = Some(label().into()),
        }
        self.fill_bounded(unknown, content);
        self.attribute(reported, Some(tag), member.is_some_and(Member::is_mandatory));
        unknown.tag = Some(tag);
    }

    pub fn require_tagged(&mut self, record: &'static Def, children: &[Field], bit: usize) {
        for member in
            record.members().filter(|member| member.tag.is_some() && member.is_mandatory())
        {
            if children.iter().all(|child| child.def != member.def) {
                let missing =
                    Diagnostic::new(Fault::Missing, member.def, "this mandatory IE is missing")
                        .at(bit);
                self.diagnostics.push(Diagnostic { tag: member.tag, ..missing });
            }
        }
    }

    pub fn report(
        &mut self,
        fault: Fault,
        def: &'static Def,
        bit: usize,
        cause: impl Into<String>,
    ) {
        self.diagnostics.push(Diagnostic::new(fault, def, cause).at(bit));
    }

    /// Tells the diagnostics from `first` on which IE they lie in, and whether a receiver needs it.
    fn attribute(&mut self, first: usize, tag: Option<Tag>, mandatory: bool) {
        for diagnostic in self.diagnostics.iter_mut().skip(first) {
            diagnostic.tag = diagnostic.tag.or(tag);
            diagnostic.mandatory &= mandatory;
        }
    }
}

fn raw(reader: &mut Reader) -> Value {
    match reader.rest() {
        bits if bits.len.is_multiple_of(8) => Value::Bytes(bits.octets),
        bits => Value::Bits(bits),
    }
}

/// What is left in `reader`, if anything, as a field that encodes back to the same bits.
pub fn undecoded(reader: &mut Reader) -> Option<Field> {
    let start = reader.position();
    (!reader.is_empty())
        .then(|| Field::new(&UNDECODED, raw(reader)).spanning(start..reader.position()))
}
