//! The PDU session resources that a gNB or an N3IWF holds for a UE.
//!
//! A request goes through three steps: [`SessionResources::plan`] decides what to grant, the node sets
//! that up towards the UE, and [`SessionResources::conclude`] stores it and gives the answer.

use std::fmt;
use std::net::IpAddr;

use handover_wire::{Field, Ie, Message, ngap};

use super::{Association, Cause, Qos};
use crate::net::held;
use crate::sim::{Audit, Forwarding, NodeId, Via};
use crate::trace::Table;

/// The far end of a GTP-U tunnel.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Tunnel {
    pub address: IpAddr,
    pub teid: u64,
}

impl Tunnel {
    pub fn read(
        field: &Field,
        address: &'static Ie<IpAddr>,
        teid: &'static Ie<u64>,
    ) -> Option<Tunnel> {
        Some(Tunnel { address: field.get(address)?, teid: field.get(teid)? })
    }

    pub fn send(&self, qfi: Option<u64>) -> Forwarding {
        Forwarding::Send(self.address.into(), Via::Gtp { teid: self.teid, qfi })
    }
}

impl fmt::Display for Tunnel {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{:#010x} at {}", self.teid, self.address)
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct QosFlow {
    pub qfi: u64,
    pub qos: Qos,
    /// The EPS bearer that it would become.
    pub e_rab_id: Option<u64>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct SessionResource {
    pub id: u64,
    pub uplink: Tunnel,
    pub downlink_teid: u64,
    /// Downlink and uplink, in bit/s.
    pub ambr: Option<(u64, u64)>,
    pub flows: Vec<QosFlow>,
}

#[derive(Default)]
pub(crate) struct SessionResources {
    pub(super) sessions: Vec<SessionResource>,
}

impl SessionResources {
    pub fn iter(&self) -> impl Iterator<Item = &SessionResource> {
        self.sessions.iter()
    }

    pub fn get(&self, id: u64) -> Option<&SessionResource> {
        self.iter().find(|session| session.id == id)
    }

    pub fn with_downlink_teid(&self, teid: u64) -> Option<&SessionResource> {
        self.iter().find(|session| session.downlink_teid == teid)
    }

    /// TS 38.413 8.3.2, with the sessions whose user plane is up.
    pub fn release_request(&self, association: &Association, cause: Cause) -> Message {
        association.release_request(cause).and_all(self.listed(&ngap::ACTIVE_SESSION))
    }

    /// TS 38.413 8.3.3, with the same list.
    pub fn release_complete(&self, association: &Association) -> Message {
        let complete = association.message(&ngap::UE_CONTEXT_RELEASE_COMPLETE);
        complete.and_all(self.listed(&ngap::DEACTIVATED_SESSION))
    }

    fn listed<T>(&self, item: &'static Ie<T>) -> impl Iterator<Item = Field> {
        self.iter().map(|session| item.build().with(&ngap::PDU_SESSION_ID, session.id))
    }

    pub fn tables(&self) -> Vec<Table> {
        let sessions = self.iter().map(|session| {
            [
                session.id.to_string(),
                format!("{:#010x}", session.downlink_teid),
                session.uplink.to_string(),
                Table::cell(session.ambr.map(|(down, up)| format!("{down} / {up} bit/s"))),
            ]
        });
        let flows = self.iter().flat_map(|session| {
            session.flows.iter().map(|flow| {
                let [class, arp, rates] = flow.qos.cells();
                let key = format!("{} / {}", session.id, flow.qfi);
                [key, class, arp, rates, Table::cell(flow.e_rab_id)]
            })
        });
        vec![
            Table::new(
                "N3 tunnels",
                &["PDU session", "Downlink TEID", "Uplink TEID", "AMBR down / up"],
                sessions,
            ),
            Table::new(
                "QoS flows",
                &["Session / QFI", "5QI", "ARP", "GFBR down / up", "E-RAB ID"],
                flows,
            ),
        ]
    }

    pub fn audit(&self, audit: &mut Audit) {
        for session in self.iter() {
            audit.shares(NodeId::Smf, held::access_tunnel(session.downlink_teid));
        }
    }
}
