//! The proxy's threads that pass bytes on, two for each client. They send a copy of all that
//! happens to the decoding thread.

use std::io;
use std::net::SocketAddr;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::SyncSender;
use std::thread;
use std::time::Duration;

use super::connection::{LiveConnection, READ_BYTES, Received};
use super::listener::Listener;
use super::recorder::opening;
use super::tls::TlsSetup;
use crate::base::{Both, Side, Time};
use crate::capture::io_message;
use crate::net::Opening;

const CONNECT_TIMEOUT: Duration = Duration::from_secs(10);
const STACK_BYTES: usize = 256 * 1024;

/// What the decoding thread is sent.
pub struct RelayMessage {
    /// Tells the clients apart.
    pub client_id: u64,
    pub time: Time,
    pub event: RelayEvent,
}

pub enum RelayEvent {
    /// Why the client is not relayed. It is the only event of its client.
    Failed(String),
    Opened {
        opening: Opening,
        /// Whether the server is spoken to inside TLS.
        has_tls: bool,
    },
    /// Why TLS has ended a connection.
    Warning(String),
    Data {
        from: Side,
        bytes: Vec<u8>,
        /// The index of the urgent byte.
        urgent: Option<usize>,
    },
    Fin {
        from: Side,
    },
    Reset {
        from: Side,
    },
    /// Both connections are closed.
    Ended,
}

/// Where the clients are relayed to, and the TLS on either side.
pub struct RelayRoute {
    pub server_addresses: Vec<SocketAddr>,
    pub tls_to_clients: Option<TlsSetup>,
    pub tls_to_server: Option<TlsSetup>,
}

impl RelayRoute {
    /// Gives the connection to the server, once both are ready.
    fn open(&self, client: &LiveConnection) -> Result<LiveConnection, String> {
        let address = client.peer;
        let start_tls = |connection: &LiveConnection, setup: &Option<TlsSetup>| match setup {
            Some(setup) => connection.start_tls(setup, CONNECT_TIMEOUT, &|| false),
            None => Ok(()),
        };
        start_tls(client, &self.tls_to_clients)
            .map_err(|error| format!("cannot accept {address}: {error}"))?;
        let unreachable = |cause: String| format!("cannot reach the server for {address}: {cause}");
        let server = LiveConnection::connect(&self.server_addresses, CONNECT_TIMEOUT)
            .map_err(|error| unreachable(io_message(&error)))?;
        start_tls(&server, &self.tls_to_server).map_err(|error| unreachable(error.to_string()))?;
        Ok(server)
    }
}

/// Relays each client to the server, on threads that are not waited for.
pub fn relay_clients(
    listener: Listener,
    route: Arc<RelayRoute>,
    sender: SyncSender<RelayMessage>,
    stop: &AtomicBool,
) -> io::Result<()> {
    let is_stopped = || stop.load(Ordering::Relaxed);
    let mut next_client_id = 0;
    let descriptors_per_client = 2;
    listener.accept_until(descriptors_per_client, is_stopped, |client, seat| {
        let events = EventSender {
            client_id: next_client_id,
            sender: sender.clone(),
        };
        next_client_id += 1;
        let route = route.clone();
        // Without a thread the client is closed, which it will notice.
        let _ = small_thread().spawn(move || {
            relay_client(client, &route, events);
            drop(seat);
        });
    })
}

fn small_thread() -> thread::Builder {
    thread::Builder::new().stack_size(STACK_BYTES)
}

fn relay_client(client: LiveConnection, route: &RelayRoute, events: EventSender) {
    let server = match route.open(&client) {
        Ok(server) => server,
        Err(message) => {
            events.send(RelayEvent::Failed(message));
            return;
        }
    };
    events.send(RelayEvent::Opened {
        opening: opening(client.peer, server.peer),
        has_tls: server.has_tls(),
    });
    let relay = Relay {
        connections: Both::new(client, server),
        is_reset: AtomicBool::new(false),
        events: &events,
    };
    relay.run();
    events.send(RelayEvent::Ended);
}

/// Sends the decoding thread the events of one client.
struct EventSender {
    client_id: u64,
    sender: SyncSender<RelayMessage>,
}

impl EventSender {
    /// Waits while the queue is full. Returns false if the decoding has ended.
    fn send(&self, event: RelayEvent) -> bool {
        let message = RelayMessage {
            client_id: self.client_id,
            time: Time::now(),
            event,
        };
        self.sender.send(message).is_ok()
    }
}

/// A client's connection, and the one that was made for it to the server.
struct Relay<'a> {
    connections: Both<LiveConnection>,
    is_reset: AtomicBool,
    events: &'a EventSender,
}

impl Relay<'_> {
    /// Forwards both ways until both have ended, and closes the connections.
    fn run(self) {
        thread::scope(|scope| {
            let server_thread = small_thread().spawn_scoped(scope, || self.forward(Side::Server));
            if server_thread.is_ok() {
                self.forward(Side::Client);
            }
        });
    }

    /// Bytes go to the decoding before they are passed on, so that an answer can never get there
    /// before its question.
    fn forward(&self, from: Side) {
        let source = &self.connections[from];
        let destination = &self.connections[from.peer()];
        let mut buffer = vec![0; READ_BYTES];
        loop {
            match source.receive(&mut buffer, None) {
                Received::Nothing => {}
                Received::Data { length, urgent } => {
                    let bytes = &buffer[..length];
                    let is_decoding = self.events.send(RelayEvent::Data {
                        from,
                        bytes: bytes.to_vec(),
                        urgent,
                    });
                    if !is_decoding {
                        self.reset(from);
                        return;
                    }
                    // The other thread passes on what the destination sent before it went, and
                    // then finds out how it went.
                    if destination.send(bytes, urgent).is_err() {
                        return;
                    }
                }
                Received::Closed => {
                    // After a reset, it is our own abort that has ended the read.
                    if !self.is_reset.load(Ordering::SeqCst) {
                        self.events.send(RelayEvent::Fin { from });
                        destination.finish_sending();
                    }
                    return;
                }
                Received::Reset => {
                    if let Some(failure) = source.tls_failure() {
                        self.events
                            .send(RelayEvent::Warning(format!("{}: {failure}", source.peer)));
                    }
                    self.reset(from);
                    return;
                }
            }
        }
    }

    /// Resets both connections, unless the other thread has done so.
    fn reset(&self, from: Side) {
        let was_reset = self.is_reset.swap(true, Ordering::SeqCst);
        if was_reset {
            return;
        }
        self.events.send(RelayEvent::Reset { from });
        for connection in self.connections.iter() {
            connection.abort();
        }
    }
}
