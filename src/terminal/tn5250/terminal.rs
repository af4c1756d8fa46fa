//! The terminal's parts, and when it is live.

use std::sync::Arc;

use super::faults;
use super::reading::message_in;
use super::refill::{refill_all, refill_modified};
use super::repaint::repaint;
use super::screen::Tn5250Screen;
use crate::base::ebcdic::{NULL, SPACE};
use crate::base::{Protection, SecretKind, Side, Size, Time};
use crate::decode::{Protocol, TerminalInput};
use crate::event::{Event, Framing, Head, OwnedEvent};
use crate::form::{Field, FieldFlags, Offer, Outline, OutlineDetail, Sheet};
use crate::record::{Describe, Record};
use crate::screen::{Cause, Picture};
use crate::terminal::block::{BlockDisplay, BlockScreen, Knowledge, RecordSecrets, Undrawn};
use crate::terminal::context::Context;
use crate::terminal::form_frames::FormScreen;
use crate::terminal::interface::{FormTerminal, Takeover, Terminal};
use crate::wire::telnet::TelnetOption;
use crate::wire::telnet::parameters::TerminalType;
use crate::wire::tn5250::{Body, Device, Exchange, Message, Setting};

/// Our own copy of what the terminal has put in a saved image.
#[derive(Clone)]
pub struct Snapshot {
    pub save: u64,
    pub screen: Tn5250Screen,
    pub knowledge: Knowledge,
}

#[derive(Clone, Default)]
pub struct Tn5250Terminal {
    pub(super) display: BlockDisplay<Tn5250Screen>,
    pub(super) exchange: Exchange,
    /// Of the latest record.
    pub(super) setting: Setting,
    pub(super) snapshots: Vec<Snapshot>,

    /// Whether the host's latest record asked for a key, or for a reply.
    pub(super) has_turn: bool,
    is_printer: bool,
}

impl Tn5250Terminal {
    /// Follows what bears on it whether it is on or off.
    fn follow(&mut self, input: TerminalInput<'_>, from: Side) {
        if let Some(device) = device_in(input, from) {
            self.is_printer = device == Device::Printer;
        } else if let TerminalInput::Gap = input {
            self.exchange.note_gap();
        }
    }

    /// Call once for each record.
    fn read_record<'a>(&mut self, record: &'a Record, context: &mut Context<'_>) -> Message<'a> {
        self.setting = Setting::default();
        if record.has_start() {
            self.setting = self.exchange.follow(&record.bytes, record.head.from);
        }
        let message = message_in(record, &self.setting);
        faults::check(record, &message, context);
        match message.body {
            Body::Print(_) => self.display.reported.add(Undrawn::Printer, context),
            Body::Startup(response) if response.refuses_sign_on() => {
                context
                    .secrets_mut()
                    .login_log()
                    .take_refusal(response.meaning());
            }
            _ => {}
        }
        message
    }

    /// Takes a record while another terminal is live. Returns how this one takes over, if it does.
    fn watch_record(&mut self, record: &Record, context: &mut Context<'_>) -> Option<Takeover> {
        let body = message_in(record, &Setting::default()).body;
        self.is_printer |= matches!(body, Body::Print(_));
        if !self.is_printer {
            return Some(self.display.takeover(context));
        }
        self.display.reported.add(Undrawn::Printer, context);
        let body = self.read_record(record, context).body;
        // A printer has no input, so whatever looks like it is in doubt.
        if let (Side::Client, Body::Input(_) | Body::Image(_) | Body::Unreadable(_)) =
            (record.head.from, body)
        {
            let mut secrets = RecordSecrets::of(record);
            secrets.add(0..record.bytes.len(), SecretKind::Unreadable);
            secrets.report(context);
        }
        None
    }

    fn take_record(&mut self, record: &Record, context: &mut Context<'_>) {
        self.display.begin_record(context);
        let screen = &mut self.display.screen;
        screen.code_page = record.code_page;
        if screen.cells.is_empty() {
            screen.clear(screen.size);
        }
        let message = self.read_record(record, context);
        match record.head.from {
            Side::Server => self.take_output(record, message.body, context),
            Side::Client => self.take_input(record, message, context),
        }
    }

