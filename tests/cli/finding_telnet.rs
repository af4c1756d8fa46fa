//! Which connections are Telnet, which are read, and which end is the terminal.

use crate::harness::*;
use crate::wire::*;

fn on_port(port: u16, talk: &Talk) -> Input {
    let ends = ends("192.0.2.10:40001", &format!("192.0.2.20:{port}"));
    let frame = |segment: &Segment| (segment.pause_ms * 1000 + 20_000, segment.packet(ends));
    Input::new(pcap_paced(101, talk.plain_segments().iter().map(frame)))
}

/// The same turns, on a connection that the host has made.
pub fn dialed_out(talk: &Talk) -> Talk {
    let mut reversed = talk.clone();
    for turn in &mut reversed.turns {
        turn.who = if turn.who == Client { Server } else { Client };
    }
    reversed
}

fn login(opening: Talk) -> Talk {
    opening
        .server()
        .say("login: ")
        .types("nora")
        .server()
        .say("\r\nPassword: ")
        .types_unseen("Maple-58")
        .server()
        .say("\r\n$ ")
}

#[test]
fn a_banner_may_come_before_the_negotiation() {
    let banner = || {
        Talk::default()
            .server()
            .say("Welcome\r\n\0\0Name: ")
            .ga()
            .client()
            .say("mira\r\n")
            .server()
            .say("Password: ")
    };
    for talk in [
        banner().option(WILL, ECHO).client().option(DO, ECHO),
        banner().option(WILL, ECHO).option(WILL, 3),
        banner()
            .option(WILL, ECHO)
            .client()
            .say("x\r\n")
            .server()
            .option(WONT, ECHO),
    ] {
        on_port(4000, &talk).assert_streams("", &talk);
    }
}

#[test]
fn a_file_behind_a_header_is_no_negotiation() {
    let answer = |bytes: &[u8]| {
        Talk::default()
            .client()
            .say("FETCH\r\n")
            .server()
            .say("OK\r\n\r\n")
            .say(bytes)
    };
    // MP3, UTF-16, and binary data with a negotiation's bytes in it.
    for bytes in [
        &b"\xff\xfb\x30\xc4\0\0"[..],
        b"\xff\xfe1\x002\0",
        b"a\0\xff\xfb\x01\xff\xfb\x03",
    ] {
        on_port(4000, &answer(bytes))
            .run("sessions")
            .exits(0)
            .says("no Telnet");
    }
}

#[test]
fn the_negotiation_shows_a_host_that_dials_out() {
    let host = || Talk::default().server();
    for opening in [
        Talk::echoing(),
        Talk::echoing().client().say("\r\0"),
        Talk::echoing().server().say("booting\r\n").after_ms(9000),
        host()
            .option(DO, ECHO)
            .option(DO, NAWS)
            .option(WILL, ECHO)
            .client()
            .option(WILL, NAWS)
            .option(DO, ECHO),
        Talk::default()
            .client()
            .option(WILL, TTYPE)
            .server()
            .option(DO, TTYPE)
            .option(WILL, ECHO)
            .client()
            .option(DO, ECHO),
        host()
            .say("Welcome\r\n")
            .server()
            .option(WILL, ECHO)
            .client()
            .option(DO, ECHO),
    ] {
        let talk = login(opening);
        for port in [23, 13370] {
            let input = on_port(port, &dialed_out(&talk));
            input.assert_streams("", &talk);
            assert_eq!(input.rows("sessions")[0]["server"], "192.0.2.10:40001");
            assert_eq!(input.rules(""), ["roles-reversed"]);
            input
                .run("screens")
                .exits(0)
                .says("Password:")
                .says("--roles normal")
                .never_says("Maple");
            assert_eq!(input.screens(""), Input::of(&talk).screens(""));
            input.assert_streams("--roles normal", &dialed_out(&talk));
        }
    }
}

#[test]
fn a_negotiation_in_pieces_shows_a_host_that_dials_out() {
    let talk = login(Talk::echoing());
    for segment_bytes in [1, 2] {
        let segments = dialed_out(&talk).segments(segment_bytes, [1, 1]);
        let input = Input::new(capture_of(&segments));
        input.assert_streams("", &talk);
        assert_eq!(input.rules(""), ["roles-reversed"]);
    }
}

