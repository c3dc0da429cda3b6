//! Decoding a trace's messages without the engine's help.

use handover_engine::trace::Event;
use handover_wire::{Content, Layer, PROTOCOLS, dissect};

/// The messages of an event, decoded afresh from its bytes. Empty unless it is a message.
pub fn layers(event: &Event) -> Vec<Layer> {
    let Some(pdu) = &event.pdu else { return Vec::new() };
    let outer = &pdu.layers[0];
    let protocols = || PROTOCOLS.iter().filter(|protocol| protocol.name == outer.protocol);
    let named = protocols()
        .flat_map(|protocol| protocol.messages)
        .find(|kind| kind.def.name == outer.message);
    dissect(
        named.map_or_else(|| Content::Any(protocols().next().unwrap()), |kind| Content::Only(kind)),
        &pdu.bytes,
    )
}
