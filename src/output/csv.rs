//! CSV that is safe to open in a spreadsheet.

use crate::base::printable::printable;

pub fn put_csv_rows<'a>(
    out: &mut Vec<u8>,
    rows: impl IntoIterator<Item: IntoIterator<Item = &'a String>>,
) {
    let mut csv = csv::Writer::from_writer(out);
    for cells in rows {
        csv.write_record(cells).expect("writing to memory");
    }
}

/// An apostrophe goes before anything that a spreadsheet would run as a formula. A spreadsheet of
/// another locale may split the text at a separator, so a cell may also start after one.
pub fn csv_text(text: &str) -> String {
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
