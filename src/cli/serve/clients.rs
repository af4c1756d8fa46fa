//! Takes the clients of `serve`, each on a thread of its own.

use std::net::SocketAddr;
use std::sync::OnceLock;
use std::sync::mpsc::{self, SyncSender};
use std::thread;

use anyhow::{Context, Result};

use super::arguments::Arguments;
use crate::cli::console::Console;
use crate::cli::status::Status;
use crate::live::{
    Listener, LiveConnection, PlayProgress, Recorder, TlsError, TlsSetup, Transport,
};
use crate::output::Out;
use crate::replay::Script;

/// A client's thread waits if so many reports have not been written yet.
const QUEUED_REPORTS: usize = 256;

/// One way of answering a client.
pub trait Service: Sync {
    type Report: Send;

    /// Gives its last report, or `None` if the client has connected and sent nothing. Any earlier
    /// ones go to `tell`.
    fn serve(
        &self,
        line: Transport<'_>,
        is_stopped: &dyn Fn(PlayProgress) -> bool,
        tell: &dyn Fn(Self::Report),
    ) -> Result<Option<Self::Report>, TlsError>;
}

enum News<R> {
    Report(R),
    /// The client has connected, and sent nothing.
    Probe,
    TlsFailed(String),
}

/// Listens until it is stopped. `opening` is the script whose negotiation clients get, and `write`
/// returns whether a report is of a failure.
pub fn serve_clients<S: Service>(
    service: &S,
    opening: &Script,
    arguments: &Arguments,
    console: &Console,
    mut write: impl FnMut(SocketAddr, S::Report, &mut Out) -> bool,
) -> Result<Status> {
    let listening = &arguments.listening;
    let tls = arguments.tls.setup()?;
    if tls.is_none() && opening.tls_agreement().is_some() {
        console.warning("the recorded negotiation begins TLS, which needs --cert and --key");
    }
    let listener = listening.bind()?;
    let inputs = [arguments.files.inputs(), arguments.tls.files()].concat();
    let recorder = Recorder::new(listening.live.recording.create(&inputs, console)?);
    let is_stopped = listening.announce(&listener, console)?;
    let server = Server {
        service,
        recorder: &recorder,
        tls: tls.as_ref(),
        is_stopped: &is_stopped,
        is_once: listener.is_once,
        only_client: OnceLock::new(),
    };

    let mut out = console.out();
    let mut status = Status::Done;
    let (sender, receiver) = mpsc::sync_channel(QUEUED_REPORTS);
    thread::scope(|scope| {
        scope.spawn(|| server.accept(listener, sender, scope));
        for (client, news) in receiver {
            match news {
                News::Report(report) => {
                    if write(client, report, &mut out) {
                        status = Status::Failed;
                    }
                }
                News::Probe => {
                    console.remark(format_args!("{client} connected, and left without a word"))
                }
                News::TlsFailed(cause) => {
                    console.error(format_args!("{client}: {cause}"));
                    status = Status::Trouble;
                }
            }
        }
    });
    console.finish(&mut out)?;
    if server.is_once && server.only_client.get().is_none() && status == Status::Done {
        console.say("no client came");
        status = Status::Failed;
    }
    recorder.finish().context("cannot write the recording")?;
    Ok(status)
}

type NewsSender<S> = SyncSender<(SocketAddr, News<<S as Service>::Report>)>;

/// What the threads of all clients share.
struct Server<'a, S> {
    service: &'a S,
    recorder: &'a Recorder,
    tls: Option<&'a TlsSetup>,
    is_stopped: &'a (dyn Fn() -> bool + Sync),
    is_once: bool,
    only_client: OnceLock<SocketAddr>,
}

impl<S: Service> Server<'_, S> {
    fn accept<'scope>(
        &'scope self,
        listener: Listener,
        sender: NewsSender<S>,
        scope: &'scope thread::Scope<'scope, '_>,
    ) -> std::io::Result<()> {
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
                self.serve(&client, &sender);
            });
        })
    }

    /// With `--once`, makes this client the one unless there is another. Returns whether it may go on.
    fn admit(&self, client: SocketAddr) -> bool {
        !self.is_once || *self.only_client.get_or_init(|| client) == client
    }

    fn serve(&self, client: &LiveConnection, sender: &NewsSender<S>) {
        let is_stopped = |progress: PlayProgress| {
            let is_decided = progress.has_heard || self.only_client.get().is_some();
            (self.is_stopped)() || (is_decided && !self.admit(client.peer))
        };
        // Nothing is said of a client that another has come before.
        let tell = |news| {
            if matches!(news, News::Probe) || self.admit(client.peer) {
                // The receiver outlives every client.
                let _ = sender.send((client.peer, news));
            }
        };
        let line = Transport {
            connection: client,
            tls: self.tls,
            recorder: self.recorder,
            ending: None,
        };
        let served = self
            .service
            .serve(line, &is_stopped, &|report| tell(News::Report(report)));
        tell(match (served, client.tls_failure()) {
            (Err(TlsError::Closed { has_spoken: false }), _) | (Ok(None), None) => News::Probe,
            (Ok(Some(report)), None) => News::Report(report),
            (Ok(_), Some(cause)) => News::TlsFailed(cause),
            (Err(error), _) => News::TlsFailed(error.to_string()),
        });
    }
}
