//! The pcapng format: sections, their interfaces, and three kinds of packet block.

use super::{ByteOrder, Frame, MAX_RECORD, Record};

pub(super) const MAGIC: [u8; 4] = [0x0a, 0x0d, 0x0d, 0x0a];
const BYTE_ORDER_MAGIC: u32 = 0x1a2b_3c4d;
/// A block's type and its length, twice.
const FRAMING: usize = 12;

const MAX_INTERFACES: usize = 1 << 16;

const INTERFACE: u32 = 1;
const OBSOLETE_PACKET: u32 = 2;
const SIMPLE_PACKET: u32 = 3;
const ENHANCED_PACKET: u32 = 6;

const COMMENT: u16 = 1;
const TIME_RESOLUTION: u16 = 9;

struct Interface {
    link: u32,
    ticks_per_second: u128,
}

#[derive(Default)]
pub(super) struct Reader {
    order: ByteOrder,
    interfaces: Vec<Interface>,
}

impl Reader {
    pub fn next<'a>(&mut self, bytes: &'a [u8]) -> Option<Record<'a>> {
        if bytes.starts_with(&MAGIC) {
            self.order.is_big = ByteOrder::default().u32(bytes, 8)? != BYTE_ORDER_MAGIC;
            self.interfaces.clear();
        }
        let (kind, length) = (self.order.u32(bytes, 0)?, self.order.u32(bytes, 4)? as usize);
        if !(FRAMING..=MAX_RECORD).contains(&length) {
            return Some(Record::Damaged("a block's length is impossible"));
        }
        if self.order.u32(bytes, length - 4)? as usize != length {
            return Some(Record::Damaged("a block's two lengths differ"));
        }
        let body = bytes.get(8..length - 4)?;
        let frame = match kind {
            INTERFACE if self.interfaces.len() >= MAX_INTERFACES => {
                return Some(Record::Damaged("it has too many interfaces"));
            }
            INTERFACE => self.add_interface(body).map(|()| None),
            SIMPLE_PACKET => self.simple_packet(body).map(Some),
            OBSOLETE_PACKET | ENHANCED_PACKET => self.packet(kind, body).map(Some),
            _ => Some(None),
        };
        let unsound = Record::Damaged("a block is too short, or names no known interface");
        Some(frame.map_or(unsound, |frame| Record::Whole(length, frame)))
    }

    fn add_interface(&mut self, body: &[u8]) -> Option<()> {
        let ticks_per_second = match self.option(body.get(8..)?, TIME_RESOLUTION) {
            Some([power @ 0x80..=0xff]) => 1 << (power & 0x7f),
            Some([power]) => 10u128.saturating_pow((*power).into()),
            _ => 1_000_000,
        };
        self.interfaces.push(Interface { link: self.order.u16(body, 0)?.into(), ticks_per_second });
        Some(())
    }

    fn simple_packet<'a>(&self, body: &'a [u8]) -> Option<Frame<'a>> {
        let (length, padded) = (self.order.u32(body, 0)? as usize, body.get(4..)?);
        Some(Frame {
            link: self.interfaces.first()?.link,
            time_us: None,
            data: padded.get(..length).unwrap_or(padded),
            is_cut: length > padded.len(),
            comment: &[],
        })
    }

    fn packet<'a>(&self, kind: u32, body: &'a [u8]) -> Option<Frame<'a>> {
        let word = |at| self.order.u32(body, at);
        let index =
            if kind == OBSOLETE_PACKET { self.order.u16(body, 0)?.into() } else { word(0)? };
        let interface = self.interfaces.get(index as usize)?;
        let ticks = u128::from(word(4)?) << 32 | u128::from(word(8)?);
        let (data, rest) = body.get(20..)?.split_at_checked(word(12)? as usize)?;
        let options = rest.get(data.len().next_multiple_of(4) - data.len()..).unwrap_or_default();
        Some(Frame {
            link: interface.link,
            time_us: u64::try_from(ticks * 1_000_000 / interface.ticks_per_second).ok(),
            data,
            is_cut: word(16)? as usize > data.len(),
            comment: self.option(options, COMMENT).unwrap_or_default(),
        })
    }

    fn option<'a>(&self, mut options: &'a [u8], wanted: u16) -> Option<&'a [u8]> {
        loop {
            let length = usize::from(self.order.u16(options, 2)?);
            if self.order.u16(options, 0)? == wanted {
                return options.get(4..4 + length);
            }
            options = options.get(4 + length.next_multiple_of(4)..)?;
        }
    }
}
