//! Typed handles, and the constructors that descriptions are written in.

use std::marker::PhantomData;
use std::net::IpAddr;

use super::{
    Asn1, Carries, Def, Form, Group, List, Member, Names, Notation, Number, Octets, Shape, Size,
    forms,
};
use crate::kernel::tlv::{Codec, Framing};
use crate::tree::BitString;

/// A description whose value node code reads and writes as a `T`.
pub struct Ie<T> {
    pub def: Def,
    value: PhantomData<fn() -> T>,
}

/// The `T` of a record, choice or list: it has members, not a value.
pub struct Parts;

const fn ie<T>(name: &'static str, shape: Shape) -> Ie<T> {
    let def = Def {
        name,
        clause: "",
        about: "",
        shape,
        computed: false,
        spare: false,
        extensible: false,
        undescribed: false,
        asn1: Asn1::AsShaped,
    };
    Ie { def, value: PhantomData }
}

const fn number<T>(name: &'static str, min: i64, max: u64, bits: u8, notation: Notation) -> Ie<T> {
    let (max, initial) = (max as i128, if min > 0 { min as i128 } else { 0 });
    ie(name, Shape::Number(Number { min, max, bits, names: &[], notation, unit: "", initial }))
}

const fn sized_number(name: &'static str, bits: u8, notation: Notation) -> Ie<u64> {
    number(name, 0, u64::MAX >> (64 - bits), bits, notation)
}

/// An unsigned number of 1 to 64 bits.
pub const fn uint(name: &'static str, bits: u8) -> Ie<u64> {
    sized_number(name, bits, Notation::Decimal)
}

/// An identifier of 1 to 64 bits, shown in hex.
pub const fn hex(name: &'static str, bits: u8) -> Ie<u64> {
    sized_number(name, bits, Notation::Hex)
}

/// A bit string of fixed size, up to 64 bits, read as a number.
pub const fn binary(name: &'static str, bits: u8) -> Ie<u64> {
    sized_number(name, bits, Notation::Binary)
}

/// A number with a range and no fixed width: ASN.1 INTEGER, a JSON number.
pub const fn integer(name: &'static str, min: i64, max: u64) -> Ie<u64> {
    number(name, min, max, 0, Notation::Decimal)
}

/// An ASN.1 INTEGER whose range may lie wholly below zero.
pub const fn signed(name: &'static str, min: i64, max: i64, initial: i64) -> Ie<i64> {
    let mut signed = number(name, min, 0, 0, Notation::Decimal);
    if let Shape::Number(number) = &mut signed.def.shape {
        (number.max, number.initial) = (max as i128, initial as i128);
    }
    signed
}

/// An enumeration whose first `root` names precede the extension marker.
pub const fn enumerated(name: &'static str, names: Names, root: u64) -> Ie<u64> {
    number(name, 0, root - 1, 0, Notation::Enumerated).names(names)
}

pub const fn flag(name: &'static str) -> Ie<bool> {
    number(name, 0, 1, 1, Notation::Boolean)
}

pub const fn spare(bits: u8) -> Ie<u64> {
    let mut spare = binary("Spare", bits);
    spare.def.spare = true;
    spare
}

pub const fn empty(name: &'static str) -> Ie<()> {
    ie(name, Shape::Empty)
}

/// Octets that `form` turns into a `T`. Without `.size`, as many as the frame holds.
pub const fn octets<T>(name: &'static str, form: &'static Form) -> Ie<T> {
    ie(name, Shape::Octets(Octets { size: Size::ANY, form, carries: None }))
}

pub const fn bytes(name: &'static str) -> Ie<Vec<u8>> {
    octets(name, &forms::BYTES)
}

/// An ASN.1 component or alternative that only holds its place in the bitmap or the index.
pub const fn undescribed(name: &'static str) -> Ie<Vec<u8>> {
    bytes(name).undescribed()
}

pub const fn text(name: &'static str) -> Ie<String> {
    octets(name, &forms::TEXT)
}

/// Decimal digits in TBCD, such as an IMSI.
pub const fn digits(name: &'static str) -> Ie<String> {
    octets(name, &forms::DIGITS)
}

/// A dotted name in length-prefixed labels, such as an APN.
pub const fn labels(name: &'static str) -> Ie<String> {
    octets(name, &forms::LABELS)
}

