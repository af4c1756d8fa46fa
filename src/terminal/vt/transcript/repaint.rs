//! Compares the screen with how it was before output went back over it.

use similar::{Algorithm, DiffOp, capture_diff_slices};

use super::lines::{self, ScreenLine};
use super::occasion::Occasion;
use crate::base::{is_pager_prompt, waits_for_key};
use crate::emulator::Emulator;

/// A key that changes no more lines than this has edited the screen, and has not turned a page.
const EDITED_LINES: usize = 3;
/// Editors have their counters in this many of the last rows.
const STATUS_ROWS: usize = 3;
/// A shorter run of letters is a unit, or the name of a key.
const WORD_LETTERS: usize = 3;

#[derive(Clone)]
pub struct Repaint {
    before: Vec<ScreenLine>,
    /// Where the cursor waited for the user.
    cursor_row: Option<usize>,
    occasion: Occasion,
    /// Whether it began with the screen being cleared.
    pub is_clear: bool,
    /// What was entered, if a shell may have suggested more behind it.
    pub before_suggestion: Option<String>,
}

/// What has become of a line.
#[derive(Clone, Copy, PartialEq, Eq)]
enum LineFate {
    /// It is on the screen still, as the line with this index.
    Kept(usize),
    /// The line that has its place will do for both.
    Edited,
    Lost,
}

impl Repaint {
    pub fn begin(
        emulator: &mut Emulator,
        cursor_row: Option<usize>,
        occasion: Occasion,
    ) -> Repaint {
        for row in emulator.rows_mut() {
            row.history.fresh = 0..0;
        }
        Repaint {
            before: ScreenLine::all(emulator),
            cursor_row,
            occasion,
            is_clear: false,
            before_suggestion: None,
        }
    }

    /// Returns the lines to list. If any is lost, those are all that were unlisted, so that the
    /// page stays in order. A line that has been drawn again is marked as it was before.
    pub fn end(
        mut self,
        emulator: &mut Emulator,
        displaced: &mut Vec<ScreenLine>,
    ) -> Vec<ScreenLine> {
        let mut after = ScreenLine::all(emulator);
        after.retain(|line| !line.text.is_empty());
        let on_screen = self.before.len();
        self.before.append(displaced);
        let fates = self.fates(on_screen, &after, emulator.rows().len());
        let is_loss = |(line, &fate): (&ScreenLine, &LineFate)| {
            fate == LineFate::Lost && !line.is_listed && line.text.contains(char::is_alphanumeric)
        };
        let has_loss = self.before.iter().zip(&fates).any(is_loss);

        let mut listed: Vec<ScreenLine> = Vec::new();
        for (mut line, fate) in self.before.into_iter().zip(fates) {
            let follows_listed = listed
                .last()
                .is_some_and(|last| last.rows.end == line.rows.start);
            if has_loss
                && !line.is_listed
                && fate != LineFate::Edited
                && (!line.text.is_empty() || follows_listed)
            {
                line.is_listed = true;
                listed.push(line.clone());
            }
            match fate {
                LineFate::Kept(index) => line.mark(after[index].rows.clone(), emulator),
                _ if line.is_listed && displaced.len() < emulator.rows().len() => {
                    displaced.push(line)
                }
                _ => {}
            }
        }
        listed
    }

    /// The lines of `before` from `on_screen` on had left the screen already.
    fn fates(&self, on_screen: usize, after: &[ScreenLine], height: usize) -> Vec<LineFate> {
        let mut fates = vec![LineFate::Lost; self.before.len()];
        let mut is_new = vec![true; after.len()];
        for (old, new) in self.kept_lines(&self.before[..on_screen], after) {
            fates[old] = LineFate::Kept(new);
            is_new[new] = false;
        }
        for (line, fate) in self.before.iter().zip(&mut fates).skip(on_screen) {
            let is_return = |&new: &usize| is_new[new] && after[new].text == line.text;
            if let Some(new) = (0..after.len()).find(is_return) {
                *fate = LineFate::Kept(new);
                is_new[new] = false;
            }
        }
        let is_gone =
            |&old: &usize| fates[old] == LineFate::Lost && !self.before[old].text.is_empty();
        let gone: Vec<usize> = (0..on_screen).filter(is_gone).collect();
        let new_count = is_new.iter().filter(|&&is_new| is_new).count();
        let is_small = new_count.max(gone.len()) <= EDITED_LINES;
        for &old in &gone {
            let line = &self.before[old];
            let in_place = after.iter().find(|new| new.rows.contains(&line.rows.start));
            // A question that goes with the rest of its box is no line that was rubbed out.
            let is_small = is_small && (in_place.is_some() || gone.len() == 1);
            if self.is_edit(line, in_place.map_or("", |new| &new.text), is_small, height) {
                fates[old] = LineFate::Edited;
            }
        }
        fates
    }

