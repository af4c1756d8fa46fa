//! Judges a live server by its screens.

use std::collections::VecDeque;

use super::compare::{Tolerance, View};
use super::engine::{Judge, Judgement};
use super::negotiator::is_content;
use super::script::Script;
use super::verdict::Difference;
use crate::base::encoding::Encoding;
use crate::base::{Side, Time};
use crate::event::{Head, OwnedEvent};
use crate::screen::{Cause, Frame};
use crate::session::Conversation;
use crate::settings::Settings;
use crate::sink::{Frames, Needs, Sink};
use crate::telnet::{Command, Kind};

/// How much more than the recorded server a live one may send and still count as making progress.
const SPARE_BYTES: usize = 4096;
const SPARE_FRAMES: usize = 64;

/// One of the two screens that are compared.
struct Stage {
    conversation: Conversation,
    passing: Passing,
    /// The GAs and EORs since the last checkpoint.
    marks: usize,
    is_form: bool,
}

/// The screens that have come and gone since the last checkpoint, with the index of each one's event.
#[derive(Default)]
struct Passing {
    views: Vec<(u64, View)>,
    limit: usize,
    /// Of `views`, those that were erased or answered, and not merely scrolled.
    whole: Vec<usize>,
    /// The latest frame of any cause, now and at the last checkpoint.
    latest: View,
    earlier: View,
}

impl Sink for Passing {
    fn needs(&self) -> Needs {
        Needs {
            frames: Frames::All,
            ..Needs::default()
        }
    }

    fn frame(&mut self, frame: &Frame) {
        self.latest = View {
            picture: frame.picture.clone(),
            messages: frame.messages.clone(),
        };
        if matches!(
            frame.cause,
            Cause::GoAhead | Cause::Erase | Cause::Scroll | Cause::Switch
        ) && self.views.len() < self.limit
        {
            self.whole
                .extend((frame.cause != Cause::Scroll).then_some(self.views.len()));
            self.views.push((frame.event, self.latest.clone()));
        }
    }
}

fn is_mark(event: &OwnedEvent) -> bool {
    event.head.from == Side::Server
        && matches!(event.kind, Kind::Command(Command::GA | Command::EOR))
}

fn first_output<'a>(events: impl Iterator<Item = &'a OwnedEvent>) -> Vec<u8> {
    const ENOUGH: usize = 64;
    let mut bytes = Vec::new();
    for event in
        events.filter(|event| event.head.from == Side::Server && is_content(&event.borrow()))
    {
        event.borrow().token.encode(&mut bytes);
        if bytes.len() >= ENOUGH {
            break;
        }
    }
    bytes.truncate(ENOUGH);
    bytes
}

impl Stage {
    fn new(is_from_start: bool, settings: &Settings) -> Stage {
        let passing = Passing {
            limit: usize::MAX,
            ..Passing::default()
        };
        Stage {
            conversation: Conversation::new(is_from_start, settings, passing.needs()),
            passing,
            marks: 0,
            is_form: false,
        }
    }

    fn apply(&mut self, event: &OwnedEvent) {
        // With time standing still, no frame is cut for a pause that only one of the two had.
        let mut head = event.head;
        head.at.time = Time::default();
        self.conversation.apply(
            &crate::event::Event {
                head: &head,
                ..event.borrow()
            },
            &mut self.passing,
        );
        self.is_form = self.conversation.form().is_some();
        self.marks += usize::from(is_mark(event));
    }

    fn view(&mut self) -> View {
        let messages = if self.is_form {
            self.conversation.messages().to_vec()
        } else {
            Vec::new()
        };
        View {
            picture: self.conversation.picture(),
            messages,
        }
    }
}

