//! A session in DET mode: gives each subcommand its effect, and cuts frames and forms.

use std::ops::Range;

use super::check::{DetChecks, Standing};
use super::context::Context;
use super::film::{Cause, Film};
use super::response::{Circumstances, Response};
use crate::base::encoding::Encoding;
use crate::base::{Both, Position, Side, Size, limits};
use crate::check::Rule;
use crate::det::{Agreement, Dialect, Facility, Op, Parameters, Subcommand};
use crate::screen::{DetScreen, Ink};
use crate::telnet::{Command, OptionState};

/// What may have been missed, through a late start, a gap or a capture of one direction.
#[derive(Clone, Copy, Debug, Default)]
pub struct Doubts {
    pub agreement: bool,
    pub size: bool,
    pub screen: bool,
}

#[derive(Clone, Default)]
pub struct DetMode {
    pub screen: DetScreen,
    pub agreement: Agreement,
    pub doubts: Doubts,
    pub checks: DetChecks,
    response: Response,
    suppression: Both<OptionState>,
    /// Out-of-context data, while it is being received.
    message: Option<String>,
    /// The default field that data is defining under RFC 1043.
    open_field: Option<Range<usize>>,
    /// How many characters the latest FORMAT-DATA still expects.
    owed: usize,
    is_inserting: bool,
    was_asked_to_transmit: bool,
    /// Whether a request is to be answered at once, and the screen that it was about, if that has been erased since.
    awaits_answer: bool,
    asked_screen: Option<Box<DetScreen>>,
    has_answer_begun: bool,
}

impl DetMode {
    pub fn new(size: Size, doubts: Doubts) -> DetMode {
        DetMode {
            screen: DetScreen::new(size),
            doubts,
            ..DetMode::default()
        }
    }

    pub fn footprint(&self) -> usize {
        self.screen.footprint()
            + self.asked_screen.as_deref().map_or(0, DetScreen::footprint)
            + self.response.footprint()
            + self.message.as_ref().map_or(0, String::len)
    }

    #[inline]
    fn circumstances(&self) -> Circumstances {
        Circumstances {
            is_screen_in_doubt: self.doubts.screen,
            is_agreement_in_doubt: self.doubts.agreement,
            is_protection_suppressed: self.suppression.iter().any(|state| state.is_on()),
        }
    }

    #[inline]
    fn split(&mut self) -> (&mut DetChecks, Standing<'_>) {
        let standing = Standing {
            screen: &self.screen,
            agreement: &self.agreement,
            doubts: self.doubts,
            is_out_of_context: self.message.is_some(),
        };
        (&mut self.checks, standing)
    }

    #[inline(always)]
    pub fn subcommand(
        &mut self,
        subcommand: &Subcommand<'_>,
        film: &mut Film,
        context: &mut Context<'_>,
    ) {
        if self.doubts.size
            && let Parameters::Position(position) = subcommand.parameters
        {
            self.grow_to(position, film, context);
        }
        if context.needs.findings {
            let (checks, standing) = self.split();
            checks.subcommand(subcommand, &standing, context);
        }
        let Some(op) = subcommand.op else { return };
        match (context.head.from, &subcommand.parameters) {
            (from, &Parameters::Facilities(facilities)) => self.agreement.offer(from, facilities),
            (_, &Parameters::Repeat { count, byte }) => {
                self.repeat(count, byte.into(), film, context)
            }
            (from, Parameters::Verb(verb))
                if op == Op::SuppressProtection && verb.name().is_some() =>
            {
                self.suppression[verb.performer(from)].apply(from, verb.enables());
            }
            (from, _) if op.sender() != Some(from) => {}
            (Side::Server, parameters) => self.output_subcommand(op, parameters, film, context),
            (Side::Client, parameters) => self.input_subcommand(op, parameters, film, context),
        }
    }

    /// With the size unknown, an address past the edge shows that the screen is larger than assumed.
    #[cold]
    fn grow_to(&mut self, position: Position, film: &mut Film, context: &mut Context<'_>) {
        let size = self.screen.size();
        if !size.contains(position) {
            self.resize(
                Size {
                    width: size.width.max(position.x + 1),
                    height: size.height.max(position.y + 1),
                }
                .limited(),
                film,
                context,
            );
        }
    }

