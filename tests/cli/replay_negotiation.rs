//! `replay` and `serve` with a peer that negotiates otherwise than the recorded one.

use std::io::Read;

use crate::harness::*;
use crate::peers::*;
use crate::replay::{assert_matches, rest};
use crate::wild_telnet::{compressing, deflated};
use crate::wire::*;

const TIMING_MARK: u8 = 6;
const LINEMODE: u8 = 34;
const CHARSET: u8 = 42;

#[test]
fn every_request_for_a_change_is_answered_however_many_there_are() {
    let mut live = Talk::echoing();
    for _ in 0..30 {
        live = live
            .server()
            .option(DO, TIMING_MARK)
            .client()
            .option(WONT, TIMING_MARK)
            .server()
            .option(WONT, ECHO)
            .client()
            .option(DONT, ECHO)
            .server()
            .option(WILL, ECHO)
            .client()
            .option(DO, ECHO);
    }
    assert_matches(&rest(Talk::echoing()), &rest(live), "");
}

/// RFC 1184, section 2.2.
#[test]
fn a_line_mode_is_acknowledged_as_it_was_proposed_and_an_acknowledgement_is_not() {
    let agreed = || {
        Talk::default()
            .server()
            .option(DO, LINEMODE)
            .client()
            .option(WILL, LINEMODE)
    };
    let mode = |talk: Talk, bits| {
        talk.server()
            .sub(LINEMODE, &[1, bits])
            .client()
            .sub(LINEMODE, &[1, bits | 4])
    };
    let live = mode(agreed(), 2)
        .server()
        .sub(LINEMODE, &[1, 2 | 4])
        .sub(LINEMODE, &[1, 2]);
    assert_matches(&rest(mode(agreed(), 3)), &rest(mode(live, 0)), "");
}

/// RFC 2066, section 3.
#[test]
fn only_a_character_set_that_is_offered_is_accepted() {
    let asked = |offer: &[u8], answer: &[u8]| {
        let agreed = Talk::default()
            .server()
            .option(DO, CHARSET)
            .client()
            .option(WILL, CHARSET);
        rest(
            agreed
                .server()
                .sub(CHARSET, offer)
                .client()
                .sub(CHARSET, answer),
        )
    };
    let recorded = asked(b"\x01;UTF-8", b"\x02UTF-8");
    assert_matches(&recorded, &asked(b"\x01 KOI8-R utf-8", b"\x02utf-8"), "");
    assert_matches(&recorded, &asked(b"\x01;KOI8-R", b"\x03"), "");
}

#[test]
fn a_late_request_for_the_window_gets_the_size_that_it_has_by_then() {
    let state = |talk: Talk, width| {
        talk.server()
            .option(DO, NAWS)
            .client()
            .option(WILL, NAWS)
            .sub(NAWS, &[0, width, 0, 24])
    };
    let resized = || {
        rest(state(Talk::default(), 90))
            .client()
            .sub(NAWS, &[0, 70, 0, 24])
            .say("x")
    };
    let again = state(
        resized()
            .server()
            .option(DONT, NAWS)
            .client()
            .option(WONT, NAWS),
        70,
    );
    assert_matches(&rest(resized()), &rest(again), "");
}

#[test]
fn compression_ends_and_begins_again_where_it_did() {
    const START: [u8; 5] = [255, 250, 86, 255, 240];
    let input = Input::of(
        &compressing()
            .say(START)
            .say(deflated(b"one "))
            .say("plain ")
            .say(START)
            .say(deflated(b"two")),
    );
    let serving = Listening::start(&mut input.command("serve --listen 0 --once"));
    let heard = act(connect(serving.port()), &compressing(), Client, false);
    serving.wait().exits(0);
    let mut rest = &heard[3..];
    for (plain, text) in [("", "one "), ("plain ", "two")] {
        rest = rest
            .strip_prefix(plain.as_bytes())
            .and_then(|rest| rest.strip_prefix(&START))
            .unwrap();
        let mut inflated = String::new();
        flate2::bufread::ZlibDecoder::new(&mut rest)
            .read_to_string(&mut inflated)
            .unwrap();
        assert_eq!(inflated, text);
    }
    assert_eq!(rest, b"");
}
