//! Traffic flow templates (TS 24.008 10.5.6.12), and the packet filter components that they share
//! with 5GS QoS rules (TS 24.501 9.11.4.13).

use std::net::{IpAddr, Ipv4Addr};

use crate::kernel::bits::{Reader, Writer};
use crate::kernel::tlv::{Frame, Framing, PlainTlv};
use crate::schema::*;
use crate::tree::{BitString, Field};

crate::values! {
    tft_operation {
        IGNORE = 0 "Ignore this IE",
        CREATE = 1 "Create new TFT",
        DELETE = 2 "Delete existing TFT",
        ADD_FILTERS = 3 "Add packet filters to existing TFT",
        REPLACE_FILTERS = 4 "Replace packet filters in existing TFT",
        DELETE_FILTERS = 5 "Delete packet filters from existing TFT",
        NONE = 6 "No TFT operation",
    }
    tft_direction {
        _ = 0 "pre Rel-7 TFT filter",
        DOWNLINK = 1 "downlink only",
        UPLINK = 2 "uplink only",
        BIDIRECTIONAL = 3 "bidirectional",
    }
}

static IPV4_ADDRESS: Ie<IpAddr> = ipv4("Address");
static IPV4_MASK: Ie<IpAddr> = ipv4("Mask");
static IPV6_ADDRESS: Ie<IpAddr> = ipv6("Address");
static IPV6_MASK: Ie<IpAddr> = ipv6("Mask");
static PREFIX_LENGTH: Ie<u64> = uint("Prefix length", 8);
static LOW_PORT: Ie<u64> = uint("Low limit", 16);
static HIGH_PORT: Ie<u64> = uint("High limit", 16);
static IPV4_NETWORK: [Member; 2] = [one(&IPV4_ADDRESS).principal(), one(&IPV4_MASK)];
static IPV6_NETWORK: [Member; 2] = [one(&IPV6_ADDRESS).principal(), one(&PREFIX_LENGTH)];
static PORT_RANGE: [Member; 2] = [one(&LOW_PORT), one(&HIGH_PORT)];
static MAC_RANGE: [Member; 2] = [one(&hex("Low limit", 48)), one(&hex("High limit", 48))];
static VID: [Member; 2] = [one(&spare(4)), one(&uint("VID", 12))];
static PCP_DEI: [Member; 3] = [one(&spare(4)), one(&uint("PCP", 3)), one(&flag("DEI"))];

/// Only in a QoS rule.
pub static MATCH_ALL: Ie<()> = empty("Match-all");
static IPV4_REMOTE: Ie<Parts> = record("IPv4 remote address", &IPV4_NETWORK);
static IPV4_LOCAL: Ie<Parts> = record("IPv4 local address", &IPV4_NETWORK);
static IPV6_REMOTE_MASKED: Ie<Parts> =
    record("IPv6 remote address", &[one(&IPV6_ADDRESS).principal(), one(&IPV6_MASK)]);
static IPV6_REMOTE: Ie<Parts> = record("IPv6 remote address/prefix length", &IPV6_NETWORK);
static IPV6_LOCAL: Ie<Parts> = record("IPv6 local address/prefix length", &IPV6_NETWORK);
static PROTOCOL: Ie<u64> = uint("Protocol identifier/Next header", 8).names(&[
    (1, "ICMP"),
    (6, "TCP"),
    (17, "UDP"),
    (50, "ESP"),
    (58, "ICMPv6"),
]);
static LOCAL_PORT: Ie<u64> = uint("Single local port", 16);
static LOCAL_PORTS: Ie<Parts> = record("Local port range", &PORT_RANGE);
static REMOTE_PORT: Ie<u64> = uint("Single remote port", 16);
static REMOTE_PORTS: Ie<Parts> = record("Remote port range", &PORT_RANGE);

static COMPONENTS: [Member; 21] = [
    optional(&IPV4_REMOTE).tag(0x10),
    optional(&IPV4_LOCAL).tag(0x11),
    optional(&IPV6_REMOTE).tag(0x21),
    optional(&IPV6_LOCAL).tag(0x23),
    optional(&PROTOCOL).tag(0x30),
    optional(&LOCAL_PORT).tag(0x40),
    optional(&LOCAL_PORTS).tag(0x41),
    optional(&REMOTE_PORT).tag(0x50),
    optional(&REMOTE_PORTS).tag(0x51),
    optional(&hex("Security parameter index", 32)).tag(0x60),
    optional(&record(
        "Type of service/Traffic class",
        &[one(&hex("Class", 8)), one(&hex("Mask", 8))],
    ))
    .tag(0x70),
    optional(&record("Flow label", &[one(&spare(4)), one(&hex("Label", 20))])).tag(0x80),
    optional(&hex("Destination MAC address", 48)).tag(0x81),
    optional(&hex("Source MAC address", 48)).tag(0x82),
    optional(&record("802.1Q C-TAG VID", &VID)).tag(0x83),
    optional(&record("802.1Q S-TAG VID", &VID)).tag(0x84),
    optional(&record("802.1Q C-TAG PCP/DEI", &PCP_DEI)).tag(0x85),
    optional(&record("802.1Q S-TAG PCP/DEI", &PCP_DEI)).tag(0x86),
    optional(&hex("Ethertype", 16)).tag(0x87),
    optional(&record("Destination MAC address range", &MAC_RANGE)).tag(0x88),
    optional(&record("Source MAC address range", &MAC_RANGE)).tag(0x89),
];

