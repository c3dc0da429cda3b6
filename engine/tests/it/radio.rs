//! The gNB, the eNB and the UE's RRC, and the round trip through every access.

mod bearers;
mod connection;
mod round_trip;

use handover_engine::Flow;

use crate::support::{Run, run_flow, what_if};

/// One radio technology, with its names for what both have.
struct Rat {
    access: &'static str,
    station: &'static str,
    core: &'static str,
    /// The station's configuration that refuses voice.
    without_voice: &'static str,
    sib1: &'static str,
    request: &'static str,
    reconfiguration: &'static str,
    release: &'static str,
    ran_id: &'static str,
}

const NR: Rat = Rat {
    access: "nr",
    station: "gNB",
    core: "AMF",
    without_voice: "gnb: { refuse-5qi: [1] }",
    sib1: "SIB1",
    request: "RRCSetupRequest",
    reconfiguration: "RRCReconfiguration",
    release: "RRCRelease",
    ran_id: "RAN-UE-NGAP-ID",
};

const LTE: Rat = Rat {
    access: "eutra",
    station: "eNB",
    core: "MME",
    without_voice: "enb: { refuse-qci: [1] }",
    sib1: "SystemInformationBlockType1",
    request: "RRCConnectionRequest",
    reconfiguration: "RRCConnectionReconfiguration",
    release: "RRCConnectionRelease",
    ran_id: "eNB-UE-S1AP-ID",
};

const BOTH: [Rat; 2] = [NR, LTE];
const CONNECT_IMS: &str = "{ connect: { dnn: ims } }";

impl Rat {
    /// Switches the UE on in a serving cell beside a suitable one, connects it to internet, and goes on.
    fn run(&self, then: &[&str], changes: &[&str]) -> Run {
        self.run_with("", then, changes)
    }

    /// The same with one more line of set-up. ims has a voice rule, and internet one to push.
    fn run_with(&self, setup: &str, then: &[&str], changes: &[&str]) -> Run {
        let (access, then) = (self.access, then.join(", "));
        let text = format!(
            "format: 1
id: radio
title: Radio
source: {{ document: none }}
setup:
  nodes: [UE, gNB, eNB, AMF, MME, S-GW, SMF, UPF, PCF, UDM]
  cells:
    - {{ name: Weak, access: {access}, state: suitable }}
    - {{ name: Strong, access: {access}, state: serving }}
  pcf:
    rules:
      - {{ id: voice, dnn: ims, 5qi: 1, gbr-kbps: 64, mbr-kbps: 128 }}
      - {{ id: call, dnn: internet, 5qi: 1, gbr-kbps: 64, mbr-kbps: 128, on-push: on }}
  {setup}
stimuli: [switch-on, {{ connect: {{ dnn: internet }} }}, {then}]
"
        );
        run_flow(&Flow::parse(&text).unwrap(), &what_if(changes))
    }
}

/// Nothing is stale, and nothing is left half done.
fn assert_clean(run: &Run) {
    let broken = run.broken();
    assert!(
        !broken.contains(&"no-stale-state") && !broken.contains(&"procedure-complete"),
        "{run}"
    );
}
