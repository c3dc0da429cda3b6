//! A cell's common radio configuration, which SIB2 broadcasts and a handover command repeats.

use super::*;
use crate::rrc::prelude::*;

pub(super) static RADIO_RESOURCE_CONFIG_COMMON_SIB: Ie<Parts> = record(
    "radioResourceConfigCommon",
    &[
        one(&RACH_CONFIG),
        one(&record(
            "bcch-Config",
            &[one(&one_of!("modificationPeriodCoeff", "n2 n4 n8 n16", "n4"))],
        )),
        one(&PCCH_CONFIG),
        one(&record("prach-Config", &[one(&ROOT_SEQUENCE_INDEX), one(&PRACH_CONFIG_INFO)])),
        one(&PDSCH_CONFIG),
        one(&PUSCH_CONFIG),
        one(&PUCCH_CONFIG),
        one(&SOUNDING_CONFIG),
        one(&UPLINK_POWER_CONTROL),
        one(&CYCLIC_PREFIX_LENGTH),
    ],
)
.extensible()
.clause(RADIO_RESOURCE_IES);

pub(super) static RADIO_RESOURCE_CONFIG_COMMON: Ie<Parts> = record(
    "radioResourceConfigCommon",
    &[
        optional(&RACH_CONFIG),
        one(&record("prach-Config", &[one(&ROOT_SEQUENCE_INDEX), optional(&PRACH_CONFIG_INFO)])),
        optional(&PDSCH_CONFIG),
        one(&PUSCH_CONFIG),
        skip!("phich-Config"),
        optional(&PUCCH_CONFIG),
        optional(&SOUNDING_CONFIG),
        optional(&UPLINK_POWER_CONTROL),
        skip!("antennaInfoCommon"),
        skip!("p-Max"),
        skip!("tdd-Config"),
        one(&CYCLIC_PREFIX_LENGTH),
    ],
)
.extensible()
.clause(RADIO_RESOURCE_IES);

/// What SIB2 always has and a handover command may leave out.
pub(super) static OPTIONAL_IN_A_HANDOVER: [&Ie<Parts>; 6] = [
    &RACH_CONFIG,
    &PRACH_CONFIG_INFO,
    &PDSCH_CONFIG,
    &PUCCH_CONFIG,
    &SOUNDING_CONFIG,
    &UPLINK_POWER_CONTROL,
];

pub(super) static UL_CARRIER_FREQ: Ie<u64> = integer("ul-CarrierFreq", 0, 65535);
pub(super) static ADDITIONAL_SPECTRUM_EMISSION: Ie<u64> =
    integer("additionalSpectrumEmission", 1, 32);
static CYCLIC_PREFIX_LENGTH: Ie<u64> = one_of!("ul-CyclicPrefixLength", "len1 len2");
static ROOT_SEQUENCE_INDEX: Ie<u64> = integer("rootSequenceIndex", 0, 837).initial(22);

static RACH_CONFIG: Ie<Parts> = record(
    "rach-ConfigCommon",
    &[
        one(&record("preambleInfo", &[one(&PREAMBLES), skip!("preamblesGroupAConfig")])),
        one(&record("powerRampingParameters", &[one(&POWER_RAMPING_STEP), one(&TARGET_POWER)])),
        one(&RA_SUPERVISION_INFO),
        one(&integer("maxHARQ-Msg3Tx", 1, 8).initial(4)),
    ],
)
.extensible();

static PREAMBLES: Ie<u64> = one_of!(
    "numberOfRA-Preambles",
    "n4 n8 n12 n16 n20 n24 n28 n32 n36 n40 n44 n48 n52 n56 n60 n64",
    "n52"
);
static POWER_RAMPING_STEP: Ie<u64> = one_of!("powerRampingStep", "dB0 dB2 dB4 dB6", "dB2");
static TARGET_POWER: Ie<u64> = one_of!(
    "preambleInitialReceivedTargetPower",
    "dBm-120 dBm-118 dBm-116 dBm-114 dBm-112 dBm-110 dBm-108 dBm-106 dBm-104 dBm-102 dBm-100 dBm-98 \
     dBm-96 dBm-94 dBm-92 dBm-90",
    "dBm-104"
);

