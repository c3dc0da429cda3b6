//! A UE's context that comes from the AMF over N26, by handover or in idle mode: reading it, giving its
//! PDN connections an S-GW, and making it the MME's own.

use handover_wire::gtpv2::*;
use handover_wire::{Field, Kind, Message};

use super::bearers::Bearer;
use super::handover::Handover;
use super::pdn::{Pdn, Stage};
use super::{EmmState, Mme, S11};
use crate::net::gtp::n26::MmContext;
use crate::net::gtp::{self, BearerQos, Endpoint, Failure};
use crate::net::plan;
use crate::sim::{Context, Incoming, NodeId};

const CLAUSE: &str = "TS 23.401 5.5.1.2.2";
static FROM_AMF: [&Kind; 2] = [&FORWARD_RELOCATION_REQUEST, &RELOCATION_CANCEL_REQUEST];

pub(super) struct Arrival {
    /// On N26. Its TEID also tells this arrival from an earlier one.
    pub own: Endpoint,
    pub amf: Endpoint,
    pub imsi: String,
    msisdn: Option<String>,
    pub mm: MmContext,
    pub s11: S11,
    /// The PDN connections that the S-GW has yet to be asked for, last first.
    waiting: Vec<Field>,
    pub pdns: Vec<Pdn>,
    pub bearers: Vec<Bearer>,
    /// `None` in idle mode.
    pub handover: Option<Handover>,
}

impl Arrival {
    /// From a Forward Relocation Request or a Context Response; or else what that lacks.
    pub fn read(
        ctx: &mut Context<Mme>,
        message: &Message,
        own: Endpoint,
        amf: Endpoint,
    ) -> Result<Arrival, &'static str> {
        let waiting: Vec<Field> = message.all(&PDN_CONNECTION).into_iter().rev().cloned().collect();
        let sgw = Endpoint { teid: 0, address: NodeId::Sgw.address() };
        Ok(Arrival {
            own,
            amf,
            imsi: message.get(&IMSI).ok_or("IMSI")?,
            msisdn: message.get(&MSISDN),
            mm: MmContext::read(message).ok_or("EPS security context with EEA0 and 128-EIA2")?,
            s11: S11 { own: Endpoint::allocate(ctx), sgw },
            waiting: Some(waiting).filter(|all| !all.is_empty()).ok_or("PDN connection")?,
            pdns: Vec::new(),
            bearers: Vec::new(),
            handover: None,
        })
    }

    /// TS 29.274 7.2.1. The PGW's TEIDs tell the S-GW that the connection exists.
    fn create_session_request(&self, pdn: &Pdn, connection: &Field) -> Message {
        let contexts = connection.all(&BEARER_IN_CONTEXT).into_iter().map(|context| {
            let pgw = Endpoint::read(context, &CONTEXT_PGW_USER);
            BEARER_TO_CREATE
                .build()
                .maybe(&EBI, context.get(&EBI))
                .and_all(pgw.map(|pgw| pgw.field(&S5U_PGW_F_TEID, interface_type::S5_PGW_U)))
                .and_all(context.find(&BEARER_QOS).cloned())
        });
        CREATE_SESSION_REQUEST
            .build()
            .with(&TEID, self.s11.sgw.teid)
            .with(&IMSI, &self.imsi)
            .maybe(&MSISDN, self.msisdn.as_deref())
            .maybe(&MEI, self.mm.imeisv.as_deref())
            .with(&SERVING_NETWORK, plan::PLMN)
            .with(&RAT_TYPE, rat_type::EUTRAN)
            .and(self.s11.own.field(&SENDER_F_TEID, interface_type::S11_MME))
            .and(pdn.pgw.field(&PGW_ADDRESS, interface_type::S5_PGW_C))
            .with(&APN, &pdn.apn)
            .and(gtp::address_allocation(&pdn.addresses))
            .and(gtp::ambr(pdn.ambr))
            .with(&LINKED_EBI, pdn.default_ebi)
            .and_all(contexts)
    }

    /// Keeps a connection, with those of its bearers that the S-GW has given a tunnel.
    fn keep(&mut self, pdn: Pdn, connection: &Field, response: &Message) -> Result<(), Failure> {
        let lacks = |what: &str| Failure::Invalid(format!("it has no {what}"));
        self.s11.sgw =
            Endpoint::read(response, &SENDER_F_TEID).ok_or_else(|| lacks("Sender F-TEID"))?;
        let created = response.all(&BEARER_CREATED);
        let bearer = |context: &Field| {
            let ebi = context.get(&EBI)?;
            let own = created.iter().find(|own| own.get(&EBI) == Some(ebi) && gtp::accepts(own))?;
            let sgw = Endpoint::read(own, &S1U_SGW_F_TEID)?;
            Some(Bearer::new(ebi, pdn.default_ebi, BearerQos::read(context)?, sgw))
        };
        let bearers: Vec<Bearer> =
            connection.all(&BEARER_IN_CONTEXT).into_iter().filter_map(bearer).collect();
        if bearers.iter().all(|bearer| bearer.ebi != pdn.default_ebi) {
            return Err(lacks("tunnel for the default bearer"));
        }
        self.bearers.extend(bearers);
        self.pdns.push(pdn);
        Ok(())
    }
}

