//! The keys in a client's events, be they recorded or live.

use crate::base::Side;
use crate::event::OwnedEvent;
use crate::line::{Data, INTERRUPT, KeyReader, Press, editor};
use crate::wire::telnet::{Command, TokenKind};

/// However it was sent.
pub const ENTER: char = '\r';

/// A byte among the bodies of a session's events.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Point {
    pub event: usize,
    pub offset: usize,
}

impl Point {
    pub fn start_of(event: usize) -> Point {
        Point { event, offset: 0 }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Keystroke {
    pub character: char,
    /// Whether it is neither a control character nor part of a cursor key's sequence.
    pub is_text: bool,
    pub at: Point,
}

/// What a terminal reports by itself, such as its cursor's place, is left out.
pub fn keys_in(event: &OwnedEvent, reader: &mut KeyReader) -> Vec<Keystroke> {
    let control = |character, offset| Keystroke {
        character,
        is_text: false,
        at: Point {
            event: event.head.index as usize,
            offset,
        },
    };
    let encoding = match event.kind {
        _ if event.head.from != Side::Client => return Vec::new(),
        TokenKind::Command(Command::IP) => return vec![control(INTERRUPT, 0)],
        TokenKind::Command(Command::EC) => return vec![control(editor::BACKSPACE, 0)],
        TokenKind::Command(Command::EL) => return vec![control(editor::ERASE_LINE, 0)],
        TokenKind::Data(encoding) if !encoding.is_ebcdic() => encoding,
        _ => return Vec::new(),
    };
    let bytes = encoding.without_parity(&event.body);
    let data = Data::new(event.head.index, &bytes, encoding);
    let mut keys = Vec::new();
    let mut position = 0;
    while let Some(press) = reader.next(&data, &mut position) {
        let last_byte = || data.source_of(position - 1..position).start;
        keys.push(match press {
            Press::Key(key) | Press::EndOfFile(key) => Keystroke {
                is_text: key.is_text,
                ..control(key.character, key.origin.bytes().start)
            },
            Press::Enter | Press::PastedEnter => control(ENTER, last_byte()),
            Press::Interrupt => control(INTERRUPT, last_byte()),
            Press::Report(_) => continue,
        });
    }
    keys
}
