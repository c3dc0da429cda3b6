//! The header fields, and reading the pieces of their values.

use super::SDP;
use crate::kernel::text::{split, write};
use crate::schema::*;
use crate::tree::Field;

const UINT32: u64 = 0xffff_ffff;

/// A header that is not described: see [`header`].
pub(super) static OTHER_HEADER: Ie<String> = text("Header");

static CSEQ_NUMBER: Ie<u64> = integer("Sequence Number", 0, UINT32);
/// In a request, the encoder fills it in.
pub static CSEQ_METHOD: Ie<String> = text("CSeq Method").computed();
pub static RACK_RESPONSE: Ie<u64> = integer("Response Number", 0, UINT32);
pub static RACK_CSEQ: Ie<u64> = integer("CSeq Number", 0, UINT32);
pub static RACK_METHOD: Ie<String> = text("RAck Method");

const fn required<T>(ie: &'static Ie<T>) -> Member {
    one(ie).repeated()
}

/// In the order in which a built message has them.
macro_rules! headers {
    ($($presence:ident $handle:ident: $type:ty = $ie:expr, $clause:literal;)*) => {
        $(pub static $handle: Ie<$type> = $ie.clause($clause);)*
        pub(super) static MEMBERS: &[Member] = &[$($presence(&$handle),)* optional(&SDP)];
    };
}

headers! {
    required VIA: String = text("Via").about("The hops so far; the top one's branch names the transaction."), "RFC 3261 20.42";
    optional MAX_FORWARDS: u64 = integer("Max-Forwards", 0, 255), "RFC 3261 20.22";
    many ROUTE: String = text("Route"), "RFC 3261 20.34";
    many RECORD_ROUTE: String = text("Record-Route"), "RFC 3261 20.30";
    one FROM: String = text("From"), "RFC 3261 20.20";
    one TO: String = text("To"), "RFC 3261 20.39";
    one CALL_ID: String = text("Call-ID").about("With the two tags, names the dialog."), "RFC 3261 20.8";
    one CSEQ: u64 = record("CSeq", &[one(&CSEQ_NUMBER).principal(), one(&CSEQ_METHOD)]).read_as(), "RFC 3261 20.16";
    many CONTACT: String = text("Contact").about("Where the sender can be reached directly."), "RFC 3261 20.10";
    optional EXPIRES: u64 = integer("Expires", 0, UINT32).unit("s"), "RFC 3261 20.19";
    optional MIN_EXPIRES: u64 = integer("Min-Expires", 0, UINT32).unit("s"), "RFC 3261 20.23";
    many AUTHORIZATION: String = text("Authorization"), "RFC 3261 20.7";
    many WWW_AUTHENTICATE: String = text("WWW-Authenticate"), "RFC 3261 20.44";
    many REQUIRE: String = text("Require").about("Extensions that the receiver must use, or else refuse."), "RFC 3261 20.32";
    many PROXY_REQUIRE: String = text("Proxy-Require"), "RFC 3261 20.29";
    many SUPPORTED: String = text("Supported"), "RFC 3261 20.37";
    many UNSUPPORTED: String = text("Unsupported"), "RFC 3261 20.40";
    many ALLOW: String = text("Allow"), "RFC 3261 20.5";
    many ACCEPT: String = text("Accept"), "RFC 3261 20.1";
    optional RSEQ: u64 = integer("RSeq", 1, UINT32).about("Numbers a provisional response that must be acknowledged."), "RFC 3262 7.1";
    optional RACK: Parts = record("RAck", &[one(&RACK_RESPONSE), one(&RACK_CSEQ), one(&RACK_METHOD)]), "RFC 3262 7.2";
    many PATH: String = text("Path"), "RFC 3327";
    many SERVICE_ROUTE: String = text("Service-Route"), "RFC 3608";
    many SECURITY_CLIENT: String = text("Security-Client"), "RFC 3329";
    many SECURITY_SERVER: String = text("Security-Server"), "RFC 3329";
    many SECURITY_VERIFY: String = text("Security-Verify"), "RFC 3329";
    many P_ACCESS_NETWORK_INFO: String = text("P-Access-Network-Info").about("The access and the cell that the UE is using."), "RFC 7315";
    many P_ASSOCIATED_URI: String = text("P-Associated-URI"), "RFC 7315";
    many P_VISITED_NETWORK_ID: String = text("P-Visited-Network-ID"), "RFC 7315";
    optional P_CHARGING_VECTOR: String = text("P-Charging-Vector"), "RFC 7315";
    many P_ASSERTED_IDENTITY: String = text("P-Asserted-Identity"), "RFC 3325";
    many P_PREFERRED_IDENTITY: String = text("P-Preferred-Identity"), "RFC 3325";
    many P_PREFERRED_SERVICE: String = text("P-Preferred-Service"), "RFC 6050";
    many P_EARLY_MEDIA: String = text("P-Early-Media"), "RFC 5009";
    many ACCEPT_CONTACT: String = text("Accept-Contact"), "RFC 3841";
    optional PRIVACY: String = text("Privacy"), "RFC 3323";
    optional SESSION_EXPIRES: String = text("Session-Expires"), "RFC 4028";
    optional EVENT: String = text("Event"), "RFC 6665";
    optional SUBSCRIPTION_STATE: String = text("Subscription-State"), "RFC 6665";
    many REASON: String = text("Reason"), "RFC 3326";
    optional RETRY_AFTER: String = text("Retry-After"), "RFC 3261 20.33";
    many WARNING: String = text("Warning"), "RFC 3261 20.43";
    optional SUBJECT: String = text("Subject"), "RFC 3261 20.36";
    optional USER_AGENT: String = text("User-Agent"), "RFC 3261 20.41";
    optional SERVER: String = text("Server"), "RFC 3261 20.35";
    optional CONTENT_TYPE: String = text("Content-Type").computed(), "RFC 3261 20.15";
    optional CONTENT_LENGTH: u64 = integer("Content-Length", 0, UINT32).computed(), "RFC 3261 20.14";
}

