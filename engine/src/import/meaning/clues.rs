//! What in a message tells whom it is about.

use std::net::{IpAddr, SocketAddr};

use handover_wire::{Field, Layer, Message, Value, diameter, gtpv2, ikev2, nas5gs, pfcp, sip};

use super::Role;
use super::routes::Route;
use crate::import::digest as key;
use crate::import::transport::{Http, Seen};

/// A digest of an identifier together with its kind and its scope.
pub(super) type Key = u64;

#[derive(Default)]
pub(super) struct Clues {
    pub imsi: Option<String>,
    /// Identifiers of one connection or session, the most exact first. They are used again and again,
    /// so only the first that is known counts.
    pub sessions: Vec<Key>,
    /// A request's path and those above it, of which one may have been given out for a subscriber.
    pub resources: Vec<Key>,
    /// Identifiers that join one interface to another, such as a TMSI or the UE's address.
    pub identities: Vec<Key>,
    /// Identifiers that this message gives out, whatever they meant before.
    pub new: Vec<Key>,
    /// Addresses that may be another subscriber's: the far end of a call.
    pub others: Vec<Key>,
    /// There is surely a UE behind it, even if it has no name.
    pub is_about_a_ue: bool,
}

impl Clues {
    pub fn of(seen: Seen, route: &Route, layers: &[Layer]) -> Clues {
        let mut clues = Clues::default();
        let Some(outer) = layers.first() else { return clues };
        let message = &outer.message;
        match outer.content.protocol().name {
            "ngap" | "s1ap" => clues.of_association(seen, route, message),
            "gtpv2" => {
                let header = (message.get(&gtpv2::TEID), message.get(&gtpv2::SEQUENCE_NUMBER));
                clues.of_tunnel_control(seen, message, "TEID / GRE Key", header);
            }
            "pfcp" => {
                let header = (message.get(&pfcp::SEID), message.get(&pfcp::SEQUENCE_NUMBER));
                clues.of_tunnel_control(seen, message, "SEID", header);
            }
            "diameter" => clues.sessions.extend(message.get(&diameter::SESSION_ID).map(key)),
            "isakmp" => {
                let spis =
                    [&ikev2::INITIATOR_SPI, &ikev2::RESPONDER_SPI].map(|spi| message.get(spi));
                clues.sessions.extend(spis.into_iter().flatten().filter(|spi| *spi != 0).map(key));
            }
            "sip" => clues.of_sip(seen, route, message),
            "nas-5gs" | "nas-eps" | "nr-rrc" | "lte_rrc" => {
                clues.sessions.push(key((seen.from.min(seen.to), seen.from.max(seen.to))));
            }
            "gtp" => clues.identities.extend(
                message
                    .get(&handover_wire::gtpu::TEID)
                    .map(|teid| key(("tunnel", seen.to.ip(), teid))),
            ),
            _ => {}
        }
        for (guess, socket) in [(route.from, seen.from), (route.to, seen.to)] {
            if matches!(guess, [Role::Ue] | [Role::Ue, Role::N3iwf]) {
                clues.address(socket.ip());
            }
        }
        clues.is_about_a_ue |= route.from == [Role::Ue];
        layers.iter().for_each(|layer| clues.of_field(&layer.message));
        // A new session's addresses and tunnels may have been somebody else's a moment ago.
        if message.name().starts_with("PFCP Session Establishment") {
            clues.new.append(&mut clues.identities);
        }
        clues
    }

    fn of_association(&mut self, seen: Seen, route: &Route, message: &Message) {
        let is_from_core = matches!(route.from, [Role::Amf | Role::Mme, ..]);
        let core = if is_from_core { seen.from } else { seen.to };
        let association = (seen.from.min(seen.to), seen.from.max(seen.to));
        let is_first = matches!(
            message.name(),
            "InitialUEMessage" | "HandoverRequestAcknowledge" | "PathSwitchRequest"
        );
        let mut by_core = Vec::new();
        message.walk(&mut |_, field| match (field.def.name, field.value.number()) {
            ("RAN-UE-NGAP-ID" | "eNB-UE-S1AP-ID", Some(id)) => {
                let list = if is_first { &mut self.new } else { &mut self.sessions };
                list.push(key(("RAN", association, id)));
            }
            (name, Some(id))
                if name.ends_with("MF-UE-NGAP-ID") || name.ends_with("ME-UE-S1AP-ID") =>
            {
                by_core.push(key((message.kind.protocol.name, core.ip(), id)));
            }
            _ => {}
        });
        let list =
            if message.name() == "HandoverRequest" { &mut self.new } else { &mut self.sessions };
        list.append(&mut by_core);
        self.is_about_a_ue =
            message.name() != "ErrorIndication" && self.sessions.len() + self.new.len() > 0;
    }

