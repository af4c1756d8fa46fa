//! The `proxy` command.

use std::cell::Cell;
use std::io::{self, Write};
use std::net::SocketAddr;
use std::path::PathBuf;

use anyhow::{Context, Result, bail};

use super::addresses::target_addresses;
use super::console::Console;
use super::console_sink::ConsoleSink;
use super::decode::TimelineOptions;
use super::options::{Interpretation, Listening, Recording, TlsToClients, TlsToServer};
use super::spool::{Spool, SpoolError};
use super::status::Status;
use crate::live::{Proxy, Recorder, RelayRoute};
use crate::output::{FileColumn, Out};
use crate::session::{SessionChoice, Sessions};
use crate::sink::Sink;
use crate::source::Printing;

/// Relay clients to a server, and decode as it goes; needs no privileges
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  detscope proxy --listen 2323 --to mainframe:23 -w today.pcapng
  detscope proxy --listen 2323 --to mainframe:23 --json | detscope screens -
  detscope proxy --listen 9992 --cert own.pem --key own.key --to mainframe:992 --tls")]
pub struct Arguments {
    /// The server, as HOST:PORT; a bare port is on loopback
    #[arg(long, value_name = "ADDR")]
    to: String,
    #[command(flatten)]
    timeline: TimelineOptions,
    #[command(flatten)]
    listening: Listening,
    #[command(flatten)]
    interpretation: Interpretation,
    #[command(flatten)]
    tls_to_server: TlsToServer,
    #[command(flatten)]
    tls_to_clients: TlsToClients,
}

pub fn run(arguments: Arguments, console: &Console) -> Result<Status> {
    let listening = &arguments.listening;
    let route = RelayRoute {
        server_addresses: target_addresses(&arguments.to)?,
        tls_to_clients: arguments.tls_to_clients.setup()?,
        tls_to_server: arguments.tls_to_server.setup(&arguments.to)?,
    };
    let listener = listening.bind()?;
    let own_address = listener.address()?;
    if route
        .server_addresses
        .iter()
        .any(|&address| reaches(address, own_address))
    {
        bail!("--to is the proxy's own address");
    }

    let inputs = [
        arguments.tls_to_server.files(),
        arguments.tls_to_clients.files(),
    ]
    .concat();
    let recording = &listening.live.recording;
    let file = recording.create(&inputs, console)?;

    // The users' traffic must never wait for one of our outputs.
    let messages = Spool::new(io::stderr());
    let console = &Console {
        spooled_messages: Some(messages.clone()),
        ..console.clone()
    };
    let outputs = Outputs::new(recording, file, console);
    let out = Out::new(outputs.timeline.clone(), console.has_color);
    let settings = arguments.interpretation.settings();
    let mut report = arguments
        .timeline
        .report(out, &settings, FileColumn::default());
    let printer = report.new_printer();
    let mut sink = ConsoleSink::new(&mut report, &settings, console);
    let mut printing = Printing::new(sink.needs(), printer, &mut sink as &mut dyn Sink);
    let mut sessions = Sessions::new(settings, SessionChoice::default(), &mut printing);

    let is_stopped = listening.announce(&listener, console)?;
    let is_stopped_after_review = || {
        outputs.review();
        is_stopped()
    };
    let warn = |text| console.warning(text);
    let proxy = Proxy {
        listener,
        route,
        roles: arguments.interpretation.roles,
    };
    let clients = proxy.run(
        &mut sessions,
        &outputs.recorder,
        &is_stopped_after_review,
        &warn,
    );
    printing.hand_over();
    let concluded = sink.conclude().and(outputs.finish(&is_stopped));
    messages.drain(&is_stopped);
    concluded?;
    if clients.failed > 0 && clients.relayed == 0 {
        return Ok(Status::Trouble);
    }
    Ok(Status::Done)
}

/// The timeline and the recording. When one fails, the other and the relay go on.
struct Outputs<'a> {
    console: &'a Console,
    timeline: Spool,
    recorder: Recorder,
    /// Between the recorder and a pipe. A file is written at once, so that it is whole after a kill.
    piped_recording: Option<Spool>,
    has_warned_of_timeline: Cell<bool>,
    has_warned_of_recording: Cell<bool>,
}

impl<'a> Outputs<'a> {
    fn new(
        recording: &Recording,
        mut file: Option<Box<dyn Write + Send>>,
        console: &'a Console,
    ) -> Outputs<'a> {
        let is_pipe = |path: &PathBuf| path.exists() && !path.is_file();
        let mut piped_recording = None;
        if let Some(pipe) = file.take_if(|_| recording.path.as_ref().is_some_and(is_pipe)) {
            file = Some(Box::new(piped_recording.insert(Spool::new(pipe)).clone()));
        }
        Outputs {
            console,
            timeline: Spool::new(io::stdout()),
            recorder: Recorder::new(file),
            piped_recording,
            has_warned_of_timeline: Cell::new(false),
            has_warned_of_recording: Cell::new(false),
        }
    }

    /// Warns of each failure once.
    fn review(&self) {
        if let Some(failure) = self.timeline.failure()
            && !self.has_warned_of_timeline.replace(true)
        {
            self.console.warning(format_args!(
                "the output ends here, and the relay goes on: {failure}"
            ));
        }
        if let Some(failure) = self.recording_failure()
            && !self.has_warned_of_recording.replace(true)
        {
            self.console.warning(format_args!(
                "the recording ends here, and the relay goes on: {failure}"
            ));
        }
    }

    fn recording_failure(&self) -> Option<String> {
        let piped = self.piped_recording.as_ref().and_then(Spool::failure);
        self.recorder
            .failure()
            .or(piped.map(|failure| failure.to_string()))
    }

    /// A reader that has gone or fallen behind is no error of ours, and a full disk is.
    fn finish(&self, is_stopped: &dyn Fn() -> bool) -> Result<()> {
        let recorded = self.recorder.finish();
        if !self.timeline.drain(is_stopped) {
            self.console
                .warning("the reader has not taken the rest of the output");
        }
        recorded.context("cannot write the recording")?;
        if self
            .piped_recording
            .as_ref()
            .is_some_and(|pipe| !pipe.drain(is_stopped))
        {
            bail!("cannot write the recording: its reader has not taken the rest");
        }
        if let Some(failure) = self.recording_failure() {
            bail!("cannot write the recording: {failure}");
        }
        if let Some(SpoolError::Other(cause)) = self.timeline.failure() {
            bail!("cannot write the output: {cause}");
        }
        self.review();
        Ok(())
    }
}

/// Whether a connection to `target` would come to the socket that listens on `listening`.
fn reaches(target: SocketAddr, listening: SocketAddr) -> bool {
    let is_same_host = target.ip() == listening.ip()
        || (listening.ip().is_unspecified() && target.ip().is_loopback());
    is_same_host && target.port() == listening.port()
}
