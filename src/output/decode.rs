//! The events of a capture, filtered, as the timeline or as a trace.

use super::timeline::{Timeline, title};
use super::{Moment, Out, Report};
use crate::base::{Side, Time};
use crate::check::Finding;
use crate::event::{Event, SessionStart};
use crate::sink::{Needs, Secrets, Sink, Summary};
use crate::trace::TraceWriter;

pub const TYPES: [&str; 9] = [
    "session",
    "data",
    "command",
    "negotiation",
    "subnegotiation",
    "det",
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

impl Filter {
    fn is_empty(&self) -> bool {
        self.from.is_none()
            && self.types.is_empty()
            && self.names.is_empty()
            && self.since.is_none()
            && self.until.is_none()
    }

    fn has_type(&self, name: &str) -> bool {
        self.types.is_empty() || self.types.iter().any(|wanted| wanted == name)
    }

    fn admits(
        &self,
        kind: &str,
        names: [&str; 2],
        from: Option<Side>,
        time: Time,
        start: Time,
    ) -> bool {
        self.has_type(kind)
            && self.from.is_none_or(|side| from == Some(side))
            && (self.names.is_empty()
                || self
                    .names
                    .iter()
                    .any(|wanted| names.iter().any(|name| name.eq_ignore_ascii_case(wanted))))
            && self.since.is_none_or(|since| time >= since.resolve(start))
            && self.until.is_none_or(|until| time <= until.resolve(start))
    }
}

enum Format {
    Text(Timeline),
    Json(TraceWriter),
}

pub struct Decode {
    out: Out,
    format: Format,
    filter: Option<Filter>,
    redacts: bool,
    start: Option<Time>,
}

impl Decode {
    pub fn new(out: Out, is_json: bool, shows_hex: bool, redacts: bool, filter: Filter) -> Decode {
        let format = if is_json {
            Format::Json(TraceWriter::new(redacts))
        } else {
            Format::Text(Timeline::new(out.has_color, shows_hex))
        };
        Decode {
            out,
            format,
            filter: Some(filter).filter(|filter| !filter.is_empty()),
            redacts,
            start: None,
        }
    }

    /// A session's first and last line say whose events these are, so only a choice of types or names drops them.
    fn shows_frame_line(&self, kind: &str) -> bool {
        self.filter
            .as_ref()
            .is_none_or(|filter| filter.has_type(kind) && filter.names.is_empty())
    }
}

impl Sink for Decode {
    fn needs(&self) -> Needs {
        Needs {
            events: true,
            findings: true,
            secrets: if self.redacts {
                Secrets::Mask
            } else {
                Secrets::Ignore
            },
            ..Needs::default()
        }
    }

    fn start(&mut self, start: &SessionStart) {
        self.start.get_or_insert(start.at.time);
        match (self.shows_frame_line("session"), &mut self.format) {
            (true, Format::Text(timeline)) => timeline.start(&mut self.out.buffer, start),
            (true, Format::Json(_)) => TraceWriter::start(&mut self.out.buffer, start),
            (false, _) => {}
        }
        self.out.send_if_full();
    }

    fn event(&mut self, event: &Event<'_>) {
        if let Some(filter) = &self.filter
            && !filter.admits(
                event.event_type().name(),
                [event.name(), title(event)],
                Some(event.head.from),
                event.head.at.time,
                self.start.unwrap_or_default(),
            )
        {
            return;
        }
        match &mut self.format {
            Format::Text(timeline) => timeline.event(&mut self.out.buffer, event),
            Format::Json(trace) => trace.event(&mut self.out.buffer, event),
        }
        self.out.send_if_full();
    }

    fn finding(&mut self, finding: &Finding) {
        let (names, start) = (
            [finding.rule.id(), finding.severity().name()],
            self.start.unwrap_or_default(),
        );
        match (
            self.filter.as_ref().is_none_or(|filter| {
                filter.admits("finding", names, finding.from, finding.at.time, start)
            }),
            &mut self.format,
        ) {
            (true, Format::Text(timeline)) => timeline.finding(&mut self.out.buffer, finding),
            (true, Format::Json(_)) => TraceWriter::finding(&mut self.out.buffer, finding),
            (false, _) => {}
        }
        self.out.send_if_full();
    }

    fn end(&mut self, summary: &Summary) {
        match (self.shows_frame_line("end"), &mut self.format) {
            (true, Format::Text(timeline)) => timeline.end(&mut self.out.buffer, summary),
            (true, Format::Json(_)) => TraceWriter::end(&mut self.out.buffer, summary),
            (false, _) => {}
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
