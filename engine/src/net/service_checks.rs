//! What an HTTP server checks before it looks at what a request asks for (TS 29.500 5.2.7.2).

use handover_wire::sbi::{self, status};
use handover_wire::schema::Shape;
use handover_wire::{Fault, Field, Ie, Message};

use super::service::naming;

/// A refusal, and the reason for it.
type Refused = (Message, String);
type Format = (&'static Ie<String>, fn(&str) -> bool);

/// The patterns and formats that the OpenAPI gives to strings (TS 29.571).
static FORMATS: [Format; 9] = [
    (&sbi::MCC, |text| fits(text, "999")),
    (&sbi::MNC, |text| fits(text, "99") || fits(text, "999")),
    (&sbi::SERVING_NF_ID, is_uuid),
    (&sbi::AMF_INSTANCE_ID, is_uuid),
    (&sbi::SMF_INSTANCE_ID, is_uuid),
    (&sbi::NF_NAME, is_uuid),
    (&sbi::SUPP_FEAT, |text| text.bytes().all(|digit| digit.is_ascii_hexdigit())),
    (&sbi::INVOCATION_TIME_STAMP, is_date_time),
    (&sbi::PGW_FQDN, is_fqdn),
];

/// In a template, 9 stands for any digit and x for any hex digit.
fn fits(text: &str, template: &str) -> bool {
    text.len() == template.len()
        && text.bytes().zip(template.bytes()).all(|(given, wanted)| match wanted {
            b'9' => given.is_ascii_digit(),
            b'x' => given.is_ascii_hexdigit(),
            _ => given.eq_ignore_ascii_case(&wanted),
        })
}

fn is_uuid(text: &str) -> bool {
    fits(text, "xxxxxxxx-xxxx-xxxx-xxxx-xxxxxxxxxxxx")
}

/// RFC 3339 5.6, but for the ranges of its numbers.
fn is_date_time(text: &str) -> bool {
    let Some((start, rest)) = text.split_at_checked(19) else { return false };
    let zone = rest.trim_start_matches(|c: char| c == '.' || c.is_ascii_digit());
    fits(start, "9999-99-99T99:99:99")
        && ["Z", "+99:99", "-99:99"].iter().any(|own| fits(zone, own))
}

fn is_fqdn(text: &str) -> bool {
    let is_label = |label: &str| {
        !label.is_empty() && label.bytes().all(|c| c.is_ascii_alphanumeric() || c == b'-')
    };
    text.trim_end_matches('.').rsplit_once('.').is_some_and(|(labels, top)| {
        labels.split('.').all(is_label)
            && top.len() > 1
            && top.bytes().all(|c| c.is_ascii_alphabetic())
    })
}

pub(super) fn refusal(request: &Message) -> Option<Refused> {
    misdirected(request).or_else(|| defective(request)).or_else(|| malformed(request))
}

fn misdirected(request: &Message) -> Option<Refused> {
    let (method, path) = request.get(&sbi::METHOD).zip(request.get(&sbi::PATH))?;
    let (of_api, of_resource) = sbi::methods(&path, request.get(&sbi::CALLBACK).as_deref());
    let problem = |status, cause| sbi::problem(request.kind, status, cause);
    let bare = |status| Some(sbi::response_to(request.kind)?.build().with(&sbi::STATUS, status));
    let (response, why) = if of_api.is_empty() {
        (problem(status::BAD_REQUEST, "INVALID_API"), "names no API and version that is served")
    } else if !of_api.contains(&method.as_str()) {
        (bare(status::NOT_IMPLEMENTED)?, "has a method that no resource of its API takes")
    } else if of_resource.is_empty() {
        let cause = "RESOURCE_URI_STRUCTURE_NOT_FOUND";
        (problem(status::NOT_FOUND, cause), "names no resource of its API")
    } else if !of_resource.contains(&method.as_str()) {
        let allow = sbi::OTHER_HEADER.of(&of_resource.join(", ")).labelled("allow");
        (bare(status::METHOD_NOT_ALLOWED)?.and(allow), "has a method that its resource lacks")
    } else {
        return None;
    };
    Some((response, format!("{method} {path} {why}.")))
}

/// A fault in an optional member counts too.
fn defective(request: &Message) -> Option<Refused> {
    let defect = request.defect().or(request.diagnostics.first())?;
    let response = match defect.mandatory {
        true => sbi::refusal(request, defect),
        false => sbi::problem(request.kind, status::BAD_REQUEST, "INVALID_MSG_FORMAT"),
    };
    let mut place = pointer(request, &|field| Some(field.content.start) == defect.bit);
    if defect.fault == Fault::Missing {
        place = place.map(|holder| format!("{holder}/{}", defect.ie.name));
    }
    let response = naming(response, place.as_deref());
    Some((response, format!("The request cannot be acted on: {defect}.")))
}

fn malformed(request: &Message) -> Option<Refused> {
    let place = pointer(request, &|field| {
        let format = FORMATS.iter().find(|(ie, _)| field.def == &ie.def);
        format.is_some_and(|(_, fits)| {
            field.read_whole().value.text().is_some_and(|text| !fits(text))
        })
    })?;
    let response = sbi::problem(request.kind, status::BAD_REQUEST, "INVALID_MSG_FORMAT");
    Some((naming(response, Some(&place)), format!("{place} is not in its type's format.")))
}

/// The JSON pointer (RFC 6901) of the first value in the body that is wanted.
fn pointer(request: &Message, is_wanted: &dyn Fn(&Field) -> bool) -> Option<String> {
    fn below(field: &Field, is_wanted: &dyn Fn(&Field) -> bool) -> Option<String> {
        if is_wanted(field) {
            return Some(String::new());
        }
        field.children.iter().enumerate().find_map(|(index, child)| {
            let rest = below(child, is_wanted)?;
            Some(match &field.def.shape {
                Shape::List(list) if !list.keyed => format!("/{index}{rest}"),
                _ => format!("/{}{rest}", child.name().replace('~', "~0").replace('/', "~1")),
            })
        })
    }
    request.children.iter().skip(1).find_map(|body| below(body, is_wanted))
}
