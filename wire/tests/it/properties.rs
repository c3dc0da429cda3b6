//! What must hold for every message of every protocol.

use std::collections::BTreeSet;
use std::ops::Range;

use handover_wire::{Content, Field, Kind, Message, PROTOCOLS, Place, Search, dissect, hex_text};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};

use crate::support::samples;

const SEEDS: u64 = 4;

fn samples_of(kind: &'static Kind) -> impl Iterator<Item = Vec<u8>> {
    (0..SEEDS).map(move |seed| {
        let message = samples::full(kind, seed);
        message.encode().unwrap_or_else(|error| panic!("{error}\n{}", message.root))
    })
}

fn kinds() -> impl Iterator<Item = &'static Kind> {
    PROTOCOLS.iter().flat_map(|protocol| protocol.messages.iter().copied())
}

/// Each field lies inside its parent, after its elder sibling.
fn assert_nested(field: &Field, message: &Message) {
    let inside = field.bits.start <= field.content.start && field.content.end <= field.bits.end;
    assert!(inside, "{} has contents outside itself in\n{}", field.name(), message.root);
    let mut end = field.bits.start;
    for child in &field.children {
        assert!(
            end <= child.bits.start && child.bits.end <= field.bits.end,
            "{} is out of place in\n{}",
            child.name(),
            message.root
        );
        end = child.bits.end;
        assert_nested(child, message);
    }
}

#[test]
fn every_message_survives_a_round_trip() {
    for kind in kinds() {
        for bytes in samples_of(kind) {
            let decoded = kind.decode(&bytes);
            assert_eq!(decoded.kind, kind);
            assert_eq!(decoded.diagnostics, [], "in\n{}", decoded.root);
            assert_eq!(
                decoded.encode().map(|again| hex_text(&again)),
                Ok(hex_text(&bytes)),
                "in\n{}",
                decoded.root
            );
            assert_eq!(
                decoded.bits.end.div_ceil(8),
                bytes.len(),
                "{kind:?} does not cover its bytes"
            );
            assert_nested(&decoded, &decoded);
        }
    }
}

/// Whether these bits, which lie inside a field and in none of its members, can be just framing.
fn is_framing(protocol: &str, bytes: &[u8], gap: Range<usize>) -> bool {
    match protocol {
        _ if gap.is_empty() => true,
        // X.691: an extension bit, a bitmap of optional members, an index, a length, or padding.
        "ngap" | "s1ap" | "nr-rrc" | "lte_rrc" => gap.len() <= 48,
        // Punctuation, or a multipart delimiter with any headers of the JSON part.
        "http2" | "sip" => {
            let text = &bytes[gap.start / 8..gap.end / 8];
            !text.iter().any(u8::is_ascii_alphanumeric)
                || text.trim_ascii_start().starts_with(b"--")
        }
        // TS 24.301 9.9.3.12: an identity's first digit and its parity stand before its type.
        "nas-eps" => gap.len() == 5 && gap.start.is_multiple_of(8),
        _ => false,
    }
}

#[test]
fn the_members_of_a_field_tile_it() {
    let mut loose = BTreeSet::new();
    for kind in kinds() {
        let bytes = samples_of(kind).next().unwrap();
        kind.decode(&bytes).walk(&mut |_, field| {
            let members = || field.children.iter().map(|child| &child.bits);
            let ends = [field.content.start].into_iter().chain(members().map(|bits| bits.end));
            let starts = members().map(|bits| bits.start).chain([field.content.end]);
            for gap in ends.zip(starts).map(|(end, start)| end..start) {
                if members().len() > 0 && !is_framing(kind.protocol.name, &bytes, gap.clone()) {
                    loose.insert(format!(
                        "{:?} {}: {} bits",
                        kind.protocol,
                        field.name(),
                        gap.len()
                    ));
                }
            }
        });
    }
    assert!(loose.is_empty(), "some bits belong to no member of {loose:#?}");
}

#[test]
fn any_bytes_give_a_tree_that_covers_them_and_is_faulted_or_can_be_written() {
    let config = Config { cases: 200, failure_persistence: None, ..Config::default() };
    // Small numbers pass for versions, types and lengths, so they reach further.
    let any_bytes = prop::collection::vec(prop_oneof![any::<u8>(), 0..4u8], 0..64);
    for protocol in PROTOCOLS {
        let seeded = TestRng::deterministic_rng(RngAlgorithm::ChaCha);
        let outcome = TestRunner::new_with_rng(config.clone(), seeded).run(&any_bytes, |bytes| {
            let message = protocol.decode(&bytes);
            prop_assert_eq!(message.bits.clone(), 0..bytes.len() * 8);
            assert_nested(&message, &message);
            prop_assert!(!message.diagnostics.is_empty() || message.encode().is_ok());
            Ok(())
        });
        outcome.unwrap_or_else(|error| panic!("{protocol:?}: {error}"));
    }
}

#[test]
fn the_path_and_literal_of_a_field_read_back_as_that_field() {
    for kind in kinds() {
        let message = kind.decode(&samples_of(kind).next().unwrap());
        let mut count = 0;
        message.walk(&mut |indexes, field| {
            if field.def.is_leaf() {
                assert_eq!(
                    field.def.parse(&field.literal()).as_ref(),
                    Ok(&field.value),
                    "in {kind:?}"
                );
            }
            // Finding a path searches the whole message, so only some are tried.
            count += 1;
            if count % 29 == 7 {
                let place = Place { indexes: indexes.to_vec(), missing: Vec::new() };
                assert_eq!(
                    message.resolve(&message.path_to(&place), Search::Present),
                    Ok(place),
                    "{} in {kind:?}",
                    field.name()
                );
            }
        });
    }
}

#[test]
fn damaged_bytes_give_a_tree_whose_fields_lie_inside_them() {
    let config =
        Config { cases: 24, failure_persistence: None, max_shrink_iters: 0, ..Config::default() };
    let damage =
        (prop::collection::vec((any::<usize>(), any::<u8>()), 1..4), any::<usize>(), any::<bool>());
    for kind in kinds() {
        let sample = samples_of(kind).next().unwrap();
        let mut runner = TestRunner::new_with_rng(
            config.clone(),
            TestRng::deterministic_rng(RngAlgorithm::ChaCha),
        );
        let outcome = runner.run(&damage, |(changes, length, cut)| {
            let mut bytes = sample.clone();
            for (index, byte) in changes {
                bytes[index % sample.len()] = byte;
            }
            if cut {
                bytes.truncate(length % sample.len());
            }
            for layer in dissect(Content::Only(kind), &bytes) {
                prop_assert!(layer.message.bits.end <= layer.bytes.len() * 8);
                assert_nested(&layer.message, &layer.message);
                // An editor encodes whatever was decoded; a refusal is fine, a panic is not.
                _ = layer.message.encode();
            }
            Ok(())
        });
        outcome.unwrap_or_else(|error| panic!("{kind:?}: {error}"));
    }
}
