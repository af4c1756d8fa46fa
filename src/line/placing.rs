//! Where an echo stands, and what that says of the prompt that has taken its line.

use super::echo::{self, Echo, EchoedPart};
use super::grid::LineGrid;
use super::keys::SHORTEST_UNSEEN;
use super::line::{Line, LineFacts, Suspicion};
use super::prompt::{Prompt, PromptKind, looks_like_prompt};
use super::watcher::LineWatcher;

/// Where an echo stands.
enum EchoPlace {
    /// Where its line is being typed, or where nothing else is.
    InLine,
    Behind(Prompt),
}

impl LineWatcher {
    /// Returns whether `row`, which is the cursor's line so far, ends with an echo of this line.
    pub fn take_echo(&mut self, mut index: usize, row: &str, grid: &mut LineGrid) -> bool {
        let line = &self.queue.lines[index];
        let fresh = self.printed.in_row_since(line.answer_start).len();
        // The output that seemed to answer its first keys may have answered the line before.
        if line.begins_with_commands(line.keys.answered())
            || (line.prompt.is_none() && !line.keys.is_any_shown())
        {
            let is_from_start = |echo: Echo| echo.part != EchoedPart::Last;
            if line.keys.answered() > 0
                && echo::find(row, &line.keys, 0, fresh).is_some_and(is_from_start)
            {
                self.queue.lines[index].keys.await_again();
            }
        }
        let line = &self.queue.lines[index];
        // A terminal driver echoes a line when it comes, and a shell again when it takes it.
        let is_again = !line.keys.awaits_echo();
        let first = if is_again { 0 } else { line.keys.answered() };
        let Some(mut echo) = echo::find(row, &line.keys, first, fresh) else {
            return false;
        };
        let lead = &row[..echo.start];
        let is_confirmed = index < self.queue.confirmed;
        let mut next_prompt = None;
        match self.place_of(index, &echo, lead, grid) {
            None => return false,
            Some(EchoPlace::InLine) if is_again => return false,
            Some(EchoPlace::InLine) => self.note_echo_in_line(index, lead),
            Some(EchoPlace::Behind(prompt)) if is_confirmed || line.is_field() => {
                next_prompt = Some(prompt)
            }
            Some(EchoPlace::Behind(prompt)) => self.note_echo_at(index, prompt, lead, grid),
        }
        let start = echo.keys[0];
        let line = &self.queue.lines[index];
        if echo.part != EchoedPart::Scrolled && line.begins_with_commands(start) {
            next_prompt = next_prompt.or_else(|| line.prompt.clone());
        }
        if let Some(prompt) = next_prompt {
            self.move_on(index, start, prompt);
            echo.keys.iter_mut().for_each(|key| *key -= start);
            index += 1;
            self.queue.lines[index].facts |= LineFacts::SHOWN_AT_PROMPT;
        }
        self.show(index, &echo);
        let line = &self.queue.lines[index];
        if !line.is_open() || line.is_field() || line.prompt.is_none() {
            grid.use_up(row);
        }
        true
    }

    /// `None` if the text is only quoted in some message, or is there by chance.
    fn place_of(
        &self,
        index: usize,
        echo: &Echo,
        lead: &str,
        grid: &LineGrid,
    ) -> Option<EchoPlace> {
        let line = &self.queue.lines[index];
        let is_alone = self.printed.in_row_since(line.answer_start).len() == echo.keys.len();
        let is_begun = line.is_open() || line.keys.is_any_shown();
        let is_enough = match echo.part {
            EchoedPart::All | EchoedPart::Scrolled => true,
            _ if !line.keys.awaits_echo() => false,
            EchoedPart::First => is_begun || (line.prompt.is_some() && !line.is(LineFacts::LEFT)),
            EchoedPart::Last => {
                line.is_open() || (echo.keys.len() >= SHORTEST_UNSEEN && index <= self.queue.taken)
            }
        };
        if !is_enough {
            return None;
        }
        if echo.part == EchoedPart::Scrolled {
            return Some(EchoPlace::InLine);
        }
        let has_skipped = echo.part == EchoedPart::Last;
        if !has_skipped && line.keys.awaits_echo() && line.goes_on_from(lead) {
            return Some(EchoPlace::InLine);
        }
        let is_in_own_row = line.is_in_row(lead);
        if (!is_in_own_row || line.is_field())
            && let Some(prompt) = self.finder.before(lead, grid)
            && self.may_stand_behind(line, &prompt, is_alone, has_skipped)
        {
            return Some(EchoPlace::Behind(prompt));
        }
        let is_first = lead.trim().is_empty()
            || (is_in_own_row && line.text_in(lead).is_none_or(str::is_empty));
        // An editor draws the line again, with the keys somewhere in it.
        let is_within = is_begun && echo.part == EchoedPart::All && is_in_own_row;
        let is_free = is_first || is_within || line.prompt_kind() == PromptKind::Program;
        // The answer to a whole line may well be its last words.
        let may_skip = line.is_open() || line.keys.is_reshaped();
        let is_in_line = if has_skipped {
            may_skip && (is_alone || (is_first && is_in_own_row))
        } else {
            is_alone || is_free
        };
        is_in_line.then_some(EchoPlace::InLine)
    }

