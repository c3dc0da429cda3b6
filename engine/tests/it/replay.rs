//! Running one flow again and again, and the mark on IEs that no node reads.

use handover_engine::inspect::Inspection;
use handover_engine::{Flow, Trace, WhatIf};

use crate::support::{run, what_if};

fn observed(trace: &Trace) -> impl PartialEq + std::fmt::Debug {
    let at = |event| {
        let states = (0..trace.lanes.len()).map(|lane| trace.state(lane, Some(event)));
        (states.collect::<Vec<_>>(), trace.probes(event))
    };
    (0..trace.events.len()).map(at).collect::<Vec<_>>()
}

#[test]
fn a_run_does_not_depend_on_the_runs_before_it() {
    let used = Flow::built_in("n3iwf-to-nr").unwrap();
    used.run(&WhatIf::default()).unwrap();
    let cases: [&[&str]; 5] = [
        &["edit UL NAS TRANSPORT/Request type=1"],
        &["drop preamble:REGISTRATION ACCEPT"],
        &["drop NO SUCH MESSAGE"],
        &[],
        &["set pdn-type=ipv6", "drop PFCP Session Modification Request"],
    ];
    for changes in cases {
        let fresh = Flow::built_in("n3iwf-to-nr").unwrap().run(&what_if(changes)).unwrap();
        let again = used.run(&what_if(changes)).unwrap();
        assert!(observed(&again) == observed(&fresh), "{changes:?}");
    }
}

fn is_marked(changes: &[&str], message: &str, ie: &str) -> bool {
    is_marked_in("n3iwf-to-nr", changes, message, ie)
}

fn is_marked_in(flow: &str, changes: &[&str], message: &str, ie: &str) -> bool {
    let run = run(flow, changes);
    let inspection = Inspection::of(&run.0, run.sent(message)[0].0);
    let tree = inspection.trees.iter().find(|tree| tree.ies[0].name == message).unwrap();
    tree.is_unread(tree.ies.iter().position(|own| own.name == ie).unwrap())
}

#[test]
fn only_an_ie_that_nothing_depends_on_is_marked_as_unread() {
    // The gNB passes this message on unopened: the AMF, two links further, is the one to read it.
    assert!(!is_marked(&[], "UL NAS TRANSPORT", "Request type"));
    // The decoder goes by this one.
    assert!(!is_marked(&[], "UL NAS TRANSPORT", "Message type"));
    // And by one value of this one, "delete packet filters".
    assert!(!is_marked_in(
        "wifi-to-5gs",
        &[],
        "PDU SESSION ESTABLISHMENT ACCEPT",
        "TFT operation code"
    ));
    // The integrity check goes by the bytes.
    assert!(!is_marked(&[], "UL NAS TRANSPORT", "Sequence number"));
    // The SMF hands the UPF's address to the gNB.
    assert!(!is_marked(&[], "PFCP Session Modification Response", "IPv4 address"));
    // It routes a positioning message, and there is none here.
    let added = ["edit UL NAS TRANSPORT/Additional information=0x01"];
    assert!(is_marked(&added, "UL NAS TRANSPORT", "Additional information"));
}
