//! The kinds of message. Each lists its IEs up to Release 16; later ones are kept as unknown IEs.

mod mobility;
mod registration;
mod session;

pub use mobility::*;
pub use registration::*;
pub use session::*;

use super::NAS_5GS;
use super::header::{BARE_HEADER, MM_HEADER, SM_HEADER, SPARE_HALF_OCTET, TEST_HEADER};
use crate::nas::framing::FRAMING_5GS;
use crate::schema::*;

const fn kind(code: u32, body: Ie<Parts>, header: &'static [Member]) -> Kind {
    Kind { protocol: &NAS_5GS, code, def: body.header(header).framed(&FRAMING_5GS).into_def() }
}

const fn mm(code: u32, name: &'static str, clause: &'static str, ies: &'static [Member]) -> Kind {
    kind(code, record(name, ies).clause(clause), &MM_HEADER)
}

const fn sm(code: u32, name: &'static str, clause: &'static str, ies: &'static [Member]) -> Kind {
    kind(code, record(name, ies).clause(clause), &SM_HEADER)
}

/// An IE that is named but not taken apart.
const fn raw(name: &'static str, clause: &'static str) -> Ie<Vec<u8>> {
    bytes(name).clause(clause)
}

const fn raw_half(name: &'static str, clause: &'static str) -> Ie<u64> {
    binary(name, 4).clause(clause)
}

static CONTENTS: [Member; 1] = [optional(&bytes("Contents"))];

/// A 5GMM message without a description, labelled with its name if the standard has one.
pub static OTHER_MM_MESSAGE: Kind = mm(0, "5GMM message", "TS 24.501 8.2", &CONTENTS);
/// A 5GSM message without a description, labelled with its name if the standard has one.
pub static OTHER_SM_MESSAGE: Kind = sm(0, "5GSM message", "TS 24.501 8.3", &CONTENTS);
/// Ciphered with something other than the null algorithm.
pub static CIPHERED_MESSAGE: Kind = kind(
    0,
    record("SECURITY PROTECTED 5GS NAS MESSAGE", &CONTENTS).clause("TS 24.501 8.2.28"),
    &BARE_HEADER,
);
pub(super) static UNREADABLE_MESSAGE: Kind =
    kind(0, record("5GS NAS message", &CONTENTS).clause("TS 24.501 9.1"), &BARE_HEADER);

crate::test_mode_messages!(NAS_5GS, TEST_HEADER);
