//! The table of connections: finds each segment's own, and keeps the table within its limits.

use std::collections::VecDeque;
use std::hash::{Hash, Hasher};
use std::net::IpAddr;
use std::time::Duration;

use foldhash::HashMap;

use super::census::Census;
use super::connection::{Connection, Context, TELNET_PORT};
use super::ip::{SegmentSink, Unwrapper};
use super::segment::{RST, SYN, Segment};
use super::skip::Skip;
use super::stream::{EndReason, StreamSink};
use crate::base::{Side, Stamp, Time, limits};
use crate::capture::Packet;

/// Reordering is counted in packets as well as in time, since timestamps may be coarse or made up.
const REORDERING_PACKETS: u64 = 16;

/// The same for both directions of a connection.
#[derive(Clone, Copy, Eq)]
struct Key {
    addresses: [[u64; 2]; 2],
    ports: u32,
    scope: u32,
}

impl Key {
    /// Also says whether the segment comes from the key's first end.
    #[inline(always)]
    fn of(segment: &Segment<'_>) -> (Key, bool) {
        let halves = |&(ref address, port): &(IpAddr, u16)| match address {
            IpAddr::V4(address) => ([u64::from(address.to_bits()), u64::MAX], port),
            IpAddr::V6(address) => (
                [address.to_bits() as u64, (address.to_bits() >> 64) as u64],
                port,
            ),
        };
        let (source, destination) = (halves(&segment.source), halves(&segment.destination));
        let forward = (source.1, source.0[0], source.0[1])
            <= (destination.1, destination.0[0], destination.0[1]);
        let (low, high) = if forward {
            (source, destination)
        } else {
            (destination, source)
        };
        (
            Key {
                addresses: [low.0, high.0],
                ports: u32::from(low.1) << 16 | u32::from(high.1),
                scope: segment.scope.id,
            },
            forward,
        )
    }

    fn unscoped(self) -> Key {
        Key { scope: 0, ..self }
    }
}

/// Half by half. The derived comparison would read a key that was just written in wider pieces, and stall the processor.
impl PartialEq for Key {
    #[inline(always)]
    fn eq(&self, other: &Key) -> bool {
        let differs = |half: usize| {
            (self.addresses[0][half] ^ other.addresses[0][half])
                | (self.addresses[1][half] ^ other.addresses[1][half])
        };
        self.ports == other.ports && differs(0) == 0 && self.scope == other.scope && differs(1) == 0
    }
}

impl Hash for Key {
    #[inline(always)]
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.addresses
            .as_flattened()
            .iter()
            .for_each(|&half| hasher.write_u64(half));
        hasher.write_u64(u64::from(self.scope) << 32 | u64::from(self.ports));
    }
}

struct Entry {
    connection: Connection,
    /// Whether the connection's first packet came from the key's first end.
    forward: bool,
    /// The other direction's scope, on a mirror port that tags only one direction.
    reverse_scope: Option<u32>,
    is_watched: bool,
    is_retired: bool,
}

impl Entry {
    /// Follows every change to the connection, to keep the total and the list true. Returns whether it has just come to its end.
    #[inline(always)]
    fn review(
        &mut self,
        key: Key,
        footprint_before: usize,
        total: &mut usize,
        watched: &mut Vec<Key>,
    ) -> bool {
        *total = *total + self.connection.footprint() - footprint_before;
        if !self.is_watched && self.connection.is_waiting() {
            self.is_watched = true;
            watched.push(key);
        }
        self.connection.is_over() && !std::mem::replace(&mut self.is_retired, true)
    }

    fn side(&self, forward: bool) -> Side {
        if forward == self.forward {
            Side::Client
        } else {
            Side::Server
        }
    }
}

#[derive(Default)]
struct Table {
    entries: HashMap<Key, Box<Entry>>,
    /// The scope of the latest tagged connection between two ends.
    tagged: HashMap<Key, u32>,
    /// Connections for which time alone may change something.
    watched: Vec<Key>,
    /// Closed connections, oldest first.
    retired: VecDeque<Key>,
    footprint: usize,
}

pub struct Tracker {
    telnet_ports: Vec<u16>,
    unwrapper: Unwrapper,
    table: Table,
    census: Census,
    now: Stamp,
    next_sweep: u64,
}

impl Tracker {
    /// `extra_ports` are taken for Telnet, beside port 23.
    pub fn new(extra_ports: &[u16]) -> Tracker {
        Tracker {
            telnet_ports: [&[TELNET_PORT], extra_ports].concat(),
            unwrapper: Unwrapper::default(),
            table: Table::default(),
            census: Census::default(),
            now: Stamp::default(),
            next_sweep: 0,
        }
    }

