//! Starting a request, and answering one (RFC 6733 6.1, 6.2 and 7).

use std::ops::Range;

use super::*;
use crate::tree::{Field, Value};

/// RFC 6733 7.1.3: these are sent with the E bit.
const PROTOCOL_ERRORS: Range<u64> = 3000..4000;

/// How a request went.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// A [`result_code`].
    Base(u64),
    /// An [`experimental_result`].
    ThreeGpp(u64),
}

impl Outcome {
    pub const SUCCESS: Outcome = Outcome::Base(result_code::SUCCESS);
}

pub fn outcome(answer: &Field) -> Option<Outcome> {
    let experimental = || answer.get(&EXPERIMENTAL_RESULT).map(Outcome::ThreeGpp);
    answer.get(&RESULT_CODE).map(Outcome::Base).or_else(experimental)
}

/// A message that names its [`application`] in its header, and in the AVP that its command has for that.
pub fn request(kind: &'static Kind, application: u64) -> Message {
    let message = kind.build().with(&APPLICATION_ID, application);
    if application == application::COMMON {
        return message;
    }
    let message = message.with(&PROXIABLE, true);
    if kind.def.member(&VENDOR_SPECIFIC_APPLICATION_ID.def).is_some() {
        message.and(VENDOR_SPECIFIC_APPLICATION_ID.build().with(&AUTH_APPLICATION_ID, application))
    } else if kind.def.member(&AUTH_APPLICATION_ID.def).is_some() {
        message.with(&AUTH_APPLICATION_ID, application)
    } else {
        message
    }
}

/// The answer to a request, with all that it repeats from it. The sender adds Origin-Host and Origin-Realm.
pub fn answer(asked: &Message, outcome: Outcome) -> Message {
    let code = asked.get(&COMMAND_CODE).unwrap_or(0);
    let kind = kind(code, false);
    let repeated = [
        &SESSION_ID.def,
        &AUTH_REQUEST_TYPE.def,
        &USER_NAME.def,
        &CC_REQUEST_TYPE.def,
        &CC_REQUEST_NUMBER.def,
        &PROXY_INFO.def,
    ];
    let copies = asked.children.iter().filter(|avp| {
        repeated.contains(&avp.def)
            && kind.def.member(avp.def).is_some()
            && !matches!(avp.value, Value::Bytes(_))
    });
    let message = named(request(kind, asked.get(&APPLICATION_ID).unwrap_or(0)), code)
        .with(&COMMAND_CODE, code)
        .with(&PROXIABLE, asked.is_set(&PROXIABLE))
        .maybe(&HOP_BY_HOP, asked.get(&HOP_BY_HOP))
        .maybe(&END_TO_END, asked.get(&END_TO_END))
        .and_all(copies.cloned());
    match outcome {
        Outcome::Base(result) => {
            message.with(&RESULT_CODE, result).with(&ERROR, PROTOCOL_ERRORS.contains(&result))
        }
        Outcome::ThreeGpp(result) => message.with(&EXPERIMENTAL_RESULT, result),
    }
}

/// The answer to a request that has a [`Message::defect`], with the Failed-AVP of RFC 6733 7.5.
pub fn refusal(asked: &Message, defect: &Diagnostic) -> Message {
    let result = match defect.fault {
        Fault::UnknownMessage => result_code::COMMAND_UNSUPPORTED,
        Fault::Undescribed => result_code::AVP_UNSUPPORTED,
        Fault::Missing if defect.tag.is_some() => result_code::MISSING_AVP,
        _ if defect.ie == &VERSION.def => result_code::UNSUPPORTED_VERSION,
        _ if defect.ie == &MESSAGE_LENGTH.def || defect.fault == Fault::Missing => {
            result_code::INVALID_MESSAGE_LENGTH
        }
        _ => result_code::INVALID_AVP_LENGTH,
    };
    let mut offender =
        (defect.fault == Fault::Missing && defect.tag.is_some()).then(|| Field::initial(defect.ie));
    if offender.is_none() && defect.tag.is_some() {
        asked.walk(&mut |_, avp| {
            if avp.tag == defect.tag && defect.bit.is_some_and(|bit| avp.bits.contains(&bit)) {
                offender = Some(avp.clone());
            }
        });
    }
    answer(asked, Outcome::Base(result)).and_all(offender.map(|avp| FAILED_AVP.build().and(avp)))
}
