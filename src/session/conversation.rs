//! What a session's events mean: its findings, its forms, and what is on its screen.

use super::terminals::Terminals;
use crate::base::{Side, Size, Time, limits};
use crate::check::{EncodingCheck, Finding, FindingCounts, Rule, TelnetChecks};
use crate::decode::{Protocol, RecordJoiner, TerminalInput};
use crate::event::{Event, FormPart, Head};
use crate::record::{Extent, Record};
use crate::screen::{Cause, Picture, TypedLine};
use crate::secrets::{ClientInput, Patience, Redactor, SecretStore};
use crate::settings::Settings;
use crate::sink::{Needs, Sink};
use crate::terminal::{Context, FormTerminal, Interactive, SessionState};
use crate::wire::telnet::Options;

/// Drive it in the session's order: `apply` each event, `add_typed` each line after the event that
/// ended it, and `report` each finding of the decoder's. While a live session is quiet, call
/// `pass_time`. Call `finish` once, at the end. Every such call may hand results to the sink, whose
/// `Needs` must be those that `new` was given. The other methods can be called at any point between.
///
/// It needs nothing but the marked events, so whoever has kept those can go through them again. A
/// copy carries on from the same point, which is how the browser steps backwards.
#[derive(Clone)]
pub struct Conversation {
    state: SessionState,
    checks: TelnetChecks,
    encoding_check: EncodingCheck,
    terminals: Terminals,
    /// Made at the first record.
    records: Option<Box<RecordJoiner>>,
    findings: FindingCounts,
}

impl Conversation {
    pub fn new(is_from_start: bool, settings: &Settings, needs: Needs) -> Conversation {
        Conversation::with_patience(is_from_start, settings, needs, Patience::File)
    }

    pub fn with_patience(
        is_from_start: bool,
        settings: &Settings,
        needs: Needs,
        patience: Patience,
    ) -> Conversation {
        let state = SessionState::new(is_from_start, settings, needs, patience);
        Conversation {
            terminals: Terminals::new(&state, settings),
            records: None,
            state,
            checks: TelnetChecks::default(),
            encoding_check: EncodingCheck::default(),
            findings: FindingCounts::default(),
        }
    }

    /// The sink gets the frames and forms that the event ends, then the event, then its findings.
    #[inline(always)]
    pub fn apply(&mut self, event: &Event<'_>, sink: &mut dyn Sink) {
        if self.state.steps.is_some() {
            self.follow_steps(event, sink);
        }
        if self.state.visits.is_some() {
            self.follow_visits(event);
        }
        if self.state.needs.logins {
            self.hand_on_logins(event.head, sink);
        }
        let input = self.follow_telnet(event);
        if event.head.framing.has_records() || self.records.is_some() {
            return self.apply_among_records(event, input, sink);
        }
        self.show(event, input, sink);
        self.hand_on_event(event, sink);
    }

    #[inline(always)]
    pub fn takes_form_parts(&self) -> bool {
        self.terminals.typing() == ClientInput::Forms
            && self.records.is_none()
            && self.state.steps.is_none()
            && self.state.visits.is_none()
    }

    /// A quicker `apply`, for when `takes_form_parts`.
    #[inline(always)]
    pub fn apply_form_part(&mut self, event: &Event<'_>, part: FormPart<'_>, sink: &mut dyn Sink) {
        self.follow_telnet(event);
        let context = &mut Context::new(event.head, &mut self.state, sink);
        // No part of a form switches terminals, or bears on the size.
        if let Some(terminal) = self.terminals.live_det() {
            terminal.handle_form_part(event.token.body, part, context);
        }
        self.hand_on_event(event, sink);
    }

    /// Those that are decided, of the events that have come as far as this one.
    fn hand_on_logins(&mut self, head: &Head, sink: &mut dyn Sink) {
        Context::new(head, &mut self.state, sink).hand_on_logins(head.index);
    }

    fn follow_steps(&mut self, event: &Event<'_>, sink: &mut dyn Sink) {
        if let Some(step) = self
            .state
            .steps
            .as_mut()
            .and_then(|steps| steps.follow(event))
        {
            self.state.filter.step(step, sink);
        }
    }

    fn follow_visits(&mut self, event: &Event<'_>) {
        let Some(log) = &mut self.state.visits else {
            return;
        };
        if log.is_late_output(event) && self.terminals.awaits_user(log.has_turn_ended()) {
            log.stop_timing();
        }
        log.follow(event);
    }

