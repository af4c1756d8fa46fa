//! What a person would call a picture.

use std::ops::Range;

use super::picture::{Cell, Picture};
use super::style::StyleFlags;
use crate::base::Size;
use crate::form::{FormCells, Sheet};

struct PictureCells {
    size: Size,
    cells: Vec<Cell>,
}

impl FormCells for PictureCells {
    fn size(&self) -> Size {
        self.size
    }

    fn host_text(&self, cells: Range<usize>) -> impl Iterator<Item = Option<char>> {
        let by_host = |cell: &Cell| {
            cell.character
                .filter(|_| !cell.style.has(StyleFlags::TYPED))
        };
        self.cells[cells].iter().map(by_host)
    }
}

pub fn title_of(picture: &Picture) -> String {
    let size = picture.size;
    let cells = (0..size.height).flat_map(|y| picture.cells(y)).collect();
    let sheet = Sheet {
        cells: &PictureCells { size, cells },
        fields: &picture.fields,
    };
    sheet.titled(size.index(picture.cursor)).title.to_string()
}
