//! Reads a trace back into the streams that it was made from. Findings are passed over, and found anew.

use std::collections::VecDeque;
use std::net::SocketAddr;
use std::time::Duration;

use foldhash::HashMap;

use super::SCHEMA;
use super::encode::{Failure, encode};
use super::line::Line;
use super::line_head::LineType;
use super::objects::{Objects, error_on_line};
use crate::base::encoding::Encoding;
use crate::base::{Both, Side, Stamp, Time, hex, limits};
use crate::capture::{Error, Fill, Input, Step};
use crate::check::Finding;
use crate::decode::{Decoder, Listener};
use crate::event::{Event, SessionStart};
use crate::net::{EndReason, Opening, StreamEvent, StreamSink};
use crate::settings::Settings;
use crate::telnet::{Content, IAC, Origin};

/// For lines written by hand, which need no times or addresses.
const UNTIMED_STEP: Duration = Duration::from_millis(1);
const UNNAMED_ENDS: [([u8; 4], u16); 2] = [([192, 0, 2, 1], 49152), ([192, 0, 2, 2], 23)];
const SEGMENT_BYTES: usize = 64 * 1024;

enum Item {
    Open(Opening),
    Bytes {
        from: Side,
        bytes: Vec<u8>,
        urgent: Option<usize>,
        content: Option<Content>,
    },
    Gap(Side, u64),
    End(EndReason),
}

struct Record {
    /// As the trace numbers it.
    session: u64,
    at: Stamp,
    item: Item,
}

/// Follows a session's macros, so that a line whose `raw` is a macro byte can be checked too.
struct Checker {
    decoder: Decoder,
    expansions: Both<Expansions>,
}

/// What macros have expanded to, and no line has accounted for yet.
#[derive(Default)]
struct Expansions(Vec<u8>);

impl Listener for Expansions {
    fn event(&mut self, event: &Event<'_>) {
        if event.token.origin != Origin::Wire && self.0.len() < SEGMENT_BYTES {
            event.token.encode(&mut self.0);
        }
    }

    fn finding(&mut self, _: Finding) {}
}

pub struct TraceReader {
    objects: Objects,
    checkers: HashMap<u64, Box<Checker>>,
    /// The last one stays until it is known that the next line is not of the same packet.
    records: VecDeque<Record>,
    at: Stamp,
    failure: Option<Error>,
    /// The numbers that the sink gave the trace's sessions, and when each was last heard of.
    numbers: HashMap<u64, (u64, Stamp)>,
}

impl TraceReader {
    pub fn new(input: Input) -> TraceReader {
        let (checkers, records, numbers) = Default::default();
        let at = Stamp {
            time: Time::new(0, 0, 3),
            packet: 0,
        };
        TraceReader {
            objects: Objects::new(input),
            checkers,
            records,
            at,
            failure: None,
            numbers,
        }
    }

    pub fn advance(&mut self) -> Result<Step, Error> {
        let mut fill = Fill::Ready;
        while self.records.len() < 2 && fill == Fill::Ready && self.failure.is_none() {
            match self.read_line() {
                Ok(outcome) => fill = outcome,
                Err(error) => self.failure = Some(error),
            }
        }
        if !self.records.is_empty() {
            return Ok(Step::Record);
        }
        self.failure.take().map_or(
            Ok(if fill == Fill::End {
                Step::End
            } else {
                Step::Waiting
            }),
            Err,
        )
    }

    /// Of the record that `advance` found.
    pub fn time(&self) -> Time {
        self.records
            .front()
            .map_or(self.at, |record| record.at)
            .time
    }

    pub fn deliver(&mut self, sink: &mut dyn StreamSink) {
        let Some(Record { session, at, item }) = self.records.pop_front() else {
            return;
        };
        if let Item::Open(opening) = item {
            self.numbers.insert(session, (sink.open(at, opening), at));
        }
        let Some((number, last)) = self.numbers.get_mut(&session) else {
            return;
        };
        *last = at;
        match item {
            Item::Open(_) => {}
            Item::Bytes {
                from,
                bytes,
                urgent,
                content,
            } => sink.stream(*number, at, from, stream_event(&bytes, urgent, content)),
            Item::Gap(from, length) => sink.stream(*number, at, from, StreamEvent::Gap(length)),
            Item::End(reason) => {
                sink.close(*number, at, reason);
                self.numbers.remove(&session);
            }
        }
    }

