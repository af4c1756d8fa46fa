//! One frame, as text in a border or as JSON.

use unicode_width::UnicodeWidthStr;

use super::ansi::{RESET, Tint, put_style};
use super::diff::changed_rows;
use super::file_column;
use super::table::table;
use super::text::{INCOMPLETE_NOTE, message_lines, shortened};
use crate::base::ascii;
use crate::base::printable::printable;
use crate::base::put::Put;
use crate::form::Field;
use crate::screen::{Frame, Picture, StyleFlags};
use crate::trace::JsonFields;
use crate::trace::fields::{self, FieldWriter, attribute_words};

const FIELD_HEADINGS: [&str; 6] = [
    "Field",
    "Length",
    "Protection",
    "Intensity",
    "Attributes",
    "Text",
];
/// The table of fields shows no more of a field's text.
const FIELD_TEXT_CHARACTERS: usize = 40;

pub fn put_title(out: &mut Vec<u8>, frame: &Frame, has_color: bool) {
    Tint::BOLD.around(out, has_color, |out| {
        out.put("session ");
        out.put_number(frame.session);
        out.put(" · frame ");
        out.put_number(frame.number);
    });
    out.put(" · ");
    frame.at.time.write(out);
    out.put(" · ");
    out.put(&frame.cause.describe());
    out.put(&file_column::in_heading(frame.at));
    if frame.may_be_incomplete {
        Tint::YELLOW.around(out, has_color, |out| {
            out.put(" · ");
            out.put(INCOMPLETE_NOTE);
        });
    }
    out.push(b'\n');
}

pub fn put_screen(out: &mut Vec<u8>, picture: &Picture, has_color: bool) {
    let width = usize::from(picture.size.width);
    put_edge(out, ["┌", "┐"], width, has_color);
    if !has_color && picture.joined_text().is_ascii() {
        put_ascii_rows(out, picture);
    } else {
        for y in 0..picture.size.height {
            Tint::DIM.put(out, has_color, "│");
            let columns = if has_color {
                put_colored_row(out, picture, y)
            } else {
                put_plain_row(out, picture, y)
            };
            out.put_spaces(width.saturating_sub(columns));
            Tint::DIM.put(out, has_color, "│");
            out.push(b'\n');
        }
    }
    put_edge(out, ["└", "┘"], width, has_color);
}

fn put_edge(out: &mut Vec<u8>, [left, right]: [&str; 2], width: usize, has_color: bool) {
    Tint::DIM.around(out, has_color, |out| {
        out.put(left);
        for _ in 0..width / 8 {
            out.put("────────");
        }
        for _ in 0..width % 8 {
            out.put("─");
        }
        out.put(right);
    });
    out.push(b'\n');
}

/// Returns how many columns it has taken.
fn put_colored_row(out: &mut Vec<u8>, picture: &Picture, y: u16) -> usize {
    let mut columns = 0;
    for span in picture.spans(y) {
        columns += displayed_width(span.text);
        put_style(out, span.style);
        out.put(span.text);
    }
    if columns > 0 {
        out.put(RESET);
    }
    columns
}

/// Returns how many columns it has taken.
fn put_plain_row(out: &mut Vec<u8>, picture: &Picture, y: u16) -> usize {
    let mut columns = 0;
    for span in picture.spans(y) {
        let start = out.len();
        out.put(span.text);
        if span.style.has(StyleFlags::INPUT) {
            underscore_ends(&mut out[start..]);
        }
        columns += displayed_width(span.text);
    }
    columns
}

/// A quicker way to all plain rows, with their borders, where each column is a byte. Without it,
/// `screens` runs 8% more instructions on forms.
fn put_ascii_rows(out: &mut Vec<u8>, picture: &Picture) {
    let text = picture.joined_text().as_bytes();
    let width = usize::from(picture.size.width);
    let has_input = picture.has_style(StyleFlags::INPUT);
    let mut row_start = 0;
    for y in 0..picture.size.height {
        let row = &text[row_start..picture.row_end(y)];
        row_start += row.len();
        out.put("│");
        let mut start = out.len();
        out.extend_from_slice(row);
        if has_input {
            for (columns, style) in picture.styles(y) {
                let end = start + usize::from(columns);
                if style.has(StyleFlags::INPUT) {
                    underscore_ends(&mut out[start..end]);
                }
                start = end;
            }
        }
        out.put_spaces(width.saturating_sub(row.len()));
        out.put("│\n");
    }
}

