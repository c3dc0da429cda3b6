//! Radio bearers: SDAP and PDCP in RadioBearerConfig, RLC and logical channels in CellGroupConfig.

use super::*;
use crate::rrc::prelude::*;

pub static RADIO_BEARER_CONFIG: Ie<Parts> = record(
    "radioBearerConfig",
    &[
        optional(&list("srb-ToAddModList", one(&SRB_TO_ADD_MOD)).size(1, 2)),
        optional(&indication("srb3-ToRelease")),
        optional(&list("drb-ToAddModList", one(&DRB_TO_ADD_MOD)).size(1, 29)),
        optional(&list("drb-ToReleaseList", one(&DRB_TO_RELEASE)).size(1, 29)),
        optional(&SECURITY_CONFIG),
    ],
)
.extensible()
.clause(RADIO_RESOURCE_IES)
.about("The signalling and data radio bearers to add, change and release.");

static SECURITY_CONFIG: Ie<Parts> = record(
    "securityConfig",
    &[optional(&SECURITY_ALGORITHM_CONFIG), optional(&one_of!("keyToUse", "master secondary"))],
)
.extensible();

pub static SRB_TO_ADD_MOD: Ie<Parts> = record(
    "SRB-ToAddMod",
    &[
        one(&SRB_IDENTITY),
        optional(&REESTABLISH_PDCP),
        optional(&indication("discardOnPDCP")),
        optional(&PDCP_CONFIG),
    ],
)
.extensible();

pub static DRB_TO_ADD_MOD: Ie<Parts> = record(
    "DRB-ToAddMod",
    &[
        optional(&choice("cnAssociation", &[one(&EPS_BEARER_IDENTITY), one(&SDAP_CONFIG)])),
        one(&DRB_IDENTITY),
        optional(&REESTABLISH_PDCP),
        optional(&indication("recoverPDCP")),
        optional(&PDCP_CONFIG),
    ],
)
.extensible();

pub static SRB_IDENTITY: Ie<u64> = integer("srb-Identity", 1, 3);
pub static REESTABLISH_PDCP: Ie<u64> = indication("reestablishPDCP");

pub static SDAP_CONFIG: Ie<Parts> = record(
    "sdap-Config",
    &[
        one(&PDU_SESSION),
        one(&one_of!("sdap-HeaderDL", "present absent", "absent")),
        one(&one_of!("sdap-HeaderUL", "present absent", "present")),
        one(&DEFAULT_DRB),
        optional(&list("mappedQoS-FlowsToAdd", one(&QFI_TO_ADD)).size(1, 64)),
        optional(&list("mappedQoS-FlowsToRelease", one(&QFI_TO_RELEASE)).size(1, 64)),
    ],
)
.extensible()
.clause(RADIO_RESOURCE_IES)
.about("Which QoS flows of which PDU session the bearer carries.");

pub static PDU_SESSION: Ie<u64> = integer("pdu-Session", 0, 255).about("The PDU session ID.");
pub static DEFAULT_DRB: Ie<bool> = flag("defaultDRB")
    .about("The bearer takes the session's QoS flows that are mapped to no other.");
pub static QFI_TO_ADD: Ie<u64> =
    integer("QFI", 0, 63).about("A QoS flow that goes on this bearer.");
pub static QFI_TO_RELEASE: Ie<u64> =
    integer("QFI", 0, 63).about("A QoS flow that leaves this bearer.");

static PDCP_CONFIG: Ie<Parts> =
    record("pdcp-Config", &[optional(&PDCP_DRB), skip!("moreThanOneRLC"), skip!("t-Reordering")])
        .extensible()
        .clause(RADIO_RESOURCE_IES);

static PDCP_DRB: Ie<Parts> = record(
    "drb",
    &[
        optional(&DISCARD_TIMER),
        optional(&PDCP_SN_SIZE_UL),
        optional(&PDCP_SN_SIZE_DL),
        one(&HEADER_COMPRESSION),
        optional(&one_of!("integrityProtection", "enabled")),
        optional(&indication("statusReportRequired")),
        optional(&indication("outOfOrderDelivery")),
    ],
);

pub(super) static DISCARD_TIMER: Ie<u64> = one_of!(
    "discardTimer",
    "ms10 ms20 ms30 ms40 ms50 ms60 ms75 ms100 ms150 ms200 ms250 ms300 ms500 ms750 ms1500 infinity",
    "infinity"
);
pub(super) static PDCP_SN_SIZE_UL: Ie<u64> =
    one_of!("pdcp-SN-SizeUL", "len12bits len18bits", "len18bits");
pub(super) static PDCP_SN_SIZE_DL: Ie<u64> =
    one_of!("pdcp-SN-SizeDL", "len12bits len18bits", "len18bits");

static HEADER_COMPRESSION: Ie<Parts> = choice(
    "headerCompression",
    &[
        one(&HEADER_COMPRESSION_NOT_USED),
        one(&undescribed("rohc")),
        one(&undescribed("uplinkOnlyROHC")),
    ],
)
.extensible();

pub static MASTER_CELL_GROUP: Ie<Vec<u8>> =
    container("masterCellGroup", Carries::Always(Content::Only(&CELL_GROUP_CONFIG)));

standalone! {
    CELL_GROUP, CELL_GROUP_CONFIG: "nr-rrc.cell_group_config",
    record("CellGroupConfig", &CELL_GROUP_COMPONENTS).extensible().clause(RADIO_RESOURCE_IES)
}

pub static CELL_GROUP_ID: Ie<u64> = integer("cellGroupId", 0, 3);

