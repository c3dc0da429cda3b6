//! The IEs that describe a PDU session.

use std::net::IpAddr;

use super::mobility::FURTHER_OCTETS;
use crate::nas::timer::GPRS_TIMER;
use crate::schema::*;
use crate::tree::Field;

crate::values! {
    /// TS 24.501 9.11.4.11.
    pdu_session_type { IPV4 = 1 "IPv4", IPV6 = 2 "IPv6", IPV4V6 = 3 "IPv4v6", UNSTRUCTURED = 4 "Unstructured", ETHERNET = 5 "Ethernet" }
    /// TS 24.501 9.11.4.16.
    ssc_mode { ONE = 1 "SSC mode 1", TWO = 2 "SSC mode 2", THREE = 3 "SSC mode 3" }
    /// TS 24.501 9.11.4.7.
    integrity_rate { _ = 0 "64 kbps", _ = 1 "NULL", FULL = 0xff "Full data rate" }
    /// TS 24.501 Table 9.11.4.1.1. Values 4 to 7 are in V19.1.1; V19.6.2 reserves them again.
    atsss_st {
        NOT_SUPPORTED = 0 "ATSSS not supported",
        LL_ANY = 1 "ATSSS-LL with any steering mode",
        MPTCP_AND_LL_ACTIVE_STANDBY = 2 "MPTCP with any steering mode and ATSSS-LL with only active-standby",
        MPTCP_AND_LL_ANY = 3 "MPTCP and ATSSS-LL with any steering mode",
        _ = 4 "MPQUIC with any steering mode and ATSSS-LL with only active-standby",
        _ = 5 "MPQUIC and ATSSS-LL with any steering mode",
        _ = 6 "MPTCP and MPQUIC with any steering mode and ATSSS-LL with only active-standby",
        _ = 7 "MPTCP, MPQUIC and ATSSS-LL with any steering mode",
    }
}

pub static DNN: Ie<String> = labels("DNN")
    .clause("TS 24.501 9.11.2.1B")
    .about("The data network that the session reaches; an APN in EPS.");

static SESSION_TYPE: [Member; 2] = [
    one(&spare(1)),
    one(&uint("PDU session type value", 3).names(pdu_session_type::NAMES).initial(1)),
];
pub static PDU_SESSION_TYPE: Ie<u64> =
    record("PDU session type", &SESSION_TYPE).clause("TS 24.501 9.11.4.11").read_as();
pub static SELECTED_PDU_SESSION_TYPE: Ie<u64> =
    record("Selected PDU session type", &SESSION_TYPE).clause("TS 24.501 9.11.4.11").read_as();

static CONTINUITY: [Member; 2] =
    [one(&spare(1)), one(&uint("SSC mode value", 3).names(ssc_mode::NAMES).initial(1))];
pub static SSC_MODE: Ie<u64> = record("SSC mode", &CONTINUITY)
    .clause("TS 24.501 9.11.4.16")
    .about("In mode 1 the session keeps its anchor and address wherever the UE goes.")
    .read_as();
pub static SELECTED_SSC_MODE: Ie<u64> =
    record("Selected SSC mode", &CONTINUITY).clause("TS 24.501 9.11.4.16").read_as();

pub static SSC1_ALLOWED: Ie<bool> = flag("SSC1");
pub static ALLOWED_SSC_MODE: Ie<Parts> = record(
    "Allowed SSC mode",
    &[one(&spare(1)), one(&flag("SSC3")), one(&flag("SSC2")), one(&SSC1_ALLOWED)],
)
.clause("TS 24.501 9.11.4.5");

const fn integrity_rate(name: &'static str) -> Ie<u64> {
    uint(name, 8).names(integrity_rate::NAMES).initial(integrity_rate::FULL)
}

pub static INTEGRITY_RATE_UPLINK: Ie<u64> = integrity_rate("Maximum data rate for uplink");
pub static INTEGRITY_RATE_DOWNLINK: Ie<u64> = integrity_rate("Maximum data rate for downlink");
pub static INTEGRITY_PROTECTION_MAXIMUM_DATA_RATE: Ie<Parts> = record(
    "Integrity protection maximum data rate",
    &[one(&INTEGRITY_RATE_UPLINK), one(&INTEGRITY_RATE_DOWNLINK)],
)
.clause("TS 24.501 9.11.4.7");

pub static ATSSS_ST: Ie<u64> = uint("ATSSS-ST", 4)
    .names(atsss_st::NAMES)
    .about("How the UE can steer traffic between the two accesses of an MA PDU session.");