    #[inline(always)]
    pub fn packet(&mut self, packet: &Packet<'_>, number: u64, sink: &mut dyn StreamSink) {
        let at = Stamp {
            time: packet.time,
            packet: number,
        };
        self.now = at;
        self.census.packets += 1;
        let mut context = Context {
            telnet_ports: &self.telnet_ports,
            census: &mut self.census,
            sink,
        };
        let table = &mut self.table;
        let unwrapped = self.unwrapper.unwrap(
            packet,
            &mut Arrival {
                table,
                at,
                only_telnet: packet.interface.only_telnet,
                context: &mut context,
            },
        );
        if let Err(reason) = unwrapped {
            context.census.skip(reason, 1);
        }
        if number >= self.next_sweep && !table.watched.is_empty() {
            let is_overdue = |since: Stamp, patience| {
                at.time.since(since.time) >= patience && number >= since.packet + REORDERING_PACKETS
            };
            table.sweep(is_overdue, &mut context);
            // Sweeping less often as there is more to sweep keeps the cost for each packet constant.
            self.next_sweep = number + table.watched.len() as u64;
        }
    }

    /// Tells the tracker that a live source has been quiet until `now`.
    pub fn idle(&mut self, now: Time, sink: &mut dyn StreamSink) {
        let mut context = Context {
            telnet_ports: &self.telnet_ports,
            census: &mut self.census,
            sink,
        };
        // A pipe may be slow rather than the network, so the wait is also measured from the latest packet.
        let quiet = now.since(self.now.time);
        let is_overdue = |since: Stamp, patience: Duration| {
            now.since(since.time) >= patience && quiet >= patience / 4
        };
        self.table.sweep(is_overdue, &mut context);
    }

    pub fn finish(mut self, sink: &mut dyn StreamSink) -> Census {
        let mut context = Context {
            telnet_ports: &self.telnet_ports,
            census: &mut self.census,
            sink,
        };
        let mut entries: Vec<_> = self.table.entries.into_values().collect();
        entries.sort_by_key(|entry| {
            (
                entry.connection.session().unwrap_or(u64::MAX),
                entry.connection.first_packet(),
            )
        });
        for mut entry in entries {
            entry
                .connection
                .close(EndReason::EndOfCapture, &mut context);
        }
        self.census
            .skip(Skip::LoneFragment, self.unwrapper.fragments.unused());
        self.census
    }
}

struct Arrival<'a, 'b> {
    table: &'a mut Table,
    at: Stamp,
    only_telnet: bool,
    context: &'a mut Context<'b>,
}

impl SegmentSink for Arrival<'_, '_> {
    #[inline(always)]
    fn segment(&mut self, segment: &Segment<'_>) {
        let (key, forward) = Key::of(segment);
        self.table.add(
            key,
            forward,
            segment,
            self.at,
            self.only_telnet,
            self.context,
        );
    }
}

impl Table {
    #[inline(always)]
    fn add(
        &mut self,
        key: Key,
        forward: bool,
        segment: &Segment<'_>,
        at: Stamp,
        only_telnet: bool,
        context: &mut Context<'_>,
    ) {
        let outcome = self.offer(key, forward, segment, at, context);
        if outcome != Some(true) {
            self.add_stranger(outcome, (key, forward), segment, at, only_telnet, context);
        }
        if self.footprint > limits::WAITING_BYTES {
            self.relieve(context);
        }
    }

    /// Says whether the connection with this key took the segment. `None` if there is none.
    #[inline(always)]
    fn offer(
        &mut self,
        key: Key,
        forward: bool,
        segment: &Segment<'_>,
        at: Stamp,
        context: &mut Context<'_>,
    ) -> Option<bool> {
        let entry = self.entries.get_mut(&key)?;
        // Most packets belong to connections that are known not to be Telnet.
        if entry.connection.passes_by(segment, at) {
            return Some(true);
        }
        let (side, before) = (entry.side(forward), entry.connection.footprint());
        let is_accepted = entry.connection.accepts(side, segment);
        if is_accepted {
            entry.connection.add(side, segment, at, context);
        }
        if entry.review(key, before, &mut self.footprint, &mut self.watched) {
            self.retire(key, context);
        }
        Some(is_accepted)
    }

