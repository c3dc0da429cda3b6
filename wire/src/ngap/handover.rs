//! The source side of a handover.

use super::*;
use crate::s1ap::{SOURCE_ENB_TO_TARGET_ENB, TARGET_ENB_TO_SOURCE_ENB};
use crate::tree::Field;

crate::values! {
    /// TS 38.413 9.3.1.22.
    handover_type {
        INTRA_5GS = 0 "intra5gs", FIVEGS_TO_EPS = 1 "fivegs-to-eps", EPS_TO_5GS = 2 "eps-to-5gs",
        FIVEGS_TO_UTRAN = 3 "fivegs-to-utran",
    }
}

pub static HANDOVER_TYPE: Ie<u64> = enumerated("HandoverType", handover_type::NAMES, 3)
    .extensible()
    .clause("TS 38.413 9.3.1.22")
    .about("Which system the UE leaves, and which it goes to.");
pub static EPS_TAC: Ie<u64> = hex("ePS-TAC", 16).clause("TS 38.413 9.3.3.16");
pub static SELECTED_EPS_TAI: Ie<Parts> =
    sequence!("selected-EPS-TAI", one(&PLMN_IDENTITY), one(&EPS_TAC))
        .clause("TS 38.413 9.3.3.17")
        .about("The target's tracking area, by which the AMF finds the MME.");
pub static GLOBAL_ENB_ID: Ie<Parts> = GLOBAL_NG_ENB_ID.renamed("globalENB-ID");
pub static TARGET_ENB_ID: Ie<Parts> =
    sequence!("targeteNB-ID", one(&GLOBAL_ENB_ID), one(&SELECTED_EPS_TAI));
pub static TARGET_RAN_NODE_ID: Ie<Parts> =
    sequence!("targetRANNodeID", one(&GLOBAL_RAN_NODE_ID), one(&TAI.renamed("selectedTAI")));
pub static TARGET_ID: Ie<Parts> =
    choice("TargetID", &[one(&TARGET_RAN_NODE_ID), one(&TARGET_ENB_ID), one(&CHOICE_EXTENSIONS)])
        .clause("TS 38.413 9.3.1.25")
        .about("The node that the UE is to be handed to.");
pub static DIRECT_FORWARDING_PATH_AVAILABILITY: Ie<u64> =
    open_enum("DirectForwardingPathAvailability", &[(0, "direct-path-available")])
        .clause("TS 38.413 9.3.1.64");
pub static SOURCE_TO_TARGET_CONTAINER: Ie<Vec<u8>> = container(
    "SourceToTarget-TransparentContainer",
    Carries::Chosen(|root, _| for_eps(root, &SOURCE_ENB_TO_TARGET_ENB)),
)
.clause("TS 38.413 9.3.1.20")
.about("For the target node, in the target system's format.");
pub static TARGET_TO_SOURCE_CONTAINER: Ie<Vec<u8>> = container(
    "TargetToSource-TransparentContainer",
    Carries::Chosen(|root, _| for_eps(root, &TARGET_ENB_TO_SOURCE_ENB)),
)
.clause("TS 38.413 9.3.1.21")
.about("The target's answer, with the command for the UE inside.");
pub static NAS_SECURITY_PARAMETERS_FROM_NG_RAN: Ie<Vec<u8>> =
    bytes("NASSecurityParametersFromNGRAN")
        .clause("TS 38.413 9.3.3.26")
        .about("Lets the UE derive its EPS keys as the AMF did.");

fn for_eps(root: &Field, kind: &'static Kind) -> Option<Content> {
    (root.get(&HANDOVER_TYPE)? == handover_type::FIVEGS_TO_EPS).then_some(Content::Only(kind))
}

pub static SESSION_TO_HAND_OVER: Ie<Parts> =
    sequence!("PDUSessionResourceItemHORqd", one(&PDU_SESSION_ID), one(&HANDOVER_REQUIRED_OCTETS));
pub static SESSIONS_TO_HAND_OVER: Ie<Parts> =
    sessions("PDUSessionResourceListHORqd", &SESSION_TO_HAND_OVER).clause("TS 38.413 9.2.3.1");
