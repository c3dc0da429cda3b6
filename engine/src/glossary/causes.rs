//! Which IEs are causes, and which table explains each.

use handover_wire::schema::Names;
use handover_wire::{Field, diameter, gtpv2, ikev2, nas5gs, naseps, pfcp, s1ap, sbi, sip};

use super::meanings::*;
use super::{Entry, TERMS};

const GROUP: &str = "Causes";

/// A cause whose values are numbers.
struct Numbered {
    /// Wireshark's name for the protocol, where the IE's name is not enough.
    protocol: Option<&'static str>,
    ies: &'static [&'static str],
    title: &'static str,
    source: &'static str,
    names: Names,
    tables: &'static [Meanings],
}

macro_rules! numbered {
    ($($protocol:expr, $ies:expr, $title:literal, $source:literal, $names:expr, $tables:expr;)*) => {
        &[$(Numbered {
            protocol: $protocol, ies: &$ies, title: $title, source: $source, names: $names, tables: &$tables,
        }),*]
    };
}

static NUMBERED: &[Numbered] = numbered! {
    None, ["5GMM cause"], "5GMM cause", "TS 24.501", nas5gs::mm_cause::NAMES, [MOBILITY, ONLY_5GMM, NAS_ERRORS];
    None, ["5GSM cause"], "5GSM cause", "TS 24.501", nas5gs::sm_cause::NAMES, [SESSION, ONLY_5GSM, NAS_ERRORS];
    None, ["EMM cause"], "EMM cause", "TS 24.301", naseps::emm_cause::NAMES, [MOBILITY, ONLY_EMM, NAS_ERRORS];
    None, ["ESM cause"], "ESM cause", "TS 24.301", naseps::esm_cause::NAMES, [SESSION, ONLY_ESM, NAS_ERRORS];
    Some("gtpv2"), ["Cause", "Cause value"], "GTPv2-C cause", "TS 29.274 8.4", gtpv2::cause::NAMES, [GTPV2];
    Some("pfcp"), ["Cause"], "PFCP cause", "TS 29.244 8.2.1", pfcp::cause::NAMES, [PFCP];
    None, ["Result-Code"], "Diameter result", "RFC 6733 7.1", diameter::result_code::NAMES, [DIAMETER];
    None, ["Experimental-Result-Code", "Experimental-Result"], "Diameter experimental result", "TS 29.272, TS 29.273",
        diameter::experimental_result::NAMES, [DIAMETER_3GPP];
    None, [":status"], "HTTP status", "TS 29.500", sbi::status::NAMES, [HTTP];
    None, ["Status-Code"], "SIP status", "RFC 3261 21", sip::status_code::NAMES, [SIP];
    None, ["Notify Message Type", "Notify"], "IKEv2 error", "RFC 7296, TS 24.302", ikev2::notify_type::NAMES, [IKEV2];
};

/// The causes that lack the word in their name. The first five are the groups of NGAP and S1AP.
const OTHER_CAUSES: [&str; 8] = [
    "radioNetwork",
    "transport",
    "nas",
    "protocol",
    "misc",
    "failureCode",
    "deregReason",
    "Cancellation-Type",
];

fn numbered_cause(protocol: &str, ie: &str) -> Option<&'static Numbered> {
    NUMBERED
        .iter()
        .find(|cause| cause.ies.contains(&ie) && cause.protocol.is_none_or(|own| own == protocol))
}

fn of_code(table: Names, code: u64) -> Option<&'static str> {
    table.iter().find(|(own, _)| *own == code).map(|(_, text)| *text)
}

/// What a cause means, by its code or else by the name of its value or of its message.
pub(crate) fn explanation(
    protocol: &str,
    ie: &str,
    code: Option<u64>,
    name: &str,
) -> Option<&'static str> {
    let tables = numbered_cause(protocol, ie).map_or(&[][..], |cause| cause.tables);
    // "radioNetwork: redirection", "DIAMETER_LOGOUT (1)" and "mo-VoiceCall-v1280" have more than the name.
    let value = name.rsplit(": ").next()?.split(" (").next()?.split("-v1").next()?;
    let by_code = tables.iter().find_map(|table| of_code(table, code?));
    let by_value = || TERMS.iter().find(|entry| entry.group == GROUP && entry.names == value);
    let by_word = || BY_WORD.iter().find(|(word, _)| name.contains(word)).map(|(_, text)| *text);
    by_code.or_else(|| Some(by_value()?.meaning)).or_else(by_word)
}

/// What a field's value means, if it is a cause.
pub(crate) fn meaning(protocol: &str, field: &Field) -> Option<&'static str> {
    let (ie, code) = (field.name(), field.principal().and_then(|leaf| leaf.value.number()));
    // TS 29.274 8.49: N26 carries the number of an S1AP cause, within its group.
    if field.def == &gtpv2::S1AP_CAUSE.def {
        let is_radio = field.get(&gtpv2::CAUSE_TYPE) == Some(gtpv2::cause_type::RADIO_NETWORK);
        let name = of_code(s1ap::radio_network_cause::NAMES, code.filter(|_| is_radio)?)?;
        return explanation("s1ap", "Cause", None, name);
    }
    let is_cause = ie.to_ascii_lowercase().contains("cause")
        || OTHER_CAUSES.contains(&ie)
        || numbered_cause(protocol, ie).is_some();
    is_cause.then(|| explanation(protocol, ie, code, &field.summary())).flatten()
}

/// The causes that go by a number.
pub(super) fn numbered() -> Vec<Entry> {
    let mut entries = Vec::new();
    for Numbered { title, source, names, tables, .. } in NUMBERED {
        for (code, expansion) in *names {
            if let Some(meaning) = tables.iter().find_map(|table| of_code(table, *code)) {
                let names = format!("{title} {code}").into();
                entries.push(Entry { group: GROUP, names, expansion, meaning, source });
            }
        }
    }
    entries
}
