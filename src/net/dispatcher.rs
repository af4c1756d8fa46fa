//! Sends a connection's ordered streams where they belong: to a Telnet session, or nowhere.
//!
//! `Side::Client` here only means the end that sent the first packet. A session gets the true
//! roles.

use std::net::SocketAddr;
use std::time::Duration;

use super::clock::{Tick, Timeout};
use super::counts::TrafficCounts;
use super::files::Files;
use super::options::{NetOptions, TELNET_PORT, TELNETS_PORT};
use super::recognize::{Hints, Recognizer};
use super::roles::{Evidence, Roles};
use super::segment::{Segment, TcpFlags};
use super::signatures::{self, Joined, Recognition};
use super::stream::{EndReason, Opening, StreamEvent, StreamFault, StreamSink};
use super::tls::KeyLog;
use crate::base::{Both, Side, Stamp, limits};

/// How long the opening of a session may wait for what shows its roles.
const ROLES_TIMEOUT: Duration = Duration::from_secs(2);

/// What a connection needs from its surroundings.
pub struct NetContext<'a> {
    pub options: &'a NetOptions,
    pub files: &'a Files,
    pub now: Tick,
    /// How long one direction may wait for the other.
    pub longest_skew: Duration,
    pub keys: &'a mut KeyLog,
    pub counts: &'a mut TrafficCounts,
    pub sink: &'a mut dyn StreamSink,
}

pub enum DispatchState {
    /// Nothing has been delivered yet.
    Empty,
    /// Boxed, to keep the connections of a SYN flood small.
    Undecided(Box<Recognizer>),
    Telnet {
        session: u64,
        /// Whether the first packet came from the server.
        swapped: bool,
    },
    Other,
    Closed,
}

/// All of a connection but its reassembler, so that the one can deliver to the other.
pub struct Dispatcher {
    state: DispatchState,
    ends: Both<SocketAddr>,
    vlan: Option<u16>,
    first: Stamp,
    /// That of the first packet.
    file: usize,
    /// `None` if no SYN was seen before the verdict.
    server_by_syn: Option<Side>,
    only_telnet: bool,
    /// Since when it has been known to be Telnet, and `Undecided` only until its roles show.
    roles_awaited_since: Option<Tick>,
    /// Whether the session is to be told at its end that it was in TLS.
    was_decrypted: bool,
}

impl Dispatcher {
    pub fn new(
        first_segment: &Segment<'_>,
        at: Stamp,
        only_telnet: bool,
        file: usize,
    ) -> Dispatcher {
        Dispatcher {
            state: DispatchState::Empty,
            ends: Both::new(
                first_segment.source.into(),
                first_segment.destination.into(),
            ),
            vlan: first_segment.scope.vlan,
            first: at,
            file,
            server_by_syn: None,
            only_telnet,
            roles_awaited_since: None,
            was_decrypted: false,
        }
    }

    pub fn state(&self) -> &DispatchState {
        &self.state
    }

    /// Looks at a segment that comes before the verdict, ahead of its reassembly.
    pub fn observe_opening(
        &mut self,
        side: Side,
        segment: &Segment<'_>,
        context: &mut NetContext<'_>,
    ) {
        if segment.has(TcpFlags::SYN) {
            let server = if segment.has(TcpFlags::ACK) {
                side
            } else {
                side.peer()
            };
            self.server_by_syn = Some(server);
        }
        // A session caught in mid-stream is numbered now, though its first bytes wait for their
        // order to settle.
        if self.joined() == Joined::Midstream
            && segment.length() > 1
            && self.side_on_port(TELNET_PORT).is_some()
        {
            self.start_if_empty(context);
        }
    }

    /// Starts a session before any of its bytes have been delivered.
    fn start_if_empty(&mut self, context: &mut NetContext<'_>) {
        if let DispatchState::Empty = self.state {
            self.start_session(Recognizer::default(), context);
        }
    }

    pub fn note_decrypted(&mut self) {
        self.was_decrypted = true;
    }

    pub fn deliver(
        &mut self,
        from: Side,
        at: Stamp,
        event: StreamEvent<'_>,
        context: &mut NetContext<'_>,
    ) {
        match self.state {
            DispatchState::Telnet { session, swapped } => {
                let from = if swapped { from.peer() } else { from };
                context.sink.stream(session, at, from, event);
            }
            DispatchState::Empty | DispatchState::Undecided(_) => {
                self.recognize(from, at, event, context)
            }
            DispatchState::Other | DispatchState::Closed => {}
        }
    }

