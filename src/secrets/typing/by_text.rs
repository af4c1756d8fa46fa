//! The keys of a line that are secret by what the line says.
//!
//! The scrubber searches the keys and the output too, but each by itself. Here a key is tied to its
//! echo, which may be cut up or have scrolled sideways, and may say more than the keys do.

use std::ops::Range;

use super::dialogue::Dialogue;
use super::line::{Fate, Line};
use super::secret_keys::Secret;
use crate::secrets::credentials::{Cues, Extent, joined};
use crate::secrets::found::Found;
use crate::secrets::row_search::pattern_matches_in;
use crate::secrets::text::Spot;
use crate::sink::SecretKind;

/// Only this much of the cursor's row is searched for cues at each key.
const ROW_BYTES: usize = 256;

impl Dialogue {
    /// For the line that is being typed, once a completion or a recall may have added to it.
    pub(super) fn look_for_cues(&mut self) {
        let text = &self.output.text;
        let shown = text.since(text.end().saturating_sub(ROW_BYTES));
        let row = shown.rsplit(|&byte| byte == b'\n').next().unwrap_or(shown);
        if let Some(line) = self.lines.back_mut() {
            line.may_have_credential = Cues::of(row).may_have_credential();
        }
    }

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

    pub(super) fn secrets_by_text(&self, line: &Line) -> Vec<Secret> {
        if !self.wants_lines && self.patterns.is_empty() {
            return Vec::new();
        }
        let kept = line.kept(0..line.keys.len());
        let text = line.bytes_of(kept.iter().copied());
        // Erased keys among those of a secret are as secret.
        let keys_of = |bytes: Range<usize>| kept[bytes.start]..kept[bytes.end - 1] + 1;
        let extent = if line.is_open() {
            Extent::Unfinished
        } else {
            Extent::Whole
        };
        let typed = self.credentials.find(&text, Cues::of(&text), extent);
        let matches = joined(pattern_matches_in(&self.patterns, &text, self.encoding));
        let secret = |kind| move |keys| Secret { kind, keys };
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

    /// A recalled line may say that its new keys are a password, which only the scrubber can see.
    pub(super) fn tie_keys_to_echoes(&self, line: &Line, found: &mut Found) {
        if !line.is_reshaped || !line.may_have_credential {
            return;
        }
        for key in &line.keys[line.released..] {
            if let (Some(offset), Fate::Shown(Some(echo))) = (key.offset, key.fate) {
                let event = key.event;
                found.echoed_keys.add(Spot { event, offset }, echo);
            }
        }
    }
}
