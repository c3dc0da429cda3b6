//! Multi-access rules, which choose between a FAR for each access (TS 29.244 5.2.7, 5.20).

use handover_wire::Field;
use handover_wire::nas5gs::{Leg, SteeringMode};
use handover_wire::pfcp::*;

use super::rules::{Action, Flaw};
use super::session::Session;
use crate::net::steering::{self, Congested, LEGS};

#[derive(Clone, Default)]
pub(super) struct Mar {
    mode: u64,
    /// In the order of [`LEGS`].
    accesses: [Option<Access>; 2],
}

#[derive(Clone, Copy, Default)]
struct Access {
    far: u64,
    weight: Option<u64>,
    priority: Option<u64>,
}

impl Mar {
    pub fn apply(&mut self, ie: &Field, has_low_layer: bool) -> Result<(), Flaw> {
        let functionality = ie.get(&STEERING_FUNCTIONALITY);
        if !has_low_layer || functionality.is_some_and(|f| f != steering_functionality::ATSSS_LL) {
            let why = "needs a steering functionality that the session does not have";
            return Err(Flaw::new("TS 29.244 5.20.1", why));
        }
        self.mode = ie.get(&STEERING_MODE).unwrap_or(self.mode);
        if self.mode > steering_mode::PRIORITY_BASED {
            return Err(Flaw::new("TS 29.244 5.2.7.1", "has a steering mode that ATSSS-LL lacks"));
        }
        let ies =
            [(&ACTION_3GPP, &UPDATE_ACTION_3GPP), (&ACTION_NON_3GPP, &UPDATE_ACTION_NON_3GPP)];
        for (access, (added, updated)) in self.accesses.iter_mut().zip(ies) {
            let Some(given) = ie.find(added).or(ie.find(updated)) else { continue };
            let old = access.unwrap_or_default();
            // One with a null length takes the access away (TS 29.244 7.5.4.16).
            *access = (!given.children.is_empty()).then(|| Access {
                far: given.get(&FAR_ID).unwrap_or(old.far),
                weight: given.get(&WEIGHT).or(old.weight),
                priority: given.get(&PRIORITY).or(old.priority),
            });
        }
        Ok(())
    }

    fn access(&self, leg: Leg) -> Option<Access> {
        let [three_gpp, non_3gpp] = self.accesses;
        if leg == Leg::ThreeGpp { three_gpp } else { non_3gpp }
    }

    pub fn far(&self, leg: Leg) -> Option<u64> {
        Some(self.access(leg)?.far)
    }

    pub fn mode(&self) -> SteeringMode {
        let with = |wanted| {
            LEGS.into_iter()
                .find(|leg| self.access(*leg).is_some_and(|a| a.priority == Some(wanted)))
        };
        // With one access alone, its part tells that of the other.
        let first = |high, low| with(high).or(with(low).map(steering::other));
        match self.mode {
            steering_mode::SMALLEST_DELAY => SteeringMode::SmallestDelay,
            steering_mode::LOAD_BALANCING => {
                // TS 29.244 8.2.126.
                let weight =
                    |leg| Some(self.access(leg)?.weight.filter(|w| *w <= 100).unwrap_or(0));
                let percent = match LEGS.map(weight) {
                    [Some(own), Some(other)] => (own * 100).checked_div(own + other).unwrap_or(50),
                    [own, other] => own.unwrap_or(100 - other.unwrap_or(0)),
                };
                SteeringMode::LoadBalancing { percent_3gpp: percent as u8 }
            }
            steering_mode::PRIORITY_BASED => SteeringMode::Priority {
                high: first(priority::HIGH, priority::LOW).unwrap_or(Leg::ThreeGpp),
            },
            _ => {
                let refusing = with(priority::NO_STANDBY).map(steering::other);
                let active = first(priority::ACTIVE, priority::STANDBY).or(refusing);
                SteeringMode::ActiveStandby {
                    active: active.unwrap_or(Leg::ThreeGpp),
                    has_standby: refusing.is_none(),
                }
            }
        }
    }
}

impl Session {
    /// Takes what a request says of steering as a whole, and gives what the response is to say.
    pub fn control_steering(&mut self, request: &Field) -> Option<Field> {
        for news in request.all(&ACCESS_AVAILABILITY_INFORMATION) {
            let leg = match news.get(&ACCESS_TYPE) {
                Some(access_type::THREE_GPP) => Leg::ThreeGpp,
                Some(access_type::NON_3GPP) => Leg::Non3gpp,
                _ => continue,
            };
            self.unavailable.retain(|other| *other != leg);
            let is_down = news.get(&AVAILABILITY_STATUS) == Some(availability::UNAVAILABLE);
            self.unavailable.extend(is_down.then_some(leg));
        }
        let control = request.find(&PROVIDE_ATSSS_CONTROL_INFORMATION)?;
        self.has_low_layer = control.is_set(&ATSSS_LL_CONTROL_INFORMATION);
        self.has_low_layer
            .then(|| ATSSS_CONTROL_PARAMETERS.build().with(&ATSSS_LL_INFORMATION, true))
    }

    /// The FAR that a MAR picks. Where no access is up, one that buffers will do.
    pub fn steer(
        &self,
        id: u64,
        mar: &Mar,
        congested: Congested,
        ue_port: u16,
    ) -> Result<u64, String> {
        let action = |leg| Some(self.fars.get(&mar.far(leg)?)?.action);
        let is_up = |leg| action(leg) == Some(Action::Forward) && !self.unavailable.contains(&leg);
        let leg = steering::choose(mar.mode(), congested, is_up, ue_port).or_else(|| {
            steering::choose(
                mar.mode(),
                congested,
                |leg| action(leg) == Some(Action::Buffer),
                ue_port,
            )
        });
        leg.and_then(|leg| mar.far(leg))
            .ok_or_else(|| format!("MAR {id} allows no access that is up"))
    }
}
