//! What one row looks like. Its coordinates count from the row's top.

use super::rows::NOTE_LINE;
use super::text::width_of;
use super::{Anchor, Diagram, Family, Label, MARGIN, Row, RowKind, Span, Style};
use crate::inspect::gist;
use crate::trace::{Event, EventKind, Fate, Trace};

const BASELINE: f32 = 17.0;
const ARROW_Y: f32 = 24.0;
const ASIDE_BASELINE: f32 = 37.0;
const STEP_ROOM: f32 = 110.0;
const INTERFACE_ROOM: f32 = 60.0;
/// A label starts this far from the lifeline at its end of the arrow.
const INSET: f32 = 10.0;
const NOTE_ROOM: f32 = 440.0;
const NOTE_INSET: f32 = 9.0;
const MAX_NOTE_LINES: usize = 20;
/// Less of an IE than this would say nothing.
const LEAST_KEY_ROOM: f32 = 110.0;

#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Figure {
    /// Whose colour it has.
    pub family: Option<Family>,
    pub arrow: Option<Arrow>,
    pub frame: Option<Frame>,
    /// Where the double rule of a parallel step runs down the row.
    pub rail: Option<f32>,
    pub labels: Vec<Label>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Arrow {
    pub from: f32,
    /// Short of the receiver, if the message did not arrive.
    pub to: f32,
    pub y: f32,
    pub arrives: bool,
}

impl Arrow {
    /// SVG path data for the line.
    pub fn shaft(&self) -> String {
        format!("M{} {}H{}", self.from, self.y, self.to - 4.0 * (self.to - self.from).signum())
    }

    /// SVG path data for a head to fill, or for a cross to stroke if the message did not arrive.
    pub fn head(&self) -> String {
        let Arrow { to, y, .. } = self;
        let back = 8.0 * (self.from - to).signum();
        if self.arrives {
            format!("M{to} {y}l{back} -4v8z")
        } else {
            format!("M{to} {y}m-4 -4l8 8m0 -8l-8 8")
        }
    }
}

/// The box around a note, a timer or a stimulus.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Frame {
    pub kind: EventKind,
    pub x: f32,
    pub y: f32,
    pub width: f32,
    pub height: f32,
    /// The lifeline that it belongs to.
    pub lane_x: f32,
}

impl Diagram {
    /// `trace` is the one that the diagram was made from.
    pub fn figure(&self, trace: &Trace, row: &Row) -> Figure {
        match &row.kind {
            RowKind::Heading { title, aside, .. } => self.heading(title, aside),
            RowKind::Event { event, lanes, layer, parallel } => Figure {
                rail: parallel.then_some(3.0),
                ..self.event(trace, *event, *lanes, *layer).unwrap_or_default()
            },
        }
    }

    fn heading(&self, title: &str, aside: &str) -> Figure {
        let left = 28.0;
        let room = self.width - MARGIN - left;
        let aside = Span::new(aside, Style::Aside, room / 2.0);
        let room = room - Span::GAP - aside.style.width(&aside.text);
        let spans = vec![Span::new(title, Style::NoteTitle, room), aside];
        Figure { labels: vec![Label::new(left, 19.0, Anchor::Start, spans)], ..Figure::default() }
    }

    fn event(
        &self,
        trace: &Trace,
        index: usize,
        (from, to): (usize, usize),
        layer: usize,
    ) -> Option<Figure> {
        let event = trace.events.get(index)?;
        let ends = ((*self.lane_x.get(from)?)?, (*self.lane_x.get(to)?)?);
        let marks = marks(trace, index, event);
        let mut figure = match event.kind {
            EventKind::Message => self.message(event, ends, layer, marks),
            _ => self.note(event, ends.0, marks),
        };
        let interface = if (from, to) == (event.from, event.to) { event.interface } else { "NAS" };
        let gutter = [
            (MARGIN, Anchor::Start, step_span(event)),
            (self.gutter, Anchor::End, Span::new(interface, Style::Interface, INTERFACE_ROOM)),
        ];
        let written = gutter.into_iter().filter(|(.., span)| !span.text.is_empty());
        let labels = written.map(|(x, anchor, span)| Label::new(x, 20.0, anchor, vec![span]));
        figure.labels.splice(0..0, labels);
        Some(figure)
    }

