//! The message tables of GTPv2-C and PFCP, held against pycrate's.

use std::collections::BTreeSet;

use handover_wire::gtpv2::{GTPV2, MM_CONTEXT, TARGET_IDENTIFICATION};
use handover_wire::pfcp::{PFCP, SESSION_REPORT_REQUEST, USAGE_REPORT};
use handover_wire::{Field, Protocol, hex_text, same_name};

use crate::support::{python, samples};

/// Each IE in a group, followed by those inside it, and whether it is mandatory.
fn ies<'a>(group: &'a Field, found: &mut Vec<(&'a str, bool)>) {
    for ie in group.children.iter().filter(|ie| ie.tag.is_some()) {
        found.push((ie.name(), group.def.member(ie.def).unwrap().is_mandatory()));
        ies(ie, found);
    }
}

/// Options have tags too, but are not IEs, and are checked with NAS.
fn empty_options(field: &mut Field) {
    if field.name().contains("Configuration Options") {
        *field = Field::initial(field.def);
    }
    field.children.iter_mut().for_each(empty_options);
}

/// pycrate takes either half of a name such as "Access Point Name (APN)", and says "Context".
fn alike(ours: &str, theirs: &str) -> bool {
    let letters = |name: &str| name.replace(|c: char| !c.is_ascii_alphanumeric(), "");
    let singular = ours.replace("Contexts", "Context");
    ours.split('(').chain([ours, &singular]).any(|name| same_name(&letters(name), theirs))
}

/// Where pycrate has another name for the IE of that type and instance, or another presence.
fn differences(protocol: &Protocol) -> BTreeSet<String> {
    let encoded = |kind| {
        let mut message = samples::full(kind, 0);
        empty_options(&mut message);
        // pycrate stops at an MM Context, and at a Target ID that does not fit its type.
        message.remove(&TARGET_IDENTIFICATION);
        message.remove(&MM_CONTEXT);
        // pycrate gives this Usage Report the mandatory IEs of another table.
        if message.is(&SESSION_REPORT_REQUEST) {
            message.remove(&USAGE_REPORT);
        }
        message.encode().unwrap()
    };
    let pdus: Vec<_> = protocol.messages.iter().copied().map(encoded).collect();
    let input = pdus.iter().map(|pdu| format!("{} {}\n", protocol.name, hex_text(pdu))).collect();
    let output = python::run("tunnel_control.py", input);
    assert_eq!(output.lines().count(), pdus.len());
    let mut differences = BTreeSet::new();
    for (pdu, line) in pdus.iter().zip(output.lines()) {
        let (message, mut ours) = (protocol.decode(pdu), Vec::new());
        ies(&message, &mut ours);
        let read: serde_json::Value = serde_json::from_str(line).unwrap();
        let theirs: Vec<(String, bool)> = serde_json::from_value(read["ies"].clone()).unwrap();
        assert!(theirs.len() == ours.len(), "{line} for {ours:?}");
        if read["error"] != 0 {
            differences.insert(format!("{} is refused", message.name()));
        }
        for ((name, mandatory), (their_name, their_mandatory)) in ours.into_iter().zip(theirs) {
            if !alike(name, &their_name) {
                differences.insert(format!("{name} is {their_name}"));
            }
            if mandatory != their_mandatory {
                differences.insert(format!("presence of {name} in {}", message.name()));
            }
        }
    }
    differences
}

fn listed(lines: &[&str]) -> BTreeSet<String> {
    lines.iter().flat_map(|line| line.split(", ")).map(str::to_owned).collect()
}

#[test]
fn pycrate_has_the_same_gtpv2_tables() {
    let known = [
        // It shortens these.
        "Complete TAU request message is CompleteTAUReqmessage, Data Notification Delay is DataNotifDelay",
        "Delay Downlink Packet Notification Request is DelayDownlinkPacketNotifReq",
        "eNodeB/gNodeB F-TEID for DL data forwarding is eNodeBFTEIDforDLdataforwarding",
        // One handle serves tables that spell a name in two ways.
        "S5/S8-U PGW F-TEID is S58UPGWFTEID, S5/S8-U SGW F-TEID is S58USGWFTEID",
        // One description of a PDN connection serves two messages.
        "SGW S1/S4/S12 IP Address and TEID for user plane is SGWS1S4S12S11IPAddressandTEIDforuserplane",
        "presence of SGW S1/S4/S12 IP Address and TEID for user plane in Forward Relocation Request",
        "presence of Bearer Contexts in Context Response, Bearer Flags is unlisted",
        // It lacks this row of TS 29.274 Table 7.3.6-1.
        "MSISDN is unlisted",
        // It misses the MM Context that was taken out.
        "Forward Relocation Request is refused",
    ];
    assert_eq!(differences(&GTPV2), listed(&known));
}

#[test]
fn pycrate_has_the_same_pfcp_tables() {
    let known = [
        // It names an IE after its type.
        "3GPP Access Forwarding Action Information is TGPPAccessForwardingActionInformation",
        "CP F-SEID is FSEID, UP F-SEID is FSEID, Local F-TEID is FTEID, Remote F-TEID is FTEID",
        "Source Interface Type is TGPPInterfaceType, Destination Interface Type is TGPPInterfaceType",
        "FAR ID for Quota Action is FARID, Reflective QoS is RQI",
        "MPTCP Link-Specific IP Address is UELinkSpecificIPAddress",
        "Update BAR is UpdateBARSessionModReq, Update BAR is UpdateBARSessionReportResp",
        "Usage Report is UsageReportSessionDeletionResp, Usage Report is UsageReportSessionModResp",
        // Release 18 has these in more tables than it does.
        "CP F-SEID is unlisted, Node ID is unlisted, QFI is unlisted, RAT Type is unlisted",
        // Our own choices, each explained where it is described.
        "Query URR Reference is unlisted",
        "Offending IE is unlisted, presence of Precedence in PFCP Session Establishment Request",
        "presence of Precedence in PFCP Session Modification Request",
    ];
    assert_eq!(differences(&PFCP), listed(&known));
}
