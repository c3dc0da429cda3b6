//! Comments on a run or a test case, which any number of people can change apart and then merge.
//!
//! A comment is a set of versions, and a set of the stamps of the versions that they replace. Both
//! only grow, and a merge is the union of each, so it needs no clock and its order does not matter.
//! Two changes to one comment leave two versions, until someone replaces both.
//!
//! ```
//! use handover_engine::comments::{Comments, Place, Remark};
//! use handover_engine::{Flow, WhatIf};
//!
//! let trace = Flow::built_in("n3iwf-to-nr")?.run(&WhatIf::default())?;
//! let mut remark = Remark::default();
//! remark.place = Place::named(&trace, "3", Some("Request type"))?;
//! remark.text = "Should the test case check this?".to_owned();
//! let mut comments = Comments::default();
//! comments.add(remark, 7)?;
//! assert_eq!(comments.on(&trace)[0].label, "Step 3 · UL NAS TRANSPORT › Request type");
//! # Ok::<(), handover_engine::Error>(())
//! ```

mod entry;
mod ie;
mod listing;
mod place;
mod review;

pub(crate) use entry::Entry;
pub(crate) use ie::find_ie;
pub use listing::Comment;
pub use place::Place;
pub use review::Review;

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

use crate::error::Error;
use entry::digest;

