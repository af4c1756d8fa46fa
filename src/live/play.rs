//! Runs a speaker, such as the engine of `replay` and `serve`, over a connection.

use std::time::{Duration, Instant};

use super::connection::{LiveConnection, Received};
use super::endpoint::LiveEndpoint;
use super::recorder::Recorder;
use super::timeout::is_timeout;
use super::tls::{TlsError, TlsSetup};
use crate::replay::{Ending, Engine, Outcome, Speaker, Verdict};

/// How often `is_stopped` is asked.
const POLL_INTERVAL: Duration = Duration::from_millis(50);

/// What whoever may stop a play is told of it.
#[derive(Clone, Copy)]
pub struct PlayProgress {
    /// Whether the peer has sent any byte.
    pub has_heard: bool,
}

/// What a script is played over.
pub struct Transport<'a> {
    pub connection: &'a LiveConnection,
    /// TLS begins where the script's negotiation begins it, and otherwise at once.
    pub tls: Option<&'a TlsSetup>,
    pub recorder: &'a Recorder,
    /// What the recorder is given in place of our close, though it is not played.
    pub ending: Option<&'a Ending>,
}

/// How a connection came to its end.
pub struct Spoken {
    pub duration: Duration,
    pub is_interrupted: bool,
    /// Whether the peer has sent any byte.
    pub has_heard: bool,
}

/// Plays one side of the script, and then closes the connection.
pub fn play(
    mut engine: Engine<'_>,
    line: Transport<'_>,
    is_stopped: &dyn Fn(PlayProgress) -> bool,
) -> Result<Verdict, TlsError> {
    let spoken = speak(&mut engine, line, is_stopped)?;
    let mut verdict = engine.verdict(spoken.duration);
    if spoken.is_interrupted {
        verdict.outcome = Outcome::Interrupted;
    }
    Ok(verdict)
}

/// Goes on until the speaker is done, and then closes the connection.
pub fn speak(
    speaker: &mut dyn Speaker,
    line: Transport<'_>,
    is_stopped: &dyn Fn(PlayProgress) -> bool,
) -> Result<Spoken, TlsError> {
    let Transport {
        connection,
        tls,
        recorder,
        ending,
    } = line;
    let longest_wait = speaker.longest_wait();
    let started = Instant::now();
    let can_send = connection.set_send_timeout(longest_wait).is_ok();
    let mut later_tls = None;
    if let Some(setup) = tls {
        if speaker.expect_tls() {
            later_tls = Some(setup);
        } else {
            let is_stopped = || is_stopped(PlayProgress { has_heard: false });
            match connection.start_tls(setup, longest_wait, &is_stopped) {
                Err(TlsError::Interrupted) => {
                    return Ok(Spoken {
                        duration: started.elapsed(),
                        is_interrupted: true,
                        has_heard: false,
                    });
                }
                result => result?,
            }
        }
    }
    let mut player = Player {
        endpoint: LiveEndpoint::new(connection, speaker.side(), recorder),
        speaker,
        started,
        can_send,
        has_heard: false,
        later_tls,
        tls_timeout: longest_wait,
    };
    player.endpoint.awaits_tls = later_tls.is_some();
    let played = player.run(is_stopped);
    let duration = started.elapsed();
    match ending {
        Some(ending) => player.endpoint.close_with(ending),
        None => player.endpoint.close(),
    }
    let is_interrupted = match played {
        Ok(PlayEnding::Finished) => false,
        Ok(PlayEnding::Interrupted) | Err(TlsError::Interrupted) => true,
        Err(error) => return Err(error),
    };
    Ok(Spoken {
        duration,
        is_interrupted,
        has_heard: player.has_heard,
    })
}

enum PlayEnding {
    Finished,
    Interrupted,
}

/// Gives the speaker its input, its output and its clock.
struct Player<'a> {
    endpoint: LiveEndpoint<'a>,
    speaker: &'a mut dyn Speaker,
    /// The speaker's times count from here.
    started: Instant,
    can_send: bool,
    has_heard: bool,
    /// Until the negotiation has begun it.
    later_tls: Option<&'a TlsSetup>,
    tls_timeout: Duration,
}

impl Player<'_> {
    fn run(&mut self, is_stopped: &dyn Fn(PlayProgress) -> bool) -> Result<PlayEnding, TlsError> {
        loop {
            let next_poll = self.speaker.poll(self.started.elapsed());
            let progress = PlayProgress {
                has_heard: self.has_heard,
            };
            self.send_outgoing(&|| is_stopped(progress))?;
            let Some(next_poll) = next_poll else {
                return Ok(PlayEnding::Finished);
            };
            if is_stopped(progress) {
                return Ok(PlayEnding::Interrupted);
            }
            let time_left = next_poll.saturating_sub(self.started.elapsed());
            let timeout = time_left.min(POLL_INTERVAL);
            // Even the shortest read would hold up a speaker that has more to do.
            if timeout.is_zero() {
                continue;
            }
            if self.speaker.wants_input() {
                self.receive(timeout);
            } else {
                std::thread::sleep(timeout);
            }
        }
    }

    /// Once a send has failed, what the speaker would send is dropped.
    fn send_outgoing(&mut self, is_stopped: &dyn Fn() -> bool) -> Result<(), TlsError> {
        for chunk in self.speaker.take_outgoing() {
            if !self.can_send {
                break;
            }
            if let Some(setup) = self.later_tls.take_if(|_| chunk.begins_tls) {
                self.endpoint
                    .start_tls(setup, self.tls_timeout, is_stopped)?;
            }
            let urgent = chunk.is_urgent.then(|| chunk.bytes.len() - 1);
            if let Err(error) = self.endpoint.send(&chunk.bytes, urgent) {
                self.can_send = false;
                // After any other failure, reading will tell how the connection ended, and first
                // give what the peer sent before.
                if is_timeout(&error) {
                    self.speaker.disconnect("stopped reading");
                }
            }
        }
        Ok(())
    }

    fn receive(&mut self, timeout: Duration) {
        match self.endpoint.receive(timeout) {
            Received::Data { length, .. } => {
                self.has_heard = true;
                let bytes = self.endpoint.received(length);
                self.speaker.receive(bytes, self.started.elapsed());
            }
            Received::Closed => self.speaker.disconnect("closed the connection"),
            Received::Reset => self.speaker.disconnect("reset the connection"),
            Received::Nothing => {}
        }
    }
}
