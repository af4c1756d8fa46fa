//! The server's recent output as plain text, in which `\n` ends a row and `\r` starts it over.

use crate::secrets::printout::{OutputPiece, OutputScanner};
use crate::secrets::text::{Spot, StreamText};

/// How much output is kept unread while no line waits for any.
const UNREAD_BYTES: usize = 1024;
/// How much text an echo or a prompt is looked for in.
const WINDOW_BYTES: usize = 16 * 1024;
/// A prompt is looked for in this many rows, unless only log lines have followed it.
pub const PROMPT_ROWS: usize = 4;

#[derive(Clone, Default)]
pub struct Output {
    pub text: StreamText,
    pub printout: OutputScanner,
    /// The end of the output that came after `text`. Most output answers nothing that is still in
    /// question, so it is read only when the next line begins, and only for a prompt.
    unread: Vec<u8>,
    /// Whether there was more between `text` and `unread`.
    has_skipped: bool,
}

impl Output {
    pub fn read(&mut self, event: u64, bytes: &[u8]) {
        if self.text.end() - self.text.start() > 2 * WINDOW_BYTES {
            self.text.forget_before(self.text.end() - WINDOW_BYTES);
        }
        self.add(Some(event), bytes);
    }

    pub fn put_aside(&mut self, bytes: &[u8]) {
        let tail = &bytes[bytes.len().saturating_sub(UNREAD_BYTES)..];
        let surplus = (self.unread.len() + tail.len()).saturating_sub(UNREAD_BYTES);
        if surplus > 0 || tail.len() < bytes.len() {
            self.has_skipped = true;
            self.unread.drain(..surplus);
        }
        self.unread.extend_from_slice(tail);
    }

    /// Reads as much of what was put aside as may hold a prompt.
    pub fn catch_up(&mut self) {
        if self.unread.is_empty() {
            return;
        }
        let mut unread = std::mem::take(&mut self.unread);
        let start = prompt_rows_start(&unread);
        if std::mem::take(&mut self.has_skipped) || start > 0 {
            self.text.forget_before(self.text.end());
            self.text.push(b"\n", None);
            self.printout = OutputScanner::default();
        }
        self.add(None, &unread[start..]);
        unread.clear();
        self.unread = unread;
    }

    fn add(&mut self, event: Option<u64>, bytes: &[u8]) {
        let text = &mut self.text;
        self.printout.read(bytes, |piece| match piece {
            OutputPiece::Text(run) => {
                let offset = run.start;
                text.push(&bytes[run], event.map(|event| Spot { event, offset }));
            }
            // To the user, it is no more an echo than stars are.
            OutputPiece::Concealed(run) => text.push(&b"*".repeat(run.len()), None),
            OutputPiece::NewRow => text.push(b"\n", None),
            OutputPiece::Return | OutputPiece::Column => text.push(b"\r", None),
            OutputPiece::Forward => text.push(b" ", None),
            OutputPiece::String(_) | OutputPiece::Back(_) => {}
        });
    }

    pub fn footprint(&self) -> usize {
        self.text.footprint() + self.unread.capacity()
    }
}

fn prompt_rows_start(output: &[u8]) -> usize {
    let mut newlines = memchr::memrchr_iter(b'\n', output);
    let Some(last) = newlines.next() else {
        return 0;
    };
    let last_row = &output[last..];
    let may_follow_prompt = last_row.trim_ascii().is_empty() || is_addressed(last_row);
    if may_follow_prompt {
        return 0;
    }
    // Every other row may be empty.
    newlines.nth(PROMPT_ROWS).map_or(0, |newline| newline + 1)
}

fn is_addressed(output: &[u8]) -> bool {
    let mut printout = OutputScanner::default();
    printout.read(output, |_| {});
    printout.is_addressed
}
