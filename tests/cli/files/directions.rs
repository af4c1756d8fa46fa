//! Captures whose two directions are stamped by two clocks, or written in batches.

use super::*;

const TYPED: [&str; 4] = ["login: nora", "Password: null", "$ id", "$ reboot"];

fn echoed() -> Vec<Captured> {
    usual(&shell("nora", &["id", "reboot"]), 1000)
}

/// Without negotiation or echo, so that only the order tells the name from the password.
fn scripted() -> Vec<Captured> {
    let exchange = [
        ("login: ", "nora"),
        ("Password: ", PASSWORD),
        ("$ ", "id"),
        ("$ ", "reboot"),
    ];
    let answer =
        |talk: Talk, (prompt, line)| talk.server().say(prompt).client().say(line).say("\r\n");
    usual(&exchange.into_iter().fold(Talk::default(), answer), 1000)
}

#[track_caller]
fn assert_in_order(packets: &[Captured], like: &[Captured], what: &str) {
    let (input, clean) = (Input::new(file_of(packets)), Input::new(file_of(like)));
    assert_eq!(typed_lines(&input.rows("typed")), TYPED, "{what}");
    assert_eq!(input.screens(""), clean.screens(""), "{what}");
    assert_eq!(input.rules(""), ["directions-skewed"], "{what}");
    assert_eq!(input.rows("sessions")[0]["reason"], "closed", "{what}");
}

#[test]
fn the_acknowledgements_give_the_order_whichever_clock_is_ahead() {
    for packets in [echoed(), scripted()] {
        for early in [Client, Server] {
            for millis in [50, 3000, 110_000] {
                let two_clocks = early_by(&packets, early, millis);
                let what = format!("{early:?} by {millis} ms");
                assert_in_order(&by_time(two_clocks.clone()), &packets, &what);
                assert_in_order(&two_clocks, &packets, &format!("{what}, in true order"));
            }
        }
    }
}

#[test]
fn directions_that_are_written_in_batches_are_put_in_order() {
    let packets = echoed();
    for first in [Client, Server] {
        for size in [4, 20, 1000] {
            let mut batches = packets.clone();
            for batch in batches.chunks_mut(size) {
                batch.sort_by_key(|packet| packet.from != first);
            }
            assert_in_order(&batches, &packets, &format!("{first:?} first, by {size}"));
            let times = |packets| column(&Input::new(file_of(packets)).rows("typed"), "time");
            assert_eq!(times(&batches), times(&packets));
        }
    }
}

#[test]
fn the_early_times_are_moved_later_and_a_note_says_so() {
    let input = Input::new(file_of(&by_time(early_by(&echoed(), Server, 3020))));
    let times = column(&input.rows("decode --reveal"), "time");
    assert!(times.is_sorted(), "{times:?}");
    input
        .run("typed")
        .exits(0)
        .says("the server's packets are stamped up to 3.000 s before");
}

#[test]
fn a_late_start_a_reset_and_a_retransmission_bear_the_skew_too() {
    let mut segments = shell("nora", &["id", "reboot"]).plain_segments();
    segments.truncate(segments.len() - 2);
    segments.last_mut().unwrap().flags = RST | ACK;
    let mut packets = captured(&segments, usual_ends(), 1000);
    // The prompt for the password is lost on its way, and sent again after the next segment.
    let prompt = packets
        .iter()
        .position(|packet| contains(&packet.frame, "Password"))
        .unwrap();
    let mut later = segments[prompt].clone();
    later.seq += later.payload.len() as u32;
    later.payload.clear();
    packets.insert(prompt, packets[prompt].clone());
    packets[prompt].frame = ethernet(&later.packet(usual_ends()));
    for early in [Client, Server] {
        for start in [0, 3] {
            let skewed = by_time(early_by(&packets[start..], early, 30_000));
            let input = Input::new(file_of(&skewed));
            assert_eq!(
                typed_lines(&input.rows("typed")),
                TYPED,
                "{early:?} from {start}"
            );
            assert_eq!(column(&input.rows("sessions"), "reason"), ["reset"]);
        }
    }
}

