//! Text that was gathered from many events, and where each of its bytes came from.

use std::ops::Range;

use crate::event::Place;
use crate::line::Provenance;

/// One byte in the body of one of a session's events.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Spot {
    /// The event's index.
    pub event: u64,
    pub offset: usize,
}

impl From<Provenance> for Spot {
    fn from(origin: Provenance) -> Spot {
        Spot {
            event: origin.event,
            offset: origin.bytes().start,
        }
    }
}

impl Spot {
    pub fn place(self) -> Place {
        Place {
            event: self.event,
            bytes: self.offset..self.offset + 1,
        }
    }
}

/// Bytes that follow each other in the text and in an event alike.
#[derive(Clone, Debug)]
struct TextRun {
    positions: Range<usize>,
    first: Spot,
}

/// Positions count from the first byte ever added, so they stay true when the start is forgotten.
#[derive(Clone, Debug, Default)]
pub struct StreamText {
    bytes: Vec<u8>,
    start: usize,
    runs: Vec<TextRun>,
}

impl StreamText {
    pub fn start(&self) -> usize {
        self.start
    }

    pub fn end(&self) -> usize {
        self.start + self.bytes.len()
    }

    /// `first` is `None` for bytes that stand for no event's, such as the end of a row.
    #[inline(always)]
    pub fn push(&mut self, bytes: &[u8], first: Option<Spot>) {
        let start = self.end();
        self.bytes.extend_from_slice(bytes);
        if let Some(first) = first {
            let positions = start..self.end();
            self.runs.push(TextRun { positions, first });
        }
    }

    /// Leaves out what has been forgotten.
    pub fn get(&self, positions: Range<usize>) -> &[u8] {
        let index = |position: usize| position.saturating_sub(self.start).min(self.bytes.len());
        let start = index(positions.start);
        &self.bytes[start..index(positions.end).max(start)]
    }

    pub fn since(&self, position: usize) -> &[u8] {
        self.get(position..self.end())
    }

    pub fn places(&self, positions: Range<usize>) -> impl Iterator<Item = Place> {
        let Range { start, end } = positions;
        let first = self.runs.partition_point(|run| run.positions.end <= start);
        let runs = self.runs[first..].iter();
        runs.take_while(move |run| run.positions.start < end)
            .map(move |run| {
                let offset_of = |position: usize| run.first.offset + position - run.positions.start;
                Place {
                    event: run.first.event,
                    bytes: offset_of(start.max(run.positions.start))
                        ..offset_of(end.min(run.positions.end)),
                }
            })
    }

    /// Of the first byte at or after this position that came from an event.
    pub fn spot_from(&self, position: usize) -> Option<Spot> {
        // It is nearly always the echo that has just come.
        if let Some(run) = self.runs.last()
            && run.positions.contains(&position)
        {
            let offset = run.first.offset + position - run.positions.start;
            return Some(Spot {
                offset,
                ..run.first
            });
        }
        let place = self.places(position..self.end()).next()?;
        Some(Spot {
            event: place.event,
            offset: place.bytes.start,
        })
    }

    pub fn truncate(&mut self, end: usize) {
        let end = end.max(self.start);
        self.bytes.truncate(end - self.start);
        while self.runs.pop_if(|run| run.positions.start >= end).is_some() {}
        if let Some(last) = self.runs.last_mut() {
            last.positions.end = last.positions.end.min(end);
        }
    }

    /// Forgets all of it.
    pub fn clear(&mut self) {
        self.start = self.end();
        self.bytes.clear();
        self.runs.clear();
    }

    pub fn forget_before(&mut self, position: usize) {
        let position = position.clamp(self.start, self.end());
        self.bytes.drain(..position - self.start);
        self.start = position;
        let past = self
            .runs
            .partition_point(|run| run.positions.end <= position);
        self.runs.drain(..past);
    }

    pub fn footprint(&self) -> usize {
        self.bytes.capacity() + self.runs.capacity() * size_of::<TextRun>()
    }
}
