//! Lines that are known by their echo alone, since the client's side was not captured.

use super::grid::{LineGrid, RowView};
use super::line::{Line, LineEnding, LineFacts};
use super::prompt::{Prompt, PromptKind};
use super::watcher::LineWatcher;

impl LineWatcher {
    /// Call before each event of output. A server that has paused at a prompt was waiting.
    pub fn overhear_at_cursor(&mut self, grid: &mut LineGrid) {
        if let (Some(input), Some(line)) = (self.overheard, self.queue.lines.back_mut()) {
            return line.note_input(input);
        }
        let view = grid.view();
        let is_asking = |prompt: &Prompt| match prompt.kind {
            PromptKind::Shell | PromptKind::User | PromptKind::Password => true,
            // Banners are full of labels.
            PromptKind::Question => self.finder.has_latest(),
            _ => false,
        };
        if let Some(prompt) = self.finder.at_cursor(grid, &view).filter(is_asking) {
            self.overhear(prompt, grid);
        }
    }

    /// A line that was typed ahead comes in one piece with a shell's prompt.
    pub fn overhear_in_row(&mut self, view: &RowView, grid: &mut LineGrid) {
        let is_free = self
            .queue
            .lines
            .back()
            .is_none_or(|line| line.is(LineFacts::LEFT));
        if is_free && let Some(prompt) = self.finder.resumed(view.written(), grid) {
            self.overhear(prompt, grid);
        }
    }

    fn overhear(&mut self, prompt: Prompt, grid: &mut LineGrid) {
        let Some(input) = self.overheard else {
            return;
        };
        let mut line = Line::new(input, self.queue.echo_mode, self.printed.end());
        line.facts |= LineFacts::PROMPTED | LineFacts::INCOMPLETE;
        line.end(LineEnding::Entered);
        if self.reads_replies {
            self.read_reply(grid);
        }
        line.reply = self.reply.take();
        self.finder.note_line(Some(&prompt));
        grid.use_up(&prompt.lead);
        self.queue.lines.push_back(line);
        self.queue.take(prompt);
        self.queue.confirm();
    }
}

/// A client may also have been silent, and the server have gone on to say that time is up.
pub fn is_plausible(line: &Line, follows_another: bool) -> bool {
    let text = line.text_by_screen().0.unwrap_or_default();
    match line.prompt_kind() {
        PromptKind::Password => follows_another,
        PromptKind::User => text.split_whitespace().count() == 1,
        _ => !text.is_empty() && !text.ends_with("^C"),
    }
}
