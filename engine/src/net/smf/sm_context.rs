//! Nsmf_PDUSession (TS 29.502 5.2.2): the AMF's requests, and the 5GSM messages inside them.

use handover_wire::nas5gs;
use handover_wire::sbi::{self, n2_sm_info_type, request_type, up_cnx_state};
use handover_wire::{Field, Message};

use super::agenda::Awaited;
use super::from_ue::{Objection, check_establishment, object};
use super::leg::{Leg, LegKind};
use super::n1::SESSION_TYPES;
use super::place::Place;
use super::procedures::{ACTIVATE, DEACTIVATE, ESTABLISH_IN_5GS};
use super::refusal::Refusal;
use super::session::{Identity, pdn_type_of};
use super::{Ctx, Session, Smf, named};
use crate::net::{nas_values, plan, service};
use crate::sim::{Incoming, NodeId};

const ESTABLISHMENT: &str = "TS 23.502 4.3.2.2.1";

/// The AMF's association with a session. It can outlive the session's leg in 5GS.
pub(super) struct SmContext {
    pub status_uri: String,
    pub guami: Option<Field>,
    /// The session may move to EPS over N26, so its flows need EBIs.
    pub has_n26: bool,
    /// The EBIs that the AMF has assigned and not been given back.
    pub ebis: Vec<u64>,
    /// The AMF has been told of it.
    pub is_created: bool,
    /// The last request for the session was answered with an accept, and with no reject after it.
    pub has_accepted: bool,
}

impl Smf {
    /// TS 29.502 5.2.2.2.1.
    pub(super) fn create_sm_context(&mut self, ctx: &mut Ctx, incoming: Incoming) {
        let request = &incoming.message;
        let identified = request.get(&sbi::SUPI).zip(request.get(&sbi::PDU_SESSION_ID));
        let (Some((supi, id)), Some(nas)) = (identified, nas_in(ctx, request)) else {
            let members = [&sbi::SUPI.def, &sbi::PDU_SESSION_ID.def];
            let absent = members
                .into_iter()
                .find(|def| request.find_def(def).is_none())
                .map_or("n1SmMsg", |def| def.name);
            ctx.because("TS 29.502 6.1.6.2.2", format!("The request lacks its {absent}."));
            return service::reject_member(
                ctx,
                &incoming,
                "MANDATORY_IE_MISSING",
                &format!("/{absent}"),
            );
        };
        if let Err(objection) = check_establishment(&nas, id) {
            return object(ctx, &incoming, &nas, objection);
        }
        let kind = request.get(&sbi::REQUEST_TYPE).unwrap_or(request_type::INITIAL_REQUEST);
        let objection = match (kind, self.find(|session| session.is(&supi, id))) {
            (_, Some(session))
                if request.is_set(&sbi::MA_REQUEST_IND) && session.atsss.is_some() =>
            {
                return session.move_to_5gs(ctx, incoming, nas);
            }
            (request_type::EXISTING_PDU_SESSION, Some(session)) => {
                return session.move_to_5gs(ctx, incoming, nas);
            }
            (request_type::INITIAL_REQUEST, Some(session)) => {
                return session.make_way(ctx, "TS 29.502 5.2.2.2.1", incoming);
            }
            (request_type::INITIAL_REQUEST, None) => {
                match self.establish_in_5gs(ctx, &incoming, supi, id, &nas) {
                    Ok(()) => return,
                    Err(objection) => objection,
                }
            }
            (request_type::INITIAL_EMERGENCY_REQUEST, _) => {
                let why = "This network has no emergency service.".to_owned();
                (Refusal::NOT_SUPPORTED, "TS 24.501 6.4.1.4.1", why)
            }
            _ => {
                let kind = named(&sbi::REQUEST_TYPE, kind);
                let why =
                    format!("The request type is {kind}, but {supi} has no such session {id}.");
                (Refusal::NO_SUCH_SESSION, "TS 24.501 6.4.1.7", why)
            }
        };
        object(ctx, &incoming, &nas, objection);
    }

