//! What the MME asks of the S-GW (TS 23.401 5.3.2.1, 5.3.5, 5.10.2, 5.10.3).

use handover_wire::Message;
use handover_wire::gtpv2::*;

use super::{Bearer, Connection, Sgw, failed, readdressed};
use crate::net::gtp::{self, Endpoint, Failure};
use crate::sim::{Context, Incoming, Request};

impl Sgw {
    /// TS 23.401 5.3.2.1 step 13.
    pub(super) fn create_session(&mut self, ctx: &mut Context<Sgw>, incoming: Incoming) {
        let asked = &incoming.message;
        let sender = Endpoint::read(asked, &SENDER_F_TEID);
        let interface = asked.find(&SENDER_F_TEID).and_then(|ie| ie.get(&INTERFACE_TYPE));
        let Some(mme) = sender.filter(|_| interface == Some(interface_type::S11_MME)) else {
            let why = "The Sender F-TEID is not the address of an MME on S11.";
            return gtp::reject_incorrect(ctx, &incoming, None, &SENDER_F_TEID, why);
        };
        let Some(imsi) = asked.get(&IMSI) else {
            return gtp::reject_missing(ctx, &incoming, None, &IMSI);
        };
        let Some(pgw) = Endpoint::read(asked, &PGW_ADDRESS) else {
            return gtp::reject_missing(ctx, &incoming, None, &PGW_ADDRESS);
        };
        let contexts = asked.all(&BEARER_TO_CREATE);
        let first = contexts.first().and_then(|context| context.get(&EBI));
        let Some(default_ebi) = asked.get(&LINKED_EBI).or(first).filter(|ebi| *ebi != 0) else {
            let why = "The default bearer has no EBI.";
            return gtp::reject_incorrect(ctx, &incoming, None, &EBI, why);
        };
        let known = self.addressed(asked).next().map(|connection| connection.s11);
        self.drop_colliding(ctx, &imsi, default_ebi, known.is_none());
        let connection = Connection {
            imsi,
            apn: asked.get(&APN).unwrap_or_default(),
            default_ebi,
            rat_type: asked.get(&RAT_TYPE).unwrap_or_default(),
            addresses: Vec::new(),
            s11: known.unwrap_or_else(|| Endpoint::allocate(ctx)),
            mme,
            s5: Endpoint::allocate(ctx),
            pgw,
            bearers: contexts.iter().map(|context| Bearer::allocate(ctx, context)).collect(),
            is_known_to_pgw: true,
            buffered: Vec::new(),
        };
        if pgw.teid != 0 {
            return self.relocate(ctx, &incoming, connection);
        }
        let mut onward = readdressed(asked, 0);
        onward.remove(&PGW_ADDRESS);
        onward.remove(&BEARER_TO_CREATE);
        onward.push(connection.s5.field(&SENDER_F_TEID, interface_type::S5_SGW_C));
        for (context, bearer) in contexts.into_iter().zip(&connection.bearers) {
            onward.push(context.clone().and(bearer.s5u_field()));
        }
        let handover = if asked.is_set(&HI) { ", handover indication included" } else { "" };
        ctx.because(
            "TS 23.401 5.3.2.1",
            format!(
                "The S-GW adds its own TEIDs and passes the request to the PGW at {}{handover}.",
                pgw.address
            ),
        );
        let (s5, request) = (connection.s5.teid, incoming.request);
        self.connections.push(connection);
        ctx.request(pgw.address, onward, move |sgw, ctx, answer| {
            let relayed = gtp::outcome(answer).and_then(|answer| sgw.session_created(s5, &answer));
            let response = relayed.unwrap_or_else(|failure| {
                sgw.remove(s5);
                failed(ctx, &CREATE_SESSION_REQUEST, mme.teid, "PGW", &failure)
            });
            ctx.respond(request, response);
        });
    }

    /// TS 29.274 7.2.1: an IMSI and an EBI name one bearer, so an older one is out of date. So is
    /// its whole connection, if the MME has started afresh with TEID 0.
    fn drop_colliding(&mut self, ctx: &mut Context<Sgw>, imsi: &str, ebi: u64, is_afresh: bool) {
        let Some(old) = self.connections.iter_mut().find(|c| c.imsi == imsi && c.has(ebi)) else {
            return;
        };
        let why = format!("EBI {ebi} is in use for {}, so the S-GW drops what had it.", old.apn);
        ctx.note("Local release", "TS 29.274 7.2.1", why);
        old.bearers.retain(|bearer| bearer.ebi != ebi && !is_afresh);
        self.connections.retain(|connection| connection.has(connection.default_ebi));
    }

