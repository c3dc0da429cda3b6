//! What the ePDG and the N3IWF tell the core.

use super::{EPC, TFT, TO_N3IWF, values};
use crate::support::run;

const S2B: (&str, &str) = ("ePDG", "SMF");
const CREATE: &str = "Create Session Request";

/// TS 23.502 4.11.4.3.3, TS 29.274 Table 7.2.1-1.
#[test]
fn a_connection_may_move_to_5gs_only_if_the_subscription_allows_it() {
    for (changes, is_allowed) in [
        (&[][..], "true"),
        (&["edit Server-Assignment-Answer/5GC not allowed=1"], "false"),
        (&["edit Diameter-EAP-Answer#2/Interworking-5GS-Indicator=0"], "false"),
    ] {
        let run = run(EPC, changes);
        let flags = ["5GCNRS", "5GCNRI"].map(|flag| run.value(CREATE, flag));
        assert_eq!(flags, ["true", is_allowed], "{run}");
        let has_id = !values(&run, S2B, CREATE, "PDU session ID").is_empty();
        assert_eq!(run.value(CREATE, "5GSIWKI"), has_id.to_string(), "{run}");
        assert_eq!(has_id.to_string(), is_allowed, "{run}");
    }
}

/// TS 29.274 Tables 7.2.4-1, 7.2.10.2-1 and 7.2.16-1.
#[test]
fn each_answer_about_bearers_has_the_ues_local_address() {
    const ADDRESS: &str = "UE Local IP Address";
    let (arriving, leaving) = (run(TFT, &[]), run("wifi-to-epc", &[]));
    let address = [arriving.value(CREATE, ADDRESS)];
    for (run, response) in [
        (&arriving, "Create Bearer Response"),
        (&arriving, "Update Bearer Response"),
        (&leaving, "Delete Bearer Response"),
    ] {
        let mut given = values(run, S2B, response, ADDRESS);
        given.dedup();
        assert_eq!(given, address, "{response}\n{run}");
    }
}

/// TS 29.274 8.7.
#[test]
fn the_apn_ambr_is_rounded_up_to_kbit_per_second() {
    let run = run(EPC, &["edit Diameter-EAP-Answer#2/Max-Requested-Bandwidth-UL=1001"]);
    assert_eq!(values(&run, S2B, CREATE, "APN-AMBR for uplink"), ["2"], "{run}");
}

/// TS 29.273 7.1.2.3.1.
#[test]
fn a_session_is_terminated_under_the_identity_without_its_leading_digit() {
    let run = run(EPC, &["drop IKE_AUTH response#*"]);
    let user = run.value("Session-Termination-Request", "User-Name");
    assert_eq!(format!("0{user}"), run.value("Diameter-EAP-Request", "User-Name"));
}

/// TS 23.502 4.12.2.2 step 6b.
#[test]
fn the_amf_is_told_the_selected_plmn() {
    let run = run(TO_N3IWF, &[]);
    let given = values(&run, ("N3IWF", "AMF"), "InitialUEMessage", "SelectedPLMNIdentity");
    assert_eq!(given, ["001-01"], "{run}");
}
