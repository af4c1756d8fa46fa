//! Plays a prepared script against a server, for the command and the library alike.

use std::net::SocketAddr;
use std::thread;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, bail};

use super::connection::LiveConnection;
use super::play::{Transport, play};
use super::recorder::Recorder;
use super::tls::TlsSetup;
use crate::base::Time;
use crate::replay::{
    Engine, LearnedRule, Outcome, PlayOptions, Prepared, Verdict, learn, needs_second_run,
};
use crate::secrets::Redactor;

/// A clock that shows seconds must have moved on since the run before, or there is nothing to learn.
const CLOCK_TICK: Duration = Duration::from_millis(1100);

/// The server that is tested, and the way to it.
pub struct ServerUnderTest {
    /// For messages.
    pub name: String,
    pub addresses: Vec<SocketAddr>,
    pub tls: Option<TlsSetup>,
}

impl ServerUnderTest {
    /// Whether others on a network could read what is sent to it.
    pub fn is_exposed(&self) -> bool {
        let is_loopback = |address: &SocketAddr| address.ip().to_canonical().is_loopback();
        self.tls.is_none() && !self.addresses.iter().all(is_loopback)
    }
}

/// One test, and all that its replay needs.
#[derive(Clone, Copy)]
pub struct Run<'a> {
    pub prepared: &'a Prepared,
    pub options: &'a PlayOptions,
    pub server: &'a ServerUnderTest,
    pub recorder: &'a Recorder,
    /// Whether the recorder is also given the ending that is left out, so that it has a whole session.
    pub records_ending: bool,
    pub is_stopped: &'a dyn Fn() -> bool,
}

pub struct Tested {
    pub server: SocketAddr,
    /// Its secrets are masked, unless the script was read with them revealed.
    pub verdict: Verdict,
    pub learned: Vec<LearnedRule>,
    /// Whether learning has needed a second run.
    pub has_run_twice: bool,
}

impl Run<'_> {
    /// Fails if no connection comes about. A server that behaves otherwise is in the verdict.
    pub fn test(self) -> Result<Tested> {
        if !self.prepared.has_text_beyond(&self.options.tolerance) {
            bail!("all that the server shows is ignored, so there is nothing to compare");
        }
        let mut tested = if self.options.tolerance.learns {
            self.learn()?
        } else {
            self.play()?
        };
        let secrets = self.prepared.secrets_with(&tested.verdict.printed_secrets);
        tested.verdict.redact(
            &secrets,
            Redactor::new(self.prepared.script.settings.reveal),
        );
        Ok(tested)
    }

    fn learn(self) -> Result<Tested> {
        let recorded = self.prepared.script.span().last;
        thread::sleep(CLOCK_TICK.saturating_sub(Time::now().since(recorded)));
        let mut tested = self.play()?;
        let mut first = None;
        if tested.verdict.outcome == Outcome::Matched && needs_second_run(&tested.verdict) {
            thread::sleep(CLOCK_TICK);
            first = Some(std::mem::replace(&mut tested, self.play()?).verdict);
            tested.has_run_twice = true;
        }
        let verdict = &mut tested.verdict;
        if verdict.outcome == Outcome::Matched {
            let runs: Vec<_> = first.iter().chain([&*verdict]).collect();
            match learn(self.prepared, &runs) {
                Ok(rules) => tested.learned = rules,
                Err(differences) => {
                    for difference in differences {
                        verdict.add(Outcome::Diverged, difference);
                    }
                }
            }
        }
        verdict
            .printed_secrets
            .extend(first.into_iter().flat_map(|first| first.printed_secrets));
        Ok(tested)
    }

    fn play(self) -> Result<Tested> {
        let server = self.server;
        let cannot_connect = || format!("cannot connect to {}", server.name);
        let started = Instant::now();
        let connection = LiveConnection::connect(&server.addresses, self.options.longest_wait())
            .with_context(cannot_connect)?;
        let mut options = self.options.clone();
        options.deadline = options
            .deadline
            .map(|deadline| deadline.saturating_sub(started.elapsed()));
        let ending = self.prepared.script.left_out.ending.as_ref();
        let line = Transport {
            connection: &connection,
            tls: server.tls.as_ref(),
            recorder: self.recorder,
            ending: ending.filter(|_| self.records_ending),
        };
        let engine = Engine::of_client(self.prepared, &options);
        let verdict = play(engine, line, &|_| (self.is_stopped)()).with_context(cannot_connect)?;
        if let Some(failure) = connection.tls_failure() {
            bail!("{}: {failure}", server.name);
        }
        Ok(Tested {
            server: connection.peer,
            verdict,
            learned: Vec::new(),
            has_run_twice: false,
        })
    }
}
