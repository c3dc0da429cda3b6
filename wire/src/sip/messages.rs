//! The methods, the response, and their first lines.

use super::headers::MEMBERS;
use super::{CALL_ID, CONTENT_LENGTH, CSEQ, FROM, MAX_FORWARDS, RECORD_ROUTE, SIP, TO, VIA};
use crate::schema::*;
use crate::tree::Message;

crate::values! {
    /// RFC 3261 21, and the codes that later RFCs added.
    status_code {
        TRYING = 100 "Trying", RINGING = 180 "Ringing", _ = 181 "Call Is Being Forwarded", _ = 182 "Queued",
        SESSION_PROGRESS = 183 "Session Progress", _ = 199 "Early Dialog Terminated", OK = 200 "OK", _ = 202 "Accepted",
        _ = 204 "No Notification", _ = 300 "Multiple Choices", _ = 301 "Moved Permanently", _ = 302 "Moved Temporarily",
        _ = 305 "Use Proxy", _ = 380 "Alternative Service", BAD_REQUEST = 400 "Bad Request", UNAUTHORIZED = 401 "Unauthorized",
        _ = 402 "Payment Required", FORBIDDEN = 403 "Forbidden", NOT_FOUND = 404 "Not Found",
        METHOD_NOT_ALLOWED = 405 "Method Not Allowed", _ = 406 "Not Acceptable", _ = 407 "Proxy Authentication Required",
        REQUEST_TIMEOUT = 408 "Request Timeout", _ = 410 "Gone", _ = 412 "Conditional Request Failed",
        _ = 413 "Request Entity Too Large", _ = 414 "Request-URI Too Long", _ = 415 "Unsupported Media Type",
        _ = 416 "Unsupported URI Scheme", _ = 417 "Unknown Resource-Priority", BAD_EXTENSION = 420 "Bad Extension",
        EXTENSION_REQUIRED = 421 "Extension Required", _ = 422 "Session Interval Too Small",
        INTERVAL_TOO_BRIEF = 423 "Interval Too Brief", _ = 424 "Bad Location Information", _ = 428 "Use Identity Header",
        _ = 429 "Provide Referrer Identity", _ = 430 "Flow Failed", _ = 433 "Anonymity Disallowed",
        _ = 436 "Bad Identity Info", _ = 437 "Unsupported Credential", _ = 438 "Invalid Identity Header",
        _ = 439 "First Hop Lacks Outbound Support", _ = 440 "Max-Breadth Exceeded", _ = 469 "Bad Info Package",
        _ = 470 "Consent Needed", TEMPORARILY_UNAVAILABLE = 480 "Temporarily Unavailable",
        DOES_NOT_EXIST = 481 "Call/Transaction Does Not Exist", LOOP_DETECTED = 482 "Loop Detected", TOO_MANY_HOPS = 483 "Too Many Hops",
        _ = 484 "Address Incomplete", _ = 485 "Ambiguous", BUSY_HERE = 486 "Busy Here",
        REQUEST_TERMINATED = 487 "Request Terminated", NOT_ACCEPTABLE_HERE = 488 "Not Acceptable Here", _ = 489 "Bad Event",
        REQUEST_PENDING = 491 "Request Pending", _ = 493 "Undecipherable", _ = 494 "Security Agreement Required",
        SERVER_INTERNAL_ERROR = 500 "Server Internal Error", NOT_IMPLEMENTED = 501 "Not Implemented", _ = 502 "Bad Gateway",
        SERVICE_UNAVAILABLE = 503 "Service Unavailable", SERVER_TIME_OUT = 504 "Server Time-out",
        VERSION_NOT_SUPPORTED = 505 "Version Not Supported", _ = 513 "Message Too Large",
        PRECONDITION_FAILURE = 580 "Precondition Failure", _ = 600 "Busy Everywhere", DECLINE = 603 "Decline",
        _ = 604 "Does Not Exist Anywhere", _ = 606 "Not Acceptable", _ = 607 "Unwanted", _ = 608 "Rejected",
    }
}

pub static METHOD: Ie<u64> =
    enumerated("Method", METHODS, METHODS.len() as u64 + 1).initial(1).extensible();
