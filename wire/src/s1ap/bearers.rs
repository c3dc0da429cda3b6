//! E-RABs: their QoS and tunnels, and setting them up, changing and releasing them.

use std::net::IpAddr;

use super::*;

const fn bit_rate(name: &'static str) -> Ie<u64> {
    integer(name, 0, 10_000_000_000).unit("bit/s").clause("TS 36.413 9.2.1.19")
}

pub static E_RAB_ID: Ie<u64> = integer("e-RAB-ID", 0, 15)
    .extensible()
    .clause("TS 36.413 9.2.1.2")
    .about("The same number as the EPS bearer's identity.");
pub static TRANSPORT_LAYER_ADDRESS: Ie<IpAddr> =
    transport_address("transportLayerAddress").clause("TS 36.413");
pub static GTP_TEID: Ie<u64> = hex("gTP-TEID", 32)
    .clause("TS 36.413")
    .about("Names the S1-U tunnel at the end that receives from it.");

pub static UE_AMBR_DL: Ie<u64> = bit_rate("uEaggregateMaximumBitRateDL");
pub static UE_AMBR_UL: Ie<u64> = bit_rate("uEaggregateMaximumBitRateUL");
pub static UE_AMBR: Ie<Parts> =
    sequence!("uEaggregateMaximumBitrate", one(&UE_AMBR_DL), one(&UE_AMBR_UL))
        .clause("TS 36.413 9.2.1.20");
pub static QCI: Ie<u64> = integer("qCI", 0, 255)
    .about("The class of treatment: 1 is conversational voice, 5 IMS signalling.");
pub static ARP_PRIORITY_LEVEL: Ie<u64> = integer("priorityLevel", 0, 15).names(&[
    (0, "spare"),
    (1, "highest"),
    (14, "lowest"),
    (15, "no-priority"),
]);
pub static PRE_EMPTION_CAPABILITY: Ie<u64> =
    enumerated("pre-emptionCapability", pre_emption_capability::NAMES, 2);
pub static PRE_EMPTION_VULNERABILITY: Ie<u64> =
    enumerated("pre-emptionVulnerability", pre_emption_vulnerability::NAMES, 2);
pub static ARP: Ie<Parts> = sequence!(
    "allocationRetentionPriority",
    one(&ARP_PRIORITY_LEVEL),
    one(&PRE_EMPTION_CAPABILITY),
    one(&PRE_EMPTION_VULNERABILITY)
)
.clause("TS 36.413 9.2.1.60");
pub static MBR_DL: Ie<u64> = bit_rate("e-RAB-MaximumBitrateDL");
pub static MBR_UL: Ie<u64> = bit_rate("e-RAB-MaximumBitrateUL");
pub static GBR_DL: Ie<u64> = bit_rate("e-RAB-GuaranteedBitrateDL");
pub static GBR_UL: Ie<u64> = bit_rate("e-RAB-GuaranteedBitrateUL");
pub static GBR_QOS_INFORMATION: Ie<Parts> =
    sequence!("gbrQosInformation", one(&MBR_DL), one(&MBR_UL), one(&GBR_DL), one(&GBR_UL))
        .clause("TS 36.413 9.2.1.18");
pub static QOS_PARAMETERS: Ie<Parts> =
    sequence!("e-RABlevelQoSParameters", one(&QCI), one(&ARP), optional(&GBR_QOS_INFORMATION))
        .clause("TS 36.413 9.2.1.15");

/// The item of every list of E-RABs that failed or are released, but for [`E_RABS_NOT_ADMITTED`].
pub static E_RAB_WITH_CAUSE: Ie<Parts> = sequence!("E-RABItem", one(&E_RAB_ID), one(&CAUSE));

pub(super) const fn with_causes(name: &'static str) -> Ie<Parts> {
    ie_list(name, &E_RAB_WITH_CAUSE, ignore(35))
}

pub static E_RAB_TO_SET_UP: Ie<Parts> = sequence!(
    "E-RABToBeSetupItemBearerSUReq",
    one(&E_RAB_ID),
    one(&QOS_PARAMETERS),
    one(&TRANSPORT_LAYER_ADDRESS),
    one(&GTP_TEID),
    one(&NAS_PDU)
);
pub static E_RABS_TO_SET_UP: Ie<Parts> =
    ie_list("E-RABToBeSetupListBearerSUReq", &E_RAB_TO_SET_UP, reject(17));
