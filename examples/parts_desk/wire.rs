//! As much of Telnet as the application needs (RFC 854, RFC 855).

use std::io::{self, BufReader, Read, Write};
use std::net::TcpStream;

pub const AYT: u8 = 246;
pub const GA: u8 = 249;
pub const WILL: u8 = 251;
pub const WONT: u8 = 252;
pub const DO: u8 = 253;
pub const DONT: u8 = 254;
pub const DET: u8 = 20;
const SE: u8 = 240;
const SB: u8 = 250;
const IAC: u8 = 255;
const LONGEST_SUBCOMMAND: usize = 64;

pub enum Token {
    Data(u8),
    Command(u8),
    Negotiation {
        verb: u8,
        option: u8,
    },
    /// The option, and then its parameters.
    Subnegotiation(Vec<u8>),
}

pub struct Wire {
    input: BufReader<TcpStream>,
    /// It is sent before the next read.
    output: Vec<u8>,
}

impl Wire {
    pub fn new(stream: TcpStream) -> Wire {
        Wire {
            input: BufReader::new(stream),
            output: Vec::new(),
        }
    }

    pub fn text(&mut self, text: &str) {
        self.output.extend(text.bytes());
    }

    pub fn command(&mut self, bytes: &[u8]) {
        self.output.push(IAC);
        self.output.extend(bytes);
    }

    pub fn subcommand(&mut self, code: u8, parameters: &[u8]) {
        self.command(&[SB, DET, code]);
        for &byte in parameters {
            self.output.push(byte);
            if byte == IAC {
                self.output.push(IAC);
            }
        }
        self.command(&[SE]);
    }

    pub fn flush(&mut self) -> io::Result<()> {
        self.input
            .get_mut()
            .write_all(&std::mem::take(&mut self.output))
    }

    pub fn read(&mut self) -> io::Result<Token> {
        self.flush()?;
        let first = self.byte()?;
        if first != IAC {
            return Ok(Token::Data(first));
        }
        Ok(match self.byte()? {
            IAC => Token::Data(IAC),
            SB => Token::Subnegotiation(self.parameters()?),
            verb @ WILL..=DONT => Token::Negotiation {
                verb,
                option: self.byte()?,
            },
            command => Token::Command(command),
        })
    }

    fn parameters(&mut self) -> io::Result<Vec<u8>> {
        let mut parameters = Vec::new();
        while parameters.len() < LONGEST_SUBCOMMAND {
            let byte = self.byte()?;
            if byte == IAC && self.byte()? != IAC {
                return Ok(parameters);
            }
            parameters.push(byte);
        }
        Err(io::Error::other("a subnegotiation is too long"))
    }

    fn byte(&mut self) -> io::Result<u8> {
        let mut byte = [0];
        self.input.read_exact(&mut byte)?;
        Ok(byte[0])
    }
}
