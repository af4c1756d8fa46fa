//! Finds the place of each part of a response. Typing itself makes no traffic.

use std::ops::Range;

use super::fields::FieldList;
use super::requests::Requests;
use super::response::{AnsweredRequest, Response, Target};
use super::screen::{DetScreen, same_place};
use super::state::Leniency;
use super::text::{Characters, ReceivedText};
use crate::base::{Position, Size};
use crate::form::FieldFlags;
use crate::terminal::context::Context;
use crate::wire::det::{Dialect, Op};

/// A response, together with all that placing its values takes. `value` has its other half.
pub struct ResponseReader<'a, 'b> {
    pub response: &'a mut Response,
    pub requests: &'a mut Requests,
    /// The screen that the response is about.
    pub screen: &'a mut DetScreen,
    /// Where the last response on this screen ended, if it had an address.
    pub continuation: Option<usize>,
    /// The fields of an erased form that the response may be about.
    pub abandoned: Option<&'a FieldList>,
    pub leniency: Leniency,
    pub context: &'a mut Context<'b>,
}

impl ResponseReader<'_, '_> {
    fn is_rfc1043(&self) -> bool {
        self.context.head.dialect == Dialect::Rfc1043
    }

    /// Decides where the first data goes, unless an address says otherwise.
    fn begin_data(&mut self) {
        self.response.has_data = true;
        if !matches!(self.response.target, Target::Undecided) {
            return;
        }
        if self.requests.has_transmit() {
            self.next_answer();
            return;
        }
        self.take_request();
        self.response.has_address = self.continuation.is_some();
        self.response.target = match self.continuation {
            Some(cell) => Target::running(cell % self.screen.size().cells()),
            None => Target::field(self.screen.input_from(0)),
        };
    }

    /// Goes on to the answer to the next TRANSMIT subcommand, if there is one.
    fn next_answer(&mut self) {
        self.end_value();
        self.response.target = Target::Nowhere;
        if !self.requests.has_transmit() {
            return;
        }
        self.end_answer();
        let Some(op) = self.take_request() else {
            return;
        };
        let cursor = self.screen.cursor;
        self.response.answer = Some(AnsweredRequest { op, cursor });
        self.response.target = match self.screen.cells_asked(op, cursor) {
            Some(cells) => Target::Asked {
                next: cells.start,
                end: cells.end,
            },
            None => Target::field(self.screen.input_from(0)),
        };
    }

    /// The next TRANSMIT subcommand. A READ-CURSOR before it has had its answer, or is skipped.
    fn take_request(&mut self) -> Option<Op> {
        self.requests.are_passed_over = false;
        loop {
            let request = self.requests.take(self.screen)?;
            if request.op != Op::ReadCursor {
                return Some(request.op);
            }
            match self.response.cursor.take() {
                Some(position) => self.screen.move_to(position),
                None => self.requests.skipped = Some(request),
            }
        }
    }

    /// Before RFC 1043 the request says where the cursor stands, whatever was typed.
    fn end_answer(&mut self) {
        if let Some(answer) = self.response.answer
            && !self.is_rfc1043()
        {
            self.screen.cursor = answer.cursor;
            self.screen.move_past_request(answer.op);
        }
    }

    /// Finishes the open value, and puts the cursor where the response leaves it.
    pub fn end(&mut self) {
        self.end_keys();
        self.end_value();
        self.end_answer();
        if let Some(position) = self.response.cursor {
            self.place_cursor(position);
        }
    }

    /// CURSOR-POSITION. It holds wherever in the response it comes.
    pub fn cursor_position(&mut self, position: Position) {
        if self.requests.skipped.take().is_some() {
            // A later request has moved the cursor since.
            return;
        }
        let is_read_next = self
            .requests
            .peek()
            .is_none_or(|next| next.op == Op::ReadCursor);
        if !self.response.has_begun() && is_read_next {
            self.place_cursor(position);
        } else {
            self.response.cursor = Some(position);
        }
    }

