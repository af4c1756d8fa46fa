//! A cell of the screen, and tests on many at once.

use bytemuck::TransparentWrapper;
use wide::u32x4;

use super::text::{BELL, STAND_IN, is_field_character};

/// Who wrote a character.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Author {
    Application,
    User,
    /// The user, and it is secret. Also the application, in a field that takes a password.
    SecretUser,
}

/// A character, with its author in the bits above its own. Screens are copied and compared for
/// frames, so cells are kept small.
#[derive(Clone, Copy, Debug, PartialEq, Eq, TransparentWrapper)]
#[repr(transparent)]
pub struct Cell(u32);

impl Cell {
    pub const BLANK: Cell = Cell(b' ' as u32);
    /// The user of our own terminal has changed it. In a capture that does not show.
    const EDITED: u32 = 1 << 29;
    const TYPED: u32 = 1 << 30;
    const SECRET: u32 = 1 << 31;

    pub fn new(c: char, author: Author) -> Cell {
        let flags = match author {
            Author::Application => 0,
            Author::User => Cell::TYPED,
            Author::SecretUser => Cell::TYPED | Cell::SECRET,
        };
        Cell(u32::from(c) | flags)
    }

    /// What our own user has typed over another character.
    pub fn edited(c: char) -> Cell {
        Cell(Cell::new(c, Author::User).0 | Cell::EDITED)
    }

    pub fn is_edited(self) -> bool {
        self.0 & Cell::EDITED != 0
    }

    pub fn set_edited(&mut self, is_edited: bool) {
        self.0 &= !Cell::EDITED;
        if is_edited {
            self.0 |= Cell::EDITED;
        }
    }

    /// That of its character.
    pub fn code(self) -> u32 {
        self.0 & !(Cell::EDITED | Cell::TYPED | Cell::SECRET)
    }

    pub fn character(self) -> char {
        char::from_u32(self.code()).unwrap_or(' ')
    }

    /// RFC 1043 lets a field hold BEL, which looks like a blank.
    pub fn shown(self) -> char {
        match self.character() {
            BELL => ' ',
            c => c,
        }
    }

    /// As it is shown, unless the user has written it.
    #[inline(always)]
    pub fn application_text(self) -> Option<char> {
        match u8::try_from(self.0) {
            Ok(byte @ b' '..=b'~') => Some(byte.into()),
            _ => (self.author() == Author::Application).then(|| self.shown()),
        }
    }

    /// Whether a terminal that sends `c` for this cell has left it as it is.
    pub fn reads_as(self, c: char) -> bool {
        c == self.character()
            || c == self.shown()
            || (c == STAND_IN && !is_field_character(self.character()))
    }

    pub fn is_secret_text(self) -> bool {
        self.author() == Author::SecretUser && self.shown() != ' '
    }

    pub fn author(self) -> Author {
        if self.0 & Cell::SECRET != 0 {
            Author::SecretUser
        } else if self.0 & Cell::TYPED != 0 {
            Author::User
        } else {
            Author::Application
        }
    }
}

/// Blanks at the end do not count.
pub fn are_alike(first: &[Cell], second: &[Cell]) -> bool {
    let common = first.len().min(second.len());
    are_equal(&first[..common], &second[..common])
        && are_blank(&first[common..])
        && are_blank(&second[common..])
}

/// Whether the user has written any of them.
pub fn has_input(cells: &[Cell]) -> bool {
    // Without an early exit, the compiler tests many cells at once.
    cells.iter().fold(0, |bits, cell| bits | cell.0) & Cell::TYPED != 0
}

/// How many of the cells are by the author of the first, before one that is not.
pub fn length_by_one_author(cells: &[Cell]) -> usize {
    const AUTHOR: u32 = Cell::TYPED | Cell::SECRET;
    let words = Cell::peel_slice(cells);
    let author = words[0] & AUTHOR;
    let is_same = |&&block: &&[u32; 4]| {
        let authors = u32x4::from_array(block) & u32x4::splat(AUTHOR);
        authors.simd_eq(u32x4::splat(author)).all()
    };
    let in_blocks = 4 * words.as_chunks().0.iter().take_while(is_same).count();
    let rest = words[in_blocks..].iter();
    in_blocks + rest.take_while(|&word| word & AUTHOR == author).count()
}

pub fn are_blank(cells: &[Cell]) -> bool {
    const BLANKS: [Cell; 128] = [Cell::BLANK; 128];
    cells
        .chunks(BLANKS.len())
        .all(|chunk| are_equal(chunk, &BLANKS[..chunk.len()]))
}

/// Plain numbers are compared by `memcmp`, and cells one at a time.
fn are_equal(first: &[Cell], second: &[Cell]) -> bool {
    Cell::peel_slice(first) == Cell::peel_slice(second)
}
