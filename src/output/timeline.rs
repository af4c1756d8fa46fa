//! The timeline's text: one aligned line an event.

use serde_json::Value;

use super::ansi::Tint;
use crate::base::encoding::{Encoding, printable};
use crate::base::put::Put;
use crate::base::{Side, Stamp, hex};
use crate::check::Finding;
use crate::event::{Event, SessionStart};
use crate::sink::Summary;
use crate::telnet::{Ending, Kind, Origin};
use crate::trace::SubcommandCache;
use crate::trace::fields::{self, FieldWriter};

const NAME_COLUMNS: usize = 19;
const HEX_ROW_BYTES: usize = 16;

/// Writes ` key=value`. A flag that is off is left out.
struct TextFields<'a> {
    out: &'a mut Vec<u8>,
    has_color: bool,
}

impl TextFields<'_> {
    #[inline(always)]
    fn key(&mut self, key: &str) -> &mut Vec<u8> {
        self.out.push(b' ');
        Tint::DIM.around(self.out, self.has_color, |out| {
            out.put(key);
            out.push(b'=');
        });
        self.out
    }
}

impl FieldWriter for TextFields<'_> {
    #[inline(always)]
    fn number(&mut self, key: &'static str, value: u64) {
        self.key(key).put_number(value);
    }

    #[inline(always)]
    fn flag(&mut self, key: &'static str, value: bool) {
        if value {
            self.key(key).put("true");
        }
    }

    #[inline(always)]
    fn word(&mut self, key: &'static str, value: &'static str) {
        self.key(key).put(value);
    }

    fn value(&mut self, key: &str, value: &Value) {
        put_value(self.key(key), value);
    }
}

fn put_value(out: &mut Vec<u8>, value: &Value) {
    let mut put_all = |values: Vec<&Value>, separator: u8| {
        for (n, value) in values.into_iter().enumerate() {
            out.extend((n > 0).then_some(separator));
            put_value(out, value);
        }
    };
    match value {
        Value::Array(items) if !items.is_empty() => put_all(items.iter().collect(), b','),
        Value::Object(members) => put_all(members.values().collect(), b':'),
        Value::String(word)
            if !word.is_empty()
                && word
                    .bytes()
                    .all(|byte| byte.is_ascii_alphanumeric() || b"-_.".contains(&byte)) =>
        {
            out.put(word)
        }
        Value::String(text) => put_text(out, text),
        other => out.put(&other.to_string()),
    }
}

#[inline]
fn put_text(out: &mut Vec<u8>, text: &str) {
    out.put_quoted(text, |out, c| match u8::try_from(c) {
        Ok(0x1b) => out.put("\\e"),
        Ok(0) => out.put("\\0"),
        Ok(byte) => out.extend_from_slice([*b"\\x", hex::pair(byte)].as_flattened()),
        Err(_) => out.put(&c.escape_unicode().to_string()),
    });
}

