//! The PFCP session at the UPF (TS 29.244 6.3).

use handover_wire::nas5gs::Leg as Side;
use handover_wire::pfcp::*;
use handover_wire::{Field, Message, sbi};

use super::leg::Role;
use super::n4_rules::{difference, qer_id, uplink_pdr_id};
use super::procedures::MODIFY;
use super::qos::DEFAULT_RULE_ID;
use super::refusal::Refusal;
use super::{Ctx, Session, Smf, named};
use crate::net::gtp::Endpoint;
use crate::sim::{Incoming, NodeId};

const PDN_TYPES: [u64; 3] = [pdn_type::IPV4, pdn_type::IPV6, pdn_type::IPV4V6];

pub(super) struct N4Session {
    pub own_seid: u64,
    /// The UPF's F-SEID, once the session is established.
    pub peer: Option<Endpoint>,
    /// What the UPF has accepted, as Create IEs.
    pub installed: Vec<Field>,
    rat_type: Option<u64>,
    /// The accesses of an MA PDU session that the UPF has been told are down.
    pub unavailable: Vec<Side>,
}

impl N4Session {
    pub fn new(own_seid: u64) -> Self {
        N4Session {
            own_seid,
            peer: None,
            installed: Vec::new(),
            rat_type: None,
            unavailable: Vec::new(),
        }
    }
}

type OnFailure = fn(&mut Session, &mut Ctx, Refusal);

impl Session {
    /// Gives the UPF the rules that the session should have, if it lacks any.
    pub fn update_upf(&mut self, ctx: &mut Ctx) {
        self.send_rules(ctx, Vec::new(), Session::fail);
    }

    /// [`Session::update_upf`], where a refusal costs only the PCC rules that are new.
    pub fn install_rules(&mut self, ctx: &mut Ctx) {
        self.send_rules(ctx, Vec::new(), |session, ctx, refusal| {
            let qers = session.n4.installed.iter().filter(|rule| rule.def == &CREATE_QER.def);
            let qers: Vec<u64> = qers.filter_map(|qer| qer.get(&QER_ID)).collect();
            let flows = session.carried_flows();
            let new = flows
                .iter()
                .flat_map(|flow| &flow.rules)
                .filter(|rule| !qers.contains(&qer_id(&session.leg, rule)));
            let new: Vec<u64> = new.map(|rule| rule.id).collect();
            if new.is_empty() || new.contains(&DEFAULT_RULE_ID) {
                return session.fail(ctx, refusal);
            }
            session.fail_rules(sbi::failure_code::RES_ALLO_FAIL, |_, rule| new.contains(&rule.id));
            session.insert(&[Session::update_upf]);
        });
    }

    /// [`Session::update_upf`], with the new RAT type and a query for the usage on the old access.
    pub fn close_usage(&mut self, ctx: &mut Ctx) {
        let rat_type = self
            .leg
            .place
            .pfcp_rat_type()
            .filter(|new| Some(*new) != self.n4.rat_type && self.atsss.is_none());
        self.n4.rat_type = rat_type.or(self.n4.rat_type);
        // A URR that this very request creates has nothing to report.
        let exists = |id: &u64| {
            self.n4
                .installed
                .iter()
                .any(|rule| rule.def == &CREATE_URR.def && rule.get(&URR_ID) == Some(*id))
        };
        let queries = self.charging.urrs_to_query().filter(exists).map(|id| QUERY_URR.of(id));
        let extras = queries.chain(rat_type.map(|rat_type| RAT_TYPE.of(rat_type))).collect();
        self.send_rules(ctx, extras, Session::fail);
    }

    pub fn drop_buffered(&mut self, ctx: &mut Ctx) {
        self.send_rules(ctx, vec![PFCPSMREQ_FLAGS.build().with(&DROBU, true)], Session::fail);
    }

    pub fn send_rules(&mut self, ctx: &mut Ctx, extras: Vec<Field>, on_failure: OnFailure) {
        self.align_rating_groups();
        let mut changes = difference(&self.n4.installed, &self.wanted_rules());
        changes.extend(extras);
        changes.extend(self.availability_news());
        if changes.is_empty() {
            return;
        }
        let (to, request) = match self.n4.peer {
            Some(peer) => {
                (peer.address, SESSION_MODIFICATION_REQUEST.build().with(&SEID, peer.teid))
            }
            None => (NodeId::Upf.address(), self.establishment_request()),
        };
        self.ask(ctx, to, request.and_all(changes), move |session, ctx, answer| {
            if let Err((refusal, why)) = session.take_answer(answer) {
                ctx.note("N4 failure", "TS 29.524 5.4.2", format!("The UPF {why}."));
                on_failure(session, ctx, refusal);
            }
        });
    }

    fn establishment_request(&mut self) -> Message {
        let address = NodeId::Smf.address();
        // An MA PDU session has no one RAT type.
        self.n4.rat_type = self.leg.place.pfcp_rat_type().filter(|_| self.atsss.is_none());
        let steering =
            PROVIDE_ATSSS_CONTROL_INFORMATION.build().with(&ATSSS_LL_CONTROL_INFORMATION, true);
        SESSION_ESTABLISHMENT_REQUEST
            .build()
            .with(&SEID, 0)
            .and(node_id(address))
            .and(endpoint(&CP_F_SEID, self.n4.own_seid, address))
            .with(&PDN_TYPE, self.type_among(PDN_TYPES))
            .with(&APN_DNN, self.identity.dnn)
            .maybe(&RAT_TYPE, self.n4.rat_type)
            .and_all(self.atsss.as_ref().map(|_| steering))
    }

