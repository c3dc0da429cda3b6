//! The requests of an S-GW or an ePDG: Create Session, Modify Bearer and Delete Session (TS 29.274 7.2).

use handover_wire::gtpv2::*;
use handover_wire::nas::eps_qos::BitRates;
use handover_wire::nas::pco::PCO_PDU_SESSION_ID;
use handover_wire::schema::Parts;
use handover_wire::{Field, Ie, Kind, Message};

use super::agenda::{Awaited, Owed};
use super::bearers::{ambr_field, class_in, qos_field};
use super::leg::{Control, Endpoint, Leg, LegKind, Role};
use super::place::Place;
use super::procedures::{ESTABLISH_IN_EPS, MODIFY_BEARERS};
use super::qos::DEFAULT_QFI;
use super::session::{Identity, pdn_type_of};
use super::user_plane::EBIS;
use super::{Ctx, Session, Smf, listed};
use crate::net::filter::in_network;
use crate::net::plan::{self, DataNetwork};
use crate::sim::{Incoming, NodeId, PdnType};

const PDN_TYPES: [u64; 3] = [pdn_type::IPV4, pdn_type::IPV6, pdn_type::IPV4V6];
/// Each IE in which the UE's options can come, and the one that answers it.
static OPTIONS: [(&Ie<Parts>, &Ie<Parts>); 3] =
    [(&PCO_UPLINK, &PCO_DOWNLINK), (&APCO_UPLINK, &APCO_DOWNLINK), (&EPCO_UPLINK, &EPCO_DOWNLINK)];