pub struct ScreenJudge<'s> {
    script: &'s Script,
    tolerance: &'s Tolerance,
    recorded: Stage,
    live: Stage,
    /// What the recorded server sent since the last checkpoint, and how much the live one has.
    expected: Vec<u8>,
    received: usize,
    is_exact: bool,
    last_expected: Option<Head>,
    /// The text that we last sent.
    last_input: Vec<u8>,
    has_records: bool,
    ends_with_mark: bool,
    /// The recorded screen at this checkpoint, once it is needed.
    target: Option<View>,
}

impl<'s> ScreenJudge<'s> {
    pub fn new(script: &'s Script, tolerance: &'s Tolerance) -> Self {
        let (recorded, live) = (
            Stage::new(script.start.opening.handshake, &script.settings),
            Stage::new(true, &script.settings),
        );
        ScreenJudge {
            script,
            tolerance,
            recorded,
            live,
            expected: Vec::new(),
            received: 0,
            is_exact: true,
            last_expected: None,
            last_input: Vec::new(),
            has_records: false,
            ends_with_mark: false,
            target: None,
        }
    }

    fn views(&mut self) -> (&View, View) {
        (
            self.target.get_or_insert_with(|| self.recorded.view()),
            self.live.view(),
        )
    }

    fn screens_agree(&mut self) -> bool {
        if self.recorded.conversation.may_be_incomplete() {
            return self.has_marks() || self.prompts_agree();
        }
        let (tolerance, has_records) = (self.tolerance, self.has_records);
        let (recorded, live) = self.views();
        !has_records && tolerance.views_agree(recorded, &live)
    }

    fn prompts_agree(&mut self) -> bool {
        let tolerance = self.tolerance;
        let (
            View {
                picture: recorded, ..
            },
            View { picture: live, .. },
        ) = self.views();
        !recorded.line(recorded.cursor.y).is_empty()
            && tolerance.rows_agree(recorded, recorded.cursor.y, &live, live.cursor.y)
    }

    /// Whether the server's turn ends with a mark that can be counted on.
    fn awaits_mark(&self) -> bool {
        self.ends_with_mark && self.has_marks()
    }

    /// A server whose program exits may or may not get the last echo out before it closes.
    fn is_last_echo(&self, output: &[u8]) -> bool {
        self.last_input.trim_ascii().ends_with(output.trim_ascii())
            || self.last_input.starts_with(output.trim_ascii())
    }

    fn lacks_marks(&self) -> bool {
        self.has_marks() && self.live.marks < self.recorded.marks
    }

    fn has_marks(&self) -> bool {
        self.recorded.marks > 0 && (self.has_records || self.recorded.is_form)
    }

    fn difference_at(&self, event: u64, message: &str, recorded: &View, live: &View) -> Difference {
        let packet = self.last_expected.map_or(0, |head| head.at.packet);
        Difference {
            frame: self.script.frame_of(event),
            packet,
            message: message.into(),
            rows: self.tolerance.differences(recorded, live),
        }
    }

    /// The last screens agree. Those that were erased or scrolled away on the way must have, too.
    fn judge_passing(&mut self) -> Judgement {
        let (now, live) = (self.live.view(), &self.live.passing.views);
        let mut from = 0;
        for (event, recorded) in self
            .recorded
            .passing
            .views
            .iter()
            .filter(|_| !self.recorded.conversation.may_be_incomplete())
        {
            let candidates = live[from..].iter().map(|(_, view)| view).chain([&now]);
            match candidates
                .clone()
                .position(|view| self.tolerance.views_agree(recorded, view))
            {
                Some(found) => from = (from + found).min(live.len()),
                None => {
                    let nearest = candidates
                        .take(SPARE_FRAMES)
                        .min_by_key(|view| self.tolerance.differences(recorded, view).len())
                        .unwrap_or(&now);
                    return Judgement::Differs(self.difference_at(
                        *event,
                        "a screen on the way differs",
                        recorded,
                        nearest,
                    ));
                }
            }
        }
        let (target, Passing { views, earlier, .. }) =
            (self.recorded.view(), &self.recorded.passing);
        let is_known = |view: &View| {
            views
                .iter()
                .map(|(_, view)| view)
                .chain([earlier, &target])
                .any(|recorded| self.tolerance.views_agree(recorded, view))
        };
        let extra = self
            .live
            .passing
            .whole
            .iter()
            .map(|&index| &live[index].1)
            .find(|view| !is_known(view));
        match extra.filter(|_| !self.recorded.conversation.may_be_incomplete()) {
            Some(view) => Judgement::Differs(self.difference_at(
                self.last_expected.map_or(0, |head| head.index),
                "an extra screen was shown on the way",
                &target,
                view,
            )),
            None => Judgement::Reached,
        }
    }

