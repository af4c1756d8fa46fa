//! A session at one point, rebuilt from the nearest restart point. That is why backwards is as fast as forwards.

use std::io;
use std::ops::Range;

use super::store::{NEEDS, RestartPoint, Shared};
use crate::base::{Size, Stamp};
use crate::event::OwnedEvent;
use crate::screen::Frame;
use crate::screen::Picture;
use crate::screen::Search;
use crate::secrets::Redactor;
use crate::session::Conversation;
use crate::sink::{Needs, Sink};

/// How many events on either side of the current one the timeline can show.
const WINDOW: u64 = 150;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SessionPosition {
    /// From 1.
    Frame(u64),
    /// Just after the event with this index.
    Event(u64),
}

#[derive(Default)]
pub struct Snapshot {
    pub picture: Picture,
    /// As it was one step before.
    pub before: Picture,
    pub messages: Vec<String>,
    pub may_be_incomplete: bool,
    pub event: u64,
    pub window: Vec<OwnedEvent>,
}

struct EachFrame<F>(F);

impl<F: FnMut(&Frame)> Sink for EachFrame<F> {
    fn needs(&self) -> Needs {
        NEEDS
    }

    fn frame(&mut self, frame: &Frame) {
        self.0(frame);
    }
}

#[derive(Clone, Copy)]
pub struct SessionReader<'a> {
    pub store: &'a Shared,
    pub session_index: usize,
    pub reveal: bool,
}

impl SessionReader<'_> {
    fn redactor(&self) -> Redactor {
        if self.reveal {
            Redactor::RevealingInPlace
        } else {
            Redactor::Masking
        }
    }

    fn restart(&self, block: usize) -> (usize, Conversation) {
        let RestartPoint {
            block,
            mut conversation,
        } = self.store.lock().restart_point(self.session_index, block);
        conversation.set_redactor(self.redactor());
        (block, conversation)
    }

    /// Calls `each` with the frames whose numbers are in `numbers`.
    pub fn frames(&self, numbers: Range<u64>, mut each: impl FnMut(&Frame)) -> io::Result<()> {
        let first = self.store.lock().sessions[self.session_index]
            .block_before_frames(numbers.start.saturating_sub(1));
        let (first, mut conversation) = self.restart(first);
        let (sink, mut last) = (
            &mut EachFrame(|frame: &Frame| {
                if numbers.contains(&frame.number) {
                    each(frame)
                }
            }),
            None,
        );
        for block in first.. {
            let events = self.store.lock().events(self.session_index, block)?;
            for event in &events {
                conversation.apply(&event.borrow(), sink);
                if conversation.frames() + 1 >= numbers.end {
                    return Ok(());
                }
            }
            let Some(event) = events.last() else { break };
            last = Some(event.head);
        }
        // A block that ends the session may be empty, and its restart point still owe the last frame.
        let last = match last {
            Some(head) => Some(head),
            None => self
                .store
                .lock()
                .events(self.session_index, first.saturating_sub(1))?
                .last()
                .map(|event| event.head),
        };
        last.iter().for_each(|head| conversation.finish(head, sink));
        Ok(())
    }

    pub fn snapshot(&self, position: SessionPosition) -> io::Result<Snapshot> {
        let mut snapshot = Snapshot {
            picture: Picture::blank(Size::default()),
            ..Snapshot::default()
        };
        match position {
            SessionPosition::Frame(number) => {
                self.frames(number.saturating_sub(1)..number + 1, |frame| {
                    snapshot.before =
                        std::mem::replace(&mut snapshot.picture, frame.picture.clone());
                    (
                        snapshot.messages,
                        snapshot.may_be_incomplete,
                        snapshot.event,
                    ) = (frame.messages.clone(), frame.may_be_incomplete, frame.event);
                })?
            }
            SessionPosition::Event(index) => self.replay_to(index, &mut snapshot)?,
        }
        snapshot.window =
            self.events(snapshot.event.saturating_sub(WINDOW)..snapshot.event + WINDOW)?;
        for event in &mut snapshot.window {
            self.redactor().event(event);
        }
        Ok(snapshot)
    }

    fn replay_to(&self, index: u64, snapshot: &mut Snapshot) -> io::Result<()> {
        let last = self.store.lock().sessions[self.session_index].block_of(index);
        let (first, mut conversation) = self.restart(last);
        for block in first..=last {
            let events = self.store.lock().events(self.session_index, block)?;
            for event in events.iter().take_while(|event| event.head.index <= index) {
                if event.head.index == index {
                    snapshot.before = conversation.picture();
                }
                conversation.apply(&event.borrow(), &mut EachFrame(|_: &Frame| {}));
            }
        }
        (snapshot.picture, snapshot.event) = (conversation.picture(), index);
        (snapshot.messages, snapshot.may_be_incomplete) = (
            conversation.messages().into(),
            conversation.may_be_incomplete(),
        );
        Ok(())
    }

    pub fn events(&self, indices: Range<u64>) -> io::Result<Vec<OwnedEvent>> {
        let store = &mut *self.store.lock();
        let [first, last] = [indices.start, indices.end]
            .map(|index| store.sessions[self.session_index].block_of(index));
        let mut events = Vec::new();
        for block in first..=last {
            events.extend(
                store
                    .events(self.session_index, block)?
                    .into_iter()
                    .filter(|event| indices.contains(&event.head.index)),
            );
        }
        Ok(events)
    }

    /// The last event whose stamp `is_reached`, which must hold for a first part of the session only.
    pub fn last_event(
        &self,
        is_reached: impl Fn(Stamp) -> bool,
    ) -> io::Result<Option<(u64, Stamp)>> {
        let store = &mut *self.store.lock();
        let session = &store.sessions[self.session_index];
        let block = session
            .blocks
            .partition_point(|block| {
                block.first_event < session.event_count && is_reached(block.first_at)
            })
            .saturating_sub(1);
        Ok(store
            .events(self.session_index, block)?
            .iter()
            .rfind(|event| is_reached(event.head.at))
            .map(|event| (event.head.index, event.head.at)))
    }

    /// The numbers of the frames in `numbers` that show `text`.
    pub fn search(&self, numbers: Range<u64>, text: &str) -> io::Result<Vec<u64>> {
        let search = Search::new(text);
        let mut found = Vec::new();
        self.frames(numbers, |frame| {
            if search.is_in(frame) {
                found.push(frame.number);
            }
        })?;
        Ok(found)
    }
}
