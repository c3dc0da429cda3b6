//! The report's sections, but for the step table.

use super::{Block, Listed, Traced, lines};
use crate::comments::Comment;
use crate::document::TestCase;
use crate::flow::Flow;
use crate::scenario::Changes;
use crate::trace::Trace;

type Rows = Vec<Vec<String>>;

/// A section that has nothing says so, lest a reader take it for left out.
fn section(
    title: &'static str,
    class: &'static str,
    head: &'static [&'static str],
    rows: Rows,
) -> Vec<Block> {
    let is_empty = rows.is_empty();
    let table = Block::Table { class, head, rows };
    vec![Block::Heading(title), if is_empty { Block::Paragraph("None.".into()) } else { table }]
}

fn row(cells: &[&str]) -> Vec<String> {
    cells.iter().map(|cell| (*cell).to_owned()).collect()
}

fn count(comments: &[Comment]) -> String {
    let all = comments.iter().filter(|comment| !comment.is_deleted).count();
    let open = comments.iter().filter(|comment| comment.is_open()).count();
    format!("Comments: {open} open, {} closed.", all - open)
}

pub(super) fn about(flow: &Flow, trace: &Trace, comments: &[Comment]) -> Vec<Block> {
    let after = if flow.source.composed { "composed after " } else { "" };
    let source = format!("{after}{} {}", flow.source.document, flow.source.clause);
    let own = if flow.is_built_in() { "" } else { ", from a file" };
    let outcome = match trace.passed() {
        true if trace.verdicts.is_empty() => "Every invariant holds",
        true => "Every verdict passes, and every invariant holds",
        false => "This run does not pass",
    };
    let facts = format!("Source: {}. Flow: {}{own}.", source.trim(), flow.id);
    let texts = [facts, flow.summary.clone(), format!("{outcome}. {}", count(comments))];
    texts.into_iter().filter(|text| !text.is_empty()).map(Block::Paragraph).collect()
}

pub(super) fn about_test_case(case: &TestCase, comments: &[Comment]) -> Vec<Block> {
    let version = case.has_tracked_changes.then(|| {
        let which = if case.before_changes { "before" } else { "with" };
        format!("This is the document {which} its tracked changes.")
    });
    let against = case.against.as_ref().map(|alignment| {
        let found = alignment.pairs.iter().filter(|pair| pair.run_event.is_some()).count();
        let (all, flow) = (alignment.pairs.len(), &alignment.flow);
        format!("Held against \"{flow}\": {found} of {all} messages are in the run.")
    });
    version.into_iter().chain(against).chain([count(comments)]).map(Block::Paragraph).collect()
}

pub(super) fn verdicts(trace: &Trace) -> Vec<Block> {
    let rows = trace.verdicts.iter().map(|verdict| {
        let step = verdict.step.as_ref().map(|step| format!("Step {step}: ")).unwrap_or_default();
        let outcome = lines(&[&verdict.judgement.to_string(), &(step + &verdict.reason)]);
        row(&[&verdict.purpose.to_string(), &verdict.text, &outcome])
    });
    section("Verdicts", "numbered", &["TP", "Test purpose", "Verdict"], rows.collect())
}

pub(super) fn invariants(trace: &Trace) -> Vec<Block> {
    let rows = trace.invariants.iter().map(|invariant| {
        let word = if invariant.holds { "holds" } else { "broken" };
        row(&[invariant.id, invariant.text, &lines(&[word, &invariant.breaches.join("\n")])])
    });
    section("Invariants", "named", &["Invariant", "Asks", "Result"], rows.collect())
}

pub(super) fn findings(trace: &Trace) -> Vec<Block> {
    let rows = trace.findings.iter();
    let rows = rows.map(|finding| row(&[finding.step.as_deref().unwrap_or("-"), &finding.text]));
    section("Findings", "numbered", &["St", "Finding"], rows.collect())
}

