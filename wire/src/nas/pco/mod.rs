//! Protocol configuration options (TS 24.008 10.5.6.3): what the UE and the SMF or P-GW tell each
//! other through the nodes between them. A container's meaning depends on the direction.

mod ppp;
mod slice;

use std::net::IpAddr;

use crate::kernel::bits::{Reader, Writer};
use crate::kernel::tlv::{Frame, Framing, PlainTlv};
use crate::nas5gs::{QOS_FLOW_DESCRIPTION, QOS_RULE, SESSION_AMBR};
use crate::schema::*;
use crate::tree::BitString;

crate::values! {
    /// Values 1 to 3 are in TS 24.501 9.11.4.1. The order of 4 to 7, from TS 24.193, is unconfirmed.
    atsss_steering {
        LL = 1 "ATSSS-LL with any steering mode",
        MPTCP_AND_STANDBY_LL = 2 "MPTCP, and ATSSS-LL with only active-standby",
        MPTCP_AND_LL = 3 "MPTCP, and ATSSS-LL with any steering mode",
        MPQUIC_AND_STANDBY_LL = 4 "MPQUIC, and ATSSS-LL with only active-standby",
        MPQUIC_AND_LL = 5 "MPQUIC, and ATSSS-LL with any steering mode",
        MPTCP_MPQUIC_AND_STANDBY_LL = 6 "MPTCP, MPQUIC, and ATSSS-LL with only active-standby",
        MPTCP_MPQUIC_AND_LL = 7 "MPTCP, MPQUIC, and ATSSS-LL with any steering mode",
    }
}

pub static PCO_UPLINK: Ie<Parts> = uplink_options("Protocol configuration options");
pub static PCO_DOWNLINK: Ie<Parts> = downlink_options("Protocol configuration options");
pub static EPCO_UPLINK: Ie<Parts> =
    uplink_options("Extended protocol configuration options").clause("TS 24.008 10.5.6.3A");
pub static EPCO_DOWNLINK: Ie<Parts> =
    downlink_options("Extended protocol configuration options").clause("TS 24.008 10.5.6.3A");

/// Options from the UE, under the name that a protocol gives them.
pub const fn uplink_options(name: &'static str) -> Ie<Parts> {
    record(name, &UPLINK_OPTIONS)
        .framed(&UPLINK)
        .clause("TS 24.008 10.5.6.3")
        .about("What the UE asks of the session's anchor; the nodes between pass it on unread.")
}

/// Options for the UE, under the name that a protocol gives them.
pub const fn downlink_options(name: &'static str) -> Ie<Parts> {
    record(name, &DOWNLINK_OPTIONS)
        .framed(&DOWNLINK)
        .clause("TS 24.008 10.5.6.3")
        .about("What the session's anchor tells the UE; the nodes between pass it on unread.")
}

pub static P_CSCF_IPV6_REQUEST: Ie<()> = empty("P-CSCF IPv6 Address Request");
pub static P_CSCF_IPV4_REQUEST: Ie<()> = empty("P-CSCF IPv4 Address Request");
pub static DNS_IPV6_REQUEST: Ie<()> = empty("DNS Server IPv6 Address Request");
pub static DNS_IPV4_REQUEST: Ie<()> = empty("DNS Server IPv4 Address Request");
pub static IM_CN_SIGNALING_FLAG: Ie<()> = empty("IM CN Subsystem Signaling Flag");
pub static ADDRESS_VIA_NAS: Ie<()> = empty("IP address allocation via NAS signalling");
pub static IPV4_LINK_MTU_REQUEST: Ie<()> = empty("IPv4 Link MTU Request");
pub static PCO_PDU_SESSION_ID: Ie<u64> = uint("PDU session ID", 8)
    .about("The identity that this PDN connection has, or will have, as a PDU session in 5GS.");
pub static ATSSS_ST: Ie<u64> = uint("ATSSS-ST", 4).names(atsss_steering::NAMES);
pub static ATSSS_REQUEST: Ie<u64> = record("ATSSS request", &[one(&spare(4)), one(&ATSSS_ST)])
    .clause("TS 24.193")
    .about(
        "Asks for a PDN connection as one leg of an MA PDU session, and says how the UE can steer.",
    )
    .read_as();

