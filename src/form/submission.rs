//! What was entered on a form, and what could have been.

use super::field::Field;
use super::label::Label;
use super::sheet::{FormCells, Sheet};
use super::value::FieldValue;
use crate::base::Position;
use crate::event::OwnedEvent;

/// One response of a terminal.
#[derive(Clone, Debug, Default)]
pub struct Form {
    pub function_key: Option<u8>,
    /// On a terminal that names the key of every response.
    pub attention: Option<Attention>,
    pub selected: Vec<Position>,
    pub values: Vec<FieldValue>,
}

impl Form {
    pub fn passwords(&self) -> impl Iterator<Item = &str> {
        let passwords = self.values.iter().filter(|value| value.is_password());
        passwords.filter_map(FieldValue::entered)
    }

    /// The first value whose label asks for a name.
    pub fn user(&self) -> Option<&str> {
        const WORDS: [&str; 6] = ["user", "login", "logon", "operator", "account", "name"];
        let is_user = |value: &&FieldValue| {
            let label = value.label.text.to_lowercase();
            !value.is_secret() && WORDS.iter().any(|word| label.contains(word))
        };
        self.values.iter().find(is_user)?.entered()
    }
}

/// The key that sent a form.
#[derive(Clone, Copy, Debug)]
pub struct Attention {
    pub key: &'static str,
    /// `None` for a key that is sent alone, without any field.
    pub cursor: Option<Position>,
}

/// Where a form let the user type.
#[derive(Clone, Debug)]
pub struct Offer {
    /// In screen order.
    pub inputs: Vec<InputField>,
    pub add_value: AddValue,
}

/// Adds a value to the events of a recorded response, for an input that the response left out.
pub type AddValue = fn(response: &mut Vec<OwnedEvent>, input: &InputField, value: OwnedEvent);

#[derive(Clone, Debug)]
pub struct InputField {
    pub label: Label,
    pub field: Field,
    /// Of the field's start.
    pub position: Position,
    /// How many fields come before it in a response.
    pub ordinal: usize,
}

impl<C: FormCells> Sheet<'_, C> {
    /// The inputs among the fields that a response may have, given in the order of a response.
    pub fn inputs(&self, fields: impl Iterator<Item = Field>) -> Vec<InputField> {
        let inputs = fields.enumerate().filter(|(_, field)| field.takes_input());
        let input = |(ordinal, field): (usize, Field)| InputField {
            label: self.label_of(&field),
            field,
            position: self.cells.size().position(field.start()),
            ordinal,
        };
        inputs.map(input).collect()
    }
}
