//! `replay`: new values, dry runs, pauses, and its reports, also of what went wrong.

use std::io::{Read, Write};

use serde_json::json;

use crate::harness::*;
use crate::peers::*;
use crate::replay::{assert_matches, replay, shell};
use crate::wire::samples::{LIBRARY_PASSWORD, library};
use crate::wire::*;

#[test]
fn set_changes_a_value_and_the_server_may_show_it() {
    assert_matches(
        &library(),
        &library().replacing("north", "west"),
        "--set desk=west",
    );
    assert_matches(
        &library(),
        &library().replacing("Mosses", "Lilies"),
        "--set Title=A~Field~Guide~to~Lilies",
    );
    let by_another = Talk::echoing()
        .server()
        .say("Up since 09:15\r\nlogin: ")
        .client()
        .say("admin")
        .server()
        .say("admin");
    let by_another = Talk {
        turns: [by_another.turns, shell().turns[7..].to_vec()].concat(),
        rfc: 0,
    };
    assert_matches(&shell(), &by_another, "--set login=admin");
}

#[test]
fn set_writes_its_value_in_the_agreed_charset() {
    let asked = |name: &[u8]| {
        let talk = Talk::default()
            .server()
            .option(DO, 42)
            .client()
            .option(WILL, 42);
        let talk = talk
            .server()
            .sub(42, b"\x01;KOI8-R")
            .client()
            .sub(42, b"\x02KOI8-R");
        talk.server()
            .say(b"\xf0\r\nName: ")
            .client()
            .say(name)
            .say("\r\n")
            .server()
            .say("ok")
    };
    let (port, server) = server(asked(b"\xf1"));
    Input::of(&asked(b"a"))
        .run(&format!("replay --to {port} --set Name=Я"))
        .exits(0);
    assert!(server.join().unwrap().ends_with(b"\xf1\r\n"));
}

#[test]
fn set_fills_in_a_field_that_the_recording_left_out() {
    let form = || {
        Talk::agreed(1043)
            .label(0, 0, "A:")
            .field(3, 0, 4, 0)
            .label(0, 1, "B:")
            .field(3, 1, 4, 0)
            .ga()
            .client()
    };
    assert_matches(
        &form().say("a").ga(),
        &form().say("a").separator().say("b").ga(),
        "--set B=b",
    );
    let addressed = || form().det("DATA-TRANSMIT", &[3, 1]).say("b");
    assert_matches(
        &addressed().ga(),
        &form()
            .det("DATA-TRANSMIT", &[3, 0])
            .say("a")
            .det("DATA-TRANSMIT", &[3, 1])
            .say("b")
            .ga(),
        "--set A=a",
    );
}

#[test]
fn set_is_checked_against_the_field() {
    for (setting, cause) in [
        ("Weeks=100", "the field takes 2"),
        ("Weeks=x", "numeric only"),
        ("Desk=n0rth", "alphabetic only"),
        ("Author=x", "\"Card number\""),
    ] {
        Input::of(&library())
            .run(&format!("replay --dry-run --set {setting}"))
            .exits(2)
            .says(cause);
    }
}

#[test]
fn a_redacted_trace_needs_its_secret_and_never_sends_the_mask() {
    for (talk, secret) in [(library(), LIBRARY_PASSWORD), (shell(), "hunter2")] {
        let trace = Input::new(Input::of(&talk).run("decode --json").exits(0).out);
        trace
            .run("replay --dry-run")
            .exits(2)
            .says("--set-env 'Password=");
        for empty in ["", "\n", "\u{feff}"] {
            trace.write("secret", empty);
            let ran = trace.run("replay --dry-run --set-file Password=secret");
            ran.exits(2).says("secret has no value on its first line");
        }
        trace.write("secret", format!("{secret}\r\n"));
        trace.write("with-cr", format!("{secret}\rmore\r"));
        for source in [
            "--set-env Password=SECRET",
            "--set-file Password=secret",
            "--set-file Password=with-cr",
        ] {
            let (port, heard) = server(talk.clone());
            run(trace
                .command(&format!("replay --to {port} {source}"))
                .env("SECRET", secret))
            .exits(0)
            .never_says(secret);
            assert_eq!(heard.join().unwrap(), talk.stream(Client));
        }
    }
}

