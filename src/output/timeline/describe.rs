//! What an event or a finding is, in words. The browser and the HTML page say the same.

use super::text_fields::{TextFields, put_quoted_text};
use crate::base::encoding::Encoding;
use crate::base::printable::printable;
use crate::base::put::Put;
use crate::base::{Detail, NamedItem};
use crate::check::Finding;
use crate::event::Event;
use crate::output::text::shortened;
use crate::record::DescribedRecord;
use crate::trace::fields::{self, FieldWriter};
use crate::wire::det::Subcommand;
use crate::wire::telnet::{Ending, Origin, TelnetOption, TokenKind};

/// What the name column holds.
pub fn title(event: &Event<'_>) -> &'static str {
    match event.token.kind {
        TokenKind::Negotiation(verb, _) => verb.name().unwrap_or_default(),
        TokenKind::Opaque(content) => content.name(),
        TokenKind::Data(Encoding::Ebcdic(_)) => "record",
        _ => event.name(),
    }
}

/// What follows the title.
pub fn details(event: &Event<'_>) -> String {
    let mut text = Vec::new();
    let has_color = false;
    put_details(&mut TextFields::new(&mut text, has_color), event);
    String::from_utf8_lossy(text.trim_ascii_start()).into_owned()
}

/// Writes what follows the title, starting with a space unless there is nothing.
pub fn put_details(out: &mut TextFields<'_>, event: &Event<'_>) {
    let body = event.token.body;
    match event.token.kind {
        // Its text comes with the whole record's orders.
        TokenKind::Data(_) if event.head.framing.has_records() && event.is_of_record() => {
            out.number("bytes", body.len() as u64);
        }
        TokenKind::Data(encoding) => put_quoted_text(out.without_key(), &encoding.decode(body)),
        TokenKind::Opaque(_) => out.number("bytes", body.len() as u64),
        TokenKind::Command(command) => {
            if command.name().is_none() {
                out.number("code", command.0.into());
            }
        }
        TokenKind::Negotiation(_, option) => match option.name() {
            Some(name) => out.without_key().put(name),
            None => out.number("option", option.0.into()),
        },
        TokenKind::Subnegotiation(option, ending) => {
            match event.subcommand() {
                Some(subcommand) => put_subcommand(out, &subcommand),
                None => put_subnegotiation(out, option, body),
            }
            if ending != Ending::Proper {
                out.word("ending", ending.name());
            }
        }
        TokenKind::Gap(bytes) => {
            let text = format!("{bytes} bytes were not captured");
            out.without_key().put(&text);
        }
    }
    if let Origin::Macro(byte) = event.token.origin {
        out.number("macro", byte.into());
    }
    out.flag("urgent", event.head.urgent.is_some());
}

fn put_subcommand(out: &mut TextFields<'_>, subcommand: &Subcommand<'_>) {
    if subcommand.op.is_none()
        && let Some(code) = subcommand.code
    {
        out.number("code", code.into());
    }
    fields::of_subcommand(subcommand, out);
}

fn put_subnegotiation(out: &mut TextFields<'_>, option: TelnetOption, body: &[u8]) {
    if option.name().is_none() {
        out.number("option", option.0.into());
    }
    for (key, value) in &fields::of_subnegotiation(option, body) {
        let is_off = value.as_bool() == Some(false);
        if !is_off {
            out.value(key, value);
        }
    }
}

/// A line for a record or for one of its parts.
pub struct ItemLine {
    /// Indented by how deep it stands.
    pub title: String,
    pub details: String,
}

/// The record's own line comes first.
pub fn item_lines(record: &DescribedRecord, has_color: bool) -> Vec<ItemLine> {
    let mut lines = Vec::new();
    add_item_lines(&record.describe(), 0, has_color, &mut lines);
    lines
}

/// For where a record has one row: the start of its text, or else its parts or its details.
pub fn summary(record: &DescribedRecord) -> String {
    const CHARACTERS: usize = 200;
    let words = record.words();
    if words.is_empty() {
        let has_color = false;
        let mut lines = item_lines(record, has_color);
        let details = lines.remove(0).details;
        let parts: Vec<_> = lines.iter().map(|line| line.title.trim_start()).collect();
        return shortened(
            if parts.is_empty() {
                details
            } else {
                parts.join(" ")
            },
            CHARACTERS,
        );
    }
    let mut text = Vec::new();
    put_quoted_text(&mut text, &shortened(words, CHARACTERS));
    String::from_utf8_lossy(&text).into_owned()
}

fn add_item_lines(item: &NamedItem, depth: usize, has_color: bool, lines: &mut Vec<ItemLine>) {
    let mut text = Vec::new();
    let out = &mut TextFields::new(&mut text, has_color);
    for &(key, ref detail) in &item.details {
        match detail {
            Detail::Number(number) => out.number(key, *number),
            Detail::Flag(is_on) => out.flag(key, *is_on),
            Detail::Word(word) => out.word(key, word),
            Detail::Text(text) if key == "text" => put_quoted_text(out.without_key(), text),
            Detail::Text(text) => out.value(key, &text.as_str().into()),
            Detail::Parts(_) => {}
        }
    }
    lines.push(ItemLine {
        title: "  ".repeat(depth) + item.name,
        details: String::from_utf8_lossy(text.trim_ascii_start()).into_owned(),
    });
    for part in item.parts() {
        add_item_lines(part, depth + 1, has_color, lines);
    }
}

/// The message, with the DET error and the RFC's section.
pub fn explanation(finding: &Finding) -> String {
    let message = printable(&finding.message);
    match (finding.det_error, finding.reference()) {
        (Some(error), Some(reference)) => format!("{message} (DET error {}, {reference})", error.0),
        (Some(error), None) => format!("{message} (DET error {})", error.0),
        (None, Some(reference)) => format!("{message} ({reference})"),
        (None, None) => message.into(),
    }
}
