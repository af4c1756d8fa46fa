//! How bytes stand for characters.

use std::borrow::Cow;
use std::fmt;
use std::str::FromStr;

use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use yore::code_pages as pages;

use super::ebcdic::CodePage;
use super::multibyte;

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
    Ebcdic(CodePage),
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
/// A trace's name for code page 037.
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
        if label.eq_ignore_ascii_case(EBCDIC_NAME) {
            return Ok(Encoding::Ebcdic(CodePage::default()));
        }
        if let Some(page) = CodePage::named(&label.to_ascii_lowercase()) {
            return Ok(Encoding::Ebcdic(page));
        }
        let standard = encoding_rs::Encoding::for_label(label.as_bytes()).ok_or(
            "expected cp437, cp850, cp852, 7bit, a WHATWG label such as utf-8, gbk or koi8-r, \
             or an EBCDIC page: cp037, 273, 277, 278, 280, 284, 285, 297, 500, 870, 871, 875, \
             1025, 1026, 1047, or 1140 to 1149",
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
        if let Encoding::Ebcdic(page) = self
            && *page != CodePage::default()
        {
            return page.fmt(f);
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
        let name = String::deserialize(deserializer)?;
        name.parse()
            .map_err(|_| D::Error::custom(format!("unknown encoding {name:?}")))
    }
}

impl Encoding {
    fn code_page(self) -> Option<&'static dyn yore::CodePage> {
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
            Encoding::Ebcdic(page) => page.decode(bytes).into(),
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
            Encoding::Utf8 | Encoding::Latin1 | Encoding::Ebcdic(_)
        ) {
            *self = of_event;
        }
    }

    pub fn is_ebcdic(self) -> bool {
        matches!(self, Encoding::Ebcdic(_))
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
            Encoding::Ebcdic(page) => page.encode(text),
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn single_byte_encodings_round_trip_every_byte() {
        let all: Vec<u8> = (0..=255).collect();
        let named = NAMES[1..].iter().map(|&(encoding, _)| encoding);
        for encoding in named.filter(|encoding| encoding.is_one_to_one()) {
            assert_eq!(
                encoding.encode(&encoding.decode(&all)),
                Some(all.clone()),
                "{encoding:?}"
            );
        }
    }

    #[test]
    fn decodes_as_iconv_does() {
        assert_eq!(Encoding::Cp437.decode(b"\xc9\xcd\xbb"), "╔═╗");
    }
}
