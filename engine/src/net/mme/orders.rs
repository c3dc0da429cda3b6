//! The PGW's requests to create, update and delete bearers (TS 23.401 5.4.1 to 5.4.4.1).
//!
//! They are served one at a time, and wait until the eNB and the UE have the default bearer, until a
//! tracking area update has ended, and for an idle UE to answer its paging.

use std::collections::VecDeque;

use handover_wire::gtpv2::*;
use handover_wire::{Field, Kind, Message, naseps};

use super::bearers::{Bearer, Step, Task};
use super::paging::T3413;
use super::pdn::{Stage, options_for_ue};
use super::s1::{self, EnbContext};
use super::{EmmState, Mme};
use crate::net::gtp::{self, BearerQos, Endpoint};
use crate::sim::{Context, Incoming, Request, Timer};

static SERVED: [&Kind; 4] = [
    &DOWNLINK_DATA_NOTIFICATION,
    &CREATE_BEARER_REQUEST,
    &UPDATE_BEARER_REQUEST,
    &DELETE_BEARER_REQUEST,
];

/// Modelling choice: a request is refused before the gateways give up on it, or the UE would get a
/// bearer that they no longer have.
static HOLD_GUARD: Timer = Timer::new("Bearer request hold timer", 8000, "TS 29.274 7.6");

#[derive(Default)]
pub(super) struct Orders {
    waiting: VecDeque<Incoming>,
    current: Option<Order>,
    /// Set while an order is being taken up, which may end tasks and so come back here.
    is_starting: bool,
    /// The UE has been paged for the first of those that wait.
    has_paged: bool,
}

struct Order {
    incoming: Incoming,
    sgw_teid: u64,
    items: Vec<Item>,
}

/// One bearer of an order.
struct Item {
    ebi: u64,
    /// `None` while its task runs.
    cause: Option<u64>,
    /// Names a new bearer in the response.
    sgw: Option<Endpoint>,
}

impl Item {
    fn pending(ebi: u64) -> Item {
        Item { ebi, cause: None, sgw: None }
    }

    fn ended(ebi: u64, cause: u64) -> Item {
        Item { ebi, cause: Some(cause), sgw: None }
    }
}

fn sequence_number(incoming: &Incoming) -> u64 {
    incoming.message.get(&SEQUENCE_NUMBER).unwrap_or_default()
}

impl Orders {
    pub fn settle(&mut self, ebi: u64, cause: u64) {
        let items = self.current.iter_mut().flat_map(|order| &mut order.items);
        items
            .filter(|item| item.ebi == ebi)
            .for_each(|item| item.cause = item.cause.or(Some(cause)));
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        let current = self.current.iter().map(|order| &order.incoming);
        current.chain(&self.waiting).map(|incoming| incoming.message.name())
    }
}

impl Mme {
    pub(super) fn receive_on_s11(&mut self, ctx: &mut Context<Mme>, incoming: Incoming) {
        let sgw_teid = self.sgw_teid_for(&incoming.message);
        if !gtp::admit(ctx, &incoming, &SERVED, sgw_teid) {
            return;
        }
        if incoming.message.is(&DOWNLINK_DATA_NOTIFICATION) {
            self.downlink_data_notified(ctx, &incoming, sgw_teid);
        } else {
            let request = incoming.request;
            // A deletion is worth doing however late.
            if !incoming.message.is(&DELETE_BEARER_REQUEST) {
                ctx.start(&HOLD_GUARD, sequence_number(&incoming), move |mme, ctx| {
                    mme.held_too_long(ctx, request)
                });
            }
            self.orders.waiting.push_back(incoming);
            self.serve_orders(ctx);
        }
    }

    fn held_too_long(&mut self, ctx: &mut Context<Mme>, request: Request) {
        let index = self.orders.waiting.iter().position(|held| held.request == request);
        let Some(held) = index.and_then(|index| self.orders.waiting.remove(index)) else { return };
        let is_moving = self.update.is_some() || self.arrival.is_some();
        let cause = CAUSE.of(if is_moving {
            cause::TEMPORARILY_REJECTED
        } else {
            cause::UE_NOT_RESPONDING
        });
        let why = "The UE has not become ready for this request in time.";
        gtp::reject(ctx, &held, self.sgw_teid_for(&held.message), cause, "TS 29.274 8.4", why);
        self.orders.has_paged = false;
        self.serve_orders(ctx);
    }