pub static P_CSCF_IPV6_ADDRESS: Ie<IpAddr> = ipv6("P-CSCF IPv6 Address");
pub static P_CSCF_IPV4_ADDRESS: Ie<IpAddr> = ipv4("P-CSCF IPv4 Address");
pub static DNS_IPV6_ADDRESS: Ie<IpAddr> = ipv6("DNS Server IPv6 Address");
pub static DNS_IPV4_ADDRESS: Ie<IpAddr> = ipv4("DNS Server IPv4 Address");
pub static IPV4_LINK_MTU: Ie<u64> = uint("IPv4 Link MTU", 16).unit("octets");
pub static PCO_SST: Ie<u64> = uint("SST", 8);
pub static PCO_SD: Ie<u64> = hex("SD", 24);
pub static PCO_S_NSSAI_PLMN: Ie<String> = plmn("S-NSSAI PLMN ID");
pub static PCO_S_NSSAI: Ie<Parts> = record(
    "S-NSSAI",
    &[
        one(&PCO_SST).principal(),
        optional(&PCO_SD),
        optional(&uint("Mapped HPLMN SST", 8)),
        optional(&hex("Mapped HPLMN SD", 24)),
        one(&PCO_S_NSSAI_PLMN),
    ],
)
.coded_by(&slice::SliceAndPlmn)
.about("The slice that the UE names when it moves this PDN connection to 5GS.");
pub static PCO_QOS_RULES: Ie<Parts> = qos_rules("QoS rules");
pub static PCO_QOS_FLOW_DESCRIPTIONS: Ie<Parts> = qos_flow_descriptions("QoS flow descriptions");
pub static PCO_LONG_QOS_RULES: Ie<Parts> = qos_rules("QoS rules with the length of two octets");
pub static PCO_LONG_QOS_FLOW_DESCRIPTIONS: Ie<Parts> =
    qos_flow_descriptions("QoS flow descriptions with the length of two octets");
pub static ATSSS_RESPONSE: Ie<Vec<u8>> = bytes("ATSSS response with the length of two octets")
    .clause("TS 24.193")
    .about("Confirms that the PDN connection is a leg of an MA PDU session.");

static EXTENSION: Ie<u64> = uint("Extension", 1).names(&[(1, "last octet")]).initial(1);
static CONFIGURATION_PROTOCOL: Ie<u64> =
    uint("Configuration protocol", 3).names(&[(0, "PPP for use with IP PDP type or IP PDN type")]);

/// RFC 1332 and RFC 1877. An option's length counts its own two octets of header.
static IPCP_OPTIONS: Ie<Parts> = record(
    "Options",
    &[
        optional(&ipv4("IP-Address")).tag(3),
        optional(&ipv4("Primary DNS Server Address")).tag(129),
        optional(&ipv4("Secondary DNS Server Address")).tag(131),
    ],
)
.framed(&ppp::Options);
static IPCP: Ie<Parts> = record(
    "IPCP",
    &[
        one(&uint("Code", 8).initial(1).names(&[
            (1, "Configure-Request"),
            (2, "Configure-Ack"),
            (3, "Configure-Nak"),
            (4, "Configure-Reject"),
        ])),
        one(&uint("Identifier", 8)),
        one(&uint("Length", 16).computed()),
        optional(&IPCP_OPTIONS),
    ],
)
.coded_by(&ppp::Packet)
.clause("RFC 1332");

const fn qos_rules(name: &'static str) -> Ie<Parts> {
    list(name, one(&QOS_RULE))
        .size(1, usize::MAX)
        .about("The QoS rules that this bearer becomes in 5GS.")
}

const fn qos_flow_descriptions(name: &'static str) -> Ie<Parts> {
    list(name, one(&QOS_FLOW_DESCRIPTION))
        .size(1, usize::MAX)
        .about("The QoS flows that this bearer becomes in 5GS.")
}

const fn option<T>(id: u32, ie: &'static Ie<T>) -> Member {
    optional(ie).tag(id).length(8)
}

