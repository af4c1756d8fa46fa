//! The secret bytes of one record, as they are found.

use std::ops::Range;

use crate::base::SecretKind;
use crate::base::ebcdic::{NULL, SPACE};
use crate::record::Record;
use crate::secrets::SecretPart;
use crate::terminal::context::Context;

pub struct RecordSecrets<'a> {
    record: &'a Record,
    found: Vec<SecretPart>,
}

impl<'a> RecordSecrets<'a> {
    pub fn of(record: &'a Record) -> RecordSecrets<'a> {
        RecordSecrets {
            record,
            found: Vec::new(),
        }
    }

    pub fn record(&self) -> &'a Record {
        self.record
    }

    /// Joins the bytes to those before them, so that a secret is counted once.
    pub fn add(&mut self, bytes: Range<usize>, kind: SecretKind) {
        match self.found.last_mut() {
            Some((last, _)) if (last.start..=last.end).contains(&bytes.start) => {
                last.end = last.end.max(bytes.end)
            }
            _ => self.found.push((bytes, kind)),
        }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.found.is_empty() && self.record.secret.is_empty()
    }

    /// For each byte of the record, whether it is secret.
    pub(super) fn flags(&self) -> Vec<bool> {
        let mut flags = self.record.secret_flags();
        for (bytes, _) in &self.found {
            flags[bytes.clone()].fill(true);
        }
        flags
    }

    /// Hosts fill hidden fields with blanks, which are no secret.
    pub fn report(mut self, context: &mut Context<'_>) {
        let mut found = std::mem::take(&mut self.found);
        found.sort_by_key(|(bytes, _)| bytes.start);
        for (bytes, kind) in found {
            self.add(bytes, kind);
        }
        let is_blank = |byte: &u8| matches!(*byte, NULL | SPACE);
        for (bytes, kind) in self.found {
            if !self.record.bytes[bytes.clone()].iter().all(is_blank) {
                context.mark_in_record(self.record, bytes, kind);
            }
        }
    }
}