    /// When to `decide_now`, if no more comes.
    pub fn timeout(&self) -> Option<Timeout> {
        Some(Timeout {
            since: self.roles_awaited_since?,
            duration: ROLES_TIMEOUT,
        })
    }

    /// The bytes that it holds back.
    pub fn footprint(&self) -> usize {
        match &self.state {
            DispatchState::Undecided(recognizer) => recognizer.held().footprint(),
            _ => 0,
        }
    }

    /// Decides on the bytes so far, if there are any, without waiting for more.
    pub fn decide_now(&mut self, context: &mut NetContext<'_>) {
        if let Some(recognizer) = self.take_recognizer() {
            let verdict = recognizer.final_verdict(&self.hints(context));
            self.follow_verdict(verdict, recognizer, context);
        }
    }

    pub fn close(&mut self, at: Stamp, reason: EndReason, context: &mut NetContext<'_>) {
        self.decide_now(context);
        if self.was_decrypted && self.is_on_telnet_port(context) {
            self.start_if_empty(context);
        }
        match self.state {
            DispatchState::Telnet { session, .. } => {
                if self.was_decrypted {
                    context
                        .sink
                        .stream(session, at, Side::Client, StreamEvent::Decrypted);
                }
                context.sink.close(session, at, reason);
            }
            DispatchState::Empty | DispatchState::Undecided(_) => context.counts.empty_connection(),
            DispatchState::Other | DispatchState::Closed => {}
        }
        self.state = DispatchState::Closed;
    }

    fn recognize(
        &mut self,
        from: Side,
        at: Stamp,
        event: StreamEvent<'_>,
        context: &mut NetContext<'_>,
    ) {
        if let StreamEvent::Fault(StreamFault::Tls(_)) = event
            && self.is_on_telnets_port()
        {
            let recognizer = self.take_recognizer().unwrap_or_default();
            self.start_session(*recognizer, context);
            self.deliver(from, at, event, context);
            return;
        }
        // Only the plain text shows the roles, and on other ports whether it is Telnet.
        if let (DispatchState::Empty, StreamEvent::Decrypted) = (&self.state, event) {
            self.note_decrypted();
            return;
        }
        let hints = self.hints(context);
        if let DispatchState::Empty = self.state
            && !hints.on_telnet_port
            && let StreamEvent::Data { bytes, .. } = event
            && signatures::is_plainly_other(bytes)
        {
            self.reject(None, context);
            return;
        }
        let mut recognizer = self.take_recognizer().unwrap_or_default();
        recognizer.add(from, at, event);
        let mut verdict = recognizer.verdict(&hints);
        let awaits_roles = verdict == Recognition::Telnet
            && !recognizer.is_full()
            && self
                .evidence_of_roles(&recognizer, context)
                .is_some_and(|evidence| evidence.is_reversed().is_none());
        let since = self.roles_awaited_since.unwrap_or(context.now);
        self.roles_awaited_since = awaits_roles.then_some(since);
        if awaits_roles {
            verdict = Recognition::Undecided;
        }
        self.follow_verdict(verdict, recognizer, context);
    }

    /// Takes the recognizer out of an `Undecided` state, until `follow_verdict` sets the next one.
    fn take_recognizer(&mut self) -> Option<Box<Recognizer>> {
        match std::mem::replace(&mut self.state, DispatchState::Empty) {
            DispatchState::Undecided(recognizer) => Some(recognizer),
            other => {
                self.state = other;
                None
            }
        }
    }

    fn follow_verdict(
        &mut self,
        verdict: Recognition,
        recognizer: Box<Recognizer>,
        context: &mut NetContext<'_>,
    ) {
        match verdict {
            Recognition::Undecided => self.state = DispatchState::Undecided(recognizer),
            Recognition::Telnet => self.start_session(*recognizer, context),
            Recognition::Other => self.reject(recognizer.server_by_content(), context),
        }
    }

