//! How bytes stand for characters.

use std::borrow::Cow;
use std::fmt;
use std::str::FromStr;

use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use yore::CodePage;
use yore::code_pages as pages;

use super::multibyte;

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

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Encoding {
    #[default]
    Utf8,
    Latin1,
    Cp437,
    Cp850,
    Cp852,
    Cp866,
    Cp1250,
    Cp1251,
    Cp1252,
    /// ASCII, with a parity bit on top.
    SevenBit,
    Whatwg(Whatwg),
    Ebcdic,
}

/// An index into `WHATWG`. A pointer would make every event larger.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Whatwg(u8);

/// The encodings of WHATWG's standard that have no variant of their own.
#[rustfmt::skip]
static WHATWG: [&encoding_rs::Encoding; 31] = {
    use encoding_rs::*;
    [
        BIG5, EUC_JP, EUC_KR, GB18030, GBK, SHIFT_JIS, ISO_8859_2, ISO_8859_3, ISO_8859_4,
        ISO_8859_5, ISO_8859_6, ISO_8859_7, ISO_8859_8, ISO_8859_8_I, ISO_8859_10, ISO_8859_13,
        ISO_8859_14, ISO_8859_15, ISO_8859_16, KOI8_R, KOI8_U, MACINTOSH, WINDOWS_874,
        WINDOWS_1253, WINDOWS_1254, WINDOWS_1255, WINDOWS_1256, WINDOWS_1257, WINDOWS_1258,
        X_MAC_CYRILLIC, X_USER_DEFINED,
    ]
};

/// Our name first. The others are WHATWG's or IANA's. ISO-2022-JP is ASCII with escape sequences,
/// which the terminal follows.
const NAMES: [(Encoding, &[&str]); 10] = [
    (Encoding::Utf8, &["utf-8", "iso-2022-jp"]),
    (Encoding::Latin1, &["latin-1", "latin1", "iso-8859-1"]),
    (Encoding::Cp437, &["cp437", "ibm437", "437"]),
    (Encoding::Cp850, &["cp850", "ibm850", "850"]),
    (Encoding::Cp852, &["cp852", "ibm852", "852"]),
    (Encoding::Cp866, &["cp866", "ibm866"]),
    (Encoding::Cp1250, &["cp1250", "windows-1250"]),
    (Encoding::Cp1251, &["cp1251", "windows-1251"]),
    (Encoding::Cp1252, &["cp1252", "windows-1252"]),
    (Encoding::SevenBit, &["7bit"]),
];
/// Only a trace has this name.
const EBCDIC_NAME: &str = "ebcdic";

impl Whatwg {
    fn get(self) -> &'static encoding_rs::Encoding {
        WHATWG[usize::from(self.0)]
    }
}

impl FromStr for Encoding {
    type Err = &'static str;

    fn from_str(label: &str) -> Result<Encoding, Self::Err> {
        let named = |name: &str| {
            let name = name.to_ascii_lowercase();
            let entry = NAMES.iter().find(|(_, names)| names.contains(&&*name));
            entry.map(|&(encoding, _)| encoding)
        };
        if let Some(encoding) = named(label) {
            return Ok(encoding);
        }
        let standard = encoding_rs::Encoding::for_label(label.as_bytes()).ok_or(
            "expected cp437, cp850, cp852, 7bit, or a WHATWG label such as utf-8, gbk or koi8-r",
        )?;
        let index = WHATWG.iter().position(|&known| known == standard);
        let listed = index.map(|index| Encoding::Whatwg(Whatwg(index as u8)));
        listed
            .or(named(standard.name()))
            .ok_or("this encoding does not keep ASCII as it is, so a terminal cannot be read in it")
    }
}

impl fmt::Display for Encoding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Encoding::Whatwg(whatwg) = self {
            return f.write_str(&whatwg.get().name().to_ascii_lowercase());
        }
        let entry = NAMES.iter().find(|(encoding, _)| encoding == self);
        f.write_str(entry.map_or(EBCDIC_NAME, |(_, names)| names[0]))
    }
}

impl Serialize for Encoding {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

impl<'de> Deserialize<'de> for Encoding {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Encoding, D::Error> {
        match &*String::deserialize(deserializer)? {
            EBCDIC_NAME => Ok(Encoding::Ebcdic),
            name => name
                .parse()
                .map_err(|_| D::Error::custom(format!("unknown encoding {name:?}"))),
        }
    }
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
            _ => return None,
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
        match self {
            Encoding::Whatwg(whatwg) => {
                let bytes = multibyte::with_characters_whole(whatwg.get(), bytes);
                whatwg
                    .get()
                    .decode_without_bom_handling(&bytes)
                    .0
                    .into_owned()
                    .into()
            }
            Encoding::Ebcdic => bytes.iter().copied().map(from_ebcdic).collect(),
            _ => self
                .without_parity(bytes)
                .iter()
                .copied()
                .map(char::from)
                .collect(),
        }
    }

    /// Becomes the encoding of an event, if that shows the session's. ASCII and bytes that cannot be
    /// read do not.
    pub fn follow(&mut self, of_event: Encoding) {
        if !matches!(
            of_event,
            Encoding::Utf8 | Encoding::Latin1 | Encoding::Ebcdic
        ) {
            *self = of_event;
        }
    }

    pub fn without_parity(self, bytes: &[u8]) -> Cow<'_, [u8]> {
        match self {
            Encoding::SevenBit => bytes.iter().map(|byte| byte & 0x7f).collect(),
            _ => bytes.into(),
        }
    }

    /// Whether text always gives back the bytes that it was decoded from.
    pub fn is_one_to_one(self) -> bool {
        !matches!(self, Encoding::Whatwg(_) | Encoding::SevenBit)
    }

    /// Of the character that `bytes` start with. `None` if they are only the start of one.
    pub fn character_length(self, bytes: &[u8]) -> Option<usize> {
        let length = match self {
            Encoding::Whatwg(whatwg) => multibyte::first_character(whatwg.get(), bytes)?.length,
            Encoding::Utf8 => bytes.first()?.leading_ones().max(1) as usize,
            _ => 1,
        };
        (length <= bytes.len()).then_some(length)
    }

    /// Cuts the bytes into characters, of which the last may be unfinished.
    pub fn characters(self, mut bytes: &[u8]) -> impl Iterator<Item = &[u8]> {
        std::iter::from_fn(move || {
            let length = self.character_length(bytes).unwrap_or(bytes.len());
            bytes
                .split_off(..length)
                .filter(|character| !character.is_empty())
        })
    }

    /// `None` if the text has a character that this encoding lacks.
    pub fn encode(self, text: &str) -> Option<Vec<u8>> {
        match self {
            Encoding::Utf8 => Some(text.into()),
            Encoding::Latin1 => text.chars().map(to_latin1).collect(),
            Encoding::Ebcdic => text.chars().map(to_ebcdic).collect(),
            Encoding::SevenBit => text.is_ascii().then(|| text.into()),
            Encoding::Whatwg(whatwg) => {
                let (bytes, _, has_failed) = whatwg.get().encode(text);
                (!has_failed).then(|| bytes.into())
            }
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn single_byte_encodings_round_trip_every_byte() {
        let all: Vec<u8> = (0..=255).collect();
        let named = NAMES[1..].iter().map(|&(encoding, _)| encoding);
        for encoding in named
            .filter(|encoding| encoding.is_one_to_one())
            .chain([Encoding::Ebcdic])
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
