//! Naming one IE of an event so that it is found again after an edit, and never mistaken for another.

use handover_wire::{Field, Layer, PathError, Search, same_name};

use crate::edit::split_path;
use crate::error::Error;
use crate::trace::Event;

/// A layer of an event and one of its IEs, as [`crate::inspect::Inspection`] counts them.
pub(super) type Spot = (usize, usize);

fn layers(event: &Event) -> Vec<Layer> {
    event.pdu.as_ref().map(|pdu| pdu.dissect()).unwrap_or_default()
}

/// A field's name among its siblings: the second "Create FAR" is "Create FAR#2".
fn name_among(siblings: &[&Field], index: usize) -> Option<String> {
    let name = siblings.get(index)?.name();
    Some(match siblings.iter().take(index).filter(|other| other.name() == name).count() {
        0 => name.to_owned(),
        earlier => format!("{name}#{}", earlier + 1),
    })
}

/// The names from the message down to the IE.
pub(super) fn path_to(event: &Event, (layer, ie): Spot) -> Option<Vec<String>> {
    let layers = layers(event);
    let (mut indexes, mut count) = (None, 0);
    layers.get(layer)?.message.walk(&mut |own, _| {
        if count == ie {
            indexes = Some(own.to_vec());
        }
        count += 1;
    });
    let mut siblings: Vec<&Field> = layers.iter().map(|layer| &layer.message.root).collect();
    let names = [layer].into_iter().chain(indexes?).map(|index| {
        let name = name_among(&siblings, index)?;
        siblings = siblings.get(index)?.children.iter().collect();
        Some(name)
    });
    names.collect()
}

pub(super) fn follow(event: &Event, path: &[String]) -> Option<Spot> {
    let layers = layers(event);
    let mut siblings: Vec<&Field> = layers.iter().map(|layer| &layer.message.root).collect();
    let mut indexes = Vec::new();
    for name in path {
        let is_it =
            |index: &usize| name_among(&siblings, *index).is_some_and(|own| same_name(&own, name));
        let index = (0..siblings.len()).find(is_it)?;
        siblings = siblings.get(index)?.children.iter().collect();
        indexes.push(index);
    }
    let (layer, indexes) = indexes.split_first()?;
    spot(&layers, *layer, indexes)
}

fn spot(layers: &[Layer], layer: usize, indexes: &[usize]) -> Option<Spot> {
    let (mut found, mut count) = (None, 0);
    layers.get(layer)?.message.walk(&mut |own, _| {
        if own == indexes {
            found = Some((layer, count));
        }
        count += 1;
    });
    found
}

/// The IE that a path names as an edit's does. It may start with a message's name; if not, the
/// search starts at the message `within`.
pub(crate) fn find_ie(event: &Event, within: &str, path: &str) -> Result<Spot, Error> {
    let layers = layers(event);
    let named = |name: &str| layers.iter().position(|layer| same_name(layer.message.name(), name));
    let (first, path) = split_path(path)
        .and_then(|(message, ie)| Some((named(message)?, ie)))
        .unwrap_or((named(within).unwrap_or(0), path));
    let mut problem = PathError::NotFound { nearest: None };
    for (index, layer) in layers.iter().enumerate().cycle().skip(first).take(layers.len()) {
        match layer.message.resolve(path, Search::Present) {
            Ok(place) => return Ok(spot(&layers, index, &place.indexes).unwrap_or((index, 0))),
            Err(tie @ PathError::Tie { .. }) => {
                problem = tie;
                break;
            }
            Err(PathError::NotFound { nearest: None }) => {}
            Err(missing) => problem = missing,
        }
    }
    Err(Error::new(format!("\"{path}\" in {}: {problem}", event.name())))
}
