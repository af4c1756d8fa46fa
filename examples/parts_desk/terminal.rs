//! Draws forms on an RFC 1043 terminal and reads its responses, with whatever facilities it has.

use std::io;
use std::ops::Range;

use super::wire::{AYT, DET, DO, DONT, GA, Token, WILL, WONT, Wire};

const WIDTH: usize = 80;
const CELLS: usize = WIDTH * 24;

// The subcommands, from appendix 1.
const FORMAT_FACILITIES: u8 = 4;
const MOVE_CURSOR: u8 = 5;
const TRANSMIT_SCREEN: u8 = 20;
const TRANSMIT_UNPROTECTED: u8 = 21;
const ERASE_SCREEN: u8 = 29;
const FORMAT_DATA: u8 = 36;
const FIELD_SEPARATOR: u8 = 39;
const FUNCTION_KEY: u8 = 40;
const START_OUT_OF_CONTEXT_DATA: u8 = 42;
const END_OUT_OF_CONTEXT_DATA: u8 = 43;
const ENABLE_FUNCTION_KEYS: u8 = 44;
const SELECTED_FIELD: u8 = 45;

// Bits of FORMAT-FACILITIES.
const FUNCTION_KEYS: u16 = 0x8000;
const PROTECTION: u16 = 0x0020;
const INTENSITY_LEVELS: u16 = 0x0007;

/// Bits of FORMAT-DATA's map, and the facility that they need.
#[derive(Clone, Copy)]
pub struct Attribute {
    map: u16,
    facility: u16,
}

pub const REVERSE_VIDEO: Attribute = Attribute {
    map: 0x4000,
    facility: 0x0400,
};
pub const RIGHT_JUSTIFIED: Attribute = Attribute {
    map: 0x2000,
    facility: 0x0200,
};
pub const ALPHABETIC: Attribute = Attribute {
    map: 0x1000,
    facility: 0x0010,
};
pub const NUMERIC: Attribute = Attribute {
    map: 0x1800,
    facility: 0x0008,
};
pub const SELECTABLE: Attribute = Attribute {
    map: 0x0001,
    facility: 0x2000,
};
/// It takes the intensity from 1 to 0.
pub const HIDDEN: Attribute = Attribute {
    map: VISIBLE,
    facility: INTENSITY_LEVELS,
};
const PROTECTED: Attribute = Attribute {
    map: 0x0800,
    facility: PROTECTION,
};
const VISIBLE: u16 = 0x0100;
/// All of the above, function keys, and one visible intensity.
const WANTED: u16 = 0xa639;

#[derive(Default)]
pub struct Response {
    /// Of the input fields, in screen order and trimmed.
    pub values: Vec<String>,
    pub key: Option<u8>,
    pub selected_row: Option<u8>,
}

pub struct Terminal {
    wire: Wire,
    agreed: u16,
    /// The cells of the input fields, which are drawn in screen order.
    inputs: Vec<Range<usize>>,
}

impl Terminal {
    pub fn negotiate(wire: Wire) -> io::Result<Terminal> {
        let mut terminal = Terminal {
            wire,
            agreed: 0,
            inputs: Vec::new(),
        };
        terminal.wire.command(&[DO, DET]);
        terminal.wire.command(&[WILL, DET]);
        let mut directions = 0;
        while directions < 2 {
            if let Token::Negotiation { option: DET, .. } = terminal.read()? {
                directions += 1;
            }
        }
        terminal
            .wire
            .subcommand(FORMAT_FACILITIES, &WANTED.to_be_bytes());
        loop {
            if let Token::Subnegotiation(parameters) = terminal.read()?
                && let [DET, FORMAT_FACILITIES, first, second] = parameters[..]
            {
                let offered = u16::from_be_bytes([first, second]);
                let levels = u16::min(offered & INTENSITY_LEVELS, WANTED & INTENSITY_LEVELS);
                terminal.agreed = (offered & WANTED & !INTENSITY_LEVELS) | levels;
                return Ok(terminal);
            }
        }
    }

