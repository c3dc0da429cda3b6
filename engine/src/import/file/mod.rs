//! A capture file, in pieces of any size, to frames.
//!
//! The records are read here and not by pcap-file, which gives up on a file at the first option
//! that it dislikes, and waits without end for a block whose length is damaged.

mod pcap;
mod pcapng;

use std::io::Write;

use flate2::write::MultiGzDecoder;

use super::{MAX_BYTES, too_big};
use crate::error::Error;

/// No link's frames are longer, so a record that says so is damaged.
const MAX_RECORD: usize = 16 << 20;
const GZIP_MAGIC: &[u8] = &[0x1f, 0x8b];
const MAGIC_OCTETS: usize = 4;

pub(super) struct Frame<'a> {
    pub link: u32,
    /// `None` where the record has no time.
    pub time_us: Option<u64>,
    pub data: &'a [u8],
    /// The snap length cut it short.
    pub is_cut: bool,
    pub comment: &'a [u8],
}

/// What lies at the start of some bytes, once there are enough of them to tell.
enum Record<'a> {
    Damaged(&'static str),
    /// Its length, and its frame if it has one.
    Whole(usize, Option<Frame<'a>>),
}

#[derive(Clone, Copy, Default)]
struct ByteOrder {
    is_big: bool,
}

impl ByteOrder {
    fn u16(self, bytes: &[u8], at: usize) -> Option<u16> {
        let octets = *bytes.get(at..)?.first_chunk()?;
        Some(if self.is_big { u16::from_be_bytes(octets) } else { u16::from_le_bytes(octets) })
    }

    fn u32(self, bytes: &[u8], at: usize) -> Option<u32> {
        let octets = *bytes.get(at..)?.first_chunk()?;
        Some(if self.is_big { u32::from_be_bytes(octets) } else { u32::from_le_bytes(octets) })
    }
}

enum Format {
    Pcap(pcap::Reader),
    Pcapng(pcapng::Reader),
}

impl Format {
    fn of(start: &[u8]) -> Option<Format> {
        let pcapng = start.starts_with(&pcapng::MAGIC).then(pcapng::Reader::default);
        pcapng.map(Format::Pcapng).or_else(|| pcap::Reader::new(start).map(Format::Pcap))
    }
}

/// Whether a file that starts with these bytes (four are enough) is pcap, pcapng or gzip.
pub fn is_capture(start: &[u8]) -> bool {
    start.starts_with(GZIP_MAGIC) || Format::of(start).is_some()
}

#[derive(Default)]
pub(super) struct File {
    /// The first bytes, until there are enough to tell whether they are gzip.
    start: Vec<u8>,
    gzip: Option<MultiGzDecoder<Vec<u8>>>,
    records: Records,
}

impl File {
    pub fn feed(&mut self, mut bytes: &[u8], take: &mut dyn FnMut(Frame)) -> Result<(), Error> {
        while self.start.len() < GZIP_MAGIC.len() {
            let Some((first, rest)) = bytes.split_first() else { return Ok(()) };
            self.start.push(*first);
            bytes = rest;
            if self.start.len() == GZIP_MAGIC.len() {
                self.gzip = (self.start == GZIP_MAGIC).then(|| MultiGzDecoder::new(Vec::new()));
                self.unpack(&self.start.clone(), take)?;
            }
        }
        self.unpack(bytes, take)
    }

    fn unpack(&mut self, mut bytes: &[u8], take: &mut dyn FnMut(Frame)) -> Result<(), Error> {
        let Some(gzip) = &mut self.gzip else { return self.records.feed(bytes, take) };
        while !bytes.is_empty() && self.records.damage.is_none() {
            let written = gzip.write(bytes).ok().filter(|count| *count > 0);
            _ = gzip.flush();
            self.records.feed(gzip.get_ref(), take)?;
            gzip.get_mut().clear();
            match written.and_then(|count| bytes.get(count..)) {
                Some(rest) => bytes = rest,
                None => _ = self.records.damage.get_or_insert("its gzip data is not valid"),
            }
        }
        Ok(())
    }

    /// What is wrong with the end of the file, if anything.
    pub fn finish(mut self) -> Result<Option<String>, Error> {
        let lacks_gzip_end = self.gzip.as_mut().is_some_and(|gzip| gzip.try_finish().is_err());
        let Records { format, pending, offset, damage } = self.records;
        if format.is_none() {
            return Err(match (self.start.is_empty(), self.gzip) {
                (true, _) => Error::new("the file is empty").hint("capture again"),
                (_, Some(_)) => Error::new("the gzip data is empty, cut short or damaged")
                    .hint("copy the file again"),
                _ => not_a_capture(),
            });
        }
        Ok(match damage {
            Some(why) => Some(format!("is damaged at byte {offset} ({why})")),
            None if !pending.is_empty() => {
                Some(format!("is cut short in the record that starts at byte {offset}"))
            }
            None => lacks_gzip_end.then(|| "is cut short, or fails its gzip checksum".to_owned()),
        })
    }
}

fn not_a_capture() -> Error {
    Error::new("this is not a pcap or pcapng file")
        .hint("convert it with: editcap -F pcapng FILE out.pcapng")
}

#[derive(Default)]
struct Records {
    format: Option<Format>,
    /// The start of a record whose end has not come yet.
    pending: Vec<u8>,
    /// Where `pending` starts in the unpacked file.
    offset: u64,
    damage: Option<&'static str>,
}

impl Records {
    fn feed(&mut self, bytes: &[u8], take: &mut dyn FnMut(Frame)) -> Result<(), Error> {
        if self.damage.is_some() {
            return Ok(());
        }
        self.pending.extend_from_slice(bytes);
        if self.offset + self.pending.len() as u64 > MAX_BYTES {
            return Err(too_big());
        }
        if self.format.is_none() && self.pending.len() >= MAGIC_OCTETS {
            self.format = Some(Format::of(&self.pending).ok_or_else(not_a_capture)?);
        }
        let mut used = 0;
        while let (Some(format), Some(rest)) = (&mut self.format, self.pending.get(used..)) {
            let record = match format {
                Format::Pcap(reader) => reader.next(rest),
                Format::Pcapng(reader) => reader.next(rest),
            };
            match record {
                None => break,
                Some(Record::Damaged(why)) => {
                    self.damage = Some(why);
                    break;
                }
                Some(Record::Whole(length, frame)) => {
                    used += length;
                    frame.into_iter().for_each(&mut *take);
                }
            }
        }
        self.pending.drain(..used.min(self.pending.len()));
        self.offset += used as u64;
        Ok(())
    }
}
