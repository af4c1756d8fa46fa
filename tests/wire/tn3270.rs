//! 3270 records (IBM GA23-0059), and the Telnet around them (RFC 1576, RFC 2355).

use super::talk::{DO, TTYPE, Talk, WILL};

pub const BINARY_OPTION: u8 = 0;
pub const END_OF_RECORD: u8 = 25;
pub const TN3270E: u8 = 40;
pub const EOR: [u8; 2] = [255, 239];

/// Field attributes.
pub const INPUT: u8 = 0x40;
pub const LABEL: u8 = 0x60;
pub const BRIGHT_LABEL: u8 = 0xe8;
pub const SKIP: u8 = 0xf0;
pub const HIDDEN: u8 = 0x4c;
pub const NUMBER: u8 = 0x50;
pub const MODIFIED: u8 = 0x01;

/// AIDs.
pub const ENTER: u8 = 0x7d;
pub const CLEAR: u8 = 0x6d;
pub const PA1: u8 = 0x6c;
pub const PF3: u8 = 0xf3;

/// Write control characters.
pub const FREE: u8 = 0xc2;
pub const STAY_LOCKED: u8 = 0x40;

/// Data types.
pub const RESPONSE: u8 = 2;
pub const BIND: u8 = 3;
pub const UNBIND: u8 = 4;
pub const NVT_DATA: u8 = 5;
pub const SSCP_LU: u8 = 7;

/// The printable ASCII characters, as `iconv -t IBM037` gives them.
const CP037: &[u8; 95] = b"\
    \x40\x5a\x7f\x7b\x5b\x6c\x50\x7d\x4d\x5d\x5c\x4e\x6b\x60\x4b\x61\
    \xf0\xf1\xf2\xf3\xf4\xf5\xf6\xf7\xf8\xf9\x7a\x5e\x4c\x7e\x6e\x6f\
    \x7c\xc1\xc2\xc3\xc4\xc5\xc6\xc7\xc8\xc9\xd1\xd2\xd3\xd4\xd5\xd6\
    \xd7\xd8\xd9\xe2\xe3\xe4\xe5\xe6\xe7\xe8\xe9\xba\xe0\xbb\xb0\x6d\
    \x79\x81\x82\x83\x84\x85\x86\x87\x88\x89\x91\x92\x93\x94\x95\x96\
    \x97\x98\x99\xa2\xa3\xa4\xa5\xa6\xa7\xa8\xa9\xc0\x4f\xd0\xa1";

/// A line feed becomes NL.
pub fn ebcdic(text: &str) -> Vec<u8> {
    let encoded = |byte: u8| match byte {
        b'\n' => 0x15,
        _ => CP037[usize::from(byte - b' ')],
    };
    text.bytes().map(encoded).collect()
}

/// One record. Addresses count 80 columns.
#[derive(Clone, Debug, Default)]
pub struct Rec(pub Vec<u8>);

impl Rec {
    pub fn erase_write() -> Rec {
        Rec(vec![0xf5, FREE | MODIFIED])
    }

    pub fn erase_write_alternate() -> Rec {
        Rec(vec![0x7e, FREE | MODIFIED])
    }

    pub fn write(wcc: u8) -> Rec {
        Rec(vec![0xf1, wcc])
    }

    /// With the cursor in this cell.
    pub fn input(aid: u8, x: usize, y: usize) -> Rec {
        Rec(vec![aid]).address(y * 80 + x)
    }

    pub fn query() -> Rec {
        Rec(vec![0xf3]).structured([0x01, 0xff, 0x02])
    }

    /// Usable Area, and Implicit Partition.
    pub fn query_reply(width: u8, height: u8) -> Rec {
        Rec(vec![0x88])
            .structured([0x81, 0x81, 1, 0, 0, width, 0, height])
            .structured([
                0x81, 0xa6, 0, 0, 11, 1, 0, 0, 80, 0, 24, 0, width, 0, height,
            ])
    }

    /// `sizes` are the rows and columns of the default and the alternate size, and their code.
    pub fn bind(sizes: [u8; 5]) -> Rec {
        Rec(vec![
            0x31, 1, 3, 3, 0xb1, 0x90, 0x30, 0x80, 0, 0, 0x87, 0x87, 0, 0, 2, 0, 0, 0, 0, 0,
        ])
        .bytes(sizes)
        .bytes([0, 0, 6])
        .text("ORDERS")
        .bytes([0])
    }

    pub fn bytes(mut self, bytes: impl AsRef<[u8]>) -> Rec {
        self.0.extend(bytes.as_ref());
        self
    }

    pub fn text(self, text: &str) -> Rec {
        self.bytes(ebcdic(text))
    }

