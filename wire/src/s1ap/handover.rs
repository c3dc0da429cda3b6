//! Handover through the MME, and the path switch after one over X2.

use std::net::IpAddr;

use super::*;
use crate::tree::Field;

crate::values! {
    /// Which system the UE leaves, and which it goes to.
    handover_type {
        INTRA_LTE = 0 "intralte", _ = 1 "ltetoutran", _ = 2 "ltetogeran",
        UTRAN_TO_LTE = 3 "utrantolte", GERAN_TO_LTE = 4 "gerantolte", EPS_TO_5GS = 5 "eps-to-5gs",
        FIVEGS_TO_EPS = 6 "fivegs-to-eps",
    }
}

pub static HANDOVER_TYPE: Ie<u64> = enumerated("HandoverType", handover_type::NAMES, 5)
    .extensible()
    .clause("TS 36.413")
    .about("Which system the UE leaves, and which it goes to.");
pub static SOURCE_TO_TARGET_CONTAINER: Ie<Vec<u8>> = container(
    "Source-ToTarget-TransparentContainer",
    Carries::Chosen(|root, _| for_enb(root, &SOURCE_ENB_TO_TARGET_ENB)),
)
.clause("TS 36.413")
.about("For the target node, in the target system's format.");
pub static TARGET_TO_SOURCE_CONTAINER: Ie<Vec<u8>> = container(
    "Target-ToSource-TransparentContainer",
    Carries::Chosen(|root, _| for_enb(root, &TARGET_ENB_TO_SOURCE_ENB)),
)
.clause("TS 36.413")
.about("The target's answer, with the command for the UE inside.");

/// HandoverRequestAcknowledge has no HandoverType: only an eNB sends it.
fn for_enb(root: &Field, kind: &'static Kind) -> Option<Content> {
    use handover_type::*;
    let to_enb = matches!(
        root.get(&HANDOVER_TYPE),
        None | Some(INTRA_LTE | UTRAN_TO_LTE | GERAN_TO_LTE | FIVEGS_TO_EPS)
    );
    to_enb.then_some(Content::Only(kind))
}

pub static TARGET_ENB_ID: Ie<Parts> =
    sequence!("targeteNB-ID", one(&GLOBAL_ENB_ID), one(&TAI.renamed("selected-TAI")));
static GLOBAL_GNB_ID: Ie<Parts> = sequence!(
    "global-gNB-ID",
    one(&PLMN_IDENTITY),
    one(&choice("gNB-ID", &[one(&bit_string("gNB-ID", 22, 32))]).extensible())
);
static GLOBAL_RAN_NODE_ID: Ie<Parts> = choice(
    "global-RAN-NODE-ID",
    &[
        one(&sequence!("gNB", one(&GLOBAL_GNB_ID))),
        one(&sequence!("ng-eNB", one(&GLOBAL_ENB_ID.renamed("global-ng-eNB-ID")))),
    ],
)
.extensible();
static TARGET_NG_RAN_NODE_ID: Ie<Parts> = sequence!(
    "targetgNgRanNode-ID",
    one(&GLOBAL_RAN_NODE_ID),
    one(&sequence!("selected-TAI", one(&PLMN_IDENTITY), one(&hex("fiveGSTAC", 24))))
);
pub static TARGET_ID: Ie<Parts> = choice(
    "TargetID",
    &[
        one(&TARGET_ENB_ID),
        one(&undescribed("targetRNC-ID")),
        one(&undescribed("cGI")),
        one(&TARGET_NG_RAN_NODE_ID).addition(1),
    ],
)
.extensible()
.clause("TS 36.413")
.about("The node that the UE is to be handed to.");
pub static DIRECT_FORWARDING_PATH_AVAILABILITY: Ie<u64> =
    open_enum("Direct-Forwarding-Path-Availability", &[(0, "directPathAvailable")])
        .clause("TS 36.413");

pub static DL_FORWARDING_ADDRESS: Ie<IpAddr> = transport_address("dL-transportLayerAddress");
pub static DL_FORWARDING_TEID: Ie<u64> = hex("dL-gTP-TEID", 32);
static UL_FORWARDING_ADDRESS: Ie<IpAddr> = transport_address("uL-TransportLayerAddress");
static UL_FORWARDING_TEID: Ie<u64> = hex("uL-GTP-TEID", 32);
static E_RAB_TO_FORWARD: Ie<Parts> = sequence!(
    "E-RABDataForwardingItem",
    one(&E_RAB_ID),
    optional(&DL_FORWARDING_ADDRESS),
    optional(&DL_FORWARDING_TEID),
    optional(&UL_FORWARDING_ADDRESS),
    optional(&UL_FORWARDING_TEID)
);
static E_RABS_TO_FORWARD: Ie<Parts> =
    ie_list("E-RABSubjecttoDataForwardingList", &E_RAB_TO_FORWARD, ignore(14));
static E_RABS_NOT_HANDED_OVER: Ie<Parts> = with_causes("E-RABtoReleaseListHOCmd");
static NAS_SECURITY_FROM_EUTRAN: Ie<Vec<u8>> =
    bytes("NASSecurityParametersfromE-UTRAN").clause("TS 36.413");

