//! Output that answers the keys of the latest line as they are typed.

use super::asking::Showing;
use super::commands;
use super::dialogue::{Dialogue, EchoHabit};
use super::echo_search::{self, Interruptions, is_blank, marks};
use super::line::{KeyFate, Line, LineEnding, SHORTEST_UNSEEN, Suspicion};
use super::output::Output;
use super::prompts::PromptKind;
use crate::secrets::text::StreamText;

/// More output than this is no answer to a key.
const ANSWER_BYTES: usize = 4096;
const STARS: [char; 4] = ['*', '•', '●', '·'];

impl Dialogue {
    /// The output from `fresh_start` on has just come.
    pub(super) fn answer_keys(&mut self, fresh_start: usize) {
        let index = self.lines.len() - 1;
        let line = &mut self.lines[index];
        // A line that came whole and early is left to `rows`, which knows what stands before it.
        if !line.is_open() && line.prompt.is_none() && !line.echo.is_shown {
            return;
        }
        let was_shown = line.echo.is_shown;
        let mut answer = LineAnswer {
            line,
            output: &self.output,
            fresh_start,
            is_foreign: self.is_output_foreign,
        };
        let echo_start = answer.weigh();
        let line = answer.line;
        line.echo.keys_at_output = line.keys.len();
        let Some(echo_start) = echo_start else {
            return;
        };
        let is_login = line.prompt_kind() == Some(PromptKind::User) && !line.awaits_echo();
        let is_steady = line.is_open() && line.echo.answered >= SHORTEST_UNSEEN;
        if is_steady || (is_login && line.keys.len() >= SHORTEST_UNSEEN) {
            self.habit = EchoHabit::Echoes;
        }
        if line.is_open() {
            line.echo.is_shown_by_key = true;
        }
        if !was_shown {
            self.note_echo(index, echo_start, Showing::First);
        }
    }

    /// Ends a line that single keys have left open, if the server has gone on to another prompt.
    pub(super) fn reconsider_open_line(&mut self) {
        let Some(line) = self.lines.back_mut().filter(|line| line.is_open()) else {
            return;
        };
        if !std::mem::take(&mut line.echo.has_other_output) || line.prompt.is_none() {
            return;
        }
        let is_password = line.suspicion == Suspicion::Password;
        let since_key = line.echo.answer_start.max(self.prompts_from);
        let was_key_prompt = line.prompt_kind() == Some(PromptKind::Key);
        let waiting = self.waiting_prompt(since_key);
        let has_moved_on = match waiting.prompt.map(|prompt| prompt.kind) {
            Some(PromptKind::Password | PromptKind::User) => true,
            // The start of a log line can look like those, and must not cut a password in two.
            Some(_) => !is_password,
            None => was_key_prompt,
        };
        if has_moved_on {
            self.end_line(LineEnding::Abandoned);
            self.prompts_from = since_key;
        } else if waiting.may_be_password && !is_password {
            let line = self.lines.back_mut().expect("the open line");
            line.suspect(Suspicion::Doubt);
        }
    }
}

struct LineAnswer<'a> {
    line: &'a mut Line,
    output: &'a Output,
    fresh_start: usize,
    is_foreign: bool,
}

