//! One side's records: cuts them out of its stream, opens them, and finds its place again after a
//! gap or a bad tag.
//!
//! The messages that change keys are not read. A record that does not open is tried with the keys
//! that could come next, and after a loss with the numbers that it could have. Its tag decides.

use std::collections::VecDeque;

use super::cipher::{Cipher, Plaintext};
use super::failure::TlsFailure;
use super::record::{self, APPLICATION_DATA, CHANGE_CIPHER_SPEC, Parsed, TlsRecord};
use crate::base::limits;

/// So many that do not open, where one was looked for, end the search.
const FALSE_RECORDS: usize = 8;
/// A gap may take a key update with it, and the next may follow at once.
const UPCOMING_KEYS: usize = 3;
const SHORTEST_RECORD: u64 = (record::HEADER + record::TAG) as u64;

pub enum ReceivedRecord {
    /// From before the side began to encrypt.
    Clear(Plaintext),
    Opened(Plaintext),
    /// About so many bytes of the plain stream are missing.
    Loss(TlsFailure, u64),
    /// The rest cannot be decrypted.
    Stopped(TlsFailure),
}

/// Where records are missing, so that the next one's place and number are not known.
struct RecordSearch {
    cause: TlsFailure,
    missed_bytes: u64,
    /// A loss in the handshake is reported only once it proves to have cost data.
    is_reported: bool,
    /// How much of the buffer holds no record.
    searched: usize,
    false_records: usize,
}

pub struct Receiver {
    /// Bytes that belong to no record yet.
    buffer: Vec<u8>,
    cipher: Option<Cipher>,
    /// Those that are to take its place, in order.
    upcoming: VecDeque<Cipher>,
    next_number: u64,
    /// Whether every record is encrypted, as in TLS 1.2 after ChangeCipherSpec.
    encrypts_all: bool,
    is_tls12: bool,
    search: Option<RecordSearch>,
}

impl Receiver {
    pub fn new(is_tls12: bool) -> Receiver {
        Receiver {
            buffer: Vec::new(),
            cipher: None,
            upcoming: VecDeque::new(),
            next_number: 0,
            encrypts_all: false,
            is_tls12,
            search: None,
        }
    }

    /// In place of those expected so far.
    pub fn expect(&mut self, ciphers: impl IntoIterator<Item = Cipher>) {
        self.upcoming = ciphers.into_iter().collect();
    }

    pub fn footprint(&self) -> usize {
        self.buffer.len()
    }

    pub fn add(&mut self, bytes: &[u8]) {
        self.buffer.extend_from_slice(bytes);
    }

    /// What has been added, and was not decrypted.
    pub fn into_rest(self) -> Vec<u8> {
        self.buffer
    }

    /// The record that the gap cuts into is lost with it.
    pub fn gap(&mut self, length: u64) -> Option<ReceivedRecord> {
        let dropped = std::mem::take(&mut self.buffer).len() as u64;
        let loss = self.lose(TlsFailure::Gap, length.saturating_add(dropped));
        loss.map(|_| ReceivedRecord::Loss(TlsFailure::Gap, length))
    }

    /// The next thing that the bytes so far give.
    pub fn next(&mut self) -> Option<ReceivedRecord> {
        let mut buffer = std::mem::take(&mut self.buffer);
        let mut received = None;
        if self.search.is_none() {
            received = self.next_in_turn(&mut buffer);
        }
        if received.is_none() && self.search.is_some() {
            received = self.next_after_loss(&mut buffer);
        }
        if !buffer.is_empty() {
            self.buffer = buffer;
        }
        received
    }

    /// What there is to say at the end of the stream.
    pub fn finish(&mut self) -> Option<ReceivedRecord> {
        let rest = self.buffer.len() as u64;
        match &self.search {
            None if rest > 0 => Some(ReceivedRecord::Loss(TlsFailure::CutShort, rest)),
            Some(search) if !search.is_reported => Some(ReceivedRecord::Stopped(search.cause)),
            Some(_) if rest > 0 => Some(ReceivedRecord::Stopped(TlsFailure::Lost)),
            _ => None,
        }
    }

