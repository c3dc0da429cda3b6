//! The flows and generic procedures that are built in: whatever flows/ holds.

use super::spec::{Procedure, StepSpec};
use super::yaml::Yaml;
use crate::error::Error;

include!(concat!(env!("OUT_DIR"), "/library.rs"));

/// Puts the rows of the generic procedure that a step cites in front of its own.
pub(super) fn unfold(step: &mut StepSpec) -> Result<(), Error> {
    let Some(cited) = &step.procedure else { return Ok(()) };
    let (position, cited) = (cited.position, &cited.value);
    let unknown = || {
        Error::unknown("procedure", &cited.id, PROCEDURES.iter().map(|(id, _)| *id)).at(position)
    };
    let (_, text) = PROCEDURES.iter().find(|(id, _)| *id == cited.id).ok_or_else(unknown)?;
    let in_procedure =
        |error| Error::new(format!("in procedure {}, {error}", cited.id)).at(position);
    let mut procedure: Procedure =
        Yaml::parse(text).and_then(|yaml| yaml.read()).map_err(in_procedure)?;
    let numbers: Vec<&str> =
        procedure.rows.iter().map(|row| row.number.as_deref().unwrap_or_default()).collect();
    let no_row = |number: &str| {
        Error::unknown("step of the procedure", number, numbers.iter().copied()).at(position)
    };
    let first = cited.from.as_deref().map_or(Ok(0), |from| {
        numbers.iter().position(|n| *n == from).ok_or_else(|| no_row(from))
    })?;
    let last = cited.to.as_deref().map_or(Ok(usize::MAX), |to| {
        numbers.iter().rposition(|n| *n == to).ok_or_else(|| no_row(to))
    })?;
    procedure.rows.truncate(last.saturating_add(1));
    let mut rows = procedure.rows.split_off(first.min(procedure.rows.len()));

    // Steps "4-9" that cite six rows number them 4 to 9; otherwise a row is "step.row".
    let id = &step.id.value;
    let range = id
        .split_once('-')
        .and_then(|(first, last)| first.parse::<usize>().ok().zip(last.parse::<usize>().ok()));
    let start = range
        .filter(|(first, last)| last.checked_sub(*first) == rows.len().checked_sub(1))
        .map(|(first, _)| first);
    for (index, row) in rows.iter_mut().enumerate() {
        row.number = match start {
            Some(start) => Some((start + index).to_string()),
            None => row.number.as_ref().map(|number| format!("{id}.{number}")),
        };
        row.message.iter_mut().for_each(|name| name.position = position);
    }
    step.expect.splice(0..0, rows);
    step.procedure_title = Some(format!(
        "{} ({} {})",
        procedure.title, procedure.source.document, procedure.source.clause
    ));
    step.unconfirmed = step.unconfirmed.take().or(procedure.unconfirmed);
    Ok(())
}
