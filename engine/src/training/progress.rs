//! What a learner has done, as a file. Every member only grows, so two of them merge in any order.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::Lesson;
use crate::error::{Error, Position};

const FORMAT: u32 = 1;
const KIND: &str = "progress";
const MAX_BYTES: usize = 1 << 20;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Progress {
    /// By `LESSON/PART`.
    records: BTreeMap<String, Record>,
}

/// How it went with a tour or an exercise.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Record {
    /// The tour was followed to its end, or the learner gave a right answer.
    pub done: bool,
    /// The learner asked for the answer.
    pub shown: bool,
    /// How many answers were wrong.
    pub wrong: u32,
    /// The most hints taken at one sitting.
    pub hints: u32,
}

#[derive(Deserialize)]
struct Head {
    format: u32,
    kind: String,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Stored {
    format: u32,
    kind: String,
    parts: BTreeMap<String, Record>,
}

/// A trainer's flow may have the id of a built-in one.
fn key(lesson: &Lesson, part: &str) -> String {
    let origin = if lesson.flow.is_built_in() { "" } else { "own:" };
    format!("{origin}{}/{part}", lesson.flow.id)
}

impl Progress {
    /// `part` is one of [`Lesson::parts`].
    pub fn of(&self, lesson: &Lesson, part: &str) -> Record {
        self.records.get(&key(lesson, part)).copied().unwrap_or_default()
    }

    pub fn record(&mut self, lesson: &Lesson, part: &str) -> &mut Record {
        self.records.entry(key(lesson, part)).or_default()
    }

    /// Records of lessons that this release does not have are kept too.
    pub fn merge(&mut self, other: Progress) {
        for (key, theirs) in other.records {
            let own = self.records.entry(key).or_default();
            *own = Record {
                done: own.done || theirs.done,
                shown: own.shown || theirs.shown,
                wrong: own.wrong.max(theirs.wrong),
                hints: own.hints.max(theirs.hints),
            };
        }
    }

    pub fn from_file(text: &str) -> Result<Progress, Error> {
        if text.len() > MAX_BYTES {
            let hint = format!("a progress file holds at most {} KiB", MAX_BYTES >> 10);
            return Err(Error::new("the file is too big").hint(hint));
        }
        match serde_json::from_slice(text.as_bytes()).map_err(unreadable)? {
            Head { kind, .. } if kind != KIND => Err(Error::new("this is not a progress file")
                .hint(format!("a progress file has \"kind\": \"{KIND}\""))),
            Head { format: FORMAT, .. } => {
                let stored: Stored = serde_json::from_slice(text.as_bytes()).map_err(unreadable)?;
                Ok(Progress { records: stored.parts })
            }
            Head { format, .. } => Err(Error::new(format!("unknown progress format {format}"))
                .hint(format!("this release reads format {FORMAT}"))),
        }
    }

    pub fn to_file(&self) -> String {
        let stored = Stored { format: FORMAT, kind: KIND.to_owned(), parts: self.records.clone() };
        serde_json::to_string_pretty(&stored).unwrap_or_default() + "\n"
    }
}

fn unreadable(error: serde_json::Error) -> Error {
    let text = error.to_string();
    let cause = text.rsplit_once(" at line ").map_or(&*text, |(cause, _)| cause);
    let hint = match error.is_eof() {
        true => "it is cut short: export it again",
        false => "a progress file is the JSON that the learning path exports",
    };
    Error::new(cause).at(Position { line: error.line(), column: error.column() }).hint(hint)
}
