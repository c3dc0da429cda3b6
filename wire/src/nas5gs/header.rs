//! What every message starts with (TS 24.501 9.1 to 9.10).

use std::ops::Range;

use crate::nas::{MESSAGE_AUTHENTICATION_CODE, SEQUENCE_NUMBER, test_mode};
use crate::schema::*;

/// Where the MAC lies in a protected message. It covers all that follows it.
pub const MAC_OCTETS: Range<usize> = 2..6;
pub const SECURITY_HEADER_OCTETS: usize = 7;

crate::values! {
    /// TS 24.007 11.2.3.1.
    discriminator { SM = 0x2e "5GS session management messages", MM = 0x7e "5GS mobility management messages" }
    /// TS 24.501 Table 9.3.1.
    security_header_type {
        PLAIN = 0 "Plain 5GS NAS message, not security protected",
        INTEGRITY = 1 "Integrity protected",
        CIPHERED = 2 "Integrity protected and ciphered",
        INTEGRITY_NEW_CONTEXT = 3 "Integrity protected with new 5G NAS security context",
        CIPHERED_NEW_CONTEXT = 4 "Integrity protected and ciphered with new 5G NAS security context",
    }
}

/// Absent from a plain message.
pub static SECURITY_HEADER_TYPE: Ie<u64> = uint("Security header type", 4)
    .names(security_header_type::NAMES)
    .initial(security_header_type::CIPHERED)
    .clause("TS 24.501 9.3");
pub static PDU_SESSION_ID: Ie<u64> = uint("PDU session ID", 8)
    .clause("TS 24.501 9.4")
    .about("Names one of the UE's PDU sessions, 1 to 15, and stays the same across a handover.");
pub static PTI: Ie<u64> = uint("PTI", 8)
    .clause("TS 24.501 9.6")
    .about("Pairs an answer with the UE's request; 0 when the network starts the procedure.");
