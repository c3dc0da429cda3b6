//! The steering of an MA PDU session: ATSSS rules for the UE, and MARs for the UPF (TS 23.501 5.32.8,
//! TS 29.244 5.20). All of it is done by ATSSS-LL.

use handover_wire::nas::tft::FilterComponents;
use handover_wire::nas5gs::{self, AtsssRule, Leg as Side, SteeringMode};
use handover_wire::pfcp::*;
use handover_wire::{Field, sbi};

use super::Session;
use super::leg::Role;
use super::n4_rules::downlink_far_id;
use super::qos::{DEFAULT_RULE_ID, Flow, Rule};
use crate::net::steering::{self, LEGS};
use crate::trace::Direction;

/// The MA PDU session control information of a PCC rule.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Steering {
    uplink: Option<SteeringMode>,
    downlink: Option<SteeringMode>,
}

impl Steering {
    /// From TrafficControlData.
    pub fn read(control: &Field) -> Steering {
        let mode = |ie| control.find(ie).and_then(steering::from_json);
        Steering { uplink: mode(&sbi::STEER_MODE_UL), downlink: mode(&sbi::STEER_MODE_DL) }
    }

    fn of(&self, direction: Direction) -> Option<SteeringMode> {
        if direction == Direction::Uplink { self.uplink } else { self.downlink }
    }
}

impl Session {
    /// The rule's own mode, else the default rule's, else the DNN's, as far as the session is capable.
    /// A guaranteed rate is reserved on one access, so its traffic has no other.
    pub fn steering_mode(
        &self,
        flow: &Flow,
        rule: &Rule,
        direction: Direction,
    ) -> Option<SteeringMode> {
        let atsss = self.atsss.as_ref()?;
        if flow.qos().is_gbr() {
            return Some(SteeringMode::ActiveStandby {
                active: self.gbr_side()?,
                has_standby: false,
            });
        }
        let default = self.rules().find(|rule| rule.id == DEFAULT_RULE_ID);
        let given = [Some(rule), default].into_iter().find_map(|rule| rule?.steering.of(direction));
        let ability = match direction {
            Direction::Uplink => atsss.capabilities.uplink,
            Direction::Downlink => atsss.capabilities.downlink,
        };
        Some(ability.limit(given.unwrap_or(self.dnn_policy().steering.mode())))
    }

    /// One for all traffic, and one for each filter whose traffic is steered otherwise.
    pub fn atsss_rules<'a>(&self, flows: impl Iterator<Item = &'a Flow>) -> Vec<AtsssRule> {
        let mut rules = Vec::new();
        let rule_for = |precedence: u8, traffic, mode| AtsssRule {
            precedence: precedence.into(),
            traffic,
            functionality: nas5gs::steering_functionality::ATSSS_LL,
            mode,
        };
        let mut usual = None;
        for flow in flows {
            for rule in &flow.rules {
                let Some(mode) = self.steering_mode(flow, rule, Direction::Uplink) else {
                    continue;
                };
                if rule.id == DEFAULT_RULE_ID {
                    usual = Some(mode);
                } else if Some(mode) != usual {
                    rules.extend(
                        rule.filters.iter().map(|f| rule_for(f.precedence, f.components, mode)),
                    );
                }
            }
        }
        rules.extend(usual.map(|mode| rule_for(u8::MAX, FilterComponents::default(), mode)));
        rules
    }

    /// The Create MAR for a rule of a flow without a guaranteed rate (TS 29.244 5.2.7.1).
    pub fn mar(&self, flow: &Flow, rule: &Rule) -> Option<Field> {
        let mode = self.steering_mode(flow, rule, Direction::Downlink)?;
        let serving =
            self.legs().filter(|leg| leg.role == Role::Serving && self.has_n4_rules(leg, flow));
        let actions = serving.map(|leg| {
            let side = leg.kind().side();
            let ie = if side == Side::ThreeGpp { &ACTION_3GPP } else { &ACTION_NON_3GPP };
            ie.build().with(&FAR_ID, downlink_far_id(leg, flow.qfi)).and_all(part_in(mode, side))
        });
        let value = match mode {
            SteeringMode::ActiveStandby { .. } => steering_mode::ACTIVE_STANDBY,
            SteeringMode::SmallestDelay => steering_mode::SMALLEST_DELAY,
            SteeringMode::LoadBalancing { .. } => steering_mode::LOAD_BALANCING,
            SteeringMode::Priority { .. } => steering_mode::PRIORITY_BASED,
        };
        let mar = CREATE_MAR
            .build()
            .with(&MAR_ID, rule.id)
            .with(&STEERING_FUNCTIONALITY, steering_functionality::ATSSS_LL)
            .with(&STEERING_MODE, value);
        Some(mar.and_all(actions))
    }

    /// TS 29.244 5.20.5: the accesses that have gone down, or come back, since the UPF was last told.
    pub fn availability_news(&mut self) -> Vec<Field> {
        let legs = self.legs().filter(|leg| self.atsss.is_some() && leg.role == Role::Serving);
        let down: Vec<Side> =
            legs.filter(|leg| leg.is_deactivated).map(|leg| leg.kind().side()).collect();
        let told = std::mem::replace(&mut self.n4.unavailable, down.clone());
        let changed = LEGS.into_iter().filter(|side| down.contains(side) != told.contains(side));
        let news = changed.map(|side| {
            let access =
                if side == Side::ThreeGpp { access_type::THREE_GPP } else { access_type::NON_3GPP };
            let status = if down.contains(&side) {
                availability::UNAVAILABLE
            } else {
                availability::AVAILABLE
            };
            ACCESS_AVAILABILITY_INFORMATION
                .build()
                .with(&ACCESS_TYPE, access)
                .with(&AVAILABILITY_STATUS, status)
        });
        news.collect()
    }
}

/// The Weight or the Priority of one access.
fn part_in(mode: SteeringMode, side: Side) -> Option<Field> {
    Some(match mode {
        SteeringMode::ActiveStandby { active, .. } if active == side => {
            PRIORITY.of(priority::ACTIVE)
        }
        SteeringMode::ActiveStandby { has_standby: true, .. } => PRIORITY.of(priority::STANDBY),
        SteeringMode::ActiveStandby { .. } => PRIORITY.of(priority::NO_STANDBY),
        SteeringMode::SmallestDelay => return None,
        SteeringMode::LoadBalancing { percent_3gpp } => {
            let share = u64::from(percent_3gpp.min(100));
            WEIGHT.of(if side == Side::ThreeGpp { share } else { 100 - share })
        }
        SteeringMode::Priority { high } => {
            PRIORITY.of(if high == side { priority::HIGH } else { priority::LOW })
        }
    })
}
