//! Reassembly, and finding Telnet among other traffic.

use serde_json::json;

use crate::harness::*;
use crate::wire::*;

fn on(ends: [std::net::SocketAddr; 2], segments: &[Segment]) -> Vec<Vec<u8>> {
    segments
        .iter()
        .map(|segment| ethernet(&segment.packet(ends)))
        .collect()
}

#[test]
fn a_disorderly_capture_reads_like_a_clean_one() {
    let talk = samples::rfc731_example();
    let clean = talk.segments(9, [1000, 5000]);
    let mut swapped = clean.clone();
    swapped[3..clean.len() - 3]
        .chunks_mut(2)
        .for_each(<[_]>::reverse);
    let altered = |segment: &Segment| Segment {
        payload: vec![b'!'; segment.payload.len()],
        ..segment.clone()
    };
    let keep_alive = |segment: &Segment| Segment {
        seq: segment.seq + segment.payload.len() as u32 - 1,
        payload: vec![0],
        ..segment.clone()
    };
    let followed_by = |extra: &dyn Fn(&Segment) -> Segment| -> Vec<_> {
        clean
            .iter()
            .flat_map(|segment| {
                std::iter::once(segment.clone())
                    .chain((!segment.payload.is_empty()).then(|| extra(segment)))
            })
            .collect()
    };
    let expected = Input::of(&talk).screens("");
    for (name, segments) in [
        ("a byte a segment", talk.segments(1, [1, 1])),
        ("swapped, also between the directions", swapped),
        (
            "duplicates from a mirror port",
            clean
                .iter()
                .flat_map(|segment| [segment.clone(), segment.clone()])
                .collect(),
        ),
        ("the first copy wins", followed_by(&altered)),
        ("keep-alives", followed_by(&keep_alive)),
        (
            "sequence wrap",
            talk.segments(9, [u32::MAX - 20, u32::MAX - 90]),
        ),
        ("no handshake", clean[3..].to_vec()),
        (
            "SYN-ACK first",
            [&clean[1..2], &clean[..1], &clean[2..]].concat(),
        ),
        (
            "a late SYN",
            [&clean[..9], &clean[..1], &clean[9..]].concat(),
        ),
    ] {
        let input = Input::new(capture_of(&segments));
        input.assert_streams("", &talk);
        assert_eq!(input.screens(""), expected, "{name}");
    }
}

#[test]
fn lost_bytes_are_a_gap_and_decoding_goes_on() {
    let mut segments = Talk::echoing()
        .server()
        .say("one ")
        .server()
        .say("two ")
        .server()
        .say("three")
        .plain_segments();
    segments.remove(6);
    let events = Input::new(capture_of(&segments)).rows("decode --type gap,data");
    assert_eq!(
        (
            &events[1]["bytes"],
            &events[2]["text"],
            &events[2]["offset"]
        ),
        (&json!(4), &json!("three"), &json!(11))
    );
}

#[test]
fn the_urgent_byte_stays_in_the_stream() {
    let talk = Talk::echoing().client().say([b'a', 255, 242, b'b']);
    let mut segments = talk.plain_segments();
    (segments[5].flags, segments[5].urgent) = (ACK | URG, 3);
    let input = Input::new(capture_of(&segments));
    input.assert_streams("", &talk);
    assert_eq!(input.rows("decode --name DM")[0]["urgent"], 1);
}

#[test]
fn reused_ports_make_two_sessions() {
    let [mut first, second] = [("one", 1000), ("two", 900_000)].map(|(word, start)| {
        Talk::echoing()
            .server()
            .say(word)
            .segments(99, [start, start])
    });
    first.truncate(first.len() - 3);
    let input = Input::new(capture_of(&[first, second].concat()));
    assert_eq!(input.screens(""), ["one", "two"]);
    assert_eq!(input.rows("sessions")[0]["reason"], "ports-reused");
}

#[test]
fn many_sessions_at_once_stay_apart() {
    let sessions: Vec<_> = (1..=50)
        .map(|n| {
            on(
                ends(&format!("10.0.0.{n}:4000"), "10.1.1.1:23"),
                &Talk::echoing()
                    .server()
                    .say(format!("host {n}"))
                    .segments(2, [n, n]),
            )
        })
        .collect();
    let input = Input::new(pcap(
        1,
        (0..20).flat_map(|n| {
            sessions
                .iter()
                .filter_map(move |frames| frames.get(n).cloned())
        }),
    ));
    assert_eq!(
        input.screens("--last --session 7,42"),
        ["host 7", "host 42"]
    );
    assert_eq!(
        input
            .rows("sessions")
            .iter()
            .map(|session| session["session"].as_u64().unwrap())
            .collect::<Vec<_>>(),
        Vec::from_iter(1..=50)
    );
    input
        .run("screens --session 51")
        .exits(2)
        .says("no session 51");
}

#[test]
fn the_server_is_known_without_a_syn() {
    let segments = Talk::default().server().say("late").plain_segments();
    assert_eq!(
        Input::new(capture_of(&segments[3..])).rows("sessions")[0]["server"],
        "192.0.2.20:23"
    );
}

