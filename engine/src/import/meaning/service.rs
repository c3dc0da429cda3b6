//! HTTP messages of the service-based interfaces: pairing, naming, and who serves whom.

use std::net::SocketAddr;

use foldhash::HashMap;
use handover_wire::{Content, Field, Kind, Layer, Message, Value, dissect, sbi};
use serde::de::IgnoredAny;

use super::Role::{self, *};
use super::arrival::Decoded;
use super::clues::Clues;
use super::routes::{Client, Guess, Route};
use crate::import::omissions::Reason;
use crate::import::transport::{Http, Seen};
use crate::trace::{self, Event, Mark};

/// The client, the server and the stream.
type Exchange = (SocketAddr, SocketAddr, u32);

/// Past this many, all are forgotten, and their responses go by their status alone.
const MAX_UNANSWERED: usize = 1 << 16;

/// Requests that await their response. One that is not SBI has `None`.
#[derive(Default)]
pub(super) struct Exchanges(HashMap<Exchange, Option<Asked>>);

#[derive(Clone, Copy)]
struct Asked {
    response: &'static Kind,
    route: Route,
    is_heartbeat: bool,
}

/// A message whose place in its exchange is known.
pub(super) struct Paired {
    message: Http,
    exchange: Exchange,
    content: Content,
    /// `None` if it is no operation that we know.
    operation: Option<&'static Kind>,
    route: Route,
    is_heartbeat: bool,
}

impl Exchanges {
    /// Also gives the message's bytes, as HTTP/2 frames that need no connection to be read.
    pub fn pair(&mut self, seen: Seen, message: Http) -> Result<(Vec<u8>, Paired), Reason> {
        let (client, server) =
            if message.is_request { (seen.from, seen.to) } else { (seen.to, seen.from) };
        let exchange = (client, server, message.stream);
        if self.0.len() > MAX_UNANSWERED {
            self.0.clear();
        }
        let (content, route, is_heartbeat) = if message.is_request {
            let route = route(&message);
            if route.to.is_empty() && !may_be_sbi(&message) {
                self.0.insert(exchange, None);
                return Err(Reason::OtherHttp);
            }
            (Content::Any(&sbi::SBI), route, is_heartbeat(&message))
        } else {
            let unasked = may_be_sbi(&message).then(|| Asked {
                response: &sbi::OTHER_RESPONSE,
                route: between(&[], &[], ""),
                is_heartbeat: false,
            });
            let asked = self.0.remove(&exchange).unwrap_or(unasked).ok_or(Reason::OtherHttp)?;
            (Content::Only(asked.response), asked.route.reversed(), asked.is_heartbeat)
        };
        let bytes = sbi::assemble(message.stream, &message.headers, &message.body)
            .map_err(|_| Reason::Oversized)?;
        let operation = operation(content, &message);
        if message.is_request {
            let response = operation.and_then(sbi::response_to).unwrap_or(&sbi::OTHER_RESPONSE);
            self.0.insert(exchange, Some(Asked { response, route, is_heartbeat }));
        }
        Ok((bytes, Paired { message, exchange, content, operation, route, is_heartbeat }))
    }
}

impl Paired {
    pub fn decode(&self, bytes: &[u8]) -> Decoded {
        let Paired { content, route, is_heartbeat, .. } = *self;
        let layers = layers(self, bytes);
        let clues = Clues::of_http(self.exchange, &self.message, &layers);
        Decoded { content, layers, route, clues, is_heartbeat }
    }

    /// Says on its event what the bytes in their HTTP/2 form cannot.
    pub fn remark(&self, event: &mut Event) {
        let outer = event.pdu.as_mut().and_then(|pdu| pdu.layers.first_mut());
        if let Some(outer) = outer.filter(|_| self.message.is_version_1) {
            outer.protocol = "http";
        }
        if self.message.is_partial {
            event.mark.get_or_insert(Mark::Unreadable);
            let text = "Part of it is not in the capture: bytes were missed, or its headers refer to \
                        HPACK table entries from before the capture began.";
            event.reasons.push(trace::Reason { clause: "", text: text.to_owned() });
        }
    }
}

/// The headers give the name, so a body that is sound JSON and no bad news gets no tree. Nor do the
/// headers, if the operation is a known one.
fn layers(paired: &Paired, bytes: &[u8]) -> Vec<Layer> {
    let (content, message) = (paired.content, &paired.message);
    let is_failure = message.header(":status").is_some_and(|status| status >= "400");
    let is_json = || serde_json::from_slice::<IgnoredAny>(&message.body).is_ok();
    let is_plain = !is_failure && (message.body.is_empty() || is_json());
    if let Some(kind) = paired.operation.filter(|_| is_plain) {
        let root = Field::new(&kind.def, Value::None);
        let message = Message { kind, root, diagnostics: Vec::new() };
        return vec![Layer { content, bytes: Vec::new(), message, carrier: None }];
    }
    let headers = match bytes {
        [0, high, low, ..] if is_plain => {
            bytes.get(..9 + usize::from(u16::from_be_bytes([*high, *low])))
        }
        _ => None,
    };
    dissect(content, headers.unwrap_or(bytes))
}