pub static E_RAB_SET_UP: Ie<Parts> = sequence!(
    "E-RABSetupItemBearerSURes",
    one(&E_RAB_ID),
    one(&TRANSPORT_LAYER_ADDRESS),
    one(&GTP_TEID)
);
pub static E_RABS_SET_UP: Ie<Parts> =
    ie_list("E-RABSetupListBearerSURes", &E_RAB_SET_UP, ignore(39));
pub static E_RABS_NOT_SET_UP: Ie<Parts> = with_causes("E-RABFailedToSetupListBearerSURes");

pub static E_RAB_SETUP_REQUEST: Kind = initiating(
    procedure::E_RAB_SETUP,
    "TS 36.413 9.1.3.1",
    &[MME_ID, ENB_ID, may(&UE_AMBR, reject(66)), must(&E_RABS_TO_SET_UP, reject(16))],
);
pub static E_RAB_SETUP_RESPONSE: Kind = successful(
    procedure::E_RAB_SETUP,
    "TS 36.413 9.1.3.2",
    &[
        MME_ID_IN_ANSWER,
        ENB_ID_IN_ANSWER,
        may(&E_RABS_SET_UP, ignore(28)),
        may(&E_RABS_NOT_SET_UP, ignore(29)),
        DIAGNOSTICS,
    ],
);

pub static E_RAB_TO_MODIFY: Ie<Parts> = sequence!(
    "E-RABToBeModifiedItemBearerModReq",
    one(&E_RAB_ID),
    one(&QOS_PARAMETERS),
    one(&NAS_PDU)
);
pub static E_RABS_TO_MODIFY: Ie<Parts> =
    ie_list("E-RABToBeModifiedListBearerModReq", &E_RAB_TO_MODIFY, reject(36));
pub static E_RAB_MODIFIED: Ie<Parts> = sequence!("E-RABModifyItemBearerModRes", one(&E_RAB_ID));
pub static E_RABS_MODIFIED: Ie<Parts> =
    ie_list("E-RABModifyListBearerModRes", &E_RAB_MODIFIED, ignore(37));
pub static E_RABS_NOT_MODIFIED: Ie<Parts> = with_causes("E-RABFailedToModifyList");

pub static E_RAB_MODIFY_REQUEST: Kind = initiating(
    procedure::E_RAB_MODIFY,
    "TS 36.413",
    &[MME_ID, ENB_ID, may(&UE_AMBR, reject(66)), must(&E_RABS_TO_MODIFY, reject(30))],
);
pub static E_RAB_MODIFY_RESPONSE: Kind = successful(
    procedure::E_RAB_MODIFY,
    "TS 36.413",
    &[
        MME_ID_IN_ANSWER,
        ENB_ID_IN_ANSWER,
        may(&E_RABS_MODIFIED, ignore(31)),
        may(&E_RABS_NOT_MODIFIED, ignore(32)),
        DIAGNOSTICS,
    ],
);

pub static E_RABS_TO_RELEASE: Ie<Parts> = with_causes("E-RABToBeReleasedList");
pub static E_RAB_RELEASED: Ie<Parts> = E_RAB_MODIFIED.renamed("E-RABReleaseItemBearerRelComp");
pub static E_RABS_RELEASED: Ie<Parts> =
    ie_list("E-RABReleaseListBearerRelComp", &E_RAB_RELEASED, ignore(15));
pub static E_RABS_NOT_RELEASED: Ie<Parts> = with_causes("E-RABFailedToReleaseList");
pub static E_RABS_RELEASED_BY_ENB: Ie<Parts> = with_causes("E-RABReleasedList");

pub static E_RAB_RELEASE_COMMAND: Kind = initiating(
    procedure::E_RAB_RELEASE,
    "TS 36.413",
    &[
        MME_ID,
        ENB_ID,
        may(&UE_AMBR, reject(66)),
        must(&E_RABS_TO_RELEASE, ignore(33)),
        may(&NAS_PDU, ignore(26)),
    ],
);
pub static E_RAB_RELEASE_RESPONSE: Kind = successful(
    procedure::E_RAB_RELEASE,
    "TS 36.413",
    &[
        MME_ID_IN_ANSWER,
        ENB_ID_IN_ANSWER,
        may(&E_RABS_RELEASED, ignore(69)),
        may(&E_RABS_NOT_RELEASED, ignore(34)),
        DIAGNOSTICS,
        LOCATION,
    ],
);
pub static E_RAB_RELEASE_INDICATION: Kind = initiating(
    procedure::E_RAB_RELEASE_INDICATION,
    "TS 36.413",
    &[MME_ID, ENB_ID, must(&E_RABS_RELEASED_BY_ENB, ignore(110)), LOCATION],
);
