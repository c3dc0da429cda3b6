//! A message's IEs as an editor needs them, and the edits that it can make.

use std::ops::Range;

use handover_wire::schema::{Notation, Shape, UNDECODED, UNKNOWN};
use handover_wire::{Def, Field, Layer, Place};

use super::gist::key;
use super::unread::{is_unread, looked_at};
use crate::decode::Decoded;
use crate::edit::{Action, Edit, Selector};
use crate::error::Error;
use crate::trace::{Origin, Trace};

/// The messages of one event.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Inspection {
    /// Outermost first.
    pub trees: Vec<Tree>,
    /// The tree and the IE that matters most.
    pub key: Option<(usize, usize)>,
}

#[derive(Debug)]
#[non_exhaustive]
pub struct Tree {
    /// Wireshark's name for the protocol.
    pub protocol: &'static str,
    /// The message itself, then its IEs, each before those inside it.
    pub ies: Vec<Ie>,
    /// What is wrong with the bytes.
    pub faults: Vec<String>,
    layer: Layer,
    /// `None` where there is no run to edit.
    selector: Option<Selector>,
    /// By IE; empty where nothing is known.
    looked_at: Vec<bool>,
}

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Ie {
    /// 0 for the message itself.
    pub depth: usize,
    pub parent: Option<usize>,
    pub has_children: bool,
    pub name: String,
    /// The value for a reader, with its name or unit.
    pub summary: String,
    /// Within its tree's bytes, with its tag and length.
    pub bits: Range<usize>,
    /// Spare, or worked out by the encoder.
    pub is_filler: bool,
    /// The tree of the message that it holds.
    pub carries: Option<usize>,
    pub about: &'static str,
    /// Its own, or that of the nearest IE around it.
    pub clause: &'static str,
    indexes: Vec<usize>,
}

/// How to change an IE's value.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Control {
    /// It has no value of its own, or one that the encoder works out.
    None,
    Flag(bool),
    #[non_exhaustive]
    Value {
        /// As an edit spells it.
        current: String,
        /// The values that have a name: each as an edit spells it, and as a reader does.
        named: Vec<(String, String)>,
        /// What else may be typed, if anything: "0 to 7".
        takes: Option<String>,
    },
}

impl Inspection {
    /// The same, with no tree editable.
    pub fn read_only(mut self) -> Inspection {
        self.trees.iter_mut().for_each(|tree| tree.selector = None);
        self
    }

    /// Of pasted bytes, which cannot be edited.
    pub fn of_decoded(Decoded { layers }: &Decoded) -> Inspection {
        let trees = (0..layers.len()).filter_map(|layer| Tree::of(layers, layer, None));
        Inspection { trees: trees.collect(), key: None }
    }

    /// It has no trees unless the event is a message.
    pub fn of(trace: &Trace, index: usize) -> Inspection {
        let event = trace.events.get(index);
        let layers = event.and_then(|event| event.pdu.as_ref()).map(|pdu| pdu.dissect());
        let layers = layers.unwrap_or_default();
        let key = key(&layers, event.map_or(0, |event| event.lead_layer()));
        let selector = |layer| match trace.origin {
            Origin::Run => Selector::parse(&trace.selector(index, layer)?).ok(),
            _ => None,
        };
        let trees: Vec<Tree> = (0..layers.len())
            .filter_map(|layer| Tree::of(&layers, layer, selector(layer)))
            .map(|tree| Tree { looked_at: looked_at(&trace.reads, &tree.layer), ..tree })
            .collect();
        let key = key.and_then(|key| {
            let ies = &trees.get(key.layer)?.ies;
            Some((key.layer, ies.iter().position(|ie| ie.indexes == key.indexes)?))
        });
        Inspection { trees, key }
    }
}

