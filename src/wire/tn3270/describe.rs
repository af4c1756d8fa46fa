//! Names the parts of a record, for the timeline and the trace. `docs/tn3270.md` lists the names.

use super::attribute::{Attribute, FieldAttribute, Wcc};
use super::bind::{Bind, UnbindReason};
use super::characters::Character;
use super::codes::{Aid, Command};
use super::data_stream::{Inbound, Outbound};
use super::header::{DataType, Header, Outcome, Rejection, WantedResponse};
use super::message::{Body, Message};
use super::order::{Order, Orders};
use super::structured::{QueryCode, QueryReply, StructuredField};
use crate::base::ebcdic::CodePage;
use crate::base::{Detail, NamedItem, Side, Size, hex};

pub struct Describer {
    pub from: Side,
    /// Of the screen, for the columns and rows of addresses.
    pub size: Size,
    pub code_page: CodePage,
}

impl Describer {
    pub fn name(&self, message: Message<'_>) -> &'static str {
        let name = match (message.body, self.from) {
            (Body::Outbound(outbound), _) => Some(outbound.command.name()),
            (Body::Inbound(inbound), _) => inbound.aid.name(),
            (Body::StructuredFields(_), Side::Server) => Some(Command::WriteStructuredField.name()),
            (Body::StructuredFields(_), Side::Client) => Aid::STRUCTURED_FIELD.name(),
            (Body::Unreadable(_), _) => None,
            _ => message.data_type().name(),
        };
        name.unwrap_or("UNKNOWN")
    }

    pub fn message(&self, message: Message<'_>) -> NamedItem {
        let mut item = NamedItem::new(self.name(message));
        match message.body {
            Body::Empty => {}
            Body::Outbound(outbound) => self.outbound(outbound, &mut item),
            Body::Inbound(inbound) => self.inbound(inbound, &mut item),
            Body::StructuredFields(fields) => {
                let fields = fields.map(|field| self.structured_field(field));
                item.add("structured_fields", Detail::Parts(fields.collect()));
            }
            Body::Bind(bind) => self.bind(bind, &mut item),
            Body::SscpLu(orders) => item.add("text", self.text(orders.0.bytes)),
            Body::Other(data) => self.other(message, data.bytes, &mut item),
            Body::Unreadable(data) => item.add("text", self.text(data.bytes)),
        }
        if let Some(header) = message.header {
            describe_header(header, &mut item);
        }
        item
    }

    /// The words that it holds, with a space between any two.
    pub fn words(&self, message: Message<'_>) -> String {
        let mut text = String::new();
        let mut add = |orders: &mut dyn Iterator<Item = Order<'_>>| {
            for order in orders {
                match order {
                    Order::Text(run) => text += &self.code_page.decode(run.bytes),
                    // It may stand within a word.
                    Order::SetAttribute(_) => {}
                    _ => text.push(' '),
                }
            }
        };
        match message.body {
            Body::Outbound(Outbound { mut orders, .. })
            | Body::Inbound(Inbound { mut orders, .. }) => add(&mut orders),
            Body::SscpLu(orders) => add(&mut orders.in_lines()),
            Body::StructuredFields(fields) => {
                for field in fields {
                    if let StructuredField::Outbound { mut command, .. } = field {
                        add(&mut command.orders);
                    }
                }
            }
            _ => {}
        }
        let words = text.split(|c: char| c.is_whitespace() || c.is_control());
        words
            .filter(|word| !word.is_empty())
            .collect::<Vec<_>>()
            .join(" ")
    }

    fn text(&self, bytes: &[u8]) -> Detail {
        Detail::Text(self.code_page.decode(bytes).replace('\u{85}', "\n"))
    }

    fn other(&self, message: Message<'_>, data: &[u8], item: &mut NamedItem) {
        let is_negative = message.header.is_some_and(Header::is_negative_response);
        match (message.data_type(), data) {
            (_, []) => {}
            (DataType::RESPONSE, [0]) if !is_negative => {}
            (DataType::RESPONSE, &[code]) => item.code("reason", Rejection(code).name(), code),
            (DataType::UNBIND, &[code, ..]) => item.code("reason", UnbindReason(code).name(), code),
            (DataType::SCS, _) => item.add("text", self.text(data)),
            _ => item.add("data", Detail::Text(hex::encode(data))),
        }
    }

    fn bind(&self, bind: Bind<'_>, item: &mut NamedItem) {
        if let Some(name) = bind.application() {
            item.add("application", self.text(name));
        }
        if let Some(lu_type) = bind.lu_type() {
            item.number("lu_type", lu_type);
        }
        if let Some(sizes) = bind.sizes() {
            describe_sizes(Some(sizes.default), sizes.alternate, item);
        }
    }

    fn outbound(&self, outbound: Outbound<'_>, item: &mut NamedItem) {
        let Some(wcc) = outbound.wcc else {
            return;
        };
        item.flag("reset", wcc.contains(Wcc::RESET_PARTITION));
        item.flag("start_printer", wcc.contains(Wcc::START_PRINTER));
        item.flag("alarm", wcc.contains(Wcc::SOUND_ALARM));
        item.flag("keyboard_restore", wcc.contains(Wcc::FREE_KEYBOARD));
        item.flag("reset_modified", wcc.contains(Wcc::RESET_MODIFIED));
        self.orders(outbound.orders, item);
    }

    fn inbound(&self, inbound: Inbound<'_>, item: &mut NamedItem) {
        if let Some(cursor) = inbound.cursor {
            let position = self.size.position(cursor);
            item.number("cursor_x", position.x);
            item.number("cursor_y", position.y);
        }
        self.orders(inbound.orders, item);
    }

