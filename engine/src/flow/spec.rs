//! The flow file's structure. docs/flow-format.md is its manual.

use std::collections::BTreeMap;
use std::fmt;

use serde::Deserialize;
use serde::de::{self, IgnoredAny};

use super::yaml::Located;
use crate::edit::{Selector, split_path};
use crate::net::Setup;
use crate::sim::{NodeId, Stimulus};
use crate::trace::{Erratum, EventKind, Phase};

#[derive(Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub(super) struct FlowSpec {
    /// These three are read apart from the rest.
    #[serde(rename = "format")]
    _format: IgnoredAny,
    #[serde(default, rename = "parameters")]
    _parameters: IgnoredAny,
    #[serde(default, rename = "lesson")]
    _lesson: IgnoredAny,
    pub id: String,
    pub title: String,
    #[serde(default)]
    pub summary: String,
    #[serde(default)]
    pub group: String,
    /// Its place among the built-in flows.
    #[serde(default)]
    pub order: u32,
    pub source: Source,
    pub setup: Located<Setup>,
    #[serde(default)]
    pub preamble: Vec<Located<Stimulus>>,
    pub stimuli: Vec<Located<Stimulus>>,
    /// IE values that the source prescribes, each written as an edit.
    #[serde(default)]
    pub values: Vec<Located<String>>,
    #[serde(default)]
    pub purposes: Vec<Purpose>,
    #[serde(default)]
    pub steps: Vec<StepSpec>,
    /// Those that belong to no step.
    #[serde(default)]
    pub errata: Vec<Erratum>,
    #[serde(default)]
    pub presets: Vec<PresetSpec>,
}

/// The document that a flow follows.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
#[non_exhaustive]
pub struct Source {
    pub document: String,
    #[serde(default)]
    pub clause: String,
    /// It is a conformance test case, which speaks of the UE and a system simulator.
    #[serde(default)]
    pub test_case: bool,
    /// No one source draws it: it is put together from several.
    #[serde(default)]
    pub composed: bool,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Purpose {
    pub id: Located<u32>,
    pub text: String,
    /// The steps that set up its condition.
    #[serde(default)]
    pub given: Vec<Located<String>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub(crate) struct StepSpec {
    pub id: Located<String>,
    pub text: String,
    #[serde(default)]
    pub phase: Phase,
    pub thread: Option<String>,
    pub purpose: Option<Located<u32>>,
    #[serde(default)]
    pub expect: Vec<Expectation>,
    /// Its rows go in front of `expect`.
    pub procedure: Option<Located<ProcedureUse>>,
    #[serde(skip)]
    pub procedure_title: Option<String>,
    /// A condition that the nodes decide. If nothing of the step is seen, it was false.
    pub only_if: Option<String>,
    pub skipped: Option<String>,
    pub misprint: Option<String>,
    #[serde(default)]
    pub errata: Vec<Erratum>,
    pub unconfirmed: Option<String>,
}

impl StepSpec {
    pub fn is_expected(&self) -> bool {
        self.skipped.is_none() && self.misprint.is_none()
    }
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct ProcedureUse {
    pub id: String,
    pub from: Option<String>,
    pub to: Option<String>,
}

/// A file in flows/procedures.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Procedure {
    #[serde(rename = "format")]
    _format: IgnoredAny,
    pub title: String,
    pub source: Source,
    pub unconfirmed: Option<String>,
    pub rows: Vec<Expectation>,
}

/// One event that a step calls for: a message, a note, a timer or a stimulus.
#[derive(Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub(crate) struct Expectation {
    /// Its own step number, where that is not the step's id.
    pub number: Option<String>,
    pub from: Option<NodeId>,
    pub to: Option<NodeId>,
    /// The event carries all of these.
    #[serde(default)]
    pub message: Vec<Located<String>>,
    pub node: Option<NodeId>,
    pub note: Option<String>,
    pub timer: Option<String>,
    pub stimulus: Option<String>,
    /// Values by which the right message is told from its namesakes.
    #[serde(default)]
    pub with: BTreeMap<String, Expected>,
    /// Values that the message, once found, should have.
    #[serde(default)]
    pub check: BTreeMap<String, Expected>,
    #[serde(default)]
    pub optional: bool,
    #[serde(default)]
    pub may_be_lost: bool,
    #[serde(default)]
    pub text: String,
}

impl Expectation {
    /// The kind and title of the event, unless that is a message.
    pub fn title(&self) -> Option<(EventKind, &str)> {
        let titles = [
            (EventKind::Note, &self.note),
            (EventKind::Timer, &self.timer),
            (EventKind::Stimulus, &self.stimulus),
        ];
        titles.into_iter().find_map(|(kind, title)| Some((kind, title.as_deref()?)))
    }
}

impl fmt::Display for Expectation {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match (self.from.or(self.node), self.to) {
            (Some(from), Some(to)) => write!(f, "{} → {}: ", from.name(), to.name())?,
            (Some(node), None) => write!(f, "{}: ", node.name())?,
            (None, Some(to)) => write!(f, "→ {}: ", to.name())?,
            (None, None) => {}
        }
        let names: Vec<&str> = self
            .message
            .iter()
            .map(|name| name.value.as_str())
            .chain(self.title().map(|(_, title)| title))
            .collect();
        f.write_str(&names.join(" + "))
    }
}

pub(crate) enum Expected {
    Present,
    Absent,
    OneOf(Vec<String>),
    /// `same as MESSAGE/IE`
    SameAs(Selector, String),
}

impl<'de> Deserialize<'de> for Expected {
    fn deserialize<D: de::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let values = Vec::<String>::deserialize(deserializer)?;
        let [value] = values.as_slice() else { return Ok(Expected::OneOf(values)) };
        Ok(match (value.as_str(), value.strip_prefix("same as ")) {
            ("present", _) => Expected::Present,
            ("absent", _) => Expected::Absent,
            (_, Some(earlier)) => {
                let (message, ie) = split_path(earlier).ok_or_else(|| {
                    de::Error::custom("this names no IE\n  hint: write `same as MESSAGE/IE`")
                })?;
                Expected::SameAs(
                    Selector::parse(message).map_err(de::Error::custom)?,
                    ie.to_owned(),
                )
            }
            _ => Expected::OneOf(values),
        })
    }
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct PresetSpec {
    pub id: Located<String>,
    pub title: String,
    #[serde(default)]
    pub text: String,
    #[serde(default)]
    pub set: BTreeMap<String, String>,
    #[serde(default)]
    pub edit: Vec<Located<String>>,
    #[serde(default)]
    pub remove: Vec<Located<String>>,
    #[serde(default)]
    pub drop: Vec<Located<String>>,
}
