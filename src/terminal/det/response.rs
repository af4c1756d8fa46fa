//! What the terminal has sent of its response so far. `reader` fills it in.

use std::collections::VecDeque;

use super::editing::Request;
use super::screen::DetScreen;
use crate::base::{Position, Stamp};
use crate::event::Place;
use crate::screen::{Form, Slot, Value};

const REQUESTS: usize = 256;
/// How many selections, and how many returned fields, are kept.
const ITEMS: usize = 100_000;

/// Where the next character goes.
#[derive(Clone, Copy, Debug, Default)]
pub enum Target {
    /// The response's first character or subcommand will tell.
    #[default]
    Undecided,
    Field {
        slot: Slot,
        start: usize,
        /// Whether DATA-TRANSMIT named the place.
        is_addressed: bool,
    },
    /// Cells that were asked for as such, whatever fields they are in.
    Cells { next: usize, end: usize },
    /// There are more values than input fields.
    Nowhere,
}

impl Target {
    /// The input field at or after `cell`.
    pub fn input_from(cell: usize, screen: &DetScreen) -> Target {
        match screen.input_from(cell) {
            Some(slot) => Target::Field {
                slot,
                start: slot.field.start(),
                is_addressed: false,
            },
            None => Target::Nowhere,
        }
    }
}

/// The value that is being received.
#[derive(Clone, Debug)]
pub struct OpenValue {
    /// `None` if it has no field to go to.
    pub slot: Option<Slot>,
    pub start: usize,
    /// The cell for its next character.
    pub next: usize,
    pub is_secret: bool,
    /// Whether it is a part of `Target::Cells`.
    pub is_among_cells: bool,
    pub changes_screen: bool,
    /// Whether it has a character that could not have been typed there.
    pub is_inadmissible: bool,
    pub overruns: bool,
}

#[derive(Clone, Copy, Debug)]
pub struct LatestEvent {
    pub at: Stamp,
    pub index: u64,
}

/// When the application's request is to be answered, and so which screen the answer is about.
#[derive(Clone, Debug, Default)]
pub enum Answer {
    /// When the user is done with the screen as it is then.
    #[default]
    Later,
    /// At once, as under RFC 731 and RFC 732.
    Due,
    /// It was due, and the application has erased this screen without waiting.
    Overdue(Box<DetScreen>),
}

impl Answer {
    pub fn footprint(&self) -> usize {
        match self {
            Answer::Overdue(screen) => screen.footprint(),
            Answer::Later | Answer::Due => 0,
        }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Response {
    /// Those that have had no answer yet, oldest first.
    pub requests: VecDeque<Request>,
    pub target: Target,
    pub open_value: Option<OpenValue>,
    /// The open value's text and the places of its bytes, if forms are wanted.
    pub open_text: String,
    pub open_places: Vec<Place>,
    /// `None` until the terminal has begun to respond.
    pub latest: Option<LatestEvent>,
    pub function_key: Option<u8>,
    selected: Vec<Position>,
    pub values: Vec<Value>,
    /// The starts of the returned fields that the application had marked as modified.
    returned_modified: Vec<usize>,
    pub has_data: bool,
    pub has_cursor: bool,
    /// Whether separators may have been lost.
    pub has_gap: bool,
    /// Of all the values, for the limit.
    pub text_bytes: usize,
}

impl Response {
    pub fn has_begun(&self) -> bool {
        self.latest.is_some()
    }

    pub fn add_request(&mut self, request: Request) {
        if self.requests.len() < REQUESTS {
            self.requests.push_back(request);
        }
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

    /// Whether the next data belongs to a DATA-TRANSMIT.
    pub fn is_in_addressed_data(&self) -> bool {
        matches!(
            self.target,
            Target::Field {
                is_addressed: true,
                ..
            } | Target::Cells { .. }
        )
    }

    /// Whether more values of the same form may well follow, and must find their fields. A plain
    /// value that stops is taken to be the last, but the rest of a secret must not land elsewhere.
    pub fn may_go_on(&self) -> bool {
        let is_between_values = self.open_value.as_ref().is_none_or(|value| value.is_secret);
        is_between_values && matches!(self.target, Target::Field { .. })
    }

    pub fn into_form(self, session: u64, latest: LatestEvent) -> Form {
        Form {
            session,
            at: latest.at,
            event: latest.index,
            function_key: self.function_key,
            selected: self.selected,
            values: self.values,
        }
    }
}
