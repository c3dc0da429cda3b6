//! The UE's NAS between systems: the change to S1 mode with and without N26, paging, and MA PDU legs.

use handover_engine::Flow;
use handover_engine::trace::{Direction, Phase};

use crate::support::{Run, preset, run, run_flow, value, what_if};

const NO_N26: &str = "eps-fallback-no-n26";
const UPDATE: &str = "TRACKING AREA UPDATE REQUEST";
const CONNECTIVITY: &str = "PDN CONNECTIVITY REQUEST";
const MAPPING: &str = "N1 to S1 mapping";

/// A UE with sessions to "internet" and "ims" over NR, in a network with N26.
fn with_n26(voice: &str, stimuli: &str, changes: &[&str]) -> Run {
    let text = format!(
        "format: 1
id: scenario
title: Scenario
source: {{ document: TS 24.501 }}
setup:
  nodes: [UE, gNB, eNB, N3IWF, AMF, MME, S-GW, SMF, UPF, PCF, UDM, IMS]
  cells:
    - {{ name: NR, access: nr, state: serving }}
    - {{ name: LTE, access: eutra, state: serving }}
    - {{ name: WLAN, access: wlan, state: off }}
  gnb: {{ voice: {voice}, neighbour: LTE }}
preamble: [switch-on, {{ connect: {{ dnn: internet }} }}, {{ connect: {{ dnn: ims }} }}]
stimuli: [{stimuli}]"
    );
    run_flow(&Flow::parse(&text).unwrap(), &what_if(changes))
}

/// The rest of a row in one of the UE's tables at the end; empty if it has none.
fn row(run: &Run, title: &str, key: &str) -> Vec<String> {
    let tables = run.0.state(run.lane("UE"), Some(run.end())).iter();
    let mut rows = tables.filter(|table| table.title == title).flat_map(|table| &table.rows);
    rows.find(|row| row[0] == key).map_or(Vec::new(), |row| row[1..].to_vec())
}

/// An IE in each sending of a message from the UE to a base station.
fn from_ue(run: &Run, to: &str, message: &str, ie: &str) -> Vec<String> {
    let sent = run.between("UE", to, message);
    sent.iter().map(|(_, event)| value(event, message, ie).unwrap_or_default()).collect()
}

fn number(text: &str) -> u64 {
    text.strip_prefix("0x")
        .map_or_else(|| text.parse(), |hex| u64::from_str_radix(hex, 16))
        .unwrap()
}

#[test]
fn without_n26_the_ue_attaches_with_handover_and_keeps_its_addresses() {
    let run = run(NO_N26, &[]);
    run.assert_passes();
    assert_eq!(row(&run, MAPPING, "Mode")[0], "N1 mode, IWK N26 = 1");
    assert_eq!(from_ue(&run, "eNB", CONNECTIVITY, "Request type"), ["2", "2"]);
    assert!(run.sent(UPDATE).is_empty());
    let [amf, mme] = ["AMF", "MME"].map(|node| run.lane(node));
    let mut links = run.0.events.iter().map(|event| (event.from, event.to));
    assert!(!links.any(|link| link == (amf, mme) || link == (mme, amf)), "{run}");
    // TS 24.301 5.5.1.2.2 a 1 ii: without a GUTI of its own, and never a mapped one.
    assert!(run.value("ATTACH REQUEST", "IMSI").starts_with("00101"));
    assert_eq!(row(&run, "5GMM", "3GPP access")[0], "5GMM-REGISTERED.NO-CELL-AVAILABLE");
    assert_eq!(run.downlink("ims", run.end()).last(), Some(&"UE"));
}

#[test]
fn each_way_of_attaching_afresh_loses_the_addresses_and_the_call() {
    for id in ["initial-request", "no-handover-attach", "n26-claimed"] {
        let run = preset(NO_N26, id);
        assert_eq!(run.value(CONNECTIVITY, "Request type"), "1", "{id}");
        assert_eq!(run.broken(), ["address-kept"], "{run}");
        assert!(!run.titled("Call failed").is_empty(), "{run}");
    }
    let run = preset(NO_N26, "no-handover-attach");
    assert_eq!(run.value("TRACKING AREA UPDATE REJECT", "EMM cause"), "9");
}

#[test]
fn a_lost_attach_is_tried_again_as_a_handover() {
    let run = preset(NO_N26, "lost-attach");
    assert_eq!(run.titled("T3411 expires").len(), 1);
    assert!(run.broken().is_empty(), "{run}");
}

