//! The table of connections: finds each segment's own, and keeps within its limits.

use std::cmp::Reverse;
use std::collections::VecDeque;

use foldhash::HashMap;

use super::clock::Timeout;
use super::dispatcher::NetContext;
use super::entry::{Entry, OfferResult};
use super::incoming::Incoming;
use super::key::ConnectionKey;
use super::routes::Routes;
use super::segment::TcpFlags;
use super::stream::EndReason;
use crate::base::limits;

/// Room is made for many connections at once, so that the scan is paid for.
const EVICTED_AT_ONCE: usize = limits::CONNECTIONS / 8;
/// Once the limit on waiting bytes is passed, they are brought well below it.
const RELIEVED_BYTES: usize = limits::WAITING_BYTES * 3 / 4;

/// What all the connections together hold back, and wait for.
#[derive(Default)]
struct Backlog {
    footprint: usize,
    /// Connections for which time alone may change something.
    watched: Vec<ConnectionKey>,
}

impl Backlog {
    /// Must follow every change to a connection.
    fn review(&mut self, key: ConnectionKey, entry: &mut Entry, footprint_before: usize) {
        self.footprint = self.footprint + entry.footprint() - footprint_before;
        if !entry.is_watched && entry.connection.is_waiting() {
            entry.is_watched = true;
            self.watched.push(key);
        }
    }
}

/// Call `add` with each segment, `sweep` now and then to end the waits that are overdue, and
/// `finish` after the last. What the connections deliver goes to the `NetContext`.
#[derive(Default)]
pub struct ConnectionTable {
    entries: HashMap<ConnectionKey, Box<Entry>>,
    routes: Routes,
    /// How many have been given out.
    spare_keys: u32,
    /// Closed connections, oldest first.
    retired: VecDeque<ConnectionKey>,
    backlog: Backlog,
}

impl ConnectionTable {
    /// Gives the segment to its connection, which it may start.
    pub fn add(&mut self, incoming: Incoming<'_>, context: &mut NetContext<'_>) {
        self.place(incoming, context);
        if self.backlog.footprint > limits::WAITING_BYTES {
            self.relieve(context);
        }
    }

    fn place(&mut self, incoming: Incoming<'_>, context: &mut NetContext<'_>) {
        if self.offer(incoming.key, incoming, context) != OfferResult::Taken {
            self.place_unmatched(incoming, context);
        }
    }

    /// How many connections a sweep would visit.
    pub fn watched(&self) -> usize {
        self.backlog.watched.len()
    }

    /// Ends every wait that is overdue.
    pub fn sweep(&mut self, is_overdue: impl Fn(Timeout) -> bool, context: &mut NetContext<'_>) {
        for key in std::mem::take(&mut self.backlog.watched) {
            self.update(key, context, |entry, context| {
                entry.is_watched = false;
                entry.connection.expire(&is_overdue, context);
            });
        }
    }

    /// Closes the sessions by their numbers, and then the other connections by their age.
    pub fn finish(mut self, context: &mut NetContext<'_>) {
        loop {
            let restarted = self
                .entries
                .iter()
                .filter(|(_, entry)| entry.has_restarted());
            let mut keys: Vec<_> = restarted
                .map(|(&key, entry)| (entry.connection.first_packet(), key))
                .collect();
            if keys.is_empty() {
                break;
            }
            keys.sort_by_key(|&(first_packet, _)| first_packet);
            for (_, key) in keys {
                self.restart(key, context);
            }
        }
        let mut entries: Vec<_> = self.entries.into_values().collect();
        entries.sort_by_key(|entry| {
            let session = entry.connection.session();
            (session.is_none(), session, entry.connection.first_packet())
        });
        for mut entry in entries {
            entry.connection.close(EndReason::EndOfCapture, context);
        }
    }

    fn offer(
        &mut self,
        key: ConnectionKey,
        incoming: Incoming<'_>,
        context: &mut NetContext<'_>,
    ) -> OfferResult {
        let Some(entry) = self.entries.get_mut(&key) else {
            return OfferResult::NoConnection;
        };
        // Most packets belong to connections that are known not to be Telnet.
        if entry.connection.ignores(incoming.segment) {
            entry.connection.last = incoming.envelope.arrival;
            return OfferResult::Taken;
        }

        let footprint_before = entry.footprint();
        let offer = entry.offer(incoming, context);
        self.backlog.review(key, entry, footprint_before);
        if entry.has_just_ended() {
            entry.is_retired = true;
            self.retire(key, context);
        }
        if offer == OfferResult::Restarted {
            self.restart(key, context);
            return OfferResult::Taken;
        }
        offer
    }