fn operation(content: Content, message: &Http) -> Option<&'static Kind> {
    match content {
        Content::Only(response) => Some(response).filter(|kind| **kind != sbi::OTHER_RESPONSE),
        Content::Any(_) => {
            let (method, path) = message.header(":method").zip(message.header(":path"))?;
            sbi::recognise(method, path, message.header("3gpp-sbi-callback"))
        }
    }
}

/// A function tells the NRF that it is alive by patching its profile (TS 29.510).
fn is_heartbeat(request: &Http) -> bool {
    request.header(":method") == Some("PATCH")
        && request.header(":path").is_some_and(|path| path.contains("/nnrf-nfm/"))
}

fn may_be_sbi(message: &Http) -> bool {
    let media_type = message.header("content-type").unwrap_or_default();
    !message.is_version_1 || media_type.contains("json") || media_type.contains("multipart/related")
}

fn between(client: Guess, server: Guess, interface: &'static str) -> Route {
    Route {
        client: Some(Client { is_sender: true, port: 0 }),
        ..Route::new(client, server, interface)
    }
}

/// The function that an API or a callback is named after: "nsmf-pdusession" is the SMF's (TS 29.501 5.1).
fn owner(name: &str) -> Option<Guess> {
    Role::named(name.strip_prefix(['n', 'N'])?.split_once(['-', '_'])?.0)
}

fn route(request: &Http) -> Route {
    let path = request.header(":path").unwrap_or_default();
    // Some functions take the NRF's notifications at a path that is named after its API.
    if path.contains("/nnrf-") && path.contains("notify") {
        return between(&[Nrf], &[], "");
    }
    let api = path.split(['/', '?']).find(|segment| owner(segment).is_some()).unwrap_or_default();
    // TS 29.500 5.2.2.2: the User-Agent starts with the client's NF type.
    let agent =
        request.header("user-agent").and_then(|agent| Role::named(agent.split('-').next()?));
    let notifier = request.header("3gpp-sbi-callback").and_then(owner);
    let client = agent.or(notifier).unwrap_or_else(|| usual_client(api, path, &request.body));
    let is_indirect = |(name, _): &(Vec<u8>, _)| {
        name == b"3gpp-sbi-target-apiroot" || name.starts_with(b"3gpp-sbi-discovery-")
    };
    if request.headers.iter().any(is_indirect) {
        return between(client, &[Scp], "");
    }
    let is_callback = notifier.is_some() && !api.ends_with("callback");
    let server = owner(api).filter(|server| !is_callback || Some(*server) != notifier);
    let interface = if api == "nausf-auth" { "N12" } else { "" };
    between(client, server.unwrap_or_default(), interface)
}

/// Who uses each service (TS 23.502 5.2).
fn usual_client(api: &str, path: &str, body: &[u8]) -> Guess {
    let named_after = |text: &str, key: &str| {
        let value = text.split_once(key)?.1.trim_start_matches(['"', ':', ' ', '\t']);
        Role::named(value.split(|c: char| !c.is_ascii_alphanumeric()).next()?)
    };
    let is_of_sessions = path.contains("/sm-data") || path.contains("/smf-registrations");
    match api {
        "nsmf-pdusession" | "nausf-auth" | "nnssf-nsselection" => &[Amf],
        "npcf-am-policy-control" | "npcf-ue-policy-control" => &[Amf],
        "npcf-smpolicycontrol" | "nchf-convergedcharging" => &[Smf],
        "npcf-policyauthorization" => &[Ims],
        "nbsf-management" => &[Pcf],
        "nudm-ueau" => &[Ausf],
        "nudr-dr" if path.contains("/subscription-data") => &[Udm],
        "nudr-dr" => &[Pcf],
        "nudm-sdm" | "nudm-uecm" if is_of_sessions => &[Smf],
        "nudm-sdm" if path.contains("/sdm-subscriptions") => &[Amf, Smf],
        "nudm-sdm" | "nudm-uecm" => &[Amf],
        "namf-comm" if path.ends_with("/n1-n2-messages") || path.ends_with("/assign-ebi") => &[Smf],
        "nnrf-disc" => named_after(path, "requester-nf-type=").unwrap_or_default(),
        "nnrf-nfm" => {
            let body = str::from_utf8(body).unwrap_or_default();
            named_after(body, "\"reqNfType\"")
                .or_else(|| named_after(body, "\"nfType\""))
                .unwrap_or_default()
        }
        _ => &[],
    }
}
