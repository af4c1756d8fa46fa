//! The events of a capture, filtered, as the timeline or as a trace.

use super::file_column::FileColumn;
use super::moment::{GivenTime, Period};
use super::out::Out;
use super::report::Report;
use super::timeline::{Timeline, title};
use crate::base::{Side, Time};
use crate::check::Finding;
use crate::decode::Protocol;
use crate::event::{Event, SessionStart};
use crate::record::DescribedRecord;
use crate::sink::{Decoded, Needs, PrintedText, Printer, Secrets, Sink, Summary};
use crate::trace::TraceWriter;

/// What `EventFilter::types` may hold.
pub const TYPES: [&str; 11] = [
    "session",
    "data",
    "command",
    "negotiation",
    "subnegotiation",
    "det",
    Protocol::Tn3270.name(),
    Protocol::Tn5250.name(),
    "gap",
    "finding",
    "end",
];

/// An empty list lets everything through.
#[derive(Clone, Default)]
pub struct EventFilter {
    pub from: Option<Side>,
    pub types: Vec<String>,
    pub names: Vec<String>,
    pub period: Period,
}

/// What a filter tests of an event or a finding.
struct FilterSubject {
    type_name: &'static str,
    /// Either one may match.
    names: [&'static str; 2],
    from: Option<Side>,
    time: Time,
}

impl FilterSubject {
    fn of_event(event: &Event<'_>) -> FilterSubject {
        FilterSubject {
            type_name: event.event_type().name(),
            names: [event.name(), title(event)],
            from: Some(event.head.from),
            time: event.head.at.time,
        }
    }

    fn of_record(record: &DescribedRecord) -> FilterSubject {
        FilterSubject {
            type_name: record.type_name(),
            names: [record.name(); 2],
            from: Some(record.head().from),
            time: record.head().at.time,
        }
    }