    fn judge_now(&mut self) -> Judgement {
        if self.screens_agree() {
            self.judge_passing()
        } else {
            self.differs()
        }
    }

    /// The server has come to the checkpoint, but more of its output is waiting. Unless that is what comes next in the
    /// recording, where the user typed ahead, it is part of the screen that we are about to type into.
    fn judge_surplus(
        &mut self,
        inbox: &mut VecDeque<OwnedEvent>,
        upcoming: &[OwnedEvent],
    ) -> Option<Judgement> {
        upcoming
            .first()
            .filter(|event| is_content(&event.borrow()))?;
        let surplus = Some(first_output(inbox.iter())).filter(|surplus| !surplus.is_empty())?;
        let next = first_output(upcoming.iter());
        let is_typed_ahead = match surplus
            .iter()
            .zip(&next)
            .find(|(live, recorded)| live != recorded)
        {
            Some((live, recorded)) => {
                !self.tolerance.is_strict()
                    && live.is_ascii_alphanumeric()
                    && recorded.is_ascii_alphanumeric()
            }
            None => surplus.len() <= next.len() || !self.script.is_whole,
        };
        if is_typed_ahead {
            return None;
        }
        inbox.drain(..).for_each(|event| self.live.apply(&event));
        Some(self.judge_now())
    }

    fn differs(&mut self) -> Judgement {
        Judgement::Differs(self.difference(if self.has_records {
            "the server's records differ"
        } else {
            "the screen differs"
        }))
    }

    /// Cuts a data event where the checkpoint could be, and puts the rest back.
    fn next_piece(&self, inbox: &mut VecDeque<OwnedEvent>) -> Option<OwnedEvent> {
        let mut event = inbox.pop_front()?;
        if let (Kind::Data(encoding), Side::Server) = (event.kind, event.head.from) {
            let due = self
                .expected
                .get(self.received..)
                .filter(|due| self.is_exact && event.body.starts_with(due))
                .map(<[u8]>::len);
            let follows = self.is_exact
                && self
                    .expected
                    .get(self.received..)
                    .is_some_and(|due| due.starts_with(&event.body));
            let guess = || {
                event
                    .body
                    .iter()
                    .position(|byte| Some(byte) == self.expected.last())
                    .map(|at| at + 1)
                    .filter(|_| !follows && !self.awaits_mark())
            };
            let splits_character =
                |at: usize| encoding == Encoding::Utf8 && event.body[at] & 0xc0 == 0x80;
            if let Some(at) = due
                .or_else(guess)
                .filter(|&at| at > 0 && at < event.body.len() && !splits_character(at))
            {
                event.raw.clear();
                inbox.push_front(OwnedEvent {
                    body: event.body.split_off(at),
                    raw: Vec::new(),
                    secret: Vec::new(),
                    ..event
                });
            }
        }
        Some(event)
    }
}

