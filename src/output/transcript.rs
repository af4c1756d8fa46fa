//! Ordinary sessions as plain lines of text.

use foldhash::HashMap;

use super::ansi::Tint;
use super::{Out, Report, forms};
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
    current: Option<u64>,
}

impl Transcript {
    pub fn new(out: Out, is_json: bool) -> Transcript {
        Transcript {
            out,
            is_json,
            headings: HashMap::default(),
            current: None,
        }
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
        let (session, ends) = (start.session, start.opening.ends);
        self.headings.insert(
            session,
            format!(
                "--- session {session} · {} → {} · {}",
                ends[Side::Client],
                ends[Side::Server],
                start.at.time
            ),
        );
    }

    fn event(&mut self, event: &Event<'_>) {
        if let Kind::Gap(bytes) = event.token.kind {
            self.line(
                event.head.session,
                &format!(
                    "[the capture missed {bytes} bytes from the {}]",
                    event.head.from
                ),
            );
        }
    }

    fn form(&mut self, form: &Form) {
        let values = form
            .values
            .iter()
            .map(|value| format!("{}: {}", value.label, forms::shown(value)));
        self.line(
            form.session,
            &format!(
                "[form: {}]",
                values
                    .chain(forms::keys_and_selections(form))
                    .collect::<Vec<_>>()
                    .join("; ")
            ),
        );
    }

    fn line(&mut self, session: u64, text: &str) {
        if self.is_json {
            JsonFields::line(&mut self.out.buffer, |json| {
                json.number("session", session);
                json.text("text", text);
            });
            return self.out.send_if_full();
        }
        if let Some(heading) = self
            .headings
            .get(&session)
            .filter(|_| self.current.replace(session) != Some(session))
        {
            self.out.line(Tint::BOLD.paint(heading, self.out.has_color));
        }
        self.out.line(printable(text));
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
