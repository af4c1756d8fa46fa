//! One value of a form. A terminal says where it went, and then adds its text.

use regex::Regex;

use super::field::Field;
use super::label::Label;
use super::secrecy::secrecy;
use super::sheet::{FormCells, Sheet};
use crate::base::{Position, Protection, SecretKind};
use crate::event::Place;

#[derive(Clone, Debug, Default)]
pub struct FieldValue {
    pub label: Label,
    /// Of the field's start. `None` for a value that has no place on the screen.
    pub position: Option<Position>,
    pub is_hidden: bool,
    pub protection: Protection,
    /// How many characters fit from where the value starts. `None` without a field.
    pub room: Option<usize>,
    /// Why all of it is secret, if it is.
    pub secrecy: Option<SecretKind>,
    /// Whether the form asks the user for a secret there.
    is_asked_in_secret: bool,
    /// Trimmed. `None` once the redactor has left it out.
    pub text: Option<String>,
    /// Where its bytes are, if secrets are tracked.
    pub places: Vec<Place>,
    /// Whether some of its text is secret, as the password is in a command to log on.
    pub has_secret_part: bool,
    /// Whether it is known to be the host's own text, sent back as it was written.
    pub is_preset: bool,
    /// Whether it was sent among the cells around it, so that it must fill its room exactly.
    pub has_fixed_length: bool,
}

impl<C: FormCells> Sheet<'_, C> {
    /// A value that starts at this cell of a field. `label` is the field's from before any of the
    /// response was typed in, and `prompts` are the user's secret ones.
    pub fn value_in(
        &self,
        field: &Field,
        label: Label,
        start: usize,
        prompts: &[Regex],
    ) -> FieldValue {
        let secrecy = secrecy(Some(field), &label, prompts);
        FieldValue {
            label,
            position: Some(self.cells.size().position(field.start())),
            is_hidden: field.is_hidden(),
            protection: field.protection,
            room: Some(field.end() - start),
            secrecy,
            is_asked_in_secret: secrecy.is_some() && field.takes_input(),
            ..FieldValue::default()
        }
    }

    /// A value that is typed from this cell on, where there are no fields.
    pub fn value_at(&self, cell: usize, prompts: &[Regex]) -> FieldValue {
        let label = self.label_at(cell);
        let secrecy = secrecy(None, &label, prompts);
        FieldValue {
            label,
            position: Some(self.cells.size().position(cell)),
            secrecy,
            is_asked_in_secret: secrecy.is_some(),
            ..FieldValue::default()
        }
    }
}

impl FieldValue {
    /// A value that nothing on the screen names.
    pub fn unlabelled(position: Option<Position>) -> FieldValue {
        FieldValue {
            position,
            ..FieldValue::default()
        }
    }

    /// It may have been typed into a hidden field, and not into the one that it seems to be for.
    pub fn doubt(&mut self) {
        if !self.is_hidden {
            self.secrecy = Some(SecretKind::Doubted);
        }
    }

    pub fn fill(&mut self, mut text: String, places: Vec<Place>) {
        text.truncate(text.trim_end().len());
        text.drain(..text.len() - text.trim_start().len());
        self.text = Some(text);
        self.places = places;
    }

    pub fn is_secret(&self) -> bool {
        self.secrecy.is_some()
    }

    pub fn is_password(&self) -> bool {
        self.is_asked_in_secret && !self.is_preset
    }

    /// Whether its label asks for a name, and it has no secret.
    pub fn is_name(&self) -> bool {
        !self.is_secret() && !self.has_secret_part && self.label.asks_for_name()
    }

    /// `None` if there is no text.
    pub fn entered(&self) -> Option<&str> {
        self.text.as_deref().filter(|text| !text.is_empty())
    }
}
