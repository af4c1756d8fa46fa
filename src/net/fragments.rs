//! Puts IP fragments together, in a table of bounded size.

use std::collections::VecDeque;
use std::net::IpAddr;
use std::time::Duration;

use etherparse::defrag::IpDefragBuf;
use etherparse::{IpFragOffset, IpNumber};

use super::ip::Datagram;
use crate::base::{Time, limits};

/// As in Linux. After this an identification number may stand for another datagram.
const LIFETIME: Duration = Duration::from_secs(30);

#[derive(Clone, Copy)]
pub struct Fragment {
    pub id: u32,
    pub offset: IpFragOffset,
    pub more: bool,
}

struct Partial {
    key: (u32, IpAddr, IpAddr, IpNumber, u32),
    since: Time,
    fragments: u64,
    buffer: IpDefragBuf,
}

#[derive(Default)]
pub struct Fragments {
    /// Oldest first.
    partials: VecDeque<Partial>,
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
        while self
            .partials
            .front()
            .is_some_and(|oldest| now.since(oldest.since) > LIFETIME)
        {
            self.abandon_oldest();
        }
        let key = (
            fragment.id,
            datagram.source,
            datagram.destination,
            datagram.protocol,
            datagram.scope.id,
        );
        let index = self
            .partials
            .iter()
            .rposition(|partial| partial.key == key)
            .unwrap_or_else(|| {
                if self.partials.len() == limits::FRAGMENTED_DATAGRAMS {
                    self.abandon_oldest();
                }
                let buffer = IpDefragBuf::new(datagram.protocol, Vec::new(), Vec::new());
                self.partials.push_back(Partial {
                    key,
                    since: now,
                    fragments: 0,
                    buffer,
                });
                self.partials.len() - 1
            });
        let partial = &mut self.partials[index];
        partial.fragments += 1;
        if datagram.missing > 0
            || partial
                .buffer
                .add(fragment.offset, fragment.more, datagram.payload)
                .is_err()
            || !partial.buffer.is_complete()
        {
            return None;
        }
        self.partials
            .remove(index)
            .map(|whole| whole.buffer.take_bufs().0)
    }

    fn abandon_oldest(&mut self) {
        self.abandoned += self
            .partials
            .pop_front()
            .map_or(0, |oldest| oldest.fragments);
    }

    /// How many fragments never became part of a whole datagram.
    pub fn unused(&self) -> u64 {
        self.abandoned
            + self
                .partials
                .iter()
                .map(|partial| partial.fragments)
                .sum::<u64>()
    }
}
