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

    let first_row = rows.first().and_then(|row| row.number.clone()).unwrap_or_default();
    let mut own_numbers = one_for_one(&step.id.value, rows.len());
    for row in &mut rows {
        let counted = own_numbers.as_mut().and_then(Iterator::next);
        row.number =
            counted.or_else(|| Some(renumber(&step.id.value, &first_row, row.number.as_deref()?)));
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

/// The numbers of a range of steps, if it has exactly one for each row. "1a3-1a6" has four.
fn one_for_one(step: &str, rows: usize) -> Option<impl Iterator<Item = String>> {
    let (start, end) = step.split_once('-')?;
    let branch = start.trim_end_matches(|c: char| c.is_ascii_digit());
    let number = |label: &str| label.strip_prefix(branch)?.parse::<usize>().ok();
    let (start, end) = (number(start)?, number(end)?);
    let labels = (start..=end).map(move |number| format!("{branch}{number}"));
    (end.checked_sub(start)?.checked_add(1) == Some(rows)).then_some(labels)
}

/// Steps "4-9" that cite rows from 3 on call row 5a1 "6a1". Where that does not fit, it is "step.row".
fn renumber(step: &str, first_row: &str, row: &str) -> String {
    fn leading_number(label: &str) -> Option<(u32, &str)> {
        let (digits, suffix) =
            label.split_at(label.find(|c: char| !c.is_ascii_digit()).unwrap_or(label.len()));
        Some((digits.parse().ok()?, suffix))
    }
    let in_range = || {
        let (start, end) = step.split_once('-')?;
        let ((first, _), (own, suffix)) = (leading_number(first_row)?, leading_number(row)?);
        let number = start.parse::<u32>().ok()?.checked_add(own.checked_sub(first)?)?;
        (number <= end.parse().ok()?).then(|| format!("{number}{suffix}"))
    };
    in_range().unwrap_or_else(|| format!("{step}.{row}"))
}
