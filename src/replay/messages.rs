//! Text that a server has left standing for a while, and then written over.

use foldhash::HashSet;

use super::screen_history::ScreenHistory;
use super::view::ComparedRow;
use crate::settings::Settings;

/// The rows that have stood long enough to be read, and are on no screen that is compared. Those of
/// a progress display are left out, since it is chance which of them stood.
pub fn standing_messages(history: &mut ScreenHistory, settings: &Settings) -> Vec<ComparedRow> {
    if history.stood.is_empty() {
        return Vec::new();
    }
    let lasting = history.lasting_rows();
    let mut messages: Vec<ComparedRow> = Vec::new();
    for row in history.stood.iter().flat_map(|view| view.rows()) {
        let has_it =
            |other: &ComparedRow| other.line == row.line && other.text.starts_with(&row.text);
        if !letters_of(&row.text).is_empty() && !lasting.iter().chain(&messages).any(has_it) {
            messages.push(row);
        }
    }
    if messages.is_empty() {
        return messages;
    }
    let mut is_at_checkpoint = true;
    let is_known = history.glimpses(settings, &mut |view| {
        for other in view.rows() {
            messages.retain(|message| {
                let was_there = is_at_checkpoint && other.text == message.text;
                other.line != message.line
                    || !(was_there || is_other_stage(&other.text, &message.text))
            });
        }
        is_at_checkpoint = false;
    });
    if is_known { messages } else { Vec::new() }
}

/// Whether a row has a message's words with other numbers or signs, or with more words.
fn is_other_stage(row: &str, message: &str) -> bool {
    !message.starts_with(row) && letters_of(row).starts_with(&letters_of(message))
}

fn letters_of(text: &str) -> String {
    text.chars().filter(|c| c.is_alphabetic()).collect()
}

/// Every row that has been on the screen since the checkpoint. `None` if that is not known.
pub fn glimpsed_rows(history: &ScreenHistory, settings: &Settings) -> Option<Vec<ComparedRow>> {
    let mut seen = HashSet::default();
    let mut rows = Vec::new();
    let is_known = history.glimpses(settings, &mut |view| {
        rows.extend(
            view.rows()
                .filter(|row| seen.insert((row.line, row.text.clone()))),
        );
    });
    is_known.then_some(rows)
}