/// The components of a TFT's packet filter. It takes `.length(8)`.
pub static TFT_FILTER_CONTENTS: Ie<Parts> = record("Packet filter contents", &COMPONENTS)
    .header(&[optional(&IPV6_REMOTE_MASKED).tag(0x20)])
    .framed(&Components);
/// The components of a QoS rule's packet filter. It takes `.length(8)`.
pub static RULE_FILTER_CONTENTS: Ie<Parts> = record("Packet filter contents", &COMPONENTS)
    .header(&[optional(&MATCH_ALL).tag(0x01)])
    .framed(&Components);

/// A type, then a value whose size follows from it. So an unknown type takes all that is left.
struct Components;

fn width(def: &Def) -> usize {
    match &def.shape {
        Shape::Number(number) => number.bits.into(),
        Shape::Octets(octets) => octets.size.min * 8,
        _ => def.members().map(|member| width(member.def)).sum(),
    }
}

impl Framing for Components {
    fn read(&self, reader: &mut Reader, record: &'static Def) -> Option<Frame> {
        let tag = Tag { id: reader.number(8)? as u32, ..Tag::default() };
        let member = record.members().find(|member| member.answers_to(tag));
        let content_bits = member.map_or(reader.remaining(), |member| width(member.def));
        Some(Frame { tag, content_bits, padding_bits: 0 })
    }

    fn write(
        &self,
        writer: &mut Writer,
        tag: Tag,
        member: Option<&Member>,
        content: &BitString,
    ) -> Result<(), String> {
        if let Some(bits) =
            member.map(|member| width(member.def)).filter(|bits| *bits != content.len)
        {
            return Err(format!("it takes {} octets", bits / 8));
        }
        writer.number(tag.id.into(), 8);
        writer.bit_string(content);
        Ok(())
    }

    fn label(&self, tag: Tag) -> String {
        format!("Component type {}", tag.id)
    }
}

pub static TFT_OPERATION: Ie<u64> =
    uint("TFT operation code", 3).names(tft_operation::NAMES).initial(tft_operation::CREATE);
pub static TFT_FILTER_ID: Ie<u64> = uint("Packet filter identifier", 4);
pub static TFT_FILTER_DIRECTION: Ie<u64> = uint("Packet filter direction", 2)
    .names(tft_direction::NAMES)
    .initial(tft_direction::BIDIRECTIONAL);
pub static TFT_FILTER_PRECEDENCE: Ie<u64> = uint("Packet filter evaluation precedence", 8)
    .about("Filters are tried from the lowest value up; no two in a PDN connection may share one.");
pub static TFT_FILTER: Ie<Parts> = record(
    "Packet filter",
    &[
        one(&spare(2)),
        one(&TFT_FILTER_DIRECTION),
        one(&TFT_FILTER_ID),
        one(&TFT_FILTER_PRECEDENCE),
        one(&TFT_FILTER_CONTENTS).length(8),
    ],
);
pub static TFT_DELETED_FILTER: Ie<u64> =
    record("Packet filter to delete", &[one(&spare(4)), one(&TFT_FILTER_ID)]).read_as();

static HAS_PARAMETERS: Ie<bool> = flag("E bit");
static FILTER_COUNT: Ie<u64> = uint("Number of packet filters", 4).computed();
static PARAMETERS: Ie<Parts> = record(
    "Parameters list",
    &[
        many(&bytes("Authorization Token")).tag(1),
        many(&hex("Flow Identifier", 32)).tag(2),
        many(&bytes("Packet Filter Identifiers")).tag(3),
    ],
)
.framed(&PlainTlv { tag_bits: 8, length_bits: 8 });

static TEMPLATE: [Member; 6] = [
    one(&TFT_OPERATION),
    one(&HAS_PARAMETERS),
    one(&FILTER_COUNT),
    many(&TFT_FILTER)
        .counted_by(&FILTER_COUNT)
        .unless(&TFT_OPERATION, &[tft_operation::DELETE_FILTERS]),
    many(&TFT_DELETED_FILTER)
        .counted_by(&FILTER_COUNT)
        .when_is(&TFT_OPERATION, &[tft_operation::DELETE_FILTERS]),
    one(&PARAMETERS).when(&HAS_PARAMETERS),
];

pub static TFT: Ie<Parts> = tft("TFT");

/// A traffic flow template, under the name that a protocol gives it.
pub const fn tft(name: &'static str) -> Ie<Parts> {
    record(name, &TEMPLATE)
        .clause("TS 24.008 10.5.6.12")
        .about("The packet filters that say which packets take this bearer.")
}

