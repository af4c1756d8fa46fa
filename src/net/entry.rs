//! A connection's place in the table, and which segments belong to it.

use super::clock::Arrival;
use super::connection::Connection;
use super::dispatcher::Context;
use super::key::KeyEnd;
use super::renumbering::Renumbering;
use super::scope::Scope;
use super::segment::{RST, SYN, Segment};
use crate::base::Side;
use crate::capture::Interface;

/// A segment, and what else is known of its packet.
#[derive(Clone, Copy)]
pub struct Incoming<'a> {
    pub segment: &'a Segment<'a>,
    pub sender: KeyEnd,
    pub arrival: Arrival,
    /// The place of its file among those that are read.
    pub file: usize,
    pub interface: Interface,
}

impl Incoming<'_> {
    pub fn can_start_connection(&self) -> bool {
        let has_data = self.segment.length() > 0 && !self.segment.has(RST);
        self.segment.has(SYN) || has_data || self.interface.only_telnet
    }
}

/// What came of offering a segment to the connection with some key.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Offer {
    Taken,
    Refused,
    NoConnection,
}

pub struct Entry {
    pub connection: Connection,
    /// The end that sent the connection's first packet.
    opener: KeyEnd,
    /// That of the first packet.
    scope: Scope,
    renumbering: Option<Box<Renumbering>>,
    /// Whether its key is in the table's list of those that are watched.
    pub is_watched: bool,
    /// Whether its key has been put in the table's list of those that are retired.
    pub is_retired: bool,
}

impl Entry {
    pub fn new(first: Incoming<'_>) -> Entry {
        Entry {
            connection: Connection::new(
                first.segment,
                first.arrival,
                first.interface.only_telnet,
                first.file,
            ),
            opener: first.sender,
            scope: first.segment.scope,
            renumbering: Some(Box::default()),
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

    #[inline(always)]
    pub fn offer(&mut self, incoming: Incoming<'_>, context: &mut Context<'_>) -> Offer {
        let Incoming {
            segment, arrival, ..
        } = incoming;
        let side = self.side(incoming.sender);
        if incoming.interface.is_decrypted {
            self.connection.note_decrypted();
        }
        match self.renumbering {
            None => self.offer_as_it_is(side, segment, arrival, context),
            Some(_) => self.offer_renumbered(side, segment, arrival, context),
        }
    }

    #[inline(always)]
    fn offer_as_it_is(
        &mut self,
        side: Side,
        segment: &Segment<'_>,
        arrival: Arrival,
        context: &mut Context<'_>,
    ) -> Offer {
        if !self.connection.accepts(side, segment) {
            return Offer::Refused;
        }
        self.connection.add(side, segment, arrival, context);
        Offer::Taken
    }

    #[inline(never)]
    fn offer_renumbered(
        &mut self,
        side: Side,
        segment: &Segment<'_>,
        arrival: Arrival,
        context: &mut Context<'_>,
    ) -> Offer {
        let Some(renumbering) = &mut self.renumbering else {
            return self.offer_as_it_is(side, segment, arrival, context);
        };
        let was_past_limit = renumbering.is_past_limit;
        let renumbered = renumbering.apply(side, segment, arrival.at.time);
        if renumbering.is_past_limit && !was_past_limit {
            context.counts.overly_renumbered += 1;
        }
        if !renumbering.is_needed() {
            self.renumbering = None;
        }
        match renumbered {
            Some(segment) => self.offer_as_it_is(side, &segment, arrival, context),
            None => Offer::Taken,
        }
    }

    /// Whether the segment is the first answer, which may come in any scope.
    pub fn awaits(&self, incoming: Incoming<'_>) -> bool {
        self.opener != incoming.sender && self.connection.awaits(Side::Server, incoming.segment)
    }

    /// Whether the segment is this connection's, though it has come by another path.
    pub fn continues_with(&self, incoming: Incoming<'_>) -> bool {
        let Incoming {
            segment, sender, ..
        } = incoming;
        // Whatever its numbers, a connection that is opened in another tunnel is another tenant's.
        let is_other_tenant = segment.has(SYN) && self.scope.is_other_circuit(segment.scope);
        self.scope.is_same_network(segment.scope)
            && !is_other_tenant
            && self.connection.continues_with(self.side(sender), segment)
    }

    pub fn has_just_ended(&self) -> bool {
        self.connection.is_over() && !self.is_retired
    }
}
