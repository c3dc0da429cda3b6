//! The IE that an edit names, in a form that compares across runs.

use handover_wire::{Field, Layer, Place, Search, hex_text};

use super::place::sendings;
use crate::edit::{Action, Edit, Selector};
use crate::sim::locate;
use crate::trace::Trace;

/// An IE in one sending of a message. The message may lack it.
#[derive(Debug)]
pub(super) struct Site {
    /// The event that first carries it.
    pub event: usize,
    /// The message that holds the IE, which may be inside the one that the edit names.
    pub selector: Selector,
    pub layer: Layer,
    /// Its place among the event's layers.
    tree: usize,
    place: Place,
}

/// An IE's name, and how many of that name come before it.
pub(super) type Segment<'a> = (&'a str, usize);

/// One for each sending that the edit is for, and that can have the IE.
pub(super) fn sites(trace: &Trace, edit: &Edit) -> Vec<Site> {
    let (Action::Set { ie, .. } | Action::Remove { ie }) = &edit.action else { return Vec::new() };
    let site = |instance: usize| {
        let event = trace.instances.get(instance)?.event;
        let pdu = trace.events.get(event)?.pdu.as_ref()?;
        let named = pdu.layers.iter().position(|layer| layer.instance == instance)?;
        let layers = pdu.dissect();
        let find = |search| locate(&layers, named, ie, search).ok();
        let present = matches!(edit.action, Action::Remove { .. }).then(|| find(Search::Present));
        let (index, layer, place) = present.flatten().or_else(|| find(Search::PresentOrAllowed))?;
        let selector = Selector::parse(&trace.selector(event, index)?).ok()?;
        Some(Site { event, selector, layer: layer.clone(), tree: index, place })
    };
    sendings(trace, &edit.message).into_iter().filter_map(site).collect()
}

/// The place of a field among all of its message, parents first, as an inspection lists them.
pub(super) fn rank(layer: &Layer, place: &Place) -> usize {
    let mut before = 0;
    layer.message.walk(&mut |indexes, _| before += usize::from(indexes < &place.indexes[..]));
    before
}

impl Site {
    /// Its tree and its IE in an inspection. If it is missing, the IE that lacks it.
    pub fn inspected(&self) -> (usize, usize) {
        (self.tree, rank(&self.layer, &self.place))
    }

    pub fn message(&self) -> &str {
        self.layer.message.name()
    }

    pub fn field(&self) -> Option<&Field> {
        self.layer.message.at(&self.place.indexes).filter(|_| self.place.missing.is_empty())
    }

    /// From the outermost IE to its own.
    pub fn segments(&self) -> Vec<Segment<'_>> {
        let (mut segments, mut parent) = (Vec::new(), &self.layer.message.root);
        for index in &self.place.indexes {
            let Some(child) = parent.children.get(*index) else { break };
            let before = parent.children.iter().take(*index);
            segments.push((child.name(), before.filter(|f| f.name() == child.name()).count()));
            parent = child;
        }
        segments.extend(self.place.missing.iter().map(|def| (def.name, 0)));
        segments
    }

    pub fn name(&self) -> &str {
        self.segments().last().map_or("", |(name, _)| name)
    }

    /// For a reader. `None` if the message lacks it.
    pub fn value(&self) -> Option<String> {
        self.field().map(Field::summary)
    }

    /// The values inside it, by which two sendings are told apart.
    pub fn leaves(&self) -> Vec<String> {
        let mut leaves = Vec::new();
        let mut note = |_: &[usize], field: &Field| {
            if field.def.is_leaf() && !field.def.spare && !field.def.computed {
                leaves.push(field.literal());
            }
        };
        self.field().into_iter().for_each(|field| field.walk(&mut note));
        leaves
    }

    /// Edits that make another sending like this one, from the plainest to the surest: by the IE's
    /// value, by its octets, and by the octets of the whole message.
    pub fn restorations(&self) -> [Edit; 3] {
        let ie = self.layer.message.path_to(&self.place);
        let whole = Action::Replace(format!("0x{}", hex_text(&self.layer.bytes)));
        let set = |value: Option<String>| match (self.field(), value) {
            (None, _) => Action::Remove { ie: ie.clone() },
            (_, Some(value)) => Action::Set { ie: ie.clone(), value },
            (_, None) => whole.clone(),
        };
        let literal = self.field().and_then(Field::principal).map(Field::literal);
        let octets = self.field().map(|field| field.content.clone()).and_then(|bits| {
            let octets = self.layer.bytes.get(bits.start / 8..bits.end / 8)?;
            (bits.start % 8 == 0 && bits.end % 8 == 0).then(|| format!("0x{}", hex_text(octets)))
        });
        [set(literal.or(octets.clone())), set(octets), whole.clone()]
            .map(|action| Edit { message: self.selector.clone(), action })
    }
}