    fn room(&self) -> f32 {
        self.width - MARGIN - self.gutter - INSET
    }

    fn message(
        &self,
        event: &Event,
        (from, to): (f32, f32),
        layer: usize,
        mut marks: Vec<Span>,
    ) -> Figure {
        let gist = gist(event, layer);
        if gist.refuses && event.mark.is_none() {
            marks.insert(0, Span::whole("reject", Style::Bad));
        }
        let lead = event.layers().get(layer);
        let name = lead.map_or(&event.title, |lead| &lead.message);
        let room = self.room() - width_of(&marks) - Span::GAP;
        let mut spans = vec![Span::new(name, Style::Title, room)];
        let room = room - width_of(&spans) - Span::GAP;
        if room >= LEAST_KEY_ROOM {
            // An HTTP response that is not described is named after its status already.
            let key = gist.key.filter(|key| key.text != **name);
            spans.extend(key.map(|key| Span::new(&key.text, Style::Key, room)));
        }
        spans.extend(marks);
        let aside = Span::new(&aside(event, layer), Style::Aside, self.room());
        let mut lines = vec![(BASELINE, spans)];
        lines.extend((!aside.text.is_empty()).then(|| (ASIDE_BASELINE, vec![aside])));
        // At the arrow's left end, or further left if a line would run off the diagram.
        let furthest = lines.iter().map(|(_, spans)| self.width - MARGIN - width_of(spans));
        let x = furthest.fold(from.min(to) + INSET, f32::min);
        let labels =
            lines.into_iter().map(|(y, spans)| Label::new(x, y, Anchor::Start, spans)).collect();
        let arrives = event.fate == Fate::Delivered;
        let to = if arrives { to } else { (from + (to - from) * 0.7).round() };
        Figure {
            family: Some(lead.map_or(Family::Other, |lead| Family::of_protocol(lead.protocol))),
            arrow: Some(Arrow { from, to, y: ARROW_Y, arrives }),
            labels,
            ..Figure::default()
        }
    }

    fn note(&self, event: &Event, lane_x: f32, marks: Vec<Span>) -> Figure {
        let mut lines = note_lines(event);
        if let Some(last) = lines.last_mut() {
            for mark in marks {
                last.push(mark);
                if width_of(last) > self.room() - 2.0 * NOTE_INSET {
                    last.pop();
                }
            }
        }
        let width =
            lines.iter().map(|line| width_of(line)).fold(0.0, f32::max).ceil() + 2.0 * NOTE_INSET;
        let x = (lane_x - 16.0).min(self.width - MARGIN - width);
        let height = lines.len() as f32 * NOTE_LINE + 7.0;
        let label = |(line, spans): (usize, Vec<Span>)| {
            Label::new(x + NOTE_INSET, 20.5 + line as f32 * NOTE_LINE, Anchor::Start, spans)
        };
        Figure {
            frame: Some(Frame { kind: event.kind, x, y: 5.0, width, height, lane_x }),
            labels: lines.into_iter().enumerate().map(label).collect(),
            ..Figure::default()
        }
    }
}

fn step_span(event: &Event) -> Span {
    match event.frame {
        Some(frame) if event.step_label.is_empty() => {
            Span::whole(&format!("#{frame}"), Style::Step)
        }
        _ => Span::new(&event.step_label, Style::Step, STEP_ROOM),
    }
}

/// At least that of [`step_span`]. A capture may have millions of frames, so their digits are only counted.
fn step_width(event: &Event, (hash, digit): (f32, f32)) -> f32 {
    match event.frame {
        _ if !event.step_label.is_empty() => Style::Step.width(&step_span(event).text),
        Some(frame) => hash + digit * (frame.checked_ilog10().unwrap_or(0) + 1) as f32,
        None => 0.0,
    }
}