pub static MESSAGE_TYPE: Ie<u64> = hex("Message type", 8)
    .names(&[
        (0x41, "REGISTRATION REQUEST"),
        (0x42, "REGISTRATION ACCEPT"),
        (0x43, "REGISTRATION COMPLETE"),
        (0x44, "REGISTRATION REJECT"),
        (0x45, "DEREGISTRATION REQUEST"),
        (0x46, "DEREGISTRATION ACCEPT"),
        (0x47, "DEREGISTRATION REQUEST"),
        (0x48, "DEREGISTRATION ACCEPT"),
        (0x4C, "SERVICE REQUEST"),
        (0x4D, "SERVICE REJECT"),
        (0x4E, "SERVICE ACCEPT"),
        (0x4F, "CONTROL PLANE SERVICE REQUEST"),
        (0x50, "NETWORK SLICE-SPECIFIC AUTHENTICATION COMMAND"),
        (0x51, "NETWORK SLICE-SPECIFIC AUTHENTICATION COMPLETE"),
        (0x52, "NETWORK SLICE-SPECIFIC AUTHENTICATION RESULT"),
        (0x54, "CONFIGURATION UPDATE COMMAND"),
        (0x55, "CONFIGURATION UPDATE COMPLETE"),
        (0x56, "AUTHENTICATION REQUEST"),
        (0x57, "AUTHENTICATION RESPONSE"),
        (0x58, "AUTHENTICATION REJECT"),
        (0x59, "AUTHENTICATION FAILURE"),
        (0x5A, "AUTHENTICATION RESULT"),
        (0x5B, "IDENTITY REQUEST"),
        (0x5C, "IDENTITY RESPONSE"),
        (0x5D, "SECURITY MODE COMMAND"),
        (0x5E, "SECURITY MODE COMPLETE"),
        (0x5F, "SECURITY MODE REJECT"),
        (0x64, "5GMM STATUS"),
        (0x65, "NOTIFICATION"),
        (0x66, "NOTIFICATION RESPONSE"),
        (0x67, "UL NAS TRANSPORT"),
        (0x68, "DL NAS TRANSPORT"),
        (0x69, "RELAY KEY REQUEST"),
        (0x6A, "RELAY KEY ACCEPT"),
        (0x6B, "RELAY KEY REJECT"),
        (0x6C, "RELAY AUTHENTICATION REQUEST"),
        (0x6D, "RELAY AUTHENTICATION RESPONSE"),
        (0x80, "CLOSE UE TEST LOOP"),
        (0x81, "CLOSE UE TEST LOOP COMPLETE"),
        (0x82, "OPEN UE TEST LOOP"),
        (0x83, "OPEN UE TEST LOOP COMPLETE"),
        (0x84, "ACTIVATE TEST MODE"),
        (0x85, "ACTIVATE TEST MODE COMPLETE"),
        (0x86, "DEACTIVATE TEST MODE"),
        (0x87, "DEACTIVATE TEST MODE COMPLETE"),
        (0xC1, "PDU SESSION ESTABLISHMENT REQUEST"),
        (0xC2, "PDU SESSION ESTABLISHMENT ACCEPT"),
        (0xC3, "PDU SESSION ESTABLISHMENT REJECT"),
        (0xC5, "PDU SESSION AUTHENTICATION COMMAND"),
        (0xC6, "PDU SESSION AUTHENTICATION COMPLETE"),
        (0xC7, "PDU SESSION AUTHENTICATION RESULT"),
        (0xC9, "PDU SESSION MODIFICATION REQUEST"),
        (0xCA, "PDU SESSION MODIFICATION REJECT"),
        (0xCB, "PDU SESSION MODIFICATION COMMAND"),
        (0xCC, "PDU SESSION MODIFICATION COMPLETE"),
        (0xCD, "PDU SESSION MODIFICATION COMMAND REJECT"),
        (0xD1, "PDU SESSION RELEASE REQUEST"),
        (0xD2, "PDU SESSION RELEASE REJECT"),
        (0xD3, "PDU SESSION RELEASE COMMAND"),
        (0xD4, "PDU SESSION RELEASE COMPLETE"),
        (0xD6, "5GSM STATUS"),
        (0xD8, "SERVICE-LEVEL AUTHENTICATION COMMAND"),
        (0xD9, "SERVICE-LEVEL AUTHENTICATION COMPLETE"),
        (0xDA, "REMOTE UE REPORT"),
        (0xDB, "REMOTE UE REPORT RESPONSE"),
    ])
    .clause("TS 24.501 9.7");

const fn discriminator(initial: u64) -> Ie<u64> {
    hex("Extended protocol discriminator", 8)
        .names(discriminator::NAMES)
        .initial(initial)
        .clause("TS 24.501 9.2")
}

static MM_DISCRIMINATOR: Ie<u64> = discriminator(discriminator::MM);
pub(super) static SPARE_HALF_OCTET: Ie<u64> = spare(4);

pub static SECURITY_HEADER: Ie<Parts> = record(
    "Security header",
    &[
        one(&MM_DISCRIMINATOR),
        one(&SPARE_HALF_OCTET),
        one(&SECURITY_HEADER_TYPE),
        one(&MESSAGE_AUTHENTICATION_CODE),
        one(&SEQUENCE_NUMBER),
    ],
)
.clause("TS 24.501 8.2.28");

static PLAIN_HEADER: Ie<Parts> = record(
    "Header",
    &[
        one(&MM_DISCRIMINATOR),
        one(&SPARE_HALF_OCTET),
        one(&uint("Security header type of the plain message", 4)
            .names(security_header_type::NAMES)),
        one(&MESSAGE_TYPE),
    ],
)
.clause("TS 24.501 9.1");

pub(super) static MM_HEADER: [Member; 2] = [optional(&SECURITY_HEADER), one(&PLAIN_HEADER)];
pub(super) static SM_HEADER: [Member; 4] =
    [one(&discriminator(discriminator::SM)), one(&PDU_SESSION_ID), one(&PTI), one(&MESSAGE_TYPE)];
pub(super) static TEST_HEADER: [Member; 3] =
    [optional(&SECURITY_HEADER), one(&test_mode::DISCRIMINATOR), one(&MESSAGE_TYPE)];
pub(super) static BARE_HEADER: [Member; 1] = [optional(&SECURITY_HEADER)];
