//! Writes the lines of a trace. By hand, since serde's generality costs several times the decoding.

use super::fields::{self, FieldWriter};
use super::json::JsonFields;
use super::{SCHEMA, SubcommandCache};
use crate::base::encoding::Encoding;
use crate::base::put::Put;
use crate::base::{Side, Stamp, hex};
use crate::check::Finding;
use crate::event::{Event, SessionStart};
use crate::sink::Summary;
use crate::telnet::{Ending, Kind, Origin, TelnetOption};

#[derive(Default)]
pub struct TraceWriter {
    /// The keys that the events of one packet share, and whose they are.
    shared: Vec<u8>,
    shared_by: Option<(u64, Stamp, Side)>,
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
        JsonFields::line(out, |json| {
            begin(json, "session", start.session, start.at);
            json.number("schema", SCHEMA);
            Side::BOTH
                .into_iter()
                .for_each(|side| json.text(side.name(), &start.opening.ends[side].to_string()));
            start
                .opening
                .vlan
                .into_iter()
                .for_each(|vlan| json.number("vlan", vlan.into()));
            json.flag("handshake", start.opening.handshake);
        });
    }

    pub fn end(out: &mut Vec<u8>, summary: &Summary) {
        JsonFields::line(out, |json| {
            begin(json, "end", summary.start.session, summary.end);
            json.value("reason", &serde_json::json!(summary.reason));
        });
    }

    pub fn finding(out: &mut Vec<u8>, finding: &Finding) {
        JsonFields::line(out, |json| {
            begin(json, "finding", finding.session, finding.at);
            finding
                .from
                .into_iter()
                .for_each(|side| json.word("from", side.name()));
            json.word("severity", finding.severity().name());
            json.word("rule", finding.rule.id());
            json.text("message", &finding.message);
            finding
                .det_error
                .into_iter()
                .for_each(|error| json.number("det_error", error.0.into()));
            finding
                .reference()
                .into_iter()
                .for_each(|reference| json.word("reference", reference));
            finding
                .cause_packet
                .into_iter()
                .for_each(|packet| json.number("cause_packet", packet));
        });
    }

    #[inline]
    pub fn event(&mut self, out: &mut Vec<u8>, event: &Event<'_>) {
        let (head, token) = (event.head, &event.token);
        if self.shared_by != Some((head.session, head.at, head.from)) {
            self.share(head.session, head.at, head.from);
        }
        match token.kind {
            Kind::Subnegotiation(TelnetOption::DET, _) => out.put("{\"type\":\"det\""),
            Kind::Data(_) => out.put("{\"type\":\"data\""),
            _ => out.extend(
                ["{\"type\":\"", event.event_type().name(), "\""]
                    .iter()
                    .flat_map(|part| part.bytes()),
            ),
        }
        out.extend_from_slice(&self.shared);
        out.put_number(head.offset);
        self.cache.put(out, event, |out| {
            TraceWriter::put_meaning(out, event, self.is_redacted)
        });
    }

    #[inline(never)]
    fn put_meaning(out: &mut Vec<u8>, event: &Event<'_>, is_redacted: bool) {
        let (head, token, json) = (event.head, &event.token, &mut JsonFields::new(out));
        match (token.kind, event.subcommand()) {
            (_, Some(subcommand)) => {
                subcommand
                    .code
                    .into_iter()
                    .for_each(|code| json.number("code", code.into()));
                json.word("name", subcommand.name());
                json.word("dialect", subcommand.dialect.name());
                JsonFields::object(json.key("fields"), |json| {
                    fields::of_subcommand(&subcommand, json)
                });
            }
            (Kind::Data(encoding), _) => {
                let out = json.key("text");
                if !out.try_put_plain(token.body, encoding) {
                    out.put_json_string(&encoding.decode(token.body));
                }
            }
            _ => uncommon(json, event),
        }
        let is_usual = matches!(
            token.kind,
            Kind::Data(Encoding::Utf8) | Kind::Subnegotiation(_, Ending::Proper)
        );
        if !is_usual
            || token.origin != Origin::Wire
            || head.urgent.is_some()
            || !event.secret.is_empty()
        {
            TraceWriter::remarks(json, event, is_redacted);
        }
        out.put(",\"raw\":\"");
        hex::write(out, token.raw);
        out.put("\"}\n");
    }

    #[inline(never)]
    fn share(&mut self, session: u64, at: Stamp, from: Side) {
        self.shared.clear();
        let json = &mut JsonFields::new(&mut self.shared);
        place(json, session, at);
        json.word("from", from.name());
        json.key("offset");
        self.shared_by = Some((session, at, from));
    }

    #[inline(never)]
    fn remarks(json: &mut JsonFields<'_>, event: &Event<'_>, is_redacted: bool) {
        match event.token.kind {
            Kind::Data(encoding) if encoding != Encoding::Utf8 => {
                json.value("encoding", &serde_json::json!(encoding))
            }
            Kind::Subnegotiation(_, ending) if ending != Ending::Proper => {
                json.word("ending", ending.name())
            }
            _ => {}
        }
        match event.token.origin {
            Origin::Macro(byte) => json.number("macro", byte.into()),
            Origin::Literal => json.flag("literal", true),
            Origin::Wire => {}
        }
        event
            .head
            .urgent
            .into_iter()
            .for_each(|index| json.number("urgent", index.into()));
        if is_redacted && !event.secret.is_empty() {
            json.flag("redacted", true);
        }
    }
}

fn begin(json: &mut JsonFields<'_>, kind: &'static str, session: u64, at: Stamp) {
    json.word("type", kind);
    place(json, session, at);
}

#[inline]
fn place(json: &mut JsonFields<'_>, session: u64, at: Stamp) {
    json.number("session", session);
    json.time("time", at.time);
    json.number("packet", at.packet);
}

#[inline(never)]
fn uncommon(json: &mut JsonFields<'_>, event: &Event<'_>) {
    match event.token.kind {
        Kind::Opaque(content) => {
            json.word("text", "");
            json.word("content", content.name());
        }
        Kind::Command(command) => {
            json.word("name", event.name());
            json.number("code", command.0.into());
        }
        Kind::Negotiation(verb, option) => {
            json.word("verb", verb.name().unwrap_or_default());
            json.number("option", option.0.into());
            json.word("name", event.name());
        }
        Kind::Subnegotiation(option, _) => {
            json.number("option", option.0.into());
            json.word("name", event.name());
            json.value(
                "fields",
                &fields::of_subnegotiation(option, event.token.body).into(),
            );
        }
        Kind::Gap(bytes) => json.number("bytes", bytes),
        Kind::Data(_) => {}
    }
}
