//! The timeline's lines. Each has a prefix (time, packet, session and sender), a name and details.

use super::describe::{explanation, item_lines, put_details, title};
use super::text_fields::TextFields;
use crate::base::put::Put;
use crate::base::{Side, hex};
use crate::check::{Finding, Severity};
use crate::event::{Event, EventType, SessionStart};
use crate::output::ansi::Tint;
use crate::output::file_column::FileColumn;
use crate::record::DescribedRecord;
use crate::sink::Summary;
use crate::trace::{LinePlace, SubcommandCache};
use crate::wire::telnet::TokenKind;

const PACKET_COLUMNS: usize = 7;
const SESSION_COLUMNS: usize = 4;
const SENDER_COLUMNS: usize = 8;
const NAME_COLUMNS: usize = 19;

const HEX_INDENT: usize = 8;
const HEX_ROW_BYTES: usize = 16;
/// Two digits a byte, with spaces between.
const HEX_COLUMNS: usize = 3 * HEX_ROW_BYTES - 1;

/// The columns before the name.
fn put_place(out: &mut Vec<u8>, place: LinePlace, has_color: bool) {
    Tint::DIM.around(out, has_color, |out| {
        place.at.time.write_clock(out);
        out.put_spaces(1 + padding(place.at.packet.number, PACKET_COLUMNS));
        out.put_number(place.at.packet.number);
        out.put("  #");
        out.put_number(place.session);
        out.put_spaces(1 + padding(place.session, SESSION_COLUMNS));
    });
    match place.from {
        Some(side) => Tint::of_side(side).put(out, has_color, sender(side)),
        None => out.put_spaces(SENDER_COLUMNS),
    }
    out.put("  ");
}

/// How many of the columns the number leaves free.
fn padding(number: u64, columns: usize) -> usize {
    let digits = number.checked_ilog10().unwrap_or(0) as usize + 1;
    columns.saturating_sub(digits)
}

fn sender(side: Side) -> &'static str {
    match side {
        Side::Client => "client →",
        Side::Server => "server ←",
    }
}

pub struct Timeline {
    has_color: bool,
    shows_hex: bool,
    files: FileColumn,
    /// For the lines that are not events.
    name_columns: usize,
    subcommands: SubcommandCache,
    /// The events of a packet have one place, so the latest is kept with its prefix. Without
    /// that, `decode` runs 36% more instructions on forms.
    place: Option<LinePlace>,
    prefix_text: Vec<u8>,
}

impl Timeline {
    pub fn new(has_color: bool, shows_hex: bool, files: FileColumn) -> Timeline {
        Timeline {
            has_color,
            shows_hex,
            files,
            name_columns: NAME_COLUMNS,
            subcommands: SubcommandCache::default(),
            place: None,
            prefix_text: Vec::new(),
        }
    }

    /// For findings alone, where the longest name is that of a severity.
    pub fn of_findings(has_color: bool, files: FileColumn) -> Timeline {
        let shows_hex = false;
        Timeline {
            name_columns: Severity::Warning.name().len(),
            ..Timeline::new(has_color, shows_hex, files)
        }
    }

    pub fn start(&mut self, out: &mut Vec<u8>, start: &SessionStart) {
        self.put_prefix(out, LinePlace::of_start(start));
        self.put_name(out, "session", Tint::BOLD);

        let client = start.opening.ends[Side::Client];
        let server = start.opening.ends[Side::Server];
        let time = start.at.time.to_string();
        let date = &time[.."YYYY-MM-DD".len()];
        out.put(&format!(" {client} → {server} on {date} (UTC)"));
        if let Some(vlan) = start.opening.vlan {
            out.put(&format!(", VLAN {vlan}"));
        }
        if !start.opening.handshake {
            out.put(", joined in mid-session");
        }
        out.push(b'\n');
    }

    pub fn event(&mut self, out: &mut Vec<u8>, event: &Event<'_>) {
        self.put_prefix(out, LinePlace::of_head(event.head));
        if !try_put_usual_data(out, event) {
            let put_rest = |out: &mut Vec<u8>| put_name_and_details(out, event, self.has_color);
            self.subcommands.put(out, event, put_rest);
        }
        if self.shows_hex {
            self.put_hex_rows(out, event);
        }
    }

