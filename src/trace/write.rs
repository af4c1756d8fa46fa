//! Writes the lines of a trace.

use super::cache::SubcommandCache;
use super::fields::{self, FieldWriter};
use super::json::JsonFields;
use super::line_head::{LinePlace, LineType, SCHEMA};
use crate::base::encoding::Encoding;
use crate::base::put::Put;
use crate::base::{Detail, NamedItem, Side, hex};
use crate::check::Finding;
use crate::event::{Event, SessionStart};
use crate::record::DescribedRecord;
use crate::sink::Summary;
use crate::wire::det::Subcommand;
use crate::wire::telnet::{Origin, TelnetOption, TokenKind};

/// An event's line is put together from its type, the keys that it shares with the other events of
/// its packet, its offset, and its meaning.
#[derive(Default)]
pub struct TraceWriter {
    /// The shared keys, up to the colon after `offset`. If they are made anew for each event,
    /// `decode --json` runs 42% more instructions on forms.
    shared_keys: Vec<u8>,
    /// What `shared_keys` was made for.
    shared_place: Option<LinePlace>,
    /// Whether secret bytes have been masked.
    is_redacted: bool,
    cache: SubcommandCache,
}

impl TraceWriter {
    pub fn new(is_redacted: bool) -> TraceWriter {
        TraceWriter {
            is_redacted,
            ..TraceWriter::default()
        }
    }

    pub fn start(out: &mut Vec<u8>, start: &SessionStart) {
        let opening = start.opening;
        JsonFields::line(out, |json| {
            json.word("type", LineType::Session.name());
            put_place(json, LinePlace::of_start(start));
            json.number("schema", SCHEMA);
            for side in Side::BOTH {
                json.text(side.name(), &opening.ends[side].to_string());
            }
            if let Some(vlan) = opening.vlan {
                json.number("vlan", vlan.into());
            }
            json.flag("handshake", opening.handshake);
        });
    }

    pub fn end(out: &mut Vec<u8>, summary: &Summary) {
        JsonFields::line(out, |json| {
            json.word("type", LineType::End.name());
            put_place(json, LinePlace::of_end(summary));
            json.word("reason", summary.reason.name());
            if let Some(side) = summary.closed_by {
                json.word("closed_by", side.name());
            }
            if summary.is_decrypted {
                json.flag("decrypted", true);
            }
        });
    }

    pub fn finding(out: &mut Vec<u8>, finding: &Finding) {
        JsonFields::line(out, |json| {
            json.word("type", LineType::Finding.name());
            put_place(json, LinePlace::of_finding(finding));
            json.word("severity", finding.severity().name());
            json.word("rule", finding.rule.id());
            json.text("message", &finding.message);
            if let Some(error) = finding.det_error {
                json.number("det_error", error.0.into());
            }
            if let Some(reference) = finding.reference() {
                json.word("reference", reference);
            }
            if let Some(packet) = finding.cause_packet {
                json.packet_as(["cause_packet", "cause_file"], packet);
            }
        });
    }

    pub fn record(out: &mut Vec<u8>, record: &DescribedRecord) {
        let item = record.describe();
        JsonFields::line(out, |json| {
            json.word("type", record.type_name());
            put_place(json, LinePlace::of_head(record.head()));
            json.word("name", item.name);
            JsonFields::object(json.key("fields"), |json| put_details(json, &item));
        });
    }

