//! `handover list`.

use std::fmt::Write;

use handover_engine::{Flow, Parameter};
use serde_json::json;

const JSON_FORMAT: u32 = 1;

pub fn text(flows: &[Flow]) -> String {
    let mut text = String::new();
    for flow in flows {
        let source = format!("{} {}", flow.source.document, flow.source.clause);
        _ = writeln!(text, "{}: {} ({})", flow.id, flow.title, source.trim_end());
        for parameter in &flow.parameters {
            _ = writeln!(
                text,
                "  --set {}={} (default {})",
                parameter.name,
                choices(parameter),
                parameter.default
            );
        }
        for preset in &flow.presets {
            _ = writeln!(text, "  --preset {}: {}", preset.id, preset.title);
        }
    }
    text
}

fn choices(parameter: &Parameter) -> String {
    parameter
        .min
        .zip(parameter.max)
        .map_or_else(|| parameter.values.join("|"), |(min, max)| format!("{min}..{max}"))
}

pub fn json(flows: &[Flow]) -> String {
    let flows = flows.iter().map(|flow| {
        let parameters = flow.parameters.iter().map(|parameter| {
            let Parameter { name, about, default, values, min, max, .. } = parameter;
            json!({ "name": name, "about": about, "default": default, "values": values, "min": min, "max": max })
        });
        let presets = flow.presets.iter().map(|preset| json!({ "id": preset.id, "title": preset.title, "text": preset.text }));
        json!({
            "id": flow.id,
            "title": flow.title,
            "summary": flow.summary,
            "group": flow.group,
            "source": { "document": flow.source.document, "clause": flow.source.clause },
            "parameters": parameters.collect::<Vec<_>>(),
            "presets": presets.collect::<Vec<_>>(),
        })
    });
    format!("{:#}\n", json!({ "format": JSON_FORMAT, "flows": flows.collect::<Vec<_>>() }))
}
