//! Asks of each key what it did on the screen.

use super::asking::PromptFinder;
use super::data::Provenance;
use super::echo::{self, Echo, EchoedPart};
use super::grid::LineGrid;
use super::line::{Line, LineEnding, LineFacts, Suspicion};
use super::printed::{Printed, is_same};
use super::prompt::{Prompt, PromptKind, RowStart};
use super::queue::LineQueue;
use super::reply::Reply;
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

/// What the latest line says of the next, until a prompt says more.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Whereabouts {
    #[default]
    Unknown,
    /// It was for a full-screen program.
    Program,
    /// It was the field with this label, and the cursor is still in its row.
    Field(String),
    /// It was a field, and the cursor has only been moved by address since.
    Form,
}

/// Follows the lines of a queue on the screen.
///
/// The screen calls `note_text` for what it prints, `before_control` before anything else that it
/// does, and `before_departure` (in `rows.rs`) when the cursor leaves a line. The reader calls
/// `after_output` at the end of each event, and `press` (in `typing.rs`) for each key.
#[derive(Clone)]
pub struct LineWatcher {
    pub queue: LineQueue,
    pub finder: PromptFinder,
    pub history: CommandHistory,
    pub printed: Printed,
    pub answer: KeyAnswer,
    /// Whether any output has come since the latest line was entered.
    pub is_answered: bool,
    pub whereabouts: Whereabouts,
    /// To the latest line. The next one takes it along.
    pub reply: Option<Box<Reply>>,
    pub reads_replies: bool,
    /// The latest event, while only the server is heard.
    pub overheard: Option<Stretch>,
    /// Where text begins that stands behind a password's prompt, and is not its value.
    pub behind_prompts: Vec<Provenance>,
    /// The position in `printed` at the latest look for an echo.
    looked: usize,
    searches_left: u8,
}

impl LineWatcher {
    pub fn new(queue: LineQueue, finder: PromptFinder, reads_replies: bool) -> LineWatcher {
        LineWatcher {
            queue,
            finder,
            history: CommandHistory::default(),
            printed: Printed::default(),
            answer: KeyAnswer::default(),
            is_answered: true,
            whereabouts: Whereabouts::default(),
            overheard: None,
            reply: None,
            reads_replies,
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
        self.leave_unentered(index, &prompt);
        self.whereabouts = Whereabouts::Unknown;
        self.queue.insert_taken(index + 1, rest, prompt);
    }

    /// The server has gone on without an Enter, as it does from one field of a form to the next.
    pub fn leave_unentered(&mut self, index: usize, next: &Prompt) {
        let line = &mut self.queue.lines[index];
        let is_shown = line.keys.is_any_shown();
        let is_taken = match line.prompt_kind() {
            _ if line.is_field() => is_shown || line.suspicion == Suspicion::Password,
            PromptKind::User | PromptKind::Question => is_shown && line.prompt_text() != next.text,
            _ => false,
        };
        if is_taken {
            line.keys.take_key_that_leaves_field();
            line.end(LineEnding::FieldLeft);
        } else {
            line.end(LineEnding::Abandoned);
        }
        self.note_left(index);
        self.queue.lines[index].facts |= LineFacts::OVERTAKEN;
    }

    pub fn note_left(&mut self, index: usize) {
        let line = &mut self.queue.lines[index];
        line.facts |= LineFacts::LEFT;
        line.keep_drawing(&self.printed);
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

    pub fn show(&mut self, index: usize, echo: &Echo) {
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
