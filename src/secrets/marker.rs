//! Marks the secrets in a session's events, before any terminal draws them.
//!
//! An event waits here until `LineReader` has decided on the lines that it bears on. Then `Scrubber`
//! searches it, and so knows the passwords that those lines were.

use super::found::Found;
use super::hold::{HeldEvent, Hold, Patience};
use super::lines::LineSecrets;
use super::scrubber::{ClientInput, Scrubber, add_rows_of_file};
use super::store::SecretStore;
use super::text::Spot;
use super::typed_line::find_in_entry;
use super::wire::WireSecrets;
use crate::base::encoding::Encoding;
use crate::base::{MASK, SecretKind, Side, Stamp, Time, ascii};
use crate::check::Finding;
use crate::event::{Event, OwnedEvent, Place};
use crate::line::{Deadline, Legibility, Legible, LineReader};
use crate::screen::TypedLine;
use crate::settings::Settings;
use crate::sink::Needs;
use crate::wire::telnet::{TelnetOption, TokenKind};

/// What comes out of the marker, in the session's order.
pub enum Marked {
    Event(HeldEvent),
    Line(TypedLine),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Clearance {
    /// The event holds no secret, and none is held before it. The caller goes on with it.
    Free,
    /// It will come out of `next`.
    Held,
}

/// Give it each of the session's events with `follow`. Unless that lets the event go on at once, it
/// comes out of `next` later, marked. So while `has_pending`, take all that `next` has, and call
/// `pass_time` until that decides no more. `settle` decides all that is left.
pub struct Marker {
    legibility: Legibility,
    reader: LineReader,
    lines: LineSecrets,
    scrubber: Scrubber,
    wire: WireSecrets,
    found: Found,
    hold: Hold,
    /// Whether anything is wanted but who logged in. If not, no event need wait.
    marks_events: bool,
    patience: Patience,
    typing: ClientInput,
    /// That of the latest text.
    encoding: Encoding,
    /// The scrubber has seen the events before this one.
    scrubbed: u64,
    /// The events before this one are decided.
    decided: u64,
    /// The latest packet that a trace has said to be masked.
    masked_packet: Option<(Side, Stamp)>,
}

impl Marker {
    /// `None` if nothing is wanted that secrets bear on.
    pub fn new(
        is_from_start: bool,
        settings: &Settings,
        needs: Needs,
        patience: Patience,
    ) -> Option<Box<Marker>> {
        let marks_events = needs.depends_on_secrets();
        if !marks_events && !needs.summary {
            return None;
        }
        Some(Box::new(Marker {
            legibility: Legibility::new(settings),
            reader: LineReader::new(is_from_start, settings, needs.reads_values()),
            lines: LineSecrets::new(needs),
            scrubber: Scrubber::new(settings),
            wire: WireSecrets::new(is_from_start),
            found: Found::default(),
            hold: Hold::default(),
            marks_events,
            patience,
            typing: ClientInput::Lines,
            encoding: settings.encoding,
            scrubbed: 0,
            decided: 0,
            masked_packet: None,
        }))
    }

    #[inline(always)]
    pub fn follow(
        &mut self,
        event: &Event<'_>,
        typing: ClientInput,
        store: &mut SecretStore,
    ) -> Clearance {
        let is_form_part = || match event.token.kind {
            TokenKind::Data(_) => ascii::is_printable(event.token.body),
            kind => matches!(kind, TokenKind::Subnegotiation(TelnetOption::DET, _)),
        };
        if typing == ClientInput::Forms && is_form_part() && self.try_pass_form_part(event, store) {
            return Clearance::Free;
        }
        let is_of_record = event.head.framing.carries_forms() && event.is_of_record();
        if is_of_record && self.hold.is_empty() && self.wire.is_past_start() {
            return Clearance::Free;
        }
        self.examine(event, typing, store)
    }

    fn examine(
        &mut self,
        event: &Event<'_>,
        typing: ClientInput,
        store: &mut SecretStore,
    ) -> Clearance {
        self.typing = typing;
        if typing == ClientInput::Lines {
            self.follow_typing(event, store);
            if self.masked_packet == Some((event.head.from, event.head.at)) {
                self.keep_masks_secret(event);
            }
        } else {
            self.reader.pass_over(event);
        }
        self.wire.follow(event, store, &mut self.found);
        self.learn_passwords(store);
        if !self.marks_events {
            self.found.discard_details();
            self.reader.pieces.clear();
            return Clearance::Free;
        }
        let index = event.head.index;
        if self.hold.is_empty() {
            self.scrubbed = index;
            if self.found.places.is_empty() && self.undecided_from().is_none() {
                self.scrubbed = index + 1;
                self.scrubber.follow(
                    event,
                    typing,
                    &mut self.reader.pieces,
                    store,
                    &mut self.found,
                );
                if self.found.places.is_empty() && self.scrubber.undecided_from(store).is_none() {
                    self.decided = index + 1;
                    return Clearance::Free;
                }
            }
        }
        self.hold.push_event(event);
        if self.reader.take_overflow() {
            self.report_limit();
        }
        self.decide(store);
        Clearance::Held
    }

