//! The table of connections: finds each segment's own, and keeps within its limits.

use std::cmp::Reverse;
use std::collections::VecDeque;

use foldhash::HashMap;

use super::clock::{Arrival, Timeout};
use super::dispatcher::Context;
use super::entry::{Entry, Incoming, Offer};
use super::key::Key;
use super::scope_index::ScopeIndex;
use super::segment::{SYN, Segment};
use super::stream::EndReason;
use crate::base::{Stamp, limits};
use crate::capture::Interface;

/// Room is made for many connections at once, so that the scan is paid for.
const EVICTED_AT_ONCE: usize = limits::CONNECTIONS / 8;
/// Once the limit on waiting bytes is passed, they are brought well below it.
const RELIEVED_BYTES: usize = limits::WAITING_BYTES * 3 / 4;

/// What all the connections together hold back, and wait for.
#[derive(Default)]
struct Backlog {
    footprint: usize,
    /// Connections for which time alone may change something.
    watched: Vec<Key>,
}

impl Backlog {
    /// Must follow every change to a connection.
    #[inline(always)]
    fn review(&mut self, key: Key, entry: &mut Entry, footprint_before: usize) {
        self.footprint = self.footprint + entry.connection.footprint() - footprint_before;
        if !entry.is_watched && entry.connection.is_waiting() {
            entry.is_watched = true;
            self.watched.push(key);
        }
    }
}

#[derive(Default)]
pub struct Table {
    entries: HashMap<Key, Box<Entry>>,
    scopes: ScopeIndex,
    /// Closed connections, oldest first.
    retired: VecDeque<Key>,
    backlog: Backlog,
}

impl Table {
    /// Gives the segment to its connection, which it may start.
    #[inline(always)]
    pub fn add(
        &mut self,
        segment: &Segment<'_>,
        at: Stamp,
        file: usize,
        interface: Interface,
        context: &mut Context<'_>,
    ) {
        let (key, sender) = Key::of(segment);
        let incoming = Incoming {
            segment,
            sender,
            arrival: Arrival {
                at,
                tick: context.now,
            },
            file,
            interface,
        };
        let offer = self.offer(key, incoming, context);
        if offer != Offer::Taken {
            self.add_unmatched(key, incoming, offer, context);
        }
        if self.backlog.footprint > limits::WAITING_BYTES {
            self.relieve(context);
        }
    }

    /// How many connections a sweep would visit.
    pub fn watched(&self) -> usize {
        self.backlog.watched.len()
    }

    /// Ends every wait that is overdue.
    pub fn sweep(&mut self, is_overdue: impl Fn(Timeout) -> bool, context: &mut Context<'_>) {
        for key in std::mem::take(&mut self.backlog.watched) {
            self.update(key, context, |entry, context| {
                entry.is_watched = false;
                entry.connection.expire(&is_overdue, context);
            });
        }
    }

    /// Closes the sessions by their numbers, and then the other connections by their age.
    pub fn finish(self, context: &mut Context<'_>) {
        let mut entries: Vec<_> = self.entries.into_values().collect();
        entries.sort_by_key(|entry| {
            let session = entry.connection.session();
            (session.is_none(), session, entry.connection.first_packet())
        });
        for mut entry in entries {
            entry.connection.close(EndReason::EndOfCapture, context);
        }
    }

    #[inline(always)]
    fn offer(&mut self, key: Key, incoming: Incoming<'_>, context: &mut Context<'_>) -> Offer {
        let Incoming {
            segment, arrival, ..
        } = incoming;
        let Some(entry) = self.entries.get_mut(&key) else {
            return Offer::NoConnection;
        };
        // Most packets belong to connections that are known not to be Telnet.
        if entry.connection.ignores(segment) {
            entry.connection.last = arrival;
            return Offer::Taken;
        }

        let footprint_before = entry.connection.footprint();
        let offer = entry.offer(incoming, context);
        self.backlog.review(key, entry, footprint_before);
        if entry.has_just_ended() {
            entry.is_retired = true;
            self.retire(key, context);
        }
        offer
    }

    /// Places a segment that no connection with its own key took.
    #[inline(never)]
    fn add_unmatched(
        &mut self,
        key: Key,
        incoming: Incoming<'_>,
        first_offer: Offer,
        context: &mut Context<'_>,
    ) {
        if first_offer == Offer::NoConnection
            && self.scopes.concerns(key)
            && self.offer_across_scopes(key, incoming, context)
        {
            return;
        }
        if incoming.can_start_connection() {
            if !incoming.segment.has(SYN)
                && let Some(earlier) = self.entries.get(&key)
                && earlier.connection.is_open_session()
            {
                context.counts.displaced += 1;
            }
            self.remove(key, EndReason::PortsReused, context);
            self.insert(key, incoming, context);
            self.offer(key, incoming, context);
        }
    }

