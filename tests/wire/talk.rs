//! Telnet and DET bytes.

pub const WILL: u8 = 251;
pub const WONT: u8 = 252;
pub const DO: u8 = 253;
pub const DONT: u8 = 254;
pub const ECHO: u8 = 1;
pub const NAOL: u8 = 8;
pub const NAOP: u8 = 9;
pub const BM: u8 = 19;
pub const DET: u8 = 20;
pub const TTYPE: u8 = 24;
pub const NAWS: u8 = 31;
pub const GA: [u8; 2] = [255, 249];

/// Bits of FORMAT-DATA's first byte.
pub const BLINK: u8 = 0x80;
pub const REVERSE: u8 = 0x40;
pub const RIGHT: u8 = 0x20;
pub const PROTECTED: u8 = 1 << 3;
pub const ALPHABETIC: u8 = 2 << 3;
pub const NUMERIC: u8 = 3 << 3;

/// RFC 731's appendix 1 with RFC 732's TRANSMIT-MODIFIED, then RFC 1043's additions.
pub const SUBCOMMANDS: &str = "EDIT-FACILITIES ERASE-FACILITIES TRANSMIT-FACILITIES FORMAT-FACILITIES MOVE-CURSOR \
    SKIP-TO-LINE SKIP-TO-CHAR UP DOWN LEFT RIGHT HOME-CURSOR LINE-INSERT LINE-DELETE CHAR-INSERT CHAR-DELETE READ-CURSOR \
    CURSOR-POSITION REVERSE-TAB TRANSMIT-SCREEN TRANSMIT-UNPROTECTED TRANSMIT-LINE TRANSMIT-FIELD TRANSMIT-REST-OF-SCREEN \
    TRANSMIT-REST-OF-LINE TRANSMIT-REST-OF-FIELD TRANSMIT-MODIFIED DATA-TRANSMIT ERASE-SCREEN ERASE-LINE ERASE-FIELD \
    ERASE-REST-OF-SCREEN ERASE-REST-OF-LINE ERASE-REST-OF-FIELD ERASE-UNPROTECTED FORMAT-DATA REPEAT SUPPRESS-PROTECTION \
    FIELD-SEPARATOR FUNCTION-KEY ERROR START-OUT-OF-CONTEXT-DATA END-OUT-OF-CONTEXT-DATA ENABLE-FUNCTION-KEYS SELECTED-FIELD";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Who {
    Client,
    Server,
}
pub use Who::{Client, Server};

#[derive(Clone, Debug)]
pub struct Turn {
    pub who: Who,
    pub bytes: Vec<u8>,
    /// The silence before it.
    pub pause_ms: u64,
}

/// Each method adds to the current turn; `client` and `server` begin a new one.
#[derive(Clone, Debug, Default)]
pub struct Talk {
    pub rfc: u16,
    pub turns: Vec<Turn>,
}

impl Talk {
    pub fn new(rfc: u16) -> Talk {
        Talk {
            rfc,
            turns: Vec::new(),
        }
    }

    /// An ordinary session whose server echoes.
    pub fn echoing() -> Talk {
        Talk::default()
            .server()
            .option(WILL, ECHO)
            .client()
            .option(DO, ECHO)
    }

    /// The server may define macros, and has begun its turn.
    pub fn with_macros() -> Talk {
        Talk::default()
            .server()
            .option(WILL, BM)
            .client()
            .option(DO, BM)
            .server()
    }

    /// DET is agreed, but no facility.
    pub fn bare(rfc: u16) -> Talk {
        match rfc {
            1043 => Talk::new(rfc)
                .server()
                .option(DO, DET)
                .option(WILL, DET)
                .client()
                .option(WILL, DET)
                .option(DO, DET),
            _ => Talk::new(rfc)
                .server()
                .option(DO, DET)
                .client()
                .option(WILL, DET),
        }
    }

    /// DET is agreed with every facility of the dialect, and the server has begun its turn.
    pub fn agreed(rfc: u16) -> Talk {
        let maps = match rfc {
            731 => [0x7e, 0x1f, 0x3f, 0x1f, 0x7f],
            732 => [0x7e, 0x1f, 0x3f, 0xff, 0x7f],
            _ => [0x10, 0, 0x20, 0xfe, 0x3f],
        };
        let offer = |talk: Talk| {
            talk.det("EDIT-FACILITIES", &maps[..1])
                .det("ERASE-FACILITIES", &maps[1..2])
                .det("TRANSMIT-FACILITIES", &maps[2..3])
                .det("FORMAT-FACILITIES", &maps[3..])
        };
        offer(offer(Talk::bare(rfc).server()).client()).server()
    }

