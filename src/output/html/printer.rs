//! Makes the records of the sessions' results.

use foldhash::HashMap;
use serde_json::{Value, json};

use super::frames::FrameRecords;
use super::map::digest;
use super::record::{RecordKind, put_record};
use crate::base::printable::printable;
use crate::base::{PacketId, Side};
use crate::check::Finding;
use crate::event::Head;
use crate::form::Form;
use crate::login::Attempt;
use crate::map::{Mapper, ScreenKey};
use crate::output::shared_names::SharedNames;
use crate::output::text::{duration_text, shortened};
use crate::output::timeline::{self, ItemLine};
use crate::screen::EnteredLine;
use crate::sink::{Decoded, Printer, Summary};
use crate::step::Step;

/// The page has no more of an event's details.
const DETAIL_CHARACTERS: usize = 2000;

pub struct RecordPrinter {
    names: SharedNames,
    /// For each open session that has had a frame.
    frames: HashMap<u64, FrameRecords>,
    mapper: Mapper,
}

impl RecordPrinter {
    pub fn new(names: SharedNames, mapper: Mapper) -> RecordPrinter {
        RecordPrinter {
            names,
            frames: HashMap::default(),
            mapper,
        }
    }

    /// With its file, if there are several.
    fn packet(&self, packet: PacketId) -> Value {
        match packet.file {
            Some(_) => self.names.of_packet(packet).into(),
            None => packet.number.into(),
        }
    }

    fn put_timeline_row(&self, out: &mut Vec<u8>, head: &Head, class: &str, line: ItemLine) {
        let row = json!([
            head.index,
            head.at.time.clock(),
            self.packet(head.at.packet),
            head.from,
            class,
            line.title,
            shortened(line.details, DETAIL_CHARACTERS),
        ]);
        put_record(out, RecordKind::Event, head.session, &row);
    }

    fn finding(&self, finding: &Finding) -> Value {
        json!({
            "event": finding.event,
            "packet": self.packet(finding.at.packet),
            "from": finding.from,
            "severity": finding.severity().name(),
            "rule": finding.rule.id(),
            "text": timeline::explanation(finding),
            "affectsReading": finding.rule.affects_reading(),
        })
    }

    fn attempt(&self, attempt: &Attempt) -> Value {
        json!({
            "event": attempt.input.last_event,
            "time": attempt.input.at.time,
            "packet": self.packet(attempt.input.at.packet),
            "kind": attempt.kind.name(),
            "user": attempt.user.as_deref().map(printable),
            "password": attempt.password.as_deref().map(printable),
            "via": attempt.via.as_deref().map(printable),
            "result": attempt.result.name(),
            "evidence": printable(&attempt.evidence.to_string()),
        })
    }

    fn summary(&self, summary: &Summary) -> Value {
        let start = summary.start;
        let findings = summary.findings;
        json!({
            "file": self.names.of_input(start.opening.file),
            "client": start.opening.ends[Side::Client],
            "server": start.opening.ends[Side::Server],
            "start": start.at.time,
            "length": duration_text(summary.end.time.since(start.at.time)),
            "kind": summary.protocol.name(),
            "dialect": summary.dialect.as_ref().map(|(dialect, _)| dialect.to_string()),
            "lu": summary.lu_name.as_deref().map(printable),
            "user": summary.login.user.as_deref().map(printable),
            "login": summary.login.result.map(|result| result.name()),
            "encrypted": summary.is_encrypted,

            "findings": [findings.errors, findings.warnings, findings.notes],
        })
    }
}

fn form_step(step: &Step, form: &Form) -> Value {
    let mut values = Vec::new();
    for value in &form.values {
        let text = value.text.as_deref().map(printable);
        values.push(json!([printable(&value.label.text), text]));
    }
    for position in &form.selected {
        values.push(json!(["selected", position.to_string()]));
    }
    json!({
        "event": step.input.last_event,
        "time": step.input.at.time,
        "user": step.user.as_deref().map(printable),
        "place": printable(&form.title()),
        "key": form.key(),
        "values": values,
    })
}

fn line_step(line: &EnteredLine) -> Value {
    json!({
        "event": line.event,
        "latePrompt": line.late_prompt,
        "time": line.at.time,
        "user": line.user.as_deref().map(printable),
        "place": printable(&line.prompt),
        "text": line.text.as_deref().map(printable),
        "uncertain": !line.is_certain,
    })
}

impl Printer for RecordPrinter {
    fn print(&mut self, out: &mut Vec<u8>, decoded: Decoded<'_>) {
        let Some(session) = decoded.session() else {
            return;
        };
        let (kind, record) = match decoded {
            Decoded::Event(event) => {
                let line = ItemLine {
                    title: timeline::title(event).into(),
                    details: timeline::details(event),
                };
                return self.put_timeline_row(out, event.head, event.event_type().name(), line);
            }
            Decoded::Record(record) => {
                let has_color = false;
                for line in timeline::item_lines(record, has_color) {
                    self.put_timeline_row(out, record.head(), "record", line);
                }
                return;
            }
            Decoded::Frame(frame) => {
                return self
                    .frames
                    .entry(session)
                    .or_default()
                    .put_frame(out, frame);
            }
            Decoded::Step(step) => match step.form() {
                Some(form) => (RecordKind::Step, form_step(step, form)),
                None => return,
            },
            Decoded::Entered(line) => (RecordKind::Step, line_step(line)),
            Decoded::Finding(finding) => (RecordKind::Finding, self.finding(finding)),
            Decoded::Login(attempt) => (RecordKind::Login, self.attempt(attempt)),
            Decoded::Visit(visit) => {
                let key = ScreenKey::of_visit(visit);
                let record = json!([digest(&key), visit.frame, visit.time]);
                self.mapper.add(visit, key);
                (RecordKind::Visit, record)
            }
            Decoded::End(summary) => {
                self.mapper.end_session(session);
                self.frames.remove(&session);
                (RecordKind::Summary, self.summary(summary))
            }
            Decoded::Begin(_) | Decoded::Start(_) | Decoded::Line(_) => return,
        };
        put_record(out, kind, session, &record);
    }
}