fn displayed_width(text: &str) -> usize {
    if text.is_ascii() {
        text.len()
    } else {
        text.width()
    }
}

/// Without underlining, the empty ends of an input field are shown by underscores.
fn underscore_ends(text: &mut [u8]) {
    let start = ascii::spaces_length(text);
    let (before, rest) = text.split_at_mut(start);
    before.fill(b'_');
    let end = rest.iter().rposition(|&byte| byte != b' ');
    rest[end.map_or(0, |last| last + 1)..].fill(b'_');
}

pub fn put_messages(out: &mut Vec<u8>, frame: &Frame, has_color: bool) {
    for line in message_lines(frame) {
        Tint::YELLOW.put(out, has_color, "message:");
        out.push(b' ');
        out.put(&printable(line));
        out.push(b'\n');
    }
}

pub fn put_field_table(out: &mut Vec<u8>, picture: &Picture) {
    if picture.fields.is_empty() {
        return;
    }
    let rows = picture.fields.iter().map(|field| field_row(picture, field));
    out.put(&table(FIELD_HEADINGS, rows));
    out.push(b'\n');
}

fn field_row(picture: &Picture, field: &Field) -> [String; FIELD_HEADINGS.len()] {
    [
        picture.size.position(field.start()).to_string(),
        field.cells().len().to_string(),
        field.protection.name().into(),
        field.intensity.to_string(),
        attribute_words(field),
        shortened(field_text(picture, field), FIELD_TEXT_CHARACTERS),
    ]
}

/// What the picture shows of a field.
pub fn field_text(picture: &Picture, field: &Field) -> String {
    let first = picture.size.position(field.start());
    let last = picture.size.position(field.end() - 1);
    let cells_of_rows = (first.y..=last.y).flat_map(|y| picture.cells(y % picture.size.height));
    let cells = cells_of_rows.skip(first.x.into()).take(field.cells().len());
    let text: String = cells.filter_map(|cell| cell.character).collect();
    text.trim().into()
}

/// With `before`, also lists the rows that differ from it.
pub fn put_json(out: &mut Vec<u8>, frame: &Frame, before: Option<&Picture>) {
    let picture = &frame.picture;
    JsonFields::line(out, |json| {
        json.number("session", frame.session);
        json.number("frame", frame.number);
        json.time("time", frame.at.time);
        json.packet(frame.at.packet);
        json.word("cause", frame.cause.name());
        json.flag("incomplete", frame.may_be_incomplete);
        json.number("width", picture.size.width.into());
        json.number("height", picture.size.height.into());
        json.value("cursor", &serde_json::json!(picture.cursor));
        JsonFields::list(json.key("lines"), picture.lines(), |out, line| {
            out.put_json_string(line)
        });
        JsonFields::list(json.key("fields"), &picture.fields, |out, field| {
            put_field_json(out, picture, field)
        });
        JsonFields::list(json.key("messages"), &frame.messages, |out, message| {
            out.put_json_string(message)
        });
        if let Some(before) = before {
            let rows = changed_rows(before, picture);
            JsonFields::list(json.key("changed_rows"), rows, |out, y| {
                out.put_number(y.into())
            });
        }
    });
}

fn put_field_json(out: &mut Vec<u8>, picture: &Picture, field: &Field) {
    let position = picture.size.position(field.start());
    JsonFields::object(out, |json| {
        json.number("x", position.x.into());
        json.number("y", position.y.into());
        json.number("length", field.cells().len() as u64);
        fields::of_screen_field(field, json);
    });
}
