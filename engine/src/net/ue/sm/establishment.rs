//! UE-requested PDU session establishment (TS 24.501 6.4.1), which is also how a session is handed over.

use handover_wire::nas::pco;
use handover_wire::nas5gs::*;
use handover_wire::{Field, Message};

use super::{Procedure, Received, qos};
use crate::net::ue::ims::p_cscf_in;
use crate::net::ue::session::ipv6_address;
use crate::net::ue::{Grant, Path, Session, Slice, Ue, cause_text};
use crate::sim::{Context, PdnType};

impl Ue {
    /// TS 24.501 6.4.1.2.
    pub(in crate::net::ue) fn request_pdu_session(
        &mut self,
        ctx: &mut Context<Ue>,
        id: u64,
        path: Path,
    ) {
        const CLAUSE: &str = "TS 24.501 6.4.1.2";
        let Some(session) = self.sessions.get(id) else { return self.session_failed(ctx, id) };
        let allowed = self.mm.allowed_nssai(path);
        if let Some(slice) = session.grant.slice.filter(|slice| !allowed.contains(slice)) {
            let text = format!(
                "The slice of session {id}, {slice}, is not in the allowed NSSAI for {}, so the UE may not ask for it there.",
                path.name()
            );
            ctx.note("Slice not allowed", CLAUSE, text);
            return self.session_failed(ctx, id);
        }
        let dnn = &session.dnn;
        let (is_multi_access, is_new) = (session.multi_access.is_some(), session.path.is_none());
        if is_multi_access && !self.mm.features.has_atsss {
            let why = format!("ATS-IND is not set, so the UE may not add a leg to session {id}.");
            ctx.note("No second leg", CLAUSE, why);
            return self.session_failed(ctx, id);
        }
        let (request_type, slice) = match session.path {
            _ if is_multi_access => {
                let what = if is_new { "the new" } else { "a leg of" };
                ctx.because(CLAUSE, format!("The network supports ATSSS, so the UE asks over {} for {what} MA PDU session {id} to {dnn}.", path.name()));
                (request_type::MA_PDU_REQUEST, session.grant.slice.or(allowed.first().copied()))
            }
            Some(source) => {
                let (source, target) = (source.name(), path.name());
                ctx.because(CLAUSE, format!("Session {id} to {dnn} is to move from {source} to {target}, so the UE asks for it under the same ID, as an \"existing PDU session\"."));
                (request_type::EXISTING_PDU_SESSION, session.grant.slice)
            }
            None => {
                ctx.because(CLAUSE, format!("The UE has no session to {dnn}, so it makes an \"initial request\" under the free ID {id}."));
                (request_type::INITIAL_REQUEST, allowed.first().copied())
            }
        };
        let request = PDU_SESSION_ESTABLISHMENT_REQUEST
            .build()
            .with(&PDU_SESSION_TYPE, session_type(session.pdn_type))
            .with(&SSC_MODE, ssc_mode::ONE)
            .maybe(&ATSSS_ST, is_multi_access.then_some(self.config.atsss.0))
            .and(wanted_options(session).and_all(self.atsss_request(session).filter(|_| is_new)));
        let transport = UL_NAS_TRANSPORT
            .build()
            .with(&REQUEST_TYPE, request_type)
            .and_all(slice.map(Slice::field))
            .with(&DNN, dnn);
        self.open_transaction(ctx, id, path, Procedure::Establishment, request, transport);
    }

