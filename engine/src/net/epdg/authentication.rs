//! Relaying EAP-AKA between IKE_AUTH and SWm (TS 33.402 8.2.2, TS 29.273 7.1.2.1).

use handover_wire::diameter::*;
use handover_wire::ikev2::{self, IKE_AUTH_RESPONSE, notify_type};
use handover_wire::{Message, eap};

use super::{Epdg, Stage, Tunnel};
use crate::net::ike::{self, SaId, notify_name};
use crate::net::{diameter, plan};
use crate::sim::{Context, NodeId};

const CLAUSE: &str = "TS 33.402 8.2.2";

impl Epdg {
    pub(super) fn authenticate(&mut self, ctx: &mut Context<Self>, sa: SaId, request: &Message) {
        match (self.on(sa).map(|tunnel| &tunnel.stage), request.get(&ikev2::EAP)) {
            (None, _) => self.begin(ctx, sa, request),
            (Some(Stage::Authenticating), Some(packet)) => {
                let asked = self.on(sa).and_then(|tunnel| tunnel.eap_identifier);
                if ike::repeats_eap_identifier(ctx, request, asked) {
                    self.ask_aaa(ctx, sa, &packet, false);
                }
            }
            (Some(Stage::Authorized(authorization)), _) => {
                let authorization = authorization.clone();
                let msk = authorization.get(&EAP_MASTER_SESSION_KEY).unwrap_or_default();
                if self.ike.verify(ctx, sa, request, &msk) {
                    self.create_session(ctx, sa, authorization);
                } else {
                    self.end_tunnel(ctx, sa, termination_cause::SERVICE_NOT_PROVIDED);
                }
            }
            (Some(_), _) => {
                ctx.because(
                    "RFC 7296 2.16",
                    "EAP is under way, and the request has no EAP payload.",
                );
                self.ike.refuse(ctx, sa, ike::refusal(notify_type::AUTHENTICATION_FAILED));
                self.end_tunnel(ctx, sa, termination_cause::SERVICE_NOT_PROVIDED);
            }
        }
    }

    /// The UE's identity is in IDi, so the ePDG writes the EAP-Response/Identity for it.
    fn begin(&mut self, ctx: &mut Context<Self>, sa: SaId, request: &Message) {
        let opening = ike::opening_offer(request).and_then(|offer| {
            ike::configuration(request, ikev2::cfg_type::REQUEST)
                .ok_or(notify_type::FAILED_CP_REQUIRED)?;
            Ok((offer, request.get(&ikev2::IDI).ok_or(notify_type::AUTHENTICATION_FAILED)?))
        });
        let (offer, user) = match opening {
            Ok(opening) => opening,
            Err(error) => return self.ike.refuse_opening(ctx, sa, error),
        };
        let identity = ctx.encode(&eap::IDENTITY_RESPONSE.build().with(&eap::IDENTITY, &user));
        ctx.because(
            CLAUSE,
            format!("There is no AUTH payload, so the AAA is to authenticate {user} with EAP."),
        );
        let session_id = diameter::new_session(ctx);
        let (wish, stage) = (request.clone(), Stage::Authenticating);
        self.tunnels.push(Tunnel {
            sa,
            wish,
            offer,
            session_id,
            user,
            server: None,
            eap_identifier: None,
            stage,
        });
        self.ask_aaa(ctx, sa, &identity, true);
    }

    fn ask_aaa(&mut self, ctx: &mut Context<Self>, sa: SaId, packet: &[u8], is_first: bool) {
        let Some(tunnel) = self.on(sa) else { return };
        let request = diameter::request(
            NodeId::Epdg,
            tunnel.server.as_ref(),
            &DIAMETER_EAP_REQUEST,
            application::SWM,
            &tunnel.session_id,
        )
        .with(&EAP_PAYLOAD, packet)
        .with(&USER_NAME, &tunnel.user)
        .with(&RAT_TYPE, rat_type::WLAN)
        .maybe(&SERVICE_SELECTION, tunnel.wish.get(&ikev2::IDR).as_deref())
        .with(&MIP6_FEATURE_VECTOR, GTPV2_SUPPORTED);
        ctx.request(NodeId::Aaa, request, move |epdg, ctx, answer| {
            epdg.relay_answer(ctx, sa, answer, is_first)
        });
    }