    pub fn record(&mut self, out: &mut Vec<u8>, record: &DescribedRecord) {
        for line in item_lines(record, self.has_color) {
            self.put_prefix(out, LinePlace::of_head(record.head()));
            self.put_name(out, &line.title, Tint::CYAN);
            out.push(b' ');
            out.put(&line.details);
            out.truncate(out.trim_ascii_end().len());
            out.push(b'\n');
        }
    }

    pub fn finding(&mut self, out: &mut Vec<u8>, finding: &Finding) {
        let tint = Tint::of_severity(finding.severity());
        self.put_prefix(out, LinePlace::of_finding(finding));
        self.put_name(out, finding.severity().name(), tint);

        out.push(b' ');
        tint.put(out, self.has_color, finding.rule.id());
        out.put(": ");
        out.put(&explanation(finding));
        out.push(b'\n');
    }

    pub fn end(&mut self, out: &mut Vec<u8>, summary: &Summary) {
        self.put_prefix(out, LinePlace::of_end(summary));
        self.put_name(out, "end", Tint::BOLD);

        out.push(b' ');
        out.put(summary.reason.describe());
        if let Some((dialect, evidence)) = &summary.dialect {
            out.put(&format!("; {dialect} ({evidence})"));
        }
        out.push(b'\n');
    }

    fn put_prefix(&mut self, out: &mut Vec<u8>, place: LinePlace) {
        if self.place != Some(place) {
            self.replace_prefix(place);
        }
        out.extend_from_slice(&self.prefix_text);
    }

    fn replace_prefix(&mut self, place: LinePlace) {
        self.place = Some(place);
        self.prefix_text.clear();
        self.files
            .put(&mut self.prefix_text, place.at, self.has_color);
        put_place(&mut self.prefix_text, place, self.has_color);
    }

    fn put_name(&self, out: &mut Vec<u8>, name: &str, tint: Tint) {
        tint.put(out, self.has_color, name);
        out.put_spaces(self.name_columns.saturating_sub(name.len()));
    }

    /// The raw bytes, in rows of an offset, hex and ASCII.
    fn put_hex_rows(&self, out: &mut Vec<u8>, event: &Event<'_>) {
        let mut offset = event.head.offset;
        for bytes in event.token.raw.chunks(HEX_ROW_BYTES) {
            let (digits, ascii) = hex::columns(bytes, event.token.kind.code_page());
            let row = format!("{offset:06x}  {digits:HEX_COLUMNS$}  {ascii}");
            out.put_spaces(HEX_INDENT);
            Tint::DIM.put(out, self.has_color, &row);
            out.push(b'\n');
            offset = offset.saturating_add(HEX_ROW_BYTES as u64);
        }
    }
}

/// Writes an event's line from the name on.
fn put_name_and_details(out: &mut Vec<u8>, event: &Event<'_>, has_color: bool) {
    let name = title(event);
    name_tint(event).put(out, has_color, name);
    out.put_spaces(NAME_COLUMNS.saturating_sub(name.len()));
    put_details(&mut TextFields::new(out, has_color), event);
    // Without details, the line would end in the name's padding.
    out.truncate(out.trim_ascii_end().len());
    out.push(b'\n');
}

/// A shorter way to the same text: nearly all that the cache does not hold is such data. Without
/// it, `decode` runs 8% more instructions on forms.
fn try_put_usual_data(out: &mut Vec<u8>, event: &Event<'_>) -> bool {
    const NAME: &str = "data";
    let token = &event.token;
    let is_usual = event.is_plain_text();
    if is_usual {
        out.put(NAME);
        out.extend_from_slice(&[b' '; NAME_COLUMNS - NAME.len() + 1]);
        out.push(b'"');
        out.extend_from_slice(token.body);
        out.put("\"\n");
    }
    is_usual
}

fn name_tint(event: &Event<'_>) -> Tint {
    match event.event_type() {
        EventType::Data if matches!(event.token.kind, TokenKind::Opaque(_)) => Tint::RED,
        EventType::Data => Tint::PLAIN,
        EventType::Command => Tint::YELLOW,
        EventType::Negotiation | EventType::Subnegotiation => Tint::MAGENTA,
        EventType::Det => Tint::CYAN,
        EventType::Gap => Tint::RED,
    }
}
