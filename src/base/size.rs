//! The size of a screen, and places on it.

use std::fmt;
use std::str::FromStr;

use serde::Serialize;

use super::limits;

/// A cell's place on a screen, counted from 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize)]
pub struct Position {
    pub x: u16,
    pub y: u16,
}

impl fmt::Display for Position {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "({},{})", self.x, self.y)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Size {
    pub width: u16,
    pub height: u16,
}

impl Default for Size {
    fn default() -> Self {
        Size {
            width: 80,
            height: 24,
        }
    }
}

impl Size {
    pub fn cells(self) -> usize {
        usize::from(self.width) * usize::from(self.height)
    }

    pub fn contains(self, position: Position) -> bool {
        position.x < self.width && position.y < self.height
    }

    /// The index, in reading order, of the cell nearest to `position`.
    pub fn index(self, position: Position) -> usize {
        let x = position.x.min(self.width - 1);
        let y = position.y.min(self.height - 1);
        usize::from(y) * usize::from(self.width) + usize::from(x)
    }

    /// The place of the cell with this index in reading order.
    pub fn position(self, index: usize) -> Position {
        let index = index as u32;
        let width = u32::from(self.width);
        Position {
            x: (index % width) as u16,
            y: (index / width) as u16,
        }
    }

    /// Fails unless it is within the limits.
    pub fn checked(self) -> Result<Size, String> {
        if self != self.limited() {
            let side = limits::SCREEN_SIDE;
            let cells = limits::SCREEN_CELLS;
            return Err(format!(
                "a screen has 1 to {side} columns and rows, and at most {cells} cells"
            ));
        }
        Ok(self)
    }

    /// The nearest size that is within the limits.
    pub fn limited(self) -> Size {
        let width = self.width.clamp(1, limits::SCREEN_SIDE);
        let most_rows = (limits::SCREEN_CELLS / usize::from(width)).min(limits::SCREEN_SIDE.into());
        Size {
            width,
            height: self.height.clamp(1, most_rows as u16),
        }
    }
}

impl fmt::Display for Size {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}x{}", self.width, self.height)
    }
}

impl FromStr for Size {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let size = parse_size(text).ok_or("expected COLSxROWS, such as 132x24")?;
        size.checked()
    }
}

fn parse_size(text: &str) -> Option<Size> {
    let (width, height) = text.split_once(['x', 'X'])?;
    Some(Size {
        width: width.parse().ok()?,
        height: height.parse().ok()?,
    })
}
