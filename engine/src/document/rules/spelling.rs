//! Rules about names. The descriptions do not have every IE of every release, so a name that they
//! lack is a finding only where they are complete, or where it is a slip for one that they have.

use handover_wire::{Def, Kind, nearest};

use super::{Review, width};
use crate::document::block::key;
use crate::document::model::{Contents, Written};
use crate::document::names::{self, is_spelling_of, without_release};

/// Rows for a NAS header, which test specifications name in several ways.
const HEADER_ROWS: [&str; 6] =
    ["messageidentity", "messagetype", "spare", "discriminator", "transactionidentity", "pti"];

/// More than this is prose, and no name.
const LONGEST_NAME: usize = 100;

pub(super) fn check(case: &Written, review: &mut Review) {
    for step in case.steps() {
        for named in step.messages() {
            let name = &named.name;
            if names::protocols_of(&named.layer).is_empty() || is_message(name) {
                continue;
            }
            match nearest_message(name) {
                None if named.layer.is_empty() => review.pass_over(name),
                near => review.at_step(step, unknown("message", name, near)),
            }
        }
    }
    let every_ie = names::ies(names::kinds());
    for contents in
        case.contents.iter().filter(|one| (1..=LONGEST_NAME).contains(&one.message.len()))
    {
        let name = contents.message.as_str();
        // Test specifications name a variant as in "RRCReconfiguration-HO".
        let stem = name.split_once('-').map(|(stem, _)| stem).filter(|stem| is_message(stem));
        let mut message = stem.unwrap_or(name);
        // A table may be about an IE, and not a whole message.
        if !is_message(message) && !every_ie.iter().any(|def| is_called(def, name)) {
            match nearest_message(name) {
                Some(near) => {
                    review.at_table(&contents.table, &unknown("message", name, Some(near)));
                    message = near;
                }
                None => review.pass_over(name),
            }
        }
        let kinds: Vec<_> =
            names::kinds().filter(|kind| is_spelling_of(message, kind.def.name)).collect();
        if kinds.is_empty() && !contents.rows.is_empty() {
            review.pass_over(name);
        } else {
            check_rows(contents, &kinds, &every_ie, review);
        }
    }
}

fn is_message(name: &str) -> bool {
    names::messages().any(|known| is_spelling_of(without_release(name), known))
}

fn nearest_message(name: &str) -> Option<&'static str> {
    // "ACK" is no slip for a TRACKING AREA UPDATE ACCEPT.
    nearest(name, names::messages().filter(|known| known.len() <= name.len().saturating_mul(3) / 2))
}

fn unknown(what: &str, name: &str, near: Option<&str>) -> String {
    let hint = near.map(|near| format!("; the nearest known is \"{near}\"")).unwrap_or_default();
    format!("unknown {what} \"{name}\"{hint}")
}

fn is_called(def: &Def, name: &str) -> bool {
    is_spelling_of(without_release(name), without_release(def.name))
}

/// The row's name without its ASN.1: "rrcSetupRequest SEQUENCE {", "entry[1]".
fn ie_name(cell: &str) -> &str {
    let ends = ["::=", " SEQUENCE", " CHOICE", " OCTET STRING", "{", "}", "[", "("];
    let end = ends.iter().filter_map(|end| cell.find(end)).min();
    end.and_then(|end| cell.get(..end)).unwrap_or(cell).trim()
}

fn check_rows(
    contents: &Contents,
    kinds: &[&'static Kind],
    every_ie: &[&'static Def],
    review: &mut Review,
) {
    let own = names::ies(kinds.iter().copied());
    let is_nas = kinds.iter().all(|kind| kind.protocol.name.starts_with("nas-"));
    let is_indented = contents.rows.iter().any(|row| row.indent > 0);
    let mut may_be_inside = false;
    for row in &contents.rows {
        let name = ie_name(&row.ie);
        let letters = key(name);
        if letters.is_empty() || name.len() > LONGEST_NAME {
            continue;
        }
        let defs: Vec<&Def> = own.iter().copied().filter(|def| is_called(def, name)).collect();
        if !defs.is_empty() {
            // Without indentation, whatever follows an IE with parts may be one of them.
            may_be_inside = !is_indented && (may_be_inside || defs.iter().any(|d| !d.is_leaf()));
            if let Some(text) = width::excess(name, &defs, &row.value) {
                review.at_table(&contents.table, &text);
            }
            continue;
        }
        if HEADER_ROWS.iter().any(|part| letters.ends_with(part) || letters.starts_with(part)) {
            continue;
        }
        let known = || own.iter().map(|def| def.name);
        let slip = known()
            .find(|known| is_slip(name, known))
            .filter(|_| !every_ie.iter().any(|def| is_called(def, name)));
        if slip.is_some() || (is_nas && row.indent == 0 && !may_be_inside) {
            let near = slip.or_else(|| nearest(name, known()));
            review.at_table(&contents.table, &unknown("IE", name, near));
        } else {
            review.pass_over(name);
        }
    }
}

/// One letter wrong, or two in a long name. Names that differ only in digits are different IEs.
fn is_slip(written: &str, known: &str) -> bool {
    let letters = |name: &str| key(without_release(name)).replace(char::is_numeric, "");
    let (written, known) = (letters(written), letters(known));
    let allowed = match known.len() {
        0..5 => 0,
        5..12 => 1,
        _ => 2,
    };
    written.len().abs_diff(known.len()) <= allowed
        && (1..=allowed).contains(&strsim::osa_distance(&written, &known))
}
