//! Telling what a file is, and reading it without holding up the page.

use std::sync::Arc;

use gloo::file::callbacks::read_as_bytes;
use gloo::file::{Blob, File};
use handover_engine::comments::Review;
use handover_engine::import::{Importer, Progress, is_capture};
use handover_engine::{Error, Flow, Scenario, document, read_text};
use leptos::prelude::*;

use super::{Source, show};
use crate::state::Explorer;
use crate::{location, review};

/// The browser has its turn after each piece.
const PIECE: u64 = 512 << 10;
/// Gzip may make a piece a thousand times as long.
const PACKED_PIECE: u64 = 64 << 10;
const GZIP: [u8; 2] = [0x1f, 0x8b];
const MAGIC: u64 = 4;
const FLOW_ENDINGS: [&str; 3] = [".yaml", ".yml", ".json"];

#[derive(Clone)]
pub struct Status {
    pub name: String,
    pub size: u64,
    pub progress: Progress,
}

pub fn open(explorer: Explorer, file: File) {
    explorer.opened.cancel();
    explorer.opened.user_links.set(None);
    explorer.sheet.set(None);
    explorer.notice.set(None);
    read(explorer, file, 0, MAGIC, move |file, start| {
        if is_capture(&start) {
            return import(explorer, file, String::new());
        }
        // One byte past the limit is enough for the engine to refuse it.
        read(explorer, file, 0, document::MAX_BYTES as u64 + 1, move |file, bytes| {
            open_whole(explorer, &file.name(), bytes)
        });
        Ok(())
    });
}

/// Reads a capture again, with its user link type as `protocol`, or as guessed if that is empty.
pub fn open_as(explorer: Explorer, file: File, protocol: String) {
    explorer.report(import(explorer, file, protocol));
}

/// Gives a part of the file to `then`. What goes wrong goes to the notice, with the file's name.
fn read(
    explorer: Explorer,
    file: File,
    start: u64,
    length: u64,
    then: impl FnOnce(File, Vec<u8>) -> Result<(), Error> + 'static,
) {
    let part = Blob::slice(&file, start, (start + length).min(file.size()));
    let reader = read_as_bytes(&part, move |bytes| {
        let name = file.name();
        let problem = match bytes {
            Ok(bytes) => then(file, bytes).err().map(|error| error.to_string()),
            Err(error) => Some(format!("the browser cannot read it: {error}")),
        };
        if let Some(problem) = problem {
            explorer.opened.cancel();
            explorer.notice.set(Some(format!("{name}: {problem}")));
        }
    });
    explorer.opened.reader.set_value(Some(reader));
}

fn open_whole(explorer: Explorer, name: &str, bytes: Vec<u8>) -> Result<(), Error> {
    let name = name.to_ascii_lowercase();
    let scenario = match read_text(&bytes) {
        Ok(text) if Review::is_file(&text) => return review::merge_text(explorer, &text),
        Ok(text) if Scenario::is_file(&text) => Scenario::from_file(&text)?,
        text if FLOW_ENDINGS.iter().any(|ending| name.ends_with(ending)) => {
            Scenario::new(Arc::new(Flow::parse(&text?)?))
        }
        text => match (show(explorer, Source::Document(bytes)), text) {
            // A mail that was saved as text may hold a link or a flow.
            (Err(_), Ok(text)) if Scenario::is_link(&text) || text.contains("format:") => {
                Scenario::read(&text)?
            }
            (shown, _) => return shown,
        },
    };
    location::leave_mark();
    explorer.open_scenario(scenario)
}

fn import(explorer: Explorer, file: File, protocol: String) -> Result<(), Error> {
    let mut importer = Box::new(Importer::new(&file.name(), Some(file.size()))?);
    if !protocol.is_empty() {
        importer.read_user_links_as(&protocol)?;
    }
    feed(explorer, file, protocol, importer, Progress::default(), PACKED_PIECE);
    Ok(())
}

fn feed(
    explorer: Explorer,
    file: File,
    protocol: String,
    mut importer: Box<Importer>,
    progress: Progress,
    length: u64,
) {
    let opened = explorer.opened;
    opened.progress.set(Some(Status { name: file.name(), size: file.size(), progress }));
    read(explorer, file, progress.bytes, length, move |file, piece| {
        let is_plain = progress.bytes == 0 && !piece.starts_with(&GZIP);
        let progress = importer.feed(&piece)?;
        if !piece.is_empty() && progress.bytes < file.size() {
            let length = if is_plain { PIECE } else { length };
            feed(explorer, file, protocol, importer, progress, length);
            return Ok(());
        }
        opened.cancel();
        opened.user_links.set(importer.has_user_links().then_some((file, protocol)));
        show(explorer, Source::Capture(Box::new(importer.finish()?)))
    });
}
