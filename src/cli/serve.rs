use std::sync::mpsc;
use std::thread;
use std::time::Duration;

use anyhow::{Context, Result};

use super::arguments::{Files, Listening, seconds};
use super::console::Console;
use super::playing::Playing;
use super::status::Status;
use crate::base::Side;
use crate::live::{Recorder, accept_until, play};
use crate::output::verdict::Played;
use crate::replay::Tolerance;

/// Play the server's side to any client, and report where the client differs
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  detscope serve capture.pcap --listen 2323
  detscope serve capture.pcap --listen 2323 --once --keep-going --speed 1")]
pub struct Arguments {
    /// How long to wait for the client, each time
    #[arg(long, value_name = "SECONDS", default_value = "60", value_parser = seconds)]
    timeout: Duration,
    #[command(flatten)]
    listening: Listening,
    #[command(flatten)]
    files: Files,
    #[command(flatten)]
    playing: Playing,
}

pub fn run(
    Arguments {
        timeout,
        listening,
        files,
        playing,
    }: Arguments,
    console: &Console,
) -> Result<Status> {
    let script = playing.load(&files, Side::Server, console)?;
    let rules = playing.rules(timeout, Tolerance::default());
    let listener = listening.bind()?;
    let recorder = Recorder::new(listening.live.recording.create(&files.files)?)?;
    let is_stopped = listening.announce(&listener, console)?;
    let (mut out, mut status) = (console.out(), Status::Done);
    let (sender, verdicts) = mpsc::channel();
    thread::scope(|scope| {
        let (script, rules, recorder, is_stopped, is_once) =
            (&script, &rules, &recorder, &is_stopped, listening.once);
        scope.spawn(move || {
            accept_until(
                &listener,
                || is_stopped() || recorder.has_failed(),
                |link| {
                    let sender = sender.clone();
                    // Without a thread the client is closed, which it will notice.
                    let _ = thread::Builder::new().spawn_scoped(scope, move || {
                        sender.send((
                            link.peer,
                            play(script, Side::Server, rules, &link, recorder, is_stopped),
                        ))
                    });
                    !is_once
                },
            )
        });
        for (client, verdict) in verdicts {
            let own = playing.report(
                &Played {
                    session: script.start.session,
                    peer: (Side::Client, client),
                    verdict: &verdict,
                },
                &mut out,
            );
            if own == Status::Failed {
                status = Status::Failed;
            }
        }
    });
    console.finish(&mut out)?;
    recorder.finish().context("cannot write the recording")?;
    Ok(status)
}