    fn sgw_teid_for(&self, request: &Message) -> Option<u64> {
        let mut tunnels =
            self.s11.into_iter().chain(self.arrival.as_ref().map(|arrival| arrival.s11));
        tunnels.find(|s11| request.get(&TEID) == Some(s11.own.teid)).map(|s11| s11.sgw.teid)
    }

    pub(super) fn serve_orders(&mut self, ctx: &mut Context<Mme>) {
        while !self.orders.is_starting {
            let is_done = |order: &mut Order| order.items.iter().all(|item| item.cause.is_some());
            if let Some(order) = self.orders.current.take_if(is_done) {
                self.answer_order(ctx, order);
            }
            let is_ready = self.orders.current.is_none()
                && self.orders.waiting.front().is_some_and(|next| !self.must_wait(&next.message))
                && !self.is_reaching_ue(ctx);
            let Some(incoming) = is_ready.then(|| self.orders.waiting.pop_front()).flatten() else {
                return;
            };
            ctx.stop(&HOLD_GUARD, sequence_number(&incoming));
            self.orders.is_starting = true;
            self.start_order(ctx, incoming);
            (self.orders.is_starting, self.orders.has_paged) = (false, false);
        }
    }

    fn must_wait(&self, request: &Message) -> bool {
        let ebi = request.get(&LINKED_EBI).or(request.get(&EBIS_TO_DELETE)).or(request.get(&EBI));
        let linked = ebi.map(|ebi| self.bearer(ebi).map_or(ebi, |bearer| bearer.linked_ebi));
        let stage = linked.and_then(|ebi| self.pdn(ebi)).map(|pdn| pdn.stage);
        stage.is_some_and(|stage| matches!(stage, Stage::Creating | Stage::Activating))
            || self.link.is_some_and(|link| link.context == EnbContext::Requested)
            || self.update.is_some()
            || self.arrival.as_ref().is_some_and(|arrival| arrival.handover.is_none())
    }

    /// TS 23.401 5.4.1, step 3: the next order needs the UE, which has no E-RABs and may yet be fetched.
    fn is_reaching_ue(&mut self, ctx: &mut Context<Mme>) -> bool {
        let needs_ue = self.orders.waiting.front().is_some_and(|next| {
            !next.message.is(&DELETE_BEARER_REQUEST) && self.sgw_teid_for(&next.message).is_some()
        });
        if !needs_ue || !self.can_page() {
            return false;
        }
        if let Some(link) = self.link {
            return link.context != EnbContext::Established;
        }
        if !std::mem::replace(&mut self.orders.has_paged, true) {
            ctx.because("TS 23.401 5.4.1", "The bearer request is held until the UE is connected.");
            self.page(ctx);
        }
        ctx.is_running(&T3413, 0)
    }

    fn start_order(&mut self, ctx: &mut Context<Mme>, incoming: Incoming) {
        let asked = incoming.message.clone();
        let Some(sgw_teid) = self.sgw_teid_for(&asked) else {
            return gtp::reject_unknown_teid(ctx, &incoming);
        };
        let linked = asked.get(&LINKED_EBI);
        if let Some(ebi) =
            linked.filter(|ebi| self.pdn(*ebi).is_none_or(|pdn| pdn.stage == Stage::Closing))
        {
            let (cause, why) =
                (CAUSE.of(cause::CONTEXT_NOT_FOUND), format!("EBI {ebi} names no default bearer."));
            return gtp::reject(ctx, &incoming, Some(sgw_teid), cause, "TS 29.274 8.4", why);
        }
        let items: Vec<Item> = if asked.is(&CREATE_BEARER_REQUEST) {
            let contexts = asked.all(&CREATE_BEARER_REQUEST_CONTEXT).into_iter();
            contexts.map(|context| self.plan_creation(ctx, linked.unwrap_or(0), context)).collect()
        } else if asked.is(&UPDATE_BEARER_REQUEST) {
            let contexts = asked.all(&UPDATE_BEARER_REQUEST_CONTEXT).into_iter();
            contexts.map(|context| self.plan_update(ctx, &asked, context)).collect()
        } else {
            let ebis = linked.map_or_else(|| asked.values(&EBIS_TO_DELETE), |ebi| vec![ebi]);
            let unknown = |ebi| Item::ended(ebi, cause::CONTEXT_NOT_FOUND);
            ebis.into_iter()
                .map(|ebi| self.bearer(ebi).map_or(unknown(ebi), |_| Item::pending(ebi)))
                .collect()
        };
        if items.is_empty() {
            return gtp::reject_missing(ctx, &incoming, Some(sgw_teid), &LINKED_EBI);
        }
        let ebis: Vec<u64> =
            items.iter().filter(|item| item.cause.is_none()).map(|item| item.ebi).collect();
        self.orders.current = Some(Order { incoming, sgw_teid, items });
        if asked.is(&DELETE_BEARER_REQUEST) {
            self.delete_bearers(ctx, &ebis, asked.get(&CAUSE));
        } else {
            self.send_tasks(ctx, &ebis);
        }
    }

