//! Names the parameters of commands and of structured fields.

use super::Describer;
use crate::base::{Detail, NamedItem};
use crate::wire::tn5250::command::{Command, FieldReset, WriteControl};
use crate::wire::tn5250::order::Orders;
use crate::wire::tn5250::structured::{Construct, QueryReply, Structure, Structures};

impl Describer {
    pub(super) fn command(&self, command: Command<'_>) -> NamedItem {
        let mut item = NamedItem::new(command.name());
        match command {
            Command::Write { control, orders } => {
                describe_control(control, &mut item);
                self.orders(orders, &mut item);
            }
            Command::WriteErrorCode { columns, orders } => {
                if let Some([first, last]) = columns {
                    item.number("first_x", first.saturating_sub(1));
                    item.number("last_x", last.saturating_sub(1));
                }
                self.orders(orders, &mut item);
            }
            Command::Read { control, .. } => describe_control(control, &mut item),
            Command::Roll {
                lines,
                is_down,
                top,
                bottom,
            } => {
                item.add(
                    "direction",
                    Detail::Word(if is_down { "down" } else { "up" }),
                );
                item.number("lines", lines);
                item.number("first_y", top.saturating_sub(1));
                item.number("last_y", bottom.saturating_sub(1));
            }
            Command::Structured(_, structures) => self.structures(structures, &mut item),
            Command::Restore(data) | Command::Unreadable(data) => {
                item.number("bytes", data.bytes.len() as u64)
            }
            _ => {}
        }
        item
    }

    fn orders(&self, orders: Orders<'_>, item: &mut NamedItem) {
        let orders = orders.map(|order| self.order(order));
        item.add("orders", Detail::Parts(orders.collect()));
    }

    pub(super) fn structures(&self, structures: Structures<'_>, item: &mut NamedItem) {
        let parts = structures.map(|structure| self.structure(structure));
        item.add("structured_fields", Detail::Parts(parts.collect()));
    }

    pub(super) fn structure(&self, structure: Structure<'_>) -> NamedItem {
        let mut item = NamedItem::new(structure.name());
        if let Some(construct) = structure.construct() {
            self.construct(construct, &mut item);
        } else if let Some(reply) = QueryReply::of(structure) {
            item.name = "QUERY-REPLY";
            item.add("device_type", self.trimmed(reply.device_type));
            item.add("model", self.trimmed(reply.model));
            item.number("input_fields", reply.input_fields);
            item.flag("wide", reply.is_wide);
            item.flag("color", reply.has_color);
        } else if !structure.is_query() {
            item.number("bytes", structure.parameters.bytes.len() as u64);
        }
        item
    }

    fn construct(&self, construct: Construct<'_>, item: &mut NamedItem) {
        match construct {
            Construct::Window(window) => {
                item.number("width", window.width);
                item.number("height", window.height);
                item.flag("pull_down", window.is_pull_down);
                for title in window.titles() {
                    let key = if title.is_footer { "footer" } else { "title" };
                    item.add(key, self.text(title.text.bytes));
                }
            }
            Construct::Selection(field) => {
                item.code("kind", field.kind.name(), field.kind.0);
                item.number("rows", field.rows);
                item.number("columns", field.columns);
                let choices = field.choices().map(|choice| {
                    let mut part = NamedItem::new("CHOICE");
                    part.add("text", self.trimmed(choice.text.bytes));
                    part.flag("selected", choice.is_selected);
                    part.flag("unavailable", !choice.is_available);
                    part
                });
                item.add("choices", Detail::Parts(choices.collect()));
            }
            Construct::Data(text) => item.add("text", self.text(text.bytes)),
        }
    }
}

fn describe_control(control: WriteControl, item: &mut NamedItem) {
    item.flag("lock", control.locks());
    for (key, fields) in [
        ("reset_modified", control.resets()),
        ("empty_fields", control.empties()),
    ] {
        if fields != FieldReset::None {
            item.add(key, Detail::Word(fields.name()));
        }
    }
    item.flag("unlock", control.unlocks());
    item.flag("keep_cursor", control.keeps_cursor());
    item.flag("alarm", control.sounds_alarm());
    if let Some(is_on) = control.message_light() {
        item.add(
            "message_light",
            Detail::Word(if is_on { "on" } else { "off" }),
        );
    }
}
