//! Which fields of decoded messages their receivers look at, so that an editor can say which they do not.
//!
//! While [`Reads::during`] runs, decoding gives each field a serial number, and finding, copying,
//! comparing, showing or encoding a field ticks that number off.

use std::cell::RefCell;
use std::collections::BTreeMap;

use super::{Field, Message};
use crate::schema::Kind;

thread_local! {
    static RECORD: RefCell<Option<Reads>> = const { RefCell::new(None) };
}

#[derive(Clone, Debug, Default)]
pub struct Reads {
    /// By a message's bytes: what it was read as, and the serial number before its root's.
    messages: BTreeMap<Box<[u8]>, (&'static Kind, u32)>,
    /// By serial number, from 1.
    ticks: Vec<bool>,
}

impl Reads {
    /// Does `work`, and records what it reads of the messages that it decodes.
    pub fn during<T>(work: impl FnOnce() -> T) -> (T, Reads) {
        let outer = RECORD.replace(Some(Reads::default()));
        let result = work();
        (result, RECORD.replace(outer).unwrap_or_default())
    }

    /// Does `work` off the record.
    pub fn apart<T>(work: impl FnOnce() -> T) -> T {
        let paused = RECORD.take();
        let result = work();
        RECORD.set(paused);
        result
    }

    /// Whether a field was read, by its place in [`Field::walk`]. `None` if nobody decoded the message.
    pub fn has(&self, kind: &Kind, bytes: &[u8], field: usize) -> Option<bool> {
        let (_, before) = self.messages.get(bytes).filter(|(read_as, _)| *read_as == kind)?;
        self.ticks.get(*before as usize + field).copied()
    }
}

impl Message {
    /// Puts a message that was decoded from `bytes` on the record, if one is being kept.
    pub fn watched(mut self, bytes: &[u8]) -> Message {
        RECORD.with_borrow_mut(|record| {
            let Some(Reads { messages, ticks }) = record else { return };
            let unused = (self.kind, ticks.len() as u32);
            let (kind, mut serial) = *messages.entry(bytes.into()).or_insert(unused);
            if kind == self.kind {
                self.root.number_from(&mut serial);
                ticks.resize(ticks.len().max(serial as usize), false);
            }
        });
        self
    }
}

impl Field {
    fn number_from(&mut self, serial: &mut u32) {
        *serial += 1;
        self.serial = *serial;
        self.children.iter_mut().for_each(|child| child.number_from(serial));
    }

    pub(crate) fn tick(&self) {
        let Some(index) = self.serial.checked_sub(1) else { return };
        RECORD.with_borrow_mut(|record| {
            let tick = record.as_mut().and_then(|reads| reads.ticks.get_mut(index as usize));
            tick.into_iter().for_each(|tick| *tick = true);
        });
    }

    /// Counts all of it as read, for code that goes by its bytes or walks its children.
    pub fn read_whole(&self) -> &Field {
        self.tick();
        self.children.iter().for_each(|child| _ = child.read_whole());
        self
    }
}