#[test]
fn the_update_names_the_amf_by_a_mapped_guti() {
    for (voice, active, count) in
        [("redirection", "true", "uplink"), ("handover", "false", "downlink")]
    {
        let run = with_n26(voice, "dial", &[]);
        assert!(run.broken().is_empty(), "{run}");
        let accept = "REGISTRATION ACCEPT";
        let mut preamble = run.0.events.iter().filter(|event| event.phase == Phase::Preamble);
        let event = preamble.find(|event| event.carries(accept)).unwrap();
        let [region, set, pointer, tmsi] =
            ["AMF Region ID", "AMF Set ID", "AMF Pointer", "5G-TMSI"]
                .map(|ie| number(&value(event, accept, ie).unwrap()));
        let old = ["MME Group ID", "MME Code", "M-TMSI"].map(|ie| number(&run.value(UPDATE, ie)));
        // TS 23.003 2.10.2.1.2.
        assert_eq!(old, [region << 8 | set >> 2, (set & 3) << 6 | pointer, tmsi]);
        // TS 24.301 5.5.3.2.2, cases z and zd.
        let expected = [
            ("Old GUTI type", "0"),
            ("N1 mode reg", "true"),
            ("Type of security context flag", "1"),
            ("Active flag", active),
            ("EBI(5)", "true"),
            ("EBI(6)", "true"),
            ("EBI(7)", "false"),
        ];
        for (ie, expected) in expected {
            assert_eq!(run.value(UPDATE, ie), expected, "{voice}: {ie}");
        }
        assert!(row(&run, MAPPING, "Security context")[1].contains(count));
        assert!(run.sent("AUTHENTICATION REQUEST").is_empty());
    }
}

#[test]
fn each_session_becomes_a_default_bearer() {
    let run = with_n26("redirection", "dial", &[]);
    assert_eq!(row(&run, MAPPING, "Session 2"), ["DNN ims", "APN ims, default bearer 6"]);
    assert_eq!(row(&run, MAPPING, "Session 2 QFI 1")[1], "EBI 6, QCI 5, no TFT");
    let address = &row(&run, "Sessions", "2")[3];
    assert_eq!(row(&run, MAPPING, "Session 2 address")[1], format!("PDN address {address} (IPv4)"));
    assert!(row(&run, MAPPING, "Session 2 AMBR")[1].contains("kbit/s"));
}

#[test]
fn a_session_without_an_ebi_is_released_locally_on_both_sides() {
    let change = "remove preamble:PDU SESSION ESTABLISHMENT ACCEPT/Mapped EPS bearer contexts";
    let run = with_n26("redirection", "dial", &[change]);
    assert_eq!(row(&run, MAPPING, "Session 1")[1], "released: it has no EBI");
    assert_eq!(run.value(UPDATE, "EBI(5)"), "false");
    assert_eq!(run.broken(), ["address-kept"], "{run}");
    assert!(run.titled("Call failed").is_empty());
}

#[test]
fn the_ue_drops_a_bearer_that_the_accept_calls_inactive() {
    let run = with_n26("redirection", "dial", &["edit TRACKING AREA UPDATE ACCEPT/EBI(5)=0"]);
    assert!(row(&run, "Sessions", "1").is_empty());
    assert_eq!(row(&run, "Sessions", "2")[1], "E-UTRA");
}

#[test]
fn an_update_that_names_nobody_ends_in_an_attach_with_the_imsi() {
    let run = with_n26("redirection", "dial", &[&format!("edit {UPDATE}/Old GUTI/M-TMSI=5")]);
    assert_eq!(run.value("TRACKING AREA UPDATE REJECT", "EMM cause"), "9");
    assert!(run.value("ATTACH REQUEST", "IMSI").starts_with("00101"));
    assert_eq!(from_ue(&run, "eNB", CONNECTIVITY, "Request type"), ["1", "1"]);
}

#[test]
fn an_unanswered_update_is_tried_five_times() {
    let run = with_n26("nr", "{ move: { to: eutra } }", &[&format!("drop {UPDATE}#*")]);
    assert_eq!(run.titled("Update failed").len(), 5, "{run}");
    assert_eq!(run.titled("T3411 expires").len(), 4);
    assert!(run.broken().contains(&"procedure-complete"));
}

