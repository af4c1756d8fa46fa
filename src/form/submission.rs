//! What was entered on a form, and what could have been.

use super::field::Field;
use super::label::Label;
use super::outline::Outline;
use super::sheet::{FormCells, Sheet};
use super::value::FieldValue;
use crate::base::{Position, Size};
use crate::event::OwnedEvent;

/// One response of a terminal.
#[derive(Clone, Debug, Default)]
pub struct Form {
    /// As the host had left it. Empty unless the values are read.
    pub screen: Outline,
    pub function_key: Option<u8>,
    /// On a terminal that names the key of every response.
    pub attention: Option<Attention>,
    pub selected: Vec<Position>,
    pub values: Vec<FieldValue>,
    /// The name that stood on it, where it has a password and no name was sent with that.
    pub shown_user: Option<String>,
}

impl Form {
    pub fn title(&self) -> String {
        self.screen.title.to_string()
    }

    pub fn passwords(&self) -> impl Iterator<Item = &str> {
        let passwords = self.values.iter().filter(|value| value.is_password());
        passwords.filter_map(FieldValue::entered)
    }

    /// The key that sent it. A terminal that names no other has sent it as Enter would.
    pub fn key(&self) -> String {
        match (self.attention, self.function_key) {
            (Some(attention), _) => attention.key.into(),
            (None, Some(number)) => format!("F{number}"),
            (None, None) => "ENTER".into(),
        }
    }

    /// Whether it was sent with a key for help, exit, prompt or cancel, as IBM's applications have them.
    pub fn is_put_off(&self) -> bool {
        self.attention.is_some() && matches!(self.function_key, Some(1 | 3 | 4 | 12))
    }

    pub fn is_key_alone(&self) -> bool {
        self.attention
            .is_some_and(|attention| !attention.sends_fields)
    }

    /// The first value whose label asks for a name.
    pub fn user(&self) -> Option<&str> {
        self.values.iter().find(|value| value.is_name())?.entered()
    }
}

/// The key that sent a form.
#[derive(Clone, Copy, Debug)]
pub struct Attention {
    pub key: &'static str,
    /// `None` for a key that is sent without it.
    pub cursor: Option<Position>,
    /// If not, what was typed stays in the terminal.
    pub sends_fields: bool,
}

/// What a form lets its terminal send.
#[derive(Clone, Debug)]
pub struct Offer {
    /// Those that take input, and those that are sent back as they are. In the order of a response.
    pub fields: Vec<OfferedField>,
    /// Of its screen.
    pub size: Size,
    pub refill: Refill,
    /// Whether the terminal sends a value otherwise than it is typed, so that any new one takes a
    /// new response.
    pub lays_values_out: bool,
}

impl Offer {
    pub fn inputs(&self) -> impl Iterator<Item = &OfferedField> {
        let fields = self.fields.iter();
        fields.filter(|offered| offered.field.takes_input())
    }
}

/// Makes a response with the key of a recorded one, and other values. `None` if the recorded one is
/// not of a kind that has values in fields.
pub type Refill = fn(recorded: &[OwnedEvent], filling: Filling<'_>) -> Option<Vec<OwnedEvent>>;

/// How a form has been filled in.
pub struct Filling<'a> {
    pub offer: &'a Offer,
    /// In the order of their fields.
    pub entries: Vec<FieldEntry<'a>>,
    /// Its cell, if the response tells of it.
    pub cursor: Option<usize>,
}

#[derive(Clone, Debug)]
pub struct OfferedField {
    pub label: Label,
    pub field: Field,
    /// Of the field's start.
    pub position: Position,
    /// How many fields come before it in a response.
    pub ordinal: usize,
    /// What the terminal sends for it if nobody types into it.
    pub preset: Option<Vec<u8>>,
}

pub struct FieldEntry<'a> {
    pub field: &'a OfferedField,
    /// How far into the field the value starts.
    pub offset: usize,
    pub value: Vec<OwnedEvent>,
}

impl<C: FormCells> Sheet<'_, C> {
    /// `fields` are those that a response may have, in its order, each with its preset.
    pub fn offer(
        &self,
        fields: impl Iterator<Item = (Field, Option<Vec<u8>>)>,
        refill: Refill,
    ) -> Offer {
        let mut offered = Vec::new();
        for (ordinal, (field, preset)) in fields.enumerate() {
            if field.takes_input() || preset.is_some() {
                offered.push(OfferedField {
                    label: self.label_of(&field),
                    field,
                    position: self.cells.size().position(field.start()),
                    ordinal,
                    preset,
                });
            }
        }
        Offer {
            fields: offered,
            size: self.cells.size(),
            refill,
            lays_values_out: false,
        }
    }
}
