//! The options of `replay`.

use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Result, anyhow};
use regex::Regex;

use super::ignore_files;
use super::values::Values;
use crate::cli::options::{FileArguments, Recording, TlsToServer, parse_seconds};
use crate::cli::playing::Playing;
use crate::output::GivenTime;
use crate::replay::{Changes, Prepared, Region, Script, Setting, UnmatchedSetting, prepare};

/// Play the client's side against a server, and compare the screens with the recorded ones
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  detscope replay capture.pcap --to testhost:23
  detscope replay capture.pcap --to 2323 --set 'Part=M10 washer' --ignore '\\d\\d:\\d\\d:\\d\\d'
  detscope replay masked.jsonl --to 2323 --set-env Password=APP_PASSWORD --stop-before '^exit$'
  detscope replay status.pcapng --to 2323 --learn status.ignore
  detscope replay --each tests/ --to testhost:23 --jobs 4 --junit report.xml")]
pub struct Arguments {
    /// The server, as HOST:PORT; a bare port is on loopback
    #[arg(long, value_name = "ADDR", required_unless_present = "dry_run")]
    pub(super) to: Option<String>,
    /// Show what would be sent, and connect to nothing
    #[arg(long)]
    pub(super) dry_run: bool,
    /// How long to wait for the server, each time
    #[arg(long, value_name = "SECONDS", default_value = "10", value_parser = parse_seconds)]
    pub(super) timeout: Duration,
    /// How long one whole replay may take
    #[arg(long, value_name = "SECONDS", value_parser = parse_seconds)]
    pub(super) deadline: Option<Duration>,
    /// End before the first line or field value that matches
    #[arg(
        long,
        value_name = "REGEX",
        allow_hyphen_values = true,
        help_heading = "Input"
    )]
    pub(super) stop_before: Option<Regex>,
    /// End at this time in the recording: RFC 3339, HH:MM:SS in UTC, or seconds from its start
    #[arg(long, value_name = "TIME", help_heading = "Input")]
    pub(super) until: Option<GivenTime>,
    /// Let text that matches this regular expression differ; may repeat
    #[arg(
        long,
        value_name = "REGEX",
        allow_hyphen_values = true,
        help_heading = "Comparing"
    )]
    pub(super) ignore: Vec<Regex>,
    /// Let this part of the screen differ; may repeat
    #[arg(long, value_name = "X,Y,WIDTH,HEIGHT", help_heading = "Comparing")]
    pub(super) ignore_region: Vec<Region>,
    /// Let what the rules in this file name differ; may repeat
    #[arg(long, value_name = "FILE", help_heading = "Comparing")]
    pub(super) ignore_file: Vec<PathBuf>,
    /// Add rules to this file for the times, counters and addresses that differ
    #[arg(long, value_name = "FILE", conflicts_with_all = ["dry_run", "keep_going"], help_heading = "Comparing")]
    pub(super) learn: Option<PathBuf>,
    /// Make every session of every file a test; NAME.ignore beside a file is read with it
    #[arg(long, conflicts_with = "dry_run", help_heading = "Suites")]
    pub(super) each: bool,
    /// Play this many tests at once
    #[arg(long, value_name = "N", default_value = "1", value_parser = clap::value_parser!(u16).range(1..=256), help_heading = "Suites")]
    pub(super) jobs: u16,
    /// Also write the report as JUnit XML
    #[arg(
        long,
        value_name = "FILE",
        conflicts_with = "dry_run",
        help_heading = "Suites"
    )]
    pub(super) junit: Option<PathBuf>,
    #[command(flatten)]
    pub(super) values: Values,
    #[command(flatten)]
    pub(super) files: FileArguments,
    #[command(flatten)]
    pub(super) playing: Playing,
    #[command(flatten)]
    pub(super) recording: Recording,
    #[command(flatten)]
    pub(super) tls: TlsToServer,
}

impl Arguments {
    /// The captures, and the files of keys and of values.
    pub(super) fn sources(&self) -> Vec<PathBuf> {
        let mut paths = self.files.inputs();
        paths.extend(self.values.files());
        paths.extend(self.tls.files());
        paths
    }

    fn ignore_files(&self) -> Vec<PathBuf> {
        let mut paths = self.ignore_file.clone();
        if self.each {
            let captures = self.files.paths().unwrap_or_default();
            paths.extend(
                captures
                    .iter()
                    .filter_map(|capture| ignore_files::beside(capture)),
            );
        }
        paths
    }

    /// All the files that are read, and so must not be written.
    pub(super) fn inputs(&self) -> Vec<PathBuf> {
        [self.sources(), self.ignore_files()].concat()
    }

    /// What the one test is called, or the run.
    pub(super) fn name(&self) -> String {
        let names: Vec<_> = self
            .files
            .names
            .iter()
            .map(|name| name.display().to_string())
            .collect();
        names.join(" ")
    }

    /// Shortens and edits a script as they say. `settings` are those of `values`.
    pub(super) fn prepare(&self, script: Script, settings: &[Setting]) -> Result<Prepared> {
        let start = script.start.at.time;
        if let Some(moment) = self.until {
            moment
                .check_within("--until", start, script.span())
                .map_err(|cause| anyhow!(cause))?;
        }
        let changes = Changes {
            until: self.until.map(|moment| moment.resolve(start)),
            stop_before: self.stop_before.as_ref(),
            settings,
            unknown: if self.each {
                UnmatchedSetting::PassedOver
            } else {
                UnmatchedSetting::Refused
            },
            is_sent_in_clear: !self.tls.is_on() && !self.dry_run,
        };
        prepare(script, &changes).map_err(|cause| anyhow!(cause))
    }
}
