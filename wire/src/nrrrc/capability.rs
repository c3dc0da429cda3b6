//! UE capability transfer, and as much of UE-NR-Capability as a voice fallback looks at.

use super::*;
use crate::rrc::prelude::*;
use crate::tree::Field;

crate::values! {
    rat_type { NR = 0 "nr", _ = 1 "eutra-nr", EUTRA = 2 "eutra", _ = 3 "utra-fdd-v1610" }
}

pub static UE_CAPABILITY_ENQUIRY: Kind = dl_dcch::CHANNEL.message(
    6,
    record(
        "UECapabilityEnquiry",
        &[
            TRANSACTION,
            critical!(
                "ueCapabilityEnquiry",
                &[
                    one(&list("ue-CapabilityRAT-RequestList", one(&UE_CAPABILITY_RAT_REQUEST))
                        .size(1, 8)),
                    LATE,
                    optional(&bytes("ue-CapabilityEnquiryExt")),
                ]
            ),
        ],
    ),
);

pub static UE_CAPABILITY_RAT_REQUEST: Ie<Parts> = record(
    "UE-CapabilityRAT-Request",
    &[one(&RAT_TYPE), optional(&bytes("capabilityRequestFilter"))],
)
.extensible()
.clause(CAPABILITY_IES);
pub static RAT_TYPE: Ie<u64> =
    closed("rat-Type", rat_type::NAMES).extensible().clause(CAPABILITY_IES);

pub static UE_CAPABILITY_INFORMATION: Kind = ul_dcch::CHANNEL.message(
    9,
    record(
        "UECapabilityInformation",
        &[TRANSACTION, critical!("ueCapabilityInformation", &[optional(&CONTAINERS), LATE, END,])],
    ),
);

static CONTAINERS: Ie<Parts> =
    list("ue-CapabilityRAT-ContainerList", one(&UE_CAPABILITY_RAT_CONTAINER)).size(0, 8);

// A record with one mandatory member is encoded as that member is.
standalone! {
    CAPABILITY_LIST, UE_CAPABILITY_RAT_CONTAINER_LIST: "nr-rrc.ue_capability_rat_container_list",
    record("UE-CapabilityRAT-ContainerList", &[one(&CONTAINERS)]).clause(CAPABILITY_IES)
}

standalone! {
    RADIO_ACCESS_CAPABILITY, UE_RADIO_ACCESS_CAPABILITY_INFORMATION: "nr-rrc.ue_radio_access_cap_info",
    record("UERadioAccessCapabilityInformation", &FOR_THE_CORE)
        .clause(INTER_NODE_MESSAGES)
        .about("The UE's capabilities, as the AMF keeps them for the gNB.")
}

static FOR_THE_CORE: [Member; 1] = [critical_c1!(
    7,
    "ueRadioAccessCapabilityInformation",
    &[one(&RADIO_ACCESS_CAPABILITY_INFO), END]
)];

/// Holds a [`UE_CAPABILITY_RAT_CONTAINER_LIST`].
pub static RADIO_ACCESS_CAPABILITY_INFO: Ie<Vec<u8>> = bytes("ue-RadioAccessCapabilityInfo");

pub static UE_CAPABILITY_RAT_CONTAINER: Ie<Parts> =
    record("UE-CapabilityRAT-Container", &[one(&RAT_TYPE), one(&CAPABILITY)])
        .clause(CAPABILITY_IES);
pub static CAPABILITY: Ie<Vec<u8>> =
    container("ue-CapabilityRAT-Container", Carries::Chosen(capability_of_rat));

fn capability_of_rat(_root: &Field, container: &Field) -> Option<Content> {
    match container.get(&RAT_TYPE)? {
        rat_type::NR => Some(Content::Only(&UE_NR_CAPABILITY)),
        rat_type::EUTRA => Some(Content::Only(&crate::lterrc::UE_EUTRA_CAPABILITY)),
        _ => None,
    }
}

