//! The table of sessions.

use std::collections::BTreeMap;
use std::time::Duration;

use super::ansi::Tint;
use super::{Out, Report};
use crate::base::encoding::printable;
use crate::base::put::Put;
use crate::base::{Side, counted};
use crate::check::Severity;
use crate::sink::{Needs, Sink, Summary};
use crate::trace::JsonFields;
use crate::trace::fields::FieldWriter;

/// Sessions end in any order. This many are sorted and aligned at a time, so that memory stays flat.
const BATCH: usize = 1024;
const HEADINGS: [&str; 11] = [
    "#",
    "Client",
    "Server",
    "Start (UTC)",
    "Length",
    "Sent",
    "Received",
    "Kind",
    "Dialect",
    "Screen",
    "Findings",
];
const IS_NUMERIC: [bool; 11] = [
    true, false, false, false, true, true, true, false, false, false, false,
];

pub struct SessionTable {
    out: Out,
    is_json: bool,
    ended: BTreeMap<u64, Summary>,
    widths: Option<[usize; 11]>,
}

impl SessionTable {
    pub fn new(out: Out, is_json: bool) -> SessionTable {
        SessionTable {
            out,
            is_json,
            ended: BTreeMap::new(),
            widths: None,
        }
    }

    /// Writes the first `count` of the sessions that have ended.
    fn write(&mut self, count: usize) {
        let summaries: Vec<_> = std::iter::from_fn(|| self.ended.pop_first())
            .take(count)
            .map(|(_, summary)| summary)
            .collect();
        if self.is_json || summaries.is_empty() {
            summaries
                .iter()
                .for_each(|summary| put_json(&mut self.out.buffer, summary));
            return self.out.send_if_full();
        }
        let rows: Vec<_> = summaries.iter().map(cells).collect();
        let is_first = self.widths.is_none();
        let widths = self.widths.get_or_insert(HEADINGS.map(str::len));
        rows.iter().for_each(|row| {
            widths
                .iter_mut()
                .zip(row)
                .for_each(|(width, cell)| *width = cell.len().max(*width))
        });
        let widths = *widths;
        if is_first {
            Tint::BOLD.around(&mut self.out.buffer, self.out.has_color, |out| {
                put_row(out, &HEADINGS.map(String::from), widths)
            });
            self.out.line("");
        }
        for (mut row, summary) in rows.into_iter().zip(&summaries) {
            if let Some(severity) = [Severity::Error, Severity::Warning]
                .into_iter()
                .find(|&severity| summary.findings.of(severity) > 0)
            {
                row[10] = Tint::of_severity(severity).paint(&row[10], self.out.has_color);
            }
            put_row(&mut self.out.buffer, &row, widths);
            self.out.line("");
        }
    }
}

/// comfy-table would need the whole table at once, and more time than the decoding.
fn put_row(out: &mut Vec<u8>, cells: &[String; 11], widths: [usize; 11]) {
    for ((cell, width), is_numeric) in cells.iter().zip(widths).zip(IS_NUMERIC) {
        let padding = width.saturating_sub(cell.len());
        out.put_spaces(if is_numeric { padding } else { 0 });
        out.put(cell);
        out.put_spaces(if is_numeric { 2 } else { padding + 2 });
    }
    out.truncate(out.trim_ascii_end().len());
}

pub fn length(duration: Duration) -> String {
    match duration.as_secs() {
        0..60 => format!("{}.{:03}s", duration.as_secs(), duration.subsec_millis()),
        seconds @ 60..3600 => format!("{}m{:02}s", seconds / 60, seconds % 60),
        seconds => format!("{}h{:02}m", seconds / 3600, seconds / 60 % 60),
    }
}

fn cells(summary: &Summary) -> [String; 11] {
    let (start, ends) = (summary.start, summary.start.opening.ends);
    let findings: Vec<_> = Severity::ALL
        .map(Severity::name)
        .iter()
        .zip(Severity::ALL.map(|severity| summary.findings.of(severity)))
        .filter(|(_, n)| *n > 0)
        .map(|(noun, n)| counted(n, noun))
        .collect();
    [
        start.session.to_string(),
        ends[Side::Client].to_string(),
        start.opening.vlan.map_or_else(
            || ends[Side::Server].to_string(),
            |vlan| format!("{} vlan {vlan}", ends[Side::Server]),
        ),
        start.at.time.to_string()[..19].replace('T', " "),
        length(summary.end.time.since(start.at.time)),
        summary.bytes[Side::Client].to_string(),
        summary.bytes[Side::Server].to_string(),
        summary.protocol.name().into(),
        summary
            .dialect
            .as_ref()
            .map_or("-", |(dialect, _)| dialect.name())
            .into(),
        summary.size.to_string(),
        if findings.is_empty() {
            "-".into()
        } else {
            findings.join(", ")
        },
    ]
}

fn put_json(out: &mut Vec<u8>, summary: &Summary) {
    let (start, dialect) = (summary.start, summary.dialect.as_ref());
    JsonFields::line(out, |json| {
        json.number("session", start.session);
        Side::BOTH
            .into_iter()
            .for_each(|side| json.text(side.name(), &start.opening.ends[side].to_string()));
        json.value("vlan", &start.opening.vlan.into());
        json.time("start", start.at.time);
        json.time("end", summary.end.time);
        json.value("reason", &serde_json::json!(summary.reason));
        json.word("kind", summary.protocol.name());
        json.value(
            "dialect",
            &dialect.map(|(dialect, _)| dialect.name()).into(),
        );
        json.value(
            "dialect_evidence",
            &dialect.map(|(_, evidence)| evidence.as_str()).into(),
        );
        json.value(
            "terminal_type",
            &summary.terminal_type.as_deref().map(printable).into(),
        );
        json.number("width", summary.size.width.into());
        json.number("height", summary.size.height.into());
        json.number("client_bytes", summary.bytes[Side::Client]);
        json.number("server_bytes", summary.bytes[Side::Server]);
        json.number("missed_bytes", summary.missed_bytes);
        json.number("errors", summary.findings.errors);
        json.number("warnings", summary.findings.warnings);
        json.number("notes", summary.findings.notes);
    });
}

impl Sink for SessionTable {
    fn needs(&self) -> Needs {
        Needs {
            findings: true,
            ..Needs::default()
        }
    }

    fn end(&mut self, summary: &Summary) {
        self.ended.insert(summary.start.session, summary.clone());
        if self.ended.len() >= BATCH {
            self.write(BATCH / 4);
        }
    }

    fn flush(&mut self) {
        self.write(BATCH);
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
        self.write(BATCH);
        None
    }
}
