//! The `serve` command.

use std::io;
use std::net::SocketAddr;
use std::sync::OnceLock;
use std::sync::mpsc::{self, Sender};
use std::thread::{self, Scope};
use std::time::Duration;

use anyhow::{Context, Result, anyhow, bail};

use super::console::Console;
use super::options::{FileArguments, Listening, TlsToClients, parse_seconds};
use super::playing::Playing;
use super::status::Status;
use crate::base::Side;
use crate::live::{
    Listener, LiveConnection, PlayProgress, Recorder, TlsError, TlsSetup, Transport, play,
};
use crate::output::TestName;
use crate::output::masked::masked_in_report;
use crate::output::verdict::Played;
use crate::replay::{
    Engine, OR_REVEAL, PlayOptions, Script, Tolerance, Verdict, has_masked_output,
};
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
    files: FileArguments,
    #[command(flatten)]
    playing: Playing,
    #[command(flatten)]
    tls: TlsToClients,
}

pub fn run(arguments: Arguments, console: &Console) -> Result<Status> {
    let listening = &arguments.listening;
    let playing = &arguments.playing;
    let (script, reading) = playing.load(&arguments.files, Side::Server, console)?;
    if reading.has_failed() {
        bail!("nothing is played from a damaged input");
    }
    for caution in script
        .review(Side::Server)
        .map_err(|cause| anyhow!(cause))?
    {
        console.warning(caution);
    }
    if has_masked_output(&script) {
        console.warning(format_args!(
            "the server's secrets are masked in this recording, and go out as stars; to send them, {OR_REVEAL}"
        ));
    }
    let tls = arguments.tls.setup()?;
    if tls.is_none() && script.tls_agreement().is_some() {
        console.warning("the recorded negotiation begins TLS, which needs --cert and --key");
    }
    let options = playing.play_options(arguments.timeout, Tolerance::default());
    let listener = listening.bind()?;
    let inputs = [arguments.files.inputs(), arguments.tls.files()].concat();
    let recorder = Recorder::new(listening.live.recording.create(&inputs, console)?);
    let is_stopped = listening.announce(&listener, console)?;
    let server = Server {
        script: &script,
        options: &options,
        recorder: &recorder,
        tls: tls.as_ref(),
        is_stopped: &is_stopped,
        is_once: listener.is_once,
        only_client: OnceLock::new(),
    };

    let mut out = console.out();
    let mut status = Status::Done;
    let mut masked = 0;
    let (sender, receiver) = mpsc::channel();
    thread::scope(|scope| {
        scope.spawn(|| server.serve_clients(listener, sender, scope));
        for served in receiver {
            let client = served.client;
            let verdict = match &served.visit {
                Visit::Played(verdict) => verdict,
                Visit::Probe => {
                    console.remark(format_args!("{client} connected, and left without a word"));
                    continue;
                }
                Visit::TlsFailed(cause) => {
                    console.error(format_args!("{client}: {cause}"));
                    status = Status::Trouble;
                    continue;
                }
            };
            masked += verdict.masked_count();
            let played = Played {
                name: &TestName::of_session(script.start.session),
                peer_side: Side::Client,
                peer_address: served.client,
                verdict,
            };
            // An interruption is how a server is ended, so it is no failure, and it undoes none.
            if playing.report(&played, &mut out) == Status::Failed
                || !verdict.differences.is_empty()
            {
                status = Status::Failed;
            }
        }
    });
    console.finish(&mut out)?;
    if server.is_once && server.only_client.get().is_none() && status == Status::Done {
        console.say("no client came");
        status = Status::Failed;
    }
    if let Some(text) = masked_in_report(masked) {
        console.remark(text);
    }
    recorder.finish().context("cannot write the recording")?;
    Ok(status)
}

/// What the threads of all clients share.
struct Server<'a> {
    script: &'a Script,
    options: &'a PlayOptions,
    recorder: &'a Recorder,
    tls: Option<&'a TlsSetup>,
    is_stopped: &'a (dyn Fn() -> bool + Sync),
    is_once: bool,
    only_client: OnceLock<SocketAddr>,
}

/// How it went with one client.
struct Served {
    client: SocketAddr,
    visit: Visit,
}

enum Visit {
    Played(Box<Verdict>),
    /// It has connected, and sent nothing.
    Probe,
    TlsFailed(String),
}

impl Server<'_> {
    /// Plays to each client on a thread of its own.
    fn serve_clients<'scope>(
        &'scope self,
        listener: Listener,
        sender: Sender<Served>,
        scope: &'scope Scope<'scope, '_>,
    ) -> io::Result<()> {
        // Whether a connection is the one shows only when it sends something.
        let listener = Listener {
            is_once: false,
            ..listener
        };
        let should_stop = || (self.is_stopped)() || self.only_client.get().is_some();
        let descriptors_per_client = 1;
        listener.accept_until(descriptors_per_client, should_stop, |client, seat| {
            let sender = sender.clone();
            // Without a thread the client is closed, which it will notice.
            let _ = thread::Builder::new().spawn_scoped(scope, move || {
                let _seat = seat;
                self.serve(&client).map(|served| sender.send(served))
            });
        })
    }

    /// With `--once`, makes this client the one unless there is another. Returns whether it may go on.
    fn admit(&self, client: SocketAddr) -> bool {
        !self.is_once || *self.only_client.get_or_init(|| client) == client
    }

    /// `None` for a client that another has come before.
    fn serve(&self, client: &LiveConnection) -> Option<Served> {
        let is_stopped = |progress: PlayProgress| {
            let is_decided = progress.has_heard || self.only_client.get().is_some();
            (self.is_stopped)() || (is_decided && !self.admit(client.peer))
        };
        let served = |visit| Served {
            client: client.peer,
            visit,
        };
        let line = Transport {
            connection: client,
            tls: self.tls,
            recorder: self.recorder,
            ending: None,
        };
        let played = play(
            Engine::of_server(self.script, self.options),
            line,
            &is_stopped,
        );
        let admitted = |visit| self.admit(client.peer).then(|| served(visit));
        let mut verdict = match (played, client.tls_failure()) {
            (Ok(verdict), None) => verdict,
            (Err(TlsError::Closed { has_spoken: false }), _) => return Some(served(Visit::Probe)),
            (Ok(_), Some(cause)) => return admitted(Visit::TlsFailed(cause)),
            (Err(error), _) => return admitted(Visit::TlsFailed(error.to_string())),
        };
        if verdict.has_left_silently && self.script.has_events_from(Side::Client) {
            return Some(served(Visit::Probe));
        }
        let settings = &self.script.settings;
        let secrets = SecretTexts::new(Vec::new(), &settings.secret_patterns);
        verdict.redact(&secrets, Redactor::new(settings.reveal));
        admitted(Visit::Played(Box::new(verdict)))
    }
}
