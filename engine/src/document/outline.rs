//! Finding the test cases among paragraphs and rows.

use std::collections::BTreeSet;
use std::mem::take;

use super::block::{
    Block, Table, after_prefix, caption, derivation, heading, key, spans_the_table, tidy,
};
use super::model::{
    Arrow, Behaviour, Contents, ContentsRow, Direction, Named, Purpose, Written, WrittenStep,
};
use super::number::{Span, meant};

/// Those that have a step.
pub(super) fn test_cases(blocks: &[Block]) -> Vec<Written> {
    let mut reader = Reader::default();
    for block in blocks {
        match block {
            Block::Paragraph(text) => reader.paragraph(text),
            Block::Row(cells) => reader.row(cells),
        }
    }
    reader.cases.push(reader.case);
    reader.cases.retain(|case| case.steps().next().is_some());
    reader.cases
}

#[derive(Default)]
struct Reader {
    cases: Vec<Written>,
    case: Written,
    last_heading: (String, String),
    /// The conformance requirements quote other documents, tables and all.
    is_quoting: bool,
    in_purpose: bool,
    /// A caption that no table has taken yet.
    caption: Option<(String, String)>,
    table: Option<Table>,
}

impl Reader {
    fn paragraph(&mut self, text: &str) {
        if let Some((number, title)) = heading(text) {
            self.heading(number, title);
        } else if let Some(caption) = caption(text) {
            (self.table, self.in_purpose) = (None, false);
            self.case.captions.extend((!self.is_quoting).then(|| caption.clone()));
            self.caption = Some(caption);
        } else if let Some(path) = derivation(text) {
            self.begin(Table::Contents);
            self.case.contents.last_mut().into_iter().for_each(|own| own.derivation = path.clone());
        } else if let Some((id, rest)) = purpose_start(text).filter(|_| self.takes_purposes()) {
            self.case.purposes.push(Purpose { id, text: rest.to_owned(), steps: Vec::new() });
            self.in_purpose = true;
        } else if let Some(purpose) = self.case.purposes.last_mut().filter(|_| self.in_purpose) {
            purpose.text.extend([" ", text]);
        }
    }

    fn takes_purposes(&self) -> bool {
        !self.is_quoting && self.case.behaviours.is_empty()
    }

    fn heading(&mut self, number: &str, title: &str) {
        let words = key(title);
        if words.starts_with("testpurpose") {
            self.cases.push(take(&mut self.case));
            let parent = number.rsplit_once('.').map_or(number, |(parent, _)| parent);
            self.case.number = parent.to_owned();
            if self.last_heading.0 == parent {
                self.case.name = take(&mut self.last_heading.1);
            }
        }
        self.is_quoting = words.starts_with("conformancerequirement");
        (self.table, self.caption, self.in_purpose) = (None, None, false);
        self.last_heading = (number.to_owned(), tidy(title));
    }

    /// A header that is repeated without a caption goes on with its table.
    fn begin(&mut self, table: Table) {
        self.in_purpose = false;
        if self.table.replace(table) == Some(table) {
            return;
        }
        let (number, title) = self.caption.take().unwrap_or_default();
        match table {
            Table::Steps => {
                self.case.behaviours.push(Behaviour { table: number, title, steps: Vec::new() });
            }
            Table::Contents => self.case.contents.push(contents(number, title)),
        }
    }

    fn row(&mut self, cells: &[String]) {
        let filled: Vec<&str> =
            cells.iter().map(|cell| cell.trim()).filter(|cell| !cell.is_empty()).collect();
        let cell = |index: usize| cells.get(index).map_or("", String::as_str);
        if let Some(table) = Table::headed(cell(0), cell(1)) {
            return self.begin(table);
        }
        if self.table.is_some() {
            self.case.octets += cells.iter().map(String::len).sum::<usize>();
        }
        match (filled.as_slice(), self.table) {
            ([], _) => {}
            ([only], _) if derivation(only).is_some() || caption(cell(0)).is_some() => {
                self.paragraph(only);
            }
            _ if spans_the_table(cell(0)) => {}
            _ if key(cell(0)) == "condition" && key(cell(1)) == "explanation" => self.table = None,
            ([_, _, ..], Some(table)) if filled.iter().all(|cell| table.is_header_cell(cell)) => {}
            (_, Some(Table::Steps)) => {
                if let Some(behaviour) = self.case.behaviours.last_mut() {
                    add_step(&mut behaviour.steps, std::array::from_fn(cell));
                }
            }
            (_, Some(Table::Contents)) => {
                let [ie, value, comment, condition] = std::array::from_fn(|i| tidy(cell(i)));
                let indent = cell(0).chars().take_while(|c| *c == ' ').count();
                let row = ContentsRow { indent, ie, value, comment, condition };
                if let Some(contents) = self.case.contents.last_mut() {
                    contents.rows.push(row);
                }
            }
            (_, None) => {}
        }
    }
}

