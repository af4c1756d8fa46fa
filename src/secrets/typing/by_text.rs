//! The keys of a line that are secret by what the line says.
//!
//! The scrubber searches the keys and the output too, but each by itself. Here a key is tied to its
//! echo, which may be cut up or have scrolled sideways, and may say more than the keys do.

use std::ops::Range;

use super::dialogue::Dialogue;
use super::line::{KeyFate, Line, Suspicion};
use super::secret_keys::SecretKeys;
use crate::base::SecretKind;
use crate::credentials::{Cues, RowExtent, joined};
use crate::secrets::found::Found;
use crate::secrets::patterns::pattern_matches_in;
use crate::secrets::text::Spot;

/// Only this much of a row is searched for cues.
const ROW_BYTES: usize = 256;

impl Dialogue {
    /// Has the open line kept back if its row on the screen may make the latest key a credential's.
    /// The row may say more than the keys: it has the prompt, and what was completed or recalled.
    pub(super) fn watch_for_credential(&mut self) {
        let Some(line) = self
            .lines
            .back_mut()
            .filter(|line| !line.may_have_credential)
        else {
            return;
        };
        let mut keys = line.keys.iter().rev().map(|key| key.byte);
        let (latest, before) = (keys.next(), keys.next());
        let is_within_word = before.is_some_and(|key| key.is_ascii_alphanumeric());
        if !self.wants_lines || (is_within_word && !line.is_reshaped) {
            return;
        }
        let text = &self.output.text;
        let shown = text.since(text.end().saturating_sub(ROW_BYTES));
        let row = shown.rsplit(|&byte| byte == b'\n').next().unwrap_or(shown);
        let cues = Cues::of(row);
        // After an arrow, the key need not go to the row's end. A line under suspicion, as at every
        // password prompt, is kept back in any case, so no pattern is tried on it.
        line.may_have_credential = cues.may_have_credential()
            && (line.is_reshaped || line.suspicion != Suspicion::None || {
                let with_key = [row, latest.as_slice()].concat();
                self.credentials.undecided_from(&with_key, cues).is_some()
            });
    }

    /// Has a line that has just ended kept back, so that its credential is counted once.
    pub(super) fn watch_ended_line(&mut self, text: &[u8]) {
        if let Some(line) = self.lines.back_mut().filter(|_| self.wants_lines) {
            line.may_have_credential |= !self.credentials.find_in_whole(text).is_empty();
        }
    }

    /// Notes where text follows a colon in a row that asked for a password, so that the next prompt
    /// in that row is not masked as if it were the answer.
    pub(super) fn note_text_behind_prompts(&mut self, row: Range<usize>) {
        if !std::mem::take(&mut self.has_asked_in_row) {
            return;
        }
        let text = &self.output.text;
        for colon in memchr::memchr_iter(b':', text.get(row.clone())) {
            let after = row.start + colon + 1..row.end;
            let rest = text.get(after.clone()).trim_ascii_start();
            if !rest.is_empty() {
                self.behind_prompts
                    .extend(text.spot_from(after.end - rest.len()));
            }
        }
    }

    pub(super) fn secrets_by_text(&self, line: &Line) -> Vec<SecretKeys> {
        if !self.wants_lines && self.patterns.is_empty() {
            return Vec::new();
        }
        let kept = line.kept(0..line.keys.len());
        let text = line.bytes_of(kept.iter().copied());
        // Erased keys among those of a secret are as secret.
        let keys_of = |bytes: Range<usize>| kept[bytes.start]..kept[bytes.end - 1] + 1;
        let extent = if line.is_open() {
            RowExtent::Unfinished
        } else {
            RowExtent::Whole
        };
        let typed = self.credentials.find(&text, Cues::of(&text), extent);
        let matches = joined(pattern_matches_in(&self.patterns, &text, self.encoding));
        let secret = |kind| move |keys| SecretKeys { kind, keys };
        let credentials = typed
            .into_iter()
            .map(keys_of)
            .map(secret(SecretKind::Credential));
        let matches = matches
            .into_iter()
            .map(keys_of)
            .map(secret(SecretKind::Pattern));
        matches.chain(credentials).collect()
    }

    /// The row on the screen may say that keys are a credential, which only the scrubber can see.
    pub(super) fn tie_keys_to_echoes(&self, line: &Line, found: &mut Found) {
        let text = &self.output.text;
        // The echo of a line that came whole is still held, though it was not watched.
        let has_cue = || {
            let start = text.row_start(line.echo.answer_start);
            let is_whole = line.first_event == line.end.0;
            is_whole && Cues::of(text.get(start..line.echo.answer_start)).may_have_credential()
        };
        if !self.wants_lines || !(line.may_have_credential || has_cue()) {
            return;
        }
        for key in &line.keys[line.released..] {
            if let (Some(offset), KeyFate::Shown(Some(echo))) = (key.offset, key.fate) {
                let event = key.event;
                found.tied_keys.add(Spot { event, offset }, echo);
            }
        }
    }
}
