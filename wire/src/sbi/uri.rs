//! Putting values into a request's path and query, and getting them back.

use super::{AUTHORITY, PATH, SCHEME, operation};
use crate::schema::Kind;
use crate::tree::{Message, parse_hex};

/// A request with these values for the variables of its path, in order.
pub fn request(kind: &'static Kind, parameters: &[&str]) -> Message {
    let mut parameters = parameters.iter();
    let template = operation(kind).map_or("/", |operation| operation.path);
    let fill = |segment: &str| match segment.starts_with('{').then(|| parameters.next()).flatten() {
        Some(parameter) => escape(parameter),
        None => segment.to_owned(),
    };
    kind.build().with(&PATH, &template.split('/').map(fill).collect::<Vec<_>>().join("/"))
}

/// A notification to the URI that its receiver gave. What the operation appends, such as "/update", is added.
pub fn callback(kind: &'static Kind, uri: &str) -> Message {
    let (authority, path) = split_uri(uri);
    let suffix = operation(kind).map_or("", |operation| operation.path);
    kind.build()
        .maybe(&SCHEME, uri.split_once("://").map(|(scheme, _)| scheme))
        .with(&AUTHORITY, authority)
        .with(&PATH, &format!("{path}{suffix}"))
}

/// The authority and the path of a URI.
pub fn split_uri(uri: &str) -> (&str, &str) {
    let rest = uri.split_once("://").map_or(uri, |(_, rest)| rest);
    rest.split_at(rest.find('/').unwrap_or(rest.len()))
}

/// The values of the variables in a request's path, in order. For a callback, each segment of the
/// path that its receiver gave.
pub fn path_parameters(request: &Message) -> Vec<String> {
    let (Some(operation), Some(path)) = (operation(request.kind), request.get(&PATH)) else {
        return Vec::new();
    };
    let path = without_query(&path);
    let values = match operation.callback {
        Some(_) => {
            path.strip_suffix(operation.path).map(|given| given.split('/').skip(1).collect())
        }
        None => variables(operation.path, path),
    };
    values.unwrap_or_default().into_iter().map(unescape).collect()
}

pub fn with_query(request: Message, name: &str, value: &str) -> Message {
    let path = request.get(&PATH).unwrap_or_default();
    let separator = if path.contains('?') { '&' } else { '?' };
    request.with(&PATH, &format!("{path}{separator}{name}={}", escape(value)))
}

pub fn query(request: &Message, name: &str) -> Option<String> {
    let path = request.get(&PATH)?;
    let mut pairs = path.split_once('?')?.1.split('&');
    pairs.find_map(|pair| pair.strip_prefix(name)?.strip_prefix('=')).map(unescape)
}

pub(super) fn without_query(path: &str) -> &str {
    path.split_once('?').map_or(path, |(path, _)| path)
}

/// What a path has in place of a template's variables. The version may be any, and an API root may
/// put a prefix first (TS 29.501).
pub(super) fn variables<'a>(template: &str, path: &'a str) -> Option<Vec<&'a str>> {
    let is_version =
        |segment: &str| segment.strip_prefix('v').is_some_and(|n| n.parse::<u8>().is_ok());
    // Most templates are ruled out by their last letter.
    if !template.ends_with('}') && template.bytes().last() != path.bytes().last() {
        return None;
    }
    let mut segments = path.rsplit('/');
    let mut values = Vec::new();
    for wanted in template.rsplit('/').filter(|wanted| !wanted.is_empty()) {
        let segment = segments.next()?;
        if wanted.starts_with('{') {
            values.insert(0, segment);
        } else if wanted != segment && !(is_version(wanted) && is_version(segment)) {
            return None;
        }
    }
    Some(values)
}

/// RFC 3986 2.1 and 2.3.
fn escape(text: &str) -> String {
    let escaped = text.bytes().map(|octet| match octet {
        b'-' | b'.' | b'_' | b'~' | b'0'..=b'9' | b'A'..=b'Z' | b'a'..=b'z' => {
            char::from(octet).to_string()
        }
        _ => format!("%{octet:02X}"),
    });
    escaped.collect()
}

fn unescape(text: &str) -> String {
    let mut pieces = text.split('%');
    let mut bytes = pieces.next().unwrap_or_default().as_bytes().to_vec();
    for piece in pieces {
        let escape = piece
            .split_at_checked(2)
            .and_then(|(digits, rest)| Some((*parse_hex(digits)?.first()?, rest)));
        let (octet, rest) = escape.unwrap_or((b'%', piece));
        bytes.push(octet);
        bytes.extend(rest.bytes());
    }
    String::from_utf8_lossy(&bytes).into_owned()
}
