//! Our end of a connection. It records all that it sends and receives.

use std::io;
use std::time::{Duration, Instant};

use super::connection::{LiveConnection, READ_BYTES, Received};
use super::recorder::{RecordedConnection, Recorder, opening};
use super::tls::{TlsError, TlsSetup};
use crate::base::{Side, Time};
use crate::replay::Ending;

/// How long we read on after our FIN. Closing with input unread would reset the connection, and
/// could cost the peer our last bytes.
const CLOSE_TIMEOUT: Duration = Duration::from_millis(300);

pub struct LiveEndpoint<'a> {
    connection: &'a LiveConnection,
    recorded: RecordedConnection<'a>,
    side: Side,
    /// Starts with the data that was received last.
    buffer: Vec<u8>,
    has_peer_closed: bool,
    /// Whether any byte may be the last before a handshake, so that they must be read one by one.
    pub awaits_tls: bool,
}

impl<'a> LiveEndpoint<'a> {
    pub fn new(connection: &'a LiveConnection, side: Side, recorder: &'a Recorder) -> Self {
        let opening = match side {
            Side::Client => opening(connection.local, connection.peer),
            Side::Server => opening(connection.peer, connection.local),
        };
        let (recorded, _) = recorder.open(Time::now(), opening);
        if connection.has_tls() {
            recorded.note_decrypted(Time::now());
        }
        LiveEndpoint {
            connection,
            recorded,
            side,
            buffer: vec![0; READ_BYTES],
            has_peer_closed: false,
            awaits_tls: false,
        }
    }

    pub fn start_tls(
        &mut self,
        setup: &TlsSetup,
        timeout: Duration,
        is_stopped: &dyn Fn() -> bool,
    ) -> Result<(), TlsError> {
        self.awaits_tls = false;
        self.connection.start_tls(setup, timeout, is_stopped)?;
        self.recorded.note_decrypted(Time::now());
        Ok(())
    }

    pub fn send(&self, bytes: &[u8], urgent: Option<usize>) -> io::Result<()> {
        self.connection.send(bytes, urgent)?;
        self.recorded.data(Time::now(), self.side, bytes, urgent);
        Ok(())
    }

    pub fn receive(&mut self, timeout: Duration) -> Received {
        let room = if self.awaits_tls { 1 } else { READ_BYTES };
        let received = self
            .connection
            .receive(&mut self.buffer[..room], Some(timeout));
        let now = Time::now();
        let peer = self.side.peer();
        match received {
            Received::Data { length, urgent } => {
                self.recorded
                    .data(now, peer, &self.buffer[..length], urgent);
            }
            Received::Closed => {
                self.recorded.fin(now, peer);
                self.has_peer_closed = true;
            }
            Received::Reset => {
                self.recorded.reset(now, peer);
                self.has_peer_closed = true;
            }
            Received::Nothing => {}
        }
        received
    }

    /// The data that `receive` gave last.
    pub fn received(&self, length: usize) -> &[u8] {
        &self.buffer[..length]
    }

    /// Closes, and records this ending in place of that, with its pauses.
    pub fn close_with(self, ending: &Ending) {
        self.connection.finish_sending();
        let started = Time::now();
        let mut time = started;
        for event in &ending.events {
            time = started.plus(event.head.at.time.since(ending.events[0].head.at.time));
            let urgent = event.head.urgent.map(|index| index as usize);
            self.recorded
                .data(time, event.head.from, &event.raw, urgent);
        }
        if let Some(close) = ending.close {
            let first = close.by.unwrap_or(self.side);
            self.recorded.fin(time.plus(close.after), first);
            self.recorded.fin(time.plus(close.after), first.peer());
        }
        self.recorded.forget();
    }

    pub fn close(mut self) {
        self.connection.finish_sending();
        self.recorded.fin(Time::now(), self.side);
        let started = Instant::now();
        while !self.has_peer_closed && started.elapsed() < CLOSE_TIMEOUT {
            self.receive(CLOSE_TIMEOUT.saturating_sub(started.elapsed()));
        }
        self.recorded.forget();
    }
}
