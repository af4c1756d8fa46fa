//! Keeps events back until it is known which of their bytes are secret.

use std::collections::VecDeque;
use std::time::Duration;

use crate::base::{Side, Time, limits};
use crate::check::{Finding, Rule};
use crate::event::{Event, OwnedEvent, Place};
use crate::record::DescribedRecord;
use crate::wire::telnet::TokenKind;

/// A larger buffer is not kept, since it would count towards no limit.
const SPARE_BYTES: usize = 32;

/// How long events may be held.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Patience {
    /// Nobody waits for a file's next line, so a slow command need not cost the lines behind it.
    #[default]
    File,
    Live,
}

impl Patience {
    fn with_output(self) -> Duration {
        match self {
            Patience::File => limits::HELD_TIME,
            Patience::Live => limits::HELD_LIVE_OUTPUT_TIME,
        }
    }

    fn with_input(self) -> Duration {
        match self {
            Patience::File => limits::HELD_TIME,
            Patience::Live => limits::HELD_LIVE_INPUT_TIME,
        }
    }
}

#[derive(Clone)]
pub struct HeldEvent {
    pub event: OwnedEvent,
    /// Those that came after the event, and stay behind it.
    pub findings: Vec<Finding>,
    /// Those that the event ended.
    pub records: Vec<DescribedRecord>,
}

impl HeldEvent {
    fn footprint(&self) -> usize {
        let records: usize = self
            .records
            .iter()
            .map(|held| held.record.footprint())
            .sum();
        size_of::<HeldEvent>() + self.event.raw.len() + self.event.body.len() + records
    }

    fn is_output(&self) -> bool {
        self.event.head.from == Side::Server && matches!(self.event.kind, TokenKind::Data(_))
    }
}

/// Its events follow each other without a break.
#[derive(Clone, Default)]
pub struct Hold {
    queue: VecDeque<HeldEvent>,
    /// Of the server's data among them.
    output_times: VecDeque<Time>,
    bytes: usize,
    /// For the raw bytes and the body of the next event. Every key is held until its echo.
    spare: [Vec<u8>; 2],
    has_reported_limit: bool,
}

impl Hold {
    pub fn is_empty(&self) -> bool {
        self.queue.is_empty()
    }

    pub fn first_index(&self) -> Option<u64> {
        self.queue.front().map(|held| held.event.head.index)
    }

    pub fn is_full(&self) -> bool {
        self.bytes > limits::HELD_BYTES
    }

    /// Whether the first event must be decided now.
    pub fn is_overdue(&self, now: Time, patience: Patience) -> bool {
        let Some(first) = self.queue.front() else {
            return false;
        };
        let is_output_late = |&time: &Time| now.since(time) >= patience.with_output();
        self.is_full()
            || now.since(first.event.head.at.time) >= patience.with_input()
            || self.output_times.front().is_some_and(is_output_late)
    }

    /// What to say if the first event is masked for being overdue. It is given only once.
    pub fn take_limit_finding(&mut self) -> Option<Finding> {
        if self.has_reported_limit {
            return None;
        }
        let head = &self.queue.front()?.event.head;
        self.has_reported_limit = true;
        let message = "the wait to learn whether some input is secret is past the limit, so what is in doubt is masked";
        Some(Finding::about_session(head, Rule::LimitReached, message))
    }

    pub fn footprint(&self) -> usize {
        self.bytes
    }

    pub fn pack(&mut self) {
        self.queue.shrink_to_fit();
        self.output_times.shrink_to_fit();
    }

    pub fn push_event(&mut self, event: &Event<'_>) {
        let held = HeldEvent {
            event: event.owned_in(std::mem::take(&mut self.spare)),
            findings: Vec::new(),
            records: Vec::new(),
        };
        self.bytes += held.footprint();
        if held.is_output() {
            self.output_times.push_back(event.head.at.time);
        }
        self.queue.push_back(held);
    }

    pub fn reuse(&mut self, event: OwnedEvent) {
        if event.raw.capacity().max(event.body.capacity()) <= SPARE_BYTES {
            self.spare = [event.raw, event.body];
        }
    }

    /// Gives the finding back if no event is held that it would have to follow.
    pub fn push_finding(&mut self, finding: Finding) -> Option<Finding> {
        let Some(last) = self.queue.back_mut() else {
            return Some(finding);
        };
        self.bytes += footprint_of(&finding);
        last.findings.push(finding);
        None
    }

    /// Gives the record back if no event is held that it would have to follow.
    pub fn push_record(&mut self, record: DescribedRecord) -> Option<DescribedRecord> {
        let Some(last) = self.queue.back_mut() else {
            return Some(record);
        };
        self.bytes += record.record.footprint();
        last.records.push(record);
        None
    }

    /// Marks all of the side's data from this event on.
    pub fn mark_data_from(&mut self, first: u64, side: Side) {
        for HeldEvent { event, .. } in &mut self.queue {
            let is_data = matches!(event.kind, TokenKind::Data(_));
            if is_data && event.head.from == side && event.head.index >= first {
                event.add_secret(0..event.body.len());
            }
        }
    }

    fn position_of(&self, index: u64) -> Option<usize> {
        usize::try_from(index.checked_sub(self.first_index()?)?).ok()
    }

    pub fn get(&self, index: u64) -> Option<&OwnedEvent> {
        let held = self.queue.get(self.position_of(index)?)?;
        Some(&held.event)
    }

    /// Does nothing if the event is not held.
    pub fn mark(&mut self, place: Place) {
        if let Some(position) = self.position_of(place.event)
            && let Some(held) = self.queue.get_mut(position)
        {
            held.event.add_secret(place.bytes);
        }
    }

    /// The first event, if it comes before the one with this index.
    pub fn pop_before(&mut self, index: u64) -> Option<HeldEvent> {
        let held = self
            .queue
            .pop_front_if(|held| held.event.head.index < index)?;
        self.bytes -= held.footprint() + held.findings.iter().map(footprint_of).sum::<usize>();
        if held.is_output() {
            self.output_times.pop_front();
        }
        Some(held)
    }
}

fn footprint_of(finding: &Finding) -> usize {
    size_of::<Finding>() + finding.message.len()
}