/// The number of "(1)", and anything after it on the line.
fn purpose_start(text: &str) -> Option<(u32, &str)> {
    let (id, rest) = text.trim().strip_prefix('(')?.split_once(')')?;
    let is_alone = rest.is_empty() || after_prefix(rest, "with").is_some();
    Some((id.trim().parse().ok().filter(|_| is_alone)?, rest))
}

fn contents(table: String, title: String) -> Contents {
    let (message, place) = title.split_once('(').unwrap_or((&title, ""));
    let message = after_prefix(message, "message ").unwrap_or(message).trim();
    // As in "SIB1 for Cell 2".
    let ends = [" message", " for ", " in ", " on ", " of ", " at ", ","];
    let end = ends.iter().filter_map(|end| message.find(end)).min();
    Contents {
        message: end.and_then(|end| message.get(..end)).unwrap_or(message).to_owned(),
        steps: Span::cited(place).iter().map(Span::to_string).collect(),
        table,
        title,
        ..Contents::default()
    }
}

fn add_step(steps: &mut Vec<WrittenStep>, cells: [&str; 6]) {
    let [id, text, direction, messages, purposes, verdict] = cells;
    let (id, text) = (tidy(id), tidy(text));
    // Under cells that are merged downwards, a row holds one more message of the same step.
    if !(id.is_empty() && text.is_empty()) || steps.is_empty() {
        let printed = Span::parse(&id);
        let (id, text) = match &printed {
            Some(span) => (span.to_string(), text),
            None if id.trim_matches('-').is_empty() => ("-".to_owned(), text),
            None if text.is_empty() => ("-".to_owned(), id),
            None => (id, text),
        };
        steps.push(WrittenStep { id, printed, text, ..WrittenStep::default() });
    }
    let Some(step) = steps.last_mut() else { return };
    let (direction, messages) = (Direction::of(direction), named(messages));
    if direction.is_some() || !messages.is_empty() {
        step.arrows.push(Arrow { direction, messages });
    }
    let purposes = purposes.split(|c: char| !c.is_ascii_digit());
    step.purposes.extend(purposes.filter_map(|id| id.parse::<u32>().ok()));
    match key(verdict).as_str() {
        "p" | "pass" => step.verdict = Some('P'),
        "f" | "fail" => step.verdict = Some('F'),
        _ => {}
    }
}

/// A message a line. The layer may stand on a line of its own, and a remark in brackets may follow.
fn named(cell: &str) -> Vec<Named> {
    let mut messages = Vec::new();
    let mut layer = String::new();
    for line in cell.lines() {
        let line = line.split('(').next().unwrap_or_default();
        let name = line.rsplit_once(':').map_or(line, |(before, name)| {
            layer = tidy(before);
            name
        });
        if name.contains(char::is_alphanumeric) {
            messages.push(Named { layer: take(&mut layer), name: tidy(name) });
        }
    }
    messages
}

/// Works out what follows from the tables as a whole.
pub(super) fn complete(case: &mut Written) {
    let mut taken = BTreeSet::new();
    for behaviour in &mut case.behaviours {
        let printed: Vec<&Span> = behaviour.steps.iter().flat_map(|step| &step.printed).collect();
        let mut meant = meant(&printed).into_iter();
        for step in &mut behaviour.steps {
            step.meant = step.printed.as_ref().and_then(|_| meant.next());
            if taken.contains(&step.id) {
                step.id = format!("{} (Table {})", step.id, behaviour.table);
            }
        }
        taken.extend(behaviour.steps.iter().map(|step| step.id.clone()));
    }
    let mut purposes = take(&mut case.purposes);
    for purpose in &mut purposes {
        purpose.text = tidy(&purpose.text);
        let steps = case.steps().filter(|step| step.purposes.contains(&purpose.id));
        purpose.steps = steps.map(|step| step.id.clone()).collect();
    }
    case.purposes = purposes;
}
