//! The named fields of an event. The trace and the timeline spell them differently, but list the
//! same.
//!
//! Traces of earlier releases hold these names and must still open: before changing how bytes are
//! named, see `agree` in `encode.rs`.

use serde_json::{Map, Value};

use crate::base::hex;
use crate::form::{Field, FieldFlags};
use crate::wire::det::{Attributes, Dialect, Facilities, Flag, KeyMap, Parameters, Subcommand};
use crate::wire::telnet::{self, Ending, TelnetOption};

pub trait FieldWriter {
    fn number(&mut self, key: &'static str, value: u64);
    fn flag(&mut self, key: &'static str, value: bool);
    /// One of our own names, which needs no escaping.
    fn word(&mut self, key: &'static str, value: &'static str);
    /// For what is too rare to need speed.
    fn value(&mut self, key: &str, value: &Value);
}

/// `parameters` holds the bytes wherever the names alone would not give them back.
pub fn of_subcommand(subcommand: &Subcommand<'_>, out: &mut impl FieldWriter) {
    let dialect = subcommand.dialect;
    match subcommand.parameters {
        Parameters::None => {}
        Parameters::Position(position) => {
            out.number("x", position.x.into());
            out.number("y", position.y.into());
        }
        Parameters::Format { attributes, count } => {
            out.number("count", count.into());
            of_first_map_byte(attributes, attributes.is_hidden(dialect), out);
            // RFC 731's map has no second byte.
            if dialect != Dialect::Rfc731 {
                of_second_map_byte(attributes, out);
            }
        }
        _ => of_uncommon_parameters(subcommand, out),
    }
    if !subcommand.is_plain() {
        out.value("parameters", &hex::encode(subcommand.bytes).into());
    }
}

/// The attributes of a field on a screen, as FORMAT-DATA would give them, and those that it
/// lacks where they are set.
pub fn of_screen_field(field: &Field, out: &mut impl FieldWriter) {
    out.flag("blinking", field.has(FieldFlags::BLINKING));
    out.flag("reverse_video", field.has(FieldFlags::REVERSE_VIDEO));
    out.flag("right_justified", field.has(FieldFlags::RIGHT_JUSTIFIED));
    out.word("protection", field.protection.name());
    out.number("intensity", field.intensity.into());
    out.flag("hidden", field.is_hidden());
    out.flag("modified", field.has(FieldFlags::MODIFIED));
    out.flag("selectable", field.has(FieldFlags::SELECTABLE));
    if field.has(FieldFlags::UNDERLINED) {
        out.flag("underlined", true);
    }
    if let Some(name) = field.color {
        out.word("color", name);
    }
}

/// The attributes that are set, in words.
pub fn attribute_words(field: &Field) -> String {
    let mut attributes = Map::new();
    of_screen_field(field, &mut attributes);
    let mut words = Vec::new();
    for (key, value) in &attributes {
        if value.as_bool() == Some(true) {
            words.push(key.replace('_', " "));
        }
    }
    if let Some(color) = attributes.get("color").and_then(Value::as_str) {
        words.push(color.into());
    }
    words.join(", ")
}

fn of_first_map_byte(attributes: Attributes, is_hidden: bool, out: &mut impl FieldWriter) {
    out.flag("blinking", attributes.has(Flag::Blinking));
    out.flag("reverse_video", attributes.has(Flag::ReverseVideo));
    out.flag("right_justified", attributes.has(Flag::RightJustified));
    out.word("protection", attributes.protection().name());
    out.number("intensity", attributes.intensity().into());
    out.flag("hidden", is_hidden);
}

fn of_second_map_byte(attributes: Attributes, out: &mut impl FieldWriter) {
    out.flag("modified", attributes.has(Flag::Modified));
    out.flag("selectable", attributes.has(Flag::Selectable));
}

fn of_uncommon_parameters(subcommand: &Subcommand<'_>, out: &mut impl FieldWriter) {
    match subcommand.parameters {
        Parameters::Facilities(facilities) => of_facilities(facilities, subcommand.dialect, out),
        Parameters::Line(y) => out.number("y", y.into()),
        Parameters::Column(x) => out.number("x", x.into()),
        Parameters::Repeat { count, byte } => {
            out.number("count", count.into());
            out.value("char", &char::from(byte).to_string().into());
        }
        Parameters::Verb(verb) => out.value("verb", &name_or_code(verb.name(), verb.0)),
        Parameters::Key(key) => out.number("key", key.into()),
        Parameters::Error { command, code } => {
            let (about, error) = subcommand.reported_error().unwrap_or_default();
            let command_name = about.map(|op| op.name());
            let meaning = error.map_or("undefined", |error| error.meaning());
            out.value("command", &name_or_code(command_name, command));
            out.number("error_code", code.into());
            out.value("error", &meaning.into());
        }
        Parameters::KeyMap(map) => of_key_map(map, out),
        Parameters::None | Parameters::Position(_) | Parameters::Format { .. } => {}
    }
}

fn name_or_code(name: Option<&str>, code: u8) -> Value {
    match name {
        Some(name) => name.into(),
        None => code.into(),
    }
}

fn of_facilities(facilities: Facilities, dialect: Dialect, out: &mut impl FieldWriter) {
    let names = facilities
        .iter(dialect)
        .map(|facility| facility.name(dialect));
    out.value("facilities", &names.collect());
    if let Some(levels) = facilities.intensity_levels() {
        out.number("intensity_levels", levels.into());
    }
}

fn of_key_map(map: KeyMap<'_>, out: &mut impl FieldWriter) {
    let keys = map
        .enabled()
        .map(|(key, mode)| serde_json::json!({"key": key, "mode": mode.name()}));
    out.value("keys", &keys.collect());
}

/// `parameters` holds the bytes wherever the names alone would not give them back.
pub fn of_subnegotiation(option: TelnetOption, body: &[u8]) -> Map<String, Value> {
    let parameters = telnet::parameters::Parameters::parse(option, body);
    let mut fields = match parameters.as_ref().map(serde_json::to_value) {
        Some(Ok(Value::Object(fields))) => fields,
        _ => Map::new(),
    };
    let names_suffice = parameters.is_some_and(|parameters| parameters.encode() == body);
    if !names_suffice {
        fields.insert("parameters".into(), hex::encode(body).into());
    }
    fields
}

/// Only a faulty ending is named.
pub fn of_ending(ending: Ending, out: &mut impl FieldWriter) {
    if ending != Ending::Proper {
        out.word("ending", ending.name());
    }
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
