//! IKE_AUTH with EAP-5G, up to the signalling SA (TS 23.502 4.12.2.2).

use std::mem;

use handover_wire::ikev2::*;
use handover_wire::nas5gs::NAS_5GS;
use handover_wire::{Field, Message, eap};

use super::super::{Establishment, EstablishmentCause, Path, Ue};
use super::{Nwu, Stage};
use crate::crypto::Key256;
use crate::net::ike::{self, ChildOffer, Ending, Endpoint, SaId};
use crate::net::plan;
use crate::sim::{Context, NodeId};

const CLAUSE: &str = "TS 23.502 4.12.2.2";

impl Ue {
    /// Step 3. The identity is a random number, since only NAS tells who the UE is (TS 33.501 7.2.1).
    pub(super) fn ask_for_eap_5g(&mut self, ctx: &mut Context<Ue>, sa: SaId) {
        let Some(connection) = self.nwu.on(sa) else { return };
        let identity = IDI.build().with(&ID_TYPE, id_type::KEY_ID);
        let family = [NodeId::Ue.address()];
        let request = IKE_AUTH_REQUEST
            .build()
            .and(identity.with(&IDENTIFICATION_OCTETS, &ctx.random::<8>()))
            .and(ike::child_proposal(connection.signalling_spi))
            .and(ike::any_address(&TSI, &family))
            .and(ike::any_address(&TSR, &family));
        ctx.because(CLAUSE, "The UE leaves out the AUTH payload, which asks for EAP.");
        self.nwu.exchange_eap(ctx, sa, request);
    }

    fn take_eap_5g(&mut self, ctx: &mut Context<Ue>, sa: SaId, reply: Result<Message, String>) {
        let Some(connection) = self.nwu.on(sa) else { return };
        let packet = match reply {
            Ok(packet) => packet,
            Err(why) => return self.abandon_nwu(ctx, sa, why),
        };
        let identifier = packet.get(&eap::IDENTIFIER).unwrap_or(0);
        match (&connection.stage, packet.get(&eap::NAS_PDU)) {
            (Stage::Starting(establishment), _) if packet.is(&eap::FIVE_G_START) => {
                let answer =
                    nas_response(identifier, &establishment.nas).and(an_parameters(establishment));
                connection.stage = Stage::Eap(None);
                self.nwu.answer_eap(ctx, sa, &answer);
            }
            (Stage::Eap(_), Some(nas)) if packet.is(&eap::FIVE_G_NAS_REQUEST) => {
                connection.stage = Stage::Eap(Some(identifier));
                // What waited was a repeat of a message that the network has now answered.
                connection.uplink.clear();
                self.mm_receive(ctx, Path::N3iwf, &nas);
            }
            (Stage::Eap(_), _) if packet.is(&eap::SUCCESS) => self.prove_key(ctx, sa),
            _ => self.abandon_nwu(ctx, sa, format!("EAP-5G ends with {}.", packet.name())),
        }
    }

    /// Step 11.
    fn prove_key(&mut self, ctx: &mut Context<Ue>, sa: SaId) {
        let (Some(key), Some(connection)) = (self.mm.access_key(Path::N3iwf), self.nwu.on(sa))
        else {
            return self.abandon_nwu(
                ctx,
                sa,
                "EAP-Success has come before NAS has a key.".to_owned(),
            );
        };
        connection.stage = Stage::Completing;
        let request = IKE_AUTH_REQUEST.build().and(INTERNAL_IP4_ADDRESS.build());
        let request = self.nwu.ike.prove(sa, request, &key);
        ctx.because(CLAUSE, "EAP has succeeded, so the UE proves that it has KN3IWF.");
        self.nwu.ike.request(ctx, sa, request, move |ue, ctx, response| {
            if let Some(response) = response {
                ue.complete_nwu(ctx, sa, &response, &key);
            }
        });
    }

    fn complete_nwu(&mut self, ctx: &mut Context<Ue>, sa: SaId, response: &Message, key: &Key256) {
        let Some(spi) = self.nwu.on(sa).map(|connection| connection.signalling_spi) else { return };
        let stage =
            self.nwu.ike.complete(ctx, (sa, spi), response, key, |offer| nas_path(response, offer));
        let (Some(stage), Some(connection)) = (stage, self.nwu.on(sa)) else {
            return Nwu::closed(self, ctx, sa, Ending::Failed);
        };
        connection.stage = stage;
        let early = mem::take(&mut connection.downlink);
        self.nwu.flush(ctx);
        for nas in early {
            self.mm_receive(ctx, Path::N3iwf, &nas);
        }
    }

