//! Finding a fault by trial: one value of one message is changed until the run breaks.

use handover_wire::schema::{Notation, Shape};
use handover_wire::{Field, Place, Value};

use super::symptoms::symptoms;
use crate::edit::{Action, Edit, Selector};
use crate::error::Error;
use crate::flow::{Flow, WhatIf};
use crate::inspect::BOOKKEEPING;
use crate::trace::{Phase, Trace};

/// Each trial is a run.
const MAX_TRIALS: usize = 80;
/// From RFC 5737's first documentation range, so no node has it.
const STRAY_ADDRESS: &str = "192.0.2.99";

/// SplitMix64. A link's seed must give the same fault on every platform.
struct Dice(u64);

impl Dice {
    fn pick<'a, T>(&mut self, items: &'a [T]) -> Option<&'a T> {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        items.get((mixed ^ (mixed >> 31)).checked_rem(items.len() as u64)? as usize)
    }
}

/// A what-if that breaks the sound run, and its run.
pub(super) fn find(
    flow: &Flow,
    plain: &WhatIf,
    sound: &Trace,
    seed: u32,
) -> Result<(WhatIf, Trace), Error> {
    let instances = sound.instances.iter().enumerate();
    let instances: Vec<usize> =
        instances.filter(|(_, sent)| sent.phase == Phase::Main).map(|(index, _)| index).collect();
    let mut dice = Dice(seed.into());
    let edits = (0..4 * MAX_TRIALS).filter_map(|_| {
        let instance = *dice.pick(&instances)?;
        mutate(sound, instance, &mut dice)
    });
    for edit in edits.take(MAX_TRIALS) {
        let what_if = WhatIf { parameters: plain.parameters.clone(), edits: vec![edit] };
        let run = flow.run(&what_if)?;
        if is_readable(&run, sound) && !symptoms(&run, sound).is_empty() {
            return Ok((what_if, run));
        }
    }
    Err(Error::new(format!("none of {MAX_TRIALS} faults that were tried breaks this run"))
        .hint("take another seed, or list some under `faults`"))
}

fn mutate(sound: &Trace, instance: usize, dice: &mut Dice) -> Option<Edit> {
    let event = sound.instances.get(instance)?.event;
    let pdu = sound.events.get(event)?.pdu.as_ref()?;
    let index = pdu.layers.iter().position(|layer| layer.instance == instance)?;
    let message = pdu.dissect().into_iter().nth(index)?.message;
    let mut fields = Vec::new();
    message.walk(&mut |indexes, field| {
        let values = other_values(field);
        if !values.is_empty() {
            fields.push((indexes.to_vec(), values));
        }
    });
    let (indexes, values) = dice.pick(&fields)?;
    let ie = message.path_to(&Place { indexes: indexes.clone(), missing: Vec::new() });
    Some(Edit {
        message: Selector::parse(&sound.selector(event, index)?).ok()?,
        action: Action::Set { ie, value: dice.pick(values)?.clone() },
    })
}

/// Values that a learner can tell are wrong: another name, or an identifier or address that the
/// other messages do not have. Nobody could tell that of a key or a random number, and a wrong
/// counter teaches nothing about a handover.
fn other_values(field: &Field) -> Vec<String> {
    if field.def.computed || field.def.spare || BOOKKEEPING.contains(&field.name()) {
        return Vec::new();
    }
    match (&field.def.shape, &field.value) {
        (Shape::Number(number), Value::Number(now)) => {
            let named = number.names.iter().map(|(value, _)| i128::from(*value));
            let is_plain = number.names.is_empty() && number.notation != Notation::Enumerated;
            let values = named.chain(is_plain.then_some(now ^ 1));
            let values = values.filter(|value| value != now && number.admits(*value));
            values.map(|value| Field::new(field.def, Value::Number(value)).literal()).collect()
        }
        (_, Value::Address(address)) if address.is_ipv4() => vec![STRAY_ADDRESS.to_owned()],
        _ => Vec::new(),
    }
}

/// The edited message still decodes as what it was: one that does not would be seen at a glance.
fn is_readable(run: &Trace, sound: &Trace) -> bool {
    let edited = run.events.iter().zip(&sound.events).find(|(event, _)| !event.edits.is_empty());
    edited.is_some_and(|(event, usual)| {
        let layers = event.pdu.as_ref().map(|pdu| pdu.dissect()).unwrap_or_default();
        event.layers() == usual.layers()
            && layers.iter().all(|layer| layer.message.diagnostics.is_empty())
    })
}
