//! One TCP connection, from its first packet to the session that it may become.
//!
//! Until the roles are known, `Side::Client` here only means the end that sent the first packet.

use std::net::SocketAddr;
use std::time::Duration;

use super::census::Census;
use super::reassembly::Reassembler;
use super::recognize::{self, Hints, Recognizer, Verdict};
use super::segment::{ACK, FIN, RST, SYN, Segment};
use super::stream::{EndReason, Opening, StreamEvent, StreamSink};
use crate::base::{Both, Side, Stamp};

/// How long a connection that has been reset, or closed with bytes missing, waits for stragglers.
const LINGER: Duration = Duration::from_secs(2);

pub const TELNET_PORT: u16 = 23;

/// What a connection needs from its surroundings.
pub struct Context<'a> {
    pub telnet_ports: &'a [u16],
    pub census: &'a mut Census,
    pub sink: &'a mut dyn StreamSink,
}

enum State {
    /// Boxed, and made on demand, to keep the connections of a SYN flood small.
    Undecided(Option<Box<Recognizer>>),
    Telnet {
        session: u64,
        swapped: bool,
    },
    Other,
    Closed,
}

/// Everything but the reassembler, so that the one can deliver to the other.
struct Route {
    state: State,
    ends: Both<SocketAddr>,
    vlan: Option<u16>,
    first: Stamp,
    server_by_syn: Option<Side>,
    syns: Both<bool>,
    only_telnet: bool,
}

pub struct Connection {
    route: Route,
    reassembler: Reassembler,
    pub last: Stamp,
    ending: Option<EndReason>,
}

impl Connection {
    /// The least `worth` of a connection that may hold Telnet data.
    pub const WORTH_OF_DATA: u8 = 3;

    pub fn new(segment: &Segment<'_>, at: Stamp, only_telnet: bool) -> Connection {
        let route = Route {
            state: State::Undecided(None),
            ends: Both::new(segment.source.into(), segment.destination.into()),
            vlan: segment.scope.vlan,
            first: at,
            server_by_syn: None,
            syns: Both::default(),
            only_telnet,
        };
        Connection {
            route,
            reassembler: Reassembler::default(),
            last: at,
            ending: None,
        }
    }

    /// Whether the segment belongs here, rather than to a new connection on the same ports.
    #[inline(always)]
    pub fn accepts(&self, side: Side, segment: &Segment<'_>) -> bool {
        match self.route.state {
            State::Other => !segment.is_initial_syn(),
            State::Closed => !segment.is_initial_syn() && self.reassembler.has_seen(side, segment),
            _ => {
                self.reassembler.accepts(side, segment)
                    && !(self.ending.is_some() && segment.is_initial_syn())
            }
        }
    }

    /// Whether the segment is other traffic that changes nothing here but the time of the last packet.
    #[inline(always)]
    pub fn passes_by(&mut self, segment: &Segment<'_>, at: Stamp) -> bool {
        let passes = matches!(self.route.state, State::Other) && !segment.has(SYN | FIN | RST);
        if passes {
            self.last = at;
        }
        passes
    }

    pub fn awaits(&self, side: Side, segment: &Segment<'_>) -> bool {
        self.reassembler.awaits(side, segment)
    }

    #[inline(always)]
    pub fn add(&mut self, side: Side, segment: &Segment<'_>, at: Stamp, context: &mut Context<'_>) {
        self.last = at;
        match self.route.state {
            State::Closed => return,
            State::Other => {
                if segment.has(FIN | RST) {
                    self.ending = Some(EndReason::Closed);
                }
                return;
            }
            State::Undecided(_) => self.observe_opening(side, segment, context),
            State::Telnet { .. } => {}
        }
        self.reassembler
            .add(side, segment, at, &mut |from, at, event| {
                self.route.deliver(from, at, event, context)
            });
        if segment.has(RST) {
            self.ending = Some(EndReason::Reset);
        } else if segment.has(FIN) && self.reassembler.is_closing() {
            self.ending = self.ending.or(Some(EndReason::Closed));
        }
        if self.reassembler.is_finished() {
            self.close(EndReason::Closed, context);
        }
    }

    fn observe_opening(&mut self, side: Side, segment: &Segment<'_>, context: &mut Context<'_>) {
        if segment.has(SYN) {
            self.route.server_by_syn = Some(if segment.has(ACK) { side } else { side.peer() });
            self.route.syns[side] = true;
        }
        // A session caught in mid-stream is numbered now, though its first bytes wait for their order to settle.
        let is_midstream = self.route.syns == Both::default()
            && matches!(self.route.state, State::Undecided(None));
        if is_midstream
            && segment.length() > 1
            && self.route.ends.iter().any(|end| end.port() == TELNET_PORT)
        {
            self.route.start_session(Recognizer::default(), context);
        }
    }

    /// Ends the connection, for `reason` unless its packets gave one.
    pub fn close(&mut self, reason: EndReason, context: &mut Context<'_>) {
        if matches!(self.route.state, State::Closed | State::Other) {
            return;
        }
        self.reassembler.finish(self.last, &mut |from, at, event| {
            self.route.deliver(from, at, event, context)
        });
        self.route.decide(true, context);
        match self.route.state {
            State::Telnet { session, .. } => {
                context
                    .sink
                    .close(session, self.last, self.ending.unwrap_or(reason))
            }
            State::Undecided(_) => context.census.empty_connection(),
            State::Other | State::Closed => {}
        }
        self.route.state = State::Closed;
    }

