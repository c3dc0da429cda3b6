//! What a message is about, in a few words: the name to call it by, and the IE that matters.

use handover_wire::{Field, Layer, same_name};

use crate::trace::Event;

/// Messages that exist to carry another.
const CARRIERS: &[&str] = &[
    "ULInformationTransfer",
    "DLInformationTransfer",
    "UplinkNASTransport",
    "DownlinkNASTransport",
    "UL NAS TRANSPORT",
    "DL NAS TRANSPORT",
    "EAP-Request/5G-NAS",
    "EAP-Response/5G-NAS",
];

/// IEs that say what a message is for, the most telling first.
const TELLING: &[&str] = &[
    "5GSM cause",
    "5GMM cause",
    "ESM cause",
    "EMM cause",
    "Cause",
    "Experimental-Result-Code",
    "Result-Code",
    "EPS attach type",
    "5GS registration type",
    "Request type",
    "HI (Handover Indication)",
    "PDU address",
    "PDN address",
    "INTERNAL_IP4_ADDRESS",
    "INTERNAL_IP6_ADDRESS",
    ":status",
    "n2SmInfoType",
    "upCnxState",
    "hoState",
    "HandoverType",
    "establishmentCause",
    "releaseCause",
    "targetRAT-Type",
    "Service type",
    "EPS update type",
    "5GS registration result",
    "Server-Assignment-Type",
    "Apply Action",
    "ratType",
    "RAT Type",
    "DNN",
    "Access Point Name (APN)",
    "Access point name",
    "EPS bearer identity",
    "EPS Bearer ID",
];

/// A value longer than this is an identifier or a list, and tells nothing at a glance.
const LONGEST_VALUE: usize = 64;

pub(crate) struct Gist {
    pub key: Option<Key>,
    /// It turns a request down.
    pub refuses: bool,
}

/// The IE that matters.
pub(crate) struct Key {
    pub layer: usize,
    pub indexes: Vec<usize>,
    pub text: String,
}

impl Event {
    /// The layer to name the event after: the outermost that does more than carry the next.
    pub fn lead_layer(&self) -> usize {
        self.lead_from(0)
    }

    pub(crate) fn lead_from(&self, first: usize) -> usize {
        let layers = self.layers();
        let only_carries = |index: &usize| {
            let (Some(outer), Some(inner)) = (layers.get(*index), layers.get(index + 1)) else {
                return false;
            };
            CARRIERS.contains(&&*outer.message) || inner.message.ends_with("/5G-NAS")
        };
        (first..layers.len()).find(|index| !only_carries(index)).unwrap_or(first)
    }

    /// The name of its leading message, or its title if it is not a message.
    pub fn name(&self) -> &str {
        self.layers().get(self.lead_layer()).map_or(&self.title, |layer| &layer.message)
    }
}

pub(crate) fn gist(event: &Event, lead: usize) -> Gist {
    let layers = event.pdu.as_ref().map(|pdu| pdu.dissect()).unwrap_or_default();
    Gist { key: key(&layers, lead), refuses: layers.iter().any(refuses) }
}

/// Of the lead, the NAS transport around it and what it carries, in that order of preference.
pub(super) fn key(layers: &[Layer], lead: usize) -> Option<Key> {
    let protocol = |layer: &Layer| layer.message.kind.protocol.name;
    let own = protocol(layers.get(lead)?);
    let mut best: Option<((bool, usize, usize), Key)> = None;
    for (index, layer) in layers.iter().enumerate() {
        if index < lead && protocol(layer) != own {
            continue;
        }
        layer.message.walk(&mut |indexes, field| {
            let Some(telling) = TELLING.iter().position(|name| same_name(name, field.name()))
            else {
                return;
            };
            let rank = (index > lead, telling, indexes.len());
            if best.as_ref().is_none_or(|(other, _)| rank < *other)
                && let Some(text) = describe(field)
            {
                best = Some((rank, Key { layer: index, indexes: indexes.to_vec(), text }));
            }
        });
    }
    best.map(|(_, key)| key)
}

fn describe(field: &Field) -> Option<String> {
    let set = field.children.iter().filter(|flag| flag.literal() == "true").map(Field::name);
    let address = || {
        field.children.iter().find(|part| matches!(part.value, handover_wire::Value::Address(_)))
    };
    let value = match (address(), field.summary()) {
        (Some(address), _) => address.literal(),
        (None, summary) if summary.is_empty() => set.collect::<Vec<_>>().join(", "),
        (None, summary) => summary,
    };
    let says_nothing =
        matches!(value.as_str(), "" | "0" | "0x" | "false") || value.len() > LONGEST_VALUE;
    // "Request accepted (16)" reads better without its number, which the IE tree has.
    let named = value.strip_suffix(')').and_then(|value| value.rsplit_once(" ("));
    (!says_nothing).then(|| match (field.name(), named) {
        (":status", Some((name, code))) => format!("{code} {name}"),
        (ie, Some((name, code))) if ie.ends_with("M cause") => format!("#{code} {name}"),
        (ie, Some((name, _))) => format!("{ie}: {name}"),
        (ie, None) if value == "true" => ie.to_owned(),
        (ie, None) => format!("{ie}: {value}"),
    })
}

/// By the message's name, or by the range that its result lies in.
pub(crate) fn refuses(layer: &Layer) -> bool {
    let message = &layer.message;
    let name = message.name().to_ascii_lowercase();
    let number = |ie: &str| {
        let inner = message.children.iter().flat_map(|field| &field.children);
        let field = message.children.iter().chain(inner).find(|field| field.def.name == ie)?;
        field.principal()?.value.number()
    };
    let is_response = name.ends_with("response") || name.ends_with("acknowledge");
    name.contains("reject")
        || name.contains("failure")
        || match message.kind.protocol.name {
            // TS 29.274 8.4 and TS 29.244 8.2.1: causes from 64 on are rejections.
            "gtpv2" | "pfcp" => is_response && number("Cause").is_some_and(|cause| cause >= 64),
            "http2" => number(":status").is_some_and(|status| status >= 400),
            "sip" => number("Status-Code").is_some_and(|status| status >= 400),
            // RFC 6733 7.1: the codes from 3000 on are errors.
            "diameter" => number("Result-Code")
                .or_else(|| number("Experimental-Result-Code"))
                .is_some_and(|code| code >= 3000),
            "isakmp" => handover_wire::ikev2::notified_error(message).is_some(),
            _ => false,
        }
}
