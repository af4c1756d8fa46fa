//! `replay`: which pauses it keeps, and when it stops waiting.

use std::io::Write;
use std::thread::sleep;
use std::time::Duration;

use crate::harness::*;
use crate::peers::*;
use crate::replay::replay;
use crate::wire::*;

fn command(line: &str) -> Talk {
    Talk::echoing()
        .server()
        .say("$ ")
        .types(line)
        .server()
        .say("\r\n")
}

/// Only a lower bound is tested, since a busy machine may take any time.
fn assert_takes_at_least(seconds: f64, talk: &Talk) {
    let report = replay(talk, talk, "--json").0.exits(0).rows().remove(0);
    assert!(report["seconds"].as_f64() >= Some(seconds), "{report}");
}

#[test]
fn input_away_from_a_prompt_keeps_its_pause() {
    for input in [&b"\x03"[..], b"\xff\xf4", b"ls\r\0"] {
        let talk = command("sleep 9").client().after_ms(600).say(input);
        assert_takes_at_least(0.6, &talk.server().say("$ "));
    }
}

#[test]
fn input_at_a_prompt_loses_its_pause() {
    let talk = command("id")
        .say("$ ")
        .client()
        .after_ms(3_600_000)
        .say("x");
    replay(&talk, &talk, "--deadline 15").0.exits(0);
}

#[test]
fn a_server_that_never_stops_talking_does_not_outlast_the_timeout() {
    for chatter in [
        &b"64 bytes from host\r\n"[..],
        b"\xff\xf1",
        b"\0",
        b"\xff\xfd\x06",
    ] {
        let (port, _) = server_with(move |mut stream| {
            while stream.write_all(chatter).is_ok() {
                sleep(Duration::from_millis(20));
            }
        });
        let talk = Talk::default()
            .server()
            .say("waiting ".repeat(2000))
            .say("\r\n$ ")
            .client()
            .say("x");
        Input::of(&talk)
            .run(&format!("replay --to {port} --timeout 0.5 --deadline 15"))
            .exits(1)
            .never_says("--deadline");
    }
}

#[test]
fn the_deadline_bounds_waits_and_pauses() {
    let pausing = command("sleep 9999")
        .client()
        .after_ms(3_600_000)
        .say("\x03");
    let mut stuck = command("id");
    stuck.turns.last_mut().unwrap().who = Client;
    for (recorded, live) in [(pausing.clone(), pausing), (command("id"), stuck)] {
        let ran = replay(&recorded, &live, "--timeout 3600 --deadline 0.5 --json").0;
        assert_eq!(
            ran.exits(1).says("--deadline").rows()[0]["result"],
            "timed-out"
        );
    }
}
