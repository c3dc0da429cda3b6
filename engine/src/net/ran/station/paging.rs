//! Paging (TS 38.413 8.5.1).

use handover_wire::Message;

use super::{Rat, Station};
use crate::sim::{CellId, Context, Peer};

impl<R: Rat> Station<R> {
    /// One page in each cell. Those that the UE could not hear are left out.
    pub(super) fn page(ctx: &mut Context<Self>, paging: &Message) {
        let clause = R::APPLICATION.cite("TS 38.413 8.5.1.2");
        let page = match R::page(paging) {
            Ok(page) => page,
            Err(why) => return ctx.note("Discarded", clause, format!("The paging {why}.")),
        };
        let cells = ctx.cells().iter().enumerate();
        let cells = cells.filter(|(_, cell)| cell.access == R::UU.access && cell.is_usable());
        let cells: Vec<CellId> = cells.map(|(id, _)| id).collect();
        if cells.is_empty() {
            return ctx.note(
                "Paging unheard",
                clause,
                "None of the station's cells reaches the UE.",
            );
        }
        ctx.because(clause, "The paging lists the station's tracking area, so its cells page.");
        for cell in cells {
            ctx.send(Peer::Cell(cell), page.clone());
        }
    }
}
