//! Fits recorded 5250 records to a live session.
//!
//! A host gives back the image that this terminal has saved, and no other: the recorded one is in
//! another terminal's format, and has another user's hidden fields. And a record states its length,
//! which a new value or a mask has changed.

use std::ops::Range;
use std::sync::Arc;

use foldhash::HashMap;

use super::records::RecordJoiner;
use crate::base::Side;
use crate::event::{Event, Framing, OwnedEvent, Place};
use crate::record::Record;
use crate::wire::tn5250::{Exchange, Request, Setting, set_length};

/// Joins a session's 5250 records, and follows what they ask and answer.
#[derive(Clone)]
struct RecordReader {
    records: RecordJoiner,
    exchange: Exchange,
}

impl RecordReader {
    fn new() -> RecordReader {
        RecordReader {
            records: RecordJoiner::from_start(),
            exchange: Exchange::default(),
        }
    }

    /// Returns the record that the event ends.
    fn follow(&mut self, event: &Event<'_>) -> Option<(Record, Setting)> {
        let record = self
            .records
            .follow(Some(event).filter(|event| is_of_5250(event))?)?;
        let setting = self.exchange.follow(&record.bytes, record.head.from);
        Some((record, setting))
    }
}

fn is_of_5250(event: &Event<'_>) -> bool {
    event.head.framing == Framing::Tn5250 && event.is_of_record()
}

/// A recording's 5250 records, each with the index of its EOR.
fn records_in(events: &[OwnedEvent]) -> impl Iterator<Item = (usize, Record, Setting)> {
    let mut reader = RecordReader::new();
    events.iter().enumerate().filter_map(move |(index, event)| {
        let (record, setting) = reader.follow(&event.borrow())?;
        Some((index, record, setting))
    })
}

/// The indices of the events in which a terminal copies its screen. A host only keeps that or draws
/// it again, so a mask in it does no harm.
pub fn screen_copies(events: &[OwnedEvent]) -> Vec<usize> {
    let mut indices = Vec::new();
    for (_, record, setting) in records_in(events) {
        if let Some(Request::Save | Request::Screen(_)) = setting.answers {
            indices.extend(record.sources.iter().map(|source| source.event as usize));
        }
    }
    indices
}

/// Where the host sends saved images back. A `RecordFitter` never lets those bytes out.
pub fn restored_images(events: &[OwnedEvent]) -> Vec<Place> {
    let mut places = Vec::new();
    for (_, record, setting) in records_in(events) {
        if let Some(image) = setting.image {
            places.extend(record.places(image));
        }
    }
    places
}

/// Have it `observe` the peer's events, and `fit` each of ours that it `takes`.
#[derive(Clone)]
pub struct RecordFitter {
    /// For each of the recording's records that has an image, by the index of its EOR.
    recorded: Arc<HashMap<usize, Setting>>,
    live: RecordReader,
    /// Our record so far.
    held: Vec<OwnedEvent>,
}

impl RecordFitter {
    pub fn new(recording: &[OwnedEvent]) -> RecordFitter {
        let mut recorded = HashMap::default();
        for (index, _, setting) in records_in(recording) {
            if setting.image.is_some() {
                recorded.insert(index, setting);
            }
        }
        RecordFitter {
            recorded: Arc::new(recorded),
            live: RecordReader::new(),
            held: Vec::new(),
        }
    }

    pub fn takes(event: &OwnedEvent) -> bool {
        is_of_5250(&event.borrow())
    }

    pub fn observe(&mut self, event: &OwnedEvent) {
        self.live.follow(&event.borrow());
    }

    /// Returns what to send now: nothing, or at its EOR the whole record. `index` is the event's in
    /// the recording, if it is from that one.
    pub fn fit(&mut self, index: usize, event: &OwnedEvent) -> Vec<OwnedEvent> {
        if event.record_encoding().is_some() {
            self.held.push(event.clone());
            return Vec::new();
        }
        let mut events = std::mem::take(&mut self.held);
        let bytes: Vec<u8> = events
            .iter()
            .flat_map(|event| &event.body)
            .copied()
            .collect();
        let setting = match self.recorded.get(&index) {
            Some(recorded) => recorded.clone(),
            None => Exchange::default().follow(&bytes, event.head.from),
        };
        if let (Side::Server, Some(old)) = (event.head.from, setting.image) {
            let Some(image) = self.live.exchange.image_of(setting.restores) else {
                return Vec::new();
            };
            events = vec![with_image(&events[0], bytes, old, &image)];
        }
        state_length(&mut events);
        events.push(event.clone());
        for event in &events {
            self.observe(event);
        }
        events
    }
}

fn with_image(
    like: &OwnedEvent,
    mut record: Vec<u8>,
    old: Range<usize>,
    image: &[u8],
) -> OwnedEvent {
    let start = old.start;
    record.splice(old, image.iter().copied());
    let mut event = OwnedEvent::from_server(&like.head, like.kind, record);
    event.add_secret(start..start + image.len());
    event
}

fn state_length(events: &mut [OwnedEvent]) {
    let length = events.iter().map(|event| event.body.len()).sum();
    set_length(events.iter_mut().flat_map(|event| &mut event.body), length);
    // Each has at least one byte.
    for event in events.iter_mut().take(2) {
        event.encode_raw();
    }
}
