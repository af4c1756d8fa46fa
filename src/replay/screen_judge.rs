//! Judges a live server: by its bytes while those are the recorded ones, and else by its screens.

use std::collections::VecDeque;

use super::client::Client;
use super::compare::{Agreement, Comparer};
use super::expected::ExpectedOutput;
use super::judge::{Judge, Judgement};
use super::options::PlayOptions;
use super::passage::Passage;
use super::pauses::PromptState;
use super::prepare::Prepared;
use super::screen_history::ScreenHistory;
use super::script::{Script, is_content_from};
use super::stopwatch::Stopwatch;
use super::verdict::{DiffLine, Difference, Variation, Verdict};
use crate::base::Side;
use crate::decode::is_content;
use crate::event::{Head, OwnedEvent};
use crate::wire::telnet::TokenKind;

pub struct ScreenJudge<'s> {
    script: &'s Script,
    keeps_going: bool,
    passage: Passage<'s>,
    client: Client<'s>,
    expected: ExpectedOutput,
    /// The recorded event that a difference is reported at.
    last_expected: Option<Head>,
    /// Whether the recorded server's latest content is a GA or an EOR.
    ends_with_turn_end: bool,
    /// The text that we last sent.
    last_input: Vec<u8>,
    variations: Vec<Variation>,
    has_missed_expectation: bool,
}

impl<'s> ScreenJudge<'s> {
    pub fn new(prepared: &'s Prepared, options: &'s PlayOptions) -> Self {
        let script = &prepared.script;
        let is_live_from_start = true;
        ScreenJudge {
            script,
            keeps_going: options.keeps_going,
            passage: Passage {
                comparer: Comparer::new(prepared, &options.tolerance),
                settings: &script.settings,
                recorded: ScreenHistory::of_recording(script),
                live: ScreenHistory::new(is_live_from_start, &script.settings),
            },
            client: Client::new(prepared),
            expected: ExpectedOutput::default(),
            last_expected: None,
            ends_with_turn_end: false,
            last_input: Vec::new(),
            variations: Vec::new(),
            has_missed_expectation: false,
        }
    }

    /// Only with forms and records can a GA or an EOR be counted on to end a turn.
    fn counts_turn_ends(&self) -> bool {
        self.passage.recorded.turn_ends > 0
            && (self.expected.has_records() || self.passage.recorded.shows_form())
    }

    /// Then there is no screen to compare, and only the same bytes will do.
    fn has_undrawn_records(&self) -> bool {
        self.expected.has_records() && !self.passage.recorded.shows_form()
    }

    /// Whether the checkpoint is the last of those.
    fn awaits_turn_end(&self) -> bool {
        self.ends_with_turn_end && self.counts_turn_ends()
    }

    fn lacks_turn_ends(&self) -> bool {
        self.counts_turn_ends() && self.passage.live.turn_ends < self.passage.recorded.turn_ends
    }

    fn screens_agree(&mut self) -> bool {
        if self.passage.recorded.may_be_incomplete() {
            return self.counts_turn_ends() || self.passage.prompts_agree();
        }
        !self.has_undrawn_records() && self.passage.screens_agree()
    }

    /// Whether the live server seems to be at the checkpoint, though its bytes were others.
    fn has_arrived(&mut self) -> bool {
        let is_as_far = self.passage.has_scrolled_as_far() && self.passage.cursors_agree();
        (is_as_far || self.passage.recorded.may_be_incomplete()) && self.screens_agree()
    }

    /// The live server is silent, and shows another screen than the recorded one. Whether it waits
    /// for us there, and is not only slow to go on.
    fn is_waiting_for_input(&mut self) -> bool {
        let is_at_rest = if self.counts_turn_ends() {
            // Nothing is typed into a strange form while a better one may yet come.
            !self.keeps_going || self.passage.has_alike_forms()
        } else {
            self.passage.prompts_agree() || (self.keeps_going && self.passage.is_at_any_prompt())
        };
        is_at_rest && !self.passage.is_on_the_way()
    }

