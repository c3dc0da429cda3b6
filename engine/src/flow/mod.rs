//! Flow files: a set-up, stimuli and expectations, never behaviour.

mod library;
mod limits;
mod parameters;
mod script;
mod spec;
mod titles;
mod validate;
mod yaml;

pub use parameters::Parameter;
pub use spec::Source;
pub(crate) use spec::{Expectation, Expected, Purpose, StepSpec};
pub(crate) use validate::kinds_named;
pub(crate) use yaml::{Located, Yaml};

use std::collections::BTreeMap;
use std::sync::Arc;

use crate::edit::Edit;
use crate::error::Error;
use crate::trace::{Erratum, Trace};
use crate::training::Lesson;
use parameters::Values;
use script::{Latest, Script};
use spec::{FlowSpec, PresetSpec};
use yaml::Data;

/// The newest format that this release reads.
const FORMAT: u32 = 1;
const MAX_BYTES: usize = 1 << 20;
const MAX_EDITS: usize = 200;

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Flow {
    pub id: String,
    pub title: String,
    pub summary: String,
    /// The heading that a list of flows puts it under.
    pub group: String,
    pub source: Source,
    pub parameters: Vec<Parameter>,
    pub presets: Vec<Preset>,
    /// Those that belong to no step.
    pub errata: Vec<Erratum>,
    /// The file as written.
    pub text: String,
    order: u32,
    yaml: Yaml,
    pub(crate) lesson: Option<Yaml>,
    latest: Latest,
}

/// What a user changes about a flow.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct WhatIf {
    pub parameters: BTreeMap<String, String>,
    pub edits: Vec<Edit>,
}

/// A what-if that comes with its flow.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Preset {
    pub id: String,
    pub title: String,
    /// What to look for.
    pub text: String,
    pub what_if: WhatIf,
}

impl Flow {
    /// The built-in flows, in the order in which to list them.
    pub fn all() -> Result<Vec<Flow>, Error> {
        let mut flows = library::FLOWS
            .iter()
            .map(|(id, _)| Flow::built_in(id))
            .collect::<Result<Vec<_>, _>>()?;
        flows.sort_by_key(|flow| flow.order);
        Ok(flows)
    }

    pub fn built_in(id: &str) -> Result<Flow, Error> {
        let unknown = || Error::unknown("flow", id, library::FLOWS.iter().map(|(id, _)| *id));
        // Tests validate these, so loading one need not.
        Flow::read(library::FLOWS.iter().find(|(known, _)| *known == id).ok_or_else(unknown)?.1)
    }

    /// Whether it is, to the letter, the built-in flow of its id.
    pub fn is_built_in(&self) -> bool {
        library::FLOWS.iter().any(|(id, text)| *id == self.id && *text == self.text)
    }

    /// Reads a flow file, and checks it with each value of each parameter. What Word, mail or a wiki
    /// has done to it is undone.
    pub fn parse(text: &str) -> Result<Flow, Error> {
        if text.len() > MAX_BYTES {
            return Err(Error::new("the file is too big")
                .hint(format!("a flow file holds at most {} KiB", MAX_BYTES >> 10)));
        }
        yaml::leniently(text.trim_start_matches('\u{feff}'), &|yaml| Flow::checked(yaml, text))
    }

    fn checked(yaml: Yaml, text: &str) -> Result<Flow, Error> {
        let flow = Flow::from_yaml(yaml, text)?;
        validate::validate(&flow.spec(&BTreeMap::new())?)?;
        for parameter in &flow.parameters {
            for value in parameter.samples().filter(|value| *value != parameter.default) {
                validate::validate(&flow.spec(&[(parameter.name.clone(), value)].into())?)?;
            }
        }
        let flow = Arc::new(flow);
        Lesson::of(flow.clone())?;
        Ok(Arc::unwrap_or_clone(flow))
    }

    fn read(text: &str) -> Result<Flow, Error> {
        Flow::from_yaml(Yaml::parse(text)?, text)
    }

