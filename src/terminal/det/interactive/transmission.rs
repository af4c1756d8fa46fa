//! Encodes what is on the screen, as a response or as the answer to a request.

use std::ops::Range;

use crate::base::Side;
use crate::form::FieldFlags;
use crate::terminal::det::fields::Slot;
use crate::terminal::det::screen::DetScreen;
use crate::terminal::det::state::DetState;
use crate::terminal::det::text::field_byte;
use crate::terminal::interactive::Setup;
use crate::wire::det::{Dialect, Op, Parameters};
use crate::wire::telnet::{Command, IAC, TelnetOption};

pub struct Transmission<'a> {
    state: &'a DetState,
    screen: &'a DetScreen,
    bytes: Vec<u8>,
}

impl Transmission<'_> {
    pub fn new(state: &DetState) -> Transmission<'_> {
        Transmission {
            state,
            screen: &state.screen,
            bytes: Vec::new(),
        }
    }

    /// What form-complete, or the transmit key, sends. `cursor` is the user's.
    pub fn form(&mut self, cursor: usize) {
        if self.state.dialect != Dialect::Rfc1043 {
            self.unasked();
            return;
        }
        self.answer(self.state.due_transmit(), cursor);
        if self.state.asked.cursor {
            self.position(Op::CursorPosition, cursor);
        }
    }

    /// The input fields, as in RFC 731's example, as far as what is agreed can tell them apart.
    /// Without anything, the application has to ask for the screen.
    fn unasked(&mut self) {
        if self.has(Op::FieldSeparator) || self.screen.inputs().nth(1).is_none() {
            self.separated(Op::TransmitUnprotected);
        } else if self.has(Op::DataTransmit) {
            self.addressed(self.screen.inputs(), Op::TransmitUnprotected);
        }
    }

    /// `cursor` is where it stood at the request.
    pub fn answer(&mut self, request: Op, cursor: usize) {
        match self.screen.cells_asked(request, cursor) {
            Some(cells) => self.cells(cells, request),
            None if request == Op::TransmitModified && self.has(Op::DataTransmit) => {
                let screen = self.screen;
                let after = |slot: &Slot| screen.returned_from(slot.field.end(), Some(request));
                let slots = std::iter::successors(screen.returned_from(0, Some(request)), after);
                self.addressed(slots, request);
            }
            None => self.separated(request),
        }
    }

    fn cells(&mut self, mut cells: Range<usize>, request: Op) {
        if request == Op::TransmitRestOfScreen {
            cells.end = self.screen.end_of_text(cells.clone()).max(cells.start + 1);
        }
        self.preface(cells.start);
        self.text(cells);
    }

    /// RFC 1043 has addresses only for modified fields.
    fn preface(&mut self, cell: usize) {
        if self.state.dialect != Dialect::Rfc1043 && self.has(Op::DataTransmit) {
            self.position(Op::DataTransmit, cell);
        }
    }

    fn addressed(&mut self, slots: impl Iterator<Item = Slot>, request: Op) {
        for slot in slots {
            let value = self.value(slot, request);
            if !value.is_empty() {
                self.position(Op::DataTransmit, value.start);
                self.text(value);
            }
        }
    }

    fn separated(&mut self, request: Op) {
        let slots: Vec<Slot> = self.screen.returned(Some(request)).collect();
        for (index, &slot) in slots.iter().enumerate() {
            let mut value = self.value(slot, request);
            if index > 0 {
                self.subcommand(Op::FieldSeparator, Parameters::None);
            } else {
                self.preface(value.start);
            }
            // Without separators, only a blank shows that there is an answer.
            if slots.len() == 1 && request == Op::TransmitUnprotected {
                value.end = value.end.max(value.start + 1);
            }
            self.text(value);
        }
        // Only an address leads to a protected field that has been typed in.
        if self.state.is_protection_suppressed() && self.has(Op::DataTransmit) {
            let screen = self.screen;
            let fields = screen.fields.all().iter();
            let edited = fields.filter(|field| {
                field.is_protected() && screen.end_of_edits(field.cells()).is_some()
            });
            self.addressed(edited.map(|field| screen.slot_at(field.start())), request);
        }
    }

    /// The cells to send of a field. None, for one that is left out.
    fn value(&self, slot: Slot, request: Op) -> Range<usize> {
        let field = slot.field;
        let end_of_edits = self.screen.end_of_edits(field.cells());
        let is_modified = end_of_edits.is_some() || field.has(FieldFlags::MODIFIED);
        let end_of_text = self.screen.end_of_text(field.cells());
        let end = match end_of_edits {
            _ if request == Op::TransmitModified && !is_modified => field.start(),
            // Outside every field, only the cells that are sent change.
            Some(end) if !slot.is_defined => end.max(end_of_text),
            // Nothing at all would leave the field as it was.
            _ if is_modified => end_of_text.max(field.start() + 1),
            _ => end_of_text,
        };
        field.start()..end
    }

    fn text(&mut self, cells: Range<usize>) {
        for cell in cells {
            let c = self.screen.get(cell).character();
            self.bytes.push(field_byte(c));
        }
    }

    fn has(&self, op: Op) -> bool {
        self.state.missing_facility(op).is_none()
    }

    fn position(&mut self, op: Op, cell: usize) {
        self.subcommand(op, Parameters::Position(self.screen.size().position(cell)));
    }

    pub fn subcommand(&mut self, op: Op, parameters: Parameters<'_>) {
        self.bytes
            .extend(op.to_wire(parameters, self.state.dialect));
    }

    /// Adds the go-ahead, by which the application knows that it has everything.
    pub fn end(mut self, setup: &Setup<'_>) -> Vec<u8> {
        let suppression = setup.options.get(TelnetOption::SUPPRESS_GO_AHEAD);
        if self.state.dialect == Dialect::Rfc1043 || !suppression[Side::Client].is_on() {
            self.bytes.extend([IAC, Command::GA.0]);
        }
        self.bytes
    }
}
