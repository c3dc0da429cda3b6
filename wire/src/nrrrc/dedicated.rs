//! Messages on an established connection: NAS transfer, security, reconfiguration and mobility.

use super::*;
use crate::rrc::prelude::*;
use crate::tree::Field;

crate::values! {
    ciphering_algorithm {
        NEA0 = 0 "nea0", NEA1 = 1 "nea1", NEA2 = 2 "nea2", NEA3 = 3 "nea3",
        _ = 4 "spare4", _ = 5 "spare3", _ = 6 "spare2", _ = 7 "spare1",
    }
    integrity_algorithm {
        NIA0 = 0 "nia0", NIA1 = 1 "nia1", NIA2 = 2 "nia2", NIA3 = 3 "nia3",
        _ = 4 "spare4", _ = 5 "spare3", _ = 6 "spare2", _ = 7 "spare1",
    }
    target_rat_type { EUTRA = 0 "eutra", _ = 1 "utra-fdd-v1610", _ = 2 "spare2", _ = 3 "spare1" }
}

/// Also the item of dedicatedNAS-MessageList.
pub static DEDICATED_NAS_MESSAGE: Ie<Vec<u8>> =
    container("dedicatedNAS-Message", Carries::Always(Content::Any(&crate::nas5gs::NAS_5GS)))
        .about("A 5GS NAS message, which the gNB does not read.");

pub static DL_INFORMATION_TRANSFER: Kind = dl_dcch::CHANNEL.message(
    5,
    record(
        "DLInformationTransfer",
        &[TRANSACTION, critical!("dlInformationTransfer", &NAS_TRANSFER)],
    ),
);

pub static UL_INFORMATION_TRANSFER: Kind = ul_dcch::CHANNEL.message(
    7,
    record("ULInformationTransfer", &[critical!("ulInformationTransfer", &NAS_TRANSFER)]),
);

static NAS_TRANSFER: [Member; 3] = [optional(&DEDICATED_NAS_MESSAGE), LATE, END];

pub static SECURITY_MODE_COMMAND: Kind = dl_dcch::CHANNEL.message(
    4,
    record(
        "SecurityModeCommand",
        &[TRANSACTION, critical!("securityModeCommand", &[one(&SECURITY_CONFIG_SMC), LATE, END])],
    )
    .about("Starts security between the UE and the gNB."),
);

static SECURITY_CONFIG_SMC: Ie<Parts> =
    record("securityConfigSMC", &[one(&SECURITY_ALGORITHM_CONFIG)]).extensible();

pub static SECURITY_ALGORITHM_CONFIG: Ie<Parts> = record(
    "securityAlgorithmConfig",
    &[one(&CIPHERING_ALGORITHM), optional(&INTEGRITY_PROT_ALGORITHM)],
)
.extensible()
.clause(RADIO_RESOURCE_IES);

pub static CIPHERING_ALGORITHM: Ie<u64> =
    closed("cipheringAlgorithm", ciphering_algorithm::NAMES).extensible();
pub static INTEGRITY_PROT_ALGORITHM: Ie<u64> =
    closed("integrityProtAlgorithm", integrity_algorithm::NAMES).extensible();

pub static SECURITY_MODE_COMPLETE: Kind = ul_dcch::CHANNEL.message(
    5,
    record("SecurityModeComplete", &[TRANSACTION, critical!("securityModeComplete", &[LATE, END])]),
);

pub static SECURITY_MODE_FAILURE: Kind = ul_dcch::CHANNEL.message(
    6,
    record("SecurityModeFailure", &[TRANSACTION, critical!("securityModeFailure", &[LATE, END])]),
);

pub static RRC_RECONFIGURATION: Kind = dl_dcch::CHANNEL.message(
    0,
    record(
        "RRCReconfiguration",
        &[
            TRANSACTION,
            critical!(
                "rrcReconfiguration",
                &[
                    optional(&RADIO_BEARER_CONFIG),
                    skip!("secondaryCellGroup"),
                    skip!("measConfig"),
                    LATE,
                    extension!(&RECONFIGURATION_V1530),
                ]
            ),
        ],
    )
    .about("Adds, changes and releases radio bearers, and may carry NAS messages with them."),
);

static RECONFIGURATION_V1530: [Member; 8] = [
    optional(&MASTER_CELL_GROUP),
    optional(&indication("fullConfig")),
    optional(&list("dedicatedNAS-MessageList", one(&DEDICATED_NAS_MESSAGE)).size(1, 29)),
    skip!("masterKeyUpdate"),
    skip!("dedicatedSIB1-Delivery"),
    skip!("dedicatedSystemInformationDelivery"),
    skip!("otherConfig"),
    END,
];

pub static RRC_RECONFIGURATION_COMPLETE: Kind = ul_dcch::CHANNEL.message(
    1,
    record(
        "RRCReconfigurationComplete",
        &[TRANSACTION, critical!("rrcReconfigurationComplete", &[LATE, END])],
    ),
);

pub static MOBILITY_FROM_NR_COMMAND: Kind = dl_dcch::CHANNEL.message(
    8,
    record(
        "MobilityFromNRCommand",
        &[
            TRANSACTION,
            critical!(
                "mobilityFromNRCommand",
                &[
                    one(&TARGET_RAT_TYPE),
                    one(&TARGET_RAT_MESSAGE_CONTAINER),
                    optional(&NAS_SECURITY_PARAM_FROM_NR),
                    LATE,
                    extension!(&[optional(&VOICE_FALLBACK_INDICATION), END]),
                ]
            ),
        ],
    )
    .about("Orders a handover to another radio access technology."),
);

pub static TARGET_RAT_TYPE: Ie<u64> = closed("targetRAT-Type", target_rat_type::NAMES).extensible();
pub static TARGET_RAT_MESSAGE_CONTAINER: Ie<Vec<u8>> =
    container("targetRAT-MessageContainer", Carries::Chosen(target_message))
        .about("The target cell's own command, which the gNB passes on unread.");
pub static NAS_SECURITY_PARAM_FROM_NR: Ie<Vec<u8>> = bytes("nas-SecurityParamFromNR")
    .about("The low 8 bits of the downlink NAS COUNT from which the AMF derived the EPS key.");
pub static VOICE_FALLBACK_INDICATION: Ie<u64> = indication("voiceFallbackIndication-r16")
    .about("This is an EPS fallback for voice: if the handover fails, the UE tries E-UTRA first.");

fn target_message(_root: &Field, command: &Field) -> Option<Content> {
    let is_eutra = command.get(&TARGET_RAT_TYPE) == Some(target_rat_type::EUTRA);
    is_eutra.then_some(Content::Any(&crate::lterrc::DL_DCCH))
}
