//! What a line of the screen says as the cursor leaves it: how an entered line ended, and which of
//! those that were typed ahead its prompts took.

use super::echo;
use super::echo_mode::EchoMode;
use super::grid::{LineGrid, RowView};
use super::line::{Line, LineFacts, Suspicion};
use super::printed::is_same;
use super::prompt::{PromptKind, STARS, looks_like_prompt};
use super::watcher::{LineWatcher, Whereabouts};

/// An echo is looked for of this many lines from the first that is in question, and of as many from
/// the first that has had none.
const CANDIDATES: usize = 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Departure {
    Feed,
    /// By address. The cursor may well come back.
    Jump,
    Clear,
}

impl LineWatcher {
    pub fn before_departure(&mut self, departure: Departure, grid: &mut LineGrid) {
        if matches!(self.whereabouts, Whereabouts::Field(_) | Whereabouts::Form) {
            self.whereabouts = match departure {
                Departure::Jump => Whereabouts::Form,
                Departure::Feed | Departure::Clear => Whereabouts::Unknown,
            };
        }
        if self.overheard.is_some() && departure == Departure::Feed {
            self.overhear_in_row(&grid.view(), grid);
        }
        if self.is_watching() {
            self.read_row(departure, grid);
            self.answer.has_left = true;
            self.answer.has_fed |= departure == Departure::Feed;
            self.printed.row_start = self.printed.end();
            let is_under_way = |line: &Line| {
                line.is_open() || (line.keys.is_any_shown() && line.keys.awaits_echo())
            };
            let current = self
                .queue
                .taken
                .checked_sub(1)
                .map(|index| &self.queue.lines[index]);
            if departure == Departure::Feed
                && !current
                    .into_iter()
                    .chain(self.queue.lines.back())
                    .any(is_under_way)
            {
                self.printed.forget();
            }
        }
    }

    /// Also for a line that the cursor is still in, when nothing more can be waited for.
    pub fn read_row(&mut self, departure: Departure, grid: &mut LineGrid) {
        let current = self.queue.taken.checked_sub(1);
        let is_ending = |line: &Line| !line.is_open() && !line.is(LineFacts::LEFT);

        if let Some(index) = current.filter(|&index| is_ending(&self.queue.lines[index])) {
            self.end_row(index, departure, grid);
        }
        if self.queue.confirmed < self.queue.lines.len() {
            let taken = self.queue.taken;
            self.read_for_lines_ahead(departure, grid);
            if self.queue.taken != taken && is_ending(&self.queue.lines[self.queue.taken - 1]) {
                self.look(grid, |_| true);
                self.end_row(self.queue.taken - 1, departure, grid);
            }
        }
        if std::mem::take(&mut self.queue.has_asked_for_password) {
            // The prompt may have been printed before the line began, and so before all of these.
            let mut before = ':';
            for glyph in self.printed.in_row_since(0) {
                if std::mem::replace(&mut before, glyph.character) == ':' {
                    self.behind_prompts.push(glyph.origin);
                }
            }
        }
    }

    /// The cursor leaves the row of a line that has ended.
    fn end_row(&mut self, index: usize, departure: Departure, grid: &mut LineGrid) {
        let line = &self.queue.lines[index];
        let has_news = line.answer_start < self.printed.end() || line.is_edited();
        if has_news || line.keys.awaits_echo() || line.is(LineFacts::IN_VIEW) {
            let view = grid.view();
            if self.give_prompt_back(index, &view, grid) || self.find_next_field(index, &view, grid)
            {
                return;
            }
            self.note_stars(index, view.written());
            self.see_last(index, &view, departure, grid);
        }
        if departure != Departure::Jump || !self.queue.lines[index].keys.awaits_echo() {
            self.note_left(index);
        }
    }

    /// Text that the line was begun behind has run on, and so was no prompt.
    fn give_prompt_back(&mut self, index: usize, view: &RowView, grid: &mut LineGrid) -> bool {
        let line = &mut self.queue.lines[index];
        let has_run_on = line.prompt.as_ref().is_some_and(|prompt| {
            let rest = view.text.strip_prefix(&prompt.lead).unwrap_or_default();
            prompt.kind == PromptKind::Other
                && !looks_like_prompt(&prompt.text)
                && !rest.is_empty()
                && !rest.starts_with(|c| c == ' ' || STARS.contains(&c))
        });
        if !has_run_on || line.keys.is_any_shown() {
            return false;
        }
        line.prompt = None;
        line.facts -= LineFacts::PROMPTED;
        self.queue.taken = index;
        self.queue.confirmed = self.queue.confirmed.min(index);
        grid.use_up("");
        true
    }

    /// A full field has sent the cursor on to one that does not show the rest of the keys.
    fn find_next_field(&mut self, index: usize, view: &RowView, grid: &LineGrid) -> bool {
        let line = &self.queue.lines[index];
        if !line.is_field()
            || !line.keys.is_any_shown()
            || !line.keys.awaits_echo()
            || self.has_drawn_row()
        {
            return false;
        }
        let label = self.finder.before(view.before(), grid);
        let Some(label) = label.filter(|label| label.is_label && self.may_move_to(line, label))
        else {
            return false;
        };
        self.move_on(index, line.keys.answered(), label);
        self.note_left(index + 1);
        true
    }

