//! Every message of every flow, read by two decoders that we did not write.

mod pycrate;
mod tshark;

use handover_engine::{Flow, Trace};
use handover_wire::nas::test_mode;
use handover_wire::{Field, Layer};

use crate::support::{run_flow, what_if};

/// Each flow with both address families where it can have them, and then each of its presets.
fn traces() -> Vec<(String, Trace)> {
    let mut traces = Vec::new();
    for flow in Flow::all().unwrap() {
        let has_types = flow.parameters.iter().any(|parameter| parameter.name == "pdn-type");
        let changes: &[&str] = if has_types { &["set pdn-type=ipv4v6"] } else { &[] };
        traces.push((flow.id.clone(), run_flow(&flow, &what_if(changes)).0));
        let presets = flow.presets.iter().map(|preset| {
            (format!("{} {}", flow.id, preset.id), run_flow(&flow, &preset.what_if).0)
        });
        traces.extend(presets);
    }
    traces
}

/// Each leaf that holds a value, under its own name and under that of each IE that it stands for.
fn named_values(root: &Field) -> Vec<(&str, &Field)> {
    let mut values = Vec::new();
    root.walk(&mut |indexes, field| {
        let leaf = field
            .principal()
            .filter(|leaf| !indexes.is_empty() && !leaf.def.spare && !leaf.content.is_empty());
        values.extend(leaf.map(|leaf| (field.name(), leaf)));
    });
    values
}

/// Neither Wireshark 4.0 nor pycrate reads protocol discriminator 15 behind a 5GS security header. The
/// wire crate's tests have tshark read such a message behind an EPS one.
fn is_test_control_in_5gs(layer: &Layer) -> bool {
    layer.message.kind.protocol.name == "nas-5gs" && layer.message.has(&test_mode::DISCRIMINATOR)
}

fn letters(text: &str) -> String {
    text.chars().filter(char::is_ascii_alphanumeric).collect::<String>().to_lowercase()
}
