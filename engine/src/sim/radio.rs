//! The cells: the radio environment that every node may sense, and that only stimuli change.

use serde::Deserialize;

use super::NodeId;

/// Index into the set-up's cells.
pub(crate) type CellId = usize;

#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub(crate) struct Cell {
    pub name: String,
    pub access: Access,
    #[serde(default)]
    pub state: CellState,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Access {
    Nr,
    Eutra,
    Wlan,
}

/// The states that test cases give a cell, weakest first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum CellState {
    #[default]
    Off,
    NonSuitable,
    Suitable,
    Serving,
}

impl Cell {
    pub fn is_usable(&self) -> bool {
        self.state >= CellState::Suitable
    }
}

impl Access {
    pub fn name(self) -> &'static str {
        match self {
            Access::Nr => "NR",
            Access::Eutra => "E-UTRA",
            Access::Wlan => "WLAN",
        }
    }

    /// The node that transmits in a cell of this kind. An access point is not modelled.
    pub fn base_station(self) -> Option<NodeId> {
        match self {
            Access::Nr => Some(NodeId::Gnb),
            Access::Eutra => Some(NodeId::Enb),
            Access::Wlan => None,
        }
    }
}

impl CellState {
    pub fn name(self) -> &'static str {
        match self {
            CellState::Off => "off",
            CellState::NonSuitable => "non-suitable",
            CellState::Suitable => "suitable",
            CellState::Serving => "serving",
        }
    }
}

/// Whether anything gets through between two nodes. Only the UE's links can be down.
pub(super) fn link_is_up(cells: &[Cell], a: NodeId, b: NodeId, cell: Option<CellId>) -> bool {
    match (a.min(b), a.max(b)) {
        (NodeId::Ue, NodeId::Gnb | NodeId::Enb) => {
            cell.and_then(|cell| cells.get(cell)).is_some_and(Cell::is_usable)
        }
        (NodeId::Ue, NodeId::N3iwf | NodeId::Epdg) => {
            cells.iter().any(|cell| cell.access == Access::Wlan && cell.is_usable())
        }
        _ => true,
    }
}
