//! The client against scripted applications. The expected bytes are built from the RFCs, by code
//! that shares nothing with the product.

#[path = "../../../tests/wire/mod.rs"]
mod wire;

mod keys;
mod ordinary;
mod random;
mod received;
mod session;

use std::net::SocketAddr;

use super::{Client, ClientOptions, Duplex, Urgency};
use crate::base::{Position, Size, Time};
use crate::live::opening;
use crate::settings::Settings;
use crate::terminal::{Key, Refusal};
use crate::wire::det::{Dialect, FacilityOffer};
use wire::{Server, Talk};

const WINDOW: Size = Size {
    width: 100,
    height: 30,
};
const SMALL: Size = Size {
    width: 8,
    height: 3,
};
const NOTHING: [u8; 0] = [];
/// Bits of FORMAT-DATA's second byte.
const MODIFIED: u8 = 2;
const SELECTABLE: u8 = 1;

fn options(rfc: Option<u16>, size: Option<Size>) -> ClientOptions {
    let dialect = rfc.map(|rfc| match rfc {
        731 => Dialect::Rfc731,
        732 => Dialect::Rfc732,
        _ => Dialect::Rfc1043,
    });
    ClientOptions {
        settings: Settings {
            dialect,
            size,
            ..Settings::default()
        },
        offer: FacilityOffer::default(),
        duplex: Duplex::Half,
        terminal_type: "xterm".into(),
    }
}

fn ends() -> crate::net::Opening {
    opening(
        SocketAddr::from(([192, 0, 2, 1], 40000)),
        SocketAddr::from(([192, 0, 2, 2], 23)),
    )
}

/// A client, and all that it has been sent and has sent.
struct Bench {
    client: Client,
    talk: Talk,
}

impl Bench {
    fn new(rfc: u16, options: ClientOptions) -> Bench {
        Bench {
            client: Client::new(options, ends(), WINDOW),
            talk: Talk::new(rfc),
        }
    }

    /// DET is on, with a screen of 8x3 and no facility.
    fn bare(rfc: u16) -> Bench {
        let mut bench = Bench::new(rfc, options(Some(rfc), Some(SMALL)));
        bench.hears(&Talk::bare(rfc).stream(Server));
        bench
    }

    /// The same with every facility.
    fn agreed(rfc: u16) -> Bench {
        let mut bench = Bench::new(rfc, options(Some(rfc), Some(SMALL)));
        bench.hears(&Talk::agreed(rfc).stream(Server));
        bench
    }

    /// Three rows of a caption, a field of four cells with these bits, and two protected cells.
    fn with_form(mut self, bits: [u8; 3]) -> Bench {
        for (y, (caption, bits)) in (0..).zip(["A:", "B:", "C:"].into_iter().zip(bits)) {
            self.gets(|t| {
                t.label(0, y, caption)
                    .field(2, y, 4, bits)
                    .field(6, y, 2, wire::PROTECTED)
            });
        }
        self.gets(|t| t.at(2, 0));
        self
    }

    fn bytes(&self, build: impl FnOnce(Talk) -> Talk) -> Vec<u8> {
        build(Talk::new(self.talk.rfc).server()).stream(Server)
    }

    /// Each of these returns what the client sends in turn.
    fn hears(&mut self, bytes: &[u8]) -> Vec<u8> {
        self.talk = std::mem::take(&mut self.talk).server().say(bytes);
        self.client.receive(bytes, Urgency::Normal, Time::default());
        self.sent()
    }

    fn gets(&mut self, build: impl FnOnce(Talk) -> Talk) -> Vec<u8> {
        self.hears(&self.bytes(build))
    }

    fn press(&mut self, key: Key) -> Result<Vec<u8>, Refusal> {
        self.client.press(key).map(|()| self.sent())
    }

    fn sent(&mut self) -> Vec<u8> {
        let bytes = self.client.take_outgoing();
        if !bytes.is_empty() {
            self.talk = std::mem::take(&mut self.talk).client().say(&bytes);
        }
        bytes
    }

    #[track_caller]
    fn answers(&mut self, request: impl FnOnce(Talk) -> Talk, answer: impl FnOnce(Talk) -> Talk) {
        assert_eq!(self.gets(request), self.bytes(answer));
    }

    #[track_caller]
    fn sends(&mut self, key: Key, expected: impl FnOnce(Talk) -> Talk) {
        assert_eq!(self.press(key), Ok(self.bytes(expected)));
    }

    /// Keys that are taken, and send nothing.
    #[track_caller]
    fn edits(&mut self, keys: &[Key]) {
        for &key in keys {
            assert_eq!(self.press(key), Ok(Vec::new()), "{key:?}");
        }
    }

    #[track_caller]
    fn types(&mut self, text: &str) {
        for c in text.chars() {
            self.edits(&[if c == '\t' {
                Key::Tab
            } else {
                Key::Character(c)
            }]);
        }
    }

    /// The rows joined by `|`, without the empty ones at the end.
    fn screen(&mut self) -> String {
        let picture = self.client.view().picture;
        picture
            .lines()
            .collect::<Vec<_>>()
            .join("|")
            .trim_end_matches('|')
            .into()
    }

    fn cursor(&mut self) -> (u16, u16) {
        let Position { x, y } = self.client.view().picture.cursor;
        (x, y)
    }
}
