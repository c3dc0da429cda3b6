//! What the UE has measured and read of the cells of one RAT (TS 38.304 5.2.3.2 and 5.2.4.6).

use std::cmp::Reverse;

use super::Ue;
use crate::net::plan;
use crate::sim::{Access, Cell, CellId};
use crate::trace::Table;

#[derive(Default)]
pub(super) struct Survey(Vec<Entry>);

struct Entry {
    id: CellId,
    cell: Cell,
    /// Qrxlevmin in dBm, once its SIB1 has been read.
    minimum_dbm: Option<i64>,
    /// Its system information has ruled it out in this search.
    is_ruled_out: bool,
}

impl Entry {
    fn srxlev(&self) -> Option<i64> {
        Some(self.cell.dbm()? - self.minimum_dbm?)
    }
}

impl Survey {
    /// Takes the cells' present levels, and starts a new search.
    pub fn measure(&mut self, cells: &[Cell], access: Access) {
        let own = cells.iter().enumerate().filter(|(_, cell)| cell.access == access);
        let entries = own.map(|(id, cell)| Entry {
            id,
            cell: cell.clone(),
            minimum_dbm: self.get(id).and_then(|entry| entry.minimum_dbm),
            is_ruled_out: false,
        });
        self.0 = entries.collect();
    }

    fn get(&self, cell: CellId) -> Option<&Entry> {
        self.0.iter().find(|entry| entry.id == cell)
    }

    /// The strongest that is left, and of equals the first.
    pub fn best(&self) -> Option<CellId> {
        let candidates =
            self.0.iter().filter(|entry| entry.cell.is_usable() && !entry.is_ruled_out);
        candidates.min_by_key(|entry| Reverse(entry.cell.dbm())).map(|entry| entry.id)
    }

    /// Whether an idle UE stays: the cell still meets criterion S, and none is ranked above it.
    pub fn keeps(&self, cell: CellId) -> bool {
        let level = |cell| self.get(cell).and_then(|entry| entry.cell.dbm());
        self.get(cell).and_then(Entry::srxlev).is_none_or(|srxlev| srxlev > 0)
            && self.best().and_then(level) <= level(cell)
    }

    /// Srxlev, given SIB1's q-RxLevMin. The offsets and Pcompensation are 0.
    pub fn evaluate(&mut self, cell: CellId, q_rx_lev_min: i64) -> Option<i64> {
        let entry = self.0.iter_mut().find(|entry| entry.id == cell)?;
        entry.minimum_dbm = Some(q_rx_lev_min.saturating_mul(2));
        entry.srxlev()
    }

    pub fn rule_out(&mut self, cell: CellId) {
        self.0.iter_mut().for_each(|entry| entry.is_ruled_out |= entry.id == cell);
    }
}

impl Ue {
    pub(in crate::net::ue) fn cell_table(&self) -> Table {
        let rows = [&self.nr_rrc, &self.lte_rrc].into_iter().flat_map(|rrc| {
            rrc.survey.0.iter().map(|entry| {
                let status = match entry {
                    _ if rrc.camp().is_some_and(|camp| camp.cell == entry.id) => "serving",
                    _ if !entry.cell.is_usable() => "not detected",
                    Entry { is_ruled_out: true, .. } => "not suitable",
                    _ => "detected",
                };
                [
                    entry.cell.name.clone(),
                    plan::physical_cell_id(entry.id).to_string(),
                    entry.cell.dbm().map_or("off".to_owned(), |level| format!("{level} dBm")),
                    Table::cell(entry.srxlev().map(|srxlev| format!("{srxlev} dB"))),
                    status.to_owned(),
                ]
            })
        });
        Table::new("Cells", &["Cell", "PCI", "RSRP", "Srxlev", "Status"], rows)
    }
}