static UPLINK_OPTIONS: [Member; 23] = [
    one(&EXTENSION),
    one(&spare(4)),
    one(&CONFIGURATION_PROTOCOL),
    option(0x8021, &IPCP).repeated(),
    option(0x01, &P_CSCF_IPV6_REQUEST),
    option(0x02, &IM_CN_SIGNALING_FLAG),
    option(0x03, &DNS_IPV6_REQUEST),
    option(0x05, &empty("MS Support of Network Requested Bearer Control indicator")),
    option(0x0a, &ADDRESS_VIA_NAS),
    option(0x0b, &empty("IPv4 address allocation via DHCPv4")),
    option(0x0c, &P_CSCF_IPV4_REQUEST),
    option(0x0d, &DNS_IPV4_REQUEST),
    option(0x0e, &empty("MSISDN Request")),
    option(0x10, &IPV4_LINK_MTU_REQUEST),
    option(0x11, &empty("MS support of Local address in TFT indicator")),
    option(0x12, &empty("P-CSCF Re-selection support")),
    option(
        0x17,
        &uint("3GPP PS data off UE status", 8).names(&[(1, "deactivated"), (2, "activated")]),
    ),
    option(0x1a, &PCO_PDU_SESSION_ID),
    option(0x22, &uint("5GSM cause value", 8)),
    option(0x23, &empty("QoS rules with the length of two octets support indicator")),
    option(0x24, &empty("QoS flow descriptions with the length of two octets support indicator")),
    option(0x30, &ATSSS_REQUEST),
    option(0x31, &empty("DNS server security information indicator")),
];

static DOWNLINK_OPTIONS: [Member; 20] = [
    one(&EXTENSION),
    one(&spare(4)),
    one(&CONFIGURATION_PROTOCOL),
    option(0x8021, &IPCP).repeated(),
    option(0x01, &P_CSCF_IPV6_ADDRESS).repeated(),
    option(0x02, &IM_CN_SIGNALING_FLAG),
    option(0x03, &DNS_IPV6_ADDRESS).repeated(),
    option(0x05, &uint("Selected Bearer Control Mode", 8).names(&[(1, "MS only"), (2, "MS/NW")])),
    option(0x0c, &P_CSCF_IPV4_ADDRESS).repeated(),
    option(0x0d, &DNS_IPV4_ADDRESS).repeated(),
    option(0x10, &IPV4_LINK_MTU),
    option(0x11, &empty("Network support of Local address in TFT indicator")),
    option(0x17, &empty("3GPP PS data off support indication")),
    option(0x1b, &PCO_S_NSSAI),
    option(0x1c, &PCO_QOS_RULES).repeated(),
    option(0x1d, &SESSION_AMBR),
    option(0x1f, &PCO_QOS_FLOW_DESCRIPTIONS).repeated(),
    option(0x23, &PCO_LONG_QOS_RULES).length(16),
    option(0x24, &PCO_LONG_QOS_FLOW_DESCRIPTIONS).length(16),
    option(0x30, &ATSSS_RESPONSE).length(16),
];

/// An identifier of two octets, and a length of one unless the identifier is among `long`.
struct Containers {
    long: &'static [u32],
}

// 0051H and 0056H, from Release 18, are unconfirmed.
static UPLINK: Containers = Containers { long: &[0x41, 0x51, 0x56] };
static DOWNLINK: Containers =
    Containers { long: &[0x23, 0x24, 0x30, 0x31, 0x32, 0x41, 0x51, 0x56] };

impl Containers {
    fn layout(&self, id: u32) -> PlainTlv {
        PlainTlv { tag_bits: 16, length_bits: if self.long.contains(&id) { 16 } else { 8 } }
    }
}

impl Framing for Containers {
    fn read(&self, reader: &mut Reader, record: &'static Def) -> Option<Frame> {
        self.layout(reader.peek(16)? as u32).read(reader, record)
    }

    fn write(
        &self,
        writer: &mut Writer,
        tag: Tag,
        member: Option<&Member>,
        content: &BitString,
    ) -> Result<(), String> {
        self.layout(tag.id).write(writer, tag, member, content)
    }

    fn label(&self, tag: Tag) -> String {
        match tag.id {
            0xc021 => "LCP".to_owned(),
            0xc023 => "PAP".to_owned(),
            0xc223 => "CHAP".to_owned(),
            id => format!("Container {id:04X}H"),
        }
    }
}
