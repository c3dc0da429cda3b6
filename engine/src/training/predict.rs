//! Predicting a node's next message and its receiver.

use std::sync::Arc;

use handover_wire::same_name;

use super::chain::{ancestry, chain, label, leading_to};
use super::puzzle::Secret;
use super::spec::PredictTask;
use super::tour::lane_of;
use super::{Answer, Feedback, Lesson, Puzzle};
use crate::error::Error;
use crate::flow::{Located, WhatIf, kinds_named};
use crate::inspect::counterpart;
use crate::trace::{Event, EventKind, Fate, Trace};

/// With the right one. A trainer's own choices may make it more.
const CHOICES: usize = 4;
const CONTEXT_LINKS: usize = 3;

#[derive(Debug)]
pub(super) struct Prediction {
    trace: Arc<Trace>,
    what_if: WhatIf,
    /// The last event shown.
    after: usize,
    /// The message, then those that its sender sends in the same breath, whose order is no matter.
    next: Vec<usize>,
    /// What would have been sent without the what-if.
    usual: Option<String>,
    /// Whether choices name the NAS message inside. A trainer's cannot, so only where it is the point.
    names_nas: bool,
}

pub(super) fn pose(lesson: &Lesson, task: &PredictTask) -> Result<Puzzle, Error> {
    let what_if = &task.given.what_if;
    let trace = lesson.run(what_if)?;
    task.given.check_applied(&trace)?;
    let located = |error: Error| error.at(task.after.position);
    let (after, _) = task.after.value.find(&trace).map_err(located)?;
    let last = trace.events.get(after).ok_or_else(|| Error::new("the run is empty"))?;
    let sender = match task.by {
        Some(node) => lane_of(&trace, node)?,
        None if last.fate == Fate::Delivered => last.to,
        None => last.from,
    };
    let name = trace.lane_name(sender);
    let next = next_messages(&trace, after, sender);
    let answer = next.first().and_then(|at| trace.events.get(*at)).ok_or_else(|| {
        let cause = format!("the {name} sends nothing after this event");
        located(Error::new(cause).hint("name an earlier event, or another node with `by`"))
    })?;
    let plain = lesson.run(&WhatIf::default())?;
    let usual = (*what_if != WhatIf::default()).then(|| usual(&trace, after, sender, &plain));
    let usual = usual.flatten();
    let names_nas =
        usual.is_some_and(|usual| usual.name() == answer.name() && label(usual) != label(answer));
    let prediction = Prediction {
        trace: trace.clone(),
        what_if: what_if.clone(),
        after,
        next,
        usual: usual.map(|usual| choice_for(usual, names_nas)),
        names_nas,
    };
    let question = match has_received(last, sender) {
        true => format!("The {name} has just received {}. What does it send next", last.name()),
        false => format!("What does the {name} send next"),
    };
    let others = trace.lanes.iter().filter(|lane| lane.name != name);
    Ok(Puzzle {
        question: format!("{question}, and to whom?"),
        given: what_if.clone(),
        messages: prediction.choices(answer, &task.choices, &plain)?,
        receivers: others.map(|lane| lane.name.clone()).collect(),
        hints: prediction.hints(answer),
        start: after,
        varies: false,
        secret: Secret::Prediction(prediction),
    })
}

fn has_received(event: &Event, lane: usize) -> bool {
    event.kind == EventKind::Message && event.fate == Fate::Delivered && event.to == lane
}

fn next_messages(trace: &Trace, after: usize, sender: usize) -> Vec<usize> {
    let answers_it = trace.events.get(after).is_some_and(|last| has_received(last, sender));
    // An event is an arrival, so a later one may have set out before the last one shown came in.
    let sent = trace.events.iter().enumerate().skip(after + 1).filter(|(_, event)| {
        let is_older = answers_it && event.cause.is_some_and(|cause| cause < after);
        event.kind == EventKind::Message && event.from == sender && !is_older
    });
    let occasion = |event: &Event| (event.cause, event.time_ms);
    let first = sent.clone().next().map(|(_, event)| occasion(event));
    sent.filter(|(_, event)| Some(occasion(event)) == first).map(|(index, _)| index).collect()
}

/// The sender's next message at the same place in the flow as it comes.
fn usual<'a>(trace: &Trace, after: usize, sender: usize, plain: &'a Trace) -> Option<&'a Event> {
    let there = counterpart(trace, after, plain);
    let same = plain.events.get(there)?.name() == trace.events.get(after)?.name();
    let sender = plain.lanes.iter().position(|lane| lane.name == trace.lane_name(sender))?;
    plain.events.get(*next_messages(plain, there, sender).first().filter(|_| same)?)
}

fn choice_for(event: &Event, names_nas: bool) -> String {
    if names_nas { label(event) } else { event.name().to_owned() }
}

impl Prediction {
    fn choice_for(&self, event: &Event) -> String {
        choice_for(event, self.names_nas)
    }

    fn right_events(&self) -> impl Iterator<Item = (usize, &Event)> {
        self.next.iter().filter_map(|at| Some((*at, self.trace.events.get(*at)?)))
    }

