//! An IE's place in a message or in another IE.

use super::{Def, Ie};

#[derive(Clone, Copy)]
pub struct Member {
    pub def: &'static Def,
    pub presence: Presence,
    /// Set on a member that is found by its tag rather than by its position.
    pub tag: Option<Tag>,
    pub extent: Extent,
    pub condition: Option<Condition>,
    /// Its value stands for the whole record.
    pub principal: bool,
    /// In ASN.1, which extension addition it belongs to, from 1; 0 for the root.
    pub addition: u8,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Presence {
    pub mandatory: bool,
    pub repeated: bool,
}

/// What identifies an element on the wire.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Tag {
    /// IEI, IE type, AVP code or protocol IE id.
    pub id: u32,
    /// GTP instance, or a vendor's number.
    pub scope: u32,
    /// Travels with the tag without identifying it: criticality, AVP flags.
    pub flags: u8,
}

/// How the TLV kernel learns where a member ends.
#[derive(Clone, Copy)]
pub enum Extent {
    /// From its own shape, or from the framing.
    Implied,
    /// From a count of octets, this many bits wide, just before it.
    Prefixed(u8),
    /// From a count of octets in an earlier field of the record.
    SizedBy(&'static Def),
    /// It repeats as often as an earlier field of the record says.
    CountedBy(&'static Def),
}

/// Makes a member's presence follow an earlier field of the same record.
#[derive(Clone, Copy)]
pub struct Condition {
    pub selector: &'static Def,
    pub values: &'static [u64],
    pub negated: bool,
}

const fn member<T>(ie: &'static Ie<T>, mandatory: bool) -> Member {
    Member {
        def: &ie.def,
        presence: Presence { mandatory, repeated: false },
        tag: None,
        extent: Extent::Implied,
        condition: None,
        principal: false,
        addition: 0,
    }
}

pub const fn one<T>(ie: &'static Ie<T>) -> Member {
    member(ie, true)
}

/// Without a tag, the TLV kernel reads it if anything is left.
pub const fn optional<T>(ie: &'static Ie<T>) -> Member {
    member(ie, false)
}

/// None or more. For one or more, write `one(..).repeated()`.
pub const fn many<T>(ie: &'static Ie<T>) -> Member {
    optional(ie).repeated()
}

impl Member {
    pub const fn repeated(mut self) -> Self {
        self.presence.repeated = true;
        self
    }

    pub const fn tag(self, id: u32) -> Self {
        self.tagged(Tag { id, scope: 0, flags: 0 })
    }

    pub const fn tagged(mut self, tag: Tag) -> Self {
        self.tag = Some(tag);
        self
    }

    /// Preceded by its length in octets, in a field of `bits`.
    pub const fn length(mut self, bits: u8) -> Self {
        self.extent = Extent::Prefixed(bits);
        self
    }

    pub const fn sized_by(mut self, length: &'static Ie<u64>) -> Self {
        self.extent = Extent::SizedBy(&length.def);
        self
    }

    pub const fn counted_by(mut self, count: &'static Ie<u64>) -> Self {
        self.extent = Extent::CountedBy(&count.def);
        self.repeated()
    }

    /// There when `flag` is set. Setting either one keeps the other in step.
    pub const fn when(mut self, flag: &'static Ie<bool>) -> Self {
        self.condition = Some(Condition { selector: &flag.def, values: &[1], negated: false });
        self
    }

    pub const fn when_is<T>(mut self, selector: &'static Ie<T>, values: &'static [u64]) -> Self {
        self.condition = Some(Condition { selector: &selector.def, values, negated: false });
        self
    }

    pub const fn unless<T>(mut self, selector: &'static Ie<T>, values: &'static [u64]) -> Self {
        self.condition = Some(Condition { selector: &selector.def, values, negated: true });
        self
    }

    pub const fn principal(mut self) -> Self {
        self.principal = true;
        self
    }

    pub const fn addition(mut self, addition: u8) -> Self {
        self.addition = addition;
        self
    }

    /// Whether every instance of its record has it, whatever the other fields say.
    pub fn is_mandatory(&self) -> bool {
        self.presence.mandatory && self.condition.is_none()
    }

    pub fn answers_to(&self, tag: Tag) -> bool {
        self.tag.is_some_and(|own| own.id == tag.id && own.scope == tag.scope)
    }
}

impl Condition {
    pub fn holds(&self, selector: Option<u64>) -> bool {
        selector.is_some_and(|value| self.values.contains(&value) != self.negated)
    }
}
