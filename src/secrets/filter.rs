//! The point that all of a session's results pass on their way to a sink.

use std::ops::Range;
use std::sync::Arc;

use super::hold::{Hold, Patience};
use super::macros::MacroWatch;
use super::redactor::{Redactor, tag_first_mask};
use super::store::SecretStore;
use crate::base::encoding::Encoding;
use crate::base::{Both, SecretKind, Side, Time};
use crate::check::{Finding, Reporter};
use crate::event::{Event, Place};
use crate::record::{Describe, DescribedRecord, Record};
use crate::screen::{Frame, TypedLine};
use crate::settings::Settings;
use crate::sink::{Decoded, Needs, Secrets, Sink, TranscriptLine};
use crate::step::{Action, Step};
use crate::visit::Visit;

/// The terminal marks what it finds while it handles an event or a record. Then `event` takes that
/// event, and `record` the record. Call `finish` at the end.
#[derive(Clone)]
pub struct Filter {
    redactor: Redactor,
    patience: Patience,
    needs: Needs,
    /// Secrets that the terminal has found in the event being handled.
    marks: Vec<Place>,
    /// Whether the side's latest event ended in such a secret, which the next may go on with.
    ends_in_mark: Both<bool>,
    /// Secrets that the terminal has found in the record being handled.
    record_marks: Vec<Range<usize>>,
    /// For an event that is held, what is to stand in place of its first mask.
    tags: Vec<(u64, u8)>,
    macros: MacroWatch,
    /// For each side, the first event of a record that has not ended. Only its end shows its
    /// secrets.
    open_records: Both<Option<u64>>,
    /// The events from there on, and from a macro's definition until the macro is used.
    hold: Hold,
}

impl Filter {
    pub fn new(settings: &Settings, needs: Needs, patience: Patience) -> Filter {
        Filter {
            redactor: Redactor::new(settings.reveal),
            patience,
            needs,
            marks: Vec::new(),
            ends_in_mark: Both::default(),
            record_marks: Vec::new(),
            tags: Vec::new(),
            macros: MacroWatch::default(),
            open_records: Both::default(),
            hold: Hold::default(),
        }
    }

    pub fn redactor(&self) -> Redactor {
        self.redactor
    }

    pub fn set_redactor(&mut self, redactor: Redactor) {
        self.redactor = redactor;
    }

    /// Holds each side's events from this one on, which begins a record that has not ended.
    pub fn await_records(&mut self, first_events: Both<Option<u64>>) {
        self.open_records = first_events;
    }

    /// Says that these bytes of the event being handled are secret.
    pub fn mark(&mut self, place: Place) {
        place.add_to(&mut self.marks);
    }

    /// Says that these bytes of the record that has just ended are secret.
    pub fn mark_in_record(&mut self, record: &Record, bytes: Range<usize>) {
        if self.needs.tracks_secrets() {
            for place in record.places(bytes.clone()) {
                self.hold.mark(place);
            }
            self.record_marks.push(bytes);
        }
    }

    /// Has the masks that begin at this byte of the record begin with `tag`, so that they can be told
    /// from others of the same length. No secret may come before them.
    pub fn tag_in_record(&mut self, record: &Record, offset: usize, tag: u8) {
        if self.needs.secrets == Secrets::Mask {
            let places = record.places(offset..offset + 1).into_iter();
            let held = places.filter(|place| self.hold.get(place.event).is_some());
            self.tags.extend(held.map(|place| (place.event, tag)));
        }
    }

    /// A record follows its last event.
    pub fn record(
        &mut self,
        mut record: Record,
        describer: Option<Arc<dyn Describe>>,
        sink: &mut dyn Sink,
    ) {
        record.secret.append(&mut self.record_marks);
        let Some(describer) = describer.filter(|_| self.needs.events) else {
            return;
        };
        match self.needs.secrets {
            Secrets::Ignore | Secrets::List => {}
            Secrets::Mark => self.redactor.record(&mut record),
            Secrets::Mask => Redactor::Masking.record(&mut record),
        }
        let record = DescribedRecord { record, describer };
        if let Some(record) = self.hold.push_record(record) {
            sink.take(Decoded::Record(&record));
        }
    }

    #[inline(always)]
    pub fn event(
        &mut self,
        event: &Event<'_>,
        store: &mut SecretStore,
        reporter: &mut Reporter,
        sink: &mut dyn Sink,
    ) {
        if self.needs.tracks_secrets() {
            return self.tracked_event(event, store, reporter, sink);
        }
        if !self.marks.is_empty() || self.ends_in_mark[event.head.from] {
            self.count_marks(event, store);
            self.marks.clear();
        }
        if self.needs.events {
            sink.take(Decoded::Event(event));
        }
    }

    fn tracked_event(
        &mut self,
        event: &Event<'_>,
        store: &mut SecretStore,
        reporter: &mut Reporter,
        sink: &mut dyn Sink,
    ) {
        self.count_marks(event, store);
        let own_marks = self.marks.len();
        self.macros.follow(event, &mut self.marks);
        let is_plain = event.secret.is_empty() && self.marks.is_empty();
        if is_plain && self.hold.is_empty() && self.undecided_from().is_none() {
            sink.take(Decoded::Event(event));
            return;
        }
        if self.marks.len() > own_marks {
            store.count(SecretKind::Macro, 1);
        }
        self.hold.push_event(event);
        self.release(sink);
        self.pass_time(event.head.at.time, store, reporter, sink);
    }

