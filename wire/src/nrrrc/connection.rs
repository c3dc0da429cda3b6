//! Setting up, re-establishing and releasing a connection.

use super::*;
use crate::rrc::prelude::*;

crate::values! {
    establishment_cause {
        EMERGENCY = 0 "emergency", _ = 1 "highPriorityAccess", MT_ACCESS = 2 "mt-Access",
        MO_SIGNALLING = 3 "mo-Signalling", MO_DATA = 4 "mo-Data", MO_VOICE_CALL = 5 "mo-VoiceCall",
        _ = 6 "mo-VideoCall", _ = 7 "mo-SMS", _ = 8 "mps-PriorityAccess", _ = 9 "mcs-PriorityAccess",
        _ = 10 "spare6", _ = 11 "spare5", _ = 12 "spare4", _ = 13 "spare3", _ = 14 "spare2",
        _ = 15 "spare1",
    }
    reestablishment_cause {
        RECONFIGURATION_FAILURE = 0 "reconfigurationFailure", HANDOVER_FAILURE = 1 "handoverFailure",
        OTHER_FAILURE = 2 "otherFailure", _ = 3 "spare1",
    }
    guami_type { NATIVE = 0 "native", MAPPED = 1 "mapped" }
    cn_type { EPC = 0 "epc", FIVE_GC = 1 "fiveGC" }
}

pub static RRC_SETUP_REQUEST: Kind = ul_ccch::CHANNEL.message(
    0,
    record(
        "RRCSetupRequest",
        &[one(&record(
            "rrcSetupRequest",
            &[
                one(&choice("ue-Identity", &[one(&NG_5G_S_TMSI_PART1), one(&RANDOM_VALUE)])),
                one(&ESTABLISHMENT_CAUSE),
                one(&spare(1)),
            ],
        ))],
    )
    .about("An idle UE asks for a connection."),
);

pub static NG_5G_S_TMSI_PART1: Ie<u64> =
    hex("ng-5G-S-TMSI-Part1", 39).about("The rightmost 39 bits of the 5G-S-TMSI.");
pub static RANDOM_VALUE: Ie<u64> = hex("randomValue", 39);
pub static ESTABLISHMENT_CAUSE: Ie<u64> = closed("establishmentCause", establishment_cause::NAMES)
    .about("Why the UE wants a connection. The gNB passes it on to the AMF.");

pub static RRC_SETUP: Kind = dl_ccch::CHANNEL.message(
    1,
    record(
        "RRCSetup",
        &[
            TRANSACTION,
            critical!("rrcSetup", &[one(&RADIO_BEARER_CONFIG), one(&MASTER_CELL_GROUP), LATE, END]),
        ],
    )
    .about("Grants the connection and sets up SRB1."),
);

pub static RRC_REJECT: Kind = dl_ccch::CHANNEL
    .message(0, record("RRCReject", &[critical!("rrcReject", &[optional(&WAIT_TIME), LATE, END])]));

pub static RRC_SETUP_COMPLETE: Kind = ul_dcch::CHANNEL.message(
    2,
    record(
        "RRCSetupComplete",
        &[
            TRANSACTION,
            critical!(
                "rrcSetupComplete",
                &[
                    one(&SELECTED_PLMN_IDENTITY),
                    optional(&REGISTERED_AMF),
                    optional(&GUAMI_TYPE),
                    optional(&list("s-NSSAI-List", one(&S_NSSAI)).size(1, 8)),
                    one(&DEDICATED_NAS_MESSAGE),
                    optional(&choice(
                        "ng-5G-S-TMSI-Value",
                        &[one(&NG_5G_S_TMSI), one(&NG_5G_S_TMSI_PART2)]
                    )),
                    LATE,
                    END,
                ]
            ),
        ],
    )
    .about("Confirms the connection and carries the first NAS message."),
);

pub static SELECTED_PLMN_IDENTITY: Ie<u64> = integer("selectedPLMN-Identity", 1, 12)
    .about("The place of the chosen PLMN among those of SIB1.");