    fn place_cursor(&mut self, position: Position) {
        if self
            .requests
            .peek()
            .is_some_and(|next| next.op == Op::ReadCursor)
        {
            self.requests.take(self.screen);
            self.requests.are_passed_over = false;
        }
        self.screen.move_to(position);
    }

    /// DATA-TRANSMIT: the next value starts here.
    pub fn address(&mut self, position: Position) {
        let cell = self.screen.size().index(position);
        let is_first = matches!(self.response.target, Target::Undecided);
        self.begin_data();
        self.end_value();
        let is_next_answer = !is_first && self.is_beyond_answer(cell);
        if is_next_answer {
            self.next_answer();
        }
        self.response.has_address = true;
        self.response.is_place_in_doubt = !self.screen.size().contains(position);
        let slot = self.screen.slot_at(cell);
        if slot.field.has(FieldFlags::MODIFIED) {
            self.response.note_returned_modified(slot.field.start());
        }
        if (is_first || is_next_answer)
            && let Some(answer) = &mut self.response.answer
        {
            // The user may have moved the cursor, which only the address shows.
            if let Some(cells) = self.screen.cells_asked(answer.op, cell) {
                answer.cursor = cell;
                self.response.target = Target::Asked {
                    next: cell,
                    end: cells.end,
                };
                return;
            }
        }
        self.response.target = self.target_at(cell);
    }

    /// Whether an address begins the answer to another request.
    fn is_beyond_answer(&self, cell: usize) -> bool {
        let is_beyond = match self.response.target {
            Target::Asked { next, end } => !(next..end).contains(&cell),
            Target::Field { start, .. } => cell < start,
            Target::Running { next, .. } => cell < next,
            Target::Undecided | Target::Nowhere => true,
        };
        is_beyond && self.requests.has_transmit()
    }

    fn target_at(&self, cell: usize) -> Target {
        let total = self.screen.size().cells();
        match (self.response.target, self.response.request()) {
            (Target::Asked { end, .. }, _) if cell < end => Target::Asked { next: cell, end },
            (Target::Asked { .. }, _) | (_, Some(Op::TransmitScreen)) => Target::Asked {
                next: cell,
                end: total,
            },
            _ if self.is_rfc1043() => Target::Field {
                slot: self.screen.slot_at(cell),
                start: cell,
                is_addressed: true,
            },
            (_, Some(Op::TransmitUnprotected)) if !self.leniency.is_protection_suppressed => {
                match self.screen.input_from(cell) {
                    Some(slot) => Target::running(slot.field.start().max(cell)),
                    None => Target::Nowhere,
                }
            }
            _ => Target::running(cell),
        }
    }

    /// FIELD-SEPARATOR: the next value belongs to the next field.
    pub fn separator(&mut self) {
        self.begin_data();
        self.end_value();
        // After the last of the cells, it belongs to the answer to the next request.
        if let Target::Asked { next, end } = self.response.target
            && next >= end
            && self.requests.has_transmit()
        {
            self.next_answer();
        }
        let end_of_field_at = |cell: usize| self.screen.slot_at(cell).field.end();
        let end = match self.response.target {
            Target::Field { slot, .. } => slot.field.end(),
            Target::Running { next, address } if next == address => end_of_field_at(next),
            Target::Asked { next, .. } | Target::Running { next, .. } => {
                end_of_field_at(next.saturating_sub(1))
            }
            Target::Undecided | Target::Nowhere => return,
        };
        let request = self.response.request();
        // The fields of the whole screen may be delimited, though they need not be (RFC 1043).
        let is_at_field_end =
            matches!(self.response.target, Target::Asked { next, .. } if next == end);
        if request != Some(Op::TransmitScreen) || !is_at_field_end {
            self.response.target = Target::field(self.screen.returned_from(end, request));
        }
    }

