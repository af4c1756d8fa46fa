//! Prepares one script as the options say, and plays it against the server.

use std::net::SocketAddr;
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, anyhow, bail};

use super::{Arguments, ignore_files};
use crate::base::{Side, Time};
use crate::live::{Connection, Line, Recorder, TlsSetup, play};
use crate::output::verdict::Played;
use crate::replay::{
    Edited, LearnedRule, PlayOptions, Rules, Script, Setting, Stop, Tolerance, Unknown, Verdict,
    apply_settings, rule_for, stop_at, stop_before,
};
use crate::secrets::{Redactor, SecretTexts};

/// A clock that shows seconds must have moved on since the recording, or there is nothing to learn.
const CLOCK_TICK: Duration = Duration::from_millis(1100);

pub struct Prepared {
    pub script: Script,
    pub edited: Edited,
    pub cautions: Vec<String>,
    /// Whether `--stop-before` has found its input.
    pub has_stop: bool,
}

/// The script comes to its end first, so that what is masked after that needs no value.
pub fn prepare(
    mut script: Script,
    arguments: &Arguments,
    settings: &[Setting],
) -> Result<Prepared> {
    if let Some(moment) = arguments.until {
        let start = script.start.at.time;
        moment
            .check_within("--until", start, script.span())
            .map_err(|cause| anyhow!(cause))?;
        stop_at(&mut script, moment.resolve(start));
    }
    let stop = arguments
        .stop_before
        .as_ref()
        .and_then(|pattern| stop_before(&mut script, pattern));
    let mut cautions = script
        .review(Side::Client)
        .map_err(|cause| anyhow!(cause))?;
    if stop == Some(Stop::Early) {
        cautions.push(
            "the input for --stop-before was sent ahead, so the answers to those before it may go unchecked".into(),
        );
    }
    if script.is_decrypted && !arguments.tls.is_on() && !arguments.dry_run {
        cautions.push(
            "the recorded session was inside TLS, and without --tls it is played in the clear"
                .into(),
        );
    }
    if script.turns_of(Side::Server) == 0 {
        cautions.push("the server has no turn in what is played, so no screen is compared".into());
    }
    let unknown = if arguments.each {
        Unknown::PassedOver
    } else {
        Unknown::Refused
    };
    let edited = apply_settings(&mut script, settings, unknown).map_err(|cause| anyhow!(cause))?;
    Ok(Prepared {
        script,
        edited,
        cautions,
        has_stop: stop.is_some(),
    })
}

/// What the tests of a run share.
pub struct Tester<'a> {
    pub arguments: &'a Arguments,
    pub target: &'a str,
    pub addresses: Vec<SocketAddr>,
    pub tls: Option<TlsSetup>,
    pub rules: Rules,
    pub recorder: Recorder,
    pub stop: Arc<AtomicBool>,
}

pub struct Tested {
    session: u64,
    server: SocketAddr,
    verdict: Verdict,
    pub learned: Vec<LearnedRule>,
}

impl Tested {
    pub fn played<'a>(&'a self, file: Option<&'a str>) -> Played<'a> {
        Played {
            file,
            session: self.session,
            peer_side: Side::Server,
            peer_address: self.server,
            verdict: &self.verdict,
        }
    }
}

impl Tester<'_> {
    pub fn is_stopped(&self) -> bool {
        self.stop.load(Ordering::Relaxed)
    }

    /// `own_rules` is a file for this test alone.
    pub fn test(&self, prepared: &Prepared, own_rules: Option<&Path>) -> Result<Tested> {
        let Prepared { script, edited, .. } = prepared;
        let mut options = self.options(edited, own_rules)?;
        if let Some(last) = script.events.last().filter(|_| options.tolerance.learns) {
            thread::sleep(CLOCK_TICK.saturating_sub(Time::now().since(last.head.at.time)));
        }
        let started = Instant::now();
        let connection = Connection::connect(&self.addresses, options.longest_wait())
            .with_context(|| format!("cannot connect to {}", self.target))?;
        options.deadline = options
            .deadline
            .map(|deadline| deadline.saturating_sub(started.elapsed()));
        let line = Line {
            connection: &connection,
            tls: self.tls.as_ref(),
            recorder: &self.recorder,
        };
        let mut verdict = play(script, Side::Client, &options, line, &|_| self.is_stopped())
            .with_context(|| format!("cannot connect to {}", self.target))?;
        if let Some(failure) = connection.tls_failure() {
            bail!("{}: {failure}", self.target);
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

    fn options(&self, edited: &Edited, own_rules: Option<&Path>) -> Result<PlayOptions> {
        let arguments = self.arguments;
        let mut tolerance = Tolerance {
            patterns: arguments.ignore.clone(),
            rules: self.rules.clone(),
            regions: arguments.ignore_region.clone(),
            renamings: edited.renamings.clone(),
            has_masks: edited.has_masked_output,
            learns: arguments.learn.is_some(),
        };
        if let Some(path) = own_rules {
            ignore_files::add_to(&mut tolerance.rules, path)?;
        }
        Ok(PlayOptions {
            deadline: arguments.deadline,
            ..arguments.playing.play_options(arguments.timeout, tolerance)
        })
    }
}