static CELL_GROUP_COMPONENTS: [Member; 8] = [
    one(&CELL_GROUP_ID),
    optional(&list("rlc-BearerToAddModList", one(&RLC_BEARER_CONFIG)).size(1, 32)),
    optional(&list("rlc-BearerToReleaseList", one(&RLC_BEARER_TO_RELEASE)).size(1, 32)),
    skip!("mac-CellGroupConfig"),
    skip!("physicalCellGroupConfig"),
    skip!("spCellConfig"),
    skip!("sCellToAddModList"),
    skip!("sCellToReleaseList"),
];

pub(super) static REESTABLISH_RLC: Ie<u64> = indication("reestablishRLC");

pub static RLC_BEARER_CONFIG: Ie<Parts> = record(
    "RLC-BearerConfig",
    &[
        one(&LOGICAL_CHANNEL_IDENTITY),
        optional(&choice("servedRadioBearer", &[one(&SRB_IDENTITY), one(&DRB_IDENTITY)])),
        optional(&REESTABLISH_RLC),
        optional(&RLC_CONFIG),
        optional(
            &record("mac-LogicalChannelConfig", &[optional(&UL_SPECIFIC_PARAMETERS)]).extensible(),
        ),
    ],
)
.extensible()
.clause(RADIO_RESOURCE_IES);

pub static LOGICAL_CHANNEL_IDENTITY: Ie<u64> = integer("logicalChannelIdentity", 1, 32);
pub static RLC_BEARER_TO_RELEASE: Ie<u64> = integer("LogicalChannelIdentity", 1, 32);

rlc_config! {
    ul_am: &[
        optional(&SN_LENGTH_AM), one(&T_POLL_RETRANSMIT), one(&POLL_PDU), one(&POLL_BYTE),
        one(&MAX_RETX_THRESHOLD),
    ],
    dl_am: &[optional(&SN_LENGTH_AM), one(&T_REASSEMBLY), one(&T_STATUS_PROHIBIT)],
    ul_um: &[optional(&SN_LENGTH_UM)],
    dl_um: &[optional(&SN_LENGTH_UM), one(&T_REASSEMBLY)],
}

pub(super) static SN_LENGTH_AM: Ie<u64> = one_of!("sn-FieldLength", "size12 size18", "size18");
pub(super) static SN_LENGTH_UM: Ie<u64> = one_of!("sn-FieldLength", "size6 size12", "size12");
static T_POLL_RETRANSMIT: Ie<u64> = one_of!(
    "t-PollRetransmit",
    concat!(
        ms5_to_ms500!(),
        " ms800 ms1000 ms2000 ms4000 ms1-v1610 ms2-v1610 ms3-v1610 ms4-v1610 spare1"
    ),
    "ms80"
);
static T_STATUS_PROHIBIT: Ie<u64> = one_of!(
    "t-StatusProhibit",
    concat!("ms0 ", ms5_to_ms500!(), " ms800 ms1000 ms1200 ms1600 ms2000 ms2400 spare2 spare1"),
    "ms30"
);
static T_REASSEMBLY: Ie<u64> = one_of!("t-Reassembly", concat!(ms0_to_ms200!(), " spare1"), "ms80");
static POLL_PDU: Ie<u64> = one_of!(
    "pollPDU",
    "p4 p8 p16 p32 p64 p128 p256 p512 p1024 p2048 p4096 p6144 p8192 p12288 p16384 p20480 p24576 \
     p28672 p32768 p40960 p49152 p57344 p65536 infinity spare8 spare7 spare6 spare5 spare4 spare3 \
     spare2 spare1",
    "p32768"
);
static POLL_BYTE: Ie<u64> = one_of!(
    "pollByte",
    "kB1 kB2 kB5 kB8 kB10 kB15 kB25 kB50 kB75 kB100 kB125 kB250 kB375 kB500 kB750 kB1000 kB1250 \
     kB1500 kB2000 kB3000 kB4000 kB4500 kB5000 kB5500 kB6000 kB6500 kB7000 kB7500 mB8 mB9 mB10 mB11 \
     mB12 mB13 mB14 mB15 mB16 mB17 mB18 mB20 mB25 mB30 mB40 infinity spare20 spare19 spare18 spare17 \
     spare16 spare15 spare14 spare13 spare12 spare11 spare10 spare9 spare8 spare7 spare6 spare5 \
     spare4 spare3 spare2 spare1",
    "kB750"
);

static UL_SPECIFIC_PARAMETERS: Ie<Parts> = record(
    "ul-SpecificParameters",
    &[
        one(&PRIORITY),
        one(&PRIORITISED_BIT_RATE),
        one(&BUCKET_SIZE_DURATION),
        skip!("allowedServingCells"),
        skip!("allowedSCS-List"),
        skip!("maxPUSCH-Duration"),
        optional(&indication("configuredGrantType1Allowed")),
        optional(&integer("logicalChannelGroup", 0, 7)),
        optional(&integer("schedulingRequestID", 0, 7)),
        one(&flag("logicalChannelSR-Mask")),
        one(&flag("logicalChannelSR-DelayTimerApplied")),
    ],
)
.extensible();

static PRIORITISED_BIT_RATE: Ie<u64> = one_of!(
    "prioritisedBitRate",
    "kBps0 kBps8 kBps16 kBps32 kBps64 kBps128 kBps256 kBps512 kBps1024 kBps2048 kBps4096 kBps8192 \
     kBps16384 kBps32768 kBps65536 infinity",
    "infinity"
);
static BUCKET_SIZE_DURATION: Ie<u64> = one_of!(
    "bucketSizeDuration",
    "ms5 ms10 ms20 ms50 ms100 ms150 ms300 ms500 ms1000 spare7 spare6 spare5 spare4 spare3 spare2 \
     spare1",
    "ms50"
);
