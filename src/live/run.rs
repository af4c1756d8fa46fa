//! Plays a prepared script against a server, for the command and the library alike.

use std::net::SocketAddr;
use std::thread;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, bail};

use super::connection::LiveConnection;
use super::play::{Transport, play};
use super::recorder::Recorder;
use super::tls::TlsSetup;
use crate::base::{Side, Time};
use crate::replay::{LearnedRule, PlayOptions, Prepared, Verdict, rule_for};
use crate::secrets::{Redactor, SecretTexts};

/// A clock that shows seconds must have moved on since the recording, or there is nothing to learn.
const CLOCK_TICK: Duration = Duration::from_millis(1100);

/// The server that is tested, and the way to it.
pub struct ServerUnderTest {
    /// For messages.
    pub name: String,
    pub addresses: Vec<SocketAddr>,
    pub tls: Option<TlsSetup>,
    pub recorder: Recorder,
}

pub struct Tested {
    pub session: u64,
    pub server: SocketAddr,
    /// Its secrets are masked, unless the script was read with them revealed.
    pub verdict: Verdict,
    pub learned: Vec<LearnedRule>,
}

/// Fails if no connection comes about. A server that behaves otherwise is in the verdict.
pub fn run(
    prepared: &Prepared,
    mut options: PlayOptions,
    server: &ServerUnderTest,
    is_stopped: &dyn Fn() -> bool,
) -> Result<Tested> {
    let Prepared { script, edited, .. } = prepared;
    options.tolerance.renamings.clone_from(&edited.renamings);
    options.tolerance.has_masks = edited.has_masked_output;
    if let Some(last) = script.events.last().filter(|_| options.tolerance.learns) {
        thread::sleep(CLOCK_TICK.saturating_sub(Time::now().since(last.head.at.time)));
    }

    let cannot_connect = || format!("cannot connect to {}", server.name);
    let started = Instant::now();
    let connection = LiveConnection::connect(&server.addresses, options.longest_wait())
        .with_context(cannot_connect)?;
    options.deadline = options
        .deadline
        .map(|deadline| deadline.saturating_sub(started.elapsed()));
    let line = Transport {
        connection: &connection,
        tls: server.tls.as_ref(),
        recorder: &server.recorder,
    };
    let mut verdict = play(script, Side::Client, &options, line, &|_| is_stopped())
        .with_context(cannot_connect)?;
    if let Some(failure) = connection.tls_failure() {
        bail!("{}: {failure}", server.name);
    }

    let patterns = &script.settings.secret_patterns;
    let secrets = [&edited.secrets[..], &verdict.printed_secrets].concat();
    let redactor = Redactor::new(script.settings.reveal);
    verdict.redact(&SecretTexts::new(secrets.clone(), patterns), redactor);
    let new_values = edited.renamings.iter().map(|renaming| renaming.new.clone());
    let unwritten = SecretTexts::new(secrets.into_iter().chain(new_values).collect(), patterns);
    let learned = verdict
        .variations
        .iter()
        .map(|variation| rule_for(variation, &unwritten))
        .collect();
    Ok(Tested {
        session: script.start.session,
        server: connection.peer,
        verdict,
        learned,
    })
}