#[test]
fn a_clock_that_steps_back_is_no_skew() {
    let mut packets = echoed();
    for packet in &mut packets[30..] {
        packet.micros -= 5_000_000;
    }
    let input = Input::new(file_of(&packets));
    assert!(input.rules("").is_empty());
    for row in input.rows("typed") {
        let micros = packets[row["packet"].as_u64().unwrap() as usize - 1].micros;
        assert!(text(&row["time"]).ends_with(&format!(
            "{:02}.{:06}Z",
            micros / 1_000_000 % 60,
            micros % 1_000_000
        )));
    }
}

#[test]
fn past_the_limit_the_input_is_kept_and_not_shown() {
    let mut talk = shell("nora", &["id"]);
    for _ in 0..40 {
        talk = talk.server().say("tick\r\n").after_ms(20_000);
    }
    let input = Input::new(file_of(&by_time(early_by(
        &usual(&talk, 1000),
        Server,
        600_000,
    ))));
    input.assert_streams("", &talk);
    let trace = Input::new(input.run("decode --json --reveal").exits(0).out);
    for input in [input, trace] {
        input
            .run("typed")
            .exits(0)
            .says("the limit is 120 s")
            .never_says(PASSWORD);
        assert!(!contains(
            &stream(&input.rows("decode"), "client"),
            PASSWORD
        ));
    }
}

#[test]
fn one_direction_alone_is_read_without_a_finding() {
    let talk = (0..5000).fold(Talk::echoing(), |talk, _| talk.server().say([b'x'; 1000]));
    let mut packets = only_from(&usual(&talk, 0), Server);
    for packet in &mut packets {
        packet.micros /= 1000;
    }
    let input = Input::new(file_of(&packets));
    assert!(input.rules("").is_empty());
    assert_eq!(input.rows("sessions")[0]["server_bytes"], 5_000_003);
}

#[test]
fn so_do_packets_that_are_captured_twice_and_both_sides_of_a_firewall() {
    let talk = shell("nora", &["id", "reboot"]);
    for outside in [[1000, 5000], [900_000_000, 1_700_000_000]] {
        let pairs = talk
            .plain_segments()
            .into_iter()
            .zip(talk.segments(1400, outside));
        let both: Vec<_> = pairs.flat_map(<[Segment; 2]>::from).collect();
        let packets = captured(&both, usual_ends(), 1000);
        for early in [Client, Server] {
            let input = Input::new(file_of(&by_time(early_by(&packets, early, 500))));
            input.assert_streams("", &talk);
            assert_eq!(
                typed_lines(&input.rows("typed")),
                TYPED,
                "{early:?} {outside:?}"
            );
        }
    }
}

#[test]
fn a_tap_that_begins_after_the_other_leaves_a_gap_and_shows_no_password() {
    for packets in [scripted(), echoed()] {
        let after_password = packets
            .iter()
            .position(|packet| contains(&packet.frame, "$ "))
            .unwrap();
        for start in after_password - 2..packets.len() - 4 {
            let taps = [
                only_from(&packets, Client),
                only_from(&packets[start..], Server),
            ];
            let folder = Folder::new(
                ["a.pcap", "b.pcap"]
                    .into_iter()
                    .zip(taps.map(|tap| file_of(&tap))),
            );
            let events = folder.rows("decode");
            assert!(
                !contains(&stream(&events, "client"), PASSWORD),
                "from {start}"
            );
            assert!(!of_type(&events, "gap").is_empty(), "from {start}");
        }
    }
}

#[test]
fn ports_may_be_used_again_sooner_than_the_skew() {
    let users = ["nora", "omar", "pia"];
    for is_closed in [true, false] {
        let mut packets = Vec::new();
        for (user, n) in users.into_iter().zip(1..) {
            let segments = shell(user, &["id"]).segments(1400, [n * 100_000, n * 700_000_000]);
            let own = captured(&segments, usual_ends(), 1000 + 2 * u64::from(n));
            packets.extend(if is_closed { own } else { left_open(own) });
        }
        for (early, millis) in [
            (Client, 1500),
            (Server, 1500),
            (Client, 30_000),
            (Server, 30_000),
        ] {
            let input = Input::new(file_of(&by_time(early_by(&packets, early, millis))));
            assert_eq!(
                column(&input.rows("sessions"), "user"),
                users,
                "{early:?} {millis} {is_closed}"
            );
            for (user, session) in users.into_iter().zip(1..) {
                input.assert_streams(&format!("--session {session}"), &shell(user, &["id"]));
            }
        }
    }
}