/// What the name column holds.
pub fn title(event: &Event<'_>) -> &'static str {
    match event.token.kind {
        Kind::Negotiation(verb, _) => verb.name().unwrap_or_default(),
        Kind::Opaque(content) => content.name(),
        Kind::Data(Encoding::Ebcdic) => "record",
        _ => event.name(),
    }
}

/// Writes what follows the name, starting with a space unless there is nothing.
#[inline(always)]
pub fn put_details(out: &mut Vec<u8>, event: &Event<'_>, has_color: bool) {
    let (token, fields) = (event.token, &mut TextFields { out, has_color });
    match (token.kind, event.subcommand()) {
        (Kind::Subnegotiation(_, Ending::Proper), Some(subcommand)) if subcommand.op.is_some() => {
            fields::of_subcommand(&subcommand, fields)
        }
        (Kind::Data(Encoding::Utf8), _) => {
            fields.out.push(b' ');
            put_text(fields.out, &Encoding::Utf8.decode(token.body));
        }
        _ => put_uncommon_details(fields, event),
    }
    if let Origin::Macro(byte) = token.origin {
        fields.number("macro", byte.into());
    }
    fields.flag("urgent", event.head.urgent.is_some());
}

#[inline(never)]
fn put_uncommon_details(fields: &mut TextFields<'_>, event: &Event<'_>) {
    let body = event.token.body;
    match (event.token.kind, event.subcommand()) {
        (_, Some(subcommand)) => {
            subcommand
                .code
                .into_iter()
                .filter(|_| subcommand.op.is_none())
                .for_each(|code| fields.number("code", code.into()));
            fields::of_subcommand(&subcommand, fields);
        }
        (Kind::Data(encoding), _) => {
            fields.out.push(b' ');
            put_text(fields.out, &encoding.decode(body));
        }
        (Kind::Opaque(_), _) => fields.number("bytes", body.len() as u64),
        (Kind::Command(command), _) if command.name().is_none() => {
            fields.number("code", command.0.into())
        }
        (Kind::Command(_), _) => {}
        (Kind::Negotiation(_, option), _) if option.name().is_some() => {
            fields.out.put(&format!(" {option}"))
        }
        (Kind::Negotiation(_, option), _) => fields.number("option", option.0.into()),
        (Kind::Subnegotiation(option, _), _) => {
            if option.name().is_none() {
                fields.number("option", option.0.into());
            }
            let named = fields::of_subnegotiation(option, body);
            named
                .iter()
                .filter(|(_, value)| **value != false)
                .for_each(|(key, value)| fields.value(key, value));
        }
        (Kind::Gap(bytes), _) => fields.out.put(&format!(" {bytes} bytes were not captured")),
    }
    if let Kind::Subnegotiation(_, ending) = event.token.kind
        && ending != Ending::Proper
    {
        fields.word("ending", ending.name());
    }
}

pub fn details(event: &Event<'_>) -> String {
    let mut text = Vec::new();
    put_details(&mut text, event, false);
    String::from_utf8_lossy(text.trim_ascii_start()).into_owned()
}

/// Rows of an offset, hex and ASCII.
fn hex_rows(raw: &[u8], offset: u64) -> impl Iterator<Item = String> {
    raw.chunks(HEX_ROW_BYTES).enumerate().map(move |(n, row)| {
        let (digits, ascii) = hex::columns(row);
        format!(
            "{:06x}  {digits:47}  {ascii}",
            offset.saturating_add((n * HEX_ROW_BYTES) as u64)
        )
    })
}

/// The message, with the DET error and the RFC's section.
pub fn explanation(finding: &Finding) -> String {
    let error = finding
        .det_error
        .map(|error| format!("DET error {}", error.0));
    let sources: Vec<_> = error
        .into_iter()
        .chain(finding.reference().map(String::from))
        .collect();
    let message = printable(&finding.message);
    if sources.is_empty() {
        message.into()
    } else {
        format!("{message} ({})", sources.join(", "))
    }
}

#[inline(never)]
fn put_meaning(out: &mut Vec<u8>, event: &Event<'_>, has_color: bool) {
    // Nearly all that the cache does not hold is plain data.
    if let (Kind::Data(Encoding::Utf8), Origin::Wire, None) =
        (event.token.kind, event.token.origin, event.head.urgent)
    {
        out.put("data");
        out.put_spaces(NAME_COLUMNS + 1 - "data".len());
        if !out.try_put_plain(event.token.body, Encoding::Utf8) {
            put_text(out, &Encoding::Utf8.decode(event.token.body));
        }
        return out.push(b'\n');
    }
    let tint = match event.token.kind {
        _ if !has_color => Tint::PLAIN,
        Kind::Subnegotiation(..) if event.subcommand().is_some() => Tint::CYAN,
        Kind::Negotiation(..) | Kind::Subnegotiation(..) => Tint::MAGENTA,
        Kind::Command(_) => Tint::YELLOW,
        Kind::Gap(_) | Kind::Opaque(_) => Tint::RED,
        Kind::Data(_) => Tint::PLAIN,
    };
    let name = title(event);
    tint.around(out, has_color, |out| out.put(name));
    out.put_spaces(NAME_COLUMNS.saturating_sub(name.len()));
    put_details(out, event, has_color);
    out.truncate(out.trim_ascii_end().len());
    out.push(b'\n');
}

#[derive(Default)]
pub struct Timeline {
    cache: SubcommandCache,
    has_color: bool,
    shows_hex: bool,
    name_columns: usize,
    /// The columns that the events of one packet share, and whose they are.
    shared: Vec<u8>,
    shared_by: Option<(u64, Stamp, Option<Side>)>,
}

impl Timeline {
    pub fn new(has_color: bool, shows_hex: bool) -> Timeline {
        Timeline {
            has_color,
            shows_hex,
            name_columns: NAME_COLUMNS,
            ..Timeline::default()
        }
    }

    pub fn with_name_columns(self, name_columns: usize) -> Timeline {
        Timeline {
            name_columns,
            ..self
        }
    }

    #[inline(always)]
    fn put_shared(&mut self, out: &mut Vec<u8>, session: u64, at: Stamp, from: Option<Side>) {
        if self.shared_by != Some((session, at, from)) {
            self.share(session, at, from);
        }
        out.extend_from_slice(&self.shared);
    }

    fn put_columns(
        &mut self,
        out: &mut Vec<u8>,
        session: u64,
        at: Stamp,
        from: Option<Side>,
        name: &str,
        tint: Tint,
    ) {
        self.put_shared(out, session, at, from);
        tint.around(out, self.has_color, |out| out.put(name));
        out.put_spaces(self.name_columns.saturating_sub(name.len()));
    }

    #[inline(never)]
    fn share(&mut self, session: u64, at: Stamp, from: Option<Side>) {
        let digits = |number: u64| number.checked_ilog10().unwrap_or(0) as usize + 1;
        self.shared.clear();
        Tint::DIM.around(&mut self.shared, self.has_color, |out| {
            at.time.write_clock(out);
            out.put_spaces(1 + 7usize.saturating_sub(digits(at.packet)));
            out.put_number(at.packet);
            out.put("  #");
            out.put_number(session);
            out.put_spaces(1 + 4usize.saturating_sub(digits(session)));
        });
        match from {
            Some(side) => Tint::of_side(side).around(&mut self.shared, self.has_color, |out| {
                out.put(["client →", "server ←"][side as usize])
            }),
            None => self.shared.put_spaces(8),
        }
        self.shared.put("  ");
        self.shared_by = Some((session, at, from));
    }

    #[inline]
    pub fn event(&mut self, out: &mut Vec<u8>, event: &Event<'_>) {
        self.put_shared(
            out,
            event.head.session,
            event.head.at,
            Some(event.head.from),
        );
        self.cache
            .put(out, event, |out| put_meaning(out, event, self.has_color));
        if self.shows_hex {
            for row in hex_rows(event.token.raw, event.head.offset) {
                out.put(&format!(
                    "        {}\n",
                    Tint::DIM.paint(row, self.has_color)
                ));
            }
        }
    }

    pub fn start(&mut self, out: &mut Vec<u8>, start: &SessionStart) {
        self.put_columns(out, start.session, start.at, None, "session", Tint::BOLD);
        let (ends, date) = (start.opening.ends, start.at.time.to_string());
        let vlan = start
            .opening
            .vlan
            .map(|vlan| format!(", VLAN {vlan}"))
            .unwrap_or_default();
        let late = if start.opening.handshake {
            ""
        } else {
            ", joined in mid-session"
        };
        out.put(&format!(
            " {} → {} on {} (UTC){vlan}{late}\n",
            ends[Side::Client],
            ends[Side::Server],
            &date[..10]
        ));
    }

    pub fn finding(&mut self, out: &mut Vec<u8>, finding: &Finding) {
        let (severity, tint) = (finding.severity(), Tint::of_severity(finding.severity()));
        self.put_columns(
            out,
            finding.session,
            finding.at,
            finding.from,
            severity.name(),
            tint,
        );
        out.put(&format!(
            " {}: {}\n",
            tint.paint(finding.rule.id(), self.has_color),
            explanation(finding)
        ));
    }

    pub fn end(&mut self, out: &mut Vec<u8>, summary: &Summary) {
        self.put_columns(
            out,
            summary.start.session,
            summary.end,
            None,
            "end",
            Tint::BOLD,
        );
        let dialect = summary
            .dialect
            .as_ref()
            .map(|(dialect, evidence)| format!("; {dialect} ({evidence})"))
            .unwrap_or_default();
        out.put(&format!(" {}{dialect}\n", summary.reason.describe()));
    }
}
