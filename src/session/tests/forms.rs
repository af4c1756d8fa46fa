//! The quick way for the parts of a form gives what the general one does.

use proptest::prelude::*;

use super::opening;
use crate::base::{Side, Stamp};
use crate::event::SessionStart;
use crate::fuzz::seeded;
use crate::net::{EndReason, StreamEvent};
use crate::secrets::Patience;
use crate::session::pipeline::Pipeline;
use crate::settings::Settings;
use crate::sink::{Decoded, Frames, Needs, Secrets, Sink, Steps};

/// Both sides agree on DET and on the facilities for forms, by RFC 1043.
const AGREEMENT: &[u8] = b"\xff\xfd\x14\xff\xfb\x14\
    \xff\xfa\x14\x03\x20\xff\xf0\xff\xfa\x14\x04\xfe\x3f\xff\xf0";

/// Has every result written out in full.
struct Results {
    needs: Needs,
    lines: Vec<String>,
}

impl Results {
    fn add(&mut self, result: impl std::fmt::Debug) {
        self.lines.push(format!("{result:?}"));
    }
}

impl Sink for Results {
    fn needs(&self) -> Needs {
        self.needs
    }

    fn take(&mut self, decoded: Decoded<'_>) {
        match decoded {
            Decoded::Event(event) => self.add(event),
            Decoded::Finding(finding) => self.add(finding),
            Decoded::Frame(frame) => self.add(frame),
            Decoded::Step(step) => self.add(step),
            Decoded::End(summary) => self.add(summary),
            _ => {}
        }
    }
}

fn results(turns: &[(Side, Vec<u8>)], secrets: Secrets, urgent: Option<usize>) -> Vec<String> {
    let needs = Needs {
        events: true,
        findings: true,
        frames: Frames::All,
        steps: Steps::Entered,
        logins: true,
        summary: true,
        secrets,
        ..Needs::default()
    };
    let at = Stamp::default();
    let start = SessionStart {
        session: 1,
        at,
        opening: opening(),
    };
    let mut pipeline = Pipeline::new(start, &Settings::default(), needs, Patience::File);
    let lines = Vec::new();
    let mut results = Results { needs, lines };
    for (from, bytes) in turns {
        pipeline.stream(at, *from, StreamEvent::Data { bytes, urgent }, &mut results);
    }
    pipeline.close(at, EndReason::Closed, &mut results);
    results.lines
}

fn piece() -> impl Strategy<Value = Vec<u8>> {
    let subcommand = |body: Vec<u8>| [b"\xff\xfa\x14", &body[..], b"\xff\xf0"].concat();
    let small = || prop_oneof![9 => 0..4u8, 1 => any::<u8>()];
    // Protected, for input, hidden, and any other.
    let map = prop_oneof![Just(0x09), Just(0x01), Just(0x00), any::<u8>()];
    // GO-AHEAD twice, WONT and WILL DET, ERASE-SCREEN, DATA-TRANSMIT, RFC 731's FORMAT-DATA, a
    // doubled IAC, and the start of a subcommand.
    let others: Vec<&[u8]> = vec![
        b"\xff\xf9",
        b"\xff\xf9",
        b"\xff\xfc\x14",
        b"\xff\xfb\x14",
        b"\xff\xfa\x14\x1d\xff\xf0",
        b"\xff\xfa\x14\x1c\x00\x01\xff\xf0",
        b"\xff\xfa\x14\x23\x01\x00\x08\xff\xf0",
        b"\xff\xff",
        b"\xff\xfa\x14",
    ];
    prop_oneof![
        3 => (small(), small()).prop_map(move |(x, y)| subcommand(vec![5, x, y])),
        3 => (map, small(), 0..20u8)
            .prop_map(move |(map, more, count)| subcommand(vec![36, map, more, 0, count])),
        2 => Just(subcommand(vec![39])),
        3 => "(secret|[a-z :]{1,20}|é|\r\n)".prop_map(String::into_bytes),
        3 => prop::sample::select(others).prop_map(Vec::from),
    ]
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn the_parts_of_a_form_are_events_like_any_other(
        turns in prop::collection::vec(prop::collection::vec(piece(), 1..12), 1..8),
        secrets in prop::sample::select(vec![Secrets::Ignore, Secrets::Mask]),
    ) {
        let sides = [Side::Server, Side::Client].into_iter().cycle();
        let agreement = [AGREEMENT.to_vec(), AGREEMENT.to_vec()];
        let bytes = agreement.into_iter().chain(turns.iter().map(|pieces| pieces.concat()));
        let turns: Vec<_> = sides.zip(bytes).collect();
        // While an urgent byte is still to come, every event takes the general way.
        let never_reached = Some(1 << 30);
        prop_assert_eq!(results(&turns, secrets, None), results(&turns, secrets, never_reached));
    }
}
