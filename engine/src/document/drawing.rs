//! A test case's rows as the steps and events of a trace.

use super::model::{Arrow, Behaviour, Direction, Written, WrittenStep};
use super::names;
use crate::trace::{
    Event, EventKind, Lane, LaneGroup, LayerName, Origin, Phase, Row, Step, StepStatus, Trace,
};

const UE: usize = 0;
const SIMULATOR: usize = 1;

/// Every row with its table. A parallel table stands after the first row that cites it.
pub(super) fn in_order(case: &Written) -> Vec<(&Behaviour, &WrittenStep)> {
    fn rows(table: &Behaviour) -> impl Iterator<Item = (&Behaviour, &WrittenStep)> {
        table.steps.iter().map(move |step| (table, step))
    }
    let (mut waiting, main): (Vec<_>, Vec<_>) =
        case.behaviours.iter().partition(|table| table.is_parallel());
    let mut ordered = Vec::new();
    for (table, step) in main.into_iter().flat_map(rows) {
        ordered.push((table, step));
        let cited = waiting.extract_if(.., |parallel| parallel.is_cited_in(&step.text));
        ordered.extend(cited.flat_map(rows));
    }
    ordered.extend(waiting.into_iter().flat_map(rows));
    ordered
}

impl Behaviour {
    pub fn is_cited_in(&self, text: &str) -> bool {
        let mut words =
            text.split([' ', ',', '(', ')']).map(|word| word.trim_end_matches(['.', ':']));
        !self.table.is_empty() && text.contains(&self.table) && words.any(|word| word == self.table)
    }
}

/// Its steps are those of [`in_order`].
pub(super) fn trace(case: &Written) -> Trace {
    let lane = |name: &str, group| Lane { name: name.to_owned(), group, address: None };
    let mut trace = Trace {
        title: format!("{} (as written, not executed)", case.title()),
        origin: Origin::Document,
        lanes: vec![lane("UE", LaneGroup::Ue), lane("SS", LaneGroup::Core)],
        ..Trace::default()
    };
    for (table, step) in in_order(case) {
        let label = step.id.split(" (Table").next().unwrap_or_default();
        let mut events: Vec<Event> = step.arrows.iter().flat_map(|one| arrows(step, one)).collect();
        if events.is_empty() {
            events.push(note(step));
        }
        let mut rows = Vec::new();
        for mut event in events {
            event.steps.push(step.id.clone());
            label.clone_into(&mut event.step_label);
            rows.push(Row {
                label: label.to_owned(),
                expected: expected(&trace, &event),
                text: String::new(),
                event: Some(trace.events.len()),
                checks: Vec::new(),
            });
            trace.events.push(event);
        }
        trace.steps.push(Step {
            id: step.id.clone(),
            status: StepStatus::Written,
            text: step.text.clone(),
            reason: None,
            procedure: None,
            thread: table.is_parallel().then(|| format!("Table {}", table.table)),
            purpose: step.purposes.first().copied(),
            rows,
            errata: Vec::new(),
            unconfirmed: None,
        });
    }
    trace
}

fn expected(trace: &Trace, event: &Event) -> String {
    let (from, to) = (trace.lane_name(event.from), trace.lane_name(event.to));
    if from == to { from.to_owned() } else { format!("{from} → {to}: {}", event.title) }
}

fn arrows(step: &WrittenStep, arrow: &Arrow) -> Vec<Event> {
    let ends: &[(usize, usize)] = match arrow.direction {
        Some(Direction::Uplink) => &[(UE, SIMULATOR)],
        Some(Direction::Downlink) => &[(SIMULATOR, UE)],
        Some(Direction::Both) => &[(UE, SIMULATOR), (SIMULATOR, UE)],
        None => &[],
    };
    let layers = arrow.messages.iter().map(|named| LayerName {
        protocol: names::protocol(named),
        message: named.name.clone().into(),
        instance: usize::MAX,
    });
    let written: Vec<LayerName> = layers.collect();
    let names: Vec<&str> = arrow.messages.iter().map(|named| named.name.as_str()).collect();
    let events = ends.iter().map(|(from, to)| Event {
        title: if names.is_empty() { "(not named)".into() } else { names.join(" + ").into() },
        text: step.text.clone(),
        written: written.clone(),
        ..Event::new(EventKind::Message, Phase::Main, 0, *from, *to)
    });
    events.collect()
}

fn note(step: &WrittenStep) -> Event {
    let is_the_ues = ["The UE ", "UE ", "Check"].iter().any(|start| step.text.starts_with(start));
    let lane = if is_the_ues { UE } else { SIMULATOR };
    let title = match &step.printed {
        Some(span) if span.is_range() => "Steps",
        Some(_) => "Step",
        None => "Note",
    };
    Event {
        title: title.into(),
        text: step.text.clone(),
        ..Event::new(EventKind::Note, Phase::Main, 0, lane, lane)
    }
}
