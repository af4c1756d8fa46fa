//! The options of `replay`.

use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Result, anyhow};
use clap::Arg;
use clap::builder::Resettable;
use regex::Regex;

use super::values::Values;
use crate::cli::options::{FileArguments, Recording, TlsToServer, parse_seconds};
use crate::cli::playing::Playing;
use crate::output::GivenTime;
use crate::replay::{Extent, RULES_EXTENSION, Region, SETTINGS_EXTENSION, Script, Testable};
use crate::source::beside;

/// Play a recorded client against a server, and compare the screens
#[derive(clap::Args)]
#[command(mut_args = shorten_help, mut_arg("insecure", also_without_tls), after_long_help = "\
Examples:
  detscope replay order.pcapng --to testhost:23
  detscope replay order.pcapng --to 2323 --set Quantity=8 --expect Total=22.00
  detscope replay masked.jsonl --to 2323 --set-env Password=APP_PASSWORD --skip-ending
  detscope replay order.pcapng --to 2323 --learn order.ignore
  detscope replay order.pcapng --to 2323 --data orders.csv
  detscope replay --each tests/ --to testhost:23 --jobs 4 --junit report.xml
  detscope replay --each tests/ --to testhost:23 --update")]
pub struct Arguments {
    /// The server, as HOST:PORT or a local port
    #[arg(long, value_name = "ADDR", required_unless_present = "dry_run")]
    pub(super) to: Option<String>,
    /// List the steps, and connect to nothing
    #[arg(long)]
    pub(super) dry_run: bool,
    /// Let text that matches differ
    ///
    /// It may also be missing. The option may repeat.
    #[arg(long, value_name = "REGEX", allow_hyphen_values = true)]
    pub(super) ignore: Vec<Regex>,
    /// Add rules for what varies to a file
    ///
    /// A time, a date or a duration is learned from one run. For any other value the test is played
    /// twice, and the value must differ between the two runs.
    #[arg(long, value_name = "FILE", conflicts_with_all = ["dry_run", "keep_going", "repeat"])]
    pub(super) learn: Option<PathBuf>,
    /// Accept changes: rewrite the recordings
    ///
    /// The differences are printed, and each recording is replaced in its format, masked as it was. If
    /// one of its tests cannot be played to the end, it stays as it is.
    #[arg(long, conflicts_with_all = ["dry_run", "learn", "data", "repeat", "until", "path"])]
    pub(super) update: bool,
    /// Make a test of each session of each file
    #[arg(long, conflicts_with = "dry_run")]
    pub(super) each: bool,
    /// Leave out the last input and the close
    #[arg(long, conflicts_with_all = ["stop_before", "until"], help_heading = "Input")]
    skip_ending: bool,
    /// End before the one input that matches: a line, a field's value, or a key such as PF3
    #[arg(
        long,
        value_name = "REGEX",
        allow_hyphen_values = true,
        help_heading = "Input"
    )]
    stop_before: Option<Regex>,
    /// End at this time in the recording: RFC 3339, HH:MM:SS in UTC, or seconds from its start
    #[arg(long, value_name = "TIME", help_heading = "Input")]
    pub(super) until: Option<GivenTime>,
    /// Let this part of the screen differ; may repeat
    #[arg(long, value_name = "X,Y,WIDTH,HEIGHT", help_heading = "Comparing")]
    pub(super) ignore_region: Vec<Region>,
    /// Let what the rules in this file name differ; may repeat. NAME.ignore beside a recording is
    /// always read
    #[arg(long, value_name = "FILE", help_heading = "Comparing")]
    pub(super) ignore_file: Vec<PathBuf>,
    /// Play each test this many times, and report the median and 95th percentile of each step
    #[arg(long, value_name = "N", conflicts_with = "dry_run", value_parser = clap::value_parser!(u64).range(1..=1_000_000), help_heading = "Suites")]
    pub(super) repeat: Option<u64>,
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
    /// How long to wait for the server, each time
    #[arg(long, value_name = "SECONDS", default_value = "10", value_parser = parse_seconds, help_heading = "Playing")]
    pub(super) timeout: Duration,
    /// How long one whole replay may take
    #[arg(long, value_name = "SECONDS", value_parser = parse_seconds, help_heading = "Playing")]
    pub(super) deadline: Option<Duration>,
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

/// `-h` has only the options that stand under no heading.
fn shorten_help(argument: Arg) -> Arg {
    if argument.is_positional() {
        let long_help = argument.get_help().cloned().unwrap_or_default();
        return argument
            .help("The recordings: captures, traces or folders")
            .long_help(long_help);
    }
    let has_heading = argument.get_help_heading().is_some();
    argument.hide_short_help(has_heading)
}

fn also_without_tls(insecure: Arg) -> Arg {
    insecure.requires(Resettable::Reset).help(
        "With --tls, do not verify the certificate. Without it, play a session that was inside TLS in \
         the clear. Either way, anyone on the way can read the session",
    )
}

impl Arguments {
    /// The captures, and the files of keys and of values.
    pub(super) fn sources(&self) -> Vec<PathBuf> {
        let mut paths = self.files.inputs();
        paths.extend(self.values.files());
        paths.extend(self.tls.files());
        paths.extend(self.beside_recordings(SETTINGS_EXTENSION));
        paths
    }

    fn beside_recordings(&self, extension: &str) -> Vec<PathBuf> {
        let recordings = self.files.paths().unwrap_or_default().iter();
        recordings
            .filter_map(|path| beside(path, extension))
            .collect()
    }

    /// All the files that are read, and so must not be written.
    pub(super) fn inputs(&self) -> Vec<PathBuf> {
        let own_rules = self.beside_recordings(RULES_EXTENSION);
        [self.sources(), self.ignore_file.clone(), own_rules].concat()
    }

    /// Whether there may be several tests, or several runs.
    pub(super) fn is_suite(&self) -> bool {
        self.each || self.values.data.is_some() || self.repeat.is_some()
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

    /// Shortens a script as they say. `is_exposed` is whether it will cross a network without TLS.
    pub(super) fn testable(&self, script: Script, is_exposed: bool) -> Result<Testable> {
        let start = script.start.at.time;
        if let Some(moment) = self.until {
            moment
                .check_within("--until", start, script.span())
                .map_err(|cause| anyhow!(cause))?;
        }
        let extent = Extent {
            until: self.until.map(|moment| moment.resolve(start)),
            stop_before: self.stop_before.as_ref(),
            skips_ending: self.skip_ending,
            is_exposed: is_exposed && !self.tls.insecure,
        };
        Testable::new(script, &extent).map_err(|cause| anyhow!(cause))
    }
}
