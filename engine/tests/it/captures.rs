//! Opening captures: real ones, our own exports, and made-up ones for each kind of framing.

mod against;
mod files;
mod frames;
mod hex;
mod samples;
mod transports;

use handover_engine::import::{Capture, Importer, Report, Selection};
use handover_engine::{Error, Trace};

/// The pieces have an awkward size, so that records straddle them.
fn import(file: &[u8]) -> Result<Capture, Error> {
    let mut importer = Importer::new("test", None)?;
    file.chunks(997).try_for_each(|piece| importer.feed(piece).map(drop))?;
    importer.finish()
}

fn open_against(file: &[u8], reference: Option<&Trace>) -> Report {
    let mut selection = Selection::default();
    selection.heartbeats = true;
    import(file).unwrap().into_report(&selection, reference).unwrap()
}

fn open(file: &[u8]) -> Report {
    open_against(file, None)
}

/// The frame and the outermost name of each message.
fn names(report: &Report) -> Vec<(u64, &str)> {
    let events = report.trace.events.iter();
    events.map(|event| (event.frame.unwrap(), &*event.layers()[0].message)).collect()
}

fn omitted(report: &Report, what: &str) -> u64 {
    report.omissions.iter().filter(|one| one.what.contains(what)).map(|one| one.count).sum()
}
