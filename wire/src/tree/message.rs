//! A whole message: its kind, its tree, and what was wrong with its bytes.

use std::ops::{Deref, DerefMut};

use super::{Field, Typed};
use crate::diagnostic::{Diagnostic, Fault};
use crate::schema::{Ie, Kind};

/// Dereferences to its root field, whose children are the header and the IEs.
#[derive(Clone, Debug)]
pub struct Message {
    pub kind: &'static Kind,
    pub root: Field,
    pub diagnostics: Vec<Diagnostic>,
}

impl Message {
    pub fn is(&self, kind: &Kind) -> bool {
        self.kind == kind
    }

    pub fn encode(&self) -> Result<Vec<u8>, Diagnostic> {
        self.read_whole();
        (self.kind.protocol.encoder)(self)
    }

    /// The first thing that stops a receiver from acting on it. A bad optional IE does not.
    pub fn defect(&self) -> Option<&Diagnostic> {
        self.diagnostics.iter().find(|diagnostic| diagnostic.mandatory)
    }

    pub fn has_fault(&self, fault: Fault) -> bool {
        self.diagnostics.iter().any(|diagnostic| diagnostic.fault == fault)
    }

    /// See [`Field::with`].
    pub fn with<T: Typed>(self, ie: &'static Ie<T>, value: T::Borrowed<'_>) -> Self {
        Message { root: self.root.with(ie, value), ..self }
    }

    /// See [`Field::maybe`].
    pub fn maybe<T: Typed>(self, ie: &'static Ie<T>, value: Option<T::Borrowed<'_>>) -> Self {
        Message { root: self.root.maybe(ie, value), ..self }
    }

    /// See [`Field::and`].
    pub fn and(self, child: Field) -> Self {
        self.and_all([child])
    }

    /// See [`Field::and_all`].
    pub fn and_all(self, children: impl IntoIterator<Item = Field>) -> Self {
        Message { root: self.root.and_all(children), ..self }
    }
}

impl Deref for Message {
    type Target = Field;

    fn deref(&self) -> &Field {
        &self.root
    }
}

impl DerefMut for Message {
    fn deref_mut(&mut self) -> &mut Field {
        &mut self.root
    }
}
