//! What every Diameter node does alike (RFC 6733): it names itself and its sessions, and checks
//! that a request is sound and meant for it.

use handover_wire::diameter::{self, *};
use handover_wire::nas::eps_qos::{BitRates, EpsQos};
use handover_wire::{Field, Kind, Message};

use super::gtp::BearerQos;
use super::plan::EPC_REALM;
use crate::sim::{Context, Incoming, Node, NodeId};

/// RFC 6733 7.1.3.
const INVALID_HDR_BITS: u64 = 3008;

/// The sender of a message, to whom later requests about the same user or session are addressed
/// (RFC 6733 6.1, TS 29.272 7.1.6).
#[derive(Clone)]
pub(crate) struct Origin {
    pub host: String,
    realm: String,
}

impl Origin {
    pub fn of(message: &Message) -> Origin {
        let [host, realm] = [&ORIGIN_HOST, &ORIGIN_REALM]
            .map(|avp| message.get(avp).unwrap_or_default().to_ascii_lowercase());
        Origin { host, realm }
    }
}

/// A node's DiameterIdentity.
pub(crate) fn host(node: NodeId) -> String {
    let name = node.name().rsplit('+').next().unwrap_or_default();
    format!("{}.{EPC_REALM}", name.to_ascii_lowercase())
}

/// A Session-Id that no other session has (RFC 6733 8.8). On S6a and SWx each request has its own.
pub(crate) fn new_session<N: Node>(ctx: &mut Context<N>) -> String {
    format!("{};1;{}", host(N::ID), u32::from_be_bytes(ctx.random()))
}

/// A request from this node, for [`Context::request`]. Without `to`, any server of the realm may take it.
pub(crate) fn request(
    from: NodeId,
    to: Option<&Origin>,
    kind: &'static Kind,
    application: u64,
    session_id: &str,
) -> Message {
    signed(from, diameter::request(kind, application))
        .with(&SESSION_ID, session_id)
        .maybe(&DESTINATION_HOST, to.map(|to| to.host.as_str()))
        .with(&DESTINATION_REALM, to.map_or(EPC_REALM, |to| &to.realm))
}

/// This node's answer, for [`Context::respond`].
pub(crate) fn answer(from: NodeId, asked: &Message, outcome: Outcome) -> Message {
    signed(from, diameter::answer(asked, outcome))
}

fn signed(from: NodeId, message: Message) -> Message {
    message.with(&ORIGIN_HOST, &host(from)).with(&ORIGIN_REALM, EPC_REALM)
}

/// Answers a request with an error, and says why.
pub(crate) fn refuse<N: Node>(
    ctx: &mut Context<N>,
    incoming: &Incoming,
    outcome: Outcome,
    clause: &'static str,
    why: impl Into<String>,
) {
    ctx.because(clause, why);
    ctx.respond(incoming.request, answer(N::ID, &incoming.message, outcome));
}

/// Whether the node is to act on a request. If not, it has been answered. `served` lists each
/// application of the node, with the requests that it takes there.
pub(crate) fn admit<N: Node>(
    ctx: &mut Context<N>,
    incoming: &Incoming,
    served: &[(u64, &[&Kind])],
) -> bool {
    let asked = &incoming.message;
    let name = N::ID.name();
    if let Some(defect) = asked.defect() {
        ctx.because("RFC 6733 7.1", format!("The {name} cannot act on this request: {defect}."));
        ctx.respond(incoming.request, signed(N::ID, refusal(asked, defect)));
        return false;
    }
    let application = asked.get(&APPLICATION_ID).unwrap_or_default();
    let commands = served.iter().find(|(own, _)| *own == application).map(|(_, kinds)| kinds);
    let other = |avp, own: &str| asked.get(avp).filter(|to: &String| !to.eq_ignore_ascii_case(own));
    let foreign_host = other(&DESTINATION_HOST, &host(N::ID));
    // RFC 6733 6.1.4: a request that names this host is local, whatever its realm.
    let is_named = asked.has(&DESTINATION_HOST) && foreign_host.is_none();
    let (result, why) = if asked.is_set(&ERROR) {
        (INVALID_HDR_BITS, "A request may not have the Error bit.".to_owned())
    } else if let Some(realm) = other(&DESTINATION_REALM, EPC_REALM).filter(|_| !is_named) {
        (result_code::REALM_NOT_SERVED, format!("The {name} does not serve realm \"{realm}\"."))
    } else if let Some(host) = foreign_host {
        (result_code::UNABLE_TO_DELIVER, format!("The {name} is not \"{host}\", nor a relay."))
    } else if commands.is_none() {
        let why = format!("The {name} does not have application {application}.");
        (result_code::APPLICATION_UNSUPPORTED, why)
    } else if commands.is_some_and(|kinds| !kinds.contains(&asked.kind)) {
        let why = format!("The {name} takes no {} in application {application}.", asked.name());
        (result_code::COMMAND_UNSUPPORTED, why)
    } else if let Some(avp) = invalid_avp(asked) {
        ctx.because("RFC 6733 7.1.5", format!("{} may not be {} here.", avp.name(), avp.literal()));
        let answer = answer(N::ID, asked, Outcome::Base(result_code::INVALID_AVP_VALUE));
        ctx.respond(incoming.request, answer.and(FAILED_AVP.build().and(avp.clone())));
        return false;
    } else {
        return true;
    };
    refuse(ctx, incoming, Outcome::Base(result), "RFC 6733 7.1.3", why);
    false
}

