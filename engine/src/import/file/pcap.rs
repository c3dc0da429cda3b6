//! The classic pcap format.

use super::{ByteOrder, Frame, MAX_RECORD, Record};

const FILE_HEADER: usize = 24;
const MICROSECONDS: u32 = 0xa1b2_c3d4;
const NANOSECONDS: u32 = 0xa1b2_3c4d;
/// A variant from patched Linux tools, with eight more octets in each record's header.
const MODIFIED: u32 = 0xa1b2_cd34;

pub(super) struct Reader {
    order: ByteOrder,
    magic: u32,
    link: Option<u32>,
}

impl Reader {
    pub fn new(start: &[u8]) -> Option<Reader> {
        [false, true].into_iter().find_map(|is_big| {
            let order = ByteOrder { is_big };
            let magic = order.u32(start, 0)?;
            let reader = Reader { order, magic, link: None };
            matches!(magic, MICROSECONDS | NANOSECONDS | MODIFIED).then_some(reader)
        })
    }

    pub fn next<'a>(&mut self, bytes: &'a [u8]) -> Option<Record<'a>> {
        let word = |at| self.order.u32(bytes, at);
        let Some(link) = self.link else {
            // The upper half tells of a frame check sequence.
            self.link = Some(word(FILE_HEADER - 4)? & 0xffff);
            return Some(Record::Whole(FILE_HEADER, None));
        };
        let (seconds, fraction, length) = (word(0)?, word(4)?, word(8)? as usize);
        if length > MAX_RECORD {
            return Some(Record::Damaged("a frame's length is impossible"));
        }
        let header = if self.magic == MODIFIED { 24 } else { 16 };
        let micros = if self.magic == NANOSECONDS { fraction / 1000 } else { fraction };
        let frame = Frame {
            link,
            time_us: Some(u64::from(seconds) * 1_000_000 + u64::from(micros)),
            data: bytes.get(header..header + length)?,
            is_cut: word(12)? as usize > length,
            comment: &[],
        };
        Some(Record::Whole(header + length, Some(frame)))
    }
}
