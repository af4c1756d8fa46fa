//! What a terminal can see and do while it handles one event.

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use super::frames::FrameLog;
use super::steps::StepLog;
use super::visits::VisitLog;
use crate::base::{SecretKind, Side, Time};
use crate::check::{Reporter, Rule};
use crate::decode::TelnetState;
use crate::event::{Event, Head, Place, Stretch};
use crate::form::{Form, Offer, OutlineDetail};
use crate::record::Record;
use crate::screen::{Cause, Picture, TypedLine};
use crate::secrets::{Filter, Patience, Redactor, SecretStore};
use crate::settings::Settings;
use crate::sink::{Decoded, Frames, Needs, Secrets, Sink, Steps, TranscriptLine};
use crate::step::{Action, Step};
use crate::visit::Visit;

/// The part of a session that lasts whichever terminal is live.
#[derive(Clone)]
pub struct SessionState {
    pub needs: Needs,
    pub telnet: TelnetState,
    pub frames: FrameLog,
    pub reporter: Reporter,
    pub secrets: SecretStore,
    pub filter: Filter,
    /// Only for a sink that waits for answers.
    pub steps: Option<Box<StepLog>>,
    /// Only for a sink that wants them.
    pub visits: Option<Box<VisitLog>>,
    /// The rows that have scrolled off the screen, if someone takes them.
    pub scrollback: Option<Vec<String>>,
}

impl SessionState {
    pub fn new(
        is_from_start: bool,
        settings: &Settings,
        needs: Needs,
        patience: Patience,
    ) -> SessionState {
        SessionState {
            needs,
            telnet: TelnetState::new(is_from_start, settings.size),
            frames: FrameLog::default(),
            reporter: Reporter::new(needs.findings),
            secrets: SecretStore::new(settings, needs),
            filter: Filter::new(settings, needs, patience),
            steps: (needs.steps == Steps::Answered).then(Box::default),
            visits: needs.visits.then(Box::default),
            scrollback: None,
        }
    }
}

/// A new one is made for each event. Through it a terminal reads the session's state, and hands on
/// its frames, forms, findings and secrets, in any order.
pub struct Context<'a> {
    pub head: &'a Head,
    needs: Needs,
    marked: &'a [Range<usize>],
    pub(super) session: &'a mut SessionState,
    /// Private, so that a terminal cannot reach it but through the session's filter.
    sink: &'a mut dyn Sink,
}

impl<'a> Context<'a> {
    pub fn new(head: &'a Head, session: &'a mut SessionState, sink: &'a mut dyn Sink) -> Self {
        Context {
            head,
            needs: session.needs,
            marked: &[],
            session,
            sink,
        }
    }

    pub fn for_event(
        event: &Event<'a>,
        session: &'a mut SessionState,
        sink: &'a mut dyn Sink,
    ) -> Self {
        Context {
            marked: event.secret,
            ..Context::new(event.head, session, sink)
        }
    }

    pub fn needs(&self) -> Needs {
        self.needs
    }

