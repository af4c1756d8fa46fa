//! The table of sessions. It is laid out by hand, since comfy-table would need the whole table at
//! once, and more time than the decoding.

use std::collections::BTreeMap;
use std::path::PathBuf;

use super::ansi::Tint;
use super::file_column::FileColumn;
use super::out::Out;
use super::report::Report;
use super::text::duration_text;
use crate::base::printable::printable;
use crate::base::put::Put;
use crate::base::{Side, Time, counted};
use crate::check::{FindingCounts, Severity};
use crate::net::Opening;
use crate::screen::width_of;
use crate::sink::{Decoded, Needs, NoText, Printer, Sink, Summary};
use crate::trace::JsonFields;
use crate::trace::fields::FieldWriter;

/// Sessions end in any order. No more than this many are held to be sorted, so that memory stays
/// flat.
const MOST_HELD: usize = 1024;
/// How many of them are written when that is reached.
const BATCH: usize = MOST_HELD / 4;

const COLUMN_GAP: usize = 2;
const EMPTY_CELL: &str = "-";

enum Alignment {
    Left,
    Right,
}

const COLUMNS: [(&str, Alignment); 13] = [
    ("#", Alignment::Right),
    ("Client", Alignment::Left),
    ("Server", Alignment::Left),
    ("Start (UTC)", Alignment::Left),
    ("Length", Alignment::Right),
    ("Sent", Alignment::Right),
    ("Received", Alignment::Right),
    ("Kind", Alignment::Left),
    ("Dialect", Alignment::Left),
    ("Screen", Alignment::Left),
    ("User", Alignment::Left),
    ("Password", Alignment::Left),
    ("Findings", Alignment::Left),
];

type SessionRow = [String; COLUMNS.len()];

/// A table that is written in batches. A column widens when a batch needs it.
#[derive(Default)]
struct TextTable {
    files: FileColumn,
    widths: [usize; COLUMNS.len()],
    has_written_headings: bool,
}

impl TextTable {
    fn write(&mut self, out: &mut Out, summaries: &[Summary]) {
        let rows: Vec<_> = summaries.iter().map(row).collect();
        for row in &rows {
            self.widen_for(row);
        }
        if !self.has_written_headings {
            self.write_headings(out);
        }
        for (mut row, summary) in rows.into_iter().zip(summaries) {
            // Escapes count as width, which does no harm in the last column.
            if let Some(tint) = findings_tint(summary.findings) {
                let [.., findings] = &mut row;
                *findings = tint.paint(&findings, out.has_color);
            }
            self.files
                .put_under_heading(&mut out.buffer, summary.start.at, out.has_color);
            self.put_row(&mut out.buffer, &row);
            out.line("");
        }
    }

    fn write_headings(&mut self, out: &mut Out) {
        let headings = COLUMNS.map(|(heading, _)| String::from(heading));
        self.widen_for(&headings);
        Tint::BOLD.around(&mut out.buffer, out.has_color, |out| {
            out.put(&self.files.heading());
            self.put_row(out, &headings)
        });
        out.line("");
        self.has_written_headings = true;
    }

    fn widen_for(&mut self, row: &SessionRow) {
        for (width, cell) in self.widths.iter_mut().zip(row) {
            *width = width_of(cell).max(*width);
        }
    }

    fn put_row(&self, out: &mut Vec<u8>, row: &SessionRow) {
        for (column, cell) in row.iter().enumerate() {
            let (_, alignment) = &COLUMNS[column];
            let padding = self.widths[column].saturating_sub(width_of(cell));
            match alignment {
                Alignment::Left => {
                    out.put(cell);
                    out.put_spaces(padding);
                }
                Alignment::Right => {
                    out.put_spaces(padding);
                    out.put(cell);
                }
            }
            out.put_spaces(COLUMN_GAP);
        }
        out.truncate(out.trim_ascii_end().len());
    }
}

enum SessionsFormat {
    Text(TextTable),
    /// With the names of the files that are read.
    Json(Vec<String>),
}

pub struct SessionTable {
    out: Out,
    format: SessionsFormat,
    /// The sessions that have ended and are not yet written, by number.
    held: BTreeMap<u64, Summary>,
    encrypted_count: u64,
}

impl SessionTable {
    pub fn new(out: Out, is_json: bool, files: &[PathBuf]) -> SessionTable {
        let format = if is_json {
            SessionsFormat::Json(
                files
                    .iter()
                    .map(|path| path.display().to_string())
                    .collect(),
            )
        } else {
            SessionsFormat::Text(TextTable {
                files: FileColumn::for_inputs(files),
                ..TextTable::default()
            })
        };
        SessionTable {
            out,
            format,
            held: BTreeMap::new(),
            encrypted_count: 0,
        }
    }

    /// Writes the `count` held sessions with the lowest numbers.
    fn write_first(&mut self, count: usize) {
        let mut summaries = Vec::new();
        while summaries.len() < count
            && let Some((_, summary)) = self.held.pop_first()
        {
            summaries.push(summary);
        }
        if summaries.is_empty() {
            return;
        }
        match &mut self.format {
            SessionsFormat::Text(table) => table.write(&mut self.out, &summaries),
            SessionsFormat::Json(files) => {
                for summary in &summaries {
                    put_json(&mut self.out.buffer, summary, files);
                }
            }
        }
        self.out.send_if_full();
    }

