//! Both sides of a TLS connection whose hellos and secrets are known.

use super::cipher::{Cipher, Plaintext};
use super::failure::TlsFailure;
use super::handshake::{
    self, CLIENT_HELLO, ClientHello, END_OF_EARLY_DATA, Message, NEW_SESSION_TICKET, SERVER_HELLO,
    ServerHello, TLS_1_2, TLS_1_3,
};
use super::key_log::{KeyLog, SecretLabel};
use super::receiver::{ReceivedRecord, Receiver};
use super::record::{ALERT, APPLICATION_DATA, CHANGE_CIPHER_SPEC, CLOSE_NOTIFY, HANDSHAKE};
use super::suite::TlsSuite;
use crate::base::{Both, Side, limits};
use crate::net::stream::{StreamEvent, StreamFault};

/// Takes what one side's bytes give.
pub type OnSideEvent<'a> = &'a mut dyn FnMut(StreamEvent<'_>);

/// Its sides are TLS's client and server.
pub struct Decryptor {
    /// `None` for a side that has stopped being decrypted.
    receivers: Both<Option<Receiver>>,
    /// What the bytes are of a side that has no receiver.
    rests: Both<Rest>,
    early_data: EarlyData,
    /// Only TLS 1.2's is followed, since it may be negotiated anew, and resumed without a log.
    handshake: Option<Handshake>,
    has_opened: bool,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Rest {
    #[default]
    Encrypted,
    /// The side has closed TLS, and sent nothing since.
    AfterClose,
    Plain,
}

/// What the client sends before its handshake is over (RFC 8446, section 2.3).
#[derive(Clone, Copy, PartialEq, Eq)]
enum EarlyData {
    Possible,
    Sent,
    Over,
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
            rests: Both::default(),
            early_data: if is_tls12 {
                EarlyData::Over
            } else {
                EarlyData::Possible
            },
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
    pub fn add(
        &mut self,
        from: Side,
        event: StreamEvent<'_>,
        keys: &mut KeyLog,
        out: OnSideEvent<'_>,
    ) {
        match (&mut self.receivers[from], event) {
            (None, StreamEvent::Gap(_)) => out(event),
            (None, _) => self.pass_on(from, event.bytes(), out),
            (Some(receiver), StreamEvent::Gap(length)) => {
                if let Some(handshake) = &mut self.handshake {
                    handshake.unread[from].clear();
                }
                if from == Side::Client {
                    self.early_data = EarlyData::Over;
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

    pub fn finish(&mut self, side: Side, keys: &mut KeyLog, out: OnSideEvent<'_>) {
        if let Some(received) = self.receivers[side].as_mut().and_then(Receiver::finish) {
            self.follow(side, received, keys, out);
        }
    }

    /// Hands on the rest of the side's stream as it is.
    pub fn stop(&mut self, side: Side, failure: TlsFailure, out: OnSideEvent<'_>) {
        if let Some(handshake) = &mut self.handshake {
            handshake.unread[side] = Vec::new();
        }
        if let Some(receiver) = self.receivers[side].take() {
            out(StreamEvent::Fault(StreamFault::Tls(failure)));
            out(StreamEvent::Encrypted(&receiver.into_rest()));
        }
    }

    fn follow(
        &mut self,
        from: Side,
        received: ReceivedRecord,
        keys: &mut KeyLog,
        out: OnSideEvent<'_>,
    ) {
        let lack_of_keys = self
            .handshake
            .as_ref()
            .and_then(|handshake| handshake.failure);
        match (received, lack_of_keys) {
            (ReceivedRecord::Clear(record), _) => self.follow_handshake(from, &record, keys),
            (ReceivedRecord::Opened(record), _) => {
                self.note_opened(out);
                if record.kind == APPLICATION_DATA && !record.bytes.is_empty() {
                    let (bytes, urgent) = (&record.bytes[..], None);
                    out(StreamEvent::Data { bytes, urgent });
                }
                self.follow_handshake(from, &record, keys);
                if from == Side::Client {
                    self.follow_early_data(&record, out);
                }
                if let (ALERT, [_, CLOSE_NOTIFY]) = (record.kind, &record.bytes[..]) {
                    self.rests[from] = Rest::AfterClose;
                    let rest = self.receivers[from].take().map(Receiver::into_rest);
                    self.pass_on(from, &rest.unwrap_or_default(), out);
                }
            }
            (ReceivedRecord::Loss(TlsFailure::BadTag, _), Some(failure))
            | (ReceivedRecord::Stopped(failure), _) => {
                self.stop(from, failure, out);
            }
            (ReceivedRecord::Loss(failure, length), _) => {
                if failure != TlsFailure::CutShort {
                    self.note_opened(out);
                }
                out(StreamEvent::Fault(StreamFault::Tls(failure)));
                out(StreamEvent::Gap(length));
            }
        }
    }

    /// For the bytes of a side that is not decrypted any more.
    fn pass_on(&mut self, from: Side, bytes: &[u8], out: OnSideEvent<'_>) {
        if bytes.is_empty() {
            return;
        }
        if self.rests[from] == Rest::AfterClose {
            let is_plain = !matches!(bytes, [CHANGE_CIPHER_SPEC..=APPLICATION_DATA, 3, ..]);
            self.rests[from] = if is_plain {
                Rest::Plain
            } else {
                Rest::Encrypted
            };
            let news = if is_plain {
                TlsFailure::Ended
            } else {
                TlsFailure::Lost
            };
            out(StreamEvent::Fault(StreamFault::Tls(news)));
        }
        match self.rests[from] {
            Rest::Plain => out(StreamEvent::Data {
                bytes,
                urgent: None,
            }),
            Rest::Encrypted | Rest::AfterClose => out(StreamEvent::Encrypted(bytes)),
        }
    }

    /// The client ends its early data with a message only if the server has accepted it.
    fn follow_early_data(&mut self, record: &Plaintext, out: OnSideEvent<'_>) {
        self.early_data = match (self.early_data, record.kind) {
            (EarlyData::Possible | EarlyData::Sent, APPLICATION_DATA) => EarlyData::Sent,
            (EarlyData::Sent, HANDSHAKE) if record.bytes.first() != Some(&END_OF_EARLY_DATA) => {
                out(StreamEvent::Fault(StreamFault::Tls(
                    TlsFailure::EarlyDataRejected,
                )));
                EarlyData::Over
            }
            _ => EarlyData::Over,
        };
    }

    fn note_opened(&mut self, out: OnSideEvent<'_>) {
        if !std::mem::replace(&mut self.has_opened, true) {
            out(StreamEvent::Decrypted);
        }
    }

    fn follow_handshake(&mut self, from: Side, record: &Plaintext, keys: &mut KeyLog) {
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
    let suite = TlsSuite::of(server.suite).ok_or(TlsFailure::Suite(server.suite))?;
    if server.version == TLS_1_2 {
        let master = keys.master(client).ok_or(TlsFailure::MissingKey)?;
        return Ok(Vec::from_iter(Cipher::tls12(
            side, suite, master, client, server,
        )));
    }
    let labels: &[SecretLabel] = match side {
        Side::Client => &[
            SecretLabel::ClientEarly,
            SecretLabel::ClientHandshake,
            SecretLabel::ClientTraffic,
        ],
        Side::Server => &[SecretLabel::ServerHandshake, SecretLabel::ServerTraffic],
    };
    let mut ciphers = Vec::new();
    for &label in labels {
        let carries_data = !matches!(
            label,
            SecretLabel::ClientHandshake | SecretLabel::ServerHandshake
        );
        match keys.secret(label, client) {
            Some(secret) => ciphers.extend(Cipher::tls13(suite, secret, carries_data)),
            None if label == SecretLabel::ClientEarly => {}
            None => return Err(TlsFailure::MissingSecret(label)),
        }
    }
    Ok(ciphers)
}
