//! IEs that hold an address: of a node, a session, a tunnel or the UE.

use std::net::IpAddr;

use crate::schema::*;
use crate::tree::{Field, sibling_number};
use crate::tunnel_control::{Except, flags};

crate::values! {
    /// TS 29.244 8.2.38.
    node_id_type { IPV4 = 0 "IPv4 address", IPV6 = 1 "IPv6 address", FQDN = 2 "FQDN" }
    /// TS 29.244 Table 8.2.56-1: bits 1 to 6 of its first octet, which may be combined.
    outer_header_creation {
        GTPU_IPV4 = 1 "GTP-U/UDP/IPv4", GTPU_IPV6 = 2 "GTP-U/UDP/IPv6", _ = 3 "GTP-U/UDP/IPv4 or GTP-U/UDP/IPv6",
        _ = 4 "UDP/IPv4", _ = 8 "UDP/IPv6", _ = 16 "IPv4", _ = 32 "IPv6",
    }
    /// TS 29.244 8.2.64.
    outer_header_removal {
        GTPU_IPV4 = 0 "GTP-U/UDP/IPv4", GTPU_IPV6 = 1 "GTP-U/UDP/IPv6", _ = 2 "UDP/IPv4", _ = 3 "UDP/IPv6",
        _ = 4 "IPv4", _ = 5 "IPv6", GTPU_IP = 6 "GTP-U/UDP/IP", _ = 7 "VLAN TAG POP", _ = 8 "VLAN TAGs POP-POP",
    }
}

flags! {
    V4, V6,
    CH: "The UP function is to choose the TEID and the address.",
    CHID: "PDRs with the same CHOOSE ID are to get the same F-TEID.",
    IS_DESTINATION = "S/D": "Set: it is matched against a packet's destination. Clear: its source.",
    CHV4: "The UP function is to choose the IPv4 address.",
    CHV6: "The UP function is to choose the IPv6 prefix.",
    IPV6D = "IPv6D", IP6PL,
}

/// These three are parts of several IEs: find the IE first, then read them from it.
pub static IPV4_ADDRESS: Ie<IpAddr> = ipv4("IPv4 address");
pub static IPV6_ADDRESS: Ie<IpAddr> = ipv6("IPv6 address");
pub static TEID: Ie<u64> = hex("TEID", 32);

fn with_address(ie: Field, address: IpAddr) -> Field {
    ie.with(if address.is_ipv4() { &IPV4_ADDRESS } else { &IPV6_ADDRESS }, address)
}

pub static NODE_ID_TYPE: Ie<u64> = uint("Node ID Type", 4).names(node_id_type::NAMES);
pub static NODE_FQDN: Ie<String> = labels("FQDN");
pub static NODE_ID: Ie<Parts> = record(
    "Node ID",
    &[
        one(&spare(4)),
        one(&NODE_ID_TYPE),
        one(&IPV4_ADDRESS).when_is(&NODE_ID_TYPE, &[node_id_type::IPV4]),
        one(&IPV6_ADDRESS).when_is(&NODE_ID_TYPE, &[node_id_type::IPV6]),
        one(&NODE_FQDN).when_is(&NODE_ID_TYPE, &[node_id_type::FQDN]),
    ],
)
.clause("TS 29.244 8.2.38")
.about("Names the sender, and so the association that the message belongs to.");

pub fn node_id(address: IpAddr) -> Field {
    with_address(NODE_ID.build(), address)
}

static F_SEID: [Member; 6] = [
    one(&spare(6)),
    one(&V4),
    one(&V6),
    one(&hex("SEID", 64)).principal(),
    one(&IPV4_ADDRESS).when(&V4),
    one(&IPV6_ADDRESS).when(&V6),
];
/// Reads as its SEID.
pub static CP_F_SEID: Ie<u64> = record("CP F-SEID", &F_SEID)
    .clause("TS 29.244 8.2.37")
    .about("The control plane's name for the session, which the UP function puts in its headers.")
    .read_as();
/// Reads as its SEID.
pub static UP_F_SEID: Ie<u64> = record("UP F-SEID", &F_SEID)
    .clause("TS 29.244 8.2.37")
    .about("The user plane's name for the session, which the CP function puts in its headers.")
    .read_as();

/// An F-SEID or an F-TEID. [`endpoint_in`](super::endpoint_in) reads it back.
pub fn endpoint(ie: &'static Ie<u64>, id: u64, address: IpAddr) -> Field {
    with_address(ie.of(id), address)
}

pub static CHOOSE_ID: Ie<u64> = uint("CHOOSE ID", 8);
static F_TEID: [Member; 9] = [
    one(&spare(4)),
    one(&CHID),
    one(&CH),
    one(&V6),
    one(&V4),
    one(&TEID).unless(&CH, &[1]).principal(),
    one(&IPV4_ADDRESS).when(&V4),
    one(&IPV6_ADDRESS).when(&V6),
    one(&CHOOSE_ID).when(&CHID),
];