    /// In 12 bits, by the manual's table of codes, or else in 14.
    pub fn address(self, address: usize) -> Rec {
        let codes = [
            ebcdic(" ABCDEFGHI"),
            vec![0x4a],
            ebcdic(".<(+|&JKLMNOPQR!$*);"),
            vec![0x5f],
            ebcdic("-/STUVWXYZ"),
            vec![0x6a],
            ebcdic(",%_>?0123456789:#@'=\""),
        ]
        .concat();
        match address {
            ..4096 => self.bytes([codes[address / 64], codes[address % 64]]),
            _ => self.bytes((address as u16).to_be_bytes()),
        }
    }

    pub fn to(self, address: usize) -> Rec {
        self.bytes([0x11]).address(address)
    }

    pub fn at(self, x: usize, y: usize) -> Rec {
        self.to(y * 80 + x)
    }

    pub fn field(self, attribute: u8) -> Rec {
        self.bytes([0x1d, attribute])
    }

    /// SFE, with these further types and values.
    pub fn extended(self, attribute: u8, pairs: &[[u8; 2]]) -> Rec {
        self.bytes([0x29, pairs.len() as u8 + 1, 0xc0, attribute])
            .bytes(pairs.concat())
    }

    pub fn cursor(self) -> Rec {
        self.bytes([0x13])
    }

    /// The text starts in column `x`.
    pub fn label(self, x: usize, y: usize, text: &str) -> Rec {
        self.at(x - 1, y).field(LABEL).text(text)
    }

    /// The field starts in column `x`.
    pub fn entry(self, x: usize, y: usize, length: usize, attribute: u8) -> Rec {
        self.at(x - 1, y)
            .field(attribute)
            .at(x + length, y)
            .field(SKIP)
    }

    pub fn value(self, x: usize, y: usize, text: &str) -> Rec {
        self.at(x, y).text(text)
    }

    pub fn structured(self, field: impl AsRef<[u8]>) -> Rec {
        let length = field.as_ref().len() as u16 + 2;
        self.bytes(length.to_be_bytes()).bytes(field)
    }

    pub fn on_wire(&self) -> Vec<u8> {
        let doubled = self
            .0
            .iter()
            .flat_map(|&byte| vec![byte; 1 + usize::from(byte == 255)]);
        doubled.chain(EOR).collect()
    }
}

impl Talk {
    pub fn tn3270(terminal: &str) -> Talk {
        Talk::new(1576).agree_on_tn3270(terminal)
    }

    pub fn agree_on_tn3270(mut self, terminal: &str) -> Talk {
        self.rfc = 1576;
        let talk = self.server().option(DO, TTYPE).client().option(WILL, TTYPE);
        let talk = talk.server().sub(TTYPE, &[1]);
        let mut talk = talk
            .client()
            .sub(TTYPE, &[b"\0", terminal.as_bytes()].concat());
        for option in [END_OF_RECORD, BINARY_OPTION] {
            talk = talk.server().option(DO, option).option(WILL, option);
            talk = talk.client().option(WILL, option).option(DO, option);
        }
        talk
    }

    /// With BIND-IMAGE, RESPONSES and SYSREQ.
    pub fn tn3270e(device: &str) -> Talk {
        Talk::tn3270e_device(device).agree_on_functions(&[0, 2, 4])
    }

    /// The device type is agreed, and not yet the functions.
    pub fn tn3270e_device(device: &str) -> Talk {
        let talk = Talk::new(2355)
            .server()
            .option(DO, TN3270E)
            .client()
            .option(WILL, TN3270E);
        let talk = talk.server().sub(TN3270E, &[8, 2]);
        let talk = talk
            .client()
            .sub(TN3270E, &[&[2, 7], device.as_bytes()].concat());
        talk.server().sub(
            TN3270E,
            &[&[2, 4], device.as_bytes(), b"\x01TERM0001"].concat(),
        )
    }

    pub fn agree_on_functions(self, functions: &[u8]) -> Talk {
        let talk = self.client().sub(TN3270E, &[&[3, 7], functions].concat());
        talk.server().sub(TN3270E, &[&[3, 4], functions].concat())
    }

    pub fn host(self, record: Rec) -> Talk {
        self.server().record(record)
    }

    pub fn terminal(self, record: Rec) -> Talk {
        self.client().record(record)
    }

    /// Behind a header, where TN3270E is agreed.
    pub fn record(self, record: Rec) -> Talk {
        match self.rfc {
            2355 => self.message([0, 0, 0, 0, 0], record),
            _ => self.say(record.on_wire()),
        }
    }

    pub fn typed_message(self, data_type: u8, record: Rec) -> Talk {
        self.message([data_type, 0, 0, 0, 0], record)
    }

    /// The host asks for a response, and gets a positive one.
    pub fn confirmed(self, sequence: u8, record: Rec) -> Talk {
        let talk = self.server().message([0, 0, 2, 0, sequence], record);
        talk.client()
            .message([RESPONSE, 0, 0, 0, sequence], Rec(vec![0]))
    }

    pub fn message(self, header: [u8; 5], record: Rec) -> Talk {
        self.say(Rec(header.into()).bytes(record.0).on_wire())
    }
}
