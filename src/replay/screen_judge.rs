//! Judges a live server: by its bytes while those are the recorded ones, and else by its screens.

use std::collections::VecDeque;

use super::compare::{Tolerance, View};
use super::expected::ExpectedOutput;
use super::judge::{Judge, Judgement};
use super::screen_history::{ScreenHistory, is_turn_end};
use super::script::Script;
use super::verdict::Difference;
use crate::base::Side;
use crate::decode::is_content;
use crate::event::{Head, OwnedEvent};
use crate::telnet::Kind;

/// How many more screens than the recorded server a live one may show before the rest are dropped.
const SPARE_FRAMES: usize = 64;

pub struct ScreenJudge<'s> {
    script: &'s Script,
    tolerance: &'s Tolerance,
    recorded: ScreenHistory,
    live: ScreenHistory,
    expected: ExpectedOutput,
    /// The recorded event that a difference is reported at.
    last_expected: Option<Head>,
    /// Whether the recorded server's latest content is a GA or an EOR.
    ends_with_turn_end: bool,
    /// The text that we last sent.
    last_input: Vec<u8>,
}

impl<'s> ScreenJudge<'s> {
    pub fn new(script: &'s Script, tolerance: &'s Tolerance) -> Self {
        let is_live_from_start = true;
        ScreenJudge {
            script,
            tolerance,
            recorded: ScreenHistory::new(script.start.opening.handshake, &script.settings),
            live: ScreenHistory::new(is_live_from_start, &script.settings),
            expected: ExpectedOutput::default(),
            last_expected: None,
            ends_with_turn_end: false,
            last_input: Vec::new(),
        }
    }

    /// Only with forms and records can a GA or an EOR be counted on to end a turn.
    fn counts_turn_ends(&self) -> bool {
        self.recorded.turn_ends > 0 && (self.expected.has_records() || self.recorded.shows_form())
    }

    /// Whether the checkpoint is the last of those.
    fn awaits_turn_end(&self) -> bool {
        self.ends_with_turn_end && self.counts_turn_ends()
    }

    fn lacks_turn_ends(&self) -> bool {
        self.counts_turn_ends() && self.live.turn_ends < self.recorded.turn_ends
    }

    fn screens_agree(&mut self) -> bool {
        if self.recorded.may_be_incomplete() {
            return self.counts_turn_ends() || self.prompts_agree();
        }
        !self.expected.has_records()
            && self
                .tolerance
                .views_agree(&self.recorded.view(), &self.live.view())
    }

    /// Whether the two cursors' rows say the same.
    fn prompts_agree(&mut self) -> bool {
        let recorded = &self.recorded.view().picture;
        let live = &self.live.view().picture;
        !recorded.line(recorded.cursor.y).is_empty()
            && self
                .tolerance
                .rows_agree(recorded, recorded.cursor.y, live, live.cursor.y)
    }

    /// A server whose program exits may or may not get the last echo out before it closes.
    fn is_last_echo(&self, output: &[u8]) -> bool {
        let output = output.trim_ascii();
        self.last_input.trim_ascii().ends_with(output) || self.last_input.starts_with(output)
    }

    /// The live server has come to the checkpoint, with other bytes than the recorded ones.
    fn judge_screens(&mut self) -> Judgement {
        if self.screens_agree() {
            self.judge_passed_screens()
        } else {
            self.differs()
        }
    }

    /// The last screens agree. Those that were erased or scrolled away on the way must have, too.
    fn judge_passed_screens(&mut self) -> Judgement {
        if self.recorded.may_be_incomplete() {
            return Judgement::Reached;
        }
        match self.missing_screen().or_else(|| self.extra_screen()) {
            Some(difference) => Judgement::Differs(difference),
            None => Judgement::Reached,
        }
    }

    /// Each recorded screen must be among the live ones, in order.
    fn missing_screen(&mut self) -> Option<Difference> {
        let present = self.live.view();
        let passed = self.live.passed.screens.iter().map(|screen| &*screen.view);
        let live: Vec<&View> = passed.chain([&*present]).collect();
        let mut candidates = &live[..];
        for recorded in &self.recorded.passed.screens {
            if let Some(found) = candidates
                .iter()
                .position(|view| self.tolerance.views_agree(&recorded.view, view))
            {
                candidates = &candidates[found..];
                continue;
            }
            let distance = |view: &&&View| self.tolerance.differences(&recorded.view, view).len();
            let nearest = candidates.iter().take(SPARE_FRAMES).min_by_key(distance)?;
            return Some(self.difference_at(
                recorded.event,
                "a screen on the way differs",
                &recorded.view,
                nearest,
            ));
        }
        None
    }

