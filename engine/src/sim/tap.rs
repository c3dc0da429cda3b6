//! The tap on every link: it applies the edits to the bytes that pass.

use std::collections::BTreeMap;

use handover_wire::{Content, Layer, PathError, Place, Search, Value, dissect, nearest, parse_hex};

use super::context::Seal;
use crate::edit::{Action, Edit, Selector};
use crate::trace::{EditOutcome, Instance, LayerName, Lineage, Pdu, Phase};

pub(super) struct Tap {
    edits: Vec<Armed>,
    pub lineage: Lineage,
    /// By the bytes that each one sealed.
    pub seals: BTreeMap<Vec<u8>, Seal>,
}

struct Armed {
    edit: Edit,
    /// How often its message has been sent.
    seen: usize,
    outcome: Option<EditOutcome>,
}

/// A message after the tap.
pub(super) struct Tapped {
    pub pdu: Pdu,
    pub layers: Vec<Layer>,
    pub edits: Vec<usize>,
    pub dropped: bool,
}

impl Tap {
    pub fn new(edits: Vec<Edit>) -> Self {
        let edits = edits.into_iter().map(|edit| Armed { edit, seen: 0, outcome: None }).collect();
        Tap { edits, lineage: Lineage::default(), seals: BTreeMap::new() }
    }

    pub fn pass(
        &mut self,
        content: Content,
        bytes: &[u8],
        sender: usize,
        event: usize,
        phase: Phase,
    ) -> Tapped {
        let mut layers = dissect(content, bytes);
        let first_new = self.lineage.instances.len();
        let mut instances = self.lineage.identify(&layers, sender, event, phase);
        let (mut edits, mut dropped) = (Vec::new(), false);
        for (index, armed) in self.edits.iter_mut().enumerate() {
            for (instance, sent) in self.lineage.instances.iter().enumerate().skip(first_new) {
                if !armed.is_for(sent) {
                    continue;
                }
                let layer = instances.iter().position(|other| *other == instance);
                let layer =
                    layer.ok_or_else(|| "another edit has taken this message out".to_owned());
                match layer
                    .and_then(|layer| apply(&armed.edit.action, &layers, layer, &mut self.seals))
                {
                    Ok(changed) => {
                        dropped |= changed.is_none();
                        if let Some(bytes) = changed {
                            let after = dissect(content, &bytes);
                            instances = carry_over(&layers, &instances, &after);
                            layers = after;
                        }
                        edits.push(index);
                        armed.outcome = Some(EditOutcome::Applied);
                    }
                    Err(problem) => _ = armed.outcome.get_or_insert(EditOutcome::Refused(problem)),
                }
            }
        }
        let names = layers.iter().zip(instances).map(|(layer, instance)| {
            let known = instance != UNKNOWN_INSTANCE;
            LayerName::of(
                layer,
                if known { instance } else { self.lineage.add(layer, sender, event, phase) },
            )
        });
        let bytes = layers.first().map(|layer| layer.bytes.clone()).unwrap_or_default();
        Tapped { pdu: Pdu { bytes, layers: names.collect(), content }, layers, edits, dropped }
    }

    pub fn outcomes(&self) -> Vec<EditOutcome> {
        let unmatched = |armed: &Armed| {
            EditOutcome::Unmatched(never_sent(
                &armed.edit.message,
                armed.seen,
                &self.lineage.instances,
            ))
        };
        self.edits
            .iter()
            .map(|armed| armed.outcome.clone().unwrap_or_else(|| unmatched(armed)))
            .collect()
    }
}

impl Armed {
    fn is_for(&mut self, sent: &Instance) -> bool {
        let counts = self.edit.message.counts(sent);
        self.seen += usize::from(counts);
        counts && self.edit.message.nth.is_none_or(|nth| nth == self.seen)
    }
}

/// A layer that an edit brought into being.
const UNKNOWN_INSTANCE: usize = usize::MAX;

/// The instances of the layers after an edit: each keeps that of the layer that stood in its place.
fn carry_over(before: &[Layer], instances: &[usize], after: &[Layer]) -> Vec<usize> {
    let holder = |layers: &[Layer], layer: &Layer| {
        let carrier = layer.carrier.as_ref()?;
        Some(layers.get(carrier.layer)?.message.at(&carrier.field)?.def)
    };
    let mut left: Vec<_> =
        before.iter().map(|layer| holder(before, layer)).zip(instances.iter().copied()).collect();
    let inherit = |layer: &Layer| {
        let found = left.iter().position(|(def, _)| *def == holder(after, layer));
        found.map_or(UNKNOWN_INSTANCE, |index| left.remove(index).1)
    };
    after.iter().map(inherit).collect()
}

