//! NR RRC as Wireshark reads it, and what a receiver makes of bytes that it cannot read.

use handover_wire::nrrrc::*;
use handover_wire::{Content, Fault, Field, Message, Search, dissect, lterrc};

use crate::support::tshark::assert_reads;

/// A plain CONFIGURATION UPDATE COMMAND.
const NAS: &[u8] = &[0x7e, 0, 0x54];

fn bytes(message: Message) -> Vec<u8> {
    message.encode().unwrap()
}

fn mobility_command() -> Vec<u8> {
    let target = crate::lterrc::handover_from_nr();
    bytes(
        MOBILITY_FROM_NR_COMMAND
            .build()
            .with(&TARGET_RAT_MESSAGE_CONTAINER, &target)
            .with(&NAS_SECURITY_PARAM_FROM_NR, &[7])
            .and(VOICE_FALLBACK_INDICATION.build()),
    )
}

#[test]
fn wireshark_reads_the_downlink() {
    let drb = |id, qfis, mode| Drb { id, pdu_session: 5, is_default: id == 1, qfis, mode };
    let bearers = Bearers {
        srbs: vec![2],
        drbs: vec![
            drb(1, vec![1, 9], RlcMode::Acknowledged),
            drb(2, vec![7], RlcMode::Unacknowledged),
        ],
        released_drbs: vec![3],
    };
    let reconfiguration = RRC_RECONFIGURATION.build().and(DEDICATED_NAS_MESSAGE.of(NAS));
    let release = RRC_RELEASE
        .build()
        .with(&EUTRA_FREQUENCY, 300)
        .with(&CN_TYPE, cn_type::EPC)
        .and(VOICE_FALLBACK_INDICATION.build());
    assert_reads(
        "nr-rrc.dl.dcch",
        &[
            (
                bytes(bearers.add_to(reconfiguration).unwrap()),
                &[
                    ("nr-rrc.pdu_Session", "5,5"),
                    ("nr-rrc.defaultDRB", "1,0"),
                    ("nr-rrc.QFI", "1,9,7"),
                    ("nr-rrc.DRB_Identity", "3"),
                    ("nr-rrc.logicalChannelIdentity", "2,4,5"),
                    ("nr-rrc.LogicalChannelIdentity", "6"),
                    ("nr-rrc.rlc_Config", "0,1"),
                    ("nas_5gs.mm.message_type", "0x54"),
                ],
            ),
            (
                bytes(release),
                &[("nr-rrc.eutraFrequency", "300"), ("nr-rrc.voiceFallbackIndication_r16", "0")],
            ),
            (
                mobility_command(),
                &[
                    ("lte-rrc.targetPhysCellId", "101"),
                    ("nr-rrc.nas_SecurityParamFromNR", "07"),
                    ("nr-rrc.voiceFallbackIndication_r16", "0"),
                ],
            ),
        ],
    );
}

#[test]
fn wireshark_reads_the_uplink() {
    let capability = |rat, message| {
        UE_CAPABILITY_RAT_CONTAINER.build().with(&RAT_TYPE, rat).with(&CAPABILITY, &bytes(message))
    };
    let information = UE_CAPABILITY_INFORMATION
        .build()
        .and(capability(rat_type::NR, nr_capability(78)))
        .and(capability(rat_type::EUTRA, lterrc::eutra_capability(3)));
    let complete = RRC_SETUP_COMPLETE
        .build()
        .with(&RRC_TRANSACTION_IDENTIFIER, 2)
        .with(&AMF_IDENTIFIER, 0x01_0041)
        .and(plmn_identity("001-01"))
        .with(&DEDICATED_NAS_MESSAGE, &[0x7e, 0, 0x43]);
    assert_reads(
        "nr-rrc.ul.dcch",
        &[
            (
                bytes(information),
                &[
                    ("nr-rrc.bandNR", "78"),
                    ("nr-rrc.voiceFallbackIndicationEPS_r16", "0"),
                    ("lte-rrc.ue_Category", "4"),
                ],
            ),
            (
                bytes(complete),
                &[
                    ("nr-rrc.rrc_TransactionIdentifier", "2"),
                    ("nr-rrc.amf_Identifier", "010041"),
                    ("nr-rrc.MCC_MNC_Digit", "0,0,1,0,1"),
                    ("nas_5gs.mm.message_type", "0x43"),
                ],
            ),
        ],
    );
}

#[test]
fn wireshark_reads_sib1() {
    let sib1 = bytes(sib1("310-410", 7, 0x10));
    assert_eq!(plmn_of(&BCCH_DL_SCH.decode(&sib1)).as_deref(), Some("310-410"));
    assert_reads(
        "nr-rrc.bcch.dl.sch",
        &[(
            sib1,
            &[("nr-rrc.MCC_MNC_Digit", "3,1,0,4,1,0"), ("nr-rrc.trackingAreaCode", "000007")],
        )],
    );
}

#[test]
fn a_plmn_that_is_not_digits_is_refused() {
    for plmn in ["00101", "0a1-01", "001-1"] {
        assert_eq!(sib1(plmn, 1, 1).encode().unwrap_err().fault, Fault::Unencodable);
    }
}

#[test]
fn a_mobility_command_carries_lte_rrc_and_can_lose_its_indication() {
    let layers = dissect(Content::Any(&DL_DCCH), &mobility_command());
    let names: Vec<_> = layers.iter().map(|layer| layer.message.name()).collect();
    assert_eq!(names, ["MobilityFromNRCommand", "RRCConnectionReconfiguration"]);

    let mut command = layers[0].message.clone();
    let place = command.resolve("voiceFallbackIndication-r16", Search::Present).unwrap();
    command.remove_at(&place.indexes).unwrap();
    let edited = DL_DCCH.decode(&bytes(command));
    assert!(edited.defect().is_none() && !edited.has(&VOICE_FALLBACK_INDICATION));
}

#[test]
fn a_message_without_a_description_has_its_name_and_keeps_its_bytes() {
    for (channel, bytes, name) in [
        (&DL_DCCH, [0x08, 0], "RRCResume"),
        (&UL_DCCH, [0x00, 0], "MeasurementReport"),
        (&UL_DCCH, [0x88, 0], "MCGFailureInformation-r16"),
        (&lterrc::UL_CCCH, [0x80, 0], "RRCConnectionResumeRequest-r13"),
        (&lterrc::UL_CCCH, [0xc0, 0], "RRCEarlyDataRequest-r15"),
    ] {
        let message = channel.decode(&bytes);
        assert_eq!((Field::name(&message), message.defect()), (name, None));
        assert_eq!(message.encode().unwrap(), bytes);
    }
}

#[test]
fn a_receiver_refuses_what_it_cannot_comprehend() {
    let fault = |bytes: &[u8]| DL_DCCH.decode(bytes).defect().map(|defect| defect.fault);
    assert_eq!(fault(&[]), Some(Fault::Missing));
    assert_eq!(fault(&[0x78]), Some(Fault::UnknownMessage), "spare1");
    assert_eq!(fault(&[0x80]), Some(Fault::UnknownMessage), "messageClassExtension");
    assert_eq!(fault(&[0x29, 0]), Some(Fault::Undescribed), "criticalExtensionsFuture");
    assert_eq!(fault(&mobility_command()[..9]), Some(Fault::Malformed));
    // DLInformationTransfer with nothing but a nonCriticalExtension.
    assert_eq!(fault(&[0x28, 0x20]), None);
    assert!(DL_DCCH.decode(&[0x28, 0x20]).has_fault(Fault::Undescribed));
}
