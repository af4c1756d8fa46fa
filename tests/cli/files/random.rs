//! Random sessions, dealt out over files, rotations and skewed clocks.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::{Config, RngSeed};

use super::*;

#[derive(Clone, Debug)]
struct Session {
    user: String,
    commands: Vec<String>,
    is_echoed: bool,
    is_closed: bool,
    segment_bytes: usize,
    first_numbers: [u32; 2],
    delay_seconds: u64,
}

#[derive(Clone, Debug)]
struct Rotation {
    at: Index,
    clock_set_back_seconds: u64,
}

/// One run of a capture. Its sessions are on different ports, which every other run uses too.
#[derive(Clone, Debug)]
struct Run {
    sessions: Vec<Session>,
    early_side: Who,
    skew_millis: u64,
    has_two_taps: bool,
    /// A mirror port gives every packet twice.
    is_mirrored: bool,
    rotations: Vec<Rotation>,
    /// As made-up packets have, such as those of old recordings.
    has_usual_numbers: bool,
}

prop_compose! {
    fn session()(
        user in "[a-z]{3,6}",
        commands in vec("echo [0-9]{1,6}", 0..4),
        (is_echoed, is_closed, first_numbers) in any::<(bool, bool, [u32; 2])>(),
        segment_bytes in prop_oneof![Just(3), Just(1400)],
        delay_seconds in prop_oneof![Just(0), 0..4u64, 0..300u64],
    ) -> Session {
        Session { user, commands, is_echoed, is_closed, segment_bytes, first_numbers, delay_seconds }
    }
}

prop_compose! {
    fn rotation()(
        at in any::<Index>(),
        clock_set_back_seconds in prop_oneof![Just(0), 0..3u64, 0..4000u64],
    ) -> Rotation {
        Rotation { at, clock_set_back_seconds }
    }
}

prop_compose! {
    fn capture_run()(
        sessions in vec(session(), 1..4),
        early_side in prop_oneof![Just(Client), Just(Server)],
        skew_millis in prop_oneof![Just(0), 0..200u64, 0..100_000u64],
        has_two_taps in prop::bool::weighted(0.3),
        is_mirrored in prop::bool::weighted(0.2),
        rotations in vec(rotation(), 0..3),
        has_usual_numbers in any::<bool>(),
    ) -> Run {
        Run { sessions, early_side, skew_millis, has_two_taps, is_mirrored, rotations, has_usual_numbers }
    }
}

impl Session {
    /// Each prompt, and what is typed at it.
    fn exchange(&self) -> Vec<(&str, &str)> {
        let commands = self.commands.iter().map(|command| ("$", command.as_str()));
        [("login:", self.user.as_str()), ("Password:", PASSWORD)]
            .into_iter()
            .chain(commands)
            .collect()
    }

    fn talk(&self) -> Talk {
        let mut talk = if self.is_echoed {
            Talk::echoing()
        } else {
            Talk::default()
        };
        for (prompt, line) in self.exchange() {
            talk = talk.server().say(format!("\r\n{prompt} "));
            talk = match (self.is_echoed, line == PASSWORD) {
                (true, false) => talk.types(line),
                (true, true) => talk.types_unseen(line),
                (false, _) => talk.client().say(format!("{line}\r\n")),
            };
        }
        talk.server().say("\r\nbye\r\n")
    }

    fn expected(&self) -> Decoded {
        let talk = self.talk();
        let line =
            |(prompt, line): (&str, &str)| format!("{prompt} {}", line.replace(PASSWORD, "null"));
        Decoded {
            lines: self.exchange().into_iter().map(line).collect(),
            streams: [Client, Server].map(|side| talk.stream(side).escape_ascii().to_string()),
        }
    }
}

#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Decoded {
    lines: Vec<String>,
    streams: [String; 2],
}

impl Run {
    fn files(&self) -> Vec<Vec<u8>> {
        const START_SECONDS: u64 = 10_000;
        // With equal numbers too, nothing could tell whose a piece of a session is.
        let is_in_pieces = self.has_two_taps || !self.rotations.is_empty();
        let mut packets = Vec::new();
        for (session, port) in self.sessions.iter().zip(40_001..) {
            let numbers = if self.has_usual_numbers && !is_in_pieces {
                [1000, 5000]
            } else {
                session.first_numbers
            };
            let segments = session.talk().segments(session.segment_bytes, numbers);
            let ends = ends(&format!("192.0.2.10:{port}"), "192.0.2.20:23");
            let own = captured(&segments, ends, START_SECONDS + session.delay_seconds);
            packets.extend(if session.is_closed {
                own
            } else {
                left_open(own)
            });
        }
        let packets = by_time(early_by(&packets, self.early_side, self.skew_millis));

        let mut cuts: Vec<_> = self
            .rotations
            .iter()
            .map(|rotation| {
                (
                    rotation.at.index(packets.len()),
                    rotation.clock_set_back_seconds,
                )
            })
            .collect();
        cuts.sort();
        cuts.push((packets.len(), 0));
        let mut files = Vec::new();
        let (mut start, mut set_back) = (0, 0);
        for (end, step) in cuts {
            let mut part = packets[start..end].to_vec();
            part.iter_mut()
                .for_each(|packet| packet.micros -= set_back * 1_000_000);
            if self.is_mirrored {
                part = by_time([&part[..], &part].concat());
            }
            if self.has_two_taps {
                files.extend([Client, Server].map(|side| file_of(&only_from(&part, side))));
            } else {
                files.push(file_of(&part));
            }
            // Where a file may lack a direction, a step adds to the skew, which has a limit.
            let may_lack_direction = self.has_two_taps || self.skew_millis > 0;
            let step = if may_lack_direction { step % 8 } else { step };
            (start, set_back) = (end, set_back + step);
        }
        files
    }
}

fn decoded(folder: &Folder) -> Vec<Decoded> {
    let (events, typed) = (folder.rows("decode --reveal"), folder.rows("typed"));
    let of_session = |start: &Value| {
        let own = |rows: &[Value]| -> Vec<_> {
            rows.iter()
                .filter(|row| row["session"] == start["session"])
                .cloned()
                .collect()
        };
        Decoded {
            lines: typed_lines(&own(&typed)),
            streams: ["client", "server"]
                .map(|side| stream(&own(&events), side).escape_ascii().to_string()),
        }
    };
    of_type(&events, "session")
        .into_iter()
        .map(of_session)
        .collect()
}

proptest! {
    #![proptest_config(Config {
        rng_seed: RngSeed::Fixed(27),
        failure_persistence: None,
        ..Config::with_cases(60)
    })]

    #[test]
    fn each_session_comes_out_as_it_was_spoken(runs in vec(capture_run(), 1..4), names in vec(0..100u8, 18)) {
        let files = runs.iter().flat_map(Run::files).enumerate();
        let folder = Folder::new(files.map(|(n, file)| (format!("{}-{n}.pcap", names[n]), file)));
        let mut expected: Vec<_> = runs.iter().flat_map(|run| &run.sessions).map(Session::expected).collect();
        let mut decoded = decoded(&folder);
        expected.sort();
        decoded.sort();
        prop_assert_eq!(decoded, expected);
    }
}
