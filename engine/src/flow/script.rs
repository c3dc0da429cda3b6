//! A flow with its parameters put in, ready to be run again and again.

use std::fmt;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use super::parse_edits;
use super::spec::FlowSpec;
use super::yaml::Located;
use crate::edit::Edit;
use crate::error::Error;
use crate::review::{bind_steps, invariants, verdicts};
use crate::sim::{EVENT_BOUND, Precedent, Stimulus, World};
use crate::trace::{Finding, Trace};

pub(super) struct Script {
    spec: FlowSpec,
    prescribed: Vec<Edit>,
    precedent: OnceLock<Arc<Precedent>>,
}

impl Script {
    pub fn new(spec: FlowSpec) -> Result<Script, Error> {
        let prescribed = parse_edits(&spec.values, Edit::set)?;
        Ok(Script { spec, prescribed, precedent: OnceLock::new() })
    }

    pub fn run(&self, edits: &[Edit]) -> Trace {
        let Script { spec, prescribed, precedent } = self;
        let setup = &spec.setup.value;
        let plain = |stimuli: &[Located<Stimulus>]| {
            stimuli.iter().map(|stimulus| stimulus.value.clone()).collect::<Vec<_>>()
        };
        let world = World::new(setup.build(), &setup.cells, [prescribed, edits].concat());
        let world = world.following(precedent.get().cloned());
        let outcome = world.run(&plain(&spec.preamble), &plain(&spec.stimuli));

        let mut trace = Trace { invariants: invariants(&outcome), ..outcome.trace };
        if edits.is_empty() {
            precedent.get_or_init(|| Arc::new(Precedent::of(&trace, prescribed.len())));
        }
        if outcome.hit_bound {
            let text = format!(
                "The run was stopped at {EVENT_BOUND} events: its nodes keep answering one another."
            );
            trace.findings.push(Finding { step: None, text });
        }
        set_aside(&mut trace, prescribed);
        bind_steps(&mut trace, &spec.steps);
        trace.verdicts = verdicts(&spec.purposes, &trace.steps);
        trace
    }
}

/// The flow's own values ran as the first edits. They are not the user's, so the trace forgets them.
fn set_aside(trace: &mut Trace, prescribed: &[Edit]) {
    for (outcome, edit) in trace.edits.drain(..prescribed.len()).zip(prescribed) {
        let text = outcome
            .problem()
            .map(|problem| format!("The prescribed value {edit} was not sent: {problem}"));
        trace.findings.extend(text.map(|text| Finding { step: None, text }));
    }
    for event in &mut trace.events {
        event.edits =
            event.edits.iter().filter_map(|edit| edit.checked_sub(prescribed.len())).collect();
    }
}

/// The script of a flow's latest run, with the values of its parameters.
#[derive(Default)]
pub(super) struct Latest(Mutex<Option<(Vec<String>, Arc<Script>)>>);

impl Latest {
    pub fn get_or_make(
        &self,
        values: Vec<String>,
        make: impl FnOnce() -> Result<Script, Error>,
    ) -> Result<Arc<Script>, Error> {
        let mut latest = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, script)) = latest.as_ref().filter(|(own, _)| *own == values) {
            return Ok(script.clone());
        }
        Ok(latest.insert((values, Arc::new(make()?))).1.clone())
    }
}

/// A copy of a flow makes its own.
impl Clone for Latest {
    fn clone(&self) -> Self {
        Latest::default()
    }
}

impl fmt::Debug for Latest {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("..")
    }
}
