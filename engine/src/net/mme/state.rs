//! The MME's state, for the user and for the invariants.

use super::{EmmState, Mme};
use crate::net::held;
use crate::sim::{Access, Audit, NodeId};
use crate::trace::Table;

impl Mme {
    pub(super) fn tabulate(&self) -> Vec<Table> {
        let connections = self.pdns.iter().map(|pdn| {
            [
                pdn.apn.clone(),
                pdn.default_ebi.to_string(),
                pdn.stage.name().to_owned(),
                Table::cell(&pdn.addresses),
                pdn.pgw.to_string(),
                format!("{} kbit/s up, {} down", pdn.ambr.uplink, pdn.ambr.downlink),
            ]
        });
        let bearers = self.bearers.iter().map(|bearer| {
            [
                bearer.ebi.to_string(),
                bearer.linked_ebi.to_string(),
                bearer.state_name().to_owned(),
                bearer.qos.eps.qci.to_string(),
                bearer.qos.priority.to_string(),
                bearer.sgw.to_string(),
                Table::cell(bearer.enb),
            ]
        });
        let apns = self.subscription.iter().flat_map(|subscription| &subscription.apns);
        let apns =
            apns.map(|apn| [apn.name.clone(), apn.qos.eps.qci.to_string(), Table::cell(&apn.pgw)]);
        vec![
            self.context_table(),
            self.arrival_table(),
            Table::new("Subscribed APNs", &["APN", "QCI", "PGW"], apns),
            Table::new(
                "PDN connections",
                &["APN", "Default bearer", "State", "Address", "PGW-C", "APN-AMBR"],
                connections,
            ),
            Table::new(
                "EPS bearers",
                &["EBI", "Linked EBI", "State", "QCI", "ARP", "S-GW", "eNB"],
                bearers,
            ),
        ]
    }

    fn arrival_table(&self) -> Table {
        let facts = self.arrival.iter().flat_map(|arrival| {
            let bearers = arrival.bearers.iter().map(|bearer| bearer.ebi);
            [
                (
                    "Procedure",
                    if arrival.handover.is_some() { "handover" } else { "idle mode" }.to_owned(),
                ),
                ("IMSI", arrival.imsi.clone()),
                ("N26 TEID", format!("{:#010x}", arrival.own.teid)),
                ("AMF", arrival.amf.to_string()),
                ("Mapped eKSI", arrival.mm.security.ksi.to_string()),
                (
                    "MME-UE-S1AP-ID",
                    Table::cell(self.handover().and_then(|handover| handover.mme_id)),
                ),
                ("PDN connections", Table::cell(arrival.pdns.iter().map(|pdn| &pdn.apn))),
                ("EPS bearers", Table::cell(bearers)),
            ]
        });
        Table::facts("Arrival from 5GS", facts)
    }

    fn context_table(&self) -> Table {
        let state = match self.state {
            EmmState::DeregisteredInitiated => "EMM-DEREGISTERED-INITIATED",
            _ if self.attach.is_some() || self.update.is_some() => "EMM-COMMON-PROCEDURE-INITIATED",
            EmmState::Deregistered => "EMM-DEREGISTERED",
            EmmState::Registered => "EMM-REGISTERED",
        };
        let (link, security) = (self.link.as_ref(), self.security.as_ref());
        let facts = [
            ("EMM state", state.to_owned()),
            ("ECM state", if link.is_some() { "ECM-CONNECTED" } else { "ECM-IDLE" }.to_owned()),
            ("IMSI", Table::cell(&self.imsi)),
            (
                "M-TMSI",
                Table::cell(self.guti.as_ref().map(|guti| format!("{:#010x}", guti.m_tmsi))),
            ),
            ("TAI", format!("{}, TAC {}", self.location.plmn, self.location.tac)),
            ("Cell", format!("{:#09x}", self.location.cell)),
            ("HSS", Table::cell(self.hss.as_ref().map(|hss| &hss.host))),
            ("eKSI", Table::cell(security.map(|security| security.ksi))),
            ("NAS COUNT", Table::cell(security.map(|security| security.counts(Access::Eutra)))),
            ("MME-UE-S1AP-ID", Table::cell(link.map(|link| link.mme_id))),
            ("eNB-UE-S1AP-ID", Table::cell(link.map(|link| link.enb_id))),
            ("S11 TEID", Table::cell(self.s11.map(|s11| format!("{:#010x}", s11.own.teid)))),
            ("S-GW", Table::cell(self.s11.map(|s11| s11.sgw))),
        ];
        Table::facts("UE context", facts.into_iter().filter(|_| self.links_opened > 0))
    }

    pub(super) fn declare(&self, audit: &mut Audit) {
        for link in self.link.iter().chain(&self.closing_links) {
            audit.shares(NodeId::Enb, held::ue_association(link.mme_id));
        }
        for pdn in &self.pdns {
            for bearer in self.bearers_of(pdn.default_ebi) {
                for peer in [NodeId::Ue, NodeId::Sgw] {
                    audit.shares(peer, held::eps_bearer(&pdn.apn, bearer.ebi));
                }
                if bearer.task.is_some() {
                    audit.unfinished(format!(
                        "bearer {} is in {}",
                        bearer.ebi,
                        bearer.state_name()
                    ));
                }
            }
        }
        if self.attach.is_some() {
            audit.unfinished("the attach has not been completed".to_owned());
        }
        if self.update.is_some() || self.arrival.is_some() {
            audit.unfinished("the UE's move has not been completed".to_owned());
        }
        for name in self.orders.names() {
            audit.unfinished(format!("{name} has not been answered"));
        }
    }
}