pub(super) fn edits(changes: &Changes, trace: &Trace) -> Vec<Block> {
    // The run knows only of the edits that are on.
    let mut outcomes = trace.edits.iter();
    let edits = changes.edits.iter().map(|switched| match switched.on.then(|| outcomes.next()) {
        None => "switched off".to_owned(),
        Some(outcome) => match outcome.and_then(|outcome| outcome.problem()) {
            Some(problem) => format!("no effect: {problem}"),
            None => "applied".to_owned(),
        },
    });
    let effects = changes.parameters.iter().map(|_| "applied".to_owned()).chain(edits);
    let rows =
        changes.spelt().into_iter().zip(effects).map(|(change, effect)| vec![change, effect]);
    section("Edits", "edits", &["Edit", "Effect"], rows.collect())
}

pub(super) fn comments(comments: &[Comment]) -> Vec<Block> {
    let mut rows = Rows::new();
    for (comment, number) in comments.iter().zip(1_usize..) {
        let place = lines(&[&comment.label, comment.caveat.as_deref().unwrap_or_default()]);
        for (version, own) in comment.versions.iter().zip(1_usize..) {
            let state = match version.closed {
                _ if comment.is_deleted => "deleted by one, changed by another",
                true => "closed",
                false => "open",
            };
            let which = match comment.versions.len() {
                1 => String::new(),
                all => format!("version {own} of {all}"),
            };
            let (number, state) = (number.to_string(), lines(&[state, &which]));
            rows.push(row(&[
                &number,
                &place,
                version.kind.word(),
                &state,
                &version.author,
                &version.text,
            ]));
        }
    }
    section("Comments", "comments", &["No.", "On", "Kind", "State", "Author", "Comment"], rows)
}

pub(super) fn errata(errata: &[Listed]) -> Vec<Block> {
    let rows = errata.iter().zip(1_usize..).map(|(Listed { step, erratum, .. }, number)| {
        let step = step.as_deref().unwrap_or("-");
        row(&[&number.to_string(), step, &erratum.says, &erratum.modelled, &erratum.why])
    });
    section("Errata", "errata", &["No.", "St", "The source", "Modelled", "Why"], rows.collect())
}

const TRACE: &str = "From test purpose to steps";

pub(super) fn purposes(purposes: &[Traced]) -> Vec<Block> {
    let rows = purposes.iter().flat_map(|Traced { verdict, links }| {
        links.iter().map(|link| {
            let role = if link.is_condition { "condition" } else { "check" };
            let mark = link.holds.map_or("", |holds| if holds { "✓ " } else { "✗ " });
            let found = format!("{mark}{}", link.found);
            row(&[&verdict.purpose.to_string(), &link.step, role, &link.expected, &found])
        })
    });
    section(TRACE, "purposes", &["TP", "St", "Role", "Expected", "In this run"], rows.collect())
}

pub(super) fn written_purposes(case: &TestCase, trace: &Trace) -> Vec<Block> {
    let rows = case.purposes.iter().map(|purpose| {
        let steps = trace.steps.iter().zip(&case.rows);
        let steps = steps.filter(|(_, row)| row.purposes.contains(&purpose.id));
        let checks: Vec<String> =
            steps.map(|(step, _)| format!("Step {}: {}", step.id, step.text)).collect();
        let checks =
            if checks.is_empty() { "No step checks it.".into() } else { checks.join("\n") };
        vec![purpose.id.to_string(), purpose.text.clone(), checks]
    });
    section(TRACE, "numbered", &["TP", "Test purpose", "Checked by"], rows.collect())
}

pub(super) fn contents(case: &TestCase) -> Vec<Block> {
    let mut blocks = Vec::new();
    for table in &case.contents {
        let rows = table.rows.iter().map(|own| {
            let ie = "\u{a0}".repeat(own.indent) + &own.ie;
            row(&[&ie, &own.value, &own.comment, &own.condition])
        });
        let head = &["Information Element", "Value/remark", "Comment", "Condition"];
        blocks.push(Block::Subheading(format!("Table {}: {}", table.table, table.title)));
        let derivation = Some(&table.derivation).filter(|path| !path.is_empty());
        blocks.extend(derivation.map(|path| Block::Paragraph(format!("Derivation path: {path}"))));
        blocks.push(Block::Table { class: "contents", head, rows: rows.collect() });
    }
    (!blocks.is_empty())
        .then_some(Block::Heading("Message contents"))
        .into_iter()
        .chain(blocks)
        .collect()
}
