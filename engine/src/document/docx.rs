//! The body of a .docx file (ECMA-376 WordprocessingML), with or without its tracked changes.

use std::io::Read;
use std::mem::take;

use flate2::bufread::DeflateDecoder;
use quick_xml::Reader;
use quick_xml::escape::resolve_xml_entity;
use quick_xml::events::{BytesStart, Event};
use rawzip::{CompressionMethod, ZipArchive};

use super::block::{Block, plain};
use super::{MAX_BYTES, MAX_PIECES, too_many_pieces};
use crate::error::Error;
use crate::text::read_text;

/// Elements whose text is no part of the body: field codes, drawings, tab stops, old formatting.
const PASSED_OVER: &str = "instrText delInstrText drawing pict object AlternateContent tabs \
                           pPrChange rPrChange trPrChange tcPrChange tblPrChange";

/// Word nests about ten elements for a table, and few documents have a table in a table.
const MAX_DEPTH: usize = 256;

pub(super) struct Body {
    pub blocks: Vec<Block>,
    pub has_tracked_changes: bool,
}

pub(super) fn read(file: &[u8], before_changes: bool) -> Result<Body, Error> {
    let xml = read_text(&main_part(file)?).map_err(|_| damaged("its body is not text"))?;
    let mut walker = Walker { before_changes, ..Walker::default() };
    walker.walk(&xml).map_err(damaged)?;
    match walker.depth {
        _ if walker.pieces() > MAX_PIECES => Err(too_many_pieces()),
        0 => Ok(Body { blocks: walker.blocks, has_tracked_changes: walker.has_tracked_changes }),
        1..=MAX_DEPTH => Err(damaged("its body is cut short")),
        _ => Err(damaged(format!("its XML nests deeper than the limit of {MAX_DEPTH} levels"))),
    }
}

fn damaged(cause: impl std::fmt::Display) -> Error {
    Error::new(format!("the .docx file is damaged: {cause}"))
        .hint("copy it again, or open it in Word and save it")
}

/// No other part is inflated.
fn main_part(file: &[u8]) -> Result<Vec<u8>, Error> {
    let archive = ZipArchive::from_slice(file).map_err(damaged)?;
    let mut entries = archive.entries();
    while let Some(record) = entries.next_entry().map_err(damaged)? {
        // Word for the web calls it document2.xml.
        if !matches!(record.file_path().as_ref(), b"word/document.xml" | b"word/document2.xml") {
            continue;
        }
        if record.uncompressed_size_hint() > MAX_BYTES as u64 {
            return Err(inflates_too_far());
        }
        let entry = archive.get_entry(record.wayfinder()).map_err(damaged)?;
        let source: Box<dyn Read> = if record.compression_method() == CompressionMethod::DEFLATE {
            Box::new(DeflateDecoder::new(entry.data()))
        } else {
            Box::new(entry.data())
        };
        // The size that the zip states may be a lie.
        let mut part = Vec::new();
        let mut bounded = entry.verifying_reader(source).take(MAX_BYTES as u64 + 1);
        bounded.read_to_end(&mut part).map_err(damaged)?;
        return if part.len() > MAX_BYTES { Err(inflates_too_far()) } else { Ok(part) };
    }
    Err(Error::new("this is a zip file, but not a Word document")
        .hint("if the .docx is inside it, unpack it first"))
}

fn inflates_too_far() -> Error {
    Error::new(format!("the document inflates past the limit of {} MiB", MAX_BYTES >> 20))
        .hint("copy the test case into a document of its own")
}

#[derive(Default)]
struct Cell {
    text: String,
    /// Where it starts in the table's grid.
    column: usize,
    is_gone: bool,
}

#[derive(Default)]
struct Walker {
    before_changes: bool,
    has_tracked_changes: bool,
    blocks: Vec<Block>,
    /// How many elements are open, and how many of them are tables. An inner table is its cell's text.
    depth: usize,
    tables: usize,
    /// The properties that are open: "pPr" of a paragraph, or "trPr" of a row.
    in_paragraph_properties: bool,
    in_row_properties: bool,
    in_text: bool,
    paragraph: String,
    /// The paragraph's mark is not in this version, so the next paragraph runs on.
    runs_on: bool,
    rows: Vec<Vec<Cell>>,
    row: Vec<Cell>,
    row_is_gone: bool,
    next_column: usize,
    rows_and_cells: usize,
}

fn attribute(element: &BytesStart, name: &str) -> Option<String> {
    let mut attributes = element.attributes();
    attributes
        .with_checks(false)
        .flatten()
        .find(|one| one.key.local_name().as_ref() == name)
        .map(|one| one.value.into_owned())
}

impl Walker {
    fn pieces(&self) -> usize {
        self.blocks.len() + self.rows_and_cells
    }

