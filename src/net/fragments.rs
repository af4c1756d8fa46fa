//! Puts IP fragments together, in a table of bounded size.

use std::collections::VecDeque;
use std::net::IpAddr;
use std::time::Duration;

use etherparse::defrag::IpDefragBuf;
use etherparse::{IpFragOffset, IpNumber};

use super::datagram::Datagram;
use crate::base::{Time, limits};

/// As in Linux. After this an identification number may stand for another datagram.
const LIFETIME: Duration = Duration::from_secs(30);

/// Where a packet's payload belongs in its datagram.
#[derive(Clone, Copy)]
pub struct Fragment {
    pub id: u32,
    pub offset: IpFragOffset,
    pub more: bool,
}

/// What the fragments of one datagram have in common.
#[derive(PartialEq)]
struct DatagramKey {
    id: u32,
    source: IpAddr,
    destination: IpAddr,
    protocol: IpNumber,
    scope: u32,
}

/// A datagram of which some fragments have come.
struct Partial {
    key: DatagramKey,
    since: Time,
    fragments: u64,
    buffer: IpDefragBuf,
}

#[derive(Default)]
pub struct Fragments {
    /// Oldest first.
    partials: VecDeque<Partial>,
    /// The fragments of the datagrams that were given up.
    abandoned: u64,
}

impl Fragments {
    /// Returns the whole payload when this fragment completes it.
    pub fn add(
        &mut self,
        datagram: &Datagram<'_>,
        fragment: Fragment,
        now: Time,
    ) -> Option<Vec<u8>> {
        while let Some(oldest) = self.partials.front()
            && now.since(oldest.since) > LIFETIME
        {
            self.abandon_oldest();
        }
        let key = DatagramKey {
            id: fragment.id,
            source: datagram.source,
            destination: datagram.destination,
            protocol: datagram.protocol,
            scope: datagram.scope.id(),
        };
        let index = self.find_or_start(key, now);
        let partial = &mut self.partials[index];
        partial.fragments += 1;
        if datagram.missing > 0 {
            return None;
        }
        let added = partial
            .buffer
            .add(fragment.offset, fragment.more, datagram.payload);
        if added.is_err() || !partial.buffer.is_complete() {
            return None;
        }
        let (payload, _sections) = self.partials.remove(index)?.buffer.take_bufs();
        Some(payload)
    }

    /// How many fragments never became part of a whole datagram.
    pub fn unused(&self) -> u64 {
        let waiting: u64 = self.partials.iter().map(|partial| partial.fragments).sum();
        self.abandoned + waiting
    }

    /// Returns an index into `partials`.
    fn find_or_start(&mut self, key: DatagramKey, now: Time) -> usize {
        if let Some(index) = self.partials.iter().rposition(|partial| partial.key == key) {
            return index;
        }
        if self.partials.len() == limits::FRAGMENTED_DATAGRAMS {
            self.abandon_oldest();
        }
        let buffer = IpDefragBuf::new(key.protocol, Vec::new(), Vec::new());
        self.partials.push_back(Partial {
            key,
            since: now,
            fragments: 0,
            buffer,
        });
        self.partials.len() - 1
    }

    fn abandon_oldest(&mut self) {
        if let Some(oldest) = self.partials.pop_front() {
            self.abandoned += oldest.fragments;
        }
    }
}
