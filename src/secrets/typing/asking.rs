//! Which line a prompt takes. Where that is uncertain, every line that it may be is doubted.

use std::time::Duration;

use super::commands::LineReading;
use super::dialogue::{Dialogue, Follows};
use super::line::{Line, Suspicion};
use super::output::PROMPT_ROWS;
use super::prompts::{Prompt, PromptKind};

/// A prompt that has stood this long is waiting, and so has not found a line that was typed ahead.
const WAITING: Duration = Duration::from_secs(1);
/// No more than this many lines on either side of a password are doubted with it.
const MOST_SLACK: usize = 2;
/// How far a password is looked for from the line that the count of prompts leads to.
const REACH: usize = 64;
/// How many rows of a full screen, or of log lines, are searched for a password prompt.
const SCREEN_ROWS: usize = 30;

/// What is on the screen when a line is begun.
#[derive(Default)]
pub struct WaitingScreen {
    pub prompt: Option<Prompt>,
    /// Whether a password has been asked for, though not by that prompt.
    pub may_be_password: bool,
}

/// A terminal driver echoes a line when it comes, and a shell again when it takes it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Showing {
    First,
    Again,
}

impl Dialogue {
    /// Looks at the output from this position on.
    pub(super) fn waiting_prompt(&self, from: usize) -> WaitingScreen {
        let text = self.decode(from..self.output.text.end());
        let (earlier, last_row) = text.rsplit_once('\n').unwrap_or(("", &text));
        let earlier = earlier.rsplit('\n').filter(|row| !row.trim().is_empty());
        let is_addressed = self.output.printout.is_addressed;
        if last_row.trim().is_empty() && !is_addressed {
            return self.prompt_above_log_lines(earlier);
        }
        let prompt = self.prompts.at_end(last_row);
        let kind = prompt.as_ref().map(|prompt| prompt.kind);
        if matches!(kind, Some(PromptKind::Password | PromptKind::User)) {
            return WaitingScreen {
                prompt,
                may_be_password: false,
            };
        }
        let mut rows = [last_row].into_iter().chain(earlier);
        let may_be_password = if is_addressed {
            let mut rows = rows.take(SCREEN_ROWS);
            rows.any(|row| self.prompts.mentions_password(row))
        } else {
            let is_label = |row: &str| self.prompts.mentions_password(row) && !self.has_value(row);
            rows.next()
                .is_some_and(|row| self.prompts.mentions_password(row))
                || rows.take(PROMPT_ROWS - 1).any(is_label)
        };
        WaitingScreen {
            prompt,
            may_be_password,
        }
    }

    /// Whether text follows the row's prompt, as in "Default password: admin".
    fn has_value(&self, row: &str) -> bool {
        let is_expected = self
            .follows(self.lines.len().saturating_sub(1))
            .expects_password();
        !is_expected && self.prompts.at_end(row).is_none()
    }

