//! A scenario as JSON. A member that has its default is left out, so that a later release can add
//! members and still write what this one reads; an unknown member is refused, never ignored.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Not;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{Changes, FORMAT, Scenario, Switched, json};
use crate::comments::{Comments, Entry};
use crate::diagram::{Family, Fold, View};
use crate::edit::Edit;
use crate::error::Error;
use crate::flow::Flow;
use crate::text::typography::plain_dashes;

const KIND: &str = "scenario";

#[derive(Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub(super) struct Stored {
    /// A link leaves out these two: its prefix says as much.
    #[serde(skip_serializing_if = "Option::is_none")]
    format: Option<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    kind: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    flow: Option<String>,
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    set: BTreeMap<String, String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    edits: Vec<StoredEdit>,
    #[serde(skip_serializing_if = "StoredView::is_default")]
    view: StoredView,
    #[serde(skip_serializing_if = "Option::is_none")]
    step: Option<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    comments: Vec<Entry>,
    /// Line by line, so that it stays readable.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    flow_text: Vec<String>,
}

#[derive(Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct StoredEdit {
    #[serde(skip_serializing_if = "Option::is_none")]
    edit: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    remove: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    drop: Option<String>,
    #[serde(skip_serializing_if = "Not::not")]
    off: bool,
}

#[derive(Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
struct StoredView {
    #[serde(skip_serializing_if = "Not::not")]
    test_case: bool,
    #[serde(skip_serializing_if = "Not::not")]
    nas_end_to_end: bool,
    #[serde(skip_serializing_if = "Not::not")]
    hide_notes: bool,
    #[serde(skip_serializing_if = "Not::not")]
    show_preamble: bool,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    fold_steps: Vec<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    hide_nodes: Vec<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    hide_protocols: Vec<Family>,
    #[serde(skip_serializing_if = "Option::is_none")]
    first_step: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    last_step: Option<String>,
}

impl Scenario {
    /// Whether a text is meant as a scenario file, even a broken one, and not as a flow file.
    pub fn is_file(text: &str) -> bool {
        json::is_of_kind(text, KIND)
    }

    pub fn from_file(text: &str) -> Result<Scenario, Error> {
        json::read_file(text, KIND, &|json| Stored::read(json.as_bytes())?.into_scenario())
    }

    /// Reads a scenario file, a flow file, or a text with a link in it, such as a mail.
    pub fn read(text: &str) -> Result<Scenario, Error> {
        if Scenario::is_file(text) {
            return Scenario::from_file(text);
        }
        match Flow::parse(text) {
            Err(_) if Scenario::is_link(text) && !text.contains("format:") => {
                Scenario::from_link(text)
            }
            flow => flow.map(Arc::new).map(Scenario::new),
        }
    }

    pub fn to_file(&self) -> String {
        let stored =
            Stored { format: Some(FORMAT), kind: Some(KIND.to_owned()), ..Stored::of(self) };
        serde_json::to_string_pretty(&stored).unwrap_or_default() + "\n"
    }
}

impl Stored {
    pub fn of(scenario: &Scenario) -> Stored {
        let Scenario { flow, changes, view, step, comments } = scenario;
        let mut stored = Stored {
            set: changes.parameters.clone(),
            edits: changes.edits.iter().map(StoredEdit::of).collect(),
            view: StoredView::of(view),
            step: step.clone(),
            comments: comments.entries(),
            ..Stored::default()
        };
        if flow.is_built_in() {
            stored.flow = Some(flow.id.clone());
        } else {
            stored.flow_text = flow.text.split('\n').map(str::to_owned).collect();
        }
        stored
    }

    pub fn read(json: &[u8]) -> Result<Stored, Error> {
        json::parse(json)
    }

