//! The events of a capture, filtered, as the timeline or as a trace.

use super::moment::Moment;
use super::out::Out;
use super::report::Report;
use super::timeline::{Timeline, title};
use crate::base::{Side, Time};
use crate::check::Finding;
use crate::event::{Event, SessionStart};
use crate::record::Record;
use crate::sink::{Needs, Secrets, Sink, Summary};
use crate::trace::TraceWriter;

/// What `Filter::types` may hold.
pub const TYPES: [&str; 10] = [
    "session",
    "data",
    "command",
    "negotiation",
    "subnegotiation",
    "det",
    Record::TYPE,
    "gap",
    "finding",
    "end",
];

/// An empty list lets everything through.
#[derive(Default)]
pub struct Filter {
    pub from: Option<Side>,
    pub types: Vec<String>,
    pub names: Vec<String>,
    pub since: Option<Moment>,
    pub until: Option<Moment>,
}

/// What a filter tests of an event or a finding.
struct Entry {
    type_name: &'static str,
    /// Either one may match.
    names: [&'static str; 2],
    from: Option<Side>,
    time: Time,
}

impl Entry {
    fn of_event(event: &Event<'_>) -> Entry {
        Entry {
            type_name: event.event_type().name(),
            names: [event.name(), title(event)],
            from: Some(event.head.from),
            time: event.head.at.time,
        }
    }

    fn of_record(record: &Record) -> Entry {
        Entry {
            type_name: Record::TYPE,
            names: [record.name(); 2],
            from: Some(record.head.from),
            time: record.head.at.time,
        }
    }

    fn of_finding(finding: &Finding) -> Entry {
        Entry {
            type_name: "finding",
            names: [finding.rule.id(), finding.severity().name()],
            from: finding.from,
            time: finding.at.time,
        }
    }

    fn has_name(&self, wanted: &str) -> bool {
        self.names
            .iter()
            .any(|name| name.eq_ignore_ascii_case(wanted))
    }
}

impl Filter {
    fn is_empty(&self) -> bool {
        self.from.is_none()
            && self.types.is_empty()
            && self.names.is_empty()
            && self.since.is_none()
            && self.until.is_none()
    }

    fn admits(&self, entry: &Entry, start: Time) -> bool {
        self.admits_type(entry.type_name)
            && self.from.is_none_or(|side| entry.from == Some(side))
            && self.admits_name(entry)
            && self.admits_time(entry.time, start)
    }

    fn admits_type(&self, type_name: &str) -> bool {
        self.types.is_empty() || self.types.iter().any(|wanted| wanted == type_name)
    }

    fn admits_name(&self, entry: &Entry) -> bool {
        self.names.is_empty() || self.names.iter().any(|wanted| entry.has_name(wanted))
    }

    fn admits_time(&self, time: Time, start: Time) -> bool {
        self.since.is_none_or(|since| time >= since.resolve(start))
            && self.until.is_none_or(|until| time <= until.resolve(start))
    }

    /// A session's first and last line say whose events these are, so only a choice of types or
    /// names drops them.
    fn admits_session_line(&self, type_name: &str) -> bool {
        self.admits_type(type_name) && self.names.is_empty()
    }
}

enum Format {
    Text(Timeline),
    Json(TraceWriter),
}

pub struct Decode {
    out: Out,
    format: Format,
    /// `None` in place of an empty one, to save the work for each event.
    filter: Option<Filter>,
    redacts: bool,
    /// Of the first session. The filter's times may be counted from it.
    start: Option<Time>,
}

impl Decode {
    pub fn new(out: Out, is_json: bool, shows_hex: bool, redacts: bool, filter: Filter) -> Decode {
        let format = if is_json {
            Format::Json(TraceWriter::new(redacts))
        } else {
            Format::Text(Timeline::new(out.has_color, shows_hex))
        };
        let filter = if filter.is_empty() {
            None
        } else {
            Some(filter)
        };
        Decode {
            out,
            format,
            filter,
            redacts,
            start: None,
        }
    }

    fn admits(&self, entry: impl FnOnce() -> Entry) -> bool {
        let start = self.start.unwrap_or_default();
        self.filter
            .as_ref()
            .is_none_or(|filter| filter.admits(&entry(), start))
    }
}

impl Sink for Decode {
    fn needs(&self) -> Needs {
        let secrets = if self.redacts {
            Secrets::Mask
        } else {
            Secrets::Ignore
        };
        Needs {
            events: true,
            findings: true,
            secrets,
            ..Needs::default()
        }
    }

    fn start(&mut self, start: &SessionStart) {
        self.start.get_or_insert(start.at.time);
        if let Some(filter) = &self.filter
            && !filter.admits_session_line("session")
        {
            return;
        }
        match &mut self.format {
            Format::Text(timeline) => timeline.start(&mut self.out.buffer, start),
            Format::Json(_) => TraceWriter::start(&mut self.out.buffer, start),
        }
        self.out.send_if_full();
    }

    fn event(&mut self, event: &Event<'_>) {
        if !self.admits(|| Entry::of_event(event)) {
            return;
        }
        match &mut self.format {
            Format::Text(timeline) => timeline.event(&mut self.out.buffer, event),
            Format::Json(trace) => trace.event(&mut self.out.buffer, event),
        }
        self.out.send_if_full();
    }

    fn record(&mut self, record: &Record) {
        if !self.admits(|| Entry::of_record(record)) {
            return;
        }
        match &mut self.format {
            Format::Text(timeline) => timeline.record(&mut self.out.buffer, record),
            Format::Json(_) => TraceWriter::record(&mut self.out.buffer, record),
        }
        self.out.send_if_full();
    }

    fn finding(&mut self, finding: &Finding) {
        if !self.admits(|| Entry::of_finding(finding)) {
            return;
        }
        match &mut self.format {
            Format::Text(timeline) => timeline.finding(&mut self.out.buffer, finding),
            Format::Json(_) => TraceWriter::finding(&mut self.out.buffer, finding),
        }
        self.out.send_if_full();
    }

    fn end(&mut self, summary: &Summary) {
        if let Some(filter) = &self.filter
            && !filter.admits_session_line("end")
        {
            return;
        }
        match &mut self.format {
            Format::Text(timeline) => timeline.end(&mut self.out.buffer, summary),
            Format::Json(_) => TraceWriter::end(&mut self.out.buffer, summary),
        }
        self.out.send_if_full();
    }
}

impl Report for Decode {
    fn out(&mut self) -> &mut Out {
        &mut self.out
    }

    fn lists_findings(&self) -> bool {
        true
    }
}
