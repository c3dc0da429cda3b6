//! N2 SM information (TS 38.413 9.3.4), and its way to the AMF together with N1.

use handover_wire::ngap::*;
use handover_wire::sbi::{self, n2_sm_info_type};
use handover_wire::schema::Parts;
use handover_wire::{Field, Ie, Message, nas5gs};

use super::agenda::Awaited;
use super::leg::{Leg, LegKind};
use super::qos::{DEFAULT_QFI, Flow, bps};
use super::{Ctx, Session, n1};
use crate::net::service;
use crate::sim::NodeId;

const SESSION_TYPES: [u64; 3] =
    [pdu_session_type::IPV4, pdu_session_type::IPV6, pdu_session_type::IPV4V6];

pub(super) struct Transfer {
    info_type: u64,
    contents: Message,
}

impl Transfer {
    pub fn release(cause: Field) -> Transfer {
        let contents = RELEASE_COMMAND_TRANSFER.build().and(cause);
        Transfer { info_type: n2_sm_info_type::PDU_RES_REL_CMD, contents }
    }

    /// A release for a reason of the core's own.
    pub fn release_by_core() -> Transfer {
        let cause = radio_network_cause::RELEASE_DUE_TO_5GC_GENERATED_REASON;
        Transfer::release(RADIO_NETWORK_CAUSE.of(cause))
    }
}

/// Adds N1 and N2 parts to a request or a response.
pub(super) fn attach(
    ctx: &mut Ctx,
    carrier: Message,
    nas: Option<&Message>,
    transfer: Option<Transfer>,
) -> Message {
    let mut carrier = n1::attach(ctx, carrier, nas);
    if let Some(transfer) = transfer {
        sbi::attach_n2(&mut carrier, transfer.info_type, &ctx.encode(&transfer.contents));
    }
    carrier
}

/// The QFIs in one of a transfer's lists.
pub(super) fn qfis_in(transfer: &Field, list: &'static Ie<Parts>) -> Vec<u64> {
    transfer.find(list).map(|list| list.values(&QFI)).unwrap_or_default()
}

impl Session {
    /// Asks for all of the session's flows, and notes that it has.
    pub fn setup_request(&mut self) -> Transfer {
        let tunnel = self.leg.uplink(DEFAULT_QFI).map(|tunnel| {
            UL_TUNNEL
                .build()
                .with(&TRANSPORT_LAYER_ADDRESS, tunnel.address)
                .with(&GTP_TEID, tunnel.teid)
        });
        let contents = SETUP_REQUEST_TRANSFER
            .build()
            .and(self.ngap_ambr())
            .and_all(tunnel)
            .with(&PDU_SESSION_TYPE, self.type_among(SESSION_TYPES))
            .and_all(
                self.carried_flows().iter().map(|flow| flow_item(&FLOW_TO_SET_UP, &self.leg, flow)),
            );
        self.note_in_ran();
        self.leg.is_deactivated = false;
        Transfer { info_type: n2_sm_info_type::PDU_RES_SETUP_REQ, contents }
    }

    /// Asks for what the access node lacks, and notes that it has. `None` if that is nothing.
    pub fn modify_request(&mut self) -> Option<Transfer> {
        let leg = &self.leg;
        let in_ran = |qfi| leg.bearer(qfi).and_then(|bearer| bearer.qos);
        let flows = self.carried_flows();
        let changed = flows.iter().filter(|flow| in_ran(flow.qfi) != Some(flow.qos()));
        let mut ies: Vec<Field> =
            changed.map(|flow| flow_item(&FLOW_TO_ADD_OR_MODIFY, leg, flow)).collect();
        let gone = leg
            .bearers
            .iter()
            .filter(|b| b.qos.is_some() && flows.iter().all(|flow| flow.qfi != b.qfi));
        ies.extend(gone.map(|bearer| {
            FLOW_WITH_CAUSE
                .build()
                .with(&QFI, bearer.qfi)
                .with(&NAS_CAUSE, nas_cause::NORMAL_RELEASE)
        }));
        ies.extend((leg.ambr != self.ambr).then(|| self.ngap_ambr()));
        if ies.is_empty() || !leg.has_n2_resources() {
            return None;
        }
        self.note_in_ran();
        let contents = MODIFY_REQUEST_TRANSFER.build().and_all(ies);
        Some(Transfer { info_type: n2_sm_info_type::PDU_RES_MOD_REQ, contents })
    }

    fn note_in_ran(&mut self) {
        self.leg.bearers.iter_mut().for_each(|bearer| bearer.qos = None);
        for flow in self.carried_flows() {
            self.leg.bearer_mut(flow.qfi).qos = Some(flow.qos());
        }
        self.leg.ambr = self.ambr;
    }

