//! When a line can be decided on, and what becomes of it if that cannot be waited for.

use super::dialogue::{Dialogue, EchoHabit, Follows, ServerSide};
use super::echo::Echo;
use super::line::{KeyFate, Line, LineEnding, SHORTEST_UNSEEN, Suspicion};
use super::prompts::PromptKind;
use crate::base::SecretKind;
use crate::credentials::Cues;
use crate::secrets::found::Found;
use crate::secrets::store::SecretStore;

/// Past either of these, the oldest line is decided without waiting.
const MOST_LINES: usize = 2048;
const MOST_KEYS: usize = 64 * 1024;

/// Why lines must be decided now.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Deadline {
    /// The event with this index cannot be held any longer. More may follow.
    Event(u64),
    /// No more lines follow.
    End,
}

impl Deadline {
    /// Whether the event with this index must be decided.
    pub fn covers(self, event: u64) -> bool {
        match self {
            Deadline::Event(last) => event <= last,
            Deadline::End => true,
        }
    }
}

impl Dialogue {
    /// The index of the first event that may yet turn out to hold a secret.
    pub fn undecided_from(&self) -> Option<u64> {
        (0..self.lines.len()).find_map(|index| self.first_undecided(index))
    }

    fn first_undecided(&self, index: usize) -> Option<u64> {
        let line = &self.lines[index];
        let is_harmless = line.reading.is_known() && !self.follows(index).expects_password();
        let is_unplaced = index >= self.confirmed && !is_harmless;
        let is_echo_open = line.expects_echo || (line.is_open() && self.echo() == Echo::Unknown);
        let may_hold_secret =
            line.may_be_login || line.may_have_credential || !self.patterns.is_empty();
        let first = if is_unplaced || line.suspicion != Suspicion::None || may_hold_secret {
            0
        } else if is_echo_open {
            line.echo.first_unseen.unwrap_or(line.echo.answered)
        } else {
            return None;
        };
        line.keys.get(first.max(line.released)).map(|key| key.event)
    }

    /// Hands on the lines of which all is known.
    pub(super) fn conclude(&mut self, store: &mut SecretStore, found: &mut Found) {
        for start in self.behind_prompts.drain(..) {
            found.add_text_behind_prompt(start);
        }
        while let Some(line) = self.lines.front() {
            if self.lines.len() > MOST_LINES || self.key_count > MOST_KEYS {
                self.finish_first(Deadline::Event(self.event), store, found);
            } else if !line.is_open() && self.is_first_decided() {
                self.finish_first(Deadline::End, store, found);
            } else {
                break;
            }
        }
    }

    fn is_first_decided(&self) -> bool {
        let line = &self.lines[0];
        if self.server == ServerSide::Unreadable {
            // Only the second line tells whether the first was a name.
            let has_second = self.lines.get(1).is_some_and(|second| !second.is_open());
            return self.first_follows != Follows::Start || has_second || line.keys.is_empty();
        }
        if self.confirmed == 0 {
            return false;
        }
        if !line.awaits_echo() || line.echo.is_overtaken {
            return true;
        }
        let needs_echo = line.suspicion == Suspicion::Doubt
            || (line.expects_echo && line.suspicion == Suspicion::None);
        let is_name = line.prompt_kind() == Some(PromptKind::User);
        line.echo.has_row_passed && (!needs_echo || (is_name && self.lines.len() > 1))
    }

    /// Decides on the safe side whatever the deadline is for.
    pub fn settle(&mut self, deadline: Deadline, store: &mut SecretStore, found: &mut Found) {
        if self.lines.is_empty() {
            return;
        }
        if self.server == ServerSide::Silent {
            self.server = ServerSide::Unreadable;
        }
        self.read_last_row();
        if deadline == Deadline::End {
            self.end_line(LineEnding::Abandoned);
        }
        while self.has_line_due(deadline) {
            if self.lines[0].is_open() {
                self.release_open_line(deadline, found);
            } else {
                self.finish_first(deadline, store, found);
            }
        }
        self.conclude(store, found);
    }

    fn has_line_due(&self, deadline: Deadline) -> bool {
        match deadline {
            Deadline::Event(event) => self.undecided_from().is_some_and(|from| from <= event),
            Deadline::End => !self.lines.is_empty(),
        }
    }

