//! The mistakes in a flow file that its structure alone does not show.

use std::collections::BTreeSet;

use handover_wire::{Kind, PROTOCOLS, Search, same_name};

use super::spec::{Expectation, Expected, FlowSpec, StepSpec};
use super::yaml::Located;
use crate::edit::split_path;
use crate::error::{Error, Position};
use crate::sim::{NodeId, Stimulus};

/// The aligner's work grows with rows times events.
const MAX_ROWS: usize = 2000;

pub(super) fn validate(spec: &FlowSpec) -> Result<(), Error> {
    spec.setup.value.validate().map_err(|error| error.at(spec.setup.position))?;
    spec.preamble
        .iter()
        .chain(&spec.stimuli)
        .try_for_each(|stimulus| check_stimulus(spec, stimulus))?;
    let mut ids = BTreeSet::new();
    let mut rows = 0;
    for step in &spec.steps {
        rows += step.expect.len();
        let problem = if !ids.insert(&step.id.value) {
            Err(Error::new(format!("there are two steps {}", step.id.value))
                .hint("give each step its own id"))
        } else if rows > MAX_ROWS {
            Err(Error::new("the step table is too long")
                .hint(format!("a flow expects at most {MAX_ROWS} events")))
        } else {
            check_step(spec, step)
        };
        problem.map_err(|error| error.at(step.id.position))?;
    }
    for purpose in &spec.purposes {
        if let Some(id) = purpose.given.iter().find(|id| !ids.contains(&id.value)) {
            return Err(
                Error::unknown("step", &id.value, ids.iter().map(|id| id.as_str())).at(id.position)
            );
        }
        if !spec
            .steps
            .iter()
            .filter_map(|step| step.purpose.as_ref())
            .any(|id| id.value == purpose.id.value)
        {
            let hint = format!("put `purpose: {}` on the step that checks it", purpose.id.value);
            return Err(Error::new("no step checks this test purpose")
                .at(purpose.id.position)
                .hint(hint));
        }
    }
    Ok(())
}

fn check_stimulus(spec: &FlowSpec, stimulus: &Located<Stimulus>) -> Result<(), Error> {
    let cells = || spec.setup.value.cells.iter().map(|cell| cell.name.as_str());
    let checked = match &stimulus.value {
        Stimulus::Cells(states) => {
            match states.keys().find(|name| !cells().any(|cell| cell == *name)) {
                Some(name) => Err(Error::unknown("cell", name, cells())),
                None => Ok(()),
            }
        }
        Stimulus::Inactivity(node) => check_deployed(spec, *node),
        Stimulus::Policy { .. } => check_deployed(spec, NodeId::Pcf),
        Stimulus::After(message) => kinds_named(message, stimulus.position).map(drop),
        _ => Ok(()),
    };
    checked.map_err(|error| error.at(stimulus.position))
}

fn check_deployed(spec: &FlowSpec, node: NodeId) -> Result<(), Error> {
    if spec.setup.value.nodes.contains(&node) {
        return Ok(());
    }
    Err(Error::new(format!("the set-up has no {}", node.name())).hint("add it to `setup: nodes:`"))
}

fn check_step(spec: &FlowSpec, step: &StepSpec) -> Result<(), Error> {
    if step.expect.is_empty() && step.is_expected() {
        let hint = "give it `expect` or `procedure`, or say why not with `skipped` or `misprint`";
        return Err(Error::new(format!("step {} is not accounted for", step.id.value)).hint(hint));
    }
    if let Some(id) = step
        .purpose
        .as_ref()
        .filter(|id| spec.purposes.iter().all(|purpose| purpose.id.value != id.value))
    {
        return Err(Error::new(format!("there is no test purpose {}", id.value))
            .at(id.position)
            .hint("add it to `purposes`"));
    }
    for row in step.expect.iter().filter(|_| step.is_expected()) {
        let position = row.message.first().map_or(step.id.position, |name| name.position);
        [row.from, row.to, row.node]
            .into_iter()
            .flatten()
            .try_for_each(|node| check_deployed(spec, node))
            .map_err(|error| error.at(position))?;
        check_row(row).map_err(|error| error.at(position))?;
    }
    Ok(())
}

fn check_row(row: &Expectation) -> Result<(), Error> {
    if row.message.is_empty() == row.title().is_none() {
        return Err(Error::new("it is not clear what is expected here")
            .hint("give one of `message`, `note`, `timer` and `stimulus`"));
    }
    let mut kinds = Vec::new();
    for name in &row.message {
        kinds.extend(kinds_named(&name.value, name.position)?);
    }
    row.with
        .iter()
        .chain(&row.check)
        .try_for_each(|(path, expected)| check_ie(&kinds, path, expected))
}

/// Empty for a name that only the bytes give: a SIP response is called by its status line.
pub(crate) fn kinds_named(name: &str, position: Position) -> Result<Vec<&'static Kind>, Error> {
    let known = || PROTOCOLS.iter().flat_map(|protocol| protocol.messages.iter().copied());
    let kinds: Vec<_> = known().filter(|kind| same_name(kind.def.name, name)).collect();
    if kinds.is_empty() && !name.starts_with(|c: char| c.is_ascii_digit()) {
        return Err(Error::unknown("message", name, known().map(|kind| kind.def.name)).at(position));
    }
    Ok(kinds)
}

/// The IE must be one of the row's messages', and each value one that it can take.
fn check_ie(kinds: &[&'static Kind], path: &str, expected: &Expected) -> Result<(), Error> {
    let named = split_path(path)
        .filter(|(message, _)| kinds.iter().any(|kind| same_name(kind.def.name, message)));
    let mut problem = None;
    for kind in kinds
        .iter()
        .filter(|kind| named.is_none_or(|(message, _)| same_name(kind.def.name, message)))
    {
        let message = kind.build();
        let fits = match (
            message.resolve(named.map_or(path, |(_, ie)| ie), Search::PresentOrAllowed),
            expected,
        ) {
            (Ok(place), Expected::OneOf(values)) => {
                values.iter().try_for_each(|value| message.clone().edit(&place, value))
            }
            (Ok(_) | Err(handover_wire::PathError::Tie { .. }), _) => Ok(()),
            (Err(missing), _) => Err(missing.to_string()),
        };
        match fits {
            Ok(()) => return Ok(()),
            Err(cause) => _ = problem.get_or_insert(cause),
        }
    }
    let refusal =
        |hint| Err(Error::new(format!("\"{path}\" cannot be checked like this")).hint(hint));
    problem.map_or(Ok(()), refusal)
}
