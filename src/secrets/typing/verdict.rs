//! Whether a line is secret, and which bytes of either side that makes secret.

use std::ops::Range;

use super::commands::{self, LoginCommand, Reading};
use super::dialogue::{Dialogue, EchoHabit, Follows, ServerSide};
use super::echo::Echo;
use super::echo_search::{self, marks};
use super::line::{Ending, Fate, Key, Line, SHORTEST_UNSEEN, Suspicion};
use super::prompts::{Prompt, PromptKind};
use crate::screen::TypedLine;
use crate::secrets::found::Found;
use crate::sink::SecretKind;

/// Past either of these, the oldest line is decided without waiting.
const MOST_LINES: usize = 2048;
const MOST_KEYS: usize = 64 * 1024;
/// After this many lines that were answered one by one, a session has no login that we know.
const EXCHANGES_WITHOUT_LOGIN: u8 = 2;

/// Why lines must be decided now.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Deadline {
    /// The event with this index cannot be held any longer. More may follow.
    Event(u64),
    /// No more lines follow.
    End,
}

/// Some keys of a line that are secret.
struct Secret {
    kind: SecretKind,
    keys: Range<usize>,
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
        let first = if is_unplaced || line.suspicion != Suspicion::None || line.may_be_login {
            0
        } else if is_echo_open {
            line.echo.first_unseen.unwrap_or(line.echo.answered)
        } else {
            return None;
        };
        line.keys.get(first.max(line.released)).map(|key| key.event)
    }

    /// Hands on the lines of which all is known.
    pub(super) fn conclude(&mut self, found: &mut Found) {
        while let Some(line) = self.lines.front() {
            if self.lines.len() > MOST_LINES || self.key_count > MOST_KEYS {
                self.finish_first(Deadline::Event(self.event), found);
            } else if !line.is_open() && self.is_first_decided() {
                self.finish_first(Deadline::End, found);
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
    pub fn settle(&mut self, deadline: Deadline, found: &mut Found) {
        if self.lines.is_empty() {
            return;
        }
        if self.server == ServerSide::Silent {
            self.server = ServerSide::Unreadable;
        }
        self.read_last_row();
        if deadline == Deadline::End {
            self.end_line(Ending::Abandoned);
        }
        let is_due = |dialogue: &Dialogue| match deadline {
            Deadline::Event(event) => dialogue.undecided_from().is_some_and(|from| from <= event),
            Deadline::End => !dialogue.lines.is_empty(),
        };
        while is_due(self) {
            if self.lines[0].is_open() {
                self.release_open_line(deadline, found);
            } else {
                self.finish_first(deadline, found);
            }
        }
        self.conclude(found);
    }

    /// Decides on the keys so far of the only line, which is still being typed.
    fn release_open_line(&mut self, deadline: Deadline, found: &mut Found) {
        let is_due =
            |event: u64| deadline == Deadline::End || Deadline::Event(event).is_by(deadline);
        if self.lines[0].prompt.is_none() && self.may_be_password_unasked(deadline) {
            self.lines[0].suspect(Suspicion::Doubt);
        }
        let expects_echo = self.lines[0].expects_echo || self.echo() == Echo::Unknown;
        let line = &mut self.lines[0];
        let awaited = line.keys.get(line.echo.answered);
        let is_overdue = awaited.is_some_and(|key| is_due(key.event));
        if is_overdue && expects_echo && line.suspicion == Suspicion::None {
            line.expects_echo = true;
            self.resolve_awaited();
        }
        let line = &self.lines[0];
        for secret in self.secrets_of(line) {
            self.mask(line, &secret, found);
        }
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
        let is_entered = line.ending == Some(Ending::Entered);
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
            line.resolve(end, Fate::Acted);
        } else if is_answer || !(has_answer || (is_short && !line.is_open())) {
            line.resolve(end, Fate::Unseen);
        } else {
            line.give_up_echo(end);
        }
    }

    /// Whether the first line, which no prompt has taken, may be a password all the same.
    fn may_be_password_unasked(&self, deadline: Deadline) -> bool {
        let line = &self.lines[0];
        let reading = Reading::of(&line.text());
        if reading.is_known() {
            return false;
        }
        if self.first_follows.expects_password() {
            return true;
        }
        if line.echo.is_shown_by_key {
            return false;
        }
        let is_answered =
            self.server == ServerSide::Readable && (self.is_answered || self.lines.len() > 1);
        if self.prompts.is_before_login {
            let is_exchange = is_answered && !line.is_in_burst;
            let is_login = !is_exchange || deadline != Deadline::End;
            return is_login && !reading.is_command() && !self.is_unasked_name();
        }
        let is_suspect = match self.first_follows {
            Follows::Password | Follows::Unknown => !reading.is_command(),
            _ => reading == Reading::Other,
        };
        !is_answered && is_suspect
    }

    /// Whether the first line is the user's name, by its place and its looks alone.
    fn is_unasked_name(&self) -> bool {
        let line = &self.lines[0];
        if self.first_follows != Follows::Start || line.is_open() || line.reading.is_known() {
            return false;
        }
        let is_acted_on = |key: &Key| key.is_visible() && key.fate == Fate::Acted;
        if line.keys.iter().any(is_acted_on) {
            return false;
        }
        let text = line.text();
        match self.lines.get(1) {
            Some(next) if next.reading.is_command() => false,
            Some(_) => {
                commands::is_plain_user_name(&text) || commands::is_numbered_user_name(&text)
            }
            None => false,
        }
    }

    fn finish_first(&mut self, deadline: Deadline, found: &mut Found) {
        let is_unasked = self.lines[0].prompt.is_none();
        let is_guessed_name = is_unasked && self.prompts.is_before_login && self.is_unasked_name();
        if is_unasked && self.may_be_password_unasked(deadline) {
            self.lines[0].suspect(Suspicion::Doubt);
        }
        if self.server == ServerSide::Unreadable {
            self.lines[0].expects_echo = false;
        } else if is_unasked && self.lines[0].is_ahead {
            self.lines[0].expects_echo |= self.expects_echo();
        }
        let is_unechoed_name = self.lines[0].prompt_kind() == Some(PromptKind::User)
            && self.lines[0].awaits_echo()
            && !self.lines[0].echo.is_shown;
        if is_unechoed_name && self.habit == EchoHabit::Unknown {
            self.habit = EchoHabit::NeverEchoes;
        }
        if self.lines[0].suspicion == Suspicion::None {
            self.resolve_awaited();
        }
        self.note_login_progress();
        let follows = self.first_follows;
        self.first_follows = if is_guessed_name {
            Follows::Name
        } else {
            self.follows(1)
        };
        let line = self.lines.pop_front().expect("there is a first line");
        self.key_count -= line.keys.len();
        self.taken = self.taken.saturating_sub(1);
        self.confirmed = self.confirmed.saturating_sub(1);
        let secrets = self.secrets_of(&line);
        for secret in &secrets {
            self.mask(&line, secret, found);
            self.record(&line, secret, follows, found);
            if secret.kind == SecretKind::Doubted && self.first_follows == Follows::Other {
                self.first_follows = Follows::Password;
            }
        }
        let is_name = line.prompt_kind() == Some(PromptKind::User) || is_guessed_name;
        if is_name && secrets.is_empty() && line.ending == Some(Ending::Entered) {
            let is_command = line.reading.is_known() && found.login.user.is_some();
            if !is_command {
                found.add_user(&self.encoding.decode(&line.text()));
            }
        }
        if line.prompt_kind() == Some(PromptKind::Shell) {
            found.end_login();
        }
        found.lines.push_back(self.typed_line(line, &secrets));
    }

    /// Without prompts, only the lines themselves show that a login is over.
    fn note_login_progress(&mut self) {
        let line = &self.lines[0];
        if line.prompt.is_some() || line.keys.is_empty() {
            return;
        }
        if self.server == ServerSide::Readable && !line.is_in_burst {
            self.exchanges = self.exchanges.saturating_add(1);
        }
        if line.reading.is_command() || self.exchanges >= EXCHANGES_WITHOUT_LOGIN {
            self.prompts.is_before_login &= line.suspicion != Suspicion::None;
        }
    }

    fn secrets_of(&self, line: &Line) -> Vec<Secret> {
        let end = line.keys.len();
        let is_known = !line.is_open() && line.reading.is_known();
        let login = self.login_in(line);
        let kind = match line.suspicion {
            Suspicion::Password => Some(SecretKind::Password),
            Suspicion::StrongDoubt | Suspicion::Doubt if !is_known && login.is_none() => {
                Some(SecretKind::Doubted)
            }
            _ => None,
        };
        if let Some(kind) = kind {
            let keys = line
                .password_start
                .min(line.echo.first_unseen.unwrap_or(end))..end;
            let has_text = line.keys[keys.clone()].iter().any(|key| key.is_text);
            return Vec::from_iter(has_text.then_some(Secret { kind, keys }));
        }
        if let Some((_, keys)) = login {
            let kind = SecretKind::LoginCommand;
            return vec![Secret { kind, keys }];
        }
        unseen_runs(line)
    }

    /// The user's name and the keys of the password, if the line is a login.
    fn login_in(&self, line: &Line) -> Option<(Vec<u8>, Range<usize>)> {
        if !line.may_be_login {
            return None;
        }
        let kept = line.kept(0..line.keys.len());
        let text = line.bytes_of(kept.iter().copied());
        let LoginCommand {
            user,
            password,
            is_ambiguous,
        } = commands::login_in(&text)?;
        if is_ambiguous
            && self.is_other_command(line.prompt.as_ref(), &text, &text[password.clone()])
        {
            return None;
        }
        // Erased keys among those of the password are as secret.
        let start = kept[password.start - 1] + 1;
        let end = kept.get(password.end).copied().unwrap_or(line.keys.len());
        Some((text[user].into(), start..end))
    }

    /// Routers have `connect HOST PORT` and `create vlan NAME`, and games have a `create` too.
    fn is_other_command(&self, prompt: Option<&Prompt>, text: &[u8], password: &[u8]) -> bool {
        let shell = prompt.filter(|prompt| prompt.kind == PromptKind::Shell);
        match shell.map(|prompt| prompt.text.as_str()) {
            None | Some(">") => false,
            Some(prompt) => {
                let is_create = text.trim_ascii_start().starts_with(b"cr");
                !prompt.ends_with('>') || is_create || password.iter().all(u8::is_ascii_digit)
            }
        }
    }

    fn mask(&self, line: &Line, secret: &Secret, found: &mut Found) {
        found.places.extend(line.places(secret.keys.clone()));
        let mut is_shown = false;
        for key in &line.keys[secret.keys.clone()] {
            if let Fate::Shown(spot) = key.fate {
                is_shown = true;
                if let Some(spot) = spot {
                    spot.place().add_to(&mut found.places);
                }
            }
        }
        if is_shown {
            self.mask_redrawn(line, secret, found);
        } else if secret.kind != SecretKind::Unechoed {
            self.mask_unfinished_echo(line, secret, found);
        }
    }

    /// A line that is drawn anew for each key shows every start of the secret.
    fn mask_redrawn(&self, line: &Line, secret: &Secret, found: &mut Found) {
        let text = &self.output.text;
        let last_of_prompt = line
            .prompt
            .as_ref()
            .and_then(|prompt| prompt.text.bytes().last());
        let key_before = line.keys[..secret.keys.start]
            .iter()
            .rfind(|key| key.is_visible());
        let Some(lead) = key_before.map(|key| key.byte).or(last_of_prompt) else {
            return;
        };
        let typed = line.visible_from(secret.keys.start);
        let mut kept = line.kept(secret.keys.clone());
        kept.retain(|&index| line.keys[index].is_visible());
        let spellings = [line.bytes_of(typed), line.bytes_of(kept)];
        let start = line.echo.line_start.max(text.start());
        let output = text.since(start);
        for lead_at in memchr::memchr_iter(lead, output) {
            let after = &output[lead_at + 1..];
            for keys in &spellings {
                let indices = echo_search::at_start(keys.iter().copied(), after);
                let Some(&last) = indices.last() else {
                    continue;
                };
                // A message that only begins as the secret does is left alone.
                let runs_on = after.get(last + 1).is_some_and(u8::is_ascii_graphic);
                if !runs_on || indices.len() >= SHORTEST_UNSEEN {
                    let from = start + lead_at + 1;
                    found
                        .places
                        .extend(text.places(from + indices[0]..from + last + 1));
                }
            }
        }
    }

    /// The output so far may be the start of an echo.
    fn mask_unfinished_echo(&self, line: &Line, secret: &Secret, found: &mut Found) {
        let text = &self.output.text;
        let start = line.echo.answer_start.max(text.start());
        let answer = text.since(start);
        let keys = line.bytes_of(line.visible_from(secret.keys.start));
        let count = echo_search::at_start(keys, answer).len();
        if count > 0 && marks(answer).nth(count).is_none() {
            found.places.extend(text.places(start..text.end()));
        }
    }

    /// Counts the secret, and keeps its text so that it is known if it comes again.
    fn record(&self, line: &Line, secret: &Secret, follows: Follows, found: &mut Found) {
        found.counts.add(secret.kind, 1);
        let text = line.bytes_of(line.kept(secret.keys.clone()));
        let reading = Reading::of(&text);
        let is_asked = matches!(
            line.prompt_kind(),
            Some(PromptKind::Question | PromptKind::Shell)
        );
        let is_password = match secret.kind {
            SecretKind::Doubted => follows.expects_password(),
            SecretKind::Unechoed => {
                let is_answer = is_asked || follows.expects_password();
                is_answer && line.ending == Some(Ending::Entered) && !reading.is_command()
            }
            _ => true,
        };
        found.login.has_password |= is_password;
        if is_password || reading == Reading::Other {
            found.add_password(&text);
        }
        if secret.kind == SecretKind::LoginCommand
            && let Some((user, _)) = self.login_in(line)
        {
            found.add_user(self.encoding.decode(&user).trim_matches('"'));
        }
    }

    fn typed_line(&self, line: Line, secrets: &[Secret]) -> TypedLine {
        let mut unseen = Vec::new();
        let mut password = Vec::new();
        for secret in secrets {
            if secret.kind == SecretKind::LoginCommand {
                password = line.places(secret.keys.clone());
            } else if secret.kind != SecretKind::Doubted || line.ending == Some(Ending::Entered) {
                let text = line.bytes_of(line.kept(secret.keys.clone()));
                unseen.push(self.encoding.decode(&text).into_owned());
            }
        }
        TypedLine {
            session: self.session,
            event: line.event,
            places: line.places(0..line.keys.len()),
            is_ahead: line.is_ahead && (line.is_in_burst || line.prompt.is_some()),
            is_password: line.suspicion == Suspicion::Password,
            prompt: line.prompt.map(|prompt| prompt.text).unwrap_or_default(),
            password,
            unseen,
        }
    }
}

impl Deadline {
    fn is_by(self, other: Deadline) -> bool {
        matches!((self, other), (Deadline::Event(own), Deadline::Event(other)) if own <= other)
    }
}

fn unseen_runs(line: &Line) -> Vec<Secret> {
    let mut runs: Vec<Secret> = Vec::new();
    let Some(first) = line.echo.first_unseen else {
        return runs;
    };
    let mut is_in_run = false;
    for index in line.visible_from(first) {
        let is_unseen = line.keys[index].fate == Fate::Unseen;
        match runs.last_mut() {
            Some(run) if is_unseen && is_in_run => run.keys.end = index + 1,
            _ if is_unseen => runs.push(Secret {
                kind: SecretKind::Unechoed,
                keys: index..index + 1,
            }),
            _ => {}
        }
        is_in_run = is_unseen;
    }
    runs
}