pub static HANDOVER_REQUIRED: Kind = initiating(
    procedure::HANDOVER_PREPARATION,
    "TS 36.413",
    &[
        MME_ID,
        ENB_ID,
        must(&HANDOVER_TYPE, reject(1)),
        WHY,
        must(&TARGET_ID, reject(4)),
        may(&DIRECT_FORWARDING_PATH_AVAILABILITY, ignore(79)),
        must(&SOURCE_TO_TARGET_CONTAINER, reject(104)),
    ],
);
pub static HANDOVER_COMMAND: Kind = successful(
    procedure::HANDOVER_PREPARATION,
    "TS 36.413",
    &[
        MME_ID,
        ENB_ID,
        must(&HANDOVER_TYPE, reject(1)),
        may(&NAS_SECURITY_FROM_EUTRAN, reject(135)),
        may(&E_RABS_TO_FORWARD, ignore(12)),
        may(&E_RABS_NOT_HANDED_OVER, ignore(13)),
        must(&TARGET_TO_SOURCE_CONTAINER, reject(123)),
        DIAGNOSTICS,
    ],
);
pub static HANDOVER_PREPARATION_FAILURE: Kind = unsuccessful(
    procedure::HANDOVER_PREPARATION,
    "TS 36.413",
    &[MME_ID_IN_ANSWER, ENB_ID_IN_ANSWER, WHY, DIAGNOSTICS],
);
pub static HANDOVER_CANCEL: Kind =
    initiating(procedure::HANDOVER_CANCEL, "TS 36.413", &[MME_ID, ENB_ID, WHY]);
pub static HANDOVER_CANCEL_ACKNOWLEDGE: Kind = successful(
    procedure::HANDOVER_CANCEL,
    "TS 36.413",
    &[MME_ID_IN_ANSWER, ENB_ID_IN_ANSWER, DIAGNOSTICS],
);

pub static DATA_FORWARDING_NOT_POSSIBLE: Ie<u64> =
    open_enum("Data-Forwarding-Not-Possible", &[(0, "data-Forwarding-not-Possible")])
        .clause("TS 36.413");
pub static E_RAB_TO_ADMIT: Ie<Parts> = sequence!("E-RABToBeSetupItemHOReq", one(&E_RAB_ID), one(&TRANSPORT_LAYER_ADDRESS), one(&GTP_TEID), one(&QOS_PARAMETERS); may(&DATA_FORWARDING_NOT_POSSIBLE, ignore(143)));
pub static E_RABS_TO_ADMIT: Ie<Parts> =
    ie_list("E-RABToBeSetupListHOReq", &E_RAB_TO_ADMIT, reject(27));
pub static E_RAB_ADMITTED: Ie<Parts> = sequence!(
    "E-RABAdmittedItem",
    one(&E_RAB_ID),
    one(&TRANSPORT_LAYER_ADDRESS),
    one(&GTP_TEID),
    optional(&DL_FORWARDING_ADDRESS),
    optional(&DL_FORWARDING_TEID),
    optional(&UL_FORWARDING_ADDRESS),
    optional(&UL_FORWARDING_TEID)
);
pub static E_RABS_ADMITTED: Ie<Parts> = ie_list("E-RABAdmittedList", &E_RAB_ADMITTED, ignore(20));
pub static E_RAB_NOT_ADMITTED: Ie<Parts> =
    E_RAB_WITH_CAUSE.renamed("E-RABFailedtoSetupItemHOReqAck");
pub static E_RABS_NOT_ADMITTED: Ie<Parts> =
    ie_list("E-RABFailedToSetupListHOReqAck", &E_RAB_NOT_ADMITTED, ignore(21));
pub static NEXT_HOP_CHAINING_COUNT: Ie<u64> = integer("nextHopChainingCount", 0, 7);
pub static NEXT_HOP_PARAMETER: Ie<Vec<u8>> = security_key("nextHopParameter");
pub static SECURITY_CONTEXT: Ie<Parts> =
    sequence!("SecurityContext", one(&NEXT_HOP_CHAINING_COUNT), one(&NEXT_HOP_PARAMETER))
        .clause("TS 36.413")
        .about("The fresh key material from which the target derives KeNB.");
pub static NAS_SECURITY_TO_EUTRAN: Ie<Vec<u8>> =
    bytes("NASSecurityParameterstoE-UTRAN").clause("TS 36.413");