pub static REGISTERED_AMF: Ie<Parts> =
    record("registeredAMF", &[optional(&PLMN_IDENTITY), one(&AMF_IDENTIFIER)]);
pub static AMF_IDENTIFIER: Ie<u64> = hex("amf-Identifier", 24).clause(RADIO_RESOURCE_IES);
pub static GUAMI_TYPE: Ie<u64> = closed("guami-Type", guami_type::NAMES);
pub static S_NSSAI: Ie<Parts> =
    choice("S-NSSAI", &[one(&SST), one(&SST_SD)]).clause(RADIO_RESOURCE_IES);
pub static SST: Ie<u64> = hex("sst", 8);
pub static SST_SD: Ie<u64> = hex("sst-SD", 32);
pub static NG_5G_S_TMSI_PART2: Ie<u64> =
    hex("ng-5G-S-TMSI-Part2", 9).about("The leftmost 9 bits of the 5G-S-TMSI.");

pub static RRC_REESTABLISHMENT_REQUEST: Kind = ul_ccch::CHANNEL.message(
    2,
    record(
        "RRCReestablishmentRequest",
        &[one(&record(
            "rrcReestablishmentRequest",
            &[
                one(&record("ue-Identity", &[one(&C_RNTI), one(&PHYS_CELL_ID), one(&SHORT_MAC_I)])),
                one(&REESTABLISHMENT_CAUSE),
                one(&spare(1)),
            ],
        ))],
    )
    .about("After a failure, the UE asks to carry on with the connection that it had."),
);

pub static C_RNTI: Ie<u64> = integer("c-RNTI", 0, 65535);
pub static PHYS_CELL_ID: Ie<u64> = integer("physCellId", 0, 1007).clause(RADIO_RESOURCE_IES);
pub static SHORT_MAC_I: Ie<u64> = hex("shortMAC-I", 16).clause(RADIO_RESOURCE_IES);
pub static REESTABLISHMENT_CAUSE: Ie<u64> =
    closed("reestablishmentCause", reestablishment_cause::NAMES);

pub static RRC_REESTABLISHMENT: Kind = dl_dcch::CHANNEL.message(
    3,
    record(
        "RRCReestablishment",
        &[
            TRANSACTION,
            critical!("rrcReestablishment", &[one(&NEXT_HOP_CHAINING_COUNT), LATE, END]),
        ],
    ),
);

pub static RRC_REESTABLISHMENT_COMPLETE: Kind = ul_dcch::CHANNEL.message(
    3,
    record(
        "RRCReestablishmentComplete",
        &[TRANSACTION, critical!("rrcReestablishmentComplete", &[LATE, END])],
    ),
);

pub static RRC_RELEASE: Kind = dl_dcch::CHANNEL.message(
    2,
    record(
        "RRCRelease",
        &[
            TRANSACTION,
            critical!(
                "rrcRelease",
                &[
                    optional(&REDIRECTED_CARRIER_INFO),
                    skip!("cellReselectionPriorities"),
                    skip!("suspendConfig"),
                    skip!("deprioritisationReq"),
                    LATE,
                    extension!(&[optional(&WAIT_TIME), extension!(&RELEASE_V1610)]),
                ]
            ),
        ],
    )
    .about("Ends the connection, and may send the UE to another carrier."),
);

static RELEASE_V1610: [Member; 3] =
    [optional(&VOICE_FALLBACK_INDICATION), skip!("measIdleConfig-r16"), END];

pub static REDIRECTED_CARRIER_INFO: Ie<Parts> = choice(
    "redirectedCarrierInfo",
    &[one(&undescribed("nr")), one(&record("eutra", &[one(&EUTRA_FREQUENCY), optional(&CN_TYPE)]))],
)
.extensible()
.about("The carrier on which the UE is to look for a cell next.");

pub static EUTRA_FREQUENCY: Ie<u64> = integer("eutraFrequency", 0, 262_143).about("An EARFCN.");
pub static CN_TYPE: Ie<u64> = closed("cnType", cn_type::NAMES)
    .about("The core network that the UE is to use on the E-UTRA cell.");
