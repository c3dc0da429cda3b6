//! A report in plain text. It is written a line at a time, so a long one takes no memory.

use std::fmt::{self, Display, Formatter, Write};

use super::Report;
use crate::review::Departures;
use crate::trace::{Event, Lane, Mark};

/// A longer list of subscribers, lanes or departures ends with a count of the rest.
const LONGEST_LIST: usize = 40;

/// Text from a capture must not drive the terminal.
struct Printable<'a>(&'a str);

impl Display for Printable<'_> {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let is_plain = self.0.bytes().all(|byte| matches!(byte, b' '..=b'~'));
        if !is_plain && self.0.contains(char::is_control) {
            f.pad(&self.0.replace(char::is_control, " "))
        } else {
            f.pad(self.0)
        }
    }
}

fn list(
    f: &mut Formatter,
    title: &str,
    lines: impl ExactSizeIterator<Item = String>,
) -> fmt::Result {
    let count = lines.len();
    if count > 0 {
        writeln!(f, "\n{title}:")?;
    }
    lines.take(LONGEST_LIST).try_for_each(|line| writeln!(f, "  {}", Printable(&line)))?;
    match count.saturating_sub(LONGEST_LIST) {
        0 => Ok(()),
        rest => writeln!(f, "  and {rest} more, which the JSON form lists"),
    }
}

impl Display for Report {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let trace = &self.trace;
        let width =
            trace.lanes.iter().map(|lane| lane.name.chars().count()).max().unwrap_or(0).max(4);
        writeln!(f, "{}\n", Printable(&trace.title))?;
        if trace.events.is_empty() {
            writeln!(f, "There is no signalling to show.")?;
        } else {
            writeln!(
                f,
                " frame       time  {:width$}    {:width$}  link    message",
                "from", "to"
            )?;
        }
        let divergence = self.departures.as_ref().and_then(Departures::divergence);
        let padded = |lane: &Lane| format!("{:width$}", Printable(&lane.name));
        let lanes: Vec<String> = trace.lanes.iter().map(padded).collect();
        // Padding is written a character at a time, which a string takes faster than a file.
        let mut lines = String::new();
        for (index, event) in trace.events.iter().enumerate() {
            lines.clear();
            self.write_event(&mut lines, event, &lanes, divergence == Some(index))?;
            f.write_str(&lines)?;
        }
        self.write_summary(f)?;
        self.departures.iter().try_for_each(|departures| write_departures(f, departures))
    }
}

impl Report {
    fn write_event(
        &self,
        f: &mut String,
        event: &Event,
        lanes: &[String],
        diverges: bool,
    ) -> fmt::Result {
        let [from, to] = [event.from, event.to].map(|lane| lanes.get(lane).map_or("", |name| name));
        let (frame, seconds, millis) =
            (event.frame.unwrap_or(0), event.time_ms / 1000, event.time_ms % 1000);
        write!(f, "{frame:6} {seconds:6}.{millis:03}  {from} -> {to}  {:6}  ", event.interface)?;
        for (index, layer) in event.layers().iter().enumerate() {
            write!(f, "{}{}", if index == 0 { "" } else { " + " }, Printable(&layer.message))?;
        }
        if !event.step_label.is_empty() {
            write!(f, "  (step {})", Printable(&event.step_label))?;
        }
        event.mark.into_iter().try_for_each(|mark| write!(f, "  [{}]", mark.word()))?;
        f.write_str(if diverges { "  <= first divergence" } else { "" })?;
        f.write_char('\n')?;
        for reason in event.reasons.iter().filter(|_| event.mark != Some(Mark::Ciphered)) {
            let clause = if reason.clause.is_empty() {
                String::new()
            } else {
                format!(" ({})", reason.clause)
            };
            writeln!(f, "{:19}! {}{clause}", "", Printable(&reason.text))?;
        }
        Ok(())
    }

    fn write_summary(&self, f: &mut Formatter) -> fmt::Result {
        let lanes = self
            .trace
            .lanes
            .iter()
            .filter_map(|lane| Some(format!("{}  {}", lane.name, lane.address?)));
        list(f, "Lanes", lanes.collect::<Vec<_>>().into_iter())?;
        let subscribers =
            self.subscribers.iter().map(|one| format!("{}  {} messages", one.name, one.messages));
        list(f, "Subscribers", subscribers)?;
        let omissions = self
            .omissions
            .iter()
            .map(|one| format!("{}: {}, from frame {}", one.what, one.count, one.first_frame));
        list(f, "Not shown", omissions)?;
        write!(f, "\n{} messages", self.trace.events.len())?;
        self.subscriber.iter().try_for_each(|name| write!(f, " of {name}"))?;
        write!(f, " in {} frames", self.frames)?;
        self.marks()
            .into_iter()
            .try_for_each(|(mark, count)| write!(f, ", {count} {}", mark.word()))?;
        match self.hidden_heartbeats {
            0 => writeln!(f, ".")?,
            count => writeln!(f, "; {count} heartbeats hidden.")?,
        }
        self.notices().try_for_each(|notice| writeln!(f, "{}", Printable(notice)))
    }
}

fn write_departures(f: &mut Formatter, departures: &Departures) -> fmt::Result {
    let Departures { flow, interfaces, matched, list: all, .. } = departures;
    writeln!(
        f,
        "\nAgainst {}, on {}: {matched} messages match.",
        Printable(flow),
        match interfaces.is_empty() {
            true => "no interface".to_owned(),
            false => interfaces.join(", "),
        }
    )?;
    match all.first() {
        Some(first) => writeln!(f, "First divergence: {}", Printable(&first.text))?,
        None if interfaces.is_empty() => {
            writeln!(f, "The two have no interface in common, so nothing was compared.")?
        }
        None => writeln!(f, "No divergence.")?,
    }
    list(f, "Departures", all.iter().map(|departure| departure.text.clone()))
}
