//! The header of a pcap record, in the layouts that tcpdump's versions and vendors gave it.

use super::byte_order::ByteOrder;
use super::{Error, Fill, Input};
use crate::base::{Time, limits};

/// What all layouts begin with: a time and two lengths.
pub const RECORD_HEADER: usize = 16;

/// Tools that add a link header to each packet sometimes forget to add it to the wire length.
const LINK_HEADER_ALLOWANCE: usize = 64;
/// How many records are read to tell the layout.
const TRIED_RECORDS: usize = 8;

#[derive(Clone, Copy)]
pub enum Resolution {
    Microseconds,
    Nanoseconds,
}

/// Which of a record's two lengths is the captured one.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum LengthOrder {
    First,
    Smaller,
}

impl LengthOrder {
    /// Before 2.3 it was the second, and files of 2.3 have it either way.
    pub fn of_version(major: u16, minor: u16) -> LengthOrder {
        match (major, minor) {
            (2, ..=3) => LengthOrder::Smaller,
            _ => LengthOrder::First,
        }
    }
}

#[derive(Clone, Copy)]
pub struct RecordFormat {
    pub order: ByteOrder,
    pub resolution: Resolution,
    pub lengths: LengthOrder,
    pub header_length: usize,
}

/// How well a layout suits the first records.
#[derive(Clone, Copy, PartialEq, Eq)]
enum LayoutFit {
    /// Where a header should be, there is none.
    Broken,
    /// The bytes end within the first record, or within the second one's header.
    Unknown,
    Good,
}

impl RecordFormat {
    #[inline(always)]
    pub fn parse(&self, bytes: &[u8]) -> RecordHeader {
        let mut header = RecordHeader {
            seconds: self.order.u32_at(bytes, 0).into(),
            fraction: self.order.u32_at(bytes, 4).into(),
            captured: self.order.u32_at(bytes, 8) as usize,
            on_wire: self.order.u32_at(bytes, 12) as usize,
        };
        if self.lengths == LengthOrder::Smaller
            && header.on_wire != 0
            && header.captured > header.on_wire
        {
            std::mem::swap(&mut header.captured, &mut header.on_wire);
        }
        header
    }

    /// Takes the first of the `possible` lengths under which the first records follow on from each
    /// other, and else keeps the usual one. Consumes nothing.
    #[cold]
    pub fn find_header_length(
        &mut self,
        possible: &[usize],
        input: &mut Input,
    ) -> Result<Fill, Error> {
        while self.fit(input.bytes()) == LayoutFit::Unknown {
            match input.need(input.bytes().len() + 1)? {
                Fill::Ready => {}
                Fill::Waiting => return Ok(Fill::Waiting),
                Fill::End => break,
            }
        }
        let fit_of = |header_length| {
            RecordFormat {
                header_length,
                ..*self
            }
            .fit(input.bytes())
        };
        if let Some(&length) = possible
            .iter()
            .find(|&&length| fit_of(length) == LayoutFit::Good)
        {
            self.header_length = length;
        }
        Ok(Fill::Ready)
    }

    fn fit(&self, bytes: &[u8]) -> LayoutFit {
        let first = self.parse(bytes);
        let mut at = 0;
        for count in 0..TRIED_RECORDS {
            let Some(head) = bytes.get(at..at + RECORD_HEADER) else {
                let is_confirmed = count > 1 || at == bytes.len();
                return if is_confirmed {
                    LayoutFit::Good
                } else {
                    LayoutFit::Unknown
                };
            };
            let header = self.parse(head);
            if !header.may_follow(first) {
                return LayoutFit::Broken;
            }
            at += self.header_length + header.captured;
        }
        LayoutFit::Good
    }
}

#[derive(Clone, Copy)]
pub struct RecordHeader {
    seconds: i64,
    fraction: i64,
    pub captured: usize,
    pub on_wire: usize,
}

impl RecordHeader {
    /// A stricter test than `check`, for bytes that may be no header at all.
    fn may_follow(self, first: RecordHeader) -> bool {
        const YEAR: u64 = 365 * 86_400;
        const MICROSECONDS: i64 = 1_000_000;
        self.seconds.abs_diff(first.seconds) < YEAR
            && self.fraction < MICROSECONDS
            && (1..=self.on_wire).contains(&self.captured)
            && self.on_wire <= limits::PACKET_BYTES
    }

    /// A record has no marker or checksum, so only impossible numbers show damage.
    #[inline(always)]
    pub fn check(self) -> Result<(), String> {
        let captured = self.captured;
        let on_wire = self.on_wire;
        let limit = limits::PACKET_BYTES;
        if captured > limit {
            return Err(format!(
                "a record claims {captured} bytes, and the limit for a packet is {limit}"
            ));
        }
        if self.seconds == 0 && self.fraction == 0 && captured == 0 && on_wire == 0 {
            return Err("zeros in place of a record".into());
        }
        if on_wire != 0 && captured.saturating_sub(on_wire) > LINK_HEADER_ALLOWANCE {
            return Err(format!(
                "a record claims {captured} bytes of a packet of {on_wire}"
            ));
        }
        Ok(())
    }

    pub fn time(self, resolution: Resolution) -> Time {
        match resolution {
            Resolution::Microseconds => Time::new(self.seconds, self.fraction * 1000, 6),
            Resolution::Nanoseconds => Time::new(self.seconds, self.fraction, 9),
        }
    }
}
