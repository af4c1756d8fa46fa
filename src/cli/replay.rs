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
use crate::secrets::Redactor;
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
    #[arg(long, value_name = "LABEL=VALUE", value_parser = pair)]
    set: Vec<(String, String)>,
    /// The same, with the value of an environment variable
    #[arg(long, value_name = "LABEL=VARIABLE", value_parser = pair)]
    set_env: Vec<(String, String)>,
    /// The same, with the first line of a file
    #[arg(long, value_name = "LABEL=FILE", value_parser = pair)]
    set_file: Vec<(String, String)>,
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

fn pair(text: &str) -> Result<(String, String), &'static str> {
    text.split_once('=')
        .map(|(label, value)| (label.into(), value.into()))
        .ok_or("expected a label, then =, then the rest")
}

impl Arguments {
    fn settings(&self) -> Result<Vec<Setting>> {
        let setting = |label: &String, value: &str, is_secret| Setting {
            label: label.clone(),
            value: value.into(),
            is_secret,
        };
        let mut settings: Vec<_> = self
            .set
            .iter()
            .map(|(label, value)| setting(label, value, false))
            .collect();
        for (label, variable) in &self.set_env {
            settings.push(setting(
                label,
                &std::env::var(variable)
                    .map_err(|_| anyhow!("the environment has no variable {variable}"))?,
                true,
            ));
        }
        for (label, path) in &self.set_file {
            let text =
                std::fs::read_to_string(path).with_context(|| format!("cannot read {path}"))?;
            settings.push(setting(
                label,
                text.trim_start_matches('\u{feff}')
                    .lines()
                    .next()
                    .unwrap_or_default(),
                true,
            ));
        }
        Ok(settings)
    }
}

pub fn run(arguments: Arguments, console: &Console) -> Result<Status> {
    let mut script = arguments
        .playing
        .load(&arguments.files, Side::Client, console)?;
    let Edited { renamings, secrets } =
        apply_settings(&mut script, &arguments.settings()?).map_err(|cause| anyhow!(cause))?;
    let Some(to) = arguments.to.as_deref().filter(|_| !arguments.dry_run) else {
        return dry_run(script, &arguments.playing, console);
    };
    let rules = arguments.playing.rules(
        arguments.timeout,
        Tolerance {
            patterns: arguments.ignore,
            regions: arguments.ignore_region,
            renamings,
        },
    );
    let inputs: Vec<_> = arguments
        .files
        .paths
        .into_iter()
        .chain(arguments.set_file.into_iter().map(|(_, path)| path.into()))
        .collect();
    let junit = arguments
        .junit
        .map(|path| OutputFile::new(&path, &inputs))
        .transpose()?;
    let addresses = target_addresses(to)?;
    let recorder = Recorder::new(arguments.recording.create(&inputs)?)?;
    let connection = Connection::connect(&addresses, arguments.timeout)
        .inspect_err(|_| _ = recorder.finish())
        .with_context(|| format!("cannot connect to {to}"))?;
    let stop = stop_flag()?;
    let mut verdict = play(
        &script,
        Side::Client,
        &rules,
        &connection,
        &recorder,
        &|| stop.load(Ordering::Relaxed),
    );
    verdict.redact(&secrets, Redactor::new(arguments.playing.reveal));
    let (played, mut out) = (
        Played {
            session: script.start.session,
            peer: (Side::Server, connection.peer),
            verdict: &verdict,
        },
        console.out(),
    );
    let status = arguments.playing.report(&played, &mut out);
    console.finish(&mut out)?;
    if let Some(draft) = junit {
        draft
            .writer()?
            .write_all(played.junit().as_bytes())
            .context("cannot write the JUnit report")?;
        draft.persist()?;
    }
    recorder.finish().context("cannot write the recording")?;
    Ok(status)
}

fn dry_run(script: Script, playing: &Playing, console: &Console) -> Result<Status> {
    let mut report = Decode::new(
        console.out(),
        playing.json,
        false,
        !playing.reveal,
        Filter::default(),
    );
    for mut event in script
        .events
        .into_iter()
        .filter(|event| event.head.from == Side::Client)
    {
        Redactor::new(playing.reveal).event(&mut event);
        report.event(&event.borrow());
    }
    console.finish(report.out()).map(|()| Status::Done)
}
