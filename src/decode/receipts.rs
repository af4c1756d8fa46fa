//! Answers the TN3270E messages that ask for a response (RFC 2355 §10.4).
//!
//! A live peer may send more messages than the recorded one, or number them otherwise, so a
//! recorded response cannot simply be sent again.

use std::hash::BuildHasher;

use foldhash::HashMap;
use foldhash::fast::FixedState;

use super::records::RecordJoiner;
use crate::base::Side;
use crate::event::{Event, Framing, OwnedEvent};
use crate::record::Record;
use crate::wire::telnet::{Command, IAC, write_escaped};
use crate::wire::tn3270::{DataType, Header, Message};

/// What a response says, apart from its sequence number.
#[derive(Clone)]
struct ReceiptBody {
    flag: u8,
    data: Vec<u8>,
}

pub struct Receipts {
    me: Side,
    live: RecordJoiner,
    /// How the recorded side answered, if at all, by a hash of the message's data.
    recorded: HashMap<u64, Option<ReceiptBody>>,
}

/// Whether the event is part of a response.
pub fn is_receipt(event: &Event<'_>) -> bool {
    event.head.framing == Framing::Receipt && event.is_of_record()
}

impl Receipts {
    pub fn new(events: &[OwnedEvent], me: Side) -> Receipts {
        let mut records = RecordJoiner::from_start();
        let mut recorded = HashMap::default();
        let mut by_sequence = HashMap::default();
        for record in events
            .iter()
            .filter_map(|event| records.follow(&event.borrow()))
        {
            let Some(header) = header_of(&record) else {
                continue;
            };
            if record.head.from != me && header.data_type != DataType::RESPONSE {
                by_sequence.insert(header.sequence, hash_of(&record));
                if header.always_wants_response() {
                    recorded.entry(hash_of(&record)).or_insert(None);
                }
            } else if record.head.from == me
                && header.data_type == DataType::RESPONSE
                && let Some(&hash) = by_sequence.get(&header.sequence)
            {
                let answer = ReceiptBody {
                    flag: header.response_flag,
                    data: record.bytes[Header::LENGTH..].into(),
                };
                recorded.insert(hash, Some(answer));
            }
        }
        Receipts {
            me,
            live: RecordJoiner::from_start(),
            recorded,
        }
    }

    /// Takes a live event. Returns the bytes of a response, if one is due.
    pub fn answer(&mut self, event: &Event<'_>) -> Option<Vec<u8>> {
        let record = self
            .live
            .follow(event)
            .filter(|record| record.head.from != self.me)?;
        let header = header_of(&record)?;
        let positive = ReceiptBody {
            flag: 0,
            data: vec![0],
        };
        let answer = match self.recorded.get(&hash_of(&record)) {
            Some(answer) => answer.clone()?,
            None => positive,
        };
        let response = Header {
            data_type: DataType::RESPONSE,
            request_flag: 0,
            response_flag: answer.flag,
            sequence: header.sequence,
        };
        if !header.always_wants_response() && !response.is_negative_response() {
            return None;
        }
        let mut bytes = Vec::new();
        write_escaped(&mut bytes, &response.encode());
        write_escaped(&mut bytes, &answer.data);
        bytes.extend([IAC, Command::EOR.0]);
        Some(bytes)
    }
}

fn header_of(record: &Record) -> Option<Header> {
    if !record.has_start() || !record.head.framing.has_header() {
        return None;
    }
    Message::parse_with_header(&record.bytes, record.head.from).header
}

/// The record has a header.
fn hash_of(record: &Record) -> u64 {
    FixedState::default().hash_one((record.bytes[0], &record.bytes[Header::LENGTH..]))
}
