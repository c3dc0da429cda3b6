//! The messages and IEs of EPS session management (TS 24.301 8.3).

use std::net::{IpAddr, Ipv4Addr};

use super::ESM_CAUSE;
use super::emm_ies::timer_3;
use super::header::kind;
use super::minor::{DEVICE_PROPERTIES, brief};
use crate::nas::eps_qos::{APN_AMBR, EPS_QOS, EXTENDED_APN_AMBR, EXTENDED_EPS_QOS, eps_qos};
use crate::nas::framing::{half, lv, tlv, tlv_e, tv};
use crate::nas::pco::{EPCO_DOWNLINK, EPCO_UPLINK, PCO_DOWNLINK, PCO_UPLINK};
use crate::nas::tft::{TFT, tft};
use crate::schema::*;
use crate::tree::Field;

crate::values! {
    /// TS 24.008 10.5.6.17.
    request_type {
        INITIAL = 1 "initial request", HANDOVER = 2 "handover", _ = 3 "RLOS", EMERGENCY = 4 "emergency",
        EMERGENCY_HANDOVER = 6 "handover of emergency bearer services",
    }
    /// TS 24.301 9.9.4.10.
    pdn_type { IPV4 = 1 "IPv4", IPV6 = 2 "IPv6", IPV4V6 = 3 "IPv4v6", NON_IP = 5 "non IP", ETHERNET = 6 "Ethernet" }
}

pub static REQUEST_TYPE: Ie<u64> = uint("Request type", 3)
    .names(request_type::NAMES)
    .initial(request_type::INITIAL)
    .clause("TS 24.301 9.9.4.14")
    .about("\"Handover\" moves a connection that exists on another access and keeps its address; \"initial request\" makes a new one.");
pub static PDN_TYPE: Ie<u64> = uint("PDN type", 3)
    .names(pdn_type::NAMES)
    .initial(pdn_type::IPV4)
    .clause("TS 24.301 9.9.4.10")
    .about("The IP versions of the connection.");
pub static ACCESS_POINT_NAME: Ie<String> = labels("Access point name")
    .size(1, 100)
    .clause("TS 24.301 9.9.4.1")
    .about("The data network; in a handover it picks the connection to move.");
pub static ESM_INFORMATION_TRANSFER_FLAG: Ie<bool> =
    record("ESM information transfer flag", &[one(&spare(3)), one(&flag("EIT"))])
        .clause("TS 24.301 9.9.4.5")
        .about("The UE holds back its APN and options until security is on and the MME asks.")
        .read_as();
pub static LINKED_EPS_BEARER_IDENTITY: Ie<u64> = uint("Linked EPS bearer identity", 4)
    .clause("TS 24.301 9.9.4.6")
    .about("The default bearer, which stands for the whole PDN connection.");
pub static NEW_EPS_QOS: Ie<Parts> = eps_qos("New EPS QoS");
pub static BACK_OFF_TIMER_VALUE: Ie<Parts> = timer_3("Back-off timer value")
    .about("How long the UE waits before it asks for this APN again.");

pub static IPV4_ADDRESS: Ie<IpAddr> = ipv4("IPv4 address");
pub static IPV6_INTERFACE_IDENTIFIER: Ie<u64> = hex("IPv6 interface identifier", 64)
    .about("For the link-local address only: the prefix comes in a router advertisement.");
pub static PDN_ADDRESS: Ie<Parts> = record(
    "PDN address",
    &[
        one(&spare(5)),
        one(&PDN_TYPE),
        one(&IPV6_INTERFACE_IDENTIFIER).when_is(&PDN_TYPE, &[pdn_type::IPV6, pdn_type::IPV4V6]),
        one(&IPV4_ADDRESS).when_is(&PDN_TYPE, &[pdn_type::IPV4, pdn_type::IPV4V6]),
        one(&spare(32)).when_is(&PDN_TYPE, &[pdn_type::NON_IP, pdn_type::ETHERNET]),
    ],
)
.clause("TS 24.301 9.9.4.9")
.about("The UE's address, which a handover keeps.");

/// A [`PDN_ADDRESS`] whose type follows from the parts given.
pub fn pdn_address(ipv4: Option<Ipv4Addr>, interface_identifier: Option<u64>) -> Field {
    let pdn_type = match (ipv4, interface_identifier) {
        (Some(_), Some(_)) => pdn_type::IPV4V6,
        (Some(_), None) => pdn_type::IPV4,
        (None, Some(_)) => pdn_type::IPV6,
        (None, None) => pdn_type::NON_IP,
    };
    PDN_ADDRESS
        .build()
        .with(&PDN_TYPE, pdn_type)
        .maybe(&IPV4_ADDRESS, ipv4.map(IpAddr::V4))
        .maybe(&IPV6_INTERFACE_IDENTIFIER, interface_identifier)
}

