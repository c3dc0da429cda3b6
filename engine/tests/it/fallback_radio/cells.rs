//! Power levels, cell selection and paging.

use handover_engine::Flow;

use super::{REDIRECT, assert_call_is_on_lte, cell_of, is_sent, row};
use crate::support::{Run, preset, run, run_flow, what_if};

/// A UE with a session and two cells of one RAT, which is idle when the stimuli begin.
fn flow(access: &str, levels: [&str; 2], stimuli: &str) -> String {
    let (station, core) = if access == "nr" { ("gNB", "AMF") } else { ("eNB", "MME, S-GW") };
    format!(
        "format: 1
id: cells
title: Cells
source: {{ document: none }}
setup:
  nodes: [UE, {station}, {core}, SMF, UPF, UDM]
  cells:
    - {{ name: Cell A, access: {access}, state: {} }}
    - {{ name: Cell B, access: {access}, state: {} }}
preamble: [switch-on, connect: {{ dnn: internet }}, inactivity: {station}]
stimuli: [{stimuli}]
",
        levels[0], levels[1]
    )
}

fn idle(access: &str, stimuli: &str, changes: &[&str]) -> Run {
    run_flow(&Flow::parse(&flow(access, ["-95", "-90 dBm"], stimuli)).unwrap(), &what_if(changes))
}

#[test]
fn the_strongest_cell_is_taken() {
    assert_eq!(cell_of(&run(REDIRECT, &[]), "RRCConnectionRequest"), "E-UTRA Cell 1");
    let run = run(REDIRECT, &["set eutra-cell-1=-100"]);
    assert_eq!(cell_of(&run, "RRCConnectionRequest"), "E-UTRA Cell 2");
}

/// TS 38.304 5.2.3.2: Srxlev = -85 - 2 * q-RxLevMin must be above 0.
#[test]
fn a_cell_that_fails_criterion_s_is_passed_over() {
    let just = run(REDIRECT, &["edit SystemInformationBlockType1/q-RxLevMin=-43"]);
    assert_eq!(row(&just, "UE", "Cells", "E-UTRA Cell 1")[2..], ["-85 dBm", "1 dB", "serving"]);
    let run = preset(REDIRECT, "weak-cell");
    assert_eq!(row(&run, "UE", "Cells", "E-UTRA Cell 1")[3..], ["-5 dB", "not suitable"]);
    assert_eq!(cell_of(&run, "RRCConnectionRequest"), "E-UTRA Cell 2");
    assert_call_is_on_lte(&run);
}

#[test]
fn a_redirected_ue_that_finds_no_cell_goes_back_to_nr() {
    let run = run(REDIRECT, &["edit SystemInformationBlockType1#*/q-RxLevMin=-22"]);
    assert!(!is_sent(&run, "RRCConnectionRequest"), "{run}");
    assert_eq!(row(&run, "UE", "Cells", "NR Cell 1")[4], "serving");
}

#[test]
fn an_idle_ue_reselects_by_level_and_by_criterion_s() {
    for access in ["nr", "eutra"] {
        let status =
            |stimuli, cell| row(&idle(access, stimuli, &[]), "UE", "Cells", cell)[4].clone();
        assert_eq!(status("cells: { Cell A: -90 }", "Cell B"), "serving");
        assert_eq!(status("cells: { Cell A: -89 }", "Cell A"), "serving");
        assert_eq!(status("cells: { Cell A: Off, Cell B: -112 }", "Cell B"), "not suitable");
    }
}

#[test]
fn a_level_out_of_range_and_an_unknown_neighbour_are_refused() {
    let error = Flow::parse(&flow("nr", ["88", "off"], "switch-off")).err().unwrap().to_string();
    assert!(error.contains("\"88\" is no state of a cell") && error.contains("-156"), "{error}");
    let text = Flow::built_in(REDIRECT).unwrap().text.replace("neighbour: E-UTRA", "neighbour: NR");
    let error = Flow::parse(&text).err().unwrap().to_string();
    assert!(error.contains("NR Cell 1") && error.contains("E-UTRA cell"), "{error}");
}

/// TS 38.413 8.5.1.2.
#[test]
fn each_cell_pages_and_the_ue_answers_in_its_own() {
    let radios = [("nr", "gNB", "RRCSetupRequest"), ("eutra", "eNB", "RRCConnectionRequest")];
    for (access, station, request) in radios {
        let run = idle(access, "send-data: { dnn: internet }", &[]);
        assert_eq!(run.between(station, "UE", "Paging").len(), 2, "{run}");
        assert_eq!(cell_of(&run, request), "Cell B");
        assert_eq!(run.value(request, "establishmentCause"), "mt-Access");
        run.assert_passes();
    }
}

#[test]
fn a_page_for_another_identity_or_tracking_area_goes_unanswered() {
    let edits = [("nr", "fiveG-TMSI"), ("nr", "tAC"), ("eutra", "m-TMSI"), ("eutra", "tAC")];
    for (access, ie) in edits {
        let run = idle(access, "send-data: { dnn: internet }", &[&format!("edit Paging/{ie}=9")]);
        let core = if access == "nr" { "AMF" } else { "MME" };
        let pagings =
            run.sent("Paging").into_iter().filter(|(_, event)| event.from == run.lane(core));
        let second = pagings.map(|(index, _)| index).nth(1).unwrap_or_else(|| panic!("{run}"));
        assert!(run.sent("InitialUEMessage").iter().all(|(index, _)| *index > second), "{run}");
    }
}
