//! IKE_AUTH with EAP-AKA, up to the Child SA of a PDN connection (TS 33.402 8.2.2).

use std::net::{IpAddr, Ipv4Addr, Ipv6Addr};

use handover_wire::ikev2::*;
use handover_wire::{Field, Kind, Message, eap, nas5gs};

use super::super::{Grant, Path, Session, Slice, Ue};
use super::Swu;
use crate::crypto::aka::Refusal;
use crate::crypto::eap_aka::Keys;
use crate::net::ike::{self, ChildOffer, Ending, Endpoint, SaId, eap_aka};
use crate::net::plan;
use crate::sim::{Context, PdnType};
use crate::trace::Table;

const CLAUSE: &str = "TS 33.402 8.2.2";

/// TS 23.003 19.3.2. The "0" asks for EAP-AKA.
fn root_nai() -> String {
    format!("0{}@nai.{}", plan::IMSI, plan::EPC_REALM)
}

impl Ue {
    pub(super) fn ask_for_connection(&mut self, ctx: &mut Context<Ue>, sa: SaId) {
        let Some(tunnel) = self.swu.on(sa) else { return };
        let Some(session) = self.sessions.get(tunnel.session_id) else {
            return self.abandon_swu(ctx, sa, "The session is no longer wanted.".to_owned());
        };
        let families = families(session.pdn_type);
        let request = IKE_AUTH_REQUEST
            .build()
            .and(IDI.of(&root_nai()).with(&ID_TYPE, id_type::RFC822_ADDR))
            .with(&IDR, &session.dnn)
            .and(configuration_request(session, &families))
            .and(ike::child_proposal(tunnel.spi))
            .and(ike::any_address(&TSI, &families))
            .and(ike::any_address(&TSR, &families))
            .maybe(&N1_MODE_CAPABILITY, self.config.n1_mode.then_some(session.id));
        let (dnn, addresses) = (&session.dnn, Table::cell(&session.grant.addresses));
        if session.path.is_some() {
            let why =
                format!("The UE wants to keep {addresses} on {dnn}, and says so in CFG_REQUEST.");
            ctx.because("TS 23.402 8.6.2.1", why);
        } else {
            ctx.because(
                CLAUSE,
                format!("The UE asks for a new connection to {dnn}, which IDr names."),
            );
        }
        self.exchange_aka(ctx, sa, request);
    }

    fn exchange_aka(&mut self, ctx: &mut Context<Ue>, sa: SaId, request: Message) {
        let sent = ike::eap_identifier(&request);
        self.swu.ike.request(ctx, sa, request, move |ue, ctx, response| {
            if let Some(Err(why)) =
                response.map(|response| ue.take_eap_aka(ctx, sa, &response, sent))
            {
                ue.abandon_swu(ctx, sa, why);
            }
        });
    }

    fn take_eap_aka(
        &mut self,
        ctx: &mut Context<Ue>,
        sa: SaId,
        response: &Message,
        sent: Option<u64>,
    ) -> Result<(), String> {
        let packet = ike::eap_reply(response, sent)?;
        let answer = if packet.is(&eap::SUCCESS) {
            // RFC 4187 6.3.4.
            let keys = self.swu.on(sa).and_then(|tunnel| tunnel.keys);
            self.prove_msk(
                ctx,
                sa,
                keys.ok_or("EAP-Success has come before a challenge has passed.")?.msk,
            );
            return Ok(());
        } else if packet.is(&eap::FAILURE) {
            return Err("EAP-AKA ends with EAP-Failure.".to_owned());
        } else {
            self.answer_aka(ctx, sa, &packet, &response.get(&EAP).unwrap_or_default())
        };
        self.exchange_aka(ctx, sa, IKE_AUTH_REQUEST.build().with(&EAP, &answer));
        Ok(())
    }

