//! Rules about the numbers in one table of steps.

use std::cmp::Ordering;

use super::Review;
use crate::document::model::WrittenStep;
use crate::document::number::{Number, Span};

pub(super) fn check(steps: &[WrittenStep], review: &mut Review) {
    let mut previous: Option<&Number> = None;
    for step in steps {
        let Some((printed, meant)) = step.printed.as_ref().zip(step.meant.as_ref()) else {
            if !step.id.starts_with('-') {
                review.at_step(step, "this is not a step number".to_owned());
            }
            continue;
        };
        if printed != meant {
            let text = format!("two step numbers have run together; by the count it is {meant}");
            review.at_step(step, text);
        }
        let not_before = |last: &&Number| last.order(&meant.first).is_some_and(Ordering::is_ge);
        if let Some(last) = previous.filter(not_before) {
            review.at_step(step, format!("out of order: it comes after step {last}"));
        } else if meant.first.order(&meant.last) == Some(Ordering::Greater) {
            review.at_step(step, "out of order: the range runs backwards".to_owned());
        }
        previous = Some(&meant.last);
        if let Some(text) = length_mismatch(meant, &step.text) {
            review.at_step(step, text);
        }
    }
}

/// A single number may stand for a whole procedure, so only a range is held to what it cites.
fn length_mismatch(own: &Span, text: &str) -> Option<String> {
    let length = u64::from(own.length().filter(|_| own.is_range())?);
    let cited = Span::cited(text);
    let lengths = cited.iter().map(|span| span.length().map(u64::from));
    let lengths: Vec<u64> = lengths.collect::<Option<_>>()?;
    let total: u64 = lengths.iter().sum();
    if !cited.iter().any(Span::is_range) || total == length || lengths.contains(&length) {
        return None;
    }
    let cited = cited.iter().map(Span::to_string).collect::<Vec<_>>().join(", ");
    Some(format!("the range {own} has {length} steps, but it cites {total} (steps {cited})"))
}
