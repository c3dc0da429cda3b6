//! What GTPv2-C and PFCP share: a header with a type and a length, IEs that a type number
//! identifies, and the same rules for a faulty message (TS 29.274 7.7, TS 29.244 7.6).

mod except;
mod notation;
mod values;

use std::net::IpAddr;

pub(crate) use except::Except;
pub(crate) use notation::{bit, bits, flags, ies, several};
pub use values::{pdn_type, rat_type};

use crate::diagnostic::{Diagnostic, Fault};
use crate::kernel::bits::Reader;
use crate::kernel::tlv::{self, Framing};
use crate::schema::{Def, Ie, Kind, Member, Names, Shape, Tag};
use crate::tree::{Field, Message, Value};

/// What the length field leaves out.
const UNCOUNTED_OCTETS: usize = 4;
/// Causes from here on reject a request, in both protocols.
const FIRST_REJECTION: u64 = 64;

/// One protocol's own parts of the common layout.
pub(crate) struct Dialect {
    /// Stands for every message that has no description.
    pub other: &'static Kind,
    pub message_names: Names,
    pub version: &'static Ie<u64>,
    pub message_type: &'static Ie<u64>,
    pub length: &'static Ie<u64>,
    pub cause: &'static Ie<u64>,
    /// The bit of the first octet that says that another message follows in the datagram.
    pub follow_on: u8,
    pub following: &'static Ie<Vec<u8>>,
    /// The tag at the start of an IE, which may be cut short.
    pub read_tag: fn(&mut Reader) -> Option<Tag>,
}

/// Why a request is rejected. Each protocol has a cause for each.
pub(crate) enum Refusal {
    MandatoryIeMissing,
    ConditionalIeMissing,
    InvalidLength,
}

pub(crate) fn name_in(names: Names, code: u64) -> Option<&'static str> {
    names.iter().find(|(own, _)| *own == code).map(|(_, name)| *name)
}

impl Dialect {
    pub fn decode(&self, bytes: &[u8]) -> Message {
        let &[first, code, high, low, ..] = bytes else { return tlv::decode(self.other, bytes) };
        let stated = usize::from(u16::from_be_bytes([high, low])) + UNCOUNTED_OCTETS;
        let (own, following) = bytes
            .split_at_checked(stated)
            .filter(|_| first & self.follow_on != 0)
            .unwrap_or((bytes, &[]));
        let kind = self.other.protocol.kind(code.into());
        let mut message = tlv::decode(kind.unwrap_or(self.other), own);
        self.weigh_faults(&mut message, own);
        let name = name_in(self.message_names, code.into());
        message.root.label = name.filter(|_| kind.is_none()).map(Box::from);

        let fault = if !self.has_own_version(first) {
            let cause = format!("version {} is another protocol", first >> 5);
            Some(Diagnostic::new(Fault::UnknownMessage, &self.version.def, cause).at(0))
        } else if name.is_none() {
            let cause = format!("the standard defines no message of type {code}");
            Some(Diagnostic::new(Fault::UnknownMessage, &self.message_type.def, cause).at(8))
        } else if stated != own.len() {
            let cause = format!("it makes the message {stated} octets long, not {}", own.len());
            Some(Diagnostic::new(Fault::Malformed, &self.length.def, cause).at(16))
        } else {
            None
        };
        message.diagnostics.splice(0..0, fault);

        if !following.is_empty() {
            let end = bytes.len() * 8;
            let field = Field::new(&self.following.def, Value::Bytes(following.to_vec()));
            message.root.children.push(field.spanning(own.len() * 8..end));
            message.root = message.root.spanning(0..end);
        }
        message
    }

    fn has_own_version(&self, first_octet: u8) -> bool {
        let version = u64::from(first_octet >> 5);
        matches!(&self.version.def.shape, Shape::Number(number) if number.initial == version.into())
    }