    fn from_yaml(mut yaml: Yaml, text: &str) -> Result<Flow, Error> {
        check_format(&yaml)?;
        let lesson = take_lesson(&mut yaml);
        limits::check_parameters(&yaml)?;
        let parameters = parameters::declared(&yaml)?;
        let spec: FlowSpec = Values::new(&parameters, &BTreeMap::new())?.apply(&yaml)?.read()?;
        parse_edits(&spec.values, Edit::set)?;
        let presets = spec
            .presets
            .into_iter()
            .map(|preset| Preset::read(preset, &parameters))
            .collect::<Result<_, _>>()?;
        let FlowSpec { id, title, summary, group, order, source, errata, .. } = spec;
        Ok(Flow {
            id,
            title,
            summary,
            group,
            source,
            parameters,
            presets,
            errata,
            text: text.to_owned(),
            order,
            yaml,
            lesson,
            latest: Latest::default(),
        })
    }

    /// Whether [`Lesson::of`] has anything to read.
    pub fn has_lesson(&self) -> bool {
        self.lesson.is_some()
    }

    pub fn preset(&self, id: &str) -> Result<&Preset, Error> {
        let unknown =
            || Error::unknown("preset", id, self.presets.iter().map(|preset| preset.id.as_str()));
        self.presets.iter().find(|preset| preset.id == id).ok_or_else(unknown)
    }

    fn spec(&self, set: &BTreeMap<String, String>) -> Result<FlowSpec, Error> {
        let mut spec: FlowSpec = Values::new(&self.parameters, set)?.apply(&self.yaml)?.read()?;
        spec.steps.iter_mut().try_for_each(library::unfold)?;
        Ok(spec)
    }

    /// The test purposes and the step table, with these parameters.
    pub(crate) fn table(
        &self,
        set: &BTreeMap<String, String>,
    ) -> Result<(Vec<Purpose>, Vec<StepSpec>), Error> {
        self.spec(set).map(|spec| (spec.purposes, spec.steps))
    }

    /// Runs the flow: the same inputs always give the same trace. An edit that cannot be applied
    /// does not stop the run; [`Trace::edits`] says what became of each.
    pub fn run(&self, what_if: &WhatIf) -> Result<Trace, Error> {
        if what_if.edits.len() > MAX_EDITS {
            return Err(Error::new("there are too many edits")
                .hint(format!("a run takes at most {MAX_EDITS}")));
        }
        let values = Values::new(&self.parameters, &what_if.parameters)?.into_list();
        let script =
            self.latest.get_or_make(values, || Script::new(self.spec(&what_if.parameters)?))?;
        Ok(Trace { title: self.title.clone(), ..script.run(&what_if.edits) })
    }
}

/// A run reads the whole tree again, and has no use for this part of it.
fn take_lesson(yaml: &mut Yaml) -> Option<Yaml> {
    let Data::Map(entries) = &mut yaml.data else { return None };
    let place = entries.iter().position(|(key, _)| key.text() == Some("lesson"))?;
    Some(entries.remove(place).1)
}

fn check_format(yaml: &Yaml) -> Result<(), Error> {
    let not_a_flow = || {
        Error::new("this is not a flow file")
            .at(yaml.position)
            .hint(format!("a flow starts with `format: {FORMAT}`"))
    };
    let format = yaml.get("format").ok_or_else(not_a_flow)?;
    match format.read()? {
        FORMAT => Ok(()),
        other => {
            let hint =
                format!("this release reads format {FORMAT}; a later format needs a later release");
            Err(Error::new(format!("unknown format {other}")).at(format.position).hint(hint))
        }
    }
}

fn parse_edits(
    texts: &[Located<String>],
    parse: fn(&str) -> Result<Edit, Error>,
) -> Result<Vec<Edit>, Error> {
    texts.iter().map(|text| parse(&text.value).map_err(|error| error.at(text.position))).collect()
}

impl Preset {
    fn read(spec: PresetSpec, parameters: &[Parameter]) -> Result<Preset, Error> {
        Values::new(parameters, &spec.set).map_err(|error| error.at(spec.id.position))?;
        let edits = [
            parse_edits(&spec.edit, Edit::set)?,
            parse_edits(&spec.remove, Edit::remove)?,
            parse_edits(&spec.drop, Edit::drop)?,
        ];
        let what_if = WhatIf { parameters: spec.set, edits: edits.concat() };
        Ok(Preset { id: spec.id.value, title: spec.title, text: spec.text, what_if })
    }
}