    #[inline(never)]
    fn add_stranger(
        &mut self,
        mut outcome: Option<bool>,
        (key, forward): (Key, bool),
        segment: &Segment<'_>,
        at: Stamp,
        only_telnet: bool,
        context: &mut Context<'_>,
    ) {
        if outcome.is_none()
            && let Some(other) = self.across_scopes(key, forward, segment)
        {
            outcome = self.offer(other, forward, segment, at, context);
        }
        let starts_something =
            segment.has(SYN) || (segment.length() > 0 && !segment.has(RST)) || only_telnet;
        if outcome != Some(true) && starts_something {
            self.remove(key, EndReason::PortsReused, context);
            self.insert(
                key,
                Connection::new(segment, at, only_telnet),
                forward,
                context,
            );
            self.offer(key, forward, segment, at, context);
        }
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
        let before = entry.connection.footprint();
        change(entry, context);
        if entry.review(key, before, &mut self.footprint, &mut self.watched) {
            self.retire(key, context);
        }
    }

    fn retire(&mut self, key: Key, context: &mut Context<'_>) {
        self.retired.push_back(key);
        if self.retired.len() > limits::CLOSED_CONNECTIONS
            && let Some(oldest) = self.retired.pop_front()
            && self
                .entries
                .get(&oldest)
                .is_some_and(|entry| entry.is_retired)
        {
            self.remove(oldest, EndReason::Closed, context);
        }
    }

    /// Finds the connection whose other direction this is, where the two directions are tagged differently.
    fn across_scopes(&mut self, key: Key, forward: bool, segment: &Segment<'_>) -> Option<Key> {
        if key.scope == 0 && self.tagged.is_empty() {
            return None;
        }
        let scopes = self
            .tagged
            .get(&key.unscoped())
            .copied()
            .into_iter()
            .chain([0]);
        scopes.map(|scope| Key { scope, ..key }).find(|other| {
            let Some(entry) = self
                .entries
                .get_mut(other)
                .filter(|entry| entry.forward != forward)
            else {
                return false;
            };
            if entry.reverse_scope.is_none() && entry.connection.awaits(Side::Server, segment) {
                entry.reverse_scope = Some(key.scope);
            }
            entry.reverse_scope == Some(key.scope)
        })
    }

    fn insert(
        &mut self,
        key: Key,
        connection: Connection,
        forward: bool,
        context: &mut Context<'_>,
    ) {
        if self.entries.len() >= limits::CONNECTIONS {
            self.evict(context);
        }
        if key.scope != 0 {
            self.tagged.insert(key.unscoped(), key.scope);
        }
        self.entries.insert(
            key,
            Box::new(Entry {
                connection,
                forward,
                reverse_scope: None,
                is_watched: false,
                is_retired: false,
            }),
        );
    }

    fn remove(&mut self, key: Key, reason: EndReason, context: &mut Context<'_>) {
        let Some(mut entry) = self.entries.remove(&key) else {
            return;
        };
        self.footprint -= entry.connection.footprint();
        entry.connection.close(reason, context);
        if key.scope != 0 && self.tagged.get(&key.unscoped()) == Some(&key.scope) {
            self.tagged.remove(&key.unscoped());
        }
    }

    fn sweep(&mut self, is_overdue: impl Fn(Stamp, Duration) -> bool, context: &mut Context<'_>) {
        for key in std::mem::take(&mut self.watched) {
            self.update(key, context, |entry, context| {
                entry.is_watched = false;
                entry.connection.expire(&is_overdue, context);
            });
        }
    }

    /// Makes room for many connections at once, so that the scan is paid for.
    #[cold]
    fn evict(&mut self, context: &mut Context<'_>) {
        let mut ranked: Vec<_> = self
            .entries
            .iter()
            .map(|(&key, entry)| {
                (
                    (entry.connection.worth(), entry.connection.last.packet),
                    key,
                )
            })
            .collect();
        let (least, ..) =
            ranked.select_nth_unstable_by_key(limits::CONNECTIONS / 8, |&(rank, _)| rank);
        least.sort_unstable_by_key(|&(rank, _)| rank);
        for &((worth, _), key) in &*least {
            context.census.evicted += u64::from(worth >= Connection::WORTH_OF_DATA);
            self.remove(key, EndReason::Evicted, context);
        }
    }

    /// Makes the connections that hold most let go, until the total is well within the limit.
    #[cold]
    fn relieve(&mut self, context: &mut Context<'_>) {
        let mut holders: Vec<_> = self
            .entries
            .iter()
            .map(|(&key, entry)| {
                (
                    entry.connection.footprint(),
                    entry.connection.first_packet(),
                    key,
                )
            })
            .collect();
        holders
            .sort_unstable_by_key(|&(footprint, first, _)| (std::cmp::Reverse(footprint), first));
        for (.., key) in holders {
            if self.footprint <= limits::WAITING_BYTES * 3 / 4 {
                break;
            }
            self.update(key, context, |entry, context| {
                entry.connection.relieve(context)
            });
        }
    }
}
