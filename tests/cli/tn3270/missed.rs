//! Captures that begin late, have gaps, or hold one direction.

use super::*;
use crate::wire::{Client, DO, Segment, Server, TTYPE, WILL, capture_of, ends, ethernet, pcap};

/// The segments of this size, from the `skipped`th with data after the negotiation.
fn joined_late(
    start: fn() -> Talk,
    add: impl Fn(Talk) -> Talk,
    size: usize,
    skipped: usize,
) -> Input {
    let mut segments = add(start()).segments(size, [1, 1]);
    let with_data = |segment: &Segment| !segment.payload.is_empty();
    segments.retain(with_data);
    let negotiation = start()
        .segments(size, [1, 1])
        .into_iter()
        .filter(with_data)
        .count();
    Input::new(capture_of(&segments[negotiation + skipped..]))
}

#[test]
fn a_late_capture_is_drawn_from_the_next_erase_write() {
    let session = |talk: Talk| {
        let talk = talk
            .host(Rec::write(FREE).label(1, 5, "Old message"))
            .terminal(signed_on());
        talk.host(sign_on()).terminal(signed_on())
    };
    for start in [plain, extended] {
        let input = joined_late(start, session, 1400, 0);
        assert_eq!(input.rows("sessions")[0]["kind"], "tn3270");
        assert_eq!(
            input.screens(""),
            [" User ===>| Password:", " User ===>  alice| Password:"]
        );
        assert_eq!(input.forms(""), ["=null|=null", "User=alice|Password=null"]);
        assert_eq!(input.rules(""), ["not-drawn"]);
        assert_kept(&input, "", PASSWORD);
    }
}

#[test]
fn a_capture_may_begin_at_any_segment() {
    let session = |talk: Talk| {
        talk.host(sign_on())
            .terminal(signed_on())
            .host(says("Welcome").label(1, 1, "in"))
    };
    for start in [plain, extended] {
        let with_data = |talk: Talk| {
            talk.segments(24, [1, 1])
                .iter()
                .filter(|segment| !segment.payload.is_empty())
                .count()
        };
        let before_welcome =
            with_data(start().host(sign_on()).terminal(signed_on())) - with_data(start());
        for skipped in 0..=before_welcome {
            let input = joined_late(start, session, 24, skipped);
            assert_eq!(
                input.screens("").last().unwrap(),
                " Welcome| in",
                "from segment {skipped}"
            );
            assert_eq!(input.faults(""), [""; 0], "from segment {skipped}");
            let redacted = stream(&input.rows("decode"), "client");
            assert!(
                !contains(&redacted, ebcdic("Word")),
                "from segment {skipped}"
            );
        }
    }
}

#[test]
fn a_late_capture_is_found_on_any_port() {
    let talk = Talk::new(2355).host(sign_on()).terminal(signed_on());
    let ends = crate::wire::ends("192.0.2.1:50000", "192.0.2.2:3270");
    let segments = talk.plain_segments();
    let packets = segments[3..]
        .iter()
        .map(|segment| crate::wire::ethernet(&segment.packet(ends)));
    let input = Input::new(crate::wire::pcap(1, packets));
    assert_eq!(input.forms(""), ["User=alice|Password=null"]);
}

#[test]
fn no_lost_segment_shows_a_password_or_makes_a_false_finding() {
    for start in [plain, extended] {
        let other = Rec::erase_write()
            .label(1, 1, "Search")
            .entry(12, 1, 16, INPUT);
        let talk = start()
            .host(other)
            .host(sign_on())
            .terminal(signed_on())
            .host(says("Next"))
            .host(says("Last"));
        let segments = talk.segments(9, [1, 1]);
        let first = start().segments(9, [1, 1]).len() - 3;
        let last = segments.len() - 6;
        for lost in first..last {
            let mut kept = segments.clone();
            kept.remove(lost);
            let input = Input::new(capture_of(&kept));
            let redacted = stream(&input.rows("decode"), "client");
            for piece in ebcdic(PASSWORD).windows(3) {
                assert!(!contains(&redacted, piece), "without segment {lost}");
            }
            input
                .run("screens")
                .exits(0)
                .never_says("Word")
                .never_says("s3c");
            assert_eq!(
                input.faults(""),
                [""; 0],
                "without segment {lost}:\n{}",
                input.run("decode").exits(0).out
            );
        }
    }
}

