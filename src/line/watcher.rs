//! Asks of each key what it did on the screen.

use super::asking::PromptFinder;
use super::data::Provenance;
use super::echo::{self, Echo, EchoedPart};
use super::grid::LineGrid;
use super::keys::SHORTEST_UNSEEN;
use super::line::{Line, LineEnding, LineFacts, Suspicion};
use super::printed::{Printed, is_same};
use super::prompt::{Prompt, PromptKind, RowStart, looks_like_prompt};
use super::queue::LineQueue;
use super::scrolled::CommandHistory;
use crate::event::Stretch;

/// How often within one event the screen is read for an echo in vain, since that is slow.
const SEARCHES: u8 = 64;
/// A person is seldom more lines than this ahead of the echo.
const LAGGING_LINES: usize = 8;

/// What the output has done since the latest key.
#[derive(Clone, Copy, Debug, Default)]
pub struct KeyAnswer {
    pub has_come: bool,
    /// Whether it has been more than an echo at the cursor.
    pub has_more: bool,
    /// Whether the cursor has been out of its line, and whether it has been fed out.
    pub has_left: bool,
    pub has_fed: bool,
    /// The cursor's row at the key.
    pub row: usize,
}

/// Where an echo stands.
enum EchoPlace {
    /// Where its line is being typed, or where nothing else is.
    InLine,
    Behind(Prompt),
}

/// Follows the lines of a queue on the screen.
///
/// The screen calls `note_text` for what it prints, `before_control` between, `before_departure`
/// (in `rows.rs`) when the cursor leaves a line. Its
/// owner calls `after_output` at the end of each event, and `press` (in `typing.rs`) for each key.
#[derive(Clone)]
pub struct LineWatcher {
    pub queue: LineQueue,
    pub finder: PromptFinder,
    pub history: CommandHistory,
    pub printed: Printed,
    pub answer: KeyAnswer,
    /// Whether any output has come since the latest line was entered.
    pub is_answered: bool,
    /// Whether the latest line was for a full-screen program, and no prompt has been seen since.
    pub is_in_program: bool,
    /// Whether it was a field, and the cursor has only been moved by address since.
    pub is_in_form: bool,
    /// The label of a field that has been ended, while the cursor is still in its row.
    pub ended_field: Option<String>,
    /// The latest event, while only the server is heard.
    pub overheard: Option<Stretch>,
    /// Where text begins that stands behind a password's prompt, and is not its value.
    pub behind_prompts: Vec<Provenance>,
    /// The position in `printed` at the latest look for an echo.
    looked: usize,
    searches_left: u8,
}

impl LineWatcher {
    pub fn new(queue: LineQueue, finder: PromptFinder) -> LineWatcher {
        LineWatcher {
            queue,
            finder,
            history: CommandHistory::default(),
            printed: Printed::default(),
            answer: KeyAnswer::default(),
            is_answered: true,
            is_in_form: false,
            overheard: None,
            ended_field: None,
            is_in_program: false,
            behind_prompts: Vec::new(),
            looked: 0,
            searches_left: SEARCHES,
        }
    }

    pub fn is_busy(&self) -> bool {
        !self.queue.lines.is_empty()
    }

    /// Whether any line may yet have an echo, or a prompt.
    pub fn is_watching(&self) -> bool {
        self.queue.lines.back().is_some_and(|line| {
            !line.is(LineFacts::LEFT)
                || line.keys.awaits_echo()
                || self.queue.confirmed < self.queue.lines.len()
        })
    }

    pub fn note_text(&mut self, characters: impl Iterator<Item = (char, Provenance)>) {
        self.printed.add(characters);
    }

    /// The cursor is still at the end of the latest text, which may be an echo.
    pub fn before_control(&mut self, grid: &mut LineGrid) {
        if !self.is_watching() {
            return;
        }
        if self.looked < self.printed.end() {
            self.looked = self.printed.end();
            self.look(grid, |_| true);
        }
        self.printed.note_movement();
        self.answer.has_more = true;
    }

    pub fn after_output(&mut self, grid: &mut LineGrid) {
        self.is_answered = true;
        self.answer.has_come = true;
        self.searches_left = SEARCHES;
        // The text may go on, so an answer that begins as a whole line does is no echo yet.
        self.look(grid, |line| line.is_open() || line.keys.is_any_shown());
        if let Some(line) = self.queue.lines.back() {
            self.answer.has_more |= line.answer_start < self.printed.end();
        }
    }

    /// Looks for the echo of the line that the server has, and of the one that is being typed.
    pub fn look(&mut self, grid: &mut LineGrid, is_due: impl Fn(&Line) -> bool) {
        let (taken, count) = (self.queue.taken, self.queue.lines.len());
        let latest = taken.max(count.saturating_sub(2))..count;
        for index in taken.checked_sub(1).into_iter().chain(latest) {
            let line = &self.queue.lines[index];
            let is_under_way = index < taken || line.is_open() || line.keys.is_any_shown();
            if !is_under_way || !line.keys.awaits_echo() || line.is(LineFacts::OVERTAKEN) {
                continue;
            }
            if !is_due(line) || self.printed.in_row_since(line.answer_start).is_empty() {
                continue;
            }
            if self.take_plain_echo(index, grid) {
                return;
            }
            if self.searches_left > 0 {
                let view = grid.view();
                if !self.may_be_of_earlier_line(index, view.before())
                    && self.take_echo(index, view.before(), grid)
                {
                    self.answer.has_more = true;
                    return;
                }
                self.searches_left -= 1;
            }
        }
    }

