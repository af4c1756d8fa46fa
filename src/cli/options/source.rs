//! The options that say what is to be read: files, or an interface.

use std::net::IpAddr;
use std::num::NonZeroUsize;
use std::ops::RangeInclusive;
use std::path::PathBuf;
use std::sync::OnceLock;

use clap::{Args, ValueHint};
use ipnet::IpNet;

use super::interpretation::Interpretation;
use super::live::Live;
use super::range::parse_range;
use crate::net::{KeyLog, NetOptions};
use crate::output::FileColumn;
use crate::session::SessionChoice;
use crate::source::{KeyFile, Problem, ReadOptions, expand_folders};

#[derive(Args, Clone, Default)]
pub struct FileArguments {
    /// pcap, pcapng, JSON traces or x3270 traces, plain or compressed, or folders of them, read in
    /// time order; `-` is standard input
    #[arg(id = "files", value_name = "SRC", value_hint = ValueHint::AnyPath, help_heading = None)]
    pub names: Vec<PathBuf>,
    #[arg(skip)]
    paths: OnceLock<Vec<PathBuf>>,
    /// Only these sessions, counted from 1, such as 3 or 2-5,9; may repeat
    #[arg(
        long = "session",
        value_name = "N",
        value_delimiter = ',',
        value_parser = parse_range,
        help_heading = "Reading"
    )]
    pub sessions: Vec<RangeInclusive<u64>>,
    /// Also take this TCP port for Telnet; may repeat. A tap then captures only these ports
    #[arg(
        long = "port",
        value_name = "P",
        value_delimiter = ',',
        help_heading = "Reading"
    )]
    pub ports: Vec<u16>,
    /// Only what goes to or comes from this address, or a prefix such as 10.0.0.0/8; may repeat
    #[arg(long = "host", value_name = "ADDRESS", value_parser = parse_prefix, help_heading = "Reading")]
    pub hosts: Vec<IpNet>,
    /// Decrypt TLS with the secrets in this file, which a client or a server has written to
    /// SSLKEYLOGFILE
    #[arg(long, value_name = "FILE", help_heading = "Reading")]
    keylog: Option<PathBuf>,
    /// What it held, if it is a pipe, which a second reading would find empty.
    #[arg(skip)]
    piped_keys: OnceLock<KeyLog>,
    /// Keep at most this many threads at work [default: one for each core]
    #[arg(long, value_name = "N", help_heading = "Reading")]
    threads: Option<NonZeroUsize>,
    #[command(flatten)]
    pub interpretation: Interpretation,
}

impl FileArguments {
    pub fn chosen(&self) -> SessionChoice {
        SessionChoice::new(self.sessions.iter().cloned())
    }

    /// It reads the key log.
    pub fn read_options(&self) -> Result<ReadOptions, Problem> {
        let mut options = ReadOptions {
            net: NetOptions {
                ports: self.ports.clone(),
                hosts: self.hosts.clone(),
                roles: self.interpretation.roles,
            },
            threads: self.threads,
            ..ReadOptions::default()
        };
        if let Some(keys) = self.piped_keys.get() {
            options.keys = keys.clone();
        } else if let Some(path) = &self.keylog {
            options.key_file = KeyFile::open(path, &mut options.keys)?;
            if !path.is_file() {
                self.piped_keys.get_or_init(|| options.keys.clone());
            }
        }
        Ok(options)
    }

    /// All that are read, and so must not be written.
    pub fn inputs(&self) -> Vec<PathBuf> {
        let captures = self.paths().unwrap_or(&self.names);
        captures.iter().chain(&self.keylog).cloned().collect()
    }

    pub fn has_key_log(&self) -> bool {
        self.keylog.is_some()
    }

    pub fn column(&self) -> Result<FileColumn, Problem> {
        self.paths().map(FileColumn::for_inputs)
    }

    /// With the files of each folder. It is listed once, so that what we write into it is not read.
    pub fn paths(&self) -> Result<&[PathBuf], Problem> {
        if let Some(paths) = self.paths.get() {
            return Ok(paths);
        }
        let paths = expand_folders(&self.names)?;
        Ok(self.paths.get_or_init(|| paths))
    }
}

#[derive(Args, Clone, Default)]
pub struct SourceArguments {
    #[command(flatten)]
    pub files: FileArguments,
    /// Capture from this interface, or from `any`, in place of SRC
    #[arg(short, long, conflicts_with = "files", help_heading = "Live")]
    pub interface: Option<String>,
    #[command(flatten)]
    pub live: Live,
}

fn parse_prefix(text: &str) -> Result<IpNet, &'static str> {
    let prefix = text
        .parse()
        .or_else(|_| text.parse::<IpAddr>().map(IpNet::from));
    prefix.map_err(|_| "expected an IP address, or a prefix such as 10.0.0.0/8")
}
