//! Npcf_SMPolicyControl Create, Update and Delete (TS 23.502 4.16.4 to 4.16.6, TS 29.512).

use std::net::IpAddr;

use handover_wire::sbi::*;
use handover_wire::{Field, Message};

use super::rules::{Purpose, Qos, Rule};
use super::{Config, POLICY_FEATURES, Pcf, common_features, resource};
use crate::net::filter::host;
use crate::net::plan;
use crate::net::producer::{Answer, Refusal, names};
use crate::sim::Context;
use crate::trace::Table;

const CLAUSE: &str = "TS 29.512";
const SESSION_RULE_ID: &str = "session";

pub(super) struct Association {
    pub dnn: &'static str,
    pub session_id: u64,
    pub notification_uri: String,
    pub access_type: Option<u64>,
    pub rat_type: Option<u64>,
    /// Filters name IPv4 hosts unless the session has IPv6 alone.
    pub is_ipv4: bool,
    /// The UE's IPv4 address and IPv6 prefix, by which an application's session is bound to it.
    pub networks: Vec<(IpAddr, u8)>,
    /// An application has asked to hear of an EPS fallback.
    pub reports_fallback: bool,
    default_qos: Qos,
    pub rules: Vec<Rule>,
}

impl Pcf {
    pub(super) fn create(&mut self, ctx: &mut Context<Self>, request: &Message) -> Answer {
        let supi = request.get(&SUPI).unwrap_or_default();
        if supi != plan::SUPI {
            let why = format!("The PCF has no policy data for \"{supi}\".");
            return Err(Refusal::new(status::BAD_REQUEST, "USER_UNKNOWN", CLAUSE, why));
        }
        let dnn = request.get(&DNN).unwrap_or_default();
        let in_slice = request.get(&SST) == Some(plan::SST);
        let Some(network) = plan::data_network(&dnn).filter(|_| in_slice) else {
            let why = format!("The operator has no policy for DNN \"{dnn}\" in this slice.");
            return Err(Refusal::new(status::FORBIDDEN, "POLICY_CONTEXT_DENIED", CLAUSE, why));
        };
        // What is subscribed is authorised as it is.
        let subscribed = request.find(&SUBS_DEF_QOS).and_then(Qos::read);
        let default_qos = subscribed.unwrap_or(Qos::new(network.default_5qi, network.arp_priority));
        let ambr = |direction| {
            let subscribed = request.find(&SUBS_SESS_AMBR).and_then(|ambr| ambr.get(direction));
            subscribed.unwrap_or(network.ambr_kbps * 1000)
        };
        let session_rule = SESSION_RULE
            .build()
            .labelled(SESSION_RULE_ID)
            .with(&SESS_RULE_ID, SESSION_RULE_ID)
            .with(&UPLINK, ambr(&UPLINK))
            .with(&DOWNLINK, ambr(&DOWNLINK))
            .and(default_qos.write(AUTH_DEF_QOS.build()));

        let is_ipv4 = request.get(&PDU_SESSION_TYPE) != Some(pdu_session_type::IPV6);
        let services = self.config.services(network.name).filter(|(_, service)| !service.on_push);
        let mut rules = vec![Rule::default_rule(default_qos)];
        rules.extend(
            services.flat_map(|(place, service)| Rule::for_service(place, service, is_ipv4)),
        );
        let triggers = self.config.armed_triggers();
        let armed = match names(&POLICY_TRIGGER, triggers.iter().copied()) {
            none if none.is_empty() => "no trigger".to_owned(),
            list => list,
        };
        let ids = Table::cell(rules.iter().map(|rule| &rule.id));
        let why = format!("The policy for {dnn} installs these PCC rules: {ids}. It arms {armed}.");
        ctx.because("TS 23.502 4.16.4", why);
        let decision = (rules.iter())
            .fold(SM_POLICY_DECISION.build(), |decision, rule| rule.install(decision))
            .and(session_rule)
            .and(common_features(request, POLICY_FEATURES))
            .and_all(triggers.into_iter().map(|trigger| POLICY_TRIGGER.of(trigger)));

        let decision = self.steer(ctx, request, decision);
        let id = format!("{:08x}", ctx.allocate());
        let response = SM_POLICY_CREATE_RESPONSE.build().with(&LOCATION, &resource(&id));
        let association = Association {
            dnn: network.name,
            session_id: request.get(&PDU_SESSION_ID).unwrap_or_default(),
            notification_uri: request.get(&NOTIFICATION_URI).unwrap_or_default(),
            access_type: request.get(&ACCESS_TYPE),
            rat_type: request.get(&RAT_TYPE),
            is_ipv4,
            networks: networks(request),
            reports_fallback: false,
            default_qos,
            rules,
        };
        self.associations.insert(id, association);
        Ok(response.and(decision))
    }

