//! Leaving NR for E-UTRA, by handover (TS 38.331 5.4.3) or by redirection (TS 38.304 5.2.6).

use handover_wire::nrrrc::reestablishment_cause::HANDOVER_FAILURE;
use handover_wire::{Message, lterrc, nrrrc};

use super::{Drb, Phase, Selection, State, Ue};
use crate::crypto::radio::k_enb_star;
use crate::crypto::{Key256, eps};
use crate::net::plan;
use crate::net::ran::{EARFCN, LTE, NR, Uu};
use crate::net::ue::lte_rrc;
use crate::sim::{Access, Context, Timer};

const FAILURE: &str = "TS 38.331 5.4.3.5";
/// The command gives its value.
pub(super) static T304: Timer = Timer::new("T304", 1_000, "TS 36.331 5.4.2.3");

/// A MobilityFromNRCommand that the UE can comply with.
pub(super) struct Handover {
    reconfiguration: Message,
    drbs: Vec<Drb>,
    pci: u64,
    earfcn: u64,
    /// The low octet of the downlink NAS COUNT that the EPS key comes from.
    count_lsb: u64,
}

pub(super) enum Arrival {
    /// The UE is in the target cell, and reads its system information for NAS.
    Handover { count_lsb: u64 },
    /// It has been redirected, or its handover has failed.
    Selection,
}

impl Handover {
    fn read(command: &Message) -> Result<Handover, String> {
        if command.get(&nrrrc::TARGET_RAT_TYPE) != Some(nrrrc::target_rat_type::EUTRA) {
            return Err("E-UTRA is its only other RAT".to_owned());
        }
        let Some(&[count_lsb]) = command.get(&nrrrc::NAS_SECURITY_PARAM_FROM_NR).as_deref() else {
            return Err("it has no nas-SecurityParamFromNR of one octet".to_owned());
        };
        let container = command.get(&nrrrc::TARGET_RAT_MESSAGE_CONTAINER).unwrap_or_default();
        let reconfiguration = lterrc::DL_DCCH.decode(&container);
        if let Some(defect) = reconfiguration.defect() {
            return Err(format!("the target's message cannot be read ({defect})"));
        }
        let (pci, earfcn) = reconfiguration
            .get(&lterrc::TARGET_PHYS_CELL_ID)
            .zip(reconfiguration.get(&lterrc::DL_CARRIER_FREQ))
            .ok_or("the target's message names no cell and carrier")?;
        let algorithms = [LTE.ciphering, LTE.integrity].map(|ie| reconfiguration.get(ie));
        if algorithms != [Uu::CIPHERING, Uu::INTEGRITY].map(Some) {
            return Err(format!("securityConfigHO does not select {}", LTE.algorithms()));
        }
        let drbs = lte_rrc::reconfigured(&[], &reconfiguration)?;
        if drbs.is_empty() {
            return Err("the target sets up no DRB".to_owned());
        }
        Ok(Handover { reconfiguration, drbs, pci, earfcn, count_lsb: count_lsb.into() })
    }
}

impl Ue {
    /// TS 38.331 5.4.3.3.
    pub(super) fn mobility_from_nr(&mut self, ctx: &mut Context<Ue>, command: &Message) {
        let handover = Handover::read(command).and_then(|handover| {
            let key = self.handover_key(handover.count_lsb).filter(|_| self.nr_rrc.key.is_some());
            key.map(|_| handover).ok_or("it has no security context to map".to_owned())
        });
        let handover = match handover {
            Ok(handover) => handover,
            Err(why) => {
                ctx.note(
                    "Handover failure",
                    FAILURE,
                    format!("The UE cannot comply, since {why}."),
                );
                return self.reestablish(ctx, HANDOVER_FAILURE);
            }
        };
        let is_for_voice = command.has(&nrrrc::VOICE_FALLBACK_INDICATION);
        let ms = handover.reconfiguration.get(&lterrc::T304).and_then(lterrc::t304_milliseconds);
        ctx.start_for(&T304, 0, ms.unwrap_or(T304.ms), move |ue, ctx| {
            ue.handover_failed(ctx, is_for_voice)
        });
        self.nr_rrc.state.suspend(Phase::HandingOver(Box::new(handover)));
        self.seek_target(ctx);
    }

