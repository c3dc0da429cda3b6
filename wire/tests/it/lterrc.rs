//! LTE RRC as Wireshark reads it.

use handover_wire::lterrc::*;
use handover_wire::{Content, Search, dissect};

use crate::support::tshark::assert_reads;

pub fn handover_from_nr() -> Vec<u8> {
    let handover = HandoverFromNr {
        phys_cell_id: 101,
        earfcn: 300,
        c_rnti: 0x4601,
        ciphering: ciphering_algorithm::EEA0,
        integrity: integrity_algorithm::EIA2,
        next_hop_chaining_count: 2,
    };
    handover.reconfiguration().and(drb(1, 5, RlcMode::Acknowledged)).encode().unwrap()
}

#[test]
fn wireshark_reads_reconfigurations() {
    // A plain EMM INFORMATION.
    let voice = RRC_CONNECTION_RECONFIGURATION
        .build()
        .and(drb(3, 7, RlcMode::Unacknowledged))
        .and(DRB_TO_RELEASE.of(2))
        .and(DEDICATED_INFO_NAS.of(&[0x07, 0x61]));
    assert_reads(
        "lte-rrc.dl.dcch",
        &[
            (
                handover_from_nr(),
                &[
                    ("lte-rrc.dl_CarrierFreq", "300"),
                    ("lte-rrc.newUE_Identity", "4601"),
                    ("lte-rrc.srb_Identity", "1,2"),
                    ("lte-rrc.eps_BearerIdentity", "5"),
                    ("lte-rrc.p0_NominalPUCCH", "-117"),
                    ("lte-rrc.integrityProtAlgorithm", "2"),
                    ("lte-rrc.nextHopChainingCount_r15", "2"),
                ],
            ),
            (
                voice.encode().unwrap(),
                &[
                    ("lte-rrc.eps_BearerIdentity", "7"),
                    ("lte-rrc.logicalChannelIdentity", "5"),
                    ("lte-rrc.DRB_Identity", "2"),
                    ("nas_eps.nas_msg_emm_type", "0x61"),
                ],
            ),
        ],
    );
}

#[test]
fn wireshark_reads_system_information() {
    assert_reads(
        "lte-rrc.bcch.dl.sch",
        &[
            (
                sib1("001-01", 9, 0x101).encode().unwrap(),
                &[
                    ("lte-rrc.MCC_MNC_Digit", "0,0,1,0,1"),
                    ("lte-rrc.trackingAreaCode", "0009"),
                    ("lte-rrc.q_RxLevMin", "-53"),
                ],
            ),
            (sib2(true).encode().unwrap(), &[("lte-rrc.voiceServiceCauseIndication_r12", "0")]),
            (sib2(false).encode().unwrap(), &[("lte-rrc.voiceServiceCauseIndication_r12", "")]),
        ],
    );
}

#[test]
fn wireshark_reads_an_edited_establishment_cause() {
    let mut request = RRC_CONNECTION_REQUEST
        .build()
        .with(&MMEC, 1)
        .with(&M_TMSI, 0xc000_0001)
        .with(&ESTABLISHMENT_CAUSE, establishment_cause::MO_VOICE_CALL);
    let original = request.encode().unwrap();
    let place = request.resolve("establishmentCause", Search::Present).unwrap();
    request.edit(&place, "mo-Data").unwrap();
    assert_reads(
        "lte-rrc.ul.ccch",
        &[
            (original, &[("lte-rrc.m_TMSI", "c0000001"), ("lte-rrc.establishmentCause", "6")]),
            (request.encode().unwrap(), &[("lte-rrc.establishmentCause", "4")]),
        ],
    );
}

#[test]
fn a_handover_command_carries_the_reconfiguration() {
    let command = HANDOVER_COMMAND.build().with(&HANDOVER_COMMAND_MESSAGE, &handover_from_nr());
    let layers = dissect(Content::Only(&HANDOVER_COMMAND), &command.encode().unwrap());
    let reconfiguration = &layers[1].message;
    assert_eq!(reconfiguration.get(&TARGET_PHYS_CELL_ID), Some(101));
    assert_eq!(reconfiguration.get(&INTEGRITY_PROT_ALGORITHM), Some(integrity_algorithm::EIA2));
    assert_eq!(reconfiguration.get(&T304).and_then(t304_milliseconds), Some(1000));
}

#[test]
fn a_range_below_zero_is_enforced() {
    assert!(Q_RX_LEV_MIN.def.parse("-22").is_ok());
    assert!(Q_RX_LEV_MIN.def.parse("-21").unwrap_err().contains("-70 to -22"));
}