    pub fn expect_masks(&mut self, from: Side, at: Stamp) {
        self.masked_packet = Some((from, at));
    }

    pub fn has_expected_masks(&self) -> bool {
        self.masked_packet.is_some()
    }

    /// Whatever made them secret, such as a pattern, need not be known now.
    fn keep_masks_secret(&mut self, event: &Event<'_>) {
        if matches!(event.token.kind, TokenKind::Data(encoding) if !encoding.is_ebcdic()) {
            for offset in memchr::memchr_iter(MASK, event.token.body) {
                let event = event.head.index;
                Spot { event, offset }
                    .place()
                    .add_to(&mut self.found.places);
            }
        }
    }

    /// The index of the first event that a typed line may yet make secret.
    fn undecided_from(&self) -> Option<u64> {
        self.lines
            .undecided_from()
            .or_else(|| self.reader.undecided_from())
    }

    fn read_text(&mut self, event: &Event<'_>, text: &[u8], store: &mut SecretStore) {
        let mut event = *event;
        event.token.body = text;
        if let TokenKind::Data(encoding) = event.token.kind {
            self.encoding.follow(encoding);
        }
        if let Some(family) = self.legibility.take_new_family() {
            self.reader.emulate(family);
        }
        self.reader.follow(&event);
        self.take_lines(store);
        if event.head.from == Side::Server {
            self.lines.note_output(text.len());
        }
    }

    fn take_lines(&mut self, store: &mut SecretStore) {
        for origin in self.reader.take_text_behind_prompts() {
            self.found.add_text_behind_prompt(origin.into());
        }
        while let Some(judged) = self.reader.next_line() {
            self.lines
                .take(judged, self.encoding, store, &mut self.found);
        }
    }

    fn follow_typing(&mut self, event: &Event<'_>, store: &mut SecretStore) {
        match self.legibility.of(event) {
            Legible::Text(text) => self.read_text(event, &text, store),
            Legible::WithFile(text) => {
                self.reader.abandon_open_line();
                let pieces = self.reader.pieces.len();
                self.read_text(event, &text, store);
                self.reader.pieces.truncate(pieces);
                add_rows_of_file(event, &mut self.reader.pieces);
            }
            Legible::Unreadable { is_first } => {
                store.count(SecretKind::Unreadable, is_first.into());
                self.found.places.push(Place {
                    event: event.head.index,
                    bytes: 0..event.token.body.len(),
                });
            }
        }
    }

    fn learn_passwords(&mut self, store: &mut SecretStore) {
        for (password, confidence) in self.found.passwords.drain(..) {
            store.learn(&password, confidence);
        }
    }

    /// Marks what has been found, and works out how far that decides the held events.
    fn decide(&mut self, store: &mut SecretStore) {
        self.learn_passwords(store);
        self.mark_found(store);
        let undecided = self.undecided_from().unwrap_or(u64::MAX);
        while self.scrubbed < undecided
            && let Some(event) = self.hold.get(self.scrubbed)
        {
            self.scrubber.follow(
                &event.borrow(),
                self.typing,
                &mut self.reader.pieces,
                store,
                &mut self.found,
            );
            self.scrubbed += 1;
        }
        self.mark_found(store);
        let unsearched = self.scrubber.undecided_from(store).unwrap_or(u64::MAX);
        let searched = self.scrubbed.min(unsearched);
        let waiting_key = self.found.tied_keys.mark(searched, &mut self.hold);
        self.decided = searched.min(undecided).min(waiting_key.unwrap_or(u64::MAX));
    }

