//! The lines that are still in question, and which prompt takes which.
//!
//! A server takes lines in order. So those that are typed ahead go to the later prompts by count,
//! until an echo at a prompt shows how far it has come. Where the count is unsure, every line that
//! may be a password is doubted.

use std::collections::VecDeque;
use std::ops::Range;

use super::echo_mode::EchoMode;
use super::line::{Follows, Line, LineEnding, LineFacts, Suspicion};
use super::prompt::{Prompt, PromptKind, RowStart};
use super::reading::LineReading;

/// How far a password is looked for from the line that the count leads to.
const REACH: usize = 64;
/// No more than this many lines on either side of a password are doubted with it.
const MOST_SLACK: usize = 2;

#[derive(Clone)]
pub struct LineQueue {
    /// Oldest first. Only the last can be open.
    pub lines: VecDeque<Line>,
    /// This many of them have been taken by a prompt.
    pub taken: usize,
    /// For this many, no later output can change which prompt that was.
    pub confirmed: usize,
    /// How many prompts may have been missed, or wrongly counted, since then.
    pub slack: usize,
    /// For the first of the lines.
    pub first_follows: Follows,
    /// For the next line to begin, whose prompt may have been lost or given to another.
    pub next_suspicion: Suspicion,
    pub next_facts: LineFacts,
    /// Whether a prompt for one has taken a line in the cursor's row.
    pub has_asked_for_password: bool,
    /// Whether there have been more lines or keys than the limits allow.
    pub has_overflowed: bool,
    /// The index of the latest event, and who echoes then.
    pub event: u64,
    pub echo_mode: EchoMode,
}

impl LineQueue {
    pub fn new(first_follows: Follows) -> LineQueue {
        LineQueue {
            lines: VecDeque::new(),
            taken: 0,
            confirmed: 0,
            slack: 0,
            first_follows,
            next_suspicion: Suspicion::None,
            next_facts: LineFacts::empty(),
            has_asked_for_password: false,
            has_overflowed: false,
            event: 0,
            echo_mode: EchoMode::Unheard,
        }
    }

    pub fn has_waiting(&self) -> bool {
        self.taken < self.lines.len()
    }

    pub fn open_line(&mut self) -> Option<&mut Line> {
        self.lines.back_mut().filter(|line| line.is_open())
    }

    pub fn follows(&self, index: usize) -> Follows {
        match index {
            0 => self.first_follows,
            1 => self.lines[0].precedes(self.first_follows),
            _ => self.lines[index - 1].precedes(Follows::Other),
        }
    }

    pub fn pop(&mut self) -> Option<Line> {
        self.taken = self.taken.saturating_sub(1);
        self.confirmed = self.confirmed.saturating_sub(1);
        self.lines.pop_front()
    }

    pub fn confirm(&mut self) {
        self.confirmed = self.taken;
        self.slack = 0;
    }

    pub fn suspect(&mut self, indices: Range<usize>, suspicion: Suspicion) {
        for line in self.lines.range_mut(indices) {
            line.suspect(suspicion);
        }
    }

    /// Gives the first waiting line to the prompt.
    pub fn take(&mut self, prompt: Prompt) {
        let line = &mut self.lines[self.taken];
        if prompt.kind == PromptKind::Password {
            line.suspect(Suspicion::Password);
            self.has_asked_for_password = true;
        }
        if prompt.kind != PromptKind::None {
            line.event = self.event;
            line.echo_mode = self.echo_mode;
        }
        line.prompt = Some(prompt);
        self.taken += 1;
    }

    /// Adds a line among those that have been taken.
    pub fn insert_taken(&mut self, index: usize, line: Line, prompt: Prompt) {
        let taken = std::mem::replace(&mut self.taken, index);
        self.lines.insert(index, line);
        self.take(prompt);
        self.taken = taken + 1;
        self.confirmed = self.confirmed.max(index) + 1;
    }

    /// The waiting lines before this one were read by a program that prints no prompts.
    pub fn pass_to(&mut self, index: usize) {
        while self.taken < index {
            self.take(Prompt::none());
        }
    }

    /// The program that has had them comes to its end.
    pub fn pass_echoed_lines(&mut self) {
        let waiting = self.lines.range(self.taken..);
        let echoed = waiting.take_while(|line| line.keys.is_any_shown() || line.keys.is_empty());
        self.pass_to(self.taken + echoed.count());
    }

    /// An echo right after a prompt shows which line that took, whatever was counted.
    pub fn take_by_echo(&mut self, index: usize, prompt: Prompt) {
        // Output may have been mistaken for prompts.
        if prompt.kind == PromptKind::User
            && self.lines[index].prompt_kind() == PromptKind::Password
        {
            self.lines[index].suspicion = Suspicion::None;
        }
        for line in self.lines.range_mut(index.min(self.taken)..self.taken) {
            line.prompt = None;
        }
        self.taken = self.taken.min(index);
        self.doubt_expected_passwords(self.taken..index);
        self.pass_to(index);
        if prompt.kind == PromptKind::Password {
            self.take(prompt);
        } else {
            self.take_by_count(prompt);
            self.next_suspicion = Suspicion::None;
        }
        self.lines[index].facts |= LineFacts::SHOWN_AT_PROMPT;
        self.confirm();
    }

