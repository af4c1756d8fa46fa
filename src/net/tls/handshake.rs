//! What is needed of the handshake: the two hellos, and the ticket of a TLS 1.2 session.

use super::record::{self, HANDSHAKE, Parsed, TlsRecord};

pub const CLIENT_HELLO: u8 = 1;
pub const SERVER_HELLO: u8 = 2;
pub const NEW_SESSION_TICKET: u8 = 4;
pub const END_OF_EARLY_DATA: u8 = 5;

pub const TLS_1_2: u16 = 0x0303;
pub const TLS_1_3: u16 = 0x0304;

/// A kind, and three bytes of length.
const MESSAGE_HEADER: usize = 4;

/// How much of a stream holds the version and the random number of its hello.
pub const THROUGH_RANDOM: usize = record::HEADER + MESSAGE_HEADER + 2 + size_of::<Random>();

// Extensions.
const SESSION_TICKET: u16 = 35;
const SUPPORTED_VERSIONS: u16 = 43;

pub type Random = [u8; 32];

pub struct Message<'a> {
    pub kind: u8,
    pub body: &'a [u8],
}

impl<'a> Message<'a> {
    /// Takes it from the front of `bytes`, if it is whole.
    pub fn take(bytes: &mut &'a [u8]) -> Option<Message<'a>> {
        let (&[kind, high, middle, low], rest) = bytes.split_first_chunk::<MESSAGE_HEADER>()?;
        let length = u32::from_be_bytes([0, high, middle, low]);
        let (body, rest) = rest.split_at_checked(length as usize)?;
        *bytes = rest;
        Some(Message { kind, body })
    }
}

/// How things stand with a side's first message.
pub enum Hello<T> {
    Whole(T),
    Incomplete,
    Absent,
}

/// The first message of `stream`, which may lie in several records, if it is of this kind.
pub fn hello<T>(mut stream: &[u8], kind: u8, parse: fn(&[u8]) -> Option<T>) -> Hello<T> {
    let mut messages = Vec::new();
    loop {
        if let Some(message) = Message::take(&mut &messages[..]) {
            return match parse(message.body) {
                Some(hello) if message.kind == kind => Hello::Whole(hello),
                _ => Hello::Absent,
            };
        }
        match TlsRecord::parse(stream) {
            Parsed::Whole(record) if record.kind() == HANDSHAKE => {
                messages.extend_from_slice(record.body);
                stream = &stream[record.length()..];
            }
            // The record may go on with other messages, which are not needed.
            Parsed::Incomplete if stream.len() > record::HEADER && stream[0] == HANDSHAKE => {
                messages.extend_from_slice(&stream[record::HEADER..]);
                stream = &[];
            }
            Parsed::Incomplete => return Hello::Incomplete,
            Parsed::Whole(_) | Parsed::Invalid => return Hello::Absent,
        }
    }
}

#[derive(Clone)]
pub struct ClientHello {
    pub random: Random,
    pub session_id: Vec<u8>,
    /// Empty if there is none.
    pub ticket: Vec<u8>,
}

impl ClientHello {
    /// Its end may be missing.
    pub fn parse(body: &[u8]) -> Option<ClientHello> {
        let mut fields = UnreadFields(body);
        let _version = fields.number()?;
        let random = fields.array()?;
        let session_id = fields.short_list().unwrap_or_default().into();
        let ticket = fields
            .client_extensions()
            .and_then(|list| extension(list, SESSION_TICKET));
        Some(ClientHello {
            random,
            session_id,
            ticket: ticket.unwrap_or_default().into(),
        })
    }

    /// From as much of it as a connection's first segment has.
    pub fn from_start(bytes: &[u8]) -> Option<ClientHello> {
        if bytes.first() != Some(&HANDSHAKE) || bytes.get(record::HEADER) != Some(&CLIENT_HELLO) {
            return None;
        }
        ClientHello::parse(bytes.get(record::HEADER + MESSAGE_HEADER..)?)
    }
}

/// A request to retry has the same layout, version and suite as the hello that follows it.
#[derive(Clone)]
pub struct ServerHello {
    pub version: u16,
    pub random: Random,
    pub session_id: Vec<u8>,
    pub suite: u16,
    pub is_compressed: bool,
}

impl ServerHello {
    pub fn parse(body: &[u8]) -> Option<ServerHello> {
        let mut fields = UnreadFields(body);
        let mut hello = ServerHello {
            version: fields.number()?,
            random: fields.array()?,
            session_id: fields.short_list()?.into(),
            suite: fields.number()?,
            is_compressed: fields.array()? != [0],
        };
        if let Some(version) = fields
            .long_list()
            .and_then(|list| extension(list, SUPPORTED_VERSIONS))
        {
            hello.version = UnreadFields(version).number()?;
        }
        Some(hello)
    }
}

/// RFC 5077.
pub fn ticket(new_session_ticket: &[u8]) -> Option<&[u8]> {
    let mut fields = UnreadFields(new_session_ticket);
    let _lifetime = fields.array::<4>()?;
    fields.long_list()
}

fn extension(list: &[u8], wanted: u16) -> Option<&[u8]> {
    let mut fields = UnreadFields(list);
    loop {
        let kind = fields.number()?;
        let value = fields.long_list()?;
        if kind == wanted {
            return Some(value);
        }
    }
}

/// Those that have not been read yet.
struct UnreadFields<'a>(&'a [u8]);

impl<'a> UnreadFields<'a> {
    fn array<const N: usize>(&mut self) -> Option<[u8; N]> {
        self.0.split_off(..N)?.try_into().ok()
    }

    fn number(&mut self) -> Option<u16> {
        self.array().map(u16::from_be_bytes)
    }

    fn short_list(&mut self) -> Option<&'a [u8]> {
        let [length] = self.array()?;
        self.0.split_off(..usize::from(length))
    }

    fn long_list(&mut self) -> Option<&'a [u8]> {
        let length = self.number()?;
        self.0.split_off(..usize::from(length))
    }

    fn client_extensions(&mut self) -> Option<&'a [u8]> {
        let _suites = self.long_list()?;
        let _compression_methods = self.short_list()?;
        self.long_list()
    }
}
