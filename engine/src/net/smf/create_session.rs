//! Create Session on S5 and S2b (TS 29.274 7.2.1, 7.2.2): a new PDN connection, or a handover.

use handover_wire::gtpv2::*;
use handover_wire::nas::pco::{ATSSS_RESPONSE, PCO_PDU_SESSION_ID};
use handover_wire::schema::Parts;
use handover_wire::{Field, Ie, Message};

use super::bearers::qos_field;
use super::leg::{Control, Leg, LegKind};
use super::multi_access::atsss_request;
use super::place::Place;
use super::procedures::ESTABLISH_IN_EPS;
use super::qos::{Arp, Class, DEFAULT_QFI};
use super::session::{Identity, pdn_type_of};
use super::user_plane::EBIS;
use super::{Ctx, Session, Smf, listed};
use crate::net::filter::in_network;
use crate::net::gtp::{self, BearerQos, Endpoint};
use crate::net::plan::{self, DataNetwork};
use crate::sim::{Incoming, NodeId, PdnType};

const PDN_TYPES: [u64; 3] = [pdn_type::IPV4, pdn_type::IPV6, pdn_type::IPV4V6];
/// An ATSSS response with neither proxy nor measurement information. Its layout is unconfirmed.
const NO_ATSSS_PARAMETERS: &[u8] = &[0];
/// Each IE in which the UE's options can come, and the one that answers it.
static OPTIONS: [(&Ie<Parts>, &Ie<Parts>); 3] =
    [(&PCO_UPLINK, &PCO_DOWNLINK), (&APCO_UPLINK, &APCO_DOWNLINK), (&EPCO_UPLINK, &EPCO_DOWNLINK)];

/// What a Create Session Request asks for.
struct Wish {
    supi: String,
    network: &'static DataNetwork,
    kind: LegKind,
    peer: Endpoint,
    ebi: u64,
    downlink: Endpoint,
    pdu_session_id: Option<u64>,
    /// The UE's capabilities, if it wants the connection as a leg of an MA PDU session.
    atsss: Option<u64>,
}

