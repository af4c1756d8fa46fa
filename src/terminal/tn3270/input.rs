//! What the terminal sends: the user's input, which is typed into the screen and becomes a form,
//! and its replies to the host's reads, which only have their secrets found.

use super::hiding::{OfferedFields, Secrets};
use super::screen::Screen;
use super::terminal::{Knowledge, Tn3270Terminal};
use super::typist::Typist;
use super::value::{Entry, Sent};
use super::writer::Writer;
use crate::base::SecretKind;
use crate::base::ebcdic::CodePage;
use crate::check::Rule;
use crate::record::Record;
use crate::screen::{Attention, Cause, Form};
use crate::terminal::context::Context;
use crate::wire::tn3270::{
    Aid, Body, Command, Inbound, Message, Orders, QueryReply, StructuredField,
};

impl Tn3270Terminal {
    pub(super) fn take_input(
        &mut self,
        record: &Record,
        message: Message<'_>,
        context: &mut Context<'_>,
    ) {
        let mut secrets = Secrets::of(record);
        match message.body {
            Body::Inbound(input) => self.inbound(input, record, &mut secrets, context),
            Body::SscpLu(orders) if !orders.0.bytes.is_empty() => {
                self.line(orders, record, &mut secrets, context)
            }
            Body::StructuredFields(fields) => {
                for field in fields {
                    self.inbound_field(field, record, &mut secrets, context);
                }
            }
            Body::Unreadable(data) => {
                secrets.add(data.range(), SecretKind::Unreadable);
                self.cut(Cause::Output, context);
                self.is_locked = true;
                context.frames().may_be_incomplete = true;
            }
            _ => {}
        }
        secrets.report(context);
    }

    fn inbound_field(
        &mut self,
        field: StructuredField<'_>,
        record: &Record,
        secrets: &mut Secrets<'_>,
        context: &mut Context<'_>,
    ) {
        match field {
            StructuredField::QueryReply(reply) => {
                self.sizes.take_reply(reply, context);
                self.compare_code_page(reply, context);
            }
            StructuredField::Inbound { partition, input } => {
                if partition != 0 {
                    self.lose_track(context);
                }
                self.inbound(input, record, secrets, context);
            }
            StructuredField::Malformed(data) => secrets.add(data.range(), SecretKind::Unreadable),
            _ => {}
        }
    }

    fn compare_code_page(&mut self, reply: QueryReply<'_>, context: &mut Context<'_>) {
        let used = self.screen.code_page;
        let Some(stated) = reply.code_page().and_then(CodePage::numbered) else {
            return;
        };
        // Whoever has named a page knows better.
        if used == CodePage::default() && stated != used && !self.has_doubted_code_page {
            self.has_doubted_code_page = true;
            let message = format_args!(
                "the terminal says that its code page is {stated}, and this is read as {used}; try --encoding {stated}"
            );
            context.report(Rule::EncodingDoubtful, message);
        }
    }

    fn inbound(
        &mut self,
        input: Inbound<'_>,
        record: &Record,
        secrets: &mut Secrets<'_>,
        context: &mut Context<'_>,
    ) {
        if record.answers == Some(Command::ReadBuffer) || input.has_field_attributes() {
            return self.buffer_reply(input.orders, secrets, context);
        }
        let is_by_user =
            record.answers.is_none() && input.aid.is_attention() && !self.is_transferring;
        if !is_by_user {
            let mut copy = self.screen.clone();
            let typist = Typist::new(&mut copy, self.knowledge, &self.offered, context);
            let mut entries = typist.enter(input, secrets);
            return hide(&mut entries, record, secrets, &mut copy, context);
        }
        self.cut(Cause::Output, context);
        let typist = Typist::new(&mut self.screen, self.knowledge, &self.offered, context);
        let mut entries = typist.enter(input, secrets);
        if input.aid == Aid::CLEAR {
            self.erase(self.area, context);
        }
        let mut form = self.form(input.aid, input.cursor, record);
        if input.aid == Aid::SELECTOR_PEN {
            let addresses = Sent::all_in(input.orders)
                .into_iter()
                .filter_map(|sent| sent.address);
            form.selected = addresses
                .map(|address| self.screen.size.position(address))
                .collect();
        }
        hide(&mut entries, record, secrets, &mut self.screen, context);
        self.finish_input(form, entries, record, secrets, context);
    }