    /// Applies the rules that differ from the kernel's.
    fn weigh_faults(&self, message: &mut Message, bytes: &[u8]) {
        let Message { root, diagnostics, .. } = message;
        if diagnostics.is_empty() {
            return;
        }
        // A rejection needs nothing but its cause (TS 29.274 6.1.1, TS 29.244 7.2.3.2).
        let rejects = root.def.member(&self.cause.def).is_some_and(Member::is_mandatory)
            && root.get(self.cause).is_some_and(|cause| cause >= FIRST_REJECTION);
        diagnostics.retain(|fault| !(rejects && place_of_missing(root, fault).is_some()));
        for fault in diagnostics {
            // A conditional group makes its mandatory IEs conditional, which is still a refusal.
            fault.mandatory |= place_of_missing(root, fault).is_some();
            // Any IE that runs past the end is one (TS 29.274 7.7.7, TS 29.244 7.6.7).
            if fault.fault == Fault::Malformed && framing_of(fault.ie).is_some() {
                let offender = fault.bit.and_then(|bit| bytes.get(bit / 8..)).unwrap_or_default();
                fault.tag = (self.read_tag)(&mut Reader::new(offender));
                fault.mandatory = true;
            }
        }
    }

    pub fn encode(&self, message: &Message) -> Result<Vec<u8>, Diagnostic> {
        let mut root = message.root.clone();
        let following = root.children.pop_if(|last| last.def == &self.following.def);
        let mut bytes = tlv::encode(&root)?;
        // A header that is given as raw bytes keeps the length that it states.
        if root.has(self.length)
            && let [_, _, high, low, counted @ ..] = bytes.as_mut_slice()
        {
            let too_long = |_| {
                let cause = format!("{} octets follow it; it holds at most 65535", counted.len());
                Diagnostic::unencodable(&self.length.def, cause)
            };
            [*high, *low] = u16::try_from(counted.len()).map_err(too_long)?.to_be_bytes();
        }
        bytes.extend(following.as_ref().and_then(|field| field.value.bytes()).unwrap_or_default());
        Ok(bytes)
    }
}

fn framing_of(def: &Def) -> Option<&'static dyn Framing> {
    if let Shape::Record(group) = &def.shape { group.framing } else { None }
}

/// The group that lacks the IE, if the fault is a whole IE that is missing.
fn place_of_missing(root: &Field, fault: &Diagnostic) -> Option<Vec<usize>> {
    let mut place = None;
    root.walk(&mut |indexes, group| {
        if fault.fault == Fault::Missing
            && fault.bit == Some(group.content.end)
            && group.def.member(fault.ie).is_some_and(|ie| ie.tag.is_some() && ie.is_mandatory())
            && group.children.iter().all(|child| child.def != fault.ie)
        {
            place.get_or_insert_with(|| indexes.to_vec());
        }
    });
    place
}

/// How to answer a faulty request, and the offending IE. `None` if it is sound, or if the
/// standard has it discarded in silence: an unknown type or version, or a header cut short.
pub(crate) fn refusal(request: &Message) -> Option<(Refusal, Option<Tag>)> {
    let defect = request.defect()?;
    let header = request.children.first()?;
    let lacks_part_of_header = |fault: &Diagnostic| {
        fault.tag.is_none()
            && header.def.member(fault.ie).is_some()
            && header.children.iter().all(|child| child.def != fault.ie)
    };
    if defect.fault == Fault::UnknownMessage || request.diagnostics.iter().any(lacks_part_of_header)
    {
        return None;
    }
    let Some(place) = place_of_missing(request, defect) else {
        return Some((Refusal::InvalidLength, defect.tag));
    };
    let mandatory = place.iter().try_fold(&request.root, |group, index| {
        let inner = group.children.get(*index)?;
        group.def.member(inner.def)?.is_mandatory().then_some(inner)
    });
    let refusal = mandatory.map_or(Refusal::ConditionalIeMissing, |_| Refusal::MandatoryIeMissing);
    Some((refusal, defect.tag))
}

/// The first address among an IE's own fields.
pub fn address_in(ie: &Field) -> Option<IpAddr> {
    ie.read_whole().children.iter().find_map(|field| match field.value {
        Value::Address(address) => Some(address),
        _ => None,
    })
}

/// The TEID or SEID, and the address, of an F-TEID, an F-SEID or an Outer Header Creation.
pub fn endpoint_in(ie: &Field) -> Option<(u64, IpAddr)> {
    Some((ie.principal()?.value.number()?, address_in(ie)?))
}