    /// The cause to give, if the UE has no E-RABs after all.
    fn unreachable_cause(&self, ctx: &mut Context<Mme>) -> Option<u64> {
        if self.link.is_some_and(|link| link.context == EnbContext::Established) {
            return None;
        }
        ctx.because("TS 23.401 5.4.1", "The UE is idle, and cannot be reached.");
        Some(if self.orders.has_paged {
            cause::UE_NOT_RESPONDING
        } else {
            cause::UNABLE_TO_PAGE_UE
        })
    }

    /// TS 23.401 5.4.1 step 4.
    fn plan_creation(&mut self, ctx: &mut Context<Mme>, linked: u64, context: &Field) -> Item {
        let sgw = Endpoint::read(context, &S1U_SGW_F_TEID);
        let refused = |cause| Item { ebi: 0, cause: Some(cause), sgw };
        let (Some(tunnel), Some(qos), Some(tft)) =
            (sgw, BearerQos::read(context), context.find(&TFT))
        else {
            ctx.because("TS 29.274 7.7.6", "A bearer context has no S1-U SGW F-TEID.");
            return refused(cause::CONDITIONAL_IE_MISSING);
        };
        if let Some(cause) = self.unreachable_cause(ctx) {
            return refused(cause);
        }
        let Some(ebi) = self.free_ebi() else {
            ctx.because("TS 23.401 5.4.1", "Every EBI is in use.");
            return refused(cause::NO_RESOURCES_AVAILABLE);
        };
        ctx.because(
            "TS 23.401 5.4.1",
            format!("The new bearer with QCI {} gets EBI {ebi}.", qos.eps.qci),
        );
        let request = naseps::ACTIVATE_DEDICATED_EPS_BEARER_CONTEXT_REQUEST
            .build()
            .with(&naseps::EPS_BEARER_IDENTITY, ebi)
            .with(&naseps::LINKED_EPS_BEARER_IDENTITY, linked)
            .and(qos.eps.field(&naseps::EPS_QOS))
            .and(gtp::relayed(tft, &naseps::TFT))
            .and_all(options_for_ue(context));
        self.bearers.push(
            Bearer::new(ebi, linked, qos, tunnel).with_task(Step::ActivateDedicated, request),
        );
        Item { ebi, cause: None, sgw }
    }

    /// TS 23.401 5.4.2.1 step 4 with new QoS, and 5.4.3 step 4 without, when the eNB need not know.
    fn plan_update(&mut self, ctx: &mut Context<Mme>, asked: &Message, context: &Field) -> Item {
        let ebi = context.get(&EBI).unwrap_or(0);
        let Some(linked) = self.bearer(ebi).map(|bearer| bearer.linked_ebi) else {
            ctx.because("TS 29.274 8.4", format!("The UE has no bearer {ebi}."));
            return Item::ended(ebi, cause::CONTEXT_NOT_FOUND);
        };
        if let Some(cause) = self.unreachable_cause(ctx) {
            return Item::ended(ebi, cause);
        }
        let new_ambr = self.pdn_mut(linked).and_then(|pdn| {
            let ambr = gtp::read_ambr(asked)?;
            (std::mem::replace(&mut pdn.ambr, ambr) != ambr).then_some(ambr)
        });
        let qos = BearerQos::read(context);
        let has_news = qos.is_some() || new_ambr.is_some() || context.has(&TFT);
        if !has_news && options_for_ue(context).next().is_none() {
            ctx.because(
                "TS 23.401 5.4.3",
                "There is no QoS, TFT, PCO or new APN-AMBR, so the UE is not told.",
            );
            return Item::ended(ebi, cause::REQUEST_ACCEPTED);
        }
        let request = naseps::MODIFY_EPS_BEARER_CONTEXT_REQUEST
            .build()
            .with(&naseps::EPS_BEARER_IDENTITY, ebi)
            .and_all(qos.map(|qos| qos.eps.field(&naseps::NEW_EPS_QOS)))
            .and_all(context.find(&TFT).map(|tft| gtp::relayed(tft, &naseps::TFT)))
            .and_all(new_ambr.map(|ambr| ambr.apn_ambr()))
            .and_all(options_for_ue(context));
        if let Some(bearer) = self.bearer_mut(ebi) {
            bearer.task =
                Some(Task::new(Step::Modify(qos.filter(|qos| *qos != bearer.qos)), request));
        }
        Item::pending(ebi)
    }