standalone! {
    NR_CAPABILITY, UE_NR_CAPABILITY: "nr-rrc.ue_nr_cap",
    record("UE-NR-Capability", &CAPABILITY_COMPONENTS).clause(CAPABILITY_IES)
}

static CAPABILITY_COMPONENTS: [Member; 15] = [
    one(&ACCESS_STRATUM_RELEASE),
    one(&PDCP_PARAMETERS),
    skip!("rlc-Parameters"),
    skip!("mac-Parameters"),
    one(&PHY_PARAMETERS),
    one(&RF_PARAMETERS),
    optional(&MEAS_AND_MOB_PARAMETERS),
    skip!("fdd-Add-UE-NR-Capabilities"),
    skip!("tdd-Add-UE-NR-Capabilities"),
    skip!("fr1-Add-UE-NR-Capabilities"),
    skip!("fr2-Add-UE-NR-Capabilities"),
    skip!("featureSets"),
    skip!("featureSetCombinations"),
    LATE,
    extension!(&CAPABILITY_V1530),
];

static CAPABILITY_V1530: [Member; 7] = [
    skip!("fdd-Add-UE-NR-Capabilities-v1530"),
    skip!("tdd-Add-UE-NR-Capabilities-v1530"),
    skip!("dummy"),
    skip!("interRAT-Parameters"),
    optional(&supported("inactiveState")),
    optional(&supported("delayBudgetReporting")),
    extension!(&CAPABILITY_V1540),
];

static CAPABILITY_V1540: [Member; 7] = [
    skip!("sdap-Parameters"),
    optional(&supported("overheatingInd")),
    optional(&IMS_PARAMETERS),
    skip!("fr1-Add-UE-NR-Capabilities-v1540"),
    skip!("fr2-Add-UE-NR-Capabilities-v1540"),
    skip!("fr1-fr2-Add-UE-NR-Capabilities"),
    END,
];

static ACCESS_STRATUM_RELEASE: Ie<u64> = one_of!(
    "accessStratumRelease",
    "rel15 rel16 spare6 spare5 spare4 spare3 spare2 spare1",
    "rel16"
)
.extensible();

static PDCP_PARAMETERS: Ie<Parts> = record(
    "pdcp-Parameters",
    &[
        one(&ROHC_PROFILES),
        one(&ROHC_SESSIONS),
        optional(&supported("uplinkOnlyROHC-Profiles")),
        optional(&supported("continueROHC-Context")),
        optional(&supported("outOfOrderDelivery")),
        optional(&supported("shortSN")),
        optional(&supported("pdcp-DuplicationSRB")),
        optional(&supported("pdcp-DuplicationMCG-OrSCG-DRB")),
    ],
)
.extensible();

static ROHC_PROFILES: Ie<Parts> = record(
    "supportedROHC-Profiles",
    &[
        one(&flag("profile0x0000")),
        one(&flag("profile0x0001")),
        one(&flag("profile0x0002")),
        one(&flag("profile0x0003")),
        one(&flag("profile0x0004")),
        one(&flag("profile0x0006")),
        one(&flag("profile0x0101")),
        one(&flag("profile0x0102")),
        one(&flag("profile0x0103")),
        one(&flag("profile0x0104")),
    ],
);

static PHY_PARAMETERS: Ie<Parts> = record(
    "phy-Parameters",
    &[
        skip!("phy-ParametersCommon"),
        skip!("phy-ParametersXDD-Diff"),
        skip!("phy-ParametersFRX-Diff"),
        skip!("phy-ParametersFR1"),
        skip!("phy-ParametersFR2"),
    ],
);

static RF_PARAMETERS: Ie<Parts> = record(
    "rf-Parameters",
    &[
        one(&list("supportedBandListNR", one(&BAND)).size(1, 1024)),
        skip!("supportedBandCombinationList"),
        skip!("appliedFreqBandListFilter"),
    ],
)
.extensible();

