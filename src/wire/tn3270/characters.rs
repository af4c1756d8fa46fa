//! What a display shows for each byte.

use super::codes::GE;
use crate::base::ebcdic::{NULL, SPACE};

const DUPLICATE: u8 = 0x1c;
const FIELD_MARK: u8 = 0x1e;
const SUBSTITUTE: u8 = 0x3f;
const LAST_GRAPHIC: u8 = 0xfe;
const EIGHT_ONES: u8 = 0xff;
const SOFT_HYPHEN: char = '\u{ad}';

/// The set that GE selects (code page 310), in rows of 16 from 0x40. Its letters are underlined
/// ones.
#[rustfmt::skip]
const GRAPHIC: [&str; 12] = [
    " ABCDEFGHI      ",
    " JKLMNOPQR      ",
    "  STUVWXYZ      ",
    "⋄∧¨⌻⍸⍷⊢⊣∨       ",
    "∼  ⎸⎹│    ↑↓≤⌈⌊→",
    "⎕▌▐▀▄■    ⊃⊂¤○±←",
    "¯°─•      ∩∪⊥[≥∘",
    "⍺∊⍳⍴⍵ ×\\÷ ∇∆⊤]≠∣",
    "{⁼+∎└┌├┴§ ⍲⍱⌷⌽⍂⍉",
    "}⁾-┼┘┐┤┬¶ ⌶!⍒⍋⍞⍝",
    "≡₁₂₃⍤⍥⍪€  ⌿⍀∵⊖⌹⍕",
    "⁰¹²³⁴⁵⁶⁷⁸⁹ ⍫⍙⍟⍎ ",
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Character {
    /// Of the host's code page.
    Plain(u8),
    /// Of the set with APL's symbols and the pieces of boxes.
    Graphic(u8),
}

impl Character {
    pub const NEW_LINE: u8 = 0x15;
    /// Double-byte text stands between these two.
    pub const SHIFT_OUT: u8 = 0x0e;
    pub const SHIFT_IN: u8 = 0x0f;

    /// Whether the byte takes a cell. The others are orders, or have no meaning.
    pub fn is_text(byte: u8) -> bool {
        byte >= SUBSTITUTE || Self::is_control_with_cell(byte)
    }

    fn is_control_with_cell(byte: u8) -> bool {
        const NULL: u8 = 0x00;
        const FORM_FEED: u8 = 0x0c;
        const RETURN: u8 = 0x0d;
        const END_OF_MEDIUM: u8 = 0x19;
        const LINE_FEED: u8 = 0x25;
        matches!(
            byte,
            NULL | DUPLICATE | FIELD_MARK | Self::SHIFT_OUT | Self::SHIFT_IN
        ) || matches!(
            byte,
            FORM_FEED | RETURN | Self::NEW_LINE | END_OF_MEDIUM | LINE_FEED
        )
    }

    /// These take a cell, and still count as orders.
    pub fn is_format_control(byte: u8) -> bool {
        matches!(byte, 1..SPACE | EIGHT_ONES)
    }

    pub fn encode(self) -> impl Iterator<Item = u8> {
        let (escape, byte) = match self {
            Character::Plain(byte) => (None, byte),
            Character::Graphic(byte) => (Some(GE), byte),
        };
        escape.into_iter().chain([byte])
    }

    /// `characters` are those of the code page.
    pub fn shown(self, characters: &[char; 256]) -> char {
        match self {
            Character::Plain(byte @ SPACE..=LAST_GRAPHIC) => match characters[usize::from(byte)] {
                SOFT_HYPHEN => '-',
                other => other,
            },
            Character::Plain(NULL) => ' ',
            _ => self.shown_in_any_page(),
        }
    }

    fn shown_in_any_page(self) -> char {
        match self {
            Character::Plain(DUPLICATE) => '*',
            Character::Plain(FIELD_MARK) => ';',
            Character::Plain(SUBSTITUTE) => '■',
            Character::Plain(EIGHT_ONES) => '●',
            Character::Plain(_) | Character::Graphic(..=SPACE) => ' ',
            Character::Graphic(byte) => {
                let index = usize::from(byte - SPACE);
                GRAPHIC[index / 16].chars().nth(index % 16).unwrap_or(' ')
            }
        }
    }
}
