//! Reads a session back from the store. Screens are rebuilt from the nearest restart point, which
//! is why backwards is as fast as forwards.

use std::io;
use std::ops::{Range, RangeInclusive};

use super::position::SessionPosition;
use super::snapshot::Snapshot;
use super::store::{NEEDS, RestartPoint, SharedStore};
use crate::base::{Size, Stamp};
use crate::event::{Head, OwnedEvent};
use crate::record::DescribedRecord;
use crate::screen::{Frame, Picture, Search};
use crate::secrets::Redactor;
use crate::sink::{Decoded, Needs, Sink};

/// How many events on either side of the current one the timeline can show.
const NEARBY_EVENTS: u64 = 150;

/// A sink that passes each frame to a closure.
struct EachFrame<F>(F);

impl<F: FnMut(&Frame)> Sink for EachFrame<F> {
    fn needs(&self) -> Needs {
        NEEDS
    }

    fn take(&mut self, decoded: Decoded<'_>) {
        if let Decoded::Frame(frame) = decoded {
            self.0(frame);
        }
    }
}

/// A sink that keeps the records from one event on.
struct RecordKeeper {
    from: u64,
    records: Vec<DescribedRecord>,
}

impl Sink for RecordKeeper {
    fn needs(&self) -> Needs {
        NEEDS
    }

    fn take(&mut self, decoded: Decoded<'_>) {
        if let Decoded::Record(record) = decoded
            && record.head().index >= self.from
        {
            self.records.push(record.clone());
        }
    }
}

#[derive(Clone, Copy)]
pub struct SessionReader<'a> {
    pub store: &'a SharedStore,
    pub session_index: usize,
    pub reveal: bool,
}

