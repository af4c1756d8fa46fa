//! The `replay` command.

use std::io::Write;
use std::path::PathBuf;
use std::sync::atomic::Ordering;
use std::time::Duration;

use anyhow::{Context, Result, anyhow};
use regex::Regex;

use super::addresses::target_addresses;
use super::console::Console;
use super::options::{Files, Recording, parse_seconds};
use super::output_file::OutputFile;
use super::playing::Playing;
use super::signals::stop_flag;
use super::status::Status;
use crate::base::Side;
use crate::live::{Connection, Recorder, play};
use crate::output::Report;
use crate::output::decode::{Decode, Filter};
use crate::output::verdict::Played;
use crate::replay::{Edited, Region, Script, Setting, Tolerance, apply_settings};
use crate::secrets::{Redactor, SecretTexts};
use crate::sink::Sink;

/// Play the client's side against a server, and compare the screens with the recorded ones
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  detscope replay capture.pcap --to testhost:23
  detscope replay capture.pcap --to 2323 --set 'Part=M10 washer' --ignore '\\d\\d:\\d\\d:\\d\\d'
  detscope replay redacted.jsonl --to 2323 --set-env Password=APP_PASSWORD --junit report.xml")]
pub struct Arguments {
    /// The server, as HOST:PORT; a bare port is on loopback
    #[arg(long, value_name = "ADDR", required_unless_present = "dry_run")]
    to: Option<String>,
    /// Show what would be sent, and connect to nothing
    #[arg(long)]
    dry_run: bool,
    /// How long to wait for the server, each time
    #[arg(long, value_name = "SECONDS", default_value = "10", value_parser = parse_seconds)]
    timeout: Duration,
    /// Enter another value in the field, or at the prompt, with this label; may repeat
    #[arg(long, value_name = "LABEL=VALUE", value_parser = parse_assignment)]
    set: Vec<Assignment>,
    /// The same, with the value of an environment variable
    #[arg(long, value_name = "LABEL=VARIABLE", value_parser = parse_assignment)]
    set_env: Vec<Assignment>,
    /// The same, with the first line of a file
    #[arg(long, value_name = "LABEL=FILE", value_parser = parse_assignment)]
    set_file: Vec<Assignment>,
    /// Let text that matches this regular expression differ; may repeat
    #[arg(long, value_name = "REGEX", allow_hyphen_values = true)]
    ignore: Vec<Regex>,
    /// Let this part of the screen differ; may repeat
    #[arg(long, value_name = "X,Y,WIDTH,HEIGHT")]
    ignore_region: Vec<Region>,
    /// Also write the report as JUnit XML
    #[arg(long, value_name = "FILE", conflicts_with = "dry_run")]
    junit: Option<PathBuf>,
    #[command(flatten)]
    files: Files,
    #[command(flatten)]
    playing: Playing,
    #[command(flatten)]
    recording: Recording,
}

/// What an option gives as `LABEL=...`.
#[derive(Clone)]
struct Assignment {
    label: String,
    /// The value itself, or the name of the variable or the file that has it.
    operand: String,
}

fn parse_assignment(text: &str) -> Result<Assignment, &'static str> {
    let Some((label, operand)) = text.split_once('=') else {
        return Err("expected a label, then =, then the rest");
    };
    Ok(Assignment {
        label: label.into(),
        operand: operand.into(),
    })
}

impl Arguments {
    /// The values to enter in place of the recorded ones.
    fn new_values(&self) -> Result<Vec<Setting>> {
        let mut values = Vec::new();
        for assignment in &self.set {
            values.push(Setting {
                label: assignment.label.clone(),
                value: assignment.operand.clone(),
                is_secret: false,
            });
        }
        for assignment in &self.set_env {
            values.push(Setting {
                label: assignment.label.clone(),
                value: read_variable(&assignment.operand)?,
                is_secret: true,
            });
        }
        for assignment in &self.set_file {
            values.push(Setting {
                label: assignment.label.clone(),
                value: read_first_line(&assignment.operand)?,
                is_secret: true,
            });
        }
        Ok(values)
    }