    pub(super) fn update(&mut self, ctx: &mut Context<Self>, request: &Message) -> Answer {
        let id = path_parameters(request).concat();
        let association = self.associations.get_mut(&id).ok_or_else(|| not_found(&id))?;
        let met = request.values(&POLICY_TRIGGER);
        let mut has_moved = false;
        for (trigger, ie, stored) in [
            (policy_trigger::AC_TY_CH, &ACCESS_TYPE, association.access_type),
            (policy_trigger::RAT_TY_CH, &RAT_TYPE, association.rat_type),
        ] {
            if met.contains(&trigger) && !request.has(ie) {
                let trigger = names(&POLICY_TRIGGER, [trigger]);
                let why = format!("{trigger} is reported without the new {}.", ie.def.name);
                return Err(Refusal::new(status::BAD_REQUEST, "ERROR_TRIGGER_EVENT", CLAUSE, why));
            }
            has_moved |= met.contains(&trigger) && request.get(ie) != stored;
        }
        association.access_type = request.get(&ACCESS_TYPE).or(association.access_type);
        association.rat_type = request.get(&RAT_TYPE).or(association.rat_type);
        association.take_reports(ctx, request.all(&RULE_REPORT));
        let decision = match association.rat_type {
            Some(rat_type) if has_moved && self.config.new_rating_group => {
                association.rate_access(ctx, rat_type)
            }
            _ => {
                ctx.because("TS 23.502 4.16.5.1", "What is reported calls for no other rules.");
                SM_POLICY_DECISION.build()
            }
        };
        if met.contains(&policy_trigger::EPS_FALLBACK) {
            self.report_fallback(ctx, &id);
        }
        Ok(SM_POLICY_UPDATE_RESPONSE.build().and(decision))
    }

    pub(super) fn delete(&mut self, request: &Message) -> Answer {
        let id = path_parameters(request).concat();
        self.associations.remove(&id).ok_or_else(|| not_found(&id))?;
        Ok(SM_POLICY_DELETE_RESPONSE.build())
    }
}

impl Association {
    pub fn armed_triggers(&self, config: &Config) -> Vec<u64> {
        let mut armed = config.armed_triggers();
        if self.reports_fallback && !armed.contains(&policy_trigger::EPS_FALLBACK) {
            armed.push(policy_trigger::EPS_FALLBACK);
        }
        armed
    }

    pub fn active_rules(&self) -> impl Iterator<Item = &Rule> {
        self.rules.iter().filter(|rule| rule.failure.is_none())
    }

    /// Stores a rule in place of any with its id.
    pub fn store(&mut self, rule: Rule) {
        self.rules.retain(|other| other.id != rule.id);
        self.rules.push(rule);
    }

    /// An INACTIVE rule is one that the SMF no longer has. Modelling choice: it is not tried again.
    pub fn take_reports(&mut self, ctx: &mut Context<Pcf>, reports: Vec<&Field>) {
        for report in reports {
            let ids = report.values(&PCC_RULE_ID);
            let is_inactive = report.get(&RULE_STATUS) == Some(rule_status::INACTIVE);
            let code = names(&FAILURE_CODE, report.get(&FAILURE_CODE));
            let mut known = Vec::new();
            for rule in self.rules.iter_mut().filter(|rule| ids.contains(&rule.id)) {
                rule.failure = is_inactive.then(|| code.clone());
                known.push(rule.id.clone());
            }
            if known.is_empty() {
                let why =
                    format!("The report is about no rule of {}: {}.", self.dnn, ids.join(", "));
                ctx.note("Discarded", CLAUSE, why);
            } else if is_inactive {
                let code = if code.is_empty() { "no failure code" } else { &code };
                let text = format!("The SMF no longer enforces {} ({code}).", known.join(", "));
                ctx.note("Rules inactive", CLAUSE, text);
            }
        }
    }

    /// The decision that swaps the rule of the old access for one of the new.
    fn rate_access(&mut self, ctx: &mut Context<Pcf>, rat_type: u64) -> Field {
        let rule = Rule::for_access(rat_type, self.default_qos, self.is_ipv4);
        ctx.because(
            "TS 23.502 4.16.5.1",
            format!(
                "The session has moved to {}. The operator rates its portal by access, so rule {} \
                 is installed on the default QoS, with rating group {}.",
                names(&RAT_TYPE, [rat_type]),
                rule.id,
                rule.rating_group
            ),
        );
        let old =
            self.active_rules().filter(|old| old.purpose == Purpose::Access && old.id != rule.id);
        let decision = old.fold(SM_POLICY_DECISION.build(), |decision, old| old.withdraw(decision));
        let decision = rule.install(decision);
        self.rules.retain(|old| old.purpose != Purpose::Access);
        self.store(rule);
        decision
    }
}

fn networks(request: &Message) -> Vec<(IpAddr, u8)> {
    let prefix = request.get(&IPV6_ADDRESS_PREFIX).and_then(|text| {
        let (address, length) = text.split_once('/')?;
        address.parse().ok().zip(length.parse().ok())
    });
    request.get(&IPV4_ADDRESS).map(host).into_iter().chain(prefix).collect()
}

fn not_found(id: &str) -> Refusal {
    let why = format!("The PCF has no SM policy \"{id}\".");
    Refusal::new(status::NOT_FOUND, "POLICY_ASSOCIATION_NOT_FOUND", CLAUSE, why)
}
