//! Ordinary sessions as plain lines of text.

use foldhash::HashMap;

use super::ansi::Tint;
use super::forms::{keys_and_selections, value_text};
use super::out::Out;
use super::report::Report;
use crate::base::Side;
use crate::base::printable::printable;
use crate::event::{Event, SessionStart};
use crate::screen::{Form, Search};
use crate::sink::{Needs, Sink, Summary, TranscriptLine};
use crate::telnet::Kind;
use crate::trace::JsonFields;
use crate::trace::fields::FieldWriter;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum LineFormat {
    Plain,
    Timestamped,
    Json,
}

pub struct Transcript {
    out: Out,
    format: LineFormat,
    /// Only the lines that it matches are written.
    search: Option<Search>,
    has_written: bool,
    /// The headings of the open sessions.
    headings: HashMap<u64, String>,
    /// The session whose heading was written last.
    current_session: Option<u64>,
}

impl Transcript {
    pub fn new(out: Out, format: LineFormat, search: Option<Search>) -> Transcript {
        Transcript {
            out,
            format,
            search,
            has_written: false,
            headings: HashMap::default(),
            current_session: None,
        }
    }

    fn write_json(&mut self, line: TranscriptLine<'_>) {
        JsonFields::line(&mut self.out.buffer, |json| {
            json.number("session", line.session);
            json.time("time", line.time);
            json.text("text", line.text);
        });
        self.out.send_if_full();
    }

    /// Sessions may overlap, so a heading comes at each change from one to another.
    fn write_text(&mut self, line: TranscriptLine<'_>) {
        let session = line.session;
        if self.current_session != Some(session)
            && let Some(heading) = self.headings.get(&session)
        {
            self.current_session = Some(session);
            self.out.line(Tint::BOLD.paint(heading, self.out.has_color));
        }
        if self.format == LineFormat::Timestamped {
            Tint::DIM.around(&mut self.out.buffer, self.out.has_color, |out| {
                line.time.write(out)
            });
            if !line.text.is_empty() {
                self.out.buffer.push(b' ');
            }
        }
        self.out.line(printable(line.text));
    }
}

impl Sink for Transcript {
    fn needs(&self) -> Needs {
        Needs {
            transcript: true,
            forms: true,
            events: true,
            ..Needs::default()
        }
    }

    fn start(&mut self, start: &SessionStart) {
        let session = start.session;
        let client = start.opening.ends[Side::Client];
        let server = start.opening.ends[Side::Server];
        let time = start.at.time;
        let heading = format!("--- session {session} · {client} → {server} · {time}");
        self.headings.insert(session, heading);
    }

    fn event(&mut self, event: &Event<'_>) {
        if let Kind::Gap(bytes) = event.token.kind {
            let side = event.head.from;
            let text = format!("[the capture missed {bytes} bytes from the {side}]");
            self.line(TranscriptLine {
                session: event.head.session,
                time: event.head.at.time,
                text: &text,
            });
        }
    }

    fn form(&mut self, form: &Form) {
        let mut parts: Vec<_> = form
            .values
            .iter()
            .map(|value| format!("{}: {}", value.label, value_text(value)))
            .collect();
        parts.extend(keys_and_selections(form));
        self.line(TranscriptLine {
            session: form.session,
            time: form.at.time,
            text: &format!("[form: {}]", parts.join("; ")),
        });
    }

    fn line(&mut self, line: TranscriptLine<'_>) {
        if self
            .search
            .as_ref()
            .is_some_and(|search| !search.is_in_line(line.text))
        {
            return;
        }
        self.has_written = true;
        match self.format {
            LineFormat::Json => self.write_json(line),
            LineFormat::Plain | LineFormat::Timestamped => self.write_text(line),
        }
    }

    fn end(&mut self, summary: &Summary) {
        self.headings.remove(&summary.start.session);
    }
}

impl Report for Transcript {
    fn out(&mut self) -> &mut Out {
        &mut self.out
    }

    fn conclude(&mut self) -> Option<String> {
        (self.search.is_some() && !self.has_written).then(|| "no line matches".into())
    }
}
