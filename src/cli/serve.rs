//! The `serve` command.

use std::io;
use std::net::SocketAddr;
use std::sync::mpsc::{self, Sender};
use std::thread::{self, Scope};
use std::time::Duration;

use anyhow::{Context, Result};

use super::console::Console;
use super::options::{Files, Listening, parse_seconds};
use super::playing::Playing;
use super::status::Status;
use crate::base::Side;
use crate::live::{Connection, Listener, Recorder, play};
use crate::output::verdict::Played;
use crate::replay::{PlayOptions, Script, Tolerance, Verdict};
use crate::secrets::{Redactor, SecretTexts};

/// Play the server's side to any client, and report where the client differs
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  detscope serve capture.pcap --listen 2323
  detscope serve capture.pcap --listen 2323 --once --keep-going --speed 1")]
pub struct Arguments {
    /// How long to wait for the client, each time
    #[arg(long, value_name = "SECONDS", default_value = "60", value_parser = parse_seconds)]
    timeout: Duration,
    #[command(flatten)]
    listening: Listening,
    #[command(flatten)]
    files: Files,
    #[command(flatten)]
    playing: Playing,
}

pub fn run(arguments: Arguments, console: &Console) -> Result<Status> {
    let listening = &arguments.listening;
    let playing = &arguments.playing;
    let script = playing.load(&arguments.files, Side::Server, console)?;
    let options = playing.play_options(arguments.timeout, Tolerance::default());
    let listener = listening.bind()?;
    let recorder = Recorder::new(listening.live.recording.create(arguments.files.paths()?)?)?;
    let is_stopped = listening.announce(&listener, console)?;
    let server = Server {
        script: &script,
        options: &options,
        recorder: &recorder,
        is_stopped: &is_stopped,
    };

    let mut out = console.out();
    let mut status = Status::Done;
    let (sender, receiver) = mpsc::channel();
    thread::scope(|scope| {
        scope.spawn(|| server.serve_clients(listener, sender, scope));
        for served in receiver {
            let played = Played {
                session: script.start.session,
                peer_side: Side::Client,
                peer_address: served.client,
                verdict: &served.verdict,
            };
            // An interruption is how a server is ended, so it is no failure.
            if playing.report(&played, &mut out) == Status::Failed {
                status = Status::Failed;
            }
        }
    });
    console.finish(&mut out)?;
    recorder.finish().context("cannot write the recording")?;
    Ok(status)
}

/// What the threads of all clients share.
struct Server<'a> {
    script: &'a Script,
    options: &'a PlayOptions,
    recorder: &'a Recorder,
    is_stopped: &'a (dyn Fn() -> bool + Sync),
}

/// How it went with one client.
struct Served {
    client: SocketAddr,
    verdict: Verdict,
}

impl Server<'_> {
    /// Plays to each client on a thread of its own.
    fn serve_clients<'scope>(
        &'scope self,
        listener: Listener,
        sender: Sender<Served>,
        scope: &'scope Scope<'scope, '_>,
    ) -> io::Result<()> {
        listener.accept_until(self.is_stopped, |client| {
            let sender = sender.clone();
            // Without a thread the client is closed, which it will notice.
            let _ = thread::Builder::new()
                .spawn_scoped(scope, move || sender.send(self.serve(&client)));
        })
    }

    fn serve(&self, client: &Connection) -> Served {
        let mut verdict = play(
            self.script,
            Side::Server,
            self.options,
            client,
            self.recorder,
            self.is_stopped,
        );
        let settings = &self.script.settings;
        let secrets = SecretTexts::new(Vec::new(), &settings.secret_patterns);
        verdict.redact(&secrets, Redactor::new(settings.reveal));
        Served {
            client: client.peer,
            verdict,
        }
    }
}
