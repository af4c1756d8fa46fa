//! The rule for what is secret on a form, by where it stands.

use regex::Regex;

use super::field::Field;
use super::label::{Label, is_leader};
use super::sheet::{FormCells, Sheet};
use crate::base::SecretKind;
use crate::credentials::{Cues, asks_for_password, is_secret_label, matches_prompt};

/// A shorter field takes a choice, as beside "Change password".
const SHORTEST_PASSWORD_FIELD: usize = 4;

/// Why all that stands in this field is secret, if it is. Without a field, it is about what is typed
/// behind the label. `prompts` are those that the user has named.
pub fn secrecy(field: Option<&Field>, label: &Label, prompts: &[Regex]) -> Option<SecretKind> {
    if field.is_some_and(Field::is_hidden) {
        return Some(SecretKind::HiddenField);
    }
    let is_asked_for = |text: &str| match field {
        Some(field) => {
            field.takes_input()
                && field.cells().len() >= SHORTEST_PASSWORD_FIELD
                && !text.is_empty()
                && is_secret_label(text)
        }
        // A screen without fields cannot hide what is typed at a prompt.
        None => asks_for_password(&as_prompt(text).to_lowercase()),
    };
    let is_named = |text: &str| {
        let matches =
            |pattern| matches_prompt(pattern, text) || matches_prompt(pattern, &as_prompt(text));
        prompts.iter().any(matches)
    };
    let is_secret = |text: &str| is_asked_for(text) || is_named(text);
    (is_secret(&label.text) || label.own_caption().is_some_and(is_secret))
        .then_some(SecretKind::Password)
}

impl<C: FormCells> Sheet<'_, C> {
    /// Whether what the host writes into a visible field is secret, as a remembered password is.
    pub fn takes_secret(&self, field: &Field, prompts: &[Regex]) -> bool {
        field.takes_input()
            && !field.is_hidden()
            && secrecy(Some(field), &self.label_of(field), prompts).is_some()
    }
}

/// If not, no label in this text makes its field secret, unless the user has named it.
pub fn may_hold_secret_label(text: impl Iterator<Item = char>) -> bool {
    let mut cues = Cues::default();
    cues.add_characters(text.map(|c| if is_leader(c) { ' ' } else { c }));
    cues.add(b" ");
    cues.may_have_label()
}

/// A label has lost its colon, which a pattern for a prompt may well have.
fn as_prompt(label: &str) -> String {
    format!("{label}:")
}
