//! Setting up and releasing a connection, NAS transfer and security.

use super::*;
use crate::rrc::prelude::*;

crate::values! {
    establishment_cause {
        EMERGENCY = 0 "emergency", _ = 1 "highPriorityAccess", MT_ACCESS = 2 "mt-Access",
        MO_SIGNALLING = 3 "mo-Signalling", MO_DATA = 4 "mo-Data", _ = 5 "delayTolerantAccess-v1020",
        MO_VOICE_CALL = 6 "mo-VoiceCall-v1280", _ = 7 "spare1",
    }
    release_cause {
        LOAD_BALANCING_TAU_REQUIRED = 0 "loadBalancingTAUrequired", OTHER = 1 "other",
        _ = 2 "cs-FallbackHighPriority-v1020", _ = 3 "rrc-Suspend-v1320",
    }
    gummei_type { NATIVE = 0 "native", MAPPED = 1 "mapped" }
    ciphering_algorithm {
        EEA0 = 0 "eea0", EEA1 = 1 "eea1", EEA2 = 2 "eea2", EEA3 = 3 "eea3-v1130",
        _ = 4 "spare4", _ = 5 "spare3", _ = 6 "spare2", _ = 7 "spare1",
    }
    integrity_algorithm {
        EIA0 = 0 "eia0-v920", EIA1 = 1 "eia1", EIA2 = 2 "eia2", EIA3 = 3 "eia3-v1130",
        _ = 4 "spare4", _ = 5 "spare3", _ = 6 "spare2", _ = 7 "spare1",
    }
}

pub static RRC_CONNECTION_REQUEST: Kind = ul_ccch::CHANNEL.message(
    1,
    record(
        "RRCConnectionRequest",
        &[one(&choice(
            "criticalExtensions",
            &[one(&REQUEST_R8), one(&undescribed("rrcConnectionRequest-r15"))],
        ))],
    )
    .about("An idle UE asks for a connection."),
);

static REQUEST_R8: Ie<Parts> = record(
    "rrcConnectionRequest-r8",
    &[
        one(&choice("ue-Identity", &[one(&S_TMSI), one(&RANDOM_VALUE)])),
        one(&ESTABLISHMENT_CAUSE),
        one(&spare(1)),
    ],
);

pub static S_TMSI: Ie<Parts> = record("s-TMSI", &[one(&MMEC), one(&M_TMSI)]).clause(OTHER_IES);
pub static MMEC: Ie<u64> = hex("mmec", 8).clause(OTHER_IES);
pub static M_TMSI: Ie<u64> = hex("m-TMSI", 32);
pub static RANDOM_VALUE: Ie<u64> = hex("randomValue", 40);
pub static ESTABLISHMENT_CAUSE: Ie<u64> = closed("establishmentCause", establishment_cause::NAMES)
    .about("Why the UE wants a connection. The eNB passes it on to the MME.");

pub static RRC_CONNECTION_SETUP: Kind = dl_ccch::CHANNEL.message(
    3,
    record(
        "RRCConnectionSetup",
        &[
            TRANSACTION,
            critical_c1!(7, "rrcConnectionSetup-r8", &[one(&RADIO_RESOURCE_CONFIG_DEDICATED), END]),
        ],
    )
    .about("Grants the connection and sets up SRB1."),
);

pub static RRC_CONNECTION_REJECT: Kind = dl_ccch::CHANNEL.message(
    2,
    record(
        "RRCConnectionReject",
        &[critical_c1!(3, "rrcConnectionReject-r8", &[one(&WAIT_TIME), END])],
    ),
);

pub static RRC_CONNECTION_SETUP_COMPLETE: Kind = ul_dcch::CHANNEL.message(
    4,
    record(
        "RRCConnectionSetupComplete",
        &[
            TRANSACTION,
            critical_c1!(
                3,
                "rrcConnectionSetupComplete-r8",
                &[
                    one(&SELECTED_PLMN_IDENTITY),
                    optional(&REGISTERED_MME),
                    one(&DEDICATED_INFO_NAS),
                    extension!(&[LATE, extension!(&SETUP_COMPLETE_V1020)]),
                ]
            ),
        ],
    )
    .about("Confirms the connection and carries the first NAS message."),
);

static SETUP_COMPLETE_V1020: [Member; 5] = [
    optional(&GUMMEI_TYPE),
    optional(&indication("rlf-InfoAvailable-r10")),
    optional(&indication("logMeasAvailable-r10")),
    skip!("rn-SubframeConfigReq-r10"),
    extension!(&[skip!("connEstFailInfoAvailable-r11"), extension!(&SETUP_COMPLETE_V1250)]),
];
static SETUP_COMPLETE_V1250: [Member; 4] = [
    optional(&one_of!("mobilityState-r12", "normal medium high spare")),
    optional(&indication("mobilityHistoryAvail-r12")),
    optional(&indication("logMeasAvailableMBSFN-r12")),
    extension!(&SETUP_COMPLETE_V1320),
];
static SETUP_COMPLETE_V1320: [Member; 6] = [
    skip!("ce-ModeB-r13"),
    skip!("s-TMSI-r13"),
    skip!("attachWithoutPDN-Connectivity-r13"),
    skip!("up-CIoT-EPS-Optimisation-r13"),
    skip!("cp-CIoT-EPS-Optimisation-r13"),
    extension!(&[
        skip!("ue-CE-NeedULGaps-r13"),
        extension!(&[skip!("dcn-ID-r14"), extension!(&SETUP_COMPLETE_V1530)]),
    ]),
];
static SETUP_COMPLETE_V1530: [Member; 9] = [
    skip!("logMeasAvailableBT-r15"),
    skip!("logMeasAvailableWLAN-r15"),
    skip!("idleMeasAvailable-r15"),
    skip!("flightPathInfoAvailable-r15"),
    skip!("connectTo5GC-r15"),
    skip!("registeredAMF-r15"),
    skip!("s-NSSAI-list-r15"),
    skip!("ng-5G-S-TMSI-Bits-r15"),
    extension!(&[optional(&GUMMEI_FROM_5G), skip!("guami-Type-r15"), END]),
];

