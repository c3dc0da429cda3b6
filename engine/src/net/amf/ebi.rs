//! EBI assignment (TS 23.502 4.11.1.4, TS 29.518 5.2.2.6). The AMF does it, since it alone sees all the
//! UE's sessions.

use std::ops::RangeInclusive;

use handover_wire::Field;
use handover_wire::sbi::*;

use super::Amf;
use super::context::Route;
use crate::sim::{Context, Incoming};
use crate::trace::Table;

const CLAUSE: &str = "TS 23.502 4.11.1.4.1";
/// TS 24.301 9.3.2.
const EBIS: RangeInclusive<u64> = 5..=15;

impl Route {
    /// Frees those of the list that are this session's.
    pub(super) fn release_ebis(&mut self, list: Option<&Field>) {
        for ebi in list.map(|list| list.values(&EPS_BEARER_ID)).unwrap_or_default() {
            self.ebis.remove(&ebi);
        }
    }
}

impl Amf {
    /// Modelling choice: when EBIs run out, none is revoked from a flow of lower priority.
    pub(super) fn assign_ebis(&mut self, ctx: &mut Context<Amf>, incoming: &Incoming) {
        let request = &incoming.message;
        let Some(session) = self.session_addressed(ctx, incoming) else { return };
        let released = request.find(&RELEASED_EBI_LIST);
        if let Some(route) = self.ue.routes.get_mut(&session) {
            route.release_ebis(released);
        }
        let is_free = |ebi: &u64| {
            self.config.n26 && self.ue.routes.values().all(|route| !route.ebis.contains_key(ebi))
        };
        let free: Vec<u64> = EBIS.filter(is_free).collect();
        let wanted = request.find(&ARP_LIST).map(|list| list.all(&ARP)).unwrap_or_default();
        let assigned: Vec<(u64, &Field)> = free.into_iter().zip(wanted.iter().copied()).collect();
        let failed = wanted.iter().skip(assigned.len()).map(|arp| (*arp).clone());
        let failed =
            (assigned.len() < wanted.len()).then(|| FAILED_ARP_LIST.build().and_all(failed));
        if assigned.is_empty() && failed.is_some() {
            let (cause, why) = match self.config.n26 {
                true => ("EBI_EXHAUSTED", "EBIs 5 to 15 are all in use."),
                false => ("EBI_REJECTED_NO_N26", "Without N26 the AMF assigns no EBI."),
            };
            ctx.because("TS 29.518 6.1.7.3", why);
            let error =
                ERROR.build().with(&PROBLEM_STATUS, status::FORBIDDEN).with(&PROBLEM_CAUSE, cause);
            let details = FAILURE_DETAILS.build().with(&PDU_SESSION_ID, session).and_all(failed);
            let refusal = EBI_ASSIGNMENT_RESPONSE.build().with(&STATUS, status::FORBIDDEN);
            return ctx.respond(
                incoming.request,
                refusal.and(ASSIGN_EBI_ERROR.build().and(error).and(details)),
            );
        }
        if let Some(route) = self.ue.routes.get_mut(&session) {
            let priority = |arp: &Field| arp.get(&PRIORITY_LEVEL).unwrap_or_default();
            route.ebis.extend(assigned.iter().map(|(ebi, arp)| (*ebi, priority(arp))));
        }
        if !assigned.is_empty() {
            let ebis = Table::cell(assigned.iter().map(|(ebi, _)| ebi));
            ctx.because(CLAUSE, format!("PDU session {session} gets the lowest free EBI for each ARP that it lists: {ebis}."));
        }
        let mappings = assigned.iter().map(|(ebi, arp)| {
            EBI_ARP_MAPPING.build().with(&EPS_BEARER_ID, *ebi).and((*arp).clone())
        });
        let body = ASSIGNED_EBI_DATA
            .build()
            .with(&PDU_SESSION_ID, session)
            .and(ASSIGNED_EBI_LIST.build().and_all(mappings))
            .and_all(failed)
            .and_all(released.cloned());
        ctx.respond(incoming.request, EBI_ASSIGNMENT_RESPONSE.build().and(body));
    }
}