/// Deletes a connection at the S-GW alone: it lives on in 5GS (TS 29.274 7.2.9.1).
pub(super) fn delete_at_sgw(ctx: &mut Context<Mme>, sgw: Endpoint, default_ebi: u64) {
    let request = DELETE_SESSION_REQUEST
        .build()
        .with(&TEID, sgw.teid)
        .with(&LINKED_EBI, default_ebi)
        .with(&SI, true);
    gtp::tell(ctx, sgw, request, |_, _| {});
}

fn read_pdn(connection: &Field) -> Option<Pdn> {
    let addresses = [&UE_IPV4_ADDRESS, &UE_IPV6_ADDRESS].map(|ie| connection.get(ie));
    Some(Pdn {
        apn: connection.get(&APN)?,
        default_ebi: connection.get(&LINKED_EBI)?,
        stage: Stage::Established,
        addresses: addresses.into_iter().flatten().collect(),
        ambr: gtp::read_ambr(connection)?,
        pgw: Endpoint::read(connection, &CONTEXT_PGW_CONTROL).filter(|pgw| pgw.teid != 0)?,
        pti: 0,
        is_handover: false,
    })
}

impl Mme {
    pub(super) fn receive_on_n26(&mut self, ctx: &mut Context<Mme>, incoming: &Incoming) {
        let message = &incoming.message;
        if !self.config.n26 {
            let why =
                format!("The MME has no N26 interface, and so no use for {}.", message.name());
            return ctx.note("Discarded", "TS 23.501 5.17.2.3", why);
        }
        let known = message.get(&TEID).and_then(|teid| self.arrival_numbered(teid));
        let sender = Endpoint::read(message, &RELOCATION_SENDER_F_TEID);
        let amf = known.map(|arrival| arrival.amf).or(sender);
        if !gtp::admit(ctx, incoming, &FROM_AMF, amf.map(|amf| amf.teid)) {
            return;
        }
        if message.is(&FORWARD_RELOCATION_REQUEST) {
            self.relocation_requested(ctx, incoming);
        } else {
            self.relocation_cancelled(ctx, incoming);
        }
    }

    pub(super) fn arrival_numbered(&mut self, teid: u64) -> Option<&mut Arrival> {
        self.arrival.as_mut().filter(|arrival| arrival.own.teid == teid)
    }

    /// Asks the S-GW for one connection after another, since its first answer gives the TEID for the
    /// rest. `then` runs only if the arrival still stands.
    pub(super) fn create_sessions(
        &mut self,
        ctx: &mut Context<Mme>,
        then: fn(&mut Mme, &mut Context<Mme>),
    ) {
        let Some(arrival) = &mut self.arrival else { return };
        let Some(connection) = arrival.waiting.pop() else { return then(self, ctx) };
        let Some(pdn) = read_pdn(&connection) else {
            ctx.note(
                "Connection not transferred",
                CLAUSE,
                "A PDN connection names no tunnel at a PGW.",
            );
            return self.create_sessions(ctx, then);
        };
        let mut request = arrival.create_session_request(&pdn, &connection);
        let apn = pdn.apn.clone();
        if arrival.handover.is_some() {
            ctx.because(CLAUSE, format!("The connection to {apn} needs an S-GW. The PGW is not told before the UE has arrived."));
        } else {
            ctx.because("TS 23.401 5.3.3.1", format!("The connection to {apn} needs an S-GW. The UE is here, so the Operation Indication has the PGW told at once."));
            request = request.with(&OI, true).and(self.location.field());
        }
        let (teid, sgw, ebi) = (arrival.own.teid, arrival.s11.sgw, pdn.default_ebi);
        ctx.request(sgw.address, request, move |mme, ctx, answer| {
            let answer = gtp::outcome(answer);
            let created_at = answer
                .as_ref()
                .ok()
                .map(|answer| Endpoint::read(answer, &SENDER_F_TEID).unwrap_or(sgw));
            let Some(arrival) = mme.arrival_numbered(teid) else {
                ctx.note("Discarded", CLAUSE, "The move that this connection was for has ended.");
                return created_at.into_iter().for_each(|sgw| delete_at_sgw(ctx, sgw, ebi));
            };
            if let Err(failure) = answer.and_then(|answer| arrival.keep(pdn, &connection, &answer))
            {
                let why = format!("The S-GW {failure}, so the connection to {apn} stays behind.");
                ctx.note("Connection not transferred", CLAUSE, why);
                created_at.into_iter().for_each(|sgw| delete_at_sgw(ctx, sgw, ebi));
            }
            mme.create_sessions(ctx, then);
        });
    }

    /// The context that has come replaces whatever the MME had.
    pub(super) fn adopt(&mut self, ctx: &mut Context<Mme>, arrival: Arrival) {
        self.delete_all_sessions(ctx, |_, _| {});
        let MmContext { security, capability, imeisv, .. } = arrival.mm;
        self.state = EmmState::Registered;
        (self.imsi, self.imeisv) = (Some(arrival.imsi), imeisv);
        (self.security, self.capability) = (Some(security), capability);
        (self.guti, self.subscription, self.radio_capability) = (None, None, None);
        (self.s11, self.pdns, self.bearers) = (Some(arrival.s11), arrival.pdns, arrival.bearers);
    }
}
