//! Reconfiguration, which is also the command of a handover, and the messages that prepare one.

use super::*;
use crate::rrc::prelude::*;

pub static RRC_CONNECTION_RECONFIGURATION: Kind = dl_dcch::CHANNEL.message(
    4,
    record(
        "RRCConnectionReconfiguration",
        &[TRANSACTION, critical_c1!(7, "rrcConnectionReconfiguration-r8", &R8)],
    )
    .about("Adds and releases radio bearers. With mobilityControlInfo, it orders a handover."),
);

static R8: [Member; 6] = [
    skip!("measConfig"),
    optional(&MOBILITY_CONTROL_INFO),
    optional(&list("dedicatedInfoNASList", one(&DEDICATED_INFO_NAS)).size(1, 11)),
    optional(&RADIO_RESOURCE_CONFIG_DEDICATED),
    skip!("securityConfigHO"),
    extension!(&[LATE, extension!(&V920)]),
];
static V920: [Member; 3] = [skip!("otherConfig-r9"), optional(&FULL_CONFIG), extension!(&V1020)];
static V1020: [Member; 3] =
    [skip!("sCellToReleaseList-r10"), skip!("sCellToAddModList-r10"), extension!(&V1130)];
static V1130: [Member; 2] = [skip!("systemInformationBlockType1Dedicated-r11"), extension!(&V1250)];
static V1250: [Member; 6] = [
    skip!("wlan-OffloadInfo-r12"),
    skip!("scg-Configuration-r12"),
    skip!("sl-SyncTxControl-r12"),
    skip!("sl-DiscConfig-r12"),
    skip!("sl-CommConfig-r12"),
    extension!(&V1310),
];
static V1310: [Member; 6] = [
    skip!("sCellToReleaseListExt-r13"),
    skip!("sCellToAddModListExt-r13"),
    skip!("lwa-Configuration-r13"),
    skip!("lwip-Configuration-r13"),
    skip!("rclwi-Configuration-r13"),
    extension!(&V1430),
];
static V1430: [Member; 5] = [
    skip!("sl-V2X-ConfigDedicated-r14"),
    skip!("sCellToAddModListExt-v1430"),
    skip!("perCC-GapIndicationRequest-r14"),
    skip!("systemInformationBlockType2Dedicated-r14"),
    extension!(&V1510),
];
static V1510: [Member; 6] = [
    skip!("nr-Config-r15"),
    skip!("sk-Counter-r15"),
    skip!("nr-RadioBearerConfig1-r15"),
    skip!("nr-RadioBearerConfig2-r15"),
    skip!("tdm-PatternConfig-r15"),
    extension!(&V1530),
];
static V1530: [Member; 7] = [
    optional(&SECURITY_CONFIG_HO),
    skip!("sCellGroupToReleaseList-r15"),
    skip!("sCellGroupToAddModList-r15"),
    skip!("dedicatedInfoNASList-r15"),
    skip!("p-MaxUE-FR1-r15"),
    skip!("smtc-r15"),
    END,
];

pub static FULL_CONFIG: Ie<u64> = indication("fullConfig-r9")
    .about("The UE drops the radio configuration that it had, and starts from this one.");

pub static SECURITY_CONFIG_HO: Ie<Parts> = record(
    "securityConfigHO-v1530",
    &[one(&choice(
        "handoverType-v1530",
        &[
            one(&undescribed("intra5GC-r15")),
            one(&FIVEGC_TO_EPC),
            one(&undescribed("epc-To5GC-r15")),
        ],
    ))],
)
.extensible();

pub static FIVEGC_TO_EPC: Ie<Parts> = record(
    "fivegc-ToEPC-r15",
    &[
        one(&record("securityAlgorithmConfig-r15", &ALGORITHMS).clause(SECURITY_IES)),
        one(&NEXT_HOP_CHAINING_COUNT),
    ],
);

pub static NEXT_HOP_CHAINING_COUNT: Ie<u64> = integer("nextHopChainingCount-r15", 0, 7)
    .clause(SECURITY_IES)
    .about("How many NH derivations lead to the key that the target eNB holds.");

