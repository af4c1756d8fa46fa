//! What an event or a finding is, in words. The browser and the HTML page say the same.

use super::text_fields::{TextFields, put_quoted_text};
use crate::base::encoding::Encoding;
use crate::base::printable::printable;
use crate::base::put::Put;
use crate::check::Finding;
use crate::det::Subcommand;
use crate::event::Event;
use crate::telnet::{Ending, Kind, Origin, TelnetOption};
use crate::trace::fields::{self, FieldWriter};

/// What the name column holds.
pub fn title(event: &Event<'_>) -> &'static str {
    match event.token.kind {
        Kind::Negotiation(verb, _) => verb.name().unwrap_or_default(),
        Kind::Opaque(content) => content.name(),
        Kind::Data(Encoding::Ebcdic(_)) => "record",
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
        Kind::Data(encoding) => put_quoted_text(out.without_key(), &encoding.decode(body)),
        Kind::Opaque(_) => out.number("bytes", body.len() as u64),
        Kind::Command(command) => {
            if command.name().is_none() {
                out.number("code", command.0.into());
            }
        }
        Kind::Negotiation(_, option) => match option.name() {
            Some(name) => out.without_key().put(name),
            None => out.number("option", option.0.into()),
        },
        Kind::Subnegotiation(option, ending) => {
            match event.subcommand() {
                Some(subcommand) => put_subcommand(out, &subcommand),
                None => put_subnegotiation(out, option, body),
            }
            if ending != Ending::Proper {
                out.word("ending", ending.name());
            }
        }
        Kind::Gap(bytes) => {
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
