//! A recorded session, played against a server.

use std::fmt;
use std::net::ToSocketAddrs;
use std::path::PathBuf;
use std::time::Duration;

use regex::Regex;

use super::analyzer::{Analyzer, compile};
use super::error::Error;
use super::input::Input;
use crate::live::{self, Recorder, ServerUnderTest};
use crate::output::verdict::Played;
use crate::replay::{
    self, Changes, DiffLine, PlayOptions, Script, ScriptLoader, Setting, Tolerance,
    UnmatchedSetting, prepare,
};

const USUAL_TIMEOUT: Duration = Duration::from_secs(10);

/// Plays the client's side of one recorded session against a server, and compares the screens, as
/// `detscope replay` does. It speaks no TLS.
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
    stop: Option<String>,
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

/// How a [`Replay`] went. It is displayed as the command's report.
#[derive(Clone, Debug)]
#[non_exhaustive]
#[must_use = "a replay that does not match is no `Error`"]
pub struct Verdict {
    /// How it ended.
    pub outcome: Outcome,
    /// Empty if it matched.
    pub differences: Vec<Difference>,
    /// The warnings that the command would print: that the comparison is loose or empty, or that a
    /// session from inside TLS was played in the clear.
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
            stop: None,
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
    pub fn set(mut self, label: &str, value: &str) -> Replay {
        self.values.push(Setting {
            label: label.into(),
            value: value.into(),
            is_secret: false,
        });
        self
    }

    /// Lets text that matches this regular expression differ.
    pub fn ignore(mut self, pattern: &str) -> Replay {
        self.ignored.push(pattern.into());
        self
    }

    /// Ends before the first line or field value that matches this regular expression. If none
    /// does, `run` fails before it connects.
    pub fn stop_before(mut self, pattern: &str) -> Replay {
        self.stop = Some(pattern.into());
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
        let (script, mut warnings) = load(&self.analyzer, self.recording)?;
        let changes = Changes {
            until: None,
            stop_before: stop.as_ref(),
            settings: &self.values,
            unknown: UnmatchedSetting::Refused,
            is_sent_in_clear: true,
        };
        let prepared = prepare(script, &changes).map_err(Error::new)?;
        if let Some(pattern) = self.stop.filter(|_| !prepared.has_stop) {
            return Err(Error::new(format_args!("no input matches {pattern:?}")));
        }
        warnings.extend_from_slice(&prepared.cautions);
        let options = PlayOptions {
            timeout: self.timeout,
            deadline: None,
            keeps_going: false,
            pacing: None,
            tolerance: Tolerance {
                patterns,
                ..Tolerance::default()
            },
        };
        let tested = live::run(&prepared, options, &resolve(server)?, &|| false)
            .map_err(|error| Error::new(format_args!("{error:#}")))?;
        Ok(Verdict::of(&Played::of(&tested, None), warnings))
    }
}

/// Also gives the warnings about the recording.
fn load(analyzer: &Analyzer, recording: Input) -> Result<(Script, Vec<String>), Error> {
    let opened = analyzer.open(recording)?;
    let mut script = Err("there is no session to play".into());
    let mut keep = |_, loaded| script = loaded;
    let mut loader = ScriptLoader::new(opened.settings.clone(), 1, &mut keep);
    let reading = opened.read(&mut loader)?;
    if loader.sessions > 1 {
        let count = loader.sessions;
        return Err(Error::new(format_args!(
            "there are {count} sessions; choose one with `Analyzer::session`"
        )));
    }
    Ok((script.map_err(Error::new)?, reading.warnings))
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
        recorder: Recorder::new(None),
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
            warnings,
            report: String::from_utf8_lossy(&report).trim_end().into(),
        }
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
