//! The PCF: a policy association for each session, with its PCC rules and its armed triggers.

mod application;
mod association;
mod config;
mod push;
mod rules;
mod steering;

use std::collections::BTreeMap;

use handover_wire::Field;
use handover_wire::sbi::{self, ACCESS_TYPE, POLICY_TRIGGER, RAT_TYPE};

use self::application::AppSession;
use self::association::Association;
pub(crate) use self::config::Config;
use super::producer::{self, names};
use super::{held, service};
use crate::sim::{Audit, Context, Incoming, Node, NodeId, Stimulus};
use crate::trace::Table;

/// ATSSS, EPSFallbackReport and AggregatedUELocChanges: features 19, 35 and 42 of TS 29.512 5.8.
pub(crate) const POLICY_FEATURES: u64 = 1 << 18 | 1 << 34 | 1 << 41;

pub(crate) struct Pcf {
    config: Config,
    /// By smPolicyId.
    associations: BTreeMap<String, Association>,
    /// By appSessionId.
    app_sessions: BTreeMap<u64, AppSession>,
    app_sessions_made: u64,
}

impl Pcf {
    pub fn new(config: &Config) -> Self {
        let (associations, app_sessions, app_sessions_made) = Default::default();
        Pcf { config: config.clone(), associations, app_sessions, app_sessions_made }
    }
}

fn resource(id: &str) -> String {
    service::uri(NodeId::Pcf, &format!("/npcf-smpolicycontrol/v1/sm-policies/{id}"))
}

/// The features that both sides have (TS 29.500 6.6.2). The last digit holds the first four.
fn common_features(request: &Field, own: u64) -> Field {
    let offered = request.get(&sbi::SUPP_FEAT).unwrap_or_default();
    let digits = offered.chars().filter_map(|digit| digit.to_digit(16));
    let offered = digits.fold(0, |bits, digit| bits << 4 | u64::from(digit));
    sbi::SUPP_FEAT.of(&format!("{:x}", offered & own))
}

impl Node for Pcf {
    const ID: NodeId = NodeId::Pcf;

    fn receive(&mut self, ctx: &mut Context<Self>, incoming: Incoming) {
        if service::refuse_defective(ctx, &incoming) {
            return;
        }
        let request = &incoming.message;
        let answer = match request.kind {
            kind if kind == &sbi::SM_POLICY_CREATE_REQUEST => Some(self.create(ctx, request)),
            kind if kind == &sbi::SM_POLICY_UPDATE_REQUEST => Some(self.update(ctx, request)),
            kind if kind == &sbi::SM_POLICY_DELETE_REQUEST => Some(self.delete(request)),
            kind if kind == &sbi::APP_SESSION_CREATE_REQUEST => Some(self.authorize(ctx, request)),
            kind if kind == &sbi::APP_SESSION_DELETE_REQUEST => Some(self.revoke(request)),
            _ => None,
        };
        producer::reply(ctx, &incoming, answer);
        self.follow_applications(ctx);
    }

    fn stimulate(&mut self, ctx: &mut Context<Self>, stimulus: &Stimulus) {
        if let Stimulus::Policy { dnn, install, remove } = stimulus {
            self.push(ctx, dnn, install, remove);
        }
    }

    fn tables(&self) -> Vec<Table> {
        let associations = self.associations.iter().map(|(id, association)| {
            [
                id.clone(),
                association.dnn.to_owned(),
                association.session_id.to_string(),
                names(&ACCESS_TYPE, association.access_type),
                names(&RAT_TYPE, association.rat_type),
                names(&POLICY_TRIGGER, association.armed_triggers(&self.config)),
            ]
        });
        let rules = self.associations.iter().flat_map(|(id, association)| {
            association.rules.iter().map(move |rule| {
                [
                    format!("{} of {id}", rule.id),
                    rule.qos.five_qi.to_string(),
                    rule.filters.len().to_string(),
                    rule.rating_group.to_string(),
                    match &rule.failure {
                        None => "ACTIVE".to_owned(),
                        Some(code) => format!("INACTIVE {code}").trim_end().to_owned(),
                    },
                ]
            })
        });
        let applications = self
            .app_sessions
            .iter()
            .map(|(number, session)| [number.to_string(), session.policy.clone()]);
        vec![
            Table::new(
                "SM policies",
                &["Policy", "DNN", "PDU session ID", "Access", "RAT", "Armed triggers"],
                associations,
            ),
            Table::new("PCC rules", &["Rule", "5QI", "Filters", "Rating group", "Status"], rules),
            Table::new("Application sessions", &["Context", "Policy"], applications),
        ]
    }

    fn audit(&self, audit: &mut Audit) {
        for number in self.app_sessions.keys() {
            audit.shares(NodeId::Ims, held::association(&application::resource(*number)));
        }
        for (id, association) in &self.associations {
            audit.shares(NodeId::Smf, held::association(&resource(id)));
            for rule in association.active_rules() {
                audit.shares(NodeId::Smf, held::pcc_rule(association.dnn, &rule.id));
            }
        }
    }
}