pub static HANDOVER_REQUEST: Kind = initiating(
    procedure::HANDOVER_RESOURCE_ALLOCATION,
    "TS 36.413 9.1.5.4",
    &[
        MME_ID,
        must(&HANDOVER_TYPE, reject(1)),
        WHY,
        must(&UE_AMBR, reject(66)),
        must(&E_RABS_TO_ADMIT, reject(53)),
        must(&SOURCE_TO_TARGET_CONTAINER, reject(104)),
        must(&UE_SECURITY_CAPABILITIES, reject(107)),
        may(&HANDOVER_RESTRICTION_LIST, ignore(41)),
        must(&SECURITY_CONTEXT, reject(40)),
        may(&NAS_SECURITY_TO_EUTRAN, reject(136)),
        may(&GUMMEI, ignore(75)),
        may(&MASKED_IMEISV, ignore(192)),
        may(&NR_UE_SECURITY_CAPABILITIES, ignore(269)),
    ],
);
pub static HANDOVER_REQUEST_ACKNOWLEDGE: Kind = successful(
    procedure::HANDOVER_RESOURCE_ALLOCATION,
    "TS 36.413 9.1.5.5",
    &[
        MME_ID_IN_ANSWER,
        ENB_ID_IN_ANSWER,
        must(&E_RABS_ADMITTED, ignore(18)),
        may(&E_RABS_NOT_ADMITTED, ignore(19)),
        must(&TARGET_TO_SOURCE_CONTAINER, reject(123)),
        DIAGNOSTICS,
    ],
);
pub static HANDOVER_FAILURE: Kind = unsuccessful(
    procedure::HANDOVER_RESOURCE_ALLOCATION,
    "TS 36.413",
    &[MME_ID_IN_ANSWER, WHY, DIAGNOSTICS],
);
pub static HANDOVER_NOTIFY: Kind = initiating(
    procedure::HANDOVER_NOTIFICATION,
    "TS 36.413",
    &[MME_ID, ENB_ID, must(&EUTRAN_CGI, ignore(100)), must(&TAI, ignore(67))],
);

static UL_COUNT: Ie<Parts> = sequence!(
    "uL-COUNTvalue",
    one(&integer("pDCP-SN", 0, 4095)),
    one(&integer("hFN", 0, (1 << 20) - 1))
);
static BEARER_STATUS: Ie<Parts> = sequence!(
    "Bearers-SubjectToStatusTransfer-Item",
    one(&E_RAB_ID),
    one(&UL_COUNT),
    one(&UL_COUNT.renamed("dL-COUNTvalue")),
    optional(&bit_string("receiveStatusofULPDCPSDUs", 4096, 4096))
);
static STATUS: Ie<Parts> = sequence!(
    "eNB-StatusTransfer-TransparentContainer",
    one(&ie_list("bearers-SubjectToStatusTransferList", &BEARER_STATUS, ignore(89)))
)
.clause("TS 36.413")
.about("How far PDCP has counted on each bearer.");

pub static ENB_STATUS_TRANSFER: Kind = initiating(
    procedure::ENB_STATUS_TRANSFER,
    "TS 36.413",
    &[MME_ID, ENB_ID, must(&STATUS, reject(90))],
);
pub static MME_STATUS_TRANSFER: Kind = initiating(
    procedure::MME_STATUS_TRANSFER,
    "TS 36.413",
    &[MME_ID, ENB_ID, must(&STATUS, reject(90))],
);

pub static SOURCE_MME_UE_S1AP_ID: Ie<u64> = MME_UE_S1AP_ID.renamed("SourceMME-UE-S1AP-ID");
static E_RABS_TO_SWITCH_DL: Ie<Parts> = ie_list(
    "E-RABToBeSwitchedDLList",
    &E_RAB_SET_UP.renamed("E-RABToBeSwitchedDLItem"),
    reject(23),
);
static E_RABS_TO_SWITCH_UL: Ie<Parts> = ie_list(
    "E-RABToBeSwitchedULList",
    &E_RAB_SET_UP.renamed("E-RABToBeSwitchedULItem"),
    ignore(94),
);

pub static PATH_SWITCH_REQUEST: Kind = initiating(
    procedure::PATH_SWITCH_REQUEST,
    "TS 36.413 9.1.5.8",
    &[
        ENB_ID,
        must(&E_RABS_TO_SWITCH_DL, reject(22)),
        must(&SOURCE_MME_UE_S1AP_ID, reject(88)),
        must(&EUTRAN_CGI, ignore(100)),
        must(&TAI, ignore(67)),
        must(&UE_SECURITY_CAPABILITIES, ignore(107)),
        may(&NR_UE_SECURITY_CAPABILITIES, ignore(269)),
    ],
);
pub static PATH_SWITCH_REQUEST_ACKNOWLEDGE: Kind = successful(
    procedure::PATH_SWITCH_REQUEST,
    "TS 36.413",
    &[
        MME_ID_IN_ANSWER,
        ENB_ID_IN_ANSWER,
        may(&UE_AMBR, ignore(66)),
        may(&E_RABS_TO_SWITCH_UL, ignore(95)),
        may(&E_RABS_TO_RELEASE, ignore(33)),
        must(&SECURITY_CONTEXT, reject(40)),
        DIAGNOSTICS,
        may(&NR_UE_SECURITY_CAPABILITIES, ignore(269)),
        may(&HANDOVER_RESTRICTION_LIST, ignore(41)),
    ],
);
pub static PATH_SWITCH_REQUEST_FAILURE: Kind = unsuccessful(
    procedure::PATH_SWITCH_REQUEST,
    "TS 36.413",
    &[MME_ID_IN_ANSWER, ENB_ID_IN_ANSWER, WHY, DIAGNOSTICS],
);
