//! The user's packet: IPv4 (RFC 791) without options, or IPv6 (RFC 8200), with UDP (RFC 768) inside.

use std::net::IpAddr;

use crate::diagnostic::Diagnostic;
use crate::kernel::tlv;
use crate::schema::forms::address_octets;
use crate::schema::*;
use crate::tree::Message;

pub static IP: Protocol = Protocol {
    name: "ip",
    dissector: "ip",
    messages: &[&IP_PDU],
    message_type: None,
    decoder: |bytes, _| tlv::decode(&IP_PDU, bytes),
    encoder: encode,
};

crate::values! {
    /// IANA's protocol numbers.
    protocol { _ = 1 "ICMP", _ = 6 "TCP", UDP = 17 "UDP", _ = 58 "ICMPv6" }
}

/// IPv6 calls it Next Header.
pub static PROTOCOL: Ie<u64> = uint("Protocol", 8).names(protocol::NAMES).initial(protocol::UDP);
pub static SOURCE_PORT: Ie<u64> = uint("Source Port", 16);
pub static DESTINATION_PORT: Ie<u64> = uint("Destination Port", 16);
pub static DATA: Ie<Vec<u8>> = bytes("Data");

static VERSION: Ie<u64> = uint("Version", 4).names(&[(4, "IPv4"), (6, "IPv6")]).initial(4);
static SOURCE_V4: Ie<IpAddr> = ipv4("Source Address");
static DESTINATION_V4: Ie<IpAddr> = ipv4("Destination Address");
static SOURCE_V6: Ie<IpAddr> = ipv6("Source Address");
static DESTINATION_V6: Ie<IpAddr> = ipv6("Destination Address");
static TOTAL_LENGTH: Ie<u64> = uint("Total Length", 16).computed();
static PAYLOAD_LENGTH: Ie<u64> = uint("Payload Length", 16).computed();
static HEADER_CHECKSUM: Ie<u64> = hex("Header Checksum", 16).computed();
static UDP_LENGTH: Ie<u64> = uint("Length", 16).computed();
static UDP_CHECKSUM: Ie<u64> = hex("Checksum", 16).computed();

const IPV4_HEADER_OCTETS: usize = 20;
const IPV6_HEADER_OCTETS: usize = 40;

static IPV4_HEADER: Ie<Parts> = record(
    "IPv4 header",
    &[
        one(&uint("IHL", 4).initial(5).computed()),
        one(&hex("Type of Service", 8)),
        one(&TOTAL_LENGTH),
        one(&hex("Identification", 16)),
        one(&spare(1)),
        one(&flag("Don't Fragment").initial(1)),
        one(&flag("More Fragments")),
        one(&uint("Fragment Offset", 13)),
        one(&uint("Time to Live", 8).initial(64)),
        one(&PROTOCOL),
        one(&HEADER_CHECKSUM),
        one(&SOURCE_V4),
        one(&DESTINATION_V4),
    ],
)
.clause("RFC 791 3.1");

static IPV6_HEADER: Ie<Parts> = record(
    "IPv6 header",
    &[
        one(&hex("Traffic Class", 8)),
        one(&hex("Flow Label", 20)),
        one(&PAYLOAD_LENGTH),
        one(&PROTOCOL),
        one(&uint("Hop Limit", 8).initial(64)),
        one(&SOURCE_V6),
        one(&DESTINATION_V6),
    ],
)
.clause("RFC 8200 3");

static UDP_HEADER: Ie<Parts> = record(
    "UDP header",
    &[one(&SOURCE_PORT), one(&DESTINATION_PORT), one(&UDP_LENGTH), one(&UDP_CHECKSUM)],
)
.clause("RFC 768");

pub static IP_PDU: Kind = Kind {
    protocol: &IP,
    code: 0,
    def: record(
        "IP PDU",
        &[
            one(&VERSION),
            one(&IPV4_HEADER).unless(&VERSION, &[6]),
            one(&IPV6_HEADER).when_is(&VERSION, &[6]),
            one(&UDP_HEADER).when_is(&PROTOCOL, &[protocol::UDP]),
            one(&DATA),
        ],
    )
    .clause("RFC 791")
    .about("A packet of the user's, which the nodes forward by their own tables.")
    .into_def(),
};

/// Its source and its destination.
pub fn addresses(message: &Message) -> Option<(IpAddr, IpAddr)> {
    let v4 = message.get(&SOURCE_V4).zip(message.get(&DESTINATION_V4));
    v4.or_else(|| message.get(&SOURCE_V6).zip(message.get(&DESTINATION_V6)))
}

/// The packet with these addresses, in the version of the source's.
pub fn between(message: Message, source: IpAddr, destination: IpAddr) -> Message {
    if source.is_ipv4() {
        message.with(&VERSION, 4).with(&SOURCE_V4, source).with(&DESTINATION_V4, destination)
    } else {
        message.with(&VERSION, 6).with(&SOURCE_V6, source).with(&DESTINATION_V6, destination)
    }
}

fn encode(message: &Message) -> Result<Vec<u8>, Diagnostic> {
    let mut root = message.root.clone();
    let is_v6 = root.has(&IPV6_HEADER);
    let header_octets = if is_v6 { IPV6_HEADER_OCTETS } else { IPV4_HEADER_OCTETS };
    let total = tlv::encode(&root)?.len();
    let payload = total.saturating_sub(header_octets) as u64;
    if root.has(&UDP_CHECKSUM)
        && let Some((source, destination)) = addresses(message)
    {
        root.set(&UDP_LENGTH, payload);
        root.set(&UDP_CHECKSUM, 0);
        let datagram = tlv::encode(&root)?.split_off(header_octets.min(total));
        // The two versions' pseudo-headers differ only in zeros and order, which the sum ignores.
        let pseudo = [protocol::UDP, payload].map(u64::to_be_bytes).concat();
        let sum = checksum(
            &[address_octets(source), address_octets(destination), pseudo, datagram].concat(),
        );
        // Zero would say that there is no checksum.
        root.set(&UDP_CHECKSUM, if sum == 0 { 0xffff } else { sum });
    }
    if root.has(&PAYLOAD_LENGTH) {
        root.set(&PAYLOAD_LENGTH, payload);
    } else if root.has(&HEADER_CHECKSUM) {
        root.set(&TOTAL_LENGTH, total as u64);
        root.set(&HEADER_CHECKSUM, 0);
        let mut header = tlv::encode(&root)?;
        header.truncate(header_octets);
        root.set(&HEADER_CHECKSUM, checksum(&header));
    }
    tlv::encode(&root)
}

/// RFC 1071: the complement of the one's complement sum of 16-bit words.
fn checksum(bytes: &[u8]) -> u64 {
    let words = bytes.iter().zip([8, 0].into_iter().cycle());
    let mut sum: u64 = words.map(|(octet, shift)| u64::from(*octet) << shift).sum();
    while sum > 0xffff {
        sum = (sum & 0xffff) + (sum >> 16);
    }
    sum ^ 0xffff
}
