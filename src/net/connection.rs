//! One TCP connection, from its first packet to its end.
//!
//! `Side::Client` here only means the end that sent the first packet.

use std::time::Duration;

use super::clock::{Arrival, Timeout};
use super::dispatcher::{DispatchState, Dispatcher, NetContext};
use super::incoming::Envelope;
use super::inlet::Inlet;
use super::reassembly::{OnDemand, Reassembler};
use super::segment::{Segment, TcpFlags};
use super::stream::{EndReason, StreamEvent, StreamFault};
use crate::base::{Side, Stamp};

/// How long a connection that has been reset, or closed with bytes missing, waits for late packets.
const LINGER: Duration = Duration::from_secs(2);

/// How much it matters to keep a connection. The lowest are evicted first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Priority {
    Closed,
    WithoutData,
    NotTelnet,
    Undecided,
    Telnet,
}

impl Priority {
    pub fn may_hold_telnet(self) -> bool {
        matches!(self, Priority::Undecided | Priority::Telnet)
    }
}

pub struct Connection {
    reassembler: OnDemand,
    inlet: Inlet,
    /// Of the latest packet.
    pub last: Arrival,
    /// How many packets had been read with its first.
    first_packet: u64,
    /// The end that the packets have announced.
    ending: Option<EndReason>,
    /// Who sent the first FIN or RST, and when.
    closer: Option<(Side, Stamp)>,
}

impl Connection {
    pub fn new(first_segment: &Segment<'_>, envelope: &Envelope) -> Connection {
        let Envelope {
            arrival: first,
            file,
            interface,
        } = *envelope;
        Connection {
            reassembler: OnDemand::new(first_segment, first),
            inlet: Inlet::new(Dispatcher::new(
                first_segment,
                first.at,
                interface.only_telnet,
                file,
            )),
            last: first,
            first_packet: first.tick.packets,
            ending: None,
            closer: None,
        }
    }

    /// Whether the segment belongs here, rather than to a new connection on the same ports.
    pub fn accepts(&self, side: Side, segment: &Segment<'_>) -> bool {
        match self.inlet.dispatcher.state() {
            DispatchState::Other => !segment.is_initial_syn(),
            DispatchState::Closed => {
                !segment.has(TcpFlags::SYN) && self.reassembler.has_seen(side, segment)
            }
            DispatchState::Empty | DispatchState::Undecided(_) | DispatchState::Telnet { .. } => {
                let starts_anew = self.ending.is_some()
                    && segment.has(TcpFlags::SYN)
                    && self.reassembler.is_seen(side)
                    && (segment.is_initial_syn() || self.reassembler.has_carried_data(side));
                !starts_anew
                    && (self.reassembler.has_only(side, segment)
                        || self.reassembler.accepts(side, segment))
            }
        }
    }

    pub fn is_other_traffic(&self) -> bool {
        matches!(self.inlet.dispatcher.state(), DispatchState::Other)
    }

    /// Whether the segment is other traffic that would change nothing here but `last`.
    pub fn ignores(&self, segment: &Segment<'_>) -> bool {
        self.is_other_traffic() && !segment.has(TcpFlags::SYN | TcpFlags::FIN | TcpFlags::RST)
    }

    /// Whether a SYN from `side` may begin a new connection, though its number fits this one.
    pub fn may_restart(&self, side: Side, syn: &Segment<'_>) -> bool {
        self.ending.is_none()
            && !self.reassembler.has_only(side, syn)
            && !self.is_other_traffic()
            && self.reassembler.has_carried_data(side)
    }

    /// Its ports have been taken by a new connection. Returns whether it stays open all the same,
    /// because `side` is late in the capture.
    pub fn stay_for(&mut self, side: Side) -> bool {
        let stays = !self.is_over() && !self.is_other_traffic() && self.reassembler.awaits(side);
        if stays {
            self.ending.get_or_insert(EndReason::PortsReused);
        }
        stays
    }

    pub fn reassembler(&self) -> &Reassembler {
        &self.reassembler
    }

    pub fn add(
        &mut self,
        side: Side,
        segment: &Segment<'_>,
        envelope: &Envelope,
        context: &mut NetContext<'_>,
    ) {
        let arrival = envelope.arrival;
        self.last = arrival;
        if envelope.interface.is_decrypted {
            let dispatcher = &mut self.inlet.dispatcher;
            dispatcher.note_decrypted();
            // Told only at the end, a record that follows START-TLS would be taken for TLS.
            dispatcher.deliver(side, arrival.at, StreamEvent::Decrypted, context);
        }
        match self.inlet.dispatcher.state() {
            DispatchState::Closed => return,
            DispatchState::Other => {
                if segment.has(TcpFlags::FIN | TcpFlags::RST) {
                    self.ending = Some(EndReason::Closed);
                }
                return;
            }
            DispatchState::Empty | DispatchState::Undecided(_) => {
                self.inlet
                    .dispatcher
                    .observe_opening(side, segment, context);
                if self.reassembler.has_only(side, segment) {
                    return;
                }
            }
            DispatchState::Telnet { .. } => {}
        }
        self.reassembler
            .add(side, segment, arrival, &mut |from, at, event| {
                self.inlet.deliver(from, at, event, context)
            });
        if let Some(first) = self.reassembler.first_unanswered(side)
            && self.reassembler.waiting_bytes() > self.inlet.dispatcher.room_to_wait(first, context)
        {
            self.reassembler.go_on_alone(side, &mut |from, at, event| {
                self.inlet.deliver(from, at, event, context)
            });
        }
        self.last.at = self.reassembler.corrected(side, arrival.at);
        if segment.has(TcpFlags::FIN | TcpFlags::RST) {
            self.closer.get_or_insert((side, arrival.at));
        }
        if segment.has(TcpFlags::RST) {
            self.ending = Some(EndReason::Reset);
        } else if self.closer.is_some() && self.ending != Some(EndReason::Reset) {
            // A side that is seen only after the other's FIN has yet to close.
            self.ending = self.reassembler.is_closing().then_some(EndReason::Closed);
        }
        if self.reassembler.is_finished() {
            self.close(EndReason::Closed, context);
        } else if self.is_other_traffic() {
            self.reassembler.forget_bytes();
        }
    }

