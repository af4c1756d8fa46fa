//! A connection's place in the table, and which segments belong to it.

use super::connection::Connection;
use super::dispatcher::NetContext;
use super::files::Files;
use super::fit::{Fit, LONGEST_BREAK};
use super::incoming::{Envelope, Incoming};
use super::key::KeyEnd;
use super::renumbering::Renumbering;
use super::restart::{Kept, Restart, SynKind};
use super::scope::Scope;
use super::segment::{Segment, TcpFlags};
use crate::base::{Both, Side};

/// What came of offering a segment to the connection with some key.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum OfferResult {
    Taken,
    Refused,
    /// It has shown that a new connection has begun, whose segments `take_restart` gives.
    Restarted,
    NoConnection,
}

pub struct Entry {
    pub connection: Connection,
    /// The end that sent the connection's first packet.
    opener: KeyEnd,
    /// That of the first packet.
    scope: Scope,
    /// The file of each side's latest packet, or else that of the first packet.
    files: Both<usize>,
    renumbering: Option<Box<Renumbering>>,
    restart: Option<Box<Restart>>,
    /// The end that has begun a new connection on the same ports, while the capture has yet to show
    /// the rest of the other end's packets for this one.
    pub left_by: Option<KeyEnd>,
    /// Whether its key is in the table's list of those that are watched.
    pub is_watched: bool,
    /// Whether its key has been put in the table's list of those that are retired.
    pub is_retired: bool,
}

impl Entry {
    pub fn new(first: Incoming<'_>) -> Entry {
        let file = first.envelope.file;
        Entry {
            connection: Connection::new(first.segment, first.envelope),
            opener: first.sender,
            scope: first.segment.scope,
            files: Both::new(file, file),
            renumbering: Some(Box::default()),
            restart: None,
            left_by: None,
            is_watched: false,
            is_retired: false,
        }
    }

    fn side(&self, end: KeyEnd) -> Side {
        if end == self.opener {
            Side::Client
        } else {
            Side::Server
        }
    }

    pub fn offer(&mut self, incoming: Incoming<'_>, context: &mut NetContext<'_>) -> OfferResult {
        let Incoming {
            segment, envelope, ..
        } = incoming;
        let side = self.side(incoming.sender);
        if self.left_by == Some(incoming.sender) {
            return OfferResult::Refused;
        }
        let offer = match self.renumbering {
            None => self.offer_as_it_is(side, segment, envelope, context),
            Some(_) => self.offer_renumbered(side, segment, envelope, context),
        };
        if offer == OfferResult::Refused
            && segment.has(TcpFlags::SYN)
            && self.left_by.is_none()
            && self.connection.stay_for(side.peer())
        {
            self.left_by = Some(incoming.sender);
        }
        offer
    }

    fn offer_as_it_is(
        &mut self,
        side: Side,
        segment: &Segment<'_>,
        envelope: &Envelope,
        context: &mut NetContext<'_>,
    ) -> OfferResult {
        if !self.connection.accepts(side, segment) {
            return OfferResult::Refused;
        }
        self.files[side] = envelope.file;
        if self.restart.is_some()
            || (segment.has(TcpFlags::SYN) && self.connection.may_restart(side, segment))
        {
            return self.offer_after_syn(side, segment, envelope, context);
        }
        self.connection.add(side, segment, envelope, context);
        OfferResult::Taken
    }

    fn offer_renumbered(
        &mut self,
        side: Side,
        segment: &Segment<'_>,
        envelope: &Envelope,
        context: &mut NetContext<'_>,
    ) -> OfferResult {
        let Some(renumbering) = &mut self.renumbering else {
            return self.offer_as_it_is(side, segment, envelope, context);
        };
        let was_past_limit = renumbering.is_past_limit;
        let renumbered = renumbering.apply(side, segment, envelope.arrival.at.time);
        if renumbering.is_past_limit && !was_past_limit {
            context.counts.overly_renumbered += 1;
        }
        if !renumbering.is_needed() {
            self.renumbering = None;
        }
        match renumbered {
            Some(segment) => self.offer_as_it_is(side, &segment, envelope, context),
            None => OfferResult::Taken,
        }
    }