    /// The parts of the event's body that are known to be secret already.
    pub fn marked(&self) -> &'a [Range<usize>] {
        self.marked
    }

    /// The same, but with other work asked for.
    pub fn with_needs(&mut self, needs: Needs) -> Context<'_> {
        Context {
            head: self.head,
            needs,
            marked: self.marked,
            session: self.session,
            sink: self.sink,
        }
    }

    /// For going through the keys of earlier events again, which have been marked already.
    pub fn for_earlier_events(&mut self) -> Context<'_> {
        self.with_needs(Needs {
            secrets: Secrets::Ignore,
            ..self.needs
        })
    }

    pub fn telnet(&self) -> &TelnetState {
        &self.session.telnet
    }

    pub fn reporter(&mut self) -> &mut Reporter {
        &mut self.session.reporter
    }

    /// Blames the sender of the event.
    pub fn report(&mut self, rule: Rule, message: fmt::Arguments<'_>) {
        self.session.reporter.report(self.head, rule, message);
    }

    pub fn report_on(&mut self, side: Side, rule: Rule, message: fmt::Arguments<'_>) {
        self.session
            .reporter
            .report_on(side, self.head, rule, message);
    }

    pub fn redactor(&self) -> Redactor {
        self.session.filter.redactor()
    }

    /// Of some bytes in the body of this event.
    pub fn place(&self, bytes: Range<usize>) -> Place {
        Place {
            event: self.head.index,
            bytes,
        }
    }

    pub fn mark_secret(&mut self, place: Place) {
        // Keys of earlier events are gone through again without the session's need for marks.
        if self.needs.secrets == self.session.needs.secrets {
            self.session.filter.mark(place);
        }
    }

    /// Of the record that is being handled.
    pub fn mark_in_record(&mut self, record: &Record, bytes: Range<usize>, kind: SecretKind) {
        self.session.secrets.count(kind, 1);
        self.session.filter.mark_in_record(record, bytes);
    }

    pub fn tag_in_record(&mut self, record: &Record, offset: usize, tag: u8) {
        self.session.filter.tag_in_record(record, offset, tag);
    }

    pub fn secrets(&self) -> &SecretStore {
        &self.session.secrets
    }

    pub fn secrets_mut(&mut self) -> &mut SecretStore {
        &mut self.session.secrets
    }

    pub fn frames(&mut self) -> &mut FrameLog {
        &mut self.session.frames
    }

    pub fn scrollback(&mut self) -> Option<&mut Vec<String>> {
        self.session.scrollback.as_mut()
    }

    /// The next frame dates from this event, unless a later one changes the screen again.
    pub fn screen_changed(&mut self) {
        self.session.frames.note_change(self.head);
    }

    /// Text that is shown beside the screen. The next frame carries it.
    pub fn add_message(&mut self, text: String) {
        let frames = &mut self.session.frames;
        if self.needs.frames == Frames::None || !frames.has_room_for_messages() {
            return;
        }
        frames.add_message(text, self.head);
        if !frames.has_room_for_messages() {
            let message = format_args!(
                "the messages of a frame are past the limit, and the rest is in the timeline only"
            );
            self.report(Rule::LimitReached, message);
        }
    }

    /// Returns the frame's number.
    pub fn add_frame(&mut self, picture: Picture, cause: Cause) -> u64 {
        let frame = self.session.frames.add(self.head.session, picture, cause);
        if self.needs.frames == Frames::All {
            self.session.filter.frame(frame, self.sink);
        }
        frame.number
    }

    /// Forgets the latest frame, after handing it on if it is the only one that is wanted.
    pub fn end_frames(&mut self) {
        if let Some(mut frame) = self.session.frames.take_latest()
            && self.needs.frames == Frames::Last
        {
            self.session.filter.frame(&mut frame, self.sink);
        }
    }

    /// Whether `submit` is to be told what the form offered.
    pub fn wants_offer(&self) -> bool {
        self.session.steps.is_some()
    }

    /// How much of its screen's outline a form is to have. `None` if nobody reads forms.
    pub fn outline_detail(&self) -> Option<OutlineDetail> {
        if self.needs.visits {
            Some(OutlineDetail::Inputs)
        } else {
            self.needs.reads_values().then_some(OutlineDetail::Title)
        }
    }

    /// Shows a form's screen to the attempt to log in that waits for an answer, if there is one.
    pub fn show_to_login(&mut self, picture: impl FnOnce() -> Picture) {
        let (time, event) = self.session.frames.latest_change();
        let log = self.session.secrets.login_log();
        if log.awaits_screen(event) {
            let mut picture = picture();
            Redactor::Masking.picture(&mut picture);
            log.take_screen(picture, time);
        }
    }

    /// Hands on the attempts that are decided, as far as this event. Later ones may have a name that
    /// has yet to turn out secret.
    pub fn hand_on_logins(&mut self, event: u64) {
        while let Some(mut attempt) = self.session.secrets.next_attempt(event, self.redactor()) {
            attempt.session = self.head.session;
            self.sink.take(Decoded::Login(&attempt));
        }
    }

    /// The user has sent a form, in these events.
    pub fn submit(&mut self, input: Stretch, offer: Option<Offer>, form: Form) {
        self.session.secrets.learn_from_form(&form);
        if !self.needs.reads_values() {
            return;
        }
        self.session.secrets.login_log().take_form(&form, input);
        let user = self.session.secrets.user();
        match (self.needs.visits, self.needs.steps) {
            (false, _) => self.add_step(input, user, Action::Submit { offer, form }),
            (true, Steps::None) => self.leave_form(form, input),
            (true, _) => {
                self.leave_form(form.clone(), input);
                self.add_step(input, user, Action::Submit { offer, form });
            }
        }
    }

    /// The user has typed a line.
    pub fn add_typed(&mut self, line: TypedLine) {
        if self.needs.entered {
            self.session
                .filter
                .entered(self.head.session, &line, self.sink);
        }
        if self.needs.visits {
            self.leave_prompt(&line);
        }
        if self.needs.steps != Steps::None {
            self.add_step(line.input, line.user.clone(), Action::Type(line));
        }
    }

    fn add_step(&mut self, input: Stretch, user: Option<Arc<str>>, action: Action) {
        let step = Step {
            session: self.head.session,
            user,
            action,
            input,
            answer: None,
        };
        let due = match &mut self.session.steps {
            Some(steps) => steps.add(step),
            None => (self.needs.steps == Steps::Entered).then_some(step),
        };
        if let Some(step) = due {
            self.session.filter.step(step, self.sink);
        }
    }

    pub(super) fn hand_on_visit(&mut self, visit: Visit) {
        self.session
            .filter
            .visit(visit, &self.session.secrets, self.sink);
    }

    /// Our own words on what happened beside the screen, for the next frame and the transcript.
    pub fn add_remark(&mut self, text: String) {
        self.add_line(self.head.at.time, &format!("[{text}]"));
        self.add_message(text);
    }

    /// A line of the transcript.
    pub fn add_line(&mut self, time: Time, text: &str) {
        if self.needs.transcript {
            let session = self.head.session;
            let line = TranscriptLine {
                session,
                time,
                text: text.into(),
            };
            self.session.filter.line(line, self.sink);
        }
    }
}
