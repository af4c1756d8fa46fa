//! Rebuilds the filled-in form from what the terminal sends. Typing itself makes no traffic.

use std::iter::once;
use std::ops::Range;

use super::editing::Request;
use super::response::{OpenValue, Response, Target};
use super::rules::{Leniency, check_value};
use super::screen::{Author, DetScreen, same_place};
use super::text::{Characters, Text};
use crate::base::{Size, limits};
use crate::check::Rule;
use crate::det::{Certainty, Flag, Op, Parameters};
use crate::screen::{Slot, Value};
use crate::secrets;
use crate::secrets::fields::Placement;
use crate::terminal::context::Context;

/// What a value counts towards the limit beside its text, so that tiny ones are bounded too.
const VALUE_BYTES: usize = 96;

/// A response, together with all that placing its values takes.
pub struct Reader<'a, 'b> {
    pub response: &'a mut Response,
    /// The screen that the response is about.
    pub screen: &'a mut DetScreen,
    pub leniency: Leniency,
    pub context: &'a mut Context<'b>,
}

impl Reader<'_, '_> {
    pub fn subcommand(&mut self, op: Op, parameters: &Parameters<'_>) {
        match (op, parameters) {
            (Op::FieldSeparator, _) => self.separator(),
            (Op::DataTransmit, &Parameters::Position(position)) => {
                self.address(self.screen.size().index(position));
            }
            (Op::CursorPosition, &Parameters::Position(position)) => {
                self.response.has_cursor = true;
                self.screen.move_to(position);
            }
            (Op::SelectedField, &Parameters::Position(position)) => self.response.select(position),
            (Op::FunctionKey, &Parameters::Key(key)) => self.response.function_key = Some(key),
            _ => {}
        }
    }

    /// DATA-TRANSMIT: the next value starts at this cell.
    fn address(&mut self, cell: usize) {
        self.end_value();
        self.response.has_gap = false;
        let slot = self.screen.slot_at(cell);
        if slot.field.attributes.has(Flag::Modified) {
            self.response.note_returned_modified(slot.field.start());
        }
        self.response.target = match self.end_of_cells_asked_at(cell) {
            Some(end) => Target::Cells { next: cell, end },
            None => Target::Field {
                slot,
                start: cell,
                is_addressed: true,
            },
        };
    }

    /// If the address answers a request for cells, where those end.
    fn end_of_cells_asked_at(&mut self, cell: usize) -> Option<usize> {
        let response = &mut *self.response;
        if let Target::Cells { next, end } = response.target
            && (next..end).contains(&cell)
        {
            return Some(end);
        }
        for (index, request) in response.requests.iter().enumerate() {
            if let Request::Cells(cells) = request
                && cells.contains(&cell)
            {
                let end = cells.end;
                response.requests.remove(index);
                return Some(end);
            }
        }
        // With no other request to answer, the terminal is still sending cells.
        if matches!(response.target, Target::Cells { .. }) && response.requests.is_empty() {
            return Some(self.screen.size().cells());
        }
        None
    }

    /// FIELD-SEPARATOR: the next value belongs to the next input field.
    fn separator(&mut self) {
        self.end_value();
        let response = &mut *self.response;
        // After the last of the cells, it belongs to the answer to the next request.
        if let Target::Cells { next, end } = response.target
            && next >= end
            && let Some(Request::InputFields) = response.requests.front()
        {
            response.requests.pop_front();
            response.target = Target::Undecided;
        }
        let current = match response.target {
            Target::Undecided => self.screen.input_from(0),
            Target::Field { slot, .. } => Some(slot),
            Target::Cells { next, .. } => Some(self.screen.slot_at(next.saturating_sub(1))),
            Target::Nowhere => None,
        };
        response.target = match current {
            Some(slot) => Target::input_from(slot.field.end(), self.screen),
            None => Target::Nowhere,
        };
    }

    pub fn text(&mut self, text: Text<impl Characters>) {
        self.response.has_data = true;
        if let Target::Undecided = self.response.target {
            self.response.target = match self.next_request() {
                Some(target) => target,
                None => Target::input_from(0, self.screen),
            };
        }
        if let Target::Cells { .. } = self.response.target {
            for (index, c) in text.characters.clone().enumerate() {
                self.next_cell(c, text.bytes_of(index..index + 1));
            }
        } else {
            self.add(text);
        }
    }

