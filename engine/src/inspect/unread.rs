//! Telling the IEs that no node reads, so that an edit without effect is no mystery.

use handover_wire::schema::Shape;
use handover_wire::{Field, Layer, Reads, Value};

use super::compare::BOOKKEEPING;

/// Each field is tried in turn, so a bigger IE gets no mark.
const MAX_FIELDS: usize = 40;

/// For each field in the order of a walk, whether any node looked at it.
/// Empty if none decoded the message.
pub(super) fn looked_at(reads: &Reads, layer: &Layer) -> Vec<bool> {
    let mut count = 0;
    layer.message.walk(&mut |_, _| count += 1);
    (0..count).map_while(|field| reads.has(layer.message.kind, &layer.bytes, field)).collect()
}

/// Whether the IE at `indexes` matters neither to a node nor to its decoder. `looked_at` starts at it.
pub(super) fn is_unread(layer: &Layer, indexes: &[usize], looked_at: &[bool]) -> bool {
    let Some(ie) = layer.message.at(indexes) else { return false };
    let mut parts = Vec::new();
    ie.walk(&mut |below, field| parts.push(([indexes, below].concat(), field)));
    let is_free = |(place, field): &(Vec<usize>, &Field)| {
        // Nodes check counters and integrity codes on the bytes, where no read is recorded.
        !BOOKKEEPING.contains(&field.name())
            && (field.def.computed
                || others(field).into_iter().all(|v| decodes_alike(layer, place, v)))
    };
    !ie.def.computed
        && parts.len() <= MAX_FIELDS
        && looked_at.get(..parts.len()).is_some_and(|ticks| !ticks.contains(&true))
        && parts.iter().all(is_free)
}

/// Numbers are what a decoder steers by: types, versions, flags that announce other fields.
fn others(field: &Field) -> Vec<Value> {
    let (Shape::Number(number), Value::Number(now)) = (&field.def.shape, &field.value) else {
        return Vec::new();
    };
    // One value of a short code may change the layout, as "delete packet filters" does in a TFT.
    let mut others: Vec<i128> = match (i128::from(number.min), number.max) {
        (min @ 0.., max @ ..16) => (min..=max).collect(),
        (min, max) => vec![min, now ^ 1, max],
    };
    others.retain(|other| other != now && number.admits(*other));
    others.into_iter().map(Value::Number).collect()
}

/// Whether the message with this other value reads as before, but for that value.
fn decodes_alike(layer: &Layer, place: &[usize], value: Value) -> bool {
    let mut changed = layer.message.clone();
    if let Some(field) = changed.at_mut(place) {
        field.value = value;
    }
    changed.encode().is_ok_and(|bytes| {
        let again = layer.content.decode(&bytes);
        again.root == changed.root && again.diagnostics.len() == changed.diagnostics.len()
    })
}