static TRAFFIC_FLOW_AGGREGATE: Ie<Parts> = tft("Traffic flow aggregate");
static REQUIRED_QOS: Ie<Parts> = eps_qos("Required traffic flow QoS");
static TRANSACTION_IDENTIFIER: Ie<Vec<u8>> = brief!("Transaction identifier" "9.9.4.17").size(1, 2);
static NEGOTIATED_QOS: Ie<Vec<u8>> = brief!("Negotiated QoS" "9.9.4.12").size(12, 20);
static LLC_SAPI: Ie<Parts> =
    brief!("Negotiated LLC SAPI" "9.9.4.7": spare(4), uint("LLC SAPI value", 4));
static RADIO_PRIORITY: Ie<Parts> =
    brief!("Radio priority" "9.9.4.13": spare(1), uint("Radio priority level", 3));
static PACKET_FLOW: Ie<Parts> =
    brief!("Packet flow Identifier" "9.9.4.8": spare(1), uint("PFI value", 7));
static WLAN_OFFLOAD: Ie<Parts> = brief!("WLAN offload indication" "9.9.4.18": spare(2),
    flag("UTRAN offload acceptability"), flag("E-UTRAN offload acceptability"));

const PCO_UP: Member = tlv(0x27, &PCO_UPLINK);
const PCO_DOWN: Member = tlv(0x27, &PCO_DOWNLINK);
const EPCO_UP: Member = tlv_e(0x7b, &EPCO_UPLINK);
const EPCO_DOWN: Member = tlv_e(0x7b, &EPCO_DOWNLINK);

static UE_ACCEPT: [Member; 2] = [PCO_UP, EPCO_UP];
static UE_REJECT: [Member; 3] = [one(&ESM_CAUSE), PCO_UP, EPCO_UP];
static NETWORK_REJECT: [Member; 5] = [
    one(&ESM_CAUSE),
    PCO_DOWN,
    tlv(0x37, &BACK_OFF_TIMER_VALUE),
    tlv(0x6b, &brief!("Re-attempt indicator" "9.9.4.13A": spare(6), flag("EPLMNC"), flag("RATC"))),
    EPCO_DOWN,
];

pub static ACTIVATE_DEFAULT_EPS_BEARER_CONTEXT_REQUEST: Kind = kind(
    0xc1,
    "TS 24.301 8.3.6",
    &[
        lv(&EPS_QOS),
        lv(&ACCESS_POINT_NAME),
        lv(&PDN_ADDRESS),
        tlv(0x5d, &TRANSACTION_IDENTIFIER),
        tlv(0x30, &NEGOTIATED_QOS),
        tv(0x32, &LLC_SAPI),
        half(0x8, &RADIO_PRIORITY),
        tlv(0x34, &PACKET_FLOW),
        tlv(0x5e, &APN_AMBR),
        tv(0x58, &ESM_CAUSE),
        PCO_DOWN,
        half(0xc, &WLAN_OFFLOAD),
        EPCO_DOWN,
        tlv(0x5f, &EXTENDED_APN_AMBR),
    ],
);
pub static ACTIVATE_DEFAULT_EPS_BEARER_CONTEXT_ACCEPT: Kind =
    kind(0xc2, "TS 24.301 8.3.4", &UE_ACCEPT);
pub static ACTIVATE_DEFAULT_EPS_BEARER_CONTEXT_REJECT: Kind =
    kind(0xc3, "TS 24.301 8.3.5", &UE_REJECT);

pub static ACTIVATE_DEDICATED_EPS_BEARER_CONTEXT_REQUEST: Kind = kind(
    0xc5,
    "TS 24.301 8.3.3",
    &[
        one(&spare(4)),
        one(&LINKED_EPS_BEARER_IDENTITY),
        lv(&EPS_QOS),
        lv(&TFT),
        tlv(0x5d, &TRANSACTION_IDENTIFIER),
        tlv(0x30, &NEGOTIATED_QOS),
        tv(0x32, &LLC_SAPI),
        half(0x8, &RADIO_PRIORITY),
        tlv(0x34, &PACKET_FLOW),
        PCO_DOWN,
        half(0xc, &WLAN_OFFLOAD),
        EPCO_DOWN,
        tlv(0x5c, &EXTENDED_EPS_QOS),
    ],
);
pub static ACTIVATE_DEDICATED_EPS_BEARER_CONTEXT_ACCEPT: Kind =
    kind(0xc6, "TS 24.301 8.3.1", &UE_ACCEPT);
pub static ACTIVATE_DEDICATED_EPS_BEARER_CONTEXT_REJECT: Kind =
    kind(0xc7, "TS 24.301 8.3.2", &UE_REJECT);