    /// RFC 4187 9.3: the USIM checks AUTN, and only its keys can check the MAC.
    fn answer_aka(
        &mut self,
        ctx: &mut Context<Ue>,
        sa: SaId,
        packet: &Message,
        bytes: &[u8],
    ) -> Vec<u8> {
        let answer = |kind: &'static Kind| {
            kind.build().maybe(&eap::IDENTIFIER, packet.get(&eap::IDENTIFIER))
        };
        let block = |attribute| -> Option<[u8; 16]> { Vec::try_into(packet.get(attribute)?).ok() };
        let challenge = block(&eap::AT_RAND).zip(block(&eap::AT_AUTN));
        let challenge = challenge
            .filter(|_| packet.is(&eap::AKA_CHALLENGE_REQUEST) && packet.defect().is_none());
        let (answer, why) = match challenge.map(|(rand, autn)| self.usim.authenticate(&rand, &autn))
        {
            Some(Ok(vector)) => {
                let keys = Keys::derive(root_nai().as_bytes(), &vector.ck, &vector.ik);
                if let Some(tunnel) =
                    self.swu.on(sa).filter(|_| eap_aka::has_valid_mac(bytes, &keys))
                {
                    tunnel.keys = Some(keys);
                    ctx.because(
                        "RFC 4187 9.3",
                        "AUTN and AT_MAC are right, so the network is genuine and gets RES.",
                    );
                    return eap_aka::seal(
                        ctx,
                        &answer(&eap::AKA_CHALLENGE_RESPONSE).with(&eap::AT_RES, &vector.res),
                        keys,
                    );
                }
                (
                    answer(&eap::AKA_CLIENT_ERROR),
                    "AUTN is right, but AT_MAC is not the one that the UE's keys give.",
                )
            }
            Some(Err(Refusal::MacFailure)) => (
                answer(&eap::AKA_AUTHENTICATION_REJECT),
                "The USIM finds the MAC in AUTN wrong for this RAND.",
            ),
            Some(Err(Refusal::SynchFailure { auts })) => (
                answer(&eap::AKA_SYNCHRONIZATION_FAILURE).with(&eap::AT_AUTS, &auts),
                "The USIM finds the sequence number in AUTN stale.",
            ),
            None if packet.is(&eap::AKA_NOTIFICATION_REQUEST) => {
                (answer(&eap::AKA_NOTIFICATION_RESPONSE), "A notification is only acknowledged.")
            }
            None => (answer(&eap::AKA_CLIENT_ERROR), "The UE cannot process this EAP packet."),
        };
        ctx.because("RFC 4187 6.3", why);
        ctx.encode(&answer)
    }

    fn prove_msk(&mut self, ctx: &mut Context<Ue>, sa: SaId, msk: [u8; 64]) {
        ctx.because(CLAUSE, "EAP has succeeded, so the UE proves that it has the MSK.");
        let request = self.swu.ike.prove(sa, IKE_AUTH_REQUEST.build(), &msk);
        self.swu.ike.request(ctx, sa, request, move |ue, ctx, response| {
            if let Some(response) = response {
                ue.complete_swu(ctx, sa, &response, &msk);
            }
        });
    }

    fn complete_swu(&mut self, ctx: &mut Context<Ue>, sa: SaId, response: &Message, msk: &[u8]) {
        let Some(spi) = self.swu.on(sa).map(|tunnel| tunnel.spi) else { return };
        let granted = self.swu.ike.complete(ctx, (sa, spi), response, msk, |offer| {
            Ok((grant(response, offer)?, offer.tsr.clone()))
        });
        let (Some((grant, tsr)), Some(tunnel)) = (granted, self.swu.on(sa)) else {
            return Swu::closed(self, ctx, sa, Ending::Failed);
        };
        tunnel.tsr = Some(tsr);
        let id = tunnel.session_id;
        self.session_established(ctx, id, Path::Epdg, grant);
    }

    fn abandon_swu(&mut self, ctx: &mut Context<Ue>, sa: SaId, why: String) {
        self.swu.ike.abandon(ctx, sa, why);
        Swu::closed(self, ctx, sa, Ending::Failed);
    }
}

/// The unspecified address of each family.
fn families(pdn_type: PdnType) -> Vec<IpAddr> {
    let v4 = (pdn_type != PdnType::Ipv6).then_some(Ipv4Addr::UNSPECIFIED.into());
    let v6 = (pdn_type != PdnType::Ipv4).then_some(Ipv6Addr::UNSPECIFIED.into());
    v4.into_iter().chain(v6).collect()
}

/// An attribute is empty, unless the session has an address to keep.
fn configuration_request(session: &Session, families: &[IpAddr]) -> Field {
    let attributes = families.iter().flat_map(|family| {
        let (own, dns, p_cscf) = match family {
            IpAddr::V4(_) => (&INTERNAL_IP4_ADDRESS, &INTERNAL_IP4_DNS, &P_CSCF_IP4_ADDRESS),
            IpAddr::V6(_) => (&INTERNAL_IP6_ADDRESS, &INTERNAL_IP6_DNS, &P_CSCF_IP6_ADDRESS),
        };
        let kept =
            session.grant.addresses.iter().find(|address| address.is_ipv4() == family.is_ipv4());
        let p_cscf = session.dnn.eq_ignore_ascii_case("ims").then(|| p_cscf.build());
        [kept.map_or(own.build(), |address| own.of(*address)), dns.build()]
            .into_iter()
            .chain(p_cscf)
    });
    CP.of(cfg_type::REQUEST).and_all(attributes)
}

fn grant(response: &Message, offer: &ChildOffer) -> Result<Grant, String> {
    let given = [&INTERNAL_IP4_ADDRESS, &INTERNAL_IP6_ADDRESS]
        .into_iter()
        .filter_map(|own| response.get(own));
    let addresses: Vec<IpAddr> =
        given.filter(|address| ike::admits(&offer.tsi, *address, None)).collect();
    if addresses.is_empty() {
        return Err("CFG_REPLY gives no address that TSi covers.".to_owned());
    }
    let slice =
        response.get(&N1_MODE_INFORMATION).map(|sst| Slice { sst, sd: response.get(&nas5gs::SD) });
    let p_cscf = [&P_CSCF_IP6_ADDRESS, &P_CSCF_IP4_ADDRESS].map(|ie| response.values(ie)).concat();
    Ok(Grant { addresses, slice, p_cscf, ..Grant::default() })
}
