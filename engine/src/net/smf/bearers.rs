//! Creating, updating and deleting EPS bearers on S5 and S2b (TS 23.401 5.4, TS 23.402 7.9.2, 7.10).

use std::net::IpAddr;

use handover_wire::gtpv2::*;
use handover_wire::nas::tft::{TFT_DELETED_FILTER, TftFilter, tft_operation};
use handover_wire::{Field, Ie, Kind, Message, sbi};

use super::leg::{Bearer, Leg, LegKind, Role};
use super::procedures::MODIFY;
use super::qos::{Arp, DEFAULT_QFI, Flow, Qos, tft};
use super::user_plane::EBIS;
use super::{Ctx, GUIDE, Session};
use crate::net::gtp::{self, BearerQos, Endpoint};
use crate::sim::Incoming;

/// The guide's limit on one request. The standard's own is 15 filters and 255 octets.
const FILTERS_A_REQUEST: usize = 4;

impl LegKind {
    /// The IE in which the S-GW or the ePDG gives its end of a bearer.
    pub fn peer_f_teid(self) -> &'static Ie<u64> {
        if self == LegKind::S5 { &S5U_SGW_F_TEID } else { &S2BU_EPDG_F_TEID }
    }
}

impl Leg {
    pub fn own_f_teid(&self, qfi: u64) -> Option<Field> {
        let (ie, interface) = match self.kind() {
            LegKind::S5 => (&S5U_PGW_F_TEID, interface_type::S5_PGW_U),
            _ => (&S2BU_PGW_F_TEID, interface_type::S2B_PGW_U),
        };
        self.uplink(qfi).map(|tunnel| tunnel.field(ie, interface))
    }

    /// An empty request to the leg's peer, and where to send it.
    fn gtp_request(&self, kind: &'static Kind) -> Option<(IpAddr, Message)> {
        let peer =
            self.control.filter(|_| self.request.is_none() && self.role != Role::Prepared)?.peer;
        Some((peer.address, kind.build().with(&TEID, peer.teid)))
    }

    /// The Delete Bearer Request that ends the whole leg, if its peer has been given one.
    pub fn deletion_request(&self, cause: Option<u64>) -> Option<(IpAddr, Message)> {
        let (to, request) = self.gtp_request(&DELETE_BEARER_REQUEST)?;
        Some((to, request.maybe(&LINKED_EBI, self.ebi(DEFAULT_QFI)).maybe(&CAUSE, cause)))
    }
}

impl Session {
    /// Sends the next request that the leg needs, and comes back until it needs none.
    pub fn modify_bearers(&mut self, ctx: &mut Ctx) {
        if self
            .delete_bearers(ctx)
            .or_else(|| self.create_bearers(ctx))
            .or_else(|| self.update_bearer(ctx))
            .is_some()
        {
            self.insert(&[Session::modify_bearers]);
        }
    }

    /// TS 29.274 7.2.9.2. Whatever the answer, the bearers are gone.
    fn delete_bearers(&mut self, ctx: &mut Ctx) -> Option<()> {
        let flows = self.carried_flows();
        let has_no_flow = |bearer: &mut Bearer| flows.iter().all(|flow| flow.qfi != bearer.qfi);
        let gone = self.leg.bearers.extract_if(.., has_no_flow);
        let ebis: Vec<u64> = gone.filter_map(|bearer| bearer.downlink.and(bearer.ebi)).collect();
        let (to, request) =
            self.leg.gtp_request(&DELETE_BEARER_REQUEST).filter(|_| !ebis.is_empty())?;
        let why = format!("No PCC rule is left on these EPS bearers: {}.", super::listed(&ebis));
        ctx.because("TS 23.401 5.4.4.1", why);
        self.ask(
            ctx,
            to,
            request.and_all(ebis.iter().map(|ebi| EBIS_TO_DELETE.of(*ebi))),
            |_, _, _| {},
        );
        Some(())
    }

