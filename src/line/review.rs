//! What the output has made of the line that is being typed, by the time the next key comes.

use super::grid::{LineGrid, RowView};
use super::keys::KeyFate;
use super::line::{Line, LineFacts, Suspicion};
use super::prompt::{Prompt, PromptKind, STARS};
use super::watcher::LineWatcher;

impl LineWatcher {
    pub fn review_open_line(&mut self, grid: &mut LineGrid) {
        let Some(line) = self.queue.lines.back().filter(|line| line.is_open()) else {
            return;
        };
        let is_watched = line.is_edited() || line.is(LineFacts::IN_VIEW);
        if !self.answer.has_more && !is_watched {
            return;
        }
        let index = self.queue.lines.len() - 1;
        let view = grid.view();
        self.note_stars(index, view.before());
        let line = &self.queue.lines[index];
        let standing = || self.standing(&view, grid);
        if line.prompt.is_none() {
            let is_next = self.queue.taken == index && !line.keys.is_any_shown();
            match standing().filter(|prompt| prompt.kind != PromptKind::Other) {
                Some(prompt) if is_next => return self.take_standing(prompt, &view, grid),
                Some(prompt) if prompt.kind == PromptKind::Password => {
                    self.queue.lines[index].suspect(Suspicion::Doubt);
                }
                _ => {}
            }
        } else if !self.is_in_place(line, &view, grid) {
            let next = standing().filter(|prompt| self.may_move_to(line, prompt));
            let is_filled = line.is_field() && line.keys.is_any_shown();
            match next {
                // Keys that came before the cursor had moved on are for the next field.
                Some(next)
                    if is_filled && line.keys.awaits_echo() && !self.has_drawn(&next, line) =>
                {
                    return self.move_on(index, line.keys.answered(), next);
                }
                // Keys that nothing has shown may be the start of a password that was typed ahead.
                Some(next) if next.kind == PromptKind::Password && line.may_be_ahead() => {
                    return self.move_on(index, 0, next);
                }
                Some(next) => {
                    // A pager has taken one key. The shell may yet take, and echo, any others.
                    let taken = usize::from(line.prompt_kind() == PromptKind::Key);
                    let unshown = line.keys.end_of_shown()..line.keys.len();
                    if next.kind == PromptKind::Shell && line.keys.visible(unshown).count() > taken
                    {
                        self.queue.next_facts |= LineFacts::RESUMED;
                    }
                    return self.leave_unentered(index, &next);
                }
                None => {}
            }
            if self
                .finder
                .request(grid, &view, false)
                .prompt
                .is_some_and(|prompt| prompt.kind == PromptKind::Password)
            {
                self.queue.lines[index].suspect(Suspicion::Doubt);
            }
        }
        let line = &mut self.queue.lines[index];
        if (line.keys.is_any_shown() || line.is_edited()) && !line.prompt_kind().takes_single_keys()
        {
            line.see(&view.text, &self.history);
        }
        self.note_reaction(grid);
    }

    /// Whether the cursor is still where the line is being typed.
    fn is_in_place(&self, line: &Line, view: &RowView, grid: &LineGrid) -> bool {
        let before = view.before();
        if line.goes_on_from(before) {
            return true;
        }
        if line.is_field() {
            let is_next = |label: Prompt| label.is_label && self.may_move_to(line, &label);
            let has_next = self.finder.before(before, grid).is_some_and(is_next);
            return !has_next
                && grid.cursor().y == self.answer.row
                && line.text_in(before).is_some();
        }
        if !self.answer.has_left {
            // A search of a shell's history has a prompt of its own until it is over.
            return line.prompt_kind() == PromptKind::Shell || line.is_in_row(before);
        }
        let has_text = line
            .text_in(&view.text)
            .is_some_and(|text| !text.is_empty());
        line.is_in_row(before) && (has_text || line.keys.is_any_shown())
    }

    /// Notes that a program has acted on the awaited keys, if the output is what an editor or a
    /// pager does for them. A password box only moves its cursor along, or draws a sign for each.
    pub fn note_reaction(&mut self, grid: &LineGrid) {
        let Some(line) = self.queue.lines.back_mut().filter(|line| line.is_open()) else {
            return;
        };
        let end = line.keys.len();
        if !line.keys.awaits_echo() || line.suspicion > Suspicion::Slight || line.is_field() {
            return;
        }
        let kind = line.prompt_kind();
        let printed = self.printed.since(line.answer_start);
        let is_one_sign = printed
            .iter()
            .all(|glyph| glyph.character == printed[0].character);
        let is_stars = is_one_sign
            && printed
                .first()
                .is_some_and(|glyph| STARS.contains(&glyph.character));
        let is_box = is_one_sign && printed.len() <= line.keys.awaited().count();
        // After a log line, the keys may yet be echoed, or turn out to be a password.
        let is_log_line =
            self.answer.has_fed && kind != PromptKind::None && !kind.takes_single_keys();
        let has_changed_row = self.answer.has_fed || grid.cursor().y != self.answer.row;
        let is_reaction = has_changed_row || (!is_box && line.suspicion == Suspicion::None);
        if is_reaction && !is_stars && !is_log_line && line.keys.could_be_commands(end) {
            line.keys.resolve(end, KeyFate::Acted);
        }
    }
}