    /// Gives each prompt that a row starts with the next of the lines before `end`. The row has no
    /// echo. Returns where in it the last prompt ends that took one.
    pub fn count(
        &mut self,
        row: RowStart<'_>,
        text: &str,
        end: usize,
        is_before_login: bool,
    ) -> Option<usize> {
        self.slack += usize::from(row.may_hide_question);
        let is_bare = row.rest.chars().all(|c| matches!(c, '*' | ' '));
        let mut left = row.prompts.len();
        let mut used = None;
        for (mut prompt, prompt_end) in row.prompts {
            left -= 1;
            if self.taken >= end {
                // The count has run ahead, and so has given the password to another prompt.
                if prompt.kind == PromptKind::Password && end < self.lines.len() {
                    self.doubt_expected_passwords(self.confirmed.min(end)..end);
                }
                continue;
            }
            let is_last = left == 0 && !row.goes_on;
            if is_last && !self.is_sure(&prompt, is_bare, text.ends_with(' '), is_before_login) {
                break;
            }
            prompt.lead = text[..prompt_end].into();
            if !self.take_by_count(prompt) {
                break;
            }
            used = Some(prompt_end);
        }
        used
    }

    /// Whether a row's last prompt is one, and no heading or label. Notes the doubt if not.
    fn is_sure(
        &mut self,
        prompt: &Prompt,
        is_bare: bool,
        ends_in_blank: bool,
        is_before_login: bool,
    ) -> bool {
        let follows = self.follows(self.taken);
        match prompt.kind {
            PromptKind::Shell => true,
            PromptKind::Password | PromptKind::User if is_bare => true,
            PromptKind::Password if follows.expects_password() => true,
            PromptKind::Password => {
                self.lines[self.taken].suspect(Suspicion::Doubt);
                self.next_suspicion = Suspicion::Doubt;
                self.slack += 1;
                false
            }
            PromptKind::User => {
                self.slack += usize::from(is_before_login);
                false
            }
            PromptKind::Question if ends_in_blank || prompt.text.ends_with('?') => {
                self.slack += 1;
                ends_in_blank && (is_before_login || follows == Follows::Request)
            }
            _ => false,
        }
    }

    /// Returns whether there was a line for it.
    pub fn take_by_count(&mut self, prompt: Prompt) -> bool {
        let follows = self.follows(self.taken);
        let line = &mut self.lines[self.taken];
        match prompt.kind {
            PromptKind::Password => return self.take_password(prompt),
            // The name was refused or lost, and the script goes on with its password.
            PromptKind::User if follows == Follows::Name => line.suspect(Suspicion::Strong),
            PromptKind::User if line.keys.is_empty() => self.slack += 1,
            PromptKind::Question if follows.expects_password() => line.suspect(Suspicion::Doubt),
            _ => {}
        }
        self.take(prompt);
        true
    }

    fn take_password(&mut self, prompt: Prompt) -> bool {
        let next = self.taken;
        let follows = self.follows(next);
        let is_empty = !self.lines[next].is_open() && self.lines[next].keys.is_empty();
        let is_expected = follows.expects_password() && !is_empty;
        let reach =
            self.confirmed.max(next.saturating_sub(REACH))..self.lines.len().min(next + REACH);
        let is_candidate = |&index: &usize| is_expected || !self.lines[index].reading.is_known();
        let Some(chosen) = (next..reach.end).find(is_candidate) else {
            self.doubt_expected_passwords(reach.start..next);
            self.pass_to(reach.end);
            return false;
        };
        let is_first_try = matches!(follows, Follows::Start | Follows::Password) && chosen == next;
        if !is_expected && !is_first_try {
            self.doubt_expected_passwords(reach);
        }
        if follows != Follows::Request {
            // A passphrase and a command that was taken unseen read alike.
            let is_words = !is_expected && self.lines[chosen].reading == LineReading::Words;
            let slack = (self.slack + usize::from(is_words)).min(MOST_SLACK);
            let first = chosen.saturating_sub(slack).max(self.confirmed);
            self.suspect(
                first..self.lines.len().min(chosen + slack + 1),
                Suspicion::Doubt,
            );
            if !is_expected || chosen + slack >= self.lines.len() {
                self.next_suspicion = Suspicion::Doubt;
            }
        }
        self.pass_to(chosen);
        self.take(prompt);
        true
    }

    fn doubt_expected_passwords(&mut self, indices: Range<usize>) {
        for index in indices {
            if self.follows(index).expects_password() {
                self.lines[index].suspect(Suspicion::Doubt);
            }
        }
    }

    /// The lines of a paste end as the latest line has.
    pub fn end_paste(&mut self, ending: LineEnding) {
        let is_pasted = |line: &&mut Line| line.ending == Some(LineEnding::Pasted);
        let mut lines = self.lines.iter_mut().rev().peekable();
        lines.next_if(|line| line.ending == Some(ending));
        let pasted = lines
            .take_while(is_pasted)
            .map(|line| line.ending = Some(ending));
        // The program has read the paste as a whole.
        if pasted.count() > 0 {
            self.pass_to(self.lines.len());
        }
    }

    /// The line's echo has come, so none is coming for those before it.
    pub fn overtake(&mut self, index: usize) {
        for line in self.lines.range_mut(..index).rev() {
            if line.is(LineFacts::OVERTAKEN) {
                break;
            }
            line.facts |= LineFacts::OVERTAKEN;
        }
    }
}
