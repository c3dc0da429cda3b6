//! What every Diameter node checks, and where it sends its next request (RFC 6733, TS 29.272, TS 29.273).

use super::assert_value;
use crate::support::{run, value};

const S6A: &str = "wifi-to-epc";
const SWM: &str = "epc-to-wifi";

#[test]
fn a_bad_request_gets_the_result_of_rfc_6733() {
    for (flow, command, change, result) in [
        (S6A, "Update-Location", "Error=1", "3008"),
        (S6A, "Update-Location", "Auth-Session-State=2", "5004"),
        (S6A, "Authentication-Information", "Destination-Realm=example.org", "3003"),
        // TS 29.272 5.2.3.1.3.
        (S6A, "Authentication-Information", "Origin-Realm=example.org", "5003"),
        (S6A, "Session-Termination", "Termination-Cause=0", "5004"),
        (SWM, "Diameter-EAP", "Auth-Application-Id=4", "5004"),
        (SWM, "Diameter-EAP", "Auth-Request-Type=2", "5004"),
        // The one is a hint (8.11), and the other yields to Destination-Host (6.1.4).
        (S6A, "Update-Location", "Auth-Session-State=0", "2001"),
        (S6A, "Update-Location", "Destination-Realm=example.org", "2001"),
    ] {
        let run = run(flow, &[&format!("edit {command}-Request/{change}")]);
        let answer = format!("{command}-Answer");
        assert_value(&run, &answer, "Result-Code", result);
        let has_offender = value(run.sent(&answer)[0].1, &answer, "Failed-AVP").is_some();
        assert_eq!(has_offender, result == "5004", "{change}");
    }
}

#[test]
fn an_answer_for_another_session_or_with_an_invalid_avp_is_not_used() {
    for change in ["Session-Id=other;1", "Auth-Session-State=2"] {
        let run = run(S6A, &[&format!("edit Update-Location-Answer/{change}")]);
        assert_value(&run, "ATTACH REJECT", "EMM cause", "17");
    }
}

#[test]
fn the_next_request_goes_to_the_host_that_answered() {
    for (flow, answer, next, nth) in [
        (S6A, "Authentication-Information", "Update-Location", 0),
        (SWM, "Multimedia-Auth", "Server-Assignment", 0),
        (SWM, "Diameter-EAP", "Diameter-EAP", 1),
    ] {
        let run = run(flow, &[&format!("edit {answer}-Answer/Origin-Host=other.example.org")]);
        let read = |message: String, ie| value(run.sent(&message)[nth].1, &message, ie).unwrap();
        assert_eq!(read(format!("{next}-Request"), "Destination-Host"), "other.example.org");
        assert_eq!(read(format!("{next}-Answer"), "Result-Code"), "3002", "{run}");
    }
}

/// TS 29.273 7.1.2.1.2.
#[test]
fn a_user_of_another_aaa_server_is_redirected() {
    let run = run(SWM, &["edit Multimedia-Auth-Request/Origin-Host=other.example.org"]);
    let read = |ie| value(run.sent("Diameter-EAP-Answer")[1].1, "Diameter-EAP-Answer", ie).unwrap();
    assert_eq!([read("Result-Code"), read("Redirect-Host")], ["3006", "aaa://other.example.org"]);
}

/// TS 29.272 Table A.1.
#[test]
fn the_error_diagnostic_refines_the_emm_cause() {
    for (diagnostic, cause) in [(2, "15"), (3, "14")] {
        let refine = format!("edit Update-Location-Answer/Error-Diagnostic={diagnostic}");
        let run = run(S6A, &["edit Update-Location-Request/Visited-PLMN-Id=999-99", &refine]);
        assert_value(&run, "ATTACH REJECT", "EMM cause", cause);
    }
}