    /// Refuses every other option, and answers AYT.
    fn read(&mut self) -> io::Result<Token> {
        let token = self.wire.read()?;
        match token {
            Token::Negotiation {
                verb: WONT | DONT,
                option: DET,
            } => {
                self.wire
                    .text("This application needs a DET terminal, such as detscope connect.\r\n");
                self.wire.flush()?;
                return Err(io::Error::other("the client refuses DET"));
            }
            Token::Negotiation { option: DET, .. } => {}
            Token::Negotiation { verb: DO, option } => self.wire.command(&[WONT, option]),
            Token::Negotiation { verb: WILL, option } => self.wire.command(&[DONT, option]),
            Token::Command(AYT) => self.message("The parts desk is here."),
            _ => {}
        }
        Ok(token)
    }

    pub fn erase(&mut self) {
        self.wire.subcommand(ERASE_SCREEN, &[]);
        self.inputs.clear();
    }

    pub fn label(&mut self, x: u8, y: u8, text: &str, attributes: &[Attribute]) {
        self.field(x, y, text.len(), &[attributes, &[PROTECTED]].concat());
        self.wire.text(text);
    }

    pub fn input(&mut self, x: u8, y: u8, length: usize, attributes: &[Attribute]) {
        self.field(x, y, length, attributes);
        let start = usize::from(y) * WIDTH + usize::from(x);
        self.inputs.push(start..start + length);
    }

    /// Overwrites what the user has typed in an input field.
    pub fn set_input(&mut self, input: usize, text: &str) {
        let cells = self.inputs[input].clone();
        self.move_to(cells.start);
        self.wire.text(&format!("{text:0$}", cells.len()));
    }

    fn move_to(&mut self, cell: usize) {
        self.wire
            .subcommand(MOVE_CURSOR, &[(cell % WIDTH) as u8, (cell / WIDTH) as u8]);
    }

    fn field(&mut self, x: u8, y: u8, length: usize, attributes: &[Attribute]) {
        let agreed = attributes
            .iter()
            .filter(|attribute| self.agreed & attribute.facility != 0);
        let map = agreed.fold(VISIBLE, |map, attribute| map ^ attribute.map);
        self.wire.subcommand(MOVE_CURSOR, &[x, y]);
        let parameters = [map.to_be_bytes(), (length as u16).to_be_bytes()];
        self.wire.subcommand(FORMAT_DATA, parameters.as_flattened());
    }

    pub fn message(&mut self, text: &str) {
        self.wire.subcommand(START_OUT_OF_CONTEXT_DATA, &[]);
        self.wire.text(text);
        self.wire.text("\r\n");
        self.wire.subcommand(END_OUT_OF_CONTEXT_DATA, &[]);
    }

    /// Gives the user the turn, with the cursor in this input field and these keys, which come
    /// without the form.
    pub fn ask(&mut self, input: usize, keys: &[u8]) -> io::Result<Response> {
        if self.agreed & FUNCTION_KEYS != 0 {
            let mut map = [0; 4];
            for key in keys {
                map[usize::from(key / 4)] |= 0x40 >> (key % 4 * 2);
            }
            self.wire.subcommand(ENABLE_FUNCTION_KEYS, &map);
        }
        self.move_to(self.inputs[input].start);
        let has_fields = self.agreed & PROTECTION != 0;
        self.wire.subcommand(
            if has_fields {
                TRANSMIT_UNPROTECTED
            } else {
                TRANSMIT_SCREEN
            },
            &[],
        );
        self.wire.command(&[GA]);

        let (mut response, text) = self.read_response()?;
        let mut fields = text.split('\n');
        for cells in &self.inputs {
            let value = if has_fields {
                fields.next()
            } else {
                text.get(cells.clone())
            };
            response
                .values
                .push(value.unwrap_or_default().trim().into());
        }
        Ok(response)
    }

    /// Also returns the response's text, with a line to each field.
    fn read_response(&mut self) -> io::Result<(Response, String)> {
        let mut response = Response::default();
        let mut text = String::new();
        while text.len() <= 2 * CELLS {
            match self.read()? {
                Token::Command(GA) => return Ok((response, text)),
                Token::Data(byte @ b' '..=b'~') => text.push(byte.into()),
                Token::Data(_) => text.push(' '),
                Token::Subnegotiation(parameters) => match parameters[..] {
                    [DET, FIELD_SEPARATOR] => text.push('\n'),
                    [DET, FUNCTION_KEY, key] => response.key = Some(key),
                    [DET, SELECTED_FIELD, _, y] => response.selected_row = Some(y),
                    _ => {}
                },
                _ => {}
            }
        }
        Err(io::Error::other("a response is longer than the screen"))
    }

    pub fn close(mut self) -> io::Result<()> {
        self.wire.flush()
    }
}
