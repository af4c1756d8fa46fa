//! How bytes stand for characters. Every encoding here is one-to-one, so text can be turned back
//! into its bytes.

use std::borrow::Cow;

use serde::{Deserialize, Serialize};
use yore::CodePage;
use yore::code_pages as pages;

/// IBM code page 037, as the Latin-1 code of each byte.
const EBCDIC: &[u8; 256] = b"\
    \x00\x01\x02\x03\x9c\x09\x86\x7f\x97\x8d\x8e\x0b\x0c\x0d\x0e\x0f\
    \x10\x11\x12\x13\x9d\x85\x08\x87\x18\x19\x92\x8f\x1c\x1d\x1e\x1f\
    \x80\x81\x82\x83\x84\x0a\x17\x1b\x88\x89\x8a\x8b\x8c\x05\x06\x07\
    \x90\x91\x16\x93\x94\x95\x96\x04\x98\x99\x9a\x9b\x14\x15\x9e\x1a\
    \x20\xa0\xe2\xe4\xe0\xe1\xe3\xe5\xe7\xf1\xa2\x2e\x3c\x28\x2b\x7c\
    \x26\xe9\xea\xeb\xe8\xed\xee\xef\xec\xdf\x21\x24\x2a\x29\x3b\xac\
    \x2d\x2f\xc2\xc4\xc0\xc1\xc3\xc5\xc7\xd1\xa6\x2c\x25\x5f\x3e\x3f\
    \xf8\xc9\xca\xcb\xc8\xcd\xce\xcf\xcc\x60\x3a\x23\x40\x27\x3d\x22\
    \xd8\x61\x62\x63\x64\x65\x66\x67\x68\x69\xab\xbb\xf0\xfd\xfe\xb1\
    \xb0\x6a\x6b\x6c\x6d\x6e\x6f\x70\x71\x72\xaa\xba\xe6\xb8\xc6\xa4\
    \xb5\x7e\x73\x74\x75\x76\x77\x78\x79\x7a\xa1\xbf\xd0\xdd\xde\xae\
    \x5e\xa3\xa5\xb7\xa9\xa7\xb6\xbc\xbd\xbe\x5b\x5d\xaf\xa8\xb4\xd7\
    \x7b\x41\x42\x43\x44\x45\x46\x47\x48\x49\xad\xf4\xf6\xf2\xf3\xf5\
    \x7d\x4a\x4b\x4c\x4d\x4e\x4f\x50\x51\x52\xb9\xfb\xfc\xf9\xfa\xff\
    \x5c\xf7\x53\x54\x55\x56\x57\x58\x59\x5a\xb2\xd4\xd6\xd2\xd3\xd5\
    \x30\x31\x32\x33\x34\x35\x36\x37\x38\x39\xb3\xdb\xdc\xd9\xda\x9f";

#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize, clap::ValueEnum,
)]
#[serde(rename_all = "lowercase")]
pub enum Encoding {
    #[default]
    #[serde(rename = "utf-8")]
    #[value(name = "utf-8", alias = "utf8")]
    Utf8,
    #[serde(rename = "latin-1")]
    #[value(name = "latin-1", aliases = ["latin1", "iso-8859-1"])]
    Latin1,
    Cp437,
    Cp850,
    Cp852,
    Cp866,
    Cp1250,
    Cp1251,
    Cp1252,
    #[value(skip)]
    Ebcdic,
}

impl Encoding {
    fn code_page(self) -> Option<&'static dyn CodePage> {
        Some(match self {
            Encoding::Cp437 => &pages::CP437,
            Encoding::Cp850 => &pages::CP850,
            Encoding::Cp852 => &pages::CP852,
            Encoding::Cp866 => &pages::CP866,
            Encoding::Cp1250 => &pages::CP1250,
            Encoding::Cp1251 => &pages::CP1251,
            Encoding::Cp1252 => &pages::CP1252,
            Encoding::Utf8 | Encoding::Latin1 | Encoding::Ebcdic => return None,
        })
    }

    /// Under `Utf8`, bytes that are not all valid are read as Latin-1.
    pub fn decode(self, bytes: &[u8]) -> Cow<'_, str> {
        if self == Encoding::Utf8
            && let Ok(text) = str::from_utf8(bytes)
        {
            return Cow::Borrowed(text);
        }
        if let Some(page) = self.code_page() {
            return page.decode_lossy(bytes);
        }
        if self == Encoding::Ebcdic {
            bytes.iter().copied().map(from_ebcdic).collect()
        } else {
            bytes.iter().copied().map(char::from).collect()
        }
    }

    /// `None` if the text has a character that this encoding lacks.
    pub fn encode(self, text: &str) -> Option<Vec<u8>> {
        match self {
            Encoding::Utf8 => Some(text.into()),
            Encoding::Latin1 => text.chars().map(to_latin1).collect(),
            Encoding::Ebcdic => text.chars().map(to_ebcdic).collect(),
            _ => self.code_page()?.encode(text).ok().map(Cow::into_owned),
        }
    }
}

fn to_latin1(character: char) -> Option<u8> {
    u8::try_from(character).ok()
}

fn from_ebcdic(byte: u8) -> char {
    char::from(EBCDIC[usize::from(byte)])
}

fn to_ebcdic(character: char) -> Option<u8> {
    let index = memchr::memchr(to_latin1(character)?, EBCDIC)?;
    Some(index as u8)
}

/// Whether a terminal, page or spreadsheet might act on this character instead of showing it.
pub fn is_unsafe(character: char) -> bool {
    match character {
        // Marks of writing direction.
        '\u{61c}' | '\u{200e}' | '\u{200f}' => true,
        // The line and paragraph separators.
        '\u{2028}' | '\u{2029}' => true,
        // Embeddings, overrides and isolates, which reorder the text around them.
        '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => true,
        // Noncharacters, which XML forbids.
        '\u{fffe}' | '\u{ffff}' => true,
        _ => character.is_control(),
    }
}

/// The text with every unsafe character spelled out.
pub fn printable(text: &str) -> Cow<'_, str> {
    if !text.contains(is_unsafe) {
        return Cow::Borrowed(text);
    }
    let mut shown = String::new();
    for character in text.chars() {
        if character == '\x1b' {
            shown.push_str("\\e");
        } else if character == '\0' {
            shown.push_str("\\0");
        } else if is_unsafe(character) {
            shown.extend(character.escape_default());
        } else {
            shown.push(character);
        }
    }
    Cow::Owned(shown)
}

#[cfg(test)]
mod tests {
    use clap::ValueEnum;

    use super::*;

    #[test]
    fn single_byte_encodings_round_trip_every_byte() {
        let all: Vec<u8> = (0..=255).collect();
        for encoding in Encoding::value_variants()[1..]
            .iter()
            .chain([&Encoding::Ebcdic])
        {
            assert_eq!(
                encoding.encode(&encoding.decode(&all)),
                Some(all.clone()),
                "{encoding:?}"
            );
        }
    }

    #[test]
    fn decodes_as_iconv_does() {
        assert_eq!(
            Encoding::Ebcdic.decode(b"\xd3\x96\x87\x96\x95\x40\xf1"),
            "Logon 1"
        );
        assert_eq!(Encoding::Cp437.decode(b"\xc9\xcd\xbb"), "╔═╗");
    }
}
