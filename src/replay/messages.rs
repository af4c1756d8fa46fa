//! Text that a server has left standing for a while, and then written over.

use std::rc::Rc;

use super::screen_history::ScreenHistory;
use super::view::{ComparedRow, ComparedView};
use crate::settings::Settings;

/// A row that has stood long enough to be read, and is on no screen that is compared.
pub struct Message {
    pub row: ComparedRow,
    pub view: Rc<ComparedView>,
}

/// Those of a progress display are left out, since it is chance which of them stood.
pub fn standing_messages(history: &mut ScreenHistory, settings: &Settings) -> Vec<Message> {
    if history.stood.is_empty() {
        return Vec::new();
    }
    let lasting = history.lasting_rows();
    let mut messages: Vec<Message> = Vec::new();
    for view in &history.stood {
        for row in view
            .rows()
            .filter(|row| row.text.contains(char::is_alphanumeric))
        {
            let has_it =
                |other: &ComparedRow| other.line == row.line && other.text.starts_with(&row.text);
            let known = messages.iter().map(|message| &message.row);
            if !lasting.iter().chain(known).any(has_it) {
                let view = view.clone();
                messages.push(Message { row, view });
            }
        }
    }
    if messages.is_empty() {
        return messages;
    }
    let mut is_at_checkpoint = true;
    let is_known = history.glimpses(settings, &mut |view| {
        for other in view.rows() {
            messages.retain(|Message { row, .. }| {
                let was_there = is_at_checkpoint && other.text == row.text;
                other.line != row.line || !(was_there || is_other_stage(&other.text, &row.text))
            });
        }
        is_at_checkpoint = false;
    });
    if is_known { messages } else { Vec::new() }
}

/// Whether a row has a message's words with other numbers or signs, or with more words.
fn is_other_stage(row: &str, message: &str) -> bool {
    let letters_of =
        |text: &str| -> String { text.chars().filter(|c| c.is_alphabetic()).collect() };
    let is_alike = match letters_of(message) {
        letters if letters.is_empty() => {
            letters_of(row).is_empty() && row.contains(char::is_numeric)
        }
        letters => letters_of(row).starts_with(&letters),
    };
    is_alike && !message.starts_with(row)
}

impl Message {
    /// The first row of the other side's since the checkpoint that is its twin, however briefly it
    /// was shown. If there was too much output to know, that is the message itself.
    pub fn twin_in(
        &self,
        other: &ScreenHistory,
        settings: &Settings,
        is_twin: impl Fn(&ComparedView, &ComparedRow) -> bool,
    ) -> Option<ComparedRow> {
        let mut twin = None;
        let is_known = other.glimpses(settings, &mut |view| {
            if twin.is_none() {
                twin = view
                    .rows()
                    .find(|row| !row.text.is_empty() && is_twin(view, row));
            }
        });
        if is_known {
            twin
        } else {
            Some(self.row.clone())
        }
    }
}
