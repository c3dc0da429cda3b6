//! What the page shows as a scenario, and the other way round.

use handover_engine::trace::Phase;
use handover_engine::{Error, Scenario, WhatIf};
use leptos::prelude::*;

use super::Explorer;

impl Explorer {
    /// Reads all that a link holds but the step, and follows it. `None` unless a flow is shown.
    pub fn scenario(self) -> Option<Scenario> {
        let mut scenario = Scenario::new(self.flow.get()?);
        (scenario.changes, scenario.view) = (self.changes.get(), self.view.get());
        scenario.comments = self.review.comments();
        Some(scenario)
    }

    /// Reads the name of the current event, and follows it.
    pub fn current_step(self) -> String {
        self.trace.get().step_at(self.cursor.get())
    }

    /// Shows as much of a scenario as still applies, and says what does not.
    pub fn open_scenario(self, scenario: Scenario) -> Result<(), Error> {
        let Scenario { flow, mut changes, view, step, comments, .. } = scenario;
        self.show(flow.run(&WhatIf::default())?, Some(flow));
        let mut problems = Vec::new();
        // A parameter that the flow has lost need not take the edits with it.
        let trace = self.run(&changes.what_if()).or_else(|problem| {
            problems.push(format!("its parameters are not used: {problem}"));
            changes.parameters.clear();
            self.run(&changes.what_if())
        });
        match trace {
            Ok(trace) => _ = self.adopt(changes, trace),
            Err(problem) => problems = vec![format!("its changes are not used: {problem}")],
        }
        let refused = self.open_comments(comments).err();
        problems.extend(refused.map(|cause| format!("its comments are not used: {cause}")));
        self.view.set(view);
        self.go_to_start();
        problems.extend(step.and_then(|step| self.go_to(&step).err()));
        problems.extend(self.problems());
        self.tell(&problems);
        Ok(())
    }

    /// The first event shown after the preamble, or else the first.
    pub fn go_to_start(self) {
        let trace = self.trace.get_untracked();
        let is_main = |at: &usize| trace.events.get(*at).is_some_and(|e| e.phase == Phase::Main);
        self.step(|diagram, _| diagram.events().find(is_main).or(diagram.events().next()));
    }

    pub fn go_to(self, step: &str) -> Result<(), String> {
        let event = self.trace.get_untracked().event_at(step);
        event.map(|event| self.select(event)).ok_or_else(|| format!("this run has no step {step}"))
    }

    /// The edits and the ends of the range that the run has no place for.
    pub fn problems(self) -> Vec<String> {
        let problems = |scenario: Scenario| scenario.problems(&self.trace.get_untracked());
        untrack(|| self.scenario()).map(problems).unwrap_or_default()
    }

    /// Puts problems in the notice, a sentence each.
    pub fn tell(self, problems: &[String]) {
        let sentences = problems.iter().map(|problem| {
            let mut letters = problem.trim_end_matches('.').chars();
            let first = letters.next().map(|first| first.to_ascii_uppercase());
            let stop = (!problem.ends_with('?')).then_some('.');
            first.into_iter().chain(letters).chain(stop).collect::<String>()
        });
        self.notice.set(sentences.reduce(|all, next| format!("{all} {next}")));
    }
}
