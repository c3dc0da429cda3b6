//! Holding the IEs of an event against the values that a flow expects.

use handover_wire::{Field, Layer, same_name};

use crate::edit::{Selector, split_path};
use crate::flow::Expected;
use crate::trace::{CheckResult, Trace};

/// Checks the IE at `path` among an event's layers.
pub(super) fn check(
    trace: &Trace,
    layers: &[Layer],
    path: &str,
    expected: &Expected,
) -> CheckResult {
    let fields = find(layers, path);
    let (wanted, holds) = match expected {
        Expected::Present => ("present".to_owned(), !fields.is_empty()),
        Expected::Absent => ("absent".to_owned(), fields.is_empty()),
        Expected::OneOf(values) => (
            values.join(" or "),
            fields.iter().any(|field| values.iter().any(|value| has_value(field, value))),
        ),
        Expected::SameAs(message, ie) => {
            let earlier = layers_of(trace, message);
            let earlier = find(&earlier, ie).first().copied();
            let shown = earlier.map_or_else(|| "never sent".to_owned(), Field::summary);
            let same = |field: &&Field| {
                earlier.is_some_and(|earlier| contents(earlier) == contents(field))
            };
            (format!("the same as in {message} ({shown})"), fields.iter().any(same))
        }
    };
    let found = match fields.first().map(|field| field.summary()) {
        Some(summary) if summary.is_empty() => "present".to_owned(),
        Some(summary) => summary,
        None => "absent".to_owned(),
    };
    CheckResult { ie: path.to_owned(), expected: wanted, found, holds }
}

/// A path may start with a message's name. Otherwise the first layer that has the IE gives it.
fn find<'a>(layers: &'a [Layer], path: &str) -> Vec<&'a Field> {
    let in_named = split_path(path).and_then(|(message, ie)| {
        let index = layers.iter().position(|layer| same_name(layer.message.name(), message))?;
        Some(find(layers.get(index..)?, ie))
    });
    let first_with_it = || {
        layers
            .iter()
            .map(|layer| layer.message.resolve_shallowest(path))
            .find(|fields| !fields.is_empty())
    };
    in_named.or_else(first_with_it).unwrap_or_default()
}

fn has_value(field: &Field, text: &str) -> bool {
    field
        .principal()
        .is_some_and(|leaf| leaf.def.parse(text).is_ok_and(|value| value == leaf.value))
}

/// The values inside a field, whatever its protocol calls them.
fn contents(field: &Field) -> Vec<&handover_wire::Value> {
    let mut values = Vec::new();
    field.principal().unwrap_or(field).walk(&mut |_, part| {
        if part.def.is_leaf() && !part.def.spare {
            values.push(&part.value);
        }
    });
    values
}

/// The selected message and those inside it, as they first went over a link.
fn layers_of(trace: &Trace, selector: &Selector) -> Vec<Layer> {
    let mut sendings =
        trace.instances.iter().enumerate().filter(|(_, instance)| selector.counts(instance));
    let found =
        sendings.nth(selector.nth.map_or(0, |nth| nth - 1)).and_then(|(index, instance)| {
            let pdu = trace.events.get(instance.event)?.pdu.as_ref()?;
            let position = pdu.layers.iter().position(|layer| layer.instance == index)?;
            Some(pdu.dissect().into_iter().skip(position).collect())
        });
    found.unwrap_or_default()
}
