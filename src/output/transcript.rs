//! Ordinary sessions as plain lines of text.

use foldhash::HashMap;

use super::ansi::Tint;
use super::forms::{keys_and_selections, value_text};
use super::out::Out;
use super::report::Report;
use crate::base::Side;
use crate::base::encoding::printable;
use crate::event::{Event, SessionStart};
use crate::screen::Form;
use crate::sink::{Needs, Sink, Summary};
use crate::telnet::Kind;
use crate::trace::JsonFields;
use crate::trace::fields::FieldWriter;

pub struct Transcript {
    out: Out,
    is_json: bool,
    /// The headings of the open sessions.
    headings: HashMap<u64, String>,
    /// The session whose heading was written last.
    current_session: Option<u64>,
}

impl Transcript {
    pub fn new(out: Out, is_json: bool) -> Transcript {
        Transcript {
            out,
            is_json,
            headings: HashMap::default(),
            current_session: None,
        }
    }

    fn write_json(&mut self, session: u64, text: &str) {
        JsonFields::line(&mut self.out.buffer, |json| {
            json.number("session", session);
            json.text("text", text);
        });
        self.out.send_if_full();
    }

    /// Sessions may overlap, so a heading comes at each change from one to another.
    fn write_text(&mut self, session: u64, text: &str) {
        if self.current_session != Some(session)
            && let Some(heading) = self.headings.get(&session)
        {
            self.current_session = Some(session);
            self.out.line(Tint::BOLD.paint(heading, self.out.has_color));
        }
        self.out.line(printable(text));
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
            self.line(event.head.session, &text);
        }
    }

    fn form(&mut self, form: &Form) {
        let mut parts: Vec<_> = form
            .values
            .iter()
            .map(|value| format!("{}: {}", value.label, value_text(value)))
            .collect();
        parts.extend(keys_and_selections(form));
        self.line(form.session, &format!("[form: {}]", parts.join("; ")));
    }

    fn line(&mut self, session: u64, text: &str) {
        if self.is_json {
            self.write_json(session, text);
        } else {
            self.write_text(session, text);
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
}
