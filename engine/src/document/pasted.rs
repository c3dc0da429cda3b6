//! Text out of Word. It does not mark where a row ends, so that is told from what each column takes.

use super::block::{Block, Table, caption, heading, key, plain, spans_the_table};
use super::model::Direction;
use super::number::Span;

/// More than any header has, with its empty cells and the gaps between them.
const HEADER_LINES: usize = 24;

pub(super) fn blocks(text: &str) -> Vec<Block> {
    let text = plain(text);
    let lines: Vec<&str> = text.lines().collect();
    // An editor may have trimmed the tabs that stood for empty cells.
    let marks_empty_cells = lines.iter().any(|line| line.trim_end_matches(' ').ends_with('\t'));
    let (mut blocks, mut rest) = (Vec::new(), lines.as_slice());
    while let Some((line, after)) = rest.split_first() {
        if let Some(table) = header(rest) {
            let length = (1..rest.len())
                .find(|index| rest.get(*index..).is_some_and(ends_table))
                .unwrap_or(rest.len());
            let (own, after) = rest.split_at(length);
            Rows::read(table, own, marks_empty_cells, &mut blocks);
            rest = after;
        } else {
            blocks.extend((!is_blank(line)).then(|| Block::Paragraph((*line).to_owned())));
            rest = after;
        }
    }
    blocks
}

fn is_blank(text: &str) -> bool {
    text.trim().is_empty()
}

/// The first cells that hold anything, if the first line has one.
fn first_cells<'a>(lines: &[&'a str]) -> impl Iterator<Item = &'a str> {
    let count = if lines.first().is_some_and(|line| is_blank(line)) { 0 } else { HEADER_LINES };
    lines.iter().take(count).flat_map(|line| line.split('\t')).filter(|cell| !is_blank(cell))
}

fn header(lines: &[&str]) -> Option<Table> {
    let mut cells = first_cells(lines);
    Table::headed(cells.next().filter(|cell| cell.len() < 40)?, cells.next()?)
}

fn ends_table(lines: &[&str]) -> bool {
    let Some(line) = lines.first() else { return true };
    let is_outside = !line.starts_with('\t')
        && (caption(line).is_some() || heading(line).is_some() || is_change_mark(line));
    let explains_conditions = first_cells(lines).take(2).map(key).eq(["condition", "explanation"]);
    is_outside || explains_conditions || header(lines).is_some()
}

/// Such as "[End of change]", around the text of a change request.
fn is_change_mark(line: &str) -> bool {
    line.starts_with(['[', '<', '-', '*']) && key(line).starts_with("endof")
}

struct Rows<'a> {
    table: Table,
    width: usize,
    row: Vec<String>,
    blocks: &'a mut Vec<Block>,
}

impl Rows<'_> {
    fn read(table: Table, lines: &[&str], marks_empty_cells: bool, blocks: &mut Vec<Block>) {
        let titles = first_cells(lines).take_while(|cell| table.is_header_cell(cell));
        let titles: Vec<String> = titles.map(str::to_owned).collect();
        let width = match table {
            Table::Steps if titles.iter().any(|title| key(title) == "tp") => 6,
            Table::Steps => 4,
            Table::Contents => titles.len().max(2),
        };
        blocks.push(Block::Row(titles));
        let is_header = |line: &&&str| {
            line.split('\t').all(|cell| is_blank(cell) || table.is_header_cell(cell))
        };
        let (_, body) = lines.split_at(lines.iter().take_while(is_header).count());
        let first = lines.first().copied().unwrap_or_default();
        let mut rows = Rows { table, width, row: Vec::new(), blocks };
        if first.trim().contains('\t') {
            rows.tab_separated(body, marks_empty_cells);
        } else {
            rows.cell_a_line(body, first.starts_with('\t'), marks_empty_cells);
        }
        rows.end();
    }

    /// A line break inside a cell breaks the row too.
    fn tab_separated(&mut self, lines: &[&str], marks_empty_cells: bool) {
        for line in lines.iter().filter(|line| !line.trim_matches(' ').is_empty()) {
            let cells: Vec<&str> = line.split('\t').collect();
            let Some((first, others)) = cells.split_first() else { continue };
            let is_numbered = self.table == Table::Steps
                && Span::parse(first).is_some()
                && others.first().is_some_and(|text| text.contains(char::is_alphabetic));
            let may_be_short =
                !self.is_mid_list() && (self.table == Table::Contents || cells.len() >= self.width);
            if self.is_full() || is_numbered || (!marks_empty_cells && may_be_short) {
                self.end();
            }
            if !self.row.is_empty() {
                self.more(first);
            } else if spans_the_table(first) || (others.is_empty() && marks_empty_cells) {
                self.blocks.push(Block::Paragraph((*line).to_owned()));
                continue;
            } else {
                self.cell(first);
            }
            others.iter().for_each(|cell| self.cell(cell));
        }
    }

    /// If `is_tab_led`, a cell begins with a tab, and a line without one goes on with the last cell.
    fn cell_a_line(&mut self, lines: &[&str], is_tab_led: bool, marks_empty_cells: bool) {
        let is_gap = |line: &&str| line.trim_matches(' ').is_empty();
        for (index, line) in lines.iter().enumerate() {
            let after = lines.iter().skip(index + 1).take(HEADER_LINES).copied();
            if !is_gap(line) {
                match line.strip_prefix('\t') {
                    Some(cell) => self.cell(cell),
                    None if !is_tab_led && !self.is_mid_list() => self.cell(line),
                    None if self.row.is_empty() => {
                        self.blocks.push(Block::Paragraph((*line).to_owned()));
                    }
                    None => self.more(line),
                }
            } else if self.is_full() || self.row.iter().all(|cell| is_blank(cell)) {
                self.end();
            } else if marks_empty_cells {
                // The gap is an empty paragraph in a cell, if what follows fits the row.
                let next = after.skip_while(is_gap).take_while(|line| !is_gap(line));
                if self.row.len() + next.filter(|line| line.starts_with('\t')).count() > self.width
                {
                    self.end();
                }
            } else {
                self.cell("");
            }
        }
    }

    fn is_mid_list(&self) -> bool {
        self.row.last().is_some_and(|cell| cell.trim_end().ends_with(','))
    }

    fn is_full(&self) -> bool {
        self.row.len() >= self.width || self.row.first().is_some_and(|cell| spans_the_table(cell))
    }

    fn cell(&mut self, text: &str) {
        if self.is_full() {
            self.end();
        }
        let mark = text.trim();
        if self.table == Table::Steps && !mark.trim_matches('-').is_empty() {
            let (is_number, is_arrow) =
                (Span::parse(mark).is_some(), Direction::of(mark).is_some());
            match self.row.len() {
                0 if is_arrow => self.row.resize(2, String::new()),
                0 if mark.contains(' ') && !is_number && !spans_the_table(mark) => {
                    self.row.push(String::new());
                }
                2 | 3 if is_number => self.end(),
                2 if !is_arrow => return self.more(text),
                4 if mark.contains(char::is_alphabetic) && mark.len() > 4 => {
                    return self.more(text);
                }
                _ => {}
            }
        }
        self.row.push(text.to_owned());
    }

    fn more(&mut self, text: &str) {
        if let Some(cell) = self.row.last_mut() {
            cell.extend(["\n", text]);
        }
    }

    fn end(&mut self) {
        if !self.row.is_empty() {
            self.blocks.push(Block::Row(std::mem::take(&mut self.row)));
        }
    }
}
