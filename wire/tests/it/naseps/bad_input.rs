//! Damaged, ciphered and unknown messages, and edits.

use handover_wire::naseps::*;
use handover_wire::{Fault, Search, hex_text};

use super::decode;

#[test]
fn each_defect_is_named_and_the_bytes_survive() {
    let cases = [
        ("", Fault::Missing, "EPS NAS message"),
        ("07", Fault::Missing, "Message type"),
        ("0744", Fault::Missing, "EMM cause"),
        ("0747", Fault::UnknownMessage, "Message type"),
        ("0201ff", Fault::UnknownMessage, "Message type"),
        ("020141", Fault::UnknownMessage, "Message type"),
        ("7e0041", Fault::UnknownMessage, "EPS NAS message"),
        ("0756 03 19a2f3", Fault::Malformed, "Mobile identity"),
        ("0201d011 0501ff", Fault::Malformed, "Unknown"),
        ("c701", Fault::Missing, "Message authentication code (short)"),
        ("27 01020304 05 0201d0", Fault::Missing, "Spare"),
        ("27 01020304 05 9e3779b97f4a", Fault::Ciphered, "SECURITY PROTECTED NAS MESSAGE"),
        ("27 01020304 05 9237c5b97f4a", Fault::Ciphered, "SECURITY PROTECTED NAS MESSAGE"),
        ("67 01020304 05 0746", Fault::UnknownMessage, "Security header type"),
    ];
    for (hex, fault, ie) in cases {
        let message = decode(hex);
        assert_eq!(
            message.defect().map(|defect| (defect.fault, defect.ie.name)),
            Some((fault, ie)),
            "{hex}"
        );
        assert_eq!(hex_text(&message.encode().unwrap()), hex.replace(' ', ""));
    }
}

#[test]
fn a_bad_or_unknown_optional_ie_is_no_defect() {
    for hex in ["0201d011 2800", "0201d011 4401ff", "0201d011 270480000c09", "074900 5403 0100f1"] {
        let message = decode(hex);
        assert_eq!(message.defect(), None, "{hex}");
        assert_eq!(hex_text(&message.encode().unwrap()), hex.replace(' ', ""));
    }
}

#[test]
fn a_message_without_a_description_has_its_name() {
    let message = decode("0763 02 0904");
    assert_eq!((message.name(), message.defect()), ("UPLINK NAS TRANSPORT", None));
}

#[test]
fn the_two_detach_requests_are_told_apart() {
    assert!(decode("074509 0bf600f110000102c0000001").is(&DETACH_REQUEST_BY_UE));
    assert!(decode("074502 5307").is(&DETACH_REQUEST_BY_NETWORK));
    assert!(decode("074501").is(&DETACH_REQUEST_BY_NETWORK));
}

#[test]
fn edits_reach_ies_by_the_names_of_the_standard() {
    let edited = |hex, path, value: Option<&str>| {
        let mut message = decode(hex);
        let place = message.resolve(path, Search::PresentOrAllowed).unwrap();
        match value {
            Some(value) => message.edit(&place, value).unwrap(),
            None => message.remove_at(&place.indexes).unwrap(),
        }
        hex_text(&message.encode().unwrap())
    };
    let request = "0201d012 2705 80 00300103";
    assert_eq!(edited(request, "Request type", Some("'001'B")), "0201d01127058000300103");
    assert_eq!(edited(request, "ATSSS request", Some("8")), "0201d01227058000300108");
    assert_eq!(edited(request, "ATSSS request", None), "0201d012270180");
    assert_eq!(edited("0746", "Security header type", Some("1")), "1700000000000746");
    let detach = "074501 0bf600f110000102c0000001";
    assert_eq!(edited(detach, "IMSI", Some("00101012345678")), "0745010801101010325476f8");
}
