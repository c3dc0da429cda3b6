//! Radio bearers: PDCP, RLC and logical channels.

use super::*;
use crate::rrc::prelude::*;

pub static RADIO_RESOURCE_CONFIG_DEDICATED: Ie<Parts> = record(
    "radioResourceConfigDedicated",
    &[
        optional(&list("srb-ToAddModList", one(&SRB_TO_ADD_MOD)).size(1, 2)),
        optional(&list("drb-ToAddModList", one(&DRB_TO_ADD_MOD)).size(1, 11)),
        optional(&list("drb-ToReleaseList", one(&DRB_TO_RELEASE)).size(1, 11)),
        optional(&MAC_MAIN_CONFIG),
        skip!("sps-Config"),
        optional(&PHYSICAL_CONFIG_DEDICATED),
    ],
)
.extensible()
.clause(RADIO_RESOURCE_IES)
.about("The signalling and data radio bearers to add, change and release.");

static DEFAULT_OR_EXPLICIT: [Member; 2] =
    [one(&undescribed("explicitValue")), one(&empty("defaultValue"))];
pub(super) static MAC_MAIN_CONFIG: Ie<Parts> = choice("mac-MainConfig", &DEFAULT_OR_EXPLICIT);
pub(super) static SRB_RLC_CONFIG: Ie<Parts> = choice("rlc-Config", &DEFAULT_OR_EXPLICIT);
pub(super) static SRB_CHANNEL_CONFIG: Ie<Parts> =
    choice("logicalChannelConfig", &DEFAULT_OR_EXPLICIT);

pub(super) static PHYSICAL_CONFIG_DEDICATED: Ie<Parts> = record(
    "physicalConfigDedicated",
    &[
        skip!("pdsch-ConfigDedicated"),
        skip!("pucch-ConfigDedicated"),
        skip!("pusch-ConfigDedicated"),
        skip!("uplinkPowerControlDedicated"),
        skip!("tpc-PDCCH-ConfigPUCCH"),
        skip!("tpc-PDCCH-ConfigPUSCH"),
        skip!("cqi-ReportConfig"),
        skip!("soundingRS-UL-ConfigDedicated"),
        skip!("antennaInfo"),
        skip!("schedulingRequestConfig"),
    ],
)
.extensible();

pub static SRB_TO_ADD_MOD: Ie<Parts> = record(
    "SRB-ToAddMod",
    &[one(&SRB_IDENTITY), optional(&SRB_RLC_CONFIG), optional(&SRB_CHANNEL_CONFIG)],
)
.extensible();
pub static SRB_IDENTITY: Ie<u64> = integer("srb-Identity", 1, 2);

pub static DRB_TO_ADD_MOD: Ie<Parts> = record(
    "DRB-ToAddMod",
    &[
        optional(&EPS_BEARER_IDENTITY),
        one(&DRB_IDENTITY),
        optional(&PDCP_CONFIG),
        optional(&RLC_CONFIG),
        optional(&LOGICAL_CHANNEL_IDENTITY),
        optional(
            &record("logicalChannelConfig", &[optional(&UL_SPECIFIC_PARAMETERS)]).extensible(),
        ),
    ],
)
.extensible();

pub static LOGICAL_CHANNEL_IDENTITY: Ie<u64> = integer("logicalChannelIdentity", 3, 10);

static PDCP_CONFIG: Ie<Parts> = record(
    "pdcp-Config",
    &[
        optional(&DISCARD_TIMER),
        optional(&PDCP_OVER_AM),
        optional(&PDCP_OVER_UM),
        one(&choice(
            "headerCompression",
            &[one(&HEADER_COMPRESSION_NOT_USED), one(&undescribed("rohc"))],
        )),
    ],
)
.extensible()
.clause(RADIO_RESOURCE_IES);

pub(super) static DISCARD_TIMER: Ie<u64> =
    one_of!("discardTimer", "ms50 ms100 ms150 ms300 ms500 ms750 ms1500 infinity", "infinity");
pub(super) static PDCP_OVER_AM: Ie<Parts> =
    record("rlc-AM", &[one(&flag("statusReportRequired").initial(1))]);
pub(super) static PDCP_OVER_UM: Ie<Parts> =
    record("rlc-UM", &[one(&one_of!("pdcp-SN-Size", "len7bits len12bits", "len12bits"))]);

rlc_config! {
    ul_am: &[one(&T_POLL_RETRANSMIT), one(&POLL_PDU), one(&POLL_BYTE), one(&MAX_RETX_THRESHOLD)],
    dl_am: &[one(&T_REORDERING), one(&T_STATUS_PROHIBIT)],
    ul_um: &[one(&SN_LENGTH)],
    dl_um: &[one(&SN_LENGTH), one(&T_REORDERING)],
}

static SN_LENGTH: Ie<u64> = one_of!("sn-FieldLength", "size5 size10", "size10");
static T_POLL_RETRANSMIT: Ie<u64> = one_of!(
    "t-PollRetransmit",
    concat!(
        ms5_to_ms500!(),
        " ms800-v1310 ms1000-v1310 ms2000-v1310 ms4000-v1310 spare5 spare4 spare3 spare2 spare1"
    ),
    "ms80"
);
static T_STATUS_PROHIBIT: Ie<u64> = one_of!(
    "t-StatusProhibit",
    concat!(
        "ms0 ",
        ms5_to_ms500!(),
        " ms800-v1310 ms1000-v1310 ms1200-v1310 ms1600-v1310 ms2000-v1310 ms2400-v1310",
        " spare2 spare1"
    ),
    "ms60"
);
static T_REORDERING: Ie<u64> =
    one_of!("t-Reordering", concat!(ms0_to_ms200!(), " ms1600-v1310"), "ms50");
static POLL_PDU: Ie<u64> = one_of!("pollPDU", "p4 p8 p16 p32 p64 p128 p256 pInfinity", "p128");
static POLL_BYTE: Ie<u64> = one_of!(
    "pollByte",
    "kB25 kB50 kB75 kB100 kB125 kB250 kB375 kB500 kB750 kB1000 kB1250 kB1500 kB2000 kB3000 \
     kBinfinity spare1",
    "kB125"
);

static UL_SPECIFIC_PARAMETERS: Ie<Parts> = record(
    "ul-SpecificParameters",
    &[
        one(&PRIORITY),
        one(&PRIORITISED_BIT_RATE),
        one(&one_of!(
            "bucketSizeDuration",
            "ms50 ms100 ms150 ms300 ms500 ms1000 spare2 spare1",
            "ms100"
        )),
        optional(&integer("logicalChannelGroup", 0, 3)),
    ],
);

static PRIORITISED_BIT_RATE: Ie<u64> = one_of!(
    "prioritisedBitRate",
    "kBps0 kBps8 kBps16 kBps32 kBps64 kBps128 kBps256 infinity kBps512-v1020 kBps1024-v1020 \
     kBps2048-v1020 spare5 spare4 spare3 spare2 spare1",
    "infinity"
);