    /// The indices in both lists of the lines that are the same ones.
    fn kept_lines(&self, before: &[ScreenLine], after: &[ScreenLine]) -> Vec<(usize, usize)> {
        let has_text = |&old: &usize| !before[old].text.is_empty();
        let indices: Vec<usize> = (0..before.len()).filter(has_text).collect();
        let old_texts: Vec<&str> = indices.iter().map(|&old| &*before[old].text).collect();
        let new_texts: Vec<&str> = after.iter().map(|line| &*line.text).collect();
        let mut kept = Vec::new();
        for operation in capture_diff_slices(Algorithm::Myers, &old_texts, &new_texts) {
            let DiffOp::Equal {
                old_index,
                new_index,
                len,
            } = operation
            else {
                continue;
            };
            // One line alone, at another place, reads the same only by chance.
            let first = &before[indices[old_index]];
            if len > 1 || first.rows == after[new_index].rows || self.has_cursor(first) {
                kept.extend((0..len).map(|n| (indices[old_index + n], new_index + n)));
            }
        }
        kept
    }

    fn has_cursor(&self, line: &ScreenLine) -> bool {
        self.cursor_row.is_some_and(|y| line.rows.contains(&y))
    }

    fn is_edit(&self, old: &ScreenLine, new: &str, is_small: bool, height: usize) -> bool {
        let has_cursor = self.has_cursor(old);
        let is_filled_in = !new.is_empty() && keeps_words(&old.text, new, char::is_alphanumeric, 1);
        // The echo of the last keys may come after the Enter, and differ from what was suggested.
        let loses_suggestion = has_cursor
            && self.before_suggestion.as_ref().is_some_and(|entered| {
                let is_one_text = old
                    .text
                    .strip_prefix(entered)
                    .is_some_and(|rest| !rest.contains("  "));
                !entered.is_empty()
                    && new.starts_with(entered)
                    && (old.text.starts_with(new) || is_one_text)
            });
        if is_filled_in || loses_suggestion || is_pager_prompt(&old.text) {
            return true;
        }
        let is_rubbed_out = !self.is_clear && (new.is_empty() || waits_for_key(&old.text));
        let is_typed_in = has_cursor && (is_rubbed_out || is_alike(&old.text, new));
        let only_counts = || keeps_words(&old.text, new, char::is_alphabetic, WORD_LETTERS);
        is_small
            && match self.occasion {
                Occasion::Key | Occasion::EditedEntry => {
                    is_typed_in || (old.rows.end + STATUS_ROWS > height && only_counts())
                }
                Occasion::Unprompted => has_cursor && !new.is_empty() && only_counts(),
                Occasion::Enter | Occasion::Entry => has_cursor && new.starts_with(&old.text),
            }
    }

    pub fn footprint(&self) -> usize {
        lines::footprint(&self.before)
    }
}

/// Whether the two have the same first word, as after a prompt, or half of their text in common.
fn is_alike(old: &str, new: &str) -> bool {
    let first_word =
        |text| str::split(text, |c: char| !c.is_alphanumeric()).find(|word| !word.is_empty());
    let (old, new) = (old.trim(), new.trim());
    let is_same = |(left, right): &(u8, u8)| left == right;
    let start = old.bytes().zip(new.bytes()).take_while(is_same).count();
    let end = old
        .bytes()
        .rev()
        .zip(new.bytes().rev())
        .take_while(is_same)
        .count();
    first_word(old) == first_word(new)
        || (!new.is_empty() && 2 * (start + end) >= old.len().min(new.len()))
}

/// Whether `new` has every word of `old` that is this long, in order.
fn keeps_words(old: &str, new: &str, is_in_word: fn(char) -> bool, shortest: usize) -> bool {
    let mut new_words = new.split(|c| !is_in_word(c));
    old.split(|c| !is_in_word(c))
        .filter(|word| word.len() >= shortest)
        .all(|word| new_words.any(|new_word| new_word == word))
}
