//! The CHF: converged charging against one prepaid balance (TS 32.291).

mod converged;

use std::collections::BTreeMap;

use handover_wire::sbi::{self, RAT_TYPE, TRIGGER_TYPE, trigger_type};
use serde::Deserializer;

use self::converged::Session;
use super::producer::{self, names};
use super::{held, service};
use crate::sim::{Audit, Context, Incoming, Node, NodeId};
use crate::trace::Table;

const MEGABYTE: u64 = 1_000_000;

#[derive(Clone, serde::Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub(crate) struct Config {
    #[serde(deserialize_with = "triggers")]
    session_triggers: Vec<u64>,
    #[serde(deserialize_with = "triggers")]
    rating_group_triggers: Vec<u64>,
    /// Whether the triggers are sent at all, so that a parameter can switch them off.
    armed: bool,
    balance_mb: u32,
    /// The most that one grant holds.
    quota_mb: u32,
}

impl Default for Config {
    fn default() -> Self {
        Config {
            session_triggers: vec![trigger_type::RAT_CHANGE, trigger_type::SERVING_NODE_CHANGE],
            rating_group_triggers: vec![trigger_type::RAT_CHANGE],
            armed: true,
            balance_mb: 1000,
            quota_mb: 10,
        }
    }
}

fn triggers<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<u64>, D::Error> {
    producer::triggers(deserializer, trigger_type::NAMES)
}

/// Volumes are in octets.
pub(crate) struct Chf {
    session_triggers: Vec<u64>,
    rating_group_triggers: Vec<u64>,
    quota: u64,
    balance: u64,
    /// By ChargingDataRef.
    sessions: BTreeMap<String, Session>,
}

impl Chf {
    pub fn new(config: &Config) -> Self {
        let armed = |triggers: &[u64]| if config.armed { triggers.to_vec() } else { Vec::new() };
        Chf {
            session_triggers: armed(&config.session_triggers),
            rating_group_triggers: armed(&config.rating_group_triggers),
            quota: u64::from(config.quota_mb) * MEGABYTE,
            balance: u64::from(config.balance_mb) * MEGABYTE,
            sessions: BTreeMap::new(),
        }
    }

    /// The part of the balance that is out as quota.
    fn reserved(&self) -> u64 {
        self.sessions.values().map(Session::reserved).sum()
    }
}

fn resource(id: &str) -> String {
    service::uri(NodeId::Chf, &format!("/nchf-convergedcharging/v3/chargingdata/{id}"))
}

impl Node for Chf {
    const ID: NodeId = NodeId::Chf;

    fn receive(&mut self, ctx: &mut Context<Self>, incoming: Incoming) {
        if service::refuse_defective(ctx, &incoming) {
            return;
        }
        let request = &incoming.message;
        let answer = match request.kind {
            kind if kind == &sbi::CHARGING_CREATE_REQUEST => Some(self.create(ctx, request)),
            kind if kind == &sbi::CHARGING_UPDATE_REQUEST => Some(self.update(ctx, request)),
            kind if kind == &sbi::CHARGING_RELEASE_REQUEST => Some(self.release(ctx, request)),
            _ => None,
        };
        producer::reply(ctx, &incoming, answer);
    }

    fn tables(&self) -> Vec<Table> {
        let armed = |triggers: &[u64]| names(&TRIGGER_TYPE, triggers.iter().copied());
        let sessions = self.sessions.iter().map(|(id, session)| {
            [
                id.clone(),
                session.dnn.clone(),
                Table::cell(session.charging_id),
                names(&RAT_TYPE, session.rat_type),
                armed(&self.session_triggers),
            ]
        });
        let groups = self.sessions.iter().flat_map(|(id, session)| {
            session.groups.iter().map(move |(number, group)| {
                [
                    format!("{number} of {id}"),
                    group.granted.to_string(),
                    group.used.to_string(),
                    group.reports.to_string(),
                    armed(&self.rating_group_triggers),
                ]
            })
        });
        vec![
            Table::facts(
                "Account",
                [
                    ("Balance (octets)", self.balance.to_string()),
                    ("Reserved (octets)", self.reserved().to_string()),
                ],
            ),
            Table::new(
                "Charging sessions",
                &["Session", "DNN", "Charging Id", "RAT", "Armed triggers"],
                sessions,
            ),
            Table::new(
                "Rating groups",
                &["Rating group", "Quota (octets)", "Used (octets)", "Reports", "Armed triggers"],
                groups,
            ),
        ]
    }

    fn audit(&self, audit: &mut Audit) {
        for id in self.sessions.keys() {
            audit.shares(NodeId::Smf, held::association(&resource(id)));
        }
    }
}
