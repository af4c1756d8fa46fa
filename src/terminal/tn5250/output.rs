//! What the host's commands do.

use super::hiding::{Visibility, find_in_orders, hide_image, keep_hidden_inputs};
use super::screen::{Read, WIDE};
use super::terminal::{Snapshot, Tn5250Terminal};
use super::writer::Writer;
use crate::base::{SecretKind, Size};
use crate::check::Rule;
use crate::record::Record;
use crate::terminal::block::{Knowledge, Placed, RecordSecrets, Undrawn};
use crate::terminal::context::Context;
use crate::terminal::form_frames::FormScreen;
use crate::wire::RecordCursor;
use crate::wire::tn5250::{Body, Command, Order, Orders, StructureKind, WriteControl};

/// What the commands of one record have done so far.
struct Output<'r> {
    secrets: RecordSecrets<'r>,
    /// Text whose secrets have not been looked for. A later order may still hide it.
    placed: Vec<Placed>,
    unlocks: bool,
}

impl Tn5250Terminal {
    pub(super) fn take_output(
        &mut self,
        record: &Record,
        body: Body<'_>,
        context: &mut Context<'_>,
    ) {
        let mut output = Output {
            secrets: RecordSecrets::of(record),
            placed: Vec::new(),
            unlocks: false,
        };
        self.has_turn = self.setting.has_request;
        match body {
            Body::Commands(commands) => {
                for command in commands {
                    self.command(command, &mut output, context);
                }
            }
            Body::Unreadable(data) => pass_over(data, &mut output.secrets, context),
            _ => {}
        }
        self.search(&mut output, context);
        self.display
            .finish_output(output.secrets, output.unlocks, context);
    }

    /// Call before the text that has been placed can move or go.
    fn search(&mut self, output: &mut Output<'_>, context: &Context<'_>) {
        self.display.screen.review_window();
        if !output.placed.is_empty() {
            output
                .secrets
                .find_in_placed(&output.placed, &mut self.display.screen, context);
            output.placed.clear();
            keep_hidden_inputs(&mut self.display.screen);
        }
    }

    fn command(
        &mut self,
        command: Command<'_>,
        output: &mut Output<'_>,
        context: &mut Context<'_>,
    ) {
        if !matches!(command, Command::Write { .. }) {
            self.search(output, context);
        }
        match command {
            Command::ClearUnit => self.clear(Size::default(), context),
            Command::ClearUnitAlternate { is_wide: true } => self.clear(WIDE, context),
            Command::ClearUnitAlternate { .. } => self.clear(self.display.screen.size, context),
            Command::ClearFormatTable => {
                self.display.screen.clear_table();
                self.display.is_locked = true;
            }
            Command::Write { control, orders } => self.write(control, orders, output, context),
            Command::WriteErrorCode { columns, orders } => {
                find_in_orders(orders, Visibility::Shown, &mut output.secrets);
                self.display
                    .screen
                    .write_error(columns, orders, &mut output.placed);
                self.search(output, context);
                self.display.note_change(context);
            }
            // Even where no write has unlocked the keyboard, as after an error, the user is to act.
            Command::Read { code, control } => {
                self.display.screen.read = Read::new(code, control);
                (self.has_turn, output.unlocks) = (true, true);
            }
            Command::Save(_) => self.save(),
            Command::Restore(image) => self.restore(image, &mut output.secrets, context),
            Command::Roll {
                lines,
                is_down,
                top,
                bottom,
            } => self.roll([top, bottom], lines, is_down, context),
            Command::Structured(_, structures) => {
                for kind in structures.filter_map(|structure| structure.kind) {
                    if matches!(
                        kind,
                        StructureKind::WRITE_TEXT_SCREEN | StructureKind::IMAGE_CONTROL
                    ) {
                        self.display.reported.add(Undrawn::Graphics, context);
                    }
                }
            }
            Command::Unreadable(data) => pass_over(data, &mut output.secrets, context),
            Command::ReadNow(_) | Command::CopyToPrinter => {}
        }
    }

    fn clear(&mut self, size: Size, context: &mut Context<'_>) {
        self.display
            .replace_screen(context, |screen| screen.clear(size));
        self.display.is_locked = true;
    }