impl SessionReader<'_> {
    pub fn snapshot(&self, position: SessionPosition) -> io::Result<Snapshot> {
        let mut snapshot = Snapshot {
            picture: Picture::blank(Size::default()),
            ..Snapshot::default()
        };
        match position {
            SessionPosition::Frame(number) => self.replay_to_frame(number, &mut snapshot)?,
            SessionPosition::Event(index) => self.replay_to_event(index, &mut snapshot)?,
        }
        let first = snapshot.event_index.saturating_sub(NEARBY_EVENTS);
        let end = snapshot.event_index + NEARBY_EVENTS;
        snapshot.nearby_events = self.events(first..end)?;
        if snapshot
            .nearby_events
            .iter()
            .any(|event| event.head.framing.has_records())
        {
            snapshot.nearby_records = self.records(first..end)?;
        }
        for event in &mut snapshot.nearby_events {
            self.redactor().event(event);
        }
        Ok(snapshot)
    }

    /// The last event whose stamp `is_reached`, which must hold for a first part of the session
    /// only.
    pub fn last_event(&self, is_reached: impl Fn(Stamp) -> bool) -> io::Result<Option<Head>> {
        let mut store = self.store.lock();
        let session = &store.sessions[self.session_index];
        let blocks_reached = session.blocks.partition_point(|block| {
            let has_events = block.first_event < session.event_count;
            has_events && is_reached(block.first_at)
        });
        let events = store.events(self.session_index, blocks_reached.saturating_sub(1))?;
        let last = events.iter().rfind(|event| is_reached(event.head.at));
        Ok(last.map(|event| event.head))
    }

    /// The numbers of the frames in `numbers` that show `text`.
    pub fn search(&self, numbers: Range<u64>, text: &str) -> io::Result<Vec<u64>> {
        let search = Search::new(text);
        let mut found = Vec::new();
        self.for_each_frame(numbers, |frame| {
            if search.is_in(frame) {
                found.push(frame.number);
            }
        })?;
        Ok(found)
    }

    fn replay_to_frame(&self, number: u64, snapshot: &mut Snapshot) -> io::Result<()> {
        let previous = number.saturating_sub(1);
        self.for_each_frame(previous..number + 1, |frame| {
            snapshot.before = std::mem::replace(&mut snapshot.picture, frame.picture.clone());
            snapshot.messages = frame.messages.clone();
            snapshot.may_be_incomplete = frame.may_be_incomplete;
            snapshot.event_index = frame.event;
        })
    }

    fn replay_to_event(&self, index: u64, snapshot: &mut Snapshot) -> io::Result<()> {
        let last_block = self.store.lock().sessions[self.session_index].block_of(index);
        let restart = self.restart_point(last_block);
        let mut conversation = restart.conversation;
        let mut ignore_frames = EachFrame(|_: &Frame| {});
        for block in restart.block..=last_block {
            let events = self.events_of_block(block)?;
            for event in events.iter().take_while(|event| event.head.index <= index) {
                if event.head.index == index {
                    snapshot.before = conversation.picture();
                }
                conversation.apply(&event.borrow(), &mut ignore_frames);
            }
        }
        snapshot.picture = conversation.picture();
        snapshot.messages = conversation.messages().into();
        snapshot.may_be_incomplete = conversation.may_be_incomplete();
        snapshot.event_index = index;
        Ok(())
    }

    /// Calls `each` with the frames whose numbers are in `numbers`.
    fn for_each_frame(&self, numbers: Range<u64>, mut each: impl FnMut(&Frame)) -> io::Result<()> {
        let frames_before = numbers.start.saturating_sub(1);
        let first_block =
            self.store.lock().sessions[self.session_index].block_before_frames(frames_before);
        let restart = self.restart_point(first_block);
        let mut conversation = restart.conversation;
        let mut sink = EachFrame(|frame: &Frame| {
            if numbers.contains(&frame.number) {
                each(frame);
            }
        });

        let mut last_head = None;
        for block in restart.block.. {
            let events = self.events_of_block(block)?;
            let Some(last) = events.last() else { break };
            last_head = Some(last.head);
            for event in &events {
                conversation.apply(&event.borrow(), &mut sink);
                if conversation.frames() + 1 >= numbers.end {
                    return Ok(());
                }
            }
        }
        // A block that ends the session may be empty, with the last frame still to be cut from its
        // restart point.
        if last_head.is_none() {
            let earlier = self.events_of_block(restart.block.saturating_sub(1))?;
            last_head = earlier.last().map(|event| event.head);
        }
        if let Some(head) = last_head {
            conversation.finish(&head, &mut sink);
        }
        Ok(())
    }

    /// Those that end with one of these events. They may begin long before.
    fn records(&self, indices: Range<u64>) -> io::Result<Vec<DescribedRecord>> {
        let blocks = self.blocks_of(&indices);
        let restart = self.restart_point(*blocks.start());
        let mut conversation = restart.conversation;
        let mut sink = RecordKeeper {
            from: indices.start,
            records: Vec::new(),
        };
        for block in restart.block..=*blocks.end() {
            let events = self.events_of_block(block)?;
            for event in events
                .iter()
                .take_while(|event| event.head.index < indices.end)
            {
                conversation.apply(&event.borrow(), &mut sink);
            }
        }
        Ok(sink.records)
    }

    fn blocks_of(&self, indices: &Range<u64>) -> RangeInclusive<usize> {
        let session = &self.store.lock().sessions[self.session_index];
        session.block_of(indices.start)..=session.block_of(indices.end)
    }

    fn events(&self, indices: Range<u64>) -> io::Result<Vec<OwnedEvent>> {
        let mut events = Vec::new();
        for block in self.blocks_of(&indices) {
            for event in self.events_of_block(block)? {
                if indices.contains(&event.head.index) {
                    events.push(event);
                }
            }
        }
        Ok(events)
    }

    fn events_of_block(&self, block: usize) -> io::Result<Vec<OwnedEvent>> {
        self.store.lock().events(self.session_index, block)
    }

    fn restart_point(&self, block: usize) -> RestartPoint {
        let mut restart = self.store.lock().restart_point(self.session_index, block);
        restart.conversation.set_redactor(self.redactor());
        restart
    }

    fn redactor(&self) -> Redactor {
        if self.reveal {
            Redactor::RevealingInPlace
        } else {
            Redactor::Masking
        }
    }
}
