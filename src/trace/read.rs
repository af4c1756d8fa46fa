//! Reads a trace back into the streams that it was made from.

use foldhash::HashMap;
use serde_json::{Map, Value};

use super::line::TraceLine;
use super::objects::{Objects, error_on_line};
use super::records::{TraceItem, TraceRecord, TraceRecords};
use super::spelling;
use crate::base::{FileName, Side, Stamp, Time, limits};
use crate::capture::{Error, Fill, Input, ReadStep, text};
use crate::net::{EndReason, KeyLog, NetOptions, Opening, StreamEvent, StreamSink, TlsSession};

pub struct TraceReader {
    objects: Objects,
    records: TraceRecords,
    /// It is reported once the records before it have been delivered.
    failure: Option<Error>,
    /// By their numbers in the trace.
    open_sessions: HashMap<u64, OpenSession>,
    /// What their TLS layers hold back, all together.
    held_bytes: usize,
}

struct OpenSession {
    tls: TlsSession,
    last_heard: Stamp,
}

impl TraceReader {
    /// `file` is its name, if it is one of several inputs.
    pub fn new(input: Input, file: Option<FileName>) -> TraceReader {
        TraceReader {
            objects: Objects::new(input),
            records: TraceRecords::new(file),
            failure: None,
            open_sessions: HashMap::default(),
            held_bytes: 0,
        }
    }

    pub fn advance(&mut self) -> Result<ReadStep, Error> {
        let mut fill = Fill::Ready;
        while !self.records.is_first_complete() && fill == Fill::Ready && self.failure.is_none() {
            match self.read_line() {
                Ok(outcome) => fill = outcome,
                Err(error) => self.failure = Some(error),
            }
        }
        if !self.records.is_empty() {
            return Ok(ReadStep::Record);
        }
        if let Some(error) = self.failure.take() {
            return Err(error);
        }
        match fill {
            Fill::End => Ok(ReadStep::End),
            Fill::Ready | Fill::Waiting => Ok(ReadStep::Waiting),
        }
    }

    fn read_line(&mut self) -> Result<Fill, Error> {
        let fill = self.objects.advance()?;
        if fill == Fill::Ready {
            let first_line = self.objects.first_line();
            let text = self.objects.text();
            // A line is first taken as it stands, which is quick, and never alters a stored one.
            if let Err(error) = add_line(&mut self.records, text, first_line) {
                let tidied = tidied(text).ok_or(error)?;
                add_line(&mut self.records, &tidied, first_line)?;
            }
        }
        Ok(fill)
    }

    /// Of the record that `advance` found.
    pub fn time(&self) -> Time {
        self.records.time()
    }

    /// Hands on the record that `advance` found. `file` is the trace's place among the inputs.
    pub fn deliver(
        &mut self,
        file: usize,
        options: &NetOptions,
        keys: &mut KeyLog,
        sink: &mut dyn StreamSink,
    ) {
        let Some(TraceRecord { session, at, item }) = self.records.take_first() else {
            return;
        };
        let (from, event) = match &item {
            TraceItem::Open(opening) => {
                if options.selects(Side::BOTH.map(|side| opening.ends[side].ip()).each_ref()) {
                    let open = OpenSession {
                        tls: TlsSession::open(
                            at,
                            options.roles.apply(Opening { file, ..*opening }),
                            sink,
                        ),
                        last_heard: at,
                    };
                    self.open_sessions.insert(session, open);
                }
                return;
            }
            TraceItem::End(reason) => {
                if let Some(open) = self.open_sessions.remove(&session) {
                    self.held_bytes -= open.tls.footprint();
                    open.tls.close(at, *reason, keys, sink);
                }
                return;
            }
            TraceItem::Bytes(segment) => (segment.from, segment.stream_event()),
            &TraceItem::Gap { from, length } => (from, StreamEvent::Gap(length)),
            TraceItem::Decrypted => (Side::Client, StreamEvent::Decrypted),
            &TraceItem::FirstToClose(side) => (side, StreamEvent::FirstToClose),
        };
        let Some(open) = self.open_sessions.get_mut(&session) else {
            return;
        };
        open.last_heard = at;
        self.held_bytes -= open.tls.footprint();
        let from = options.roles.of(from);
        if matches!(&item, TraceItem::Bytes(segment) if segment.has_masks) {
            sink.stream(open.tls.number, at, from, StreamEvent::Masked);
        }
        open.tls.stream(at, from, event, keys, sink);
        if self.held_bytes + open.tls.footprint() > limits::WAITING_BYTES {
            open.tls.relieve(at, keys, sink);
        }
        self.held_bytes += open.tls.footprint();
    }

    /// Ends the sessions that have no `end` line.
    pub fn finish(&mut self, keys: &mut KeyLog, sink: &mut dyn StreamSink) {
        let mut sessions: Vec<_> = self.open_sessions.drain().map(|(_, open)| open).collect();
        sessions.sort_by_key(|open| open.tls.number);
        for open in sessions {
            open.tls
                .close(open.last_heard, EndReason::EndOfCapture, keys, sink);
        }
    }
}

fn add_line(records: &mut TraceRecords, object: &[u8], first_line: u64) -> Result<(), Error> {
    let line = parse_json(text::checked(object, first_line)?, first_line)?;
    records
        .add_line(&line)
        .map_err(|cause| error_on_line(first_line, cause))
}

/// `None` if that changes nothing.
fn tidied(text: &[u8]) -> Option<Vec<u8>> {
    let written: Map<String, Value> = serde_json::from_slice(text).ok()?;
    let mut tidied = written.clone();
    spelling::tidy(&mut tidied);
    serde_json::to_vec(&tidied)
        .ok()
        .filter(|_| tidied != written)
}

fn parse_json(text: &str, first_line: u64) -> Result<TraceLine, Error> {
    serde_json::from_str(text).map_err(|error| {
        // serde counts lines within the object, so the file's line takes the place of its own.
        let line = first_line + error.line().saturating_sub(1) as u64;
        let message = error.to_string();
        match message.rsplit_once(" at line ") {
            Some((cause, _)) => error_on_line(line, cause),
            None => error_on_line(line, message),
        }
    })
}
