//! Npcf_PolicyAuthorization: an application's media become PCC rules (TS 29.513 5.2.2.2.2, 7.3).

use std::mem;

use handover_wire::nas::tft::{FilterComponents, tft_direction};
use handover_wire::sbi::{self, *};
use handover_wire::{Field, Message};

use super::association::Association;
use super::rules::{Purpose, Rates, Rule};
use super::{Pcf, common_features};
use crate::net::filter::{PacketFilter, in_network};
use crate::net::producer::{Answer, Refusal, names};
use crate::net::service;
use crate::sim::{Context, NodeId};

const CLAUSE: &str = "TS 29.513 5.2.2.2.2.1";
/// The operator's values: the rate of a flow that names none, the most for one, and how many there may be.
const USUAL_KBPS: u64 = 64;
const MAX_KBPS: u64 = 2000;
const MAX_FLOWS: usize = 4;
/// IMS_SBI and EPSFallbackReport: features 5 and 22 of TS 29.514 5.8.
const FEATURES: u64 = 1 << 4 | 1 << 21;

pub(super) struct AppSession {
    /// The smPolicyId that it is bound to.
    pub policy: String,
    notification_uri: String,
    /// Where EPS_FALLBACK is to be reported, if it is.
    fallback_uri: Option<String>,
    /// Its rules, until they are pushed.
    unsent: Vec<Rule>,
    is_terminated: bool,
}

pub(super) fn resource(number: u64) -> String {
    service::uri(NodeId::Pcf, &format!("/npcf-policyauthorization/v1/app-sessions/{number}"))
}

impl Pcf {
    pub(super) fn authorize(&mut self, ctx: &mut Context<Self>, request: &Message) -> Answer {
        let data = request.find(&ASC_REQ_DATA);
        let address = data.and_then(|data| data.get(&UE_IPV4).or(data.get(&UE_IPV6)));
        let (Some(data), Some(address)) = (data, address) else {
            let why = "The request names no address of the UE.".to_owned();
            let refusal = Refusal::new(status::BAD_REQUEST, "MANDATORY_IE_MISSING", CLAUSE, why);
            return Err(refusal.about("/ascReqData/ueIpv4"));
        };
        let is_bound = |association: &Association| {
            association.networks.iter().any(|network| in_network(*network, address))
        };
        let Some((policy, association)) = self.associations.iter().find(|(_, a)| is_bound(a))
        else {
            let why = format!("No session has the address {address}.");
            let status = status::INTERNAL_SERVER_ERROR;
            return Err(Refusal::new(status, "PDU_SESSION_NOT_AVAILABLE", CLAUSE, why));
        };
        let number = self.app_sessions_made + 1;
        let flows = data.all(&MEDIA_COMPONENT).into_iter().flat_map(|media| {
            media.all(&MEDIA_SUB_COMPONENT).into_iter().map(move |flow| (media, flow))
        });
        let rules = (1..).zip(flows).map(|(place, (media, flow))| rule(number, place, media, flow));
        let unsent = rules.collect::<Result<Vec<_>, _>>()?;
        if unsent.is_empty() || unsent.len() > MAX_FLOWS {
            return Err(not_authorized(format!("A service has 1 to {MAX_FLOWS} flows.")));
        }
        let why = format!("{address} belongs to the session to {}.", association.dnn);
        ctx.because(CLAUSE, why);
        let notification_uri = data.get(&NOTIF_URI).unwrap_or_default();
        let events = data.find(&EV_SUBSC);
        let fallback_uri = events
            .filter(|events| events.values(&AF_EVENT).contains(&af_event::EPS_FALLBACK))
            .and_then(|events| events.get(&NOTIF_URI));
        let policy = policy.clone();
        let session =
            AppSession { policy, notification_uri, fallback_uri, unsent, is_terminated: false };
        self.app_sessions_made = number;
        self.app_sessions.insert(number, session);
        let response = APP_SESSION_CREATE_RESPONSE.build().with(&LOCATION, &resource(number));
        Ok(response
            .and(data.clone())
            .and(ASC_RESP_DATA.build().and(common_features(data, FEATURES))))
    }

