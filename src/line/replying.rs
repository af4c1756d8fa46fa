//! Reads a `Reply` off the screen.

use super::grid::LineGrid;
use super::line::Follows;
use super::prompt::{Prompt, PromptKind};
use super::reply::Reply;
use super::watcher::LineWatcher;
use crate::base::whole_words;

/// An answer with more rows is read as one that has only its last ones.
const ROWS: usize = 60;
const ROW_BYTES: usize = 200;
/// Lines that wait behind so many others get no rows, which bounds their memory.
const WAITING_LINES: usize = 256;

impl LineWatcher {
    /// Whether the latest line may be part of a login, so that all of its answer is to be drawn.
    pub fn wants_answer(&self) -> bool {
        self.reads_replies
            && matches!(
                self.queue.follows(self.queue.lines.len()),
                Follows::Name | Follows::Request | Follows::Password
            )
    }

    /// The host has been waiting, and the user leaves or is about to be thrown out.
    pub fn note_waiting(&mut self, grid: &LineGrid) {
        if !self.reads_replies
            || self.has_waited()
            || self.queue.has_waiting()
            || self.queue.open_line().is_some()
        {
            return;
        }
        let is_plain =
            |prompt: &Prompt| prompt.kind == PromptKind::Shell || prompt.kind.is_of_login();
        if let Some(prompt) = self.standing(&grid.view(), grid).filter(is_plain) {
            self.read_reply(grid).prompt = Some(prompt);
        }
    }

    /// Whether the host has stood at a prompt since the latest line.
    fn has_waited(&self) -> bool {
        self.reply
            .as_ref()
            .is_some_and(|reply| reply.prompt.is_some())
    }

    /// Nothing more will come.
    pub fn take_last_reply(&mut self, grid: &LineGrid) -> Option<Box<Reply>> {
        if self.is_answered && !self.has_waited() {
            let view = grid.view();
            let prompt = self.standing(&view, grid);
            let last_row = grid.unused(&view.text).trim();
            let reply = self.read_reply(grid);
            match prompt {
                Some(prompt) if prompt.kind != PromptKind::Other => reply.prompt = Some(prompt),
                _ if has_text(last_row) => reply.rows.push(start_of(last_row)),
                _ => {}
            }
        }
        self.reply.take()
    }

    /// Reads the rows, unless the host has waited at a prompt before.
    pub(super) fn read_reply(&mut self, grid: &LineGrid) -> &mut Reply {
        let reply = self.reply.get_or_insert_default();
        if reply.prompt.is_none() && self.queue.lines.len() <= WAITING_LINES {
            let rows = grid.unused_rows().filter(|row| has_text(row)).take(ROWS);
            reply.rows = rows.map(|row| start_of(&row)).collect();
            reply.rows.reverse();
            reply.is_full_screen = grid.is_full_screen();
        }
        reply
    }
}

/// Stars are only the echo of a password.
fn has_text(row: &str) -> bool {
    row.contains(char::is_alphanumeric)
}

fn start_of(row: &str) -> String {
    whole_words(row.trim(), ROW_BYTES).into()
}