    fn orders(&self, orders: Orders<'_>, item: &mut NamedItem) {
        let orders = orders.map(|order| self.order(order));
        item.add("orders", Detail::Parts(orders.collect()));
    }

    fn order(&self, order: Order<'_>) -> NamedItem {
        let mut item = NamedItem::new(order.name());
        if let Some(address) = order.address() {
            let position = self.size.position(address);
            item.number("x", position.x);
            item.number("y", position.y);
            item.number("address", address as u64);
        }
        match order {
            Order::Text(text) => item.add("text", self.text(text.bytes)),
            Order::GraphicEscape(text) => {
                item.add("char", self.character(Character::Graphic(text.bytes[0])));
            }
            Order::RepeatToAddress { character, .. } => item.add("char", self.character(character)),
            Order::StartField(attribute) => describe_field(attribute, &mut item),
            Order::StartFieldExtended(attributes) | Order::ModifyField(attributes) => {
                for attribute in attributes.iter() {
                    describe_attribute(attribute, &mut item);
                }
            }
            Order::SetAttribute(attribute) => describe_attribute(attribute, &mut item),
            Order::Unknown(code) => item.number("code", code),
            Order::Unfinished(_) => item.flag("unfinished", true),
            Order::SetBufferAddress(_) | Order::EraseUnprotected { .. } => {}
            Order::InsertCursor | Order::ProgramTab => {}
        }
        item
    }

    fn character(&self, character: Character) -> Detail {
        match character {
            Character::Plain(byte) => self.text(&[byte]),
            Character::Graphic(_) => {
                Detail::Text(character.shown(self.code_page.characters()).into())
            }
        }
    }

    fn structured_field(&self, field: StructuredField<'_>) -> NamedItem {
        let mut item = NamedItem::new(field.name());
        match field {
            StructuredField::ReadPartition { partition, kind } => {
                item.number("partition", partition);
                item.code("operation", kind.name(), kind.0);
            }
            StructuredField::EraseReset { is_alternate } => item.flag("alternate", is_alternate),
            StructuredField::SetReplyMode { partition, mode } => {
                item.number("partition", partition);
                item.code("mode", mode.name(), mode.0);
            }
            StructuredField::Outbound { partition, command } => {
                item.number("partition", partition);
                item.add("command", Detail::Word(command.command.name()));
                self.outbound(command, &mut item);
            }
            StructuredField::Inbound { partition, input } => {
                item.number("partition", partition);
                item.code("aid", input.aid.name(), input.aid.0);
                self.inbound(input, &mut item);
            }
            StructuredField::QueryReply(reply) => describe_reply(reply, &mut item),
            StructuredField::Other { id, parameters } => {
                if id.name().is_none() {
                    item.number("id", id.0);
                }
                item.number("bytes", parameters.len() as u64);
            }
            StructuredField::Malformed(field) => item.number("bytes", field.bytes.len() as u64),
        }
        item
    }
}

fn describe_header(header: Header, item: &mut NamedItem) {
    let Header {
        data_type,
        request_flag,
        response_flag,
        sequence,
    } = header;
    if data_type == DataType::RESPONSE {
        item.code("response", Outcome(response_flag).name(), response_flag);
    } else if response_flag != 0 {
        item.code(
            "response",
            WantedResponse(response_flag).name(),
            response_flag,
        );
    }
    item.number("sequence", sequence);
    item.code("data_type", data_type.name(), data_type.0);
    if request_flag != 0 {
        item.number("request_flag", request_flag);
    }
}

fn describe_field(attribute: FieldAttribute, item: &mut NamedItem) {
    item.add("protection", Detail::Word(attribute.protection_name()));
    item.flag("skip", attribute.is_protected() && attribute.is_numeric());
    item.flag("hidden", attribute.is_hidden());
    item.flag("intensified", attribute.is_intensified());
    item.flag("selectable", attribute.is_selectable());
    item.flag("modified", attribute.is_modified());
}

fn describe_attribute(attribute: Attribute, item: &mut NamedItem) {
    match attribute {
        Attribute::Reset => item.flag("reset", true),
        Attribute::Field(field) => describe_field(field, item),
        Attribute::Highlight(highlight) => item.code("highlight", highlight.name(), highlight.0),
        Attribute::Foreground(color) => item.code("color", color.name(), color.0),
        Attribute::Background(color) => item.code("background", color.name(), color.0),
        Attribute::CharacterSet(set) => item.code("character_set", set.name(), set.0),
        Attribute::Transparency(value) => item.number("transparency", value),
        Attribute::Validation(value) => item.number("validation", value),
        Attribute::Outlining(value) => item.number("outlining", value),
        Attribute::InputControl(value) => item.number("input_control", value),
        Attribute::Unknown { kind, value } => {
            item.number("attribute", kind);
            item.number("value", value);
        }
    }
}

fn describe_reply(reply: QueryReply<'_>, item: &mut NamedItem) {
    item.code("reply", reply.code.name(), reply.code.0);
    describe_sizes(reply.default_size(), reply.alternate_size(), item);
    if let Some(page) = reply.code_page() {
        item.number("code_page", page);
    }
    if reply.code == QueryCode::SUMMARY {
        item.number("replies", reply.parameters.len() as u64);
    }
}

fn describe_sizes(default: Option<Size>, alternate: Option<Size>, item: &mut NamedItem) {
    if let Some(size) = default {
        item.number("width", size.width);
        item.number("height", size.height);
    }
    if let Some(size) = alternate {
        item.number("alternate_width", size.width);
        item.number("alternate_height", size.height);
    }
}
