//! A list with a row for each session or login, in order, as a table, JSON or CSV.
//!
//! The table is laid out by hand, since comfy-table would need all of it at once, and more time than
//! the decoding.

use std::collections::BTreeMap;

use serde_json::Value;

use super::ansi::Tint;
use super::csv::CsvRow;
use super::out::Out;
use super::table::ListFormat;
use crate::base::printable::printable;
use crate::base::put::Put;
use crate::screen::width_of;
use crate::trace::JsonFields;
use crate::trace::fields::FieldWriter;

/// Rows come in any order. No more than this many are held to be sorted, so that memory stays flat.
const MOST_HELD: usize = 1024;
/// How many of them are written when that is reached.
const BATCH: usize = MOST_HELD / 4;
const COLUMN_GAP: usize = 2;
const EMPTY_CELL: &str = "-";

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Alignment {
    Left,
    Right,
}

/// One without text says nothing, and a column of such cells is left out.
#[derive(Default)]
pub struct TableCell {
    text: String,
    tint: Option<Tint>,
}

impl TableCell {
    pub fn new(text: impl AsRef<str>) -> TableCell {
        TableCell {
            text: printable(text.as_ref()).into(),
            tint: None,
        }
    }

    pub fn optional(text: Option<impl AsRef<str>>) -> TableCell {
        text.map(TableCell::new).unwrap_or_default()
    }

    pub fn tinted(self, tint: Option<Tint>) -> TableCell {
        TableCell { tint, ..self }
    }
}

pub trait ListedRow {
    /// The table's.
    const COLUMNS: &[(&str, Alignment)];
    /// Those of JSON, which are the headings of CSV too.
    const KEYS: &[&str];

    /// One for each of `COLUMNS`.
    fn cells(&self) -> Vec<TableCell>;
    /// One for each of `KEYS`.
    fn values(&self) -> Vec<Value>;
}

enum HeldRow {
    Cells(Vec<TableCell>),
    /// As it is written.
    Line(Vec<u8>),
}

/// `K` is what the rows are sorted by.
pub struct Listing<K> {
    pub out: Out,
    format: ListFormat,
    columns: &'static [(&'static str, Alignment)],
    held: BTreeMap<K, HeldRow>,
    /// Zero for a column that has had no text. One widens when a batch needs it.
    widths: Vec<usize>,
    pub has_rows: bool,
}

impl<K: Ord> Listing<K> {
    pub fn new<R: ListedRow>(mut out: Out, format: ListFormat) -> Listing<K> {
        if format == ListFormat::Csv {
            out.line(R::KEYS.join(","));
        }
        Listing {
            out,
            format,
            columns: R::COLUMNS,
            held: BTreeMap::new(),
            widths: vec![0; R::COLUMNS.len()],
            has_rows: false,
        }
    }

    pub fn add<R: ListedRow>(&mut self, key: K, row: &R) {
        let held = match self.format {
            ListFormat::Text => HeldRow::Cells(row.cells()),
            ListFormat::Json => HeldRow::Line(json_line(R::KEYS, &row.values())),
            ListFormat::Csv => HeldRow::Line(csv_line(&row.values())),
        };
        self.held.insert(key, held);
        self.has_rows = true;
        if self.held.len() >= MOST_HELD {
            self.write_first(BATCH);
        }
    }

    pub fn write_all(&mut self) {
        self.write_first(self.held.len());
    }

    fn write_first(&mut self, count: usize) {
        if self.widen() {
            let headings = self
                .columns
                .iter()
                .map(|(heading, _)| TableCell::new(heading));
            let headings: Vec<_> = headings.collect();
            let mut line = Vec::new();
            self.put_cells(&mut line, &headings);
            let line = String::from_utf8_lossy(&line);
            self.out.line(Tint::BOLD.paint(line, self.out.has_color));
        }
        for _ in 0..count {
            match self.held.pop_first() {
                Some((_, HeldRow::Cells(cells))) => {
                    let mut line = Vec::new();
                    self.put_cells(&mut line, &cells);
                    line.push(b'\n');
                    self.out.put(&line);
                }
                Some((_, HeldRow::Line(line))) => self.out.put(&line),
                None => break,
            }
        }
    }

    /// Makes room for the held rows. Returns whether a column is new, and so needs its heading.
    fn widen(&mut self) -> bool {
        let mut has_new_column = false;
        for row in self.held.values() {
            let HeldRow::Cells(cells) = row else { break };
            for (column, cell) in cells.iter().enumerate() {
                let width = &mut self.widths[column];
                if *width == 0 && !cell.text.is_empty() {
                    *width = self.columns[column].0.len();
                    has_new_column = true;
                }
                *width = width_of(&cell.text).max(*width);
            }
        }
        has_new_column
    }

    fn put_cells(&self, line: &mut Vec<u8>, cells: &[TableCell]) {
        for (column, cell) in cells.iter().enumerate() {
            let width = self.widths[column];
            if width == 0 {
                continue;
            }
            let text = if cell.text.is_empty() {
                EMPTY_CELL
            } else {
                &cell.text
            };
            let padding = width.saturating_sub(width_of(text));
            let (before, after) = match self.columns[column].1 {
                Alignment::Left => (0, padding),
                Alignment::Right => (padding, 0),
            };
            line.put_spaces(before);
            match cell.tint {
                Some(tint) => tint.put(line, self.out.has_color, text),
                None => line.put(text),
            }
            line.put_spaces(after + COLUMN_GAP);
        }
        line.truncate(line.trim_ascii_end().len());
    }
}

fn json_line(keys: &[&str], values: &[Value]) -> Vec<u8> {
    let mut line = Vec::new();
    JsonFields::line(&mut line, |json| {
        for (key, value) in keys.iter().zip(values) {
            json.value(key, value);
        }
    });
    line
}

fn csv_line(values: &[Value]) -> Vec<u8> {
    let mut line = Vec::new();
    let mut row = CsvRow(&mut line);
    for value in values {
        match value {
            Value::String(text) => row.text(text),
            Value::Null => row.word(""),
            other => row.word(&other.to_string()),
        }
    }
    row.end();
    line
}
