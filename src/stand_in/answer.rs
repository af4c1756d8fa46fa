//! What a host sent between two inputs, in pieces that can be sent again.

use std::ops::Range;
use std::time::Duration;

use super::keys::{Point, keys_in};
use crate::base::Side;
use crate::decode::{NegotiationMessage, RecordJoiner, is_content, is_receipt};
use crate::event::{Head, OwnedEvent};
use crate::line::KeyReader;
use crate::record::Record;

#[derive(Clone)]
pub struct Piece {
    /// How long it was quiet before it.
    pub pause: Duration,
    pub content: PieceContent,
}

#[derive(Clone)]
pub enum PieceContent {
    Event(OwnedEvent),
    Record(Record),
    /// The host waited for the terminal to reply by itself.
    Reply,
    /// It waited for the answer to its negotiation.
    Agreement,
}

impl Piece {
    pub fn at_once(content: PieceContent) -> Piece {
        Piece {
            pause: Duration::ZERO,
            content,
        }
    }

    /// `None` for a wait.
    pub fn head(&self) -> Option<&Head> {
        match &self.content {
            PieceContent::Event(event) => Some(&event.head),
            PieceContent::Record(record) => Some(&record.head),
            PieceContent::Reply | PieceContent::Agreement => None,
        }
    }

    pub fn is_record(&self) -> bool {
        matches!(self.content, PieceContent::Record(_))
    }

    /// Whether it is part of the conversation, and needs nothing of the client.
    pub fn is_output(&self) -> bool {
        match &self.content {
            PieceContent::Event(event) => is_content(&event.borrow()),
            PieceContent::Record(_) => true,
            PieceContent::Reply | PieceContent::Agreement => false,
        }
    }

    pub fn footprint(&self) -> usize {
        size_of::<Piece>()
            + match &self.content {
                PieceContent::Event(event) => event.raw.len() + event.body.len(),
                PieceContent::Record(record) => record.footprint(),
                PieceContent::Reply | PieceContent::Agreement => 0,
            }
    }
}

/// All of these events are the host's.
pub fn pieces_of(events: &[OwnedEvent]) -> Vec<Piece> {
    pieces_between(events, Point::default()..Point::start_of(events.len()))
}

pub fn pieces_between(events: &[OwnedEvent], points: Range<Point>) -> Vec<Piece> {
    let Range { start, end } = points;
    let mut records = RecordJoiner::from_start();
    let mut pieces = Vec::new();
    let mut pause = Duration::ZERO;
    // What the host has sent since it last waited.
    let (mut has_negotiated, mut has_drawn) = (false, false);
    for index in start.event..end.event + usize::from(end.offset > 0) {
        let event = &events[index];
        let is_negotiation = NegotiationMessage::of(&event.borrow()).is_some();
        pause += event
            .head
            .at
            .time
            .since(events[index.saturating_sub(1)].head.at.time);
        let content = if event.head.from == Side::Client {
            pause = Duration::ZERO;
            if is_negotiation && std::mem::take(&mut has_negotiated) {
                Some(PieceContent::Agreement)
            } else {
                (is_reply(event) && std::mem::take(&mut has_drawn)).then_some(PieceContent::Reply)
            }
        } else if is_receipt(&event.borrow()) {
            None
        } else if event.borrow().is_of_record() {
            has_drawn = true;
            records.follow(&event.borrow()).map(PieceContent::Record)
        } else {
            has_negotiated |= is_negotiation;
            has_drawn |= !is_negotiation;
            let first = if index == start.event {
                start.offset
            } else {
                0
            };
            let last = if index == end.event {
                end.offset
            } else {
                event.body.len()
            };
            if first == 0 && last == event.body.len() {
                Some(PieceContent::Event(event.clone()))
            } else {
                (first < last).then(|| PieceContent::Event(event.part(first..last)))
            }
        };
        if let Some(content) = content {
            let pause = std::mem::take(&mut pause);
            pieces.push(Piece { pause, content });
        }
    }
    pieces
}

/// Whether a client's event within an answer is the terminal's own, and has no key that was typed
/// ahead.
fn is_reply(event: &OwnedEvent) -> bool {
    is_content(&event.borrow())
        && !matches!(&event.body[..], b"\n" | b"\0")
        && keys_in(event, &mut KeyReader::default()).is_empty()
}
