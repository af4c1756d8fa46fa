//! The point that all of a session's results pass on their way to a sink.

use std::ops::Range;

use super::fields::is_password_field;
use super::hold::{Hold, Patience};
use super::macros::MacroWatch;
use super::redactor::Redactor;
use super::screen_text::ScreenSearch;
use crate::base::{Both, SecretKind, Side, Time};
use crate::check::{Finding, Reporter};
use crate::event::{Event, Place};
use crate::record::Record;
use crate::screen::{EnteredLine, Form, Frame, Protection, Value};
use crate::settings::Settings;
use crate::sink::{Decoded, Needs, SecretCounts, Secrets, Sink, TranscriptLine};

/// What a form says about a login.
#[derive(Clone, Default)]
pub struct FormLogin {
    pub user: Option<String>,
    pub passwords: Vec<String>,
}

#[derive(Clone)]
pub struct Filter {
    pub redactor: Redactor,
    pub patience: Patience,
    /// Of the secrets that terminals and macros have shown.
    pub counts: SecretCounts,
    /// From the latest form with a hidden value, until it is taken.
    pub login: Option<FormLogin>,
    /// From the latest form.
    latest_user: Option<String>,
    pub search: ScreenSearch,
    needs: Needs,
    /// Secrets that the terminal has found in the event being handled.
    marks: Vec<Place>,
    /// Whether the side's latest event ended in such a secret, which the next may go on with.
    ends_in_mark: Both<bool>,
    /// Secrets that the terminal has found in the record being handled.
    record_marks: Vec<Range<usize>>,
    macros: MacroWatch,
    /// For each side, the first event of a record that has not ended. Only its end shows its
    /// secrets.
    pub open_records: Both<Option<u64>>,
    /// The events from there on, and from a macro's definition until the macro is used.
    hold: Hold,
}

impl Filter {
    pub fn new(settings: &Settings, needs: Needs) -> Filter {
        Filter {
            redactor: Redactor::new(settings.reveal),
            search: ScreenSearch::new(settings),
            patience: Patience::default(),
            counts: SecretCounts::default(),
            login: None,
            latest_user: None,
            needs,
            marks: Vec::new(),
            ends_in_mark: Both::default(),
            record_marks: Vec::new(),
            macros: MacroWatch::default(),
            open_records: Both::default(),
            hold: Hold::default(),
        }
    }

    /// Says that these bytes of the event being handled are secret.
    pub fn mark(&mut self, place: Place) {
        place.add_to(&mut self.marks);
    }

    /// Says that these bytes of the record that has just ended are secret.
    pub fn mark_in_record(&mut self, record: &Record, bytes: Range<usize>, kind: SecretKind) {
        self.counts.add(kind, 1);
        if self.needs.tracks_secrets() {
            for place in record.places(bytes.clone()) {
                self.hold.mark(place);
            }
            self.record_marks.push(bytes);
        }
    }

    /// A record follows its last event.
    pub fn record(&mut self, mut record: Record, sink: &mut dyn Sink) {
        record.secret.append(&mut self.record_marks);
        if !self.needs.events {
            return;
        }
        match self.needs.secrets {
            Secrets::Ignore | Secrets::List => {}
            Secrets::Mark => self.redactor.record(&mut record),
            Secrets::Mask => Redactor::Masking.record(&mut record),
        }
        if let Some(record) = self.hold.push_record(record) {
            sink.take(Decoded::Record(&record));
        }
    }

    #[inline(always)]
    pub fn event(&mut self, event: &Event<'_>, reporter: &mut Reporter, sink: &mut dyn Sink) {
        if self.needs.tracks_secrets() {
            return self.tracked_event(event, reporter, sink);
        }
        if !self.marks.is_empty() || self.ends_in_mark[event.head.from] {
            self.count_marks(event);
            self.marks.clear();
        }
        if self.needs.events {
            sink.take(Decoded::Event(event));
        }
    }

    fn tracked_event(&mut self, event: &Event<'_>, reporter: &mut Reporter, sink: &mut dyn Sink) {
        self.count_marks(event);
        let mut secret = event.secret.to_vec();
        secret.extend(self.marks.iter().map(|place| place.bytes.clone()));
        let own_marks = self.marks.len();
        self.macros.follow(event, &secret, &mut self.marks);
        let is_plain = secret.is_empty() && self.marks.is_empty();
        if is_plain && self.hold.is_empty() && self.undecided_from().is_none() {
            sink.take(Decoded::Event(event));
            return;
        }
        if self.marks.len() > own_marks {
            self.counts.add(SecretKind::Macro, 1);
        }
        self.hold.push_event(event);
        self.release(sink);
        self.pass_time(event.head.at.time, reporter, sink);
    }