    pub(super) fn revoke(&mut self, request: &Message) -> Answer {
        let id = path_parameters(request).concat();
        if id.parse().ok().and_then(|number| self.app_sessions.remove(&number)).is_none() {
            let why = format!("The PCF has no application session \"{id}\".");
            let cause = "APPLICATION_SESSION_CONTEXT_NOT_FOUND";
            return Err(Refusal::new(status::NOT_FOUND, cause, "TS 29.513 5.2.2.2.2.3", why));
        }
        Ok(APP_SESSION_DELETE_RESPONSE.build())
    }

    /// Brings the SMF's rules in step with the application sessions, and tells those what became of theirs.
    pub(super) fn follow_applications(&mut self, ctx: &mut Context<Self>) {
        for id in self.associations.keys().cloned().collect::<Vec<_>>() {
            self.provision(ctx, &id);
        }
        for (number, session) in self.app_sessions.iter_mut().filter(|(_, s)| !s.is_terminated) {
            let (cause, clause) = match self.associations.get(&session.policy) {
                None => (term_cause::PDU_SESSION_TERMINATION, "TS 29.513 5.2.3.1"),
                Some(association)
                    if association.active_rules().any(|r| r.purpose == Purpose::Media(*number)) =>
                {
                    continue;
                }
                Some(_) => (term_cause::ALL_SDF_DEACTIVATION, "TS 29.513 5.2.2.3"),
            };
            session.is_terminated = true;
            let why = format!("No rule of the call is left: {}.", names(&TERM_CAUSE, [cause]));
            ctx.because(clause, why);
            let request = sbi::callback(&APP_SESSION_TERMINATE_REQUEST, &session.notification_uri)
                .with(&TERM_CAUSE, cause)
                .with(&RES_URI, &resource(*number));
            ctx.request(service::peer_of(&session.notification_uri), request, |_, _, _| {});
        }
    }

    fn provision(&mut self, ctx: &mut Context<Self>, id: &str) {
        let Some(association) = self.associations.get_mut(id) else { return };
        let is_left_over = |rule: &Rule| matches!(rule.purpose, Purpose::Media(number) if !self.app_sessions.contains_key(&number));
        association.rules.retain(|rule| rule.failure.is_none() || !is_left_over(rule));
        let removed: Vec<Rule> =
            association.active_rules().filter(|r| is_left_over(r)).cloned().collect();
        let (mut installed, mut decision) = (Vec::new(), SM_POLICY_DECISION.build());
        for session in self.app_sessions.values_mut().filter(|session| session.policy == id) {
            let rules = mem::take(&mut session.unsent);
            if session.fallback_uri.is_some() && !rules.is_empty() {
                association.reports_fallback = true;
                let triggers = association.armed_triggers(&self.config);
                let asked = REQUESTED_RULE_DATA
                    .build()
                    .and_all(rules.iter().map(|rule| PCC_RULE_ID.of(&rule.id)))
                    .and(REQUESTED_RULE_DATA_TYPE.of(requested_rule_data_type::EPS_FALLBACK));
                decision =
                    decision.and_all(triggers.iter().map(|t| POLICY_TRIGGER.of(*t))).and(asked);
            }
            installed.extend(rules);
        }
        if !installed.is_empty() || !removed.is_empty() {
            self.notify(ctx, id, installed, &removed, decision);
        }
    }

