//! The terminal's parts, when it is live, and when it cuts a frame.

use std::sync::Arc;

use super::faults;
use super::printer::PrinterWatch;
use super::reading::{Circumstances, Reads, message_in};
use super::refill::refill;
use super::repaint::repaint;
use super::screen::{BufferField, Tn3270Screen};
use super::sizes::{Area, Sizes};

use crate::base::{SecretKind, Side, Size, Time};
use crate::decode::{Protocol, TerminalInput};
use crate::event::{Event, Framing, Head, OwnedEvent};
use crate::form::{Field, Offer, Outline, OutlineDetail, Sheet};
use crate::record::{Describe, Record};
use crate::screen::{Cause, Picture};
use crate::terminal::block::{BlockDisplay, BlockScreen, RecordSecrets, Undrawn};
use crate::terminal::context::Context;

use crate::terminal::interface::{FormTerminal, Takeover, Terminal};
use crate::wire::telnet::TelnetOption;
use crate::wire::telnet::parameters::{Layout, TerminalType, Tn3270e};
use crate::wire::tn3270::{Body, Device};

#[derive(Clone, Default)]
pub struct Tn3270Terminal {
    pub(super) display: BlockDisplay<Tn3270Screen>,
    pub(super) sizes: Sizes,
    pub(super) area: Area,
    pub(super) reads: Reads,

    /// Whether the screen belongs to the session with VTAM (SSCP-LU).
    pub(super) is_in_lines: bool,
    /// Whether the host's latest record freed a locked keyboard, or asked for a reply.
    pub(super) has_turn: bool,
    printer: PrinterWatch,
}

impl Tn3270Terminal {
    /// Follows what bears on it whether it is on or off.
    fn follow(&mut self, input: TerminalInput<'_>, from: Side) {
        if let Some(device) = device_in(input, from) {
            self.take_device(device);
        } else if let TerminalInput::Gap = input {
            self.reads = Reads::default();
        }
    }

    fn take_device(&mut self, device: Device) {
        self.printer.take_device(device);
        if let Device::Display(size) = device {
            self.sizes.of_model = size;
        }
    }

    /// Takes a record while another terminal is live. Returns how this one takes over, if it does.
    fn watch_record(&mut self, record: &Record, context: &mut Context<'_>) -> Option<Takeover> {
        let message = message_in(record);
        self.printer.follow(message);
        if !self.printer.is_printer() && !matches!(message.body, Body::Other(_)) {
            return Some(self.display.takeover(context));
        }
        self.reads.follow(message.body);
        faults::check(record, message, context);
        if self.printer.is_printer() {
            self.display.reported.add(Undrawn::Printer, context);
        }
        // A printer has no input, so whatever looks like it is in doubt.
        if record.head.from == Side::Client
            && matches!(
                message.body,
                Body::Inbound(_) | Body::SscpLu(_) | Body::Unreadable(_)
            )
        {
            let mut secrets = RecordSecrets::of(record);
            secrets.add(0..record.bytes.len(), SecretKind::Unreadable);
            secrets.report(context);
        }
        None
    }

    fn take_record(&mut self, record: &Record, context: &mut Context<'_>) {
        self.display.begin_record(context);
        self.display.screen.code_page = record.code_page;
        if self.display.screen.cells.is_empty() {
            self.display.screen.erase(self.display.screen.size);
        }

        let message = message_in(record);
        self.reads.follow(message.body);
        faults::check(record, message, context);
        match record.head.from {
            Side::Server => self.take_output(record, message, context),
            Side::Client => self.take_input(record, message, context),
        }
    }

    /// Another program takes the screen over.
    pub(super) fn begin_anew(&mut self, area: Area, context: &mut Context<'_>) {
        self.erase(area, context);
        self.is_in_lines = false;
        self.display.is_locked = true;
    }

    pub(super) fn erase(&mut self, area: Area, context: &mut Context<'_>) {
        self.area = area;
        let size = self.sizes.get(area, context);
        self.display
            .replace_screen(context, |screen| screen.erase(size));
    }
}

impl Terminal for Tn3270Terminal {
    fn handle(&mut self, input: TerminalInput<'_>, context: &mut Context<'_>) {
        self.follow(input, context.head.from);
        match input {
            TerminalInput::Record(record) => self.take_record(record, context),
            TerminalInput::Gap => self.display.take_gap(context),
            _ => {}
        }
    }

