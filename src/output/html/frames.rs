//! The records of one session's frames, and of the styles in them.

use foldhash::HashMap;
use serde_json::{Map, Value, json};

use super::record::{RecordKind, put_record};
use crate::base::printable::printable;
use crate::form::Field;
use crate::output::diff::changed_rows;
use crate::output::palette::CssStyle;
use crate::output::text::message_lines;
use crate::screen::{Frame, Picture, Span, Style, StyleFlags, columns_of, width_of};
use crate::trace::fields::attribute_words;

/// Any further style is shown as the first.
const MOST_STYLES: usize = 20_000;

/// The classes of `page.css`.
const FLAG_CLASSES: [(StyleFlags, &str); 6] = [
    (StyleFlags::BOLD, "b"),
    (StyleFlags::FAINT, "f"),
    (StyleFlags::ITALIC, "i"),
    (StyleFlags::UNDERLINE, "u"),
    (StyleFlags::STRIKE, "s"),
    (StyleFlags::BLINK, "k"),
];

#[derive(Default)]
pub struct FrameRecords {
    /// The styles are numbered in the order of their records.
    style_numbers: HashMap<Style, usize>,
    /// A frame gives only what differs from it.
    previous: Picture,
}

impl FrameRecords {
    pub fn put_frame(&mut self, out: &mut Vec<u8>, frame: &Frame) {
        let picture = &frame.picture;
        let before = std::mem::replace(&mut self.previous, picture.clone());
        let mut rows = Map::new();
        for y in changed_rows(&before, picture) {
            let mut spans = Vec::new();
            for span in picture.spans(y) {
                let style = self.style_number(out, frame.session, span.style);
                spans.extend(
                    even_parts(span)
                        .into_iter()
                        .map(|(text, columns)| json!([text, style, columns])),
                );
            }
            rows.insert(y.to_string(), Value::Array(spans));
        }
        let fields = if picture.fields == before.fields {
            Value::Null
        } else {
            picture.fields.iter().map(field_json).collect()
        };
        let messages: Vec<_> = message_lines(frame).map(printable).collect();
        let record = json!({
            "event": frame.event,
            "time": frame.at.time,
            "cause": frame.cause.name(),
            "why": frame.cause.describe(),
            "incomplete": frame.may_be_incomplete,
            "width": picture.size.width,
            "height": picture.size.height,
            "cursor": picture.shows_cursor.then_some(picture.cursor),
            "rows": rows,
            "fields": fields,
            "messages": messages,
        });
        put_record(out, RecordKind::Frame, frame.session, &record);
    }

    /// Puts the record of a style that is new.
    fn style_number(&mut self, out: &mut Vec<u8>, session: u64, style: Style) -> usize {
        if let Some(&number) = self.style_numbers.get(&style) {
            return number;
        }
        let number = self.style_numbers.len();
        if number >= MOST_STYLES {
            return 0;
        }
        put_record(out, RecordKind::Style, session, &style_record(style));
        self.style_numbers.insert(style, number);
        number
    }
}

/// Divides a span so that each part has a column for each of its UTF-16 units, or else is one
/// character with its accents. The page then knows the column of each character.
fn even_parts(span: Span<'_>) -> Vec<(&str, usize)> {
    let text = span.text;
    if text.is_ascii() {
        return vec![(text, span.columns.into())];
    }
    let mut starts = Vec::new();
    let mut is_in_even_part = false;
    for (start, c) in text.char_indices().filter(|&(_, c)| columns_of(c) > 0) {
        let has_accent = text[start + c.len_utf8()..].starts_with(|next| columns_of(next) == 0);
        let is_even = columns_of(c) == 1 && c.len_utf16() == 1 && !has_accent;
        if !(is_even && is_in_even_part) {
            starts.push(start);
        }
        is_in_even_part = is_even;
    }
    let ends = starts.iter().skip(1).copied().chain([text.len()]);
    let parts = starts
        .iter()
        .zip(ends)
        .map(|(&start, end)| &text[start..end]);
    parts.map(|part| (part, width_of(part))).collect()
}

fn style_record(style: Style) -> Value {
    let style = CssStyle::new(style);
    let mut classes = Vec::new();
    for (flag, class) in FLAG_CLASSES {
        if style.has(flag) {
            classes.push(class);
        }
    }
    json!([style.foreground, style.background, classes.join(" ")])
}

fn field_json(field: &Field) -> Value {
    json!([
        field.start(),
        field.cells().len(),
        field.protection.name(),
        attribute_words(field),
    ])
}
