//! Names the operands of orders.

use super::{Describer, describe_address};
use crate::base::{Detail, NamedItem};
use crate::wire::tn5250::attribute::{Attribute, Plane};
use crate::wire::tn5250::field::{FieldDefinition, FieldFormat, FormatHeader};
use crate::wire::tn5250::order::Order;

impl Describer {
    pub(super) fn order(&self, order: Order<'_>) -> NamedItem {
        let mut item = NamedItem::new(order.name());
        if let Some(address) = order.address() {
            describe_address(address, &mut item);
        }
        match order {
            Order::Text(text) | Order::TransparentData(text) => {
                item.add("text", self.text(text.bytes))
            }
            Order::Attribute(attribute) => describe_attribute(attribute, &mut item),
            Order::ExtendedAttribute(extended) => {
                item.code("plane", extended.plane.name(), extended.plane.0);
                item.number("value", extended.value);
                if let Some(color) = extended.color().filter(|_| extended.plane == Plane::COLOR) {
                    item.code("color", color.name(), color.0);
                }
            }
            Order::RepeatToAddress { byte, .. } => item.add("char", self.text(&[byte])),
            Order::EraseToAddress { planes, .. } => {
                let names: Vec<_> = planes
                    .iter()
                    .map(|&plane| Plane(plane).to_string())
                    .collect();
                item.add("planes", Detail::Text(names.join(",")));
            }
            Order::StartOfHeader(header) => describe_header(header, &mut item),
            Order::StartOfField(field) => describe_field(field, &mut item),
            Order::Structure(structure) => return self.structure(structure),
            Order::Unknown(code) => item.number("code", code),
            Order::Unfinished(..) => item.flag("unfinished", true),
            Order::SetBufferAddress(_) | Order::InsertCursor(_) | Order::MoveCursor(_) => {}
        }
        item
    }
}

fn describe_attribute(attribute: Attribute, item: &mut NamedItem) {
    if !attribute.is_hidden() {
        item.code("color", attribute.color().name(), attribute.0);
    }
    item.flag("hidden", attribute.is_hidden());
    item.flag("reverse", attribute.is_reverse());
    item.flag("underlined", attribute.is_underlined());
    item.flag("blinking", attribute.is_blinking());
}

fn describe_header(header: FormatHeader, item: &mut NamedItem) {
    if let Some(row) = header.error_row() {
        item.number("error_y", row - 1);
    }
    if let Some(number) = header.first_field() {
        item.number("first_field", number);
    }
    let keys: Vec<_> = header.keys_alone().map(|key| format!("PF{key}")).collect();
    if !keys.is_empty() {
        item.add("keys_without_fields", Detail::Text(keys.join(",")));
    }
}

fn describe_field(field: FieldDefinition<'_>, item: &mut NamedItem) {
    item.number("length", field.length);
    item.flag("output_only", field.format.is_none());
    describe_attribute(field.attribute, item);
    let Some(format) = field.format else {
        return;
    };
    item.code("shift", format.shift().name(), format.shift().0);
    if format.adjustment().0 != 0 {
        item.code("adjust", format.adjustment().name(), format.adjustment().0);
    }
    for (key, flag) in [
        ("bypass", FieldFormat::BYPASS),
        ("modified", FieldFormat::MODIFIED),
        ("duplicate", FieldFormat::DUPLICATE),
        ("auto_enter", FieldFormat::AUTO_ENTER),
        ("exit_required", FieldFormat::EXIT_REQUIRED),
        ("monocase", FieldFormat::MONOCASE),
        ("mandatory", FieldFormat::MANDATORY),
    ] {
        item.flag(key, format.contains(flag));
    }
    let words = field.control_words().map(|word| {
        let mut part = NamedItem::new(word.name());
        part.number("word", u16::from_be_bytes(word.0));
        part
    });
    if !field.controls.is_empty() {
        item.add("control_words", Detail::Parts(words.collect()));
    }
}
