//! Comments as files and links hold them: an entry for each version.

use std::ops::Not;

use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use super::{Comments, Kind, MAX_COMMENTS, Place, Remark, Version, too_many};
use crate::error::Error;

const DIGEST_BYTES: usize = 4;

/// A stamp is made from this JSON, so the order of its members, and of a place's, is part of the format.
#[derive(Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Entry {
    #[serde(skip_serializing_if = "String::is_empty")]
    id: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    at: Option<Place>,
    #[serde(skip_serializing_if = "Option::is_none")]
    kind: Option<Kind>,
    #[serde(skip_serializing_if = "Not::not")]
    closed: bool,
    #[serde(skip_serializing_if = "String::is_empty")]
    author: String,
    #[serde(skip_serializing_if = "String::is_empty")]
    text: String,
    #[serde(skip_serializing_if = "Not::not")]
    deleted: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    revision: Option<u32>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    replaces: Vec<String>,
}

/// The start of the SHA-256, in hexadecimal.
pub(super) fn digest(bytes: &[u8]) -> String {
    Sha256::digest(bytes).iter().take(DIGEST_BYTES).map(|byte| format!("{byte:02x}")).collect()
}

impl Entry {
    fn of(revision: u32, remark: Option<&Remark>) -> Entry {
        let entry = Entry { revision: (revision > 0).then_some(revision), ..Entry::default() };
        match remark.cloned() {
            Some(Remark { place, kind, closed, author, text }) => {
                let at = (place != Place::default()).then_some(place);
                Entry { at, kind: Some(kind), closed, author, text, ..entry }
            }
            None => Entry { deleted: true, ..entry },
        }
    }
}

impl Version {
    /// The stamp comes from what it says, so a change made by hand in a file is a version too.
    pub(super) fn new(revision: u32, remark: Option<Remark>) -> Version {
        let json = serde_json::to_vec(&Entry::of(revision, remark.as_ref())).unwrap_or_default();
        Version { stamp: digest(&json), revision, remark }
    }
}

impl Comments {
    pub(crate) fn entries(&self) -> Vec<Entry> {
        let mut entries = Vec::new();
        for (id, history) in &self.by_id {
            let mut replaces: Vec<String> = history.replaced.iter().cloned().collect();
            entries.extend(history.versions.iter().map(|version| Entry {
                id: id.clone(),
                replaces: std::mem::take(&mut replaces),
                ..Entry::of(version.revision, version.remark.as_ref())
            }));
        }
        entries
    }

    pub(crate) fn from_entries(entries: Vec<Entry>) -> Result<Comments, Error> {
        if entries.len() > MAX_COMMENTS {
            return Err(too_many());
        }
        let mut comments = Comments::default();
        for (entry, number) in entries.into_iter().zip(1..) {
            let Entry { id, at, kind, closed, author, text, deleted, revision, replaces } = entry;
            if text.trim().is_empty() && !deleted {
                return Err(Error::new(format!("item {number} of \"comments\" has no text"))
                    .hint("give it \"text\", or take it out"));
            }
            let (place, kind) = (at.unwrap_or_default(), kind.unwrap_or_default());
            let remark = (!deleted).then_some(Remark { place, kind, closed, author, text });
            let version = Version::new(revision.unwrap_or(0), remark);
            // One that was written by hand needs no id.
            let id = if id.is_empty() { format!("0-{}", version.stamp) } else { id };
            let history = comments.by_id.entry(id).or_default();
            history.take_in(version);
            history.replaced.extend(replaces);
        }
        comments.settled().within_limits()
    }
}
