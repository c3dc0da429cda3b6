//! The layout: what a view shows, and that nothing is clipped or overlaps.

use handover_engine::diagram::{Diagram, Family, Fold, Label, Map, RowKind, Style, View};
use handover_engine::trace::{EventKind, Phase};
use handover_engine::{Flow, Trace, WhatIf};

use crate::support::{Run, run, run_flow};

const FLOW: &str = "n3iwf-to-nr";
const REQUEST: &str = "PDU SESSION ESTABLISHMENT REQUEST";

fn view(change: impl FnOnce(&mut View)) -> View {
    let mut view = View::default();
    change(&mut view);
    view
}

fn labels(trace: &Trace, diagram: &Diagram, event: usize) -> Vec<String> {
    let row = &diagram.rows[diagram.row_of(event).expect("it is not shown")];
    diagram.figure(trace, row).labels.iter().map(Label::text).collect()
}

fn request(run: &Run) -> usize {
    run.between("UE", "gNB", REQUEST)[0].0
}

/// Left, right, top and bottom.
fn extent(label: &Label) -> [f32; 4] {
    let size = label.spans.iter().map(|span| span.style.size()).fold(0.0, f32::max);
    [label.left(), label.left() + label.width(), label.y - 0.8 * size, label.y + 0.25 * size]
}

fn assert_apart(labels: &[&Label], width: f32, height: f32) {
    for (index, label) in labels.iter().enumerate() {
        let [left, right, top, bottom] = extent(label);
        assert!(left >= 0.0 && right <= width && top >= 0.0 && bottom <= height, "{label:?}");
        for other in &labels[..index] {
            let [l, r, t, b] = extent(other);
            assert!(right <= l || r <= left || bottom <= t || b <= top, "{label:?}\n{other:?}");
        }
    }
}

fn assert_tidy(trace: &Trace, view: &View, width: f32) {
    let diagram = Diagram::new(trace, view, width);
    let names = diagram.lanes.iter().flat_map(|lane| &lane.labels);
    let header: Vec<_> = names.chain(diagram.groups.iter().map(|group| &group.label)).collect();
    assert_apart(&header, diagram.width, Diagram::HEADER_HEIGHT);
    for row in &diagram.rows {
        let figure = diagram.figure(trace, row);
        assert_apart(&figure.labels.iter().collect::<Vec<_>>(), diagram.width, row.height);
    }
}

#[test]
fn no_label_is_clipped_or_overlaps_in_any_flow() {
    for flow in Flow::all().unwrap() {
        let trace = flow.run(&WhatIf::default()).unwrap();
        assert_tidy(&trace, &view(|view| view.folded.clear()), 0.0);
    }
}

#[test]
fn a_text_of_any_length_stays_inside_the_diagram() {
    let long = "W".repeat(400) + " é中";
    let text = Flow::built_in(FLOW).unwrap().text.replace("NR Cell 1", &long);
    let trace = run_flow(&Flow::parse(&text).unwrap(), &WhatIf::default()).0;
    assert!(
        trace
            .events
            .iter()
            .any(|event| event.kind == EventKind::Stimulus && event.text.len() > 400)
    );
    assert_tidy(&trace, &View::default(), 0.0);
}

#[test]
fn an_arrow_has_its_step_interface_name_and_the_ie_that_matters() {
    let run = run(FLOW, &[]);
    let diagram = Diagram::new(&run.0, &View::default(), 1000.0);
    assert_eq!(
        labels(&run.0, &diagram, request(&run)),
        [
            "3",
            "Uu",
            "PDU SESSION ESTABLISHMENT REQUEST Request type: existing PDU session ✓ check erratum",
            "in ULInformationTransfer › UL NAS TRANSPORT",
        ]
    );
}

#[test]
fn a_reject_and_a_drop_are_marked() {
    let run = run(
        FLOW,
        &["edit UL NAS TRANSPORT/PDU session ID=9", &format!("edit {REQUEST}/PDU session ID=9")],
    );
    let diagram = Diagram::new(&run.0, &View::default(), 1000.0);
    let reject = run.between("gNB", "UE", "PDU SESSION ESTABLISHMENT REJECT")[0].0;
    let title = labels(&run.0, &diagram, reject).join("|");
    assert!(title.contains("#54 PDU session does not exist reject"), "{title}");

    let trace = crate::support::run(FLOW, &[&format!("drop {REQUEST}")]).0;
    let diagram = Diagram::new(&trace, &View::default(), 1000.0);
    let dropped = trace.events.iter().position(|event| !event.edits.is_empty()).unwrap();
    let figure = diagram.figure(&trace, &diagram.rows[diagram.row_of(dropped).unwrap()]);
    assert!(figure.arrow.is_some_and(|arrow| !arrow.arrives && arrow.to < diagram.lanes[1].x));
    let mut spans = figure.labels.iter().flat_map(|label| &label.spans);
    assert!(spans.any(|span| span.text == "dropped" && span.style == Style::Edited));
}