    /// Completes the handover, if its target cell is on the air.
    pub(super) fn seek_target(&mut self, ctx: &mut Context<Ue>) {
        let State::Suspended { phase: Phase::HandingOver(handover), .. } = &self.nr_rrc.state
        else {
            return;
        };
        let Handover { ref reconfiguration, ref drbs, pci, earfcn, count_lsb } = **handover;
        let found = ctx.cells().iter().enumerate().position(|(id, cell)| {
            cell.access == Access::Eutra
                && cell.is_usable()
                && (plan::physical_cell_id(id), EARFCN) == (pci, earfcn)
        });
        let Some(cell) = found else { return };
        let hops = reconfiguration.get(&lterrc::NEXT_HOP_CHAINING_COUNT).unwrap_or(0);
        let key = self.next_hop(count_lsb, hops).map(|key| k_enb_star(&key, pci, earfcn));
        let (reconfiguration, drbs) = (reconfiguration.clone(), drbs.clone());
        // TS 38.331 5.4.3.4: NR is left, and the NAS signalling connection lives on.
        self.rrc_release_locally(ctx, &NR);
        self.nr_rrc.selection = Selection::None;
        let lte = &mut self.lte_rrc;
        (lte.state, lte.key, lte.drbs) = (State::Connected, key, drbs);
        (lte.selection, lte.arrival) =
            (Selection::Reading(cell, None), Some(Arrival::Handover { count_lsb }));
        ctx.because(
            "TS 36.331",
            format!("The UE finds the cell with PCI {pci} on EARFCN {earfcn}."),
        );
        lte.answer(ctx, &reconfiguration, LTE.reconfiguration_complete.build());
        self.tune_to(ctx, &LTE, cell);
    }

    /// The NH that the MME has given the target (TS 33.501 8.3.2).
    fn next_hop(&self, count_lsb: u64, hops: u64) -> Option<Key256> {
        let k_asme = self.mm.mapped_by_command(count_lsb)?.key;
        Some((0..hops).fold(self.handover_key(count_lsb)?, |key, _| eps::next_hop(&k_asme, &key)))
    }

    fn handover_failed(&mut self, ctx: &mut Context<Ue>, is_for_voice: bool) {
        if !is_for_voice {
            let why = "The target cell is not found. The command had no voiceFallbackIndication, so the UE goes back to NR.";
            ctx.note("Handover failure", FAILURE, why);
            return self.reestablish(ctx, HANDOVER_FAILURE);
        }
        let why = "The target cell is not found. The command had voiceFallbackIndication, so the UE looks for another E-UTRA cell.";
        ctx.note("Handover failure", FAILURE, why);
        self.nr_rrc.state.suspend(Phase::Searching);
        self.search_eutra(ctx, true);
    }

    pub(super) fn redirected(&mut self, ctx: &mut Context<Ue>, release: &Message) {
        if self.nr_rrc.key.is_none() {
            ctx.because("TS 38.331 5.3.8.3", "Without AS security the UE ignores a redirection.");
            return self.end_connection(ctx, &NR);
        }
        let carrier = release.get(&nrrrc::EUTRA_FREQUENCY).unwrap_or(0);
        let why = match carrier {
            _ if !self.config.s1_mode => return self.end_connection(ctx, &NR),
            EARFCN => format!("redirectedCarrierInfo sends the UE to E-UTRA, on EARFCN {carrier}."),
            _ => format!("No cell is on EARFCN {carrier}, so the UE may take any E-UTRA cell."),
        };
        ctx.note("Redirection", "TS 38.304 5.2.6", why);
        self.lte_rrc.arrival = Some(Arrival::Selection);
        self.rrc_leave(ctx, &NR);
        self.search_eutra(ctx, release.has(&nrrrc::VOICE_FALLBACK_INDICATION));
    }

    fn search_eutra(&mut self, ctx: &mut Context<Ue>, is_voice_fallback: bool) {
        self.lte_rrc.is_voice_fallback = is_voice_fallback;
        self.lte_rrc.arrival = Some(Arrival::Selection);
        self.rrc_select_cell(ctx, &LTE);
    }

    /// The UE has read the system information of an E-UTRA cell.
    pub(super) fn arrived_from_nr(&mut self, ctx: &mut Context<Ue>, arrival: Arrival) {
        match (arrival, &self.lte_rrc.state) {
            (Arrival::Handover { count_lsb }, State::Connected) => {
                return self.handed_over_to_eutra(ctx, count_lsb);
            }
            // The target cell was lost again, and NAS has yet to hear that NR is left.
            (Arrival::Handover { .. }, _) => self.report_release(ctx, &NR),
            (Arrival::Selection, _) => self.rrc_leave(ctx, &NR),
        }
        self.camped(ctx);
    }

    /// No E-UTRA cell is suitable.
    pub(super) fn return_to_nr(&mut self, ctx: &mut Context<Ue>) {
        self.lte_rrc.is_voice_fallback = false;
        if self.nr_rrc.state.is_suspended() {
            return self.reestablish(ctx, HANDOVER_FAILURE);
        }
        self.report_release(ctx, &NR);
        self.rrc_select_cell(ctx, &NR);
    }
}