    /// TS 23.401 5.3.2.1 step 16. Gives the response for the MME.
    fn session_created(&mut self, s5: u64, answer: &Message) -> Result<Message, Failure> {
        let invalid = |why: &str| Failure::Invalid(why.to_owned());
        let connection = self.by_s5(s5).ok_or_else(|| invalid("the session has been deleted"))?;
        connection.pgw =
            Endpoint::read(answer, &PGW_F_TEID).ok_or_else(|| invalid("it has no PGW F-TEID"))?;
        connection.addresses = gtp::allocated_addresses(answer);
        let mut response = readdressed(answer, connection.mme.teid);
        response.push(connection.s11.field(&SENDER_F_TEID, interface_type::S11_SGW));
        response.remove(&BEARER_CREATED);
        for context in answer.all(&BEARER_CREATED) {
            let mut context = context.clone();
            // The Charging Id goes no further than S5 (TS 29.274 7.2.2).
            context.remove(&CHARGING_ID);
            if let Some(bearer) =
                connection.bearer(context.get(&EBI)).filter(|_| gtp::accepts(&context))
            {
                bearer.pgw = Endpoint::read(&context, &S5U_PGW_F_TEID);
                context.push(bearer.s1u_field());
            }
            response.push(context);
        }
        connection.bearers.retain(|bearer| bearer.pgw.is_some());
        if connection.has(connection.default_ebi) {
            Ok(response)
        } else {
            Err(invalid("it has no tunnel for the default bearer"))
        }
    }

    /// TS 23.401 5.3.2.1 steps 23 to 24, and 5.3.4.1 step 9.
    pub(super) fn modify_bearer(&mut self, ctx: &mut Context<Sgw>, incoming: Incoming, mme: u64) {
        let asked = &incoming.message;
        let contexts = asked.all(&BEARER_TO_MODIFY);
        if contexts.is_empty() {
            return gtp::reject_missing(ctx, &incoming, Some(mme), &BEARER_TO_MODIFY);
        }
        let ebis: Vec<u64> = contexts.iter().filter_map(|context| context.get(&EBI)).collect();
        let Some(connection) = self.addressed(asked).find(|c| ebis.iter().any(|ebi| c.has(*ebi)))
        else {
            return reject_unknown_bearer(ctx, &incoming, mme);
        };
        let is_whole = ebis.iter().all(|ebi| connection.has(*ebi));
        let value =
            if is_whole { cause::REQUEST_ACCEPTED } else { cause::REQUEST_ACCEPTED_PARTIALLY };
        let mut response = gtp::response(asked.kind, mme, CAUSE.of(value));
        let mut onward = readdressed(asked, connection.pgw.teid);
        onward.remove(&BEARER_TO_MODIFY);
        onward.remove(&SENDER_F_TEID);
        for context in contexts {
            let modified = BEARER_MODIFIED.build().maybe(&EBI, context.get(&EBI));
            let Some(bearer) = connection.bearer(context.get(&EBI)) else {
                response.push(modified.with(&CAUSE, cause::CONTEXT_NOT_FOUND));
                continue;
            };
            bearer.enb = Endpoint::read(context, &S1_ENODEB_F_TEID).or(bearer.enb);
            response.push(modified.and(bearer.s1u_field()));
            onward.push(BEARER_TO_MODIFY.build().with(&EBI, bearer.ebi));
        }
        for ebi in asked.all(&BEARER_TO_REMOVE).into_iter().filter_map(|context| context.get(&EBI))
        {
            connection.bearers.retain(|bearer| bearer.ebi != ebi);
            response.push(BEARER_MARKED_FOR_REMOVAL.build().with(&EBI, ebi));
        }
        connection.release_buffered(ctx);
        let news = connection.news_for_pgw(asked);
        if !std::mem::replace(&mut connection.is_known_to_pgw, true) {
            ctx.because(
                "TS 23.401 5.5.1.2.2",
                "The S-GW is new to this connection, so the PGW gets its tunnels.",
            );
            return ask_pgw(
                ctx,
                connection.pgw,
                connection.introduction(asked),
                incoming.request,
                response,
            );
        }
        let Some((clause, news)) = news else {
            ctx.because(
                "TS 23.401 5.3.2.1",
                "There is no handover indication, no new RAT and no location to report, so the S-GW stores the eNB's tunnel and tells the PGW nothing.",
            );
            return ctx.respond(incoming.request, response);
        };
        ctx.because(clause, format!("{news}, so the S-GW passes the request to the PGW."));
        ask_pgw(ctx, connection.pgw, onward, incoming.request, response);
    }

