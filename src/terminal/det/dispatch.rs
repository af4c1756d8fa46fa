//! The terminal as a session sees it. Each event is judged, and then handed to its side's part.

use std::iter::repeat_n;
use std::ops::Range;

use super::rules;
use super::screen::DetScreen;
use super::terminal::{DetTerminal, NextValue};
use super::text::{BELL, Characters, ReceivedText};
use crate::base::encoding::Encoding;
use crate::base::{Position, Side, Size, ascii, limits};
use crate::decode::TerminalInput;
use crate::event::FormPart;
use crate::screen::{Cause, Picture};
use crate::terminal::context::Context;
use crate::terminal::form_frames::FormScreen;
use crate::terminal::interactive::Interactive;
use crate::terminal::interface::Terminal;
use crate::wire::det::{Dialect, Op, Parameters, Subcommand};
use crate::wire::telnet::{Command, TelnetOption};

/// Where a REPEAT has its character: after the code and the count.
const REPEATED_BYTE: Range<usize> = 2..3;

impl DetTerminal {
    /// `handle`, for an event with this body.
    #[inline(always)]
    pub fn handle_form_part(&mut self, body: &[u8], part: FormPart<'_>, context: &mut Context<'_>) {
        self.follow_dialect(context);
        match part {
            FormPart::Text => {
                let is_printable = true;
                self.known_data(body, Encoding::Utf8, is_printable, context);
            }
            FormPart::Subcommand(subcommand) => self.subcommand(subcommand, context),
        }
    }

    #[inline(always)]
    fn subcommand(&mut self, subcommand: Subcommand<'_>, context: &mut Context<'_>) {
        let from = context.head.from;
        if self.state.unknown.size
            && let Parameters::Position(position) = subcommand.parameters
        {
            self.grow_to(position, context);
        }
        let is_update = from == Side::Server
            && matches!(
                subcommand.op,
                Some(Op::MoveCursor | Op::FormatData | Op::Repeat)
            );
        if is_update {
            self.writer.resume_update(&mut self.state.screen);
        }
        if context.needs().findings {
            self.checks.subcommand(&subcommand, &self.state, context);
        }
        if from == Side::Server && subcommand.op != Some(Op::Repeat) {
            self.writer.end_field();
        }
        let Some(op) = subcommand.op else {
            return;
        };
        let parameters = &subcommand.parameters;
        self.state.follow(from, op, parameters);
        if let Parameters::Repeat { count, byte } = *parameters {
            self.character(byte.into(), count.into(), REPEATED_BYTE, context);
        } else if op.sender() == Some(from) {
            match from {
                Side::Server => self.application_subcommand(op, parameters, context),
                Side::Client => self.user_subcommand(op, parameters, context),
            }
        }
        if is_update && self.state.is_users_turn() {
            self.writer.pause_update(&self.state.screen);
        }
    }

    pub(super) fn data(&mut self, bytes: &[u8], encoding: Encoding, context: &mut Context<'_>) {
        self.known_data(bytes, encoding, ascii::is_printable(bytes), context);
    }

    #[inline(always)]
    fn known_data(
        &mut self,
        bytes: &[u8],
        encoding: Encoding,
        is_printable: bool,
        context: &mut Context<'_>,
    ) {
        let is_output = context.head.from == Side::Server && !self.state.is_out_of_context();
        if is_output {
            self.writer.resume_update(&mut self.state.screen);
        }
        if context.needs().findings {
            self.checks.data(bytes, is_printable, &self.state, context);
        }
        if is_printable && !bytes.is_empty() && !self.state.is_out_of_context() {
            // The mask changes nothing, but lets the compiler see that they are ASCII.
            let characters = bytes.iter().map(|&byte| char::from(byte & 0x7f));
            self.text(
                ReceivedText {
                    characters,
                    bytes: 0..bytes.len(),
                },
                context,
            );
        } else {
            self.data_by_character(bytes, encoding, context);
        }
        if is_output && self.state.is_users_turn() {
            self.writer.pause_update(&self.state.screen);
        }
    }

    fn data_by_character(&mut self, bytes: &[u8], encoding: Encoding, context: &mut Context<'_>) {
        let mut start = 0;
        for character in encoding.characters(bytes) {
            let end = start + character.len();
            for c in encoding.decode(character).chars() {
                self.character(c, 1, start..end, context);
            }
            start = end;
        }
    }

    /// `count` times the character that these bytes of the event stand for.
    fn character(&mut self, c: char, count: usize, bytes: Range<usize>, context: &mut Context<'_>) {
        let from = context.head.from;
        if from == Side::Server
            && let Some(message) = &mut self.state.message
        {
            if message.len() < limits::TEXT_BYTES {
                message.extend(repeat_n(c, count));
            }
        } else if c.is_control() && !(c == BELL && self.state.dialect == Dialect::Rfc1043) {
            for _ in 0..count {
                match from {
                    Side::Server => self.application_control(c, context),
                    Side::Client => self.user_control(c, bytes.clone(), context),
                }
            }
        } else if count > 0 {
            self.text(
                ReceivedText {
                    characters: repeat_n(c, count),
                    bytes,
                },
                context,
            );
        }
    }

    fn text(&mut self, text: ReceivedText<impl Characters>, context: &mut Context<'_>) {
        match context.head.from {
            Side::Server => self.application_text(text, context),
            Side::Client => self.user_text(text, context),
        }
    }