    /// Where the answer to the oldest open request begins.
    fn next_request(&mut self) -> Option<Target> {
        match self.response.requests.pop_front()? {
            Request::InputFields => Some(Target::input_from(0, self.screen)),
            Request::Cells(cells) => Some(Target::Cells {
                next: cells.start,
                end: cells.end,
            }),
        }
    }

    /// Cells come without separators, so a value ends where its field does.
    fn next_cell(&mut self, c: char, bytes: Range<usize>) {
        if let Target::Cells { next, end } = self.response.target {
            let open_slot = self
                .response
                .open_value
                .as_ref()
                .and_then(|value| value.slot);
            if next >= end {
                self.end_value();
                self.response.target = self.next_request().unwrap_or(Target::Nowhere);
            } else if open_slot.is_some_and(|slot| !slot.field.cells().contains(&next)) {
                self.end_value();
            }
        }
        self.add(Text {
            characters: once(c),
            bytes,
        });
        if let Target::Cells { next, .. } = &mut self.response.target {
            *next += 1;
        }
    }

    /// CR, LF and the like: they stay in the value, and move within its field.
    pub fn control(&mut self, control: char, bytes: Range<usize>) {
        let response = &mut *self.response;
        let size = self.screen.size();
        if let Target::Cells { next, end } = &mut response.target {
            // After a full row the position is on the next one already, which the line's CR LF
            // must not skip.
            let follows_text = response
                .open_value
                .as_ref()
                .is_some_and(|value| value.next == *next);
            let follows_full_row = follows_text && size.position(*next).x == 0;
            if *next < *end && !follows_full_row {
                *next = self.screen.after_control(*next, control).min(*end);
            }
            return;
        }
        let Some(value) = &mut response.open_value else {
            return;
        };
        if let Some(Slot { field, .. }) = value.slot {
            let moved = self
                .screen
                .after_control(value.next.min(size.cells() - 1), control);
            value.next = moved.clamp(field.start(), field.end());
        }
        let is_text = !matches!(control, '\0' | '\x07');
        let is_wanted = self.context.needs.reads_values() || value.is_secret;
        if is_text && is_wanted && response.text_bytes < limits::TEXT_BYTES {
            response.text_bytes += 1;
            response.open_text.push(control);
        }
        if value.is_secret {
            self.context.mark_secret(self.context.place(bytes));
        }
    }

    /// Adds to the open value, or begins one.
    fn add(&mut self, text: Text<impl Characters>) {
        let value = match self.response.open_value {
            Some(ref mut value) => value,
            None => {
                let value = self.begin_value();
                self.response.open_value.insert(value)
            }
        };
        if let Target::Cells { next, .. } = self.response.target {
            value.next = next;
        }
        if let Some(slot) = value.slot {
            draw(text.characters.clone(), value, slot, self.screen);
        }
        if value.is_secret {
            self.context
                .mark_secret(self.context.place(text.bytes.clone()));
        }
        // A hidden value is kept in any case, so that it is known if the application prints it.
        let is_wanted = self.context.needs.reads_values() || value.is_secret;
        if is_wanted && self.response.text_bytes < limits::TEXT_BYTES {
            self.keep(text);
        }
    }

    fn keep(&mut self, text: Text<impl Characters>) {
        let response = &mut *self.response;
        if response.open_text.is_empty() {
            response.text_bytes += VALUE_BYTES;
        }
        response.text_bytes += text.len();
        response.open_text.extend(text.characters);
        if self.context.needs.tracks_secrets() {
            self.context
                .place(text.bytes)
                .add_to(&mut response.open_places);
        }
        if response.text_bytes >= limits::TEXT_BYTES {
            self.context.report(
                Rule::LimitReached,
                format_args!(
                    "the response is past the limit, and the rest of it is not listed in its form"
                ),
            );
        }
    }

    #[inline(always)]
    fn begin_value(&mut self) -> OpenValue {
        let target = self.response.target;
        let (slot, start) = match target {
            Target::Field { slot, start, .. } => {
                let is_field = slot.is_defined || self.screen.takes_input(slot);
                if is_field {
                    // A value replaces its field from where it starts.
                    self.screen.blank(start..slot.field.end());
                }
                (is_field.then_some(slot), start)
            }
            Target::Cells { next, .. } => (Some(self.screen.slot_at(next)), next),
            Target::Undecided | Target::Nowhere => (None, 0),
        };
        let placement = Placement {
            fields: &self.screen.fields,
            slot,
            is_addressed: self.response.is_in_addressed_data(),
            follows_gap: self.response.has_gap,
            is_screen_unknown: self.leniency.unknown.screen,
            is_agreement_unknown: self.leniency.unknown.agreement,
            is_dialect_certain: self.context.head.certainty == Certainty::Certain,
        };
        OpenValue {
            slot,
            start,
            next: start,
            is_secret: placement.is_secret(),
            is_among_cells: matches!(target, Target::Cells { .. }),
            changes_screen: false,
            is_inadmissible: false,
            overruns: false,
        }
    }