    /// Ends the sessions that have no `end` line.
    pub fn finish(&mut self, sink: &mut dyn StreamSink) {
        let mut open: Vec<_> = self.numbers.drain().map(|(_, session)| session).collect();
        open.sort_by_key(|&(number, _)| number);
        open.into_iter()
            .for_each(|(number, at)| sink.close(number, at, EndReason::EndOfCapture));
    }

    fn read_line(&mut self) -> Result<Fill, Error> {
        let fill = self.objects.advance()?;
        if fill == Fill::Ready {
            let (text, first_line) = (self.objects.text(), self.objects.first_line());
            // Older Windows editors save in their own code page. That is only a guess, unless `raw` confirms it.
            let is_guessed = str::from_utf8(text).is_err();
            let text =
                str::from_utf8(text).map_or_else(|_| Encoding::Cp1252.decode(text), Into::into);
            let line: Line = serde_json::from_str(&text).map_err(|error| {
                let cause = error.to_string();
                error_on_line(
                    first_line + error.line().saturating_sub(1) as u64,
                    cause
                        .rsplit_once(" at line ")
                        .map_or(&*cause, |(cause, _)| cause),
                )
            })?;
            if is_guessed && line.raw.is_none() && line.line_type != LineType::Finding {
                return Err(error_on_line(
                    first_line,
                    "the text is not UTF-8; save the trace as UTF-8",
                ));
            }
            self.take(&line)
                .map_err(|cause| error_on_line(first_line, cause))?;
        }
        Ok(fill)
    }

    fn take(&mut self, line: &Line) -> Result<(), String> {
        if line.line_type == LineType::Finding {
            return Ok(());
        }
        let time = line
            .time
            .as_deref()
            .map_or(Ok(self.at.time.plus(UNTIMED_STEP)), str::parse)?;
        self.at = Stamp {
            time,
            packet: line.packet.unwrap_or(self.at.packet.saturating_add(1)),
        };
        let session = line.session.unwrap_or(1);
        if line.line_type == LineType::Session {
            self.end(session, EndReason::EndOfCapture);
        }
        if line.line_type == LineType::End {
            self.end(session, line.reason.unwrap_or(EndReason::Closed));
            return Ok(());
        }
        if !self.checkers.contains_key(&session) {
            self.open(session, line)?;
        }
        let Some(checker) = self
            .checkers
            .get_mut(&session)
            .filter(|_| line.line_type != LineType::Session)
        else {
            return Ok(());
        };
        let from = line.from.ok_or("missing key \"from\"")?;
        if line.line_type == LineType::Gap {
            let length = line.bytes.ok_or("missing key \"bytes\"")?;
            checker.decoder.stream(
                self.at,
                from,
                StreamEvent::Gap(length),
                &mut checker.expansions[from],
            );
            self.records.push_back(Record {
                session,
                at: self.at,
                item: Item::Gap(from, length),
            });
            return Ok(());
        }
        let bytes = checker.bytes_of(line, from, self.at)?;
        self.add_bytes(session, from, bytes, line);
        Ok(())
    }

    fn open(&mut self, session: u64, line: &Line) -> Result<(), String> {
        if let Some(schema) = line.schema.filter(|&schema| schema != SCHEMA) {
            return Err(format!(
                "the trace has schema {schema}, and this version of detscope reads schema {SCHEMA}"
            ));
        }
        if self.checkers.len() >= limits::CONNECTIONS {
            return Err(format!(
                "more than {} sessions are open at once",
                limits::CONNECTIONS
            ));
        }
        let [client, server] = UNNAMED_ENDS.map(SocketAddr::from);
        let ends = Both::new(line.client.unwrap_or(client), line.server.unwrap_or(server));
        let opening = Opening {
            ends,
            vlan: line.vlan,
            handshake: line.handshake.unwrap_or(true),
            inflated: true,
        };
        let decoder = Decoder::new(
            &SessionStart {
                session,
                at: self.at,
                opening,
            },
            &Settings::default(),
        );
        self.checkers.insert(
            session,
            Box::new(Checker {
                decoder,
                expansions: Both::default(),
            }),
        );
        self.records.push_back(Record {
            session,
            at: self.at,
            item: Item::Open(opening),
        });
        Ok(())
    }

