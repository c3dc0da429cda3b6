//! General rules that a test case should keep. docs/test-cases.md lists them.

mod numbering;
mod spelling;
mod width;

use super::block::key;
use super::model::{Contents, Written, WrittenStep};
use super::names::{self, is_spelling_of};
use super::number::Span;
use crate::trace::Finding;

#[derive(Default)]
pub(super) struct Review {
    pub findings: Vec<Finding>,
    /// Names that no description covers, so that no rule could judge them.
    pub unchecked: Vec<String>,
}

pub(super) fn review(case: &Written) -> Review {
    let mut review = Review::default();
    for behaviour in &case.behaviours {
        numbering::check(&behaviour.steps, &mut review);
    }
    purposes(case, &mut review);
    table_numbers(case, &mut review);
    for contents in &case.contents {
        cited_steps(case, contents, &mut review);
    }
    spelling::check(case, &mut review);
    review
}

impl Review {
    fn at_step(&mut self, step: &WrittenStep, text: String) {
        self.findings.push(Finding { step: Some(step.id.clone()), text });
    }

    fn at_table(&mut self, table: &str, text: &str) {
        self.findings.push(Finding { step: None, text: format!("Table {table}: {text}") });
    }

    fn pass_over(&mut self, name: &str) {
        if !self.unchecked.iter().any(|other| other == name) {
            self.unchecked.push(name.to_owned());
        }
    }
}

fn purposes(case: &Written, review: &mut Review) {
    for purpose in case.purposes.iter().filter(|purpose| purpose.steps.is_empty()) {
        let text = format!("Test purpose {}: no step checks it", purpose.id);
        review.findings.push(Finding { step: None, text });
    }
    for step in case.steps() {
        if let Some(verdict) = step.verdict.filter(|_| !key(&step.text).contains("check")) {
            review.at_step(step, format!("it has the verdict {verdict}, but no \"Check:\""));
        }
        // A table pasted by itself has no test purposes to hold its steps against.
        let is_stated = |id: &&u32| case.purposes.iter().any(|purpose| purpose.id == **id);
        let unstated = step.purposes.iter().find(|id| !is_stated(id));
        if let Some(id) = unstated.filter(|_| !case.purposes.is_empty()) {
            review.at_step(step, format!("it checks test purpose {id}, which is not stated"));
        }
    }
}

fn table_numbers(case: &Written, review: &mut Review) {
    for (index, (number, title)) in case.captions.iter().enumerate() {
        if let Some((_, first)) = case.captions.iter().take(index).find(|(own, _)| own == number) {
            let text = format!("duplicate table number, for \"{first}\" and for \"{title}\"");
            review.at_table(number, &text);
        }
    }
}

/// A contents table is for steps that exist, and that send its message.
fn cited_steps(case: &Written, contents: &Contents, review: &mut Review) {
    let place = contents.title.split_once('(').map_or("", |(_, place)| place);
    let cites_a_table = key(place).contains("table");
    let tables = case.behaviours.iter().filter(|own| !cites_a_table || own.is_cited_in(place));
    let steps: Vec<&WrittenStep> = tables.flat_map(|table| &table.steps).collect();
    // The steps of a preamble or of another document's table are not here to look at.
    if steps.is_empty() || key(place).contains("preamble") {
        return;
    }
    let message = &contents.message;
    let is_message = names::messages().any(|known| is_spelling_of(message, known));
    for cited in Span::cited(place).iter().filter(|cited| !cited.is_range()) {
        let is_it = |span: &Option<Span>| span.as_ref().is_some_and(|s| s.contains(&cited.first));
        let is_cited = |step: &&WrittenStep| {
            is_it(&step.meant) || step.printed.as_ref().is_some_and(|printed| printed == cited)
        };
        let found: Vec<&WrittenStep> = steps.iter().copied().filter(is_cited).collect();
        let sent: Vec<&str> =
            found.iter().flat_map(|step| step.messages()).map(|one| one.name.as_str()).collect();
        // A step that names no message runs a generic procedure, which may send any.
        let may_send = |step: &&WrittenStep| {
            step.messages().next().is_none()
                || step.messages().any(|named| is_spelling_of(&named.name, message))
        };
        match found.first() {
            None => {
                review.at_table(&contents.table, &format!("there is no step {cited}"));
            }
            Some(step) if is_message && !found.iter().any(may_send) => {
                let (table, sent) = (&contents.table, sent.join(" + "));
                let text = format!("Table {table} names {message}, but step {cited} sends {sent}");
                review.at_step(step, text);
            }
            Some(_) => {}
        }
    }
}