impl Tree {
    fn of(layers: &[Layer], own: usize, selector: Option<Selector>) -> Option<Tree> {
        let layer = layers.get(own)?;
        let (mut ies, mut ancestors) = (Vec::<Ie>::new(), Vec::new());
        layer.message.walk(&mut |indexes, field| {
            ancestors.truncate(indexes.len());
            let parent = ancestors.last().copied();
            let inherited =
                parent.and_then(|parent| ies.get(parent)).map_or("", |ie: &Ie| ie.clause);
            let carries = layers.iter().position(|inner| {
                inner.carrier.as_ref().is_some_and(|by| by.layer == own && by.field == indexes)
            });
            ancestors.push(ies.len());
            ies.push(Ie {
                depth: indexes.len(),
                parent,
                has_children: !field.children.is_empty(),
                name: field.name().to_owned(),
                summary: match carries.and_then(|inner| layers.get(inner)) {
                    Some(inner) => inner.message.name().to_owned(),
                    None if indexes.is_empty() => String::new(),
                    None => field.summary(),
                },
                bits: if indexes.is_empty() {
                    0..layer.bytes.len() * 8
                } else {
                    field.bits.clone()
                },
                is_filler: field.def.spare || field.def.computed,
                carries,
                about: field.def.about,
                clause: if field.def.clause.is_empty() { inherited } else { field.def.clause },
                indexes: indexes.to_vec(),
            });
        });
        let faults =
            layer.message.diagnostics.iter().map(|fault| format!("{fault}: {}", fault.hint()));
        Some(Tree {
            protocol: layer.message.kind.protocol.name,
            ies,
            faults: faults.collect(),
            layer: layer.clone(),
            selector,
            looked_at: Vec::new(),
        })
    }

    pub fn bytes(&self) -> &[u8] {
        &self.layer.bytes
    }

    pub fn is_editable(&self) -> bool {
        self.selector.is_some()
    }

    /// Whether the message reached a node, and yet nothing in this run depends on the IE's value.
    pub fn is_unread(&self, index: usize) -> bool {
        let ie = self.ies.get(index).filter(|_| index > 0).zip(self.looked_at.get(index..));
        ie.is_some_and(|(ie, looked_at)| is_unread(&self.layer, &ie.indexes, looked_at))
    }

    /// The innermost IE in an octet. Where several share it, the first that is not filler.
    pub fn ie_at(&self, octet: usize) -> usize {
        let bits = octet.saturating_mul(8)..octet.saturating_add(1).saturating_mul(8);
        let inside = |(_, ie): &(usize, &Ie)| ie.bits.start < bits.end && bits.start < ie.bits.end;
        let found = self
            .ies
            .iter()
            .enumerate()
            .filter(inside)
            .min_by_key(|(_, ie)| (ie.has_children, ie.is_filler, std::cmp::Reverse(ie.depth)));
        found.map_or(0, |(index, _)| index)
    }

    fn field(&self, ie: usize) -> Option<&Field> {
        self.layer.message.at(&self.ies.get(ie)?.indexes)
    }

