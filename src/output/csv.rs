//! CSV that is safe to open in a spreadsheet.

use crate::base::printable::printable;
use crate::base::put::Put;
use crate::base::{Time, ascii};

/// Appends one row (RFC 4180), cell by cell.
pub struct CsvRow<'a>(pub &'a mut Vec<u8>);

impl CsvRow<'_> {
    /// Our own text, which has no comma or quote.
    pub fn word(&mut self, word: &str) {
        self.0.put(word);
        self.0.push(b',');
    }

    pub fn flag(&mut self, is_on: bool) {
        self.word(if is_on { "true" } else { "false" });
    }

    /// `None` leaves the cell empty.
    pub fn number(&mut self, number: Option<impl Into<u64>>) {
        if let Some(number) = number {
            self.0.put_number(number.into());
        }
        self.0.push(b',');
    }

    pub fn time(&mut self, time: Time) {
        time.write(self.0);
        self.0.push(b',');
    }

    /// Captured text.
    pub fn text(&mut self, text: &str) {
        if ascii::is_words(text.as_bytes()) {
            return self.word(text);
        }
        let cell = without_formulas(text);
        if cell.contains([',', '"']) {
            self.word(&format!("\"{}\"", cell.replace('"', "\"\"")));
        } else {
            self.word(&cell);
        }
    }

    pub fn end(self) {
        self.0.pop();
        self.0.push(b'\n');
    }
}

/// An apostrophe goes before anything that a spreadsheet would run as a formula. A spreadsheet of
/// another locale may split the text at a separator, so a cell may also start after one.
fn without_formulas(text: &str) -> String {
    let mut cell = String::with_capacity(text.len());
    let mut is_at_cell_start = true;
    for c in printable(text).chars() {
        let starts_formula = matches!(c, '=' | '+' | '-' | '@' | '＝' | '＋' | '－' | '＠');
        if is_at_cell_start && starts_formula {
            cell.push('\'');
        }
        cell.push(c);
        let is_separator = matches!(c, ';' | ',');
        let may_be_skipped = c.is_whitespace() || c == '"';
        is_at_cell_start = is_separator || (is_at_cell_start && may_be_skipped);
    }
    cell
}

#[cfg(test)]
#[test]
fn another_reader_gets_the_same_cells() {
    let texts = [
        "",
        "plain words",
        "a, b",
        "say \"when\"",
        "\"",
        " spaced ",
        "größer;",
    ];
    let mut out = Vec::new();
    let mut row = CsvRow(&mut out);
    for text in texts {
        row.text(text);
    }
    row.end();
    let mut reader = csv::Reader::from_reader(&out[..]);
    assert_eq!(reader.headers().unwrap(), &texts[..]);
}