    fn end(&mut self, session: u64, reason: EndReason) {
        if self.checkers.remove(&session).is_some() {
            self.records.push_back(Record {
                session,
                at: self.at,
                item: Item::End(reason),
            });
        }
    }

    /// Joins the events of one packet, so that they are parsed as they first were.
    fn add_bytes(&mut self, session: u64, side: Side, new: Vec<u8>, line: &Line) {
        let mark = line.urgent.filter(|&index| index < new.len());
        let kind = line
            .content
            .filter(|content| matches!(content, Content::Preamble | Content::Compressed));
        match self.records.back_mut() {
            _ if new.is_empty() => {}
            Some(Record {
                session: last,
                at,
                item:
                    Item::Bytes {
                        from,
                        bytes,
                        urgent,
                        content,
                    },
            }) if (*last, *at, *from, *content) == (session, self.at, side, kind)
                && bytes.len() < SEGMENT_BYTES
                && urgent.and(mark).is_none() =>
            {
                *urgent = urgent.or(mark.map(|index| bytes.len() + index));
                bytes.extend(new);
            }
            _ => self.records.push_back(Record {
                session,
                at: self.at,
                item: Item::Bytes {
                    from: side,
                    bytes: new,
                    urgent: mark,
                    content: kind,
                },
            }),
        }
    }
}

fn stream_event(bytes: &[u8], urgent: Option<usize>, content: Option<Content>) -> StreamEvent<'_> {
    match content {
        Some(Content::Preamble) => StreamEvent::Preamble(bytes),
        Some(Content::Compressed) => StreamEvent::Compressed(bytes),
        _ => StreamEvent::Data { bytes, urgent },
    }
}

impl Checker {
    fn bytes_of(&mut self, line: &Line, from: Side, at: Stamp) -> Result<Vec<u8>, String> {
        let (bytes, named) = match (&line.raw, encode(line, self.decoder.head().dialect)) {
            (_, Err(Failure::Invalid(cause))) => return Err(cause),
            (None, Err(Failure::Missing(key))) => return Err(format!("missing key {key:?}")),
            // The LITERAL on the line before says it all.
            (None, Ok(_)) if line.literal => (Vec::new(), None),
            (None, Ok(named)) => (named, None),
            (Some(raw), named) => (raw.0.clone(), named.ok()),
        };
        let expansions = &mut self.expansions[from];
        if !bytes.is_empty() {
            expansions.0.clear();
        }
        self.decoder.stream(
            at,
            from,
            stream_event(&bytes, None, line.content),
            expansions,
        );
        let Some(named) = named.filter(|named| *named != bytes || bytes.is_empty()) else {
            return Ok(bytes);
        };
        let without_iac = |bytes: &[u8]| {
            bytes
                .iter()
                .copied()
                .filter(|&byte| byte != IAC)
                .collect::<Vec<_>>()
        };
        let is_faulty_framing = line.ending.is_some()
            && (line.macro_byte.is_some() || without_iac(&named) == without_iac(&bytes));
        if expansions.0.starts_with(&named)
            && (!named.is_empty() || bytes.is_empty() || line.macro_byte.is_some())
        {
            expansions.0.drain(..named.len());
        } else if line.redacted && (line.macro_byte.is_some() || line.literal) {
            expansions.0.drain(..named.len().min(expansions.0.len()));
        } else if !is_faulty_framing {
            let start = hex::encode(&named[..named.len().min(24)])
                + if named.len() > 24 { "..." } else { "" };
            return Err(format!(
                "\"raw\" disagrees with the other keys, which stand for {start:?}; after an edit, remove \"raw\""
            ));
        }
        Ok(bytes)
    }
}
