//! A run with a hidden edit in it, to be repaired or named.

use std::sync::Arc;

use handover_wire::Field;

use super::chain::{consequences, leading_to, turning_point};
use super::place::{distinct, sendings};
use super::puzzle::Secret;
use super::site::{Site, sites};
use super::spec::{Given, MendTask};
use super::symptoms::{conceal, symptoms};
use super::{Answer, Feedback, Kind, Lesson, Puzzle, mutation};
use crate::edit::{Action, Edit, Selector};
use crate::error::Error;
use crate::flow::{Flow, WhatIf};
use crate::trace::{Fate, Phase, Trace};

/// Naming an IE around the faulty one will do, if it shows that one's value or has no more than this.
const NARROW_ENOUGH: usize = 6;
const CONTEXT_LINKS: usize = 4;
/// More tries than any protocol here makes.
const MAX_RETRIES: usize = 8;

#[derive(Debug)]
pub(super) struct Fault {
    flow: Arc<Flow>,
    hidden: WhatIf,
    sound: Arc<Trace>,
    broken: Trace,
    /// By hidden edit: its IE in each sending, as the sound run has it.
    sites: Vec<Vec<Site>>,
    pub can_be_named: bool,
}

pub(super) fn pose(
    lesson: &Lesson,
    task: &MendTask,
    kind: Kind,
    seed: u32,
) -> Result<Puzzle, Error> {
    let sound = lesson.run(&task.sound)?;
    if let Some(symptom) = symptoms(&sound, &sound).first() {
        return Err(Error::new("this run fails even without a fault").hint(symptom));
    }
    let place = (seed.wrapping_sub(1) as usize).checked_rem(task.faults.len());
    let (hidden, broken) = match place.and_then(|place| task.faults.get(place)) {
        Some(given) => (given.what_if.clone(), run_listed(&lesson.flow, given, &sound)?),
        None => mutation::find(&lesson.flow, &task.sound, &sound, seed)?,
    };
    let fault = Fault {
        flow: lesson.flow.clone(),
        sites: hidden.edits.iter().map(|edit| sites(&sound, edit)).collect(),
        hidden,
        sound,
        broken,
        can_be_named: kind == Kind::Find,
    };
    let first_main = fault.broken.events.iter().position(|event| event.phase == Phase::Main);
    Ok(Puzzle {
        question: fault.question(),
        given: task.sound.clone(),
        messages: Vec::new(),
        receivers: Vec::new(),
        hints: fault.hints(),
        start: if fault.can_be_named { first_main.unwrap_or(0) } else { fault.first_event() },
        varies: fault.can_be_named && task.faults.len() != 1,
        secret: Secret::Fault(Box::new(fault)),
    })
}

fn run_listed(flow: &Flow, given: &Given, sound: &Trace) -> Result<Trace, Error> {
    let broken = flow.run(&given.what_if)?;
    given.check_applied(&broken)?;
    for (edit, position) in given.what_if.edits.iter().zip(&given.positions) {
        if sites(sound, edit).is_empty() {
            return Err(Error::new("without the fault, the run does not have this IE's message")
                .at(*position)
                .hint("a fault is an edit of a message that the sound run sends"));
        }
    }
    if symptoms(&broken, sound).is_empty() {
        let hint = "every verdict passes and every invariant holds. If a second try heals it, \
            write MESSAGE#* to break every try";
        let position = given.positions.first().copied().unwrap_or_default();
        return Err(Error::new("this fault breaks nothing").at(position).hint(hint));
    }
    Ok(broken)
}

impl Fault {
    fn first_sites(&self) -> impl Iterator<Item = &Site> {
        self.sites.iter().filter_map(|sites| sites.first())
    }

    fn first_event(&self) -> usize {
        self.broken.events.iter().position(|event| !event.edits.is_empty()).unwrap_or(0)
    }

    fn first_ie(&self) -> Option<(usize, usize)> {
        let mut all = self.hidden.edits.iter().flat_map(|edit| sites(&self.broken, edit));
        all.find(|site| site.event == self.first_event()).map(|site| site.inspected())
    }

    fn messages(&self) -> String {
        distinct(self.first_sites().map(Site::message)).join(" and ")
    }

    fn question(&self) -> String {
        if self.can_be_named {
            return "An IE is wrong or missing in one of the messages. Name it, or repair the run."
                .to_owned();
        }
        let first = self.broken.events.get(self.first_event());
        let route = first.map(|event| self.broken.route(event)).unwrap_or_default();
        format!("Something is wrong in {} ({route}). Edit until the run works.", self.messages())
    }

