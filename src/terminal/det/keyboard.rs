//! The user's side: keys edit the form locally, and Enter or a function key sends it.
//!
//! It has no rules of its own. Whose turn it is, what a field admits, which keys are enabled and
//! what a response must hold are all asked of the `State` that the checks judge a capture by.

use std::collections::BTreeSet;
use std::iter::once;
use std::ops::Range;

use super::screen::{Author, DetScreen};
use super::state::State;
use super::text::is_field_character;
use crate::base::Side;
use crate::det::{Dialect, Flag, KeyMode, Op, Parameters};
use crate::screen::Field;
use crate::telnet::{self, Command, IAC, TelnetOption};
use crate::terminal::interface::{Key, Refusal};

#[derive(Clone, Default)]
pub struct Keyboard {
    /// The starts of the input fields that the user has changed since the last response.
    changed: BTreeSet<usize>,
}

impl Keyboard {
    /// Returns the bytes to send.
    pub fn press(
        &mut self,
        key: Key,
        state: &mut State,
        dialect: Dialect,
    ) -> Result<Vec<u8>, Refusal> {
        if state.is_out_of_turn(Side::Client) {
            return Err(Refusal::Locked);
        }
        state.review_protection();
        let screen = &mut state.screen;
        match key {
            Key::Character(c) => self.type_at(screen.cursor, c, screen)?,
            Key::Backspace => {
                let cell = screen
                    .cursor
                    .checked_sub(1)
                    .ok_or(Refusal::NotAllowedHere)?;
                self.type_at(cell, ' ', screen)?;
                screen.cursor = cell;
            }
            Key::Tab => {
                let next = screen.input_from(screen.slot_at(screen.cursor).field.end());
                screen.cursor = next.map_or(screen.first_input(), |slot| slot.field.start());
            }
            Key::BackTab => screen.cursor = screen.previous_tab(),
            Key::Enter => return Ok(self.respond(None, state, dialect)),
            Key::Function(key) => {
                let lacks_facility = state.missing_facility(Op::FunctionKey).is_some();
                if lacks_facility || state.is_key_disabled(key) {
                    return Err(Refusal::KeyNotEnabled);
                }
                return Ok(self.respond(Some(key), state, dialect));
            }
        }
        Ok(Vec::new())
    }

    fn type_at(&mut self, cell: usize, c: char, screen: &mut DetScreen) -> Result<(), Refusal> {
        let slot = screen.slot_at(cell);
        // BEL is allowed in a field, but has no cell on this screen.
        let is_text = is_field_character(c) && !c.is_control();
        if !is_text || !screen.admits(slot, once(c)) {
            return Err(Refusal::NotAllowedHere);
        }
        screen.put(cell..cell + 1, once(c), Author::User);
        self.changed.insert(slot.field.start());
        Ok(())
    }

    fn respond(&mut self, function_key: Option<u8>, state: &State, dialect: Dialect) -> Vec<u8> {
        let mut response = ResponseWriter {
            state,
            dialect,
            changed: &self.changed,
            bytes: Vec::new(),
        };
        // A key comes with the form only if it was enabled so (RFC 1043, section 5).
        if function_key.is_none_or(|key| state.key_mode(key) == Some(KeyMode::WithData)) {
            response.form();
        }
        if let Some(key) = function_key {
            response.subcommand(Op::FunctionKey, Parameters::Key(key));
        }
        let mut bytes = response.bytes;
        bytes.extend([IAC, Command::GA.0]);
        self.changed.clear();
        bytes
    }
}

/// Encodes what is on the screen.
struct ResponseWriter<'a> {
    state: &'a State,
    dialect: Dialect,
    changed: &'a BTreeSet<usize>,
    bytes: Vec<u8>,
}

impl ResponseWriter<'_> {
    fn form(&mut self) {
        let screen = &self.state.screen;
        let transmit = match self.dialect {
            Dialect::Rfc1043 => self.state.due_transmit(),
            // Their requests are answered at once. The transmit key sends the input fields, as in
            // RFC 731's example.
            Dialect::Rfc731 | Dialect::Rfc732 => Op::TransmitUnprotected,
        };
        if transmit == Op::TransmitScreen {
            self.bytes.extend(self.text(0..screen.size().cells()));
        } else if self.state.missing_facility(Op::DataTransmit).is_none() {
            self.addressed_fields(transmit);
        } else {
            self.separated_fields(transmit);
        }
        if self.state.asked.cursor && self.dialect == Dialect::Rfc1043 {
            let cursor = screen.size().position(screen.cursor);
            self.subcommand(Op::CursorPosition, Parameters::Position(cursor));
        }
    }

    fn addressed_fields(&mut self, transmit: Op) {
        let screen = &self.state.screen;
        let mut fields: Vec<Field> = screen.inputs().map(|slot| slot.field).collect();
        // A field that is marked as modified is due even if it is protected.
        if transmit == Op::TransmitModified {
            fields.extend(
                screen
                    .fields
                    .all()
                    .iter()
                    .filter(|field| field.attributes.is_protected()),
            );
        }
        for field in fields {
            let value = self.value(field, transmit);
            if !value.is_empty() {
                let position = screen.size().position(field.start());
                self.subcommand(Op::DataTransmit, Parameters::Position(position));
                self.bytes.extend(value);
            }
        }
    }

    fn separated_fields(&mut self, transmit: Op) {
        for (index, slot) in self.state.screen.inputs().enumerate() {
            if index > 0 {
                self.subcommand(Op::FieldSeparator, Parameters::None);
            }
            self.bytes.extend(self.value(slot.field, transmit));
        }
    }

    /// Empty for a field that is left out.
    fn value(&self, field: Field, transmit: Op) -> Vec<u8> {
        let is_changed = self.changed.contains(&field.start());
        if transmit == Op::TransmitModified && !is_changed && !field.attributes.has(Flag::Modified)
        {
            return Vec::new();
        }
        let mut text = self.text(field.cells());
        text.truncate(text.trim_ascii_end().len());
        // Nothing at all would leave the field as it was.
        if text.is_empty() && is_changed {
            text.push(b' ');
        }
        text
    }

    /// A byte for each cell. Only the application can have written what no field may hold.
    fn text(&self, cells: Range<usize>) -> Vec<u8> {
        let characters = cells.map(|cell| self.state.screen.get(cell).character());
        characters
            .map(|c| if is_field_character(c) { c as u8 } else { b'?' })
            .collect()
    }

    fn subcommand(&mut self, op: Op, parameters: Parameters<'_>) {
        let body = op.encode(parameters, self.dialect);
        self.bytes
            .extend(telnet::subnegotiation(TelnetOption::DET, &body));
    }
}