    /// Returns what the event is to a terminal, if anything.
    #[inline(always)]
    fn follow_telnet<'a>(&mut self, event: &Event<'a>) -> Option<TerminalInput<'a>> {
        let SessionState {
            needs,
            telnet,
            reporter,
            ..
        } = &mut self.state;
        telnet.coverage.hear(event);
        if needs.findings {
            self.checks.check(
                event,
                &telnet.options,
                telnet.coverage.is_partial(),
                reporter,
            );
        }
        self.encoding_check.follow(event, reporter);
        telnet.follow(event, reporter)
    }

    #[inline(always)]
    fn hand_on_event(&mut self, event: &Event<'_>, sink: &mut dyn Sink) {
        let state = &mut self.state;
        state
            .filter
            .event(event, &mut state.secrets, &mut state.reporter, sink);
        if !self.state.reporter.findings().is_empty() {
            self.hand_on(sink);
        }
    }

    #[inline(always)]
    fn show(&mut self, event: &Event<'_>, input: Option<TerminalInput<'_>>, sink: &mut dyn Sink) {
        let context = &mut Context::for_event(event, &mut self.state, sink);
        match input {
            // The ordinary terminal looks at the marks itself, since it draws keys in two ways.
            Some(TerminalInput::Data(bytes, encoding))
                if !event.secret.is_empty() && self.terminals.typing() == ClientInput::Forms =>
            {
                let shown = context.redactor().bytes(bytes, event.secret);
                self.terminals
                    .handle_rare(TerminalInput::Data(&shown, encoding), context);
            }
            Some(input) => self.terminals.handle(input, context),
            None => {}
        }
    }

    /// The terminal gets a record whole, and not its events.
    #[inline(never)]
    fn apply_among_records(
        &mut self,
        event: &Event<'_>,
        input: Option<TerminalInput<'_>>,
        sink: &mut dyn Sink,
    ) {
        let has_missed_bytes = self.state.telnet.coverage.has_missed_bytes();
        let records = self
            .records
            .get_or_insert_with(|| Box::new(RecordJoiner::new(has_missed_bytes)));
        let ended = records.follow(event);
        let open = records.open_since();
        if let Some(record) = &ended {
            self.show_record(record, event.head, sink);
        }
        if !event.is_of_record() {
            self.show(event, input, sink);
        }
        self.state.filter.await_records(open);
        let state = &mut self.state;
        state
            .filter
            .event(event, &mut state.secrets, &mut state.reporter, sink);
        if let Some(record) = ended {
            self.hand_on_record(record, sink);
        }
        self.hand_on(sink);
    }

    fn show_record(&mut self, record: &Record, head: &Head, sink: &mut dyn Sink) {
        let context = &mut Context::new(head, &mut self.state, sink);
        if record.extent == Extent::Overlong {
            let kibibytes = limits::RECORD_BYTES / 1024;
            let message =
                format_args!("a record is past the limit of {kibibytes} KiB, and is not read");
            context.report(Rule::LimitReached, message);
        }
        self.terminals
            .handle_rare(TerminalInput::Record(record), context);
    }

    fn hand_on_record(&mut self, record: Record, sink: &mut dyn Sink) {
        let describer = self.terminals.describer(&record);
        self.state.filter.record(record, describer, sink);
    }

    /// Shows the records that lack their EOR.
    fn end_records(&mut self, head: &Head, sink: &mut dyn Sink) {
        let Some(mut records) = self.records.take() else {
            return;
        };
        for side in [Side::Server, Side::Client] {
            if let Some(record) = records.flush(side) {
                self.show_record(
                    &record,
                    &Head {
                        from: side,
                        ..*head
                    },
                    sink,
                );
                self.state.filter.await_records(records.open_since());
                self.hand_on_record(record, sink);
            }
        }
    }

    /// Takes a line once its prompt is known. `head` is that of the latest event.
    pub fn add_typed(&mut self, line: TypedLine, head: &Head, sink: &mut dyn Sink) {
        let context = &mut Context::new(head, &mut self.state, sink);
        self.terminals.take_line(&line, context);
        context.add_typed(line);
    }

    /// Hands on the new findings.
    fn hand_on(&mut self, sink: &mut dyn Sink) {
        for finding in self.state.reporter.take() {
            self.findings.add(finding.severity());
            self.state.filter.finding(finding, sink);
        }
    }

    /// Takes a finding that was made in decoding.
    pub fn report(&mut self, finding: Finding, sink: &mut dyn Sink) {
        self.state.reporter.add(finding);
        self.hand_on(sink);
    }

    /// Lets a live session's pause end a frame without waiting for the next event.
    pub fn pass_time(&mut self, now: Time, head: &Head, sink: &mut dyn Sink) {
        let context = &mut Context::new(head, &mut self.state, sink);
        self.terminals.live_mut().pass_time(now, context);
        context.hand_on_logins(head.index);
        let state = &mut self.state;
        state
            .filter
            .pass_time(now, &mut state.secrets, &mut state.reporter, sink);
        self.hand_on(sink);
    }

    /// Both sides have closed the connection. Call before `finish`.
    pub fn note_close(&mut self) {
        self.state.telnet.coverage.note_close();
    }

    pub fn finish(&mut self, head: &Head, sink: &mut dyn Sink) {
        self.end_records(head, sink);
        let context = &mut Context::new(head, &mut self.state, sink);
        self.terminals.live_mut().leave(Cause::End, context);
        self.terminals.finish_visits(context);
        context.end_frames();
        self.release_held(sink);
        if let Some(step) = self.state.steps.as_mut().and_then(|steps| steps.finish()) {
            self.state.filter.step(step, sink);
        }
        self.state
            .telnet
            .size
            .finish(head, &mut self.state.reporter);
        self.encoding_check.finish(head, &mut self.state.reporter);
        self.hand_on(sink);
    }

    /// Call after `finish`. `closed_at` is when the server closed the connection, if it was the
    /// first to.
    pub fn finish_logins(&mut self, closed_at: Option<Time>, head: &Head, sink: &mut dyn Sink) {
        self.state.secrets.login_log().finish(closed_at);
        Context::new(head, &mut self.state, sink).hand_on_logins(u64::MAX);
    }

    /// Frees memory by forgetting the screens, after a last frame.
    pub fn drop_screens(&mut self, head: &Head, sink: &mut dyn Sink) {
        if self.records.is_some() {
            self.end_records(head, sink);
            self.release_held(sink);
            let has_missed_bytes = true;
            self.records = Some(Box::new(RecordJoiner::new(has_missed_bytes)));
        }
        let context = &mut Context::new(head, &mut self.state, sink);
        self.terminals.drop_screens(context);
        context.end_frames();
        context.frames().note_loss();
        context.report(
            Rule::LimitReached,
            format_args!("too many screens are open at once, so this idle one was dropped"),
        );
        self.hand_on(sink);
    }

    /// Trades speed for memory until the screen is next used. Nothing is lost.
    pub fn pack(&mut self) {
        self.terminals.pack();
    }

    /// The screen as it is now.
    pub fn picture(&mut self) -> Picture {
        let mut picture = self.terminals.live_mut().picture();
        self.state.filter.redactor().picture(&mut picture);
        picture
    }

    /// `None` while the user types lines, and does not fill in forms.
    pub fn form(&self) -> Option<&dyn FormTerminal> {
        self.terminals.form()
    }

    /// The rows that have scrolled off the screen since the last call. They are kept from the first.
    pub fn take_scrollback(&mut self) -> Vec<String> {
        self.state
            .scrollback
            .replace(Vec::new())
            .unwrap_or_default()
    }

    pub fn options(&self) -> &Options {
        &self.state.telnet.options
    }

    /// The live terminal, if it can be typed on, and the options that it is to go by.
    pub fn interactive(&mut self) -> Option<(&mut dyn Interactive, &Options)> {
        let terminal = self.terminals.live_mut().as_interactive()?;
        Some((terminal, &self.state.telnet.options))
    }

    /// Takes those that the next frame would carry.
    pub fn take_messages(&mut self) -> Vec<String> {
        self.state.frames.take_messages()
    }

    #[inline(always)]
    pub fn may_switch_terminal(&self, event: &Event<'_>) -> bool {
        self.terminals.may_switch(event)
    }

    #[inline(always)]
    pub fn typing(&self) -> ClientInput {
        self.terminals.typing()
    }

    pub fn secrets(&mut self) -> &mut SecretStore {
        &mut self.state.secrets
    }

    /// Hands on the events that wait for their secrets to be known, with all masked that is in doubt.
    pub fn release_held(&mut self, sink: &mut dyn Sink) {
        self.state.filter.finish(&mut self.state.secrets, sink);
    }

    pub fn set_redactor(&mut self, redactor: Redactor) {
        self.state.filter.set_redactor(redactor);
    }

    /// Those that the next frame will carry.
    pub fn messages(&self) -> &[String] {
        self.state.frames.messages()
    }

    pub fn may_be_incomplete(&self) -> bool {
        self.state.frames.may_be_incomplete()
    }

    /// How many have been cut.
    pub fn frames(&self) -> u64 {
        self.state.frames.count()
    }

    pub fn findings(&self) -> FindingCounts {
        self.findings
    }

    pub fn size(&self) -> Size {
        self.terminals.live().size()
    }

    /// `None` if only the ordinary terminal has been live.
    pub fn protocol(&self) -> Option<Protocol> {
        self.terminals.protocol()
    }

    /// Whether the sink has had every event so far.
    pub fn is_settled(&self) -> bool {
        !self.state.filter.is_holding()
    }

    /// The bytes that `drop_screens` would free.
    #[inline(always)]
    pub fn screen_footprint(&self) -> usize {
        let records = self.records.as_deref().map_or(0, RecordJoiner::footprint);
        self.state.frames.footprint() + self.terminals.footprint() + records
    }

    /// The bytes that `drop_screens` and `release_held` would free.
    pub fn freeable_bytes(&self) -> usize {
        self.screen_footprint() + self.state.filter.footprint()
    }

    pub fn footprint(&self) -> usize {
        self.freeable_bytes() + self.state.secrets.footprint()
    }
}