    fn start_session(&mut self, recognizer: Recognizer, context: &mut NetContext<'_>) {
        self.roles_awaited_since = None;
        let evidence = self.evidence_of_roles(&recognizer, context);
        let has_dialed_out = evidence.is_some_and(|evidence| evidence.is_likely_reversed());
        let roles = if has_dialed_out {
            Roles::Reversed
        } else {
            context.options.roles
        };
        let server = roles.of(self.server(recognizer.server_by_content(), context));
        let swapped = server == Side::Client;
        let mut ends = self.ends;
        if swapped {
            ends.swap();
        }
        let opening = Opening {
            ends,
            vlan: self.vlan,
            handshake: self.joined() == Joined::AtHandshake,
            inflated: false,
            file: self.file,
        };
        let session = context.sink.open(self.first, opening);
        self.state = DispatchState::Telnet { session, swapped };
        if has_dialed_out {
            let fault = StreamEvent::Fault(StreamFault::DialedOut);
            context
                .sink
                .stream(session, self.first, Side::Server, fault);
        }
        recognizer.release(|from, at, event| self.deliver(from, at, event, context));
    }

    /// `None` where the roles are not in question.
    fn evidence_of_roles(
        &self,
        recognizer: &Recognizer,
        context: &NetContext<'_>,
    ) -> Option<Evidence> {
        let dialer = self.server_by_syn?.peer();
        let is_open = context.options.roles == Roles::Auto && recognizer.proxy_client().is_none();
        is_open.then(|| Evidence::of(recognizer.held(), dialer))
    }

    fn reject(&mut self, server_by_content: Option<Side>, context: &mut NetContext<'_>) {
        let server = self.server(server_by_content, context);
        context.counts.other_connection(self.ends[server].port());
        self.roles_awaited_since = None;
        self.state = DispatchState::Other;
    }

    /// How many bytes of one direction, which begin with `first`, may wait for the other to show.
    /// Much other traffic is captured one way only, and must not fill the memory.
    pub fn room_to_wait(&self, first: &[u8], context: &NetContext<'_>) -> usize {
        let is_likely_telnet = self.is_on_telnet_port(context)
            || self.is_on_telnets_port()
            || signatures::verdict(first, self.joined()) != Recognition::Other;
        if is_likely_telnet {
            usize::MAX
        } else if signatures::is_plainly_other(first) && !context.keys.is_given {
            0
        } else {
            limits::OPENING_BYTES
        }
    }

    pub fn is_on_telnet_port(&self, context: &NetContext<'_>) -> bool {
        self.only_telnet
            || self.side_on_telnet_port(context).is_some()
            || (self.was_decrypted && self.is_on_telnets_port())
    }

    pub fn is_on_telnets_port(&self) -> bool {
        match self.server_by_syn {
            Some(server) => self.ends[server].port() == TELNETS_PORT,
            None => self.side_on_port(TELNETS_PORT).is_some(),
        }
    }

    fn hints<'a>(&self, context: &NetContext<'a>) -> Hints<'a> {
        Hints {
            on_telnet_port: self.is_on_telnet_port(context),
            options: context.options,
            joined: self.joined(),
        }
    }

    pub fn joined(&self) -> Joined {
        match self.server_by_syn {
            Some(_) => Joined::AtHandshake,
            None => Joined::Midstream,
        }
    }

    /// Which end is the server, by the best evidence that there is.
    fn server(&self, by_content: Option<Side>, context: &NetContext<'_>) -> Side {
        if let Some(side) = self.server_by_syn {
            return side;
        }
        // The files that we write begin each session with a packet from its client.
        if self.only_telnet {
            return Side::Server;
        }
        self.side_on_telnet_port(context)
            .or(by_content)
            .or(self.side_on_port(TELNETS_PORT))
            .unwrap_or_else(|| self.side_on_lower_port())
    }

    fn side_on_telnet_port(&self, context: &NetContext<'_>) -> Option<Side> {
        context
            .options
            .telnet_ports()
            .find_map(|port| self.side_on_port(port))
    }

    fn side_on_port(&self, port: u16) -> Option<Side> {
        Side::BOTH
            .into_iter()
            .find(|&side| self.ends[side].port() == port)
    }

    fn side_on_lower_port(&self) -> Side {
        if self.ends[Side::Client].port() < self.ends[Side::Server].port() {
            Side::Client
        } else {
            Side::Server
        }
    }
}
