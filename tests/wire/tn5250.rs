//! 5250 records (IBM SC30-3533, RFC 1205), and the Telnet around them (RFC 4777).

use super::talk::{DO, Talk, WILL};
use super::tn3270::Rec;
pub use super::tn3270::ebcdic;

pub const NEW_ENVIRON: u8 = 39;

/// Attributes.
pub const GREEN: u8 = 0x20;
pub const WHITE: u8 = 0x22;
pub const UNDERLINED: u8 = 0x24;
pub const HIDDEN: u8 = 0x27;
pub const RED: u8 = 0x28;
pub const BLUE: u8 = 0x3a;

/// Field format words.
pub const INPUT: u16 = 0x4000;
pub const BYPASS: u16 = 0x6000;
pub const MODIFIED: u16 = 0x4800;
pub const MONOCASE: u16 = 0x4020;
pub const SIGNED: u16 = 0x4700;
pub const ZERO_FILLED: u16 = 0x4305;

/// AIDs.
pub const ENTER: u8 = 0xf1;
pub const F1: u8 = 0x31;
pub const F3: u8 = 0x33;
pub const F12: u8 = 0x3c;
pub const ROLL_UP: u8 = 0xf5;

/// Flags of the header.
pub const ATTENTION: u8 = 0x40;
pub const SYSTEM_REQUEST: u8 = 0x04;

/// One record. Coordinates count from 0.
#[derive(Clone, Debug)]
pub struct Record {
    pub flags: u8,
    pub opcode: u8,
    pub data: Vec<u8>,
}

impl Record {
    pub fn new(opcode: u8) -> Record {
        Record {
            flags: 0,
            opcode,
            data: Vec::new(),
        }
    }

    pub fn commands() -> Record {
        Record::new(3)
    }

    /// CLEAR UNIT, and the start of a write.
    pub fn clear() -> Record {
        Record::commands().bytes([4, 0x40]).write(0)
    }

    pub fn clear_wide() -> Record {
        Record::commands().bytes([4, 0x20, 0]).write(0)
    }

    /// A write that leaves the screen and its fields as they are.
    pub fn patch() -> Record {
        Record::commands().write(0)
    }

    pub fn input(aid: u8, x: u8, y: u8) -> Record {
        Record::commands().bytes([y + 1, x + 1, aid])
    }

    pub fn key(flags: u8) -> Record {
        Record {
            flags,
            ..Record::new(0)
        }
    }

    pub fn save() -> Record {
        Record::new(4).bytes([4, 0x02])
    }

    /// The terminal's reply to `save`.
    pub fn image(contents: &[u8]) -> Record {
        Record::new(4).bytes([4, 0x12]).bytes(contents)
    }

    pub fn restore(contents: &[u8]) -> Record {
        Record::new(5).bytes([4, 0x12]).bytes(contents)
    }

    pub fn bytes(mut self, bytes: impl AsRef<[u8]>) -> Record {
        self.data.extend(bytes.as_ref());
        self
    }

    pub fn text(self, text: &str) -> Record {
        self.bytes(ebcdic(text))
    }

    /// WRITE TO DISPLAY, with this first control character and a second that unlocks the keyboard.
    pub fn write(self, control: u8) -> Record {
        self.bytes([4, 0x11, control, 0x08])
    }

    /// READ MDT FIELDS.
    pub fn read(self) -> Record {
        self.bytes([4, 0x52, 0, 0])
    }

    /// READ INPUT FIELDS.
    pub fn read_all(self) -> Record {
        self.bytes([4, 0x42, 0, 0])
    }

    /// SOH, with the error row from 1, and a bit for each function key that sends no fields.
    pub fn header(self, error_row: u8, keys: u32) -> Record {
        self.bytes([1, 7, 0, 0, 0, error_row])
            .bytes(&keys.to_be_bytes()[1..])
    }

    pub fn at(self, x: u8, y: u8) -> Record {
        self.bytes([0x11, y + 1, x + 1])
    }

    pub fn cursor(self, x: u8, y: u8) -> Record {
        self.bytes([0x13, y + 1, x + 1])
    }