    /// Each whole live screen must be one that the recording has.
    fn extra_screen(&mut self) -> Option<Difference> {
        let target = self.recorded.view();
        let passed = self
            .recorded
            .passed
            .screens
            .iter()
            .map(|screen| &screen.view);
        let known: Vec<_> = passed
            .chain([&self.recorded.passed.earlier, &target])
            .collect();
        let is_known = |view: &View| {
            known
                .iter()
                .any(|recorded| self.tolerance.views_agree(recorded, view))
        };
        let extra = self
            .live
            .passed
            .screens
            .iter()
            .find(|screen| screen.is_whole && !is_known(&screen.view))?;
        Some(self.difference_at(
            self.last_event(),
            "an extra screen was shown on the way",
            &target,
            &extra.view,
        ))
    }

    /// The server has come to the checkpoint, but more of its output may be waiting. Unless that is
    /// what comes next in the recording, where the user typed ahead, it is part of the screen that
    /// we are about to type into. `None` if there is no such output.
    fn judge_surplus(
        &mut self,
        inbox: &mut VecDeque<OwnedEvent>,
        upcoming: &[OwnedEvent],
    ) -> Option<Judgement> {
        let is_input_next = upcoming
            .first()
            .is_some_and(|event| is_content(&event.borrow()));
        let surplus = first_output(inbox.iter());
        if !is_input_next
            || surplus.is_empty()
            || self.is_start_of(&surplus, &first_output(upcoming.iter()))
        {
            return None;
        }
        self.apply_all(inbox);
        Some(self.judge_screens())
    }

    fn is_start_of(&self, live: &[u8], recorded: &[u8]) -> bool {
        match live
            .iter()
            .zip(recorded)
            .find(|(live, recorded)| live != recorded)
        {
            // The two may part in a value that is allowed to differ.
            Some((live, recorded)) => {
                !self.tolerance.is_strict()
                    && live.is_ascii_alphanumeric()
                    && recorded.is_ascii_alphanumeric()
            }
            None => live.len() <= recorded.len() || !self.script.is_whole,
        }
    }

    fn apply_all(&mut self, inbox: &mut VecDeque<OwnedEvent>) {
        for event in inbox.drain(..) {
            self.live.apply(&event);
        }
    }

    /// The next event. Data is cut where the checkpoint could be, and the rest is put back.
    fn next_piece(&self, inbox: &mut VecDeque<OwnedEvent>) -> Option<OwnedEvent> {
        let mut event = inbox.pop_front()?;
        if let Some(at) = self.possible_checkpoint_in(&event) {
            event.raw.clear();
            let rest = event.body.split_off(at);
            inbox.push_front(OwnedEvent {
                body: rest,
                raw: Vec::new(),
                secret: Vec::new(),
                ..event
            });
        }
        Some(event)
    }

    fn possible_checkpoint_in(&self, event: &OwnedEvent) -> Option<usize> {
        let Kind::Data(encoding) = event.kind else {
            return None;
        };
        let at = match self.expected.exact_end_in(&event.body) {
            Some(at) => at,
            None if self.awaits_turn_end() => return None,
            None => self.expected.likely_end_in(&event.body)?,
        };
        let mut end = 0;
        let is_between_characters = encoding.characters(&event.body).any(|character| {
            end += character.len();
            end == at
        });
        (is_between_characters && at < event.body.len()).then_some(at)
    }

    fn differs(&mut self) -> Judgement {
        let message = if self.expected.has_records() {
            "the server's records differ"
        } else {
            "the screen differs"
        };
        Judgement::Differs(self.difference(message))
    }

    fn last_event(&self) -> u64 {
        self.last_expected.map_or(0, |head| head.index)
    }

    fn difference_at(&self, event: u64, message: &str, recorded: &View, live: &View) -> Difference {
        Difference {
            frame: self.script.frame_of(event),
            packet: self.last_expected.map_or(0, |head| head.at.packet),
            message: message.into(),
            rows: self.tolerance.differences(recorded, live),
        }
    }
}

