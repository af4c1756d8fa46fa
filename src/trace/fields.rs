//! The named fields of an event. The trace and the timeline spell them differently, but list the same.

use serde_json::{Map, Value};

use crate::base::hex;
use crate::det::{Attributes, Dialect, Flag, KeyMap, Parameters, Subcommand};
use crate::telnet::{self, TelnetOption};

pub trait FieldWriter {
    fn number(&mut self, key: &'static str, value: u64);
    fn flag(&mut self, key: &'static str, value: bool);
    /// One of our own names, which needs no escaping.
    fn word(&mut self, key: &'static str, value: &'static str);
    /// For what is too rare to need speed.
    fn value(&mut self, key: &str, value: &Value);
}

#[inline(always)]
pub fn of_subcommand(subcommand: &Subcommand<'_>, out: &mut impl FieldWriter) {
    match subcommand.parameters {
        Parameters::None => {}
        Parameters::Position(position) => {
            out.number("x", position.x.into());
            out.number("y", position.y.into());
        }
        Parameters::Format { attributes, count } => {
            out.number("count", count.into());
            of_attributes(
                attributes,
                attributes.is_hidden(subcommand.dialect),
                subcommand.dialect != Dialect::Rfc731,
                out,
            );
        }
        _ => of_uncommon(subcommand, out),
    }
    if !subcommand.is_plain() {
        out.value("parameters", &hex::encode(subcommand.bytes).into());
    }
}

#[inline(always)]
pub fn of_attributes(
    attributes: Attributes,
    is_hidden: bool,
    has_second_byte: bool,
    out: &mut impl FieldWriter,
) {
    out.flag("blinking", attributes.has(Flag::Blinking));
    out.flag("reverse_video", attributes.has(Flag::ReverseVideo));
    out.flag("right_justified", attributes.has(Flag::RightJustified));
    out.word("protection", attributes.protection().name());
    out.number("intensity", attributes.intensity().into());
    out.flag("hidden", is_hidden);
    if has_second_byte {
        out.flag("modified", attributes.has(Flag::Modified));
        out.flag("selectable", attributes.has(Flag::Selectable));
    }
}

#[inline(never)]
fn of_uncommon(subcommand: &Subcommand<'_>, out: &mut impl FieldWriter) {
    let dialect = subcommand.dialect;
    match subcommand.parameters {
        Parameters::Facilities(map) => {
            out.value(
                "facilities",
                &map.iter(dialect)
                    .map(|facility| facility.name(dialect))
                    .collect(),
            );
            map.intensity_levels()
                .into_iter()
                .for_each(|levels| out.number("intensity_levels", levels.into()));
        }
        Parameters::Line(y) => out.number("y", y.into()),
        Parameters::Column(x) => out.number("x", x.into()),
        Parameters::Repeat { count, byte } => {
            out.number("count", count.into());
            out.value("char", &char::from(byte).to_string().into());
        }
        Parameters::Verb(verb) => {
            out.value("verb", &verb.name().map_or(verb.0.into(), Value::from))
        }
        Parameters::Key(key) => out.number("key", key.into()),
        Parameters::Error { command, code } => {
            let (about, error) = subcommand.reported_error().unwrap_or_default();
            out.value(
                "command",
                &about.map_or(command.into(), |op| op.name().into()),
            );
            out.number("error_code", code.into());
            out.value(
                "error",
                &error.map_or("undefined", |error| error.meaning()).into(),
            );
        }
        Parameters::KeyMap(map) => {
            out.value(
                "keys",
                &KeyMap::enabled(map)
                    .map(|(key, mode)| serde_json::json!({"key": key, "mode": mode.name()}))
                    .collect(),
            );
        }
        Parameters::None | Parameters::Position(_) | Parameters::Format { .. } => {}
    }
}

/// `parameters` holds the bytes wherever the names alone would not give them back.
pub fn of_subnegotiation(option: TelnetOption, body: &[u8]) -> Map<String, Value> {
    let parameters = telnet::parameters::Parameters::parse(option, body);
    let mut fields = match parameters.as_ref().map(serde_json::to_value) {
        Some(Ok(Value::Object(fields))) => fields,
        _ => Map::new(),
    };
    if parameters.is_none_or(|parameters| parameters.encode() != body) {
        fields.insert("parameters".into(), hex::encode(body).into());
    }
    fields
}

impl FieldWriter for Map<String, Value> {
    fn number(&mut self, key: &'static str, value: u64) {
        self.insert(key.into(), value.into());
    }

    fn flag(&mut self, key: &'static str, value: bool) {
        self.insert(key.into(), value.into());
    }

    fn word(&mut self, key: &'static str, value: &'static str) {
        self.insert(key.into(), value.into());
    }

    fn value(&mut self, key: &str, value: &Value) {
        self.insert(key.into(), value.clone());
    }
}
