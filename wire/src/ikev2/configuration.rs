//! The Configuration payload (RFC 7296 3.15).
//!
//! An empty attribute asks for a value: add one with `.and(IE.build())`. `has` sees it, and `get` gives `None`.

use std::net::IpAddr;

use super::payloads::RESERVED;
use crate::kernel::tlv::PlainTlv;
use crate::schema::*;

crate::values! {
    /// RFC 7296 3.15.
    cfg_type { REQUEST = 1 "CFG_REQUEST", REPLY = 2 "CFG_REPLY", SET = 3 "CFG_SET", ACK = 4 "CFG_ACK" }
}

/// A PDN connection's prefix always has this length. An attribute with another is shown as bytes.
const PREFIX_LENGTH: u8 = 64;

static PREFIXED_IPV6: Form = Form {
    takes: "an IPv6 address, which is sent with prefix length 64",
    read: |bytes| (forms::IPV6.read)(bytes.strip_suffix(&[PREFIX_LENGTH])?),
    write: |value| Some([(forms::IPV6.write)(value)?, vec![PREFIX_LENGTH]].concat()),
};

const fn v4(name: &'static str) -> Ie<IpAddr> {
    ipv4(name).size(0, 4).clause("RFC 7296 3.15.1")
}

const fn v6(name: &'static str) -> Ie<IpAddr> {
    ipv6(name).size(0, 16).clause("RFC 7296 3.15.1")
}

const KEEPS_THE_ADDRESS: &str = "Empty in a request, it asks for a new address; with the address that the UE has, it asks an ePDG for a handover.";

pub static CFG_TYPE: Ie<u64> =
    uint("CFG Type", 8).names(cfg_type::NAMES).initial(cfg_type::REQUEST);
pub static INTERNAL_IP4_ADDRESS: Ie<IpAddr> = v4("INTERNAL_IP4_ADDRESS").about(KEEPS_THE_ADDRESS);
pub static INTERNAL_IP4_NETMASK: Ie<IpAddr> = v4("INTERNAL_IP4_NETMASK");
pub static INTERNAL_IP4_DNS: Ie<IpAddr> = v4("INTERNAL_IP4_DNS");
pub static INTERNAL_IP6_ADDRESS: Ie<IpAddr> = octets("INTERNAL_IP6_ADDRESS", &PREFIXED_IPV6)
    .size(0, 17)
    .clause("RFC 7296 3.15.1")
    .about(KEEPS_THE_ADDRESS);
pub static INTERNAL_IP6_DNS: Ie<IpAddr> = v6("INTERNAL_IP6_DNS");
pub static P_CSCF_IP4_ADDRESS: Ie<IpAddr> = v4("P_CSCF_IP4_ADDRESS").clause("RFC 7651");
pub static P_CSCF_IP6_ADDRESS: Ie<IpAddr> = v6("P_CSCF_IP6_ADDRESS").clause("RFC 7651");

/// Reads as its [`cfg_type`].
pub static CP: Ie<u64> = record(
    "CP",
    &[
        one(&CFG_TYPE).principal(),
        one(&RESERVED),
        optional(&INTERNAL_IP4_ADDRESS).tag(1),
        optional(&INTERNAL_IP4_NETMASK).tag(2),
        many(&INTERNAL_IP4_DNS).tag(3),
        optional(&text("APPLICATION_VERSION")).tag(7),
        optional(&INTERNAL_IP6_ADDRESS).tag(8),
        many(&INTERNAL_IP6_DNS).tag(10),
        many(&bytes("INTERNAL_IP4_SUBNET")).tag(13),
        many(&bytes("INTERNAL_IP6_SUBNET")).tag(15),
        many(&P_CSCF_IP4_ADDRESS).tag(20),
        many(&P_CSCF_IP6_ADDRESS).tag(21),
    ],
)
.framed(&PlainTlv { tag_bits: 16, length_bits: 16 })
.clause("RFC 7296 3.15")
.about("Asks for, or gives, the UE's inner addresses and its servers.")
.read_as();
