//! Puts together a line that scrolled sideways, and so never was on the screen whole.

use std::collections::VecDeque;

/// Routers show this where a line is cut off.
pub const CUT: char = '$';
/// A shorter line fits on the screen, so a `$` in it is only that.
const SHORTEST_CUT: usize = 30;
/// So many characters at a cut find its place in the whole line.
const ANCHOR_CHARACTERS: usize = 12;
const REMEMBERED_BYTES: usize = 16 * 1024;

/// A line as its views on the screen add up.
#[derive(Clone, Debug, Default)]
pub struct WholeLine {
    pub text: String,
    /// Whether some of it has never been in view.
    pub is_partial: bool,
}

/// The long lines that were entered, oldest first. A recalled one is shown cut off from the start.
#[derive(Clone, Default)]
pub struct CommandHistory(VecDeque<String>);

impl CommandHistory {
    pub fn add(&mut self, line: &str) {
        if line.len() >= SHORTEST_CUT {
            self.0.push_back(line.into());
        }
        while self.footprint() > REMEMBERED_BYTES {
            self.0.pop_front();
        }
    }

    /// Makes of the line what this next view of it shows.
    pub fn follow(&self, line: &mut WholeLine, view: &str) {
        let is_cut = view.len() >= SHORTEST_CUT && (view.starts_with(CUT) || view.ends_with(CUT));
        // A dollar sign that was typed there is part of the line.
        let is_typed = !line.is_partial
            && !line.text.is_empty()
            && (view.starts_with(&line.text) || line.text.starts_with(view));
        if !is_cut || is_typed {
            view.clone_into(&mut line.text);
            line.is_partial = false;
        } else if let Some(longer) = widened(view, &line.text) {
            line.text = longer;
        } else {
            let recalled = self.0.iter().rev().find_map(|old| widened(view, old));
            line.is_partial = recalled.is_none();
            line.text = recalled.unwrap_or_else(|| view.into());
        }
    }

    pub fn footprint(&self) -> usize {
        self.0.iter().map(String::len).sum()
    }
}

/// The row as it would read uncut. `known` is how it read before, prompt and all.
pub fn uncut(row: &str, known: &str) -> Option<String> {
    if row.len() < SHORTEST_CUT || row.starts_with(known) || known.starts_with(row) {
        return None;
    }
    let mut differences = row.char_indices().zip(known.chars());
    let ((at, first), _) = differences.find(|&((_, shown), old)| shown != old)?;
    let prompt = if first == CUT { at } else { 0 };
    if first != CUT && !row.ends_with(CUT) {
        return None;
    }
    Some(row[..prompt].to_owned() + &widened(&row[prompt..], &known[prompt..])?)
}

/// The view, with what `known` has beyond its cuts.
fn widened(view: &str, known: &str) -> Option<String> {
    let mut line = view.to_owned();
    if let Some(shown) = view.strip_prefix(CUT) {
        let anchor: String = shown.chars().take(ANCHOR_CHARACTERS).collect();
        // Of several places, the right one agrees with the view for longest.
        let agreement = |&at: &usize| {
            known[at..]
                .bytes()
                .zip(shown.bytes())
                .take_while(|(a, b)| a == b)
                .count()
        };
        let at = known
            .match_indices(&anchor)
            .map(|(at, _)| at)
            .max_by_key(agreement)?;
        line = format!("{}{shown}", &known[..at]);
    }
    if let Some(shown) = line.strip_suffix(CUT) {
        let (start, _) = shown.char_indices().nth_back(ANCHOR_CHARACTERS - 1)?;
        let anchor = &shown[start..];
        let places = known.match_indices(anchor).map(|(at, _)| at);
        let at = places.min_by_key(|at| at.abs_diff(start))?;
        line = format!("{shown}{}", &known[at + anchor.len()..]);
    }
    Some(line)
}