    /// TS 24.501 6.4.1.3. What the accept says replaces all that the session had on its old access.
    pub(super) fn establishment_accepted(&mut self, ctx: &mut Context<Ue>, accept: &Received) {
        const CLAUSE: &str = "TS 24.501 6.4.1.3";
        let Received { message, id, pti, .. } = *accept;
        let Some(path) = self.sm.close(ctx, |open| open.pti == pti).map(|closed| closed.path)
        else {
            return;
        };
        let mut grant = Grant {
            addresses: addresses_in(message),
            p_cscf: p_cscf_in(message),
            slice: message.find(&S_NSSAI).and_then(Slice::read),
            ..Grant::default()
        };
        let mut flaws = qos::apply(&mut grant, message);
        flaws.extend(qos::missing_default_rule(&grant));
        if let Some(session) = self.sessions.get_mut(id) {
            let is_single = session.path.is_none() && !message.has(&ATSSS_CONTAINER);
            if session.multi_access.take_if(|_| is_single).is_some() {
                let why =
                    format!("The accept has no ATSSS container, so session {id} has one access.");
                ctx.note("No MA PDU session", CLAUSE, why);
            }
            session.store_atsss_rules(message);
        }
        self.session_established(ctx, id, path, grant);
        if let Some(defect) = message.defect() {
            ctx.because("TS 24.501 7.5.3", format!("The accept has a bad mandatory IE: {defect}."));
            self.request_release(ctx, id, path, sm_cause::INVALID_MANDATORY_INFORMATION);
        } else if let Some(fatal) = flaws.iter().find(|flaw| flaw.culprit.is_none()) {
            ctx.because(CLAUSE, format!("{}, so the session cannot be used.", fatal.why));
            self.request_release(ctx, id, path, fatal.cause);
        } else if let Some(first) = flaws.first() {
            ctx.because(CLAUSE, format!("{}, so the UE asks for it to be deleted.", first.why));
            self.request_deletion(
                ctx,
                id,
                path,
                first.cause,
                flaws.iter().filter_map(|flaw| flaw.culprit),
            );
        }
    }

    /// TS 24.501 6.4.1.4. The UE may ask again, after any back-off; modelling choice: it does not.
    pub(super) fn establishment_rejected(&mut self, ctx: &mut Context<Ue>, reject: &Received) {
        const CLAUSE: &str = "TS 24.501 6.4.1.4";
        self.sm.close(ctx, |open| open.pti == reject.pti);
        let (id, cause) = (reject.id, cause_text(&SM_CAUSE, reject.message));
        match self.sessions.get(id).and_then(|session| session.path) {
            Some(_)
                if reject.message.get(&SM_CAUSE) == Some(sm_cause::PDU_SESSION_DOES_NOT_EXIST) =>
            {
                ctx.note(
                    "Local release",
                    CLAUSE,
                    format!("After {cause} the UE forgets session {id}."),
                );
                return self.session_unknown(ctx, id);
            }
            Some(source) => ctx.note(
                "Request rejected",
                CLAUSE,
                format!("After {cause} session {id} stays on {}.", source.name()),
            ),
            None => ctx.note(
                "Request rejected",
                CLAUSE,
                format!("After {cause} session {id} is not set up."),
            ),
        }
        self.session_failed(ctx, id);
    }
}

fn session_type(pdn_type: PdnType) -> u64 {
    match pdn_type {
        PdnType::Ipv4 => pdu_session_type::IPV4,
        PdnType::Ipv6 => pdu_session_type::IPV6,
        PdnType::Ipv4v6 => pdu_session_type::IPV4V6,
    }
}

fn wanted_options(session: &Session) -> Field {
    let ipv4 = (session.pdn_type != PdnType::Ipv6).then_some(());
    let ipv6 = (session.pdn_type != PdnType::Ipv4).then_some(());
    EPCO_UPLINK
        .build()
        .maybe(&pco::P_CSCF_IPV6_REQUEST, ipv6.filter(|_| session.is_for_ims()))
        .maybe(&pco::P_CSCF_IPV4_REQUEST, ipv4.filter(|_| session.is_for_ims()))
        .maybe(&pco::ADDRESS_VIA_NAS, ipv4)
        .maybe(&pco::DNS_IPV4_REQUEST, ipv4)
        .maybe(&pco::DNS_IPV6_REQUEST, ipv6)
}

/// The parts of the PDU address that the selected session type has a use for.
fn addresses_in(accept: &Message) -> Vec<std::net::IpAddr> {
    use pdu_session_type::{IPV4, IPV4V6, IPV6};
    let Some(address) = accept.find(&PDU_ADDRESS) else { return Vec::new() };
    let selected = accept.get(&SELECTED_PDU_SESSION_TYPE);
    let ipv4 = address.get(&IPV4_ADDRESS).filter(|_| matches!(selected, Some(IPV4 | IPV4V6)));
    let identifier =
        address.get(&INTERFACE_IDENTIFIER).filter(|_| matches!(selected, Some(IPV6 | IPV4V6)));
    ipv4.into_iter().chain(identifier.map(ipv6_address)).collect()
}
