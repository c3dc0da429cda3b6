//! IE trees and their edits, node state, search, comparison and causes.

use handover_engine::inspect::{
    self, ChangeKind, Comparison, Control, Inspection, Piece, RowChange, Tree,
};
use handover_engine::trace::{EventKind, Fate};
use handover_engine::{Edit, Flow, Trace, WhatIf};

use crate::support::{Run, run};

const FLOW: &str = "n3iwf-to-nr";
const REQUEST: &str = "PDU SESSION ESTABLISHMENT REQUEST";
const INITIAL_REQUEST: &str = "edit UL NAS TRANSPORT/Request type=1";

fn request(run: &Run) -> usize {
    run.between("UE", "gNB", REQUEST)[0].0
}

fn ie(tree: &Tree, name: &str) -> usize {
    tree.ies.iter().position(|ie| ie.name == name).unwrap_or_else(|| panic!("no {name}"))
}

fn replay(edit: Edit) -> Trace {
    let mut what_if = WhatIf::default();
    what_if.edits.push(edit);
    Flow::built_in(FLOW).unwrap().run(&what_if).unwrap()
}

#[test]
fn the_request_type_has_its_names_clause_and_bits() {
    let run = run(FLOW, &[]);
    let inspection = Inspection::of(&run.0, request(&run));
    let (tree, index) = inspection.key.unwrap();
    let (tree, ie) = (&inspection.trees[tree], &inspection.trees[tree].ies[index]);
    assert_eq!((&*ie.name, ie.clause), ("Request type", "TS 24.501 9.11.3.47"));
    // IEI 8 and value 2 share one octet (TS 24.501 Table 8.2.10.1.1).
    assert_eq!((tree.bytes()[ie.bits.start / 8], ie.bits.len()), (0x82, 8));
    assert_eq!(tree.ies[tree.ie_at(ie.bits.start / 8)].parent, Some(index));
    let Control::Value { current, named, takes, .. } = tree.control(index) else { panic!() };
    assert_eq!((&*current, takes.as_deref()), ("2", Some("0 to 7")));
    assert!(named.contains(&("1".to_owned(), "initial request (1)".to_owned())));
    assert_eq!(tree.set(index, "1").unwrap().to_string(), "UL NAS TRANSPORT/Request type=1");
    assert!(tree.set(index, " ").unwrap_err().cause.contains("0 to 7"));
}

#[test]
fn an_ie_can_be_removed_and_one_that_is_absent_added() {
    let run = run(FLOW, &[]);
    let event = request(&run);
    let transport = &Inspection::of(&run.0, event).trees[1];
    assert!(!transport.is_removable(ie(transport, "Message type")));
    let without = replay(transport.remove(ie(transport, "Request type")).unwrap());
    assert!(Inspection::of(&without, event).trees[1].additions(0).contains(&"Request type"));

    let additions = transport.additions(0);
    assert!(!additions.contains(&"Request type"));
    let old_id = additions.iter().position(|name| *name == "Old PDU session ID").unwrap();
    let with = replay(transport.add(0, old_id).unwrap());
    let transport = &Inspection::of(&with, event).trees[1];
    assert_eq!(
        transport.bytes()[transport.ies[ie(transport, "Old PDU session ID")].bits.start / 8],
        0x59
    );
}

#[test]
fn pasted_hex_replaces_the_message() {
    let run = run(FLOW, &[]);
    let event = request(&run);
    let edit = Inspection::of(&run.0, event).trees[2].replace("0x2e 01:01\nd6 6f").unwrap();
    assert!(replay(edit).events[event].carries("5GSM STATUS"));
}

#[test]
fn only_a_later_value_for_the_same_ie_supersedes_an_edit() {
    let set = |text| Edit::set(text).unwrap();
    assert!(set("A/B=2").supersedes(&set("A/B=1")));
    assert!(!set("A/C=2").supersedes(&set("A/B=1")));
    assert!(!set("A#2/B=2").supersedes(&set("A/B=1")));
    assert!(!Edit::remove("A/B").unwrap().supersedes(&set("A/B=1")));
}

#[test]
fn state_shows_what_an_event_changed() {
    let run = run(FLOW, &[]);
    let (ue, accept) =
        (run.lane("UE"), run.between("gNB", "UE", "PDU SESSION ESTABLISHMENT ACCEPT")[0].0);
    assert!(inspect::state_changed(&run.0, ue, accept));
    assert!(!inspect::state_changed(&run.0, run.lane("UDM"), accept));
    let rows: Vec<_> =
        inspect::state(&run.0, ue, accept).into_iter().flat_map(|table| table.rows).collect();
    assert!(
        rows.iter()
            .any(|row| row.change == RowChange::Removed && row.cells[0].text.starts_with("T3580")),
        "{rows:#?}"
    );
    assert!(rows.iter().flat_map(|row| &row.cells).any(|cell| cell.before.is_some()));
}

