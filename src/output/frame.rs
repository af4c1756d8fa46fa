//! One frame, as text in a border or as JSON.

use unicode_width::UnicodeWidthStr;

use super::ansi::{RESET, Tint, put_style};
use super::table::table;
use crate::base::encoding::printable;
use crate::base::put::Put;
use crate::screen::Frame;
use crate::screen::{Field, Picture, Style};
use crate::trace::JsonFields;
use crate::trace::fields::{self, FieldWriter};

pub fn put_title(out: &mut Vec<u8>, frame: &Frame, has_color: bool) {
    Tint::BOLD.around(out, has_color, |out| {
        out.put(&format!(
            "session {} · frame {}",
            frame.session, frame.number
        ))
    });
    out.put(&format!(" · {} · {}", frame.at.time, frame.cause));
    if frame.may_be_incomplete {
        Tint::YELLOW.around(out, has_color, |out| {
            out.put(" · may be incomplete: the capture missed bytes")
        });
    }
    out.push(b'\n');
}

pub fn put_screen(out: &mut Vec<u8>, picture: &Picture, has_color: bool) {
    let width = usize::from(picture.size.width);
    let rule = "─".repeat(width);
    let border = |out: &mut Vec<u8>, parts: &[&str]| {
        Tint::DIM.around(out, has_color, |out| {
            parts.iter().for_each(|part| out.put(part))
        })
    };
    border(out, &["┌", &rule, "┐"]);
    for y in 0..picture.size.height {
        out.push(b'\n');
        border(out, &["│"]);
        let mut columns = 0;
        for span in picture.spans(y) {
            columns += if span.text.is_ascii() {
                span.text.len()
            } else {
                span.text.width()
            };
            match (has_color, span.style.has(Style::INPUT)) {
                (true, _) => {
                    put_style(out, span.style);
                    out.put(span.text);
                }
                // Without underlining, the empty part of an input field is shown by underscores.
                (false, true) => {
                    let text = span.text.trim_matches(' ');
                    let before = span.text.find(text).unwrap_or(0);
                    out.extend(std::iter::repeat_n(b'_', before).chain(text.bytes()));
                    out.extend(std::iter::repeat_n(
                        b'_',
                        span.text.len() - before - text.len(),
                    ));
                }
                (false, false) => out.put(span.text),
            }
        }
        out.put(if has_color && columns > 0 { RESET } else { "" });
        out.put_spaces(width.saturating_sub(columns));
        border(out, &["│"]);
    }
    out.push(b'\n');
    border(out, &["└", &rule, "┘"]);
    out.push(b'\n');
}

pub fn put_messages(out: &mut Vec<u8>, messages: &[String], has_color: bool) {
    for line in messages.iter().flat_map(|message| message.lines()) {
        out.put(&format!(
            "{} {}\n",
            Tint::YELLOW.paint("message:", has_color),
            printable(line)
        ));
    }
}

/// The attributes that are set, in words.
pub fn attribute_words(field: &Field) -> String {
    let mut listed = serde_json::Map::new();
    fields::of_screen_field(field, &mut listed);
    let words: Vec<_> = listed
        .iter()
        .filter(|(_, value)| **value == true)
        .map(|(key, _)| key.replace('_', " "))
        .collect();
    words.join(", ")
}

/// What the picture shows of a field.
pub fn field_text(picture: &Picture, field: &Field) -> String {
    let (first, last) = (
        picture.size.position(field.start()),
        picture.size.position(field.end() - 1),
    );
    let cells = (first.y..=last.y)
        .flat_map(|y| picture.cells(y))
        .skip(first.x.into())
        .take(field.cells().len());
    cells
        .filter_map(|cell| cell.character)
        .collect::<String>()
        .trim()
        .into()
}

pub fn put_field_table(out: &mut Vec<u8>, picture: &Picture) {
    const TEXT_CHARACTERS: usize = 40;
    let row = |field: &Field| {
        let text = field_text(picture, field);
        let text = text
            .char_indices()
            .nth(TEXT_CHARACTERS)
            .map_or(text.clone(), |(end, _)| format!("{}…", &text[..end]));
        let (at, attributes) = (picture.size.position(field.start()), field.attributes);
        [
            at.to_string(),
            field.cells().len().to_string(),
            attributes.protection().name().into(),
            attributes.intensity().to_string(),
            attribute_words(field),
            text,
        ]
    };
    if !picture.fields.is_empty() {
        out.put(&table(
            [
                "Field",
                "Length",
                "Protection",
                "Intensity",
                "Attributes",
                "Text",
            ],
            picture.fields.iter().map(row),
        ));
        out.push(b'\n');
    }
}

/// With `before`, also lists the rows that differ from it.
pub fn put_json(out: &mut Vec<u8>, frame: &Frame, before: Option<&Picture>) {
    let picture = &frame.picture;
    JsonFields::line(out, |json| {
        json.number("session", frame.session);
        json.number("frame", frame.number);
        json.time("time", frame.at.time);
        json.number("packet", frame.at.packet);
        json.word("cause", frame.cause.name());
        json.flag("incomplete", frame.may_be_incomplete);
        json.number("width", picture.size.width.into());
        json.number("height", picture.size.height.into());
        json.value("cursor", &serde_json::json!(picture.cursor));
        JsonFields::list(json.key("lines"), picture.lines(), |out, line| {
            out.put_json_string(line)
        });
        JsonFields::list(json.key("fields"), &picture.fields, |out, field| {
            JsonFields::object(out, |json| {
                let position = picture.size.position(field.start());
                json.number("x", position.x.into());
                json.number("y", position.y.into());
                json.number("length", field.cells().len() as u64);
                fields::of_screen_field(field, json);
            });
        });
        JsonFields::list(json.key("messages"), &frame.messages, |out, message| {
            out.put_json_string(message)
        });
        if let Some(before) = before {
            let changed = (0..picture.size.height).filter(|&y| !picture.row_looks_like(before, y));
            JsonFields::list(json.key("changed_rows"), changed, |out, y| {
                out.put_number(y.into())
            });
        }
    });
}