    fn ngap_ambr(&self) -> Field {
        SESSION_AMBR
            .build()
            .with(&SESSION_AMBR_DL, bps(self.ambr.downlink))
            .with(&SESSION_AMBR_UL, bps(self.ambr.uplink))
    }

    /// A Namf_Communication_N1N2MessageTransfer (TS 29.518 5.2.2.3.1).
    pub fn n1n2(
        &self,
        ctx: &mut Ctx,
        nas: Option<&Message>,
        transfer: Option<Transfer>,
    ) -> Message {
        let slice = transfer.as_ref().map(|_| self.slice(&sbi::SNSSAI));
        let request = sbi::request(&sbi::N1N2_MESSAGE_TRANSFER_REQUEST, &[&self.identity.supi]);
        let is_accept = nas.is_some_and(|nas| nas.is(&nas5gs::PDU_SESSION_ESTABLISHMENT_ACCEPT));
        let request = request
            .with(&sbi::PDU_SESSION_ID, self.id())
            .maybe(&sbi::TARGET_ACCESS, self.atsss.as_ref().map(|_| self.leg.kind().access_type()))
            .maybe(&sbi::MA_ACCEPTED_IND, (is_accept && self.is_multi_access()).then_some(true));
        attach(ctx, request, nas, transfer).and_all(slice)
    }

    /// The release of one access's resources, which is not for the UE to hear of.
    pub fn n2_release(&self, ctx: &mut Ctx, kind: LegKind, transfer: Transfer) -> Message {
        self.n1n2(ctx, None, Some(transfer)).with(&sbi::TARGET_ACCESS, kind.access_type())
    }

    /// Sends it, and stops waiting for the answers to what the AMF cannot pass on.
    pub fn transfer(&mut self, ctx: &mut Ctx, request: Message) {
        self.ask(ctx, NodeId::Amf, request, |session, ctx, answer| {
            let why = match service::outcome(answer) {
                Ok(answer) => match answer.get(&sbi::TRANSFER_CAUSE) {
                    Some(sbi::transfer_cause::N1_MSG_NOT_TRANSFERRED) => {
                        "has not passed N1 on".into()
                    }
                    Some(sbi::transfer_cause::N2_MSG_NOT_TRANSFERRED) => {
                        return session.give_up(ctx, Awaited::ReleaseResponse);
                    }
                    _ => return,
                },
                Err(failure @ service::Failure::Problem(_)) => {
                    if failure.cause() == "TEMPORARY_REJECT_HANDOVER_ONGOING" {
                        session.postpone_offer(ctx);
                    }
                    failure.to_string()
                }
                // Modelling choice: with no word from the access side either, an accept counts as lost.
                Err(service::Failure::NoAnswer) if !session.agenda.holds_requests() => {
                    session.withdraw_undelivered_accept(ctx);
                    return;
                }
                Err(_) => return,
            };
            let text = format!("The AMF {why}, so no answer from the access side is awaited.");
            ctx.note("Not transferred", "TS 29.518 5.2.2.3.1", text);
            session.withdraw_undelivered_accept(ctx);
            session.give_up_all(ctx);
        });
    }

    pub fn transfer_unawaited(&self, ctx: &mut Ctx, nas: Option<&Message>, n2: Option<Transfer>) {
        let request = self.n1n2(ctx, nas, n2);
        ctx.request(NodeId::Amf, request, |_, _, _| {});
    }

    /// Releases whatever the current leg has at its gNB or N3IWF, without waiting for the outcome.
    pub fn release_n2_unawaited(&mut self, ctx: &mut Ctx) {
        if self.leg.has_n2_resources() {
            let request = self.n2_release(ctx, self.leg.kind(), Transfer::release_by_core());
            ctx.request(NodeId::Amf, request, |_, _, _| {});
            self.leg.deactivate();
        }
    }
}

fn flow_item(item: &'static Ie<Parts>, leg: &Leg, flow: &Flow) -> Field {
    let (qos, arp) = (flow.qos(), flow.class.arp);
    let rates = GBR_QOS_INFORMATION
        .build()
        .with(&MFBR_DL, bps(qos.maximum.downlink))
        .with(&MFBR_UL, bps(qos.maximum.uplink))
        .with(&GFBR_DL, bps(qos.guaranteed.downlink))
        .with(&GFBR_UL, bps(qos.guaranteed.uplink));
    let parameters = QOS_PARAMETERS
        .build()
        .with(&FIVE_QI, flow.class.five_qi)
        .with(&ARP_PRIORITY_LEVEL, arp.priority)
        .with(&PRE_EMPTION_CAPABILITY, arp.may_pre_empt.into())
        .with(&PRE_EMPTION_VULNERABILITY, arp.pre_emptable.into())
        .and_all(qos.is_gbr().then_some(rates));
    item.build().with(&QFI, flow.qfi).and(parameters).maybe(&E_RAB_ID, leg.ebi(flow.qfi))
}
