//! A capture gives a report or an error, and the same one however it is cut into pieces.
#![no_main]

use handover_engine::Error;
use handover_engine::diagram::{Diagram, View};
use handover_engine::import::{Importer, Report, Selection};
use handover_engine::inspect::Inspection;

fn read(file: &[u8], piece: usize) -> Result<Report, Error> {
    let mut importer = Importer::new("fuzz", None)?;
    file.chunks(piece).try_for_each(|piece| importer.feed(piece).map(drop))?;
    importer.finish()?.into_report(&Selection::default(), None)
}

libfuzzer_sys::fuzz_target!(|file: &[u8]| {
    let Ok(report) = read(file, usize::MAX) else { return };
    let listing = report.to_string();
    // The dearer checks take turns.
    match file.len() / 4 % 8 {
        0 => assert_eq!(read(file, 61).map(|again| again.to_string()), Ok(listing)),
        1 => _ = report.to_json(),
        2 => _ = Diagram::new(&report.trace, &View::default(), 800.0),
        3 => (0..report.trace.events.len()).for_each(|at| _ = Inspection::of(&report.trace, at)),
        _ => {}
    }
});