pub static REQUEST_URI: Ie<String> = text("Request-URI").about("Whom the request is for.");
pub static STATUS_CODE: Ie<u64> =
    integer("Status-Code", 100, 699).names(status_code::NAMES).initial(status_code::OK);
pub static REASON_PHRASE: Ie<String> = text("Reason-Phrase");
/// For a body that is not SDP; set its Content-Type too.
pub static BODY: Ie<Vec<u8>> = bytes("Body").clause("RFC 3261 7.4");

pub(super) static VERSION: Ie<u64> = enumerated("SIP-Version", &[(0, "SIP/2.0")], 1);
pub(super) static REQUEST_LINE: Ie<Parts> =
    record("Request-Line", &[one(&METHOD), one(&REQUEST_URI), one(&VERSION)])
        .clause("RFC 3261 7.1");
pub(super) static STATUS_LINE: Ie<Parts> =
    record("Status-Line", &[one(&VERSION), one(&STATUS_CODE), one(&REASON_PHRASE)])
        .clause("RFC 3261 7.2");

static REQUEST_START: [Member; 1] = [one(&REQUEST_LINE)];
static RESPONSE_START: [Member; 1] = [one(&STATUS_LINE)];

const fn kind(
    name: &'static str,
    clause: &'static str,
    code: u32,
    start: &'static [Member],
) -> Kind {
    Kind {
        protocol: &SIP,
        code,
        def: record(name, MEMBERS).header(start).clause(clause).into_def(),
    }
}

macro_rules! methods {
    ($($code:literal $method:ident $clause:literal),*) => {
        $(pub static $method: Kind = kind(stringify!($method), $clause, $code, &REQUEST_START);)*
        const METHODS: Names = &[$(($code, stringify!($method))),*];
        pub(super) static KINDS: &[&Kind] = &[$(&$method,)* &RESPONSE];
    };
}

methods! {
    1 INVITE "RFC 3261 13", 2 ACK "RFC 3261 13", 3 BYE "RFC 3261 15", 4 CANCEL "RFC 3261 9", 5 REGISTER "RFC 3261 10",
    6 OPTIONS "RFC 3261 11", 7 PRACK "RFC 3262 6", 8 UPDATE "RFC 3311", 9 SUBSCRIBE "RFC 6665", 10 NOTIFY "RFC 6665",
    11 PUBLISH "RFC 3903", 12 INFO "RFC 6086", 13 REFER "RFC 3515", 14 MESSAGE "RFC 3428"
}

/// Labelled with its code and the standard's phrase for it, like "183 Session Progress".
pub static RESPONSE: Kind = kind("SIP response", "RFC 3261 7.2", 0, &RESPONSE_START);
pub(super) static OTHER: Kind = kind("SIP message", "RFC 3261 7", 0, &REQUEST_START);

/// A request with Max-Forwards at the 70 of RFC 3261 8.1.1.6, and a Content-Length.
pub fn request(method: &'static Kind, uri: &str) -> Message {
    method.build().with(&REQUEST_URI, uri).with(&MAX_FORWARDS, 70).with(&CONTENT_LENGTH, 0)
}

/// A response to a received request, with the headers that it must repeat (RFC 3261 8.2.6.2, 12.1.1).
/// Adding a tag to To is left to the caller.
pub fn response(request: &Message, code: u64) -> Message {
    let phrase = STATUS_CODE.def.name_of(code).unwrap_or_default();
    let makes_dialog = (101..300).contains(&code);
    let repeated = request.children.iter().filter(|header| {
        [&VIA.def, &FROM.def, &TO.def, &CALL_ID.def, &CSEQ.def].contains(&header.def)
            || (makes_dialog && header.def == &RECORD_ROUTE.def)
    });
    let mut response = RESPONSE.build().with(&STATUS_CODE, code).with(&REASON_PHRASE, phrase);
    response.label = response_label(&response);
    response.and_all(repeated.cloned()).with(&CONTENT_LENGTH, 0)
}

pub(super) fn response_label(response: &Message) -> Option<Box<str>> {
    let code = response.get(&STATUS_CODE)?;
    let phrase =
        STATUS_CODE.def.name_of(code).map(str::to_owned).or_else(|| response.get(&REASON_PHRASE));
    Some(format!("{code} {}", phrase.unwrap_or_default()).trim_end().into())
}
