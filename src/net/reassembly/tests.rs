//! The reassembler against a naive model.

use std::net::Ipv4Addr;

use proptest::collection::vec;
use proptest::prelude::*;

use super::Reassembler;
use crate::base::{Side, Stamp};
use crate::fuzz::seeded;
use crate::net::StreamEvent;
use crate::net::clock::Arrival;
use crate::net::segment::{Segment, TcpFlags};

fn segment(seq: u32, flags: TcpFlags, payload: &[u8]) -> Segment<'_> {
    let end = (Ipv4Addr::LOCALHOST.into(), 23);
    Segment {
        source: end,
        destination: end,
        scope: Default::default(),
        seq,
        ack: 0,
        flags,
        urgent_pointer: 0,
        payload,
        missing: 0,
    }
}

proptest! {
    #![proptest_config(seeded(3000))]

    /// The model is an array in which the first copy of each byte stays, and a byte that never
    /// came is `None`. Each later copy that differs is a fault.
    #[test]
    fn the_stream_is_the_first_copy_of_each_byte(
        syn_seq in prop_oneof![any::<u32>(), u32::MAX - 100..],
        pieces in vec((0..100usize, vec(0..2u8, 2..20)), 1..25),
    ) {
        let mut model = Vec::new();
        let mut stream = Vec::new();
        let (mut faults, mut contradictions) = (0, 0);
        let mut out = |_: Side, _: Stamp, event: StreamEvent<'_>| match event {
            StreamEvent::Fault(_) => faults += 1,
            StreamEvent::Gap(length) => stream.extend((0..length).map(|_| None)),
            event => stream.extend(event.bytes().iter().copied().map(Some)),
        };
        let at = Arrival::default();
        let mut reassembler = Reassembler::default();
        reassembler.add(Side::Client, &segment(syn_seq, TcpFlags::SYN, &[]), at, &mut out);
        for (offset, bytes) in &pieces {
            model.resize(model.len().max(offset + bytes.len()), None);
            let mut differs = false;
            for (cell, &byte) in model[*offset..].iter_mut().zip(bytes) {
                differs |= *cell.get_or_insert(byte) != byte;
            }
            contradictions += usize::from(differs);
            let seq = syn_seq.wrapping_add(1 + *offset as u32);
            reassembler.add(Side::Client, &segment(seq, TcpFlags::empty(), bytes), at, &mut out);
        }
        reassembler.finish(at.at, &mut out);
        prop_assert_eq!(stream, model);
        prop_assert_eq!(faults, contradictions);
    }
}
