//! Choosing a cell and reading its system information (TS 38.304 5.2.3; TS 36.304).

use handover_wire::{Message, lterrc, nrrrc};

use super::{Camp, Phase, State, Ue, path_of};
use crate::net::plan;
use crate::net::ran::Uu;
use crate::sim::{Access, CellId, Context, Timer};

/// Modelling choice: the UE listens for three periods of 160 ms, which is that of NR's SIB1.
static BROADCAST_PERIOD: Timer = Timer::new("System information period", 160, "");
const PERIODS: u8 = 3;

#[derive(Default)]
pub(super) enum Selection {
    #[default]
    None,
    /// With what SIB1 said, while SIB2 is still to come.
    Reading(CellId, Option<Camp>),
    Camped(Camp),
}

impl Selection {
    pub fn cell(&self) -> Option<CellId> {
        match self {
            Selection::None => None,
            Selection::Reading(cell, _) | Selection::Camped(Camp { cell, .. }) => Some(*cell),
        }
    }
}

impl Ue {
    /// Starts a search for a cell, unless it has one already.
    pub(in crate::net::ue) fn rrc_select_cell(&mut self, ctx: &mut Context<Ue>, uu: &'static Uu) {
        if self.rrc(uu).selection.cell().is_none() {
            self.nr_rrc.survey.measure(ctx.cells(), Access::Nr);
            self.lte_rrc.survey.measure(ctx.cells(), Access::Eutra);
            self.try_next_cell(ctx, uu);
        }
    }

    fn try_next_cell(&mut self, ctx: &mut Context<Ue>, uu: &'static Uu) {
        if let Some(cell) = self.rrc(uu).survey.best() {
            return self.tune_to(ctx, uu, cell);
        }
        let why = format!("No {} cell is suitable.", uu.access.name());
        ctx.note("No suitable cell", cite(uu, "TS 38.304 5.2.3"), why);
        self.end_connection(ctx, uu);
        match self.rrc(uu).arrival.take() {
            Some(_) => self.return_to_nr(ctx),
            None => self.path_failed(ctx, path_of(uu)),
        }
    }

    pub(super) fn tune_to(&mut self, ctx: &mut Context<Ue>, uu: &'static Uu, cell: CellId) {
        self.rrc(uu).selection = Selection::Reading(cell, None);
        listen(ctx, uu, cell, PERIODS);
    }

    /// The cells have new levels: the UE leaves a cell that is gone, and when idle one that is too
    /// weak or outdone.
    pub(in crate::net::ue) fn rrc_cells_changed(&mut self, ctx: &mut Context<Ue>, uu: &'static Uu) {
        let rrc = self.rrc(uu);
        rrc.survey.measure(ctx.cells(), uu.access);
        match rrc.state {
            State::Suspended { phase: Phase::HandingOver(_), .. } => return self.seek_target(ctx),
            State::Suspended { phase: Phase::Searching, .. } => return,
            _ => {}
        }
        let Some(id) = rrc.selection.cell() else { return };
        let Some(own) = ctx.cells().get(id) else { return };
        let is_idle = matches!(rrc.state, State::Idle);
        if own.is_usable() && (!is_idle || rrc.survey.keeps(id)) {
            return;
        }
        let has_choice = rrc.survey.best().is_some() || rrc.arrival.is_some();
        if !is_idle {
            let why = format!("{} is {}, so the UE goes to RRC_IDLE.", own.name, own.state.name());
            ctx.note("Radio link failure", uu.document, why);
        }
        self.rrc_leave(ctx, uu);
        if has_choice {
            self.rrc_select_cell(ctx, uu);
        }
    }

    /// Stops camping, and reports the end of any connection.
    pub(in crate::net::ue) fn rrc_leave(&mut self, ctx: &mut Context<Ue>, uu: &'static Uu) {
        if let Selection::Reading(..) = std::mem::take(&mut self.rrc(uu).selection) {
            ctx.stop(&BROADCAST_PERIOD, 0);
        }
        self.end_connection(ctx, uu);
    }