    fn next_in_turn(&mut self, buffer: &mut Vec<u8>) -> Option<ReceivedRecord> {
        let record = match TlsRecord::parse(buffer) {
            Parsed::Whole(record) => record,
            Parsed::Incomplete => return None,
            Parsed::Invalid => return self.lose(TlsFailure::BadTag, record::HEADER as u64),
        };
        let length = record.length();
        let received = if !self.encrypts_all && record.kind() != APPLICATION_DATA {
            self.encrypts_all = self.is_tls12 && record.kind() == CHANGE_CIPHER_SPEC;
            ReceivedRecord::Clear(Plaintext {
                kind: record.kind(),
                bytes: record.body.into(),
            })
        } else if let Some(opened) = self.open(record, 0) {
            ReceivedRecord::Opened(opened)
        } else {
            // It stays, so that it can be handed on as it is if no later one opens.
            let loss = self.lose(TlsFailure::BadTag, length as u64);
            if let Some(search) = &mut self.search {
                search.searched = 1;
            }
            return loss;
        };
        buffer.drain(..length);
        Some(received)
    }

    fn lose(&mut self, cause: TlsFailure, length: u64) -> Option<ReceivedRecord> {
        let is_reported = self
            .cipher
            .as_ref()
            .is_some_and(|cipher| cipher.first_data_record.is_some());
        let earlier = self.search.take().map_or(0, |search| search.missed_bytes);
        self.search = Some(RecordSearch {
            cause,
            missed_bytes: earlier.saturating_add(length),
            is_reported,
            searched: 0,
            false_records: 0,
        });
        is_reported.then_some(ReceivedRecord::Loss(cause, length))
    }

    fn next_after_loss(&mut self, buffer: &mut Vec<u8>) -> Option<ReceivedRecord> {
        let mut search = self.search.take()?;
        while search.false_records < FALSE_RECORDS && search.searched <= limits::TLS_SEARCH_BYTES {
            let record = match TlsRecord::parse(&buffer[search.searched..]) {
                Parsed::Whole(record) if record.body.len() >= record::TAG => record,
                Parsed::Incomplete => {
                    self.search = Some(search);
                    return None;
                }
                Parsed::Whole(_) | Parsed::Invalid => {
                    search.searched += 1;
                    continue;
                }
            };
            let missed_bytes = search.missed_bytes.saturating_add(search.searched as u64);
            let most_missed = (missed_bytes / SHORTEST_RECORD).min(limits::TLS_MISSED_RECORDS);
            if self.open(record, most_missed).is_none() {
                search.false_records += 1;
                search.searched += 1;
                continue;
            }
            // The record is now next in turn, and is opened again as that.
            self.next_number -= 1;
            buffer.drain(..search.searched);
            let first_data_record = self.cipher.as_ref()?.first_data_record;
            if !search.is_reported
                && first_data_record.is_some_and(|first| self.next_number > first)
            {
                return Some(ReceivedRecord::Loss(search.cause, search.missed_bytes));
            }
            return self.next_in_turn(buffer);
        }
        Some(ReceivedRecord::Stopped(if search.is_reported {
            TlsFailure::Lost
        } else {
            search.cause
        }))
    }

    /// Moves on to the cipher and the number that open the record, of those that it could have if
    /// up to `most_missed` were missed before it.
    fn open(&mut self, record: TlsRecord<'_>, most_missed: u64) -> Option<Plaintext> {
        let open_with = |cipher: &Cipher, first: u64| {
            (first..=first + most_missed)
                .find_map(|number| Some((number, cipher.open(number, record)?)))
        };
        let in_force = self.cipher.as_ref();
        let (number, opened) = match in_force.and_then(|cipher| open_with(cipher, self.next_number))
        {
            Some(found) => found,
            None => {
                while self.upcoming.len() < UPCOMING_KEYS
                    && let Some(next) = self.upcoming.back().or(in_force).and_then(Cipher::updated)
                {
                    self.upcoming.push_back(next);
                }
                let mut upcoming = self.upcoming.iter().enumerate();
                let (index, found) =
                    upcoming.find_map(|(index, cipher)| Some((index, open_with(cipher, 0)?)))?;
                self.cipher = self.upcoming.drain(..=index).next_back();
                found
            }
        };
        self.next_number = number + 1;
        self.encrypts_all = self.is_tls12;
        Some(opened)
    }
}
