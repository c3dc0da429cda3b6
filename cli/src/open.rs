//! `handover open`.

use std::fmt::Display;
use std::fs::File;
use std::io::{self, BufWriter, IsTerminal, Read, Write};
use std::path::{Path, PathBuf};

use clap::Args;
use handover_engine::Error;
use handover_engine::import::{Capture, Importer, Selection, is_capture};

use crate::arguments::RunArguments;
use crate::document::DocumentArguments;
use crate::{input, output};

/// Enough to tell a capture by.
const SIGNATURE_BYTES: u64 = 32;
const PIECE_BYTES: usize = 1 << 16;
/// Progress is shown after each this many bytes, so a small file shows none.
const PROGRESS_BYTES: u64 = 16 << 20;

#[derive(Args)]
pub struct Arguments {
    /// A pcap or pcapng file, which may be gzipped, or a test case as .docx or text; - reads standard input
    file: PathBuf,
    /// Hold it against a flow: a built-in id, or a path
    #[arg(long, value_name = "FLOW")]
    against: Option<String>,
    /// Show one subscriber: an IMSI, or a name from the list of subscribers
    #[arg(long, value_name = "ID")]
    subscriber: Option<String>,
    /// Show the heartbeats, which the JSON form always has
    #[arg(long)]
    heartbeats: bool,
    /// What the frames of a user link type hold, such as ngap
    #[arg(long, value_name = "NAME")]
    protocol: Option<String>,
    /// Move a lane's messages to another
    #[arg(long, value_name = "LANE=INTO")]
    merge: Vec<String>,
    /// Rename a lane, after any merging
    #[arg(long, value_name = "LANE=NAME")]
    rename: Vec<String>,
    #[arg(long)]
    json: bool,
    #[command(flatten, next_help_heading = "For a test case")]
    document: DocumentArguments,
    #[command(flatten, next_help_heading = "What-ifs for the flow")]
    what_if: WhatIfArguments,
}

#[derive(Args)]
#[group(multiple = true, requires = "against")]
struct WhatIfArguments {
    /// Start from one of the flow's own what-ifs
    #[arg(long, value_name = "ID")]
    preset: Option<String>,
    /// Set a parameter of the flow
    #[arg(long, value_name = "NAME=VALUE")]
    set: Vec<String>,
    /// Change an IE, or add one that is absent
    #[arg(long, value_name = "MESSAGE[#N]/IE=VALUE")]
    edit: Vec<String>,
    /// Take an IE out
    #[arg(long, value_name = "MESSAGE[#N]/IE")]
    remove: Vec<String>,
    /// Lose a message on its way
    #[arg(long, value_name = "MESSAGE[#N]")]
    drop: Vec<String>,
}

pub fn open(arguments: Arguments) -> Result<(), String> {
    let Arguments {
        file,
        against,
        subscriber,
        heartbeats,
        protocol,
        merge,
        rename,
        json,
        document,
        what_if,
    } = arguments;
    let WhatIfArguments { preset, set, edit, remove, drop } = what_if;
    let run = against.map(|flow| RunArguments { flow, preset, set, edit, remove, drop });
    let reference = run.as_ref().map(input::run).transpose()?;
    let in_file = |error: &dyn Display| format!("{}: {error}", file.display());
    let source = Source::open(&file).map_err(|error| in_file(&error))?;
    if !source.is_capture {
        let text = document.open(source.bytes, reference.as_ref(), json);
        let text = text.map_err(|error| in_file(&error))?;
        if heartbeats
            || subscriber.or(protocol).is_some()
            || !(merge.is_empty() && rename.is_empty())
        {
            return Err(in_file(
                &"it is a test case\n  hint: --subscriber, --heartbeats, --protocol, --merge and --rename are for captures",
            ));
        }
        return output::print(text);
    }
    if document.are_given() {
        return Err(in_file(
            &"it is a capture\n  hint: --before-changes, --case and --report are for test cases",
        ));
    }
    let mut capture = read(source, &file, protocol.as_deref()).map_err(|error| in_file(&error))?;
    change_lanes(&mut capture, "merge", &merge, Capture::merge_lanes)?;
    change_lanes(&mut capture, "rename", &rename, Capture::rename_lane)?;
    let mut selection = Selection::default();
    (selection.subscriber, selection.heartbeats) = (subscriber, heartbeats || json);
    let report =
        capture.into_report(&selection, reference.as_ref()).map_err(|error| error.to_string())?;
    let mut stdout = BufWriter::with_capacity(PIECE_BYTES, io::stdout().lock());
    let written = match json {
        true => report.write_json(&mut stdout).and_then(|()| writeln!(stdout)),
        false => write!(stdout, "{report}"),
    };
    // Freeing a long capture message by message would only delay the exit.
    std::mem::forget(report);
    output::printed(written.and_then(|()| stdout.flush()))
}

struct Source {
    bytes: Box<dyn Read>,
    size: Option<u64>,
    is_capture: bool,
}

impl Source {
    fn open(path: &Path) -> io::Result<Source> {
        let (mut rest, size): (Box<dyn Read>, _) = if path == Path::new("-") {
            (Box::new(io::stdin()), None)
        } else {
            let file = File::open(path)?;
            let size = file.metadata()?.len();
            (Box::new(file), Some(size))
        };
        let mut start = Vec::new();
        rest.by_ref().take(SIGNATURE_BYTES).read_to_end(&mut start)?;
        let is_capture = is_capture(&start);
        Ok(Source { bytes: Box::new(io::Cursor::new(start).chain(rest)), size, is_capture })
    }
}

fn read(
    source: Source,
    path: &Path,
    protocol: Option<&str>,
) -> Result<Capture, Box<dyn std::error::Error>> {
    let Source { bytes: mut source, size, .. } = source;
    let mut importer =
        Importer::new(&path.file_name().unwrap_or_default().to_string_lossy(), size)?;
    protocol.map(|name| importer.read_user_links_as(name)).transpose()?;
    let mut piece = vec![0; PIECE_BYTES];
    let mut shown = 0;
    while let Some(bytes @ [_, ..]) = source.read(&mut piece).map(|count| piece.get(..count))? {
        let progress = importer.feed(bytes)?;
        if progress.bytes >= shown + PROGRESS_BYTES && io::stderr().is_terminal() {
            shown = progress.bytes;
            // The cursor goes back, so whatever comes next is written over it.
            eprint!("{} MiB, {} messages\r", shown >> 20, progress.messages);
        }
    }
    if shown > 0 {
        eprint!("\x1b[K");
    }
    Ok(importer.finish()?)
}

fn change_lanes(
    capture: &mut Capture,
    flag: &str,
    changes: &[String],
    change: fn(&mut Capture, &str, &str) -> Result<(), Error>,
) -> Result<(), String> {
    changes.iter().try_for_each(|text| {
        let no_sign =
            || format!("--{flag} {text}: it has no =\n  hint: write two names with = between them");
        let (lane, other) = text.split_once('=').ok_or_else(no_sign)?;
        change(capture, lane, other).map_err(|error| format!("--{flag} {text}: {error}"))
    })
}
