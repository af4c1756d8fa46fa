//! Rows as text and runs of style, which takes far less memory than cells do.

use super::cell::Cell;
use super::row::{Row, RowContent, RowHistory};

#[derive(Clone, Debug)]
struct PackedRow {
    y: u16,
    cells: u16,
    wraps: bool,
    history: RowHistory,
}

#[derive(Clone, Debug, Default)]
pub struct PackedRows {
    /// Those that have cells.
    rows: Vec<PackedRow>,
    /// A character for each cell.
    text: String,
    /// How many cells in turn are like this one in all but their character.
    runs: Vec<(u32, Cell)>,
}

impl PackedRows {
    pub fn add_rows(&mut self, rows: Vec<Row>) {
        for (y, row) in rows.into_iter().enumerate() {
            if row.length() > 0 || row.history.is_unlisted {
                self.add(y, row);
            }
        }
        self.rows.shrink_to_fit();
        self.text.shrink_to_fit();
        self.runs.shrink_to_fit();
    }

    fn add(&mut self, y: usize, mut row: Row) {
        let cells = std::mem::take(row.cells_mut());
        self.rows.push(PackedRow {
            y: y as u16,
            cells: cells.len() as u16,
            wraps: row.wraps,
            history: row.history,
        });
        for cell in cells {
            self.text.push(cell.character);
            let look = Cell {
                character: ' ',
                ..cell
            };
            match self.runs.last_mut() {
                Some((count, last)) if *last == look => *count += 1,
                _ => self.runs.push((1, look)),
            }
        }
    }

    pub fn into_rows(self, height: usize) -> Vec<Row> {
        let looks = self
            .runs
            .iter()
            .flat_map(|&(count, look)| std::iter::repeat_n(look, count as usize));
        let mut cells = self
            .text
            .chars()
            .zip(looks)
            .map(|(character, look)| Cell { character, ..look });
        let mut rows = vec![Row::default(); height];
        for row in self.rows {
            rows[usize::from(row.y)] = Row {
                content: RowContent::Cells(cells.by_ref().take(row.cells.into()).collect()),
                wraps: row.wraps,
                history: row.history,
            };
        }
        rows
    }

    pub fn footprint(&self) -> usize {
        size_of_val(&self.rows[..]) + self.text.len() + size_of_val(&self.runs[..])
    }
}