    fn relay_answer(
        &mut self,
        ctx: &mut Context<Self>,
        sa: SaId,
        answer: Option<Message>,
        is_first: bool,
    ) {
        let Some(tunnel) = self.on(sa) else { return };
        let result = diameter::result(answer.as_ref());
        let packet = answer.as_ref().and_then(|answer| answer.get(&EAP_PAYLOAD));
        let mut response = IKE_AUTH_RESPONSE.build().maybe(&ikev2::EAP, packet.as_deref());
        tunnel.eap_identifier = ike::eap_identifier(&response);
        if let Some(answer) =
            answer.as_ref().filter(|answer| result.is_some() && !answer.is_set(&ERROR))
        {
            tunnel.server = Some(diameter::Origin::of(answer));
        }
        if is_first {
            let own_name =
                format!("epdg.epc.mnc0{}.mcc{}.pub.3gppnetwork.org", plan::MNC, plan::MCC);
            response.set(&ikev2::IDR, &tunnel.wish.get(&ikev2::IDR).unwrap_or(own_name));
        }
        match (result, answer.filter(|_| packet.is_some())) {
            (Some(Outcome::Base(result_code::MULTI_ROUND_AUTH)), Some(_)) => {
                if is_first {
                    ctx.because(
                        CLAUSE,
                        "The challenge goes on to the UE. The ePDG's certificate is not modelled.",
                    );
                }
                self.ike.respond(ctx, sa, response);
            }
            (Some(Outcome::SUCCESS), Some(answer)) if answer.has(&EAP_MASTER_SESSION_KEY) => {
                ctx.because(
                    CLAUSE,
                    "The AAA has authorized the UE and given the MSK, for the AUTH payloads.",
                );
                tunnel.user = answer.get(&MOBILE_NODE_IDENTIFIER).unwrap_or(tunnel.user.clone());
                tunnel.stage = Stage::Authorized(answer);
                self.ike.respond(ctx, sa, response);
            }
            _ => {
                let is_refusal = !matches!(
                    result,
                    None | Some(Outcome::SUCCESS | Outcome::Base(result_code::MULTI_ROUND_AUTH))
                );
                let error = notification_for(result);
                let given = diameter::result_text(result);
                let lacking = if is_refusal || result.is_none() {
                    ""
                } else {
                    " without the EAP packet or the MSK"
                };
                ctx.because(
                    "TS 24.302",
                    format!(
                        "The AAA gives {given}{lacking}, so the UE is told {}.",
                        notify_name(error)
                    ),
                );
                let failure = packet.as_deref().filter(|_| is_refusal);
                self.ike.refuse(ctx, sa, ike::refusal(error).maybe(&ikev2::EAP, failure));
                if is_refusal && !is_protocol_error(result) {
                    // The AAA has ended the session itself.
                    self.tunnels.retain(|tunnel| tunnel.sa != sa);
                } else {
                    self.end_tunnel(ctx, sa, termination_cause::BAD_ANSWER);
                }
            }
        }
    }
}

/// Whether the request was refused before it reached its session.
fn is_protocol_error(result: Option<Outcome>) -> bool {
    use result_code::*;
    matches!(result, Some(Outcome::Base(code)) if ![REDIRECT_INDICATION, AUTHENTICATION_REJECTED, AUTHORIZATION_REJECTED, UNABLE_TO_COMPLY].contains(&code))
}

/// After TS 24.302, whose text is unconfirmed.
fn notification_for(result: Option<Outcome>) -> u64 {
    use Outcome::{Base, ThreeGpp};
    use experimental_result::*;
    match result {
        Some(ThreeGpp(USER_UNKNOWN)) => notify_type::USER_UNKNOWN,
        Some(ThreeGpp(USER_NO_NON_3GPP_SUBSCRIPTION)) => {
            notify_type::NON_3GPP_ACCESS_TO_EPC_NOT_ALLOWED
        }
        Some(ThreeGpp(USER_NO_APN_SUBSCRIPTION)) => notify_type::NO_APN_SUBSCRIPTION,
        Some(ThreeGpp(ROAMING_NOT_ALLOWED)) => notify_type::PLMN_NOT_ALLOWED,
        Some(ThreeGpp(RAT_TYPE_NOT_ALLOWED)) => notify_type::RAT_TYPE_NOT_ALLOWED,
        Some(Base(result_code::AUTHORIZATION_REJECTED)) => notify_type::AUTHORIZATION_REJECTED,
        Some(Base(result_code::AUTHENTICATION_REJECTED)) => notify_type::AUTHENTICATION_FAILED,
        _ => notify_type::NETWORK_FAILURE,
    }
}
