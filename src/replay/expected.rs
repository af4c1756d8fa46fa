//! Follows the live server's bytes along those that were recorded since the last checkpoint.

use crate::event::{Framing, OwnedEvent};

/// How much more than twice the recorded output a server may send and still count as progressing.
const SPARE_BYTES: usize = 4096;

#[derive(Default)]
pub struct ExpectedOutput {
    /// With macros spelled out, as the live bytes are too.
    bytes: Vec<u8>,
    has_records: bool,
    received: usize,
    has_differed: bool,
}

impl ExpectedOutput {
    pub fn add(&mut self, event: &OwnedEvent) {
        event.borrow().token.encode(&mut self.bytes);
        if event.borrow().is_of_record() && event.head.framing != Framing::NvtData {
            self.has_records = true;
        }
    }

    /// Whether some of it is block-mode data.
    pub fn has_records(&self) -> bool {
        self.has_records
    }

    /// Takes a live event. Returns whether it ends with the byte that the recorded output does.
    pub fn receive(&mut self, event: &OwnedEvent) -> bool {
        let mut bytes = Vec::new();
        event.borrow().token.encode(&mut bytes);
        if !self.due().is_some_and(|due| due.starts_with(&bytes)) {
            self.has_differed = true;
        }
        self.received += bytes.len();
        bytes.last() == self.bytes.last()
    }

    /// What has yet to come. `None` once the live bytes have differed.
    pub fn due(&self) -> Option<&[u8]> {
        if self.has_differed {
            None
        } else {
            Some(&self.bytes[self.received..])
        }
    }

    pub fn is_exact(&self) -> bool {
        !self.has_differed
    }

    pub fn has_received_any(&self) -> bool {
        self.received > 0
    }

    pub fn is_far_exceeded(&self) -> bool {
        self.received > 2 * self.bytes.len() + SPARE_BYTES
    }

    /// Where in live data the recorded output ends, if the bytes are the same.
    pub fn exact_end_in(&self, data: &[u8]) -> Option<usize> {
        let due = self.due()?;
        data.starts_with(due).then_some(due.len())
    }

    /// Where in live data that differs the recorded output may end: after its last byte.
    pub fn likely_end_in(&self, data: &[u8]) -> Option<usize> {
        if self.due().is_some_and(|due| due.starts_with(data)) {
            return None;
        }
        Some(memchr::memchr(*self.bytes.last()?, data)? + 1)
    }
}
