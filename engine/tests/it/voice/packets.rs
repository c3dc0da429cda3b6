//! IP PDUs on the user plane, and the UE's test loop.

use super::FLOW;
use crate::support::{Run, run, value};

fn links(run: &Run) -> Vec<&str> {
    run.sent("IP PDU").iter().map(|(_, event)| event.interface).collect()
}

#[test]
fn a_packet_crosses_each_system_and_comes_back() {
    let run = run(FLOW, &[]);
    let over_nr = ["N3", "Uu", "Uu", "N3"];
    let over_lte = ["S5-U", "S1-U", "Uu", "Uu", "S1-U", "S5-U"];
    assert_eq!(links(&run), [&over_nr[..], &over_lte].concat());
    assert_eq!(run.titled("To the data network").len(), 2);
    let hops: Vec<_> = run.sent("IP PDU").into_iter().map(|(_, event)| event).collect();
    assert_eq!(
        value(hops[2], "IP PDU", "Source Address"),
        value(hops[1], "IP PDU", "Destination Address")
    );
    assert!(hops[2].time_ms - hops[1].time_ms >= 1000);
    let qfis = [0, 3, 4].map(|hop| value(hops[hop], "G-PDU", "QoS Flow Identifier").is_some());
    assert_eq!(qfis, [true, true, false]);
}

#[test]
fn an_edit_on_the_way_decides_where_a_packet_stops() {
    for (edit, node) in [
        ("G-PDU/TEID=0x99", "gNB"),
        ("IP PDU/Destination Address=192.0.2.1", "UE"),
        ("IP PDU#2/Source Address=192.0.2.1", "UPF"),
    ] {
        let run = run(FLOW, &[&format!("edit {edit}")]);
        let stops: Vec<usize> = run.titled("Packet stopped").iter().map(|note| note.from).collect();
        assert_eq!(stops, [run.lane(node)], "{edit}\n{run}");
    }
}

#[test]
fn a_loop_in_another_mode_returns_nothing() {
    let run = run(FLOW, &["edit CLOSE UE TEST LOOP/UE test loop mode=2"]);
    assert!(run.between("UE", "gNB", "IP PDU").is_empty(), "{run}");
    assert_eq!(run.between("gNB", "UE", "IP PDU").len(), 1);
}
