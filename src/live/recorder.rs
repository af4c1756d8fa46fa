//! Records live connections as pcapng. Every packet is flushed, so the file is whole whenever we
//! are stopped.

use std::io::{self, Write};
use std::net::SocketAddr;
use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::base::{Both, PacketId, Side, Stamp, Time};
use crate::capture::io_message;
use crate::net::{Opening, PacketSynthesizer};

type Synthesizer = PacketSynthesizer<Box<dyn Write + Send>>;

/// The start of a connection that we have seen being made.
pub fn opening(client: SocketAddr, server: SocketAddr) -> Opening {
    Opening {
        ends: Both::new(canonical(client), canonical(server)),
        vlan: None,
        handshake: true,
        inflated: false,
        file: 0,
    }
}

/// An IPv6 socket gives an IPv4 address in its mapped form, which the packets do not have.
fn canonical(address: SocketAddr) -> SocketAddr {
    SocketAddr::new(address.ip().to_canonical(), address.port())
}

/// One recording, which the threads of all connections share.
pub struct Recorder {
    state: Mutex<RecorderState>,
}

struct RecorderState {
    synthesizer: Synthesizer,
    connection_count: u64,
    /// The first one. Nothing is written after it.
    error: Option<io::Error>,
}

impl Recorder {
    /// Without a file it still numbers the packets.
    pub fn new(file: Option<Box<dyn Write + Send>>) -> Recorder {
        let writer = file.unwrap_or_else(|| Box::new(io::sink()));
        let state = RecorderState {
            synthesizer: PacketSynthesizer::new(writer),
            connection_count: 0,
            error: None,
        };
        Recorder {
            state: Mutex::new(state),
        }
    }

    /// Records the handshake of a new connection.
    pub fn open(&self, time: Time, opening: Opening) -> (RecordedConnection<'_>, Stamp) {
        let number = self.next_connection_number();
        let stamp = self.write(time, |synthesizer| synthesizer.open(number, time, opening));
        let connection = RecordedConnection {
            recorder: self,
            number,
        };
        (connection, stamp)
    }

    /// Why nothing more is written, if so.
    pub fn failure(&self) -> Option<String> {
        self.lock().error.as_ref().map(io_message)
    }

    pub fn finish(&self) -> io::Result<()> {
        let mut state = self.lock();
        match state.error.take() {
            Some(error) => Err(error),
            None => state.synthesizer.writer().flush(),
        }
    }

    fn lock(&self) -> MutexGuard<'_, RecorderState> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn next_connection_number(&self) -> u64 {
        let mut state = self.lock();
        state.connection_count += 1;
        state.connection_count
    }

    /// Returns the stamp of the last packet.
    fn write(
        &self,
        time: Time,
        write_packets: impl FnOnce(&mut Synthesizer) -> io::Result<()>,
    ) -> Stamp {
        let mut state = self.lock();
        if state.error.is_none() {
            let result = write_packets(&mut state.synthesizer)
                .and_then(|()| state.synthesizer.writer().flush());
            state.error = result.err();
        } else {
            // The timeline goes on numbering its packets.
            state.synthesizer.packets += 1;
        }
        Stamp {
            time,
            packet: PacketId::of_only_input(state.synthesizer.packets),
        }
    }
}

/// One connection of a recording.
pub struct RecordedConnection<'a> {
    recorder: &'a Recorder,
    number: u64,
}

impl RecordedConnection<'_> {
    pub fn data(&self, time: Time, from: Side, bytes: &[u8], urgent: Option<usize>) -> Stamp {
        self.recorder.write(time, |synthesizer| {
            synthesizer.data(self.number, time, from, bytes, urgent)
        })
    }

    pub fn note_decrypted(&self, time: Time) -> Stamp {
        self.recorder.write(time, |synthesizer| {
            synthesizer.note_decrypted(self.number, time)
        })
    }

    pub fn fin(&self, time: Time, from: Side) -> Stamp {
        self.recorder
            .write(time, |synthesizer| synthesizer.fin(self.number, time, from))
    }

    pub fn reset(&self, time: Time, from: Side) -> Stamp {
        self.recorder.write(time, |synthesizer| {
            synthesizer.reset(self.number, time, from)
        })
    }

    /// Frees what the recorder keeps about the connection. It writes nothing.
    pub fn forget(self) {
        self.recorder.lock().synthesizer.forget(self.number);
    }
}
