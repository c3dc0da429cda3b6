//! The test control messages of TS 36.509 and TS 38.509, which either NAS protocol protects and carries.

use super::framing::lv;
use crate::schema::*;

/// The first octet of a plain test control message: skip indicator 0, protocol discriminator 15.
pub const FIRST_OCTET: u8 = 0x0f;

crate::values! {
    /// TS 36.509.
    loop_mode {
        A = 0 "UE test loop mode A", B = 1 "UE test loop mode B", _ = 2 "UE test loop mode C",
        _ = 3 "UE test loop mode D", _ = 4 "UE test loop mode E", _ = 5 "UE test loop mode F",
        _ = 6 "UE test loop mode G", _ = 7 "UE test loop mode H", _ = 8 "UE test loop mode I",
    }
}

pub static UE_TEST_LOOP_MODE: Ie<u64> = uint("UE test loop mode", 8)
    .names(loop_mode::NAMES)
    .clause("TS 36.509")
    .about("In mode B the UE sends each IP packet that it receives back to the network.");
pub static IP_PDU_DELAY: Ie<u64> = uint("IP PDU delay", 8)
    .unit("s")
    .clause("TS 36.509")
    .about("How long the UE holds packets before it sends them back.");

pub static DISCRIMINATOR: Ie<Parts> = record(
    "Test control header",
    &[
        one(&uint("Skip indicator", 4)),
        one(&uint("Protocol discriminator", 4).names(&[(15, "test procedures")]).initial(15)),
    ],
)
.clause("TS 24.007 11.2.3.1");

pub static ACTIVATE: [Member; 1] = [one(&UE_TEST_LOOP_MODE)];
pub static CLOSE: [Member; 4] = [
    one(&UE_TEST_LOOP_MODE),
    lv(&bytes("UE test loop mode A LB setup")).when_is(&UE_TEST_LOOP_MODE, &[loop_mode::A]),
    one(&IP_PDU_DELAY).when_is(&UE_TEST_LOOP_MODE, &[loop_mode::B]),
    optional(&bytes("UE test loop setup"))
        .unless(&UE_TEST_LOOP_MODE, &[loop_mode::A, loop_mode::B]),
];

/// Declares the eight kinds for one NAS protocol, whose `$header` is its optional security header,
/// then [`DISCRIMINATOR`], then its message type.
#[macro_export]
macro_rules! test_mode_messages {
    ($protocol:ident, $header:ident) => {
        $crate::test_mode_messages! { $protocol, $header:
            CLOSE_UE_TEST_LOOP 0x80 "CLOSE UE TEST LOOP" &$crate::nas::test_mode::CLOSE,
            CLOSE_UE_TEST_LOOP_COMPLETE 0x81 "CLOSE UE TEST LOOP COMPLETE" &[],
            OPEN_UE_TEST_LOOP 0x82 "OPEN UE TEST LOOP" &[],
            OPEN_UE_TEST_LOOP_COMPLETE 0x83 "OPEN UE TEST LOOP COMPLETE" &[],
            ACTIVATE_TEST_MODE 0x84 "ACTIVATE TEST MODE" &$crate::nas::test_mode::ACTIVATE,
            ACTIVATE_TEST_MODE_COMPLETE 0x85 "ACTIVATE TEST MODE COMPLETE" &[],
            DEACTIVATE_TEST_MODE 0x86 "DEACTIVATE TEST MODE" &[],
            DEACTIVATE_TEST_MODE_COMPLETE 0x87 "DEACTIVATE TEST MODE COMPLETE" &[]
        }
    };
    ($protocol:ident, $header:ident: $($kind:ident $code:literal $name:literal $members:expr),*) => {$(
        pub static $kind: $crate::schema::Kind = $crate::schema::Kind {
            protocol: &$protocol,
            code: $code,
            def: $crate::schema::record($name, $members).header(&$header).clause("TS 36.509").into_def(),
        };
    )*};
}