    /// Decides on the keys so far of the only line, which is still being typed.
    fn release_open_line(&mut self, deadline: Deadline, found: &mut Found) {
        if self.lines[0].prompt.is_none() && self.may_be_password_unasked(deadline) {
            self.lines[0].suspect(Suspicion::Doubt);
        }
        let expects_echo = self.lines[0].expects_echo || self.echo() == Echo::Unknown;
        let line = &mut self.lines[0];
        let awaited = line.keys.get(line.echo.answered);
        let is_overdue = awaited.is_some_and(|key| deadline.covers(key.event));
        if is_overdue && expects_echo && line.suspicion == Suspicion::None {
            line.expects_echo = true;
            self.resolve_awaited();
        }
        let line = &self.lines[0];
        for secret in self.secrets_of(line) {
            self.mask(line, &secret, found);
        }
        self.tie_keys_to_echoes(line, found);
        let line = &mut self.lines[0];
        let may_wait = line.suspicion == Suspicion::None && !line.may_be_login && !is_overdue;
        line.released = if may_wait {
            line.echo.answered
        } else {
            line.keys.len()
        };
    }

    /// The first line's awaited keys get no echo.
    fn resolve_awaited(&mut self) {
        let line = &self.lines[0];
        let is_at_shell = line.prompt_kind() == Some(PromptKind::Shell);
        let has_no_echo = self.habit == EchoHabit::NeverEchoes
            && !self.first_follows.expects_password()
            && !line.echo.is_overtaken;
        let is_name = line.prompt_kind() == Some(PromptKind::User);
        let is_command = line.reading.is_known() || (is_at_shell && has_no_echo);
        let has_answer = self.output.text.end() > line.echo.answer_start;
        let is_entered = line.ending == Some(LineEnding::Entered);
        let is_whole = line.awaited().next() == line.visible_from(0).next();
        let is_at_question = matches!(
            line.prompt_kind(),
            Some(PromptKind::Question | PromptKind::Shell)
        );
        let is_answer = is_entered && is_whole && (is_at_question || self.prompts.is_before_login);
        let is_short = line.awaited().nth(SHORTEST_UNSEEN - 1).is_none();
        let line = &mut self.lines[0];
        let end = line.keys.len();
        if !line.expects_echo || is_name || is_command {
            line.resolve(end, KeyFate::Acted);
        } else if is_answer || !(has_answer || (is_short && !line.is_open())) {
            line.resolve(end, KeyFate::Unseen);
        } else {
            line.give_up_echo(end);
        }
    }

    fn finish_first(&mut self, deadline: Deadline, store: &mut SecretStore, found: &mut Found) {
        let is_unasked = self.lines[0].prompt.is_none();
        let is_guessed_name = is_unasked && self.prompts.is_before_login && self.is_unasked_name();
        if is_unasked && self.may_be_password_unasked(deadline) {
            self.lines[0].suspect(Suspicion::Doubt);
        }
        self.finish_echo_of_first();
        self.note_login_progress();
        let follows = self.first_follows;
        self.first_follows = if is_guessed_name {
            Follows::Name
        } else {
            self.follows(1)
        };
        let line = self.pop_first();
        let secrets = self.secrets_of(&line);
        self.tie_keys_to_echoes(&line, found);
        for secret in &secrets {
            self.mask(&line, secret, found);
            self.record(&line, secret, follows, store, found);
            if secret.kind == SecretKind::Doubted && self.first_follows == Follows::Other {
                self.first_follows = Follows::Password;
            }
        }
        let is_name = line.prompt_kind() == Some(PromptKind::User) || is_guessed_name;
        if is_name && secrets.is_empty() && line.ending == Some(LineEnding::Entered) {
            let is_command = line.reading.is_known() && store.login_log().user().is_some();
            if !is_command {
                store
                    .login_log()
                    .add_user(&self.encoding.decode(&line.text()));
            }
        }
        if line.prompt_kind() == Some(PromptKind::Shell) {
            store.login_log().end();
        }
        if self.wants_lines {
            let text = line.text();
            self.credentials.end_row(&text, Cues::of(&text));
            found.lines.push_back(self.typed_line(line, &secrets));
        }
    }

    /// No more of the first line's echo is waited for.
    fn finish_echo_of_first(&mut self) {
        let expects_echo = self.expects_echo();
        let line = &mut self.lines[0];
        if self.server == ServerSide::Unreadable {
            line.expects_echo = false;
        } else if line.prompt.is_none() && line.is_ahead {
            line.expects_echo |= expects_echo;
        }
        let is_name = line.prompt_kind() == Some(PromptKind::User);
        let is_unechoed = line.awaits_echo() && !line.echo.is_shown;
        if is_name && is_unechoed && self.habit == EchoHabit::Unknown {
            self.habit = EchoHabit::NeverEchoes;
        }
        if line.suspicion == Suspicion::None {
            self.resolve_awaited();
        }
    }

    fn pop_first(&mut self) -> Line {
        let line = self.lines.pop_front().expect("there is a first line");
        self.key_count -= line.keys.len();
        self.taken = self.taken.saturating_sub(1);
        self.confirmed = self.confirmed.saturating_sub(1);
        line
    }
}