pub static GUMMEI_FROM_5G: Ie<u64> = one_of!("gummei-Type-v1540", "mappedFrom5G-v1540")
    .about("registeredMME names an AMF: it is mapped from a 5G-GUTI.");

pub static SELECTED_PLMN_IDENTITY: Ie<u64> = integer("selectedPLMN-Identity", 1, 6)
    .about("The place of the chosen PLMN among those of SIB1.");
pub static REGISTERED_MME: Ie<Parts> =
    record("registeredMME", &[optional(&PLMN_IDENTITY), one(&MMEGI), one(&MMEC)]);
pub static MMEGI: Ie<u64> = hex("mmegi", 16);
pub static GUMMEI_TYPE: Ie<u64> = closed("gummei-Type-r10", gummei_type::NAMES);

pub static RRC_CONNECTION_RELEASE: Kind = dl_dcch::CHANNEL.message(
    5,
    record(
        "RRCConnectionRelease",
        &[
            TRANSACTION,
            critical_c1!(
                3,
                "rrcConnectionRelease-r8",
                &[
                    one(&RELEASE_CAUSE),
                    skip!("redirectedCarrierInfo"),
                    skip!("idleModeMobilityControlInfo"),
                    END,
                ]
            ),
        ],
    ),
);

pub static RELEASE_CAUSE: Ie<u64> =
    closed("releaseCause", release_cause::NAMES).initial(release_cause::OTHER);

/// Also the item of dedicatedInfoNASList.
pub static DEDICATED_INFO_NAS: Ie<Vec<u8>> =
    container("dedicatedInfoNAS", Carries::Always(Content::Any(&crate::naseps::NAS_EPS)))
        .clause(OTHER_IES)
        .about("An EPS NAS message, which the eNB does not read.");

pub static DL_INFORMATION_TRANSFER: Kind = dl_dcch::CHANNEL.message(
    1,
    record(
        "DLInformationTransfer",
        &[
            TRANSACTION,
            critical!(
                "dlInformationTransfer-r8",
                &NAS_TRANSFER,
                "dlInformationTransfer-r15",
                "spare2",
                "spare1"
            ),
        ],
    ),
);

pub static UL_INFORMATION_TRANSFER: Kind = ul_dcch::CHANNEL.message(
    9,
    record(
        "ULInformationTransfer",
        &[critical!(
            "ulInformationTransfer-r8",
            &NAS_TRANSFER,
            "ulInformationTransfer-r16",
            "spare2",
            "spare1"
        )],
    ),
);

static NAS_TRANSFER: [Member; 2] = [one(&DEDICATED_INFO_TYPE), END];

static DEDICATED_INFO_TYPE: Ie<Parts> = choice(
    "dedicatedInfoType",
    &[
        one(&DEDICATED_INFO_NAS),
        one(&undescribed("dedicatedInfoCDMA2000-1XRTT")),
        one(&undescribed("dedicatedInfoCDMA2000-HRPD")),
    ],
);

pub static SECURITY_MODE_COMMAND: Kind = dl_dcch::CHANNEL.message(
    6,
    record(
        "SecurityModeCommand",
        &[
            TRANSACTION,
            critical_c1!(3, "securityModeCommand-r8", &[one(&SECURITY_CONFIG_SMC), END]),
        ],
    )
    .about("Starts security between the UE and the eNB."),
);

static SECURITY_CONFIG_SMC: Ie<Parts> = record(
    "securityConfigSMC",
    &[one(&record("securityAlgorithmConfig", &ALGORITHMS).clause(SECURITY_IES))],
)
.extensible();
pub(super) static ALGORITHMS: [Member; 2] =
    [one(&CIPHERING_ALGORITHM), one(&INTEGRITY_PROT_ALGORITHM)];
pub static CIPHERING_ALGORITHM: Ie<u64> =
    closed("cipheringAlgorithm", ciphering_algorithm::NAMES).extensible();
pub static INTEGRITY_PROT_ALGORITHM: Ie<u64> =
    closed("integrityProtAlgorithm", integrity_algorithm::NAMES).extensible();

pub static SECURITY_MODE_COMPLETE: Kind = ul_dcch::CHANNEL.message(
    5,
    record("SecurityModeComplete", &[TRANSACTION, critical!("securityModeComplete-r8", &[END])]),
);

pub static SECURITY_MODE_FAILURE: Kind = ul_dcch::CHANNEL.message(
    6,
    record("SecurityModeFailure", &[TRANSACTION, critical!("securityModeFailure-r8", &[END])]),
);