    /// In the session with VTAM, Enter sends what stands behind the host's text, and no AID.
    fn line(
        &mut self,
        orders: Orders<'_>,
        record: &Record,
        secrets: &mut Secrets<'_>,
        context: &mut Context<'_>,
    ) {
        self.begin_lines(context);
        self.cut(Cause::Output, context);
        let typist = Typist::new(&mut self.screen, self.knowledge, &self.offered, context);
        let mut entries = typist.enter_line(orders);
        let form = self.form(Aid::ENTER, Some(self.screen.cursor), record);
        hide(&mut entries, record, secrets, &mut self.screen, context);
        self.finish_input(form, entries, record, secrets, context);
    }

    /// Without its values.
    fn form(&self, aid: Aid, cursor: Option<usize>, record: &Record) -> Form {
        let cursor = cursor.map(|cursor| self.screen.size.position(cursor));
        Form {
            session: record.head.session,
            at: record.head.at,
            event: record.head.index,
            function_key: aid.function_key(),
            attention: aid.name().map(|key| Attention { key, cursor }),
            selected: Vec::new(),
            values: Vec::new(),
        }
    }

    fn finish_input(
        &mut self,
        mut form: Form,
        entries: Vec<Entry>,
        record: &Record,
        secrets: &Secrets<'_>,
        context: &mut Context<'_>,
    ) {
        self.is_locked = true;
        self.offered = OfferedFields::default();
        self.note_change(context);
        self.cut(Cause::Response, context);
        if context.needs.reads_values() {
            let is_secret = secrets.flags();
            let value = |entry: Entry| entry.into_value(record, &is_secret, &self.screen, context);
            form.values = entries.into_iter().map(value).collect();
            context.add_form(form);
        }
    }

    /// It has every cell, and so is read as a write to an empty screen.
    fn buffer_reply(
        &self,
        mut orders: Orders<'_>,
        secrets: &mut Secrets<'_>,
        context: &mut Context<'_>,
    ) {
        secrets.find_in_orders(orders);
        let mut copy = self.screen.clone();
        copy.erase(self.screen.size);
        let mut writer = Writer::new(&mut copy);
        writer.write(&mut orders);
        let placed = writer.placed;
        secrets.find_in_placed(placed.iter().copied(), &mut copy, context);
        for placed in placed {
            for (index, offset) in placed.text.range().enumerate() {
                let cell = self.screen.cells[self.screen.wrapped(placed.address + index)];
                if cell.is_secret || self.knowledge != Knowledge::Whole {
                    secrets.add(offset..offset + 1, SecretKind::Doubted);
                }
            }
        }
        secrets.add(orders.0.range(), SecretKind::Unreadable);
    }
}

fn hide(
    entries: &mut [Entry],
    record: &Record,
    secrets: &mut Secrets<'_>,
    screen: &mut Screen,
    context: &mut Context<'_>,
) {
    for entry in entries.iter_mut() {
        entry.hide(secrets, screen, context);
    }
    // A field may be sent again with a secret that an earlier record put there.
    for entry in entries.iter() {
        for (&offset, &address) in entry.sent.offsets.iter().zip(&entry.cells) {
            if screen.cells[address].is_secret {
                secrets.add(offset..offset + 1, SecretKind::Repeated);
            }
        }
    }
    let placed = entries.iter().flat_map(|entry| entry.placed(record));
    secrets.find_in_placed(placed, screen, context);
}
