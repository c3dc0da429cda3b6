//! Which messages are bad news, ciphered or unreadable, and why.

use handover_wire::{Fault, Field, Layer};

use crate::glossary::explanation;
use crate::inspect::refuses;
use crate::trace::{Mark, Reason};

/// The IEs that say why.
const CAUSES: [&str; 10] = [
    "5GMM cause",
    "5GSM cause",
    "EMM cause",
    "ESM cause",
    "Cause",
    "cause",
    "Result-Code",
    "Experimental-Result-Code",
    "Status-Code",
    ":status",
];
/// In the name of an NGAP or S1AP cause, these tell a failure from a normal release.
const BAD_WORDS: [&str; 8] =
    ["fail", "lost", "error", "unknown", "expir", "unavailable", "not-", "no-radio"];
const MAX_REASONS: usize = 4;

pub(super) fn is_heartbeat(outer: &Layer) -> bool {
    let name = outer.message.name();
    ["PFCP Heartbeat ", "Echo ", "Device-Watchdog-"].iter().any(|start| name.starts_with(start))
}

/// The worst that can be said of a message, and the reasons for all that can.
pub(super) fn of(layers: &[Layer]) -> (Option<Mark>, Vec<Reason>) {
    let (mut marks, mut reasons) = (Vec::new(), Vec::new());
    for layer in layers {
        if let Some(mark) = bad_news(layer) {
            marks.push(mark);
            causes(layer, &mut reasons);
        }
        // The editions of an API differ in what they require, which does not hinder reading.
        let is_lenient = layer.content.protocol().name == "http2";
        let fault = layer.message.diagnostics.iter().find(|found| match found.fault {
            Fault::Ciphered => true,
            // A radio configuration that a message only passes on does not hinder reading that message.
            Fault::Undescribed => {
                layer.carrier.is_none() || !layer.content.protocol().name.ends_with("rrc")
            }
            Fault::Missing => found.mandatory && !is_lenient,
            _ => found.mandatory,
        });
        if let Some(fault) = fault {
            marks.push(if fault.fault == Fault::Ciphered {
                Mark::Ciphered
            } else {
                Mark::Unreadable
            });
            reasons.push(Reason { clause: "", text: format!("{fault}; {}.", fault.hint()) });
        }
    }
    reasons.dedup();
    reasons.truncate(MAX_REASONS);
    (marks.into_iter().min(), reasons)
}

fn bad_news(layer: &Layer) -> Option<Mark> {
    let (message, name) = (&layer.message, layer.message.name());
    if refuses(layer) {
        return Some(Mark::Rejected);
    }
    let any_ie = |test: &dyn Fn(&Field) -> bool| message.children.iter().any(test);
    let has_failed = match layer.content.protocol().name {
        "ngap" | "s1ap" => {
            ["Unsuccessful", "ErrorIndication", "NonDelivery"]
                .iter()
                .any(|word| name.contains(word))
                || any_ie(&|ie| match ie.name() {
                    "Cause" => {
                        let cause = ie.summary();
                        BAD_WORDS.iter().any(|word| cause.contains(word))
                    }
                    other => other.contains("Failed"),
                })
        }
        "nas-5gs" | "nas-eps" => {
            name.ends_with("M STATUS")
                || name == "DL NAS TRANSPORT" && any_ie(&|ie| ie.name() == "5GMM cause")
        }
        // TS 29.274 8.4: the request is accepted, but one of its bearers is not.
        "gtpv2" => any_ie(&|ie| {
            ie.children.iter().any(|inner| inner.name() == "Cause" && number(inner) >= Some(64))
        }),
        "gtp" => name == "Error Indication",
        _ => false,
    };
    has_failed.then_some(Mark::Failure)
}

fn number(field: &Field) -> Option<u64> {
    field.principal()?.value.number()
}

fn causes(layer: &Layer, reasons: &mut Vec<Reason>) {
    let protocol = layer.content.protocol().name;
    let before = reasons.len();
    layer.message.walk(&mut |_, field| {
        let is_error_notice = || {
            // RFC 7296 3.10.1: the types below 16384 are errors.
            field.name() == "Notify Message Type" && number(field) < Some(16_384)
        };
        let is_accepted = protocol == "gtpv2" && number(field) < Some(64);
        if CAUSES.contains(&field.name()) && !is_accepted || is_error_notice() {
            let (name, summary) = (field.name().trim_start_matches(':'), field.summary());
            let meaning = explanation(protocol, field.name(), number(field), &summary);
            let text = format!(
                "{name}: {summary}.{}",
                meaning.map(|text| format!(" {text}")).unwrap_or_default()
            );
            reasons.push(Reason { clause: field.def.clause, text });
        }
    });
    if reasons.len() == before {
        let name = layer.message.name();
        let meaning = explanation(protocol, name, None, name).unwrap_or("It gives no cause.");
        reasons
            .push(Reason { clause: layer.message.def.clause, text: format!("{name}. {meaning}") });
    }
}
