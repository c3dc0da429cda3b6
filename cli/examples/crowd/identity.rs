//! A run's messages as another subscriber's. Integrity codes stay as they were: no reader checks them.

use std::net::{IpAddr, Ipv4Addr};

use handover_engine::Trace;
use handover_engine::trace::Pdu;
use handover_wire::schema::Shape;
use handover_wire::{Content, Field, PROTOCOLS, Value, dissect};

use crate::Result;

/// Those of every run.
const MSIN: &str = "0123456789";
const MSISDN: &str = "15550100";
/// More than a node gives out of any kind of number in one run.
const STRIDE: i128 = 256;
/// Parts of the names of the numbers that a node gives out, in lower case.
const NUMBERS: [&str; 9] = [
    "teid",
    "seid",
    "spi",
    "tmsi",
    "ue-ngap-id",
    "ue-s1ap-id",
    "sequence number",
    "hop-by-hop",
    "end-to-end",
];

#[derive(Clone, Copy)]
pub struct Subscriber(pub u16);

impl Subscriber {
    pub fn takes_over(self, run: &Trace) -> Result<Trace> {
        let mut own = run.clone();
        for address in own.lanes.iter_mut().filter_map(|lane| lane.address.as_mut()) {
            *address = self.address(*address);
        }
        for pdu in own.events.iter_mut().filter_map(|event| event.pdu.as_mut()) {
            pdu.bytes = self.message(content(pdu)?, &pdu.bytes)?;
        }
        Ok(own)
    }

    /// Encodes each layer again, from the inside out.
    fn message(self, content: Content, bytes: &[u8]) -> Result<Vec<u8>> {
        let mut layers = dissect(content, bytes);
        layers.iter_mut().for_each(|layer| self.renew(&mut layer.message));
        loop {
            let layer = layers.pop().ok_or("a message has no layers")?;
            let bytes = layer.message.encode()?;
            let Some(carrier) = layer.carrier else { return Ok(bytes) };
            let around = layers.get_mut(carrier.layer).ok_or("a layer has no carrier")?;
            let field = around.message.at_mut(&carrier.field).ok_or("a layer has no carrier")?;
            field.value = Value::Bytes(bytes);
        }
    }

    fn renew(self, field: &mut Field) {
        let name = field.name().to_lowercase();
        match (&mut field.value, &field.def.shape) {
            // Zero stands for no identifier, and a narrow number is a flag, a count or NAS's own.
            (Value::Number(number @ 1..), Shape::Number(range))
                if range.max > 0xffff && NUMBERS.iter().any(|part| name.contains(part)) =>
            {
                *number = (*number + STRIDE * i128::from(self.0)) % (range.max + 1);
            }
            (Value::Bytes(octets), _) if name.ends_with("rand") => {
                octets.iter_mut().zip(self.0.to_be_bytes()).for_each(|(octet, own)| *octet = own);
            }
            (Value::Address(address), _) => *address = self.address(*address),
            (Value::Text(text), _) => *text = self.text(&name, text),
            _ => {}
        }
        field.children.iter_mut().for_each(|child| self.renew(child));
    }

    fn text(self, name: &str, text: &str) -> String {
        let number = self.0;
        match (name, text.parse()) {
            (_, Ok(address)) => self.address(address).to_string(),
            ("rand", _) => format!("{number:04x}{}", text.get(4..).unwrap_or_default()),
            ("session-id", _) => format!("{text};{number}"),
            ("call-id", _) => format!("{number}-{text}"),
            _ => (text.split('/').map(|segment| self.resource(segment)))
                .collect::<Vec<_>>()
                .join("/")
                .replace(MSIN, &format!("01000{number:05}"))
                .replace(MSISDN, &format!("15550{number:05}"))
                .replace("z9hG4bK", &format!("z9hG4bK{number}.")),
        }
    }

    /// A server names a resource by eight hex digits.
    fn resource(self, segment: &str) -> String {
        match i128::from_str_radix(segment, 16) {
            Ok(id) if segment.len() == 8 && segment.starts_with('0') => {
                format!("{:08x}", id + STRIDE * i128::from(self.0))
            }
            _ => segment.to_owned(),
        }
    }

    /// The UE's IPv4 addresses: on the WLAN, inside the IPsec tunnel, and in its sessions.
    fn address(self, address: IpAddr) -> IpAddr {
        let IpAddr::V4(v4) = address else { return address };
        let second = match v4.octets() {
            [192, 168, 1, _] => 1,
            [172, 16, 1, _] => 2,
            [10, 45, _, session] => 64 + session % 64,
            _ => return address,
        };
        let [high, low] = self.0.to_be_bytes();
        Ipv4Addr::new(10, second, high, low).into()
    }
}

/// RRC has a protocol for each channel, and the message's name tells which.
fn content(pdu: &Pdu) -> Result<Content> {
    let outer = pdu.layers.first().ok_or("a message has no layers")?;
    let mut named = PROTOCOLS.iter().filter(|protocol| protocol.name == outer.protocol);
    let found = named.find(|protocol| {
        !protocol.name.ends_with("rrc") || protocol.decode(&pdu.bytes).name() == outer.message
    });
    Ok(Content::Any(found.ok_or_else(|| format!("{} has no protocol", outer.message))?))
}