/// Wide enough for any event's step beside its interface.
pub(super) fn gutter(trace: &Trace) -> f32 {
    let end_to_end = Style::Interface.width("NAS");
    // No digit is wider than 0.
    let number = (Style::Step.width("#"), Style::Step.width("0"));
    let needs = trace.events.iter().map(|event| {
        let interface = Style::Interface.width(event.interface).clamp(end_to_end, INTERFACE_ROOM);
        step_width(event, number) + interface
    });
    (MARGIN + needs.fold(50.0, f32::max) + 6.0).ceil()
}

/// The names of the messages that one travels in, and of those that it carries.
fn company(event: &Event, lead: usize) -> (impl Iterator<Item = &str>, impl Iterator<Item = &str>) {
    let (around, inside) = event.layers().split_at(lead.min(event.layers().len()));
    let own = inside.first().map_or("", |layer| layer.protocol);
    // A transfer or a cell group is only a part of its message, in the same protocol.
    let is_apart = move |protocol| protocol != own || Family::of_protocol(own) == Family::Nas;
    let inside = inside.iter().skip(1).filter(move |layer| is_apart(layer.protocol));
    (around.iter().map(|layer| &*layer.message), inside.map(|layer| &*layer.message))
}

pub(super) fn has_aside(event: &Event, lead: usize) -> bool {
    let (around, inside) = company(event, lead);
    around.chain(inside).next().is_some()
}

/// What a message travels in and what it carries, as "in A › B · with C".
fn aside(event: &Event, lead: usize) -> String {
    let (around, inside) = company(event, lead);
    let (around, mut inside): (Vec<&str>, Vec<&str>) = (around.collect(), inside.collect());
    inside.dedup();
    let parts = [("in", around, " › "), ("with", inside, ", ")];
    let said = parts.into_iter().filter(|(_, names, _)| !names.is_empty());
    let said = said.map(|(word, names, between)| format!("{word} {}", names.join(between)));
    said.collect::<Vec<_>>().join(" · ")
}

/// The title, with the text running on from it.
pub(super) fn note_lines(event: &Event) -> Vec<Vec<Span>> {
    let title = Span::new(&event.title, Style::NoteTitle, NOTE_ROOM);
    let indent = title.style.width(&title.text) + Span::GAP;
    let wrapped = Style::Note.wrap(&event.text, NOTE_ROOM, indent);
    let span = |line: &&str| (!line.is_empty()).then(|| Span::whole(line, Style::Note));
    let mut lines =
        vec![[Some(title), wrapped.first().and_then(span)].into_iter().flatten().collect()];
    let rest = wrapped.iter().take(MAX_NOTE_LINES).skip(1);
    lines.extend(rest.map(|line| span(line).into_iter().collect::<Vec<_>>()));
    if wrapped.len() > MAX_NOTE_LINES {
        lines.push(vec![Span::whole("…", Style::Note)]);
    }
    lines
}

fn marks(trace: &Trace, index: usize, event: &Event) -> Vec<Span> {
    let steps = trace.steps.iter().filter(|step| event.steps.contains(&step.id));
    let rows = steps.clone().flat_map(|step| &step.rows).filter(|row| row.event == Some(index));
    let holds = rows.flat_map(|row| &row.checks).map(|check| check.holds).reduce(|a, b| a && b);
    let has_erratum = steps
        .filter(|step| !step.errata.is_empty())
        .any(|step| step.rows.iter().find_map(|row| row.event) == Some(index));
    let fate = match event.fate {
        Fate::Dropped => Some(("dropped", Style::Edited)),
        Fate::Lost => Some(("lost", Style::Bad)),
        Fate::Delivered => (!event.edits.is_empty()).then_some(("edited", Style::Edited)),
    };
    let check =
        holds.map(|holds| if holds { ("✓ check", Style::Good) } else { ("✗ check", Style::Bad) });
    let captured = event
        .mark
        .map(|mark| (mark.word(), if mark.is_bad_news() { Style::Bad } else { Style::Aside }));
    let marks = [captured, fate, check, has_erratum.then_some(("erratum", Style::Erratum))];
    marks.into_iter().flatten().map(|(text, style)| Span::whole(text, style)).collect()
}
