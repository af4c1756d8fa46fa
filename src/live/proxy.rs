//! Relays clients to a server, and decodes what passes. If the decoding falls behind, the relay waits for it.

use std::io;
use std::net::{SocketAddr, TcpListener};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{RecvTimeoutError, SyncSender, TryRecvError, sync_channel};
use std::thread;
use std::time::Duration;

use foldhash::HashMap;

use super::link::{Link, Received, accept_until};
use super::recorder::{Recorder, opening};
use crate::base::{Both, Side, Stamp, Time};
use crate::net::{EndReason, Opening, StreamEvent, StreamSink};
use crate::session::Sessions;

const QUEUED_MESSAGES: usize = 256;
const READ_BYTES: usize = 16 * 1024;
const CONNECT_TIMEOUT: Duration = Duration::from_secs(10);
const TICK: Duration = Duration::from_millis(50);
const STACK_BYTES: usize = 256 * 1024;

pub struct Proxy {
    pub listener: TcpListener,
    pub target: Vec<SocketAddr>,
    pub is_once: bool,
}

enum News {
    Unreachable(SocketAddr, io::Error),
    Opened(Opening),
    Data(Side, Vec<u8>, Option<usize>),
    Fin(Side),
    Reset(Side),
    Ended,
}

/// Tells the decoding thread about one client.
struct Reporter {
    client: u64,
    sender: SyncSender<(u64, Time, News)>,
}

impl Reporter {
    fn tell(&self, news: News) -> bool {
        self.sender.send((self.client, Time::now(), news)).is_ok()
    }
}

fn serve(client: Link, target: &[SocketAddr], reporter: Reporter) {
    let server = match Link::connect(target, CONNECT_TIMEOUT) {
        Ok(server) => server,
        Err(error) => {
            reporter.tell(News::Unreachable(client.peer, error));
            return;
        }
    };
    reporter.tell(News::Opened(opening(client.peer, server.peer)));
    let (links, is_broken) = (Both::new(client, server), AtomicBool::new(false));
    thread::scope(|scope| {
        let pump = |from| pump(from, &links, &is_broken, &reporter);
        if thread::Builder::new()
            .stack_size(STACK_BYTES)
            .spawn_scoped(scope, move || pump(Side::Server))
            .is_ok()
        {
            pump(Side::Client);
        }
    });
    drop(links);
    reporter.tell(News::Ended);
}

/// Bytes are told before they are passed on, so that an answer can never be told before its question.
fn pump(from: Side, links: &Both<Link>, is_broken: &AtomicBool, reporter: &Reporter) {
    let mut buffer = vec![0; READ_BYTES];
    let culprit = loop {
        match links[from].receive(&mut buffer, None) {
            Received::Nothing => {}
            Received::Data(length, urgent) => {
                if !reporter.tell(News::Data(from, buffer[..length].into(), urgent)) {
                    break from;
                }
                // The other pump passes on what the peer sent before it went, and then finds out how it went.
                if links[from.peer()].send(&buffer[..length], urgent).is_err() {
                    return;
                }
            }
            Received::Closed if is_broken.load(Ordering::SeqCst) => return,
            Received::Closed => {
                reporter.tell(News::Fin(from));
                return links[from.peer()].finish_sending();
            }
            Received::Reset => break from,
        }
    };
    if !is_broken.swap(true, Ordering::SeqCst) {
        reporter.tell(News::Reset(culprit));
        links.iter().for_each(Link::abort);
    }
}

struct Relayed {
    connection: u64,
    session: u64,
    last: Stamp,
    reason: EndReason,
}

/// Returns how many clients were relayed.
pub fn relay(
    proxy: Proxy,
    sessions: &mut Sessions<'_>,
    recorder: &Recorder,
    is_stopped: &dyn Fn() -> bool,
    warn: &dyn Fn(String),
) -> u64 {
    let (sender, receiver) = sync_channel(QUEUED_MESSAGES);
    let is_over = Arc::new(AtomicBool::new(false));
    let (
        Proxy {
            listener,
            target,
            is_once,
        },
        ends_accepting,
    ) = (proxy, is_over.clone());
    thread::spawn(move || {
        let mut clients = 0..;
        accept_until(
            &listener,
            || ends_accepting.load(Ordering::Relaxed),
            |link| {
                let (reporter, target) = (
                    Reporter {
                        client: clients.next().unwrap_or_default(),
                        sender: sender.clone(),
                    },
                    target.clone(),
                );
                // Without a thread the client is closed, which it will notice.
                let _ = thread::Builder::new()
                    .stack_size(STACK_BYTES)
                    .spawn(move || serve(link, &target, reporter));
                !is_once
            },
        )
    });
    let mut open: HashMap<u64, Relayed> = HashMap::default();
    // What has been passed on is in the queue, so a stop still reads as much as the queue can hold.
    let mut grace = QUEUED_MESSAGES;
    while grace > 0 && !sessions.sink.is_done() && !recorder.has_failed() {
        let is_stopping = is_stopped();
        grace -= usize::from(is_stopping);
        let message = receiver.try_recv().or_else(|error| {
            sessions.sink.flush();
            if is_stopping || error == TryRecvError::Disconnected {
                Err(RecvTimeoutError::Disconnected)
            } else {
                receiver.recv_timeout(TICK)
            }
        });
        let (client, time, news) = match message {
            Ok(message) => message,
            Err(RecvTimeoutError::Timeout) => continue,
            Err(RecvTimeoutError::Disconnected) => break,
        };
        match (news, open.get_mut(&client)) {
            (News::Unreachable(client, error), _) => warn(format!(
                "cannot reach the server for {client}: {}",
                crate::capture::io_message(&error)
            )),
            (News::Opened(opening), _) => {
                let (connection, last) = recorder.open(time, opening);
                open.insert(
                    client,
                    Relayed {
                        connection,
                        session: sessions.open(last, opening),
                        last,
                        reason: EndReason::Closed,
                    },
                );
            }
            (News::Data(from, bytes, urgent), Some(relayed)) => {
                relayed.last = recorder.data(relayed.connection, time, from, &bytes, urgent);
                sessions.stream(
                    relayed.session,
                    relayed.last,
                    from,
                    StreamEvent::Data {
                        bytes: &bytes,
                        urgent,
                    },
                );
            }
            (News::Fin(from), Some(relayed)) => {
                relayed.last = recorder.fin(relayed.connection, time, from)
            }
            (News::Reset(from), Some(relayed)) => {
                (relayed.last, relayed.reason) = (
                    recorder.reset(relayed.connection, time, from),
                    EndReason::Reset,
                )
            }
            (News::Ended, Some(relayed)) => {
                recorder.forget(relayed.connection);
                sessions.close(relayed.session, relayed.last, relayed.reason);
                open.remove(&client);
            }
            (_, None) => {}
        }
    }
    is_over.store(true, Ordering::Relaxed);
    let mut left: Vec<_> = open.into_values().collect();
    left.sort_by_key(|relayed| relayed.session);
    left.into_iter()
        .for_each(|relayed| sessions.close(relayed.session, relayed.last, EndReason::EndOfCapture));
    sessions.found
}
