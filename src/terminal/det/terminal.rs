//! The terminal's parts, and the steps that join them: how a response begins and how it ends.

use super::fields::{FieldList, Slot};
use super::interactive::Keyboard;
use super::reader::ResponseReader;
use super::refill::refill;
use super::requests::{Change, Request, Requests};
use super::response::Response;
use super::rules::DetChecks;
use super::screen::DetScreen;
use super::state::{Asked, DetState, Leniency};
use super::text::field_byte;
use super::writer::Writer;
use crate::base::Size;
use crate::event::Stretch;
use crate::form::{FieldFlags, Offer};
use crate::screen::Cause;
use crate::terminal::context::Context;
use crate::terminal::form_frames::FrameCutter;
use crate::wire::det::{Dialect, Op};

#[derive(Clone)]
pub struct DetTerminal {
    pub(super) state: DetState,
    pub(super) checks: DetChecks,
    pub(super) writer: Writer,
    pub(super) requests: Requests,
    /// Set while the application has drawn on without waiting for an answer.
    pub(super) earlier: Option<Box<EarlierScreen>>,
    pub(super) response: Response,
    /// Where the last response on this screen ended, if it had an address.
    pub(super) continuation: Option<usize>,
    /// Whether the user may be filling in the present form.
    pub(super) awaits_response: bool,
    /// The fields of a form with a hidden one that was erased while that was so. The next response
    /// may have crossed the erasure.
    pub(super) abandoned: Option<FieldList>,
    pub(super) cutter: FrameCutter<DetScreen>,
    pub(super) keyboard: Keyboard,
    /// Whether a subcommand has been reported for coming while DET is off.
    pub(super) has_reported_early_use: bool,
}

/// The screen that the next answer is about.
#[derive(Clone)]
pub(super) struct EarlierScreen {
    pub screen: DetScreen,
    pub is_unknown: bool,
}

/// Where the terminal's next value goes, after a response has been ended.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum NextValue {
    /// It starts a new response.
    First,
    /// It may be the next of the same form.
    Following,
}

impl DetTerminal {
    pub(super) fn new(state: DetState, cutter: FrameCutter<DetScreen>) -> DetTerminal {
        DetTerminal {
            state,
            checks: DetChecks::default(),
            writer: Writer::default(),
            requests: Requests::default(),
            earlier: None,
            response: Response::default(),
            continuation: None,
            awaits_response: false,
            abandoned: None,
            cutter,
            keyboard: Keyboard::default(),
            has_reported_early_use: false,
        }
    }

    pub(super) fn reader<'a, 'b>(
        &'a mut self,
        context: &'a mut Context<'b>,
    ) -> ResponseReader<'a, 'b> {
        let mut leniency = Leniency::of(&self.state);
        let screen = match &mut self.earlier {
            Some(earlier) => {
                leniency.unknown.screen |= earlier.is_unknown;
                &mut earlier.screen
            }
            None => &mut self.state.screen,
        };
        ResponseReader {
            response: &mut self.response,
            requests: &mut self.requests,
            screen,
            continuation: self.continuation,
            abandoned: self.abandoned.as_ref(),
            leniency,
            context,
        }
    }

    /// The client's event is part of a response.
    pub(super) fn extend_response(&mut self, context: &mut Context<'_>) {
        if !self.response.has_begun() {
            self.begin_response(context);
        }
        self.response.events = Some(Stretch::up_to(context.head, self.response.events));
        context.screen_changed();
    }

    fn begin_response(&mut self, context: &Context<'_>) {
        self.state.review_protection();
        if let Some(detail) = context.outline_detail() {
            let earlier = self.earlier.as_ref().map(|earlier| &earlier.screen);
            self.response.screen = earlier.unwrap_or(&self.state.screen).outline(detail);
        }
        if self.state.dialect == Dialect::Rfc1043 {
            // `rules::response` judges whether it is answered.
            let op = self.state.due_transmit();
            self.requests.add(Request { op, is_owed: false });
        }
    }

    /// Judges the response, and hands on its frame and its form.
    pub(super) fn end_response(&mut self, next: NextValue, context: &mut Context<'_>) {
        let may_go_on = self.response.may_go_on();
        self.reader(context).end();
        let response = std::mem::take(&mut self.response);
        let Some(events) = response.events else {
            return;
        };
        if next == NextValue::Following && may_go_on && self.earlier.is_none() {
            self.response.target = response.target;
        }
        if response.has_data && self.state.dialect != Dialect::Rfc1043 {
            let is_same_screen = self.earlier.is_none();
            self.continuation = (response.has_address && is_same_screen).then_some(response.end);
        }
        let screen = match &self.earlier {
            Some(earlier) => &earlier.screen,
            None => &self.state.screen,
        };
        if context.needs().findings {
            self.checks
                .response(&response, screen, &self.state, context);
        }
        let offer = context.wants_offer().then(|| self.offer_of(screen));
        match &mut self.earlier {
            Some(earlier) => self
                .cutter
                .cut(&mut earlier.screen, Cause::Response, context),
            None => self.cut(Cause::Response, context),
        }
        let form = response.into_form();
        context.submit(events, offer, form);
        self.state.asked = Asked::default();
        self.awaits_response = false;
        self.abandoned = None;
        self.after_answer(context);
    }

    pub(super) fn offer_of(&self, screen: &DetScreen) -> Offer {
        let request = match self.state.dialect {
            Dialect::Rfc1043 => Some(self.state.due_transmit()),
            Dialect::Rfc731 | Dialect::Rfc732 => self.state.asked.transmit,
        };
        let with_preset = |slot: Slot| {
            let field = slot.field;
            let text = field.start()..screen.end_of_text(field.cells());
            let is_sent_back = (request != Some(Op::TransmitModified)
                || field.has(FieldFlags::MODIFIED))
                && !text.is_empty()
                && screen.end_of_edits(field.cells()).is_none();
            let bytes = text.map(|cell| field_byte(screen.get(cell).character()));
            (field, is_sent_back.then(|| bytes.collect()))
        };
        let fields = screen.returned(request).map(with_preset);
        screen.sheet().offer(fields, refill)
    }

    /// Out-of-context data becomes a message of the next frame.
    pub(super) fn end_message(&mut self, context: &mut Context<'_>) {
        if let Some(message) = self.state.message.take() {
            let lines = message.replace("\r\n", "\n").replace("\r\0", "\n");
            context.add_message(lines.trim_end_matches(['\r', '\n']).into());
        }
    }

    pub(super) fn cut(&mut self, cause: Cause, context: &mut Context<'_>) {
        self.cutter.cut(&mut self.state.screen, cause, context);
    }

    pub(super) fn resize(&mut self, size: Size, context: &mut Context<'_>) {
        // An RFC 1043 response that has begun has its request among them, and nothing behind it.
        if !self.requests.is_empty() && self.state.dialect != Dialect::Rfc1043 {
            self.log(Change::Resize(size), context);
        }
        match self.earlier {
            Some(_) => self.state.screen.resize(size),
            None => self.reader(context).resize(size),
        }
        self.continuation = None;
        self.writer.end_default_field();
        context.screen_changed();
    }

    /// Forgets what bytes that were not captured could have changed.
    pub(super) fn lose_track(&mut self) {
        self.state.forget_turn_and_keys();
        self.checks.excuse_response();
    }
}
