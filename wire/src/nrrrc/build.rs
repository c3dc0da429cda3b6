//! Radio configuration that a message needs and no procedure looks at. Its values are a plausible
//! choice, and not the defaults of TS 38.508-1.

use super::*;
use crate::diagnostic::Diagnostic;
use crate::rrc::common::PRIORITY;
use crate::tree::{Field, Message};

/// Logical channels 1 to 3 belong to the SRBs.
const LAST_SRB: u64 = 3;

/// A data radio bearer to set up.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Drb {
    /// From 1 to 29.
    pub id: u64,
    pub pdu_session: u64,
    pub is_default: bool,
    pub qfis: Vec<u64>,
    pub mode: RlcMode,
}

/// The radio bearers that an RRCSetup or an RRCReconfiguration adds and releases.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Bearers {
    pub srbs: Vec<u64>,
    pub drbs: Vec<Drb>,
    pub released_drbs: Vec<u64>,
}

impl Bearers {
    /// Gives a message their radioBearerConfig and masterCellGroup. Without bearers it adds nothing.
    pub fn add_to(&self, message: Message) -> Result<Message, Diagnostic> {
        if *self == Bearers::default() {
            return Ok(message);
        }
        let cell_group = CELL_GROUP_CONFIG
            .build()
            .and_all(self.srbs.iter().map(|id| rlc_bearer(*id).with(&SRB_IDENTITY, *id)))
            .and_all(self.drbs.iter().map(Drb::rlc_bearer))
            .and_all(
                self.released_drbs.iter().map(|id| RLC_BEARER_TO_RELEASE.of(logical_channel(*id))),
            );
        Ok(message
            .and_all(self.srbs.iter().map(|id| SRB_TO_ADD_MOD.build().with(&SRB_IDENTITY, *id)))
            .and_all(self.drbs.iter().map(Drb::to_add_mod))
            .and_all(self.released_drbs.iter().map(|id| DRB_TO_RELEASE.of(*id)))
            .with(&MASTER_CELL_GROUP, &cell_group.encode()?))
    }
}

impl Drb {
    fn to_add_mod(&self) -> Field {
        DRB_TO_ADD_MOD
            .build()
            .with(&DRB_IDENTITY, self.id)
            .with(&PDU_SESSION, self.pdu_session)
            .with(&DEFAULT_DRB, self.is_default)
            .and_all(self.qfis.iter().map(|qfi| QFI_TO_ADD.of(*qfi)))
            .and_all([&DISCARD_TIMER, &PDCP_SN_SIZE_UL, &PDCP_SN_SIZE_DL].map(|ie| ie.build()))
    }

    fn rlc_bearer(&self) -> Field {
        let (mut rlc, sn_length) = match self.mode {
            RlcMode::Acknowledged => (AM.build(), &SN_LENGTH_AM),
            RlcMode::Unacknowledged => (UM.build(), &SN_LENGTH_UM),
        };
        rlc.children.iter_mut().for_each(|direction| direction.push(sn_length.build()));
        rlc_bearer(logical_channel(self.id))
            .with(&DRB_IDENTITY, self.id)
            .and(rlc)
            .with(&PRIORITY, self.mode.priority())
    }
}

/// The first RRCReconfiguration after a re-establishment, which resumes SRB2 and these DRBs.
pub fn resumption(drbs: &[Drb]) -> Result<Message, Diagnostic> {
    let srb2 =
        (SRB_TO_ADD_MOD.build().with(&SRB_IDENTITY, 2), rlc_bearer(2).with(&SRB_IDENTITY, 2));
    let drbs = drbs.iter().map(|drb| {
        let rlc = rlc_bearer(logical_channel(drb.id)).with(&DRB_IDENTITY, drb.id);
        (DRB_TO_ADD_MOD.build().with(&DRB_IDENTITY, drb.id), rlc)
    });
    let (mut message, mut cell_group) = (RRC_RECONFIGURATION.build(), CELL_GROUP_CONFIG.build());
    for (bearer, rlc) in std::iter::once(srb2).chain(drbs) {
        message.push(bearer.and(REESTABLISH_PDCP.build()));
        cell_group.push(rlc.and(REESTABLISH_RLC.build()));
    }
    Ok(message.with(&MASTER_CELL_GROUP, &cell_group.encode()?))
}

fn logical_channel(drb: u64) -> u64 {
    drb.saturating_add(LAST_SRB)
}

fn rlc_bearer(logical_channel: u64) -> Field {
    RLC_BEARER_CONFIG.build().with(&LOGICAL_CHANNEL_IDENTITY, logical_channel)
}

/// The SIB1 of a cell with one PLMN, written "001-01".
pub fn sib1(plmn: &str, tracking_area_code: u64, cell_identity: u64) -> Message {
    SIB1.build()
        .and(Q_RX_LEV_MIN.build())
        .and(plmn_identity(plmn))
        .with(&TRACKING_AREA_CODE, tracking_area_code)
        .with(&CELL_IDENTITY, cell_identity)
}

/// The UE-NR-Capability of a Release 16 UE with one band, which has voice over NR and every
/// means of falling back to EPS.
pub fn nr_capability(band: u64) -> Message {
    UE_NR_CAPABILITY
        .build()
        .with(&BAND_NR, band)
        .and_all(MOBILITY_PARAMETERS.map(|group| group.build().and(HANDOVER_LTE_EPC.build())))
        .and_all([VOICE_OVER_NR.build(), VOICE_FALLBACK_INDICATION_EPS.build()])
}
