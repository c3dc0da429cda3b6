//! Running the mutations of a field, and counting what comes of them.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;
use std::panic::{AssertUnwindSafe, catch_unwind};

use handover_engine::trace::EditOutcome;
use handover_engine::{Flow, Trace, WhatIf};

use crate::mutations::{Mutation, Target};

/// A field of a message of a flow's unedited run.
pub struct Subject<'a> {
    pub flow: &'a Flow,
    pub baseline: &'a Trace,
    pub target: &'a Target,
    pub indexes: &'a [usize],
    /// The editor says that no node reads it.
    pub is_unread: bool,
}

#[derive(Default)]
pub struct Totals {
    runs: usize,
    refused: usize,
    panics: Vec<String>,
    endless: Vec<String>,
    /// New values for fields marked as unread.
    unread: usize,
    /// Of those, the fields where one had an effect after all.
    wrongly_marked: BTreeSet<String>,
    /// By mandatory IE: whether another value for it ever changed what a node did or held.
    effects: BTreeMap<String, bool>,
}

/// Whether the nodes did or held anything else, apart from passing on the changed message.
fn has_effect(Subject { baseline, target, .. }: &Subject, run: &Trace) -> bool {
    let mut pairs = baseline.events.iter().zip(&run.events).enumerate().skip(target.event);
    baseline.events.len() != run.events.len()
        || pairs.any(|(index, (old, new))| {
            let bytes = [old, new].map(|event| event.pdu.as_ref().map(|pdu| &pdu.bytes));
            (old.from, old.to, &old.text, &old.reasons)
                != (new.from, new.to, &new.text, &new.reasons)
                || (bytes[0] != bytes[1] && !target.carriers.contains(&index))
                || baseline.state(old.to, Some(index)) != run.state(old.to, Some(index))
                || baseline.probes(index) != run.probes(index)
        })
}

/// A fault is shown at once, since the totals may be an hour away.
fn told(fault: &str, run: String) -> String {
    let line = format!("{fault}: {run}");
    eprintln!("{line}");
    line
}

impl Totals {
    pub fn is_known_to_matter(&self, ie: &str) -> bool {
        self.effects.get(ie) == Some(&true)
    }

    pub fn try_out(
        &mut self,
        subject: &Subject,
        Mutation { edit, is_value, is_encodable }: Mutation,
    ) {
        if !is_encodable {
            self.refused += 1;
            return;
        }
        let name = format!("{} --{} '{edit}'", subject.flow.id, edit.verb());
        let mut what_if = WhatIf::default();
        what_if.edits.push(edit);
        self.runs += 1;
        let Ok(run) = catch_unwind(AssertUnwindSafe(|| subject.flow.run(&what_if).unwrap())) else {
            return self.panics.push(told("panic", name));
        };
        assert!(!matches!(run.edits[0], EditOutcome::Unmatched(_)), "{name} matches nothing");
        assert!(!run.invariants.is_empty() && !run.steps.is_empty(), "{name} shows no outcome");
        if run.findings.iter().any(|finding| finding.text.starts_with("The run was stopped")) {
            self.endless.push(told("at the event bound", name.clone()));
        }
        if !is_value || run.edits[0] != EditOutcome::Applied {
            return;
        }
        if let Some(ie) = subject.target.mandatory_ie(subject.indexes) {
            let effect = self.effects.entry(ie).or_default();
            *effect = *effect || has_effect(subject, &run);
        }
        self.unread += usize::from(subject.is_unread);
        if subject.is_unread && has_effect(subject, &run) {
            self.wrongly_marked.insert(told("marked as unread", name));
        }
    }

    pub fn add(&mut self, other: Totals) {
        self.runs += other.runs;
        self.refused += other.refused;
        self.unread += other.unread;
        self.panics.extend(other.panics);
        self.endless.extend(other.endless);
        self.wrongly_marked.extend(other.wrongly_marked);
        for (ie, effect) in other.effects {
            *self.effects.entry(ie).or_default() |= effect;
        }
    }

    pub fn assert_sound(&self) {
        assert!(self.runs > 0 && self.unread > 0, "{self}");
        let is_sound =
            self.panics.is_empty() && self.endless.is_empty() && self.wrongly_marked.is_empty();
        assert!(is_sound, "{self}");
    }
}

impl fmt::Display for Totals {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Totals { runs, refused, panics, endless, unread, wrongly_marked, effects } = self;
        let inert: Vec<_> = effects.iter().filter(|(_, effect)| !**effect).collect();
        inert.iter().try_for_each(|(ie, _)| writeln!(f, "no effect: {ie}"))?;
        let mut faults = panics.iter().chain(endless).chain(wrongly_marked);
        faults.try_for_each(|fault| writeln!(f, "{fault}"))?;
        let (panics, endless) = (panics.len(), endless.len());
        writeln!(f, "{runs} runs, {panics} panics, {endless} at the event bound")?;
        writeln!(f, "{refused} more edits cannot be encoded")?;
        writeln!(f, "{unread} runs changed an unread IE, {} with effect", wrongly_marked.len())?;
        write!(
            f,
            "{} of {} mandatory IEs have an effect",
            effects.len() - inert.len(),
            effects.len()
        )
    }
}
