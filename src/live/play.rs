//! Runs the engine of `replay` and `serve` over a connection.

use std::time::{Duration, Instant};

use super::connection::{Connection, Received, is_timeout};
use super::endpoint::Endpoint;
use super::recorder::Recorder;
use crate::base::Side;
use crate::replay::{Engine, Outcome, PlayOptions, Script, Verdict};

/// How often `is_stopped` is asked.
const POLL_INTERVAL: Duration = Duration::from_millis(50);

/// What whoever may stop a play is told of it.
#[derive(Clone, Copy)]
pub struct Progress {
    /// Whether the peer has sent any byte.
    pub has_heard: bool,
}

/// Plays one side of the script, and then closes the connection.
pub fn play(
    script: &Script,
    side: Side,
    options: &PlayOptions,
    connection: &Connection,
    recorder: &Recorder,
    is_stopped: &dyn Fn(Progress) -> bool,
) -> Verdict {
    let mut player = Player {
        endpoint: Endpoint::new(connection, side, recorder),
        engine: Engine::new(script, side, options),
        started: Instant::now(),
        can_send: connection.set_send_timeout(options.longest_wait()).is_ok(),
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
    fn run(&mut self, is_stopped: &dyn Fn(Progress) -> bool) -> Ending {
        loop {
            let next_poll = self.engine.poll(self.started.elapsed());
            self.send_outgoing();
            let Some(next_poll) = next_poll else {
                return Ending::Finished;
            };
            if is_stopped(Progress {
                has_heard: self.engine.has_heard(),
            }) {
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
                let bytes = self.endpoint.received(length);
                self.engine.receive(bytes, self.started.elapsed());
            }
            Received::Closed => self.engine.disconnect("closed the connection"),
            Received::Reset => self.engine.disconnect("reset the connection"),
            Received::Nothing => {}
        }
    }
}