    fn write_all(&mut self) {
        self.write_first(self.held.len());
    }

    fn take_end(&mut self, summary: &Summary) {
        self.encrypted_count += u64::from(summary.is_encrypted);
        self.held.insert(summary.start.session, summary.clone());
        if self.held.len() >= MOST_HELD {
            self.write_first(BATCH);
        }
    }
}

impl Sink for SessionTable {
    fn needs(&self) -> Needs {
        Needs {
            findings: true,
            summary: true,
            ..Needs::default()
        }
    }

    fn printer(&self) -> Option<Box<dyn Printer>> {
        Some(Box::new(NoText))
    }

    fn take(&mut self, decoded: Decoded<'_>) {
        if let Decoded::End(summary) = decoded {
            self.take_end(summary);
        }
    }

    fn flush(&mut self) {
        self.write_all();
    }
}

impl Report for SessionTable {
    fn out(&mut self) -> &mut Out {
        &mut self.out
    }

    fn lists_findings(&self) -> bool {
        true
    }

    fn conclude(&mut self) -> Option<String> {
        self.write_all();
        (self.encrypted_count > 0).then(|| {
            let sessions = counted(self.encrypted_count, "encrypted session");
            format!("{sessions}; --keylog opens TLS, and `detscope check` says what is in the way")
        })
    }
}

fn row(summary: &Summary) -> SessionRow {
    let start = summary.start;
    let dialect = match &summary.dialect {
        Some((dialect, _)) => dialect.name(),
        None => EMPTY_CELL,
    };
    [
        start.session.to_string(),
        start.opening.ends[Side::Client].to_string(),
        server_cell(start.opening),
        start_cell(start.at.time),
        duration_text(summary.end.time.since(start.at.time)),
        summary.bytes[Side::Client].to_string(),
        summary.bytes[Side::Server].to_string(),
        summary.protocol.name().into(),
        dialect.into(),
        summary.size.to_string(),
        user_of(summary).unwrap_or_else(|| EMPTY_CELL.into()),
        password_cell(summary).into(),
        findings_cell(summary.findings),
    ]
}

fn user_of(summary: &Summary) -> Option<String> {
    Some(printable(summary.login.user.as_ref()?).into_owned())
}

fn password_cell(summary: &Summary) -> &'static str {
    match summary.has_password_in_clear() {
        Some(true) => "in clear",
        Some(false) if summary.is_decrypted && summary.login.has_password => "in TLS",
        Some(false) if summary.is_encrypted => "encrypted",
        Some(false) => EMPTY_CELL,
        None => "unknown",
    }
}

fn server_cell(opening: Opening) -> String {
    let server = opening.ends[Side::Server];
    match opening.vlan {
        Some(vlan) => format!("{server} vlan {vlan}"),
        None => server.to_string(),
    }
}

fn start_cell(time: Time) -> String {
    let to_the_second = "YYYY-MM-DDTHH:MM:SS".len();
    time.to_string()[..to_the_second].replace('T', " ")
}

fn findings_cell(findings: FindingCounts) -> String {
    let mut counts = Vec::new();
    for severity in Severity::ALL {
        let count = findings.of(severity);
        if count > 0 {
            counts.push(counted(count, severity.name()));
        }
    }
    if counts.is_empty() {
        EMPTY_CELL.into()
    } else {
        counts.join(", ")
    }
}

/// That of the gravest finding. Notes alone are not tinted.
fn findings_tint(findings: FindingCounts) -> Option<Tint> {
    if findings.errors > 0 {
        Some(Tint::of_severity(Severity::Error))
    } else if findings.warnings > 0 {
        Some(Tint::of_severity(Severity::Warning))
    } else {
        None
    }
}

fn put_json(out: &mut Vec<u8>, summary: &Summary, files: &[String]) {
    let start = summary.start;
    let dialect = summary.dialect.as_ref();
    let dialect_name = dialect.map(|(dialect, _)| dialect.name());
    let dialect_evidence = dialect.map(|(_, evidence)| evidence.as_str());
    let terminal_type = summary.terminal_type.as_deref().map(printable);
    JsonFields::line(out, |json| {
        json.number("session", start.session);
        json.text("client", &start.opening.ends[Side::Client].to_string());
        json.text("server", &start.opening.ends[Side::Server].to_string());
        json.value("vlan", &start.opening.vlan.into());
        json.value("file", &files.get(start.opening.file).cloned().into());
        json.time("start", start.at.time);
        json.time("end", summary.end.time);
        json.word("reason", summary.reason.name());
        json.word("kind", summary.protocol.name());
        json.value("dialect", &dialect_name.into());
        json.value("dialect_evidence", &dialect_evidence.into());
        json.value("terminal_type", &terminal_type.into());
        json.number("width", summary.size.width.into());
        json.number("height", summary.size.height.into());
        json.number("client_bytes", summary.bytes[Side::Client]);
        json.number("server_bytes", summary.bytes[Side::Server]);
        json.number("missed_bytes", summary.missed_bytes);
        json.value("user", &user_of(summary).into());
        json.value("password_in_clear", &summary.has_password_in_clear().into());
        json.flag("encrypted", summary.is_encrypted);
        json.flag("decrypted", summary.is_decrypted);
        json.number("errors", summary.findings.errors);
        json.number("warnings", summary.findings.warnings);
        json.number("notes", summary.findings.notes);
    });
}
