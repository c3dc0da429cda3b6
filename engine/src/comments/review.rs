//! One person's review as it travels, and merging it with another's.

use serde::{Deserialize, Serialize};

use super::place::wording;
use super::{Comments, Entry, History};
use crate::error::Error;
use crate::flow::Flow;
use crate::scenario::{FORMAT, Scenario, json};
use crate::trace::{Origin, Trace};

const KIND: &str = "comments";

/// Comments and what they are on: a scenario, or a test case, which they only name.
#[derive(Clone, Debug)]
pub struct Review {
    pub comments: Comments,
    subject: String,
    scenario: Option<Scenario>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Stored {
    format: u32,
    kind: String,
    on: String,
    comments: Vec<Entry>,
}

impl From<Scenario> for Review {
    fn from(mut scenario: Scenario) -> Review {
        let comments = std::mem::take(&mut scenario.comments);
        Review { comments, subject: scenario.flow.id.clone(), scenario: Some(scenario) }
    }
}

impl Review {
    /// Comments alone. `subject` comes from [`Review::subject_of`].
    pub fn new(subject: &str, comments: Comments) -> Review {
        Review { comments, subject: subject.to_owned(), scenario: None }
    }

    /// What comments on this trace go by: the flow's id, or the test case's number and title.
    /// A capture takes none.
    pub fn subject_of(flow: Option<&Flow>, trace: &Trace) -> Option<String> {
        if trace.origin != Origin::Document {
            return flow.map(|flow| flow.id.clone());
        }
        let title = trace.title.rsplit_once(" (").map_or(&*trace.title, |(title, _)| title);
        Some(match (clause(title), trace.steps.first()) {
            // A table by itself has no heading to go by.
            (None, Some(step)) => format!("{title} {}", wording(step)),
            _ => title.to_owned(),
        })
    }

    pub fn subject(&self) -> &str {
        &self.subject
    }

    /// Whether a text is meant as a file of comments alone, even a broken one.
    pub fn is_file(text: &str) -> bool {
        json::is_of_kind(text, KIND) && !Scenario::is_file(text)
    }

    /// Reads a file of comments, or whatever [`Scenario::read`] does.
    pub fn read(text: &str) -> Result<Review, Error> {
        if !Review::is_file(text) {
            return Scenario::read(text).map(Review::from);
        }
        json::read_file(text, KIND, &|json| {
            let Stored { on, comments, .. } = json::parse(json.as_bytes())?;
            Ok(Review::new(&on, Comments::from_entries(comments)?))
        })
    }

    /// A scenario file if it came with a scenario, or else a file of comments.
    pub fn to_file(&self) -> String {
        if let Some(scenario) = self.scenario.clone() {
            return Scenario { comments: self.comments.clone(), ..scenario }.to_file();
        }
        let (on, comments) = (self.subject.clone(), self.comments.entries());
        let stored = Stored { format: FORMAT, kind: KIND.to_owned(), on, comments };
        serde_json::to_string_pretty(&stored).unwrap_or_default() + "\n"
    }

    /// Takes in another's comments, and keeps its own flow and edits. It gives back what to tell
    /// the user, a sentence each. Comments on something else are refused: their steps are other steps.
    pub fn merge(&mut self, other: Review) -> Result<Vec<String>, Error> {
        let (ours, theirs) = (&self.subject, &other.subject);
        let mut differences = Vec::new();
        if ours != theirs {
            if clause(ours).is_none() || clause(ours) != clause(theirs) {
                return Err(Error::new(format!(
                    "the flows or test cases differ: these comments are on \"{theirs}\", not on \"{ours}\""
                ))
                .hint("if that is the same under another name, change the name in the file"));
            }
            differences.push(format!("The titles differ: theirs is \"{theirs}\"."));
        }
        let before = self.comments.clone();
        self.comments.merge(&other.comments)?;
        match (&mut self.scenario, other.scenario) {
            (Some(ours), Some(theirs)) => differences.extend(reconcile(ours, &theirs)),
            (ours, theirs) => *ours = ours.take().or(theirs),
        }
        Ok([tally(&before, &other.comments, &self.comments), differences].concat())
    }
}

/// The clause number with which a test case's title starts.
fn clause(title: &str) -> Option<&str> {
    let (number, _) = title.split_once(' ').unwrap_or((title, ""));
    (number.starts_with(|c: char| c.is_ascii_digit()) && number.contains('.')).then_some(number)
}

/// Says how their runs differ. A view or a step that only one has is dropped, so neither comes first.
fn reconcile(ours: &mut Scenario, theirs: &Scenario) -> Vec<String> {
    if (&ours.view, &ours.step) != (&theirs.view, &theirs.step) {
        (ours.view, ours.step) = Default::default();
    }
    let mut notes = Vec::new();
    if ours.flow.text != theirs.flow.text {
        notes.push("The flows differ in their text. Theirs is not taken over.".to_owned());
    }
    if ours.changes != theirs.changes {
        let (ours, theirs) = (ours.changes.spelt(), theirs.changes.spelt());
        let only = |whose: &str, own: &[String], other: &[String]| {
            let only: Vec<&str> =
                own.iter().filter(|one| !other.contains(one)).map(|one| &**one).collect();
            if only.is_empty() {
                String::new()
            } else {
                format!(" Only {whose}: {}.", only.join("; "))
            }
        };
        let which = only("here", &ours, &theirs) + &only("in theirs", &theirs, &ours);
        let how = if which.is_empty() { " in their order" } else { "" };
        notes.push(format!("The edits differ{how}. Theirs are not taken over.{which}"));
    }
    notes
}

fn tally(before: &Comments, theirs: &Comments, after: &Comments) -> Vec<String> {
    let has_text = |history: &History| history.versions.iter().any(|one| one.remark.is_some());
    let mut counts = [
        ("new", 0),
        ("changed", 0),
        ("deleted", 0),
        ("changed by both, with both versions kept", 0),
        ("deleted by one and changed by the other, with the text kept aside", 0),
        ("deleted here and not brought back", 0),
    ];
    let [new, changed, deleted, rivals, aside, withheld] =
        counts.each_mut().map(|(_, count)| count);
    for (id, now) in &after.by_id {
        let then = before.by_id.get(id);
        let was_live = then.is_some_and(|then| !then.is_deleted());
        let is_live_there = theirs.by_id.get(id).is_some_and(|there| !there.is_deleted());
        let is_same = then.is_some_and(|then| {
            (then.is_deleted(), then.remarks()) == (now.is_deleted(), now.remarks())
        });
        *match now.is_deleted() {
            true if has_text(now) && !is_same => &mut *aside,
            true if was_live => &mut *deleted,
            true if is_live_there => &mut *withheld,
            true => continue,
            false if is_same => continue,
            false if now.remarks().len() > 1 => &mut *rivals,
            false if was_live => &mut *changed,
            false => &mut *new,
        } += 1;
    }
    let told = counts.iter().filter(|(_, count)| *count > 0);
    let told: Vec<String> = told.map(|(what, count)| format!("{count} {what}")).collect();
    vec![format!(
        "Comments: {}.",
        if told.is_empty() { "nothing new".into() } else { told.join("; ") }
    )]
}
