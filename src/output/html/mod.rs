//! One self-contained page. The capture goes in as JSON, and the script only ever sets it as text.
//!
//! Each record is a line: a letter for its kind, the session's number, a space, and JSON. The
//! script, `page.js`, parses a session's records only when it is opened.

use foldhash::HashMap;
use serde_json::{Map, Value, json};

use super::diff::changed_rows;
use super::forms::keys_and_selections;
use super::out::Out;
use super::palette::CssStyle;
use super::report::Report;
use super::text::{duration_text, message_lines, shortened};
use super::timeline::{self, ItemLine};
use crate::base::printable::printable;
use crate::base::put::Put;
use crate::base::{PacketId, Side};
use crate::check::Finding;
use crate::event::{Event, Head};
use crate::form::Field;
use crate::screen::{EnteredLine, Frame, Picture, Style, StyleFlags};
use crate::sink::{Decoded, Frames, Needs, Secrets, Sink, Steps, Summary};
use crate::step::Step;
use crate::trace::fields::attribute_words;

const PAGE: &str = include_str!("page.html");
const STYLE_SHEET: &str = include_str!("page.css");
const SCRIPT: &str = include_str!("page.js");

/// The page has no more of an event's details.
const DETAIL_CHARACTERS: usize = 2000;
/// Any further style is shown as the first.
const MOST_STYLES: usize = 100_000;
/// In place of a session's number, in the records that belong to the whole page.
const NO_SESSION: u64 = 0;

/// The classes of `page.css`.
const FLAG_CLASSES: [(StyleFlags, &str); 6] = [
    (StyleFlags::BOLD, "b"),
    (StyleFlags::FAINT, "f"),
    (StyleFlags::ITALIC, "i"),
    (StyleFlags::UNDERLINE, "u"),
    (StyleFlags::STRIKE, "s"),
    (StyleFlags::BLINK, "k"),
];

#[derive(Clone, Copy)]
enum RecordKind {
    Page,
    Style,
    Event,
    Finding,
    Frame,
    Form,
    Typed,
    Summary,
}

impl RecordKind {
    fn letter(self) -> char {
        match self {
            RecordKind::Page => 'P',
            RecordKind::Style => 'Y',
            RecordKind::Event => 'E',
            RecordKind::Finding => 'N',
            RecordKind::Frame => 'F',
            RecordKind::Form => 'R',
            RecordKind::Typed => 'T',
            RecordKind::Summary => 'S',
        }
    }
}

pub struct Html {
    out: Out,
    reveal: bool,
    /// The styles are numbered in the order of their records.
    style_numbers: HashMap<Style, usize>,
    /// Each open session's latest picture. A frame gives only what differs from it.
    previous: HashMap<u64, Picture>,
}

impl Html {
    pub fn new(mut out: Out, title: &str, reveal: bool) -> Html {
        let (before_records, _) = split_page();
        out.buffer
            .put(&before_records.replace("{style}", STYLE_SHEET));
        let mut html = Html {
            out,
            reveal,
            style_numbers: HashMap::default(),
            previous: HashMap::default(),
        };
        let record = json!({"title": printable(title), "reveal": reveal});
        html.write_record(RecordKind::Page, NO_SESSION, record);
        html
    }

    /// With `<` escaped, nothing in a record can end the element that holds it.
    fn write_record(&mut self, kind: RecordKind, session: u64, record: Value) {
        let letter = kind.letter();
        let json = record.to_string().replace('<', "\\u003c");
        self.out.line(format_args!("{letter}{session} {json}"));
    }

    fn write_timeline_row(&mut self, head: &Head, class: &str, line: ItemLine) {
        let row = json!([
            head.index,
            head.at.time.clock(),
            packet_text(head.at.packet),
            head.from,
            class,
            line.title,
            shortened(line.details, DETAIL_CHARACTERS),
        ]);
        self.write_record(RecordKind::Event, head.session, row);
    }

    /// Writes the record of a style that is new.
    fn style_number(&mut self, style: Style) -> usize {
        if let Some(&number) = self.style_numbers.get(&style) {
            return number;
        }
        let number = self.style_numbers.len();
        if number >= MOST_STYLES {
            return 0;
        }
        self.write_record(RecordKind::Style, NO_SESSION, style_record(style));
        self.style_numbers.insert(style, number);
        number
    }

    /// The spans of each row that has changed, by the row's number.
    fn changed_spans(&mut self, before: &Picture, picture: &Picture) -> Map<String, Value> {
        let mut rows = Map::new();
        for y in changed_rows(before, picture) {
            let mut spans = Vec::new();
            for span in picture.spans(y) {
                let style = self.style_number(span.style);
                spans.push(json!([span.text, style, span.columns]));
            }
            rows.insert(y.to_string(), Value::Array(spans));
        }
        rows
    }

