//! What RRC does alike in the UE on NR and on E-UTRA. Each call names its radio by a [`Uu`].
//!
//! It calls back `camped` or `path_failed` after cell selection, `paged`, `handed_over_to_eutra`, and
//! `need_user_plane` after a failed re-establishment. It tells 5GMM or EMM of each NAS
//! message and of each connection that ends or cannot be set up.

mod commands;
mod connection;
mod leaving;
mod paging;
mod reestablishment;
mod selection;
mod survey;

use handover_wire::{Message, hex_text};

use super::{Camp, Path, Ue};
use crate::crypto::Key256;
use crate::net::held;
use crate::net::ran::Uu;
use crate::sim::{Access, Audit, Context, Forwarding, Incoming, Peer, Via};
use crate::trace::Table;
use connection::{Phase, State};
use selection::Selection;
use survey::Survey;

#[derive(Default)]
pub(super) struct Rrc {
    selection: Selection,
    survey: Survey,
    /// As SIB1 gives it.
    cell_identity: u64,
    /// Whether SIB2 has voiceServiceCauseIndication.
    wants_voice_cause: bool,
    /// How the UE is coming to E-UTRA from NR, until it camps.
    arrival: Option<leaving::Arrival>,
    /// NR has sent the UE here with voiceFallbackIndication, and it has not connected since.
    is_voice_fallback: bool,
    /// An RRCSetup that has come in place of a re-establishment, while NAS is being told.
    unasked_setup: Option<Message>,
    /// As the cell broadcasts it, if it does.
    t300_ms: Option<u64>,
    state: State,
    /// KgNB or KeNB, once security is on.
    key: Option<Key256>,
    pub(super) drbs: Vec<Drb>,
}

#[derive(Clone)]
pub(super) struct Drb {
    pub id: u64,
    /// The PDU session on NR, the EPS bearer on E-UTRA.
    pub serves: u64,
    /// These two are SDAP's, on NR.
    pub qfis: Vec<u64>,
    pub is_default: bool,
}

fn path_of(uu: &Uu) -> Path {
    if uu.access == Access::Nr { Path::Nr } else { Path::Eutra }
}

impl Rrc {
    pub fn camp(&self) -> Option<&Camp> {
        match &self.selection {
            Selection::Camped(camp) => Some(camp),
            _ => None,
        }
    }

    /// Sends a packet on a DRB, if there is one for it.
    pub fn uplink(&self, drb: Option<&Drb>, qfi: Option<u64>) -> Forwarding {
        match (self.camp(), drb) {
            _ if self.state.is_suspended() => {
                Forwarding::Stop("the UE's DRBs are suspended".to_owned())
            }
            (Some(camp), Some(drb)) => {
                Forwarding::Send(Peer::Cell(camp.cell), Via::Radio { drb: drb.id, qfi })
            }
            _ if matches!(self.state, State::Connected) => {
                Forwarding::Stop("the UE has no DRB for it".to_owned())
            }
            _ => Forwarding::Stop("the UE has no RRC connection".to_owned()),
        }
    }

    /// What a DRB serves.
    pub fn downlink(&self, drb: u64) -> Option<u64> {
        let drb = self.drbs.iter().find(|own| own.id == drb && !self.state.is_suspended())?;
        Some(drb.serves)
    }

    pub fn facts(&self, title: &'static str, uu: &Uu) -> Table {
        let Some(camp) = self.camp() else { return Table::facts(title, []) };
        let facts = [
            ("State", self.state.name().to_owned()),
            ("Camped in", format!("PLMN {}, TAC {}", camp.plmn, camp.tac)),
            ("AS key", Table::cell(self.key.map(|key| format!("0x{}", hex_text(&key))))),
            ("AS security", Table::cell(self.key.map(|_| uu.algorithms()))),
        ];
        Table::facts(title, facts)
    }

    pub fn audit(&self, uu: &Uu, audit: &mut Audit) {
        for drb in &self.drbs {
            audit.shares(uu.station, held::radio_bearer(drb.id));
        }
        if matches!(self.state, State::Establishing { .. }) {
            audit.unfinished(format!("{} has had no answer", uu.setup_request.def.name));
        }
    }
}

impl Ue {
    fn rrc(&mut self, uu: &Uu) -> &mut Rrc {
        if uu.access == Access::Nr { &mut self.nr_rrc } else { &mut self.lte_rrc }
    }

    pub(super) fn rrc_receive(
        &mut self,
        ctx: &mut Context<Ue>,
        uu: &'static Uu,
        incoming: Incoming,
    ) {
        let (rrc, message) = (self.rrc(uu), &incoming.message);
        let channel = message.kind.protocol;
        let is_heard = incoming.cell == rrc.selection.cell();
        let why = match (message.defect(), &rrc.state) {
            // Every cell pages, and the UE listens to one.
            _ if !is_heard && channel == uu.paging.protocol => return,
            _ if !is_heard => "The UE is not on that cell".to_owned(),
            (Some(defect), _) => defect.to_string(),
            _ if channel == uu.sib1.protocol => return self.read_broadcast(ctx, uu, message),
            (_, State::Idle) if channel == uu.paging.protocol => {
                return self.read_page(ctx, uu, message);
            }
            (_, State::Suspended { phase: Phase::Reestablishing, .. }) => {
                return self.reestablishment_answered(ctx, message);
            }
            (_, State::Establishing { .. }) if channel == uu.setup.protocol => {
                return self.request_answered(ctx, uu, message);
            }
            (_, State::Connected | State::Suspended { phase: Phase::Resuming, .. })
                if channel == uu.release.protocol =>
            {
                return self.obey(ctx, uu, message);
            }
            (_, state) => format!("The UE is in {}", state.name()),
        };
        ctx.note("Discarded", uu.document, format!("{} is not acted on. {why}.", message.name()));
    }

    fn pass_up(&mut self, ctx: &mut Context<Ue>, uu: &Uu, nas: &[u8]) {
        match path_of(uu) {
            Path::Nr => self.mm_receive(ctx, Path::Nr, nas),
            _ => self.eps_receive(ctx, nas),
        }
    }

    fn report_release(&mut self, ctx: &mut Context<Ue>, uu: &Uu) {
        match path_of(uu) {
            Path::Nr => self.mm_connection_released(ctx, Path::Nr),
            _ => self.eps_connection_released(ctx),
        }
    }
}
