//! The character sets that ISO 2022's escape sequences switch between.

/// What DEC's line-drawing set has for `_` to `~`.
const LINE_DRAWING: [char; 32] = [
    ' ', '◆', '▒', '␉', '␌', '␍', '␊', '°', '±', '␤', '␋', '┘', '┐', '┌', '└', '┼', '⎺', '⎻', '─',
    '⎼', '⎽', '├', '┤', '┴', '┬', '│', '≤', '≥', 'π', '≠', '£', '·',
];
/// The same for the VT52's graphics mode.
const VT52_GRAPHICS: [char; 32] = [
    ' ', ' ', '█', '⅟', '³', '⁵', '⁷', '°', '±', '→', '…', '÷', '↓', '⎺', '⎺', '⎻', '⎻', '⎼', '⎼',
    '⎽', '⎽', '₀', '₁', '₂', '₃', '₄', '₅', '₆', '₇', '₈', '₉', '¶',
];
/// Half-width katakana stand this far above their 7-bit codes.
const KATAKANA_OFFSET: u32 = 0xff40;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Charset {
    #[default]
    Ascii,
    British,
    LineDrawing,
    Vt52Graphics,
    /// JIS X 0201's, as in ISO-2022-JP.
    Katakana,
    /// JIS X 0208, which has two bytes to a character.
    Kanji,
}

impl Charset {
    /// By the last byte of the sequence that designates it.
    pub fn of(last: u8) -> Charset {
        match last {
            b'0' => Charset::LineDrawing,
            b'A' => Charset::British,
            b'I' => Charset::Katakana,
            _ => Charset::Ascii,
        }
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Charsets {
    /// G0 to G3.
    pub slots: [Charset; 4],
    pub locked: u8,
    /// The slot for the next character only.
    pub single: Option<u8>,
    /// The first byte of a kanji.
    lead: Option<u8>,
}

impl Charsets {
    /// Whether every character stands for itself.
    pub fn is_plain(&self) -> bool {
        self.single.is_none() && self.slots[usize::from(self.locked)] == Charset::Ascii
    }

    /// `None` for the first half of a character.
    pub fn translate(&mut self, character: char) -> Option<char> {
        let slot = self.single.take().unwrap_or(self.locked);
        let lead = self.lead.take();
        Some(match (self.slots[usize::from(slot)], character) {
            (Charset::British, '#') => '£',
            (Charset::LineDrawing, '_'..='~') => LINE_DRAWING[character as usize - '_' as usize],
            (Charset::Vt52Graphics, '_'..='~') => VT52_GRAPHICS[character as usize - '_' as usize],
            (Charset::Katakana, '!'..='_') => char::from_u32(character as u32 + KATAKANA_OFFSET)?,
            (Charset::Kanji, '!'..='~') => {
                let Some(lead) = lead else {
                    self.lead = Some(character as u8);
                    return None;
                };
                kanji(lead, character as u8)?
            }
            _ => character,
        })
    }
}

/// EUC-JP has the same codes, with the top bits set.
fn kanji(lead: u8, trail: u8) -> Option<char> {
    let bytes = [lead | 0x80, trail | 0x80];
    let (text, _) = encoding_rs::EUC_JP.decode_without_bom_handling(&bytes);
    text.chars().next()
}
