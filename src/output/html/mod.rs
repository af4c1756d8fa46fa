//! One self-contained page. The capture goes in as JSON, and the script only ever sets it as text.

use foldhash::HashMap;
use serde_json::{Value, json};

use super::palette::look;
use super::{Out, Report, forms, frame, text, timeline};
use crate::base::Side;
use crate::base::encoding::printable;
use crate::base::put::Put;
use crate::check::Finding;
use crate::event::Event;
use crate::screen::{Form, Frame};
use crate::screen::{Picture, Style};
use crate::sink::{Frames, Needs, Secrets, Sink, Summary};

const PAGE: &str = include_str!("page.html");
const DETAIL_BYTES: usize = 2000;

/// Each record is a line: a letter for its kind, the session's number, a space, and JSON.
/// The script parses a session's records only when it is opened.
pub struct Html {
    out: Out,
    reveal: bool,
    styles: HashMap<Style, usize>,
    /// A frame gives only the rows that differ from the one before.
    previous: HashMap<u64, Picture>,
}

fn page_parts() -> (&'static str, &'static str) {
    PAGE.split_once("{records}")
        .expect("the page has a place for the records")
}

impl Html {
    pub fn new(out: Out, title: &str, reveal: bool) -> Html {
        let mut html = Html {
            out,
            reveal,
            styles: HashMap::default(),
            previous: HashMap::default(),
        };
        html.out
            .buffer
            .put(&page_parts().0.replace("{style}", include_str!("page.css")));
        html.record('P', 0, json!({"title": printable(title), "reveal": reveal}));
        html
    }

    /// With `<` escaped, nothing in a record can end the element that holds it.
    fn record(&mut self, kind: char, session: u64, value: Value) {
        self.out.line(format_args!(
            "{kind}{session} {}",
            value.to_string().replace('<', "\\u003c")
        ));
    }

    fn style_number(&mut self, style: Style) -> usize {
        const STYLES: usize = 100_000;
        if let Some(&number) = self.styles.get(&style) {
            return number;
        }
        let (number, look) = (self.styles.len(), look(style));
        if number >= STYLES {
            return 0;
        }
        let flags = [
            (Style::BOLD, "b"),
            (Style::FAINT, "f"),
            (Style::ITALIC, "i"),
            (Style::UNDERLINE, "u"),
            (Style::STRIKE, "s"),
            (Style::BLINK, "k"),
        ];
        let classes: Vec<_> = flags
            .iter()
            .filter(|(flag, _)| look.style.has(*flag))
            .map(|(_, class)| *class)
            .collect();
        self.record(
            'Y',
            0,
            json!([look.foreground, look.background, classes.join(" ")]),
        );
        self.styles.insert(style, number);
        number
    }
}

impl Sink for Html {
    fn needs(&self) -> Needs {
        let secrets = if self.reveal {
            Secrets::Ignore
        } else {
            Secrets::Mask
        };
        Needs {
            events: true,
            findings: true,
            frames: Frames::All,
            forms: true,
            transcript: false,
            secrets,
        }
    }

    fn event(&mut self, event: &Event<'_>) {
        let (head, mut details) = (event.head, timeline::details(event));
        if let Some((end, _)) = details.char_indices().nth(DETAIL_BYTES) {
            details.replace_range(end.., "…");
        }
        self.record(
            'E',
            head.session,
            json!([
                head.at.time.clock(),
                head.at.packet,
                head.from,
                event.event_type().name(),
                timeline::title(event),
                details
            ]),
        );
    }

    fn finding(&mut self, finding: &Finding) {
        let (severity, text) = (finding.severity().name(), timeline::explanation(finding));
        let record = json!({"event": finding.event, "packet": finding.at.packet, "from": finding.from, "severity": severity, "rule": finding.rule.id(), "text": text});
        self.record('N', finding.session, record);
    }

    fn frame(&mut self, frame: &Frame) {
        let picture = &frame.picture;
        let before = self
            .previous
            .insert(frame.session, picture.clone())
            .unwrap_or_default();
        let mut rows = serde_json::Map::new();
        for y in (0..picture.size.height).filter(|&y| !picture.row_looks_like(&before, y)) {
            rows.insert(
                y.to_string(),
                picture
                    .spans(y)
                    .map(|span| json!([span.text, self.style_number(span.style), span.columns]))
                    .collect(),
            );
        }
        let fields = (picture.fields != before.fields).then(|| -> Value {
            let describe = |field| {
                json!([
                    crate::screen::Field::start(field),
                    field.cells().len(),
                    field.attributes.protection().name(),
                    frame::attribute_words(field)
                ])
            };
            picture.fields.iter().map(describe).collect()
        });
        let messages: Vec<_> = frame
            .messages
            .iter()
            .flat_map(|message| message.lines())
            .map(printable)
            .collect();
        let record = json!({
            "event": frame.event, "time": frame.at.time, "cause": frame.cause.to_string(), "incomplete": frame.may_be_incomplete,
            "width": picture.size.width, "height": picture.size.height, "cursor": picture.shows_cursor.then_some(picture.cursor),
            "rows": rows, "fields": fields, "messages": messages,
        });
        self.record('F', frame.session, record);
    }

    fn form(&mut self, form: &Form) {
        let values: Vec<_> = form
            .values
            .iter()
            .map(|value| {
                json!([
                    printable(&value.label),
                    value.text.as_deref().map(printable)
                ])
            })
            .collect();
        self.record('R', form.session, json!({"event": form.event, "time": form.at.time.clock(), "keys": forms::keys_and_selections(form), "values": values}));
    }

    fn end(&mut self, summary: &Summary) {
        let (start, ends) = (summary.start, summary.start.opening.ends);
        self.previous.remove(&start.session);
        let record = json!({
            "client": ends[Side::Client], "server": ends[Side::Server], "start": start.at.time,
            "length": text::duration_text(summary.end.time.since(start.at.time)), "kind": summary.protocol.name(),
            "dialect": summary.dialect.as_ref().map(|(dialect, _)| dialect.to_string()), "frames": summary.frames, "findings": [summary.findings.errors, summary.findings.warnings, summary.findings.notes],
        });
        self.record('S', start.session, record);
    }
}

impl Report for Html {
    fn out(&mut self) -> &mut Out {
        &mut self.out
    }

    fn conclude(&mut self) -> Option<String> {
        self.out
            .buffer
            .put(&page_parts().1.replace("{script}", include_str!("page.js")));
        None
    }
}
