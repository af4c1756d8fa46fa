//! What the host sends: commands, structured fields, and the messages around an SNA session.

use super::hiding::find_in_orders;
use super::sizes::Area;
use super::terminal::Tn3270Terminal;
use super::undrawn::TransferScreen;
use super::writer::Writer;
use crate::check::Rule;
use crate::record::Record;

use crate::terminal::block::{Knowledge, RecordSecrets, Undrawn};
use crate::terminal::context::Context;
use crate::wire::tn3270::{
    Body, BoundSizes, Command, DataType, Message, Orders, Outbound, StructuredField, Wcc,
};

const TRANSFER_REMARK: &str = "a file is transferred (IND$FILE)";

impl Tn3270Terminal {
    pub(super) fn take_output(
        &mut self,
        record: &Record,
        message: Message<'_>,
        context: &mut Context<'_>,
    ) {
        let mut secrets = RecordSecrets::of(record);
        let was_locked = self.display.is_locked;
        let mut is_freed = message.header.is_some_and(|header| header.frees_keyboard());
        self.has_turn = false;
        match message.body {
            Body::Outbound(command) => is_freed |= self.command(command, &mut secrets, context),
            Body::StructuredFields(fields) => {
                for field in fields {
                    is_freed |= self.outbound_field(field, &mut secrets, context);
                }
            }
            Body::SscpLu(orders) => {
                self.lines(orders, &mut secrets, context);
                is_freed = true;
            }
            Body::Bind(bind) => self.bind(bind.sizes(), context),
            Body::Other(_) if message.data_type() == DataType::UNBIND => self.bind(None, context),
            Body::Other(_) if message.data_type() == DataType::SCS => {
                self.display.reported.add(Undrawn::Printer, context)
            }
            Body::Unreadable(data) => find_in_orders(Orders(data), &mut secrets),
            Body::Other(_) | Body::Empty | Body::Inbound(_) => {}
        }
        self.has_turn |= is_freed && was_locked;
        self.display.finish_output(secrets, is_freed, context);
    }

    /// Returns whether it frees the keyboard.
    fn command(
        &mut self,
        outbound: Outbound<'_>,
        secrets: &mut RecordSecrets<'_>,
        context: &mut Context<'_>,
    ) -> bool {
        if self.is_in_lines {
            self.is_in_lines = false;
            self.display.screen.cursor = 0;
        }
        let Outbound {
            command,
            wcc,
            orders,
        } = outbound;
        match command {
            Command::EraseWrite => self.erase(Area::Default, context),
            Command::EraseWriteAlternate => self.erase(Area::Alternate, context),
            Command::EraseAllUnprotected => {
                self.display.screen.erase_all_unprotected();
                self.display.note_change(context);
                return true;
            }
            _ => self.has_turn |= command.is_read(),
        }
        let Some(wcc) = wcc else {
            return false;
        };
        if wcc.contains(Wcc::RESET_MODIFIED) {
            self.display.screen.reset_modified();
        }
        self.write(orders, secrets, context);
        wcc.contains(Wcc::FREE_KEYBOARD)
    }

    fn write(
        &mut self,
        mut orders: Orders<'_>,
        secrets: &mut RecordSecrets<'_>,
        context: &mut Context<'_>,
    ) {
        if self.display.knowledge == Knowledge::None {
            self.display.reported.add(Undrawn::MissedStart, context);
            return find_in_orders(orders, secrets);
        }
        let size = self
            .sizes
            .for_write(self.area, orders, self.display.screen.cursor, context);
        self.display.screen.resize(size);
        let mut writer = Writer::new(&mut self.display.screen);
        let off_screen = writer.write(&mut orders);
        for undrawn in writer.undrawn {
            self.display.reported.add(undrawn, context);
        }
        let placed = writer.placed;
        secrets.find_in_placed(&placed, &mut self.display.screen, context);
        if let Some(order) = off_screen {
            let name = order.name();
            let address = order.address().unwrap_or_default();
            let message = format_args!(
                "{name} has the address {address}, and the screen is {size}; the rest of the write is not drawn"
            );
            context.report(Rule::AddressOffScreen, message);
            find_in_orders(orders, secrets);
        }
        self.display.note_change(context);
        self.display.is_transferring = match TransferScreen::of(&self.display.screen) {
            Some(TransferScreen::First) => {
                context.add_remark(TRANSFER_REMARK.into());
                true
            }
            Some(TransferScreen::Later) => self.display.is_transferring,
            None => false,
        };
    }

    /// Returns whether it frees the keyboard.
    fn outbound_field(
        &mut self,
        field: StructuredField<'_>,
        secrets: &mut RecordSecrets<'_>,
        context: &mut Context<'_>,
    ) -> bool {
        match field {
            StructuredField::Outbound {
                partition: 0,
                command,
            } => return self.command(command, secrets, context),
            StructuredField::Outbound { command, .. } => {
                find_in_orders(command.orders, secrets);
                self.miss(Undrawn::Partitions, context);
            }
            StructuredField::EraseReset { is_alternate: true } => {
                self.erase(Area::Alternate, context)
            }
            StructuredField::EraseReset {
                is_alternate: false,
            } => self.erase(Area::Default, context),
            StructuredField::ReadPartition { .. } => self.has_turn = true,
            StructuredField::Other { id, parameters } if id.is_file_transfer() => {
                self.has_turn = true;
                if opens_file(parameters) {
                    context.add_remark(TRANSFER_REMARK.into());
                }
            }
            StructuredField::Other { id, .. } if id.is_graphics() => {
                self.display.reported.add(Undrawn::Graphics, context)
            }
            StructuredField::Other { id, .. } if id.creates_partition() => {
                self.miss(Undrawn::Partitions, context)
            }
            StructuredField::Other { id, .. } if id.presents_format() => {
                self.miss(Undrawn::StoredFormats, context)
            }
            StructuredField::Malformed(data) => find_in_orders(Orders(data), secrets),
            _ => {}
        }
        false
    }

    /// A session with a program begins, or ends.
    fn bind(&mut self, sizes: Option<BoundSizes>, context: &mut Context<'_>) {
        self.sizes.bind(sizes, context);
        let area = match self.area {
            Area::Default => Area::Default,
            Area::Alternate => self.sizes.first_area(context),
        };
        self.begin_anew(area, context);
    }

    /// The terminal shows something that we do not.
    fn miss(&mut self, undrawn: Undrawn, context: &mut Context<'_>) {
        self.display.reported.add(undrawn, context);
        self.display.lose_track(context);
    }

    fn lines(
        &mut self,
        orders: Orders<'_>,
        secrets: &mut RecordSecrets<'_>,
        context: &mut Context<'_>,
    ) {
        self.begin_lines(context);
        let mut writer = Writer::new(&mut self.display.screen);
        writer.write_lines(orders);
        let placed = writer.placed;
        secrets.find_in_placed(&placed, &mut self.display.screen, context);
        self.display.note_change(context);
    }

    pub(super) fn begin_lines(&mut self, context: &mut Context<'_>) {
        if !self.is_in_lines {
            self.begin_anew(self.sizes.first_area(context), context);
            self.is_in_lines = true;
        }
    }
}

/// IND$FILE opens `FT:DATA` for the file, and then `FT:MSG` for a word on how it went.
fn opens_file(parameters: &[u8]) -> bool {
    const OPEN: [u8; 2] = [0x00, 0x12];
    parameters.starts_with(&OPEN) && parameters.ends_with(b"FT:DATA")
}