/// The components that a node matches packets on; `None` matches anything. "Local" is the UE's end.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct FilterComponents {
    /// An address and its prefix length.
    pub remote: Option<(IpAddr, u8)>,
    pub local: Option<(IpAddr, u8)>,
    pub protocol: Option<u8>,
    /// The lowest and the highest.
    pub remote_ports: Option<(u16, u16)>,
    pub local_ports: Option<(u16, u16)>,
}

impl FilterComponents {
    /// From a packet filter, or its contents.
    pub fn read(filter: &Field) -> Self {
        let network =
            |ies: &[&'static Ie<Parts>]| read_network(ies.iter().find_map(|ie| filter.find(ie))?);
        let ports = |single, range| {
            let limits = |range: &Field| range.get(&LOW_PORT).zip(range.get(&HIGH_PORT));
            let single = filter.get(single).map(|port: u64| (port, port));
            let (low, high) = single.or_else(|| limits(filter.find::<Parts>(range)?))?;
            Some((low as u16, high as u16))
        };
        FilterComponents {
            remote: network(&[&IPV4_REMOTE, &IPV6_REMOTE, &IPV6_REMOTE_MASKED]),
            local: network(&[&IPV4_LOCAL, &IPV6_LOCAL]),
            protocol: filter.get(&PROTOCOL).map(|protocol| protocol as u8),
            remote_ports: ports(&REMOTE_PORT, &REMOTE_PORTS),
            local_ports: ports(&LOCAL_PORT, &LOCAL_PORTS),
        }
    }

    /// As [`TFT_FILTER_CONTENTS`] or [`RULE_FILTER_CONTENTS`]; the latter says "Match-all" if it would be empty.
    pub fn field(&self, contents: &'static Ie<Parts>) -> Field {
        let ports =
            |(low, high): (u16, u16), single: &'static Ie<u64>, range: &'static Ie<Parts>| {
                if low == high {
                    single.of(low.into())
                } else {
                    range.build().with(&LOW_PORT, low.into()).with(&HIGH_PORT, high.into())
                }
            };
        let matches_all = *self == Self::default() && contents.def == RULE_FILTER_CONTENTS.def;
        contents
            .build()
            .and_all(matches_all.then(|| MATCH_ALL.build()))
            .and_all(self.remote.map(|remote| network_field(remote, &IPV4_REMOTE, &IPV6_REMOTE)))
            .and_all(self.local.map(|local| network_field(local, &IPV4_LOCAL, &IPV6_LOCAL)))
            .maybe(&PROTOCOL, self.protocol.map(u64::from))
            .and_all(self.local_ports.map(|range| ports(range, &LOCAL_PORT, &LOCAL_PORTS)))
            .and_all(self.remote_ports.map(|range| ports(range, &REMOTE_PORT, &REMOTE_PORTS)))
    }
}

fn read_network(component: &Field) -> Option<(IpAddr, u8)> {
    let address = component.get(&IPV4_ADDRESS).or(component.get(&IPV6_ADDRESS))?;
    let prefix = match component.get(&IPV4_MASK).or(component.get(&IPV6_MASK)) {
        Some(IpAddr::V4(mask)) => mask.to_bits().leading_ones() as u8,
        Some(IpAddr::V6(mask)) => mask.to_bits().leading_ones() as u8,
        None => component.get(&PREFIX_LENGTH)? as u8,
    };
    Some((address, prefix))
}

fn network_field(
    (address, prefix): (IpAddr, u8),
    v4: &'static Ie<Parts>,
    v6: &'static Ie<Parts>,
) -> Field {
    if address.is_ipv6() {
        return v6.build().with(&IPV6_ADDRESS, address).with(&PREFIX_LENGTH, prefix.into());
    }
    let mask = Ipv4Addr::from_bits(!u32::MAX.checked_shr(prefix.into()).unwrap_or(0));
    v4.build().with(&IPV4_ADDRESS, address).with(&IPV4_MASK, mask.into())
}

/// One packet filter of a TFT.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TftFilter {
    pub id: u8,
    /// One of [`tft_direction`].
    pub direction: u64,
    pub precedence: u8,
    pub components: FilterComponents,
}

impl TftFilter {
    pub fn read_all(tft: &Field) -> Vec<Self> {
        let read = |filter: &Field| {
            Some(TftFilter {
                id: filter.get(&TFT_FILTER_ID)? as u8,
                direction: filter.get(&TFT_FILTER_DIRECTION)?,
                precedence: filter.get(&TFT_FILTER_PRECEDENCE)? as u8,
                components: FilterComponents::read(filter),
            })
        };
        tft.all(&TFT_FILTER).into_iter().filter_map(read).collect()
    }

    /// To [`Field::push`] into a TFT.
    pub fn field(&self) -> Field {
        TFT_FILTER
            .build()
            .with(&TFT_FILTER_ID, self.id.into())
            .with(&TFT_FILTER_DIRECTION, self.direction)
            .with(&TFT_FILTER_PRECEDENCE, self.precedence.into())
            .and(self.components.field(&TFT_FILTER_CONTENTS))
    }
}