    /// Whether the text may be the start of the echo of a line that waits before this one.
    fn may_be_of_earlier_line(&self, index: usize, row: &str) -> bool {
        let first = self
            .queue
            .taken
            .max(index.saturating_sub(LAGGING_LINES))
            .min(index);
        self.queue.lines.range(first..index).any(|line| {
            let fresh = self.printed.in_row_since(line.answer_start).len();
            let echo = echo::find(row, &line.keys, line.keys.answered(), fresh);
            !line.is(LineFacts::OVERTAKEN) && echo.is_some_and(|echo| echo.part != EchoedPart::Last)
        })
    }

    /// Takes keys that are all that has been printed at their prompt. It is the commonest echo, and
    /// needs no reading of the screen.
    fn take_plain_echo(&mut self, index: usize, grid: &mut LineGrid) -> bool {
        let line = &mut self.queue.lines[index];
        let fresh = self.printed.since(line.answer_start);
        let mut awaited = line
            .keys
            .awaited()
            .map(|key| line.keys.all()[key].character);
        let is_plain = index < self.queue.confirmed
            && !line.is_field()
            && !line.is(LineFacts::LEFT)
            && !line.begins_with_commands(line.keys.answered())
            && fresh.iter().all(|glyph| {
                awaited
                    .next()
                    .is_some_and(|key| is_same(glyph.character, key))
            });
        drop(awaited);
        if is_plain {
            for glyph in fresh {
                line.keys.show(line.keys.answered(), Some(glyph.origin));
            }
            line.facts |= LineFacts::SHOWN_AT_PROMPT;
            if !line.is_open() {
                grid.use_up(grid.view().before());
            }
            self.note_shown(index);
        }
        is_plain
    }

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
            EchoedPart::Last => line.is_open() || echo.keys.len() >= SHORTEST_UNSEEN,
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
        (if has_skipped {
            (is_alone || (is_first && is_in_own_row)) && may_skip
        } else {
            is_alone || is_free
        })
        .then_some(EchoPlace::InLine)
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

    /// The keys of this line from `start` on are a line of their own, at this prompt.
    pub fn move_on(&mut self, index: usize, start: usize, prompt: Prompt) {
        let line = &mut self.queue.lines[index];
        let mut rest = Line::new(line.input, line.echo_mode, line.answer_start);
        rest.keys = line.keys.split_off(start);
        if let Some(first) = rest.keys.all().first() {
            rest.input.first_event = first.origin.event;
        }
        if let Some(ending) = line.ending {
            rest.end(ending);
        }
        rest.facts = line.facts & (LineFacts::IN_BURST | LineFacts::INCOMPLETE);
        rest.facts.set(LineFacts::PROMPTED, rest.is_open());
        self.leave_unentered(index);
        self.is_in_program = false;
        self.queue.insert_taken(index + 1, rest, prompt);
    }

    /// The server has gone on without an Enter, as it does from one field of a form to the next.
    pub fn leave_unentered(&mut self, index: usize) {
        let line = &mut self.queue.lines[index];
        let is_filled = line.keys.is_any_shown() || line.suspicion == Suspicion::Password;
        line.end(if line.is_field() && is_filled {
            LineEnding::FieldLeft
        } else {
            LineEnding::Abandoned
        });
        self.note_left(index);
        self.queue.lines[index].facts |= LineFacts::OVERTAKEN;
    }

    pub fn note_left(&mut self, index: usize) {
        let line = &mut self.queue.lines[index];
        line.facts |= LineFacts::LEFT;
        line.keep_drawing(&self.printed);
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

    /// Those that the unused part of the cursor's line starts with. They end where they do in `row`.
    pub fn prompts_in<'a>(&self, row: &'a str, grid: &LineGrid) -> RowStart<'a> {
        let unused = grid.unused(row);
        let mut start = self.finder.prompts.at_start(unused);
        for (_, end) in &mut start.prompts {
            *end += row.len() - unused.len();
        }
        start
    }

    pub fn count(&mut self, start: RowStart<'_>, row: &str, end: usize) -> Option<usize> {
        let is_before_login = self.finder.prompts.is_before_login;
        self.queue.count(start, row, end, is_before_login)
    }

    fn show(&mut self, index: usize, echo: &Echo) {
        let line = &mut self.queue.lines[index];
        let mut glyphs = self.printed.in_row_since(line.answer_start).iter().rev();
        let origin_of = |&key: &usize| {
            let character = line.keys.all()[key].character;
            let glyph = glyphs.find(|glyph| is_same(glyph.character, character));
            (key, glyph.map(|glyph| glyph.origin))
        };
        let origins: Vec<_> = echo.keys.iter().rev().map(origin_of).collect();
        if echo.part == EchoedPart::Last {
            line.keys.give_up_echo(echo.keys[0]);
        }
        for (key, origin) in origins.into_iter().rev() {
            line.keys.show(key, origin);
        }
        if echo.part != EchoedPart::First {
            line.keys.show_rest();
        }
        self.note_shown(index);
    }

    pub fn note_shown(&mut self, index: usize) {
        let line = &mut self.queue.lines[index];
        line.drawing_start
            .get_or_insert(self.printed.row_start.max(line.answer_start));
        line.answer_start = self.printed.end();
        if line.is_open() {
            line.facts |= LineFacts::SHOWN_BY_KEY;
        } else {
            line.keep_drawing(&self.printed);
        }
        // No later line can have the same echo.
        for later in self
            .queue
            .lines
            .range_mut(index + 1..)
            .rev()
            .take(LAGGING_LINES)
        {
            later.answer_start = self.printed.end();
        }
        self.queue.overtake(index);
    }
}
