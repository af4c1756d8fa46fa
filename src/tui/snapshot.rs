//! All that the panes show of a session at one position.

use crate::event::OwnedEvent;
use crate::record::DescribedRecord;
use crate::screen::Picture;

#[derive(Default)]
pub struct Snapshot {
    pub picture: Picture,
    /// As it was one step before.
    pub before: Picture,
    pub messages: Vec<String>,
    pub may_be_incomplete: bool,
    /// The index of the current event, which is the last that the picture shows.
    pub event_index: u64,
    /// The current event and those around it, for the timeline.
    pub nearby_events: Vec<OwnedEvent>,
    /// Those that end among them.
    pub nearby_records: Vec<DescribedRecord>,
}

impl Snapshot {
    /// `None` unless it is among the nearby events.
    pub fn event(&self, index: u64) -> Option<&OwnedEvent> {
        self.nearby_events
            .iter()
            .find(|event| event.head.index == index)
    }

    pub fn record_ended_by(&self, index: u64) -> Option<&DescribedRecord> {
        self.nearby_records
            .iter()
            .find(|record| record.head().index == index)
    }

    pub fn current_event(&self) -> Option<&OwnedEvent> {
        self.event(self.event_index)
    }

    pub fn next_event(&self) -> Option<&OwnedEvent> {
        self.event(self.event_index + 1)
    }
}