    pub fn resize(&mut self, size: Size, film: &mut Film, context: &mut Context<'_>) {
        let circumstances = self.circumstances();
        if self.asked_screen.is_some() {
            self.screen.resize(size)
        } else {
            self.response
                .resize(size, &mut self.screen, circumstances, context)
        }
        self.open_field = None;
        film.touch(context);
    }

    #[inline]
    fn review_protection(&mut self, dialect: Dialect) {
        self.screen.protects_outside = dialect == Dialect::Rfc1043
            && (self.doubts.agreement || self.agreement.has(Facility::Protection, dialect));
    }

    /// Before RFC 1043 a terminal need not send GA, so any output ends the response. Output that only `updates` the form
    /// may merely have crossed it, so the place in the form is kept.
    #[inline]
    fn before_output(&mut self, updates: bool, film: &mut Film, context: &mut Context<'_>) {
        if self.response.latest.is_some() && !(updates && context.head.dialect == Dialect::Rfc1043)
        {
            self.end_response(updates, film, context);
        }
        if !updates {
            self.response.start_afresh();
        }
    }

    #[inline(always)]
    fn output_subcommand(
        &mut self,
        op: Op,
        parameters: &Parameters<'_>,
        film: &mut Film,
        context: &mut Context<'_>,
    ) {
        let dialect = context.head.dialect;
        (self.open_field, self.owed) = (None, 0);
        match op {
            Op::StartOutOfContext => {
                return self.message = self.message.take().or(Some(String::new()));
            }
            Op::EndOutOfContext => return self.end_message(film, context),
            _ => self.before_output(!op.is_erasure() && !op.is_transmit_request(), film, context),
        }
        match (op, parameters) {
            (Op::MoveCursor, &Parameters::Position(position)) => self.screen.move_to(position),
            (_, &Parameters::Format { attributes, count }) => {
                self.owed = count.into();
                let overlapped =
                    self.screen
                        .define(count, attributes, attributes.is_hidden(dialect));
                if let (Some(old), Dialect::Rfc1043, false) =
                    (overlapped, dialect, self.doubts.screen)
                {
                    let [new, old] = [self.screen.cursor(), old.start()]
                        .map(|cell| self.screen.size().position(cell));
                    context.report(
                        Rule::FieldOverlap,
                        format_args!(
                            "the field of {count} cells at {new} overlaps the field at {old}"
                        ),
                    );
                }
            }
            _ => self.uncommon_output(op, parameters, film, context),
        }
        film.touch(context);
    }

    #[inline(never)]
    fn uncommon_output(
        &mut self,
        op: Op,
        parameters: &Parameters<'_>,
        film: &mut Film,
        context: &mut Context<'_>,
    ) {
        let dialect = context.head.dialect;
        self.review_protection(dialect);
        if matches!(
            op,
            Op::EraseScreen | Op::EraseUnprotected | Op::EraseRestOfScreen
        ) {
            film.cut_det(&self.screen, Cause::Erase, context);
            if self.awaits_answer && self.asked_screen.is_none() {
                self.asked_screen = Some(Box::new(self.screen.clone()));
            }
        }
        match op {
            Op::CharInsert => self.is_inserting = true,
            Op::EraseScreen => (self.doubts.screen, film.may_be_incomplete) = (false, false),
            _ if op.is_transmit_request() => {
                // Under RFC 1043 the last request counts; before it, each is answered in turn.
                self.response
                    .request(self.screen.requested_cells(op), dialect == Dialect::Rfc1043);
                (self.was_asked_to_transmit, self.awaits_answer) =
                    (true, dialect != Dialect::Rfc1043);
                if dialect != Dialect::Rfc1043 {
                    self.screen.move_past_request(op);
                }
            }
            _ => {}
        }
        self.screen.edit(op, *parameters);
    }

    #[inline]
    fn before_input(&mut self, film: &mut Film, context: &mut Context<'_>) {
        if !self.has_answer_begun {
            self.begin_answer(context.head.dialect);
        }
        self.response.latest = Some((context.head.at, context.head.index));
        film.touch(context);
    }

    fn begin_answer(&mut self, dialect: Dialect) {
        self.has_answer_begun = true;
        self.review_protection(dialect);
        // RFC 1043, "Form response": unasked, and with no way to tell fields apart, the terminal sends the whole screen.
        let knows_fields = [Facility::Modified, Facility::Protection]
            .iter()
            .any(|&facility| self.agreement.has(facility, dialect));
        if dialect == Dialect::Rfc1043
            && !self.was_asked_to_transmit
            && !knows_fields
            && !self.doubts.agreement
        {
            self.response
                .request(self.screen.requested_cells(Op::TransmitScreen), true);
        }
    }

