//! The JSON kernel, against serde_json and on a small made-up description.

use handover_wire::kernel::json;
use handover_wire::schema::*;
use handover_wire::{Diagnostic, Fault, Field};

static ID: Ie<u64> = integer("id", 1, 15);
static MODE: Ie<u64> = enumerated("mode", &[(0, "ON"), (1, "OFF")], 2).extensible();
static RATE: Ie<u64> = json::bit_rate("rate");
static BLOB: Ie<Vec<u8>> = json::base64("blob");
static ROOT: Ie<Parts> =
    record("Root", &[one(&ID), optional(&MODE), optional(&RATE), optional(&BLOB)]);

fn read(def: Option<&'static Def>, text: &str) -> (Vec<Field>, Vec<Diagnostic>) {
    let mut diagnostics = Vec::new();
    (json::decode(def, text.as_bytes(), 0, &mut diagnostics), diagnostics)
}

fn written(field: &Field) -> String {
    String::from_utf8(json::encode(field).unwrap()).unwrap()
}

#[test]
fn it_accepts_and_means_what_serde_json_does() {
    let texts = r#"{} | [ ] | { "a" : [1, -0.5e+3, true, null, {"":"x"}] } | "\u00e9\ud83d\ude00\/\b\n\"é" | -0 | 01 | 1. | .5 | +1 | 1e | [1,] | [,1] | {"a":1,} | {"a" 1} | {a:1} | "\ud83d" | "\x" | "\u12" | "a | nul | 1 2 | [1} | "#;
    for text in texts.split('|').chain(["\"\t\""]) {
        let (fields, diagnostics) = read(None, text);
        let ours =
            diagnostics.is_empty().then(|| serde_json::from_str(&written(&fields[0])).unwrap());
        assert_eq!(ours, serde_json::from_str::<serde_json::Value>(text).ok(), "{text}");
    }
}

#[test]
fn unknown_members_and_names_are_kept_and_each_field_knows_its_place() {
    let text = r#"{"later":{"n":1.50},"id":7,"mode":"DIMMED","blob":"Zm9vYg==","rate":null}"#;
    let (fields, diagnostics) = read(Some(&ROOT.def), text);
    assert_eq!(diagnostics, []);
    assert_eq!(written(&fields[0]), text);
    assert_eq!(fields[0].get(&BLOB).unwrap(), b"foob");
    let id = fields[0].find(&ID).unwrap();
    assert_eq!(&text[id.bits.start / 8..id.bits.end / 8], r#""id":7"#);
    assert_eq!(&text[id.content.start / 8..id.content.end / 8], "7");
}

#[test]
fn bit_rates_are_read_in_any_unit_and_written_in_the_largest_exact_one() {
    for (text, rate, again) in [
        ("1.5 Gbps", 1_500_000_000, "1500 Mbps"),
        ("49000 bps", 49_000, "49 Kbps"),
        ("0 Mbps", 0, "0 bps"),
    ] {
        let (fields, _) = read(Some(&RATE.def), &format!("\"{text}\""));
        assert_eq!(fields[0].value.number(), Some(rate));
        assert_eq!(written(&fields[0]), format!("\"{again}\""));
    }
}

#[test]
fn a_wrong_or_missing_member_is_named_and_only_a_required_one_is_fatal() {
    for (text, fault, mandatory, said) in [
        ("{}", Fault::Missing, true, "id at offset 0: Root lacks this required member"),
        (
            r#"{"id":"7"}"#,
            Fault::Malformed,
            true,
            "id at offset 6: this string should be a whole number, 1 to 15",
        ),
        (
            r#"{"id":16}"#,
            Fault::Malformed,
            true,
            "id at offset 6: this number should be a whole number, 1 to 15",
        ),
        (
            r#"{"id":1,"mode":2}"#,
            Fault::Malformed,
            false,
            "mode at offset 15: this number should be one of: ON, OFF",
        ),
    ] {
        let (fields, diagnostics) = read(Some(&ROOT.def), text);
        let found: Vec<_> =
            diagnostics.iter().map(|d| (d.fault, d.mandatory, d.to_string())).collect();
        assert_eq!(found, [(fault, mandatory, said.to_owned())]);
        assert_eq!(written(&fields[0]), text);
    }
}

#[test]
fn a_cut_text_gives_what_came_before_and_deep_nesting_is_refused() {
    let (fields, diagnostics) = read(Some(&ROOT.def), r#"{"id":7,"mode":"O"#);
    assert_eq!(fields[0].get(&ID), Some(7));
    assert_eq!(diagnostics[0].to_string(), "Root at offset 17: the JSON text is cut short");
    assert!(read(None, &"[".repeat(100_000)).1[0].cause.contains("limit of 32"));
}
