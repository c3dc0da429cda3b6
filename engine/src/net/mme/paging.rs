//! The network-triggered service request (TS 23.401 5.3.4.3, TS 24.301 5.6.2.2).

use handover_wire::gtpv2::{self, cause};
use handover_wire::s1ap::*;

use super::s1::EnbContext;
use super::{EmmState, Mme};
use crate::net::gtp;
use crate::sim::{Context, Incoming, NodeId, Timer};

const CLAUSE: &str = "TS 23.401 5.3.4.3";
/// Its value, and how often the UE is paged, are the network's to choose. Paging ends before the
/// S-GW gives up on a request that waits for it.
pub(super) static T3413: Timer = Timer::new("T3413", 2000, "TS 24.301 10.2");
const ATTEMPTS: u8 = 3;

impl Mme {
    /// Step 2. `sgw_teid` is `None` if the header names no context.
    pub(super) fn downlink_data_notified(
        &mut self,
        ctx: &mut Context<Mme>,
        incoming: &Incoming,
        sgw_teid: Option<u64>,
    ) {
        let Some(teid) = sgw_teid else { return gtp::reject_unknown_teid(ctx, incoming) };
        let is_present = self.link.is_some() || self.arrival.is_some();
        if !is_present && !self.can_page() {
            let (cause, why) =
                (gtpv2::CAUSE.of(cause::UNABLE_TO_PAGE_UE), "The UE has no GUTI to be paged by.");
            return gtp::reject(ctx, incoming, Some(teid), cause, CLAUSE, why);
        }
        let accepted = gtpv2::CAUSE.of(cause::REQUEST_ACCEPTED);
        ctx.respond(incoming.request, gtp::response(incoming.message.kind, teid, accepted));
        self.has_downlink_data = self.link.is_none_or(|link| link.context == EnbContext::None);
        if !is_present {
            self.page(ctx);
        }
    }

    pub(super) fn can_page(&self) -> bool {
        self.state == EmmState::Registered && self.guti.is_some()
    }

    pub(super) fn page(&mut self, ctx: &mut Context<Mme>) {
        if !ctx.is_running(&T3413, 0) {
            self.send_paging(ctx, 1);
        }
    }

    /// Step 3a.
    fn send_paging(&mut self, ctx: &mut Context<Mme>, attempt: u8) {
        let Some(guti) = self.guti.as_ref().filter(|_| attempt <= ATTEMPTS && self.can_page())
        else {
            return self.give_up_paging(ctx);
        };
        let imsi = self.imsi.as_deref().and_then(|digits| digits.parse::<u64>().ok());
        let tac = self.location.tac;
        let area = TAI.build().with(&PLMN_IDENTITY, &self.location.plmn).with(&TAC, tac);
        let paging = PAGING
            .build()
            .maybe(&UE_IDENTITY_INDEX_VALUE, imsi.map(|imsi| imsi % 1024))
            .and(S_TMSI.build().with(&MMEC, guti.mme_code.into()).with(&M_TMSI, guti.m_tmsi.into()))
            .with(&CN_DOMAIN, cn_domain::PS)
            .and(PAGING_TAI_ITEM.build().and(area));
        ctx.because(CLAUSE, format!("The UE is ECM-IDLE, so it is paged in tracking area {tac}."));
        ctx.send(NodeId::Enb, paging);
        ctx.start(&T3413, 0, move |mme, ctx| mme.send_paging(ctx, attempt + 1));
    }

    /// Step 5.
    fn give_up_paging(&mut self, ctx: &mut Context<Mme>) {
        ctx.note("No answer", CLAUSE, "The UE has not answered its paging, so the MME gives up.");
        let had_data = std::mem::take(&mut self.has_downlink_data);
        if let Some(s11) = self.s11.filter(|_| had_data) {
            let indication = gtpv2::DOWNLINK_DATA_NOTIFICATION_FAILURE_INDICATION
                .build()
                .with(&gtpv2::TEID, s11.sgw.teid)
                .with(&gtpv2::CAUSE, cause::UE_NOT_RESPONDING);
            ctx.send(s11.sgw.address, indication);
        }
        self.serve_orders(ctx);
    }
}