#[test]
fn a_dry_run_lists_the_input_without_its_secrets() {
    Input::of(&library())
        .run("replay --dry-run")
        .exits(0)
        .says("north")
        .never_says(LIBRARY_PASSWORD)
        .never_says("server ←");
}

#[test]
fn a_recording_that_cannot_be_played_is_refused_with_the_reason() {
    let mut segments = shell().plain_segments();
    segments.remove(6);
    Input::new(capture_of(&segments))
        .run("replay --dry-run")
        .exits(2)
        .says("missed 1 bytes that the client sent");
    Input::new(capture_of(
        &[
            shell().plain_segments(),
            shell().segments(9, [77_000, 77_000]),
        ]
        .concat(),
    ))
    .run("replay --dry-run")
    .exits(2)
    .says("--session");
}

#[test]
fn a_refused_silent_slow_or_resetting_server_each_gives_a_clear_result_and_a_whole_recording() {
    let input = Input::of(&shell());
    let result = |port: u16, timeout| {
        input.run(&format!(
            "replay --to {port} --timeout {timeout} -w live.pcapng --force --json"
        ))
    };
    let (port, _socket) = closed_port();
    result(port, 5.0).exits(2).says("refused");
    assert!(!input.path("live.pcapng").exists());

    let (port, _) = server_with(|mut stream| stream.read_to_end(&mut Vec::new()));
    assert_eq!(result(port, 0.3).exits(1).rows()[0]["result"], "timed-out");

    let mut slow = shell();
    [0, 2, 8]
        .into_iter()
        .for_each(|turn| slow.turns[turn].pause_ms = 700);
    let (port, _) = server_with(move |stream| act(stream, &slow, Server, true));
    assert_eq!(result(port, 20.0).exits(0).rows()[0]["result"], "matched");
    Input::new(input.read("live.pcapng")).assert_streams("", &shell());

    let (port, _) = server_with(|mut stream| {
        stream
            .write_all(&[255, WILL, ECHO])
            .and_then(|()| stream.read_exact(&mut [0; 3]))
            .map(|()| reset(stream))
    });
    assert_eq!(
        result(port, 20.0)
            .exits(1)
            .says("reset the connection")
            .rows()[0]["result"],
        "disconnected"
    );
    Input::new(input.read("live.pcapng")).assert_streams("", &Talk::echoing());
}

#[test]
fn recorded_pauses_are_kept_scaled_and_capped() {
    let talk = Talk::echoing()
        .server()
        .say("> ")
        .client()
        .after_ms(3_600_000)
        .say("x");
    for options in ["--speed 12000", "--max-idle 0.3"] {
        let seconds = replay(&talk, &talk, &format!("--json {options}"))
            .0
            .exits(0)
            .rows()[0]["seconds"]
            .as_f64();
        assert!(seconds >= Some(0.3), "{seconds:?}");
    }
}

#[test]
fn the_report_can_be_json_or_junit() {
    let (input, (port, _)) = (
        Input::of(&shell()),
        server(shell().replacing("uid=7", "<uid>")),
    );
    let report = input
        .run(&format!("replay --to {port} --json --junit report.xml"))
        .exits(1)
        .rows()
        .remove(0);
    assert_eq!(
        report["differences"][0]["rows"],
        json!([{"y": 4, "recorded": "uid=7", "live": "<uid>"}])
    );
    assert!(
        contains(&input.read("report.xml"), r#"failures="1""#)
            && contains(&input.read("report.xml"), "+ &lt;uid&gt;")
    );
}
