//! What a receiver learns from messages that are wrong, unknown or ciphered.

use handover_wire::nas5gs::*;
use handover_wire::{Fault, Message, Search, hex_text, parse_hex};

/// Decodes, and asserts that nothing is lost.
fn read(hex: &str) -> Message {
    let bytes = parse_hex(hex).unwrap();
    let message = NAS_5GS.decode(&bytes);
    assert_eq!(message.encode(), Ok(bytes), "{}", message.root);
    message
}

fn edited(hex: &str, path: &str, value: &str) -> Result<String, String> {
    let mut message = read(hex);
    let place = message.resolve(path, Search::PresentOrAllowed).map_err(|e| e.to_string())?;
    message.edit(&place, value)?;
    message.encode().map(|bytes| hex_text(&bytes)).map_err(|error| error.to_string())
}

#[test]
fn a_message_that_must_be_refused_says_why() {
    for (hex, fault, text) in [
        ("", Fault::Missing, "5GS NAS message at offset 0: it is cut short"),
        ("7e00", Fault::Missing, "Message type at offset 2: it is missing"),
        ("7e0044", Fault::Missing, "5GMM cause at offset 3: it is missing"),
        ("7e005c 0000", Fault::Malformed, "5GS mobile identity at offset 5: it is empty"),
        ("7e0067 01 0009 2e", Fault::Malformed, "Payload container at offset 4: it is cut short"),
        ("7e0049", Fault::UnknownMessage, "0x49 is not a type of 5GMM message"),
        ("7e00c1ffff", Fault::UnknownMessage, "0xC1 is not a type of 5GMM message"),
        ("2e050141", Fault::UnknownMessage, "0x41 is not a type of 5GSM message"),
        ("074101", Fault::UnknownMessage, "no 5GS NAS header starts here"),
        ("7e09 01020304 05 7e0043", Fault::Malformed, "9 is a reserved value"),
        ("7e0043 0501ff", Fault::Malformed, "comprehension required"),
        ("7e02 01020304 05 9c41d7", Fault::Ciphered, "at offset 7: it is ciphered"),
    ] {
        let message = read(hex);
        let defect = message.defect().unwrap_or_else(|| panic!("{hex} is accepted"));
        assert!(defect.fault == fault && defect.to_string().contains(text), "{hex}: {defect}");
    }
}

#[test]
fn a_refused_message_keeps_the_header_that_an_answer_needs() {
    let unknown = read("2e0507 ff");
    assert_eq!((unknown.get(&PDU_SESSION_ID), unknown.get(&PTI)), (Some(5), Some(7)));
    let ciphered = read("7e02 01020304 05 9c41d7");
    assert!(ciphered.is(&CIPHERED_MESSAGE));
    assert_eq!(ciphered.get(&MESSAGE_AUTHENTICATION_CODE), Some(0x0102_0304));
}

#[test]
fn unknown_ies_are_skipped_by_the_rules_of_ts_24_007() {
    // One octet, a TLV and a TLV-E, then the T3346 value.
    let message = read("7e0044 16 e5 3302aaaa 770001bb 5f0121");
    assert_eq!(message.diagnostics, []);
    let names: Vec<_> = message.children.iter().skip(2).map(|ie| ie.name()).collect();
    assert_eq!(names, ["Unknown IE 0xE5", "Unknown IE 0x33", "Unknown IE 0x77", "T3346 value"]);
}

#[test]
fn a_bad_optional_ie_does_not_spoil_the_message() {
    // A TAI list that promises two TACs, one of a reserved type, and an S-NSSAI of three octets.
    for ie in ["5407 01 00f110 000001", "5407 60 00f110 000001", "1504 03 010203"] {
        let message = read(&format!("7e0042 0101 {ie} 5e0106"));
        assert!(message.has_fault(Fault::Malformed) || message.has_fault(Fault::Missing), "{ie}");
        assert!(message.defect().is_none() && message.has(&T3512_VALUE), "{ie}");
    }
    let short = read("2e0500cb 790006 012042 010109");
    assert!(short.has_fault(Fault::Malformed) && short.defect().is_none());
}

#[test]
fn a_message_without_a_description_has_its_name() {
    let message = read("7e004f 10");
    assert_eq!((message.name(), message.defect()), ("CONTROL PLANE SERVICE REQUEST", None));
}

#[test]
fn edits_add_what_the_layout_needs_or_are_refused() {
    let transport = "7e0067 01 0004 2e0501d1 1205 82";
    assert_eq!(
        edited(transport, "Request type", "initial request").unwrap(),
        "7e00670100042e0501d1120581"
    );
    assert!(edited(transport, "Request type", "8").unwrap_err().contains("0 to 7"));
    assert!(edited(transport, "Mapped HPLMN SD", "1").unwrap_err().contains("needs an SD"));
    assert_eq!(edited("7e0042 0101", "ATS-IND", "1").unwrap(), "7e004201012103000002");
    assert_eq!(edited("7e0043", "Security header type", "2").unwrap(), "7e0200000000007e0043");
    assert_eq!(edited("7e02 01020304 05 7e0043", "Security header type", "0").unwrap(), "7e0043");
}
