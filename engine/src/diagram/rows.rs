//! Which events a view shows, and how tall each row is.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::RangeInclusive;

use super::figure::{has_aside, note_lines};
use super::{Family, Fold, View};
use crate::trace::{Event, EventKind, Fate, LaneGroup, Phase, Trace};

const HEADING_HEIGHT: f32 = 30.0;
const MESSAGE_HEIGHT: f32 = 32.0;
const ASIDE_HEIGHT: f32 = 12.0;
pub(super) const NOTE_LINE: f32 = 16.0;
const NOTE_PADDING: f32 = 16.0;

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Row {
    pub y: f32,
    pub height: f32,
    pub kind: RowKind,
}

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum RowKind {
    #[non_exhaustive]
    Event {
        event: usize,
        /// The lanes that it is drawn between: not the event's own if it is NAS end to end.
        lanes: (usize, usize),
        /// The layer that it is named after.
        layer: usize,
        /// It belongs to a step that runs beside the others.
        parallel: bool,
    },
    #[non_exhaustive]
    Heading {
        /// What a click on it folds or unfolds.
        fold: Option<Fold>,
        folded: bool,
        title: String,
        aside: String,
    },
}

impl Row {
    pub fn event(&self) -> Option<usize> {
        match self.kind {
            RowKind::Event { event, .. } => Some(event),
            RowKind::Heading { .. } => None,
        }
    }
}

/// The generic procedures that ran: the events from the first of each to its last, and its title.
pub(super) fn procedures(trace: &Trace) -> Vec<(Fold, RangeInclusive<usize>, String)> {
    let procedures = trace.steps.iter().filter_map(|step| {
        let events = step.rows.iter().filter_map(|row| row.event);
        let word = if step.id.contains('-') { "Steps" } else { "Step" };
        let title = format!("{word} {}: {}", step.id, step.procedure.as_ref()?);
        Some((Fold::Procedure(step.id.clone()), events.clone().min()?..=events.max()?, title))
    });
    procedures.collect()
}

struct Stack(Vec<Row>);

impl Stack {
    fn push(&mut self, height: f32, kind: RowKind) {
        let y = self.0.last().map_or(0.0, |row| row.y + row.height);
        self.0.push(Row { y, height, kind });
    }

    fn fold(&mut self, view: &View, fold: &Fold, title: &str, events: usize) {
        let (folded, aside) = (view.folded.contains(fold), format!("{events} events"));
        let (fold, title) = (Some(fold.clone()), title.to_owned());
        self.push(HEADING_HEIGHT, RowKind::Heading { fold, folded, title, aside });
    }

    fn heading(&mut self, title: &str, aside: &str) {
        let (title, aside) = (title.to_owned(), aside.to_owned());
        self.push(HEADING_HEIGHT, RowKind::Heading { fold: None, folded: false, title, aside });
    }
}

pub(super) fn place(trace: &Trace, view: &View, lane_x: &[Option<f32>]) -> Vec<Row> {
    let preamble = trace.events.iter().take_while(|event| event.phase == Phase::Preamble).count();
    let procedures = procedures(trace);
    let threads: BTreeMap<&str, &str> =
        trace.steps.iter().filter_map(|step| Some((&*step.id, step.thread.as_deref()?))).collect();
    let joined = if view.nas_end_to_end { Joined::of(trace) } else { Joined::default() };
    let (mut stack, mut begun) = (Stack(Vec::with_capacity(trace.events.len())), BTreeSet::new());
    let (range, preamble_folded) = (view.range(trace), view.folded.contains(&Fold::Preamble));
    for (index, event) in trace.events.iter().enumerate().filter(|(at, _)| range.contains(at)) {
        if index == *range.start() && index < preamble {
            stack.fold(view, &Fold::Preamble, "Preamble", preamble);
        } else if index == preamble && index > *range.start() && !preamble_folded {
            stack.heading("End of the preamble", "");
        }
        let mut folded = index < preamble && preamble_folded;
        for (fold, events, title) in &procedures {
            if index == *events.start() && !folded {
                stack.fold(view, fold, title, events.end() - events.start() + 1);
            }
            // What another step calls for in the meantime is not part of the procedure.
            let is_own = |id: &String| matches!(fold, Fold::Procedure(of) if of == id);
            let own = event.steps.is_empty() || event.steps.iter().any(is_own);
            folded |= events.contains(&index) && own && view.folded.contains(fold);
        }
        let (lanes, layer) = joined
            .arrows
            .get(&index)
            .copied()
            .unwrap_or_else(|| ((event.from, event.to), event.lead_layer()));
        let passed_over = folded || joined.absorbed.contains(&index);
        // An edited message stays in sight even inside a fold.
        if (passed_over && event.edits.is_empty()) || !shows(trace, view, lane_x, event, lanes) {
            continue;
        }
        let beside: Option<Vec<_>> =
            event.steps.iter().map(|id| threads.get(id.as_str())).collect();
        let thread = beside.and_then(|threads| threads.first().copied());
        if let Some(thread) = thread.filter(|thread| begun.insert(**thread)) {
            stack.heading("In parallel", thread);
        }
        let height = match event.kind {
            EventKind::Message if has_aside(event, layer) => MESSAGE_HEIGHT + ASIDE_HEIGHT,
            EventKind::Message => MESSAGE_HEIGHT,
            _ => note_lines(event).len() as f32 * NOTE_LINE + NOTE_PADDING,
        };
        stack.push(
            height,
            RowKind::Event { event: index, lanes, layer, parallel: thread.is_some() },
        );
    }
    stack.0
}