    fn write(
        &mut self,
        control: WriteControl,
        mut orders: Orders<'_>,
        output: &mut Output<'_>,
        context: &mut Context<'_>,
    ) {
        self.display.is_locked |= control.locks();
        output.unlocks = control.unlocks() || (output.unlocks && !control.locks());
        if let Some(Order::Unfinished(_, operands)) = orders.last() {
            output.secrets.add(operands.range(), SecretKind::Unreadable);
        }
        if self.display.knowledge != Knowledge::Whole {
            find_in_orders(orders, Visibility::Unknown, &mut output.secrets);
        }
        if self.display.knowledge == Knowledge::None {
            return self.display.reported.add(Undrawn::MissedStart, context);
        }
        let screen = &mut self.display.screen;
        let message = screen.lift_error_line();
        screen.reset_fields(control);
        let mut writer = Writer::new(screen, &mut output.placed);
        writer.write(&mut orders);
        let Writer {
            cursor,
            undrawn,
            fault,
            ..
        } = writer;
        // A fault has kept these from being drawn.
        find_in_orders(orders, Visibility::Unknown, &mut output.secrets);
        let goes_home = control.unlocks() && self.display.is_locked && !control.keeps_cursor();
        screen.cursor = cursor
            .or(goes_home.then(|| screen.home_cell()))
            .unwrap_or(screen.cursor);
        for undrawn in undrawn {
            self.display.reported.add(undrawn, context);
        }
        if let Some((rule, text)) = fault {
            context.report(rule, format_args!("{text}"));
        }
        if let Some(message) = message {
            self.search(output, context);
            self.display.screen.show_error_line(message);
        }
        self.display.note_change(context);
    }

    /// The rows count from 1.
    fn roll(
        &mut self,
        [top, bottom]: [u8; 2],
        lines: u8,
        is_down: bool,
        context: &mut Context<'_>,
    ) {
        let screen = &mut self.display.screen;
        if top == 0 || top > bottom || u16::from(bottom) > screen.size.height {
            if self.display.knowledge != Knowledge::None {
                let size = screen.size;
                let message =
                    format_args!("ROLL has the rows {top} to {bottom}, and the screen is {size}");
                context.report(Rule::AddressOffScreen, message);
            }
            return;
        }
        screen.roll(
            usize::from(top) - 1,
            usize::from(bottom) - 1,
            lines.into(),
            is_down,
        );
        self.display.note_change(context);
    }

    fn save(&mut self) {
        let is_taken = |&save: &u64| self.snapshots.last().is_some_and(|last| last.save == save);
        let Some(save) = self.setting.saves.filter(|save| !is_taken(save)) else {
            return;
        };
        self.snapshots
            .retain(|snapshot| self.exchange.has_save(snapshot.save));
        self.display.screen.prepare_copy();
        self.snapshots.push(Snapshot {
            save,
            screen: self.display.screen.clone(),
            knowledge: self.display.knowledge,
        });
    }

    /// The image is never read: its format is the terminal's own, and it has the hidden fields.
    fn restore(
        &mut self,
        image: RecordCursor<'_>,
        secrets: &mut RecordSecrets<'_>,
        context: &mut Context<'_>,
    ) {
        hide_image(image, self.setting.restores, secrets, context);
        let is_matched = self.setting.image == Some(image.range());
        let is_its_own =
            |snapshot: &&Snapshot| is_matched && Some(snapshot.save) == self.setting.restores;
        let Some(snapshot) = self.snapshots.iter().find(is_its_own).cloned() else {
            self.clear(Size::default(), context);
            self.display.knowledge = Knowledge::None;
            return self.display.reported.add(Undrawn::MissedStart, context);
        };
        self.display
            .replace_screen(context, |screen| *screen = snapshot.screen);
        if snapshot.knowledge != Knowledge::Whole {
            self.display.lose_track(context);
        }
        self.display.knowledge = snapshot.knowledge;
    }
}

/// Where the capture has missed bytes, these may be a part of a saved image.
fn pass_over(data: RecordCursor<'_>, secrets: &mut RecordSecrets<'_>, context: &Context<'_>) {
    if context.telnet().coverage.is_partial() || !secrets.record().has_start() {
        return secrets.add(data.range(), SecretKind::Unreadable);
    }
    let mut rest = data;
    while !rest.is_empty() {
        find_in_orders(Orders::take(&mut rest), Visibility::Shown, secrets);
        rest.byte();
    }
}
