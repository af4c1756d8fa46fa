//! The lines that were entered in ordinary sessions, as a table, JSON or CSV.

use super::ansi::Tint;
use super::csv::{csv_text, put_csv_rows};
use super::forms::SECRET_REMARK;
use super::out::Out;
use super::report::Report;
use super::table::ListFormat;
use super::text::width_of;
use crate::base::printable::printable;
use crate::base::put::Put;
use crate::screen::EnteredLine;
use crate::sink::{Needs, Sink};
use crate::trace::JsonFields;
use crate::trace::fields::FieldWriter;

const CSV_HEADINGS: [&str; 7] = [
    "session",
    "time",
    "packet",
    "prompt",
    "text",
    "hidden",
    "uncertain",
];
/// The table is written as it comes, so a longer prompt pushes its own text along.
const PROMPT_COLUMNS: usize = 22;
const UNCERTAIN_REMARK: &str = "  (uncertain: edited, and its echo could not be read)";

pub struct Typed {
    out: Out,
    format: ListFormat,
    has_written: bool,
}

impl Typed {
    pub fn new(mut out: Out, format: ListFormat) -> Typed {
        if format == ListFormat::Csv {
            out.line(CSV_HEADINGS.join(","));
        }
        Typed {
            out,
            format,
            has_written: false,
        }
    }

    fn write_row(&mut self, line: &EnteredLine) {
        let time = line.at.time.to_string();
        let has_color = self.out.has_color;
        if !self.has_written {
            let width = time.len();
            let headings =
                format_args!("  #  {:width$}  {:PROMPT_COLUMNS$}  Text", "Time", "Prompt");
            self.out.line(Tint::BOLD.paint(headings, has_color));
        }
        let out = &mut self.out.buffer;
        let prompt = printable(&line.prompt);
        let width = width_of(&prompt);
        out.put(&format!("{:3}  {time}  {prompt}", line.session));
        if line.text.as_deref() != Some("") {
            out.put_spaces(PROMPT_COLUMNS.saturating_sub(width) + 2);
        }
        match &line.text {
            Some(text) => out.put(&printable(text)),
            None => out.put(&Tint::DIM.paint(SECRET_REMARK, has_color)),
        }
        if !line.is_certain && line.text.is_some() {
            out.put(&Tint::YELLOW.paint(UNCERTAIN_REMARK, has_color));
        }
        self.out.line("");
    }
}

impl Sink for Typed {
    fn needs(&self) -> Needs {
        Needs {
            entered: true,
            ..Needs::default()
        }
    }

    fn entered(&mut self, line: &EnteredLine) {
        match self.format {
            ListFormat::Text => self.write_row(line),
            ListFormat::Json => put_json(&mut self.out.buffer, line),
            ListFormat::Csv => put_csv(&mut self.out.buffer, line),
        }
        self.has_written = true;
        self.out.send_if_full();
    }
}

impl Report for Typed {
    fn out(&mut self) -> &mut Out {
        &mut self.out
    }

    fn conclude(&mut self) -> Option<String> {
        let remark = "no line was entered; for DET and 3270 forms, try `detscope forms`";
        (!self.has_written).then(|| remark.into())
    }
}

fn put_json(out: &mut Vec<u8>, line: &EnteredLine) {
    JsonFields::line(out, |json| {
        json.number("session", line.session);
        json.time("time", line.at.time);
        json.number("packet", line.at.packet);
        json.text("prompt", &line.prompt);
        json.value("text", &line.text.as_deref().into());
        json.flag("hidden", line.is_hidden);
        json.flag("uncertain", !line.is_certain);
    });
}

fn put_csv(out: &mut Vec<u8>, line: &EnteredLine) {
    let cells: [String; CSV_HEADINGS.len()] = [
        line.session.to_string(),
        line.at.time.to_string(),
        line.at.packet.to_string(),
        csv_text(&line.prompt),
        csv_text(line.text.as_deref().unwrap_or_default()),
        line.is_hidden.to_string(),
        (!line.is_certain).to_string(),
    ];
    put_csv_rows(out, [&cells]);
}