/// With CH, the flags V4 and V6 ask for an address instead of announcing one.
static UNLESS_CHOSEN: Except = Except(|def, fields| {
    (def == &IPV4_ADDRESS.def || def == &IPV6_ADDRESS.def)
        && sibling_number(fields, &CH.def) == Some(1)
});

const fn f_teid(name: &'static str, about: &'static str) -> Ie<u64> {
    record(name, &F_TEID).coded_by(&UNLESS_CHOSEN).clause("TS 29.244 8.2.3").about(about).read_as()
}

/// Reads as its TEID. To have it chosen: `LOCAL_F_TEID.build().with(&CH, true).with(&V4, true)`.
pub static LOCAL_F_TEID: Ie<u64> =
    f_teid("Local F-TEID", "The tunnel on which the UP function receives this rule's packets.");
pub static REMOTE_F_TEID: Ie<u64> =
    f_teid("Remote F-TEID", "The tunnel that the peer says it does not know.");

pub static IPV6_PREFIX_LENGTH: Ie<u64> = uint("IPv6 Prefix Length", 8).initial(64);
pub static UE_IP_ADDRESS: Ie<Parts> = record(
    "UE IP address",
    &[
        one(&spare(1)),
        one(&IP6PL),
        one(&CHV6),
        one(&CHV4),
        one(&IPV6D),
        one(&IS_DESTINATION),
        one(&V4),
        one(&V6),
        one(&IPV4_ADDRESS).when(&V4),
        one(&IPV6_ADDRESS).when(&V6),
        one(&uint("IPv6 Prefix Delegation Bits", 8)).when(&IPV6D),
        one(&IPV6_PREFIX_LENGTH).when(&IP6PL),
    ],
)
.clause("TS 29.244 8.2.62")
.about("The address that a packet must have to match; an IPv6 one stands for its /64 prefix.");

/// A UE IP address with at most one address of each family.
pub fn ue_ip_address(addresses: impl IntoIterator<Item = IpAddr>, is_destination: bool) -> Field {
    let ie = UE_IP_ADDRESS.build().with(&IS_DESTINATION, is_destination);
    addresses.into_iter().fold(ie, with_address)
}

/// The `N` values of a description that have none of the bits in `mask`.
const fn without<const N: usize>(mask: u64) -> [u64; N] {
    let (mut values, mut found, mut value) = ([0; N], 0, 0);
    while found < N {
        if value & mask == 0 {
            values[found] = value;
            found += 1;
        }
        value += 1;
    }
    values
}

pub static OUTER_HEADER_CREATION_DESCRIPTION: Ie<u64> =
    uint("Outer Header Creation Description", 6)
        .names(outer_header_creation::NAMES)
        .initial(outer_header_creation::GTPU_IPV4);
static HAS_S_TAG: Ie<bool> = flag("S-TAG flag");
static HAS_C_TAG: Ie<bool> = flag("C-TAG flag");
/// Reads as its TEID.
pub static OUTER_HEADER_CREATION: Ie<u64> = record(
    "Outer Header Creation",
    &[
        one(&HAS_S_TAG),
        one(&HAS_C_TAG),
        one(&OUTER_HEADER_CREATION_DESCRIPTION),
        one(&spare(5)),
        one(&flag("Low Layer SSM and C-TEID")),
        one(&flag("N6 Indication")),
        one(&flag("N19 Indication")),
        one(&TEID)
            .unless(&OUTER_HEADER_CREATION_DESCRIPTION, &without::<16>(0b00_0011))
            .principal(),
        one(&IPV4_ADDRESS).unless(&OUTER_HEADER_CREATION_DESCRIPTION, &without::<8>(0b01_0101)),
        one(&IPV6_ADDRESS).unless(&OUTER_HEADER_CREATION_DESCRIPTION, &without::<8>(0b10_1010)),
        one(&uint("Port Number", 16))
            .unless(&OUTER_HEADER_CREATION_DESCRIPTION, &without::<16>(0b00_1100)),
        one(&hex("C-TAG", 24)).when(&HAS_C_TAG),
        one(&hex("S-TAG", 24)).when(&HAS_S_TAG),
    ],
)
.clause("TS 29.244 8.2.56")
.about("The tunnel into which packets are sent. Changing it is what moves the downlink.")
.read_as();

/// An Outer Header Creation for a GTP-U tunnel.
pub fn outer_header(teid: u64, address: IpAddr) -> Field {
    endpoint(&OUTER_HEADER_CREATION, teid, address)
}

pub static GTPU_EXTENSION_HEADER_DELETION: Ie<u64> =
    uint("GTP-U Extension Header Deletion", 8).names(&[(1, "PDU Session Container")]);
pub static OUTER_HEADER_REMOVAL: Ie<u64> = record(
    "Outer Header Removal",
    &[
        one(&uint("Outer Header Removal Description", 8).names(outer_header_removal::NAMES))
            .principal(),
        optional(&GTPU_EXTENSION_HEADER_DELETION),
    ],
)
.clause("TS 29.244 8.2.64")
.about("The headers to take off a packet that matches.")
.read_as();