    pub fn end_value(&mut self) {
        let Some(value) = self.response.open_value.take() else {
            return;
        };
        // After a gap, the value may have been meant for another field.
        if !self.response.has_gap {
            check_value(&value, self.screen, self.leniency, self.context);
        }
        if let Some(slot) = value.slot {
            self.finish_field(&value, slot);
        }
        if !self.response.open_text.is_empty() {
            self.list(&value);
        }
    }

    fn finish_field(&mut self, value: &OpenValue, slot: Slot) {
        let field = slot.field;
        // Terminals leave out the blanks at the end of an answer.
        if let Target::Cells { end, .. } = self.response.target
            && slot.is_defined
            && !field.attributes.is_protected()
        {
            self.screen.blank(value.next..field.end().min(end));
        }
        if field.attributes.has(Flag::RightJustified) && !value.is_among_cells {
            self.screen.justify_right(value.start..field.end());
        }
        if field.attributes.has(Flag::Modified) {
            self.response.note_returned_modified(field.start());
        }
    }

    /// Adds the value to the form.
    fn list(&mut self, value: &OpenValue) {
        let text = std::mem::take(&mut self.response.open_text);
        let text = text.trim();
        let places = std::mem::take(&mut self.response.open_places);
        // Cells that were asked for hold the application's own text too.
        if value.is_among_cells && !value.changes_screen {
            let is_input = |slot: Slot| slot.is_defined && self.screen.takes_input(slot);
            if text.is_empty() || !value.slot.is_some_and(is_input) {
                return;
            }
        }
        let field = value.slot.map(|slot| slot.field);
        self.response.values.push(Value {
            label: field
                .map(|field| self.screen.label(field))
                .unwrap_or_default(),
            position: field.map(|field| self.screen.size().position(field.start())),
            is_hidden: field.is_some_and(|field| field.is_hidden),
            is_secret: value.is_secret,
            text: Some(text.into()),
            protection: field
                .map(|field| field.attributes.protection())
                .unwrap_or_default(),
            room: field.map(|field| field.end() - value.start),
            has_fixed_length: value.is_among_cells,
            places,
        });
    }

    /// Resizes the screen, and follows the field that is next to its new cells.
    pub fn resize(&mut self, size: Size) {
        self.end_value();
        let old = self.screen.size();
        self.screen.resize(size);
        for request in &mut self.response.requests {
            if let Request::Cells(cells) = request {
                cells.start = cells.start.min(size.cells() - 1);
                cells.end = cells.end.min(size.cells());
            }
        }
        self.response.target = match self.response.target {
            Target::Undecided => Target::Undecided,
            Target::Field { start, .. } => match same_place(start, old, size) {
                Some(cell) => Target::input_from(cell, self.screen),
                None => Target::Nowhere,
            },
            Target::Cells { .. } | Target::Nowhere => Target::Nowhere,
        };
    }
}

/// Puts as much of a value's next characters in its field as fits.
fn draw(characters: impl Characters, value: &mut OpenValue, slot: Slot, screen: &mut DetScreen) {
    let cells = value.next..slot.field.end().min(value.next + characters.len());
    value.next = cells.end;
    if cells.len() < characters.len() {
        value.overruns = true;
        if secrets::fields::is_overrun_secret(&screen.fields) {
            value.is_secret = true;
        }
    }
    if value.is_among_cells {
        let mut pairs = characters.clone().zip(cells.clone());
        let is_unchanged = pairs.all(|(c, cell)| c == screen.get(cell).character());
        // A terminal may send blanks for what it does not show.
        if is_unchanged || (slot.field.is_hidden && !screen.takes_input(slot)) {
            return;
        }
    }
    value.changes_screen = true;
    if !screen.admits(slot, characters.clone()) {
        value.is_inadmissible = true;
    }
    let author = if value.is_secret {
        Author::SecretUser
    } else {
        Author::User
    };
    screen.put(cells, characters, author);
}