    /// TS 29.274 7.2.3.
    fn create_bearers(&mut self, ctx: &mut Ctx) -> Option<()> {
        let is_missing = |flow: &&Flow| {
            self.leg
                .bearer(flow.qfi)
                .is_some_and(|bearer| bearer.qos.is_none() && !bearer.is_abandoned)
        };
        let flows: Vec<Flow> = self.carried_flows().iter().filter(is_missing).cloned().collect();
        let (to, request) =
            self.leg.gtp_request(&CREATE_BEARER_REQUEST).filter(|_| !flows.is_empty())?;
        let contexts: Vec<Field> =
            flows.iter().map(|flow| self.bearer_to_create(ctx, flow)).collect();
        let request = request.maybe(&LINKED_EBI, self.leg.ebi(DEFAULT_QFI)).and_all(contexts);
        self.ask(ctx, to, request, move |session, ctx, answer| {
            if session.is_unknown_to_peer(ctx, answer.as_ref()) {
                return;
            }
            for (index, flow) in flows.iter().enumerate() {
                if let Err(why) = session.take_created(answer.as_ref(), index, flow) {
                    session.bearer_failed(ctx, flow, &format!("The Create Bearer Request {why}"));
                }
            }
        });
        Some(())
    }

    /// Modelling choice: a leg that its peer does not know is given up, and a handover with it. Such a
    /// peer has no TEID to answer with (TS 29.274 5.5.2); one that has speaks only of a bearer.
    fn is_unknown_to_peer(&mut self, ctx: &mut Ctx, answer: Option<&Message>) -> bool {
        let is_unknown = answer.is_some_and(|answer| {
            answer.get(&CAUSE) == Some(cause::CONTEXT_NOT_FOUND) && answer.get(&TEID) == Some(0)
        });
        if is_unknown {
            let text =
                format!("The {} answers that it has no such PDN connection.", self.leg.kind());
            ctx.note("Leg lost", "TS 29.274 8.4", text);
            self.leg.control = None;
            self.withdraw_leg(ctx);
        }
        is_unknown
    }

    fn has_tft_defect(&self) -> bool {
        !self.config.tft_split && self.is_handing_over()
    }

    fn bearer_to_create(&mut self, ctx: &mut Ctx, flow: &Flow) -> Field {
        let (qfi, count) = (flow.qfi, flow.tft_filters().len());
        let filters = first_filters(flow.tft_filters());
        let mut context = CREATE_BEARER_REQUEST_CONTEXT
            .build()
            .and(tft(&TFT, tft_operation::CREATE, &filters))
            .and_all(self.mapped_qos(flow, &filters))
            .and_all(self.leg.own_f_teid(qfi))
            .and(qos_field(&flow.qos()))
            .with(&CHARGING_ID, flow.charging_id);
        let why = format!(
            "QoS flow {qfi} ({}) has no bearer on the {} yet.",
            flow.class,
            self.leg.kind()
        );
        ctx.because("TS 23.503 6.1.3.2.4", why);
        if count > FILTERS_A_REQUEST {
            let outcome = if self.has_tft_defect() {
                context.remove(&TFT);
                "The SMF tries to encode them all, fails, and sends the request without a TFT"
            } else {
                "Those go in the Create Bearer Request, and the rest in Update Bearer Requests"
            };
            let text = format!(
                "QoS flow {qfi} has {count} packet filters, and a request takes four. {outcome}."
            );
            ctx.note("TFT", GUIDE, text);
        }
        context
    }

