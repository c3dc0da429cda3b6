//! A 3GPP test case as a [`Trace`]: as written, not executed. docs/test-cases.md says what is read.
//!
//! ```no_run
//! use handover_engine::document::{Options, TestCase};
//!
//! # let file: Vec<u8> = Vec::new();
//! let test_case = TestCase::read(&file, &Options::default(), None)?;
//! for finding in &test_case.trace.findings {
//!     println!("{}", finding.text);
//! }
//! # Ok::<(), handover_engine::Error>(())
//! ```

mod against;
mod block;
mod docx;
mod drawing;
mod listing;
mod model;
mod names;
mod number;
mod outline;
mod pasted;
mod rules;
mod table;

pub use against::{Alignment, Pair};
pub use model::{Contents, ContentsRow, Purpose};

use serde::Serialize;

use crate::error::Error;
use crate::text::read_text;
use crate::trace::Trace;
use model::Written;

/// The biggest .docx file that is read, and the most that its body may inflate to.
pub const MAX_BYTES: usize = 32 << 20;
const MAX_TEXT_BYTES: usize = 8 << 20;
/// Of one test case: its purposes, captions, steps, messages and rows of contents together.
const MAX_ROWS: usize = 2000;
/// Of the text in its tables.
const MAX_CASE_BYTES: usize = 1 << 20;
/// Of a whole document: its paragraphs and cells together.
const MAX_PIECES: usize = 500_000;

#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// Read a .docx file as it was before its tracked changes.
    pub before_changes: bool,
    /// The clause number of the test case to open, if not the first.
    pub case: Option<String>,
}

#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct TestCase {
    /// A step for each row of its tables, and the findings. It has no bytes, times or verdicts.
    #[serde(skip)]
    pub trace: Trace,
    /// Its clause number; empty if the text has no headings.
    pub case: String,
    /// The clause numbers of all the test cases in the document.
    pub cases: Vec<String>,
    pub has_tracked_changes: bool,
    pub before_changes: bool,
    pub purposes: Vec<Purpose>,
    pub contents: Vec<Contents>,
    /// Names that no description covers, so that no rule could judge them.
    pub unchecked: Vec<String>,
    pub against: Option<Alignment>,
    #[serde(skip)]
    pub(crate) rows: Vec<table::WrittenRow>,
}

impl TestCase {
    /// Reads a .docx file or text, and aligns it with `run` if there is one.
    pub fn read(file: &[u8], options: &Options, run: Option<&Trace>) -> Result<TestCase, Error> {
        let body = body(file, options.before_changes)?;
        let mut all = outline::test_cases(&body.blocks);
        let cases: Vec<String> = all.iter().map(|case| case.number.clone()).collect();
        let case = match &options.case {
            _ if all.is_empty() => None,
            Some(number) => {
                let unknown = || Error::unknown("test case", number, cases.iter().map(|n| &**n));
                Some(all.iter_mut().find(|case| case.number == number.trim()).ok_or_else(unknown)?)
            }
            None => all.first_mut(),
        };
        let case = case.ok_or_else(|| no_test_case(&body, options))?;
        check_size(case)?;
        outline::complete(case);
        let review = rules::review(case);
        let mut trace = Trace { findings: review.findings, ..drawing::trace(case) };
        let against = run.map(|run| against::hold_against(case, &mut trace, run));
        Ok(TestCase {
            trace,
            case: case.number.clone(),
            cases,
            has_tracked_changes: body.has_tracked_changes,
            before_changes: options.before_changes && body.has_tracked_changes,
            purposes: std::mem::take(&mut case.purposes),
            contents: std::mem::take(&mut case.contents),
            unchecked: review.unchecked,
            against,
            rows: table::rows(case),
        })
    }

    /// The trace's JSON form, with the members of this struct added.
    pub fn to_json(&self) -> String {
        self.trace.to_json_with(self)
    }
}

fn body(file: &[u8], before_changes: bool) -> Result<docx::Body, Error> {
    let is_zip = matches!(file, [b'P', b'K', 3, 4, ..] | [b'P', b'K', 5, 6, ..]);
    let other_format = match file {
        [0xd0, 0xcf, 0x11, 0xe0, ..] => "an old .doc file, or a document with a password",
        _ if file.starts_with(b"{\\rtf") => "an RTF file",
        _ if file.starts_with(b"%PDF-") => "a PDF file",
        _ => "",
    };
    if !other_format.is_empty() {
        return Err(Error::new(format!("this is {other_format}, which cannot be read"))
            .hint("open it in Word, and save it as .docx without a password"));
    }
    if file.len() > if is_zip { MAX_BYTES } else { MAX_TEXT_BYTES } {
        let (docx, text) = (MAX_BYTES >> 20, MAX_TEXT_BYTES >> 20);
        return Err(Error::new("this is not a capture, and it is too big for a test case")
            .hint(format!("a .docx file is read up to {docx} MiB, and text up to {text} MiB")));
    }
    if is_zip {
        return docx::read(file, before_changes);
    }
    let text = read_text(file).map_err(|error| {
        // Text in another code page is refused with its line.
        if error.position.is_some() {
            return error;
        }
        Error::new("this is not a pcap or pcapng file, a .docx file or text: it has binary data")
            .hint("convert a capture with: editcap -F pcapng FILE out.pcapng")
    })?;
    if text.trim().is_empty() {
        return Err(Error::new("the file is empty").hint("capture or save it again"));
    }
    if text.bytes().filter(|byte| matches!(byte, b'\n' | b'\t')).count() > MAX_PIECES {
        return Err(too_many_pieces());
    }
    Ok(docx::Body { blocks: pasted::blocks(&text), has_tracked_changes: false })
}

fn too_many_pieces() -> Error {
    Error::new(format!("the document is over the limit of {MAX_PIECES} paragraphs and cells"))
        .hint("copy the test case into a document of its own")
}

fn no_test_case(body: &docx::Body, options: &Options) -> Error {
    if body.has_tracked_changes && options.before_changes {
        return Error::new("there is no test case in this document before its tracked changes")
            .hint("open it with the changes applied");
    }
    Error::new("there is no test case in this document, and it is not a pcap or pcapng file").hint(
        "a test case has a table of steps, headed St, Procedure, Message Sequence, TP, Verdict",
    )
}

fn check_size(case: &Written) -> Result<(), Error> {
    let steps = case.steps().map(|step| step.arrows.len().max(step.messages().count()).max(1));
    let contents = case.contents.iter().map(|table| table.rows.len() + table.steps.len());
    let tables = case.captions.len().max(case.contents.len() + case.behaviours.len());
    let limit = match steps.chain(contents).sum::<usize>() + case.purposes.len() + tables {
        rows if rows > MAX_ROWS => format!("{MAX_ROWS} rows"),
        _ if case.octets > MAX_CASE_BYTES => format!("{} MiB of text", MAX_CASE_BYTES >> 20),
        _ => return Ok(()),
    };
    Err(Error::new(format!("the test case is over the limit of {limit}"))
        .hint("if it is several, give each its own \"Test Purpose\" heading"))
}
