//! The steps in the layout of a test case in TS 36.523-1 and TS 38.523-1.

use handover_wire::{PROTOCOLS, same_name};

use super::purposes::went_well;
use super::{Block, Listed, lines};
use crate::comments::Comment;
use crate::document::TestCase;
use crate::flow::{Expectation, StepSpec};
use crate::trace::{Event, Judgement, Phase, Row, Step, StepStatus, Trace};

const HEAD: &[&str] = &["St", "Procedure", "U - S", "Message", "TP", "Verdict"];
const LEGEND: &str = "U - S is the direction between the UE and the network. A message inside the \
                      network has its route instead. Verdict is what this run gave: P pass, F fail, \
                      I inconclusive.";
const NOTHING: &str = "-";

/// Each row is given with the title of its table. The tables keep the order of their first rows.
fn tables(rows: Vec<(String, Vec<String>)>) -> Vec<Block> {
    let mut tables: Vec<(String, Vec<Vec<String>>)> = Vec::new();
    for (title, row) in rows {
        match tables.iter_mut().find(|(own, _)| *own == title) {
            Some((_, rows)) => rows.push(row),
            None => tables.push((title, vec![row])),
        }
    }
    let blocks = tables.into_iter().flat_map(|(title, rows)| {
        [Block::Subheading(title), Block::Table { class: "steps", head: HEAD, rows }]
    });
    [Block::Heading("Steps")].into_iter().chain(blocks).collect()
}

pub(super) fn of_run(
    specs: &[StepSpec],
    trace: &Trace,
    comments: &[Comment],
    errata: &[Listed],
) -> Vec<Block> {
    let mut rows = Vec::new();
    for (index, (spec, step)) in specs.iter().zip(&trace.steps).enumerate() {
        let title = match (&step.thread, spec.phase) {
            (Some(thread), _) => format!("Parallel behaviour: {thread}"),
            (None, Phase::Preamble) => "Preamble".to_owned(),
            (None, Phase::Main) => "Main behaviour".to_owned(),
        };
        let own = errata.iter().map(|listed| listed.step.as_ref() == Some(&step.id));
        let references = see("Errata", own.collect()) + &see_comments(comments, index);
        let purpose = step.purpose.map_or(NOTHING.to_owned(), |purpose| purpose.to_string());
        let judged = [purpose, verdict(trace, step).to_owned()];
        let mut own: Vec<[String; 4]> =
            spec.expect.iter().zip(&step.rows).map(|(spec, row)| cells(trace, spec, row)).collect();
        // Rows with numbers of their own stand under a row for the step, as a range does.
        if step.rows.first().is_none_or(|first| first.label != step.id) {
            own.insert(0, [&step.id, "", NOTHING, NOTHING].map(str::to_owned));
        }
        let mut previous = None;
        for [number, detail, direction, message] in own {
            let (procedure, judged) = match previous {
                None => (lines(&[&described(step), &detail, &references]), judged.clone()),
                Some(_) => (detail, [NOTHING; 2].map(str::to_owned)),
            };
            let shown = if previous.as_ref() == Some(&number) { "" } else { &number }.to_owned();
            let row = [shown, procedure, direction, message].into_iter().chain(judged);
            rows.push((title.clone(), row.collect()));
            previous = Some(number);
        }
    }
    let last = if rows.is_empty() { "None." } else { LEGEND };
    tables(rows).into_iter().chain([Block::Paragraph(last.to_owned())]).collect()
}

pub(super) fn of_test_case(case: &TestCase, trace: &Trace, comments: &[Comment]) -> Vec<Block> {
    let or_nothing = |text: String| if text.is_empty() { NOTHING.to_owned() } else { text };
    let rows = trace.steps.iter().zip(&case.rows).enumerate().map(|(index, (step, row))| {
        let purposes: Vec<String> = row.purposes.iter().map(u32::to_string).collect();
        let cells = [
            step.rows.first().map(|first| first.label.clone()).unwrap_or_default(),
            lines(&[&described(step), &see_comments(comments, index)]),
            row.directions.join("\n"),
            row.messages.join("\n"),
            purposes.join(", "),
            row.verdict.map(String::from).unwrap_or_default(),
        ];
        (row.table.clone(), cells.map(or_nothing).to_vec())
    });
    tables(rows.collect())
}