    fn offer_after_syn(
        &mut self,
        side: Side,
        segment: &Segment<'_>,
        envelope: &Envelope,
        context: &mut NetContext<'_>,
    ) -> OfferResult {
        let restart = self.restart.get_or_insert_default();
        match restart.add(side, segment, *envelope, self.connection.reassembler()) {
            SynKind::Undecided => {}
            SynKind::NewConnection => return OfferResult::Restarted,
            SynKind::LateCopy => {
                for kept in self.take_restart() {
                    self.connection
                        .add(kept.side, &kept.segment(), &kept.envelope, context);
                }
            }
        }
        OfferResult::Taken
    }

    /// Whether it keeps segments that would be a new connection's, if no more came.
    pub fn has_restarted(&self) -> bool {
        let kind = self.restart.as_deref().map(Restart::final_kind);
        kind == Some(SynKind::NewConnection)
    }

    pub fn take_restart(&mut self) -> Vec<Kept> {
        self.restart
            .take()
            .map(|restart| restart.kept)
            .unwrap_or_default()
    }

    /// The bytes that it holds back.
    pub fn footprint(&self) -> usize {
        self.connection.footprint() + self.restart.as_deref().map_or(0, Restart::footprint)
    }

    pub fn has_heard(&self, sender: KeyEnd) -> bool {
        self.connection.is_other_traffic()
            || self.connection.reassembler().is_seen(self.side(sender))
    }

    pub fn has_just_ended(&self) -> bool {
        self.connection.is_over() && !self.is_retired
    }
}

/// Segments that have come by another route.
impl Entry {
    /// `None` if the segment cannot be this connection's.
    pub fn fit(&self, incoming: Incoming<'_>, files: &Files) -> Option<Fit> {
        let Incoming {
            envelope, sender, ..
        } = incoming;
        let side = self.side(sender);
        let segment = &match &self.renumbering {
            Some(renumbering) => renumbering.in_first_numbering(side, incoming.segment),
            None => *incoming.segment,
        };
        if self.left_by == Some(sender) || !self.connection.accepts(side, segment) {
            return None;
        }
        let reassembler = self.connection.reassembler();
        let is_from_same_file = self.files[side] == envelope.file;
        let distance = if self.connection.is_other_traffic() && !is_from_same_file {
            // Its numbers have not been followed.
            (!segment.has(TcpFlags::SYN)).then_some(LONGEST_BREAK.unsigned_abs())?
        } else if !reassembler.is_seen(side) {
            let is_first_answer = reassembler.is_answered_by(side, segment)
                && self.may_be_answered_from(incoming, files);
            is_first_answer.then_some(0)?
        } else if is_from_same_file {
            self.has_moved_to(side, segment).then_some(1)?
        } else if files.has_ended(self.files[side]) {
            reassembler.distance_of_sequel(side, segment)?
        } else {
            return None;
        };
        // Within a file, the oldest connection is the first to be answered.
        if is_from_same_file {
            return Some(Fit {
                distance,
                ..Fit::default()
            });
        }
        Some(Fit {
            distance,
            is_in_other_network: !self.scope.is_same_network(segment.scope),
            pause: self
                .connection
                .last
                .at
                .time
                .distance(envelope.arrival.at.time),
            files_apart: envelope.file.wrapping_sub(self.files[side]),
        })
    }

    /// Two files are two taps only if neither has both directions, or if the second takes over.
    fn may_be_answered_from(&self, incoming: Incoming<'_>, files: &Files) -> bool {
        let Incoming {
            key,
            sender,
            envelope,
            ..
        } = incoming;
        let speaker = self.side(sender.other());
        let own_file = self.files[speaker];
        if own_file == envelope.file {
            return true;
        }
        // A mere acknowledgement may be from any point of the connection.
        if !incoming.can_start_connection() {
            return false;
        }
        let rival = files.span(envelope.file, key, sender.other());
        if !files.has_ended(own_file) {
            return rival.is_none() && files.span(own_file, key, sender).is_none();
        }
        let next = self.connection.reassembler().next_number(speaker);
        rival
            .zip(next)
            .is_none_or(|(rival, next)| rival.missing_after(next).is_some())
    }

    /// Whether the side goes on in another tunnel.
    fn has_moved_to(&self, side: Side, segment: &Segment<'_>) -> bool {
        // Whatever its numbers, a connection that is opened in another tunnel is another tenant's.
        let is_other_tenant =
            segment.has(TcpFlags::SYN) && self.scope.is_other_circuit(segment.scope);
        self.scope.is_same_network(segment.scope)
            && !is_other_tenant
            && self.connection.reassembler().is_near(side, segment)
    }
}