    fn establish_in_5gs(
        &mut self,
        ctx: &mut Ctx,
        incoming: &Incoming,
        supi: String,
        pdu_session_id: u64,
        nas: &Message,
    ) -> Result<(), Objection> {
        let request = &incoming.message;
        let refuse = |refusal, why: String| (refusal, "TS 24.501 6.4.1.4.1", why);
        let dnn = request.get(&sbi::DNN).unwrap_or_default();
        let network = plan::data_network(&dnn).ok_or_else(|| {
            refuse(Refusal::UNKNOWN_DNN, format!("The SMF serves no DNN \"{dnn}\"."))
        })?;
        let wanted = nas.get(&nas5gs::PDU_SESSION_TYPE).unwrap_or(nas5gs::pdu_session_type::IPV4);
        let Some(pdn_type) = pdn_type_of(wanted, SESSION_TYPES) else {
            let why = format!("{dnn} carries only IP, and another PDU session type is asked for.");
            return Err(refuse(Refusal::UNKNOWN_TYPE, why));
        };
        if let Some(mode) = nas.get(&nas5gs::SSC_MODE).filter(|mode| *mode != nas5gs::ssc_mode::ONE)
        {
            let why = format!("SSC mode {mode} is asked for, and the SMF offers only mode 1.");
            return Err(refuse(Refusal::SSC_MODE, why));
        }
        let slice = request.find(&sbi::SNSSAI);
        let identity = Identity {
            supi,
            gpsi: request.get(&sbi::GPSI),
            pei: request.get(&sbi::PEI),
            pdu_session_id,
            dnn: network.name,
            sst: slice.and_then(|slice| slice.get(&sbi::SST)).unwrap_or(plan::SST),
            sd: slice.and_then(|slice| slice.get(&sbi::SD)),
        };
        let mut session =
            self.new_session(ctx, identity, network, leg_of(request, LegKind::Nr, nas));
        session.pdn_type = pdn_type;
        if request.is_set(&sbi::MA_REQUEST_IND)
            && !session.start_multi_access_in_5gs(ctx, request, nas)
        {
            // Modelling choice: the standard names no cause.
            let why =
                "An MA PDU session is asked for, and the UE names no ATSSS capability.".to_owned();
            return Err((Refusal::NOT_SUPPORTED, "TS 23.501 5.32.2", why));
        }
        session.take_sm_context(incoming);
        session.begin(&ESTABLISH_IN_5GS);
        let why =
            format!("It is an initial request, so PDU session {pdu_session_id} is a new one.");
        ctx.because(ESTABLISHMENT, why);
        self.sessions.push(session);
        Ok(())
    }

    /// TS 29.502 5.2.2.3, 5.2.2.4 and 5.2.2.6.
    pub(super) fn receive_on_sm_context(&mut self, ctx: &mut Ctx, incoming: Incoming) {
        let reference = sbi::path_parameters(&incoming.message).pop().unwrap_or_default();
        let is_meant = |s: &Session| s.sm_context.is_some() && s.number.to_string() == reference;
        let Some(session) = self.find(is_meant) else {
            let why = format!("The SMF has no SM context \"{reference}\".");
            let objection = (Refusal::NO_SUCH_SESSION, "TS 29.502 6.1.7.3", why);
            let nas = nas_in(ctx, &incoming.message).unwrap_or_else(|| nas5gs::SM_STATUS.build());
            return object(ctx, &incoming, &nas, objection);
        };
        let Some(incoming) = session.when_listening(incoming) else { return };
        let Some(incoming) = session.turn_for_amf(incoming) else { return };
        let request = &incoming.message;
        let cause = request.get(&sbi::SM_CAUSE);
        if request.is(&sbi::RETRIEVE_SM_CONTEXT_REQUEST) {
            session.retrieve_context(ctx, incoming);
        } else if let Some(access) =
            request.get(&sbi::MA_RELEASE_IND).filter(|_| session.atsss.is_some())
        {
            let is_3gpp = access == sbi::ma_release_ind::REL_MAPDU_OVER_3GPP;
            session.release_access(
                ctx,
                incoming,
                if is_3gpp { LegKind::Nr } else { LegKind::N3iwf },
            );
        } else if request.is(&sbi::RELEASE_SM_CONTEXT_REQUEST) || request.is_set(&sbi::RELEASE) {
            session.release_for_amf(ctx, incoming);
        } else if matches!(cause, Some(sbi::sm_cause::HO_FAILURE | sbi::sm_cause::HO_CANCEL))
            && !request.has(&sbi::UP_CNX_STATE)
        {
            session.cancel_move(ctx, incoming);
        } else if let Some(nas) = nas_in(ctx, request) {
            session.receive_n1(ctx, incoming, nas);
        } else if let Some((info_type, bytes)) = sbi::n2(request) {
            session.receive_n2(ctx, incoming, info_type, &bytes);
        } else {
            session.change_user_plane(ctx, incoming);
        }
    }
}

