//! Registering an authenticated user at the HSS, and checking what it may use (TS 29.273 7.1.2.1.2).

use handover_wire::diameter::*;
use handover_wire::{Field, Message, eap};

use super::authentication::{CLAUSE, UNABLE_TO_COMPLY};
use super::{Aaa, State};
use crate::net::{diameter, plan};
use crate::sim::{Context, Incoming, NodeId};

impl Aaa {
    /// Modelling choice: the profile is fetched for every tunnel, in place of the HSS pushing changes.
    pub(super) fn authorize(&mut self, ctx: &mut Context<Self>, der: Incoming, msk: [u8; 64]) {
        let Some(session) = self.session(&der.message) else { return };
        session.state = State::AskingHss;
        let request = session
            .to_hss(ctx, &SERVER_ASSIGNMENT_REQUEST)
            .with(&SERVER_ASSIGNMENT_TYPE, server_assignment_type::REGISTRATION);
        ctx.request(NodeId::Udm, request, move |aaa, ctx, answer| {
            if let Some(answer) = aaa.accepted(ctx, &der, answer) {
                aaa.grant(ctx, &der, &answer, &msk);
            }
        });
    }

    fn grant(&mut self, ctx: &mut Context<Self>, der: &Incoming, assignment: &Message, msk: &[u8]) {
        let Some(session) = self.session(&der.message) else {
            ctx.because(CLAUSE, "The session has ended meanwhile.");
            return self.fail(ctx, der, UNABLE_TO_COMPLY, None);
        };
        let (profile, apn) = match subscribed_apn(assignment, session.apn.as_deref()) {
            Ok(allowed) => allowed,
            Err((outcome, why)) => {
                ctx.because(CLAUSE, why);
                return self.fail(
                    ctx,
                    der,
                    outcome,
                    Some(server_assignment_type::USER_DEREGISTRATION),
                );
            }
        };
        (session.state, session.apn) = (State::Authorized, apn.get(&SERVICE_SELECTION));
        let name = session.apn.as_deref().unwrap_or_default();
        ctx.because(CLAUSE, format!("The subscription allows APN {name} over non-3GPP access."));
        let success =
            ctx.encode(&eap::SUCCESS.build().with(&eap::IDENTIFIER, session.eap_identifier));
        let answer = diameter::answer(NodeId::Aaa, &der.message, Outcome::SUCCESS)
            .with(&EAP_PAYLOAD, &success)
            .with(&EAP_MASTER_SESSION_KEY, msk)
            .and(apn.clone())
            .with(&MIP6_FEATURE_VECTOR, GTPV2_SUPPORTED)
            .with(&MOBILE_NODE_IDENTIFIER, &format!("{}@nai.{}", session.imsi, plan::EPC_REALM))
            .and_all(profile.find(&SUBSCRIPTION_ID).cloned())
            .and_all(profile.find(&CORE_NETWORK_RESTRICTIONS).cloned());
        ctx.respond(der.request, answer);
    }
}

/// Checks 1 to 4 of the clause. It gives the profile, and its configuration of the wanted or the default APN.
fn subscribed_apn<'a>(
    assignment: &'a Message,
    wanted: Option<&str>,
) -> Result<(&'a Field, &'a Field), (Outcome, String)> {
    let profile = assignment
        .find(&NON_3GPP_USER_DATA)
        .ok_or((UNABLE_TO_COMPLY, "The HSS has given no profile.".to_owned()))?;
    if profile.get(&NON_3GPP_IP_ACCESS) == Some(non_3gpp_ip_access::BARRED)
        || profile.get(&NON_3GPP_IP_ACCESS_APN) == Some(non_3gpp_apns::DISABLE)
    {
        let why = "The profile bars non-3GPP access, or every APN over it.".to_owned();
        return Err((Outcome::Base(result_code::AUTHORIZATION_REJECTED), why));
    }
    let is_wanted = |apn: &&Field| match wanted {
        Some(wanted) => {
            apn.get(&SERVICE_SELECTION).is_some_and(|name| name.eq_ignore_ascii_case(wanted))
        }
        None => apn.get(&CONTEXT_IDENTIFIER) == profile.get(&CONTEXT_IDENTIFIER),
    };
    let apn = profile.all(&APN_CONFIGURATION).into_iter().find(is_wanted).ok_or_else(|| {
        let why =
            format!("The profile has no APN \"{}\".", wanted.unwrap_or("that is the default"));
        (Outcome::ThreeGpp(experimental_result::USER_NO_APN_SUBSCRIPTION), why)
    })?;
    Ok((profile, apn))
}