    /// All the files that are read, and so must not be written.
    fn input_paths(&self) -> Vec<PathBuf> {
        let mut paths = self.files.paths().unwrap_or_default().to_vec();
        for assignment in &self.set_file {
            paths.push(PathBuf::from(&assignment.operand));
        }
        paths
    }
}

fn read_variable(name: &str) -> Result<String> {
    std::env::var(name).map_err(|_| anyhow!("the environment has no variable {name}"))
}

fn read_first_line(path: &str) -> Result<String> {
    const BYTE_ORDER_MARK: char = '\u{feff}';
    let text = std::fs::read_to_string(path).with_context(|| format!("cannot read {path}"))?;
    let first_line = text.trim_start_matches(BYTE_ORDER_MARK).lines().next();
    Ok(first_line.unwrap_or_default().into())
}

pub fn run(arguments: Arguments, console: &Console) -> Result<Status> {
    let playing = &arguments.playing;
    let mut script = playing.load(&arguments.files, Side::Client, console)?;
    let edited =
        apply_settings(&mut script, &arguments.new_values()?).map_err(|cause| anyhow!(cause))?;
    for caution in &edited.cautions {
        console.warning(caution);
    }
    match &arguments.to {
        Some(target) if !arguments.dry_run => replay(&arguments, target, &script, edited, console),
        _ => dry_run(script, playing, console),
    }
}

fn replay(
    arguments: &Arguments,
    target: &str,
    script: &Script,
    edited: Edited,
    console: &Console,
) -> Result<Status> {
    let playing = &arguments.playing;
    let tolerance = Tolerance {
        patterns: arguments.ignore.clone(),
        regions: arguments.ignore_region.clone(),
        renamings: edited.renamings,
    };
    let options = playing.play_options(arguments.timeout, tolerance);

    // The files come before the connection, so that a bad path sends the server nothing.
    let inputs = arguments.input_paths();
    let junit_file = match &arguments.junit {
        Some(path) => Some(OutputFile::new(path, &inputs)?),
        None => None,
    };
    let addresses = target_addresses(target)?;
    let recorder = Recorder::new(arguments.recording.create(&inputs)?)?;
    let connection = match Connection::connect(&addresses, arguments.timeout) {
        Ok(connection) => connection,
        Err(error) => {
            let _ = recorder.finish();
            return Err(error).context(format!("cannot connect to {target}"));
        }
    };

    let stop = stop_flag()?;
    let is_stopped = || stop.load(Ordering::Relaxed);
    let mut verdict = play(
        script,
        Side::Client,
        &options,
        &connection,
        &recorder,
        &is_stopped,
    );
    let secrets = SecretTexts::new(edited.secrets, &script.settings.secret_patterns);
    verdict.redact(&secrets, Redactor::new(playing.reveal));

    let played = Played {
        session: script.start.session,
        peer_side: Side::Server,
        peer_address: connection.peer,
        verdict: &verdict,
    };
    let mut out = console.out();
    let status = playing.report(&played, &mut out);
    console.finish(&mut out)?;
    if let Some(file) = junit_file {
        write_junit(&played, file)?;
    }
    recorder.finish().context("cannot write the recording")?;
    Ok(status)
}

fn write_junit(played: &Played<'_>, file: OutputFile) -> Result<()> {
    file.writer()?
        .write_all(played.junit().as_bytes())
        .context("cannot write the JUnit report")?;
    file.persist()
}

/// Shows the client's events as `decode` would.
fn dry_run(script: Script, playing: &Playing, console: &Console) -> Result<Status> {
    let shows_hex = false;
    let redacts = !playing.reveal;
    let mut report = Decode::new(
        console.out(),
        playing.json,
        shows_hex,
        redacts,
        Filter::default(),
    );
    let redactor = Redactor::new(playing.reveal);
    for mut event in script.events {
        if event.head.from == Side::Client {
            redactor.event(&mut event);
            report.event(&event.borrow());
        }
    }
    console.finish(report.out())?;
    Ok(Status::Done)
}