#[test]
fn the_test_case_view_has_only_the_ue_and_the_simulator() {
    let run = run(FLOW, &[]);
    let diagram = Diagram::new(&run.0, &view(|view| view.test_case = true), 800.0);
    assert_eq!(diagram.lanes.iter().map(|lane| &*lane.name).collect::<Vec<_>>(), ["UE", "SS"]);
    assert!(diagram.row_of(request(&run)).is_some());
    assert!(diagram.row_of(run.between("gNB", "AMF", REQUEST)[0].0).is_none());
}

#[test]
fn nas_end_to_end_is_one_arrow_to_the_amf() {
    let run = run(FLOW, &[]);
    let diagram = Diagram::new(&run.0, &view(|view| view.nas_end_to_end = true), 800.0);
    let figure = diagram.figure(&run.0, &diagram.rows[diagram.row_of(request(&run)).unwrap()]);
    assert_eq!(figure.arrow.unwrap().to, diagram.lanes[run.lane("AMF")].x);
    assert!(diagram.row_of(run.between("gNB", "AMF", REQUEST)[0].0).is_none());
    assert!(diagram.row_of(run.between("AMF", "SMF", REQUEST)[0].0).is_some());
}

#[test]
fn a_fold_hides_its_events_until_one_is_revealed() {
    let run = run(FLOW, &[]);
    let setup = run.sent("RRCSetupRequest")[0].0;
    let mut view = view(|view| _ = view.folded.insert(Fold::Procedure("2".into())));
    let diagram = Diagram::new(&run.0, &view, 0.0);
    assert!(
        diagram.events().all(|event| run.0.events[event].phase == Phase::Main && event != setup)
    );
    assert!(
        matches!(&diagram.rows[0].kind, RowKind::Heading { folded: true, title, .. } if title == "Preamble")
    );

    view.reveal(&run.0, setup);
    assert_eq!(view, View::default());
}

#[test]
fn revealing_an_event_undoes_only_what_hides_it() {
    let run = run(FLOW, &[]);
    let pfcp =
        run.0.events.iter().rposition(|event| Family::of(event) == Some(Family::Pfcp)).unwrap();
    let mut hiding = view(|view| {
        view.hidden_families.extend([Family::Pfcp, Family::Rrc]);
        view.hidden_lanes.insert("UPF+PGW-U".into());
    });
    assert!(Diagram::new(&run.0, &hiding, 0.0).row_of(pfcp).is_none());
    hiding.reveal(&run.0, pfcp);
    assert_eq!(hiding, view(|view| _ = view.hidden_families.insert(Family::Rrc)));
}

#[test]
fn a_step_of_another_thread_is_drawn_as_parallel() {
    let text = Flow::built_in(FLOW)
        .unwrap()
        .text
        .replace("  - id: 4\n", "  - id: 4\n    thread: accept\n");
    let trace = run_flow(&Flow::parse(&text).unwrap(), &WhatIf::default()).0;
    let diagram = Diagram::new(&trace, &View::default(), 0.0);
    let event =
        trace.events.iter().position(|event| event.steps.contains(&"4".to_owned())).unwrap();
    let row = diagram.row_of(event).unwrap();
    assert!(diagram.figure(&trace, &diagram.rows[row]).rail.is_some());
    assert_eq!(
        diagram.figure(&trace, &diagram.rows[row - 1]).labels[0].text(),
        "In parallel accept"
    );
}

#[test]
fn a_screenful_of_a_long_trace_is_a_few_rows() {
    let mut trace = run(FLOW, &[]).0;
    trace.events = trace.events.iter().cycle().take(6000).cloned().collect();
    let diagram = Diagram::new(&trace, &view(|view| view.folded.clear()), 1000.0);
    assert_eq!(diagram.events().count(), 6000);
    let rows = &diagram.rows[diagram.rows_between(100_000.0, 100_900.0)];
    let (first, last) = (&rows[0], &rows[rows.len() - 1]);
    assert!((first.y..first.y + first.height).contains(&100_000.0));
    assert!(last.y < 100_900.0 && last.y + last.height >= 100_900.0);
}

#[test]
fn the_map_shows_the_path_move_from_wifi_to_nr() {
    let run = run(FLOW, &[]);
    let address = Map::moved_address(&run.0);
    let on_path = |event| {
        let map = Map::new(&run.0, 900.0).at(&run.0, event, address);
        let names = map.nodes.iter().map(|node| &node.label);
        let labels: Vec<_> = names.chain(map.links.iter().flat_map(|link| &link.labels)).collect();
        assert_apart(&labels, map.width, map.height);
        map.nodes
            .iter()
            .filter(|node| node.on_path)
            .map(|node| node.label.text())
            .collect::<Vec<_>>()
    };
    let before = run.0.events.iter().rposition(|event| event.phase == Phase::Preamble).unwrap();
    assert_eq!(on_path(before), ["UE", "N3IWF", "UPF+PGW-U"]);
    assert_eq!(on_path(run.end()), ["UE", "gNB", "UPF+PGW-U"]);
}