    pub fn turn(mut self, who: Who) -> Talk {
        self.turns.push(Turn {
            who,
            bytes: Vec::new(),
            pause_ms: 0,
        });
        self
    }

    pub fn client(self) -> Talk {
        self.turn(Client)
    }

    pub fn server(self) -> Talk {
        self.turn(Server)
    }

    pub fn after_ms(mut self, pause_ms: u64) -> Talk {
        self.turns.last_mut().unwrap().pause_ms = pause_ms;
        self
    }

    pub fn say(mut self, bytes: impl AsRef<[u8]>) -> Talk {
        self.turns.last_mut().unwrap().bytes.extend(bytes.as_ref());
        self
    }

    pub fn ga(self) -> Talk {
        self.say(GA)
    }

    pub fn option(self, verb: u8, option: u8) -> Talk {
        self.say([255, verb, option])
    }

    pub fn sub(self, option: u8, parameters: &[u8]) -> Talk {
        let doubled = parameters.iter().flat_map(|&byte| {
            if byte == 255 {
                vec![255, 255]
            } else {
                vec![byte]
            }
        });
        self.say([255, 250, option])
            .say(doubled.collect::<Vec<_>>())
            .say([255, 240])
    }

    pub fn code(&self, name: &str) -> u8 {
        let code = SUBCOMMANDS
            .split(' ')
            .position(|known| known == name)
            .map_or(254, |index| index as u8 + 1);
        assert!(code != 254 || name == "DET-MACRO", "no subcommand {name}");
        if self.rfc == 731 && (28..=41).contains(&code) {
            code - 1
        } else {
            code
        }
    }

    pub fn det(self, name: &str, parameters: &[u8]) -> Talk {
        let body = [&[self.code(name)], parameters].concat();
        self.sub(DET, &body)
    }

    /// A subcommand without parameters.
    pub fn op(self, name: &str) -> Talk {
        self.det(name, &[])
    }

    pub fn at(self, x: u8, y: u8) -> Talk {
        self.det("MOVE-CURSOR", &[x, y])
    }

    pub fn format(self, count: u16, map: [u8; 2]) -> Talk {
        let map = &map[..if self.rfc == 731 { 1 } else { 2 }];
        self.det("FORMAT-DATA", &[map, &count.to_be_bytes()].concat())
    }

    /// A field of normal intensity, with these further bits in its first byte.
    pub fn field(self, x: u8, y: u8, count: u16, bits: u8) -> Talk {
        self.at(x, y).format(count, [bits | 1, 0])
    }

    pub fn hidden(self, x: u8, y: u8, count: u16) -> Talk {
        let intensity = if self.rfc == 1043 { 0 } else { 7 };
        self.at(x, y).format(count, [intensity, 0])
    }

    pub fn label(self, x: u8, y: u8, text: &str) -> Talk {
        self.field(x, y, text.len() as u16, PROTECTED).say(text)
    }

    pub fn separator(self) -> Talk {
        self.op("FIELD-SEPARATOR")
    }

    /// Key by key, each echoed, and then Enter.
    pub fn types(self, line: &str) -> Talk {
        line.bytes()
            .fold(self, |talk, key| {
                talk.client().say([key]).server().say([key])
            })
            .client()
            .say("\r\0")
    }

    /// Key by key, with no echo, and then Enter.
    pub fn types_unseen(self, line: &str) -> Talk {
        line.bytes()
            .fold(self, |talk, key| talk.client().say([key]))
            .client()
            .say("\r\0")
    }

    pub fn stream(&self, who: Who) -> Vec<u8> {
        self.turns
            .iter()
            .filter(|turn| turn.who == who)
            .flat_map(|turn| turn.bytes.clone())
            .collect()
    }

    /// The same conversation with `new` in place of each `old`.
    pub fn replacing(mut self, old: &str, new: &str) -> Talk {
        for Turn { bytes, .. } in &mut self.turns {
            let mut from = 0;
            while let Some(at) = bytes[from..]
                .windows(old.len())
                .position(|window| window == old.as_bytes())
            {
                bytes.splice(from + at..from + at + old.len(), new.bytes());
                from += at + new.len();
            }
        }
        self
    }
}