impl Judge for ScreenJudge<'_> {
    fn recorded(&mut self, event: &OwnedEvent) {
        self.recorded.apply(event);
        self.target = None;
        if event.head.from == Side::Server && is_content(&event.borrow()) {
            event.borrow().token.encode(&mut self.expected);
            self.has_records |= event.kind == Kind::Data(Encoding::Ebcdic);
            self.ends_with_mark = is_mark(event);
            // What follows a go-ahead, such as a message, is an aside to the frame before it.
            if self.ends_with_mark || !self.has_marks() {
                self.last_expected = Some(event.head);
            }
        }
    }

    fn sent(&mut self, event: &OwnedEvent) {
        if let Kind::Data(_) = event.kind {
            self.last_input.clone_from(&event.body);
        }
        self.live.apply(event);
    }

    fn is_exact(&self) -> bool {
        self.is_exact
    }

    fn take(&mut self, inbox: &mut VecDeque<OwnedEvent>, upcoming: &[OwnedEvent]) -> Judgement {
        let mut judgement = Judgement::Waiting;
        self.live.passing.limit = self.recorded.passing.views.len() + SPARE_FRAMES;
        loop {
            while let Some(event) = inbox.pop_front_if(|event| {
                event.head.from == Side::Client || !is_content(&event.borrow())
            }) {
                self.live.apply(&event);
            }
            if self.is_exact && self.received == self.expected.len() {
                return self
                    .judge_surplus(inbox, upcoming)
                    .unwrap_or(Judgement::Reached);
            }
            let Some(event) = self.next_piece(inbox) else {
                return judgement;
            };
            let mut bytes = Vec::new();
            event.borrow().token.encode(&mut bytes);
            self.is_exact = self.is_exact && self.expected[self.received..].starts_with(&bytes);
            self.received += bytes.len();
            self.live.apply(&event);
            if self.received <= 2 * self.expected.len() + SPARE_BYTES {
                judgement = Judgement::Progressing;
            }
            match (self.is_exact, self.awaits_mark()) {
                (false, true) if self.live.marks >= self.recorded.marks => {
                    return self
                        .judge_surplus(inbox, upcoming)
                        .unwrap_or_else(|| self.judge_now());
                }
                (false, false)
                    if bytes.last() == self.expected.last()
                        && !self.lacks_marks()
                        && self.screens_agree() =>
                {
                    return self
                        .judge_surplus(inbox, upcoming)
                        .unwrap_or_else(|| self.judge_passing());
                }
                _ => {}
            }
        }
    }

    fn stalled(&mut self) -> Judgement {
        match () {
            _ if self.lacks_marks() || self.received == 0 => Judgement::Waiting,
            _ if self.screens_agree()
                && self.live.passing.views.len() >= self.recorded.passing.views.len() =>
            {
                self.judge_passing()
            }
            _ if self.has_marks() && !self.is_exact => self.differs(),
            // The server is at the recorded prompt, and waits for us.
            _ if !self.is_exact && self.prompts_agree() => self.differs(),
            _ => Judgement::Waiting,
        }
    }

    fn may_end_here(&self) -> bool {
        self.is_exact && self.is_last_echo(&self.expected[self.received..])
    }

    fn leftovers(&mut self, inbox: &mut VecDeque<OwnedEvent>) -> Option<Difference> {
        let (before, mut output) = (self.live.view(), Vec::new());
        inbox
            .iter()
            .filter(|event| is_content(&event.borrow()))
            .for_each(|event| event.borrow().token.encode(&mut output));
        inbox.drain(..).for_each(|event| self.live.apply(&event));
        let has_changed = !self.tolerance.views_agree(&before, &self.live.view());
        (has_changed && !self.is_last_echo(&output) && !self.screens_agree())
            .then(|| self.difference("the server goes on after the recording's end"))
    }

    fn difference(&mut self, message: &str) -> Difference {
        let (recorded, live) = (self.recorded.view(), self.live.view());
        self.difference_at(
            self.last_expected.map_or(0, |head| head.index),
            message,
            &recorded,
            &live,
        )
    }

    fn pass_checkpoint(&mut self) {
        self.expected.clear();
        (self.received, self.is_exact, self.has_records) = (0, true, false);
        for stage in [&mut self.recorded, &mut self.live] {
            stage.passing.views.clear();
            stage.passing.whole.clear();
            stage.passing.earlier.clone_from(&stage.passing.latest);
            stage.marks = 0;
        }
    }
}
