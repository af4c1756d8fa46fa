//! What cannot be tested is refused before `replay` connects.

use std::io::ErrorKind;
use std::net::TcpListener;

use crate::harness::*;
use crate::orders::Orders;
use crate::peers::*;
use crate::replay::shell;
use crate::replay_suites::{report, server_for_all};
use crate::wire::*;

/// Alone and in a suite.
#[track_caller]
fn assert_refused(input: &Input, options: &str, cause: &str) {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    listener.set_nonblocking(true).unwrap();
    let port = listener.local_addr().unwrap().port();
    for each in ["", "--each"] {
        let ran = input.run(&format!(
            "replay --to {port} --junit report.xml {each} {options}"
        ));
        ran.exits(2).says(cause);
        assert!(report(input).contains("<error"));
        assert_eq!(listener.accept().unwrap_err().kind(), ErrorKind::WouldBlock);
    }
}

fn with_late_answer() -> Talk {
    shell()
        .client()
        .after_ms(60_000)
        .say("df\r\0")
        .server()
        .say("all well\r\n")
        .server()
        .say("$ ")
}

#[test]
fn nothing_to_compare() {
    for talk in [Talk::echoing(), Talk::default().client().say("hello\r\n")] {
        assert_refused(&Input::of(&talk), "", "nothing to compare");
    }
    assert_refused(&Input::of(&shell()), "--until 0", "nothing to compare");
    assert_refused(&Input::of(&shell()), "--ignore .*", "nothing to compare");
}

#[test]
fn a_damaged_recording_unless_only_its_sound_part_is_played() {
    let talk = with_late_answer();
    let mut cut = talk.capture();
    cut.truncate(
        cut.windows(8)
            .position(|bytes| bytes == b"all well")
            .unwrap(),
    );
    let mut segments = talk.plain_segments();
    segments.retain(|segment| !contains(&segment.payload, "all well"));
    for (capture, cause) in [
        (cut, "cut short"),
        (capture_of(&segments), "missed 10 bytes"),
    ] {
        let input = Input::new(capture);
        assert_refused(&input, "", cause);
        assert_refused(&input, "", "--until");
        for each in ["", "--each"] {
            let (port, heard) = server(talk.clone());
            input
                .run(&format!("replay --to {port} --until 30 {each}"))
                .exits(0);
            assert_eq!(heard.join().unwrap(), shell().stream(Client));
        }
    }
}

#[test]
fn a_setting_that_no_test_uses() {
    let input = Input::of(&Orders::default().talk());
    assert_refused(
        &input,
        "--set Colour=red",
        "no field or prompt is labelled \"Colour\"",
    );
    assert_refused(
        &input,
        "--expect Tax=1",
        "no screen shows a value after \"Tax\"",
    );
    assert_refused(
        &input,
        "--expect Total#2=1",
        "the recording has 1 value with that label",
    );
    assert_refused(
        &input,
        "--set Number=1 --stop-before ^100001$",
        "\"Number\"",
    );
    input.write("other", shell().capture());
    let (port, _socket) = closed_port();
    let ran = input.run(&format!("replay --to {port} --each --set Colour=red other"));
    ran.exits(2)
        .says("no test has a use for \"Colour\"")
        .never_says("connect");
}

#[test]
fn a_setting_that_only_a_later_test_uses_is_no_reason() {
    let input = Input::of(&shell());
    input.write("first", shell().replacing("login", "user").capture());
    let port = server_for_all(shell(), 1);
    let options = format!("replay --to {port} --each --set login=op --ignore login|user first");
    input.run(&options).exits(0).says("2 passed");
}

#[test]
fn a_stop_that_is_not_one_input() {
    let input = Input::of(&Orders::default().talk());
    assert_refused(&input, "--stop-before ^absent$", "no input matches");
    assert_refused(
        &input,
        "--stop-before ENTER",
        "4 inputs match ENTER (steps 1, 2, 3, 4)",
    );
}

#[test]
fn a_value_that_was_masked_for_a_secret_prompt() {
    let input = Input::of(&Orders::default().talk());
    input
        .shell("detscope decode input --json --secret-prompt Part > masked.jsonl")
        .exits(0);
    input
        .run("export --secret-prompt Part -o masked.pcapng")
        .exits(0);
    for name in ["masked.jsonl", "masked.pcapng"] {
        assert_refused(
            &Input::new(input.read(name)),
            "--set Password=x",
            "\"Part\" is masked",
        );
    }
}

#[test]
fn a_session_from_inside_tls_that_would_cross_a_network_in_the_clear() {
    let input =
        Input::new(std::fs::read(project_file("samples/rfc1043-library-tls.pcap")).unwrap());
    input.write(
        "keys",
        std::fs::read(project_file("samples/rfc1043-library-tls.keys")).unwrap(),
    );
    let (port, heard) = server(samples::library());
    // The unspecified address is no loopback address, and yet it leads to this machine.
    let words = format!("replay --keylog keys --to 0.0.0.0:{port}");
    input.run(&words).exits(2).says("--insecure");
    input.run(&format!("{words} --insecure")).exits(0);
    assert_eq!(heard.join().unwrap(), samples::library().stream(Client));
}