    pub fn text(&mut self, text: ReceivedText<impl Characters>) {
        let is_first = !self.response.has_data;
        self.begin_data();
        if is_first && self.response.request() == Some(Op::TransmitModified) {
            self.choose_first_field(text.characters.clone());
        }
        if matches!(self.response.target, Target::Field { .. }) && !self.requests.has_transmit() {
            self.add(text);
            return;
        }
        let mut rest = text.characters.clone();
        while rest.len() > 0 {
            let done = text.len() - rest.len();
            let count = self.room().min(rest.len());
            self.add(ReceivedText {
                characters: rest.clone().take(count),
                bytes: text.bytes_of(done..done + count),
            });
            rest.nth(count - 1);
        }
    }

    /// RFC 1043 gives the first value to the first input field, and so leaves no place for a
    /// protected field before it that must be returned. Only its text shows that it has been.
    fn choose_first_field(&mut self, characters: impl Characters) {
        let Some(slot) = self.screen.returned_from(0, self.response.request()) else {
            return;
        };
        let mut pairs = slot.field.cells().zip(characters.clone());
        let is_its_text = characters.len() <= slot.field.cells().len()
            && characters.clone().any(|c| c != ' ')
            && pairs.all(|(cell, c)| self.screen.get(cell).reads_as(c));
        if is_its_text {
            self.response.target = Target::field(Some(slot));
        }
    }

    /// How many characters the next value takes. Cells come without separators, so there a value
    /// ends where its field does, and an answer where its cells do.
    fn room(&mut self) -> usize {
        loop {
            let cells = match self.response.target {
                Target::Asked { next, end } => next..end,
                Target::Running { next, .. } => next..self.screen.size().cells(),
                Target::Field { slot, start, .. } if self.is_last_of_answer(slot.field.end()) => {
                    let value = self.response.open_value.as_ref();
                    value.map_or(start, |value| value.next)..slot.field.end()
                }
                Target::Nowhere if self.requests.has_transmit() => 0..0,
                Target::Field { .. } | Target::Undecided | Target::Nowhere => return usize::MAX,
            };
            if cells.is_empty() {
                self.next_answer();
                continue;
            }
            self.run_on_to(cells.start);
            return self.screen.slot_at(cells.start).field.end().min(cells.end) - cells.start;
        }
    }

    /// Whether another answer follows the field that has this end.
    fn is_last_of_answer(&self, end: usize) -> bool {
        self.requests.has_transmit()
            && self
                .screen
                .returned_from(end, self.response.request())
                .is_none()
    }

    /// CR, LF and the like: they stay in the value, and move as on the screen.
    pub fn control(&mut self, control: char, bytes: Range<usize>) {
        let total = self.screen.size().cells();
        let value_end = self.response.open_value.as_ref().map(|value| value.next);
        let (next, end) = match &mut self.response.target {
            Target::Asked { next, end } => (next, *end),
            Target::Running { next, .. } => (next, total),
            Target::Field { .. } | Target::Undecided | Target::Nowhere => {
                self.move_within_field(control);
                self.keep_control(control, bytes);
                return;
            }
        };
        // After a full row the position is on the next one already, which the line's CR LF must
        // not skip.
        let follows_full_row =
            value_end == Some(*next) && self.screen.line_of(*next).start == *next;
        if *next < end && !follows_full_row {
            *next = self.screen.after_control(*next, control).min(end);
        }
        self.keep_control(control, bytes);
    }

    /// Resizes the screen, and follows the field that is next to its new cells.
    pub fn resize(&mut self, size: Size) {
        self.end_keys();
        self.end_value();
        self.end_answer();
        self.response.answer = None;
        self.response.screen_answered = None;
        let old = self.screen.size();
        self.screen.resize(size);
        self.response.target = match self.response.target {
            Target::Undecided => Target::Undecided,
            Target::Field { start: cell, .. } | Target::Running { next: cell, .. } => {
                let cell = same_place(cell, old, size);
                Target::field(cell.and_then(|cell| self.screen.input_from(cell)))
            }
            Target::Asked { .. } | Target::Nowhere => Target::Nowhere,
        };
    }
}