    /// TS 23.401 5.10.3 step 3. Without the Operation Indication the connection lives on at the PGW.
    pub(super) fn delete_session(&mut self, ctx: &mut Context<Sgw>, incoming: Incoming, mme: u64) {
        let asked = &incoming.message;
        let Some(ebi) = asked.get(&LINKED_EBI) else {
            return gtp::reject_missing(ctx, &incoming, Some(mme), &LINKED_EBI);
        };
        let Some(connection) = self.addressed(asked).find(|c| c.default_ebi == ebi) else {
            return reject_unknown_bearer(ctx, &incoming, mme);
        };
        let (s5, pgw) = (connection.s5.teid, connection.pgw);
        self.remove(s5);
        let response = gtp::response(asked.kind, mme, CAUSE.of(cause::REQUEST_ACCEPTED));
        if !asked.is_set(&OI) {
            let why = "The Operation Indication is clear, so the S-GW deletes only its own part.";
            ctx.because("TS 29.274 7.2.9.1", why);
            return ctx.respond(incoming.request, response);
        }
        let mut onward = readdressed(asked, pgw.teid);
        onward.remove(&INDICATION);
        onward.remove(&SENDER_F_TEID);
        ask_pgw(ctx, pgw, onward, incoming.request, response);
    }

    /// TS 23.401 5.3.5 step 3.
    pub(super) fn release_access_bearers(
        &mut self,
        ctx: &mut Context<Sgw>,
        incoming: &Incoming,
        mme: u64,
    ) {
        for bearer in self.addressed(&incoming.message).flat_map(|c| &mut c.bearers) {
            bearer.enb = None;
        }
        ctx.because("TS 23.401 5.3.5", "The S-GW forgets the eNB's tunnels and keeps the bearers.");
        let accepted = CAUSE.of(cause::REQUEST_ACCEPTED);
        ctx.respond(incoming.request, gtp::response(incoming.message.kind, mme, accepted));
    }

    /// TS 23.401 5.4.4.2 step 3.
    pub(super) fn relay_command(&mut self, ctx: &mut Context<Sgw>, asked: &Message) {
        match self.addressed(asked).find(|c| asked.get(&EBI).is_some_and(|ebi| c.has(ebi))) {
            Some(Connection { pgw, .. }) => ctx.send(pgw.address, readdressed(asked, pgw.teid)),
            None => ctx.note("Discarded", "TS 23.401 5.4.4.2", "The command names no bearer."),
        }
    }
}

impl Connection {
    /// Why the PGW has to hear of a Modify Bearer Request, if it has to.
    fn news_for_pgw(&mut self, asked: &Message) -> Option<(&'static str, &'static str)> {
        let rat_type = asked.get(&RAT_TYPE).unwrap_or(self.rat_type);
        let has_new_rat = std::mem::replace(&mut self.rat_type, rat_type) != rat_type;
        if asked.is_set(&HI) {
            Some(("TS 23.402 8.2.1.1", "The handover indication is set"))
        } else if has_new_rat {
            Some(("TS 23.401 5.3.4.1", "The RAT type has changed"))
        } else if asked.has(&ULI) || asked.has(&SERVING_NETWORK) || asked.has(&UE_TIME_ZONE) {
            Some(("TS 23.401 5.3.4.1", "The MME reports where the UE is"))
        } else {
            None
        }
    }
}

/// Gives the MME `response` once the PGW has accepted `onward`.
fn ask_pgw(
    ctx: &mut Context<Sgw>,
    pgw: Endpoint,
    onward: Message,
    request: Request,
    response: Message,
) {
    let asked = onward.kind;
    ctx.request(pgw.address, onward, move |_, ctx, answer| {
        let response = match gtp::outcome(answer) {
            Ok(answer) => response
                .and_all(answer.find(&PCO_DOWNLINK).cloned())
                .and_all(answer.find(&APN_RESTRICTION).cloned()),
            Err(failure) => failed(ctx, asked, response.get(&TEID).unwrap_or(0), "PGW", &failure),
        };
        ctx.respond(request, response);
    });
}

pub(super) fn reject_unknown_bearer(ctx: &mut Context<Sgw>, incoming: &Incoming, peer: u64) {
    let why = "The EBI names no bearer that this request can apply to.";
    gtp::reject(
        ctx,
        incoming,
        Some(peer),
        CAUSE.of(cause::CONTEXT_NOT_FOUND),
        "TS 29.274 8.4",
        why,
    );
}
