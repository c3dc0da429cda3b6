//! Which access of an MA PDU session a packet takes (TS 23.501 5.32.8). The UE decides it for the
//! uplink and the UPF for the downlink, alike.

use handover_wire::nas5gs::{Leg, SteeringMode};

/// Modelling choice: no round-trip time is measured, and Wi-Fi's is taken to be the smaller.
const FASTER: Leg = Leg::Non3gpp;

/// `None` if the mode allows no access that is up. No access is ever congested, so the one with the
/// high priority takes everything. Load is balanced flow by flow, by the last digit of the UE's port.
pub(crate) fn choose(mode: SteeringMode, is_up: impl Fn(Leg) -> bool, ue_port: u16) -> Option<Leg> {
    let (first, may_switch) = match mode {
        SteeringMode::ActiveStandby { active, has_standby } => (active, has_standby),
        SteeringMode::SmallestDelay => (FASTER, true),
        SteeringMode::Priority { high } => (high, true),
        SteeringMode::LoadBalancing { percent_3gpp } => {
            let is_3gpp = ue_port % 10 * 10 < percent_3gpp.into();
            (if is_3gpp { Leg::ThreeGpp } else { Leg::Non3gpp }, true)
        }
    };
    [Some(first), may_switch.then_some(other(first))].into_iter().flatten().find(|leg| is_up(*leg))
}

pub(crate) fn other(leg: Leg) -> Leg {
    if leg == Leg::ThreeGpp { Leg::Non3gpp } else { Leg::ThreeGpp }
}
