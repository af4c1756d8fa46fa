//! Finished rows of output: the echoes that end them, and the prompts that start them.

use std::borrow::Cow;
use std::ops::Range;

use super::asking::Showing;
use super::dialogue::{Dialogue, Follows};
use super::echo_search::{self, Interruptions, is_same, marks};
use super::legacy_pages::page_that_asks;
use super::line::{KeyFate, Line, Suspicion};
use super::prompts::{Prompt, PromptKind, last_pass};

/// An echo is looked for of this many lines, from the first that has had none.
const CANDIDATES: usize = 16;
/// Only this much of a row's start is searched for prompts.
const ROW_BYTES: usize = 1024;

/// The echo of some keys of a line.
struct LineEcho {
    line: usize,
    /// Each key's index, with the position of its echo.
    keys: Vec<(usize, usize)>,
}

impl LineEcho {
    fn start(&self) -> usize {
        self.keys[0].1
    }
}

impl Dialogue {
    /// Examines the rows that the output from `fresh_start` on has finished.
    pub(super) fn read_rows(&mut self, fresh_start: usize) {
        let mut from = fresh_start;
        while let Some(length) = memchr::memchr(b'\n', self.output.text.since(from)) {
            let row = self.rows_read.max(self.output.text.start())..from + length;
            from = row.end + 1;
            self.rows_read = from;
            self.read_row(row.clone());
            self.note_text_behind_prompts(row);
            for line in self.lines.range_mut(..self.taken).rev() {
                if line.echo.has_row_passed {
                    break;
                }
                line.echo.has_row_passed = !line.is_open();
            }
        }
    }

    /// Examines the last row as if it were finished, because nothing more can be waited for.
    pub(super) fn read_last_row(&mut self) {
        let text = &self.output.text;
        let row = self.rows_read.max(text.start())..text.end();
        self.read_row(row.clone());
        self.note_text_behind_prompts(row);
    }

    fn read_row(&mut self, row: Range<usize>) {
        if marks(self.output.text.get(row.clone())).next().is_none() {
            return;
        }
        let Some(echo) = self.echo_in(row.clone()) else {
            // The prompt before an echo has been dealt with, and the echo is none.
            let is_echoed = |line: &Line| line.echo.is_shown && line.echo.answer_start > row.start;
            let is_echo_row = self.lines.back().is_some_and(is_echoed);
            if self.taken < self.lines.len() && !is_echo_row {
                self.count_prompts(row);
            }
            return;
        };
        let line = &mut self.lines[echo.line];
        let showing = if line.echo.is_shown {
            Showing::Again
        } else {
            Showing::First
        };
        for &(key, position) in &echo.keys {
            // The first echo is kept. The scrubber finds any other by the text.
            if key >= line.echo.answered {
                line.show(key, self.output.text.spot_from(position));
            }
        }
        line.resolve(line.keys.len(), KeyFate::Shown(None));
        self.note_echo(echo.line, echo.start(), showing);
        self.prompts_from = self.prompts_from.max(row.end);
    }

