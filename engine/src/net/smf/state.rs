//! The SMF's state as tables, and as the invariants see it. Rows are keyed by PDU session ID.

use handover_wire::sbi;

use super::leg::{Bearer, Leg, Role};
use super::n4_rules::identify;
use super::qos::{DEFAULT_QFI, Rule};
use super::{Session, named, policy, usage};
use crate::net::held;
use crate::sim::{Audit, NodeId};
use crate::trace::{Direction, Table};

pub(super) fn tables(sessions: &[Session]) -> Vec<Table> {
    let all = || sessions.iter();
    vec![
        Table::new(
            "Sessions",
            &["ID", "DNN", "S-NSSAI", "Address", "Charging Id", "SM context", "UDM", "Procedure"],
            all().map(Session::row),
        ),
        Table::new(
            "Legs",
            &["Session/peer", "Role", "RAT type", "User plane", "Own TEID-C", "Peer's TEID-C"],
            all().flat_map(|session| session.legs().map(|leg| session.leg_row(leg))),
        ),
        Table::new(
            "Bearers and tunnels",
            &["Session/peer/QFI", "EBI", "QoS", "TFT filters", "Uplink TEID", "Downlink TEID"],
            all().flat_map(Session::bearer_rows),
        ),
        Table::new(
            "PCC rules",
            &["Session/rule", "QFI", "QoS", "Precedence", "Packet filters", "Rating group"],
            all().flat_map(Session::rule_rows),
        ),
        Table::new(
            "ATSSS capabilities",
            &["Session", "UE's value", "TS 23.501 5.32.2", "Uplink", "Downlink"],
            all().filter_map(Session::capability_row),
        ),
        Table::new(
            "Steering",
            &["Session/rule", "Uplink (ATSSS rule)", "Downlink (MAR)"],
            all().flat_map(Session::steering_rows),
        ),
        Table::new(
            "Triggers",
            &["Session/node", "Armed", "Detected"],
            all().flat_map(Session::trigger_rows),
        ),
        Table::new(
            "Rating groups",
            &["Session/group", "URR", "Quota (octets)", "Reported (octets)"],
            all().flat_map(Session::rating_group_rows),
        ),
        Table::new(
            "N4 sessions",
            &["Session", "Own SEID", "UPF's SEID", "PDRs", "FARs", "QERs", "URRs", "MARs"],
            all().filter_map(Session::n4_row),
        ),
    ]
}

impl Session {
    fn row(&self) -> [String; 8] {
        let sd = self.identity.sd.map(|sd| format!(" SD {sd:#08x}")).unwrap_or_default();
        [
            self.id().to_string(),
            self.identity.dnn.to_owned(),
            format!("SST {}{sd}", self.identity.sst),
            Table::cell(self.addresses()),
            Table::cell(self.charging_id()),
            Table::cell(self.sm_context.as_ref().map(|_| self.number)),
            if self.is_registered { "registered" } else { "not registered" }.to_owned(),
            Table::cell(self.procedure()),
        ]
    }

    fn procedure(&self) -> Option<String> {
        let awaited = Table::cell(self.agenda.awaited.iter().map(|(awaited, _)| awaited.name()));
        let waiting = if awaited.is_empty() { "" } else { ", waiting for " };
        (!self.agenda.is_idle()).then(|| format!("{}{waiting}{awaited}", self.agenda.procedure))
    }

    fn leg_row(&self, leg: &Leg) -> [String; 6] {
        let role = match leg.role {
            Role::Prepared => "prepared",
            Role::Target => "target",
            Role::Serving => "serving",
            Role::Source => "source",
        };
        let state = match leg.downlink(DEFAULT_QFI) {
            Some(_) => "ACTIVATED",
            None if leg.is_deactivated => "DEACTIVATED",
            None => "ACTIVATING",
        };
        [
            format!("{}/{}", self.id(), leg.kind()),
            role.to_owned(),
            Table::cell(leg.place.rat_type.map(|rat_type| named(&sbi::RAT_TYPE, rat_type))),
            Table::cell(leg.kind().is_5gs().then_some(state)),
            Table::cell(leg.control.map(|control| format!("{:#010x}", control.own_teid))),
            Table::cell(leg.control.map(|control| control.peer)),
        ]
    }

    fn bearer_rows(&self) -> Vec<[String; 6]> {
        let row = |leg: &Leg, bearer: &Bearer| {
            [
                format!("{}/{}/{}", self.id(), leg.kind(), bearer.qfi),
                Table::cell(bearer.ebi),
                bearer.qos.map_or("not set up".to_owned(), |qos| qos.class.to_string()),
                Table::cell(bearer.filters.iter().map(|filter| filter.id)),
                Table::cell(leg.uplink(bearer.qfi)),
                Table::cell(leg.downlink(bearer.qfi)),
            ]
        };
        self.legs().flat_map(|leg| leg.bearers.iter().map(move |bearer| row(leg, bearer))).collect()
    }

