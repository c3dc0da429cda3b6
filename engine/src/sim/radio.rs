//! The cells: the radio environment that every node may sense, and that only stimuli change.

use std::ops::RangeInclusive;

use serde::{Deserialize, de};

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

/// How strongly the UE receives a cell: one of the states that test cases name, or a level.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum CellState {
    #[default]
    Off,
    NonSuitable,
    Suitable,
    Serving,
    Dbm(i64),
}

/// The level of a "non-suitable" cell. Modelling choice: at or below it, nothing gets through.
const NON_SUITABLE_DBM: i64 = -115;
/// The range in which RSRP is reported (TS 38.133).
const LEVELS_DBM: RangeInclusive<i64> = -156..=-31;

impl Cell {
    /// The received level, unless the cell is off. Unconfirmed: those of the named states are
    /// recalled from TS 38.508-1 and TS 36.508.
    pub fn dbm(&self) -> Option<i64> {
        let serving = if self.access == Access::Nr { -88 } else { -85 };
        match self.state {
            CellState::Off => None,
            CellState::NonSuitable => Some(NON_SUITABLE_DBM),
            CellState::Suitable => Some(serving - 6),
            CellState::Serving => Some(serving),
            CellState::Dbm(level) => Some(level),
        }
    }

    /// Whether messages get through. Whether a UE may camp on it is for its SIB1 to say.
    pub fn is_usable(&self) -> bool {
        self.dbm().is_some_and(|level| level > NON_SUITABLE_DBM)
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
    const NAMED: [CellState; 4] =
        [CellState::Off, CellState::NonSuitable, CellState::Suitable, CellState::Serving];

    pub fn name(self) -> String {
        match self {
            CellState::Off => "off".to_owned(),
            CellState::NonSuitable => "non-suitable".to_owned(),
            CellState::Suitable => "suitable".to_owned(),
            CellState::Serving => "serving".to_owned(),
            CellState::Dbm(level) => format!("{level} dBm"),
        }
    }
}

impl<'de> Deserialize<'de> for CellState {
    fn deserialize<D: de::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let text = String::deserialize(deserializer)?;
        let named = Self::NAMED.into_iter().find(|state| state.name().eq_ignore_ascii_case(&text));
        let level = text.strip_suffix("dBm").unwrap_or(&text).trim().parse().ok();
        let level = level.filter(|level| LEVELS_DBM.contains(level)).map(CellState::Dbm);
        named.or(level).ok_or_else(|| {
            de::Error::custom(format!(
                "\"{text}\" is no state of a cell\n  hint: write {}, or a level from {} to {} dBm",
                Self::NAMED.map(CellState::name).join(", "),
                LEVELS_DBM.start(),
                LEVELS_DBM.end()
            ))
        })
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
