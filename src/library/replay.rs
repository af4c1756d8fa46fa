//! A recorded session, played against a server.

use std::fmt;
use std::net::ToSocketAddrs;
use std::path::{Path, PathBuf};
use std::time::Duration;

use regex::Regex;

use super::analyzer::{Analyzer, compile};
use super::error::Error;
use super::input::Input;
use crate::live::{Recorder, Run, ServerUnderTest};
use crate::output::TestName;
use crate::output::verdict::Played;
use crate::replay::{
    self, DiffLine, Extent, PlayOptions, Rules, Script, ScriptLoader, Setting, SettingRole,
    Testable, TimedStep, Tolerance, settings_beside,
};

const USUAL_TIMEOUT: Duration = Duration::from_secs(10);

/// Plays the client's side of one recorded session against a server, and compares the screens, as
/// `detscope replay` does. It speaks no TLS. `NAME.ignore` and `NAME.set` beside a recording are read.
///
/// ```no_run
/// # fn start_application() -> std::net::SocketAddr { unimplemented!() }
/// # /*
/// #[test]
/// # */
/// fn an_order_can_be_placed() -> Result<(), detscope::Error> {
///     detscope::Replay::new("tests/order.pcapng")
///         .set("Part", "M10 washer")
///         .ignore(r"\d\d:\d\d:\d\d")
///         .run(start_application())?
///         .assert_matched();
///     Ok(())
/// }
/// # an_order_can_be_placed().unwrap();
/// ```
#[derive(Debug)]
pub struct Replay {
    recording: Input,
    analyzer: Analyzer,
    values: Vec<Setting>,
    ignored: Vec<String>,
    rule_files: Vec<PathBuf>,
    stop: Option<String>,
    skips_ending: bool,
    until: Option<Duration>,
    keeps_going: bool,
    is_insecure: bool,
    timeout: Duration,
}

/// How a [`Replay`] ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Outcome {
    /// The server behaved as recorded.
    Matched,
    /// It showed something else.
    Diverged,
    /// It did not come to a recorded screen in time.
    TimedOut,
    /// It closed or reset the connection early.
    Disconnected,
}

/// Where the server departed from the recording.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Difference {
    /// In the recording.
    pub frame: Option<u64>,
    /// In the recording.
    pub packet: u64,
    /// That packet's file, if several are read.
    pub file: Option<PathBuf>,
    /// What differs, in words.
    pub message: String,
    /// The rows that differ, as the recording has them.
    pub recorded: Vec<String>,
    /// The rows that the server showed instead.
    pub live: Vec<String>,
}

/// An input that a [`Replay`] has played, and how long the server took to answer it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct PlayedStep {
    /// The form's title, or the prompt.
    pub screen: String,
    /// The key that sent the form, or the line's text.
    pub key: String,
    /// In the recording. `None` if there was no answer.
    pub recorded: Option<Duration>,
    /// In this replay. `None` if there was no answer.
    pub live: Option<Duration>,
}

/// How a [`Replay`] went. It is displayed as the command's report.
#[derive(Clone, Debug)]
#[non_exhaustive]
#[must_use = "a replay that does not match is no `Error`"]
pub struct Verdict {
    /// How it ended.
    pub outcome: Outcome,
    /// Empty if it matched.
    pub differences: Vec<Difference>,
    /// In the order in which they were played.
    pub steps: Vec<PlayedStep>,
    /// How many of the recording's steps were left out, or came after a difference.
    pub steps_not_played: usize,
    /// The warnings that the command would print, such as that the recording joins its session late.
    pub warnings: Vec<String>,
    report: String,
}

impl Replay {
    /// The recording must hold one session, unless the analyzer chooses one.
    pub fn new(recording: impl Into<Input>) -> Replay {
        Replay {
            recording: recording.into(),
            analyzer: Analyzer::new(),
            values: Vec::new(),
            ignored: Vec::new(),
            rule_files: Vec::new(),
            stop: None,
            skips_ending: false,
            until: None,
            keeps_going: false,
            is_insecure: false,
            timeout: USUAL_TIMEOUT,
        }
    }

