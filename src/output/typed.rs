//! The lines that were entered in ordinary sessions, as a table, JSON or CSV.

use super::ansi::Tint;
use super::csv::CsvRow;
use super::file_column::FileColumn;
use super::forms::SECRET_REMARK;
use super::out::Out;
use super::report::Report;
use super::table::ListFormat;
use crate::base::printable::printable;
use crate::base::put::Put;
use crate::screen::{EnteredLine, width_of};
use crate::sink::{Decoded, Needs, PrintedText, Printer, Sink};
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
const UNCERTAIN_REMARK: &str = "  (uncertain: its keys or its echo could not all be read)";

pub struct Typed {
    out: Out,
    format: ListFormat,
    files: FileColumn,
    /// The width of a time, which depends on the capture's precision.
    time_columns: usize,
    has_written: bool,
}

impl Typed {
    pub fn new(mut out: Out, format: ListFormat, files: FileColumn) -> Typed {
        if format == ListFormat::Csv {
            out.line(CSV_HEADINGS.join(",") + files.csv_heading());
        }
        Typed {
            out,
            format,
            files,
            time_columns: 0,
            has_written: false,
        }
    }

    fn write_headings(&mut self) {
        let width = self.time_columns;
        let file = self.files.heading();
        let headings = format_args!(
            "{file}  #  {:width$}  {:PROMPT_COLUMNS$}  Text",
            "Time", "Prompt"
        );
        self.out
            .line(Tint::BOLD.paint(headings, self.out.has_color));
    }
}

impl Sink for Typed {
    fn needs(&self) -> Needs {
        Needs {
            entered: true,
            ..Needs::default()
        }
    }

    fn printer(&self) -> Option<Box<dyn Printer>> {
        Some(Box::new(EntryPrinter {
            format: self.format,
            files: self.files,
            has_color: self.out.has_color,
        }))
    }

    fn take(&mut self, decoded: Decoded<'_>) {
        if let Decoded::Start(start) = decoded {
            self.time_columns = start.at.time.to_string().len();
        }
    }

    fn texts(&mut self, texts: &[PrintedText<'_>]) {
        if self.format == ListFormat::Text && !self.has_written {
            self.write_headings();
        }
        self.has_written = true;
        self.out.put_texts(texts);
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

struct EntryPrinter {
    format: ListFormat,
    files: FileColumn,
    has_color: bool,
}

impl Printer for EntryPrinter {
    fn print(&mut self, out: &mut Vec<u8>, decoded: Decoded<'_>) {
        if let Decoded::Entered(line) = decoded {
            self.put_entered(out, line);
        }
    }
}

impl EntryPrinter {
    fn put_entered(&mut self, out: &mut Vec<u8>, line: &EnteredLine) {
        match self.format {
            ListFormat::Text => {
                self.files.put_under_heading(out, line.at, self.has_color);
                put_row(out, line, self.has_color);
            }
            ListFormat::Json => put_json(out, line),
            ListFormat::Csv => put_csv(out, line, self.files),
        }
    }
}

fn put_row(out: &mut Vec<u8>, line: &EnteredLine, has_color: bool) {
    let prompt = printable(&line.prompt);
    out.put(&format!("{:3}  {}  {prompt}", line.session, line.at.time));
    if line.text.as_deref() != Some("") {
        out.put_spaces(PROMPT_COLUMNS.saturating_sub(width_of(&prompt)) + 2);
    }
    match &line.text {
        Some(text) => out.put(&printable(text)),
        None => Tint::DIM.put(out, has_color, SECRET_REMARK),
    }
    if !line.is_certain && line.text.is_some() {
        Tint::YELLOW.put(out, has_color, UNCERTAIN_REMARK);
    }
    out.push(b'\n');
}

fn put_json(out: &mut Vec<u8>, line: &EnteredLine) {
    JsonFields::line(out, |json| {
        json.number("session", line.session);
        json.time("time", line.at.time);
        json.packet(line.at.packet);
        json.text("prompt", &line.prompt);
        json.value("text", &line.text.as_deref().into());
        json.flag("hidden", line.is_hidden);
        json.flag("uncertain", !line.is_certain);
    });
}

fn put_csv(out: &mut Vec<u8>, line: &EnteredLine, files: FileColumn) {
    let mut row = CsvRow(out);
    row.number(Some(line.session));
    row.time(line.at.time);
    row.number(Some(line.at.packet.number));
    row.text(&line.prompt);
    row.text(line.text.as_deref().unwrap_or_default());
    row.flag(line.is_hidden);
    row.flag(!line.is_certain);
    files.put_cell(&mut row, line.at);
    row.end();
}
