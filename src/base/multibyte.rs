//! Where characters end in the encodings of Chinese, Japanese and Korean.

use encoding_rs::{BIG5, EUC_JP, EUC_KR, Encoding, GB18030, GBK, SHIFT_JIS};

use crate::base::ascii::ESC;

/// No more than this many bytes of colour changes are stepped over inside a character.
const COLOR_BYTES: usize = 48;

/// The bytes of one character. Bulletin boards change the colour after the first, to give each
/// half of a wide character its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CharacterBytes {
    /// With the colour changes.
    pub length: usize,
    pub color_length: usize,
}

const SINGLE: CharacterBytes = CharacterBytes {
    length: 1,
    color_length: 0,
};

/// The character that `bytes` start with. `None` if they are only the start of one.
pub fn first_character(encoding: &'static Encoding, bytes: &[u8]) -> Option<CharacterBytes> {
    let (&lead, rest) = bytes.split_first()?;
    let mut trail_count = trail_count(encoding, lead);
    if trail_count == 0 {
        return Some(SINGLE);
    }
    let color_length = color_length(rest)?;
    let trail = &rest[color_length..];
    if trail.first()?.is_ascii_digit() && (encoding == GBK || encoding == GB18030) {
        trail_count = 3;
    }
    let is_trail = |byte: &u8| (b'0'..=0xfe).contains(byte);
    if !trail.iter().take(trail_count).all(is_trail) {
        return Some(SINGLE);
    }
    (trail.len() >= trail_count).then_some(CharacterBytes {
        length: 1 + color_length + trail_count,
        color_length,
    })
}

fn trail_count(encoding: &'static Encoding, lead: u8) -> usize {
    match lead {
        0x8f if encoding == EUC_JP => 2,
        0x8e | 0xa1..=0xfe if encoding == EUC_JP => 1,
        0x81..=0x9f | 0xe0..=0xfc if encoding == SHIFT_JIS => 1,
        0x81..=0xfe if [GBK, GB18030, BIG5, EUC_KR].contains(&encoding) => 1,
        _ => 0,
    }
}

/// Of the SGR sequences that `bytes` start with. `None` if they end within one.
fn color_length(bytes: &[u8]) -> Option<usize> {
    let mut length = 0;
    for (index, &byte) in bytes.iter().enumerate() {
        match (index - length, byte) {
            _ if index == COLOR_BYTES => return Some(length),
            (0, ESC) | (1, b'[') | (2.., b'0'..=b'9' | b';') => {}
            (2.., b'm') => length = index + 1,
            _ => return Some(length),
        }
    }
    None
}

/// The same bytes, with each colour change inside a character put after it.
pub fn with_characters_whole(encoding: &'static Encoding, mut bytes: &[u8]) -> Vec<u8> {
    let mut whole = Vec::with_capacity(bytes.len());
    while let Some(character) = first_character(encoding, bytes) {
        let (color, trail) = bytes[1..character.length].split_at(character.color_length);
        whole.push(bytes[0]);
        whole.extend_from_slice(trail);
        whole.extend_from_slice(color);
        bytes = &bytes[character.length..];
    }
    whole.extend_from_slice(bytes);
    whole
}
