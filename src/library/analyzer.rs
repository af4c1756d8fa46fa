//! The options for reading, and the reading itself.

use std::net::IpAddr;
use std::num::NonZeroUsize;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use regex::Regex;

use super::codec::Dialect;
use super::collector::Collector;
use super::error::Error;
use super::input::Input;
use super::item::{Item, Kind};
use super::screen::Screen;
use crate::base::encoding::Encoding;
use crate::base::{Emulation, Size};
use crate::net::{self, NetOptions};
use crate::session::SessionChoice;
use crate::settings::Settings;
use crate::sink::Sink;
use crate::source::{self, KeyFile, Merge, Problem, ReadOptions};

/// Reads captures and traces. Its options are those of the commands, and one that is not valid
/// makes the reading fail.
#[derive(Clone, Debug, Default)]
pub struct Analyzer {
    net: NetOptions,
    sessions: Vec<u64>,
    key_log: Option<PathBuf>,
    threads: Option<NonZeroUsize>,
    dialect: Option<Dialect>,
    size: Option<Size>,
    emulation: Option<Emulation>,
    encoding: Option<String>,
    reveal: bool,
    secret_prompts: Vec<String>,
    secret_patterns: Vec<String>,
}

/// How an ordinary session is drawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Terminal {
    /// xterm, and the VT100 and its successors.
    Xterm,
    /// The VT52.
    Vt52,
    /// A BBS client. It implies code page 437.
    AnsiBbs,
}

/// Whose connection it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Roles {
    /// The terminal has connected to the host.
    Normal,
    /// The host has dialled out to the terminal.
    Reversed,
}

/// What there is to know about an input, once it has been read. After a break, the counts are of
/// however much had been read ahead, and nothing is said of damage or losses in the input.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Reading {
    /// How many were read, Telnet or not.
    pub packets: u64,
    /// How many were found in them, chosen or not.
    pub sessions: u64,
    /// Why the results may be wrong or incomplete, in the words that the commands use.
    pub warnings: Vec<String>,
}

/// An input that is ready to be read.
pub(super) struct Opened {
    merge: Merge,
    options: ReadOptions,
    chosen: SessionChoice,
    pub settings: Settings,
    pub files: Vec<PathBuf>,
}

impl Analyzer {
    /// An analyzer that finds Telnet by itself and leaves secrets out.
    pub fn new() -> Analyzer {
        Analyzer::default()
    }

    /// Also takes this TCP port for Telnet.
    pub fn port(mut self, port: u16) -> Analyzer {
        self.net.ports.push(port);
        self
    }

    /// Reads only what goes to or comes from this address, or another that is given.
    pub fn host(mut self, address: IpAddr) -> Analyzer {
        self.net.hosts.push(address.into());
        self
    }

    /// Decodes only this session, and any other that is given.
    pub fn session(mut self, number: u64) -> Analyzer {
        self.sessions.push(number);
        self
    }

    /// In place of what the negotiation shows.
    pub fn roles(mut self, roles: Roles) -> Analyzer {
        self.net.roles = match roles {
            Roles::Normal => net::Roles::Normal,
            Roles::Reversed => net::Roles::Reversed,
        };
        self
    }

    /// Decrypts TLS with the secrets in this file, as written to `SSLKEYLOGFILE`.
    pub fn key_log(mut self, path: impl AsRef<Path>) -> Analyzer {
        self.key_log = Some(path.as_ref().into());
        self
    }

    /// Keeps at most so many threads at work. Two are used at most: one reads, and the caller's
    /// decodes.
    pub fn threads(mut self, count: NonZeroUsize) -> Analyzer {
        self.threads = Some(count);
        self
    }

    /// In place of the one that the subcommands show.
    pub fn dialect(mut self, dialect: Dialect) -> Analyzer {
        self.dialect = Some(dialect);
        self
    }

    /// The screen's size, in place of the negotiated one.
    pub fn size(mut self, width: u16, height: u16) -> Analyzer {
        self.size = Some(Size { width, height });
        self
    }

    /// In place of what the terminal type shows.
    pub fn terminal(mut self, terminal: Terminal) -> Analyzer {
        self.emulation = Some(match terminal {
            Terminal::Xterm => Emulation::Xterm,
            Terminal::Vt52 => Emulation::Vt52,
            Terminal::AnsiBbs => Emulation::AnsiBbs,
        });
        self
    }

    /// The text's encoding, by a name that `--encoding` takes, such as `latin-1` or `cp273`.
    pub fn encoding(mut self, name: &str) -> Analyzer {
        self.encoding = Some(name.into());
        self
    }

    /// Whether results show passwords and the contents of hidden fields. If not, events are masked
    /// too, as by `decode`.
    pub fn reveal(mut self, reveal: bool) -> Analyzer {
        self.reveal = reveal;
        self
    }

    /// What is entered at a prompt, or in a field with a label, that matches this regular expression
    /// is secret.
    pub fn secret_prompt(mut self, pattern: &str) -> Analyzer {
        self.secret_prompts.push(pattern.into());
        self
    }

    /// Text that matches this regular expression within a line, or its first group, is secret.
    pub fn secret_pattern(mut self, pattern: &str) -> Analyzer {
        self.secret_patterns.push(pattern.into());
        self
    }

