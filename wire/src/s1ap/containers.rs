//! What the source and the target eNB of a handover tell each other through the core.

use super::*;
use crate::ap::envelope::decode_contained;
use crate::lterrc;

crate::values! {
    /// How large a visited cell was.
    cell_size { _ = 0 "verysmall", _ = 1 "small", MEDIUM = 2 "medium", _ = 3 "large" }
}

/// A container does not name its type: decode it with its own [`Kind`].
pub static S1AP_CONTAINER: Protocol = Protocol {
    name: "s1ap",
    dissector: "s1ap.container",
    messages: &[&SOURCE_ENB_TO_TARGET_ENB, &TARGET_ENB_TO_SOURCE_ENB],
    message_type: None,
    decoder: |bytes, kind| decode_contained(bytes, kind, &UNTYPED, RULES),
    encoder: |message| per::encode(message, RULES),
};

static UNTYPED: Kind = contained("TS 36.413", record("Transparent container", &[]));

const fn contained(clause: &'static str, body: Ie<Parts>) -> Kind {
    Kind { protocol: &S1AP_CONTAINER, code: 0, def: body.clause(clause).into_def() }
}

const fn rrc_container(protocol: &'static Protocol) -> Ie<Vec<u8>> {
    container("rRC-Container", Carries::Always(Content::Any(protocol)))
}

pub static RRC_CONTAINER_TO_TARGET: Ie<Vec<u8>> = rrc_container(&lterrc::SOURCE_TO_TARGET)
    .about("What the source knows of the UE's radio: a HandoverPreparationInformation.");
pub static RRC_CONTAINER_TO_SOURCE: Ie<Vec<u8>> = rrc_container(&lterrc::TARGET_TO_SOURCE)
    .about("The HandoverCommand, which holds the target's message for the UE.");
pub static DL_FORWARDING: Ie<u64> = open_enum("dL-Forwarding", &[(0, "dL-Forwarding-proposed")]);
pub static E_RAB_INFORMATION: Ie<Parts> =
    sequence!("E-RABInformationListItem", one(&E_RAB_ID), optional(&DL_FORWARDING));
pub static TARGET_CELL_ID: Ie<Parts> =
    EUTRAN_CGI.renamed("targetCell-ID").about("The cell that the UE is to be handed to.");
pub static CELL_SIZE: Ie<u64> = open_enum("cell-Size", cell_size::NAMES);
pub static TIME_IN_CELL: Ie<u64> = integer("time-UE-StayedInCell", 0, 4095).unit("s");
pub static VISITED_EUTRAN_CELL: Ie<Parts> = sequence!(
    "e-UTRAN-Cell",
    one(&EUTRAN_CGI.renamed("global-Cell-ID")),
    one(&sequence!("cellType", one(&CELL_SIZE))),
    one(&TIME_IN_CELL)
);
pub static VISITED_NG_RAN_CELL: Ie<Vec<u8>> = container(
    "nG-RAN-Cell",
    Carries::Always(Content::Only(&crate::ngap::LAST_VISITED_NG_RAN_CELL)),
);
pub static LAST_VISITED_CELL: Ie<Parts> = choice(
    "LastVisitedCell-Item",
    &[
        one(&VISITED_EUTRAN_CELL),
        one(&bytes("uTRAN-Cell")),
        one(&choice("gERAN-Cell", &[one(&empty("undefined"))]).extensible()),
        one(&VISITED_NG_RAN_CELL).addition(1),
    ],
)
.extensible();
pub static IMS_VOICE_EPS_FALLBACK: Ie<u64> = open_enum("IMSvoiceEPSfallbackfrom5G", &[(0, "true")])
    .about("The handover is an EPS fallback for a voice call.");

pub static SOURCE_ENB_TO_TARGET_ENB: Kind = contained(
    "TS 36.413",
    sequence!("SourceeNB-ToTargeteNB-TransparentContainer", one(&RRC_CONTAINER_TO_TARGET), optional(&ie_list("e-RABInformationList", &E_RAB_INFORMATION, ignore(78))), one(&TARGET_CELL_ID), optional(&SUBSCRIBER_PROFILE_ID), one(&list_of("uE-HistoryInformation", &LAST_VISITED_CELL, 16)); may(&IMS_VOICE_EPS_FALLBACK, ignore(296))),
);
pub static TARGET_ENB_TO_SOURCE_ENB: Kind = contained(
    "TS 36.413",
    sequence!("TargeteNB-ToSourceeNB-TransparentContainer", one(&RRC_CONTAINER_TO_SOURCE)),
);