#[test]
fn a_wrong_nas_count_in_the_handover_command_gives_the_ue_other_keys() {
    let change = "edit MobilityFromNRCommand/nas-SecurityParamFromNR=0x55";
    let run = with_n26("handover", "dial", &[change]);
    assert!(!run.titled("T3430 expires").is_empty(), "{run}");
    assert!(!run.titled("Call failed").is_empty());
}

/// TS 24.501 4.5.6 and TS 24.301 Annex D.
#[test]
fn paging_and_a_call_give_their_establishment_causes() {
    let wake = |node: &str| {
        let idle = format!("{{ inactivity: {node} }}");
        format!("{idle}, {{ send-data: {{ dnn: internet }} }}, {idle}, dial")
    };
    let run = with_n26("redirection", &format!("{}, hang-up, {}", wake("gNB"), wake("eNB")), &[]);
    assert!(run.broken().is_empty(), "{run}");
    assert_eq!(
        from_ue(&run, "gNB", "RRCSetupRequest", "establishmentCause"),
        ["mt-Access", "mo-VoiceCall"]
    );
    assert_eq!(from_ue(&run, "gNB", "SERVICE REQUEST", "Service type"), ["2", "1"]);
    // The cell does not offer mo-VoiceCall. The first request is for the update.
    assert_eq!(
        from_ue(&run, "eNB", "RRCConnectionRequest", "establishmentCause"),
        ["mo-Signalling", "mt-Access", "mo-Data"]
    );
}

#[test]
fn back_on_nr_the_ue_keeps_nothing_that_the_network_has_ended() {
    let run = with_n26("nr", "{ move: { to: eutra } }, { move: { to: nr } }", &[]);
    assert_eq!(row(&run, "EMM", "State"), ["EMM-DEREGISTERED"]);
    assert_eq!(run.broken(), ["address-kept"], "{run}");
}

const TWO_LEGS: &str = "{ disconnect: { dnn: internet } }, \
    { connect: { dnn: internet, multi-access: true } }, { cells: { WLAN: serving } }";

/// The access nodes that the uplink probes of "internet" pass at the end.
fn uplink_accesses(run: &Run) -> Vec<&str> {
    let probes = run.0.probes(run.end()).iter().filter(|probe| {
        probe.dnn == "internet" && probe.direction == Direction::Uplink && probe.stopped.is_none()
    });
    let mut names: Vec<_> =
        probes.map(|probe| run.0.lanes[probe.hops[1].lane].name.as_str()).collect();
    names.sort_unstable();
    names
}

#[test]
fn a_second_access_adds_a_leg_and_the_uplink_follows_the_rule_that_the_ue_received() {
    let run = with_n26("nr", TWO_LEGS, &[]);
    assert_eq!(row(&run, "Sessions", "1")[1], "NR, Wi-Fi (N3IWF)");
    let types = ["gNB", "N3IWF"].map(|to| from_ue(&run, to, "UL NAS TRANSPORT", "Request type"));
    assert!(types.iter().all(|types| types.contains(&"6".to_owned())), "{types:?}");
    assert_eq!(uplink_accesses(&run), ["gNB"], "{run}");
    let balanced = "edit PDU SESSION ESTABLISHMENT ACCEPT#*/Steering mode=Load balancing";
    let run = with_n26("nr", TWO_LEGS, &[balanced]);
    assert_eq!(uplink_accesses(&run), ["N3IWF", "gNB"], "{run}");
}

#[test]
fn a_ue_that_is_registered_over_both_accesses_asks_once() {
    let register = "{ cells: { WLAN: serving } }, { move: { to: wlan, dnns: [internet] } }";
    let run = with_n26("nr", &format!("{register}, {TWO_LEGS}"), &[]);
    let types = ["gNB", "N3IWF"].map(|to| from_ue(&run, to, "UL NAS TRANSPORT", "Request type"));
    assert_eq!(types.concat().iter().filter(|kind| *kind == "6").count(), 1, "{run}");
    assert_eq!(row(&run, "Sessions", "1")[1], "NR, Wi-Fi (N3IWF)");
    assert_eq!(run.broken(), ["address-kept"], "{run}");
}

#[test]
fn an_accept_without_the_atsss_container_makes_a_single_access_session() {
    let change = "remove PDU SESSION ESTABLISHMENT ACCEPT/ATSSS container";
    let run = with_n26("nr", TWO_LEGS, &[change]);
    assert_eq!(run.titled("No MA PDU session").len(), 1);
    assert_eq!(row(&run, "Sessions", "1")[1], "NR");
}
