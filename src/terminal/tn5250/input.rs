//! What the terminal sends: the user's input, which is typed into the screen and becomes a form,
//! and its replies to the host, which only have their secrets found.

use super::hiding::{find_in_screen, hide_image};
use super::terminal::Tn5250Terminal;
use super::typist::{TypedValues, Typist};
use crate::base::SecretKind;
use crate::form::{Attention, Form};
use crate::record::Record;
use crate::screen::Cause;
use crate::terminal::block::{Knowledge, RecordSecrets};
use crate::terminal::context::Context;
use crate::terminal::interface::FormTerminal;
use crate::wire::RecordCursor;
use crate::wire::tn5250::{Aid, Body, CODE_BYTES, HeaderFlags, Input, Message, is_text};

impl Tn5250Terminal {
    pub(super) fn take_input(
        &mut self,
        record: &Record,
        message: Message<'_>,
        context: &mut Context<'_>,
    ) {
        let mut secrets = RecordSecrets::of(record);
        let has_line = message
            .header
            .is_some_and(|header| header.flags.contains(HeaderFlags::SYSTEM_REQUEST));
        let is_line = |data: RecordCursor<'_>| has_line && data.bytes.iter().copied().all(is_text);
        // A terminal that also sends its fields with these may have a hidden one among them.
        if let Body::Key(_, data) | Body::Rejection(data) = message.body
            && data.bytes.len() > CODE_BYTES
            && !is_line(data)
        {
            secrets.add(
                data.offset + CODE_BYTES..data.range().end,
                SecretKind::Unreadable,
            );
        }
        match message.body {
            Body::Input(input) if input.aid == Aid::NONE => {
                self.read_back(input, &mut secrets, context)
            }
            Body::Input(input) => {
                let form = self.form_of(input);
                self.submit(form, &mut secrets, context, |typist| typist.enter(input));
            }
            Body::Key(key, line) => {
                let attention = Some(Attention {
                    key,
                    cursor: None,
                    sends_fields: false,
                });
                let form = Form {
                    attention,
                    ..Form::default()
                };
                let line = Some(line).filter(|&line| is_line(line) && !line.is_empty());
                self.submit(form, &mut secrets, context, |typist| {
                    typist.enter_line(line)
                });
            }
            Body::Image(image) => {
                hide_image(image, self.exchange.latest_save(), &mut secrets, context)
            }
            Body::Screen(reply) if self.display.knowledge == Knowledge::Whole => {
                find_in_screen(reply, &self.display.screen, &mut secrets, context)
            }
            Body::Screen(reply) => secrets.add(reply.range(), SecretKind::Unreadable),
            Body::Unreadable(data) => {
                secrets.add(data.range(), SecretKind::Unreadable);
                self.display.miss_input(context);
            }
            // Where the request was missed, a reply to READ SCREEN may begin as these do.
            Body::Structured(structures)
                if !structures.clone().any(|structure| structure.is_query()) =>
            {
                secrets.add(structures.0.range(), SecretKind::Unreadable)
            }
            _ => {}
        }
        secrets.report(context);
    }

    /// Without its screen and its values.
    fn form_of(&self, input: Input<'_>) -> Form {
        let screen = &self.display.screen;
        let sends_fields =
            !input.data.is_empty() || screen.table.header.sends_fields_with(input.aid);
        let cursor = input.cursor.position();
        Form {
            function_key: input.aid.function_key(),
            attention: input.aid.name().map(|key| Attention {
                key,
                cursor,
                sends_fields,
            }),
            ..Form::default()
        }
    }

    fn submit(
        &mut self,
        mut form: Form,
        secrets: &mut RecordSecrets<'_>,
        context: &mut Context<'_>,
        enter: impl FnOnce(Typist<'_, '_>) -> TypedValues,
    ) {
        self.display.cut(Cause::Output, context);
        self.display.screen.lift_error_line();
        let offer = context.wants_offer().then(|| self.offer());
        form.screen = context
            .outline_detail()
            .map(|detail| self.outline(detail))
            .unwrap_or_default();
        let values = enter(Typist::new(&mut self.display, context));
        secrets.find_in_values(&values.sent, &mut self.display.screen, context);
        let key = form.attention.map_or("a key", |attention| attention.key);
        self.display.finish_input(key, context);
        let control = std::mem::take(&mut self.display.screen.read.control);
        self.display.screen.reset_fields(control);
        if context.needs().reads_values() {
            form.values = values.list(secrets, context);
            self.display.submit(secrets.record(), offer, form, context);
        }
    }

    /// The host has read the fields, and the user goes on typing.
    fn read_back(
        &self,
        input: Input<'_>,
        secrets: &mut RecordSecrets<'_>,
        context: &mut Context<'_>,
    ) {
        let mut copy = self.display.clone();
        let values = Typist::new(&mut copy, context).enter(input);
        secrets.find_in_values(&values.sent, &mut copy.screen, context);
    }
}