    /// A request that is refused has changed nothing (TS 29.244 6.3.3.3).
    fn take_answer(&mut self, answer: Option<Message>) -> Result<(), (Refusal, String)> {
        let unusable = |why: &str| (Refusal::UNSPECIFIED, why.to_owned());
        let answer = answer.ok_or((Refusal::UPF_SILENT, "does not answer".to_owned()))?;
        let due = match self.n4.peer {
            Some(_) => &SESSION_MODIFICATION_RESPONSE,
            None => &SESSION_ESTABLISHMENT_RESPONSE,
        };
        if !answer.is(due) {
            return Err(unusable(&format!("answers with a {}", answer.name())));
        }
        match answer.get(&CAUSE).ok_or_else(|| unusable("answers without a Cause"))? {
            cause::REQUEST_ACCEPTED => {}
            value => {
                let is_busy = matches!(
                    value,
                    cause::PFCP_ENTITY_IN_CONGESTION | cause::NO_RESOURCES_AVAILABLE
                );
                let refusal = if is_busy { Refusal::NO_RESOURCES } else { Refusal::UNSPECIFIED };
                return Err((refusal, format!("answers \"{}\"", named(&CAUSE, value))));
            }
        }
        if self.n4.peer.is_none() {
            let peer = Endpoint::read(&answer, &UP_F_SEID);
            self.n4.peer = Some(peer.ok_or_else(|| unusable("gives no F-SEID"))?);
        }
        // TS 29.244 7.6.6.
        if let Some(defect) = answer.defect() {
            return Err(unusable(&format!("gives a faulty answer ({defect})")));
        }
        let has_tunnels = self.learn_tunnels(&answer);
        self.n4.installed = self.wanted_rules();
        self.charging.take_reports(&answer);
        has_tunnels.then_some(()).ok_or_else(|| unusable("gives no F-TEID for an uplink PDR"))
    }

    /// Whether every flow has its uplink tunnel.
    fn learn_tunnels(&mut self, answer: &Message) -> bool {
        let created = [answer.all(&CREATED_PDR), answer.all(&UPDATED_PDR)].concat();
        let mut needed = Vec::new();
        for leg in self.legs().filter(|leg| leg.role != Role::Source) {
            for flow in self.flows.iter().filter(|flow| self.has_n4_rules(leg, flow)) {
                let ids: Vec<u64> =
                    flow.rules.iter().map(|rule| uplink_pdr_id(leg, rule)).collect();
                let chosen = created
                    .iter()
                    .filter(|pdr| pdr.get(&PDR_ID).is_some_and(|id| ids.contains(&id)))
                    .find_map(|pdr| Endpoint::read(pdr, &LOCAL_F_TEID));
                needed.push((leg.kind(), leg.tunnel_of(flow.qfi), chosen));
            }
        }
        let mut has_all = true;
        for leg in self.other_legs.iter_mut().chain([&mut self.leg]) {
            let kind = leg.kind();
            for (_, qfi, chosen) in needed.iter().filter(|(other, ..)| *other == kind) {
                let bearer = leg.bearer_mut(*qfi);
                bearer.uplink = bearer.uplink.or(*chosen);
                has_all &= bearer.uplink.is_some();
            }
        }
        has_all
    }

    /// TS 23.502 4.3.4.2, step 2.
    pub fn delete_n4(&mut self, ctx: &mut Ctx) {
        let Some(peer) = self.n4.peer.take() else { return };
        let request = SESSION_DELETION_REQUEST.build().with(&SEID, peer.teid);
        self.ask(ctx, peer.address, request, |session, ctx, answer| {
            if answer.as_ref().is_some_and(|own| own.get(&CAUSE) != Some(cause::REQUEST_ACCEPTED)) {
                let text = "The UPF does not confirm the deletion. The release goes on.";
                ctx.note("N4 failure", "TS 29.244 6.3.4.2", text);
            }
            session.n4.installed.clear();
            answer.iter().for_each(|answer| session.charging.take_reports(answer));
        });
    }
}

impl Smf {
    /// TS 29.244 6.3.5. Usage goes on to the CHF, and downlink data has the UE paged.
    pub(super) fn receive_report(&mut self, ctx: &mut Ctx, incoming: Incoming) {
        let seid = incoming.message.get(&SEID);
        let response = SESSION_REPORT_RESPONSE.build().with(&SEID, 0);
        let Some(session) = self.find(|session| Some(session.n4.own_seid) == seid) else {
            ctx.because("TS 29.244 7.2.2.4.2", "No session has the SEID of this report.");
            let response = response.with(&CAUSE, cause::SESSION_CONTEXT_NOT_FOUND);
            return ctx.respond(incoming.request, response);
        };
        let response = response.maybe(&SEID, session.n4.peer.map(|peer| peer.teid));
        if let Some(rejection) =
            rejection(&incoming.message).or_else(|| lacks_report(&incoming.message))
        {
            ctx.because("TS 29.244 7.6", "The report lacks an IE, or has a faulty one.");
            return ctx.respond(incoming.request, response.and_all(rejection));
        }
        ctx.respond(incoming.request, response);
        session.take_data_report(&incoming.message);
        if incoming.message.has(&USAGE_REPORT) {
            session.charging.take_reports(&incoming.message);
            session.queue(&MODIFY);
        }
    }
}

/// The answer to a request whose Report Type announces a report that it lacks (TS 29.244 7.5.8.1).
fn lacks_report(request: &Message) -> Option<Vec<Field>> {
    let reports = [(&DLDR, &DOWNLINK_DATA_REPORT), (&USAR, &USAGE_REPORT)];
    let (_, absent) = reports.iter().find(|(flag, ie)| request.is_set(flag) && !request.has(ie))?;
    let tag = request.def.member(&absent.def)?.tag?;
    Some(vec![CAUSE.of(cause::CONDITIONAL_IE_MISSING), OFFENDING_IE.of(tag.id.into())])
}
