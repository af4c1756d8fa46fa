//! The proxy's decoding thread: records and decodes what the relay passes on. The relay waits if
//! this falls behind, so its caller gives it outputs that never wait.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{Receiver, RecvTimeoutError, sync_channel};
use std::thread;
use std::time::Duration;
use std::time::Instant;

use foldhash::HashMap;

use super::listener::Listener;
use super::recorder::{RecordedConnection, Recorder};
use super::relay::{RelayEvent, RelayMessage, RelayRoute, relay_clients};
use crate::base::{Side, Stamp, Time};
use crate::net::{EndReason, KeyLog, Opening, Roles, StreamEvent, StreamSink, TlsSession};
use crate::secrets::Patience;
use crate::session::Sessions;

const QUEUED_MESSAGES: usize = 256;
/// How often `is_stopped` is asked while nothing passes.
const POLL_INTERVAL: Duration = Duration::from_millis(50);

pub struct Proxy {
    pub listener: Listener,
    pub route: RelayRoute,
    pub roles: Roles,
}

/// What became of the proxy's clients.
pub struct ClientCounts {
    pub relayed: u64,
    /// Those for which the server could not be reached, or TLS failed.
    pub failed: u64,
}

impl Proxy {
    /// Relays on other threads, while this one decodes.
    pub fn run(
        self,
        sessions: &mut Sessions<'_>,
        recorder: &Recorder,
        is_stopped: &dyn Fn() -> bool,
        warn: &dyn Fn(String),
    ) -> ClientCounts {
        let (sender, receiver) = sync_channel(QUEUED_MESSAGES);
        let stop_accepting = Arc::new(AtomicBool::new(false));
        let stop = stop_accepting.clone();
        thread::spawn(move || relay_clients(self.listener, Arc::new(self.route), sender, &stop));

        let mut monitor = Monitor {
            sessions,
            recorder,
            warn,
            roles: self.roles,
            clients: HashMap::default(),
            failed_clients: 0,
            no_keys: KeyLog::default(),
        };
        monitor.run(&receiver, is_stopped);
        stop_accepting.store(true, Ordering::Relaxed);
        monitor.finish()
    }
}

/// The state of the decoding thread.
struct Monitor<'a, 'sink> {
    sessions: &'a mut Sessions<'sink>,
    recorder: &'a Recorder,
    warn: &'a dyn Fn(String),
    roles: Roles,
    /// Those that are being relayed, by their ids.
    clients: HashMap<u64, ProxiedClient<'a>>,
    failed_clients: u64,
    no_keys: KeyLog,
}

struct ProxiedClient<'a> {
    recorded: RecordedConnection<'a>,
    /// TLS that the two ends speak through us is marked as encrypted.
    session: TlsSession,
    last_packet: Stamp,
    end_reason: EndReason,
    closed_by: Option<Side>,
}

impl Monitor<'_, '_> {
    fn run(&mut self, receiver: &Receiver<RelayMessage>, is_stopped: &dyn Fn() -> bool) {
        // What has been passed on is in the queue, so a stop still reads as much as that can hold.
        let mut messages_since_stop = 0;
        self.sessions.table.set_patience(Patience::Live);
        let mut last_idle = Instant::now();
        while messages_since_stop < QUEUED_MESSAGES {
            let is_stopping = is_stopped();
            if is_stopping {
                messages_since_stop += 1;
            }
            if let Ok(message) = receiver.try_recv() {
                self.handle(message);
                continue;
            }
            // Time passes for a quiet session even while another is busy.
            if last_idle.elapsed() >= POLL_INTERVAL {
                last_idle = Instant::now();
                self.sessions.table.idle(Time::now(), self.sessions.sink);
            }
            self.sessions.sink.flush();
            if is_stopping {
                return;
            }
            match receiver.recv_timeout(POLL_INTERVAL) {
                Ok(message) => self.handle(message),
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => return,
            }
        }
    }

    fn handle(&mut self, message: RelayMessage) {
        let RelayMessage {
            client_id,
            time,
            event,
        } = message;
        let roles = self.roles;
        match event {
            RelayEvent::Failed(message) => {
                self.failed_clients += 1;
                (self.warn)(message);
            }
            RelayEvent::Warning(message) => (self.warn)(message),
            RelayEvent::Opened { opening, has_tls } => {
                self.open(client_id, time, roles.apply(opening), has_tls)
            }
            RelayEvent::Data {
                from,
                bytes,
                urgent,
            } => self.data(client_id, time, roles.of(from), &bytes, urgent),
            RelayEvent::Fin { from } => self.fin(client_id, time, roles.of(from)),
            RelayEvent::Reset { from } => self.reset(client_id, time, roles.of(from)),
            RelayEvent::Ended => self.close(client_id),
        }
    }

    fn open(&mut self, client_id: u64, time: Time, opening: Opening, has_tls: bool) {
        let (recorded, last_packet) = self.recorder.open(time, opening);
        let session = TlsSession::open(last_packet, opening, self.sessions);
        if has_tls {
            let at = recorded.note_decrypted(time);
            self.sessions
                .stream(session.number, at, Side::Client, StreamEvent::Decrypted);
        }
        let client = ProxiedClient {
            recorded,
            session,
            last_packet,
            end_reason: EndReason::Closed,
            closed_by: None,
        };
        self.clients.insert(client_id, client);
    }

    fn data(
        &mut self,
        client_id: u64,
        time: Time,
        from: Side,
        bytes: &[u8],
        urgent: Option<usize>,
    ) {
        if let Some(client) = self.clients.get_mut(&client_id) {
            client.last_packet = client.recorded.data(time, from, bytes, urgent);
            let event = StreamEvent::Data { bytes, urgent };
            client.session.stream(
                client.last_packet,
                from,
                event,
                &mut self.no_keys,
                self.sessions,
            );
        }
    }

    fn fin(&mut self, client_id: u64, time: Time, from: Side) {
        if let Some(client) = self.clients.get_mut(&client_id) {
            client.last_packet = client.recorded.fin(time, from);
            client.closed_by.get_or_insert(from);
        }
    }

    fn reset(&mut self, client_id: u64, time: Time, from: Side) {
        if let Some(client) = self.clients.get_mut(&client_id) {
            client.last_packet = client.recorded.reset(time, from);
            client.closed_by.get_or_insert(from);
            client.end_reason = EndReason::Reset;
        }
    }

    fn close(&mut self, client_id: u64) {
        if let Some(client) = self.clients.remove(&client_id) {
            client.recorded.forget();
            if let Some(side) = client.closed_by {
                self.sessions.stream(
                    client.session.number,
                    client.last_packet,
                    side,
                    StreamEvent::FirstToClose,
                );
            }
            client.session.close(
                client.last_packet,
                client.end_reason,
                &mut self.no_keys,
                self.sessions,
            );
        }
    }

    /// Ends the sessions that are still open, in the order in which they began.
    fn finish(mut self) -> ClientCounts {
        let mut clients: Vec<_> = self.clients.into_values().collect();
        clients.sort_by_key(|client| client.session.number);
        for client in clients {
            client.session.close(
                client.last_packet,
                EndReason::EndOfCapture,
                &mut self.no_keys,
                self.sessions,
            );
        }
        ClientCounts {
            relayed: self.sessions.table.found,
            failed: self.failed_clients,
        }
    }
}
