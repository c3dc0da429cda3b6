//! EAP-5G, the signalling SA, and the NAS messages that either carries (TS 23.502 4.12.2.2).

use std::net::Ipv4Addr;

use handover_wire::ikev2::*;
use handover_wire::nas5gs::NAS_5GS;
use handover_wire::{Message, eap, ngap};

use super::{N3iwf, NAS_ADDRESS, NAS_PORT, Stage, UeContext, location};
use crate::net::ike::{self, ChildOffer, Ending, SaId};
use crate::net::plan;
use crate::net::ran::{Association, N2};
use crate::sim::{Context, NodeId};

const CLAUSE: &str = "TS 23.502 4.12.2.2";

impl N3iwf {
    pub(super) fn authenticate(&mut self, ctx: &mut Context<Self>, sa: SaId, request: &Message) {
        let identifier = ike::eap_identifier(request);
        match self.on(sa).map(|ue| ue.stage.clone()) {
            None if request.has(&EAP) => {
                self.fail_eap(ctx, sa, identifier, "The AMF has released the UE.")
            }
            None => self.start_eap(ctx, sa, request),
            Some(Stage::Keyed(key)) => self.set_up_signalling_sa(ctx, sa, request, &key),
            Some(_) => {
                if let Err(why) = self.relay_eap(ctx, sa, request) {
                    self.fail_eap(ctx, sa, identifier, &why);
                }
            }
        }
    }

    /// Step 4.
    fn start_eap(&mut self, ctx: &mut Context<Self>, sa: SaId, request: &Message) {
        let offer = match ike::opening_offer(request) {
            Ok(offer) => offer,
            Err(error) => return self.ike.refuse_opening(ctx, sa, error),
        };
        self.last_ran_id += 1;
        self.ues.push(UeContext::new(ctx, sa, self.last_ran_id, offer));
        ctx.because(CLAUSE, "There is no AUTH payload, so the N3IWF starts EAP-5G. Its certificate is not modelled.");
        let name = format!("n3iwf.5gc.mnc0{}.mcc{}.pub.3gppnetwork.org", plan::MNC, plan::MCC);
        self.send_eap(
            ctx,
            sa,
            IKE_AUTH_RESPONSE.build().with(&IDR, &name),
            eap::FIVE_G_START.build(),
        );
    }

    /// Steps 5 to 9.
    fn relay_eap(
        &mut self,
        ctx: &mut Context<Self>,
        sa: SaId,
        request: &Message,
    ) -> Result<(), String> {
        let packet = ike::eap_packet(request)?;
        let Some(ue) = self.on(sa) else { return Ok(()) };
        if !ike::repeats_eap_identifier(ctx, request, Some(ue.eap_identifier)) {
            return Ok(());
        }
        let nas = packet.get(&eap::NAS_PDU).filter(|_| packet.is(&eap::FIVE_G_NAS_RESPONSE));
        let nas =
            nas.ok_or_else(|| format!("The UE answers {}, with no NAS message.", packet.name()))?;
        if ue.stage != Stage::Started {
            ue.association.send_nas(ctx, &nas, vec![location()]);
            return Ok(());
        }
        let selected = packet.get(&eap::SELECTED_PLMN_ID);
        if let Some(plmn) = selected.as_deref().filter(|plmn| *plmn != plan::PLMN) {
            return Err(format!("The N3IWF has no AMF in the selected PLMN, {plmn}."));
        }
        // The two protocols number the causes that they share alike.
        let cause = packet.get(&eap::ESTABLISHMENT_CAUSE);
        let cause = cause.filter(|cause| {
            eap::establishment_cause::NAMES.iter().any(|(known, _)| known == cause)
        });
        let initial = (ue.association.message(&ngap::INITIAL_UE_MESSAGE))
            .with(&ngap::NAS_PDU, &nas)
            .and(location())
            .with(
                &ngap::RRC_ESTABLISHMENT_CAUSE,
                cause.unwrap_or(ngap::establishment_cause::NOT_AVAILABLE),
            )
            .and(ngap::UE_CONTEXT_REQUEST.build())
            .maybe(&ngap::SELECTED_PLMN_IDENTITY, selected.as_deref());
        ue.stage = Stage::Eap;
        ctx.send(NodeId::Amf, initial);
        Ok(())
    }

    /// Step 10b. Whether EAP could be ended.
    pub(super) fn succeed_eap(&mut self, ctx: &mut Context<Self>, sa: SaId, key: Vec<u8>) -> bool {
        let is_asked = self.ike.owes_response(sa);
        let Some(ue) = self.on(sa).filter(|ue| is_asked && ue.stage == Stage::Eap) else {
            return false;
        };
        ue.stage = Stage::Keyed(key);
        let success = eap::SUCCESS.build().with(&eap::IDENTIFIER, ue.eap_identifier);
        ctx.because(
            CLAUSE,
            "The AMF has given KN3IWF, so the UE is authenticated and EAP-5G ends.",
        );
        let response = IKE_AUTH_RESPONSE.build().with(&EAP, &ctx.encode(&success));
        self.ike.respond(ctx, sa, response);
        true
    }