#[test]
fn telnet_is_found_by_its_opening_or_by_port() {
    let elsewhere = |talk: Talk| {
        Input::new(pcap(
            1,
            on(
                ends("[2001:db8::1]:5000", "[2001:db8::2]:7001"),
                &talk.plain_segments(),
            ),
        ))
    };
    assert_eq!(
        elsewhere(Talk::echoing()).rows("sessions")[0]["server"],
        "[2001:db8::2]:7001"
    );
    let silent = elsewhere(Talk::default().server().say("no negotiation"));
    silent
        .run("sessions")
        .exits(0)
        .says("1 other TCP connection")
        .says("--port 7001");
    assert_eq!(silent.screens("--port 7001"), ["no negotiation"]);
    assert!(
        elsewhere(
            Talk::default()
                .client()
                .say("GET / HTTP/1.0\r\n\r\n")
                .server()
                .say([255, DO, 1])
        )
        .rows("sessions")
        .is_empty()
    );
}

#[test]
fn who_closed_first_is_kept_in_a_trace_and_in_an_export() {
    for (first, name) in [(Client, "client"), (Server, "server")] {
        let input = Input::new(Talk::echoing().capture_closed_by(first, 0));
        input.run("export -o out.pcapng").exits(0);
        let trace = Input::new(input.run("decode --json").exits(0).out);
        for copy in [Input::new(input.read("out.pcapng")), trace] {
            assert_eq!(of_type(&copy.rows("decode"), "end")[0]["closed_by"], name);
        }
    }
}

#[test]
fn both_sides_of_a_firewall_that_shifts_numbers_are_one_session() {
    let talk = samples::rfc731_example();
    let inside = talk.segments(9, [1000, 5000]);
    for first in [
        [900_000_000, 3_000_000_000],
        [5_000_000, 300_000],
        [1000, 70_000_000],
        [101_000, 9000],
    ] {
        let outside = talk.segments(9, first);
        // Each segment is first seen on its sender's side.
        let pairs = inside
            .iter()
            .zip(&outside)
            .map(|(inside, outside)| match inside.who {
                Client => [inside.clone(), outside.clone()],
                Server => [outside.clone(), inside.clone()],
            });
        let both: Vec<_> = pairs.flatten().collect();
        let mut with_losses = both.clone();
        with_losses.remove(41);
        with_losses.remove(30);
        let mut captures = vec![&both[..], &with_losses];
        if first[0] > 1 << 20 {
            let after_handshake = &both[6..];
            captures.push(after_handshake);
        }
        for segments in captures {
            let input = Input::new(capture_of(segments));
            input.assert_streams("", &talk);
            input
                .run("check")
                .exits_by_findings()
                .never_says("capture-gap");
        }
    }
}

#[test]
fn a_keep_alives_filler_never_stands_for_the_real_byte() {
    let talk = Talk::echoing()
        .server()
        .say("abc")
        .server()
        .say("d")
        .server()
        .say("efg")
        .client()
        .say("x");
    let clean = talk.plain_segments();
    let filler_for = |segment: &Segment, filler: u8| Segment {
        seq: segment.seq + segment.payload.len() as u32 - 1,
        payload: vec![filler],
        ..segment.clone()
    };
    for (real, before, filler) in [(7, 6, 0), (7, 7, 0), (7, 7, b'?'), (6, 6, 0), (6, 5, b'?')] {
        let mut segments = clean.clone();
        segments.insert(before, filler_for(&clean[real], filler));
        Input::new(capture_of(&segments)).assert_streams("", &talk);
    }

    // The capture has missed the last byte, and the keep-alive comes long after its acknowledgement.
    let talk = Talk::echoing()
        .server()
        .say("abc")
        .server()
        .say("d")
        .client()
        .say("x");
    let mut segments = talk.plain_segments();
    let lost = segments.remove(6);
    let keep_alive = Segment {
        pause_ms: 60_000,
        ..filler_for(&lost, 0)
    };
    segments.insert(7, keep_alive);
    let events = Input::new(capture_of(&segments)).rows("decode");
    assert_eq!(of_type(&events, "gap")[0]["bytes"], 1);
    assert!(stream(&events, "server").ends_with(b"abc"));
}

#[test]
fn two_copies_that_differ_are_a_finding() {
    let talk = Talk::echoing()
        .client()
        .say("ls old.log\r\n")
        .client()
        .say("pwd\r\n");
    let clean = talk.server().say("ok").plain_segments();
    let (first, next) = (&clean[5], &clean[6]);
    let copy = |skipped: u32, bytes: &str| Segment {
        seq: first.seq + skipped,
        payload: bytes.into(),
        ..first.clone()
    };
    let with = |at: usize, extra: &[Segment]| [&clean[..at], extra, &clean[at..]].concat();
    let behind_hole = [next.clone(), copy(12, "who")];
    for (name, segments, packet) in [
        ("at once", with(6, &[copy(0, "rm old.log\r\n")]), Some(7)),
        (
            "a part, after the answer",
            with(8, &[copy(3, "new")]),
            Some(9),
        ),
        (
            "reaching into new bytes",
            with(6, &[copy(7, "txt\r\npwd")]),
            Some(7),
        ),
        ("while both wait", with(5, &behind_hole), Some(7)),
        (
            "a true copy, cut anew",
            with(8, &[copy(3, "old.log\r\npw")]),
            None,
        ),
        ("a keep-alive", with(8, &[copy(16, "?")]), None),
    ] {
        let findings = Input::new(capture_of(&segments)).findings("");
        let mut found = findings
            .iter()
            .filter(|finding| finding["rule"] == "copies-differ");
        let first = found
            .next()
            .map(|finding| json!([finding["from"], finding["packet"]]));
        assert_eq!(
            first,
            packet.map(|packet| json!(["client", packet])),
            "{name}"
        );
    }
    let forged = Input::new(capture_of(&with(6, &[copy(0, "rm")])));
    forged
        .run("typed")
        .exits(0)
        .says("other bytes than an earlier one");
}
