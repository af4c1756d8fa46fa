//! The reassembler against a naive model.

use std::net::Ipv4Addr;

use proptest::prelude::*;

use super::StreamEvent;
use super::reassembly::Reassembler;
use super::segment::{SYN, Segment};
use crate::base::{Side, Stamp};
use crate::fuzz::seeded;

fn segment(seq: u32, flags: u8, payload: &[u8]) -> Segment<'_> {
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

    /// The model is an array in which the first copy of each byte stays, and a byte that never came is `None`.
    #[test]
    fn the_stream_is_the_first_copy_of_each_byte(
        first in prop_oneof![any::<u32>(), u32::MAX - 100..],
        pieces in prop::collection::vec((0..100usize, prop::collection::vec(any::<u8>(), 2..20)), 1..25),
    ) {
        let (mut model, mut stream) = (Vec::new(), Vec::new());
        let mut out = |_: Side, _: Stamp, event: StreamEvent<'_>| match event {
            StreamEvent::Gap(length) => stream.extend((0..length).map(|_| None)),
            event => stream.extend(event.bytes().iter().copied().map(Some)),
        };
        let mut reassembler = Reassembler::default();
        reassembler.add(Side::Client, &segment(first, SYN, &[]), Stamp::default(), &mut out);
        for (offset, bytes) in &pieces {
            model.resize(model.len().max(offset + bytes.len()), None);
            model[*offset..].iter_mut().zip(bytes).for_each(|(cell, &byte)| *cell = cell.or(Some(byte)));
            reassembler.add(Side::Client, &segment(first.wrapping_add(1 + *offset as u32), 0, bytes), Stamp::default(), &mut out);
        }
        reassembler.finish(Stamp::default(), &mut out);
        prop_assert_eq!(stream, model);
    }
}
