//! Whether a connection can be decrypted, by its two hellos.

use super::decryptor::Decryptor;
use super::failure::TlsFailure;
use super::handshake::{CLIENT_HELLO, ClientHello, Hello, SERVER_HELLO, ServerHello, hello};
use super::key_log::KeyLog;
use crate::base::Side;
use crate::net::held::HeldStreams;
use crate::net::stream::StreamEvent;

pub enum Greeting {
    Incomplete,
    Ready(Box<Decryptor>),
    Failed(TlsFailure),
}

pub fn greet(held: &HeldStreams, client: Side, keys: &KeyLog) -> Greeting {
    if !keys.is_given {
        return Greeting::Failed(TlsFailure::NoKeyLog);
    }
    let client_hello = match hello_of(held, client, CLIENT_HELLO, ClientHello::parse) {
        Hello::Whole(hello) => hello,
        Hello::Incomplete => return Greeting::Incomplete,
        Hello::Absent => return Greeting::Failed(TlsFailure::MissingHandshake),
    };
    if !keys.knows(&client_hello) {
        return Greeting::Failed(TlsFailure::MissingKey);
    }
    match hello_of(held, client.peer(), SERVER_HELLO, ServerHello::parse) {
        Hello::Whole(server_hello) => match Decryptor::new(client_hello, &server_hello, keys) {
            Ok(decryptor) => Greeting::Ready(Box::new(decryptor)),
            Err(failure) => Greeting::Failed(failure),
        },
        Hello::Incomplete => Greeting::Incomplete,
        Hello::Absent => Greeting::Failed(TlsFailure::MissingHandshake),
    }
}

fn hello_of<T>(
    held: &HeldStreams,
    side: Side,
    kind: u8,
    parse: fn(&[u8]) -> Option<T>,
) -> Hello<T> {
    let mut length = 0;
    let mut has_gap = false;
    for (_, _, event) in held.events().filter(|(from, ..)| *from == side) {
        has_gap = matches!(event, StreamEvent::Gap(_));
        if has_gap {
            break;
        }
        length += event.bytes().len();
    }
    match hello(&held.head(side)[..length], kind, parse) {
        Hello::Incomplete if has_gap => Hello::Absent,
        other => other,
    }
}
