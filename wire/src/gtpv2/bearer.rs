//! IEs about one bearer.

use crate::nas::tft::tft;
use crate::schema::*;
use crate::tunnel_control::{bits, flags};

crate::values! {
    /// TS 29.274 8.103.
    cause_protocol { S1AP = 1 "S1AP Cause", EMM = 2 "EMM Cause", ESM = 3 "ESM Cause", DIAMETER = 4 "Diameter Cause", IKEV2 = 5 "IKEv2 Cause" }
    /// TS 29.274 Table 8.49-1: the group of an S1AP cause.
    cause_type { RADIO_NETWORK = 0 "Radio Network Layer", TRANSPORT = 1 "Transport Layer", NAS = 2 "NAS", PROTOCOL = 3 "Protocol", MISCELLANEOUS = 4 "Miscellaneous" }
}

static BEARER_ID: [Member; 2] = [one(&spare(4)), one(&uint("EBI value", 4))];

const fn bearer_id(name: &'static str, about: &'static str) -> Ie<u64> {
    record(name, &BEARER_ID).clause("TS 29.274 8.8").about(about).read_as()
}

pub static EBI: Ie<u64> =
    bearer_id("EPS Bearer ID (EBI)", "Names the bearer; 0 until the MME or ePDG has assigned one.");
pub static LINKED_EBI: Ie<u64> = bearer_id(
    "Linked EPS Bearer ID (LBI)",
    "The default bearer, which stands for its whole PDN connection.",
);
pub static EBIS_TO_DELETE: Ie<u64> = bearer_id("EPS Bearer IDs", "A dedicated bearer to delete.");
pub static PTI: Ie<u64> = uint("Procedure Transaction Id (PTI)", 8).clause("TS 29.274 8.35");

/// Its parts are those of `nas::tft`.
pub static TFT: Ie<Parts> = tft("TFT").clause("TS 29.274 8.19");

flags! {
    PCI: "Set: the bearer may not pre-empt others.",
    PVI: "Set: the bearer may not be pre-empted.",
}
pub static PRIORITY_LEVEL: Ie<u64> = uint("PL (Priority Level)", 4).about("1 is the highest.");
pub static QCI: Ie<u64> = uint("Label (QCI)", 8);
pub static MBR_UPLINK: Ie<u64> = uint("Maximum bit rate for uplink", 40).unit("kbit/s");
pub static MBR_DOWNLINK: Ie<u64> = uint("Maximum bit rate for downlink", 40).unit("kbit/s");
pub static GBR_UPLINK: Ie<u64> = uint("Guaranteed bit rate for uplink", 40).unit("kbit/s");
pub static GBR_DOWNLINK: Ie<u64> = uint("Guaranteed bit rate for downlink", 40).unit("kbit/s");

static RETENTION: [Member; 5] = bits! { [(1) PCI PRIORITY_LEVEL (1) PVI] };
pub static ARP: Ie<Parts> =
    record("Allocation/Retention Priority (ARP)", &RETENTION).clause("TS 29.274 8.86");
pub static BEARER_QOS: Ie<Parts> = record(
    "Bearer Level QoS",
    &bits! {
        [(1) PCI PRIORITY_LEVEL (1) PVI QCI MBR_UPLINK MBR_DOWNLINK GBR_UPLINK GBR_DOWNLINK]
    },
)
.clause("TS 29.274 8.15")
.about("The bearer's QCI, retention priority and bit rates.");

pub static CHARGING_ID: Ie<u64> = uint("Charging Id", 32)
    .clause("TS 29.274 8.29")
    .about("Ties the bearer's charging records together; a handover keeps it.");
pub static BEARER_FLAGS: Ie<Parts> =
    record("Bearer Flags", &bits! { [(4) "ASI" "Vind" "VB" "PPC"] }).clause("TS 29.274 8.32");

const fn delay(name: &'static str) -> Ie<u64> {
    uint(name, 8).unit("x 50 ms").clause("TS 29.274 8.27")
}

pub static DELAY_NOTIFICATION_REQUEST: Ie<u64> =
    delay("Delay Downlink Packet Notification Request");
pub static DATA_NOTIFICATION_DELAY: Ie<u64> = delay("Data Notification Delay");

pub static CAUSE_PROTOCOL: Ie<u64> =
    uint("Protocol Type", 4).names(cause_protocol::NAMES).initial(cause_protocol::S1AP);
pub static CAUSE_TYPE: Ie<u64> = uint("Cause Type", 4).names(cause_type::NAMES);
/// The value of an S1AP, EMM or ESM cause.
pub static RAN_NAS_CAUSE_VALUE: Ie<u64> = uint("Cause Value", 8);
/// The value of a Diameter or IKEv2 cause.
pub static RAN_NAS_LONG_CAUSE_VALUE: Ie<u64> = uint("Diameter or IKEv2 Cause Value", 16);
static RELAYED_CAUSE: [Member; 4] = [
    one(&CAUSE_PROTOCOL),
    one(&CAUSE_TYPE),
    one(&RAN_NAS_CAUSE_VALUE).when_is(
        &CAUSE_PROTOCOL,
        &[cause_protocol::S1AP, cause_protocol::EMM, cause_protocol::ESM],
    ),
    one(&RAN_NAS_LONG_CAUSE_VALUE)
        .when_is(&CAUSE_PROTOCOL, &[cause_protocol::DIAMETER, cause_protocol::IKEV2]),
];
pub static RAN_NAS_CAUSE: Ie<Parts> = record("RAN/NAS Cause", &RELAYED_CAUSE)
    .clause("TS 29.274 8.103")
    .about("What the RAN or the UE gave as its reason, passed on for policy and charging.");
pub static RAN_NAS_RELEASE_CAUSE: Ie<Parts> =
    record("RAN/NAS Release Cause", &RELAYED_CAUSE).clause("TS 29.274 8.103");