    /// The header has the receiver's identifier for the session, and an F-TEID or F-SEID gives one out.
    fn of_tunnel_control(
        &mut self,
        seen: Seen,
        message: &Message,
        identifier: &str,
        (session, sequence): (Option<u64>, Option<u64>),
    ) {
        let Some(session) = session else { return };
        match message.name().rsplit(' ').next() {
            Some("Response" | "Acknowledge") => {
                self.sessions.push(key((seen.to, seen.from, sequence)))
            }
            _ => self.new.push(key((seen.from, seen.to, sequence))),
        }
        self.sessions.extend((session != 0).then(|| key((identifier, seen.to.ip(), session))));
        for ie in &message.children {
            let given = endpoint(ie, identifier).filter(|(_, session)| *session != 0);
            self.new.extend(given.map(|(address, session)| key((identifier, address, session))));
        }
    }

    fn of_sip(&mut self, seen: Seen, route: &Route, message: &Message) {
        self.sessions.extend(message.get(&sip::CALL_ID).map(key));
        self.others.extend([seen.from, seen.to].map(|socket| key(socket.ip())));
        if route.from.first() == Some(&Role::Ue) && !message.is(&sip::RESPONSE) {
            self.is_about_a_ue = true;
            self.address(seen.from.ip());
            message.get(&sip::FROM).into_iter().for_each(|from| self.user(sip::uri_of(&from)));
        }
    }

    pub fn of_http(
        exchange: (SocketAddr, SocketAddr, u32),
        message: &Http,
        layers: &[Layer],
    ) -> Clues {
        let mut clues = Clues::default();
        let path = message.header(":path").unwrap_or_default();
        if message.is_request {
            clues.new.push(key(exchange));
            let resource = path.split('?').next().unwrap_or_default();
            let parents =
                std::iter::successors(Some(resource), |path| Some(path.rsplit_once('/')?.0));
            clues.resources.extend(parents.take(3).filter(|path| !path.is_empty()).map(key));
            path.split(['/', '?', '&', '=']).for_each(|segment| clues.supi(segment));
        } else {
            clues.sessions.push(key(exchange));
            message.header("location").into_iter().for_each(|uri| clues.uri(uri));
        }
        // Keys and values are every other piece between quotes, which is all that is needed of the JSON.
        let mut name: &[u8] = &[];
        for string in message.body.split(|byte| *byte == b'"').skip(1).step_by(2) {
            let text = || str::from_utf8(string).unwrap_or_default();
            match name {
                b"supi" | b"supiOrSuci" | b"subscriberIdentifier" => clues.supi(text()),
                b"rand" => clues.identities.extend(handover_wire::parse_hex(text()).map(key)),
                b"ipv4Address" | b"ueIpv4"
                    if clues.imsi.is_some() || path.contains("app-sessions") =>
                {
                    text().parse().into_iter().for_each(|address| clues.address(address));
                }
                _ if name.ends_with(b"Uri") => clues.uri(text()),
                _ => {}
            }
            name = string;
        }
        layers.iter().skip(1).for_each(|layer| clues.of_field(&layer.message));
        clues
    }

    /// A resource or a callback, to which later requests go.
    fn uri(&mut self, uri: &str) {
        self.new.push(key(handover_wire::sbi::split_uri(uri).1));
    }

    /// "imsi-" and its digits, or a SUCI under the null scheme (TS 29.503 Annex C, TS 29.571 5.3.2).
    fn supi(&mut self, text: &str) {
        if let Some(digits) = text.strip_prefix("imsi-") {
            self.imsi(digits);
        } else if let Some(suci) = text.strip_prefix("suci-0-") {
            match suci.split('-').collect::<Vec<_>>()[..] {
                [mcc, mnc, _, "0", _, msin] => self.imsi(&[mcc, mnc, msin].concat()),
                [.., output] => self.identities.extend(handover_wire::parse_hex(output).map(key)),
                [] => {}
            }
        }
    }