    /// TS 29.513 B.2.1, step 11.
    pub(super) fn report_fallback(&self, ctx: &mut Context<Self>, policy: &str) {
        for (number, session) in self.app_sessions.iter().filter(|(_, s)| s.policy == policy) {
            let Some(uri) = &session.fallback_uri else { continue };
            ctx.because("TS 29.513 B.2.1", "The P-CSCF has asked to hear of an EPS fallback.");
            let request = sbi::callback(&APP_SESSION_NOTIFY_REQUEST, uri)
                .with(&EV_SUBS_URI, &format!("{}/events-subscription", resource(*number)))
                .and(AF_EVENT_NOTIFICATION.build().with(&AF_EVENT, af_event::EPS_FALLBACK));
            ctx.request(service::peer_of(uri), request, |_, _, _| {});
        }
    }
}

fn not_authorized(why: String) -> Refusal {
    Refusal::new(status::FORBIDDEN, "REQUESTED_SERVICE_NOT_AUTHORIZED", CLAUSE, why)
}

/// TS 29.513 7.3.3.
fn rule(session: u64, place: u64, media: &Field, flow: &Field) -> Result<Rule, Refusal> {
    let filters = flow.values(&FLOW_DESCRIPTION).into_iter().map(|text| {
        filter(&text).map_err(|why| {
            let why = format!("\"{text}\" is no filter: {why}.");
            Refusal::new(status::BAD_REQUEST, "FILTER_RESTRICTIONS", CLAUSE, why)
        })
    });
    let filters = filters.collect::<Result<Vec<_>, _>>()?;
    let rates = |direction, most, least| {
        if filters.iter().all(|filter| filter.direction != direction) {
            return (0, 0);
        }
        let requested = media.get(most);
        let rate = match (flow.get(&FLOW_USAGE), media.get(&RS_BW), media.get(&RR_BW)) {
            (Some(flow_usage::RTCP), ..) if flow.has(most) => flow.get(most),
            (Some(flow_usage::RTCP), Some(rs), Some(rr)) => Some(rs.saturating_add(rr)),
            (Some(flow_usage::RTCP), rs, rr) => {
                requested.map(|rate: u64| rs.max(rr).unwrap_or(0).max(rate / 20))
            }
            _ => requested,
        };
        let kbps = |rate: u64| rate.div_ceil(1000);
        let maximum = rate.map_or(USUAL_KBPS, kbps);
        // Modelling choice: a minimum above the maximum, as a medium's is for its RTCP, is cut to that.
        (maximum, media.get(least).map_or(maximum, kbps).min(maximum))
    };
    let up = rates(tft_direction::UPLINK, &MAR_BW_UL, &MIR_BW_UL);
    let down = rates(tft_direction::DOWNLINK, &MAR_BW_DL, &MIR_BW_DL);
    let kbps = up.0.max(down.0);
    if kbps > MAX_KBPS {
        return Err(not_authorized(format!("{kbps} kbit/s is above the limit of {MAX_KBPS}.")));
    }
    let rates = Rates { maximum: [up.0, down.0], guaranteed: [up.1, down.1] };
    let five_qi = match media.get(&MED_TYPE) {
        Some(med_type::AUDIO) => 1,
        Some(med_type::VIDEO | med_type::APPLICATION) => 2,
        _ => 9,
    };
    Ok(Rule::for_media(session, place, five_qi, rates, filters))
}

/// On N5 an uplink flow is "permit in", from the UE. A PCC rule leaves the UE's address to the SMF.
fn filter(text: &str) -> Result<PacketFilter, String> {
    let uplink = text.strip_prefix("permit in ").map(|rest| format!("permit out {rest}"));
    let read = PacketFilter::parse(uplink.as_deref().unwrap_or(text))?.components;
    let (direction, components) = match uplink {
        None => (tft_direction::DOWNLINK, read),
        Some(_) => {
            let (remote_ports, local_ports) = (read.local_ports, read.remote_ports);
            let swapped =
                FilterComponents { remote: read.local, remote_ports, local_ports, ..read };
            (tft_direction::UPLINK, swapped)
        }
    };
    Ok(PacketFilter { direction, components: FilterComponents { local: None, ..components } })
}