impl Smf {
    pub(super) fn create_session(&mut self, ctx: &mut Ctx, incoming: Incoming) {
        let Some(wish) = Wish::read(ctx, &incoming) else { return };
        if incoming.message.is_set(&HI) {
            return match self.session_to_move(&incoming.message, &wish) {
                Ok(session) => session.move_to_eps(ctx, incoming, &wish),
                Err(why) => refuse(ctx, &incoming, cause::CONTEXT_NOT_FOUND, why),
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
        self.establish_in_eps(ctx, &incoming, wish, id);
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
    ) {
        let request = &incoming.message;
        let Some(wanted) = wanted_type(request) else {
            return gtp::reject_missing(ctx, incoming, None, &PAA);
        };
        let Some(mut pdn_type) = pdn_type_of(wanted, PDN_TYPES) else {
            let why = format!(
                "{} carries only IP, and PDN type {wanted} is asked for.",
                wish.network.name
            );
            return refuse(ctx, incoming, cause::PREFERRED_PDN_TYPE_NOT_SUPPORTED, why);
        };
        // On S2b too (TS 23.402 7.2.4, step D.1).
        if pdn_type == PdnType::Ipv4v6 && !request.is_set(&DAF) {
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
        session.ambr = gtp::read_ambr(request).unwrap_or(session.ambr);
        session.start_multi_access(ctx, wish.atsss);
        session.owe(incoming);
        session.begin(&ESTABLISH_IN_EPS);
        let why =
            "There is no handover indication, so this is a new PDN connection with a new address.";
        ctx.because("TS 29.274 7.2.1", why);
        self.sessions.push(session);
    }
}

impl Wish {
    /// `None` once the request has been refused.
    fn read(ctx: &mut Ctx, incoming: &Incoming) -> Option<Wish> {
        let request = &incoming.message;
        let interface = request.find(&SENDER_F_TEID).and_then(|ie| ie.get(&INTERFACE_TYPE));
        let (kind, peer) = match (interface, Endpoint::read(request, &SENDER_F_TEID)) {
            (Some(interface_type::S5_SGW_C), Some(peer)) => (LegKind::S5, peer),
            (Some(interface_type::S2B_EPDG_C), Some(peer)) => (LegKind::S2b, peer),
            _ => {
                let why = "The Sender F-TEID is not an S-GW's on S5 or an ePDG's on S2b.";
                gtp::reject_incorrect(ctx, incoming, None, &SENDER_F_TEID, why);
                return None;
            }
        };
        let bearer = request.find(&BEARER_TO_CREATE);
        let ebi = bearer.and_then(|bearer| bearer.get(&EBI)).filter(|ebi| EBIS.contains(ebi));
        let downlink = bearer.and_then(|bearer| Endpoint::read(bearer, kind.peer_f_teid()));
        let apn = request.get(&APN).unwrap_or_default().to_ascii_lowercase();
        // The operator identifier may follow the name (TS 23.003 9.1).
        let name = apn.split_once(".mnc").map_or(apn.as_str(), |(name, _)| name);
        let pdu_session_id =
            OPTIONS.iter().find_map(|(up, _)| request.find(up)?.get(&PCO_PDU_SESSION_ID));
        let atsss = OPTIONS.iter().find_map(|(up, _)| atsss_request(request.find(up)?));
        match (request.get(&IMSI), plan::data_network(name), ebi, downlink) {
            (Some(imsi), Some(network), Some(ebi), Some(downlink)) => {
                let supi = format!("imsi-{imsi}");
                return Some(Wish {
                    supi,
                    network,
                    kind,
                    peer,
                    ebi,
                    downlink,
                    pdu_session_id,
                    atsss,
                });
            }
            (None, ..) => gtp::reject_missing(ctx, incoming, None, &IMSI),
            (_, None, ..) => {
                let why = format!("The SMF serves no APN \"{apn}\".");
                refuse(ctx, incoming, cause::MISSING_OR_UNKNOWN_APN, why);
            }
            (_, _, None, _) => {
                let why = "The default bearer's EBI is not one of 5 to 15.";
                gtp::reject_incorrect(ctx, incoming, None, &EBI, why);
            }
            (.., None) => gtp::reject_missing(ctx, incoming, None, kind.peer_f_teid()),
        }
        None
    }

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
        let mut leg = wish.leg(ctx, &incoming.message);
        // TS 23.502 4.22.2.3.2.
        leg.is_one_of_two =
            self.atsss.is_some() && wish.atsss.is_some() && wish.pdu_session_id == Some(self.id());
        self.owe(&incoming);
        self.hand_over(ctx, clause, leg);
    }

    /// TS 29.274 7.2.2.
    pub fn accept_in_eps(&mut self, ctx: &mut Ctx) {
        let (Some(owed), Some(request), Some(control), Some(flow)) = (
            self.agenda.owed.take(),
            self.leg.request.take(),
            self.leg.control,
            self.flows.first().cloned(),
        ) else {
            return;
        };
        let is_s5 = self.leg.kind() == LegKind::S5;
        let cause = match wanted_type(&request) {
            Some(wanted) if wanted == self.type_among(PDN_TYPES) => cause::REQUEST_ACCEPTED,
            Some(pdn_type::IPV4V6) if !request.is_set(&DAF) => {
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
        let names_session =
            |up| request.find(up).is_some_and(|pco: &Field| pco.has(&PCO_PDU_SESSION_ID));
        // The ATSSS response has a length of two octets, which only an ePCO may hold (unconfirmed).
        let is_extended =
            self.leg.is_one_of_two && (request.is_set(&EPCOSI) || request.has(&EPCO_UPLINK));
        let carriers =
            OPTIONS.map(|(up, down)| (up, if is_extended { &EPCO_DOWNLINK } else { down }));
        let carrier = carriers.iter().find(|(up, _)| is_s5 && names_session(up));
        self.leg.mapped_qos_in =
            carrier.map(|(_, down)| *down).filter(|ie| ie.def != APCO_DOWNLINK.def);
        let mapped = self.mapped_qos(&flow, &[]);
        let options = carriers.iter().filter_map(|(up, down)| {
            let pco = mapped.clone().filter(|pco| pco.def == &down.def);
            let pco = pco.unwrap_or_else(|| down.build());
            self.answer_options(
                request.find(up)?,
                pco.maybe(&ATSSS_RESPONSE, is_extended.then_some(NO_ATSSS_PARAMETERS)),
            )
        });
        let response = CREATE_SESSION_RESPONSE
            .build()
            .with(&TEID, control.peer.teid)
            .with(&CAUSE, cause)
            .and(f_teid(&PGW_F_TEID, interface, control.own_teid, NodeId::Smf.address()))
            .and(paa(self.ipv4(), self.ipv6()))
            .maybe(&APN_RESTRICTION, is_s5.then_some(apn_restriction::NONE))
            .and(gtp::ambr(self.ambr))
            .and(bearer)
            .and_all(self.charging_gateway())
            .and_all(options);
        self.leg.bearer_mut(DEFAULT_QFI).qos = Some(flow.qos());
        self.leg.ambr = self.ambr;
        ctx.respond(owed.request, response);
    }
}

/// S2b has no PDN Type IE, only the one in the PAA (TS 29.274 Table 7.2.1-1).
fn wanted_type(request: &Field) -> Option<u64> {
    request.get(&PDN_TYPE).or_else(|| request.find(&PAA)?.get(&PAA_PDN_TYPE))
}

fn class_in(bearer: &Field) -> Option<Class> {
    let qos = BearerQos::read(bearer).filter(|qos| qos.priority > 0)?;
    let BearerQos { priority, may_pre_empt, is_pre_emptable: pre_emptable, .. } = qos;
    Some(Class { five_qi: qos.eps.qci.into(), arp: Arp { priority, may_pre_empt, pre_emptable } })
}

fn refuse(ctx: &mut Ctx, incoming: &Incoming, cause: u64, why: String) {
    gtp::reject(ctx, incoming, None, CAUSE.of(cause), "TS 29.274 8.4", why);
}