    pub(super) fn read_broadcast(
        &mut self,
        ctx: &mut Context<Ue>,
        uu: &'static Uu,
        message: &Message,
    ) {
        let rrc = self.rrc(uu);
        let Selection::Reading(cell, sib1) = &mut rrc.selection else { return };
        if message.is(uu.sib1) {
            let srxlev = message.get(uu.q_rx_lev_min).and_then(|q| rrc.survey.evaluate(*cell, q));
            rrc.cell_identity = message.get(uu.cell_identity).unwrap_or(0);
            let allowed = match rrc.state {
                // The network has chosen the target of a handover, so the UE does not judge it.
                State::Connected => Ok(()),
                _ => suitable(message, srxlev),
            };
            match allowed.and_then(|()| camp_on(uu, *cell, message)) {
                Ok(camp) => *sib1 = Some(camp),
                Err(why) => return self.rule_out(ctx, uu, &why),
            }
        }
        // On E-UTRA the UE also needs SIB2, which has its timers.
        if uu.access == Access::Eutra {
            let Some(sib2) = message.find(&lterrc::SIB2) else { return };
            rrc.t300_ms = sib2.get(&lterrc::T300).and_then(lterrc::t300_milliseconds);
            rrc.wants_voice_cause = sib2.has(&lterrc::VOICE_SERVICE_CAUSE_INDICATION);
        }
        let Some(camp) = sib1.take() else { return };
        rrc.selection = Selection::Camped(camp);
        ctx.stop(&BROADCAST_PERIOD, 0);
        match rrc.arrival.take() {
            Some(arrival) => self.arrived_from_nr(ctx, arrival),
            None => {
                self.request_connection(ctx, uu);
                self.camped(ctx);
            }
        }
    }

    fn rule_out(&mut self, ctx: &mut Context<Ue>, uu: &'static Uu, why: &str) {
        let rrc = self.rrc(uu);
        let Some(cell) = std::mem::take(&mut rrc.selection).cell() else { return };
        rrc.survey.rule_out(cell);
        ctx.stop(&BROADCAST_PERIOD, 0);
        let name = ctx.cells().get(cell).map_or("", |cell| &cell.name);
        ctx.note("Cell not suitable", cite(uu, "TS 38.304 4.5"), format!("{name} {why}."));
        if matches!(self.rrc(uu).state, State::Connected) {
            self.rrc_release_locally(ctx, uu);
        }
        self.try_next_cell(ctx, uu);
    }
}

fn listen(ctx: &mut Context<Ue>, uu: &'static Uu, cell: CellId, periods: u8) {
    ctx.listen(cell);
    ctx.start(&BROADCAST_PERIOD, 0, move |ue, ctx| match periods {
        2.. => listen(ctx, uu, cell, periods - 1),
        _ => ue.rule_out(ctx, uu, "sends no system information that the UE can read"),
    });
}

/// TS 38.304 4.5 and 5.3.1, for a UE that has no special access identity and does not roam.
fn suitable(sib1: &Message, srxlev: Option<i64>) -> Result<(), String> {
    if let Some(plmn) = nrrrc::plmn_of(sib1).filter(|plmn| plmn != plan::PLMN) {
        return Err(format!("belongs to PLMN {plmn}, and the UE's is {}", plan::PLMN));
    }
    if sib1.get(&lterrc::CELL_BARRED) == Some(lterrc::cell_barred::BARRED) {
        return Err("is barred".to_owned());
    }
    if nrrrc::is_reserved_for_operator(sib1) || sib1.has(&nrrrc::RESERVED_FOR_OTHER_USE) {
        return Err("is reserved, which bars it for this UE".to_owned());
    }
    match srxlev.ok_or("has no cellSelectionInfo")? {
        1.. => Ok(()),
        srxlev => Err(format!("fails criterion S: against q-RxLevMin, Srxlev is {srxlev} dB")),
    }
}

fn camp_on(uu: &Uu, cell: CellId, sib1: &Message) -> Result<Camp, String> {
    let plmn = nrrrc::plmn_of(sib1).ok_or("names no PLMN")?;
    let tac = sib1.get(uu.tracking_area_code).ok_or("has no tracking area code")?;
    Ok(Camp { cell, plmn, tac })
}

fn cite(uu: &Uu, nr_clause: &'static str) -> &'static str {
    if uu.access == Access::Nr { nr_clause } else { "TS 36.304" }
}