/// The outermost message's new bytes, or `None` if it is dropped.
fn apply(
    action: &Action,
    layers: &[Layer],
    named: usize,
    seals: &mut BTreeMap<Vec<u8>, Seal>,
) -> Result<Option<Vec<u8>>, String> {
    let (index, bytes) = match action {
        Action::Drop => return Ok(None),
        Action::Replace(text) => {
            let bytes =
                text.strip_prefix("0x").and_then(parse_hex).filter(|bytes| !bytes.is_empty());
            (
                named,
                bytes
                    .ok_or("a whole message takes bytes, two hex digits each, such as 0x7e0043")?,
            )
        }
        Action::Set { ie, value } => {
            let (index, layer, place) = locate(layers, named, ie, Search::PresentOrAllowed)?;
            let mut message = layer.message.clone();
            message.edit(&place, value)?;
            (index, message.encode().map_err(|error| error.to_string())?)
        }
        Action::Remove { ie } => {
            let (index, layer, place) = locate(layers, named, ie, Search::Present)?;
            let mut message = layer.message.clone();
            message.remove_at(&place.indexes)?;
            (index, message.encode().map_err(|error| error.to_string())?)
        }
    };
    rewrap(layers, index, bytes, seals).map(Some)
}

/// Looks for the IE in the named message, then in those that it carries.
pub(crate) fn locate<'a>(
    layers: &'a [Layer],
    named: usize,
    ie: &str,
    search: Search,
) -> Result<(usize, &'a Layer, Place), String> {
    let inside = layers.iter().enumerate().skip(named);
    let inside = inside.take_while(|(index, layer)| {
        *index == named || layer.carrier.as_ref().is_some_and(|carrier| carrier.layer >= named)
    });
    let mut problem = PathError::NotFound { nearest: None };
    for (index, layer) in inside {
        match layer.message.resolve(ie, search) {
            Ok(place) => return Ok((index, layer, place)),
            Err(tie @ PathError::Tie { .. }) => {
                return Err(format!("\"{ie}\" in {}: {tie}", layer.message.name()));
            }
            Err(missing) if problem == (PathError::NotFound { nearest: None }) => problem = missing,
            Err(_) => {}
        }
    }
    Err(format!(
        "\"{ie}\" in {}: {problem}",
        layers.get(named).map_or("", |layer| layer.message.name())
    ))
}

/// Puts a layer's new bytes into each message around it, with lengths and integrity codes made anew.
fn rewrap(
    layers: &[Layer],
    index: usize,
    mut bytes: Vec<u8>,
    seals: &mut BTreeMap<Vec<u8>, Seal>,
) -> Result<Vec<u8>, String> {
    let layer = layers.get(index).ok_or("the message is gone")?;
    if let Some(seal) = seals.get(&layer.bytes).cloned() {
        // An edit of the code itself is meant to break it, and so must outlast later edits too.
        if layer.content.decode(&bytes).find_def(seal.code) == layer.message.find_def(seal.code) {
            (seal.write)(&mut bytes);
            seals.insert(bytes.clone(), seal);
        }
    }
    let Some(carrier) = &layer.carrier else { return Ok(bytes) };
    let mut around = layers.get(carrier.layer).ok_or("the message is gone")?.message.clone();
    if let Some(field) = around.at_mut(&carrier.field) {
        field.value = Value::Bytes(bytes);
    }
    rewrap(layers, carrier.layer, around.encode().map_err(|error| error.to_string())?, seals)
}

fn never_sent(selector: &Selector, seen: usize, instances: &[Instance]) -> String {
    let name = &selector.name;
    let (phase, other_phase, advice) = match selector.phase {
        Phase::Main => (
            "after the preamble",
            Phase::Preamble,
            format!("It is sent in the preamble: write preamble:{name}"),
        ),
        Phase::Preamble => {
            ("in the preamble", Phase::Main, "It is sent after it: leave out preamble:".to_owned())
        }
    };
    let elsewhere = Selector { phase: other_phase, ..selector.clone() };
    match seen {
        1 => format!("{name} is sent only once {phase}"),
        2.. => format!("{name} is sent only {seen} times {phase}"),
        0 if instances.iter().any(|sent| elsewhere.counts(sent)) => {
            format!("{name} is not sent {phase}. {advice}")
        }
        0 => match nearest(name, instances.iter().map(|sent| &*sent.name)) {
            Some(nearest) => {
                format!("no message called \"{name}\" is sent. Did you mean \"{nearest}\"?")
            }
            None => format!("no message called \"{name}\" is sent"),
        },
    }
}