#[test]
fn the_ue_s_address_leads_back_to_the_preamble() {
    let run = run(FLOW, &[]);
    let address = run.0.probes(run.end())[0].address.to_string();
    let tables = inspect::state(&run.0, run.lane("UE"), run.end());
    let mut cells = tables.iter().flat_map(|table| &table.rows).flat_map(|row| &row.cells);
    assert!(cells.any(|cell| cell.pieces().contains(&Piece::Value(&address))));

    let holders = inspect::holders(&run.0, &address, run.end());
    let lanes: Vec<usize> = holders.lanes.iter().map(|(lane, _)| *lane).collect();
    assert_eq!(lanes, ["UE", "SMF", "UPF"].map(|node| run.lane(node)));
    assert!(holders.events.contains(&run.sent("PDU SESSION ESTABLISHMENT ACCEPT")[0].0));
    assert!(!holders.events.contains(&request(&run)));
    assert!(holders.set_at().unwrap() < holders.events[0]);
}

#[test]
fn search_finds_messages_ies_and_values() {
    let run = run(FLOW, &[]);
    let finds = |query| inspect::search(&run.0, query).contains(&request(&run));
    assert!(finds("ul-nas-transport") && finds("request type") && finds("Existing PDU session"));
    assert!(finds("request type = existing"));
    assert!(!finds("request type = initial") && !finds("RRCSetup") && !finds("  "));
}

#[test]
fn a_comparison_starts_at_the_edited_ie() {
    let (baseline, edited) = (run(FLOW, &[]), run(FLOW, &[INITIAL_REQUEST]));
    assert_eq!(Comparison::of(&baseline.0, &baseline.0), Comparison::default());

    let comparison = Comparison::of(&baseline.0, &edited.0);
    assert_eq!(comparison.divergence(), Some(request(&edited)));
    let [ie] = &comparison.changes[0].ies[..] else { panic!("{:#?}", comparison.changes[0]) };
    assert_eq!(ie.before.as_deref(), Some("existing PDU session (2)"));
    assert_eq!(ie.after.as_deref(), Some("initial request (1)"));
    let has = |kind, name: &str| {
        comparison.changes.iter().any(|change| change.kind == kind && change.name.contains(name))
    };
    assert!(has(ChangeKind::Added, "Session Deletion Request"), "{comparison:#?}");
    let moved: Vec<_> =
        comparison.moved.iter().map(|moved| (&*moved.name, &*moved.after)).collect();
    assert_eq!(moved, [("Test purpose 1", "fail"), ("address-kept", "broken")]);

    let back = Comparison::of(&edited.0, &baseline.0);
    assert!(
        back.changes
            .iter()
            .any(|change| change.kind == ChangeKind::Gone
                && change.name.contains("Session Deletion"))
    );
}

#[test]
fn a_change_that_moves_no_verdict_reports_its_findings() {
    const REDIRECT: &str = "eps-fallback-redirect";
    let edited = run(REDIRECT, &["remove SystemInformation/voiceServiceCauseIndication-r12"]);
    let comparison = Comparison::of(&run(REDIRECT, &[]).0, &edited.0);
    let findings = comparison.moved.iter().find(|moved| moved.name == "Findings").unwrap();
    assert!(findings.reasons.iter().any(|why| why.contains("establishmentCause")), "{findings:?}");
}

#[test]
fn an_edit_of_a_counter_is_reported() {
    let edited = run(FLOW, &["edit UL NAS TRANSPORT/Sequence number=77"]);
    let comparison = Comparison::of(&run(FLOW, &[]).0, &edited.0);
    assert!(comparison.changes[0].ies.iter().any(|ie| ie.after.as_deref() == Some("77")));
}

#[test]
fn a_message_is_found_again_after_a_replay() {
    let (baseline, edited) = (run(FLOW, &[]), run(FLOW, &[INITIAL_REQUEST]));
    let accept = |run: &Run| run.between("gNB", "UE", "PDU SESSION ESTABLISHMENT ACCEPT")[0].0;
    assert_ne!(accept(&baseline), accept(&edited));
    assert_eq!(inspect::counterpart(&baseline.0, accept(&baseline), &edited.0), accept(&edited));

    let dropped = run(FLOW, &[&format!("drop {REQUEST}")]).0;
    let same = inspect::counterpart(&baseline.0, request(&baseline), &dropped);
    assert_eq!(dropped.events[same].fate, Fate::Dropped);
}

#[test]
fn causes_lead_back_to_the_edit_or_else_the_stimulus() {
    let root = |run: &Run| {
        let accept = run.between("gNB", "UE", "PDU SESSION ESTABLISHMENT ACCEPT")[0].0;
        run.0.events[*inspect::causes(&run.0, accept).last().unwrap()].clone()
    };
    assert_eq!(root(&run(FLOW, &[])).kind, EventKind::Stimulus);
    assert_eq!(root(&run(FLOW, &[INITIAL_REQUEST])).edits, [0]);
    assert_eq!(root(&run(FLOW, &[&format!("drop {REQUEST}")])).fate, Fate::Dropped);
}
