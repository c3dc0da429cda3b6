//! A pcap or pcapng file as a [`Trace`](crate::Trace). docs/captures.md says what is read, and how.
//!
//! The file is fed in pieces, so that its reader can show progress, stop at any time by dropping the
//! [`Importer`], and never hold the whole of it.
//!
//! ```no_run
//! use handover_engine::import::{Importer, Selection};
//!
//! # let file: Vec<u8> = Vec::new();
//! let mut importer = Importer::new("attach.pcapng", Some(file.len() as u64))?;
//! for piece in file.chunks(1 << 16) {
//!     importer.feed(piece)?;
//! }
//! let report = importer.finish()?.report(&Selection::default(), None)?;
//! println!("{report}");
//! # Ok::<(), handover_engine::Error>(())
//! ```

mod capture;
mod file;
mod listing;
mod meaning;
mod omissions;
mod report;
mod transport;
mod workers;

pub use crate::review::{Departure, DepartureKind, Departures};
pub use capture::{Capture, Selection, Subscriber};
pub use file::is_capture;
pub use omissions::Omission;
pub use report::Report;

use std::hash::{BuildHasher, Hash};

use handover_wire::PROTOCOLS;

use crate::error::Error;
use meaning::Collector;
use omissions::{Reason, USER_LINKS, link_name};
use transport::{Seen, Sink, Transports};

/// The biggest capture that is read, after any gzip is undone.
pub const MAX_BYTES: u64 = 512 << 20;

/// The first eighth of a file tells about how many messages it has.
const SAMPLE_SHARE: u64 = 8;

fn too_big() -> Error {
    Error::new(format!("the capture is over the limit of {} MiB", MAX_BYTES >> 20)).hint(
        "filter it down to the signalling: tshark -r FILE -Y '!(udp.port==2152 || esp)' -w small.pcapng, \
         or split it: editcap -c 500000 FILE part.pcapng",
    )
}

/// Stands for a value where keeping the value itself would take too much memory.
fn digest(value: impl Hash) -> u64 {
    foldhash::quality::FixedState::default().hash_one(value)
}

/// How far an import has come.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// Of the file as it was fed.
    pub bytes: u64,
    pub frames: u64,
    pub messages: usize,
}

pub struct Importer {
    title: String,
    /// Until room has been made for the messages of a file of this size.
    size: Option<u64>,
    file: file::File,
    transports: Transports,
    collector: Collector,
    progress: Progress,
    latest: Seen,
    has_chosen_protocol: bool,
}

impl Importer {
    /// `title` is what to call the capture. If its size is known, a file past the limit is refused here.
    pub fn new(title: &str, size: Option<u64>) -> Result<Importer, Error> {
        if size > Some(MAX_BYTES) {
            return Err(too_big());
        }
        Ok(Importer {
            title: title.to_owned(),
            size,
            file: file::File::default(),
            transports: Transports::default(),
            collector: Collector::default(),
            progress: Progress::default(),
            latest: Seen::START,
            has_chosen_protocol: false,
        })
    }

    /// The names that [`Importer::read_user_links_as`] takes.
    pub fn protocols() -> impl Iterator<Item = &'static str> {
        PROTOCOLS.iter().map(|protocol| protocol.dissector)
    }

    /// Says what the frames of a user link type (147 to 162) hold. Otherwise that is guessed.
    pub fn read_user_links_as(&mut self, protocol: &str) -> Result<(), Error> {
        let unknown = || Error::unknown("protocol", protocol, Importer::protocols());
        self.transports.user_protocol =
            Some(handover_wire::protocol(protocol).ok_or_else(unknown)?);
        self.has_chosen_protocol = true;
        Ok(())
    }

    /// Whether the protocol of a user link type matters to what has been fed.
    pub fn has_user_links(&self) -> bool {
        self.transports.user_protocol.is_some()
            || self.collector.omissions.links().any(|(link, _)| USER_LINKS.contains(&link))
    }

    /// Reads the next piece of the file, of any size. The work is in proportion to what it unpacks to.
    pub fn feed(&mut self, piece: &[u8]) -> Result<Progress, Error> {
        let Importer { file, transports, collector, progress, latest, .. } = self;
        file.feed(piece, &mut |frame| {
            let seen = latest.next(frame.time_us);
            (*latest, progress.frames) = (seen, seen.frame);
            collector.begin_frame(seen, frame.comment);
            if frame.is_cut {
                collector.omit(seen, Reason::SnapLength);
            }
            transports.frame(frame.link, seen, frame.data, collector);
        })?;
        progress.bytes += piece.len() as u64;
        progress.messages = collector.count();
        if let Some(size) = self.size.take_if(|size| progress.bytes > *size / SAMPLE_SHARE) {
            collector.make_room((progress.messages as u64 * size / progress.bytes) as usize);
        }
        Ok(*progress)
    }

    /// Ends the file. One that is cut short or damaged gives what came before, and a notice.
    pub fn finish(mut self) -> Result<Capture, Error> {
        let frames = self.progress.frames;
        let mut notices = Vec::new();
        if let Some(fault) = self.file.finish()? {
            notices.push(format!("The file {fault}. The {frames} frames before that are read."));
        }
        self.transports.finish(&mut self.collector);
        if let Some(protocol) = self.transports.user_protocol.filter(|_| !self.has_chosen_protocol)
        {
            let name = protocol.dissector;
            notices.push(format!("The user link type is read as {name}, which its frames fit."));
        }
        let (links, counts): (Vec<u32>, Vec<u64>) = self.collector.omissions.links().unzip();
        if frames > 0 && counts.iter().sum::<u64>() == frames {
            return Err(unknown_links(&links));
        }
        Ok(self.collector.finish(self.title, frames, notices))
    }
}

fn unknown_links(links: &[u32]) -> Error {
    let names = links.iter().map(|link| link_name(*link)).collect::<Vec<_>>().join(" and ");
    if links.iter().all(|link| USER_LINKS.contains(link)) {
        return Error::new(format!("{names} does not say what its frames hold"))
            .hint("choose their protocol, such as ngap, s1ap or nas-eps");
    }
    Error::new(format!("{names} is not one that can be read"))
        .hint("capture on Ethernet or on \"any\", or use Wireshark's File > Export PDUs to File")
}