    /// Whether the cursor has written more than stars since it came to its line.
    fn has_drawn_row(&self) -> bool {
        let mut drawn = self.printed.in_row_since(0).iter();
        drawn.any(|glyph| !STARS.contains(&glyph.character))
    }

    /// Makes the line a password if its awaited keys have appeared as stars at the end of `row`.
    pub fn note_stars(&mut self, index: usize, row: &str) {
        let is_unanswered = |line: &Line| {
            line.keys.awaits_echo()
                && !line
                    .facts
                    .intersects(LineFacts::LEFT | LineFacts::OVERTAKEN)
        };
        if index >= self.queue.taken && index > 0 && is_unanswered(&self.queue.lines[index - 1]) {
            return;
        }
        let line = &mut self.queue.lines[index];
        let fresh = self.printed.in_row_since(line.answer_start);
        let stars = fresh
            .iter()
            .filter(|glyph| STARS.contains(&glyph.character))
            .count();
        if stars == 0 || !line.keys.awaits_echo() || !row.trim_end().ends_with(STARS) {
            return;
        }
        // A log line may begin with a star.
        let is_at_cursor = stars == fresh.len() && (!self.answer.has_fed || line.is_in_row(row));
        let is_redrawn = line.is_in_row(row)
            && line
                .text_in(row)
                .is_some_and(|text| text.trim_matches(STARS).is_empty());
        if (is_at_cursor || is_redrawn) && line.suspicion != Suspicion::Password {
            line.password_start = line.keys.end_of_shown();
            line.suspect(Suspicion::Password);
        }
    }

    /// Takes the row as what the server made of the line, unless it has been wiped.
    fn see_last(
        &mut self,
        index: usize,
        view: &RowView,
        departure: Departure,
        grid: &mut LineGrid,
    ) {
        let line = &mut self.queue.lines[index];
        let Some(text) = line.text_in(&view.text).filter(|text| !text.is_empty()) else {
            return;
        };
        // What is printed in a field after its Enter is the program's own.
        if line.is_field() && line.is(LineFacts::IN_VIEW) {
            return;
        }
        let is_echoed = line.echo_mode != EchoMode::Local;
        let is_shells = line.prompt_kind() == PromptKind::Shell
            && is_echoed
            && (line.is_edited() || echo::is_completion(text, &line.text));
        if is_shells || line.is(LineFacts::SHOWN_AT_PROMPT) || (is_echoed && line.is_edited()) {
            line.see(&view.text, &self.history);
            if departure == Departure::Feed && !line.is_field() {
                grid.use_up(&view.text);
            }
        }
        let has_keys = || echo::is_among_keys(&line.keys.text_of(line.keys.awaited()), text);
        let is_whole = !line.is(LineFacts::INCOMPLETE) || has_keys();
        if is_shells && is_whole && line.keys.awaits_echo() && line.suspicion < Suspicion::Strong {
            line.keys.show_rest();
            line.facts |= LineFacts::SHOWN_AT_PROMPT;
            self.note_shown(index);
        }
    }

    fn read_for_lines_ahead(&mut self, departure: Departure, grid: &mut LineGrid) {
        let view = grid.view();
        let row = view.written();
        if grid.unused(row).trim().is_empty()
            || self.take_echo_of_any(row, grid)
            || !self.queue.has_waiting()
        {
            return;
        }
        let is_visit = departure != Departure::Feed && !self.has_drawn_row();
        if is_visit
            && let Some(label) = self.finder.before(row, grid).filter(|label| label.is_label)
        {
            self.queue.take_by_count(label);
        } else if departure != Departure::Jump && self.finder.prompts.may_be_in(grid.unused(row)) {
            let prompts = self.prompts_in(row, grid);
            if let Some(end) = self.count(prompts, row, self.queue.lines.len()) {
                grid.use_up(&row[..end]);
            }
        }
    }

    fn take_echo_of_any(&mut self, row: &str, grid: &mut LineGrid) -> bool {
        let lines = &self.queue.lines;
        let first = self.queue.confirmed;
        let unechoed = lines.partition_point(|line| line.is(LineFacts::OVERTAKEN));
        let near = first..lines.len().min(first + CANDIDATES);
        let further = unechoed.max(near.end)..lines.len().min(unechoed + CANDIDATES);
        let last = row.trim_end().chars().next_back().unwrap_or(' ');
        near.chain(further).any(|index| {
            let line = &self.queue.lines[index];
            let may_end_so = line.text.trim_end().ends_with(|key| is_same(last, key));
            let is_further = index > self.queue.taken;
            may_end_so
                && !(is_further && self.completes_next_line(row, grid))
                && self.take_echo(index, row, grid)
        })
    }

    /// A later line may read as the next one does once a shell has completed it.
    fn completes_next_line(&self, row: &str, grid: &LineGrid) -> bool {
        let start = self.prompts_in(row, grid);
        !start.prompts.is_empty()
            && echo::is_completion(start.rest, &self.queue.lines[self.queue.taken].text)
    }
}