    pub(super) fn decode(&self, positions: Range<usize>) -> Cow<'_, str> {
        let bytes = self.output.text.get(positions);
        page_that_asks(bytes).unwrap_or(self.encoding).decode(bytes)
    }

    fn echo_in(&mut self, row: Range<usize>) -> Option<LineEcho> {
        let is_candidate = |line: &Line| {
            let is_settled = line.echo.is_shown_at_prompt && !line.awaits_echo();
            !line.is_open() && !is_settled && line.echo.line_start < row.end
        };
        let indices = (0..self.lines.len()).filter(|&index| is_candidate(&self.lines[index]));
        let mut awaiting = indices
            .clone()
            .filter(|&index| self.lines[index].awaits_echo());
        let first_awaiting = awaiting.next().unwrap_or(self.lines.len());
        // A terminal driver echoes a line when it comes, and a shell again when it takes it.
        let echoed = indices.clone().skip_while(|&index| index < self.confirmed);
        let echoed = echoed.take_while(|&index| index < first_awaiting);
        let unechoed = indices.skip_while(|&index| index < first_awaiting);
        let candidates: Vec<usize> = echoed
            .take(CANDIDATES)
            .chain(unechoed.take(CANDIDATES))
            .collect();
        candidates.into_iter().find_map(|index| {
            let keys = self
                .echo_at_end(index, row.end)
                .or_else(|| self.echo_after_prompt(index, row.clone()))?;
            let echo = LineEcho { line: index, keys };
            self.is_in_place(&echo).then_some(echo)
        })
    }

    fn echo_at_end(&mut self, index: usize, end: usize) -> Option<Vec<(usize, usize)>> {
        let line = &mut self.lines[index];
        let first_key = if line.awaits_echo() {
            line.echo.answered
        } else {
            0
        };
        let start = line.echo.answer_start.max(self.output.text.start());
        let output = self.output.text.get(start..end);
        let last_mark = output[marks(output).next_back()?];
        let last_key = line.visible_from(first_key).next_back()?;
        let is_edited = line.keys[first_key..].iter().any(|key| !key.is_text);
        if !is_edited && !is_same(last_mark, line.keys[last_key].byte) {
            return None;
        }
        let interruptions = match line.echo.searches_left.checked_sub(1) {
            Some(left) => {
                line.echo.searches_left = left;
                Interruptions::Allowed
            }
            None => Interruptions::Forbidden,
        };
        // Most servers echo erased keys and then rub them out. Some echo only what is left.
        let typed: Vec<usize> = line.visible_from(first_key).collect();
        let mut kept = line.kept(first_key..line.keys.len());
        kept.retain(|&key| line.keys[key].is_visible());
        [typed, kept].into_iter().find_map(|keys| {
            let bytes = line.bytes_of(keys.iter().copied());
            let found = echo_search::at_end(&bytes, output, interruptions)?;
            let keys = &keys[keys.len() - found.len()..];
            let positions = found.iter().map(|index| start + index);
            (!found.is_empty()).then(|| keys.iter().copied().zip(positions).collect())
        })
    }

    /// The line's start right after a shell's prompt, whatever a completion or a log line adds.
    fn echo_after_prompt(&self, index: usize, row: Range<usize>) -> Option<Vec<(usize, usize)>> {
        let line = &self.lines[index];
        let start = row.start.max(line.echo.line_start);
        let unedited = line
            .keys
            .iter()
            .take_while(|key| key.is_text && key.byte != b'?');
        let keys = unedited.map(|key| key.byte);
        let first_keys = [keys.clone().next()?, keys.clone().nth(1)?];
        let output = self.output.text.get(start..row.end);
        // Two keys are the least that a line is known by, and they rule out most rows.
        if first_keys[0] == b' ' || !output.windows(2).any(|pair| pair == first_keys) {
            return None;
        }
        let bytes: Vec<u8> = keys.collect();
        let at = start + memchr::memmem::find(output, &bytes)?;
        let after = self.output.text.get(at + bytes.len()..row.end).first();
        if bytes.len() == line.keys.len() && after.is_some_and(u8::is_ascii_alphanumeric) {
            return None;
        }
        let prompt = self.prompt_before(at)?;
        (prompt.kind == PromptKind::Shell).then(|| (0..bytes.len()).zip(at..).collect())
    }

    pub(super) fn prompt_before(&self, position: usize) -> Option<Prompt> {
        let row_start = self.output.text.row_start(position);
        let start = row_start.max(position.saturating_sub(ROW_BYTES));
        self.prompts.at_end(&self.decode(start..position))
    }

    /// Whether the text stands where an echo would, and is not quoted in some message.
    fn is_in_place(&self, echo: &LineEcho) -> bool {
        let line = &self.lines[echo.line];
        let text = &self.output.text;
        let start = echo.start();
        let is_partly_shown = line.echo.is_shown && line.awaits_echo();
        let is_scrolled = line.visible_from(0).next() != Some(echo.keys[0].0);
        let since_keys = text.get(line.echo.line_start..start);
        if is_partly_shown || is_scrolled || marks(since_keys).next().is_none() {
            return true;
        }
        let before = text.get(text.row_start(start)..start);
        if marks(before).next().is_none() {
            let follows_log_line = !since_keys.trim_ascii().is_empty();
            return line.awaits_echo() && (line.is_ahead || follows_log_line);
        }
        let Some(prompt) = self.prompt_before(start) else {
            return line.awaits_echo() && line.reading.is_command();
        };
        let is_own = line
            .prompt
            .as_ref()
            .is_some_and(|own| own.text == prompt.text);
        let is_new =
            line.is_ahead && (prompt.kind != PromptKind::Question || line.prompt.is_none());
        prompt.kind == PromptKind::Shell || is_own || is_new
    }

    fn unused_part(&self, row: Range<usize>) -> Range<usize> {
        let start = row.start.max(self.prompts_from);
        start..row.end.min(start + ROW_BYTES)
    }

    /// The prompts that start the row, or what is left of it, and that are not used up.
    pub(super) fn unused_row(&self, row: Range<usize>) -> String {
        let text = self.decode(self.unused_part(row.clone()));
        if self.prompts_from > row.start {
            // What follows a return only draws the same prompt again.
            return text.split('\r').next().unwrap_or_default().into();
        }
        let is_in_pieces = self.prompts.at_start(last_pass(&text)).prompts.is_empty();
        if is_in_pieces {
            text.replace('\r', " ")
        } else {
            last_pass(&text).into()
        }
    }

    /// Gives each prompt of a row without an echo the next line that was typed ahead.
    pub(super) fn count_prompts(&mut self, row: Range<usize>) {
        if !self
            .prompts
            .may_be_in(&self.decode(self.unused_part(row.clone())))
        {
            return;
        }
        let text = self.unused_row(row.clone());
        let start = self.prompts.at_start(&text);
        if start.may_hide_question {
            self.slack += 1;
        }
        let is_bare = start.rest.chars().all(|c| matches!(c, '*' | ' '));
        let count = start.prompts.len();
        for (number, prompt) in (1..).zip(start.prompts) {
            if self.taken == self.lines.len() {
                return;
            }
            if number == count && !self.is_sure(&prompt, is_bare, text.ends_with(' ')) {
                break;
            }
            if !self.take_next(prompt) {
                return;
            }
        }
        if count > 0 {
            self.prompts_from = self.prompts_from.max(row.end);
        }
    }

    /// Whether a row's last prompt is one, and no heading or label. Notes the doubt if not.
    fn is_sure(&mut self, prompt: &Prompt, is_bare: bool, ends_in_blank: bool) -> bool {
        let follows = self.follows(self.taken);
        match prompt.kind {
            PromptKind::Shell => true,
            PromptKind::Password | PromptKind::User if is_bare => true,
            PromptKind::Password if follows.expects_password() => true,
            PromptKind::Password => {
                self.lines[self.taken].suspect(Suspicion::Doubt);
                self.doubts_next = true;
                self.slack += 1;
                false
            }
            PromptKind::User => {
                self.slack += usize::from(self.prompts.is_before_login);
                false
            }
            PromptKind::Question if ends_in_blank || prompt.text.ends_with('?') => {
                self.slack += 1;
                ends_in_blank && (self.prompts.is_before_login || follows == Follows::Request)
            }
            PromptKind::Question | PromptKind::Key | PromptKind::Unknown => false,
        }
    }
}