impl<'a> LineAnswer<'a> {
    fn text(&self) -> &'a StreamText {
        &self.output.text
    }

    /// Where the output starts that has come since the first awaited key.
    fn start(&self) -> usize {
        let earliest = self.text().end().saturating_sub(ANSWER_BYTES);
        let start = self.line.echo.answer_start.max(earliest);
        start.max(self.text().start())
    }

    /// Returns where an echo begins, if the answer is one.
    fn weigh(&mut self) -> Option<usize> {
        if self.line.awaits_echo() {
            let mut echo = self.plain_echo();
            if echo.is_none() && self.line.is_open() && !self.is_foreign {
                echo = self.redrawn_echo().or_else(|| self.echo_of_latest_keys());
            }
            if echo.is_some() {
                let rest = self.text().since(self.line.echo.answer_start);
                self.line.echo.has_other_output = rest.contains(&b'\n');
                self.line.echo.answer_row = self.output.printout.row;
                return echo;
            }
            if self.line.is_open() {
                self.weigh_other_output();
            }
        }
        let fresh = self.text().since(self.fresh_start);
        self.line.echo.has_other_output |= marks(fresh).next().is_some();
        None
    }

    /// The awaited keys have their echoes at these indices of the output since `start`.
    fn show(&mut self, start: usize, indices: impl IntoIterator<Item = usize>) -> Option<usize> {
        let mut first = None;
        for index in indices {
            let position = start + index;
            let spot = self.text().spot_from(position);
            self.line.show(self.line.echo.answered, spot);
            self.line.echo.answer_start = position + 1;
            first.get_or_insert(position);
        }
        first
    }

    /// The answer starts with all of the keys, or is nothing but the first of them.
    fn plain_echo(&mut self) -> Option<usize> {
        let start = self.start();
        let answer = self.text().since(start);
        let keys = self.line.awaited().map(|index| self.line.keys[index].byte);
        let count = echo_search::at_start(keys, answer);
        let indices = marks(answer).take(count);
        let is_whole = self.line.awaited().nth(count).is_none();
        let rest = &answer[indices.clone().last()? + 1..];
        let is_all_echo = self.line.is_open() && marks(rest).next().is_none();
        // Where the client echoes, an answer that starts as the line does is only chance.
        let runs_on = rest.first().is_some_and(u8::is_ascii_alphanumeric) && !self.line.is_open();
        if (is_whole && !runs_on) || is_all_echo {
            self.show(start, indices)
        } else {
            None
        }
    }

    /// The answer ends with the keys, after a log line or with the line drawn anew.
    fn redrawn_echo(&mut self) -> Option<usize> {
        let start = self.start();
        let answer = self.text().since(start);
        let keys = self.line.bytes_of(self.line.awaited());
        let indices = echo_search::at_end(&keys, answer, Interruptions::Forbidden)?;
        let before = &answer[..indices[0]];
        let last_mark = marks(before).next_back().map(|index| before[index]);
        let previous_key = self.line.keys[..self.line.echo.answered]
            .iter()
            .rfind(|key| key.is_visible());
        let is_in_place = match (last_mark, previous_key) {
            (Some(b'\n'), _) => !before.trim_ascii().is_empty(),
            (Some(mark), Some(key)) => echo_search::is_same(mark, key.byte),
            (Some(mark), None) => !before.contains(&b'\n') || !mark.is_ascii_alphanumeric(),
            (None, _) => false,
        };
        if !is_in_place {
            return None;
        }
        self.show(start, indices)
    }

    /// The latest keys are echoed, and those before them never were, as in a form's next field.
    fn echo_of_latest_keys(&mut self) -> Option<usize> {
        let first = self.line.echo.keys_at_output;
        if first <= self.line.echo.answered {
            return None;
        }
        let fresh = self.text().since(self.fresh_start);
        let keys = self.line.bytes_of(self.line.visible_from(first));
        let count = echo_search::at_start(keys.iter().copied(), fresh);
        if keys.is_empty() || count < keys.len() || marks(fresh).nth(keys.len()).is_some() {
            return None;
        }
        self.line.give_up_echo(first);
        self.show(self.fresh_start, marks(fresh))
    }

    fn weigh_other_output(&mut self) {
        let answer = self.text().since(self.start());
        if self.is_lone_star_elsewhere(answer) {
            return;
        }
        if self.is_stars(answer) {
            if self.line.suspicion != Suspicion::Password {
                self.line.password_start = self.line.echo.answered;
                self.line.suspect(Suspicion::Password);
            }
            return;
        }
        if self.line.suspicion > Suspicion::Doubt || self.line.continues_unseen() {
            return;
        }
        let keys = self.line.bytes_of(self.line.awaited());
        let is_command = commands::are_editor_keys(&keys)
            || (keys.len() < SHORTEST_UNSEEN && self.line.suspicion == Suspicion::None);
        if is_command && !self.is_foreign && self.is_reaction(answer, keys.len()) {
            self.line.resolve(self.line.keys.len(), KeyFate::Acted);
        }
    }

    /// An editor puts one in its title for the first change. More output tells which this is.
    fn is_lone_star_elsewhere(&self, answer: &[u8]) -> bool {
        let is_elsewhere = self.output.printout.is_addressed && answer.first() == Some(&b'\n');
        is_elsewhere && answer.trim_ascii() == b"*" && self.line.suspicion == Suspicion::None
    }

    /// Whether the answer is stars, alone or after the prompt drawn anew.
    fn is_stars(&self, answer: &[u8]) -> bool {
        let text = String::from_utf8_lossy(answer);
        let text = text.trim();
        let before = text.trim_end_matches(|c| STARS.contains(&c) || c == ' ' || c == '\r');
        let is_all_stars = before
            .chars()
            .all(|c| STARS.contains(&c) || c.is_whitespace());
        if before.len() == text.len() {
            return false;
        }
        if before.is_empty() || (is_all_stars && self.output.printout.is_addressed) {
            // A log line may begin with a star.
            let is_on_new_row = answer[0].is_ascii_whitespace() && answer.contains(&b'\n');
            return !is_on_new_row || self.output.printout.is_addressed;
        }
        let prompt = self.line.prompt.as_ref();
        prompt.is_some_and(|prompt| !prompt.text.is_empty() && before.ends_with(&prompt.text))
    }

    /// Whether the answer is what an editor or a pager does for so many keys. A password box only
    /// moves its cursor along, or draws the same sign for each.
    fn is_reaction(&self, answer: &[u8], key_count: usize) -> bool {
        let has_changed_row = self.output.printout.row != self.line.echo.answer_row;
        let is_at_question = matches!(
            self.line.prompt_kind(),
            Some(PromptKind::Question | PromptKind::Shell | PromptKind::User)
        );
        let first_mark = marks(answer).next().map(|index| answer[index]);
        if is_at_question && first_mark == Some(b'\n') {
            // A log line, after which the keys may yet be echoed, or turn out to be a password.
            return false;
        }
        let printed = answer
            .iter()
            .filter(|&&byte| !is_blank(byte) && byte != b'\n');
        let is_one_sign = printed
            .clone()
            .all(|byte| Some(byte) == printed.clone().next());
        let is_box = is_one_sign && printed.count() <= key_count;
        has_changed_row || (!is_box && self.line.suspicion == Suspicion::None)
    }
}
