//! What a message says of its sender and its receiver.

use handover_wire::{Field, Layer, Message, diameter, gtpu, gtpv2, ikev2, sip};

use super::Role::{self, *};
use crate::import::transport::Seen;

/// The roles that an end may have, the likeliest first. One is a certainty; none is no idea.
pub(super) type Guess = &'static [Role];

/// GTP-U says nothing of its ends, so they are known only by what else their addresses do.
const USER_PLANE: Guess = &[Unknown, Upf, SgwU, Sgw, Gnb, Enb, N3iwf, Epdg];
const DOWNSTREAM: Guess = &[Unknown, Gnb, Enb, N3iwf, Epdg, SgwU, Sgw];
/// A SIP end that is a UE, unless it is known to be a proxy or a registrar.
pub(super) const USER_AGENT: Guess = &[Ue, Ims];

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Route {
    pub from: Guess,
    pub to: Guess,
    /// Empty where it follows from the roles.
    pub interface: &'static str,
    /// Which end is a client, whose port is chosen by chance and names no function.
    pub client: Option<Client>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Client {
    pub is_sender: bool,
    /// The port on which it listens, if it says.
    pub port: u16,
}

impl Route {
    pub fn new(from: Guess, to: Guess, interface: &'static str) -> Route {
        Route { from, to, interface, client: None }
    }

    pub fn reversed(self) -> Route {
        let client = self.client.map(|client| Client { is_sender: !client.is_sender, ..client });
        Route { from: self.to, to: self.from, client, ..self }
    }

    fn reversed_if(self, is_reversed: bool) -> Route {
        if is_reversed { self.reversed() } else { self }
    }
}

pub(super) fn of(seen: Seen, outer: &Layer) -> Route {
    let (message, protocol) = (&outer.message, outer.content.protocol());
    let octet = |at: usize| outer.bytes.get(at).copied().unwrap_or(0);
    let downlink = !protocol.dissector.contains(".ul.");
    match protocol.name {
        "ngap" => ngap(message, octet(0), octet(1)),
        "s1ap" => s1ap(octet(0), octet(1)),
        "gtpv2" => gtpv2(message, octet(1)),
        "pfcp" => pfcp(octet(1)),
        "diameter" => diameter(message),
        "isakmp" => ike(message),
        "gtp" => Route::new(
            USER_PLANE,
            if message.is(&gtpu::END_MARKER) { DOWNSTREAM } else { USER_PLANE },
            "",
        ),
        "sip" => sip(seen, message),
        // The N3IWF listens, so its port is the lower one.
        "nas-5gs" if seen.from.port() != seen.to.port() => {
            Route::new(&[Ue, N3iwf], &[N3iwf, Ue], "NWu")
                .reversed_if(seen.from.port() < seen.to.port())
        }
        "nas-5gs" => Route::new(&[Ue], &[Amf], "N1").reversed_if(!is_uplink_nas(message)),
        "nas-eps" => Route::new(&[Ue], &[Mme], "NAS").reversed_if(!is_uplink_nas(message)),
        "nr-rrc" => Route::new(&[Ue], &[Gnb], "Uu").reversed_if(downlink),
        "lte_rrc" => Route::new(&[Ue], &[Enb], "Uu").reversed_if(downlink),
        _ => Route::new(&[], &[], ""),
    }
}

/// By who sends a message of its name (TS 24.301 8, TS 24.501 8). One that both send counts as the UE's.
fn is_uplink_nas(message: &Message) -> bool {
    const ASKED_BY_THE_NETWORK: [&str; 9] = [
        "AUTHENTICATION",
        "IDENTITY",
        "SECURITY MODE",
        "ACTIVATE",
        "MODIFY",
        "DEACTIVATE",
        "ESM INFORMATION",
        "CONFIGURATION",
        "GUTI",
    ];
    let name = message.name();
    match name.rsplit(' ').next().unwrap_or_default() {
        "REQUEST" => !ASKED_BY_THE_NETWORK.iter().any(|start| name.starts_with(start)),
        _ if name == "AUTHENTICATION REJECT" => false,
        "ACCEPT" | "REJECT" => ASKED_BY_THE_NETWORK.iter().any(|start| name.starts_with(start)),
        "COMMAND" | "RESULT" | "INFORMATION" | "NOTIFICATION" => false,
        _ => !name.starts_with("DL ") && !name.starts_with("DOWNLINK"),
    }
}

/// The first octet says whether the message starts its procedure or answers.
fn is_outcome(first_octet: u8) -> bool {
    first_octet >> 5 != 0
}

/// By who starts each procedure (TS 38.413 8).
fn ngap(message: &Message, first_octet: u8, procedure: u8) -> Route {
    let mut ran: Guess = &[Gnb, N3iwf];
    for chosen in message.children.iter().flat_map(|ie| &ie.children) {
        match chosen.def.name {
            "globalN3IWF-ID" | "userLocationInformationN3IWF" => ran = &[N3iwf],
            "globalGNB-ID" | "userLocationInformationNR" => ran = &[Gnb],
            _ => {}
        }
    }
    let route = match procedure {
        10..=12 | 15 | 19 | 21 | 25 | 27 | 30 | 35 | 42 | 44 | 46..=50 => {
            Route::new(ran, &[Amf], "N2")
        }
        0 | 1 | 4..=8 | 13 | 14 | 22..=24 | 26 | 28 | 29 | 36 | 40 | 41 => {
            Route::new(&[Amf], ran, "N2")
        }
        _ => Route::new(&[Gnb, N3iwf, Amf], &[Amf, Gnb, N3iwf], "N2"),
    };
    route.reversed_if(is_outcome(first_octet))
}

/// By who starts each procedure (TS 36.413).
fn s1ap(first_octet: u8, procedure: u8) -> Route {
    let route = match procedure {
        0 | 2..=4 | 8 | 12 | 13 | 16..=18 | 22 | 24 => Route::new(&[Enb], &[Mme], "S1-MME"),
        1 | 5..=7 | 9..=11 | 21 | 23 | 25 => Route::new(&[Mme], &[Enb], "S1-MME"),
        _ => Route::new(&[Enb, Mme], &[Mme, Enb], "S1-MME"),
    };
    route.reversed_if(is_outcome(first_octet))
}

/// The type gives the direction (TS 29.274 6.1), and the F-TEIDs give the interface (TS 29.274 8.22).
fn gtpv2(message: &Message, message_type: u8) -> Route {
    let mut types = Vec::new();
    interface_types(message, &mut types);
    let has = |wanted: &[u64]| types.iter().any(|found| wanted.contains(found));
    let towards_pgw = match message_type {
        128..=141 if has(&[40]) => return Route::new(&[Amf], &[Mme], "N26"),
        128..=141 if has(&[12]) => return Route::new(&[Mme], &[Amf, Mme], ""),
        128..=141 => return Route::new(&[Mme, Amf], &[Amf, Mme], ""),
        32 | 34 | 36 | 38 | 64 | 66 | 68 | 70 | 96 | 98 | 100 | 166 | 168 | 170 | 177 | 211 => true,
        33 | 35 | 37 | 39 | 65 | 67 | 69 | 95 | 97 | 99 | 167 | 169 | 171 | 176 | 212 => false,
        _ => return Route::new(&[], &[], ""),
    };
    let route = match message_type {
        _ if has(&[0, 1, 10, 11]) => Route::new(&[Mme], &[Sgw], "S11"),
        70 | 166..=177 | 211 | 212 => Route::new(&[Mme], &[Sgw], "S11"),
        _ if has(&[30, 31, 32, 33]) => Route::new(&[Epdg], &[Smf], "S2b"),
        _ if has(&[34, 35, 36, 37]) => Route::new(&[Twan], &[Smf], "S2a"),
        _ if has(&[4, 6]) => Route::new(&[Sgw], &[Smf], "S5"),
        // An S-GW passes the PGW's F-TEIDs on, but never without its own.
        _ if has(&[5, 7]) && !towards_pgw => Route::new(&[Sgw], &[Smf], "S5"),
        _ => Route::new(&[Mme, Sgw, Epdg, Twan], &[Sgw, Smf], ""),
    };
    route.reversed_if(!towards_pgw)
}

fn interface_types(group: &Field, types: &mut Vec<u64>) {
    for field in &group.children {
        if field.def == &gtpv2::INTERFACE_TYPE.def {
            types.extend(field.value.number());
        } else if !field.children.is_empty() {
            interface_types(field, types);
        }
    }
}

/// TS 29.244 7.3: only the session messages have a fixed direction.
fn pfcp(message_type: u8) -> Route {
    let from_control = Route::new(&[Smf, Sgw], &[Upf, SgwU], "");
    match message_type {
        50 | 52 | 54 | 57 => from_control,
        51 | 53 | 55 | 56 => from_control.reversed(),
        _ => Route::new(&[], &[], ""),
    }
}

/// The UE starts the IKE SA. In later exchanges, some gateways set the Initiator flag too.
fn ike(message: &Message) -> Route {
    let route = match message.name().starts_with("IKE_") {
        true => Route::new(&[Ue], &[Epdg, N3iwf], ""),
        false => Route::new(&[Ue, Epdg, N3iwf], &[Epdg, N3iwf, Ue], ""),
    };
    route.reversed_if(!message.is_set(&ikev2::INITIATOR))
}

fn diameter(message: &Message) -> Route {
    use diameter::application::*;
    /// Re-Auth, Abort-Session, Registration-Termination, Push-Profile, Push-Notification,
    /// Cancel-Location, Insert- and Delete-Subscriber-Data, and Reset.
    const ASKED_BY_THE_SERVER: [u64; 9] = [258, 274, 304, 305, 309, 317, 319, 320, 322];
    let route = match message.get(&diameter::APPLICATION_ID).unwrap_or(COMMON) {
        S6A => Route::new(&[Mme], &[Udm], "S6a"),
        GX => Route::new(&[Smf], &[Pcrf], "Gx"),
        RX => Route::new(&[Ims], &[Pcrf], "Rx"),
        CX => Route::new(&[Ims], &[Udm], "Cx"),
        SWM => Route::new(&[Epdg], &[Aaa], "SWm"),
        SWX => Route::new(&[Aaa], &[Udm], "SWx"),
        S6B => Route::new(&[Smf], &[Aaa], "S6b"),
        4 => Route::new(&[Smf, Ims], &[Ocs], "Gy"),
        16_777_217 => Route::new(&[Ims], &[Udm], "Sh"),
        16_777_250 => Route::new(&[Twan], &[Aaa], "STa"),
        16_777_252 => Route::new(&[Mme], &[Eir], "S13"),
        _ => Route::new(&[], &[], ""),
    };
    let command = message.get(&diameter::COMMAND_CODE).unwrap_or(0);
    route.reversed_if(ASKED_BY_THE_SERVER.contains(&command) == message.is_set(&diameter::REQUEST))
}

/// A proxy adds a Via, so a request with only one comes from where it began (RFC 3261 16.6).
fn sip(seen: Seen, message: &Message) -> Route {
    let vias = sip::items(message, &sip::VIA);
    let sent_by = vias.first().and_then(|via| via.split(';').next()).unwrap_or_default();
    let port = sent_by.rsplit_once(':').and_then(|(_, port)| port.trim().parse().ok());
    let is_request = !message.is(&sip::RESPONSE);
    let (client, server): (Guess, Guess) = match (message.name(), vias.len()) {
        ("REGISTER", 1) => (&[Ue], &[Ims]),
        ("INVITE" | "ACK", 1) => (USER_AGENT, &[Ims, Ue]),
        _ if !is_request && is_own_contact(seen, message) && vias.len() > 1 => (&[Ims], USER_AGENT),
        (_, 2..) => (&[Ims], &[Ims, Ue]),
        _ => (&[], &[]),
    };
    let client_port = Client { is_sender: true, port: port.unwrap_or(5060) };
    Route { client: Some(client_port), ..Route::new(client, server, "") }.reversed_if(!is_request)
}

fn is_own_contact(seen: Seen, message: &Field) -> bool {
    let contact = message.children.iter().find(|header| header.def.name == "Contact");
    contact.and_then(|header| header.value.text()).is_some_and(|contact| {
        let host = contact.split([';', '>']).next().unwrap_or_default();
        let own = seen.from.to_string();
        host.ends_with(&own) || own.strip_suffix(":5060").is_some_and(|bare| host.ends_with(bare))
    })
}