    fn rule_rows(&self) -> Vec<[String; 6]> {
        let rows = self.flows.iter().flat_map(|flow| {
            flow.rules.iter().map(|rule| {
                let filters = rule.filters.len();
                [
                    self.rule_key(rule),
                    if self.legs().any(|leg| leg.deferred.contains(&flow.qfi)) {
                        format!("{} (kept for EPS)", flow.qfi)
                    } else {
                        flow.qfi.to_string()
                    },
                    flow.class.to_string(),
                    rule.precedence.to_string(),
                    if filters == 0 { "match all".to_owned() } else { filters.to_string() },
                    Table::cell(rule.rating_group),
                ]
            })
        });
        rows.collect()
    }

    fn trigger_rows(&self) -> impl Iterator<Item = [String; 3]> {
        let (pcf, chf) = (&self.policy, &self.charging);
        let policy = pcf.uri.as_ref().map(|_| {
            let [armed, detected] = [&pcf.armed, &pcf.detected].map(|t| policy::trigger_names(t));
            [format!("{}/PCF", self.id()), armed, detected]
        });
        let charging = chf.uri.as_ref().map(|_| {
            let [armed, detected] = [&chf.armed, &chf.detected].map(|t| usage::trigger_names(t));
            [format!("{}/CHF", self.id()), armed, detected]
        });
        policy.into_iter().chain(charging)
    }

    fn rating_group_rows(&self) -> impl Iterator<Item = [String; 4]> {
        self.charging.groups.iter().map(|group| {
            let key = format!("{}/{}", self.id(), group.id);
            [key, group.urr_id.to_string(), Table::cell(group.quota), group.used.to_string()]
        })
    }

    fn capability_row(&self) -> Option<[String; 5]> {
        let can = self.atsss.as_ref()?.capabilities;
        Some([
            self.id().to_string(),
            can.of_ue.to_string(),
            can.case_name(),
            can.uplink.to_string(),
            can.downlink.to_string(),
        ])
    }

    fn steering_rows(&self) -> impl Iterator<Item = [String; 3]> {
        self.flows.iter().flat_map(move |flow| {
            flow.rules.iter().filter_map(move |rule| {
                let mode = |direction| Some(self.steering_mode(flow, rule, direction)?.to_string());
                Some([self.rule_key(rule), mode(Direction::Uplink)?, mode(Direction::Downlink)?])
            })
        })
    }

    fn rule_key(&self, rule: &Rule) -> String {
        format!("{}/{}", self.id(), rule.name.as_deref().unwrap_or("(local policy)"))
    }

    fn n4_row(&self) -> Option<[String; 8]> {
        let ids = |name: &str| {
            let rules = self.n4.installed.iter().filter_map(identify);
            Table::cell(rules.filter(|(kind, _)| kind.name == name).map(|(_, id)| id))
        };
        let (own, peer) = (format!("{:#010x}", self.n4.own_seid), self.n4.peer?.to_string());
        Some([
            self.id().to_string(),
            own,
            peer,
            ids("PDR"),
            ids("FAR"),
            ids("QER"),
            ids("URR"),
            ids("MAR"),
        ])
    }

    pub fn audit(&self, audit: &mut Audit) {
        let dnn = self.identity.dnn;
        self.legs().for_each(|leg| self.audit_leg(audit, leg));
        if self.sm_context.is_some() {
            audit.shares(NodeId::Amf, held::sm_context(self.id()));
        }
        for (kind, id) in self.n4.installed.iter().filter_map(identify) {
            audit.shares(NodeId::Upf, held::n4_rule(kind.name, id, self.n4.own_seid));
        }
        for (node, uri) in [(NodeId::Pcf, &self.policy.uri), (NodeId::Chf, &self.charging.uri)] {
            uri.iter().for_each(|uri| audit.shares(node, held::association(uri)));
        }
        for name in self.rules().filter_map(|rule| rule.name.as_deref()) {
            audit.shares(NodeId::Pcf, held::pcc_rule(dnn, name));
        }
        if let Some(procedure) = self.procedure() {
            audit.unfinished(format!("PDU session {}: {procedure}", self.id()));
        }
    }

    fn audit_leg(&self, audit: &mut Audit, leg: &Leg) {
        let (dnn, kind) = (self.identity.dnn, leg.kind());
        if leg.role == Role::Serving {
            audit.shares(NodeId::Ue, held::session(dnn, kind.access()));
        }
        for bearer in &leg.bearers {
            let shared = match kind.is_5gs() {
                true => bearer.downlink.map(|tunnel| held::access_tunnel(tunnel.teid)),
                false => bearer.ebi.map(|ebi| held::eps_bearer(dnn, ebi)),
            };
            shared.into_iter().for_each(|what| audit.shares(kind.node(), what));
            if let Some(flow) = self.flow(bearer.qfi).filter(|_| bearer.is_abandoned) {
                for rule in &flow.rules {
                    let (name, pdr) =
                        (Table::cell(&rule.name), super::n4_rules::uplink_pdr_id(leg, rule));
                    let rules = format!("PDRs {pdr} and {}", pdr + 1);
                    audit.orphan(format!("PCC rule {name}, with {rules} at the UPF, though its bearer was never created"));
                }
            }
        }
    }
}