    /// How the recording is read, and whether the verdict shows secrets.
    pub fn analyzer(mut self, analyzer: Analyzer) -> Replay {
        self.analyzer = analyzer;
        self
    }

    /// Enters another value in the field, or at the prompt, with this label. `LABEL#2` is only the
    /// second of them.
    pub fn set(self, label: &str, value: &str) -> Replay {
        self.with_setting(label, value, SettingRole::Entered)
    }

    /// Where the recording shows a value after this label, the server must show this one. `LABEL#2`
    /// is only the second of those places.
    pub fn expect(self, label: &str, value: &str) -> Replay {
        self.with_setting(label, value, SettingRole::Expected)
    }

    fn with_setting(mut self, label: &str, value: &str, role: SettingRole) -> Replay {
        self.values.push(Setting {
            label: label.into(),
            value: value.into(),
            role,
            is_secret: false,
            must_be_used: true,
        });
        self
    }

    /// Lets what the rules in this file name differ. `detscope replay --learn` writes such files.
    pub fn ignore_file(mut self, path: impl AsRef<Path>) -> Replay {
        self.rule_files.push(path.as_ref().into());
        self
    }

    /// Lets text that matches this regular expression differ.
    pub fn ignore(mut self, pattern: &str) -> Replay {
        self.ignored.push(pattern.into());
        self
    }

    /// Ends before the line, the field's value or the key that matches this regular expression.
    /// Unless exactly one input does, `run` fails before it connects.
    pub fn stop_before(mut self, pattern: &str) -> Replay {
        self.stop = Some(pattern.into());
        self
    }

    /// Leaves out the last input and the close, where a farewell may be lost.
    pub fn skip_ending(mut self) -> Replay {
        self.skips_ending = true;
        self
    }

    /// Ends this long after the recording's start. That plays the sound part of a damaged one.
    pub fn until(mut self, time: Duration) -> Replay {
        self.until = Some(time);
        self
    }

    /// Goes on after a difference, as long as the server asks for what the recording enters.
    pub fn keep_going(mut self) -> Replay {
        self.keeps_going = true;
        self
    }

    /// Lets a session that was inside TLS be played in the clear to a server on another machine.
    pub fn insecure(mut self) -> Replay {
        self.is_insecure = true;
        self
    }

    /// How long to wait for the server, each time. The default is 10 seconds.
    pub fn timeout(mut self, timeout: Duration) -> Replay {
        self.timeout = timeout;
        self
    }

    /// Connects, and plays up to the first difference. Fails if the recording cannot be played or
    /// the server cannot be reached.
    pub fn run(self, server: impl ToSocketAddrs) -> Result<Verdict, Error> {
        let patterns = compile(&self.ignored)?;
        let stop = self
            .stop
            .as_deref()
            .map(Regex::new)
            .transpose()
            .map_err(Error::new)?;
        let server = resolve(server)?;
        let is_damage_allowed = self.until.is_some();
        let Loaded {
            script,
            file,
            mut warnings,
        } = load(&self.analyzer, self.recording, is_damage_allowed)?;
        let session = script.start.session;
        let extent = Extent {
            until: self.until.map(|time| script.start.at.time.plus(time)),
            stop_before: stop.as_ref(),
            skips_ending: self.skips_ending,
            is_exposed: server.is_exposed() && !self.is_insecure,
        };
        let testable = Testable::new(script, &extent).map_err(Error::new)?;
        warnings.extend_from_slice(&testable.cautions);
        let mut rules = Rules::default();
        for path in &self.rule_files {
            rules.read(path).map_err(with_causes)?;
        }
        let mut settings = self.values;
        if let Some(file) = file {
            rules = rules.for_test(&file, session).map_err(with_causes)?;
            settings.splice(0..0, settings_beside(&file).map_err(with_causes)?);
        }
        let options = PlayOptions {
            timeout: self.timeout,
            deadline: None,
            keeps_going: self.keeps_going,
            pacing: None,
            tolerance: Tolerance {
                patterns,
                rules,
                ..Tolerance::default()
            },
        };
        let run = Run {
            prepared: &testable.prepare(&settings).map_err(Error::new)?,
            options: &options,
            server: &server,
            recorder: &Recorder::new(None),
            records_ending: false,
            is_stopped: &|| false,
        };
        let tested = run.test().map_err(with_causes)?;
        Ok(Verdict::of(
            &Played::of(&tested, &TestName::of_session(session)),
            warnings,
        ))
    }
}