    /// TS 23.401 5.4.4.1 step 4, TS 29.274 Table C.3.
    fn delete_bearers(&mut self, ctx: &mut Context<Mme>, ebis: &[u64], reason: Option<u64>) {
        use naseps::esm_cause::{REACTIVATION_REQUESTED, REGULAR_DEACTIVATION};
        let reactivates = reason == Some(cause::REACTIVATION_REQUESTED);
        let Some(last) = ebis.iter().find(|ebi| self.pdn(**ebi).is_some() && self.is_last(**ebi))
        else {
            let cause = if reactivates { REACTIVATION_REQUESTED } else { REGULAR_DEACTIVATION };
            return self.deactivate(ctx, ebis, cause, 0);
        };
        ebis.iter().for_each(|ebi| self.orders.settle(*ebi, cause::REQUEST_ACCEPTED));
        self.forget_bearer(ctx, *last);
        if reason == Some(cause::RAT_CHANGED_FROM_3GPP_TO_NON_3GPP) {
            let why = "The last PDN connection has moved to non-3GPP access, so the UE is detached without NAS signalling.";
            ctx.note("Implicit detach", "TS 23.401 5.4.4.1", why);
            self.state = EmmState::Deregistered;
            self.release_link(ctx, s1::DETACHED);
        } else {
            ctx.because(
                "TS 23.401 5.4.4.1",
                "The last PDN connection ends, and not by a handover, so the UE is detached.",
            );
            self.detach(ctx, reactivates);
        }
    }

    /// TS 29.274 7.2.4, 7.2.16 and 7.2.10.2.
    fn answer_order(&mut self, ctx: &mut Context<Mme>, order: Order) {
        let asked = &order.incoming.message;
        let causes = || order.items.iter().filter_map(|item| item.cause);
        let overall = match causes().find(|cause| *cause != cause::REQUEST_ACCEPTED) {
            None => cause::REQUEST_ACCEPTED,
            Some(_) if causes().any(|cause| cause == cause::REQUEST_ACCEPTED) => {
                cause::REQUEST_ACCEPTED_PARTIALLY
            }
            Some(refusal) => refusal,
        };
        let mut response =
            gtp::response(asked.kind, order.sgw_teid, CAUSE.of(overall)).and(self.location.field());
        for item in &order.items {
            let context = if asked.is(&CREATE_BEARER_REQUEST) {
                let enb = self.bearer(item.ebi).and_then(|bearer| bearer.enb);
                CREATE_BEARER_RESPONSE_CONTEXT
                    .build()
                    .and_all(
                        enb.map(|enb| enb.field(&S1U_ENODEB_F_TEID, interface_type::S1U_ENODEB)),
                    )
                    .and_all(
                        item.sgw.map(|sgw| sgw.field(&S1U_SGW_F_TEID, interface_type::S1U_SGW)),
                    )
            } else if asked.is(&UPDATE_BEARER_REQUEST) {
                UPDATE_BEARER_RESPONSE_CONTEXT.build()
            } else if asked.has(&LINKED_EBI) {
                response.set(&LINKED_EBI, item.ebi);
                continue;
            } else {
                DELETE_BEARER_RESPONSE_CONTEXT.build()
            };
            response.push(context.with(&EBI, item.ebi).maybe(&CAUSE, item.cause));
        }
        ctx.respond(order.incoming.request, response);
    }
}