pub static MOBILITY_CONTROL_INFO: Ie<Parts> = record(
    "mobilityControlInfo",
    &[
        one(&TARGET_PHYS_CELL_ID),
        optional(&record("carrierFreq", &[one(&DL_CARRIER_FREQ), optional(&UL_CARRIER_FREQ)])),
        optional(&CARRIER_BANDWIDTH),
        optional(&ADDITIONAL_SPECTRUM_EMISSION),
        one(&T304),
        one(&NEW_UE_IDENTITY),
        one(&RADIO_RESOURCE_CONFIG_COMMON),
        skip!("rach-ConfigDedicated"),
    ],
)
.extensible()
.clause(MOBILITY_IES)
.about("The cell to hand over to, and how to reach it.");

pub static TARGET_PHYS_CELL_ID: Ie<u64> =
    integer("targetPhysCellId", 0, 503).about("The physical identity of the target cell.");
pub static DL_CARRIER_FREQ: Ie<u64> = integer("dl-CarrierFreq", 0, 65535).about("An EARFCN.");
pub static NEW_UE_IDENTITY: Ie<u64> =
    hex("newUE-Identity", 16).about("The UE's C-RNTI in the target cell.");
pub static T304: Ie<u64> =
    one_of!("t304", "ms50 ms100 ms150 ms200 ms500 ms1000 ms2000 ms10000-v1310", "ms1000")
        .about("How long the UE tries to reach the target cell before the handover has failed.");

pub(super) static CARRIER_BANDWIDTH: Ie<Parts> = record(
    "carrierBandwidth",
    &[
        one(&one_of!("dl-Bandwidth", BANDWIDTHS, "n50")),
        optional(&one_of!("ul-Bandwidth", BANDWIDTHS, "n50")),
    ],
);
const BANDWIDTHS: &str = "n6 n15 n25 n50 n75 n100 spare10 spare9 spare8 spare7 spare6 spare5 spare4 \
                          spare3 spare2 spare1";

/// How long T304 runs, in milliseconds, for a value of [`T304`].
pub fn t304_milliseconds(value: u64) -> Option<u64> {
    [50, 100, 150, 200, 500, 1000, 2000, 10_000].get(usize::try_from(value).ok()?).copied()
}

pub static RRC_CONNECTION_RECONFIGURATION_COMPLETE: Kind = ul_dcch::CHANNEL.message(
    2,
    record(
        "RRCConnectionReconfigurationComplete",
        &[TRANSACTION, critical!("rrcConnectionReconfigurationComplete-r8", &[END])],
    ),
);

standalone! {
    SOURCE_TO_TARGET, HANDOVER_PREPARATION_INFORMATION: "lte_rrc.handover_prep_info",
    record("HandoverPreparationInformation", &PREPARATION)
        .clause(INTER_NODE_MESSAGES)
        .about("What the source tells the target eNB of the UE.")
}

static PREPARATION: [Member; 1] = [critical_c1!(
    7,
    "handoverPreparationInformation-r8",
    &[
        one(&list("ue-RadioAccessCapabilityInfo", one(&UE_CAPABILITY_RAT_CONTAINER)).size(0, 8)),
        skip!("as-Config"),
        skip!("rrm-Config"),
        skip!("as-Context"),
        END,
    ]
)];

standalone! {
    TARGET_TO_SOURCE, HANDOVER_COMMAND: "lte-rrc.handover_command",
    record("HandoverCommand", &COMMAND)
        .clause(INTER_NODE_MESSAGES)
        .about("The target eNB's command for the UE, on its way to the source.")
}

static COMMAND: [Member; 1] =
    [critical_c1!(7, "handoverCommand-r8", &[one(&HANDOVER_COMMAND_MESSAGE), END])];

pub static HANDOVER_COMMAND_MESSAGE: Ie<Vec<u8>> =
    container("handoverCommandMessage", Carries::Always(Content::Any(&DL_DCCH)));