    /// Stops at the end, or at a limit.
    fn walk(&mut self, xml: &str) -> Result<(), quick_xml::Error> {
        let mut reader = Reader::from_str(xml);
        reader.config_mut().expand_empty_elements = true;
        while self.depth <= MAX_DEPTH && self.pieces() <= MAX_PIECES {
            match reader.read_event()? {
                Event::Start(element) if self.open(&element) => self.depth += 1,
                Event::Start(element) => _ = reader.read_to_end(element.name())?,
                Event::End(element) => self.close(element.local_name().as_ref()),
                Event::Text(text) if self.in_text => self.paragraph.push_str(&text),
                Event::CData(text) if self.in_text => self.paragraph.push_str(&text),
                Event::GeneralRef(name) if self.in_text => match name.resolve_char_ref()? {
                    Some(character) => self.paragraph.push(character),
                    None => self.paragraph.push_str(resolve_xml_entity(&name).unwrap_or_default()),
                },
                Event::Eof => break,
                _ => {}
            }
        }
        Ok(())
    }

    /// Says whether to read what is inside it.
    fn open(&mut self, element: &BytesStart) -> bool {
        let name = element.local_name();
        let columns = || attribute(element, "val").and_then(|count| count.parse::<u8>().ok());
        match name.as_ref() {
            name @ ("ins" | "moveTo" | "cellIns") => return self.change(name, self.before_changes),
            name @ ("del" | "moveFrom" | "cellDel") => {
                return self.change(name, !self.before_changes);
            }
            "t" | "delText" => self.in_text = true,
            "tab" => self.paragraph.push('\t'),
            "br" | "cr" => self.paragraph.push('\n'),
            "noBreakHyphen" => self.paragraph.push('-'),
            "sym" => self.paragraph.extend(
                attribute(element, "char")
                    .and_then(|code| char::from_u32(u32::from_str_radix(&code, 16).ok()?)),
            ),
            "pPr" => self.in_paragraph_properties = true,
            "trPr" => self.in_row_properties = true,
            "tbl" => {
                if self.tables == 0 {
                    self.end_paragraph();
                }
                self.tables += 1;
            }
            "tc" if self.tables == 1 => {
                self.row.push(Cell { column: self.next_column, ..Cell::default() });
                self.next_column += 1;
            }
            "gridBefore" if self.tables == 1 => self.next_column = columns().unwrap_or(0).into(),
            "gridSpan" if self.tables == 1 => {
                self.next_column += usize::from(columns().unwrap_or(1).saturating_sub(1));
            }
            name => return !PASSED_OVER.split(' ').any(|other| other == name),
        }
        true
    }

    /// A change marks a cell, a row, the end of a paragraph, or the runs inside it.
    fn change(&mut self, name: &str, is_gone: bool) -> bool {
        self.has_tracked_changes = true;
        if name.starts_with("cell") {
            if let Some(cell) = self.row.last_mut().filter(|_| self.tables == 1) {
                cell.is_gone |= is_gone;
            }
        } else if self.in_row_properties {
            self.row_is_gone |= is_gone && self.tables == 1;
        } else if self.in_paragraph_properties {
            self.runs_on |= is_gone;
        }
        !is_gone
    }

    fn close(&mut self, name: &str) {
        self.depth = self.depth.saturating_sub(1);
        self.rows_and_cells += usize::from(matches!(name, "tr" | "tc"));
        match name {
            "t" | "delText" => self.in_text = false,
            "pPr" => self.in_paragraph_properties = false,
            "trPr" => self.in_row_properties = false,
            "p" if self.runs_on => self.runs_on = false,
            "p" | "tc" | "body" => self.end_paragraph(),
            "tr" if self.tables == 1 => {
                let mut row = take(&mut self.row);
                row.retain(|cell| !cell.is_gone);
                self.rows.extend((!take(&mut self.row_is_gone)).then_some(row));
                self.next_column = 0;
            }
            "tbl" => {
                self.tables = self.tables.saturating_sub(1);
                if self.tables == 0 {
                    self.blocks.extend(squared(take(&mut self.rows)));
                }
            }
            _ => {}
        }
    }

    fn end_paragraph(&mut self) {
        let text = plain(&take(&mut self.paragraph));
        match self.row.last_mut() {
            _ if text.trim().is_empty() => {}
            Some(cell) if cell.text.is_empty() => cell.text = text,
            Some(cell) => cell.text.extend(["\n", &text]),
            None => self.blocks.extend(text.lines().map(|line| Block::Paragraph(line.to_owned()))),
        }
    }
}

/// Puts each cell of a row with merged cells under the column that it starts in. Word's grid often
/// has more columns than any row, so the columns are those of the fullest row.
fn squared(rows: Vec<Vec<Cell>>) -> impl Iterator<Item = Block> {
    /// No table that is read has more, and padding to any width would let a small file fill memory.
    const MAX_COLUMNS: usize = 8;
    let fullest = rows.iter().rev().max_by_key(|row| row.len()).into_iter().flatten();
    let starts: Vec<usize> = fullest.map(|cell| cell.column).take(MAX_COLUMNS).collect();
    rows.into_iter().map(move |row| {
        let is_merged = row.len() < starts.len();
        let mut cells = Vec::new();
        for cell in row {
            let column = starts.iter().skip(1).filter(|start| **start <= cell.column).count();
            if is_merged && column > cells.len() {
                cells.resize(column, String::new());
            }
            cells.push(cell.text);
        }
        Block::Row(cells)
    })
}
