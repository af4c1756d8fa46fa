//! What `replay` and `serve` share: their options, and loading the session to play.

use std::time::Duration;

use anyhow::{Result, anyhow, bail};

use super::console::Console;
use super::options::{FileArguments, SourceArguments, parse_seconds};
use super::status::Status;
use super::{input_summary, inputs};
use crate::base::Side;
use crate::output::Out;
use crate::output::verdict::Played;
use crate::replay::{OR_REVEAL, Outcome, Pacing, PlayOptions, Script, ScriptLoader, Tolerance};
use crate::source::{self, ReadOutcome};

#[derive(clap::Args)]
#[command(next_help_heading = "Playing")]
pub struct Playing {
    /// Go on after a difference
    #[arg(long)]
    pub keep_going: bool,
    /// Keep the recorded pauses, at this speed: 1 is as recorded, 2 twice as fast
    #[arg(long, value_name = "FACTOR", value_parser = parse_factor)]
    speed: Option<f64>,
    /// Keep the recorded pauses, but none longer than this
    #[arg(long, value_name = "SECONDS", value_parser = parse_seconds)]
    max_idle: Option<Duration>,
    /// Write the report as JSON Lines
    #[arg(long)]
    pub json: bool,
}

fn parse_factor(text: &str) -> Result<f64, &'static str> {
    match text.parse() {
        Ok(factor) if factor > 0.0 => Ok(factor),
        _ => Err("expected a number above 0"),
    }
}

impl Playing {
    pub fn play_options(&self, timeout: Duration, tolerance: Tolerance) -> PlayOptions {
        PlayOptions {
            timeout,
            deadline: None,
            keeps_going: self.keep_going,
            pacing: self.pacing(),
            tolerance,
        }
    }

    /// `None` leaves the recorded pauses out.
    pub fn pacing(&self) -> Option<Pacing> {
        if self.speed.is_none() && self.max_idle.is_none() {
            return None;
        }
        Some(Pacing {
            speed: self.speed.unwrap_or(1.0),
            longest_idle: self.max_idle,
        })
    }

    /// Fails unless the files hold one session, or one is chosen. They may be damaged.
    pub fn load(
        &self,
        files: &FileArguments,
        side: Side,
        console: &Console,
    ) -> Result<(Script, ReadOutcome)> {
        let mut script = Err("there is no session to play".into());
        let mut keep = |_, loaded| script = loaded;
        let mut loader = ScriptLoader::new(files.interpretation.settings(), 1, &mut keep);
        let outcome = read_scripts(files, &mut loader, console)?;
        if loader.sessions > 1 {
            let or_all = if side == Side::Client {
                ", or play them all with --each"
            } else {
                ", or answer from them all with --any-order"
            };
            bail!(
                "there are {} sessions; choose one with --session (`detscope sessions` lists them){or_all}",
                loader.sessions
            );
        }
        Ok((script.map_err(|cause| anyhow!(cause))?, outcome))
    }

    /// Writes how one connection went, and returns the status that this calls for.
    pub fn report(&self, played: &Played<'_>, out: &mut Out) -> Status {
        if self.json {
            played.put_json(&mut out.buffer);
        } else {
            played.put_text(&mut out.buffer, out.has_color);
        }
        out.send();
        match played.verdict.outcome {
            Outcome::Matched => Status::Done,
            Outcome::Interrupted => Status::Interrupted,
            Outcome::Diverged | Outcome::TimedOut | Outcome::Disconnected => Status::Failed,
        }
    }
}

/// The files may be damaged.
pub fn read_scripts(
    files: &FileArguments,
    loader: &mut ScriptLoader<'_>,
    console: &Console,
) -> Result<ReadOutcome> {
    let source = SourceArguments {
        files: files.clone(),
        ..SourceArguments::default()
    };
    let (merge, options) = inputs::open(&source, console)?;
    let settings = loader.settings.clone();
    let outcome = source::read(merge, options, settings, files.chosen(), loader);
    input_summary::print(&outcome, &files.chosen(), console)?;
    Ok(outcome)
}

pub fn refuse_damaged(reading: &ReadOutcome) -> Result<()> {
    if reading.has_failed() {
        bail!("nothing is played from a damaged input");
    }
    Ok(())
}

pub fn warn_of_masked_output(console: &Console) {
    console.warning(format_args!(
        "the server's secrets are masked in this recording, and go out as stars; to send them, {OR_REVEAL}"
    ));
}
