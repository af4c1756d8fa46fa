//! What `replay` and `serve` share: their options, and loading the session to play.

use std::time::Duration;

use anyhow::{Result, anyhow, bail};

use super::console::Console;
use super::options::{Files, Source, parse_seconds};
use super::status::Status;
use super::{input_summary, inputs};
use crate::base::Side;
use crate::output::Out;
use crate::output::verdict::Played;
use crate::replay::{Outcome, Pacing, Rules, Script, ScriptLoader, Tolerance};
use crate::session::Sessions;
use crate::source;

#[derive(clap::Args)]
#[command(next_help_heading = "Playing")]
pub struct Playing {
    /// Go on after a difference
    #[arg(long)]
    keep_going: bool,
    /// Keep the recorded pauses, at this speed: 1 is as recorded, 2 twice as fast
    #[arg(long, value_name = "FACTOR", value_parser = factor)]
    speed: Option<f64>,
    /// Keep the recorded pauses, but none longer than this
    #[arg(long, value_name = "SECONDS", value_parser = parse_seconds)]
    max_idle: Option<Duration>,
    /// Write the report as JSON Lines
    #[arg(long)]
    pub json: bool,
    /// Let the report show passwords and the contents of hidden fields
    #[arg(long)]
    pub reveal: bool,
}

fn factor(text: &str) -> Result<f64, &'static str> {
    text.parse()
        .ok()
        .filter(|&factor: &f64| factor > 0.0)
        .ok_or("expected a number above 0")
}

impl Playing {
    pub fn rules(&self, timeout: Duration, tolerance: Tolerance) -> Rules {
        let pacing = Pacing {
            speed: self.speed.unwrap_or(1.0),
            longest_idle: self.max_idle,
        };
        Rules {
            timeout,
            keeps_going: self.keep_going,
            pacing: (self.speed.is_some() || self.max_idle.is_some()).then_some(pacing),
            tolerance,
        }
    }

    pub fn load(&self, files: &Files, me: Side, console: &Console) -> Result<Script> {
        let settings = files.interpretation.settings_with_reveal(self.reveal);
        let (merge, reading) = inputs::open(
            &Source {
                files: files.clone(),
                ..Source::default()
            },
            console,
        )?;
        let mut loader = ScriptLoader::new(settings);
        let outcome = source::read(
            merge,
            reading,
            &mut Sessions::new(settings, &files.sessions, &mut loader),
        );
        if input_summary::print(&outcome, &files.sessions, console)? != Status::Done {
            bail!("nothing is played from a damaged input");
        }
        if loader.sessions > 1 {
            bail!(
                "there are {} sessions; choose one with --session (`detscope sessions` lists them)",
                loader.sessions
            );
        }
        let script = loader.script().map_err(|cause| anyhow!(cause))?;
        script
            .review(me)
            .map_err(|cause| anyhow!(cause))?
            .into_iter()
            .for_each(|caution| console.warning(caution));
        Ok(script)
    }

    pub fn report(&self, played: &Played<'_>, out: &mut Out) -> Status {
        if self.json {
            played.put_json(&mut out.buffer)
        } else {
            played.put_text(&mut out.buffer, out.has_color)
        }
        out.send();
        match played.verdict.outcome {
            Outcome::Matched => Status::Done,
            Outcome::Interrupted => Status::Interrupted,
            _ => Status::Failed,
        }
    }
}