    /// Calls `each` with every item of these kinds, as it is made, until that breaks off. If the
    /// input is damaged, `each` has had all that came before.
    ///
    /// ```
    /// use std::ops::ControlFlow;
    ///
    /// use detscope::{Analyzer, Item, Kind, Severity};
    ///
    /// let mut first_error = None;
    /// Analyzer::new().read("samples/rfc1043-faulty.pcap", &[Kind::Findings], |item| match item {
    ///     Item::Finding(finding) if finding.severity == Severity::Error => {
    ///         first_error = Some(finding);
    ///         ControlFlow::Break(())
    ///     }
    ///     _ => ControlFlow::Continue(()),
    /// })?;
    /// assert!(first_error.is_some());
    /// # Ok::<(), detscope::Error>(())
    /// ```
    pub fn read(
        &self,
        input: impl Into<Input>,
        kinds: &[Kind],
        mut each: impl FnMut(Item) -> ControlFlow<()>,
    ) -> Result<Reading, Error> {
        let opened = self.open(input.into())?;
        let mut collector = Collector::new(kinds, self.reveal, opened.files.clone(), &mut each);
        let mut reading = opened.read(&mut collector)?;
        reading.warnings.extend(collector.into_warnings());
        Ok(reading)
    }

    /// Calls `each` with every screen. It is short for [`read`](Self::read) with
    /// [`Kind::Screens`], but drops the warnings, such as that of an encrypted session.
    ///
    /// ```
    /// let mut screens = Vec::new();
    /// detscope::Analyzer::new().screens("samples/rfc731-example.pcap", |screen| screens.push(screen))?;
    /// assert_eq!(screens[0].lines[0], "Name:");
    /// # Ok::<(), detscope::Error>(())
    /// ```
    pub fn screens(
        &self,
        path: impl AsRef<Path>,
        mut each: impl FnMut(Screen),
    ) -> Result<(), Error> {
        self.read(path, &[Kind::Screens], |item| {
            if let Item::Screen(screen) = item {
                each(screen);
            }
            ControlFlow::Continue(())
        })?;
        Ok(())
    }

    pub(super) fn open(&self, input: Input) -> Result<Opened, Error> {
        if self.sessions.contains(&0) {
            return Err(Error::new("there is no session 0: they are counted from 1"));
        }
        let settings = self.settings()?;
        let mut options = ReadOptions {
            net: self.net.clone(),
            threads: self.threads,
            ..ReadOptions::default()
        };
        if let Some(path) = &self.key_log {
            options.key_file = KeyFile::open(path, &mut options.keys).map_err(Error::new)?;
        }
        let (merge, files) = input.open()?;
        Ok(Opened {
            merge,
            options,
            chosen: SessionChoice::of_numbers(self.sessions.iter().copied()),
            settings,
            files,
        })
    }

    fn settings(&self) -> Result<Settings, Error> {
        let encoding = self.encoding.as_deref().map(|name| {
            name.parse::<Encoding>()
                .map_err(|cause| Error::new(format_args!("the encoding {name:?}: {cause}")))
        });
        Ok(Settings {
            dialect: self.dialect.map(Dialect::inner),
            size: self
                .size
                .map(Size::checked)
                .transpose()
                .map_err(Error::new)?,
            reveal: self.reveal,
            secret_prompts: compile(&self.secret_prompts)?.into(),
            secret_patterns: compile(&self.secret_patterns)?.into(),
            ..Settings::for_text(self.emulation, encoding.transpose()?)
        })
    }
}

pub(super) fn compile(patterns: &[String]) -> Result<Vec<Regex>, Error> {
    patterns
        .iter()
        .map(|pattern| Regex::new(pattern).map_err(Error::new))
        .collect()
}

impl Opened {
    pub fn read(self, sink: &mut dyn Sink) -> Result<Reading, Error> {
        let (reading, problems) = self.read_past_damage(sink)?;
        match problems.iter().find(|problem| !problem.is_warning()) {
            Some(problem) => Err(Error::new(problem)),
            None => Ok(reading),
        }
    }

    /// Any damage is among the warnings, and is given beside them.
    pub fn read_past_damage(self, sink: &mut dyn Sink) -> Result<(Reading, Vec<Problem>), Error> {
        let outcome = source::read(
            self.merge,
            self.options,
            self.settings,
            self.chosen.clone(),
            sink,
        );
        let mut reading = Reading {
            packets: outcome.counts.packets,
            sessions: outcome.sessions,
            warnings: Vec::new(),
        };
        // The reader runs ahead, and what it has met past the stop is a matter of chance.
        if sink.is_done() {
            return Ok((reading, Vec::new()));
        }
        let warnings = &mut reading.warnings;
        if outcome.counts.may_hide_telnet() {
            warnings.push(format!("skipped {}", outcome.counts.skipped().join(", ")));
        }
        warnings.extend(outcome.losses());
        warnings.extend(outcome.problems.iter().map(Problem::to_string));
        match outcome
            .missing_session(&self.chosen)
            .filter(|_| !outcome.has_failed())
        {
            Some(cause) => Err(Error::new(cause)),
            None => Ok((reading, outcome.problems)),
        }
    }
}