/// MCC and MNC, written "001-01".
pub const fn plmn(name: &'static str) -> Ie<String> {
    octets(name, &forms::PLMN).size(3, 3)
}

pub const fn ipv4(name: &'static str) -> Ie<IpAddr> {
    octets(name, &forms::IPV4).size(4, 4)
}

pub const fn ipv6(name: &'static str) -> Ie<IpAddr> {
    octets(name, &forms::IPV6).size(16, 16)
}

/// Octets that hold another protocol's message.
pub const fn container(name: &'static str, carries: Carries) -> Ie<Vec<u8>> {
    ie(name, Shape::Octets(Octets { size: Size::ANY, form: &forms::BYTES, carries: Some(carries) }))
}

/// A bit string of `min` to `max` bits.
pub const fn bit_string(name: &'static str, min: usize, max: usize) -> Ie<BitString> {
    ie(name, Shape::Bits(Size { min, max }))
}

const fn group(members: &'static [Member]) -> Group {
    Group { header: &[], members, framing: None, codec: None }
}

pub const fn record(name: &'static str, members: &'static [Member]) -> Ie<Parts> {
    ie(name, Shape::Record(group(members)))
}

pub const fn choice(name: &'static str, members: &'static [Member]) -> Ie<Parts> {
    ie(name, Shape::Choice(group(members)))
}

/// Any number of `item`, unless `.size` says otherwise.
pub const fn list(name: &'static str, item: Member) -> Ie<Parts> {
    ie(name, Shape::List(List { item: item.repeated(), size: Size::ANY, keyed: false }))
}

/// A list whose items are told apart by their label.
pub const fn map(name: &'static str, item: Member) -> Ie<Parts> {
    ie(name, Shape::List(List { item: item.repeated(), size: Size::ANY, keyed: true }))
}

/// Changes one property of a shape. Descriptions are statics, so a wrong shape fails to compile.
macro_rules! amend {
    ($ie:ident, $($shape:pat => $change:expr),+) => {{
        let fits = match &mut $ie.def.shape {
            $($shape => { $change; true })+
            _ => false,
        };
        assert!(fits, "this kind of IE has no such property");
        $ie
    }};
}

impl<T> Ie<T> {
    pub const fn clause(mut self, clause: &'static str) -> Self {
        self.def.clause = clause;
        self
    }

    pub const fn about(mut self, about: &'static str) -> Self {
        self.def.about = about;
        self
    }

    /// Another IE of the same type, with the same members.
    pub const fn renamed(&self, name: &'static str) -> Self {
        Ie { def: Def { name, ..self.def }, value: PhantomData }
    }

    pub const fn computed(mut self) -> Self {
        self.def.computed = true;
        self
    }

    pub const fn extensible(mut self) -> Self {
        self.def.extensible = true;
        self
    }

    pub const fn undescribed(mut self) -> Self {
        self.def.undescribed = true;
        self
    }

    pub const fn asn1(mut self, asn1: Asn1) -> Self {
        self.def.asn1 = asn1;
        self
    }

    pub const fn names(mut self, names: Names) -> Self {
        amend!(self, Shape::Number(number) => number.names = names)
    }

    pub const fn unit(mut self, unit: &'static str) -> Self {
        amend!(self, Shape::Number(number) => number.unit = unit)
    }

    pub const fn initial(mut self, initial: u64) -> Self {
        amend!(self, Shape::Number(number) => number.initial = initial as i128)
    }

    /// How many octets, bits or items it may hold.
    pub const fn size(mut self, min: usize, max: usize) -> Self {
        amend!(self, Shape::Octets(Octets { size, .. }) | Shape::Bits(size) | Shape::List(List { size, .. }) => *size = Size { min, max })
    }

    pub const fn header(mut self, header: &'static [Member]) -> Self {
        amend!(self, Shape::Record(group) => group.header = header)
    }

    pub const fn framed(mut self, framing: &'static dyn Framing) -> Self {
        amend!(self, Shape::Record(group) => group.framing = Some(framing))
    }

    pub const fn coded_by(mut self, codec: &'static dyn Codec) -> Self {
        amend!(self, Shape::Record(group) | Shape::Choice(group) => group.codec = Some(codec))
    }

    /// Makes a record's handle read and write its principal member, as a `U`.
    pub const fn read_as<U>(self) -> Ie<U> {
        Ie { def: self.into_def(), value: PhantomData }
    }

    pub const fn into_def(self) -> Def {
        self.def
    }
}