    /// Notes what has varied since the last checkpoint, to learn from it and to carry it.
    fn follow_varied_rows(&mut self) {
        let Difference { frame, packet, .. } = self.difference_at(None, "", Vec::new());
        let varied = self.passage.varied_rows();
        let comparer = &mut self.passage.comparer;
        for (recorded, live) in &varied {
            if let Agreement::Learnable {
                recorded: old,
                live: new,
            } = comparer.agreement(recorded, live)
            {
                self.variations.push(Variation {
                    step: comparer.step,
                    origin: comparer.origin_of(recorded).map(|origin| origin.id),
                    y: recorded.y,
                    recorded: old,
                    live: new,
                    rows: [recorded.text.clone(), live.text.clone()],
                    frame,
                    packet,
                });
            }
        }
        for (recorded, live) in &varied {
            self.client.carry(recorded, live, comparer);
        }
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
        if self.passage.recorded.may_be_incomplete() {
            return Judgement::Reached;
        }
        let Some(mismatch) = self.passage.mismatch_on_the_way() else {
            return Judgement::Reached;
        };
        Judgement::Differs(self.difference_at(mismatch.event, mismatch.message, mismatch.lines))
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
                !self.passage.comparer.is_strict()
                    && live.is_ascii_alphanumeric()
                    && recorded.is_ascii_alphanumeric()
            }
            None => live.len() <= recorded.len() || self.script.close.is_none(),
        }
    }

    fn apply_all(&mut self, inbox: &mut VecDeque<OwnedEvent>) {
        for event in inbox.drain(..) {
            self.passage.live.apply(&event);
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
        let TokenKind::Data(encoding) = event.kind else {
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
        let message = if self.has_undrawn_records() {
            "the server's records differ"
        } else {
            "the screen differs"
        };
        Judgement::Differs(self.difference(message))
    }

    /// Without an `event`, it is at the last one that was expected.
    fn difference_at(&self, event: Option<u64>, message: &str, lines: Vec<DiffLine>) -> Difference {
        let last_event = self.last_expected.map_or(0, |head| head.index);
        Difference {
            frame: self.script.frame_of(event.unwrap_or(last_event)),
            packet: self
                .last_expected
                .map(|head| head.at.packet)
                .unwrap_or_default(),
            message: message.into(),
            lines,
        }
    }
}

impl Judge for ScreenJudge<'_> {
    fn recorded(&mut self, event: &OwnedEvent) {
        self.passage.recorded.apply(event);
        if !is_output(event) {
            return;
        }
        self.expected.add(event);
        self.ends_with_turn_end = self.passage.recorded.is_turn_end(event);
        // What follows a go-ahead, such as a message, is an aside to the frame before it.
        if self.ends_with_turn_end || !self.counts_turn_ends() {
            self.last_expected = Some(event.head);
        }
    }

    fn take_turn(&mut self, index: usize, _: &OwnedEvent) -> Result<Vec<OwnedEvent>, String> {
        self.client.enter(index, &mut self.passage)
    }

    fn leaves_out(&self, index: usize) -> bool {
        self.client.leaves_out(index)
    }

    fn sent(&mut self, event: &OwnedEvent) {
        if let TokenKind::Data(_) = event.kind {
            self.last_input.clone_from(&event.body);
        }
        self.passage.live.apply(event);
    }

    fn is_exact(&self) -> bool {
        self.expected.is_exact()
    }

    fn take(&mut self, inbox: &mut VecDeque<OwnedEvent>, upcoming: &[OwnedEvent]) -> Judgement {
        self.passage.limit_live();
        let mut judgement = Judgement::Waiting;
        loop {
            while let Some(event) = inbox.pop_front_if(|event| !is_output(event)) {
                self.passage.live.apply(&event);
            }
            if self.expected.due().is_some_and(<[u8]>::is_empty) {
                // The recorded bytes are wrong where this replay has entered something else.
                return match self.judge_surplus(inbox, upcoming) {
                    Some(judgement) => judgement,
                    None if self.passage.has_new_demands() => self.judge_screens(),
                    None => Judgement::Reached,
                };
            }
            let Some(event) = self.next_piece(inbox) else {
                return judgement;
            };
            let ends_as_recorded = self.expected.receive(&event);
            self.passage.live.apply(&event);
            if !self.expected.is_far_exceeded() {
                judgement = Judgement::Progressing;
            }
            if self.expected.is_exact() || self.lacks_turn_ends() {
                continue;
            }
            // If more may come, a screen that differs is judged when the server falls silent.
            let is_final = !self.passage.live.takes_late_output();
            if (self.awaits_turn_end() && is_final) || (ends_as_recorded && self.has_arrived()) {
                return self
                    .judge_surplus(inbox, upcoming)
                    .unwrap_or_else(|| self.judge_screens());
            }
        }
    }

    fn take_surplus(
        &mut self,
        inbox: &mut VecDeque<OwnedEvent>,
        upcoming: &[OwnedEvent],
    ) -> Option<Judgement> {
        self.judge_surplus(inbox, upcoming)
    }

    fn prompt(&mut self) -> PromptState {
        if self.passage.recorded.shows_form() || self.ends_with_turn_end {
            PromptState::Shown
        } else {
            PromptState::on(&self.passage.recorded.view().picture)
        }
    }

    fn stalled(&mut self) -> Judgement {
        if self.lacks_turn_ends() || !self.expected.has_received_any() {
            return Judgement::Waiting;
        }
        let has_passed_as_many =
            self.passage.live.passed.screens.len() >= self.passage.recorded.passed.screens.len();
        if has_passed_as_many && self.screens_agree() {
            return self.judge_passed_screens();
        }
        if !self.expected.is_exact() && self.is_waiting_for_input() {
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
        let before = self.passage.live.view();
        let mut output = Vec::new();
        for event in inbox.iter().filter(|event| is_content(&event.borrow())) {
            event.borrow().token.encode(&mut output);
        }
        self.apply_all(inbox);
        let is_unchanged = self
            .passage
            .comparer
            .views_agree(&before, &self.passage.live.view())
            || self.screens_agree();
        let has_lost_nothing = self.passage.mismatch_on_the_way().is_none();
        if (is_unchanged && has_lost_nothing) || self.is_last_echo(&output) {
            return None;
        }
        Some(self.difference("the server goes on after the recording's end"))
    }

    fn difference(&mut self, message: &str) -> Difference {
        self.client.has_met_difference = true;
        let lines = self.passage.diff();
        self.difference_at(None, message, lines)
    }

    fn pass_checkpoint(&mut self) {
        if self.passage.comparer.has_expectations() {
            self.has_missed_expectation |= self.passage.misses_expectation();
        }
        if !self.expected.is_exact() && !self.passage.comparer.tolerance.is_strict() {
            self.follow_varied_rows();
        }
        self.expected = ExpectedOutput::default();
        self.passage.pass_checkpoint();
    }

    fn complete(&mut self, verdict: &mut Verdict, stopwatch: &Stopwatch) {
        verdict.printed_secrets = self.passage.live.secrets.texts().collect();
        verdict.variations = std::mem::take(&mut self.variations);
        verdict.has_missed_expectation = self.has_missed_expectation;
        self.client.complete(verdict, stopwatch);
    }
}

fn is_output(event: &OwnedEvent) -> bool {
    is_content_from(Side::Server, event)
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