    /// Stops waiting for whatever `is_overdue` says has had its time.
    pub fn expire(
        &mut self,
        is_overdue: impl Fn(Stamp, Duration) -> bool,
        context: &mut Context<'_>,
    ) {
        while self
            .reassembler
            .timeout()
            .is_some_and(|timeout| is_overdue(timeout.since, timeout.duration))
        {
            self.reassembler
                .give_up(&mut |from, at, event| self.route.deliver(from, at, event, context));
        }
        if self.reassembler.is_finished()
            || (self.ending.is_some() && is_overdue(self.last, LINGER))
        {
            self.close(EndReason::Closed, context);
        }
    }

    /// Frees memory by no longer waiting.
    pub fn relieve(&mut self, context: &mut Context<'_>) {
        if self.reassembler.waiting_bytes() > 0 {
            self.reassembler.relieve(self.last, &mut |from, at, event| {
                self.route.deliver(from, at, event, context)
            });
        }
        self.route.decide(true, context);
    }

    /// The bytes that the connection holds back.
    #[inline(always)]
    pub fn footprint(&self) -> usize {
        match &self.route.state {
            State::Undecided(Some(recognizer)) => {
                self.reassembler.waiting_bytes() + recognizer.footprint()
            }
            _ => self.reassembler.waiting_bytes(),
        }
    }

    /// Whether time alone may change something.
    #[inline(always)]
    pub fn is_waiting(&self) -> bool {
        self.reassembler.waiting_bytes() > 0 || (self.ending.is_some() && !self.is_over())
    }

    #[inline(always)]
    pub fn is_over(&self) -> bool {
        matches!(self.route.state, State::Closed)
            || (matches!(self.route.state, State::Other) && self.ending.is_some())
    }

    /// Connections of less worth are evicted first.
    pub fn worth(&self) -> u8 {
        match self.route.state {
            State::Closed => 0,
            State::Undecided(None) if self.reassembler.waiting_bytes() == 0 => 1,
            State::Other => 2,
            State::Undecided(_) => Self::WORTH_OF_DATA,
            State::Telnet { .. } => 4,
        }
    }

    pub fn session(&self) -> Option<u64> {
        match self.route.state {
            State::Telnet { session, .. } => Some(session),
            _ => None,
        }
    }

    pub fn first_packet(&self) -> u64 {
        self.route.first.packet
    }
}

impl Route {
    #[inline(always)]
    fn deliver(
        &mut self,
        from: Side,
        at: Stamp,
        event: StreamEvent<'_>,
        context: &mut Context<'_>,
    ) {
        match self.state {
            State::Telnet { session, swapped } => {
                context
                    .sink
                    .stream(session, at, if swapped { from.peer() } else { from }, event)
            }
            State::Undecided(_) => self.recognize(from, at, event, context),
            State::Other | State::Closed => {}
        }
    }

    fn recognize(
        &mut self,
        from: Side,
        at: Stamp,
        event: StreamEvent<'_>,
        context: &mut Context<'_>,
    ) {
        let on_telnet_port = self.is_on_telnet_port(context);
        let State::Undecided(recognizer) = &mut self.state else {
            return;
        };
        if recognizer.is_none()
            && !on_telnet_port
            && matches!(event, StreamEvent::Data { bytes, .. } if recognize::is_plainly_other(bytes))
        {
            return self.reject(None, context);
        }
        recognizer.get_or_insert_default().add(from, at, event);
        self.decide(false, context);
    }

    fn is_on_telnet_port(&self, context: &Context<'_>) -> bool {
        self.only_telnet
            || self
                .ends
                .iter()
                .any(|end| context.telnet_ports.contains(&end.port()))
    }

    fn decide(&mut self, is_final: bool, context: &mut Context<'_>) {
        let hints = Hints {
            on_telnet_port: self.is_on_telnet_port(context),
            telnet_ports: context.telnet_ports,
            from_first_byte: self.server_by_syn.is_some(),
        };
        let State::Undecided(slot) = &mut self.state else {
            return;
        };
        let verdict = slot.as_ref().map_or(Verdict::Undecided, |recognizer| {
            recognizer.verdict(&hints, is_final)
        });
        match slot.take_if(|_| verdict != Verdict::Undecided) {
            Some(recognizer) if verdict == Verdict::Telnet => {
                self.start_session(*recognizer, context)
            }
            Some(recognizer) => self.reject(recognizer.server_by_content(), context),
            None => {}
        }
    }

    fn reject(&mut self, server_by_content: Option<Side>, context: &mut Context<'_>) {
        context
            .census
            .other_connection(self.ends[self.server(server_by_content, context)].port());
        self.state = State::Other;
    }

    fn server(&self, by_content: Option<Side>, context: &Context<'_>) -> Side {
        let on_port = |port: u16| {
            Side::BOTH
                .into_iter()
                .find(|&side| self.ends[side].port() == port)
        };
        let by_port = context.telnet_ports.iter().find_map(|&port| on_port(port));
        let lower_port = if self.ends[Side::Client].port() < self.ends[Side::Server].port() {
            Side::Client
        } else {
            Side::Server
        };
        // The files that we write begin each session with a packet from its client.
        let by_convention = self.only_telnet.then_some(Side::Server);
        self.server_by_syn
            .or(by_convention)
            .or(by_port)
            .or(by_content)
            .unwrap_or(lower_port)
    }

    fn start_session(&mut self, recognizer: Recognizer, context: &mut Context<'_>) {
        let swapped = self.server(recognizer.server_by_content(), context) == Side::Client;
        let mut ends = self.ends;
        if swapped {
            ends.swap();
        }
        let handshake = self.syns.iter().any(|&has_syn| has_syn);
        let session = context.sink.open(
            self.first,
            Opening {
                ends,
                vlan: self.vlan,
                handshake,
                inflated: false,
            },
        );
        self.state = State::Telnet { session, swapped };
        recognizer.release(|from, at, event| self.deliver(from, at, event, context));
    }
}