    /// `rows` come last first.
    fn prompt_above_log_lines<'a>(&self, rows: impl Iterator<Item = &'a str>) -> WaitingScreen {
        let mut waiting = WaitingScreen::default();
        for (distance, row) in rows.take(SCREEN_ROWS).enumerate() {
            let prompt = self.prompts.at_end(row);
            match prompt.as_ref().map(|prompt| prompt.kind) {
                Some(PromptKind::Password) if distance >= PROMPT_ROWS => {
                    waiting.may_be_password = true;
                }
                Some(PromptKind::User) if distance >= PROMPT_ROWS => {}
                Some(PromptKind::Password | PromptKind::User) => waiting.prompt = prompt,
                _ if self.prompts.mentions_password(row) => waiting.may_be_password = true,
                _ => continue,
            }
            break;
        }
        waiting
    }

    /// Gives the line that has just been begun its prompt, if that is on the screen already.
    pub(super) fn meet_waiting_prompt(&mut self) {
        let index = self.lines.len() - 1;
        if self.taken < index {
            self.count_passed_prompts(index);
        }
        let waiting = self.waiting_prompt(self.prompts_from);
        let kind = waiting.prompt.as_ref().map(|prompt| prompt.kind);
        if self.taken < index && kind.is_some() {
            self.pass_earlier_lines(index);
        }
        let mut is_doubted = waiting.may_be_password;
        if self.taken > index {
            // A password prompt earlier in the row has taken it.
            is_doubted |= kind == Some(PromptKind::Password);
        } else if self.taken < index {
            if kind == Some(PromptKind::Password) {
                is_doubted |= self.share_password_prompt(index);
            }
        } else if let Some(prompt) = waiting.prompt {
            self.doubts_next = false;
            self.take_waiting(prompt, is_doubted);
        } else if self.is_in_full_screen_program(index) {
            self.take_waiting(Prompt::unknown(), is_doubted);
        }
        let lacks_prompt = self.taken <= index && self.follows(index) == Follows::Unknown;
        if std::mem::take(&mut self.doubts_next) || is_doubted || lacks_prompt {
            self.lines[index].suspect(Suspicion::Doubt);
        }
    }

    fn is_in_full_screen_program(&self, index: usize) -> bool {
        self.output.printout.is_addressed
            && !self.prompts.is_before_login
            && !self.follows(index).expects_password()
            && !self.lines[index].is_in_burst
    }

    fn has_prompt_stood(&self) -> bool {
        self.at.time.since(self.last_output) >= WAITING
    }

    /// The last prompt of the cursor's row may have others before it, which took lines before
    /// `index`.
    fn count_passed_prompts(&mut self, index: usize) {
        let row = self.rows_read.max(self.output.text.start())..self.output.text.end();
        let text = self.unused_row(row.clone());
        let mut start = self.prompts.at_start(&text);
        if start.prompts.pop().is_none() || !start.rest.is_empty() {
            return;
        }
        for prompt in start.prompts {
            let from = row.start.max(self.prompts_from);
            let bytes = self.encoding.encode(&prompt.text).unwrap_or_default();
            let at = memchr::memmem::find(self.output.text.get(from..row.end), &bytes);
            let Some(at) = at.filter(|_| self.taken < index) else {
                return;
            };
            if !self.take_next(prompt) {
                return;
            }
            self.prompts_from = from + at + bytes.len();
        }
    }

    /// Gives the prompts to the waiting lines before `index`.
    fn take_before(&mut self, index: usize, prompts: Vec<Prompt>) {
        for prompt in prompts {
            if self.taken < index {
                self.take_next(prompt);
            } else if prompt.kind == PromptKind::Password {
                // The count has run ahead, and so has given the password to another prompt.
                self.doubt_expected_passwords(self.confirmed..index);
            }
        }
    }

    /// A prompt waits while lines before `index` have had none. They may have been read by a
    /// program that prints no prompts.
    fn pass_earlier_lines(&mut self, index: usize) {
        let has_stood = self.has_prompt_stood();
        while self.taken < index {
            let line = &self.lines[self.taken];
            let is_text = line.echo.is_shown_by_key || line.reading.is_command();
            let follows = self.follows(self.taken);
            let is_login = follows == Follows::Start && !line.reading.is_command();
            if !has_stood || !is_text || follows.expects_password() || is_login {
                return;
            }
            self.take(Prompt::unknown());
        }
    }

    /// A password prompt is on the screen, which the new line at `index` or an earlier one may
    /// answer. Returns whether the new line is in doubt.
    fn share_password_prompt(&mut self, index: usize) -> bool {
        let has_stood = self.has_prompt_stood();
        let row = self.rows_read..self.output.text.end();
        self.count_prompts(row.clone());
        let text_end = self.output.text.end();
        if self.taken > index {
            let line = &mut self.lines[index];
            line.is_ahead = false;
            return false;
        }
        has_stood || self.prompts_from < text_end
    }

    /// The latest line was begun at this prompt.
    fn take_waiting(&mut self, prompt: Prompt, may_be_password: bool) {
        let index = self.taken;
        // Some devices print their usual prompt after every message, even in a login.
        let is_password = prompt.kind == PromptKind::Password
            || (may_be_password && self.follows(index) == Follows::Name && !self.is_form());
        let is_revisable = is_password && self.confirmed < index;
        self.lines[index].is_ahead = false;
        self.take(prompt);
        if is_password {
            self.lines[index].suspect(Suspicion::Password);
        }
        self.prompts_from = self.output.text.end();
        if !is_revisable {
            self.confirm();
        }
    }

    fn is_form(&self) -> bool {
        self.output.printout.is_addressed
    }

    fn confirm(&mut self) {
        self.confirmed = self.taken;
        self.slack = 0;
    }

    /// Gives the first waiting line to the prompt.
    pub(super) fn take(&mut self, prompt: Prompt) {
        let expects_echo = self.expects_echo();
        let line = &mut self.lines[self.taken];
        if line.is_ahead {
            line.expects_echo = expects_echo;
            line.event = self.event;
        }
        if prompt.kind == PromptKind::Shell {
            self.prompts.is_before_login = false;
        }
        self.has_asked_in_row |= prompt.kind == PromptKind::Password;
        line.prompt = Some(prompt);
        self.taken += 1;
    }

    /// Gives a line that was typed ahead to a prompt, by their order. Returns whether there was one.
    pub(super) fn take_next(&mut self, prompt: Prompt) -> bool {
        let index = self.taken;
        let follows = self.follows(index);
        match prompt.kind {
            PromptKind::Password => return self.take_password(prompt),
            // The name was refused or lost, and the script goes on with its password.
            PromptKind::User if follows == Follows::Name => {
                self.lines[index].suspect(Suspicion::StrongDoubt);
            }
            PromptKind::User if self.lines[index].keys.is_empty() => self.slack += 1,
            PromptKind::Question if follows.expects_password() => {
                self.lines[index].suspect(Suspicion::Doubt);
            }
            _ => {}
        }
        self.take(prompt);
        true
    }

    fn take_password(&mut self, prompt: Prompt) -> bool {
        let next = self.taken;
        let follows = self.follows(next);
        let is_empty = |line: &Line| !line.is_open() && line.keys.is_empty();
        let is_expected = follows.expects_password() && !is_empty(&self.lines[next]);
        let reach = next..self.lines.len().min(next + REACH);
        let is_unknown = |&index: &usize| !self.lines[index].reading.is_known();
        let chosen = if is_expected {
            Some(next)
        } else {
            reach.clone().find(is_unknown)
        };
        let Some(chosen) = chosen else {
            self.doubt_expected_passwords(self.confirmed.max(next.saturating_sub(REACH))..next);
            while self.taken < reach.end {
                self.take(Prompt::unknown());
            }
            return false;
        };
        let is_first_try = matches!(follows, Follows::Start | Follows::Password) && chosen == next;
        if !is_expected && !is_first_try {
            self.doubt_expected_passwords(
                self.confirmed.max(next.saturating_sub(REACH))..reach.end,
            );
        }
        if follows != Follows::Request {
            // A passphrase and a command that was taken unseen read alike.
            let is_words = !is_expected && self.lines[chosen].reading == LineReading::Words;
            let slack = (self.slack + usize::from(is_words)).min(MOST_SLACK);
            let around = chosen.saturating_sub(slack).max(self.confirmed)
                ..self.lines.len().min(chosen + slack + 1);
            for line in self.lines.range_mut(around) {
                line.suspect(Suspicion::Doubt);
            }
            self.doubts_next = !is_expected || chosen + slack >= self.lines.len();
        }
        while self.taken < chosen {
            self.take(Prompt::unknown());
        }
        self.lines[chosen].suspect(Suspicion::Password);
        self.take(prompt);
        true
    }

    fn doubt_expected_passwords(&mut self, indices: std::ops::Range<usize>) {
        for index in indices {
            if self.follows(index).expects_password() {
                self.lines[index].suspect(Suspicion::Doubt);
            }
        }
    }

    /// An echo right after a prompt shows which line that prompt took, whatever was counted.
    pub(super) fn note_echo(&mut self, index: usize, position: usize, showing: Showing) {
        for line in self.lines.range_mut(..index).rev() {
            if std::mem::replace(&mut line.echo.is_overtaken, true) {
                break;
            }
        }
        if !self.lines[index].is_ahead {
            self.note_shown_at_prompt(index);
            return;
        }
        let row = self.output.text.row_start(position)..position;
        let text = self.unused_row(row.clone());
        let mut start = self.prompts.at_start(&text);
        let own = start.prompts.pop().filter(|_| start.rest.is_empty());
        let own = own.or_else(|| self.prompts.at_end(&text));
        let Some(own) = own else {
            self.count_prompts(row);
            return;
        };
        self.take_before(index, start.prompts);
        self.prompts_from = self.prompts_from.max(position);
        if showing == Showing::First && self.may_be_early_echo(index, &own) {
            self.take_next(own);
        } else {
            self.take_by_echo(index, own);
        }
    }

    /// A terminal driver echoes a line when it comes, which may be at an earlier line's prompt.
    fn may_be_early_echo(&self, index: usize, prompt: &Prompt) -> bool {
        if self.taken >= index {
            return false;
        }
        let is_login = matches!(prompt.kind, PromptKind::Password | PromptKind::User);
        let was_echoed_early = self.lines[self.taken].echo.is_shown;
        is_login || (was_echoed_early && self.follows(index).expects_password())
    }

    fn take_by_echo(&mut self, index: usize, prompt: Prompt) {
        if index < self.taken {
            // Output was mistaken for prompts.
            for line in self.lines.range_mut(index..self.taken) {
                line.prompt = None;
            }
            self.taken = index;
            self.confirmed = self.confirmed.min(index);
        }
        self.doubt_expected_passwords(self.taken..index);
        while self.taken < index {
            self.take(Prompt::unknown());
        }
        if prompt.kind == PromptKind::Password {
            self.lines[index].suspect(Suspicion::Password);
            self.take(prompt);
        } else {
            self.take_next(prompt);
            self.doubts_next = false;
        }
        self.note_shown_at_prompt(index);
        self.confirm();
    }

    fn note_shown_at_prompt(&mut self, index: usize) {
        let line = &mut self.lines[index];
        line.echo.is_shown_at_prompt = true;
        if line.suspicion == Suspicion::Doubt {
            line.suspicion = Suspicion::None;
        }
    }

    /// The server gives the echo back. A line that it has taken meanwhile was meant to be unseen.
    pub(super) fn end_of_hidden_input(&mut self) {
        let before = self.taken;
        self.read_last_row();
        let has_password = |line: &Line| line.suspicion == Suspicion::Password;
        let last_taken = self.taken.checked_sub(1).map(|index| &self.lines[index]);
        if self.taken == before
            && !last_taken.is_some_and(has_password)
            && let Some(line) = self.lines.get_mut(before)
        {
            line.suspect(Suspicion::Doubt);
        }
    }
}