static RA_SUPERVISION_INFO: Ie<Parts> = record(
    "ra-SupervisionInfo",
    &[
        one(&one_of!("preambleTransMax", "n3 n4 n5 n6 n7 n8 n10 n20 n50 n100 n200", "n6")),
        one(&one_of!("ra-ResponseWindowSize", "sf2 sf3 sf4 sf5 sf6 sf7 sf8 sf10", "sf10")),
        one(&one_of!(
            "mac-ContentionResolutionTimer",
            "sf8 sf16 sf24 sf32 sf40 sf48 sf56 sf64",
            "sf48"
        )),
    ],
);

static PCCH_CONFIG: Ie<Parts> = record(
    "pcch-Config",
    &[
        one(&one_of!("defaultPagingCycle", "rf32 rf64 rf128 rf256", "rf128")),
        one(&one_of!(
            "nB",
            "fourT twoT oneT halfT quarterT oneEighthT oneSixteenthT oneThirtySecondT",
            "oneT"
        )),
    ],
);

static PRACH_CONFIG_INFO: Ie<Parts> = record(
    "prach-ConfigInfo",
    &[
        one(&integer("prach-ConfigIndex", 0, 63).initial(3)),
        one(&flag("highSpeedFlag")),
        one(&integer("zeroCorrelationZoneConfig", 0, 15).initial(5)),
        one(&integer("prach-FreqOffset", 0, 94).initial(2)),
    ],
);

static PDSCH_CONFIG: Ie<Parts> = record(
    "pdsch-ConfigCommon",
    &[
        one(&integer("referenceSignalPower", -60, 50).initial(18).unit("dBm")),
        one(&integer("p-b", 0, 3)),
    ],
);

static PUSCH_CONFIG: Ie<Parts> =
    record("pusch-ConfigCommon", &[one(&PUSCH_BASIC), one(&PUSCH_REFERENCE_SIGNALS)]);

static PUSCH_BASIC: Ie<Parts> = record(
    "pusch-ConfigBasic",
    &[
        one(&integer("n-SB", 1, 4)),
        one(&one_of!("hoppingMode", "interSubFrame intraAndInterSubFrame")),
        one(&integer("pusch-HoppingOffset", 0, 98).initial(4)),
        one(&flag("enable64QAM")),
    ],
);

static PUSCH_REFERENCE_SIGNALS: Ie<Parts> = record(
    "ul-ReferenceSignalsPUSCH",
    &[
        one(&flag("groupHoppingEnabled")),
        one(&integer("groupAssignmentPUSCH", 0, 29)),
        one(&flag("sequenceHoppingEnabled")),
        one(&integer("cyclicShift", 0, 7)),
    ],
);

static PUCCH_CONFIG: Ie<Parts> = record(
    "pucch-ConfigCommon",
    &[
        one(&one_of!("deltaPUCCH-Shift", "ds1 ds2 ds3", "ds2")),
        one(&integer("nRB-CQI", 0, 98).initial(2)),
        one(&integer("nCS-AN", 0, 7)),
        one(&integer("n1PUCCH-AN", 0, 2047)),
    ],
);

static SOUNDING_CONFIG: Ie<Parts> =
    choice("soundingRS-UL-ConfigCommon", &[one(&empty("release")), one(&undescribed("setup"))]);

static UPLINK_POWER_CONTROL: Ie<Parts> = record(
    "uplinkPowerControlCommon",
    &[
        one(&signed("p0-NominalPUSCH", -126, 24, -85).unit("dBm")),
        one(&one_of!("alpha", "al0 al04 al05 al06 al07 al08 al09 al1", "al08")),
        one(&signed("p0-NominalPUCCH", -127, -96, -117).unit("dBm")),
        one(&DELTA_F_LIST),
        one(&integer("deltaPreambleMsg3", -1, 6).initial(4)),
    ],
);

static DELTA_F_LIST: Ie<Parts> = record(
    "deltaFList-PUCCH",
    &[
        one(&one_of!("deltaF-PUCCH-Format1", "deltaF-2 deltaF0 deltaF2", "deltaF0")),
        one(&one_of!("deltaF-PUCCH-Format1b", "deltaF1 deltaF3 deltaF5", "deltaF3")),
        one(&one_of!("deltaF-PUCCH-Format2", "deltaF-2 deltaF0 deltaF1 deltaF2", "deltaF0")),
        one(&one_of!("deltaF-PUCCH-Format2a", "deltaF-2 deltaF0 deltaF2", "deltaF0")),
        one(&one_of!("deltaF-PUCCH-Format2b", "deltaF-2 deltaF0 deltaF2", "deltaF0")),
    ],
);
