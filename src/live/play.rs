//! Runs the engine over a connection.

use super::link::{Link, Received};
use super::recorder::{Recorder, opening};
use crate::base::{Side, Time};
use crate::replay::{Engine, Outcome, Rules, Script, Verdict};
use std::io::ErrorKind;
use std::time::{Duration, Instant};

/// How often `is_stopped` is asked.
const TICK: Duration = Duration::from_millis(50);
/// Closing with input unread would reset the connection, and could cost the peer our last bytes.
const FAREWELL: Duration = Duration::from_millis(300);

struct Line<'a> {
    link: &'a Link,
    recorder: &'a Recorder,
    connection: u64,
    me: Side,
    buffer: Vec<u8>,
    is_over: bool,
}

impl Line<'_> {
    fn receive(&mut self, patience: Duration) -> Received {
        let received = self.link.receive(&mut self.buffer, Some(patience));
        let (connection, now, peer) = (self.connection, Time::now(), self.me.peer());
        match received {
            Received::Data(length, urgent) => {
                _ = self
                    .recorder
                    .data(connection, now, peer, &self.buffer[..length], urgent)
            }
            Received::Closed => _ = self.recorder.fin(connection, now, peer),
            Received::Reset => _ = self.recorder.reset(connection, now, peer),
            Received::Nothing => {}
        }
        self.is_over |= matches!(received, Received::Closed | Received::Reset);
        received
    }

    fn close(mut self) {
        self.link.finish_sending();
        self.recorder.fin(self.connection, Time::now(), self.me);
        let started = Instant::now();
        while !self.is_over && started.elapsed() < FAREWELL {
            self.receive(TICK);
        }
        self.recorder.forget(self.connection);
    }
}

pub fn play(
    script: &Script,
    me: Side,
    rules: &Rules,
    link: &Link,
    recorder: &Recorder,
    is_stopped: &dyn Fn() -> bool,
) -> Verdict {
    let (client, server) = if me == Side::Client {
        (link.local, link.peer)
    } else {
        (link.peer, link.local)
    };
    let (connection, _) = recorder.open(Time::now(), opening(client, server));
    let mut line = Line {
        link,
        recorder,
        connection,
        me,
        buffer: vec![0; 16 * 1024],
        is_over: false,
    };
    let (mut engine, started, mut is_interrupted) =
        (Engine::new(script, me, rules), Instant::now(), false);
    let mut can_send = link.limit_sending(rules.timeout).is_ok();
    loop {
        let until = engine.poll(started.elapsed());
        for chunk in std::mem::take(&mut engine.outbox) {
            let urgent = chunk.is_urgent.then(|| chunk.bytes.len() - 1);
            match can_send.then(|| link.send(&chunk.bytes, urgent)) {
                Some(Ok(())) => {
                    _ = recorder.data(connection, Time::now(), me, &chunk.bytes, urgent)
                }
                Some(Err(error))
                    if matches!(error.kind(), ErrorKind::WouldBlock | ErrorKind::TimedOut) =>
                {
                    can_send = false;
                    engine.disconnect("stopped reading");
                }
                // Reading will tell how the connection ended, after what the peer sent before.
                _ => can_send = false,
            }
        }
        let Some(until) = until else { break };
        is_interrupted = is_stopped();
        if is_interrupted {
            break;
        }
        let patience = until.saturating_sub(started.elapsed()).min(TICK);
        match engine.wants_input().then(|| line.receive(patience)) {
            Some(Received::Data(length, _)) => {
                engine.receive(&line.buffer[..length], started.elapsed())
            }
            Some(Received::Closed) => engine.disconnect("closed the connection"),
            Some(Received::Reset) => engine.disconnect("reset the connection"),
            Some(Received::Nothing) => {}
            None => std::thread::sleep(patience),
        }
    }
    let mut verdict = engine.verdict(started.elapsed());
    line.close();
    if is_interrupted {
        verdict.outcome = Outcome::Interrupted;
    }
    verdict
}