impl Session {
    /// Turns an MA PDU session to the access that a request names. An activation waits for that; what
    /// answers the running procedure, or needs none, does not.
    fn turn_for_amf(&mut self, incoming: Incoming) -> Option<Incoming> {
        let named = incoming.message.get(&sbi::AN_TYPE).map(LegKind::over);
        let only = self.second_leg().map(Leg::kind).filter(|_| !self.leg.kind().is_5gs());
        let is_activation =
            incoming.message.get(&sbi::UP_CNX_STATE) == Some(up_cnx_state::ACTIVATING);
        match named.or(only) {
            Some(kind) if is_activation || self.agenda.is_idle() => {
                self.when_turned_to(incoming, kind)
            }
            _ => Some(incoming),
        }
    }

    fn take_sm_context(&mut self, incoming: &Incoming) {
        let request = &incoming.message;
        let context = self.sm_context.get_or_insert(SmContext {
            status_uri: String::new(),
            guami: None,
            has_n26: false,
            ebis: Vec::new(),
            is_created: false,
            has_accepted: false,
        });
        context.has_accepted = false;
        if let Some(uri) = request.get(&sbi::SM_CONTEXT_STATUS_URI) {
            context.status_uri = uri;
        }
        if let Some(interworking) = request.get(&sbi::EPS_INTERWORKING_IND) {
            context.has_n26 = interworking == sbi::eps_interworking_ind::WITH_N26;
        }
        context.guami = request.find(&sbi::GUAMI).cloned().or(context.guami.take());
        self.owe(incoming);
    }

    pub fn move_to_5gs(&mut self, ctx: &mut Ctx, incoming: Incoming, nas: Message) {
        let Some(incoming) = self.interrupt(ctx, incoming) else { return };
        let usual = if self.leg.kind() == LegKind::N3iwf { LegKind::N3iwf } else { LegKind::Nr };
        self.take_sm_context(&incoming);
        let is_one_of_two = self.atsss.is_some() && incoming.message.is_set(&sbi::MA_REQUEST_IND);
        self.hand_over(
            ctx,
            ESTABLISHMENT,
            Leg { is_one_of_two, ..leg_of(&incoming.message, usual, &nas) },
        );
    }

    /// TS 23.502 4.3.2.2.1, step 5. An SM context that exists is updated, and still "created".
    pub fn acknowledge_sm_context(&mut self, ctx: &mut Ctx) {
        let Some(owed) = self.agenda.owed.take() else { return };
        let response = if owed.kind == &sbi::CREATE_SM_CONTEXT_REQUEST {
            let path = format!("/nsmf-pdusession/v1/sm-contexts/{}", self.number);
            sbi::CREATE_SM_CONTEXT_RESPONSE
                .build()
                .with(&sbi::LOCATION, &service::uri(NodeId::Smf, &path))
                .with(&sbi::PDU_SESSION_ID, self.id())
                .and(self.slice(&sbi::SNSSAI))
        } else {
            updated()
        };
        self.sm_context.iter_mut().for_each(|context| context.is_created = true);
        ctx.respond(owed.request, response);
    }

    fn receive_n2(&mut self, ctx: &mut Ctx, incoming: Incoming, info_type: u64, bytes: &[u8]) {
        use n2_sm_info_type::*;
        let name = named(&sbi::N2_SM_INFO_TYPE, info_type);
        let transfer = sbi::n2_kind(info_type).map(|kind| kind.decode(bytes));
        let Some(transfer) = transfer.filter(|transfer| transfer.defect().is_none()) else {
            ctx.because("TS 29.502 6.1.7.3", format!("The SMF cannot read this {name}."));
            return service::reject(ctx, &incoming, sbi::status::FORBIDDEN, "N2_SM_ERROR");
        };
        match info_type {
            PDU_RES_SETUP_RSP | PDU_RES_SETUP_FAIL
                if self.stop_waiting(ctx, Awaited::SetupResponse)
                    || self.stop_waiting(ctx, Awaited::PagingResponse) =>
            {
                self.owe(&incoming);
                return self.take_setup_outcome(ctx, &transfer);
            }
            PDU_RES_MOD_RSP | PDU_RES_MOD_FAIL
                if self.stop_waiting(ctx, Awaited::ModifyResponse) =>
            {
                self.take_modify_outcome(ctx, &transfer);
                // The EBI of a flow that waits for EPS must be free before the AMF transfers the session.
                let unused =
                    if self.leg.deferred.is_empty() { None } else { self.ebis_to_release() };
                return ctx.respond(incoming.request, updated().and_all(unused));
            }
            PDU_RES_REL_RSP => _ = self.stop_waiting(ctx, Awaited::ReleaseResponse),
            PDU_RES_NTY => return self.take_notification(ctx, incoming, &transfer),
            PDU_RES_NTY_REL => return self.deactivate(ctx, incoming),
            _ => {
                ctx.note("Discarded", "TS 29.502 5.2.2.3", format!("No procedure awaits a {name}."))
            }
        }
        ctx.respond(incoming.request, updated());
    }