    /// Each value's field, with what the terminal sends for it if nobody types.
    fn offered_fields(&self, fields: &[Field]) -> Vec<(Field, Option<Vec<u8>>)> {
        let screen = &self.display.screen;
        let mut offered = Vec::new();
        for parts in screen.table.values() {
            let field = screen.joined_field(parts.clone(), fields);
            let mut bytes = screen.sent_bytes(parts);
            while !screen.read.takes_all && bytes.pop_if(|byte| *byte == NULL).is_some() {}
            let bytes = bytes
                .into_iter()
                .map(|byte| if byte == NULL { SPACE } else { byte });
            let is_sent = screen.read.takes_all || field.has(FieldFlags::MODIFIED);
            offered.push((field, is_sent.then(|| bytes.collect())));
        }
        // A choice cannot be typed, so it is offered only for a recorded one to be sent again.
        for selection in &screen.table.selections {
            let mut field = Field::plain(selection.cells());
            field.protection = Protection::Protected;
            field.flags.insert(FieldFlags::SELECTABLE);
            let later = offered
                .iter()
                .position(|(other, _)| other.start() > field.start());
            offered.insert(later.unwrap_or(offered.len()), (field, Some(Vec::new())));
        }
        offered
    }
}

impl Terminal for Tn5250Terminal {
    fn handle(&mut self, input: TerminalInput<'_>, context: &mut Context<'_>) {
        self.follow(input, context.head.from);
        match input {
            TerminalInput::Record(record) if is_own(record) => self.take_record(record, context),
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
        self.display.screen = Tn5250Screen::default();
        self.display.forget();
        self.exchange.forget_images();
        self.snapshots = Vec::new();
    }

    fn picture(&mut self) -> Picture {
        self.display.picture()
    }

    fn size(&self) -> Size {
        self.display.screen.size
    }

    fn footprint(&self) -> usize {
        let snapshots = self
            .snapshots
            .iter()
            .map(|snapshot| snapshot.screen.footprint());
        self.display.footprint() + self.exchange.footprint() + snapshots.sum::<usize>()
    }
}

impl FormTerminal for Tn5250Terminal {
    fn protocol(&self) -> Protocol {
        Protocol::Tn5250
    }

    fn is_needed_for(input: TerminalInput<'_>, from: Side) -> bool {
        matches!(input, TerminalInput::Record(record) if is_own(record))
            || device_in(input, from).is_some()
    }

    fn may_switch(event: &Event<'_>, is_on: bool) -> bool {
        !is_on && event.head.framing == Framing::Tn5250
    }

    fn watch(&mut self, input: TerminalInput<'_>, context: &mut Context<'_>) -> Option<Takeover> {
        self.follow(input, context.head.from);
        match input {
            TerminalInput::Record(record) if is_own(record) => self.watch_record(record, context),
            _ => None,
        }
    }

    fn turn_on(&mut self, takeover: Takeover, _: &[u8], context: &mut Context<'_>) {
        self.display
            .turn_on(takeover, context, |screen| screen.clear(Size::default()));
    }

    /// Ordinary text ends it, once the options are given up.
    fn is_turned_off_by(&self, input: TerminalInput<'_>, _: &Context<'_>) -> bool {
        matches!(input, TerminalInput::Data(..))
    }

    fn describer(&self, record: &Record) -> Option<Arc<dyn Describe>> {
        is_own(record).then(|| Arc::new(self.setting.clone()) as _)
    }

    fn has_been_given_turn(&self) -> bool {
        self.has_turn
    }

    fn takes_late_output(&self) -> bool {
        true
    }

    fn repaint(&self, like: &Head) -> Vec<OwnedEvent> {
        repaint(self.display.screen.clone(), like)
    }

    fn is_locked(&self) -> bool {
        self.display.is_locked
    }

    fn outline(&self, detail: OutlineDetail) -> Outline {
        let cells = &self.display.screen;
        let fields = &cells.form_fields().collect::<Vec<_>>();
        let mut values = cells.table.values();
        values.sort_by_key(|parts| parts.start);
        let inputs = values
            .into_iter()
            .map(|parts| cells.joined_field(parts, fields));
        Sheet { cells, fields }.outline(cells.cursor, inputs.filter(Field::takes_input), detail)
    }

    fn offer(&self) -> Offer {
        let cells = &self.display.screen;
        let fields = &cells.form_fields().collect::<Vec<_>>();
        let refill = if cells.read.takes_all {
            refill_all
        } else {
            refill_modified
        };
        let offered = self.offered_fields(fields).into_iter();
        Offer {
            lays_values_out: true,
            ..Sheet { cells, fields }.offer(offered, refill)
        }
    }
}

fn is_own(record: &Record) -> bool {
    record.head.framing == Framing::Tn5250
}

/// The kind of 5250 that the input names.
fn device_in(input: TerminalInput<'_>, from: Side) -> Option<Device> {
    let TerminalInput::Subnegotiation(TelnetOption::TERMINAL_TYPE, body) = input else {
        return None;
    };
    Device::named(&TerminalType::stated(from, body)?)
}
