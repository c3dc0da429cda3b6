//! What an IE is, whichever message it sits in and however that message frames it.

use std::fmt;

use super::{Carries, Form, Member, bytes};
use crate::kernel::tlv::{Codec, Framing};

/// Code points and what the standard calls them.
pub type Names = &'static [(u64, &'static str)];

/// An element whose tag or key has no description. Its bytes are kept.
pub static UNKNOWN: Def = bytes("Unknown").into_def();
/// Whatever follows the last thing that could be read. Its bits are kept.
pub static UNDECODED: Def = bytes("Not decoded").into_def();

/// The description of one IE or field. Two are equal only if they are the same `static`.
pub struct Def {
    pub name: &'static str,
    /// Document and clause, such as "TS 24.501 9.11.3.47". Empty on a part of an IE that has one.
    pub clause: &'static str,
    /// What it means, in a sentence. May be empty.
    pub about: &'static str,
    pub shape: Shape,
    /// The encoder works the value out (a length, a count), so it cannot be edited.
    pub computed: bool,
    /// Padding or reserved bits.
    pub spare: bool,
    /// The ASN.1 type has an extension marker.
    pub extensible: bool,
    /// It is named, but what it holds is not described, so nobody can add it to a message.
    pub undescribed: bool,
    pub asn1: Asn1,
}

/// The ASN.1 type, where the shape does not tell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Asn1 {
    AsShaped,
    /// Octets that travel as a BIT STRING of one bit or more.
    BitsAsOctets,
    /// A record whose tagged members are a ProtocolIE-Container.
    ProtocolIes,
    /// A record whose tagged members are a ProtocolExtensionContainer.
    ProtocolExtensions,
    /// A record that holds one of its tagged members: a ProtocolIE-SingleContainer.
    SingleProtocolIe,
}

impl Asn1 {
    /// How many IEs it holds, if it is a container of them.
    pub fn ie_count(self) -> Option<Size> {
        match self {
            Asn1::ProtocolIes => Some(Size { min: 0, max: 65535 }),
            Asn1::ProtocolExtensions => Some(Size { min: 1, max: 65535 }),
            Asn1::SingleProtocolIe => Some(Size { min: 1, max: 1 }),
            Asn1::AsShaped | Asn1::BitsAsOctets => None,
        }
    }
}

#[derive(Clone, Copy)]
pub enum Shape {
    /// Says something by being there: ASN.1 NULL, a tag without contents.
    Empty,
    Number(Number),
    Octets(Octets),
    /// A bit string, sized in bits.
    Bits(Size),
    Record(Group),
    /// Exactly one of its members.
    Choice(Group),
    List(List),
}

#[derive(Clone, Copy)]
pub struct Number {
    pub min: i64,
    pub max: i128,
    /// Width where the layout fixes one; 0 where the kernel derives it from the range.
    pub bits: u8,
    pub names: Names,
    pub notation: Notation,
    pub unit: &'static str,
    /// The value in a newly built message.
    pub initial: i128,
}

/// Which kind of number it is: this decides how it is shown, and how PER and JSON write it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    Decimal,
    /// An identifier such as a TEID.
    Hex,
    /// A bit string of fixed size, up to 64 bits.
    Binary,
    Boolean,
    /// Only the named values exist. `max` is the last one before the extension marker.
    Enumerated,
}

#[derive(Clone, Copy)]
pub struct Octets {
    pub size: Size,
    pub form: &'static Form,
    pub carries: Option<Carries>,
}

#[derive(Clone, Copy)]
pub struct Group {
    /// Members that every message of a protocol starts with.
    pub header: &'static [Member],
    pub members: &'static [Member],
    /// How the TLV kernel reads and writes the tagged members.
    pub framing: Option<&'static dyn Framing>,
    /// Replaces the TLV kernel's walk, for a layout that members cannot express.
    pub codec: Option<&'static dyn Codec>,
}

#[derive(Clone, Copy)]
pub struct List {
    pub item: Member,
    pub size: Size,
    /// Items are told apart by their label: a JSON map.
    pub keyed: bool,
}

/// An inclusive range of sizes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Size {
    pub min: usize,
    pub max: usize,
}

impl Size {
    pub const ANY: Size = Size { min: 0, max: usize::MAX };

    pub fn fixed(self) -> Option<usize> {
        (self.min == self.max).then_some(self.min)
    }

    pub fn admits(self, size: usize) -> bool {
        (self.min..=self.max).contains(&size)
    }
}

impl fmt::Display for Size {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match (self.min, self.max) {
            (0, usize::MAX) => write!(f, "any number of"),
            (min, usize::MAX) => write!(f, "at least {min}"),
            (min, max) if min == max => write!(f, "{min}"),
            (min, max) => write!(f, "{min} to {max}"),
        }
    }
}

impl Number {
    pub fn name_of(&self, value: i128) -> Option<&'static str> {
        self.names.iter().find(|(code, _)| i128::from(*code) == value).map(|(_, name)| *name)
    }

    pub fn admits(&self, value: i128) -> bool {
        match self.notation {
            Notation::Enumerated => self.name_of(value).is_some(),
            _ => (i128::from(self.min)..=self.max).contains(&value),
        }
    }
}

impl Def {
    /// Everything that may stand directly inside it, in wire order.
    pub fn members(&self) -> impl Iterator<Item = &Member> + Clone {
        let (header, members) = self.member_lists();
        header.iter().chain(members)
    }

    fn member_lists(&self) -> (&[Member], &[Member]) {
        match &self.shape {
            Shape::Record(group) | Shape::Choice(group) => (group.header, group.members),
            Shape::List(list) => (&[], std::slice::from_ref(&list.item)),
            _ => (&[], &[]),
        }
    }

    pub fn member(&self, def: &Def) -> Option<&Member> {
        let (header, members) = self.member_lists();
        let is_it = |member: &&Member| member.def == def;
        members.iter().find(is_it).or_else(|| header.iter().find(is_it))
    }

    pub fn is_leaf(&self) -> bool {
        !matches!(self.shape, Shape::Record(_) | Shape::Choice(_) | Shape::List(_))
    }

    /// The member that stands for a whole record: the one marked so, or the only one that is not spare.
    pub fn principal(&self) -> Option<&'static Def> {
        let Shape::Record(group) = &self.shape else { return None };
        let mut meaningful = group.members.iter().filter(|member| !member.def.spare);
        let marked = meaningful.clone().find(|member| member.principal);
        let only =
            meaningful.next().filter(|first| first.is_mandatory() && meaningful.next().is_none());
        marked.or(only).map(|member| member.def)
    }

    /// The leaf whose value stands for this IE: itself, or its principal member's.
    pub fn value_def(&'static self) -> Option<&'static Def> {
        if self.is_leaf() { Some(self) } else { self.principal()?.value_def() }
    }

    /// The standard's name for a value of this IE.
    pub fn name_of(&'static self, value: u64) -> Option<&'static str> {
        match &self.value_def()?.shape {
            Shape::Number(number) => number.name_of(value.into()),
            _ => None,
        }
    }
}

impl PartialEq for Def {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}

impl Eq for Def {}

impl fmt::Debug for Def {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(self.name)
    }
}
