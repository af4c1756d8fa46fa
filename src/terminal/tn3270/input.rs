//! What the terminal sends: the user's input, which is typed into the screen and becomes a form,
//! and its replies to the host's reads, which only have their secrets found.

use super::hiding::find_in_orders;
use super::sent::SentText;
use super::terminal::Tn3270Terminal;
use super::typist::Typist;
use super::writer::Writer;
use crate::base::SecretKind;

use crate::form::{Attention, Form, Offer, Outline};
use crate::record::Record;
use crate::screen::Cause;
use crate::terminal::block::{Knowledge, RecordSecrets, SentValue};
use crate::terminal::context::Context;
use crate::terminal::interface::FormTerminal;
use crate::wire::tn3270::{Aid, Body, Command, Inbound, Message, Orders, StructuredField};

impl Tn3270Terminal {
    pub(super) fn take_input(
        &mut self,
        record: &Record,
        message: Message<'_>,
        context: &mut Context<'_>,
    ) {
        let mut secrets = RecordSecrets::of(record);
        match message.body {
            Body::Inbound(input) => self.inbound(input, &mut secrets, context),
            Body::SscpLu(orders) if !orders.0.bytes.is_empty() => {
                self.line(orders, &mut secrets, context)
            }
            Body::StructuredFields(fields) => {
                for field in fields {
                    self.inbound_field(field, &mut secrets, context);
                }
            }
            Body::Unreadable(data) => {
                secrets.add(data.range(), SecretKind::Unreadable);
                self.display.miss_input(context);
            }
            _ => {}
        }
        secrets.report(context);
    }

    fn inbound_field(
        &mut self,
        field: StructuredField<'_>,
        secrets: &mut RecordSecrets<'_>,
        context: &mut Context<'_>,
    ) {
        match field {
            StructuredField::QueryReply(reply) => self.sizes.take_reply(reply, context),
            StructuredField::Inbound { partition, input } => {
                if partition != 0 {
                    self.display.lose_track(context);
                }
                if input.has_field_attributes() {
                    self.buffer_reply(input.orders, secrets, context);
                } else {
                    self.inbound(input, secrets, context);
                }
            }
            StructuredField::Malformed(data) => secrets.add(data.range(), SecretKind::Unreadable),
            _ => {}
        }
    }

    fn inbound(
        &mut self,
        input: Inbound<'_>,
        secrets: &mut RecordSecrets<'_>,
        context: &mut Context<'_>,
    ) {
        if self.reads.answered() == Some(Command::ReadBuffer) {
            return self.buffer_reply(input.orders, secrets, context);
        }
        let is_by_user = self.reads.answered().is_none()
            && input.aid.is_attention()
            && !self.display.is_transferring;
        if !is_by_user {
            let mut copy = self.display.screen.clone();
            let typist = Typist::new(
                &mut copy,
                self.display.knowledge,
                &self.display.offered,
                context,
            );
            let values = typist.enter(input, secrets);
            return secrets.find_in_values(&values, &mut copy, context);
        }
        self.display.cut(Cause::Output, context);
        let offer = context.wants_offer().then(|| self.offer());
        let screen = context.outline_detail().map(|detail| self.outline(detail));
        let typist = Typist::new(
            &mut self.display.screen,
            self.display.knowledge,
            &self.display.offered,
            context,
        );
        let values = typist.enter(input, secrets);
        let mut form = self.form(input.aid, input.cursor, screen);
        if input.aid == Aid::CLEAR {
            self.erase(self.area, context);
        }
        if input.aid == Aid::SELECTOR_PEN {
            let addresses = SentText::all_in(input.orders)
                .into_iter()
                .filter_map(|sent| sent.address);
            form.selected = addresses
                .map(|address| self.display.screen.size.position(address))
                .collect();
        }
        self.finish_input(offer, form, values, secrets, context);
    }

    /// In the session with VTAM, Enter sends what stands behind the host's text, and no AID.
    fn line(
        &mut self,
        orders: Orders<'_>,
        secrets: &mut RecordSecrets<'_>,
        context: &mut Context<'_>,
    ) {
        self.begin_lines(context);
        self.display.cut(Cause::Output, context);
        let offer = context.wants_offer().then(|| self.offer());
        let screen = context.outline_detail().map(|detail| self.outline(detail));
        let typist = Typist::new(
            &mut self.display.screen,
            self.display.knowledge,
            &self.display.offered,
            context,
        );
        let values = typist.enter_line(orders);
        let form = self.form(Aid::ENTER, Some(self.display.screen.cursor), screen);
        self.finish_input(offer, form, values, secrets, context);
    }

    /// Without its values.
    fn form(&self, aid: Aid, cursor: Option<usize>, screen: Option<Outline>) -> Form {
        let cursor = cursor.map(|cursor| self.display.screen.size.position(cursor));
        Form {
            screen: screen.unwrap_or_default(),
            function_key: aid.function_key(),
            attention: aid.name().map(|key| Attention {
                key,
                cursor,
                sends_fields: cursor.is_some(),
            }),
            ..Form::default()
        }
    }

    fn finish_input(
        &mut self,
        offer: Option<Offer>,
        mut form: Form,
        values: Vec<SentValue>,
        secrets: &mut RecordSecrets<'_>,
        context: &mut Context<'_>,
    ) {
        secrets.find_in_values(&values, &mut self.display.screen, context);
        let key = form.attention.map_or("a key", |attention| attention.key);
        self.display.finish_input(key, context);
        if context.needs().reads_values() {
            form.values = secrets.list(values, context);
            self.display.submit(secrets.record(), offer, form, context);
        }
    }

    /// It has every cell, and so is read as a write to an empty screen.
    fn buffer_reply(
        &self,
        mut orders: Orders<'_>,
        secrets: &mut RecordSecrets<'_>,
        context: &mut Context<'_>,
    ) {
        find_in_orders(orders, secrets);
        let mut copy = self.display.screen.clone();
        copy.erase(self.display.screen.size);
        let mut writer = Writer::new(&mut copy);
        writer.write(&mut orders);
        let placed = writer.placed;
        secrets.find_in_placed(&placed, &mut copy, context);
        for placed in placed {
            for (index, offset) in placed.bytes.enumerate() {
                let cell =
                    self.display.screen.cells[self.display.screen.wrapped(placed.cell + index)];
                if cell.is_secret || self.display.knowledge != Knowledge::Whole {
                    secrets.add(offset..offset + 1, SecretKind::Doubted);
                }
            }
        }
        secrets.add(orders.0.range(), SecretKind::Unreadable);
    }
}