    /// TS 29.502 5.2.2.3.2.
    fn change_user_plane(&mut self, ctx: &mut Ctx, incoming: Incoming) {
        match incoming.message.get(&sbi::UP_CNX_STATE) {
            Some(up_cnx_state::DEACTIVATED) => self.deactivate(ctx, incoming),
            Some(up_cnx_state::ACTIVATING) if self.leg.kind().is_5gs() => {
                // A UE that has been paged may ask for the user plane itself.
                let is_paged = self.stop_waiting(ctx, Awaited::PagingResponse);
                let Some(incoming) =
                    (if is_paged { Some(incoming) } else { self.interrupt(ctx, incoming) })
                else {
                    return;
                };
                self.leg.place = self.leg.place.clone().with_sm_context(&incoming.message);
                self.owe(&incoming);
                self.begin(&ACTIVATE);
            }
            Some(up_cnx_state::ACTIVATING) => {
                let why = format!("The session has left 5GS for the {}.", self.leg.kind());
                ctx.because("TS 29.502 6.1.7.3", why);
                self.sm_context = None;
                // TS 29.502 5.2.2.3.2.2, step 2b.
                let problem = Refusal::NO_SUCH_SESSION.problem(incoming.message.kind);
                let problem = problem.with(&sbi::UP_CNX_STATE, up_cnx_state::DEACTIVATED);
                ctx.respond(incoming.request, problem);
            }
            _ => ctx.respond(incoming.request, updated()),
        }
    }

    fn deactivate(&mut self, ctx: &mut Ctx, incoming: Incoming) {
        let kind = self.leg.kind();
        let meant = incoming.message.get(&sbi::AN_TYPE).map_or(kind, LegKind::over);
        let response = updated().with(&sbi::UP_CNX_STATE, up_cnx_state::DEACTIVATED);
        if meant != kind || !kind.is_5gs() {
            // The access that the session has left, or is leaving, needs no release of its own.
            let is_meant =
                |leg: &&mut Leg| leg.kind().is_5gs() && (!leg.is_one_of_two || leg.kind() == meant);
            self.other_legs.iter_mut().filter(is_meant).for_each(Leg::deactivate);
            if self.atsss.is_some() {
                self.queue(&DEACTIVATE);
            }
            return ctx.respond(incoming.request, response);
        }
        if self.withdraw_undelivered_accept(ctx) {
            ctx.because(
                "TS 23.502 4.2.6",
                format!("The {kind} has gone before it set the session up."),
            );
            return ctx.respond(incoming.request, response);
        }
        self.leg.deactivate();
        let Some(incoming) = self.interrupt(ctx, incoming) else { return };
        let why =
            format!("The {kind} has released its resources, so the UPF buffers the downlink.");
        ctx.because("TS 23.502 4.2.6", why);
        self.owe(&incoming);
        self.begin(&DEACTIVATE);
    }
}

pub(super) fn updated() -> Message {
    sbi::UPDATE_SM_CONTEXT_RESPONSE.build()
}

fn nas_in(ctx: &mut Ctx, request: &Message) -> Option<Message> {
    sbi::n1(request).map(|bytes| nas_values::read(ctx, &bytes))
}

fn leg_of(request: &Message, usual: LegKind, nas: &Message) -> Leg {
    let kind = request.get(&sbi::AN_TYPE).map_or(usual, LegKind::over);
    Leg::new(Place::new(kind).with_sm_context(request), nas.root.clone())
}
