//! EBCDIC, in which block-mode terminals and their hosts write text.

mod pages;

use std::fmt;
use std::sync::LazyLock;

use pages::{GRAPHICS, WITH_EURO};

pub const NULL: u8 = 0x00;
pub const SPACE: u8 = 0x40;
pub const ASTERISK: u8 = 0x5c;

/// The bytes below the space, as Latin-1 codes. They are the same in every page.
const CONTROLS: &[u8; 64] = b"\
    \x00\x01\x02\x03\x9c\x09\x86\x7f\x97\x8d\x8e\x0b\x0c\x0d\x0e\x0f\
    \x10\x11\x12\x13\x9d\x85\x08\x87\x18\x19\x92\x8f\x1c\x1d\x1e\x1f\
    \x80\x81\x82\x83\x84\x0a\x17\x1b\x88\x89\x8a\x8b\x8c\x05\x06\x07\
    \x90\x91\x16\x93\x94\x95\x96\x04\x98\x99\x9a\x9b\x14\x15\x9e\x1a";
const EIGHT_ONES: char = '\u{9f}';

struct CodePageTable {
    number: u16,
    characters: [char; 256],
}

static TABLES: LazyLock<Vec<CodePageTable>> = LazyLock::new(|| {
    let mut tables = Vec::new();
    for (number, graphics) in GRAPHICS {
        let characters = characters_with(&graphics.concat());
        tables.push(CodePageTable { number, characters });
        if let Some(&(number, _)) = WITH_EURO.iter().find(|&&(_, older)| older == number) {
            let characters = characters.map(|c| if c == '¤' { '€' } else { c });
            tables.push(CodePageTable { number, characters });
        }
    }
    tables
});

fn characters_with(graphics: &str) -> [char; 256] {
    let controls = CONTROLS.iter().copied().map(char::from);
    let mut characters = controls.chain(graphics.chars());
    std::array::from_fn(|_| characters.next().unwrap_or(EIGHT_ONES))
}

/// An index into `TABLES`, since every event has one. The default is page 037.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct CodePage(u8);

impl CodePage {
    pub fn numbered(number: u16) -> Option<CodePage> {
        let index = TABLES.iter().position(|table| table.number == number)?;
        Some(CodePage(index as u8))
    }

    /// Takes `cp273`, `ibm273`, `ibm-273` or `273`, in lower case.
    pub fn named(name: &str) -> Option<CodePage> {
        let prefixes = ["cp", "ibm", ""];
        let number = prefixes
            .iter()
            .find_map(|prefix| name.strip_prefix(prefix))?;
        CodePage::numbered(number.trim_start_matches('-').parse().ok()?)
    }

    pub fn number(self) -> u16 {
        TABLES[usize::from(self.0)].number
    }

    /// The same with the euro sign, if there is such a page.
    pub fn with_euro(self) -> CodePage {
        let newer = WITH_EURO.iter().find(|&&(_, older)| older == self.number());
        newer
            .and_then(|&(number, _)| CodePage::numbered(number))
            .unwrap_or(self)
    }

    /// The character of each byte.
    pub fn characters(self) -> &'static [char; 256] {
        &TABLES[usize::from(self.0)].characters
    }

    pub fn decode(self, bytes: &[u8]) -> String {
        let characters = self.characters();
        let decoded = |&byte: &u8| characters[usize::from(byte)];
        bytes.iter().map(decoded).collect()
    }

    /// `None` if the page lacks one of the characters.
    pub fn encode(self, text: &str) -> Option<Vec<u8>> {
        let characters = self.characters();
        let encoded = |c: char| characters.iter().position(|&own| own == c);
        text.chars().map(|c| Some(encoded(c)? as u8)).collect()
    }
}

impl fmt::Display for CodePage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "cp{:03}", self.number())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_page_gives_every_byte_back() {
        let all: Vec<u8> = (0..=255).collect();
        for page in (0..TABLES.len() as u8).map(CodePage) {
            assert_eq!(page.encode(&page.decode(&all)), Some(all.clone()), "{page}");
        }
    }

    #[test]
    fn decodes_as_iconv_does() {
        let bytes = b"\x4a\x5a\x7c\x9f\xad\xc0\xf9";
        for (name, text) in [
            ("cp037", "¢!@¤Ý{9"),
            ("cp273", "ÄÜ§¤Ýä9"),
            ("cp500", "[]@¤Ý{9"),
            ("ibm-1047", "¢!@¤[{9"),
            ("cp1140", "¢!@€Ý{9"),
            ("1142", "#€Ø]Ýæ9"),
        ] {
            assert_eq!(CodePage::named(name).unwrap().decode(bytes), text, "{name}");
        }
    }
}
