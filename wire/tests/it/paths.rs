//! Naming and editing IEs, on a small made-up protocol.

use handover_wire::kernel::tlv::{self, PlainTlv};
use handover_wire::schema::*;
use handover_wire::{Field, PathError, Search, hex_text};

static TLV: PlainTlv = PlainTlv { tag_bits: 8, length_bits: 8 };
static CAUSE: Ie<u64> = record(
    "Cause",
    &[
        one(&spare(1)),
        one(&uint("Cause value", 7).names(&[(16, "accepted"), (73, "no resources")])),
    ],
)
.read_as();
static V4: Ie<bool> = flag("V4");
static ENDPOINT: Ie<Parts> =
    record("S5/S8 endpoint", &[one(&spare(7)), one(&V4), one(&ipv4("Address")).when(&V4)]);
static BEARER: Ie<Parts> =
    record("Bearer Context", &[one(&CAUSE).tag(1), optional(&ENDPOINT).tag(2)]).framed(&TLV);
static ROOT: Ie<Parts> = record(
    "Response",
    &[one(&CAUSE).tag(1), optional(&labels("APN")).tag(3), many(&BEARER).tag(4)],
)
.framed(&TLV);

fn response() -> Field {
    ROOT.build()
        .with(&CAUSE, 16)
        .and(BEARER.build().with(&CAUSE, 1))
        .and(BEARER.build().with(&CAUSE, 2))
}

fn edited(path: &str, value: &str) -> Result<String, String> {
    let mut root = response();
    let place = root.resolve(path, Search::PresentOrAllowed).map_err(|error| error.to_string())?;
    root.edit(&place, value)?;
    Ok(hex_text(&tlv::encode(&root).unwrap()))
}

#[test]
fn the_shallowest_match_wins_whatever_the_spelling_of_the_value() {
    for value in ["73", "0x49", "'1001001'B", "‘49’H", "#73", "No-Resources"] {
        assert_eq!(edited("cause", value).unwrap(), "01014904030101010403010102");
    }
}

#[test]
fn a_tie_lists_the_candidates_and_an_ordinal_breaks_it() {
    let candidates = vec!["Bearer Context#1/Cause".to_owned(), "Bearer Context#2/Cause".to_owned()];
    assert_eq!(
        response().resolve("bearer_context/Cause", Search::Present),
        Err(PathError::Tie { candidates })
    );
    assert_eq!(edited("Bearer Context#2/Cause", "9").unwrap(), "01011004030101010403010109");
}

#[test]
fn an_absent_ie_is_added_in_its_place_with_its_flag() {
    assert_eq!(edited("APN", "a.b").unwrap(), "01011003040161016204030101010403010102");
    assert_eq!(
        edited("Bearer Context#1/S5/S8 endpoint/Address", "1.2.3.4").unwrap(),
        "010110040a010101020501010203040403010102"
    );
    assert_eq!(edited("Bearer Context#3", "").unwrap(), "010110040301010104030101020403010100");
}

#[test]
fn a_refusal_gives_the_range_or_the_nearest_name() {
    assert!(edited("Cause", "128").unwrap_err().contains("0 to 127"));
    assert!(edited("Cause", "acepted").unwrap_err().contains("Did you mean \"accepted\""));
    assert!(edited("Casue", "1").unwrap_err().contains("Did you mean \"Cause\""));
}

#[test]
fn a_missing_ie_is_not_mistaken_for_its_namesake_further_down() {
    let mut root = response();
    root.remove(&CAUSE);
    assert_eq!(root.get(&CAUSE), None);
    assert_eq!(
        root.all(&BEARER).iter().map(|bearer| bearer.get(&CAUSE)).collect::<Vec<_>>(),
        [Some(1), Some(2)]
    );
}
