//! Rows as text and runs of style, which takes far less memory than cells do.

use super::row::{Cell, Content, History, Row};
use super::state::{Buffer, Emulator};

#[derive(Clone, Debug)]
struct PackedRow {
    y: u16,
    cells: u16,
    wraps: bool,
    history: History,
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

    fn footprint(&self) -> usize {
        size_of_val(&self.rows[..]) + self.text.len() + size_of_val(&self.runs[..])
    }
}

impl Buffer {
    pub(super) fn pack(&mut self) {
        for (y, row) in std::mem::take(&mut self.rows).into_iter().enumerate() {
            if row.length() > 0 || row.history.is_unlisted {
                self.packed.add(y, row);
            }
        }
        self.packed.rows.shrink_to_fit();
        self.packed.text.shrink_to_fit();
        self.packed.runs.shrink_to_fit();
    }

    pub(super) fn unpack(&mut self, height: usize) {
        if self.rows.is_empty() {
            self.restore_rows(height);
        }
    }

    #[cold]
    fn restore_rows(&mut self, height: usize) {
        let PackedRows { rows, text, runs } = std::mem::take(&mut self.packed);
        let looks = runs
            .iter()
            .flat_map(|&(count, look)| std::iter::repeat_n(look, count as usize));
        let mut cells = text
            .chars()
            .zip(looks)
            .map(|(character, look)| Cell { character, ..look });
        self.rows.resize(height, Row::default());
        for row in rows {
            self.rows[usize::from(row.y)] = Row {
                content: Content::Cells(cells.by_ref().take(row.cells.into()).collect()),
                wraps: row.wraps,
                history: row.history,
            };
        }
    }

    /// Counts the rows as full, so that it need not look at each.
    fn footprint(&self, width: usize) -> usize {
        self.packed.footprint() + self.rows.len() * (size_of::<Row>() + width * size_of::<Cell>())
    }
}

impl Emulator {
    /// Nothing but `unpack` may be called after this.
    pub fn pack(&mut self) {
        self.buffer.pack();
        self.other_buffer.pack();
    }

    pub fn unpack(&mut self) {
        self.buffer.unpack(self.height);
    }

    pub fn footprint(&self) -> usize {
        self.buffer.footprint(self.width) + self.other_buffer.footprint(self.width)
    }
}

#[cfg(test)]
#[test]
fn packing_loses_nothing() {
    use super::{Concealed, Function, Parser};

    let mut emulator = Emulator::new(crate::base::Size::default(), Concealed::Shown);
    emulator.unpack();
    let mut parser = Parser::default();
    let mut output = "a\x1b[31m日b\x1b[44m\x1b[K\x1b[9;3Hc\x1b[?47h\x1b[1md";
    while let Some(function) = parser.next(&mut output, emulator.emulation()) {
        let (Function::Print(mut text) | Function::PrintAscii(mut text)) = function else {
            emulator.execute(function);
            continue;
        };
        while let Some(glyphs) = emulator.next_glyphs(&mut text) {
            emulator.write(glyphs);
        }
    }
    let mut packed = emulator.clone();
    packed.pack();
    assert!(packed.footprint() < emulator.footprint() / 10);
    packed.unpack();
    for last_row in ["   d", "  c"] {
        assert_eq!(packed.picture(), emulator.picture());
        assert_eq!(packed.picture().line(8), last_row);
        for emulator in [&mut emulator, &mut packed] {
            emulator.execute(Function::DecModes(super::Switch::Reset, &[47]));
        }
    }
}