    /// What the IE's value means, if it is a cause that the glossary has.
    pub fn meaning(&self, ie: usize) -> Option<&'static str> {
        crate::glossary::meaning(self.protocol, self.field(ie)?)
    }

    pub fn control(&self, ie: usize) -> Control {
        let leaf = self.field(ie).filter(|_| ie > 0).and_then(Field::principal);
        let Some(leaf) = leaf.filter(|leaf| !leaf.def.computed && !leaf.def.undescribed) else {
            return Control::None;
        };
        let current = leaf.literal();
        match &leaf.def.shape {
            Shape::Empty => Control::None,
            Shape::Number(number) if number.notation == Notation::Boolean => {
                Control::Flag(current == "true")
            }
            Shape::Number(number) => {
                let named = number.names.iter().map(|(code, _)| {
                    let field = Field::new(leaf.def, handover_wire::Value::Number((*code).into()));
                    (field.literal(), field.summary())
                });
                let range = format!("{} to {} {}", number.min, number.max, number.unit);
                let is_open = number.notation != Notation::Enumerated;
                let takes = is_open.then(|| range.trim_end().to_owned());
                Control::Value { current, named: named.collect(), takes }
            }
            _ => Control::Value { current, named: Vec::new(), takes: Some(leaf.def.takes()) },
        }
    }

    fn addable(&self, ie: usize) -> Vec<&'static Def> {
        let Some(field) = self.field(ie) else { return Vec::new() };
        let is_full = match &field.def.shape {
            Shape::List(list) => list.keyed || field.children.len() >= list.size.max,
            _ => false,
        };
        let open = field.def.members().filter(|member| {
            let def = member.def;
            let is_there = field.children.iter().any(|child| child.def == def);
            let is_own = !(def.undescribed || def.spare || def == &UNKNOWN || def == &UNDECODED);
            let is_computed = def.value_def().unwrap_or(def).computed;
            is_own && !is_computed && !is_full && (member.presence.repeated || !is_there)
        });
        open.map(|member| member.def).collect()
    }

    /// The IEs that may be put directly inside this one. In a choice, they replace what is there.
    pub fn additions(&self, ie: usize) -> Vec<&'static str> {
        self.addable(ie).into_iter().map(|def| def.name).collect()
    }

    /// Whether it can be left out with the rest still in place. A mandatory IE can, if it is found by
    /// its tag or its name.
    pub fn is_removable(&self, index: usize) -> bool {
        let (Some(ie), Some(field)) = (self.ies.get(index), self.field(index)) else {
            return false;
        };
        let member = ie.parent.and_then(|parent| self.field(parent)?.def.member(field.def));
        let is_positional = !matches!(self.protocol, "http2" | "sip")
            && member.is_some_and(|m| m.is_mandatory() && m.tag.is_none() && !m.presence.repeated);
        let mut message = self.layer.message.clone();
        !is_positional
            && !field.def.computed
            && message.remove_at(&ie.indexes).is_ok()
            && message.encode().is_ok_and(|bytes| bytes != self.layer.bytes)
    }

    fn path(&self, ie: usize, missing: Option<&'static Def>) -> Result<String, Error> {
        let ie = self.ies.get(ie).ok_or_else(|| Error::new("the IE is not in this message"))?;
        let place = Place { indexes: ie.indexes.clone(), missing: missing.into_iter().collect() };
        Ok(self.layer.message.path_to(&place))
    }

    fn edit(&self, action: Action) -> Result<Edit, Error> {
        let not_run = || Error::new("only a message of a run can be edited");
        Ok(Edit { message: self.selector.clone().ok_or_else(not_run)?, action })
    }

    /// The run says whether the value fits: see [`Trace::edits`].
    pub fn set(&self, ie: usize, value: &str) -> Result<Edit, Error> {
        let field = self.field(ie).and_then(Field::principal);
        if let Some(leaf) = field.filter(|_| value.trim().is_empty()) {
            // To a run, an empty value only asks that the IE be there.
            leaf.def.parse(value).map_err(Error::new)?;
        }
        self.edit(Action::Set { ie: self.path(ie, None)?, value: value.trim().to_owned() })
    }

    /// `addition` is an index into [`Tree::additions`].
    pub fn add(&self, ie: usize, addition: usize) -> Result<Edit, Error> {
        let def = self.addable(ie).get(addition).copied();
        let def = def.ok_or_else(|| Error::new("that IE cannot be added here"))?;
        self.edit(Action::Set { ie: self.path(ie, Some(def))?, value: String::new() })
    }

    pub fn remove(&self, ie: usize) -> Result<Edit, Error> {
        self.edit(Action::Remove { ie: self.path(ie, None)? })
    }

    /// Replaces the whole message with bytes that were typed as hex.
    pub fn replace(&self, hex: &str) -> Result<Edit, Error> {
        let digits: String = hex.replace("0x", "").split([' ', '\n', '\t', ':', ',']).collect();
        self.edit(Action::Replace(format!("0x{digits}")))
    }

    pub fn drop_message(&self) -> Result<Edit, Error> {
        self.edit(Action::Drop)
    }
}

impl Edit {
    /// Whether it leaves no trace of an edit made just before it.
    pub fn supersedes(&self, earlier: &Edit) -> bool {
        self.message == earlier.message
            && match (&self.action, &earlier.action) {
                (Action::Set { ie, .. }, Action::Set { ie: other, .. }) => ie == other,
                (Action::Replace(_), Action::Replace(_)) | (Action::Drop, Action::Drop) => true,
                _ => false,
            }
    }
}
