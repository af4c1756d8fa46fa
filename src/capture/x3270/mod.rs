//! The trace files of x3270 and its family.
//!
//! Each read from the host and each write to it is a run of lines in hex. All other lines are
//! commentary, which has the times and tells of the connection.

mod clock;
mod data_line;
mod remark;

use super::lines::{NextLine, ascii_text, ends_line, lines, next_line, whole_lines};
use super::{Error, Fill, Input};
use crate::base::{Both, Side, Time, limits};
use clock::Clock;
use data_line::{DataLine, Fault, LINE_BYTES};
pub use remark::{Ending, Host, Remark};

/// A trace that was made by hand may have a whole record on a line.
const LONGEST_LINE: usize = limits::PACKET_BYTES;

/// Whether one of the lines begins a header, or some bytes. Either may be missing, and any amount
/// of commentary may lie between them.
pub fn is_trace(head: &[u8]) -> bool {
    let is_title = |line: &str| {
        let has_time = clock::split_stamp(line).is_some() || clock::start_time(line).is_some();
        has_time && Remark::parse(line) == Some(Remark::Title)
    };
    lines(head).any(|line| is_title(&line) || data_line::is_first_line(&line))
}

/// The bytes of one read or write.
pub struct Transfer {
    pub from: Side,
    /// How many bytes before these were on lines that the file has lost.
    pub missing: usize,
    pub bytes: Vec<u8>,
}

pub enum Entry {
    Transfer(Transfer),
    Remark(Remark),
}

pub enum NextEntry {
    Found(Time, Entry),
    Waiting,
    End,
}

pub struct Reader {
    input: Input,
    clock: Clock,
    /// The one that is being read.
    transfer: Option<Transfer>,
    /// The offset that follows each side's latest line.
    next_offset: Both<usize>,
    /// Of the latest line, unless that was commentary.
    latest_sender: Option<Side>,
    /// The number of the line at the front of the input.
    line_number: u64,
    /// The last byte that was consumed.
    last_byte: u8,
    /// Whether the last line has stopped within its offset or within a byte.
    is_cut_short: bool,
    /// The input's error, which waits until the bytes before it have been handed on.
    failure: Option<Error>,
}

impl Reader {
    pub fn new(input: Input) -> Reader {
        Reader {
            clock: Clock::new(whole_lines(input.bytes())),
            input,
            transfer: None,
            next_offset: Both::default(),
            latest_sender: None,
            line_number: 1,
            last_byte: b'\n',
            is_cut_short: false,
            failure: None,
        }
    }

    pub fn next_entry(&mut self) -> Result<NextEntry, Error> {
        while self.failure.is_none() {
            let length = match next_line(&mut self.input, LONGEST_LINE) {
                Ok(NextLine::Length(length)) => length,
                // A short line is a transfer's last, so a live trace need not wait for the next.
                Ok(NextLine::Absent(Fill::Waiting)) if !self.has_short_line() => {
                    return Ok(NextEntry::Waiting);
                }
                Ok(NextLine::Absent(_)) => break,
                Err(error) => {
                    self.failure = Some(error);
                    break;
                }
            };
            if let Some(entry) = self.read_line(length)? {
                return Ok(entry);
            }
        }
        match self.take_transfer() {
            Some(transfer) => Ok(transfer),
            None => self.end(),
        }
    }

    /// A line that ends a transfer stays in the input, and is read again.
    fn read_line(&mut self, length: usize) -> Result<Option<NextEntry>, Error> {
        let is_in_long_line = !ends_line(&[self.last_byte]);
        let text = ascii_text(&self.input.bytes()[..length]);
        if is_in_long_line || text.trim().is_empty() {
            self.consume(length);
            return Ok(None);
        }
        let parsed = self.data_line(&text, length);
        let goes_on = matches!(&parsed, Some(Ok(line)) if self.is_continued_by(line));
        if !goes_on && let Some(transfer) = self.take_transfer() {
            return Ok(Some(transfer));
        }
        let mut remark = None;
        match parsed {
            Some(Ok(line)) => self.add(line),
            Some(Err(fault)) => {
                let number = self.line_number;
                return Err(Error::Unreadable(format!("line {number}: {fault}")));
            }
            None => {
                self.latest_sender = None;
                self.clock.follow(&text);
                remark = Remark::parse(&text);
            }
        }
        self.consume(length);
        Ok(remark.map(|remark| NextEntry::Found(self.clock.time(), Entry::Remark(remark))))
    }

    fn data_line(&mut self, text: &str, length: usize) -> Option<Result<DataLine, Fault>> {
        let parsed = DataLine::parse(text)?;
        if ends_line(&self.input.bytes()[..length]) {
            return Some(parsed);
        }
        if length == LONGEST_LINE {
            return Some(Err(Fault::TooLong));
        }
        // It is the last line, and the emulator may have been stopped while writing it.
        if let Err(Fault::BadOffset | Fault::OddDigits) = parsed {
            self.is_cut_short = true;
            let text = text.trim_end();
            return DataLine::parse(&text[..text.len() - 1]);
        }
        Some(parsed)
    }

    fn consume(&mut self, length: usize) {
        let line = &self.input.bytes()[..length];
        let is_rest_of_crlf = self.last_byte == b'\r' && line == b"\n";
        if ends_line(line) && !is_rest_of_crlf {
            self.line_number += 1;
        }
        self.last_byte = line[length - 1];
        self.input.consume(length);
    }

    fn is_continued_by(&self, line: &DataLine) -> bool {
        self.transfer.as_ref().is_some_and(|transfer| {
            transfer.from == line.from
                && line.offset == self.next_offset[line.from]
                && transfer.bytes.len() < limits::PACKET_BYTES
        })
    }

    fn has_short_line(&self) -> bool {
        let is_short = |transfer: &Transfer| !transfer.bytes.len().is_multiple_of(LINE_BYTES);
        self.transfer.as_ref().is_some_and(is_short)
    }

    fn add(&mut self, line: DataLine) {
        let missing = self.missing_before(&line);
        self.next_offset[line.from] = line.offset.saturating_add(line.bytes.len());
        self.latest_sender = Some(line.from);
        let transfer = self.transfer.get_or_insert(Transfer {
            from: line.from,
            missing,
            bytes: Vec::new(),
        });
        transfer.bytes.extend(line.bytes);
    }

    /// Only whole lines count as lost. People who edit a line leave the later offsets as they were.
    fn missing_before(&self, line: &DataLine) -> usize {
        let expected = self.next_offset[line.from];
        let is_new_transfer = self.latest_sender != Some(line.from) && line.offset != expected;
        let has_ended = !expected.is_multiple_of(LINE_BYTES) || line.offset < expected;
        let missing = if is_new_transfer && has_ended {
            line.offset
        } else {
            line.offset.saturating_sub(expected)
        };
        if missing.is_multiple_of(LINE_BYTES) && missing <= limits::PACKET_BYTES {
            missing
        } else {
            0
        }
    }

    fn take_transfer(&mut self) -> Option<NextEntry> {
        let entry = Entry::Transfer(self.transfer.take()?);
        Some(NextEntry::Found(self.clock.time(), entry))
    }

    fn end(&mut self) -> Result<NextEntry, Error> {
        if let Some(error) = self.failure.take() {
            return Err(error);
        }
        self.input.finish()?;
        if self.is_cut_short {
            let line = self.line_number;
            return Err(Error::HexCutShort { line });
        }
        Ok(NextEntry::End)
    }
}