#[test]
fn frames_after_a_gap_say_so_until_the_screen_is_erased() {
    let talk = plain().host(says("A"));
    let lost = talk.plain_segments().len() - 3;
    let talk = talk
        .host(Rec::write(FREE).label(1, 1, "B"))
        .host(Rec::write(FREE).label(1, 2, "C"))
        .host(says("D"));
    let mut segments = talk.plain_segments();
    segments.remove(lost);
    let frames = Input::new(capture_of(&segments)).rows("screens");
    let seen: Vec<_> = frames
        .iter()
        .map(|frame| (screen(frame), frame["incomplete"] == true))
        .collect();
    assert_eq!(
        seen,
        [
            (" A".into(), false),
            (" A|| C".into(), true),
            (" D".into(), false)
        ]
    );
}

#[test]
fn one_direction_is_read_as_far_as_it_goes() {
    for start in [plain, extended] {
        let segments = start()
            .host(sign_on())
            .terminal(signed_on())
            .plain_segments();
        let only = |who| {
            let mut segments = segments.clone();
            segments.retain(|segment| segment.who == who);
            Input::new(capture_of(&segments))
        };
        assert_eq!(only(Server).screens(""), [" User ===>| Password:"]);
        assert_eq!(only(Client).faults(""), [""; 0]);
        assert_kept(&only(Client), "", PASSWORD);
    }
}

#[test]
fn a_record_that_the_capture_cuts_short_is_shown_as_far_as_it_goes() {
    let mut talk = plain().host(sign_on()).terminal(signed_on());
    talk.turns
        .last_mut()
        .unwrap()
        .bytes
        .truncate(signed_on().0.len());
    let input = Input::of(&talk);
    input.run("decode").exits(0).says("incomplete=true");
    assert_eq!(input.forms(""), ["User=alice|Password=null"]);
    assert_kept(&input, "", PASSWORD);
}

#[test]
fn records_are_known_after_a_syn_with_no_negotiation() {
    for rfc in [1576, 2355] {
        let talk = Talk::new(rfc).host(sign_on()).terminal(signed_on());
        for server in ["192.0.2.20:23", "192.0.2.20:3270"] {
            let ends = ends("192.0.2.10:40001", server);
            let segments = talk.segments(16, [1, 1]);
            let input = Input::new(pcap(
                1,
                segments
                    .iter()
                    .map(|segment| ethernet(&segment.packet(ends))),
            ));
            assert_eq!(
                input.forms(""),
                ["User=alice|Password=null"],
                "{rfc} {server}"
            );
            assert!(input.rules("").is_empty());
            assert_kept(&input, "", PASSWORD);
        }
    }
}

#[test]
fn a_host_may_begin_its_screen_before_the_terminal_has_answered() {
    let record = sign_on().on_wire();
    for cut in 1..record.len() {
        let mut talk = Talk::new(1576).server().option(DO, TTYPE).sub(TTYPE, &[1]);
        for option in [BINARY_OPTION, END_OF_RECORD] {
            talk = talk.option(WILL, option).option(DO, option);
        }
        talk = talk
            .say(&record[..cut])
            .client()
            .option(WILL, TTYPE)
            .sub(TTYPE, b"\0IBM-3278-2");
        for option in [BINARY_OPTION, END_OF_RECORD] {
            talk = talk.option(DO, option).option(WILL, option);
        }
        let input = Input::of(&talk.server().say(&record[cut..]));
        assert_eq!(input.screens(""), [" User ===>| Password:"], "cut at {cut}");
    }
}
