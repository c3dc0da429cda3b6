//! What the pictures and the diagram languages hold. Other programs draw them in the tests of the
//! command and of the page.

use handover_engine::diagram::{Diagram, View};
use handover_engine::{Scenario, export};

use crate::sharing::OWN_FLOW_FILE;
use crate::support::run;

/// The text of each `<tspan>`.
fn labels(svg: &str) -> Vec<&str> {
    let spans = svg.split("<tspan").skip(1);
    spans.map(|span| span.split_once('>').unwrap().1.split_once('<').unwrap().0).collect()
}

#[test]
fn pages_repeat_the_header_and_hold_every_row_once() {
    let trace = run("n3iwf-to-nr", &[]).0;
    let mut view = View::default();
    view.folded.clear();
    let (whole, pages) = (export::svg(&trace, &view), export::svg_pages(&trace, &view));
    assert!(pages.len() > 2);
    let whole = labels(&whole.svg);
    let (header, rows) = whole.split_at(whole.iter().position(|l| *l == "Preamble").unwrap());
    assert!(header.contains(&"gNB") && header.contains(&&*trace.title));
    let mut paged = Vec::new();
    for (page, number) in pages.iter().zip(1..) {
        assert!(page.height <= page.width * 1.3);
        let mut own = labels(&page.svg);
        assert_eq!(own.remove(2), format!("Page {number} of {}", pages.len()));
        paged.extend_from_slice(own.strip_prefix(header).unwrap());
    }
    assert_eq!(paged, rows);
}

#[test]
fn a_range_of_steps_shows_those_alone() {
    let trace = run("n3iwf-to-nr", &[]).0;
    let shown = |range: &str| {
        let mut view = View::default();
        view.set_steps(range);
        let events: Vec<usize> = Diagram::new(&trace, &view, 0.0).events().collect();
        let step = |event: Option<&usize>| trace.events[*event.unwrap()].steps.join("+");
        (step(events.first()), step(events.last()))
    };
    assert_eq!(shown("2..3"), ("2".into(), "3".into()));
    assert_eq!(shown("3..2"), shown("2..3"));
    assert_eq!(shown("2"), ("2".into(), "2".into()));
    assert_eq!(shown("..3"), ("1".into(), "3".into()));
    assert_eq!(shown("3..99"), shown("3.."));
}

#[test]
fn each_language_marks_a_dropped_message_and_follows_the_view() {
    let trace = run("n3iwf-to-nr", &["drop RRCSetupRequest"]).0;
    let mut view = View::default();
    view.test_case = true;
    let line = |text: &str| text.lines().find(|l| l.contains("dropped")).unwrap().trim().to_owned();
    let (mermaid, plantuml) = (export::mermaid(&trace, &view), export::plantuml(&trace, &view));
    assert!(mermaid.contains("participant n1 as SS\n") && !mermaid.contains("n2"));
    assert!(line(&mermaid).starts_with("n0--xn1: "), "{mermaid}");
    assert!(line(&plantuml).contains("]->x n1 : "), "{plantuml}");
    assert!(labels(&export::svg(&trace, &view).svg).contains(&"dropped"));
}

#[test]
fn markup_stays_text_in_svg() {
    let scenario = Scenario::from_file(OWN_FLOW_FILE).unwrap();
    let mut trace = scenario.run().unwrap();
    trace.title += "\u{1}\u{ffff}";
    let svg = export::svg(&trace, &scenario.view).svg;
    let allowed = ["svg", "title", "g", "rect", "path", "circle", "text", "tspan"];
    for tag in svg.split('<').skip(1) {
        let name = tag.trim_start_matches('/').split([' ', '>', '/']).next().unwrap();
        assert!(allowed.contains(&name), "{name}");
    }
    assert!(svg.contains("&lt;b&gt;Bold&lt;/b&gt; &amp; ") && svg.contains("&lt;img src=x&gt;"));
    assert!(!svg.contains(['\u{1}', '\u{ffff}']));
}

#[test]
fn html_takes_the_place_of_the_scenario_before() {
    let scenario = Scenario::from_file(OWN_FLOW_FILE).unwrap();
    let page =
        |link: &str| format!("<head><meta name=\"handover-scenario\" content=\"{link}\"></head>");
    assert_eq!(export::html(&page("1.old.0"), &scenario).unwrap(), page(&scenario.to_link()));
    assert!(export::html("<head></head>", &scenario).is_err());
}