    fn count_marks(&mut self, event: &Event<'_>) {
        let ends_in_mark = &mut self.ends_in_mark[event.head.from];
        for place in &self.marks {
            if !(*ends_in_mark && place.bytes.start == 0) {
                self.counts.add(SecretKind::HiddenField, 1);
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

    pub fn form(&mut self, mut form: Form, sink: &mut dyn Sink) {
        let passwords = passwords_of(&form);
        if !passwords.is_empty() {
            // A password in plain view is mostly someone else's, which an administrator sets.
            let is_sign_on = form.values.iter().any(|value| value.is_hidden);
            let user = user_of(&form)
                .or(self.latest_user.take())
                .filter(|_| is_sign_on);
            self.login = Some(FormLogin { user, passwords });
        } else if self.needs.summary && form.attention.is_some() {
            // TSO asks for the user on one form, and for the password on the next.
            self.latest_user = user_of(&form);
        }
        if self.needs.forms {
            self.redactor.form(&mut form);
            sink.take(Decoded::Form(&form));
        }
    }

    /// A line of a transcript. It is read off a screen, on which secrets are never drawn.
    pub fn line(&self, line: TranscriptLine<'_>, sink: &mut dyn Sink) {
        sink.take(Decoded::Line(&line));
    }

    /// It is read off such a screen too, or from keys that have been through the redactor.
    pub fn entered(&self, line: &EnteredLine, sink: &mut dyn Sink) {
        sink.take(Decoded::Entered(line));
    }

    /// Masks the definitions that have waited too long for their use, and records for their end.
    pub fn pass_time(&mut self, now: Time, reporter: &mut Reporter, sink: &mut dyn Sink) {
        while self.hold.is_overdue(now, self.patience) {
            let masked_before = self.counts.total();
            if self.macros.undecided_from().is_none() {
                self.give_up_records();
            }
            self.macros.settle_first(&mut self.marks);
            self.count_definitions();
            if self.counts.total() > masked_before
                && let Some(finding) = self.hold.take_limit_finding()
            {
                reporter.add(finding);
            }
            self.release(sink);
        }
    }

    /// Hands on all that is held.
    pub fn finish(&mut self, sink: &mut dyn Sink) {
        self.give_up_records();
        self.macros.finish(&mut self.marks);
        self.count_definitions();
        self.release(sink);
    }

    fn give_up_records(&mut self) {
        for side in Side::BOTH {
            if let Some(first) = self.open_records[side].take()
                && !self.hold.is_empty()
            {
                self.hold.mark_data_from(first, side);
                self.counts.add(SecretKind::Unreadable, 1);
            }
        }
    }

    /// The index of the first event whose secrets are not known yet.
    fn undecided_from(&self) -> Option<u64> {
        let records = self.open_records.iter().flatten().copied();
        records.chain(self.macros.undecided_from()).min()
    }

    fn count_definitions(&mut self) {
        self.counts.add(SecretKind::Macro, self.marks.len() as u64);
    }

    fn release(&mut self, sink: &mut dyn Sink) {
        for place in self.marks.drain(..) {
            self.hold.mark(place);
        }
        let undecided = self.undecided_from().unwrap_or(u64::MAX);
        while let Some(mut held) = self.hold.pop_before(undecided) {
            if self.needs.secrets == Secrets::Mask {
                Redactor::Masking.event(&mut held.event);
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

fn text_of(value: &Value) -> Option<String> {
    value.text.clone().filter(|text| !text.is_empty())
}

fn passwords_of(form: &Form) -> Vec<String> {
    let is_password = |value: &&Value| {
        let is_labelled =
            || value.is_secret && is_password_field(&value.label, value.room.unwrap_or(0));
        (value.is_hidden || is_labelled())
            && !value.is_preset
            && value.protection != Protection::Protected
    };
    form.values
        .iter()
        .filter(is_password)
        .filter_map(text_of)
        .collect()
}

fn user_of(form: &Form) -> Option<String> {
    let is_user = |value: &&Value| !value.is_secret && is_user_label(&value.label);
    form.values.iter().find(is_user).and_then(text_of)
}

fn is_user_label(label: &str) -> bool {
    const WORDS: [&str; 6] = ["user", "login", "logon", "operator", "account", "name"];
    let label = label.to_lowercase();
    WORDS.iter().any(|word| label.contains(word))
}
