//! The names that a test case may use: of messages at the UE, and of their IEs.

use std::collections::BTreeSet;

use handover_wire::{Def, Kind, PROTOCOLS, same_name};

use super::block::key;
use super::model::Named;

const AT_THE_UE: [&str; 4] = ["nr-rrc", "lte_rrc", "nas-5gs", "nas-eps"];

/// The RRC messages and system information blocks of Release 16 (TS 38.331, TS 36.331), and the NAS
/// messages that have no description (TS 24.501, TS 24.301): a name a line.
const FURTHER_MESSAGES: &str = include_str!("further-messages.txt");

pub(super) fn kinds() -> impl Iterator<Item = &'static Kind> {
    let protocols = PROTOCOLS.iter().filter(|protocol| AT_THE_UE.contains(&protocol.name));
    protocols.flat_map(|protocol| protocol.messages.iter().copied())
}

pub(super) fn messages() -> impl Iterator<Item = &'static str> {
    kinds().map(|kind| kind.def.name).chain(FURTHER_MESSAGES.lines())
}

/// The name itself, or either half of "Access Point Name (APN)".
pub(super) fn is_spelling_of(written: &str, known: &str) -> bool {
    let halves = known.strip_suffix(')').and_then(|known| known.rsplit_once(" ("));
    same_name(written, known)
        || halves.is_some_and(|(long, short)| same_name(written, long) || same_name(written, short))
}

/// Without the "-r16" or "-v1280" that ASN.1 adds for a release.
pub(super) fn without_release(name: &str) -> &str {
    let is_release = |end: &str| {
        end.strip_prefix(['r', 'v']).is_some_and(|n| n.starts_with(|c: char| c.is_ascii_digit()))
    };
    name.rsplit_once('-').filter(|(_, end)| is_release(end)).map_or(name, |(stem, _)| stem)
}

/// Wireshark's names for the protocols that a layer's label may mean. Empty for any other label.
pub(super) fn protocols_of(layer: &str) -> &'static [&'static str] {
    match key(layer).as_str() {
        "nrrrc" => &["nr-rrc"],
        "rrc" | "eutrarrc" | "lterrc" => &["lte_rrc", "nr-rrc"],
        "5gmm" | "5gsm" | "5gsnas" => &["nas-5gs"],
        "emm" | "esm" => &["nas-eps"],
        "nas" => &["nas-eps", "nas-5gs"],
        "" => &AT_THE_UE,
        _ => &[],
    }
}

/// Empty if neither its label nor its name tells.
pub(super) fn protocol(named: &Named) -> &'static str {
    let allowed = protocols_of(&named.layer);
    let has_it = |protocol: &&'static str| {
        kinds().any(|kind| {
            kind.protocol.name == *protocol && is_spelling_of(&named.name, kind.def.name)
        })
    };
    let labelled = match key(&named.layer).as_str() {
        "" => None,
        "sip" => Some("sip"),
        "ike" | "ikev2" => Some("isakmp"),
        _ => allowed.first().copied(),
    };
    allowed.iter().copied().find(has_it).or(labelled).unwrap_or_default()
}

/// Everything described inside these messages, at any depth.
pub(super) fn ies(kinds: impl Iterator<Item = &'static Kind>) -> Vec<&'static Def> {
    let mut waiting: Vec<&'static Def> = kinds.map(|kind| &kind.def).collect();
    let (mut seen, mut ies) = (BTreeSet::new(), Vec::new());
    while let Some(def) = waiting.pop() {
        if seen.insert(std::ptr::from_ref(def)) {
            ies.push(def);
            waiting.extend(def.members().map(|member| member.def));
        }
    }
    ies
}