    fn may_stand_behind(
        &self,
        line: &Line,
        prompt: &Prompt,
        is_alone: bool,
        has_skipped: bool,
    ) -> bool {
        // Much output reads as a question, with the text of a line behind it.
        let is_plain = prompt.kind.is_of_login() || prompt.kind == PromptKind::Shell;
        let is_sure = is_plain || self.finder.is_latest(&prompt.text) || is_alone;
        if line.is(LineFacts::PROMPTED) {
            is_sure && self.may_move_to(line, prompt)
        } else if prompt.kind == PromptKind::Other {
            !has_skipped && (is_sure || line.reading.is_command())
        } else {
            is_sure || (line.prompt.is_none() && !has_skipped)
        }
    }

    /// Whether the server can have gone on to this prompt from the line's own.
    pub fn may_move_to(&self, line: &Line, prompt: &Prompt) -> bool {
        let is_latest = self.finder.is_latest(&prompt.text);
        let is_own = |own: &Prompt| {
            own.lead == prompt.lead && (!own.lead.is_empty() || own.text == prompt.text)
        };
        if line.is_field() && line.prompt.as_ref().is_some_and(is_own) {
            false
        } else if line.suspicion == Suspicion::Password {
            // The start of a log line can look like a prompt, and must not cut a password in two.
            let is_new = line
                .prompt
                .as_ref()
                .is_none_or(|own| own.text != prompt.text);
            (prompt.kind.is_of_login() && is_new) || (line.is_field() && prompt.is_label)
        } else if prompt.kind == PromptKind::Other {
            is_latest
                || (!line.prompt_kind().takes_single_keys() && looks_like_prompt(&prompt.text))
        } else if line.prompt_kind() == PromptKind::Program {
            // An editor's cursor may come to stand behind any text.
            is_latest || prompt.kind == PromptKind::Password || self.has_drawn(prompt, line)
        } else {
            true
        }
    }

    /// Whether the prompt has been printed since the line's awaited keys came.
    pub fn has_drawn(&self, prompt: &Prompt, line: &Line) -> bool {
        let answer = self.printed.since(line.answer_start).iter();
        let answer: String = answer.map(|glyph| glyph.character).collect();
        answer.contains(&prompt.text.replace(' ', ""))
    }

    fn note_echo_in_line(&mut self, index: usize, lead: &str) {
        let line = &mut self.queue.lines[index];
        if line.is(LineFacts::PROMPTED) || line.is_in_row(lead) {
            line.facts |= LineFacts::SHOWN_AT_PROMPT;
        }
        let is_behind_text = line.text_in(lead).is_some_and(|text| !text.is_empty());
        if line.prompt_kind() == PromptKind::Shell && line.keys.answered() == 0 && is_behind_text {
            line.facts |= LineFacts::RESUMED;
        }
        if line.is_in_row(lead) && index + 1 == self.queue.taken {
            self.queue.confirm();
        }
    }

    /// For a line that was typed ahead.
    fn note_echo_at(&mut self, index: usize, mut prompt: Prompt, lead: &str, grid: &LineGrid) {
        let mut row = self.prompts_in(lead, grid);
        if self.queue.taken < index && row.rest.is_empty() && row.prompts.len() > 1 {
            prompt.text = row
                .prompts
                .pop()
                .map(|(own, _)| own.text)
                .unwrap_or_default();
            row.goes_on = true;
            self.count(row, lead, index);
        }
        // A terminal driver echoes a line when it comes, which may be at an earlier line's prompt.
        let queue = &mut self.queue;
        let may_be_early = queue.taken < index
            && !queue.lines[queue.taken].keys.is_empty()
            && !queue.lines[index].keys.is_any_shown()
            && {
                let was_echoed_early = queue.lines[queue.taken].keys.is_any_shown();
                prompt.kind.is_of_login()
                    || (was_echoed_early && queue.follows(index).expects_password())
            };
        if may_be_early {
            queue.take_by_count(prompt);
        } else {
            queue.take_by_echo(index, prompt);
        }
    }
}