static BAND: Ie<Parts> = record(
    "BandNR",
    &[
        one(&BAND_NR),
        skip!("modifiedMPR-Behaviour"),
        skip!("mimo-ParametersPerBand"),
        skip!("extendedCP"),
        skip!("multipleTCI"),
        skip!("bwp-WithoutRestriction"),
        skip!("bwp-SameNumerology"),
        skip!("bwp-DiffNumerology"),
        skip!("crossCarrierScheduling-SameSCS"),
        skip!("pdsch-256QAM-FR2"),
        skip!("pusch-256QAM"),
        skip!("ue-PowerClass"),
        skip!("rateMatchingLTE-CRS"),
        skip!("channelBWs-DL"),
        skip!("channelBWs-UL"),
    ],
)
.extensible();

pub static BAND_NR: Ie<u64> = integer("bandNR", 1, 1024);

static MEAS_AND_MOB_PARAMETERS: Ie<Parts> = record(
    "measAndMobParameters",
    &[
        skip!("measAndMobParametersCommon"),
        optional(&BY_DUPLEX_MODE),
        optional(&BY_FREQUENCY_RANGE),
    ],
);

/// The two groups that have [`HANDOVER_LTE_EPC`]. A UE that supports it says so in both.
pub static MOBILITY_PARAMETERS: [&Ie<Parts>; 2] = [&BY_DUPLEX_MODE, &BY_FREQUENCY_RANGE];

static BY_DUPLEX_MODE: Ie<Parts> = record(
    "measAndMobParametersXDD-Diff",
    &[
        optional(&supported("intraAndInterF-MeasAndReport")),
        optional(&supported("eventA-MeasAndReport")),
        optional(&supported("handoverInterF")).addition(1),
        optional(&HANDOVER_LTE_EPC).addition(1),
        optional(&supported("handoverLTE-5GC")).addition(1),
    ],
)
.extensible();

static BY_FREQUENCY_RANGE: Ie<Parts> = record(
    "measAndMobParametersFRX-Diff",
    &[
        optional(&supported("ss-SINR-Meas")),
        optional(&supported("csi-RSRP-AndRSRQ-MeasWithSSB")),
        optional(&supported("csi-RSRP-AndRSRQ-MeasWithoutSSB")),
        optional(&supported("csi-SINR-Meas")),
        optional(&supported("csi-RS-RLM")),
        optional(&supported("handoverInterF")).addition(1),
        optional(&HANDOVER_LTE_EPC).addition(1),
        optional(&supported("handoverLTE-5GC")).addition(1),
    ],
)
.extensible();

pub static HANDOVER_LTE_EPC: Ie<u64> =
    supported("handoverLTE-EPC").about("The UE can be handed over to E-UTRA with the EPC.");

static IMS_PARAMETERS: Ie<Parts> = record(
    "ims-Parameters",
    &[
        optional(&IMS_PARAMETERS_COMMON),
        optional(&record("ims-ParametersFRX-Diff", &[optional(&VOICE_OVER_NR)]).extensible()),
    ],
)
.extensible()
.clause(CAPABILITY_IES);

static IMS_PARAMETERS_COMMON: Ie<Parts> = record(
    "ims-ParametersCommon",
    &[
        optional(&supported("voiceOverEUTRA-5GC")),
        optional(&supported("voiceOverSCG-BearerEUTRA-5GC")).addition(1),
        optional(&VOICE_FALLBACK_INDICATION_EPS).addition(2),
    ],
)
.extensible();

pub static VOICE_OVER_NR: Ie<u64> =
    supported("voiceOverNR").about("The UE can make IMS voice calls on NR.");
pub static VOICE_FALLBACK_INDICATION_EPS: Ie<u64> = supported("voiceFallbackIndicationEPS-r16")
    .about("The UE understands voiceFallbackIndication-r16.");