    /// Returns whether a connection between the same ends, in another scope, took the segment.
    fn offer_across_scopes(
        &mut self,
        key: Key,
        incoming: Incoming<'_>,
        context: &mut Context<'_>,
    ) -> bool {
        if let Some(owner) = self.scopes.owner(key)
            && self.offer(owner, incoming, context) == Offer::Taken
        {
            return true;
        }
        let find = |fits: fn(&Entry, Incoming<'_>) -> bool| {
            self.scopes.candidates(key).find(|candidate| {
                let entry = self.entries.get(candidate);
                entry.is_some_and(|entry| fits(entry, incoming))
            })
        };
        let Some(owner) = find(Entry::awaits).or_else(|| find(Entry::continues_with)) else {
            return false;
        };
        self.scopes.add_alias(key, owner);
        self.offer(owner, incoming, context) == Offer::Taken
    }

    fn insert(&mut self, key: Key, first: Incoming<'_>, context: &mut Context<'_>) {
        if self.entries.len() >= limits::CONNECTIONS {
            self.evict(context);
        }
        if self.scopes.add_connection(key) {
            context.counts.unmatched_tenants += 1;
        }
        self.entries.insert(key, Box::new(Entry::new(first)));
    }

    fn update(
        &mut self,
        key: Key,
        context: &mut Context<'_>,
        change: impl FnOnce(&mut Entry, &mut Context<'_>),
    ) {
        let Some(entry) = self.entries.get_mut(&key) else {
            return;
        };
        let footprint_before = entry.connection.footprint();
        change(entry, context);
        self.backlog.review(key, entry, footprint_before);
        if entry.has_just_ended() {
            entry.is_retired = true;
            self.retire(key, context);
        }
    }

    /// Remembers a closed connection for a while, and forgets the oldest.
    fn retire(&mut self, key: Key, context: &mut Context<'_>) {
        self.retired.push_back(key);
        // By now the oldest key may be that of a new connection on the same ports.
        if self.retired.len() > limits::CLOSED_CONNECTIONS
            && let Some(oldest) = self.retired.pop_front()
            && let Some(entry) = self.entries.get(&oldest)
            && entry.is_retired
        {
            self.remove(oldest, EndReason::Closed, context);
        }
    }

    fn remove(&mut self, key: Key, reason: EndReason, context: &mut Context<'_>) {
        let Some(mut entry) = self.entries.remove(&key) else {
            return;
        };
        self.backlog.footprint -= entry.connection.footprint();
        entry.connection.close(reason, context);
        self.scopes.remove_connection(key);
    }

    /// Removes the connections of the lowest priority, and of those the longest silent.
    #[cold]
    fn evict(&mut self, context: &mut Context<'_>) {
        let mut ranked = Vec::with_capacity(self.entries.len());
        for (&key, entry) in &self.entries {
            let rank = (
                entry.connection.priority(),
                entry.connection.last.tick.packets,
            );
            ranked.push((rank, key));
        }
        let (lowest, ..) = ranked.select_nth_unstable_by_key(EVICTED_AT_ONCE, |&(rank, _)| rank);
        lowest.sort_unstable_by_key(|&(rank, _)| rank);
        for &((priority, _), key) in lowest.iter() {
            if priority.may_hold_telnet() {
                context.counts.evicted += 1;
            }
            self.remove(key, EndReason::Evicted, context);
        }
    }

    /// Frees memory, from the connections that hold most, and of those the oldest.
    #[cold]
    fn relieve(&mut self, context: &mut Context<'_>) {
        let mut ranked = Vec::with_capacity(self.entries.len());
        for (&key, entry) in &self.entries {
            let connection = &entry.connection;
            let rank = (Reverse(connection.footprint()), connection.first_packet());
            ranked.push((rank, key));
        }
        ranked.sort_unstable_by_key(|&(rank, _)| rank);
        for (_, key) in ranked {
            if self.backlog.footprint <= RELIEVED_BYTES {
                break;
            }
            self.update(key, context, |entry, context| {
                entry.connection.relieve(context)
            });
        }
    }
}