impl Judge for ScreenJudge<'_> {
    fn recorded(&mut self, event: &OwnedEvent) {
        self.recorded.apply(event);
        if !is_output(event) {
            return;
        }
        self.expected.add(event);
        self.ends_with_turn_end = is_turn_end(event);
        // What follows a go-ahead, such as a message, is an aside to the frame before it.
        if self.ends_with_turn_end || !self.counts_turn_ends() {
            self.last_expected = Some(event.head);
        }
    }

    fn sent(&mut self, event: &OwnedEvent) {
        if let Kind::Data(_) = event.kind {
            self.last_input.clone_from(&event.body);
        }
        self.live.apply(event);
    }

    fn is_exact(&self) -> bool {
        self.expected.is_exact()
    }

    fn take(&mut self, inbox: &mut VecDeque<OwnedEvent>, upcoming: &[OwnedEvent]) -> Judgement {
        self.live.passed.limit = Some(self.recorded.passed.screens.len() + SPARE_FRAMES);
        let mut judgement = Judgement::Waiting;
        loop {
            while let Some(event) = inbox.pop_front_if(|event| !is_output(event)) {
                self.live.apply(&event);
            }
            if self.expected.due().is_some_and(<[u8]>::is_empty) {
                return self
                    .judge_surplus(inbox, upcoming)
                    .unwrap_or(Judgement::Reached);
            }
            let Some(event) = self.next_piece(inbox) else {
                return judgement;
            };
            let ends_as_recorded = self.expected.receive(&event);
            self.live.apply(&event);
            if !self.expected.is_far_exceeded() {
                judgement = Judgement::Progressing;
            }
            if self.expected.is_exact() || self.lacks_turn_ends() {
                continue;
            }
            if self.awaits_turn_end() || (ends_as_recorded && self.screens_agree()) {
                return self
                    .judge_surplus(inbox, upcoming)
                    .unwrap_or_else(|| self.judge_screens());
            }
        }
    }

    fn stalled(&mut self) -> Judgement {
        if self.lacks_turn_ends() || !self.expected.has_received_any() {
            return Judgement::Waiting;
        }
        let has_passed_as_many =
            self.live.passed.screens.len() >= self.recorded.passed.screens.len();
        if has_passed_as_many && self.screens_agree() {
            return self.judge_passed_screens();
        }
        // The server has ended its turn, or is at the recorded prompt, and so waits for us.
        if !self.expected.is_exact() && (self.counts_turn_ends() || self.prompts_agree()) {
            return self.differs();
        }
        Judgement::Waiting
    }

    fn may_end_here(&self) -> bool {
        self.expected
            .due()
            .is_some_and(|due| self.is_last_echo(due))
    }

    fn leftovers(&mut self, inbox: &mut VecDeque<OwnedEvent>) -> Option<Difference> {
        let before = self.live.view();
        let mut output = Vec::new();
        for event in inbox.iter().filter(|event| is_content(&event.borrow())) {
            event.borrow().token.encode(&mut output);
        }
        self.apply_all(inbox);
        let is_unchanged = self.tolerance.views_agree(&before, &self.live.view());
        if is_unchanged || self.is_last_echo(&output) || self.screens_agree() {
            return None;
        }
        Some(self.difference("the server goes on after the recording's end"))
    }

    fn difference(&mut self, message: &str) -> Difference {
        let recorded = self.recorded.view();
        let live = self.live.view();
        self.difference_at(self.last_event(), message, &recorded, &live)
    }

    fn pass_checkpoint(&mut self) {
        self.expected = ExpectedOutput::default();
        self.recorded.pass_checkpoint();
        self.live.pass_checkpoint();
    }
}

fn is_output(event: &OwnedEvent) -> bool {
    event.head.from == Side::Server && is_content(&event.borrow())
}

/// Enough of the server's first bytes among the events to tell one output from another.
fn first_output<'a>(events: impl Iterator<Item = &'a OwnedEvent>) -> Vec<u8> {
    const ENOUGH: usize = 64;
    let mut bytes = Vec::new();
    for event in events.filter(|event| is_output(event)) {
        event.borrow().token.encode(&mut bytes);
        if bytes.len() >= ENOUGH {
            break;
        }
    }
    bytes.truncate(ENOUGH);
    bytes
}