    pub fn into_scenario(mut self) -> Result<Scenario, Error> {
        let flow = match (&self.flow, self.flow_text.is_empty()) {
            (Some(id), true) => Flow::built_in(id)?,
            (None, false) => Flow::parse(&self.flow_text.join("\n")).map_err(in_flow_text)?,
            _ => {
                return Err(Error::new("a scenario needs exactly one flow")
                    .hint("give either \"flow\", a built-in id, or \"flow-text\""));
            }
        };
        let comments = std::mem::take(&mut self.comments);
        let scenario = self.on(flow)?;
        Ok(Scenario { comments: Comments::from_entries(comments)?, ..scenario })
    }

    /// Whether it names this flow, and brings neither a flow's text nor comments.
    pub fn only_changes(&self, flow: &Flow) -> bool {
        self.flow.as_ref() == Some(&flow.id)
            && self.flow_text.is_empty()
            && self.comments.is_empty()
    }

    /// All but its comments, on that flow.
    pub fn on(mut self, flow: Flow) -> Result<Scenario, Error> {
        let edits = self.edits.iter().map(StoredEdit::read).collect::<Result<_, _>>()?;
        // A value that Word has given other dashes is still good JSON.
        for value in self.set.values_mut() {
            if !flow.parameters.iter().any(|parameter| parameter.values.contains(value)) {
                *value = plain_dashes(value);
            }
        }
        Ok(Scenario {
            flow: Arc::new(flow),
            changes: Changes { parameters: self.set, edits },
            view: self.view.into_view(),
            step: self.step,
            comments: Comments::default(),
        })
    }
}

/// A position in the flow's text is not one in the scenario's.
fn in_flow_text(error: Error) -> Error {
    let line = error.position.map(|at| format!("line {} of ", at.line)).unwrap_or_default();
    Error { position: None, cause: format!("{line}its flow: {}", error.cause), ..error }
}

impl StoredEdit {
    fn of(Switched { edit, on }: &Switched) -> StoredEdit {
        let under = |verb| (edit.verb() == verb).then(|| edit.to_string());
        StoredEdit { edit: under("edit"), remove: under("remove"), drop: under("drop"), off: !on }
    }

    fn read(&self) -> Result<Switched, Error> {
        let edit = match (&self.edit, &self.remove, &self.drop) {
            (Some(text), None, None) => Edit::set(text),
            (None, Some(text), None) => Edit::remove(text),
            (None, None, Some(text)) => Edit::drop(text),
            _ => Err(Error::new("an item of \"edits\" must do exactly one thing")
                .hint("give it one of \"edit\", \"remove\" and \"drop\"")),
        };
        Ok(Switched { edit: edit?, on: !self.off })
    }
}

impl StoredView {
    fn is_default(&self) -> bool {
        *self == StoredView::default()
    }

    fn of(view: &View) -> StoredView {
        let steps = view.folded.iter().filter_map(|fold| match fold {
            Fold::Procedure(step) => Some(step.clone()),
            Fold::Preamble => None,
        });
        StoredView {
            test_case: view.test_case,
            nas_end_to_end: view.nas_end_to_end,
            hide_notes: !view.notes,
            show_preamble: !view.folded.contains(&Fold::Preamble),
            fold_steps: steps.collect(),
            hide_nodes: view.hidden_lanes.iter().cloned().collect(),
            hide_protocols: view.hidden_families.iter().copied().collect(),
            first_step: view.first_step.clone(),
            last_step: view.last_step.clone(),
        }
    }

    fn into_view(self) -> View {
        let mut folded: BTreeSet<Fold> = self.fold_steps.into_iter().map(Fold::Procedure).collect();
        folded.extend((!self.show_preamble).then_some(Fold::Preamble));
        View {
            test_case: self.test_case,
            nas_end_to_end: self.nas_end_to_end,
            notes: !self.hide_notes,
            folded,
            hidden_lanes: self.hide_nodes.into_iter().collect(),
            hidden_families: self.hide_protocols.into_iter().collect(),
            first_step: self.first_step,
            last_step: self.last_step,
        }
    }
}
