//! Both sides of a TLS connection whose hellos and secrets are known.

use super::cipher::{Cipher, Opened};
use super::failure::TlsFailure;
use super::handshake::{
    self, CLIENT_HELLO, ClientHello, Message, NEW_SESSION_TICKET, SERVER_HELLO, ServerHello,
    TLS_1_2, TLS_1_3,
};
use super::key_log::{KeyLog, Label};
use super::receiver::{Received, Receiver};
use super::record::{APPLICATION_DATA, HANDSHAKE};
use super::suite::Suite;
use crate::base::{Both, Side, limits};
use crate::net::stream::{StreamEvent, StreamFault};

/// Takes what one side's bytes give.
pub type Out<'a> = &'a mut dyn FnMut(StreamEvent<'_>);

/// Its sides are TLS's client and server.
pub struct Decryptor {
    /// `None` for a side that has stopped being decrypted.
    receivers: Both<Option<Receiver>>,
    /// Only TLS 1.2's is followed, since it may be negotiated anew, and resumed without a log.
    handshake: Option<Handshake>,
    has_opened: bool,
}

struct Handshake {
    /// The latest.
    client_hello: ClientHello,
    /// The start of each side's next message.
    unread: Both<Vec<u8>>,
    /// Why a new handshake has given no keys.
    failure: Option<TlsFailure>,
}

impl Decryptor {
    pub fn new(
        client: ClientHello,
        server: &ServerHello,
        keys: &KeyLog,
    ) -> Result<Decryptor, TlsFailure> {
        let is_tls12 = server.version == TLS_1_2;
        let receiver = |side| {
            let mut receiver = Receiver::new(is_tls12);
            receiver.expect(ciphers(side, &client, server, keys)?);
            Ok(Some(receiver))
        };
        Ok(Decryptor {
            receivers: Both::new(receiver(Side::Client)?, receiver(Side::Server)?),
            handshake: is_tls12.then(|| Handshake {
                client_hello: client,
                unread: Both::default(),
                failure: None,
            }),
            has_opened: false,
        })
    }

    pub fn footprint(&self) -> usize {
        let unread = self
            .handshake
            .iter()
            .flat_map(|handshake| handshake.unread.iter());
        let buffered = self.receivers.iter().flatten().map(Receiver::footprint);
        unread.map(Vec::len).chain(buffered).sum()
    }

    /// The first record that opens gives `StreamEvent::Decrypted`.
    pub fn add(&mut self, from: Side, event: StreamEvent<'_>, keys: &mut KeyLog, out: Out<'_>) {
        match (&mut self.receivers[from], event) {
            (None, StreamEvent::Gap(_)) => out(event),
            (None, _) => out(StreamEvent::Encrypted(event.bytes())),
            (Some(receiver), StreamEvent::Gap(length)) => {
                if let Some(handshake) = &mut self.handshake {
                    handshake.unread[from].clear();
                }
                if let Some(loss) = receiver.gap(length) {
                    self.follow(from, loss, keys, out);
                }
            }
            (Some(receiver), _) => receiver.add(event.bytes()),
        }
        while let Some(received) = self.receivers[from].as_mut().and_then(Receiver::next) {
            self.follow(from, received, keys, out);
        }
    }

    pub fn finish(&mut self, side: Side, keys: &mut KeyLog, out: Out<'_>) {
        if let Some(received) = self.receivers[side].as_mut().and_then(Receiver::finish) {
            self.follow(side, received, keys, out);
        }
    }

    /// Hands on the rest of the side's stream as it is.
    pub fn stop(&mut self, side: Side, failure: TlsFailure, out: Out<'_>) {
        if let Some(handshake) = &mut self.handshake {
            handshake.unread[side] = Vec::new();
        }
        if let Some(receiver) = self.receivers[side].take() {
            out(StreamEvent::Fault(StreamFault::Tls(failure)));
            out(StreamEvent::Encrypted(&receiver.into_rest()));
        }
    }

    fn follow(&mut self, from: Side, received: Received, keys: &mut KeyLog, out: Out<'_>) {
        let lack_of_keys = self
            .handshake
            .as_ref()
            .and_then(|handshake| handshake.failure);
        match (received, lack_of_keys) {
            (Received::Clear(record), _) => self.follow_handshake(from, &record, keys),
            (Received::Opened(record), _) => {
                self.note_opened(out);
                if record.kind == APPLICATION_DATA && !record.bytes.is_empty() {
                    let (bytes, urgent) = (&record.bytes[..], None);
                    out(StreamEvent::Data { bytes, urgent });
                }
                self.follow_handshake(from, &record, keys);
            }
            (Received::Loss(TlsFailure::BadTag, _), Some(failure))
            | (Received::Stopped(failure), _) => {
                self.stop(from, failure, out);
            }
            (Received::Loss(failure, length), _) => {
                if failure != TlsFailure::CutShort {
                    self.note_opened(out);
                }
                out(StreamEvent::Fault(StreamFault::Tls(failure)));
                out(StreamEvent::Gap(length));
            }
        }
    }

    fn note_opened(&mut self, out: Out<'_>) {
        if !std::mem::replace(&mut self.has_opened, true) {
            out(StreamEvent::Decrypted);
        }
    }

    fn follow_handshake(&mut self, from: Side, record: &Opened, keys: &mut KeyLog) {
        let Some(handshake) = self.handshake.as_mut().filter(|_| record.kind == HANDSHAKE) else {
            return;
        };
        let mut messages = std::mem::take(&mut handshake.unread[from]);
        messages.extend(&record.bytes);
        let mut rest = &messages[..];
        while let Some(message) = Message::take(&mut rest) {
            handshake.follow(&message, &mut self.receivers, keys);
        }
        if rest.len() <= limits::TLS_HANDSHAKE_BYTES {
            handshake.unread[from] = rest.into();
        }
    }
}

impl Handshake {
    fn follow(
        &mut self,
        message: &Message<'_>,
        receivers: &mut Both<Option<Receiver>>,
        keys: &mut KeyLog,
    ) -> Option<()> {
        match message.kind {
            CLIENT_HELLO => self.client_hello = ClientHello::parse(message.body)?,
            SERVER_HELLO => {
                let server = ServerHello::parse(message.body)?;
                for side in Side::BOTH {
                    let ciphers = ciphers(side, &self.client_hello, &server, keys);
                    self.failure = ciphers.as_ref().err().copied();
                    if let Some(receiver) = &mut receivers[side] {
                        receiver.expect(ciphers.unwrap_or_default());
                    }
                }
                keys.add_session(&server.session_id, keys.master(&self.client_hello)?);
            }
            NEW_SESSION_TICKET => {
                keys.add_session(
                    handshake::ticket(message.body)?,
                    keys.master(&self.client_hello)?,
                );
            }
            _ => {}
        }
        Some(())
    }
}

/// Those that the side uses, in order.
fn ciphers(
    side: Side,
    client: &ClientHello,
    server: &ServerHello,
    keys: &KeyLog,
) -> Result<Vec<Cipher>, TlsFailure> {
    if !matches!(server.version, TLS_1_2 | TLS_1_3) {
        return Err(TlsFailure::Version(server.version));
    }
    if server.is_compressed {
        return Err(TlsFailure::Compression);
    }
    let suite = Suite::of(server.suite).ok_or(TlsFailure::Suite(server.suite))?;
    if server.version == TLS_1_2 {
        let master = keys.master(client).ok_or(TlsFailure::MissingKey)?;
        return Ok(Vec::from_iter(Cipher::tls12(
            side, suite, master, client, server,
        )));
    }
    let labels: &[Label] = match side {
        Side::Client => &[
            Label::ClientEarly,
            Label::ClientHandshake,
            Label::ClientTraffic,
        ],
        Side::Server => &[Label::ServerHandshake, Label::ServerTraffic],
    };
    let mut ciphers = Vec::new();
    for &label in labels {
        let carries_data = !matches!(label, Label::ClientHandshake | Label::ServerHandshake);
        match keys.secret(label, client) {
            Some(secret) => ciphers.extend(Cipher::tls13(suite, secret, carries_data)),
            None if label == Label::ClientEarly => {}
            None => return Err(TlsFailure::MissingSecret(label)),
        }
    }
    Ok(ciphers)
}
