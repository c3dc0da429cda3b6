//! Error responses (TS 29.500 5.2.7).

use super::{STATUS, response_to, status};
use crate::diagnostic::{Diagnostic, Fault};
use crate::schema::*;
use crate::tree::{Field, Message};

pub(super) const PROBLEM_JSON: &str = "application/problem+json";

members! {
    String = text {
        PROBLEM_TITLE("title"), PROBLEM_DETAIL("detail"), PARAM("param"), REASON("reason"),
        PROBLEM_CAUSE("cause").about("The application error, which says more than the status does."),
    }
    u64 = integer { PROBLEM_STATUS("status", 0, 999) }
    Parts = list { INVALID_PARAMS("invalidParams", one(&INVALID_PARAM)) }
}

objects! {
    INVALID_PARAM "InvalidParam": "TS 29.571" { PARAM; REASON }
    PROBLEM_DETAILS "ProblemDetails", ERROR "error": "TS 29.571 5.2.4.1" {
        ; PROBLEM_TITLE PROBLEM_STATUS PROBLEM_DETAIL PROBLEM_CAUSE INVALID_PARAMS
    }
}

/// An error response of this kind, or to this kind of request. The problem stands in the operation's own
/// error type (such as SmContextCreateError) where that goes with the status and needs nothing more.
/// [`PROBLEM_CAUSE`] reads the cause back from either.
pub fn problem(kind: &'static Kind, status: u64, cause: &str) -> Message {
    let response = response_to(kind).unwrap_or(kind).build().with(&STATUS, status);
    let is_own_error = |member: &&Member| {
        member.condition.is_some_and(|condition| condition.holds(Some(status)))
            && member.def.member(&ERROR.def).is_some()
            && member.def.members().all(|inner| inner.def == &ERROR.def || !inner.is_mandatory())
    };
    let def = response
        .kind
        .def
        .members()
        .find(is_own_error)
        .map_or(&PROBLEM_DETAILS.def, |member| member.def);
    let mut response =
        response.and(Field::initial(def).with(&PROBLEM_STATUS, status).with(&PROBLEM_CAUSE, cause));
    response.set(&STATUS, status);
    response
}

/// The answer to a request whose [`Message::defect`] is this (TS 29.500 Table 5.2.7.2-1).
pub fn refusal(request: &Message, defect: &Diagnostic) -> Message {
    let is_whole_body = request.def.member(defect.ie).is_some();
    let in_json =
        !is_whole_body && defect.ie.name.starts_with(|c: char| !c.is_uppercase() && c != ':');
    let cause = match defect.fault {
        Fault::Missing if in_json => "MANDATORY_IE_MISSING",
        Fault::Malformed if in_json => "MANDATORY_IE_INCORRECT",
        _ => "INVALID_MSG_FORMAT",
    };
    let mut response = problem(request.kind, status::BAD_REQUEST, cause);
    if let Some(body) = response.children.last_mut() {
        body.set(&PROBLEM_DETAIL, &defect.to_string());
    }
    response
}