    fn take_event(&mut self, event: &Event<'_>) {
        let line = ItemLine {
            title: timeline::title(event).into(),
            details: timeline::details(event),
        };
        self.write_timeline_row(event.head, event.event_type().name(), line);
    }

    fn take_finding(&mut self, finding: &Finding) {
        let record = json!({
            "event": finding.event,
            "packet": packet_text(finding.at.packet),
            "from": finding.from,
            "severity": finding.severity().name(),
            "rule": finding.rule.id(),
            "text": timeline::explanation(finding),
        });
        self.write_record(RecordKind::Finding, finding.session, record);
    }

    fn take_frame(&mut self, frame: &Frame) {
        let picture = &frame.picture;
        let before = self.previous.insert(frame.session, picture.clone());
        let before = before.unwrap_or_default();
        let rows = self.changed_spans(&before, picture);
        let fields = if picture.fields == before.fields {
            Value::Null
        } else {
            picture.fields.iter().map(field_json).collect()
        };
        let messages: Vec<_> = message_lines(frame).map(printable).collect();
        let record = json!({
            "event": frame.event,
            "time": frame.at.time,
            "cause": frame.cause.to_string(),
            "incomplete": frame.may_be_incomplete,
            "width": picture.size.width,
            "height": picture.size.height,
            "cursor": picture.shows_cursor.then_some(picture.cursor),
            "rows": rows,
            "fields": fields,
            "messages": messages,
        });
        self.write_record(RecordKind::Frame, frame.session, record);
    }

    fn take_step(&mut self, step: &Step) {
        let Some(form) = step.form() else {
            return;
        };
        let mut values = Vec::new();
        for value in &form.values {
            let text = value.text.as_deref().map(printable);
            values.push(json!([printable(&value.label.text), text]));
        }
        let record = json!({
            "event": step.input.last_event,
            "time": step.input.at.time.clock(),
            "keys": keys_and_selections(form),
            "values": values,
        });
        self.write_record(RecordKind::Form, step.session, record);
    }

    fn take_entered(&mut self, line: &EnteredLine) {
        let record = json!({
            "event": line.event,
            "time": line.at.time.clock(),
            "prompt": printable(&line.prompt),
            "text": line.text.as_deref().map(printable),
            "uncertain": !line.is_certain,
        });
        self.write_record(RecordKind::Typed, line.session, record);
    }

    fn take_end(&mut self, summary: &Summary) {
        let start = summary.start;
        let findings = summary.findings;
        self.previous.remove(&start.session);
        let record = json!({
            "client": start.opening.ends[Side::Client],
            "server": start.opening.ends[Side::Server],
            "start": start.at.time,
            "length": duration_text(summary.end.time.since(start.at.time)),
            "kind": summary.protocol.name(),
            "dialect": summary.dialect.as_ref().map(|(dialect, _)| dialect.to_string()),
            "undrawn": summary.protocol.undrawn(),
            "frames": summary.frames,
            "findings": [findings.errors, findings.warnings, findings.notes],
        });
        self.write_record(RecordKind::Summary, start.session, record);
    }
}

/// What comes before the records, and what comes after.
fn split_page() -> (&'static str, &'static str) {
    PAGE.split_once("{records}")
        .expect("the page has a place for the records")
}

/// Folders are left out, since the page is for other people.
fn packet_text(packet: PacketId) -> Value {
    match packet.file {
        Some(_) => packet.without_folders().into(),
        None => packet.number.into(),
    }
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

impl Sink for Html {
    fn needs(&self) -> Needs {
        Needs {
            events: true,
            findings: true,
            frames: Frames::All,
            steps: Steps::Entered,
            transcript: false,
            entered: true,
            logins: true,
            secrets: Secrets::masked_if(!self.reveal),
            summary: false,
        }
    }

    fn take(&mut self, decoded: Decoded<'_>) {
        match decoded {
            Decoded::Event(event) => self.take_event(event),
            Decoded::Record(record) => {
                let has_color = false;
                for line in timeline::item_lines(record, has_color) {
                    self.write_timeline_row(record.head(), "record", line);
                }
            }
            Decoded::Finding(finding) => self.take_finding(finding),
            Decoded::Frame(frame) => self.take_frame(frame),
            Decoded::Step(step) => self.take_step(step),
            Decoded::Entered(line) => self.take_entered(line),
            Decoded::End(summary) => self.take_end(summary),
            _ => {}
        }
    }
}

impl Report for Html {
    fn out(&mut self) -> &mut Out {
        &mut self.out
    }

    fn conclude(&mut self) -> Option<String> {
        let (_, after_records) = split_page();
        self.out
            .buffer
            .put(&after_records.replace("{script}", SCRIPT));
        None
    }
}