    fn hints(&self) -> Vec<String> {
        let mut hints = Vec::new();
        if let Some(event) =
            self.broken.events.get(self.first_event()).filter(|_| self.can_be_named)
        {
            let sender = self.broken.lane_name(event.from);
            let when = if event.phase == Phase::Preamble { " in the preamble" } else { "" };
            hints.push(format!("The fault is in a message that the {sender} sends{when}."));
            hints.push(format!("It is in {}.", self.messages()));
        } else {
            let names = distinct(self.first_sites().map(Site::name)).join(" and ");
            hints.push(format!("Think of {names}."));
        }
        hints
    }

    fn with(&self, edits: &[Edit]) -> WhatIf {
        let edits = [&self.hidden.edits, edits].concat();
        WhatIf { parameters: self.hidden.parameters.clone(), edits }
    }

    fn conceal(&self, trace: Trace) -> Trace {
        conceal(trace, self.hidden.edits.len())
    }

    pub fn shown(&self, edits: &[Edit]) -> Result<Trace, Error> {
        Ok(self.conceal(match edits {
            [] => self.broken.clone(),
            _ => self.flow.run(&self.with(edits))?,
        }))
    }

    /// What each hidden edit did, in a sentence.
    fn told(&self) -> String {
        let sentence = |(edit, sound): (&Edit, &Site)| {
            let (message, ie) = (sound.message(), sound.name());
            let sent = sites(&self.broken, edit).first().and_then(Site::value);
            match (&edit.action, sent, sound.value()) {
                (Action::Remove { .. }, ..) => format!("{message} was sent without {ie}."),
                (_, _, None) => format!("{message} was sent with {ie}, which it should lack."),
                (_, Some(sent), Some(right)) if sent != right => {
                    format!("{message} was sent with {ie} = {sent}, in place of {right}.")
                }
                _ => format!("{message} was sent with a wrong {ie}."),
            }
        };
        let sentences = self.hidden.edits.iter().zip(self.first_sites()).map(sentence);
        sentences.collect::<Vec<_>>().join(" ")
    }

    pub fn solution(&self) -> Result<Answer, Error> {
        if let Some(edit) = self.hidden.edits.first().filter(|_| self.can_be_named) {
            let site = self.first_sites().next();
            let named = site.into_iter().flat_map(Site::restorations).chain([edit.clone()]);
            if let Some(named) = named.into_iter().find(|named| self.judge_name(named).is_right) {
                return Ok(Answer::Fault(named));
            }
        }
        let ways: Vec<[Edit; 3]> = self.sites.iter().flatten().map(Site::restorations).collect();
        for way in 0..3 {
            let edits: Vec<Edit> = ways.iter().filter_map(|own| own.get(way).cloned()).collect();
            let run = self.flow.run(&self.with(&edits))?;
            let all_apply = run.edits.iter().all(|outcome| outcome.problem().is_none());
            if all_apply && symptoms(&run, &self.sound).is_empty() {
                return Ok(Answer::Repair(edits));
            }
        }
        Err(Error::new("this exercise has no solution: no edit that was tried undoes its fault")
            .hint("choose a fault that leaves its message readable"))
    }

    pub fn judge_repair(&self, edits: &[Edit]) -> Result<Feedback, Error> {
        let what_if = self.with(edits);
        let run = self.flow.run(&what_if)?;
        let works = symptoms(&run, &self.sound).is_empty();
        if works && self.survives_retries(&run, edits)? {
            let is_own = |edit: &usize| *edit >= self.hidden.edits.len();
            let repaired = run.events.iter().position(|event| event.edits.iter().any(is_own));
            return Ok(Feedback {
                is_right: true,
                text: format!("The run works. {}", self.told()),
                chain: consequences(&self.broken, &run, repaired.unwrap_or(0)),
                run: what_if,
                ..Feedback::default()
            });
        }
        let run = self.conceal(run);
        let left = symptoms(&run, &self.sound);
        let text = if works {
            "The run recovers only because a message is sent again. A sender that has a fault \
             has it on every try, so repair the message itself."
        } else if edits.is_empty() {
            "Nothing is edited yet, and the run still fails."
        } else if left == symptoms(&self.conceal(self.broken.clone()), &self.sound) {
            "The run still fails, in the same way."
        } else {
            "The run still fails, in another way."
        };
        let end = turning_point(&self.sound, &run, None);
        let end = end.or(run.events.iter().position(|event| !event.edits.is_empty()));
        Ok(Feedback {
            is_right: false,
            text: text.to_owned(),
            chain: end.map(|end| leading_to(&run, end, CONTEXT_LINKS)).unwrap_or_default(),
            ie: None,
            symptoms: left,
            run: WhatIf { edits: edits.to_vec(), ..WhatIf::default() },
        })
    }

