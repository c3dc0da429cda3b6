//! The network-triggered service request (TS 23.502 4.2.3.3; TS 24.501 5.6.2): what waits for an idle
//! UE, and the paging that fetches it.

use handover_wire::{Message, ngap, sbi};

use super::Amf;
use super::connection::ConnectionState;
use crate::net::{plan, service};
use crate::sim::{Access, Context, Incoming, NodeId, Timer};

const CLAUSE: &str = "TS 23.502 4.2.3.3";
/// Its value, and how often the UE is paged, are the network's to choose.
pub(super) static T3513: Timer = Timer::new("T3513", 2000, "TS 24.501 10.2");
const ATTEMPTS: u8 = 3;

/// An N1N2MessageTransfer for 3GPP access that cannot be passed on yet.
pub(super) struct StoredTransfer {
    session: u64,
    request: Message,
    /// Names it in a failure notification.
    uri: String,
}

/// The ARP priority level, of which 1 is the highest. A transfer without one comes last.
fn rank(request: &Message) -> u64 {
    request.get(&sbi::PRIORITY_LEVEL).unwrap_or(u64::MAX)
}

impl Amf {
    /// Steps 3b and 4b; TS 29.518 5.2.2.3.1.2.
    pub(super) fn page_for(&mut self, ctx: &mut Context<Amf>, incoming: &Incoming, session: u64) {
        let request = &incoming.message;
        if self.ue.stored.iter().any(|earlier| rank(&earlier.request) <= rank(request)) {
            ctx.because(CLAUSE, "The UE is being paged already, for something no less urgent.");
            let cause = "HIGHER_PRIORITY_REQUEST_ONGOING";
            return service::reject(ctx, incoming, sbi::status::CONFLICT, cause);
        }
        let uri = self.store(ctx, session, request);
        let response = sbi::N1N2_MESSAGE_TRANSFER_RESPONSE
            .build()
            .with(&sbi::STATUS, sbi::status::ACCEPTED)
            .with(&sbi::LOCATION, &uri)
            .with(&sbi::TRANSFER_CAUSE, sbi::transfer_cause::ATTEMPTING_TO_REACH_UE);
        ctx.respond(incoming.request, response);
        self.page(ctx);
    }

    /// Gives the URI of the stored transfer.
    pub(super) fn store(
        &mut self,
        ctx: &mut Context<Amf>,
        session: u64,
        request: &Message,
    ) -> String {
        let collection = request.get(&sbi::PATH).unwrap_or_default();
        let uri = service::uri(NodeId::Amf, &format!("{collection}/{:x}", ctx.allocate()));
        self.ue.stored.push(StoredTransfer { session, request: request.clone(), uri: uri.clone() });
        uri
    }

    pub(super) fn page(&mut self, ctx: &mut Context<Amf>) {
        if !ctx.is_running(&T3513, 0) {
            self.send_paging(ctx, 1);
        }
    }

    /// TS 24.501 5.6.2.2.1.
    fn send_paging(&mut self, ctx: &mut Context<Amf>, attempt: u8) {
        use ngap::*;
        let (Some(tmsi), Some(tac)) = (self.ue.tmsis.last(), self.ue.over(Access::Nr).tac) else {
            return self.give_up_paging(ctx);
        };
        ctx.because(CLAUSE, format!("The UE is CM-IDLE, so it is paged in tracking area {tac}."));
        let identity = FIVE_G_S_TMSI
            .build()
            .with(&AMF_SET_ID, plan::AMF_SET_ID)
            .with(&AMF_POINTER, plan::AMF_POINTER)
            .with(&FIVE_G_TMSI, *tmsi);
        let area = TAI.build().with(&PLMN_IDENTITY, plan::PLMN).with(&TAC, tac);
        ctx.send(NodeId::Gnb, PAGING.build().and(identity).and(PAGING_TAI_ITEM.build().and(area)));
        ctx.start(&T3513, 0, move |amf, ctx| {
            if attempt < ATTEMPTS {
                return amf.send_paging(ctx, attempt + 1);
            }
            let why = format!("The UE has been paged {ATTEMPTS} times, so the AMF gives up.");
            ctx.note("No answer", CLAUSE, why);
            amf.ue.test_commands.clear();
            amf.give_up_paging(ctx);
        });
    }

    /// Step 5: each SMF that gave a URI hears that its transfer has failed (TS 29.518 5.2.2.3.2).
    pub(super) fn give_up_paging(&mut self, ctx: &mut Context<Amf>) {
        ctx.stop(&T3513, 0);
        for stored in std::mem::take(&mut self.ue.stored) {
            let Some(callback) = stored.request.get(&sbi::N1N2_FAILURE_URI) else {
                let why = format!(
                    "What waited for PDU session {} cannot reach the UE, and the SMF has not asked to be told.",
                    stored.session
                );
                ctx.note("Discarded", CLAUSE, why);
                continue;
            };
            let notification = sbi::callback(&sbi::N1N2_TRANSFER_FAILURE_REQUEST, &callback)
                .with(&sbi::TRANSFER_CAUSE, sbi::transfer_cause::UE_NOT_RESPONDING)
                .with(&sbi::N1N2_MSG_DATA_URI, &stored.uri);
            ctx.request(service::peer_of(&callback), notification, |_, _, _| {});
        }
    }

    /// The stored transfers that only set up a user plane, which can go in the Initial Context Setup.
    pub(super) fn take_stored_setups(&mut self) -> Vec<(u64, Vec<u8>)> {
        let setup = |stored: &StoredTransfer| match sbi::n2(&stored.request)? {
            (sbi::n2_sm_info_type::PDU_RES_SETUP_REQ, transfer)
                if sbi::n1(&stored.request).is_none() =>
            {
                Some((stored.session, transfer))
            }
            _ => None,
        };
        let taken = self.ue.stored.extract_if(.., |stored| setup(stored).is_some());
        taken.filter_map(|stored| setup(&stored)).collect()
    }

    /// Step 6: passes on what has waited, if the UE's connection is ready for it.
    pub(super) fn deliver_stored(&mut self, ctx: &mut Context<Amf>) {
        let is_ready = self.connection_over(Access::Nr).is_some_and(|connection| {
            connection.state == ConnectionState::ContextSetUp && connection.registration.is_none()
        });
        if is_ready {
            for stored in std::mem::take(&mut self.ue.stored) {
                ctx.because(CLAUSE, "The UE is reachable, so the stored transfer goes on.");
                self.deliver(ctx, stored.session, Access::Nr, &stored.request);
            }
            self.send_test_commands(ctx);
        }
    }
}