    pub fn event(&mut self, out: &mut Vec<u8>, event: &Event<'_>) {
        let place = LinePlace::of_head(event.head);
        if self.shared_place != Some(place) {
            self.make_shared_keys(place);
        }
        out.put(r#"{"type":""#);
        out.put(event.event_type().name());
        out.push(b'"');
        out.extend_from_slice(&self.shared_keys);
        out.put_number(event.head.offset);
        if !try_put_usual_data(out, event) {
            self.cache
                .put(out, event, |out| put_meaning(out, event, self.is_redacted));
        }
    }

    fn make_shared_keys(&mut self, place: LinePlace) {
        self.shared_keys.clear();
        let json = &mut JsonFields::new(&mut self.shared_keys);
        put_place(json, place);
        json.key("offset");
        self.shared_place = Some(place);
    }
}

fn put_place(json: &mut JsonFields<'_>, place: LinePlace) {
    json.number("session", place.session);
    json.time("time", place.at.time);
    json.packet(place.at.packet);
    if let Some(side) = place.from {
        json.word("from", side.name());
    }
}

fn put_details(json: &mut JsonFields<'_>, item: &NamedItem) {
    for &(key, ref detail) in &item.details {
        match detail {
            Detail::Number(number) => json.number(key, *number),
            Detail::Flag(is_on) => json.flag(key, *is_on),
            Detail::Word(word) => json.word(key, word),
            Detail::Text(text) => json.text(key, text),
            Detail::Parts(parts) => JsonFields::list(json.key(key), parts, |out, part| {
                JsonFields::object(out, |json| {
                    json.word("name", part.name);
                    put_details(json, part);
                });
            }),
        }
    }
}

/// A shorter way to what `put_meaning` would write: nearly all that the cache does not hold is
/// such data. Without it, `decode --json` runs 5% more instructions on forms.
fn try_put_usual_data(out: &mut Vec<u8>, event: &Event<'_>) -> bool {
    let token = &event.token;
    let is_usual = event.is_plain_text();
    if is_usual {
        out.put(",\"text\":\"");
        out.extend_from_slice(token.body);
        out.put("\",\"raw\":\"");
        hex::write(out, token.raw);
        out.put("\"}\n");
    }
    is_usual
}

/// All of an event's line that follows the offset.
fn put_meaning(out: &mut Vec<u8>, event: &Event<'_>, is_redacted: bool) {
    let json = &mut JsonFields::new(out);
    put_keys_of_kind(json, event);
    match event.token.origin {
        Origin::Wire => {}
        Origin::Macro(byte) => json.number("macro", byte.into()),
        Origin::Literal => json.flag("literal", true),
    }
    if let Some(index) = event.head.urgent {
        json.number("urgent", index.into());
    }
    if is_redacted && !event.secret.is_empty() {
        json.flag("redacted", true);
    }
    out.put(",\"raw\":\"");
    hex::write(out, event.token.raw);
    out.put("\"}\n");
}

fn put_keys_of_kind(json: &mut JsonFields<'_>, event: &Event<'_>) {
    let body = event.token.body;
    match event.token.kind {
        TokenKind::Data(encoding) => put_data(json, body, encoding),
        TokenKind::Opaque(content) => {
            json.word("text", "");
            json.word("content", content.name());
        }
        TokenKind::Command(command) => {
            json.word("name", event.name());
            json.number("code", command.0.into());
        }
        TokenKind::Negotiation(verb, option) => {
            json.word("verb", verb.name().unwrap_or_default());
            json.number("option", option.0.into());
            json.word("name", event.name());
        }
        TokenKind::Subnegotiation(TelnetOption::DET, ending) => {
            put_subcommand(json, &Subcommand::parse(body, event.head.dialect));
            fields::of_ending(ending, json);
        }
        TokenKind::Subnegotiation(option, ending) => {
            json.number("option", option.0.into());
            json.word("name", event.name());
            json.value("fields", &fields::of_subnegotiation(option, body).into());
            fields::of_ending(ending, json);
        }
        TokenKind::Gap(bytes) => json.number("bytes", bytes),
    }
}

fn put_data(json: &mut JsonFields<'_>, body: &[u8], encoding: Encoding) {
    json.text("text", &encoding.decode(body));
    if encoding != Encoding::Utf8 {
        json.value("encoding", &serde_json::json!(encoding));
    }
}

fn put_subcommand(json: &mut JsonFields<'_>, subcommand: &Subcommand<'_>) {
    if let Some(code) = subcommand.code {
        json.number("code", code.into());
    }
    json.word("name", subcommand.name());
    json.word("dialect", subcommand.dialect.name());
    JsonFields::object(json.key("fields"), |json| {
        fields::of_subcommand(subcommand, json);
    });
}