    fn mark_found(&mut self, store: &mut SecretStore) {
        if self.found.repeats.is_empty() && self.found.places.is_empty() {
            return;
        }
        // Text that the scrubber finds is counted unless it is marked already.
        for (kind, spot) in self.found.repeats.drain(..) {
            let is_new = spot.is_some_and(|spot| {
                let event = self.hold.get(spot.event);
                event.is_some_and(|event| !event.is_secret_at(spot.offset))
            });
            if is_new && let Some(spot) = spot {
                store.count(kind, 1);
                self.hold.mark(spot.place());
            }
        }
        for place in self.found.places.drain(..) {
            self.hold.mark(place);
        }
    }

    /// Decides on the first event, on the safe side, if it has been held for too long or the hold
    /// is full. Returns whether it did.
    pub fn pass_time(&mut self, now: Time, store: &mut SecretStore) -> bool {
        let Some(first) = self.hold.first_index() else {
            return false;
        };
        if first < self.decided || !self.hold.is_overdue(now, self.patience) {
            return false;
        }
        let doubted = store.counts().in_doubt();
        self.settle_through(Deadline::Event(first), store);
        if store.counts().in_doubt() > doubted {
            self.report_limit();
        }
        true
    }

    fn report_limit(&mut self) {
        if let Some(finding) = self.hold.take_limit_finding() {
            self.hold.push_finding(finding);
        }
    }

    /// Decides everything, because the session ends or another terminal takes over.
    pub fn settle(&mut self, store: &mut SecretStore) {
        self.settle_through(Deadline::End, store);
    }

    /// The session has ended, and is settled.
    pub fn finish(&mut self, store: &mut SecretStore) {
        if store.login_log().is_under_way()
            && self.typing == ClientInput::Lines
            && let Some(reply) = self.reader.take_last_reply()
        {
            store.login_log().take_reply(&reply);
        }
    }

    fn settle_through(&mut self, deadline: Deadline, store: &mut SecretStore) {
        let event = match deadline {
            Deadline::Event(event) => event,
            Deadline::End => u64::MAX,
        };
        self.reader.settle(deadline);
        self.take_lines(store);
        self.lines.release(event);
        self.learn_passwords(store);
        if !self.marks_events {
            self.found.discard_details();
            return;
        }
        self.decide(store);
        // A key that is due cannot wait for its echo to be.
        let last_echo = self.found.tied_keys.last_needed_for(event);
        if last_echo > event {
            return self.settle_through(Deadline::Event(last_echo), store);
        }
        self.scrubber.settle(event, store, &mut self.found);
        self.decide(store);
    }

    /// Gives the finding back if it need not wait behind an event.
    pub fn hold_finding(&mut self, finding: Finding) -> Option<Finding> {
        self.hold.push_finding(finding)
    }

    /// A quicker `follow` for a DET form's printable text or subcommand. Unless the event is free,
    /// it does nothing and returns `false`.
    #[inline(always)]
    pub fn try_pass_form_part(&mut self, event: &Event<'_>, store: &SecretStore) -> bool {
        !self.has_pending()
            && (!self.marks_events || self.scrubber.try_pass_form_part(event, store))
    }

    /// Whether `next` may have something.
    #[inline(always)]
    pub fn has_pending(&self) -> bool {
        !self.hold.is_empty() || !self.found.lines.is_empty()
    }

    /// A line comes after the event that ended it, or that printed its prompt.
    pub fn next(&mut self, store: &SecretStore) -> Option<Marked> {
        let first_held = self.hold.first_index().unwrap_or(u64::MAX);
        if let Some(mut line) = self
            .found
            .lines
            .pop_front_if(|line| line.event < first_held)
        {
            find_in_entry(&mut line, &self.found.tied_keys, store);
            return Some(Marked::Line(line));
        }
        self.hold.pop_before(self.decided).map(Marked::Event)
    }

    /// Trades speed for memory until the next event. Nothing is lost.
    pub fn pack(&mut self) {
        self.reader.pack();
        self.lines.pack();
        self.hold.pack();
        self.found.lines.shrink_to_fit();
    }

    pub fn forget_screen(&mut self) {
        self.reader.forget_screen();
    }

    /// Takes back an event that `next` has given, for its memory.
    pub fn reuse(&mut self, event: OwnedEvent) {
        self.hold.reuse(event);
    }

    /// The bytes that `settle` would free.
    pub fn held_bytes(&self) -> usize {
        self.hold.footprint()
    }

    /// The bytes that `settle` and forgetting the reader's screen would free.
    pub fn freeable_bytes(&self) -> usize {
        self.hold.footprint() + self.reader.screen_footprint()
    }

    pub fn footprint(&self) -> usize {
        self.hold.footprint()
            + self.reader.footprint()
            + self.lines.footprint()
            + self.scrubber.footprint()
    }
}
