//! Records live connections as pcapng. Every packet is flushed, so the file is whole whenever we are stopped.

use std::io::{self, Write};
use std::net::SocketAddr;
use std::sync::{Mutex, PoisonError};

use crate::base::{Both, Side, Stamp, Time};
use crate::net::{Opening, PacketSynthesizer};

type Synthesizer = PacketSynthesizer<Box<dyn Write + Send>>;

struct State {
    synthesizer: Synthesizer,
    connections: u64,
    error: Option<io::Error>,
}

pub struct Recorder(Mutex<State>);

pub fn opening(client: SocketAddr, server: SocketAddr) -> Opening {
    let plain = |address: SocketAddr| SocketAddr::new(address.ip().to_canonical(), address.port());
    Opening {
        ends: Both::new(plain(client), plain(server)),
        vlan: None,
        handshake: true,
        inflated: false,
    }
}

impl Recorder {
    /// Without a file it still numbers the packets.
    pub fn new(file: Option<Box<dyn Write + Send>>) -> io::Result<Recorder> {
        let synthesizer = PacketSynthesizer::new(file.unwrap_or_else(|| Box::new(io::sink())))?;
        Ok(Recorder(Mutex::new(State {
            synthesizer,
            connections: 0,
            error: None,
        })))
    }

    fn with<T>(&self, action: impl FnOnce(&mut State) -> T) -> T {
        action(&mut self.0.lock().unwrap_or_else(PoisonError::into_inner))
    }

    fn write(&self, time: Time, action: impl FnOnce(&mut Synthesizer) -> io::Result<()>) -> Stamp {
        self.with(|state| {
            if state.error.is_none() {
                state.error = action(&mut state.synthesizer)
                    .and_then(|()| state.synthesizer.writer().flush())
                    .err();
            }
            Stamp {
                time,
                packet: state.synthesizer.packets,
            }
        })
    }

    /// Gives the connection a number.
    pub fn open(&self, time: Time, opening: Opening) -> (u64, Stamp) {
        let connection = self.with(|state| {
            state.connections += 1;
            state.connections
        });
        (
            connection,
            self.write(time, |synthesizer| {
                synthesizer.open(connection, time, opening)
            }),
        )
    }

    pub fn data(
        &self,
        connection: u64,
        time: Time,
        from: Side,
        bytes: &[u8],
        urgent: Option<usize>,
    ) -> Stamp {
        self.write(time, |synthesizer| {
            synthesizer.data(connection, time, from, bytes, urgent)
        })
    }

    pub fn fin(&self, connection: u64, time: Time, from: Side) -> Stamp {
        self.write(time, |synthesizer| synthesizer.fin(connection, time, from))
    }

    pub fn reset(&self, connection: u64, time: Time, from: Side) -> Stamp {
        self.write(time, |synthesizer| {
            synthesizer.reset(connection, time, from)
        })
    }

    pub fn forget(&self, connection: u64) {
        self.with(|state| state.synthesizer.forget(connection));
    }

    pub fn has_failed(&self) -> bool {
        self.with(|state| state.error.is_some())
    }

    pub fn finish(&self) -> io::Result<()> {
        self.with(|state| {
            state
                .error
                .take()
                .map_or_else(|| state.synthesizer.writer().finish(), Err)
        })
    }
}