/// Counting every version, and what is left of each deleted comment.
const MAX_COMMENTS: usize = 2000;
/// As JSON. With the biggest flow they still fit a scenario.
const MAX_BYTES: usize = 1 << 20;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Comments {
    by_id: BTreeMap<String, History>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
struct History {
    /// In the order of their stamps.
    versions: Vec<Version>,
    replaced: BTreeSet<String>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct Version {
    stamp: String,
    /// One more than that of any version that it replaces, so going back is a new version too.
    revision: u32,
    /// `None` is a deletion, which keeps no text.
    remark: Option<Remark>,
}

/// What one version of a comment says.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Remark {
    pub place: Place,
    pub kind: Kind,
    pub closed: bool,
    /// May be empty.
    pub author: String,
    pub text: String,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Kind {
    #[default]
    Question,
    Defect,
    Agreed,
}

impl Kind {
    pub const ALL: &[Kind] = &[Kind::Question, Kind::Defect, Kind::Agreed];

    pub fn word(self) -> &'static str {
        match self {
            Kind::Question => "question",
            Kind::Defect => "defect",
            Kind::Agreed => "agreed",
        }
    }

    pub fn named(word: &str) -> Result<Kind, Error> {
        let kinds = Kind::ALL.iter().copied();
        let unknown = || Error::unknown("kind of comment", word, kinds.clone().map(Kind::word));
        kinds.clone().find(|kind| kind.word().eq_ignore_ascii_case(word.trim())).ok_or_else(unknown)
    }
}

impl Remark {
    /// Gives it other words. Whoever wrote them joins its authors, so none is put in another's mouth.
    pub fn reword(&mut self, text: &str, author: &str) {
        if self.text != text.trim() {
            text.clone_into(&mut self.text);
            self.credit(author.trim());
        }
    }

    fn credit(&mut self, author: &str) {
        let has = |all: &str, name: &str| name.is_empty() || all.split(", ").any(|own| own == name);
        for name in author.split(", ") {
            if !has(&self.author, name) {
                self.author.extend([if self.author.is_empty() { "" } else { ", " }, name]);
            }
        }
    }

    fn tidied(mut self) -> Result<Remark, Error> {
        self.text = self.text.trim().replace("\r\n", "\n");
        self.author = self.author.trim().to_owned();
        if self.text.is_empty() {
            return Err(Error::new("a comment needs some text"));
        }
        Ok(self)
    }
}

impl Comments {
    /// Whether there is nothing to store, not even a deletion.
    pub fn is_empty(&self) -> bool {
        self.by_id.is_empty()
    }

    /// Gives back the new comment's id. `seed` is any random number: it keeps two people who write
    /// the same words in the same place from getting the same id.
    pub fn add(&mut self, remark: Remark, seed: u64) -> Result<String, Error> {
        let version = Version::new(0, Some(remark.tidied()?));
        let number = self.by_id.keys().map(|id| number_of(id)).max().unwrap_or(0).saturating_add(1);
        let id = format!("{number}-{}", digest(format!("{seed} {}", version.stamp).as_bytes()));
        let mut after = self.clone();
        after.by_id.entry(id.clone()).or_default().take_in(version);
        *self = after.within_limits()?;
        Ok(id)
    }

    /// Replaces every version of a comment. A deleted one comes back.
    pub fn revise(&mut self, id: &str, remark: Remark) -> Result<(), Error> {
        let mut after = self.clone();
        after.history(id)?.replace(Some(remark.tidied()?));
        *self = after.within_limits()?;
        Ok(())
    }

    /// Leaves a mark without text, so that a merge with an older file does not bring it back.
    pub fn delete(&mut self, id: &str) -> Result<(), Error> {
        self.history(id).map(|history| history.replace(None))
    }

    /// Takes in another's comments. The result is the same in any order, and however often.
    pub fn merge(&mut self, other: &Comments) -> Result<(), Error> {
        let mut after = self.clone();
        for (id, theirs) in &other.by_id {
            let history = after.by_id.entry(id.clone()).or_default();
            theirs.versions.iter().cloned().for_each(|version| history.take_in(version));
            history.replaced.extend(theirs.replaced.iter().cloned());
        }
        *self = after.settled().within_limits()?;
        Ok(())
    }

    fn history(&mut self, id: &str) -> Result<&mut History, Error> {
        self.by_id.get_mut(id).ok_or_else(|| Error::new(format!("there is no comment \"{id}\"")))
    }

    fn settled(mut self) -> Comments {
        self.by_id.retain(|_, History { versions, replaced }| {
            versions.retain(|version| !replaced.contains(&version.stamp));
            !versions.is_empty()
        });
        self
    }

    fn within_limits(self) -> Result<Comments, Error> {
        let entries = self.entries();
        let bytes = serde_json::to_vec(&entries).map_or(0, |json| json.len());
        if entries.len() > MAX_COMMENTS || bytes > MAX_BYTES { Err(too_many()) } else { Ok(self) }
    }
}

impl History {
    fn take_in(&mut self, version: Version) {
        if let Err(at) = self.versions.binary_search_by(|own| own.stamp.cmp(&version.stamp)) {
            self.versions.insert(at, version);
        }
    }

    fn replace(&mut self, remark: Option<Remark>) {
        if matches!(&self.versions[..], [only] if only.remark == remark) {
            return;
        }
        let last = self.versions.iter().map(|version| version.revision).max().unwrap_or(0);
        self.replaced.extend(self.versions.drain(..).map(|version| version.stamp));
        let version = Version::new(last.saturating_add(1), remark);
        self.replaced.remove(&version.stamp);
        self.versions.push(version);
    }

    fn is_deleted(&self) -> bool {
        self.versions.iter().any(|version| version.remark.is_none())
    }

    /// Each once, though two people may have come to it by different ways.
    fn remarks(&self) -> Vec<Remark> {
        let mut remarks = Vec::new();
        for remark in self.versions.iter().filter_map(|version| version.remark.as_ref()) {
            if !remarks.contains(remark) {
                remarks.push(remark.clone());
            }
        }
        remarks
    }
}

/// An id starts with a count of the comments that its author knew of, so an answer follows its question.
fn number_of(id: &str) -> u32 {
    id.split('-').next().and_then(|number| number.parse().ok()).unwrap_or(0)
}

fn too_many() -> Error {
    Error::new("there are too many comments").hint(format!(
        "a review holds at most {MAX_COMMENTS}, deleted ones among them, and {} MiB of them",
        MAX_BYTES >> 20
    ))
}