    /// A context names its bearer by the SMF's own F-TEID (TS 29.274 7.2.4); one without, by its place.
    fn take_created(
        &mut self,
        answer: Option<&Message>,
        index: usize,
        flow: &Flow,
    ) -> Result<(), String> {
        let contexts =
            answer.map(|answer| answer.all(&CREATE_BEARER_RESPONSE_CONTEXT)).unwrap_or_default();
        let echo = |context: &Field| context.get(&S5U_PGW_F_TEID).or(context.get(&S2BU_PGW_F_TEID));
        let own = self.leg.uplink(flow.qfi).map(|tunnel| tunnel.teid);
        let context = contexts.iter().find(|context| echo(context) == own);
        let context =
            context.or(contexts.get(index).filter(|context| echo(context).is_none())).copied();
        let is_free =
            |ebi: &u64| EBIS.contains(ebi) && self.leg.bearers.iter().all(|b| b.ebi != Some(*ebi));
        let ebi = context.and_then(|context| context.get(&EBI)).filter(is_free);
        let tunnel =
            context.and_then(|context| Endpoint::read(context, self.leg.kind().peer_f_teid()));
        // Kept even after a refusal: a peer that names both has something to delete.
        let bearer = self.leg.bearer_mut(flow.qfi);
        (bearer.ebi, bearer.downlink) = (ebi, ebi.and(tunnel));
        check(answer, context)?;
        bearer.downlink.ok_or("is answered without a usable EBI and F-TEID")?;
        (bearer.qos, bearer.filters) = (Some(flow.qos()), first_filters(flow.tft_filters()));
        Ok(())
    }

    /// TS 29.274 7.2.15. Filters are added before others are deleted, so that no TFT is ever empty.
    fn update_bearer(&mut self, ctx: &mut Ctx) -> Option<()> {
        let (flow, held) = self.flows.iter().find_map(|flow| {
            let bearer = self.leg.bearer(flow.qfi).filter(|bearer| bearer.qos.is_some())?;
            let wanted = flow.tft_filters();
            let is_in_line = bearer.qos == Some(flow.qos())
                && wanted.len() == bearer.filters.len()
                && wanted.iter().all(|filter| bearer.filters.contains(filter))
                && (flow.qfi != DEFAULT_QFI || self.leg.ambr == self.ambr);
            (!is_in_line).then(|| (flow.clone(), bearer.clone()))
        })?;
        let (change, filters) = tft_change(&held.filters, &flow.tft_filters());
        let (to, request) = self.leg.gtp_request(&UPDATE_BEARER_REQUEST)?;
        let has_new_qos = held.qos != Some(flow.qos());
        let context = UPDATE_BEARER_REQUEST_CONTEXT
            .build()
            .maybe(&EBI, held.ebi)
            .and_all(change)
            .and_all(self.mapped_qos(&flow, &filters))
            .and_all(has_new_qos.then(|| qos_field(&flow.qos())));
        let why = format!(
            "EPS bearer {} has {} packet filters and is to have {}, with {}.",
            super::listed(held.ebi),
            held.filters.len(),
            flow.tft_filters().len(),
            flow.class,
        );
        ctx.because(if has_new_qos { "TS 23.401 5.4.2.1" } else { "TS 23.401 5.4.3" }, why);
        self.ask(
            ctx,
            to,
            request.and(context).and(gtp::ambr(self.ambr)),
            move |session, ctx, answer| {
                if session.is_unknown_to_peer(ctx, answer.as_ref()) {
                    return;
                }
                // The default bearer cannot be given up, so its update is not tried again either way.
                let bearer = session.leg.bearer_mut(flow.qfi);
                (bearer.qos, bearer.filters) = (Some(flow.qos()), filters);
                session.leg.ambr = session.ambr;
                let contexts =
                    answer.iter().flat_map(|answer| answer.all(&UPDATE_BEARER_RESPONSE_CONTEXT));
                let context = contexts.into_iter().find(|context| context.get(&EBI) == held.ebi);
                if let Err(why) = check(answer.as_ref(), context) {
                    session.bearer_failed(ctx, &flow, &format!("The Update Bearer Request {why}"));
                }
            },
        );
        Some(())
    }

