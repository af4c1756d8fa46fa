//! Runs the engine of `replay` and `serve` over a connection.

use std::io;
use std::time::{Duration, Instant};

use super::connection::{Connection, READ_BYTES, Received, is_timeout};
use super::recorder::{RecordedConnection, Recorder, opening};
use crate::base::{Side, Time};
use crate::replay::{Engine, Outcome, PlayOptions, Script, Verdict};

/// How often `is_stopped` is asked.
const POLL_INTERVAL: Duration = Duration::from_millis(50);
/// How long we read on after our FIN. Closing with input unread would reset the connection, and
/// could cost the peer our last bytes.
const CLOSE_TIMEOUT: Duration = Duration::from_millis(300);

/// Plays one side of the script, and then closes the connection.
pub fn play(
    script: &Script,
    side: Side,
    options: &PlayOptions,
    connection: &Connection,
    recorder: &Recorder,
    is_stopped: &dyn Fn() -> bool,
) -> Verdict {
    let mut player = Player {
        endpoint: Endpoint::new(connection, side, recorder),
        engine: Engine::new(script, side, options),
        started: Instant::now(),
        can_send: connection.set_send_timeout(options.timeout).is_ok(),
    };
    let ending = player.run(is_stopped);
    let mut verdict = player.engine.verdict(player.started.elapsed());
    player.endpoint.close();
    if ending == Ending::Interrupted {
        verdict.outcome = Outcome::Interrupted;
    }
    verdict
}

#[derive(PartialEq, Eq)]
enum Ending {
    Finished,
    Interrupted,
}

/// Gives the engine its input, its output and its clock.
struct Player<'a> {
    endpoint: Endpoint<'a>,
    engine: Engine<'a>,
    /// The engine's times count from here.
    started: Instant,
    can_send: bool,
}

impl Player<'_> {
    fn run(&mut self, is_stopped: &dyn Fn() -> bool) -> Ending {
        loop {
            let next_poll = self.engine.poll(self.started.elapsed());
            self.send_outgoing();
            let Some(next_poll) = next_poll else {
                return Ending::Finished;
            };
            if is_stopped() {
                return Ending::Interrupted;
            }
            let time_left = next_poll.saturating_sub(self.started.elapsed());
            let timeout = time_left.min(POLL_INTERVAL);
            if self.engine.wants_input() {
                self.receive(timeout);
            } else {
                std::thread::sleep(timeout);
            }
        }
    }

    /// Once a send has failed, what the engine would send is dropped.
    fn send_outgoing(&mut self) {
        for chunk in self.engine.take_outgoing() {
            if !self.can_send {
                break;
            }
            let urgent = chunk.is_urgent.then(|| chunk.bytes.len() - 1);
            if let Err(error) = self.endpoint.send(&chunk.bytes, urgent) {
                self.can_send = false;
                // After any other failure, reading will tell how the connection ended, and first
                // give what the peer sent before.
                if is_timeout(&error) {
                    self.engine.disconnect("stopped reading");
                }
            }
        }
    }

    fn receive(&mut self, timeout: Duration) {
        match self.endpoint.receive(timeout) {
            Received::Data { length, .. } => {
                let bytes = &self.endpoint.buffer[..length];
                self.engine.receive(bytes, self.started.elapsed());
            }
            Received::Closed => self.engine.disconnect("closed the connection"),
            Received::Reset => self.engine.disconnect("reset the connection"),
            Received::Nothing => {}
        }
    }
}

/// Our end of a connection. It records all that it sends and receives.
struct Endpoint<'a> {
    connection: &'a Connection,
    recorded: RecordedConnection<'a>,
    side: Side,
    /// Starts with the data that was received last.
    buffer: Vec<u8>,
    has_peer_closed: bool,
}

impl<'a> Endpoint<'a> {
    fn new(connection: &'a Connection, side: Side, recorder: &'a Recorder) -> Self {
        let opening = match side {
            Side::Client => opening(connection.local, connection.peer),
            Side::Server => opening(connection.peer, connection.local),
        };
        let (recorded, _) = recorder.open(Time::now(), opening);
        Endpoint {
            connection,
            recorded,
            side,
            buffer: vec![0; READ_BYTES],
            has_peer_closed: false,
        }
    }

    fn send(&self, bytes: &[u8], urgent: Option<usize>) -> io::Result<()> {
        self.connection.send(bytes, urgent)?;
        self.recorded.data(Time::now(), self.side, bytes, urgent);
        Ok(())
    }

    fn receive(&mut self, timeout: Duration) -> Received {
        let received = self.connection.receive(&mut self.buffer, Some(timeout));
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

    fn close(mut self) {
        self.connection.finish_sending();
        self.recorded.fin(Time::now(), self.side);
        let started = Instant::now();
        while !self.has_peer_closed && started.elapsed() < CLOSE_TIMEOUT {
            self.receive(POLL_INTERVAL);
        }
        self.recorded.forget();
    }
}