pub static SESSION_HANDED_OVER: Ie<Parts> = sequence!(
    "PDUSessionResourceHandoverItem",
    one(&PDU_SESSION_ID),
    one(&HANDOVER_COMMAND_OCTETS)
);
pub static SESSIONS_HANDED_OVER: Ie<Parts> =
    sessions("PDUSessionResourceHandoverList", &SESSION_HANDED_OVER).clause("TS 38.413 9.2.3.2");
pub static SESSION_NOT_HANDED_OVER: Ie<Parts> = sequence!(
    "PDUSessionResourceToReleaseItemHOCmd",
    one(&PDU_SESSION_ID),
    one(&HANDOVER_PREPARATION_UNSUCCESSFUL_OCTETS)
);
pub static SESSIONS_NOT_HANDED_OVER: Ie<Parts> =
    sessions("PDUSessionResourceToReleaseListHOCmd", &SESSION_NOT_HANDED_OVER)
        .clause("TS 38.413 9.2.3.2");

pub static HANDOVER_REQUIRED: Kind = initiating(
    procedure::HANDOVER_PREPARATION,
    "TS 38.413 9.2.3.1",
    &[
        AMF_ID,
        RAN_ID,
        must(&HANDOVER_TYPE, reject(29)),
        WHY,
        must(&TARGET_ID, reject(105)),
        may(&DIRECT_FORWARDING_PATH_AVAILABILITY, ignore(22)),
        must(&SESSIONS_TO_HAND_OVER, reject(61)),
        must(&SOURCE_TO_TARGET_CONTAINER, reject(101)),
    ],
);
pub static HANDOVER_COMMAND: Kind = successful(
    procedure::HANDOVER_PREPARATION,
    "TS 38.413 9.2.3.2",
    &[
        AMF_ID,
        RAN_ID,
        must(&HANDOVER_TYPE, reject(29)),
        may(&NAS_SECURITY_PARAMETERS_FROM_NG_RAN, reject(39)),
        may(&SESSIONS_HANDED_OVER, ignore(59)),
        may(&SESSIONS_NOT_HANDED_OVER, ignore(78)),
        must(&TARGET_TO_SOURCE_CONTAINER, reject(106)),
        DIAGNOSTICS,
    ],
);
pub static HANDOVER_PREPARATION_FAILURE: Kind = unsuccessful(
    procedure::HANDOVER_PREPARATION,
    "TS 38.413 9.2.3.3",
    &[AMF_ID_IN_ANSWER, RAN_ID_IN_ANSWER, WHY, DIAGNOSTICS],
);
pub static HANDOVER_CANCEL: Kind =
    initiating(procedure::HANDOVER_CANCEL, "TS 38.413 9.2.3.11", &[AMF_ID, RAN_ID, WHY]);
pub static HANDOVER_CANCEL_ACKNOWLEDGE: Kind = successful(
    procedure::HANDOVER_CANCEL,
    "TS 38.413 9.2.3.12",
    &[AMF_ID_IN_ANSWER, RAN_ID_IN_ANSWER, DIAGNOSTICS],
);

pub static CELL_SIZE: Ie<u64> = open_enum("cellSize", crate::s1ap::cell_size::NAMES);
pub static TIME_IN_CELL: Ie<u64> = integer("timeUEStayedInCell", 0, 4095).unit("s");

/// The source cell, as a gNB names it in the UE's history for a target eNB.
pub static LAST_VISITED_NG_RAN_CELL: Kind = transfer(
    "TS 38.413 9.3.1.97",
    sequence!(
        "LastVisitedNGRANCellInformation",
        one(&choice("globalCellID", &[one(&NR_CGI), one(&EUTRA_CGI), one(&CHOICE_EXTENSIONS)])),
        one(&sequence!("cellType", one(&CELL_SIZE))),
        one(&TIME_IN_CELL),
        optional(&integer("timeUEStayedInCellEnhancedGranularity", 0, 40950)),
        optional(&CAUSE.renamed("hOCauseValue"))
    ),
);
