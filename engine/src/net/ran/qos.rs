//! The QoS of a flow or an E-RAB, and the checks that any access node makes on it.

use handover_wire::{Field, ngap, s1ap};

use super::Cause;
use crate::net::plan;
use crate::trace::Table;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Qos {
    /// The 5QI or QCI. A dynamic 5QI may have none.
    pub class: Option<u64>,
    pub arp_priority: Option<u64>,
    /// The guaranteed bit rates, downlink and uplink, in bit/s.
    pub guaranteed: Option<(u64, u64)>,
}

impl Qos {
    /// From an item with NGAP's QoS parameters.
    pub fn of_flow(item: &Field) -> Option<Qos> {
        let parameters = item.find(&ngap::QOS_PARAMETERS)?;
        Some(Qos {
            class: parameters.get(&ngap::FIVE_QI),
            arp_priority: parameters.get(&ngap::ARP_PRIORITY_LEVEL),
            guaranteed: parameters.get(&ngap::GFBR_DL).zip(parameters.get(&ngap::GFBR_UL)),
        })
    }

    /// From an item with S1AP's.
    pub fn of_e_rab(item: &Field) -> Qos {
        Qos {
            class: item.get(&s1ap::QCI),
            arp_priority: item.get(&s1ap::ARP_PRIORITY_LEVEL),
            guaranteed: item.get(&s1ap::GBR_DL).zip(item.get(&s1ap::GBR_UL)),
        }
    }

    pub fn is_gbr(&self) -> bool {
        self.class.map_or(self.guaranteed.is_some(), plan::is_guaranteed)
    }

    /// Refuses a class that is not standardised, since no operator's class is configured, and a GBR
    /// class without its bit rates (TS 38.413 8.2.1.4).
    pub fn check(&self, unsupported: Cause, invalid: Cause) -> Result<(), Cause> {
        let is_non_gbr = self.class.is_none_or(|class| matches!(class, 5..=10 | 69 | 70 | 79 | 80));
        match (self.is_gbr(), self.guaranteed) {
            (true, None) => Err(invalid),
            (false, _) if !is_non_gbr => Err(unsupported),
            _ => Ok(()),
        }
    }

    /// The class, the ARP priority and the guaranteed bit rates.
    pub fn cells(&self) -> [String; 3] {
        let rates = self.guaranteed.map(|(down, up)| format!("{down} / {up} bit/s"));
        [Table::cell(self.class), Table::cell(self.arp_priority), Table::cell(rates)]
    }
}