    fn command(&mut self, command: Command, context: &mut Context<'_>) {
        let from = context.head.from;
        if context.needs().findings {
            self.checks.command(command, &self.state, context);
        }
        match (command, from) {
            (Command::GA, Side::Server) => {
                self.state.go_ahead(from);
                self.application_go_ahead(context);
            }
            (Command::GA, Side::Client) => {
                self.state.go_ahead(from);
                self.user_go_ahead(context);
            }
            (Command::DM, Side::Server) => {
                if let Some(op) = self.writer.unfinished() {
                    rules::report_data_mark(op, context);
                }
            }
            (Command::DM, Side::Client) if self.response.is_in_addressed_data() => {
                rules::report_data_mark(Op::DataTransmit, context);
            }
            _ => {}
        }
    }

    fn follow_dialect(&mut self, context: &mut Context<'_>) {
        if context.head.dialect != self.state.dialect {
            self.change_dialect(context);
        }
    }

    #[cold]
    fn change_dialect(&mut self, context: &mut Context<'_>) {
        let before = std::mem::replace(&mut self.state.dialect, context.head.dialect);
        // The dialects differ in when a request is answered.
        if self.state.dialect == Dialect::Rfc1043 {
            self.forget_requests();
        } else if before == Dialect::Rfc1043 && !self.response.has_begun() {
            let asked = self.state.asked;
            for op in asked
                .cursor
                .then_some(Op::ReadCursor)
                .into_iter()
                .chain(asked.transmit)
            {
                self.request(op, context);
            }
        }
        self.follow_size(context);
    }

    fn follow_size(&mut self, context: &mut Context<'_>) {
        if self.state.unknown.size && !context.telnet().size.is_known() {
            return;
        }
        let size = negotiated_size(context);
        self.state.unknown.size = false;
        if size != self.size() {
            self.cut(Cause::Resize, context);
            self.resize(size, context);
        }
    }

    /// With the size unknown, an address past the edge shows a larger screen than was assumed.
    fn grow_to(&mut self, position: Position, context: &mut Context<'_>) {
        let size = self.size();
        if !size.contains(position) {
            let width = size.width.max(position.x + 1);
            let height = size.height.max(position.y + 1);
            self.resize(Size { width, height }.limited(), context);
        }
    }

    fn gap(&mut self, context: &mut Context<'_>) {
        self.lose_track();
        self.requests.excuse();
        self.state.unknown.agreement = true;
        // The size is negotiated before the first form.
        if !context.telnet().size.is_known() && self.state.screen.is_blank() {
            self.state.unknown.size = true;
        }
        match context.head.from {
            Side::Server => self.application_gap(context),
            Side::Client => self.response.is_place_in_doubt = true,
        }
        context.frames().note_loss();
    }
}

pub(super) fn negotiated_size(context: &Context<'_>) -> Size {
    let negotiated = &context.telnet().size;
    match context.head.dialect {
        Dialect::Rfc1043 => negotiated.agreed(),
        Dialect::Rfc731 | Dialect::Rfc732 => negotiated.get(),
    }
}

impl Terminal for DetTerminal {
    #[inline(never)]
    fn handle(&mut self, input: TerminalInput<'_>, context: &mut Context<'_>) {
        self.follow_dialect(context);
        match input {
            TerminalInput::Subnegotiation(TelnetOption::DET, body) => {
                self.subcommand(Subcommand::parse(body, context.head.dialect), context);
            }
            TerminalInput::Data(bytes, encoding) => self.data(bytes, encoding, context),
            TerminalInput::Command(command) => self.command(command, context),
            TerminalInput::Negotiation(negotiation) => self.checks.negotiation(negotiation),
            TerminalInput::Size => self.follow_size(context),
            TerminalInput::Gap => self.gap(context),
            TerminalInput::Subnegotiation(..) | TerminalInput::Record(_) => {}
        }
    }

    fn leave(&mut self, cause: Cause, context: &mut Context<'_>) {
        if context.needs().findings {
            self.checks.leave(cause, &self.state, context);
        }
        // The capture may have stopped in the middle of the response.
        self.lose_track();
        self.end_message(context);
        self.end_response(NextValue::First, context);
        if !self.requests.are_passed_over && self.requests.skipped.is_none() {
            self.requests.excuse();
        }
        self.give_up_requests(context);
        self.cut(cause, context);
        self.cutter.draw_latest(context);
    }

    fn picture(&mut self) -> Picture {
        let screen = &self.state.screen;
        let mut picture = screen.picture();
        picture.cursor = screen.size().position(self.keyboard.cursor(screen));
        picture
    }

    fn size(&self) -> Size {
        self.state.screen.size()
    }

    fn as_interactive(&mut self) -> Option<&mut dyn Interactive> {
        Some(self)
    }

    fn footprint(&self) -> usize {
        self.state.footprint()
            + self.response.text_bytes
            + self.requests.footprint()
            + self
                .earlier
                .as_ref()
                .map_or(0, |earlier| earlier.screen.footprint())
            + self.cutter.footprint()
    }

    fn forget_screen(&mut self) {
        self.cutter = Default::default();
        self.forget_requests();
        self.continuation = None;
        self.state.screen = DetScreen::new(self.size());
        self.state.unknown.screen = true;
    }
}