    /// Ends the connection, for `reason` unless its packets gave one.
    pub fn close(&mut self, reason: EndReason, context: &mut NetContext<'_>) {
        if matches!(
            self.inlet.dispatcher.state(),
            DispatchState::Closed | DispatchState::Other
        ) {
            return;
        }
        self.reassembler
            .finish(self.last.at, &mut |from, at, event| {
                self.inlet.deliver(from, at, event, context)
            });
        self.reassembler.forget_bytes();
        self.inlet.finish(self.last.at, context);
        if self.session().is_some() {
            let dispatcher = &mut self.inlet.dispatcher;
            if let Some((side, shift)) = self.reassembler.early_side() {
                let fault = StreamEvent::Fault(StreamFault::Skewed { shift });
                dispatcher.deliver(side, self.last.at, fault, context);
            }
            if let Some((side, at)) = self.closer {
                let at = self.reassembler.corrected(side, at);
                dispatcher.deliver(side, at, StreamEvent::FirstToClose, context);
            }
        }
        let reason = self.ending.unwrap_or(reason);
        self.inlet.dispatcher.close(self.last.at, reason, context);
    }

    /// Stops waiting for whatever `is_overdue` says has had its time.
    pub fn expire(&mut self, is_overdue: impl Fn(Timeout) -> bool, context: &mut NetContext<'_>) {
        while let Some(timeout) = self.reassembler.timeout(context.longest_skew)
            && is_overdue(timeout)
        {
            self.reassembler
                .give_up(&mut |from, at, event| self.inlet.deliver(from, at, event, context));
        }
        self.inlet.expire(&is_overdue, self.last.at, context);
        let linger = Timeout {
            since: self.last.tick,
            duration: if Side::BOTH
                .into_iter()
                .any(|side| self.reassembler.awaits(side))
            {
                context.longest_skew
            } else {
                LINGER
            },
        };
        if self.reassembler.is_finished() || (self.ending.is_some() && is_overdue(linger)) {
            self.close(EndReason::Closed, context);
        }
    }

    /// Frees memory by no longer waiting.
    pub fn relieve(&mut self, context: &mut NetContext<'_>) {
        if self.reassembler.waiting_bytes() > 0 {
            self.reassembler
                .relieve(self.last.at, &mut |from, at, event| {
                    self.inlet.deliver(from, at, event, context)
                });
        }
        self.inlet.relieve(self.last.at, context);
    }

    /// The bytes that the connection holds back.
    pub fn footprint(&self) -> usize {
        self.reassembler.waiting_bytes() + self.inlet.footprint()
    }

    /// Whether time alone may change something.
    pub fn is_waiting(&self) -> bool {
        let is_lingering = self.ending.is_some() && !self.is_over();
        self.reassembler.waiting_bytes() > 0 || is_lingering || self.inlet.is_waiting()
    }

    pub fn is_over(&self) -> bool {
        match self.inlet.dispatcher.state() {
            DispatchState::Closed => true,
            DispatchState::Other => self.ending.is_some(),
            DispatchState::Empty | DispatchState::Undecided(_) | DispatchState::Telnet { .. } => {
                false
            }
        }
    }

    pub fn priority(&self) -> Priority {
        match self.inlet.dispatcher.state() {
            DispatchState::Closed => Priority::Closed,
            DispatchState::Empty if self.footprint() == 0 => Priority::WithoutData,
            DispatchState::Other => Priority::NotTelnet,
            DispatchState::Empty | DispatchState::Undecided(_) => Priority::Undecided,
            DispatchState::Telnet { .. } => Priority::Telnet,
        }
    }

    pub fn session(&self) -> Option<u64> {
        match *self.inlet.dispatcher.state() {
            DispatchState::Telnet { session, .. } => Some(session),
            _ => None,
        }
    }

    /// Whether it is a session that has been neither reset nor closed by both sides.
    pub fn is_open_session(&self) -> bool {
        self.session().is_some() && self.ending.is_none()
    }

    pub fn first_packet(&self) -> u64 {
        self.first_packet
    }
}
