//! The operator's policy, as a flow's set-up gives it.

use handover_wire::sbi::policy_trigger;
use serde::de::{self, Deserialize, Deserializer};

use crate::error::Error;
use crate::net::plan::{self, DATA_NETWORKS};
use crate::net::producer;

const MAX_KBPS: u64 = 10_000_000;

#[derive(Clone, serde::Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub(crate) struct Config {
    #[serde(deserialize_with = "triggers")]
    triggers: Vec<u64>,
    /// Whether `triggers` are sent at all, so that a parameter can switch them off.
    armed: bool,
    /// Arms RES_RELEASE.
    release_report: bool,
    /// Answers a change of access with a rule on a rating group of its own.
    pub(super) new_rating_group: bool,
    pub(super) rules: Vec<Service>,
    /// For MA PDU sessions. Without it the SMF steers by its own configuration.
    pub(super) steering: Option<crate::net::steering::Policy>,
}

/// Traffic of a data network that gets its own QoS, and so a dedicated QoS flow or bearer.
#[derive(Clone, serde::Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub(super) struct Service {
    pub id: String,
    #[serde(deserialize_with = "data_network")]
    pub dnn: String,
    #[serde(rename = "5qi", default = "number::<1>", deserialize_with = "within::<_, 1, 254>")]
    pub five_qi: u64,
    #[serde(default = "number::<6>", deserialize_with = "within::<_, 1, 15>")]
    pub arp: u64,
    #[serde(default = "number::<64>", deserialize_with = "within::<_, 0, MAX_KBPS>")]
    pub gbr_kbps: u64,
    #[serde(default = "number::<128>", deserialize_with = "within::<_, 0, MAX_KBPS>")]
    pub mbr_kbps: u64,
    #[serde(default = "number::<20>", deserialize_with = "within::<_, 0, 0xffff_ffff>")]
    pub rating_group: u64,
    #[serde(default = "number::<1>", deserialize_with = "within::<_, 1, 16>")]
    pub filters: u64,
    /// It waits for a `policy` stimulus, instead of coming with the session.
    #[serde(default)]
    pub on_push: bool,
}

impl Default for Config {
    fn default() -> Self {
        Config {
            triggers: vec![policy_trigger::AC_TY_CH, policy_trigger::RAT_TY_CH],
            armed: true,
            release_report: true,
            new_rating_group: true,
            rules: Vec::new(),
            steering: None,
        }
    }
}

impl Config {
    pub(super) fn armed_triggers(&self) -> Vec<u64> {
        let mut armed = if self.armed { self.triggers.clone() } else { Vec::new() };
        if self.release_report && !armed.contains(&policy_trigger::RES_RELEASE) {
            armed.push(policy_trigger::RES_RELEASE);
        }
        armed
    }

    /// The services of a data network, each with its place among them.
    pub(super) fn services(&self, dnn: &str) -> impl Iterator<Item = (u64, &Service)> {
        (0..).zip(self.rules.iter().filter(move |service| service.dnn == dnn))
    }
}

fn triggers<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<u64>, D::Error> {
    producer::triggers(deserializer, policy_trigger::NAMES)
}

fn data_network<'de, D: Deserializer<'de>>(deserializer: D) -> Result<String, D::Error> {
    let name = String::deserialize(deserializer)?;
    let known = DATA_NETWORKS.iter().map(|network| network.name);
    match plan::data_network(&name) {
        Some(network) => Ok(network.name.to_owned()),
        None => Err(de::Error::custom(Error::unknown("DNN", &name, known))),
    }
}

fn number<const VALUE: u64>() -> u64 {
    VALUE
}

fn within<'de, D: Deserializer<'de>, const MIN: u64, const MAX: u64>(
    deserializer: D,
) -> Result<u64, D::Error> {
    let value = u64::deserialize(deserializer)?;
    if (MIN..=MAX).contains(&value) {
        return Ok(value);
    }
    let error = Error::new(format!("{value} is out of range")).hint(format!("use {MIN} to {MAX}"));
    Err(de::Error::custom(error))
}
