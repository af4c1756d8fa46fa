//! A reassembler that is made only when a connection has more than its first SYN. A flood or a
//! scan makes many that never have.

use std::cell::OnceCell;
use std::net::Ipv4Addr;
use std::ops::{Deref, DerefMut};

use super::reassembler::Reassembler;
use crate::base::Side;
use crate::net::clock::Arrival;
use crate::net::segment::{Segment, TcpFlags};

pub struct OnDemand {
    /// The sequence number of the client's SYN, which is added when the reassembler is made.
    syn: Option<(u32, Arrival)>,
    made: OnceCell<Box<Reassembler>>,
}

impl OnDemand {
    pub fn new(first_segment: &Segment<'_>, arrival: Arrival) -> OnDemand {
        OnDemand {
            syn: first_segment
                .is_bare_syn()
                .then_some((first_segment.seq, arrival)),
            made: OnceCell::new(),
        }
    }

    /// Whether the segment is the SYN that it was begun with, and no other has come.
    pub fn has_only(&self, side: Side, segment: &Segment<'_>) -> bool {
        self.made.get().is_none()
            && side == Side::Client
            && segment.is_bare_syn()
            && self.syn.is_some_and(|(seq, _)| seq == segment.seq)
    }

    /// As the reassembler's own, but it makes none.
    pub fn waiting_bytes(&self) -> usize {
        self.made.get().map_or(0, |made| made.waiting_bytes())
    }

    fn make(&self) -> Box<Reassembler> {
        let mut reassembler = Box::<Reassembler>::default();
        if let Some((seq, arrival)) = self.syn {
            let nowhere = (Ipv4Addr::UNSPECIFIED.into(), 0);
            let syn = Segment {
                source: nowhere,
                destination: nowhere,
                scope: Default::default(),
                seq,
                ack: 0,
                flags: TcpFlags::SYN,
                urgent_pointer: 0,
                payload: &[],
                missing: 0,
            };
            reassembler.add(Side::Client, &syn, arrival, &mut |_, _, _| {});
        }
        reassembler
    }
}

impl Deref for OnDemand {
    type Target = Reassembler;

    fn deref(&self) -> &Reassembler {
        self.made.get_or_init(|| self.make())
    }
}

impl DerefMut for OnDemand {
    fn deref_mut(&mut self) -> &mut Reassembler {
        self.made.get_or_init(|| self.make());
        self.made.get_mut().expect("it has just been made")
    }
}