    fn of_finding(finding: &Finding) -> FilterSubject {
        FilterSubject {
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

impl EventFilter {
    fn is_empty(&self) -> bool {
        self.from.is_none()
            && self.types.is_empty()
            && self.names.is_empty()
            && self.period.is_unbounded()
    }

    fn admits(&self, entry: &FilterSubject, start: Time) -> bool {
        self.admits_type(entry.type_name)
            && self.from.is_none_or(|side| entry.from == Some(side))
            && self.admits_name(entry)
            && self.period.contains(entry.time, start)
    }

    fn admits_type(&self, type_name: &str) -> bool {
        self.types.is_empty() || self.types.iter().any(|wanted| wanted == type_name)
    }

    fn admits_name(&self, entry: &FilterSubject) -> bool {
        self.names.is_empty() || self.names.iter().any(|wanted| entry.has_name(wanted))
    }

    /// A session's first and last line say whose events these are, so only a choice of types or
    /// names drops them.
    fn admits_session_line(&self, type_name: &str) -> bool {
        self.admits_type(type_name) && self.names.is_empty()
    }
}

#[derive(Clone, Copy)]
pub enum DecodeLayout {
    Timeline { shows_hex: bool, files: FileColumn },
    Trace,
}

pub struct Decode {
    out: Out,
    layout: DecodeLayout,
    redacts: bool,
    filter: EventFilter,
}

impl Decode {
    pub fn new(out: Out, layout: DecodeLayout, redacts: bool, filter: EventFilter) -> Decode {
        Decode {
            out,
            layout,
            redacts,
            filter,
        }
    }

    pub fn new_printer(&self) -> Box<dyn Printer> {
        let has_color = self.out.has_color;
        Box::new(EventPrinter::new(
            self.layout,
            has_color,
            self.redacts,
            &self.filter,
        ))
    }
}

impl Sink for Decode {
    fn needs(&self) -> Needs {
        Needs {
            events: true,
            findings: true,
            secrets: Secrets::masked_if(self.redacts),
            ..Needs::default()
        }
    }

    fn printer(&self) -> Option<Box<dyn Printer>> {
        Some(self.new_printer())
    }

    fn texts(&mut self, texts: &[PrintedText<'_>]) {
        self.out.put_texts(texts);
    }
}

impl Report for Decode {
    fn out(&mut self) -> &mut Out {
        &mut self.out
    }

    fn moments(&self) -> Vec<(&'static str, GivenTime)> {
        self.filter.period.moments()
    }

    fn lists_findings(&self) -> bool {
        true
    }
}

enum DecodeFormat {
    Text(Timeline),
    Json(TraceWriter),
}

pub struct EventPrinter {
    format: DecodeFormat,
    /// `None` in place of an empty one, to save the work for each event.
    filter: Option<EventFilter>,
    /// Of the first session. The filter's times may be counted from it.
    start: Time,
}

impl EventPrinter {
    pub fn new(
        layout: DecodeLayout,
        has_color: bool,
        redacts: bool,
        filter: &EventFilter,
    ) -> EventPrinter {
        let format = match layout {
            DecodeLayout::Timeline { shows_hex, files } => {
                DecodeFormat::Text(Timeline::new(has_color, shows_hex, files))
            }
            DecodeLayout::Trace => DecodeFormat::Json(TraceWriter::new(redacts)),
        };
        EventPrinter {
            format,
            filter: (!filter.is_empty()).then(|| filter.clone()),
            start: Time::default(),
        }
    }

    fn admits(&self, entry: impl FnOnce() -> FilterSubject) -> bool {
        self.filter
            .as_ref()
            .is_none_or(|filter| filter.admits(&entry(), self.start))
    }

    fn put_start(&mut self, out: &mut Vec<u8>, start: &SessionStart) {
        if let Some(filter) = &self.filter
            && !filter.admits_session_line("session")
        {
            return;
        }
        match &mut self.format {
            DecodeFormat::Text(timeline) => timeline.start(out, start),
            DecodeFormat::Json(_) => TraceWriter::start(out, start),
        }
    }

    fn put_event(&mut self, out: &mut Vec<u8>, event: &Event<'_>) {
        if !self.admits(|| FilterSubject::of_event(event)) {
            return;
        }
        match &mut self.format {
            DecodeFormat::Text(timeline) => timeline.event(out, event),
            DecodeFormat::Json(trace) => trace.event(out, event),
        }
    }

    fn put_record(&mut self, out: &mut Vec<u8>, record: &DescribedRecord) {
        if !self.admits(|| FilterSubject::of_record(record)) {
            return;
        }
        match &mut self.format {
            DecodeFormat::Text(timeline) => timeline.record(out, record),
            DecodeFormat::Json(_) => TraceWriter::record(out, record),
        }
    }

    fn put_finding(&mut self, out: &mut Vec<u8>, finding: &Finding) {
        if !self.admits(|| FilterSubject::of_finding(finding)) {
            return;
        }
        match &mut self.format {
            DecodeFormat::Text(timeline) => timeline.finding(out, finding),
            DecodeFormat::Json(_) => TraceWriter::finding(out, finding),
        }
    }

    fn put_end(&mut self, out: &mut Vec<u8>, summary: &Summary) {
        if let Some(filter) = &self.filter
            && !filter.admits_session_line("end")
        {
            return;
        }
        match &mut self.format {
            DecodeFormat::Text(timeline) => timeline.end(out, summary),
            DecodeFormat::Json(_) => TraceWriter::end(out, summary),
        }
    }
}

impl Printer for EventPrinter {
    fn print(&mut self, out: &mut Vec<u8>, decoded: Decoded<'_>) {
        match decoded {
            Decoded::Begin(time) => self.start = time,
            Decoded::Start(start) => self.put_start(out, start),
            Decoded::Event(event) => self.put_event(out, event),
            Decoded::Record(record) => self.put_record(out, record),
            Decoded::Finding(finding) => self.put_finding(out, finding),
            Decoded::End(summary) => self.put_end(out, summary),
            _ => {}
        }
    }
}