    /// The text starts in column `x`.
    pub fn styled(self, x: u8, y: u8, attribute: u8, text: &str) -> Record {
        self.at(x - 1, y)
            .bytes([attribute])
            .text(text)
            .bytes([GREEN])
    }

    pub fn label(self, x: u8, y: u8, text: &str) -> Record {
        self.styled(x, y, GREEN, text)
    }

    /// SF, with the format word and any control words. The field starts in column `x`.
    pub fn field(self, x: u8, y: u8, length: u16, words: &[u16], attribute: u8) -> Record {
        let words: Vec<_> = words.iter().flat_map(|word| word.to_be_bytes()).collect();
        let record = self.bytes([0x11, y + 1, x, 0x1d]).bytes(words);
        record.bytes([attribute]).bytes(length.to_be_bytes())
    }

    pub fn entry(self, x: u8, y: u8, length: u16) -> Record {
        self.field(x, y, length, &[INPUT], UNDERLINED)
    }

    pub fn value(self, x: u8, y: u8, text: &str) -> Record {
        self.at(x, y).text(text)
    }

    /// WDSF.
    pub fn structure(self, kind: u8, parameters: &[u8]) -> Record {
        let length = parameters.len() as u16 + 4;
        self.bytes([0x15])
            .bytes(length.to_be_bytes())
            .bytes([0xd9, kind])
            .bytes(parameters)
    }

    /// CREATE WINDOW, whose top left character goes into column `x`.
    pub fn window(self, [x, y]: [u8; 2], [width, height]: [u8; 2], title: &str) -> Record {
        let minor = [6 + title.len() as u8, 0x10, 0, GREEN, BLUE, 0];
        let parameters = [&[0x80, 0, 0, height, width][..], &minor, &ebcdic(title)].concat();
        self.at(x - 1, y).structure(0x51, &parameters)
    }

    /// DEFINE SELECTION FIELD, with its choices in one column. Their indicators go into column `x`.
    pub fn selection(self, x: u8, y: u8, kind: u8, choices: &[&str]) -> Record {
        let (length, rows) = (choices[0].len() as u8, choices.len() as u8);
        let mut parameters = vec![0, 0, 0, kind, 0, 0, 0, 0, 0, length, rows, 1, 1, 0, 0, 0];
        for choice in choices {
            parameters.extend([5 + length, 0x10, 0, 0, 0xe0]);
            parameters.extend(ebcdic(choice));
        }
        self.at(x - 1, y).structure(0x50, &parameters)
    }

    /// With its header.
    pub fn whole(&self) -> Rec {
        let length = self.data.len() as u16 + 10;
        let header = [0x12, 0xa0, 0, 0, 4, self.flags, 0, self.opcode];
        Rec(length.to_be_bytes().into())
            .bytes(header)
            .bytes(&self.data)
    }

    pub fn on_wire(&self) -> Vec<u8> {
        self.whole().on_wire()
    }
}

impl Talk {
    pub fn tn5250() -> Talk {
        Talk::tn3270("IBM-3477-FC")
    }

    /// The terminal gives these user variables before its type.
    pub fn tn5250_with(variables: &[(&str, &str)]) -> Talk {
        let talk = Talk::default().server().option(DO, NEW_ENVIRON);
        let talk = talk.client().option(WILL, NEW_ENVIRON);
        let mut list = vec![0];
        for (name, value) in variables {
            list.extend([b"\x03", name.as_bytes(), b"\x01", value.as_bytes()].concat());
        }
        let talk = talk.server().sub(NEW_ENVIRON, &[1]);
        talk.client()
            .sub(NEW_ENVIRON, &list)
            .agree_on_tn3270("IBM-3477-FC")
    }

    pub fn writes(self, record: Record) -> Talk {
        self.server().say(record.on_wire())
    }

    /// The record ends in a read.
    pub fn asks(self, record: Record) -> Talk {
        self.writes(record.read())
    }

    pub fn answers(self, record: Record) -> Talk {
        self.client().say(record.on_wire())
    }

    /// The host has the screen saved, and gets this image.
    pub fn saves(self, contents: &[u8]) -> Talk {
        self.writes(Record::save()).answers(Record::image(contents))
    }
}