pub static MPQUIC_IP: Ie<bool> = flag("MPQUIC-IP");
pub static MPQUIC_UDP: Ie<bool> = flag("MPQUIC-UDP");
pub static MPTCP: Ie<bool> = flag("MPTCP");
pub static ATSSS_LL: Ie<u64> = uint("ATSSS-LL", 2).names(&[
    (0, "not supported"),
    (1, "only active-standby steering mode"),
    (2, "any steering mode"),
]);
static EPT_S1: Ie<bool> = flag("EPT-S1");

static CAPABILITY_OCTET_4: Ie<Parts> = record(
    "From octet 4",
    &[
        one(&MPQUIC_IP),
        one(&MPQUIC_UDP),
        one(&MPTCP),
        one(&ATSSS_LL),
        one(&flag("RTPMMII")),
        one(&flag("SDNAEPC")),
        one(&flag("APMQF")),
        optional(&FURTHER_OCTETS),
    ],
);

pub static SM_CAPABILITY: Ie<Parts> = record(
    "5GSM capability",
    &[
        one(&flag("TPMIC")),
        one(&ATSSS_ST),
        one(&EPT_S1),
        one(&flag("MH6-PDU")),
        one(&flag("RQoS")),
        optional(&CAPABILITY_OCTET_4),
    ],
)
.clause("TS 24.501 9.11.4.1")
.about("What the UE can do in this session.");

pub static SM_NETWORK_FEATURE_SUPPORT: Ie<Parts> = record(
    "5GSM network feature support",
    &[one(&spare(6)), one(&flag("NAPS")), one(&EPT_S1), optional(&FURTHER_OCTETS)],
)
.clause("TS 24.501 9.11.4.18");

pub static MAXIMUM_NUMBER_OF_SUPPORTED_PACKET_FILTERS: Ie<u64> = record(
    "Maximum number of supported packet filters",
    &[one(&uint("Packet filters", 11).initial(17)), one(&spare(5))],
)
.clause("TS 24.501 9.11.4.9")
.read_as();

pub static ALWAYS_ON_PDU_SESSION_REQUESTED: Ie<bool> =
    record("Always-on PDU session requested", &[one(&spare(3)), one(&flag("APSR"))])
        .clause("TS 24.501 9.11.4.4")
        .read_as();
pub static ALWAYS_ON_PDU_SESSION_INDICATION: Ie<bool> =
    record("Always-on PDU session indication", &[one(&spare(3)), one(&flag("APSI"))])
        .clause("TS 24.501 9.11.4.3")
        .read_as();

pub static RE_ATTEMPT_INDICATOR: Ie<Parts> =
    record("Re-attempt indicator", &[one(&spare(6)), one(&flag("EPLMNC")), one(&flag("RATC"))])
        .clause("TS 24.501 9.11.4.17");
pub static RQ_TIMER_VALUE: Ie<Parts> =
    record("RQ timer value", &GPRS_TIMER).clause("TS 24.501 9.11.2.3");

pub static IPV4_ADDRESS: Ie<IpAddr> = ipv4("IPv4 address");
pub static INTERFACE_IDENTIFIER: Ie<u64> = hex("IPv6 interface identifier", 64);
pub static ADDRESS_TYPE: Ie<u64> = uint("PDU session type value", 3)
    .names(pdu_session_type::NAMES.split_at(3).0)
    .initial(pdu_session_type::IPV4);
static SI6LLA: Ie<bool> = flag("SI6LLA");

pub static PDU_ADDRESS: Ie<Parts> = record(
    "PDU address",
    &[
        one(&spare(4)),
        one(&SI6LLA),
        one(&ADDRESS_TYPE),
        one(&INTERFACE_IDENTIFIER)
            .when_is(&ADDRESS_TYPE, &[pdu_session_type::IPV6, pdu_session_type::IPV4V6]),
        one(&IPV4_ADDRESS)
            .when_is(&ADDRESS_TYPE, &[pdu_session_type::IPV4, pdu_session_type::IPV4V6])
            .principal(),
        one(&ipv6("SMF's IPv6 link local address")).when(&SI6LLA),
    ],
)
.clause("TS 24.501 9.11.4.10")
.about("The UE's address in this session. A handover keeps it.");

/// A [`PDU_ADDRESS`] of the type that fits what it is given.
pub fn pdu_address(ipv4: Option<IpAddr>, interface_identifier: Option<u64>) -> Field {
    let dual =
        (ipv4.is_some() && interface_identifier.is_some()).then_some(pdu_session_type::IPV4V6);
    PDU_ADDRESS
        .build()
        .maybe(&ADDRESS_TYPE, dual)
        .maybe(&IPV4_ADDRESS, ipv4)
        .maybe(&INTERFACE_IDENTIFIER, interface_identifier)
}