    /// TS 23.401 5.4.4.2. Modelling choice: the Delete Bearer Request that follows has a sequence
    /// number of its own, not the command's.
    pub fn receive_delete_command(&mut self, ctx: &mut Ctx, incoming: Incoming) {
        let Some(incoming) = self.when_idle(incoming) else { return };
        let ebis = incoming.message.values(&EBI);
        let named =
            self.leg.bearers.iter().filter(|b| b.ebi.is_some_and(|ebi| ebis.contains(&ebi)));
        let qfis: Vec<u64> = named.map(|bearer| bearer.qfi).collect();
        if self.fail_flows(ctx, &qfis, "The MME has bearers deleted").is_empty() {
            ctx.note("Discarded", "TS 23.401 5.4.4.2", "The command names no dedicated bearer.");
        }
        self.begin(&MODIFY);
        // Step 4: the PCF hears of the loss before the bearers are deleted.
        self.insert(&[Session::report_rules]);
    }

    /// The guide's Table 7, step 7.
    fn bearer_failed(&mut self, ctx: &mut Ctx, flow: &Flow, why: &str) {
        let is_split = flow.tft_filters().len() > FILTERS_A_REQUEST && self.is_handing_over();
        if flow.qfi == DEFAULT_QFI {
            ctx.note(
                "Failed bearers",
                "",
                format!("{why}, so the default bearer keeps its old QoS."),
            );
        } else if is_split && self.has_tft_defect() {
            let bearer = self.leg.bearer_mut(flow.qfi);
            (bearer.is_abandoned, bearer.ebi, bearer.downlink) = (true, None, None);
            let text = format!(
                "{why}. The SMF frees nothing: QoS flow {} keeps its PCC rules, its quota and its N4 \
                 rules, though it has no bearer.",
                flow.qfi
            );
            ctx.note("Failed bearers", GUIDE, text);
        } else {
            let names = self.fail_flows(ctx, &[flow.qfi], why);
            // Modelling choice: the guide reports "if armed", and does not name the trigger.
            if is_split && !self.policy.armed.contains(&sbi::policy_trigger::RES_RELEASE) {
                self.policy.failed.retain(|(name, _)| !names.contains(name));
                ctx.note(
                    "No rule report",
                    GUIDE,
                    "RES_RELEASE is not armed, so the PCF is not told.",
                );
            }
        }
    }
}

fn first_filters(mut filters: Vec<TftFilter>) -> Vec<TftFilter> {
    filters.truncate(FILTERS_A_REQUEST);
    filters
}

/// The next operation on a TFT, and the filters that it leaves. A filter that is added under an
/// identifier in use replaces the old one (TS 24.301 6.4.3.4).
fn tft_change(held: &[TftFilter], wanted: &[TftFilter]) -> (Option<Field>, Vec<TftFilter>) {
    let added =
        first_filters(wanted.iter().filter(|filter| !held.contains(filter)).copied().collect());
    if added.is_empty() {
        let (kept, gone): (Vec<_>, Vec<_>) =
            held.iter().partition(|filter| wanted.contains(filter));
        let ids = gone.iter().map(|filter: &TftFilter| TFT_DELETED_FILTER.of(filter.id.into()));
        let deletion = tft(&TFT, tft_operation::DELETE_FILTERS, &[]).and_all(ids);
        return ((!gone.is_empty()).then_some(deletion), kept);
    }
    let kept = held.iter().filter(|old| added.iter().all(|new| new.id != old.id));
    (Some(tft(&TFT, tft_operation::ADD_FILTERS, &added)), kept.chain(&added).copied().collect())
}

/// Both the message and the bearer's context must accept. The error completes "The request …".
fn check(answer: Option<&Message>, context: Option<&Field>) -> Result<(), String> {
    let answer = answer.ok_or("has no answer")?;
    for holder in [Some(&answer.root), context] {
        if !holder.is_some_and(gtp::accepts) {
            let cause = holder.and_then(|holder| holder.get(&CAUSE)).map(gtp::cause_text);
            let cause = cause.unwrap_or_else(|| "no cause for this bearer".to_owned());
            return Err(format!("is answered with {cause}"));
        }
    }
    Ok(())
}

pub(super) fn qos_field(qos: &Qos) -> Field {
    let Arp { priority, may_pre_empt, pre_emptable } = qos.class.arp;
    BearerQos { eps: qos.in_eps(), priority, may_pre_empt, is_pre_emptable: pre_emptable }.field()
}