#[test]
fn a_client_that_offers_to_echo_stays_the_client() {
    let offer = || Talk::default().client().option(WILL, ECHO);
    for opening in [
        offer().server().option(DO, ECHO),
        offer()
            .option(WILL, TTYPE)
            .say("ahead")
            .server()
            .option(DO, ECHO),
        offer()
            .say("ahead")
            .server()
            .option(DO, ECHO)
            .option(WILL, ECHO),
        Talk::default()
            .client()
            .say("ahead")
            .server()
            .option(DO, ECHO),
    ] {
        let talk = login(opening);
        Input::of(&talk).assert_streams("", &talk);
    }
}

#[test]
fn a_flag_gives_the_roles_that_the_opening_does_not() {
    let late = |talk: Talk| {
        talk.option(DO, TTYPE)
            .client()
            .option(WILL, TTYPE)
            .sub(TTYPE, b"\0xterm")
    };
    let talk = late(login(Talk::default()));
    let input = Input::of(&dialed_out(&talk));
    assert_eq!(input.rules(""), ["roles-doubtful"]);
    let trace = Input::new(input.run("decode --json --reveal").exits(0).out);
    for input in [input, trace] {
        input.assert_streams("--roles reversed", &talk);
        assert_eq!(input.rules("--roles reversed"), [""; 0]);
    }
}

#[test]
fn host_picks_sessions_from_captures_and_traces() {
    let frames = [1, 2, 3].into_iter().flat_map(|host| {
        let ends = ends("10.0.0.9:4000", &format!("10.0.0.{host}:23"));
        let segments = Talk::echoing()
            .server()
            .say(format!("host {host}"))
            .plain_segments();
        segments
            .into_iter()
            .map(move |segment| segment.packet(ends))
    });
    let capture = Input::new(pcap(101, frames));
    for input in [
        &capture,
        &Input::new(capture.run("decode --json").exits(0).out),
    ] {
        assert_eq!(
            input.screens("--host 10.0.0.1 --host 10.0.0.3"),
            ["host 1", "host 3"]
        );
        assert_eq!(input.screens("--host 10.0.0.9").len(), 3);
        assert_eq!(input.screens("--host 10.0.0.2 --session 1"), ["host 2"]);
    }
    capture
        .run("sessions --host 10.0.0.7")
        .exits(0)
        .says("no Telnet")
        .never_says("--port");
    capture
        .run("sessions --host 10.0.0.2 -w part.pcapng")
        .exits(0)
        .says("of other hosts");
    assert_eq!(
        Input::new(capture.read("part.pcapng")).screens(""),
        ["host 2"]
    );
}

#[test]
fn a_binary_protocol_on_port_23_has_a_finding_and_no_lines() {
    let talk = Talk::default()
        .client()
        .say([0, 0, 0, 1])
        .server()
        .say(b"\0\x24\x02\x01ok\r\n");
    let talk = talk
        .client()
        .say(b"\x05\0token\r\n")
        .client()
        .say("plain\r\n");
    let input = Input::of(&talk);
    input.assert_streams("", &talk);
    let trace = Input::new(input.run("decode --json --reveal").exits(0).out);
    for input in [input, trace] {
        assert_eq!(input.faults(""), ["client:not-telnet"]);
        assert!(input.rows("typed").is_empty());
        assert!(input.screens("").is_empty());
        assert!(!input.rows("typed --encoding latin-1").is_empty());
    }
}

#[test]
fn a_capture_that_begins_within_a_binary_file_is_read_from_the_next_text() {
    let talk = Talk::default()
        .server()
        .say(b"\x7fELF\x02\x01\x01\0\0\0\x03\0")
        .server()
        .say("\r\nhost$ ");
    let segments = talk.types("ls").server().say("\r\n").plain_segments();
    assert_eq!(
        Input::new(capture_of(&segments[3..])).rows("typed")[0]["text"],
        "ls"
    );
}
