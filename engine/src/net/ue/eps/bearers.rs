//! EPS bearer contexts in the UE (TS 24.301 6.4), with the checks of 7.3 and 7.5.3.

use handover_wire::naseps::*;
use handover_wire::{Fault, Field, Kind, Message};

use super::receive::esm_status;
use super::transactions::Purpose;
use crate::net::gtp::{self, TftTarget};
use crate::net::ue::ims::p_cscf_in;
use crate::net::ue::session::ipv6_address;
use crate::net::ue::{Bearer, Grant, Path, Slice, Ue, sm};
use crate::sim::{Context, Forwarding};

const FIRST_EBI: u64 = 5;
const RESERVED_PTI: u64 = 255;

/// An ESM cause, its clause, and why.
type Objection = (u64, &'static str, String);

/// Gives the EBI. `is_asked_for` says whether the PTI is one that the request may have.
fn check_header(request: &Message, is_asked_for: bool) -> Result<u64, Objection> {
    let (pti, ebi) =
        (request.get(&PTI).unwrap_or(0), request.get(&EPS_BEARER_IDENTITY).unwrap_or(0));
    if !is_asked_for {
        let cause = if matches!(pti, 0 | RESERVED_PTI) {
            esm_cause::INVALID_PTI_VALUE
        } else {
            esm_cause::PTI_MISMATCH
        };
        Err((cause, "TS 24.301 7.3.1", format!("PTI {pti} names no request of the UE.")))
    } else if ebi < FIRST_EBI {
        Err((
            esm_cause::INVALID_EPS_BEARER_IDENTITY,
            "TS 24.301 7.3.2",
            format!("EBI {ebi} is unassigned or reserved."),
        ))
    } else if let Some(defect) = request.defect() {
        Err((
            esm_cause::INVALID_MANDATORY_INFORMATION,
            "TS 24.301 7.5.3",
            format!("The request cannot be acted on. {defect}."),
        ))
    } else {
        Ok(ebi)
    }
}

fn answer(
    ctx: &mut Context<Ue>,
    request: &Message,
    [accept, reject]: [&'static Kind; 2],
    result: Result<(), Objection>,
) -> Message {
    let answer = match result {
        Ok(()) => accept.build(),
        Err((cause, clause, why)) => {
            ctx.because(clause, why);
            reject.build().with(&ESM_CAUSE, cause)
        }
    };
    answer.maybe(&EPS_BEARER_IDENTITY, request.get(&EPS_BEARER_IDENTITY))
}

fn filters_after(
    request: &Message,
    tft: &Field,
    target: TftTarget,
    clause: &'static str,
) -> Result<Vec<TftFilter>, Objection> {
    let is_garbled = request.diagnostics.iter().any(|diagnostic| {
        diagnostic.fault != Fault::UnknownMessage
            && diagnostic.bit.is_some_and(|bit| tft.bits.contains(&bit))
    });
    if is_garbled {
        return Err((
            esm_cause::SYNTACTICAL_ERROR_IN_THE_TFT_OPERATION,
            clause,
            "The TFT cannot be read.".to_owned(),
        ));
    }
    gtp::apply_tft(tft, target)
        .map_err(|error| (error.esm_cause, clause, format!("The TFT {}.", error.why)))
}

/// Stores the APN-AMBR, and what the bearer becomes in 5GS (TS 24.501 6.1.4.1).
fn store_options(grant: &mut Grant, request: &Message, ebi: u64) {
    grant.ambr = request.find(&APN_AMBR).and_then(BitRates::read_apn_ambr).or(grant.ambr);
    if let Some(options) = request.find(&EPCO_DOWNLINK).or(request.find(&PCO_DOWNLINK)) {
        let slice = options.get(&PCO_SST).map(|sst| Slice { sst, sd: options.get(&PCO_SD) });
        grant.slice = slice.or(grant.slice);
        sm::apply_mapped_qos(grant, options, ebi);
    }
}

/// Adds or replaces a bearer. A filter of another bearer gives way to one of the same precedence.
fn store_bearer(grant: &mut Grant, bearer: Bearer) {
    for other in &mut grant.bearers {
        other
            .filters
            .retain(|old| bearer.filters.iter().all(|new| new.precedence != old.precedence));
    }
    match grant.bearers.iter_mut().find(|old| old.ebi == bearer.ebi) {
        Some(old) => *old = bearer,
        None => grant.bearers.push(bearer),
    }
}

impl Ue {
    /// The session that has this bearer, and whether it is the default one.
    fn owner(&self, ebi: u64) -> Option<(u64, bool)> {
        let session = self.sessions.with_bearer(ebi)?;
        Some((session.id, session.grant.bearers.first()?.ebi == ebi))
    }

    /// TS 24.301 6.4.1.3 and 6.4.1.4. Gives the answer, which may have to go inside another message.
    pub(super) fn activate_default_bearer(
        &mut self,
        ctx: &mut Context<Ue>,
        request: &Message,
    ) -> Message {
        let ids = request.get(&PTI).zip(request.get(&EPS_BEARER_IDENTITY));
        let is_held = ids.is_some_and(|(_, ebi)| self.owner(ebi).is_some());
        let result = if is_held && ids == self.eps.transactions.accepted {
            ctx.because(
                "TS 24.301 7.3.1",
                "The UE has accepted this request before, and does so again.",
            );
            Ok(())
        } else {
            self.take_default_bearer(ctx, request)
        };
        let kinds = [
            &ACTIVATE_DEFAULT_EPS_BEARER_CONTEXT_ACCEPT,
            &ACTIVATE_DEFAULT_EPS_BEARER_CONTEXT_REJECT,
        ];
        answer(ctx, request, kinds, result)
    }

    fn take_default_bearer(
        &mut self,
        ctx: &mut Context<Ue>,
        request: &Message,
    ) -> Result<(), Objection> {
        let open =
            self.eps.transactions.named_by(request).filter(|open| open.purpose == Purpose::Connect);
        let checked = check_header(request, open.is_some());
        let Some(id) = open.map(|open| open.session) else { return checked.map(|_| ()) };
        self.eps.transactions.close_for(ctx, id);
        let ipv6 = request.get(&IPV6_INTERFACE_IDENTIFIER).map(ipv6_address);
        let addresses: Vec<_> = request.get(&IPV4_ADDRESS).into_iter().chain(ipv6).collect();
        let no_address = || {
            (
                esm_cause::REQUEST_REJECTED,
                "TS 24.301 6.4.1.4",
                "The UE has been given no IP address.".to_owned(),
            )
        };
        let checked =
            checked.and_then(|ebi| if addresses.is_empty() { Err(no_address()) } else { Ok(ebi) });
        let ebi = checked.inspect_err(|_| self.session_failed(ctx, id))?;
        // TS 24.301 6.4.1.5: whatever had this EBI is gone.
        self.remove_bearer(ctx, ebi);
        let qos = request.find(&EPS_QOS).and_then(EpsQos::read).unwrap_or_default();
        let mut grant = Grant {
            addresses,
            p_cscf: p_cscf_in(request),
            bearers: vec![Bearer { ebi, qos, filters: Vec::new() }],
            ..Grant::default()
        };
        store_options(&mut grant, request, ebi);
        // The network may have chosen another APN than the one that was asked for.
        if let (Some(session), Some(apn)) =
            (self.sessions.get_mut(id), request.get(&ACCESS_POINT_NAME))
        {
            session.dnn = apn.split(".mnc").next().unwrap_or_default().to_owned();
        }
        self.eps.transactions.accepted = request.get(&PTI).map(|pti| (pti, ebi));
        self.session_established(ctx, id, Path::Eutra, grant);
        Ok(())
    }

    /// TS 24.301 6.4.2.3 to 6.4.2.5.
    pub(super) fn activate_dedicated_bearer(&mut self, ctx: &mut Context<Ue>, request: &Message) {
        let result = self.take_dedicated_bearer(ctx, request);
        let kinds = [
            &ACTIVATE_DEDICATED_EPS_BEARER_CONTEXT_ACCEPT,
            &ACTIVATE_DEDICATED_EPS_BEARER_CONTEXT_REJECT,
        ];
        let answer = answer(ctx, request, kinds, result);
        self.eps_send(ctx, answer);
    }

    fn take_dedicated_bearer(
        &mut self,
        ctx: &mut Context<Ue>,
        request: &Message,
    ) -> Result<(), Objection> {
        let ebi = check_header(request, request.get(&PTI) == Some(0))?;
        let linked = request.get(&LINKED_EPS_BEARER_IDENTITY).unwrap_or(0);
        let Some((id, true)) = self.owner(linked).filter(|_| linked != ebi) else {
            let why = format!("Linked EBI {linked} names no default bearer.");
            return Err((esm_cause::INVALID_EPS_BEARER_IDENTITY, "TS 24.301 6.4.2.5", why));
        };
        let filters = request
            .find(&TFT)
            .map(|tft| filters_after(request, tft, TftTarget::NewBearer, "TS 24.301 6.4.2.4"));
        let filters = filters.transpose()?.unwrap_or_default();
        self.remove_bearer(ctx, ebi);
        if let Some(session) = self.sessions.get_mut(id) {
            let qos = request.find(&EPS_QOS).and_then(EpsQos::read).unwrap_or_default();
            store_bearer(&mut session.grant, Bearer { ebi, qos, filters });
            store_options(&mut session.grant, request, ebi);
        }
        Ok(())
    }

    /// TS 24.301 6.4.3.3 and 6.4.3.4.
    pub(super) fn modify_bearer(&mut self, ctx: &mut Context<Ue>, request: &Message) {
        let result = self.change_bearer(request);
        let answer = answer(
            ctx,
            request,
            [&MODIFY_EPS_BEARER_CONTEXT_ACCEPT, &MODIFY_EPS_BEARER_CONTEXT_REJECT],
            result,
        );
        self.eps_send(ctx, answer);
    }

    fn change_bearer(&mut self, request: &Message) -> Result<(), Objection> {
        let ebi = check_header(request, request.get(&PTI) == Some(0))?;
        let unknown = || {
            (
                esm_cause::INVALID_EPS_BEARER_IDENTITY,
                "TS 24.301 7.3.2",
                format!("The UE has no bearer {ebi}."),
            )
        };
        let (id, is_default) = self.owner(ebi).ok_or_else(unknown)?;
        let grant = &mut self.sessions.get_mut(id).ok_or_else(unknown)?.grant;
        let mut bearer =
            grant.bearers.iter().find(|bearer| bearer.ebi == ebi).ok_or_else(unknown)?.clone();
        if let Some(tft) = request.find(&TFT) {
            let target = if is_default {
                TftTarget::Default(&bearer.filters)
            } else {
                TftTarget::Dedicated(&bearer.filters)
            };
            bearer.filters = filters_after(request, tft, target, "TS 24.301 6.4.3.4")?;
        }
        bearer.qos = request.find(&NEW_EPS_QOS).and_then(EpsQos::read).unwrap_or(bearer.qos);
        store_bearer(grant, bearer);
        store_options(grant, request, ebi);
        Ok(())
    }

    /// TS 24.301 6.4.4.3. A bearer that the UE does not have is accepted too (7.3.2 j).
    pub(super) fn deactivate_bearer(&mut self, ctx: &mut Context<Ue>, request: &Message) {
        let ebi = request.get(&EPS_BEARER_IDENTITY).unwrap_or(0);
        let owner = self.owner(ebi);
        if owner.is_some()
            && request.get(&PTI) != Some(0)
            && self.eps.transactions.named_by(request).is_none()
        {
            ctx.because("TS 24.301 7.3.1", "The PTI names no request of the UE.");
            return self.eps_send(ctx, esm_status(request, esm_cause::PTI_MISMATCH));
        }
        self.eps_send(
            ctx,
            DEACTIVATE_EPS_BEARER_CONTEXT_ACCEPT.build().with(&EPS_BEARER_IDENTITY, ebi),
        );
        match owner {
            Some((id, true)) => {
                if request.get(&ESM_CAUSE) == Some(esm_cause::REACTIVATION_REQUESTED) {
                    self.reopen_soon(ctx, id);
                }
                self.end_pdn_connection(ctx, id);
            }
            _ => self.remove_bearer(ctx, ebi),
        }
    }

    /// TS 24.301 6.4.4.6: a bearer does not outlive its radio bearer while the UE is connected.
    pub(in crate::net::ue) fn eps_radio_bearer_released(
        &mut self,
        ctx: &mut Context<Ue>,
        ebi: u64,
    ) {
        self.deactivate_locally(ctx, ebi, "TS 24.301 6.4.4.6", "has no radio bearer");
    }

    pub(super) fn drop_bearers_without_radio(&mut self, ctx: &mut Context<Ue>) {
        for ebi in self.eps_bearers() {
            if matches!(self.lte_uplink(ebi), Forwarding::Stop(_)) {
                self.eps_radio_bearer_released(ctx, ebi);
            }
        }
    }

    pub(super) fn deactivate_locally(
        &mut self,
        ctx: &mut Context<Ue>,
        ebi: u64,
        clause: &'static str,
        why: &str,
    ) {
        let Some((id, is_default)) = self.owner(ebi) else { return };
        ctx.note("Local release", clause, format!("Bearer {ebi} {why}, so the UE deactivates it."));
        if is_default { self.end_pdn_connection(ctx, id) } else { self.remove_bearer(ctx, ebi) }
    }

    pub(super) fn end_pdn_connection(&mut self, ctx: &mut Context<Ue>, id: u64) {
        self.session_released(ctx, id, Path::Eutra);
        self.eps_session_left(ctx, id);
    }

    /// With a default bearer goes its session; with a dedicated one, the QoS flows that were mapped to it.
    fn remove_bearer(&mut self, ctx: &mut Context<Ue>, ebi: u64) {
        let Some((id, is_default)) = self.owner(ebi) else { return };
        if is_default {
            self.eps.transactions.close_for(ctx, id);
            return self.session_released(ctx, id, Path::Eutra);
        }
        let Some(Grant { bearers, flows, rules, .. }) =
            self.sessions.get_mut(id).map(|s| &mut s.grant)
        else {
            return;
        };
        bearers.retain(|bearer| bearer.ebi != ebi);
        for flow in flows.extract_if(.., |flow| flow.ebi == Some(ebi)) {
            rules.retain(|rule| rule.qfi != flow.qfi);
        }
    }
}