pub static MODIFY_EPS_BEARER_CONTEXT_REQUEST: Kind = kind(
    0xc9,
    "TS 24.301 8.3.18",
    &[
        tlv(0x5b, &NEW_EPS_QOS),
        tlv(0x36, &TFT),
        tlv(0x30, &brief!("New QoS" "9.9.4.12").size(12, 20)),
        tv(0x32, &LLC_SAPI),
        half(0x8, &RADIO_PRIORITY),
        tlv(0x34, &PACKET_FLOW),
        tlv(0x5e, &APN_AMBR),
        PCO_DOWN,
        half(0xc, &WLAN_OFFLOAD),
        EPCO_DOWN,
        tlv(0x5f, &EXTENDED_APN_AMBR),
        tlv(0x5c, &EXTENDED_EPS_QOS),
    ],
);
pub static MODIFY_EPS_BEARER_CONTEXT_ACCEPT: Kind = kind(0xca, "TS 24.301 8.3.16", &UE_ACCEPT);
pub static MODIFY_EPS_BEARER_CONTEXT_REJECT: Kind = kind(0xcb, "TS 24.301 8.3.17", &UE_REJECT);

pub static DEACTIVATE_EPS_BEARER_CONTEXT_REQUEST: Kind = kind(
    0xcd,
    "TS 24.301 8.3.12",
    &[
        one(&ESM_CAUSE),
        PCO_DOWN,
        tlv(0x37, &timer_3("T3396 value")),
        half(0xc, &WLAN_OFFLOAD),
        EPCO_DOWN,
    ],
);
pub static DEACTIVATE_EPS_BEARER_CONTEXT_ACCEPT: Kind = kind(0xce, "TS 24.301 8.3.11", &UE_ACCEPT);

pub static PDN_CONNECTIVITY_REQUEST: Kind = kind(
    0xd0,
    "TS 24.301 8.3.20",
    &[
        one(&spare(1)),
        one(&PDN_TYPE),
        one(&spare(1)),
        one(&REQUEST_TYPE),
        half(0xd, &ESM_INFORMATION_TRANSFER_FLAG),
        tlv(0x28, &ACCESS_POINT_NAME),
        PCO_UP,
        half(0xc, &DEVICE_PROPERTIES),
        EPCO_UP,
    ],
);
pub static PDN_CONNECTIVITY_REJECT: Kind = kind(0xd1, "TS 24.301 8.3.19", &NETWORK_REJECT);
pub static PDN_DISCONNECT_REQUEST: Kind = kind(
    0xd2,
    "TS 24.301 8.3.22",
    &[one(&spare(4)), one(&LINKED_EPS_BEARER_IDENTITY), PCO_UP, EPCO_UP],
);
pub static PDN_DISCONNECT_REJECT: Kind =
    kind(0xd3, "TS 24.301 8.3.21", &[one(&ESM_CAUSE), PCO_DOWN, EPCO_DOWN]);

pub static BEARER_RESOURCE_ALLOCATION_REQUEST: Kind = kind(
    0xd4,
    "TS 24.301 8.3.8",
    &[
        one(&spare(4)),
        one(&LINKED_EPS_BEARER_IDENTITY),
        lv(&TRAFFIC_FLOW_AGGREGATE),
        lv(&REQUIRED_QOS),
        PCO_UP,
        half(0xc, &DEVICE_PROPERTIES),
        EPCO_UP,
        tlv(0x5c, &EXTENDED_EPS_QOS),
    ],
);
pub static BEARER_RESOURCE_ALLOCATION_REJECT: Kind = kind(0xd5, "TS 24.301 8.3.7", &NETWORK_REJECT);
pub static BEARER_RESOURCE_MODIFICATION_REQUEST: Kind = kind(
    0xd6,
    "TS 24.301 8.3.10",
    &[
        one(&spare(4)),
        one(&uint("EPS bearer identity for packet filter", 4).clause("TS 24.301 9.9.4.6")),
        lv(&TRAFFIC_FLOW_AGGREGATE),
        tlv(0x5b, &REQUIRED_QOS),
        tv(0x58, &ESM_CAUSE),
        PCO_UP,
        half(0xc, &DEVICE_PROPERTIES),
        EPCO_UP,
        tlv(0x5c, &EXTENDED_EPS_QOS),
    ],
);
pub static BEARER_RESOURCE_MODIFICATION_REJECT: Kind =
    kind(0xd7, "TS 24.301 8.3.9", &NETWORK_REJECT);

pub static ESM_INFORMATION_REQUEST: Kind = kind(0xd9, "TS 24.301 8.3.13", &[]);
pub static ESM_INFORMATION_RESPONSE: Kind =
    kind(0xda, "TS 24.301 8.3.14", &[tlv(0x28, &ACCESS_POINT_NAME), PCO_UP, EPCO_UP]);
pub static ESM_DUMMY_MESSAGE: Kind = kind(0xdc, "TS 24.301 8.3.12A", &[]);
pub static ESM_STATUS: Kind = kind(0xe8, "TS 24.301 8.3.15", &[one(&ESM_CAUSE)]);