    fn pass_time(&mut self, now: Time, context: &mut Context<'_>) {
        self.display.pass_time(now, context);
    }

    fn leave(&mut self, cause: Cause, context: &mut Context<'_>) {
        self.display.leave(cause, context);
    }

    fn forget_screen(&mut self) {
        self.display.screen.cells = Default::default();
        self.display.forget();
        self.reads = Reads::default();
    }

    fn picture(&mut self) -> Picture {
        self.display.picture()
    }

    fn size(&self) -> Size {
        self.display.screen.size
    }

    fn footprint(&self) -> usize {
        self.display.footprint()
    }
}

impl FormTerminal for Tn3270Terminal {
    fn protocol(&self) -> Protocol {
        Protocol::Tn3270
    }

    fn is_needed_for(input: TerminalInput<'_>, from: Side) -> bool {
        matches!(input, TerminalInput::Record(record) if is_own(record))
            || device_in(input, from).is_some()
    }

    fn may_switch(event: &Event<'_>, is_on: bool) -> bool {
        !is_on && matches!(event.head.framing, Framing::Tn3270 | Framing::Tn3270e)
    }

    fn watch(&mut self, input: TerminalInput<'_>, context: &mut Context<'_>) -> Option<Takeover> {
        self.follow(input, context.head.from);
        match input {
            TerminalInput::Record(record) if is_own(record) => self.watch_record(record, context),
            _ => None,
        }
    }

    fn turn_on(&mut self, takeover: Takeover, _: &[u8], context: &mut Context<'_>) {
        self.area = self.sizes.first_area(context);
        self.is_in_lines = false;
        let size = self.sizes.get(self.area, context);
        self.display
            .turn_on(takeover, context, |screen| screen.erase(size));
    }

    /// Ordinary text ends it, be that in TN3270E's NVT mode or after the options are given up.
    fn is_turned_off_by(&self, input: TerminalInput<'_>, _: &Context<'_>) -> bool {
        matches!(input, TerminalInput::Data(..))
    }

    fn describer(&self, record: &Record) -> Option<Arc<dyn Describe>> {
        if !is_own(record) {
            return None;
        }
        Some(Arc::new(Circumstances {
            size: self.display.screen.size,
            answers: self.reads.answered(),
        }))
    }

    fn has_been_given_turn(&self) -> bool {
        self.has_turn
    }

    fn takes_late_output(&self) -> bool {
        true
    }

    fn repaint(&self, like: &Head) -> Vec<OwnedEvent> {
        repaint(&self.display.screen, like)
    }

    fn is_locked(&self) -> bool {
        self.display.is_locked
    }

    fn outline(&self, detail: OutlineDetail) -> Outline {
        let fields = &self.display.screen.form_fields().collect::<Vec<_>>();
        let inputs = fields.iter().copied().filter(Field::takes_input);
        let cells = &self.display.screen;
        Sheet { cells, fields }.outline(cells.cursor, inputs, detail)
    }

    fn offer(&self) -> Offer {
        let screen = &self.display.screen;
        let with_preset = |field: BufferField| {
            let characters = screen.contents(field).filter_map(|cell| cell.sent());
            let bytes = characters.flat_map(|character| character.encode());
            let is_sent_back = field.attribute.is_modified();
            (field.shared(), is_sent_back.then(|| bytes.collect()))
        };
        let sheet = Sheet {
            cells: screen,
            fields: &screen.form_fields().collect::<Vec<_>>(),
        };
        sheet.offer(screen.fields().into_iter().map(with_preset), refill)
    }
}

fn is_own(record: &Record) -> bool {
    Protocol::of(record.head.framing) == Some(Protocol::Tn3270)
}

/// The kind of 3270 that the input names.
fn device_in(input: TerminalInput<'_>, from: Side) -> Option<Device> {
    let name = match input {
        TerminalInput::Subnegotiation(TelnetOption::TERMINAL_TYPE, body) => {
            TerminalType::stated(from, body)?
        }
        TerminalInput::Subnegotiation(TelnetOption::TN3270E, body) => {
            Tn3270e::parse(body)?.into_device_type()?
        }
        _ => return None,
    };
    Device::named(&name)
}
