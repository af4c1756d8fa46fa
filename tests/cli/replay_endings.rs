//! `replay`: how a session ends, and how to end it sooner.

use std::io::{Read, Write};
use std::net::TcpStream;
use std::thread::sleep;
use std::time::Duration;

use crate::harness::*;
use crate::peers::*;
use crate::replay::{replay, shell};
use crate::wire::samples::library;
use crate::wire::*;

const QUESTION: &str = "Sure? ";

fn question() -> Talk {
    Talk::default()
        .server()
        .say(QUESTION)
        .client()
        .say("yes\r\n")
        .server()
        .say("Done\r\n")
}

/// Replays against a server that acts `question`, and then does `ending`.
fn ending_with(input: &Input, options: &str, ending: fn(TcpStream)) -> Ended {
    let (port, _) = server_with(move |mut stream| {
        stream.write_all(QUESTION.as_bytes()).unwrap();
        stream.read_exact(&mut [0; 5]).unwrap();
        stream.write_all(b"Done\r\n").unwrap();
        ending(stream);
    });
    input.run(&format!("replay --to {port} {options}"))
}

fn stay(mut stream: TcpStream) {
    let _ = stream.read_to_end(&mut Vec::new());
}

#[test]
fn new_output_counts_before_a_reset_and_shortly_before_a_late_close() {
    let input = Input::new(question().capture_closed_by(Server, 2000));
    let before_reset = |mut stream: TcpStream| {
        stream.write_all(b"core dumped\r\n").unwrap();
        sleep(Duration::from_millis(100));
        reset(stream);
    };
    let late = |mut stream: TcpStream| {
        sleep(Duration::from_millis(1800));
        stream.write_all(b"core dumped\r\n").unwrap();
    };
    for ending in [before_reset, late] {
        ending_with(&input, "", ending)
            .exits(1)
            .says("+ core dumped");
    }
    ending_with(&input, "", drop).exits(0);
}

#[test]
fn a_server_must_close_if_the_recorded_one_closed_first() {
    let closed_by = |first, pause_ms| Input::new(question().capture_closed_by(first, pause_ms));
    ending_with(&closed_by(Server, 10), "--timeout 1", stay)
        .exits(1)
        .says("does not close");
    ending_with(&closed_by(Client, 10), "--timeout 1", stay).exits(0);
    // That server closed because the user had gone idle.
    ending_with(&closed_by(Server, 600_000), "--timeout 1", stay).exits(0);
}

#[test]
fn a_lost_farewell_is_a_difference_that_can_be_left_out() {
    let talk = shell().types("exit");
    let with_farewell = talk.clone().server().say("\r\nlogout\r\n");
    for (recorded, live) in [(&with_farewell, &talk), (&talk, &with_farewell)] {
        let input = Input::new(recorded.capture_closed_by(Server, 1));
        let (port, _) = server(live.clone());
        input
            .run(&format!("replay --to {port}"))
            .exits(1)
            .says("at the ending")
            .says("--skip-ending");
        for option in ["--skip-ending", "--stop-before ^exit$"] {
            let (port, heard) = server(live.clone());
            let ran = input.run(&format!("replay --to {port} {option}"));
            ran.exits(0).says("1 of 4 steps not played");
            assert_eq!(heard.join().unwrap(), shell().stream(Client));
        }
    }
}

#[test]
fn an_ending_by_ctrl_d_is_left_out_without_the_line_before_it() {
    let talk = shell().client().say("\x04").server().say("logout\r\n");
    let (ran, heard) = replay(&talk, &shell().client().say("never sent"), "--skip-ending");
    ran.exits(0);
    assert_eq!(heard, shell().stream(Client));
}

#[test]
fn stop_before_finds_a_line_in_the_middle_of_a_packet_and_a_fields_value() {
    let talk = Talk::default()
        .server()
        .say("> ")
        .client()
        .say("one\r\nquit\r\n")
        .server()
        .say("bye\r\n");
    let (ran, heard) = replay(&talk, &talk, "--stop-before ^quit$");
    ran.exits(0);
    assert_eq!(heard, b"one\r\n".to_vec());
    let (ran, heard) = replay(&library(), &library(), "--stop-before ^40217$");
    ran.exits(0);
    assert!(contains(&heard, "north") && !contains(&heard, "40217"));
}

#[test]
fn stop_before_a_line_that_was_typed_ahead_still_compares_the_earlier_answers() {
    let asked = || {
        Talk::echoing()
            .server()
            .say("$ ")
            .types("check")
            .server()
            .say("\r\n")
    };
    let answer = |talk: Talk| talk.server().after_ms(900).say("all well\r\n$ ");
    let by_keys = answer(asked().types("exit").server().say("\r\n"));
    let at_once = answer(asked().client().say("exit\r\0").server().say("exit\r\n"));
    // A line editor shows the line again when it takes it.
    for recorded in [by_keys.clone(), by_keys.say("exit\r\nlogout\r\n"), at_once] {
        let live = answer(asked()).client().say("never sent");
        let (ran, heard) = replay(&recorded, &live, "--stop-before ^exit$");
        assert_eq!(
            (ran.exits(0).err.as_str(), heard),
            ("", asked().stream(Client))
        );
        let broken = live.replacing("all well", "broken");
        replay(&recorded, &broken, "--stop-before ^exit$")
            .0
            .exits(1)
            .says("+ broken");
    }
}

#[test]
fn stop_before_gives_the_server_time_to_say_more_at_the_last_prompt() {
    let talk = question().say("> ").client().after_ms(5000).say("exit\r\n");
    let late = |mut stream: TcpStream| {
        stream.write_all(b"> ").unwrap();
        sleep(Duration::from_millis(50));
        stream.write_all(b"core dumped").unwrap();
        stay(stream);
    };
    ending_with(&Input::of(&talk), "--stop-before ^exit$", late)
        .exits(1)
        .says("core dumped");
}

#[test]
fn until_ends_at_a_time_in_the_recording() {
    let talk = shell().client().after_ms(60_000).say("reboot\r\n");
    let (ran, heard) = replay(&talk, &talk, "--until 30");
    ran.exits(0);
    assert_eq!(heard, shell().stream(Client));
}