/// An AVP with the M bit whose value the receiver does not understand (RFC 6733 4.1), or that
/// contradicts the header (6.8) or the application (TS 29.273 7.1.2.1.1).
fn invalid_avp(message: &Message) -> Option<&Field> {
    let required = [
        (&AUTH_APPLICATION_ID, message.get(&APPLICATION_ID)),
        (&AUTH_REQUEST_TYPE, Some(auth_request_type::AUTHORIZE_AUTHENTICATE)),
        (&AUTH_SESSION_STATE, None),
        (&TERMINATION_CAUSE, None),
        (&CANCELLATION_TYPE, None),
    ];
    required.into_iter().find_map(|(avp, required)| {
        // Vendor-Specific-Application-Id is ignored, with what it holds (TS 29.272 7.1.6).
        let value = message.kind.def.member(&avp.def).and_then(|_| message.get(avp))?;
        let is_valid = required.map_or(avp.def.name_of(value).is_some(), |own| own == value);
        message.find(avp).filter(|_| !is_valid)
    })
}

/// How a request went. `None` if it had no answer, or one that cannot be acted on.
pub(crate) fn result(answer: Option<&Message>) -> Option<Outcome> {
    let answer = answer.filter(|answer| answer.defect().is_none())?;
    // An error repeats what was wrong with the request.
    let is_error = |result: &Outcome| !matches!(result, Outcome::Base(..3000));
    outcome(answer).filter(|result| is_error(result) || invalid_avp(answer).is_none())
}

/// Sends a request on whose answer nothing depends. A failure is only logged.
pub(crate) fn tell<N: Node>(ctx: &mut Context<N>, to: NodeId, request: Message) {
    let name = request.kind.def.name;
    ctx.request(to, request, move |_, ctx, answer| {
        let result = result(answer.as_ref());
        if answer.is_some() && result != Some(Outcome::SUCCESS) {
            let why = format!("{name} gets {}. Nothing is undone.", result_text(result));
            ctx.note("Not confirmed", "RFC 6733 7.1", why);
        }
    });
}

/// A [`result`] in words, for a reason: "DIAMETER_ERROR_USER_UNKNOWN (5001)".
pub(crate) fn result_text(result: Option<Outcome>) -> String {
    let (code, name) = match result {
        None => return "no usable answer".to_owned(),
        Some(Outcome::Base(code)) => (code, RESULT_CODE.def.name_of(code)),
        Some(Outcome::ThreeGpp(code)) => (code, EXPERIMENTAL_RESULT_CODE.def.name_of(code)),
    };
    name.map_or(format!("result {code}"), |name| format!("{name} ({code})"))
}

/// The AMBR among these AVPs, in kbit/s rounded up (TS 29.274 8.7).
pub(crate) fn ambr_in(parent: &Field) -> Option<BitRates> {
    let ambr = parent.find(&AMBR)?;
    let kbps = |avp| ambr.get(avp).map(|bits: u64| bits.div_ceil(1000));
    Some(BitRates {
        uplink: kbps(&MAX_REQUESTED_BANDWIDTH_UL)?,
        downlink: kbps(&MAX_REQUESTED_BANDWIDTH_DL)?,
    })
}

/// The default bearer's QoS in an APN-Configuration (TS 29.272 7.3.35).
pub(crate) fn subscribed_qos(apn: &Field) -> Option<BearerQos> {
    let qci = apn.get(&QOS_CLASS_IDENTIFIER)?.try_into().ok()?;
    Some(BearerQos {
        eps: EpsQos { qci, ..EpsQos::default() },
        priority: apn.get(&PRIORITY_LEVEL).filter(|level| (1..=15).contains(level))?,
        may_pre_empt: apn.get(&PRE_EMPTION_CAPABILITY) == Some(pre_emption_capability::ENABLED),
        is_pre_emptable: apn.get(&PRE_EMPTION_VULNERABILITY)
            != Some(pre_emption_vulnerability::DISABLED),
    })
}

/// Whether an APN-Configuration lets its connections move to 5GS.
pub(crate) fn interworks_with_5gs(apn: &Field) -> bool {
    apn.get(&INTERWORKING_5GS_INDICATOR) == Some(interworking_5gs::SUBSCRIBED)
}
