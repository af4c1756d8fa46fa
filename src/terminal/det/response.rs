//! What the terminal has sent of its response so far. `reader` fills it in.

use super::fields::Slot;
use super::keys::EchoedKeys;
use super::open_value::OpenValue;
use crate::base::Position;
use crate::event::{Place, Stretch};
use crate::form::{FieldValue, Form, Outline};
use crate::wire::det::Op;

/// How many selections, and how many returned fields, are kept.
const ITEMS: usize = 100_000;

/// Where the next character goes.
#[derive(Clone, Copy, Debug, Default)]
pub enum Target {
    /// The response's first character or subcommand will tell.
    #[default]
    Undecided,
    /// One field, which the value must fit.
    Field {
        slot: Slot,
        start: usize,
        /// Whether DATA-TRANSMIT named the place.
        is_addressed: bool,
    },
    /// Cells that were asked for as such, whatever fields they are in.
    Asked { next: usize, end: usize },
    /// From an address on, across fields and lines (RFC 731, section 5).
    Running { next: usize, address: usize },
    /// There are more values than input fields, or more characters than cells.
    Nowhere,
}

impl Target {
    /// From the start of a field that was found by counting.
    pub fn field(slot: Option<Slot>) -> Target {
        match slot {
            Some(slot) => Target::Field {
                slot,
                start: slot.field.start(),
                is_addressed: false,
            },
            None => Target::Nowhere,
        }
    }

    /// Data that goes on from this cell.
    pub fn running(cell: usize) -> Target {
        Target::Running {
            next: cell,
            address: cell,
        }
    }
}

/// The request whose answer is being received.
#[derive(Clone, Copy, Debug)]
pub struct AnsweredRequest {
    pub op: Op,
    /// Where the terminal had its cursor when it got the request.
    pub cursor: usize,
}

#[derive(Clone, Debug, Default)]
pub struct Response {
    /// `None` until the terminal has begun to respond.
    pub events: Option<Stretch>,
    /// Whether the terminal has just sent what is whole in itself, a key or its cursor. A GA after
    /// that is no response of its own.
    pub follows_whole: bool,
    /// As the application had left it, if forms are wanted.
    pub screen: Outline,
    pub answer: Option<AnsweredRequest>,
    pub target: Target,
    pub open_value: Option<OpenValue>,
    /// The open value's text and the places of its bytes, if forms are wanted.
    pub open_text: String,
    pub open_places: Vec<Place>,
    /// In full duplex, the keys in place of values.
    pub keys: Option<Box<EchoedKeys>>,
    pub function_key: Option<u8>,
    /// From CURSOR-POSITION, until it is put on the screen.
    pub cursor: Option<Position>,
    pub selected: Vec<Position>,
    pub values: Vec<FieldValue>,
    /// The starts of the returned fields that the application had marked as modified.
    returned_modified: Vec<usize>,
    /// Whether there has been text, an address or a separator.
    pub has_data: bool,
    /// Whether the response had an address, or went on from an earlier one's.
    pub has_address: bool,
    /// The cell after the latest value.
    pub end: usize,
    /// How far the answer to TRANSMIT-SCREEN has come.
    pub screen_answered: Option<usize>,
    /// Whether separators may have been lost, or the address was off the screen.
    pub is_place_in_doubt: bool,
    /// Whether a value has been out of place. Those after it are so for the same reason.
    pub is_misplaced: bool,
    /// Of all the values, for the limit.
    pub text_bytes: usize,
}

impl Response {
    pub fn has_begun(&self) -> bool {
        self.events.is_some()
    }

    pub fn request(&self) -> Option<Op> {
        self.answer.map(|answer| answer.op)
    }

    pub fn select(&mut self, position: Position) {
        if self.selected.len() < ITEMS {
            self.selected.push(position);
        }
    }

    pub fn note_returned_modified(&mut self, field_start: usize) {
        if self.returned_modified.len() < ITEMS {
            self.returned_modified.push(field_start);
        }
    }

    pub fn has_returned_modified(&self, field_start: usize) -> bool {
        self.returned_modified.contains(&field_start)
    }

    /// Whether the next data's place is known without counting separators.
    pub fn is_in_addressed_data(&self) -> bool {
        match self.target {
            Target::Field { is_addressed, .. } => is_addressed,
            Target::Asked { .. } | Target::Running { .. } => true,
            Target::Undecided | Target::Nowhere => false,
        }
    }

    /// Whether more values of the same form may well follow, and must find their fields. A plain
    /// value that stops is taken to be the last, but the rest of a secret must not land elsewhere.
    pub fn may_go_on(&self) -> bool {
        let is_between_values = self
            .open_value
            .as_ref()
            .is_none_or(|value| value.listed.is_secret());
        is_between_values && matches!(self.target, Target::Field { .. } | Target::Running { .. })
    }

    pub fn into_form(self) -> Form {
        Form {
            shown_user: None,
            screen: self.screen,
            function_key: self.function_key,
            attention: None,
            selected: self.selected,
            values: self.values,
        }
    }
}