    #[inline(always)]
    fn input_subcommand(
        &mut self,
        op: Op,
        parameters: &Parameters<'_>,
        film: &mut Film,
        context: &mut Context<'_>,
    ) {
        // Before RFC 1043, the cursor's position is an answer by itself, and no form.
        if op != Op::CursorPosition || self.response.latest.is_some() {
            self.before_input(film, context);
        }
        let (circumstances, screen) = (
            self.circumstances(),
            self.asked_screen.as_deref_mut().unwrap_or(&mut self.screen),
        );
        match (op, parameters) {
            (Op::FieldSeparator, _) => self.response.separate(screen, circumstances, context),
            (Op::DataTransmit, &Parameters::Position(position)) => {
                self.response.address(
                    screen.size().index(position),
                    screen,
                    circumstances,
                    context,
                );
            }
            (Op::CursorPosition, &Parameters::Position(position)) => {
                self.response.has_cursor = true;
                screen.move_to(position);
            }
            (Op::SelectedField, &Parameters::Position(position)) => self.response.select(position),
            (_, &Parameters::Key(key)) => self.response.function_key = Some(key),
            _ => {}
        }
    }

    #[inline(always)]
    pub fn data(
        &mut self,
        bytes: &[u8],
        encoding: Encoding,
        film: &mut Film,
        context: &mut Context<'_>,
    ) {
        let is_printable = bytes
            .iter()
            .fold(true, |all, byte| all & matches!(byte, b' '..=b'~'));
        if context.needs.findings {
            let (checks, standing) = self.split();
            checks.data(bytes, is_printable, &standing, context);
        }
        if is_printable && !bytes.is_empty() && self.message.is_none() {
            self.text(
                bytes.iter().map(|&byte| char::from(byte)),
                0..bytes.len(),
                film,
                context,
            );
        } else {
            self.mixed_data(bytes, encoding, film, context);
        }
    }

    #[inline(never)]
    fn mixed_data(
        &mut self,
        bytes: &[u8],
        encoding: Encoding,
        film: &mut Film,
        context: &mut Context<'_>,
    ) {
        let mut start = 0;
        for c in encoding.decode(bytes).chars() {
            let end = start
                + if encoding == Encoding::Utf8 {
                    c.len_utf8()
                } else {
                    1
                };
            self.character(c, 1, start..end.min(bytes.len()), film, context);
            start = end.min(bytes.len());
        }
    }

    fn repeat(&mut self, count: u8, c: char, film: &mut Film, context: &mut Context<'_>) {
        const CHARACTER: Range<usize> = 2..3;
        if count > 0 {
            self.character(c, count.into(), CHARACTER, film, context);
        }
    }

    fn character(
        &mut self,
        c: char,
        count: usize,
        bytes: Range<usize>,
        film: &mut Film,
        context: &mut Context<'_>,
    ) {
        match (context.head.from, &mut self.message) {
            (Side::Server, Some(message)) if message.len() < limits::TEXT_BYTES => {
                message.extend(std::iter::repeat_n(c, count))
            }
            (Side::Server, Some(_)) => {}
            _ if !c.is_control() => self.text(std::iter::repeat_n(c, count), bytes, film, context),
            (Side::Server, None) => (0..count).for_each(|_| self.screen.obey_control(c)),
            (Side::Client, _) => (0..count).for_each(|_| {
                self.response.control(
                    c,
                    bytes.clone(),
                    self.asked_screen.as_deref_mut().unwrap_or(&mut self.screen),
                    context,
                )
            }),
        }
    }