    /// A hidden edit is for one sending. Losing or spoiling that one would let a retransmission
    /// through without the fault, so the fault is put into the further sendings too.
    fn survives_retries(&self, run: &Trace, edits: &[Edit]) -> Result<bool, Error> {
        let mut repeated = Vec::new();
        for (edit, sound) in self.hidden.edits.iter().zip(self.first_sites()) {
            let Some(nth) = edit.message.nth else { continue };
            let is_restored = sites(run, edit).first().is_some_and(|site| {
                let fate = run.events.get(site.event).map(|event| event.fate);
                fate == Some(Fate::Delivered) && site.layer.bytes == sound.layer.bytes
            });
            let every = Selector { nth: None, ..edit.message.clone() };
            let count = |trace| sendings(trace, &every).len();
            let retries =
                if is_restored { 0 } else { count(run).saturating_sub(count(&self.sound)) };
            repeated.extend((1..=retries.min(MAX_RETRIES)).map(|retry| Edit {
                message: Selector { nth: Some(nth + retry), ..every.clone() },
                action: edit.action.clone(),
            }));
        }
        if repeated.is_empty() {
            return Ok(true);
        }
        let run = self.flow.run(&self.with(&[&repeated, edits].concat()))?;
        // The tries that a sender makes beyond those are free of the fault again.
        let more_tries = self.hidden.edits.iter().any(|edit| {
            let every = Selector { nth: None, ..edit.message.clone() };
            let faulty = repeated.iter().filter(|own| own.message.name == every.name).count();
            sendings(&run, &every).len() > sendings(&self.sound, &every).len() + faulty
        });
        Ok(!more_tries && symptoms(&run, &self.sound).is_empty())
    }

    pub fn judge_name(&self, named: &Edit) -> Feedback {
        let Some(site) = sites(&self.broken, named).into_iter().next() else {
            let text = "That is not an IE of the run as it was given.".to_owned();
            return Feedback { text, ..Feedback::default() };
        };
        let event = self.broken.events.get(site.event);
        let touched = event.map_or(&[][..], |event| &event.edits);
        let near: Vec<Nearness> =
            touched.iter().filter_map(|edit| self.nearness(*edit, &site)).collect();
        if near.contains(&Nearness::Same) {
            return Feedback {
                is_right: true,
                text: self.told(),
                chain: consequences(&self.sound, &self.broken, self.first_event()),
                ie: self.first_ie(),
                symptoms: symptoms(&self.broken, &self.sound),
                run: self.hidden.clone(),
            };
        }
        let usual = sites(&self.sound, named);
        let text = match usual.first() {
            _ if near.contains(&Nearness::Around) => "The fault is inside that IE. Which part?",
            _ if !near.is_empty() => "That is the message, but another of its IEs.",
            _ if !touched.is_empty() => "That is the arrow, but another of the messages on it.",
            None => "That message is a symptom: a sound run does not send it. Follow it back.",
            Some(usual) if usual.leaves() != site.leaves() => {
                "That IE does differ from a sound run's, but as a result. Follow it back."
            }
            Some(_) => "A sound run has the same there.",
        };
        let chain = leading_to(&self.broken, site.event, CONTEXT_LINKS);
        Feedback { text: text.to_owned(), chain, ..Feedback::default() }
    }

    /// `None` if the IE that was named is in another message than this hidden edit's.
    fn nearness(&self, edit: usize, named: &Site) -> Option<Nearness> {
        let faulty =
            self.sites.get(edit)?.first().filter(|own| own.message() == named.message())?;
        let (mut own, mut theirs) = (faulty.segments(), named.segments());
        // Nothing shows which of several namesakes is gone, or was added.
        if named.field().is_none() || faulty.field().is_none() {
            let depth = own.len().checked_sub(1)?;
            [own.get_mut(depth), theirs.get_mut(depth)].into_iter().flatten().for_each(|s| s.1 = 0);
        }
        let is_removal = matches!(self.hidden.edits.get(edit)?.action, Action::Remove { .. });
        let shown = named.field().and_then(Field::principal);
        let stands_for_it = shown.is_some_and(|shown| shown.name() == faulty.name());
        let is_narrow = !is_removal && (stands_for_it || named.leaves().len() <= NARROW_ENOUGH);
        Some(match (theirs.starts_with(&own), own.starts_with(&theirs)) {
            (true, _) if !is_removal || named.field().is_none() => Nearness::Same,
            (false, true) if is_narrow => Nearness::Same,
            (false, true) => Nearness::Around,
            _ => Nearness::Beside,
        })
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Nearness {
    Same,
    Around,
    Beside,
}