    /// Whether all that a choice says is true of one of the right messages.
    fn is_true(&self, choice: &str) -> bool {
        let fits = |event: &Event| choice.split(" with ").all(|name| event.carries(name));
        self.right_events().any(|(_, event)| self.choice_for(event) == choice || fits(event))
    }

    /// In the order of the alphabet, which tells nothing.
    fn choices(
        &self,
        answer: &Event,
        listed: &[Located<String>],
        plain: &Trace,
    ) -> Result<Vec<String>, Error> {
        let mut choices = vec![self.choice_for(answer)];
        let mut offer = |choice: String, most: usize| {
            let is_offered = choices.iter().any(|other| same_name(other, &choice));
            if choices.len() < most && !is_offered && !self.is_true(&choice) {
                choices.push(choice);
            }
        };
        for Located { value, position } in listed {
            if self.is_true(value) {
                let hint = "`choices` lists wrong ones: the engine adds the right one";
                return Err(Error::new("this choice is right").at(*position).hint(hint));
            }
            // Spelt as its specification does, like the others.
            let kind = kinds_named(value, *position)?.first().copied();
            offer(kind.map_or(&**value, |kind| kind.def.name).to_owned(), usize::MAX);
        }
        self.usual.iter().for_each(|usual| offer(usual.clone(), usize::MAX));
        let sender = self.trace.lane_name(answer.from);
        let (before, later) = self.trace.events.split_at(self.after);
        let nearest_first = later.iter().chain(before.iter().rev()).map(|e| (&*self.trace, e));
        let all = nearest_first.chain(plain.events.iter().map(|event| (plain, event)));
        let messages = all.filter(|(_, event)| event.kind == EventKind::Message);
        let own = messages.clone().filter(|(trace, event)| trace.lane_name(event.from) == sender);
        own.chain(messages).for_each(|(_, event)| offer(self.choice_for(event), CHOICES));
        let mut sorted: Vec<String> = Vec::new();
        for choice in choices {
            let key = choice.to_ascii_lowercase();
            sorted.insert(sorted.partition_point(|other| other.to_ascii_lowercase() < key), choice);
        }
        Ok(sorted)
    }

    fn hints(&self, answer: &Event) -> Vec<String> {
        let decided = self.next.first().map(|at| chain(&self.trace, *at, self.after));
        let decided = decided.into_iter().flatten().filter(|link| link.event > self.after);
        let mut clauses = decided.flat_map(|link| link.reasons).map(|reason| reason.clause);
        let clause = clauses.find(|clause| !clause.is_empty());
        let clause = clause.map(|clause| format!("The rule is in {clause}."));
        clause.into_iter().chain([format!("It goes over {}.", answer.interface)]).collect()
    }

    pub fn shown(&self) -> Trace {
        self.trace.cut_after(self.after)
    }

    pub fn solution(&self) -> Answer {
        let answer = self.right_events().next().map(|(_, event)| event);
        Answer::Next {
            message: answer.map(|event| self.choice_for(event)).unwrap_or_default(),
            receiver: answer.map_or("", |event| self.trace.lane_name(event.to)).to_owned(),
        }
    }

    pub fn judge(&self, message: &str, receiver: &str) -> Feedback {
        let trace = &*self.trace;
        let is_named = |event: &Event| same_name(&self.choice_for(event), message);
        let is_for = |event: &Event| same_name(trace.lane_name(event.to), receiver);
        if let Some((at, event)) = self.right_events().find(|(_, e)| is_named(e) && is_for(e)) {
            return self.confirm(at, event);
        }
        let mut shown = trace.events.iter().enumerate().take(self.after + 1);
        let (text, end) = if self.right_events().any(|(_, event)| is_named(event)) {
            (format!("That is the message, but it does not go to the {receiver}."), self.after)
        } else if self.usual.as_ref().is_some_and(|usual| same_name(usual, message)) {
            ("That is what happens as a rule, but this run differs.".to_owned(), self.after)
        } else if let Some((at, _)) = shown.rfind(|(_, event)| is_named(event)) {
            ("That message belongs elsewhere. This is what led to it last time.".to_owned(), at)
        } else {
            ("That does not come next. This is what has just happened.".to_owned(), self.after)
        };
        Feedback { text, chain: leading_to(trace, end, CONTEXT_LINKS), ..Feedback::default() }
    }

    fn confirm(&self, at: usize, event: &Event) -> Feedback {
        let trace = &*self.trace;
        let is_edited = |at: &usize| trace.events.get(*at).is_some_and(|e| !e.edits.is_empty());
        let edited = ancestry(trace, at).filter(is_edited).last();
        let start = [edited, event.cause].into_iter().flatten().fold(self.after, usize::min);
        let (from, to) = (trace.lane_name(event.from), trace.lane_name(event.to));
        Feedback {
            is_right: true,
            text: format!("The {from} sends {} to the {to}.", label(event)),
            chain: chain(trace, at, start),
            run: self.what_if.clone(),
            ..Feedback::default()
        }
    }
}
