//! Bytes that a user pasted, as a tree of IEs.

mod hex;

use std::fmt;

use handover_wire::{Content, Field, Layer, PROTOCOLS, dissect, hex_text, same_name};
use serde::Serialize;

use crate::error::Error;

const JSON_FORMAT: u32 = 1;

/// A message and those that it carries. It prints as an outline.
pub struct Decoded {
    pub(crate) layers: Vec<Layer>,
}

/// `protocol` is Wireshark's name for it. For RRC that may be a channel, as `nr-rrc.ul.dcch`; plain
/// `nr-rrc` works where the bytes fit only one. A message's own name, as of an NGAP transfer, works too.
pub fn decode(protocol: &str, hex: &str) -> Result<Decoded, Error> {
    let bytes = hex::read(hex)?;
    let readings = |contents: Vec<Content>| {
        contents.into_iter().map(|content| Decoded { layers: dissect(content, &bytes) })
    };
    let mut candidates: Vec<Decoded> = readings(contents_named(protocol)?).collect();
    if candidates.len() > 1 && candidates.iter().any(Decoded::is_exact) {
        candidates.retain(Decoded::is_exact);
    }
    match <[Decoded; 1]>::try_from(candidates) {
        Ok([only]) => Ok(only),
        Err(several) => {
            let outermost = several.iter().filter_map(|decoded| decoded.layers.first());
            let names: Vec<_> = outermost
                .map(|layer| {
                    format!("{} ({})", layer.content.protocol().dissector, layer.message.name())
                })
                .collect();
            Err(Error::new(format!("the bytes do not say which kind of {protocol} they are"))
                .hint(format!("name one of: {}", names.join(", "))))
        }
    }
}

fn contents_named(name: &str) -> Result<Vec<Content>, Error> {
    let protocols = || PROTOCOLS.iter().copied();
    let by_dissector =
        protocols().filter(|protocol| same_name(protocol.dissector, name)).map(Content::Any);
    let by_protocol =
        protocols().filter(|protocol| same_name(protocol.name, name)).map(Content::Any);
    let kinds = protocols().flat_map(|protocol| protocol.messages.iter().copied());
    let by_message = kinds.filter(|kind| same_name(kind.def.name, name)).map(Content::Only);
    let found = [by_dissector.collect(), by_protocol.collect(), by_message.collect()]
        .into_iter()
        .find(|found: &Vec<_>| !found.is_empty());
    let mut names: Vec<_> = protocols().map(|protocol| protocol.name).collect();
    names.dedup();
    found.ok_or_else(|| Error::unknown("protocol", name, names))
}

impl Decoded {
    /// Whether every layer is a message that its receiver could act on.
    pub fn is_sound(&self) -> bool {
        self.layers.iter().all(|layer| layer.message.defect().is_none())
    }

    fn is_exact(&self) -> bool {
        let fills_its_bytes = |layer: &Layer| {
            layer
                .message
                .children
                .iter()
                .all(|field| field.def != &handover_wire::schema::UNDECODED)
        };
        self.layers
            .first()
            .is_some_and(|layer| layer.message.diagnostics.is_empty() && fills_its_bytes(layer))
    }

    pub fn to_json(&self) -> String {
        let layers = self.layers.iter().map(|layer| LayerJson {
            protocol: layer.message.kind.protocol.name,
            message: layer.message.name(),
            hex: hex_text(&layer.bytes),
            fields: layer.message.children.iter().map(FieldJson::of).collect(),
            diagnostics: layer
                .message
                .diagnostics
                .iter()
                .map(|fault| DiagnosticJson {
                    text: fault.to_string(),
                    bit: fault.bit,
                    hint: fault.hint(),
                })
                .collect(),
        });
        serde_json::to_string_pretty(&DecodedJson { format: JSON_FORMAT, layers: layers.collect() })
            .unwrap_or_default()
    }
}

impl fmt::Display for Decoded {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        for layer in &self.layers {
            write!(f, "[{}] {}", layer.message.kind.protocol.dissector, layer.message.root)?;
            for diagnostic in &layer.message.diagnostics {
                writeln!(f, "! {diagnostic}\n  hint: {}", diagnostic.hint())?;
            }
        }
        Ok(())
    }
}

#[derive(Serialize)]
struct DecodedJson<'a> {
    format: u32,
    layers: Vec<LayerJson<'a>>,
}

#[derive(Serialize)]
struct LayerJson<'a> {
    protocol: &'a str,
    message: &'a str,
    hex: String,
    fields: Vec<FieldJson<'a>>,
    diagnostics: Vec<DiagnosticJson>,
}

#[derive(Serialize)]
struct DiagnosticJson {
    text: String,
    bit: Option<usize>,
    hint: &'static str,
}

#[derive(Serialize)]
struct FieldJson<'a> {
    name: &'a str,
    /// As an edit would spell it.
    value: String,
    /// With its name or unit.
    text: String,
    clause: &'a str,
    /// From its first bit to just past its last, within its layer.
    bits: [usize; 2],
    fields: Vec<FieldJson<'a>>,
}

impl<'a> FieldJson<'a> {
    fn of(field: &'a Field) -> Self {
        FieldJson {
            name: field.name(),
            value: field.principal().unwrap_or(field).literal(),
            text: field.summary(),
            clause: field.def.clause,
            bits: [field.bits.start, field.bits.end],
            fields: field.children.iter().map(FieldJson::of).collect(),
        }
    }
}
