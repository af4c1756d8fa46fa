//! The hex dumps that tcpdump and a FortiGate print.
//!
//! A packet is a line that may have its time, and then lines of an offset and up to 16 bytes. All
//! other lines are passed over, since a dump is often a console's log.

mod clock;
mod line;

use super::lines::{NextLine, ascii_text, ends_line, next_line, whole_lines};
use super::{Error, Fill, Input, Interface, LinkType, Packet, framing};
use crate::base::limits;
use clock::Clock;
use line::{HexLine, LINE_BYTES};

/// Of a longer line, only the start is read.
const LONGEST_LINE: usize = 4096;

/// Whether one of the lines begins a packet's bytes.
pub fn is_dump(head: &[u8]) -> bool {
    let is_first = |line: HexLine| line.offset == 0 && line.bytes.len() == LINE_BYTES;
    whole_lines(head).any(|line| HexLine::parse(&line).is_some_and(is_first))
}

/// Whether the lines are those of a dump that was made without the packets' bytes.
pub fn is_summary(head: &[u8]) -> bool {
    let has_addresses = |line: &str| line.contains(" > ") || line.contains(" -> ");
    whole_lines(head).any(|line| has_addresses(&line) && clock::has_time(&line))
}

#[derive(Default)]
pub struct Dump {
    clock: Clock,
    /// The packet that is being read, or that `next` has found.
    bytes: Vec<u8>,
    link: LinkType,
    /// Where in `bytes` the frame of that link begins.
    start: usize,
    /// The length of the longest packet so far.
    longest: usize,
    /// Whether the packet has lost a line, so that its later ones have no place.
    is_broken: bool,
    /// Whether the input stands within a line that is too long.
    is_in_long_line: bool,
    has_found_packet: bool,
    /// Whether the lines are of the Telnet commands that `tcpdump -vvv -X` lists before a packet.
    is_in_commands: bool,
}

impl Dump {
    /// `head` is the start of the input.
    pub fn new(head: &[u8]) -> Dump {
        Dump {
            clock: Clock::new(whole_lines(head)),
            ..Dump::default()
        }
    }

    /// Reads on to the end of the next packet.
    pub fn next(&mut self, input: &mut Input) -> Result<Fill, Error> {
        if std::mem::take(&mut self.has_found_packet) {
            self.bytes.clear();
        }
        loop {
            let length = match next_line(input, LONGEST_LINE)? {
                NextLine::Length(length) => length,
                // A short line is a packet's last, so a live dump need not wait for the next.
                NextLine::Absent(Fill::Waiting) if self.bytes.len().is_multiple_of(LINE_BYTES) => {
                    return Ok(Fill::Waiting);
                }
                NextLine::Absent(fill) if self.bytes.is_empty() => return Ok(fill),
                NextLine::Absent(_) => break,
            };
            let line = &input.bytes()[..length];
            if !self.is_in_long_line && !self.take_line(&ascii_text(line)) {
                break;
            }
            self.is_in_long_line = !ends_line(line);
            input.consume(length);
        }
        self.has_found_packet = true;
        self.longest = self.longest.max(self.bytes.len());
        (self.link, self.start) = framing::locate(&self.bytes);
        if self.is_spliced() {
            // It is then counted among the packets whose headers are cut.
            self.start = self.bytes.len();
        }
        Ok(Fill::Ready)
    }

    /// Whether a run of lost lines has joined one packet's start to another's end. Only the length
    /// shows that, and a snap length cuts none but the longest.
    fn is_spliced(&self) -> bool {
        /// More than Ethernet's padding and checksum.
        const LONGEST_TRAILER: usize = 32;
        let Some(excess) = framing::excess_bytes(self.link, &self.bytes[self.start..]) else {
            return false;
        };
        let is_cut = self.is_broken || self.bytes.len() == self.longest;
        excess > LONGEST_TRAILER as isize || (excess < 0 && !is_cut)
    }

    /// Returns false for a line that begins another packet than the one being read.
    fn take_line(&mut self, text: &str) -> bool {
        let Some(line) = HexLine::parse(text) else {
            if !self.bytes.is_empty() {
                return !clock::has_time(text);
            }
            self.clock.follow(text);
            self.is_in_commands |= text.trim_end().ends_with("Telnet:");
            return true;
        };
        // They begin with IAC, and the packet does not.
        self.is_in_commands &= line.offset > 0 || line.bytes[0] == 0xff;
        if self.is_in_commands {
            return true;
        }
        if line.offset == 0 {
            if !self.bytes.is_empty() {
                return false;
            }
            self.is_broken = false;
        }
        if line.offset != self.bytes.len() || line.offset >= limits::PACKET_BYTES {
            // Nor can it be known which bytes a short line in mid-packet has lost.
            self.bytes
                .truncate(self.bytes.len() / LINE_BYTES * LINE_BYTES);
            self.is_broken = true;
        }
        if !self.is_broken {
            self.bytes.extend(line.bytes);
        }
        true
    }

    /// The one that `next` found. If its end is missing, TCP's numbers show that as a gap.
    pub fn packet(&self) -> Packet<'_> {
        Packet {
            time: self.clock.time(),
            interface: Interface::of_link(self.link),
            data: &self.bytes[self.start..],
            wire_length: self.bytes.len() - self.start,
        }
    }
}