fn group(trace: &Trace, lane: usize) -> Option<LaneGroup> {
    trace.lanes.get(lane).map(|lane| lane.group)
}

fn shows(
    trace: &Trace,
    view: &View,
    lane_x: &[Option<f32>],
    event: &Event,
    (from, to): (usize, usize),
) -> bool {
    let placed = |lane: usize| lane_x.get(lane).is_some_and(Option::is_some);
    let at_ue = [from, to].into_iter().any(|lane| group(trace, lane) == Some(LaneGroup::Ue));
    let is_step = !event.steps.is_empty();
    placed(from)
        && placed(to)
        && match event.kind {
            EventKind::Message => {
                let is_hidden = |family: &Family| Family::of(event) == Some(*family);
                (at_ue || !view.test_case) && !view.hidden_families.iter().any(is_hidden)
            }
            EventKind::Stimulus => true,
            EventKind::Timer => at_ue || is_step || !view.test_case,
            EventKind::Note => view.notes && (is_step || !view.test_case),
        }
}

/// NAS messages whose two hops are drawn as one arrow.
#[derive(Default)]
struct Joined {
    /// By the event at the UE: the lanes at the ends, and the NAS layer.
    arrows: BTreeMap<usize, ((usize, usize), usize)>,
    /// Hops between the access and the core that do nothing but carry one of them.
    absorbed: BTreeSet<usize>,
}

impl Joined {
    fn of(trace: &Trace) -> Joined {
        let delivered = trace.events.iter().enumerate().filter(|(_, e)| e.fate == Fate::Delivered);
        let with_nas = delivered.filter_map(|(index, event)| {
            let mut layers = event.layers().iter().enumerate();
            let (layer, name) =
                layers.find(|(_, layer)| Family::of_protocol(layer.protocol) == Family::Nas)?;
            Some((index, event, layer, name.instance))
        });
        let end = |event: &Event, wanted: LaneGroup| {
            [event.from, event.to].into_iter().find(|lane| group(trace, *lane) == Some(wanted))
        };
        let core_hops: BTreeMap<usize, (usize, &Event, usize)> = with_nas
            .clone()
            .filter(|(_, event, ..)| end(event, LaneGroup::Access).is_some())
            .filter_map(|(index, event, _, instance)| {
                Some((instance, (index, event, end(event, LaneGroup::Core)?)))
            })
            .collect();
        let mut joined = Joined::default();
        for (index, event, layer, instance) in with_nas {
            let (Some(ue), Some((other, hop, core))) =
                (end(event, LaneGroup::Ue), core_hops.get(&instance))
            else {
                continue;
            };
            let lanes = if event.from == ue { (ue, *core) } else { (*core, ue) };
            joined.arrows.insert(index, (lanes, event.lead_from(layer)));
            if Family::of(hop) == Some(Family::Nas) {
                joined.absorbed.insert(*other);
            }
        }
        joined
    }
}
