//! A .docx file, its XML or pasted text gives a test case or an error, and pasted hex a tree or an error.
#![no_main]

use std::io::Write;

use handover_engine::diagram::{Diagram, View};
use handover_engine::document::{Options, TestCase};

/// A changed zip file seldom passes its checksum, so XML is packed after it is changed.
fn docx(xml: &[u8]) -> Result<Vec<u8>, rawzip::Error> {
    let mut file = Vec::new();
    let mut archive = rawzip::ZipArchiveWriter::new(&mut file);
    let (mut entry, config) = archive.new_file("word/document.xml").start()?;
    let mut writer = config.wrap(&mut entry);
    writer.write_all(xml)?;
    let (_, descriptor) = writer.finish()?;
    entry.finish(descriptor)?;
    archive.finish()?;
    Ok(file)
}

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let file = if input.starts_with(b"<") { docx(input).unwrap() } else { input.to_vec() };
    let mut options = Options::default();
    options.before_changes = input.len() % 2 == 1;
    if let Ok(case) = TestCase::read(&file, &options, None) {
        _ = (case.to_string(), case.to_json(), Diagram::new(&case.trace, &View::default(), 800.0));
    } else if let Ok(text) = str::from_utf8(input) {
        _ = handover_engine::decode("nas-5gs", text).map(|decoded| decoded.to_json());
    }
});
