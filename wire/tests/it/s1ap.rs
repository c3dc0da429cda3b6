use handover_wire::s1ap::*;
use handover_wire::{Field, Kind, Message};

use crate::support::{ap, tshark};

fn for_ue(kind: &'static Kind) -> Message {
    kind.build().with(&MME_UE_S1AP_ID, 0x0100_0001).with(&ENB_UE_S1AP_ID, 7)
}

fn bearer(item: Field, id: u64) -> Field {
    item.with(&E_RAB_ID, id)
        .with(&TRANSPORT_LAYER_ADDRESS, [192, 0, 2, 9].into())
        .with(&GTP_TEID, id)
}

#[test]
fn tshark_reads_built_messages() {
    let voice = bearer(CONTEXT_E_RAB_TO_SET_UP.build(), 6).with(&QCI, 1).with(&GBR_DL, 64_000);
    let context = for_ue(&INITIAL_CONTEXT_SETUP_REQUEST)
        .with(&UE_AMBR_DL, 10_000_000_000)
        .and(bearer(CONTEXT_E_RAB_TO_SET_UP.build(), 5).with(&QCI, 5))
        .and(voice)
        .with(&SECURITY_KEY, &[0x11; 32]);
    let history = VISITED_EUTRAN_CELL.build().with(&TIME_IN_CELL, 30);
    let container = SOURCE_ENB_TO_TARGET_ENB
        .build()
        .with(&RRC_CONTAINER_TO_TARGET, ap::RRC_PREPARATION)
        .with(&IMS_VOICE_EPS_FALLBACK, 0)
        .and(history);
    let handover = HANDOVER_REQUEST
        .build()
        .with(&HANDOVER_TYPE, handover_type::FIVEGS_TO_EPS)
        .and(bearer(E_RAB_TO_ADMIT.build(), 5).with(&DATA_FORWARDING_NOT_POSSIBLE, 0))
        .with(&SOURCE_TO_TARGET_CONTAINER, &container.encode().unwrap())
        .with(&NEXT_HOP_CHAINING_COUNT, 2);
    let notify =
        for_ue(&HANDOVER_NOTIFY).and(TAI.build().with(&PLMN_IDENTITY, "310-410").with(&TAC, 2));
    let release = UE_CONTEXT_RELEASE_COMMAND
        .build()
        .with(&MME_UE_S1AP_ID, 1)
        .with(&ENB_UE_S1AP_ID, 7)
        .with(&NAS_CAUSE, nas_cause::DETACH);
    let bytes = |message: Message| message.encode().unwrap();
    tshark::assert_reads(
        "s1ap",
        &[
            (
                bytes(context),
                &[
                    ("s1ap.e_RAB_ID", "5,6"),
                    ("s1ap.qCI", "5,1"),
                    ("s1ap.e_RAB_GuaranteedBitrateDL", "64000"),
                    ("s1ap.uEaggregateMaximumBitRateDL", "10000000000"),
                    ("s1ap.transportLayerAddressIPv4", "192.0.2.9,192.0.2.9"),
                ],
            ),
            (
                bytes(handover),
                &[
                    ("s1ap.HandoverType", "6"),
                    ("s1ap.nextHopChainingCount", "2"),
                    ("s1ap.Data_Forwarding_Not_Possible", "0"),
                    ("s1ap.IMSvoiceEPSfallbackfrom5G", "0"),
                    ("s1ap.time_UE_StayedInCell", "30"),
                ],
            ),
            (bytes(notify), &[("e212.tai.mcc", "310"), ("e212.tai.mnc", "410"), ("s1ap.tAC", "2")]),
            (bytes(release), &[("s1ap.nas", "2"), ("s1ap.UE_S1AP_IDs", "0")]),
        ],
    );
}

#[test]
fn pycrate_agrees_with_every_description() {
    ap::assert_pycrate_agrees(&S1AP, &S1AP_CONTAINER);
}

#[test]
fn every_message_has_the_name_that_tshark_gives_it() {
    ap::assert_messages_are_named_as_in_tshark(&S1AP);
}

#[test]
fn the_captures_decode_and_come_back_the_same() {
    ap::assert_reads_captures(
        &S1AP,
        &[
            "lte-magma-s8-roaming-attach-service-request.pcapng",
            "lte-open5gs-attach-s1-x2-handover-cups.pcapng",
            "volte-open5gs-call-dedicated-bearer.pcapng",
        ],
    );
}