    pub(super) fn fail_eap(
        &mut self,
        ctx: &mut Context<Self>,
        sa: SaId,
        identifier: Option<u64>,
        why: &str,
    ) {
        ctx.because("TS 24.502", format!("{why} So EAP-5G fails."));
        let failure = eap::FAILURE.build().maybe(&eap::IDENTIFIER, identifier);
        let response = IKE_AUTH_RESPONSE.build().with(&EAP, &ctx.encode(&failure));
        self.ike.refuse(ctx, sa, response);
        self.lose_ue(ctx, sa, Ending::Failed);
    }

    /// Step 11. The UE's TCP connection is taken to be up as soon as the SA is.
    fn set_up_signalling_sa(
        &mut self,
        ctx: &mut Context<Self>,
        sa: SaId,
        request: &Message,
        key: &[u8],
    ) {
        if !self.ike.verify(ctx, sa, request, key) {
            return self.lose_ue(ctx, sa, Ending::Failed);
        }
        let response = self.ike.prove(sa, IKE_AUTH_RESPONSE.build(), key);
        let Some(ue) = self.on(sa) else { return };
        let (offer, inner_address, spi) = (ue.offer.clone(), ue.inner_address, ue.signalling_spi);
        let is_covered = ike::admits(&offer.tsi, inner_address, None)
            && ike::admits(&offer.tsr, NAS_ADDRESS, Some((ike::TCP, NAS_PORT)));
        let wish = ike::configuration(request, cfg_type::REQUEST);
        let error = match (wish.is_some_and(|wish| wish.has(&INTERNAL_IP4_ADDRESS)), is_covered) {
            (false, _) => {
                Some((notify_type::FAILED_CP_REQUIRED, "The UE asks for no inner address."))
            }
            (_, false) => {
                Some((notify_type::TS_UNACCEPTABLE, "The UE's traffic selectors leave NAS out."))
            }
            _ => None,
        };
        if let Some((error, why)) = error {
            ctx.because("RFC 7296 1.2", why);
            self.ike.respond(ctx, sa, response.and(NOTIFY.of(error)));
            return self.lose_ue(ctx, sa, Ending::Failed);
        }
        ue.stage = Stage::Up;
        let nas_only = traffic_selector(NAS_ADDRESS, NAS_ADDRESS)
            .with(&IP_PROTOCOL_ID, ike::TCP)
            .with(&START_PORT, NAS_PORT)
            .with(&END_PORT, NAS_PORT);
        let response = response
            .and(CP.of(cfg_type::REPLY).with(&INTERNAL_IP4_ADDRESS, inner_address))
            .and(offer.accept(spi))
            .and(ike::selectors(&TSI, &[inner_address]))
            .and(TSR.build().and(nas_only))
            .with(&NAS_IP4_ADDRESS, NAS_ADDRESS)
            .with(&NAS_TCP_PORT, NAS_PORT);
        ctx.because(CLAUSE, "The UE's AUTH payload fits KN3IWF, so it gets its signalling SA.");
        self.ike.add_child(sa, spi, offer.spi);
        self.ike.establish(ctx, sa);
        self.ike.respond(ctx, sa, response);
        self.continue_change(ctx, sa);
        self.work_off_backlog(ctx, sa);
    }

    /// Before the signalling SA, NAS can only go in the response to an IKE_AUTH request.
    pub(super) fn send_nas(&mut self, ctx: &mut Context<Self>, sa: SaId, nas: Vec<u8>) {
        let is_asked = self.ike.owes_response(sa);
        let Some(ue) = self.on(sa) else { return };
        match ue.stage {
            Stage::Up => ctx.send_bytes(NodeId::Ue, &NAS_5GS, nas),
            Stage::Eap if is_asked => {
                ue.eap_identifier = (ue.eap_identifier + 1) % 256;
                let packet = eap::FIVE_G_NAS_REQUEST.build().with(&eap::NAS_PDU, &nas);
                self.send_eap(ctx, sa, IKE_AUTH_RESPONSE.build(), packet);
            }
            _ => {
                ctx.because(
                    "TS 38.413 8.6.4",
                    "There is no signalling SA, and no IKE_AUTH request to answer.",
                );
                ue.association.report_undelivered(ctx, &nas, N2.radio_failure);
            }
        }
    }

    pub(super) fn relay_uplink(&mut self, ctx: &mut Context<Self>, nas: &[u8]) {
        // A UE has one TCP connection, in its newest signalling SA.
        match self.ues.iter().rfind(|ue| ue.stage == Stage::Up) {
            Some(ue) => ue.association.send_nas(ctx, nas, vec![location()]),
            None => ctx.note("Discarded", CLAUSE, "The UE has no signalling SA."),
        }
    }

    fn send_eap(&mut self, ctx: &mut Context<Self>, sa: SaId, response: Message, packet: Message) {
        let packet = packet.maybe(&eap::IDENTIFIER, self.on(sa).map(|ue| ue.eap_identifier));
        let response = response.with(&EAP, &ctx.encode(&packet));
        self.ike.respond(ctx, sa, response);
    }
}

impl UeContext {
    fn new(ctx: &mut Context<N3iwf>, sa: SaId, ran_id: u64, offer: ChildOffer) -> Self {
        UeContext {
            sa,
            association: Association::new(&N2, ran_id),
            stage: Stage::Started,
            eap_identifier: 1,
            offer,
            signalling_spi: ctx.allocate(),
            inner_address: Ipv4Addr::new(172, 16, 1, ran_id as u8).into(),
            sessions: Default::default(),
            children: Vec::new(),
            change: None,
            backlog: Default::default(),
        }
    }
}
