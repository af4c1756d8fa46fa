//! The lines that were entered in ordinary sessions, as a table, JSON or CSV.

use std::path::PathBuf;

use super::ansi::Tint;
use super::csv::CsvRow;
use super::file_column::FileColumn;
use super::forms::SECRET_REMARK;
use super::moment::GivenTime;
use super::origin::{self, Origin, Origins};
use super::out::Out;
use super::report::Report;
use super::row_filter::RowFilter;
use super::table::ListFormat;
use crate::base::Side;
use crate::base::printable::printable;
use crate::base::put::Put;
use crate::screen::{EnteredLine, width_of};
use crate::sink::{Decoded, Needs, PrintedText, Printer, Sink};
use crate::trace::JsonFields;
use crate::trace::fields::FieldWriter;

const CSV_HEADINGS: &str = "session,time,packet,prompt,text,hidden,uncertain";
/// The table is written as it comes, so a longer cell pushes the rest of its own row along.
const PROMPT_COLUMNS: usize = 16;
const HOST_COLUMNS: usize = "255.255.255.255".len();
const USER_COLUMNS: usize = 8;
const UNCERTAIN_REMARK: &str = "  (uncertain: its keys or its echo could not all be read)";

pub struct Typed {
    out: Out,
    printer: EntryPrinter,
    /// The width of a time, which depends on the capture's precision.
    time_columns: usize,
    has_written: bool,
}

impl Typed {
    pub fn new(mut out: Out, format: ListFormat, files: &[PathBuf], filter: RowFilter) -> Typed {
        if format == ListFormat::Csv {
            out.line(format_args!("{CSV_HEADINGS},{}", origin::CSV_HEADINGS));
        }
        Typed {
            printer: EntryPrinter {
                format,
                files: FileColumn::for_inputs(files),
                origins: Origins::new(files),
                filter,
                has_color: out.has_color,
            },
            out,
            time_columns: 0,
            has_written: false,
        }
    }

    fn write_headings(&mut self) {
        let width = self.time_columns;
        let file = self.printer.files.heading();
        let headings = format_args!(
            "{file}  #  {:width$}  {:HOST_COLUMNS$}  {:HOST_COLUMNS$}  {:USER_COLUMNS$}  {:PROMPT_COLUMNS$}  Text",
            "Time", "Client", "Server", "User", "Prompt"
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
        Some(Box::new(self.printer.clone()))
    }

    fn take(&mut self, decoded: Decoded<'_>) {
        if let Decoded::Start(start) = decoded {
            self.time_columns = start.at.time.to_string().len();
        }
    }

    fn texts(&mut self, texts: &[PrintedText<'_>]) {
        if self.printer.format == ListFormat::Text && !self.has_written {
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

    fn moments(&self) -> Vec<(&'static str, GivenTime)> {
        self.printer.filter.moments()
    }

    fn conclude(&mut self) -> Option<String> {
        let remark = "no line was entered; for DET, 3270 and 5250 forms, try `detscope forms`";
        (!self.has_written).then(|| self.printer.filter.remark_on_none(remark))
    }
}

#[derive(Clone)]
struct EntryPrinter {
    format: ListFormat,
    files: FileColumn,
    origins: Origins,
    filter: RowFilter,
    has_color: bool,
}

impl Printer for EntryPrinter {
    fn print(&mut self, out: &mut Vec<u8>, decoded: Decoded<'_>) {
        self.origins.follow(decoded);
        if self.filter.admits(decoded)
            && let Decoded::Entered(line) = decoded
        {
            let origin = self.origins.of(line.session, line.at.packet);
            match self.format {
                ListFormat::Text => {
                    self.files.put_under_heading(out, line.at, self.has_color);
                    put_row(out, line, &origin, self.has_color);
                }
                ListFormat::Json => put_json(out, line, &origin),
                ListFormat::Csv => put_csv(out, line, &origin),
            }
        }
    }
}

fn put_row(out: &mut Vec<u8>, line: &EnteredLine, origin: &Origin<'_>, has_color: bool) {
    out.put(&format!("{:3}  {}  ", line.session, line.at.time));
    for (text, columns) in [
        (origin.hosts[Side::Client].as_str(), HOST_COLUMNS),
        (&origin.hosts[Side::Server], HOST_COLUMNS),
        (line.user.as_deref().unwrap_or("-"), USER_COLUMNS),
        (&line.prompt, PROMPT_COLUMNS),
    ] {
        let text = printable(text);
        out.put(&text);
        out.put_spaces(columns.saturating_sub(width_of(&text)) + 2);
    }
    match &line.text {
        Some(text) if text.is_empty() => out.truncate(out.trim_ascii_end().len()),
        Some(text) => out.put(&printable(text)),
        None => Tint::DIM.put(out, has_color, SECRET_REMARK),
    }
    if !line.is_certain && line.text.is_some() {
        Tint::YELLOW.put(out, has_color, UNCERTAIN_REMARK);
    }
    out.push(b'\n');
}

fn put_json(out: &mut Vec<u8>, line: &EnteredLine, origin: &Origin<'_>) {
    JsonFields::line(out, |json| {
        json.number("session", line.session);
        json.time("time", line.at.time);
        json.number("packet", line.at.packet.number);
        origin.put_json(json, line.user.as_deref());
        json.text("prompt", &line.prompt);
        json.optional_text("text", line.text.as_deref());
        json.flag("hidden", line.is_hidden);
        json.flag("uncertain", !line.is_certain);
    });
}

fn put_csv(out: &mut Vec<u8>, line: &EnteredLine, origin: &Origin<'_>) {
    let mut row = CsvRow(out);
    row.number(Some(line.session));
    row.time(line.at.time);
    row.number(Some(line.at.packet.number));
    row.text(&line.prompt);
    row.text(line.text.as_deref().unwrap_or_default());
    row.flag(line.is_hidden);
    row.flag(!line.is_certain);
    origin.put_csv(&mut row, line.user.as_deref());
    row.end();
}