    fn imsi(&mut self, digits: &str) {
        if (6..=15).contains(&digits.len()) && digits.bytes().all(|digit| digit.is_ascii_digit()) {
            self.imsi.get_or_insert_with(|| digits.to_owned());
        }
    }

    /// An IMSI, a NAI or a URI. Those of TS 23.003 13.3 and 19.3.2 hold the IMSI, the latter perhaps after one digit.
    fn user(&mut self, name: &str) {
        let name =
            name.trim_start_matches("sip:").trim_start_matches("tel:").trim_start_matches('+');
        let (user, realm) = name.split_once('@').unwrap_or((name, ""));
        let is_nai = realm.starts_with("nai.") || realm.starts_with("wlan.");
        let country =
            realm.split('.').find_map(|label| label.strip_prefix("mcc")).unwrap_or_default();
        match user.get(1..) {
            Some(imsi) if is_nai && (user.len() > 15 || !user.starts_with(country)) => {
                self.imsi(imsi)
            }
            _ if is_nai => self.imsi(user),
            _ if user.len() == 15 || user.len() == 14 && realm.is_empty() => self.imsi(user),
            _ if user.is_empty() || user == "anonymous" => {}
            _ => self.identities.push(key(user.split(';').next().unwrap_or(user))),
        }
    }

    fn address(&mut self, address: IpAddr) {
        if !address.is_unspecified() && !address.is_loopback() {
            self.identities.push(key(address));
        }
    }

    /// Most fields are flags and small numbers, so a value's type is looked at before its name.
    fn of_field(&mut self, field: &Field) {
        let name = field.def.name;
        match &field.value {
            // A mapped GUTI keeps these 32 bits (TS 23.003 2.10.2).
            Value::Number(tmsi @ 1..) => {
                if let "5G-TMSI" | "fiveG-TMSI" | "M-TMSI" | "m-TMSI" = name {
                    self.identities.push(key(("TMSI", tmsi)));
                }
            }
            Value::Text(text) => match name {
                "IMSI" | "iMSI" => self.imsi(text),
                "User-Name" | "Subscription-Id-Data" | "Public-Identity" => self.user(text),
                "Identification Data" if text.contains('@') => self.user(text),
                "MSISDN" => self.identities.push(key(text.as_str())),
                _ => {}
            },
            Value::Bytes(octets) => {
                if let "RAND"
                | "Authentication parameter RAND"
                | "Scheme output"
                | "SourceToTarget-TransparentContainer"
                | "Source-ToTarget-TransparentContainer" = name
                {
                    self.identities.push(key(octets));
                }
            }
            Value::Address(address) => {
                if let "Framed-IP-Address" | "iPAddress" | "INTERNAL_IP4_ADDRESS" = name {
                    self.address(*address);
                }
            }
            Value::None => self.of_group(field),
            Value::Number(_) | Value::Bits(_) => {}
        }
    }

    fn of_group(&mut self, group: &Field) {
        match group.def.name {
            "IMSI" => {
                if let Some((plmn, msin)) = group.get(&nas5gs::PLMN).zip(group.get(&nas5gs::MSIN)) {
                    self.imsi(&(plmn.replace('-', "") + &msin));
                }
            }
            _ if addresses(group).next().is_none() => {}
            "PDU address" | "PDN address" | "UE IP address" | "PDN Address Allocation (PAA)" => {
                addresses(group).for_each(|address| self.address(address));
            }
            name => {
                let teids = ["gTP-TEID", "TEID", "TEID / GRE Key"];
                let tunnel = teids.iter().find_map(|teid| endpoint(group, teid));
                let tunnel = tunnel.filter(|(_, teid)| *teid != 0 && !name.contains("Control"));
                self.identities
                    .extend(tunnel.map(|(address, teid)| key(("tunnel", address, teid))));
            }
        }
        let may_tell = |child: &&Field| !matches!(child.value, Value::Number(0));
        group.children.iter().filter(may_tell).for_each(|child| self.of_field(child));
    }
}

fn addresses(field: &Field) -> impl Iterator<Item = IpAddr> {
    field.children.iter().filter_map(|child| match child.value {
        Value::Address(address) => Some(address),
        _ => None,
    })
}

/// The address among a field's members, and the number beside it that has this name.
fn endpoint(field: &Field, name: &str) -> Option<(IpAddr, u64)> {
    let address = addresses(field).next()?;
    Some((address, field.children.iter().find(|child| child.def.name == name)?.value.number()?))
}