/// The Cause that refuses a request, its clause, and the reason for it.
type Objection = (Field, &'static str, String);

/// What a Create Session Request asks for.
struct Wish {
    supi: String,
    network: &'static DataNetwork,
    kind: LegKind,
    peer: Endpoint,
    ebi: u64,
    downlink: Endpoint,
    pdu_session_id: Option<u64>,
}

impl Smf {
    pub(super) fn receive_gtp(&mut self, ctx: &mut Ctx, incoming: Incoming) {
        let request = &incoming.message;
        let name = request.name();
        if response_to(request.kind).is_none()
            || request.defect().is_some() && rejection(request).is_none()
        {
            return ctx.note(
                "Discarded",
                "TS 29.274 7.7",
                format!("The SMF cannot act on this {name}."),
            );
        }
        let teid = request.get(&TEID);
        let is_named =
            |leg: &Leg| leg.control.is_some_and(|control| Some(control.own_teid) == teid);
        let session = self.find(|session| session.legs().any(is_named));
        let leg = session.as_ref().and_then(|session| session.legs().find(|leg| is_named(leg)));
        let (kind, control) = (leg.map(Leg::kind), leg.and_then(|leg| leg.control));
        let peer_teid = request.get(&SENDER_F_TEID).or(control.map(|control| control.peer.teid));
        if let Some((cause, defect)) = rejection(request).zip(request.defect()) {
            let why = format!("The request cannot be acted on: {defect}.");
            object(ctx, &incoming, peer_teid, (cause, "TS 29.274 7.7", why));
        } else if request.is(&CREATE_SESSION_REQUEST) {
            match read_wish(request) {
                Ok(wish) => self.create_session(ctx, incoming, wish),
                Err(objection) => object(ctx, &incoming, peer_teid, objection),
            }
        } else if let Some((session, kind)) = session.zip(kind) {
            if request.is(&MODIFY_BEARER_REQUEST) {
                session.receive_modify_bearer(ctx, incoming, kind);
            } else {
                session.receive_delete_session(ctx, incoming, kind);
            }
        } else {
            let why = format!("No PDN connection has the TEID {:#010x}.", teid.unwrap_or(0));
            object(
                ctx,
                &incoming,
                None,
                (CAUSE.of(cause::CONTEXT_NOT_FOUND), "TS 29.274 5.5.2", why),
            );
        }
    }

    fn create_session(&mut self, ctx: &mut Ctx, incoming: Incoming, wish: Wish) {
        let peer_teid = Some(wish.peer.teid);
        if incoming.message.is_set(&HI) {
            return match self.session_to_move(&incoming.message, &wish) {
                Ok(session) => session.move_to_eps(ctx, incoming, &wish),
                Err(why) => {
                    let cause = CAUSE.of(cause::CONTEXT_NOT_FOUND);
                    object(ctx, &incoming, peer_teid, (cause, "TS 29.274 8.4", why));
                }
            };
        }
        // The core numbers the sessions of a UE that does not (TS 29.571 5.4.2).
        let own_id = wish.ebi + if wish.kind == LegKind::S5 { 64 } else { 80 };
        let id = wish.pdu_session_id.unwrap_or(own_id);
        let has_bearer =
            |leg: &Leg| leg.kind() == wish.kind && leg.ebi(DEFAULT_QFI) == Some(wish.ebi);
        let collides =
            |s: &Session| s.identity.supi == wish.supi && (s.id() == id || has_bearer(&s.leg));
        if let Some(session) = self.find(collides) {
            // The peer has reused the bearer's identity, so it has no old one to delete.
            if has_bearer(&session.leg) {
                session.leg.control = None;
            }
            return session.make_way(ctx, "TS 29.274 7.2.1", incoming);
        }
        if let Err(objection) = self.establish_in_eps(ctx, &incoming, wish, id) {
            object(ctx, &incoming, peer_teid, objection);
        }
    }

    fn session_to_move(&mut self, request: &Message, wish: &Wish) -> Result<&mut Session, String> {
        let (supi, apn) = (&wish.supi, wish.network.name);
        let to_apn =
            self.sessions.iter_mut().filter(|s| s.identity.supi == *supi && s.identity.dnn == apn);
        let session = to_apn.max_by_key(|session| Some(session.id()) == wish.pdu_session_id);
        let session = session.ok_or_else(|| {
            format!("The handover indication is set, but {supi} has no connection to {apn}.")
        })?;
        // Modelling choice: the standard names no cause for an address that is not the session's.
        let paa = request.find(&PAA);
        let stated = [&PAA_IPV4, &PAA_IPV6].into_iter().filter_map(|ie| paa?.get(ie));
        let foreign = stated.filter(|address| !address.is_unspecified()).find(|address| {
            let prefix = if address.is_ipv4() { 32 } else { 64 };
            !session.addresses().any(|own| in_network((own, prefix), *address))
        });
        match foreign {
            Some(address) => {
                let own = listed(session.addresses());
                Err(format!("The PAA names {address}, but the connection to {apn} has {own}."))
            }
            None => Ok(session),
        }
    }

    fn establish_in_eps(
        &mut self,
        ctx: &mut Ctx,
        incoming: &Incoming,
        wish: Wish,
        pdu_session_id: u64,
    ) -> Result<(), Objection> {
        let request = &incoming.message;
        let wanted = wanted_type(request).ok_or_else(|| missing(request, &PAA))?;
        let mut pdn_type = pdn_type_of(wanted, PDN_TYPES).ok_or_else(|| {
            let why = format!(
                "{} carries only IP, and PDN type {wanted} is asked for.",
                wish.network.name
            );
            (CAUSE.of(cause::PREFERRED_PDN_TYPE_NOT_SUPPORTED), "TS 29.274 8.4", why)
        })?;
        if pdn_type == PdnType::Ipv4v6 && wish.kind == LegKind::S5 && !request.is_set(&DAF) {
            ctx.because(
                "TS 23.401 5.3.1.1",
                "The Dual Address Bearer Flag is clear, so IPv4 is chosen.",
            );
            pdn_type = PdnType::Ipv4;
        }
        let leg = wish.leg(ctx, request);
        let identity = Identity {
            supi: wish.supi,
            gpsi: request.get(&MSISDN).map(|digits| format!("msisdn-{digits}")),
            pei: request.get(&MEI).map(|digits| {
                format!("{}-{digits}", if digits.len() == 16 { "imeisv" } else { "imei" })
            }),
            pdu_session_id,
            dnn: wish.network.name,
            sst: plan::SST,
            sd: None,
        };
        let mut session = self.new_session(ctx, identity, wish.network, leg);
        session.pdn_type = pdn_type;
        let class = request.find(&BEARER_TO_CREATE).and_then(class_in);
        session.amend_default_class(|local| class.unwrap_or(local));
        if let Some((uplink, downlink)) = request.get(&AMBR_UPLINK).zip(request.get(&AMBR_DOWNLINK))
        {
            session.ambr = BitRates { uplink, downlink };
        }
        session.owe(incoming);
        session.begin(&ESTABLISH_IN_EPS);
        let why =
            "There is no handover indication, so this is a new PDN connection with a new address.";
        ctx.because("TS 29.274 7.2.1", why);
        self.sessions.push(session);
        Ok(())
    }
}

impl Wish {
    fn leg(&self, ctx: &mut Ctx, request: &Message) -> Leg {
        let mut leg = Leg::new(Place::new(self.kind).with_gtp(request), request.root.clone());
        leg.control = Some(Control { own_teid: ctx.allocate(), peer: self.peer });
        let bearer = leg.bearer_mut(DEFAULT_QFI);
        (bearer.ebi, bearer.downlink) = (Some(self.ebi), Some(self.downlink));
        leg
    }
}

impl Session {
    fn move_to_eps(&mut self, ctx: &mut Ctx, incoming: Incoming, wish: &Wish) {
        let Some(incoming) = self.interrupt(ctx, incoming) else { return };
        let clause =
            if wish.kind == LegKind::S5 { "TS 23.402 8.2.1.1" } else { "TS 23.402 8.6.2.1" };
        let leg = wish.leg(ctx, &incoming.message);
        self.owe(&incoming);
        self.hand_over(ctx, clause, leg);
    }

    /// TS 29.274 7.2.2.
    pub fn accept_in_eps(&mut self, ctx: &mut Ctx) {
        let (Some(owed), Some(request), Some(control), Some(flow)) = (
            self.agenda.owed.take(),
            self.leg.request.take(),
            self.leg.control,
            self.flows.first(),
        ) else {
            return;
        };
        let is_s5 = self.leg.kind() == LegKind::S5;
        let cause = match wanted_type(&request) {
            Some(wanted) if wanted == self.type_among(PDN_TYPES) => cause::REQUEST_ACCEPTED,
            Some(pdn_type::IPV4V6) if is_s5 && !request.is_set(&DAF) => {
                cause::NEW_PDN_TYPE_DUE_TO_SINGLE_ADDRESS_BEARER_ONLY
            }
            Some(_) => cause::NEW_PDN_TYPE_DUE_TO_NETWORK_PREFERENCE,
            None => cause::REQUEST_ACCEPTED,
        };
        let interface = if is_s5 { interface_type::S5_PGW_C } else { interface_type::S2B_PGW_C };
        let bearer = BEARER_CREATED
            .build()
            .maybe(&EBI, self.leg.ebi(DEFAULT_QFI))
            .and_all(self.leg.own_f_teid(DEFAULT_QFI))
            .and(qos_field(&flow.qos()))
            .with(&CHARGING_ID, flow.charging_id);
        let options =
            OPTIONS.iter().filter_map(|(up, down)| self.answer_options(request.find(up)?, down));
        let charging_gateway = self.charging.uri.as_ref().map(|_| NodeId::Chf.address());
        let response = CREATE_SESSION_RESPONSE
            .build()
            .with(&TEID, control.peer.teid)
            .with(&CAUSE, cause)
            .and(f_teid(&PGW_F_TEID, interface, control.own_teid, NodeId::Smf.address()))
            .and(paa(self.ipv4(), self.ipv6()))
            .maybe(&APN_RESTRICTION, is_s5.then_some(apn_restriction::NONE))
            .and(ambr_field(self.ambr))
            .and(bearer)
            .maybe(&CHARGING_GATEWAY_ADDRESS, charging_gateway)
            .and_all(options);
        self.leg.bearer_mut(DEFAULT_QFI).qos = Some(flow.qos());
        self.leg.ambr = self.ambr;
        ctx.respond(owed.request, response);
    }

    /// TS 29.274 7.2.7.
    fn receive_modify_bearer(&mut self, ctx: &mut Ctx, incoming: Incoming, kind: LegKind) {
        let Some(incoming) = self.when_listening(incoming) else { return };
        let request = &incoming.message;
        let contexts = request.all(&BEARER_TO_MODIFY);
        let is_known =
            |c: &&Field| self.leg.bearers.iter().any(|b| b.ebi.is_some() && b.ebi == c.get(&EBI));
        if kind != self.leg.kind() || !contexts.is_empty() && !contexts.iter().any(is_known) {
            let why = format!("The request names no bearer that is in use on the {kind}.");
            let objection = (CAUSE.of(cause::CONTEXT_NOT_FOUND), "TS 29.274 7.2.8", why);
            return object(ctx, &incoming, self.peer_teid(kind), objection);
        }
        if !self.awaits(Awaited::ModifyBearer) && !self.agenda.is_idle() {
            return self.hold(incoming);
        }
        for context in contexts {
            let tunnel = context.find(&S5U_SGW_F_TEID).and_then(Endpoint::read);
            let named =
                self.leg.bearers.iter_mut().filter(|bearer| bearer.ebi == context.get(&EBI));
            named.for_each(|bearer| bearer.downlink = tunnel.or(bearer.downlink));
        }
        let peer = request.find(&SENDER_F_TEID).and_then(Endpoint::read);
        self.leg.control.iter_mut().for_each(|control| control.peer = peer.unwrap_or(control.peer));
        self.leg.place = self.leg.place.clone().with_gtp(request);
        self.owe(&incoming);
        if !self.awaits(Awaited::ModifyBearer) {
            self.begin(&MODIFY_BEARERS);
        } else if request.is_set(&HI) {
            self.stop_waiting(ctx, Awaited::ModifyBearer);
        } else {
            let text = "The Modify Bearer Request has no handover indication, so downlink stays where it is.";
            ctx.note("No downlink switch", "TS 23.402 8.2.1.1", text);
            self.confirm_modify_bearer(ctx);
        }
    }

    /// TS 29.274 7.2.8.
    pub fn confirm_modify_bearer(&mut self, ctx: &mut Ctx) {
        let Some(owed) = self.agenda.owed.take() else { return };
        let bearers = self.flows.iter().filter_map(|flow| {
            let bearer = BEARER_MODIFIED.build().with(&EBI, self.leg.ebi(flow.qfi)?);
            Some(bearer.with(&CHARGING_ID, flow.charging_id))
        });
        let response = MODIFY_BEARER_RESPONSE.build().maybe(&TEID, self.peer_teid(self.leg.kind()));
        ctx.respond(owed.request, response.and_all(bearers));
    }

    /// TS 29.274 7.2.9.1. On a leg that a handover is leaving or entering, it ends only that leg.
    fn receive_delete_session(&mut self, ctx: &mut Ctx, incoming: Incoming, kind: LegKind) {
        let Some(incoming) = self.when_listening(incoming) else { return };
        let peer_teid = self.peer_teid(kind);
        let default =
            self.legs().find(|leg| leg.kind() == kind).and_then(|leg| leg.ebi(DEFAULT_QFI));
        if let Some(linked) = incoming.message.get(&LINKED_EBI).filter(|ebi| Some(*ebi) != default)
        {
            let why = format!("EPS bearer {linked} is not the default bearer of this connection.");
            let objection = (CAUSE.of(cause::CONTEXT_NOT_FOUND), "TS 29.274 7.2.10.1", why);
            return object(ctx, &incoming, peer_teid, objection);
        }
        if kind != self.leg.kind() {
            ctx.because(
                "TS 29.274 7.2.9.1",
                format!("The session is leaving the {kind}, so it goes on."),
            );
            self.other_legs.retain(|leg| leg.kind() != kind);
            self.leg.role = Role::Serving;
        } else if self.leg.role == Role::Target {
            self.leg.control = None;
            self.give_up_all(ctx);
            self.cancel_handover();
        } else {
            let Some(incoming) = self.interrupt(ctx, incoming) else { return };
            self.owe(&incoming);
            return self.release(|session, ctx| {
                let teid = session.peer_teid(session.leg.kind());
                if let Some(owed) = session.agenda.owed.take() {
                    ctx.respond(owed.request, DELETE_SESSION_RESPONSE.build().maybe(&TEID, teid));
                }
            });
        }
        ctx.respond(incoming.request, DELETE_SESSION_RESPONSE.build().maybe(&TEID, peer_teid));
    }

    fn peer_teid(&self, kind: LegKind) -> Option<u64> {
        Some(self.legs().find(|leg| leg.kind() == kind)?.control?.peer.teid)
    }

    pub fn refuse_gtp(&self, ctx: &mut Ctx, owed: Owed, cause: u64) {
        refuse(ctx, owed, self.peer_teid(self.leg.kind()), CAUSE.of(cause));
    }
}

fn read_wish(request: &Message) -> Result<Wish, Objection> {
    let incorrect = |ie: &Field, why: &str| {
        let value = cause::MANDATORY_IE_INCORRECT;
        let cause = ie.tag.map_or_else(|| CAUSE.of(value), |tag| cause_about(value, tag));
        (cause, "TS 29.274 7.7.8", why.to_owned())
    };
    let sender = request.find(&SENDER_F_TEID).ok_or_else(|| missing(request, &SENDER_F_TEID))?;
    let (kind, peer) = match (sender.get(&INTERFACE_TYPE), Endpoint::read(sender)) {
        (Some(interface_type::S5_SGW_C), Some(peer)) => (LegKind::S5, peer),
        (Some(interface_type::S2B_EPDG_C), Some(peer)) => (LegKind::S2b, peer),
        _ => {
            return Err(incorrect(
                sender,
                "The Sender F-TEID is not an S-GW's on S5 or an ePDG's on S2b.",
            ));
        }
    };
    let bearer =
        request.find(&BEARER_TO_CREATE).ok_or_else(|| missing(request, &BEARER_TO_CREATE))?;
    let ebi = bearer.get(&EBI).filter(|ebi| EBIS.contains(ebi));
    let ebi =
        ebi.ok_or_else(|| incorrect(bearer, "The default bearer's EBI is not one of 5 to 15."))?;
    let tunnel = kind.peer_f_teid();
    let downlink =
        bearer.find(tunnel).and_then(Endpoint::read).ok_or_else(|| missing(bearer, tunnel))?;
    let imsi = request.get(&IMSI).ok_or_else(|| missing(request, &IMSI))?;
    let apn = request.get(&APN).unwrap_or_default().to_ascii_lowercase();
    // The operator identifier may follow the name (TS 23.003 9.1).
    let name = apn.split_once(".mnc").map_or(apn.as_str(), |(name, _)| name);
    let network = plan::data_network(name).ok_or_else(|| {
        let why = format!("The SMF serves no APN \"{apn}\".");
        (CAUSE.of(cause::MISSING_OR_UNKNOWN_APN), "TS 29.274 8.4", why)
    })?;
    let pdu_session_id =
        OPTIONS.iter().find_map(|(up, _)| request.find(up)?.get(&PCO_PDU_SESSION_ID));
    Ok(Wish { supi: format!("imsi-{imsi}"), network, kind, peer, ebi, downlink, pdu_session_id })
}

/// S2b has no PDN Type IE, only the one in the PAA (TS 29.274 Table 7.2.1-1).
fn wanted_type(request: &Field) -> Option<u64> {
    request.get(&PDN_TYPE).or_else(|| request.find(&PAA)?.get(&PAA_PDN_TYPE))
}

fn missing<T>(holder: &Field, ie: &'static Ie<T>) -> Objection {
    let value = cause::CONDITIONAL_IE_MISSING;
    let tag = holder.def.member(&ie.def).and_then(|member| member.tag);
    let cause = tag.map_or_else(|| CAUSE.of(value), |tag| cause_about(value, tag));
    (cause, "TS 29.274 7.7.6", format!("The request lacks its {}.", ie.def.name))
}

fn response_to(request: &Kind) -> Option<&'static Kind> {
    let pairs = [
        (&CREATE_SESSION_REQUEST, &CREATE_SESSION_RESPONSE),
        (&MODIFY_BEARER_REQUEST, &MODIFY_BEARER_RESPONSE),
        (&DELETE_SESSION_REQUEST, &DELETE_SESSION_RESPONSE),
    ];
    pairs.into_iter().find(|(known, _)| *known == request).map(|(_, response)| response)
}

fn object(ctx: &mut Ctx, incoming: &Incoming, teid: Option<u64>, (cause, clause, why): Objection) {
    ctx.because(clause, why);
    refuse(ctx, Owed { request: incoming.request, kind: incoming.message.kind }, teid, cause);
}

fn refuse(ctx: &mut Ctx, owed: Owed, teid: Option<u64>, cause: Field) {
    if let Some(response) = response_to(owed.kind) {
        ctx.respond(owed.request, response.build().with(&TEID, teid.unwrap_or(0)).and(cause));
    }
}
