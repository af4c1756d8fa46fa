//! Sessions as plain lines of text.

use foldhash::HashMap;

use super::ansi::Tint;
use super::file_column;
use super::forms::{keys_and_selections, value_text};
use super::out::Out;
use super::report::Report;
use crate::base::Side;
use crate::base::printable::printable;
use crate::base::put::Put;
use crate::event::{Event, SessionStart};
use crate::form::Form;
use crate::screen::Search;
use crate::sink::{Decoded, Needs, PrintedText, Printer, Sink, Steps, TranscriptLine};
use crate::trace::JsonFields;
use crate::trace::fields::FieldWriter;
use crate::wire::telnet::TokenKind;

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
            headings: HashMap::default(),
            current_session: None,
        }
    }

    fn take_start(&mut self, start: &SessionStart) {
        let session = start.session;
        let client = start.opening.ends[Side::Client];
        let server = start.opening.ends[Side::Server];
        let time = start.at.time;
        let mut heading = format!("--- session {session} · {client} → {server} · {time}");
        heading += &file_column::in_heading(start.at);
        self.headings.insert(session, heading);
    }
}

impl Sink for Transcript {
    fn needs(&self) -> Needs {
        Needs {
            transcript: true,
            steps: Steps::Entered,
            events: true,
            ..Needs::default()
        }
    }

    fn take(&mut self, decoded: Decoded<'_>) {
        match decoded {
            Decoded::Start(start) => self.take_start(start),
            Decoded::End(summary) => {
                self.headings.remove(&summary.start.session);
            }
            _ => {}
        }
    }

    fn printer(&self) -> Option<Box<dyn Printer>> {
        Some(Box::new(LinePrinter {
            format: self.format,
            search: self.search.clone(),
            has_color: self.out.has_color,
        }))
    }

    /// Sessions may overlap, so a heading comes at each change from one to another.
    fn texts(&mut self, texts: &[PrintedText<'_>]) {
        for &PrintedText { session, bytes } in texts {
            if self.format != LineFormat::Json
                && self.current_session != Some(session)
                && let Some(heading) = self.headings.get(&session)
            {
                self.current_session = Some(session);
                Tint::BOLD.put(&mut self.out.buffer, self.out.has_color, heading);
                self.out.buffer.push(b'\n');
            }
            self.out.put(bytes);
        }
    }
}

impl Report for Transcript {
    fn out(&mut self) -> &mut Out {
        &mut self.out
    }

    fn conclude(&mut self) -> Option<String> {
        let remark = match self.search {
            Some(_) => "no line matches",
            None => "the transcript has no lines",
        };
        self.out.is_unused().then(|| remark.into())
    }
}

struct LinePrinter {
    format: LineFormat,
    search: Option<Search>,
    has_color: bool,
}

impl Printer for LinePrinter {
    fn print(&mut self, out: &mut Vec<u8>, decoded: Decoded<'_>) {
        let Some(line) = line_for(decoded) else {
            return;
        };
        if self
            .search
            .as_ref()
            .is_some_and(|search| !search.is_in_line(&line.text))
        {
            return;
        }
        if self.format == LineFormat::Json {
            JsonFields::line(out, |json| {
                json.number("session", line.session);
                json.time("time", line.time);
                json.text("text", &line.text);
            });
            return;
        }
        if self.format == LineFormat::Timestamped {
            Tint::DIM.around(out, self.has_color, |out| line.time.write(out));
            if !line.text.is_empty() {
                out.push(b' ');
            }
        }
        out.put(&printable(&line.text));
        out.push(b'\n');
    }
}

/// A transcript has the lines of the screens, a line for each form that is sent, and one for each gap.
pub fn line_for(decoded: Decoded<'_>) -> Option<TranscriptLine<'_>> {
    let (time, text) = match decoded {
        Decoded::Line(line) => return Some(line.clone()),
        Decoded::Step(step) => (step.input.at.time, form_text(step.form()?)),
        Decoded::Event(event) => (event.head.at.time, gap_text(event)?),
        _ => return None,
    };
    Some(TranscriptLine {
        session: decoded.session()?,
        time,
        text: text.into(),
    })
}

fn gap_text(event: &Event<'_>) -> Option<String> {
    let TokenKind::Gap(bytes) = event.token.kind else {
        return None;
    };
    let side = event.head.from;
    Some(format!(
        "[the capture missed {bytes} bytes from the {side}]"
    ))
}

fn form_text(form: &Form) -> String {
    let mut parts: Vec<_> = form
        .values
        .iter()
        .map(|value| format!("{}: {}", value.label.text, value_text(value)))
        .collect();
    parts.extend(keys_and_selections(form));
    format!("[form: {}]", parts.join("; "))
}