    /// Places a segment that no connection with its own key took.
    fn place_unmatched(&mut self, incoming: Incoming<'_>, context: &mut NetContext<'_>) {
        let key = incoming.key;
        if let Some(earlier) = self.entries.get(&key)
            && earlier.left_by != Some(incoming.sender)
        {
            if !incoming.can_start_connection() {
                return;
            }
            if !incoming.segment.has(TcpFlags::SYN) && earlier.connection.is_open_session() {
                context.counts.displaced += 1;
            }
            self.restart(key, context);
            return self.place(incoming, context);
        }
        if self.routes.concerns(key) && self.offer_across_routes(incoming, context) {
            return;
        }
        if incoming.can_start_connection() {
            let key = self.insert(incoming, context);
            self.offer(key, incoming, context);
        }
    }

    /// Returns whether a connection between the same ends, on another route, took the segment.
    fn offer_across_routes(
        &mut self,
        incoming: Incoming<'_>,
        context: &mut NetContext<'_>,
    ) -> bool {
        let key = incoming.key;
        // A side's first segment must show by its numbers which connection it answers.
        let has_heard_sender = |owner: &ConnectionKey| {
            self.entries
                .get(owner)
                .is_some_and(|entry| entry.has_heard(incoming.sender))
        };
        if let Some(owner) = self.routes.owner(key).filter(has_heard_sender)
            && self.offer(owner, incoming, context) == OfferResult::Taken
        {
            return true;
        }
        let with_fit = |candidate: ConnectionKey| {
            let entry = self.entries.get(&candidate)?;
            Some((candidate, entry.fit(incoming, context.files)?))
        };
        let fitting = self.routes.candidates(key).filter_map(with_fit);
        let Some((owner, _)) = fitting.min_by_key(|&(_, fit)| fit) else {
            return false;
        };
        self.routes.add_alias(key, owner);
        self.offer(owner, incoming, context) == OfferResult::Taken
    }

    /// Returns the new connection's key.
    fn insert(&mut self, first: Incoming<'_>, context: &mut NetContext<'_>) -> ConnectionKey {
        if self.entries.len() >= limits::CONNECTIONS {
            self.evict(context);
        }
        if !first.segment.is_initial_syn() && self.routes.is_crowded(first.key) {
            context.counts.unmatched += 1;
        }
        let mut key = first.key;
        let is_left = |other: ConnectionKey| {
            self.entries
                .get(&other)
                .is_some_and(|entry| entry.left_by.is_some())
        };
        if is_left(key) || self.routes.owner(key).is_some_and(is_left) {
            key = key.spare(self.spare_keys);
            self.spare_keys = self.spare_keys.wrapping_add(1);
            self.routes.add_alias(first.key, key);
        }
        self.routes.add_connection(key);
        self.entries.insert(key, Box::new(Entry::new(first)));
        key
    }

    /// Ends the connection for a new one on its ports, and places any segments that it has kept
    /// of that.
    fn restart(&mut self, key: ConnectionKey, context: &mut NetContext<'_>) {
        let Some(mut entry) = self.remove(key, EndReason::PortsReused, context) else {
            return;
        };
        for kept in entry.take_restart() {
            self.place(Incoming::new(&kept.segment(), &kept.envelope), context);
        }
    }

    fn update(
        &mut self,
        key: ConnectionKey,
        context: &mut NetContext<'_>,
        change: impl FnOnce(&mut Entry, &mut NetContext<'_>),
    ) {
        let Some(entry) = self.entries.get_mut(&key) else {
            return;
        };
        let footprint_before = entry.footprint();
        change(entry, context);
        self.backlog.review(key, entry, footprint_before);
        if entry.has_just_ended() {
            entry.is_retired = true;
            self.retire(key, context);
        }
    }

    /// Remembers a closed connection for a while, and forgets the oldest.
    fn retire(&mut self, key: ConnectionKey, context: &mut NetContext<'_>) {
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

    fn remove(
        &mut self,
        key: ConnectionKey,
        reason: EndReason,
        context: &mut NetContext<'_>,
    ) -> Option<Box<Entry>> {
        let mut entry = self.entries.remove(&key)?;
        self.backlog.footprint -= entry.footprint();
        entry.connection.close(reason, context);
        self.routes.remove_connection(key);
        Some(entry)
    }

    /// Removes the connections of the lowest priority, and of those the longest silent.
    fn evict(&mut self, context: &mut NetContext<'_>) {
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
    fn relieve(&mut self, context: &mut NetContext<'_>) {
        let mut ranked = Vec::with_capacity(self.entries.len());
        for (&key, entry) in &self.entries {
            let rank = (Reverse(entry.footprint()), entry.connection.first_packet());
            ranked.push((rank, key));
        }
        ranked.sort_unstable_by_key(|&(rank, _)| rank);
        for (_, key) in ranked {
            if self.backlog.footprint <= RELIEVED_BYTES {
                break;
            }
            if self
                .entries
                .get(&key)
                .is_some_and(|entry| entry.has_restarted())
            {
                self.restart(key, context);
            }
            self.update(key, context, |entry, context| {
                entry.take_restart();
                entry.connection.relieve(context)
            });
        }
    }
}
