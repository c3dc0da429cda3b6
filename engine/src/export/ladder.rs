//! A trace as a ladder in plain text.

use std::fmt::Write;

use crate::inspect::gist;
use crate::trace::{Event, EventKind, Fate, Origin, Phase, StepStatus, Trace};

/// Columns from one lifeline to the next.
const PITCH: usize = 6;
const TEXT_WIDTH: usize = 64;

/// The events, then the steps that did not run, the findings, the verdicts and the invariants.
/// The preamble is folded to a line unless it is asked for, or an edit touched it.
pub fn ladder(trace: &Trace, with_preamble: bool) -> String {
    let preamble = trace.events.iter().take_while(|event| event.phase == Phase::Preamble).count();
    let (before, main) = trace.events.split_at(preamble);
    let unfolded = with_preamble || before.iter().any(|event| !event.edits.is_empty());
    let labels =
        trace.events.iter().map(|event| label(event).chars().count()).max().unwrap_or(0).max(4);
    let mut ladder = Ladder { trace, labels, text: format!("{}\n\n", printable(&trace.title)) };
    ladder.header();
    if unfolded {
        before.iter().for_each(|event| ladder.event(event));
    }
    if preamble > 0 {
        let text = if unfolded {
            "(end of the preamble)".to_owned()
        } else {
            format!("(preamble: {preamble} events)")
        };
        ladder.line("", "", &ladder.lifelines(), &text);
    }
    main.iter().for_each(|event| ladder.event(event));
    ladder.header();
    ladder.outcome();
    ladder.text
}

struct Ladder<'a> {
    trace: &'a Trace,
    /// The width of the step column.
    labels: usize,
    text: String,
}

fn label(event: &Event) -> String {
    event
        .frame
        .filter(|_| event.step_label.is_empty())
        .map_or_else(|| event.step_label.clone(), |frame| format!("#{frame}"))
}

/// Users' text must not drive the terminal.
fn printable(text: &str) -> String {
    text.chars().map(|c| if c.is_control() { ' ' } else { c }).collect()
}

fn wrap(text: &str) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split_whitespace() {
        match lines.last_mut() {
            Some(line) if line.len() + word.len() < TEXT_WIDTH => _ = write!(line, " {word}"),
            Some(_) => lines.push(format!("  {word}")),
            None => lines.push(word.to_owned()),
        }
    }
    lines
}

impl Ladder<'_> {
    fn line(&mut self, step: &str, time: &str, lanes: &[u8], text: &str) {
        // A document says in which order things happen, and not when.
        let time = if self.trace.origin == Origin::Document { "" } else { time };
        let line = format!(
            "{step:>0$} {time:>8}  {1}  {text}",
            self.labels,
            String::from_utf8_lossy(lanes)
        );
        self.plain(&line);
    }

    fn plain(&mut self, line: &str) {
        _ = writeln!(self.text, "{}", printable(line).trim_end());
    }

    fn lifelines(&self) -> Vec<u8> {
        let width = self.trace.lanes.len().saturating_sub(1) * PITCH + 1;
        (0..width).map(|column| if column % PITCH == 0 { b'|' } else { b' ' }).collect()
    }

    /// A combined node has its second name on a line of its own.
    fn header(&mut self) {
        for (part, step, time) in [(0, "step", "time"), (1, "", "")] {
            let names = self
                .trace
                .lanes
                .iter()
                .map(|lane| lane.name.split('+').nth(part).unwrap_or_default());
            let row: String = names.map(|name| format!("{name:PITCH$.*}", PITCH - 1)).collect();
            if !row.trim().is_empty() {
                self.line(step, time, row.as_bytes(), "");
            }
        }
    }

    fn event(&mut self, event: &Event) {
        let mut lanes = self.lifelines();
        let (from, to) = (event.from * PITCH, event.to * PITCH);
        let mut draw = |column: usize, mark: u8| lanes.get_mut(column).map(|cell| *cell = mark);
        let lines = if event.kind == EventKind::Message {
            (from.min(to) + 1..from.max(to)).for_each(|column| _ = draw(column, b'-'));
            let (column, head) = if from < to { (to - 1, b'>') } else { (to + 1, b'<') };
            draw(column, if event.fate == Fate::Delivered { head } else { b'x' });
            vec![message_text(event)]
        } else {
            draw(from, b'*');
            wrap(&format!("[{}] {}", event.title, event.text))
        };
        let time = format!("{}.{:03}", event.time_ms / 1000, event.time_ms % 1000);
        for (index, text) in lines.iter().enumerate() {
            match index {
                0 => self.line(&label(event), &time, &lanes, text),
                _ => self.line("", "", &self.lifelines(), text),
            }
        }
    }

    fn outcome(&mut self) {
        let trace = self.trace;
        self.plain("");
        for step in trace
            .steps
            .iter()
            .filter(|step| matches!(step.status, StepStatus::Skipped | StepStatus::Misprint))
        {
            self.plain(&format!(
                "Step {}: {}: {}",
                step.id,
                step.status,
                step.reason.as_deref().unwrap_or_default()
            ));
        }
        for finding in &trace.findings {
            let place =
                finding.step.as_ref().map(|step| format!("Step {step}: ")).unwrap_or_default();
            self.plain(&format!("{place}{}", finding.text));
        }
        for verdict in &trace.verdicts {
            let why = verdict
                .step
                .as_ref()
                .map(|step| format!(" at step {step}: {}", verdict.reason))
                .unwrap_or_default();
            self.plain(&format!("Purpose {}: {}{why}", verdict.purpose, verdict.judgement));
        }
        for invariant in &trace.invariants {
            self.plain(&format!(
                "{}: {}",
                invariant.id,
                if invariant.holds { "holds" } else { "BROKEN" }
            ));
            invariant.breaches.iter().for_each(|breach| self.plain(&format!("  {breach}")));
        }
    }
}

fn message_text(event: &Event) -> String {
    let names: Vec<&str> = event.layers().iter().map(|layer| layer.message.as_ref()).collect();
    let mark = match event.fate {
        Fate::Dropped => "  <= dropped",
        Fate::Lost => "  (lost: no coverage)",
        Fate::Delivered if !event.edits.is_empty() => "  <= edited",
        Fate::Delivered => "",
    };
    let name = if names.is_empty() { event.title.to_string() } else { names.join(" + ") };
    // A response's name does not tell that it refuses.
    let gist = gist(event, event.lead_layer());
    let cause = gist.key.filter(|key| gist.refuses && key.text != name);
    format!("{name}{}{mark}", cause.map(|key| format!(" [{}]", key.text)).unwrap_or_default())
}