fn with_causes(error: anyhow::Error) -> Error {
    Error::new(format_args!("{error:#}"))
}

struct Loaded {
    script: Script,
    /// Where the session starts, unless it came from a reader.
    file: Option<PathBuf>,
    warnings: Vec<String>,
}

fn load(analyzer: &Analyzer, recording: Input, is_damage_allowed: bool) -> Result<Loaded, Error> {
    let opened = analyzer.open(recording)?;
    let first_file = opened.files.first().cloned();
    let mut script = Err("there is no session to play".into());
    let mut keep = |_, loaded| script = loaded;
    let mut loader = ScriptLoader::new(opened.settings.clone(), 1, &mut keep);
    let (reading, problems) = opened.read_past_damage(&mut loader)?;
    if let Some(problem) = problems.first().filter(|_| !is_damage_allowed) {
        return Err(Error::new(format_args!(
            "{problem}; `Replay::until` plays the sound part"
        )));
    }
    if loader.sessions > 1 {
        let count = loader.sessions;
        return Err(Error::new(format_args!(
            "there are {count} sessions; choose one with `Analyzer::session`"
        )));
    }
    let script = script.map_err(Error::new)?;
    Ok(Loaded {
        file: script.start.at.packet.path().or(first_file),
        script,
        warnings: reading.warnings,
    })
}

fn resolve(server: impl ToSocketAddrs) -> Result<ServerUnderTest, Error> {
    let addresses: Vec<_> = server
        .to_socket_addrs()
        .map_err(|error| Error::new(format_args!("cannot use the server's address: {error}")))?
        .collect();
    Ok(ServerUnderTest {
        name: format!("{addresses:?}"),
        addresses,
        tls: None,
    })
}

impl Verdict {
    /// Panics with the report, unless the server behaved as recorded.
    #[track_caller]
    pub fn assert_matched(&self) {
        assert!(self.outcome == Outcome::Matched, "{self}");
    }

    fn of(played: &Played<'_>, warnings: Vec<String>) -> Verdict {
        let mut report = Vec::new();
        let has_color = false;
        played.put_text(&mut report, has_color);
        Verdict {
            outcome: match played.verdict.outcome {
                replay::Outcome::Matched => Outcome::Matched,
                replay::Outcome::Diverged => Outcome::Diverged,
                replay::Outcome::TimedOut => Outcome::TimedOut,
                // Nothing here interrupts a replay.
                replay::Outcome::Disconnected | replay::Outcome::Interrupted => {
                    Outcome::Disconnected
                }
            },
            differences: played
                .verdict
                .differences
                .iter()
                .map(difference_of)
                .collect(),
            steps: played.verdict.steps.iter().map(played_step).collect(),
            steps_not_played: played.verdict.unplayed_steps,
            warnings,
            report: String::from_utf8_lossy(&report).trim_end().into(),
        }
    }
}

fn played_step(step: &TimedStep) -> PlayedStep {
    PlayedStep {
        screen: step.description.screen.clone(),
        key: step.description.key.clone(),
        recorded: step.recorded,
        live: step.live,
    }
}

fn difference_of(difference: &replay::Difference) -> Difference {
    let mut recorded = Vec::new();
    let mut live = Vec::new();
    for line in &difference.lines {
        if let DiffLine::Changed(pair) = line {
            recorded.extend(pair.recorded.clone());
            live.extend(pair.live.clone());
        }
    }
    Difference {
        frame: difference.frame,
        packet: difference.packet.number,
        file: difference.packet.path(),
        message: difference.message.clone(),
        recorded,
        live,
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.report)
    }
}