    #[inline(always)]
    fn text(
        &mut self,
        mut characters: impl ExactSizeIterator<Item = char> + Clone,
        bytes: Range<usize>,
        film: &mut Film,
        context: &mut Context<'_>,
    ) {
        if context.head.from == Side::Client {
            self.before_input(film, context);
            let (circumstances, screen) = (
                self.circumstances(),
                self.asked_screen.as_deref_mut().unwrap_or(&mut self.screen),
            );
            return self
                .response
                .text(characters, bytes, screen, circumstances, context);
        }
        self.before_output(true, film, context);
        film.touch(context);
        self.owed = self.owed.saturating_sub(characters.len());
        let has_byte_each = bytes.len() == characters.len();
        if std::mem::take(&mut self.is_inserting) {
            characters
                .next()
                .into_iter()
                .for_each(|c| self.screen.insert_character(c));
        }
        while characters.len() > 0 {
            let (start, left) = (self.screen.cursor(), characters.len());
            let cells = start..self.screen.size().cells().min(start + left);
            self.screen
                .put(cells.clone(), characters.clone(), Ink::Application);
            characters.nth(cells.len() - 1);
            if context.head.dialect == Dialect::Rfc1043 {
                self.screen.claim(cells.clone(), &mut self.open_field);
            }
            if context.tracks_secrets() {
                for hidden in self.screen.hidden_within(cells) {
                    let byte_of = |cell: usize| bytes.end - left + (cell - start);
                    context.mark_secret(if has_byte_each {
                        byte_of(hidden.start)..byte_of(hidden.end)
                    } else {
                        bytes.clone()
                    });
                }
            }
        }
    }

    pub fn command(&mut self, command: Command, film: &mut Film, context: &mut Context<'_>) {
        let from = context.head.from;
        if context.needs.findings {
            let (checks, standing) = self.split();
            checks.command(command, &standing, context);
        }
        match (command, from) {
            (Command::GA, Side::Server) => {
                self.before_output(false, film, context);
                self.end_message(film, context);
                (self.open_field, self.owed, self.awaits_answer) = (None, 0, false);
                film.touch(context);
                film.cut_det(&self.screen, Cause::GoAhead, context);
            }
            (Command::GA, Side::Client) => {
                self.before_input(film, context);
                self.end_response(false, film, context);
            }
            (Command::DM, _) => {
                let interrupted = match from {
                    Side::Server if self.is_inserting => Some(Op::CharInsert),
                    Side::Server => (self.owed > 0).then_some(Op::FormatData),
                    Side::Client => self.response.is_in_value().then_some(Op::DataTransmit),
                };
                if let Some(op) = interrupted {
                    context.report(
                        Rule::SynchInData,
                        format_args!("the data mark falls inside the data of {op}, which would then act on other data"),
                    );
                }
            }
            _ => {}
        }
    }

    pub fn gap(&mut self, from: Side, film: &mut Film, context: &mut Context<'_>) {
        self.checks.forget();
        self.doubts.agreement = true;
        if from == Side::Client {
            self.response.has_gap = true;
        } else {
            self.before_output(true, film, context);
            self.end_message(film, context);
            (
                self.doubts.screen,
                self.open_field,
                self.owed,
                self.is_inserting,
            ) = (true, None, 0, false);
        }
    }

    fn end_message(&mut self, film: &mut Film, context: &mut Context<'_>) {
        if let Some(message) = self.message.take() {
            film.message(
                message
                    .replace("\r\n", "\n")
                    .replace("\r\0", "\n")
                    .trim_end_matches(['\r', '\n'])
                    .into(),
                context,
            );
        }
    }

    #[inline(never)]
    fn end_response(&mut self, keeps_place: bool, film: &mut Film, context: &mut Context<'_>) {
        let (circumstances, mut asked_screen) = (self.circumstances(), self.asked_screen.take());
        let keeps_place = keeps_place && asked_screen.is_none();
        let screen = asked_screen.as_deref_mut().unwrap_or(&mut self.screen);
        let may_go_on = self.response.close_value(screen, circumstances, context);
        if context.needs.findings && self.response.latest.is_some() {
            let standing = Standing {
                screen,
                agreement: &self.agreement,
                doubts: self.doubts,
                is_out_of_context: false,
            };
            self.checks.response(&self.response, &standing, context);
        }
        (
            self.was_asked_to_transmit,
            self.awaits_answer,
            self.has_answer_begun,
        ) = (false, false, false);
        if let Some(form) = self
            .response
            .finish(context.head.session, keeps_place && may_go_on)
        {
            film.cut_det(screen, Cause::Response, context);
            if context.needs.forms {
                context.sink.form(&form);
            }
        }
    }

    pub fn leave(&mut self, cause: Cause, film: &mut Film, context: &mut Context<'_>) {
        // The capture may have stopped in the middle of the response, so it is not judged as a whole.
        self.checks.forget();
        self.end_message(film, context);
        self.end_response(false, film, context);
        film.cut_det(&self.screen, cause, context);
    }
}
