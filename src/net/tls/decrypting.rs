//! A decryptor on a connection's sides. Nothing comes out of it until a record has proved the keys.

use super::decryptor::{self, Decryptor};
use super::failure::TlsFailure;
use super::key_log::KeyLog;
use crate::base::{Side, Stamp};
use crate::net::held::HeldStreams;
use crate::net::stream::{StreamEvent, StreamFault};

pub type OnEvent<'a> = &'a mut dyn FnMut(Side, Stamp, StreamEvent<'_>);

pub struct Decrypting {
    pub decryptor: Decryptor,
    /// The side that is TLS's client.
    pub client: Side,
    /// Until a record has opened.
    pub held: Option<HeldStreams>,
    /// The first one before that.
    pub failure: Option<TlsFailure>,
}

impl Decrypting {
    /// From a side of the connection to the same one as TLS names it, or back.
    pub fn role_of(&self, side: Side) -> Side {
        if self.client == Side::Client {
            side
        } else {
            side.peer()
        }
    }

    pub fn add(
        &mut self,
        from: Side,
        at: Stamp,
        event: StreamEvent<'_>,
        keys: &mut KeyLog,
        out: OnEvent<'_>,
    ) {
        self.run(from, at, out, |decryptor, side, out| {
            decryptor.add(side, event, keys, out)
        });
    }

    /// Has the decryptor take a `step` for one side.
    pub fn run(
        &mut self,
        from: Side,
        at: Stamp,
        out: OnEvent<'_>,
        step: impl FnOnce(&mut Decryptor, Side, decryptor::OnSideEvent<'_>),
    ) {
        let side = self.role_of(from);
        step(&mut self.decryptor, side, &mut |event| {
            match event {
                StreamEvent::Decrypted if self.failure.is_none() => self.held = None,
                StreamEvent::Fault(StreamFault::Tls(failure)) if self.held.is_some() => {
                    let is_wrong_key = failure == TlsFailure::BadTag;
                    self.failure.get_or_insert(if is_wrong_key {
                        TlsFailure::WrongKey
                    } else {
                        failure
                    });
                }
                _ => {}
            }
            if self.held.is_none() {
                out(from, at, event);
            }
        });
    }
}
