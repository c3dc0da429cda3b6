//! UE capability transfer, and the mandatory part of UE-EUTRA-Capability.

use super::*;
use crate::rrc::prelude::*;
use crate::tree::Field;

crate::values! {
    rat_type {
        EUTRA = 0 "eutra", _ = 1 "utra", _ = 2 "geran-cs", _ = 3 "geran-ps", _ = 4 "cdma2000-1XRTT",
        NR = 5 "nr", _ = 6 "eutra-nr", _ = 7 "spare1",
    }
}

pub static UE_CAPABILITY_ENQUIRY: Kind = dl_dcch::CHANNEL.message(
    7,
    record(
        "UECapabilityEnquiry",
        &[
            TRANSACTION,
            critical_c1!(
                3,
                "ueCapabilityEnquiry-r8",
                &[one(&list("ue-CapabilityRequest", one(&RAT_TYPE)).size(1, 8)), END]
            ),
        ],
    ),
);

/// Also the item of ue-CapabilityRequest.
pub static RAT_TYPE: Ie<u64> = closed("rat-Type", rat_type::NAMES).extensible().clause(OTHER_IES);

pub static UE_CAPABILITY_INFORMATION: Kind =
    ul_dcch::CHANNEL.message(7, record("UECapabilityInformation", &INFORMATION));

static INFORMATION: [Member; 2] =
    [TRANSACTION, critical_c1!(7, "ueCapabilityInformation-r8", &[one(&CONTAINERS), END])];

static CONTAINERS: Ie<Parts> =
    list("ue-CapabilityRAT-ContainerList", one(&UE_CAPABILITY_RAT_CONTAINER)).size(0, 8);
pub static UE_CAPABILITY_RAT_CONTAINER: Ie<Parts> =
    record("UE-CapabilityRAT-Container", &[one(&RAT_TYPE), one(&CAPABILITY)]).clause(OTHER_IES);
pub static CAPABILITY: Ie<Vec<u8>> =
    container("ueCapabilityRAT-Container", Carries::Chosen(capability_of_rat));

standalone! {
    RADIO_ACCESS_CAPABILITY, UE_RADIO_ACCESS_CAPABILITY_INFORMATION: "lte-rrc.ue_radio_access_cap_info",
    record("UERadioAccessCapabilityInformation", &FOR_THE_CORE)
        .clause(INTER_NODE_MESSAGES)
        .about("The UE's capabilities, as the MME keeps them for the eNB.")
}

static FOR_THE_CORE: [Member; 1] = [critical_c1!(
    7,
    "ueRadioAccessCapabilityInformation-r8",
    &[one(&RADIO_ACCESS_CAPABILITY_INFO), END]
)];

/// Holds a [`BARE_UE_CAPABILITY_INFORMATION`].
pub static RADIO_ACCESS_CAPABILITY_INFO: Ie<Vec<u8>> = bytes("ue-RadioAccessCapabilityInfo");

// The message without the header of its logical channel.
standalone! {
    BARE_CAPABILITY, BARE_UE_CAPABILITY_INFORMATION: "lte-rrc.ue_cap_info",
    record("UECapabilityInformation", &INFORMATION)
}

fn capability_of_rat(_root: &Field, container: &Field) -> Option<Content> {
    match container.get(&RAT_TYPE)? {
        rat_type::EUTRA => Some(Content::Only(&UE_EUTRA_CAPABILITY)),
        rat_type::NR => Some(Content::Only(&crate::nrrrc::UE_NR_CAPABILITY)),
        _ => None,
    }
}

standalone! {
    EUTRA_CAPABILITY, UE_EUTRA_CAPABILITY: "lte-rrc.ue_eutra_cap",
    record("UE-EUTRA-Capability", &CAPABILITY_COMPONENTS).clause(OTHER_IES)
}

static CAPABILITY_COMPONENTS: [Member; 9] = [
    one(&ACCESS_STRATUM_RELEASE),
    one(&integer("ue-Category", 1, 5).initial(4)),
    one(&record("pdcp-Parameters", &[one(&ROHC_PROFILES), optional(&ROHC_SESSIONS)]).extensible()),
    one(&PHY_LAYER_PARAMETERS),
    one(&record("rf-Parameters", &[one(&list("supportedBandListEUTRA", one(&BAND)).size(1, 64))])),
    one(&record("measParameters", &[one(&list("bandListEUTRA", one(&BAND_INFO)).size(1, 64))])),
    optional(&hex("featureGroupIndicators", 32)),
    one(&INTER_RAT_PARAMETERS),
    END,
];

static ACCESS_STRATUM_RELEASE: Ie<u64> = enumerated(
    "accessStratumRelease",
    &numbered::<9>("rel8 rel9 rel10 rel11 rel12 rel13 rel14 rel15 rel16"),
    8,
)
.initial(8)
.extensible();

static ROHC_PROFILES: Ie<Parts> = record(
    "supportedROHC-Profiles",
    &[
        one(&flag("profile0x0001-r15")),
        one(&flag("profile0x0002-r15")),
        one(&flag("profile0x0003-r15")),
        one(&flag("profile0x0004-r15")),
        one(&flag("profile0x0006-r15")),
        one(&flag("profile0x0101-r15")),
        one(&flag("profile0x0102-r15")),
        one(&flag("profile0x0103-r15")),
        one(&flag("profile0x0104-r15")),
    ],
);

static PHY_LAYER_PARAMETERS: Ie<Parts> = record(
    "phyLayerParameters",
    &[one(&flag("ue-TxAntennaSelectionSupported")), one(&flag("ue-SpecificRefSigsSupported"))],
);

static BAND: Ie<Parts> =
    record("SupportedBandEUTRA", &[one(&BAND_EUTRA), one(&flag("halfDuplex"))]);
pub static BAND_EUTRA: Ie<u64> = integer("bandEUTRA", 1, 64);

static BAND_INFO: Ie<Parts> = record(
    "BandInfoEUTRA",
    &[
        one(&list("interFreqBandList", one(&INTER_FREQ_BAND_INFO)).size(1, 64)),
        skip!("interRAT-BandList"),
    ],
);
pub(super) static INTER_FREQ_BAND_INFO: Ie<Parts> =
    record("InterFreqBandInfo", &[one(&flag("interFreqNeedForGaps").initial(1))]);

static INTER_RAT_PARAMETERS: Ie<Parts> = record(
    "interRAT-Parameters",
    &[
        skip!("utraFDD"),
        skip!("utraTDD128"),
        skip!("utraTDD384"),
        skip!("utraTDD768"),
        skip!("geran"),
        skip!("cdma2000-HRPD"),
        skip!("cdma2000-1xRTT"),
    ],
);
