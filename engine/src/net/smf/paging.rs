//! Activating the user plane for downlink data, which has the AMF page (TS 23.502 4.2.3.3).

use handover_wire::nas5gs::Leg as Side;
use handover_wire::{Message, pfcp, sbi};

use super::agenda::{Awaited, Procedure};
use super::leg::Role;
use super::procedures::ACTIVATE_FOR_NETWORK;
use super::qos::DEFAULT_QFI;
use super::{Ctx, Session, Smf, listed, named};
use crate::net::service;
use crate::sim::{Incoming, NodeId, Timer};

const CLAUSE: &str = "TS 23.502 4.2.3.3";
/// Modelling choice: it outlasts the AMF's paging, and matters only if the AMF's notification is lost.
static PAGING_GUARD: Timer = Timer::new("Paging guard timer", 40_000, CLAUSE);

static NOTIFY: Procedure =
    Procedure { name: "network-triggered service request", steps: &[Session::reach_ue] };

impl Session {
    /// Step 2a.
    pub fn take_data_report(&mut self, report: &Message) {
        if let Some(report) =
            report.find(&pfcp::DOWNLINK_DATA_REPORT).filter(|_| report.is_set(&pfcp::DLDR))
        {
            self.waiting_qfi = Some(report.get(&pfcp::QFI).unwrap_or(DEFAULT_QFI));
            self.queue(&NOTIFY);
        }
    }

    fn reach_ue(&mut self, ctx: &mut Ctx) {
        // Only 3GPP access has paging.
        self.turn_to(Side::ThreeGpp);
        let (kind, qfi) = (self.leg.kind(), listed(self.waiting_qfi));
        if self.leg.is_deactivated && self.leg.role == Role::Serving {
            let text = format!(
                "The UPF holds data for QoS flow {qfi}, so the {kind} is to set up the user plane."
            );
            ctx.note("Downlink data", CLAUSE, text);
            self.insert(ACTIVATE_FOR_NETWORK.steps);
        } else {
            ctx.note(
                "Discarded",
                CLAUSE,
                format!("Data was reported, but the user plane on the {kind} is not down."),
            );
        }
    }

    /// Step 3a. The AMF pages by the flow's ARP and 5QI.
    pub fn offer_user_plane(&mut self, ctx: &mut Ctx) {
        let waiting = self.waiting_qfi.take().and_then(|qfi| self.flow(qfi)).map(|flow| flow.class);
        let class = waiting.or(self.default_class());
        let callback = service::uri(NodeId::Smf, &format!("/n1n2-failure/{}", self.number));
        let setup = self.setup_request();
        let request = self
            .n1n2(ctx, None, Some(setup))
            .and_all(class.map(|class| class.arp.json()))
            .maybe(&sbi::FIVE_QI, class.map(|class| class.five_qi))
            .with(&sbi::N1N2_FAILURE_URI, &callback);
        self.expect_within(ctx, Awaited::PagingResponse, &PAGING_GUARD, |session, ctx| {
            session.ue_unreachable(ctx, "The AMF has not reported back")
        });
        self.transfer(ctx, request);
    }

    /// Step 3c. Of what that allows, the SMF has the data dropped, and hears of the next again.
    fn ue_unreachable(&mut self, ctx: &mut Ctx, why: &str) {
        ctx.note("UE not reachable", CLAUSE, format!("{why}, so the buffered data is dropped."));
        self.give_up(ctx, Awaited::PagingResponse);
        self.insert(&[Session::drop_buffered]);
    }
}

impl Smf {
    /// TS 29.518 5.2.2.3.2.
    pub(super) fn receive_transfer_failure(&mut self, ctx: &mut Ctx, incoming: Incoming) {
        let Some(session) = self.notified(ctx, &incoming) else { return };
        let Some(incoming) = session.when_listening(incoming) else { return };
        ctx.respond(incoming.request, sbi::N1N2_TRANSFER_FAILURE_RESPONSE.build());
        if session.awaits(Awaited::PagingResponse) {
            let cause = incoming.message.get(&sbi::TRANSFER_CAUSE);
            let cause = listed(cause.map(|cause| named(&sbi::TRANSFER_CAUSE, cause)));
            session.ue_unreachable(ctx, &format!("The AMF reports {cause}"));
        }
    }
}