    fn count_marks(&mut self, event: &Event<'_>, store: &mut SecretStore) {
        let ends_in_mark = &mut self.ends_in_mark[event.head.from];
        for place in &self.marks {
            if !(*ends_in_mark && place.bytes.start == 0) {
                store.count(SecretKind::HiddenField, 1);
            }
        }
        let end = event.token.body.len();
        *ends_in_mark = self
            .marks
            .last()
            .is_some_and(|place| place.bytes.end == end);
    }

    pub fn finding(&mut self, finding: Finding, sink: &mut dyn Sink) {
        if let Some(finding) = self.hold.push_finding(finding) {
            sink.take(Decoded::Finding(&finding));
        }
    }

    pub fn frame(&self, frame: &mut Frame, sink: &mut dyn Sink) {
        self.redactor.picture(&mut frame.picture);
        sink.take(Decoded::Frame(frame));
    }

    pub fn step(&self, mut step: Step, sink: &mut dyn Sink) {
        if let Action::Submit { form, .. } = &mut step.action {
            self.redactor.values(&mut form.values);
        }
        sink.take(Decoded::Step(&step));
    }

    pub fn visit(&self, mut visit: Visit, store: &SecretStore, sink: &mut dyn Sink) {
        if let Some(departure) = &mut visit.departure {
            self.redactor.values(&mut departure.values);
        }
        // An ordinary session's prompt is read off a screen that has the secrets on it.
        if visit.screen.is_prompt {
            for prompt in &mut visit.screen.title.0 {
                let secret = store.find_in_line(prompt.as_bytes(), Encoding::Utf8);
                let shown = self.redactor.bytes(prompt.as_bytes(), &secret);
                *prompt = String::from_utf8_lossy(&shown).into();
            }
        }
        sink.take(Decoded::Visit(&visit));
    }

    /// A line of a transcript. It is read off a screen, on which secrets are never drawn.
    pub fn line(&self, line: TranscriptLine<'_>, sink: &mut dyn Sink) {
        sink.take(Decoded::Line(&line));
    }

    pub fn entered(&self, session: u64, line: &TypedLine, sink: &mut dyn Sink) {
        if let Some(line) = self.redactor.line(session, line) {
            sink.take(Decoded::Entered(&line));
        }
    }

    /// Masks the definitions that have waited too long for their use, and records for their end.
    pub fn pass_time(
        &mut self,
        now: Time,
        store: &mut SecretStore,
        reporter: &mut Reporter,
        sink: &mut dyn Sink,
    ) {
        while self.hold.is_overdue(now, self.patience) {
            let masked_before = store.counts().total();
            if self.macros.undecided_from().is_none() {
                self.give_up_records(store);
            }
            self.macros.settle_first(&mut self.marks);
            store.count(SecretKind::Macro, self.marks.len() as u64);
            if store.counts().total() > masked_before
                && let Some(finding) = self.hold.take_limit_finding()
            {
                reporter.add(finding);
            }
            self.release(sink);
        }
    }

    /// Hands on all that is held.
    pub fn finish(&mut self, store: &mut SecretStore, sink: &mut dyn Sink) {
        self.give_up_records(store);
        self.macros.finish(&mut self.marks);
        store.count(SecretKind::Macro, self.marks.len() as u64);
        self.release(sink);
    }

    fn give_up_records(&mut self, store: &mut SecretStore) {
        for side in Side::BOTH {
            if let Some(first) = self.open_records[side].take()
                && !self.hold.is_empty()
            {
                self.hold.mark_data_from(first, side);
                store.count(SecretKind::Unreadable, 1);
            }
        }
    }

    /// The index of the first event whose secrets are not known yet.
    fn undecided_from(&self) -> Option<u64> {
        let records = self.open_records.iter().flatten().copied();
        records.chain(self.macros.undecided_from()).min()
    }

    fn release(&mut self, sink: &mut dyn Sink) {
        for place in self.marks.drain(..) {
            self.hold.mark(place);
        }
        let undecided = self.undecided_from().unwrap_or(u64::MAX);
        while let Some(mut held) = self.hold.pop_before(undecided) {
            if self.needs.secrets == Secrets::Mask {
                Redactor::Masking.event(&mut held.event);
                let index = held.event.head.index;
                for (_, tag) in self.tags.extract_if(.., |(event, _)| *event == index) {
                    tag_first_mask(&mut held.event, tag);
                }
            }
            sink.take(Decoded::Event(&held.event.borrow()));
            for record in &held.records {
                sink.take(Decoded::Record(record));
            }
            for finding in &held.findings {
                sink.take(Decoded::Finding(finding));
            }
        }
    }

    pub fn is_holding(&self) -> bool {
        !self.hold.is_empty()
    }

    pub fn footprint(&self) -> usize {
        self.hold.footprint()
    }
}
