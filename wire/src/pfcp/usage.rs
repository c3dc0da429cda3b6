//! Usage reporting rules (URR), and the reports that they cause.

use super::framing::grouped;
use super::node::{flag_octets, time_stamp};
use crate::schema::*;
use crate::tunnel_control::{bits, flags, ies};

const fn seconds(name: &'static str, clause: &'static str) -> Ie<u64> {
    uint(name, 32).unit("s").clause(clause)
}

pub static URR_ID: Ie<u64> = uint("URR ID", 32).clause("TS 29.244 8.2.54");
pub static LINKED_URR_ID: Ie<u64> = uint("Linked URR ID", 32).clause("TS 29.244 8.2.55");
pub static UR_SEQN: Ie<u64> =
    uint("UR-SEQN", 32).clause("TS 29.244 8.2.71").about("Counts a URR's reports, from 0.");
pub static QUERY_URR_REFERENCE: Ie<u64> =
    uint("Query URR Reference", 32).clause("TS 29.244 8.2.90");
pub static FAR_ID_FOR_QUOTA_ACTION: Ie<u64> =
    uint("FAR ID for Quota Action", 32).clause("TS 29.244 8.2.74");
pub static MEASUREMENT_PERIOD: Ie<u64> = seconds("Measurement Period", "TS 29.244 8.2.42");
pub static TIME_THRESHOLD: Ie<u64> = seconds("Time Threshold", "TS 29.244 8.2.14");
pub static TIME_QUOTA: Ie<u64> = seconds("Time Quota", "TS 29.244 8.2.51");
pub static QUOTA_HOLDING_TIME: Ie<u64> = seconds("Quota Holding Time", "TS 29.244 8.2.48");
pub static QUOTA_VALIDITY_TIME: Ie<u64> = seconds("Quota Validity Time", "TS 29.244 8.2.132");
pub static DURATION_MEASUREMENT: Ie<u64> = seconds("Duration Measurement", "TS 29.244 8.2.45");
pub static START_TIME: Ie<u64> = time_stamp("Start Time", "TS 29.244 8.2.52");
pub static END_TIME: Ie<u64> = time_stamp("End Time", "TS 29.244 8.2.53");
pub static TIME_OF_FIRST_PACKET: Ie<u64> = time_stamp("Time of First Packet", "TS 29.244 8.2.46");
pub static TIME_OF_LAST_PACKET: Ie<u64> = time_stamp("Time of Last Packet", "TS 29.244 8.2.47");

// A trigger is one handle in both the rule and the report.
flags! {
    DURAT: "Measure time.",
    VOLUM: "Measure volume.",
    PERIO: "The measurement period ends.",
    VOLTH: "The volume threshold is reached.",
    TIMTH: "The time threshold is reached.",
    VOLQU: "The volume quota is used up.",
    TIMQU: "The time quota is used up.",
    QUVTI: "The quota is no longer valid.",
    START: "Traffic starts.",
    LIUSA: "A linked URR reports.",
    IMMER: "The CP function asked for this report.",
    TERMR: "The URR or its session is removed.",
    TOVOL, ULVOL, DLVOL, TONOP, ULNOP, DLNOP,
}

pub static MEASUREMENT_METHOD: Ie<Parts> =
    flag_octets("Measurement Method", "TS 29.244 8.2.40", &bits! { [(5) "EVENT" VOLUM DURAT] });
pub static REPORTING_TRIGGERS: Ie<Parts> = flag_octets(
    "Reporting Triggers",
    "TS 29.244 8.2.19",
    &bits! {
        [LIUSA "DROTH" "STOPT" START "QUHTI" TIMTH VOLTH PERIO
         QUVTI "IPMJL" "EVEQU" "EVETH" "MACAR" "ENVCL" TIMQU VOLQU]
        (6) "UPINT" "REEMR"
    },
)
.about("The events on which the UP function is to report.");
pub static USAGE_REPORT_TRIGGER: Ie<Parts> = flag_octets(
    "Usage Report Trigger",
    "TS 29.244 8.2.41",
    &bits! {
        [IMMER "DROTH" "STOPT" START "QUHTI" TIMTH VOLTH PERIO
         "EVETH" "MACAR" "ENVCL" "MONIT" TERMR LIUSA TIMQU VOLQU]
        (2) "UPINT" "EMRRE" QUVTI "IPMJL" "TEBUR" "EVEQU"
    },
)
.about("Why this report is sent.");

