//! Turns the lines of a trace into records of what happened to its streams. Findings and
//! the lines of block-mode records are passed over, and made anew.

use std::collections::VecDeque;
use std::time::Duration;

use foldhash::HashMap;

use super::file_names::FileNames;
use super::line::TraceLine;
use super::line_head::{LineType, SCHEMA};
use super::segment::TraceSegment;
use super::verify::Verifier;
use crate::base::{Both, FileName, PacketId, Side, Stamp, Time, limits};
use crate::event::SessionStart;
use crate::net::{EndReason, Opening, UNKNOWN_CLIENT, UNKNOWN_SERVER};

// For lines written by hand, which need no session, time or addresses.
const DEFAULT_SESSION: u64 = 1;
const DEFAULT_TIME_STEP: Duration = Duration::from_millis(1);
const DEFAULT_TIME_DIGITS: u8 = 3;

pub struct TraceRecord {
    /// As the trace numbers it.
    pub session: u64,
    pub at: Stamp,
    pub item: TraceItem,
}

pub enum TraceItem {
    Open(Opening),
    Bytes(TraceSegment),
    Gap { from: Side, length: u64 },
    Decrypted,
    FirstToClose(Side),
    End(EndReason),
}

/// The records that have been read and not yet taken.
pub struct TraceRecords {
    queue: VecDeque<TraceRecord>,
    /// One for each open session.
    verifiers: HashMap<u64, Box<Verifier>>,
    /// Of the latest line.
    at: Stamp,
    files: FileNames,
}

impl TraceRecords {
    /// `file` is the trace itself, if it is one of several inputs.
    pub fn new(file: Option<FileName>) -> TraceRecords {
        TraceRecords {
            queue: VecDeque::new(),
            verifiers: HashMap::default(),
            at: Stamp {
                time: Time::new(0, 0, DEFAULT_TIME_DIGITS),
                packet: PacketId::default(),
            },
            files: FileNames::new(file),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.queue.is_empty()
    }

    /// Until another record follows it, the next line may be of the same packet and add to it.
    pub fn is_first_complete(&self) -> bool {
        self.queue.len() > 1
    }

    /// Of the first record or, without one, of the latest line.
    pub fn time(&self) -> Time {
        match self.queue.front() {
            Some(record) => record.at.time,
            None => self.at.time,
        }
    }

    pub fn take_first(&mut self) -> Option<TraceRecord> {
        self.queue.pop_front()
    }

    /// A line that fails takes no time, so that it can be tried again.
    pub fn add_line(&mut self, line: &TraceLine) -> Result<(), String> {
        if line.line_type.is_derived() {
            return Ok(());
        }
        let before = self.at;
        self.at = self.stamp_of(line)?;
        self.add_stamped(line).inspect_err(|_| self.at = before)
    }

    fn add_stamped(&mut self, line: &TraceLine) -> Result<(), String> {
        let session = line.session.unwrap_or(DEFAULT_SESSION);
        match line.line_type {
            LineType::Session => {
                // The number may be in use, as where two traces were joined.
                self.end(session, EndReason::EndOfCapture);
                self.open(session, line)
            }
            LineType::End => {
                if line.decrypted {
                    self.push(session, TraceItem::Decrypted);
                }
                if let Some(side) = line.closed_by {
                    self.push(session, TraceItem::FirstToClose(side));
                }
                self.end(session, line.reason.unwrap_or(EndReason::Closed));
                Ok(())
            }
            _ => self.add_event(session, line),
        }
    }

    /// A line without a time or a packet number comes just after the one before.
    fn stamp_of(&mut self, line: &TraceLine) -> Result<Stamp, String> {
        let time = match &line.time {
            Some(text) => text.parse()?,
            None => self.at.time.plus(DEFAULT_TIME_STEP),
        };
        let next_number = self.at.packet.number.saturating_add(1);
        let packet = PacketId {
            number: line.packet.unwrap_or(next_number),
            file: self.files.of_line(line.file.as_deref())?,
        };
        Ok(Stamp { time, packet })
    }

    fn open(&mut self, session: u64, line: &TraceLine) -> Result<(), String> {
        if let Some(schema) = line.schema
            && schema != SCHEMA
        {
            return Err(format!(
                "the trace has schema {schema}, and this version of detscope reads schema {SCHEMA}"
            ));
        }
        let limit = limits::CONNECTIONS;
        if self.verifiers.len() >= limit {
            return Err(format!("more than {limit} sessions are open at once"));
        }
        let client = line.client.unwrap_or(UNKNOWN_CLIENT);
        let server = line.server.unwrap_or(UNKNOWN_SERVER);
        let opening = Opening {
            ends: Both::new(client, server),
            vlan: line.vlan,
            handshake: line.handshake.unwrap_or(true),
            inflated: true,
            file: 0,
        };
        let verifier = Verifier::new(&SessionStart {
            session,
            at: self.at,
            opening,
        });
        self.verifiers.insert(session, Box::new(verifier));
        self.push(session, TraceItem::Open(opening));
        Ok(())
    }

    fn end(&mut self, session: u64, reason: EndReason) {
        if self.verifiers.remove(&session).is_some() {
            self.push(session, TraceItem::End(reason));
        }
    }

    /// An event opens its session if no `session` line has.
    fn add_event(&mut self, session: u64, line: &TraceLine) -> Result<(), String> {
        if !self.verifiers.contains_key(&session) {
            self.open(session, line)?;
        }
        let verifier = self
            .verifiers
            .get_mut(&session)
            .expect("the session is open");
        let from = line.from.ok_or("missing key \"from\"")?;
        if line.line_type == LineType::Gap {
            let length = line.bytes.ok_or("missing key \"bytes\"")?;
            verifier.follow_gap(length, from, self.at);
            self.push(session, TraceItem::Gap { from, length });
            return Ok(());
        }
        let bytes = verifier.bytes_of(line, from, self.at)?;
        if !bytes.is_empty() {
            self.add_segment(session, TraceSegment::new(line, from, bytes));
        }
        Ok(())
    }

    /// Joins the events of one packet, so that they are parsed as they first were.
    fn add_segment(&mut self, session: u64, segment: TraceSegment) {
        if let Some(last) = self.queue.back_mut()
            && last.session == session
            && last.at == self.at
            && let TraceItem::Bytes(earlier) = &mut last.item
            && earlier.can_append(&segment)
        {
            earlier.append(segment);
        } else {
            self.push(session, TraceItem::Bytes(segment));
        }
    }

    fn push(&mut self, session: u64, item: TraceItem) {
        self.queue.push_back(TraceRecord {
            session,
            at: self.at,
            item,
        });
    }
}
