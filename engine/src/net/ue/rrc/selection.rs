//! Choosing a cell and reading its system information (TS 38.304 5.2.3; TS 36.304).

use std::cmp::Reverse;

use handover_wire::{Message, lterrc, nrrrc};

use super::{Camp, State, Ue, path_of};
use crate::net::plan;
use crate::net::ran::Uu;
use crate::sim::{Access, Cell, CellId, Context, Timer};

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
    /// Listens to the best usable cell, unless it has a cell already.
    pub(in crate::net::ue) fn rrc_select_cell(&mut self, ctx: &mut Context<Ue>, uu: &'static Uu) {
        let rrc = self.rrc(uu);
        if rrc.selection.cell().is_some() {
            return;
        }
        if let Some(cell) = best_cell(ctx.cells(), uu, &rrc.unsuitable) {
            rrc.selection = Selection::Reading(cell, None);
            return listen(ctx, uu, cell, PERIODS);
        }
        rrc.unsuitable.clear();
        let why = format!("No {} cell is suitable.", uu.access.name());
        ctx.note("No suitable cell", cite(uu, "TS 38.304 5.2.3"), why);
        self.end_connection(ctx, uu);
        self.path_failed(ctx, path_of(uu));
    }

    /// The cells have new states: the UE leaves a cell that is gone, and when idle one that is outdone.
    pub(in crate::net::ue) fn rrc_cells_changed(&mut self, ctx: &mut Context<Ue>, uu: &'static Uu) {
        let rrc = self.rrc(uu);
        let Some(own) = rrc.selection.cell().and_then(|cell| ctx.cells().get(cell)) else { return };
        let best = best_cell(ctx.cells(), uu, &rrc.unsuitable).and_then(|id| ctx.cells().get(id));
        let (is_idle, has_other) = (matches!(rrc.state, State::Idle), best.is_some());
        if own.is_usable() && !(is_idle && best.is_some_and(|best| best.dbm() > own.dbm())) {
            return;
        }
        if !is_idle {
            let why = format!("{} is {}, so the UE goes to RRC_IDLE.", own.name, own.state.name());
            ctx.note("Radio link failure", uu.document, why);
        }
        self.rrc_leave(ctx, uu);
        if has_other {
            self.rrc_select_cell(ctx, uu);
        }
    }

    /// Stops camping, and reports the end of any connection.
    pub(in crate::net::ue) fn rrc_leave(&mut self, ctx: &mut Context<Ue>, uu: &'static Uu) {
        self.rrc(uu).selection = Selection::None;
        ctx.stop(&BROADCAST_PERIOD, 0);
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
            match suitable(uu, *cell, message) {
                Ok(camp) => *sib1 = Some(camp),
                Err(why) => return self.rule_out(ctx, uu, &why),
            }
        }
        // On E-UTRA the UE also needs SIB2, which has its timers.
        if uu.access == Access::Eutra {
            let Some(sib2) = message.find(&lterrc::SIB2) else { return };
            rrc.t300_ms = sib2.get(&lterrc::T300).and_then(lterrc::t300_milliseconds);
        }
        let Some(camp) = sib1.take() else { return };
        rrc.selection = Selection::Camped(camp);
        ctx.stop(&BROADCAST_PERIOD, 0);
        self.request_connection(ctx, uu);
        self.camped(ctx);
    }

    fn rule_out(&mut self, ctx: &mut Context<Ue>, uu: &'static Uu, why: &str) {
        let rrc = self.rrc(uu);
        let Some(cell) = std::mem::take(&mut rrc.selection).cell() else { return };
        rrc.unsuitable.push(cell);
        ctx.stop(&BROADCAST_PERIOD, 0);
        let name = ctx.cells().get(cell).map_or("", |cell| &cell.name);
        ctx.note("Cell not suitable", cite(uu, "TS 38.304 4.5"), format!("{name} {why}."));
        self.rrc_select_cell(ctx, uu);
    }
}

fn listen(ctx: &mut Context<Ue>, uu: &'static Uu, cell: CellId, periods: u8) {
    ctx.listen(cell);
    ctx.start(&BROADCAST_PERIOD, 0, move |ue, ctx| match periods {
        2.. => listen(ctx, uu, cell, periods - 1),
        _ => ue.rule_out(ctx, uu, "sends no system information that the UE can read"),
    });
}

/// The strongest, and of equals the first.
fn best_cell(cells: &[Cell], uu: &Uu, unsuitable: &[CellId]) -> Option<CellId> {
    let candidates = cells.iter().enumerate().filter(|(id, cell)| {
        cell.access == uu.access && cell.is_usable() && !unsuitable.contains(id)
    });
    candidates.min_by_key(|(_, cell)| Reverse(cell.dbm())).map(|(id, _)| id)
}

/// TS 38.304 4.5 and 5.3.1, for a UE that has no special access identity and does not roam.
fn suitable(uu: &Uu, cell: CellId, sib1: &Message) -> Result<Camp, String> {
    let plmn = nrrrc::plmn_of(sib1).ok_or("names no PLMN")?;
    if plmn != plan::PLMN {
        return Err(format!("belongs to PLMN {plmn}, and the UE's is {}", plan::PLMN));
    }
    if sib1.get(&lterrc::CELL_BARRED) == Some(lterrc::cell_barred::BARRED) {
        return Err("is barred".to_owned());
    }
    if nrrrc::is_reserved_for_operator(sib1) || sib1.has(&nrrrc::RESERVED_FOR_OTHER_USE) {
        return Err("is reserved, which bars it for this UE".to_owned());
    }
    let tac = sib1.get(uu.tracking_area_code).ok_or("has no tracking area code")?;
    Ok(Camp { cell, plmn, tac })
}

fn cite(uu: &Uu, nr_clause: &'static str) -> &'static str {
    if uu.access == Access::Nr { nr_clause } else { "TS 36.304" }
}