pub static TOTAL_VOLUME: Ie<u64> = uint("Total Volume", 64).unit("octets");
pub static UPLINK_VOLUME: Ie<u64> = uint("Uplink Volume", 64).unit("octets");
pub static DOWNLINK_VOLUME: Ie<u64> = uint("Downlink Volume", 64).unit("octets");
static VOLUMES: [Member; 7] = [
    one(&spare(5)),
    one(&DLVOL),
    one(&ULVOL),
    one(&TOVOL),
    one(&TOTAL_VOLUME).when(&TOVOL).principal(),
    one(&UPLINK_VOLUME).when(&ULVOL),
    one(&DOWNLINK_VOLUME).when(&DLVOL),
];
/// Reads as its total volume.
pub static VOLUME_THRESHOLD: Ie<u64> = record("Volume Threshold", &VOLUMES)
    .clause("TS 29.244 8.2.13")
    .about("The volume after which the UP function reports, and carries on forwarding.")
    .read_as();
/// Reads as its total volume.
pub static VOLUME_QUOTA: Ie<u64> = record("Volume Quota", &VOLUMES)
    .clause("TS 29.244 8.2.50")
    .about("The volume after which the UP function stops forwarding.")
    .read_as();
/// Reads as its total volume.
pub static VOLUME_MEASUREMENT: Ie<u64> = record(
    "Volume Measurement",
    &[
        one(&spare(2)),
        one(&DLNOP),
        one(&ULNOP),
        one(&TONOP),
        one(&DLVOL),
        one(&ULVOL),
        one(&TOVOL),
        one(&TOTAL_VOLUME).when(&TOVOL).principal(),
        one(&UPLINK_VOLUME).when(&ULVOL),
        one(&DOWNLINK_VOLUME).when(&DLVOL),
        one(&uint("Total Number of Packets", 64)).when(&TONOP),
        one(&uint("Uplink Number of Packets", 64)).when(&ULNOP),
        one(&uint("Downlink Number of Packets", 64)).when(&DLNOP),
    ],
)
.clause("TS 29.244 8.2.44")
.about("The traffic since the last report.")
.read_as();

pub static CREATE_URR: Ie<Parts> = grouped("Create URR", "TS 29.244 7.5.2.4", &ies! {
    one URR_ID 81, one MEASUREMENT_METHOD 62, one REPORTING_TRIGGERS 37, optional MEASUREMENT_PERIOD 64,
    optional VOLUME_THRESHOLD 31, optional VOLUME_QUOTA 73, optional TIME_THRESHOLD 32, optional TIME_QUOTA 74,
    optional QUOTA_HOLDING_TIME 71, optional QUOTA_VALIDITY_TIME 181, many LINKED_URR_ID 82,
    optional FAR_ID_FOR_QUOTA_ACTION 108,
})
.about("A usage reporting rule: what to measure for charging, and when to report it.");
pub static UPDATE_URR: Ie<Parts> = grouped(
    "Update URR",
    "TS 29.244 7.5.4.4",
    &ies! {
        one URR_ID 81, optional MEASUREMENT_METHOD 62, optional REPORTING_TRIGGERS 37, optional MEASUREMENT_PERIOD 64,
        optional VOLUME_THRESHOLD 31, optional VOLUME_QUOTA 73, optional TIME_THRESHOLD 32, optional TIME_QUOTA 74,
        optional QUOTA_HOLDING_TIME 71, optional QUOTA_VALIDITY_TIME 181, many LINKED_URR_ID 82,
        optional FAR_ID_FOR_QUOTA_ACTION 108,
    },
);
static ONLY_URR_ID: [Member; 1] = ies! { one URR_ID 81 };
pub static REMOVE_URR: Ie<u64> = grouped("Remove URR", "TS 29.244 7.5.4.8", &ONLY_URR_ID).read_as();
pub static QUERY_URR: Ie<u64> = grouped("Query URR", "TS 29.244 7.5.4.10", &ONLY_URR_ID)
    .about("Asks for a URR's usage now, so that it is charged to the access that carried it.")
    .read_as();

/// Its type differs from message to message (TS 29.244 7.5.5.2, 7.5.7.2, 7.5.8.3). The one in a
/// deletion response has no Query URR Reference.
pub static USAGE_REPORT: Ie<Parts> = grouped("Usage Report", "TS 29.244 7.5.8.3", &ies! {
    one URR_ID 81, one UR_SEQN 104, one USAGE_REPORT_TRIGGER 63, optional START_TIME 75, optional END_TIME 76,
    optional VOLUME_MEASUREMENT 66, optional DURATION_MEASUREMENT 67, optional TIME_OF_FIRST_PACKET 69,
    optional TIME_OF_LAST_PACKET 70, optional QUERY_URR_REFERENCE 125,
})
.about("What one URR has measured since its last report.");