/// RFC 3261 7.3.3, and the RFCs of the last three.
pub(super) static COMPACT_FORMS: [(&str, &Def); 12] = [
    ("v", &VIA.def),
    ("f", &FROM.def),
    ("t", &TO.def),
    ("i", &CALL_ID.def),
    ("m", &CONTACT.def),
    ("k", &SUPPORTED.def),
    ("s", &SUBJECT.def),
    ("c", &CONTENT_TYPE.def),
    ("l", &CONTENT_LENGTH.def),
    ("a", &ACCEPT_CONTACT.def),
    ("x", &SESSION_EXPIRES.def),
    ("o", &EVENT.def),
];

/// A header that has no handle.
pub fn header(name: &str, value: &str) -> Field {
    OTHER_HEADER.of(value).labelled(name)
}

/// The items of a header that is a list, whether they share a line or not.
pub fn items(message: &Field, header: &'static Ie<String>) -> Vec<String> {
    let lines = message.values(header);
    lines
        .iter()
        .flat_map(|line| split(line, ','))
        .filter(|item| !item.is_empty())
        .map(str::to_owned)
        .collect()
}

/// Whether a list such as Require has an item such as "100rel".
pub fn lists(message: &Field, header: &'static Ie<String>, item: &str) -> bool {
    items(message, header).iter().any(|listed| listed.eq_ignore_ascii_case(item))
}

/// The URI in a From, To, Contact or Route value (RFC 3261 20.10).
pub fn uri_of(value: &str) -> &str {
    let address = split(value, ';').next().unwrap_or_default();
    address.strip_suffix('>').and_then(|rest| rest.rsplit_once('<')).map_or(address, |(_, uri)| uri)
}

/// A parameter of an Authorization or WWW-Authenticate value, unquoted.
pub fn auth_parameter<'a>(value: &'a str, name: &str) -> Option<&'a str> {
    let (_scheme, parameters) = value.trim().split_once(char::is_whitespace)?;
    let mut pairs = split(parameters, ',').filter_map(|parameter| parameter.split_once('='));
    pairs
        .find(|(key, _)| key.trim().eq_ignore_ascii_case(name))
        .map(|(_, value)| value.trim().trim_matches('"'))
}

/// The number and the method in CSeq, however they are spaced. The method of a request that has
/// not been encoded is empty.
pub fn cseq(message: &Field) -> Option<(u64, String)> {
    let text = String::from_utf8(write(message.find(&CSEQ)?).ok()?).ok()?;
    let mut words = text.split_whitespace();
    let number: u32 = words.next()?.parse().ok()?;
    Some((number.into(), words.next().unwrap_or_default().to_owned()))
}