    fn abandon_nwu(&mut self, ctx: &mut Context<Ue>, sa: SaId, why: String) {
        self.nwu.ike.abandon(ctx, sa, why);
        Nwu::closed(self, ctx, sa, Ending::Failed);
    }
}

impl Nwu {
    /// Sends what NAS messages can be sent now.
    pub(super) fn flush(&mut self, ctx: &mut Context<Ue>) {
        let Some(connection) = &mut self.connection else { return };
        match connection.stage {
            Stage::Up { .. } => connection
                .uplink
                .drain(..)
                .for_each(|nas| ctx.send_bytes(NodeId::N3iwf, &NAS_5GS, nas)),
            Stage::Eap(Some(identifier)) => {
                let Some(nas) = connection.uplink.pop_front() else { return };
                connection.stage = Stage::Eap(None);
                let sa = connection.sa;
                self.answer_eap(ctx, sa, &nas_response(identifier, &nas));
            }
            _ => {}
        }
    }

    pub(super) fn stop_eap(&mut self, ctx: &mut Context<Ue>, sa: SaId, identifier: u64) {
        ctx.because("TS 24.502", "NAS has nothing more to send, so the UE stops EAP-5G.");
        let stop = ctx.encode(&eap::FIVE_G_STOP.build().with(&eap::IDENTIFIER, identifier));
        let request = IKE_AUTH_REQUEST.build().with(&EAP, &stop);
        self.ike.request(ctx, sa, request, move |ue, ctx, _| ue.nwu.ike.forget(ctx, sa));
    }

    fn answer_eap(&mut self, ctx: &mut Context<Ue>, sa: SaId, packet: &Message) {
        let request = IKE_AUTH_REQUEST.build().with(&EAP, &ctx.encode(packet));
        self.exchange_eap(ctx, sa, request);
    }

    fn exchange_eap(&mut self, ctx: &mut Context<Ue>, sa: SaId, request: Message) {
        let sent = ike::eap_identifier(&request);
        self.ike.request(ctx, sa, request, move |ue, ctx, response| {
            if let Some(response) = response {
                ue.take_eap_5g(ctx, sa, ike::eap_reply(&response, sent));
            }
        });
    }
}

fn nas_response(identifier: u64, nas: &[u8]) -> Message {
    eap::FIVE_G_NAS_RESPONSE.build().with(&eap::IDENTIFIER, identifier).with(&eap::NAS_PDU, nas)
}

/// Step 5.
fn an_parameters(establishment: &Establishment) -> Field {
    let cause = match establishment.cause {
        EstablishmentCause::MoSignalling => eap::establishment_cause::MO_SIGNALLING,
        // Non-3GPP access has no paging, and no cause for voice.
        _ => eap::establishment_cause::MO_DATA,
    };
    let guami = establishment.identity.as_ref().map(|identity| {
        eap::GUAMI
            .build()
            .with(&eap::GUAMI_PLMN, &identity.plmn)
            .with(&eap::AMF_REGION_ID, identity.node >> 16 & 0xff)
            .with(&eap::AMF_SET_ID, identity.node >> 6 & 0x3ff)
            .with(&eap::AMF_POINTER, identity.node & 0x3f)
    });
    eap::AN_PARAMETERS
        .build()
        .and_all(guami)
        .with(&eap::SELECTED_PLMN_ID, plan::PLMN)
        .with(&eap::ESTABLISHMENT_CAUSE, cause)
}

/// Where NAS goes inside the signalling SA.
fn nas_path(response: &Message, offer: &ChildOffer) -> Result<Stage, String> {
    let (Some(inner_address), Some(nas_address), Some(nas_port)) = (
        response.get(&INTERNAL_IP4_ADDRESS),
        response.get(&NAS_IP4_ADDRESS),
        response.get(&NAS_TCP_PORT),
    ) else {
        return Err("The inner address, the NAS address or the NAS port is missing.".to_owned());
    };
    if !ike::admits(&offer.tsi, inner_address, None)
        || !ike::admits(&offer.tsr, nas_address, Some((ike::TCP, nas_port)))
    {
        return Err(format!(
            "The traffic selectors do not let TCP from {inner_address} reach {nas_address} port {nas_port}."
        ));
    }
    Ok(Stage::Up { inner_address, nas_address, nas_port })
}
