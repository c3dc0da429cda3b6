//! The AUSF, the UDM and the HSS.

use super::{column, problem, run, values, variant};
use crate::support::{self, Run};

const AUTHENTICATE: &str = "Nausf_UEAuthentication_Authenticate";
const CONFIRM: &str = "Nausf_UEAuthentication_Authenticate (5g-aka-confirmation)";

#[test]
fn the_ausf_refuses_with_the_errors_of_ts_29_509() {
    for (change, expected) in [
        ("supiOrSuci=suci-0-001-01-0-0-0-0000000001", "404 USER_NOT_FOUND"),
        ("supiOrSuci=suci-0-001-01-0-1-1-abcdef", "501 UNSUPPORTED_PROTECTION_SCHEME"),
        ("supiOrSuci=suci-0-001-01-0-0-0-abcdef", "403 INVALID_SCHEME_OUTPUT"),
        (
            "servingNetworkName=5G:mnc002.mcc001.3gppnetwork.org",
            "403 SERVING_NETWORK_NOT_AUTHORIZED",
        ),
    ] {
        let run = run(&[&format!("edit preamble:{AUTHENTICATE} Request/{change}")]);
        assert_eq!(problem(&run, &format!("{AUTHENTICATE} Response")), expected);
    }
}

#[test]
fn a_wrong_res_star_gets_no_key() {
    let run = run(&[&format!("edit preamble:{CONFIRM} Request/resStar=0x{}", "00".repeat(16))]);
    let response = format!("{CONFIRM} Response");
    assert_eq!(values(&run, &response, "authResult")[0], "AUTHENTICATION_FAILURE");
    assert_eq!(values(&run, &response, "kseaf")[0], "");
}

#[test]
fn a_replayed_challenge_leads_to_resynchronisation() {
    let baseline = run(&[]);
    let [rand, autn] = ["rand", "autn"]
        .map(|ie| values(&baseline, &format!("{AUTHENTICATE} Response"), ie).remove(0));
    let run = run(&[&format!("edit Multimedia-Auth-Answer/SIP-Authenticate={rand}{}", &autn[2..])]);
    let notes = run.titled("Resynchronisation");
    assert!(notes.iter().any(|note| note.text.contains("USIM is at SQN 32")), "{run}");
    assert_eq!(run.downlink("ims", run.end()), ["UPF+PGW-U", "ePDG", "UE"], "{run}");
}

#[test]
fn an_unsubscribed_dnn_has_no_data() {
    let path = "/nudm-sdm/v2/imsi-001010123456789/sm-data";
    for (path, expected) in [
        (format!("{path}?dnn=other"), "404 DATA_NOT_FOUND"),
        (format!("{path}?single-nssai=%7B%22sst%22%3A2%7D"), "404 DATA_NOT_FOUND"),
        (path.replace("789", "000"), "404 USER_NOT_FOUND"),
    ] {
        let run = run(&[&format!("edit preamble:Nudm_SDM_Get (sm-data) Request/:path={path}")]);
        assert_eq!(problem(&run, "Nudm_SDM_Get (sm-data) Response"), expected);
    }
    let run = variant(&[("  pcf:", "  udm: { unsubscribed: [ims] }\n  pcf:")], &[]);
    assert!(values(&run, "PDU SESSION ESTABLISHMENT ACCEPT", "DNN").is_empty(), "{run}");
}

#[test]
fn the_hss_gives_out_the_fqdn_that_the_smf_registered() {
    let run = run(&["edit preamble:Nudm_UECM_Registration Request/pgwFqdn=other.example"]);
    assert_eq!(run.value("Server-Assignment-Answer", "MIP-Home-Agent-Host"), "other.example");
    assert_eq!(column(&run, run.end(), "UDM", "PGW-C by APN", "APN"), ["ims"]);
}

#[test]
fn swx_refuses_with_the_results_of_ts_29_273() {
    let (three_gpp, base) = ("Experimental-Result-Code", "Result-Code");
    for (command, change, avp, expected) in [
        ("Multimedia-Auth", "User-Name=1", three_gpp, "5001"),
        ("Multimedia-Auth", "RAT-Type=HRPD", three_gpp, "5452"),
        ("Multimedia-Auth", "SIP-Authentication-Scheme=Digest", base, "5012"),
        ("Multimedia-Auth", "Destination-Realm=example", base, "3003"),
        ("Multimedia-Auth", "Application-ID=4", base, "3007"),
        ("Server-Assignment", "Origin-Host=other", three_gpp, "5005"),
        ("Server-Assignment", "Server-Assignment-Type=13", three_gpp, "5003"),
        ("Server-Assignment", "Server-Assignment-Type=0", base, "5012"),
    ] {
        let run = run(&[&format!("edit {command}-Request/{change}")]);
        assert_eq!(run.value(&format!("{command}-Answer"), avp), expected, "{change}");
        assert_eq!(run.downlink("ims", run.end()), ["UPF+PGW-U", "gNB", "UE"], "{change}");
    }
}

#[test]
fn s6a_refuses_with_the_results_of_ts_29_272() {
    let (three_gpp, base) = ("Experimental-Result-Code", "Result-Code");
    for (command, action, change, avp, expected) in [
        ("Authentication-Information", "edit", "User-Name=1", three_gpp, "5001"),
        ("Authentication-Information", "remove", "Visited-PLMN-Id", base, "5005"),
        ("Update-Location", "edit", "RAT-Type=GERAN", three_gpp, "5421"),
        ("Update-Location", "edit", "Visited-PLMN-Id=001-02", three_gpp, "5004"),
    ] {
        let run = support::run("wifi-to-epc", &[&format!("{action} {command}-Request/{change}")]);
        assert_eq!(run.value(&format!("{command}-Answer"), avp), expected, "{change}");
        assert_eq!(run.between("MME", "eNB", "ATTACH REJECT").len(), 1, "{run}");
    }
}

/// The flow with LTE in place of NR.
fn from_lte(stimuli: &str, changes: &[&str]) -> Run {
    let replacements = [
        ("gNB, ePDG, AMF", "gNB, eNB, ePDG, AMF, MME, S-GW"),
        ("NR Cell 1, access: nr", "Cell 1, access: eutra"),
        ("  - move: { to: wlan }", stimuli),
    ];
    variant(&replacements, changes)
}

#[test]
fn a_pgw_that_the_mme_reports_is_given_to_the_aaa_server() {
    let stimuli = "  - move: { to: wlan }";
    let run = from_lte(stimuli, &[]);
    let reported = values(&run, "Notify-Request", "MIP-Home-Agent-Host");
    assert_eq!(values(&run, "Server-Assignment-Answer", "MIP-Home-Agent-Host"), reported);
    assert!(run.sent("Insert-Subscriber-Data-Request").is_empty(), "{run}");

    let run = from_lte(stimuli, &["edit preamble:Notify-Request/Origin-Host=other"]);
    assert_eq!(values(&run, "Notify-Answer", "Experimental-Result-Code"), ["5423"]);
    assert_eq!(values(&run, "Server-Assignment-Answer", "MIP-Home-Agent-Host")[0], "");
}

#[test]
fn a_registered_mme_learns_of_a_pgw_chosen_over_wifi() {
    let stimuli = "  - connect: { dnn: internet, access: wlan }\n  - move: { to: eutra }";
    let run = from_lte(stimuli, &[]);
    assert_eq!(run.value("Insert-Subscriber-Data-Request", "Service-Selection"), "internet");
    assert_eq!(run.downlink("internet", run.end()), ["UPF+PGW-U", "S-GW", "eNB", "UE"], "{run}");
}