/// Its text, and what a reader should know of it.
fn described(step: &Step) -> String {
    let aside = |lead: &str, text: &Option<String>| {
        text.as_ref().map(|text| format!("{lead}{text}")).unwrap_or_default()
    };
    let status = match step.status {
        StepStatus::Executed | StepStatus::Written => String::new(),
        status => aside(&format!("[{status}] "), &step.reason),
    };
    let unconfirmed = aside("Unconfirmed: ", &step.unconfirmed);
    lines(&[&step.text, &aside("Generic procedure: ", &step.procedure), &status, &unconfirmed])
}

fn see_comments(comments: &[Comment], step: usize) -> String {
    see("Comments", comments.iter().map(|comment| comment.step == Some(step)).collect())
}

/// Refers to the items of a numbered list that are the step's own.
fn see(list: &str, is_own: Vec<bool>) -> String {
    let numbers = is_own.into_iter().zip(1_usize..).filter(|(is_own, _)| *is_own);
    let numbers: Vec<String> = numbers.map(|(_, number)| number.to_string()).collect();
    if numbers.is_empty() { String::new() } else { format!("({list}: {}) ", numbers.join(", ")) }
}

fn verdict(trace: &Trace, step: &Step) -> &'static str {
    let verdict = trace.verdicts.iter().find(|verdict| Some(verdict.purpose) == step.purpose);
    match verdict.map(|verdict| verdict.judgement).zip(went_well(step)) {
        None => NOTHING,
        // What the UE does after a failed condition proves nothing.
        Some((Judgement::Inconclusive, _)) => "I",
        Some((_, true)) => "P",
        Some((_, false)) => "F",
    }
}

/// St, Procedure, U - S and Message for one event that a step calls for.
fn cells(trace: &Trace, spec: &Expectation, row: &Row) -> [String; 4] {
    let event = row.event.and_then(|event| trace.events.get(event));
    let checks = row.checks.iter().map(|check| match check.holds {
        true => format!("✓ {}: {}", check.ie, check.found),
        false => format!("✗ {} is {}; it should be {}", check.ie, check.found, check.expected),
    });
    let absence = match event {
        Some(_) => "",
        None if spec.optional => "[optional; not in this run]",
        None => "[not in this run]",
    };
    let detail = lines(&[&row.text, absence, &checks.collect::<Vec<_>>().join("\n")]);
    if spec.message.is_empty() {
        let what = if row.text.is_empty() { format!("[{}]", row.expected) } else { String::new() };
        return [row.label.clone(), lines(&[&what, &detail]), NOTHING.into(), NOTHING.into()];
    }
    let (from, to) = match event {
        Some(event) => (trace.lane_name(event.from), trace.lane_name(event.to)),
        None => (spec.from.map_or("", |node| node.name()), spec.to.map_or("", |node| node.name())),
    };
    let (direction, route) = match (from, to) {
        ("UE", _) => ("-->", String::new()),
        (_, "UE") => ("<--", String::new()),
        ("", "") => (NOTHING, String::new()),
        _ => (NOTHING, format!("{from} → {to}")),
    };
    let names: Vec<String> =
        spec.message.iter().map(|name| with_layer(event, &name.value)).collect();
    [row.label.clone(), detail, direction.to_owned(), lines(&[&route, &names.join("\n")])]
}

/// A message at the UE as a test case writes it, such as "5GMM: UL NAS TRANSPORT".
fn with_layer(event: Option<&Event>, name: &str) -> String {
    let mut layers = event.into_iter().flat_map(Event::layers);
    let sent = layers.find(|layer| same_name(&layer.message, name)).map(|layer| layer.protocol);
    let mut known = PROTOCOLS
        .iter()
        .filter(|protocol| protocol.messages.iter().any(|kind| same_name(kind.def.name, name)));
    // Unless it was sent, a name that two protocols have does not tell.
    let only = known.next().filter(|_| known.next().is_none()).map(|protocol| protocol.name);
    let layer = match sent.or(only).unwrap_or_default() {
        "nr-rrc" => "NR RRC: ",
        "lte_rrc" => "RRC: ",
        "nas-5gs" | "nas-eps" if name.contains(" TEST ") => "TC: ",
        "nas-5gs" if name.starts_with("PDU SESSION") || name.starts_with("5GSM") => "5GSM: ",
        "nas-5gs" => "5GMM: ",
        "nas-eps" => "NAS: ",
        "sip" => "SIP: ",
        _ => "",
    };
    format!("{layer}{name}")
}
