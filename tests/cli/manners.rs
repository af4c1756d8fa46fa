//! How the commands behave in a shell.

use std::io::Read;
use std::process::Stdio;

use crate::harness::*;
use crate::wire::*;

#[test]
fn a_missing_file_or_one_that_is_no_capture_gets_one_line() {
    for ran in [
        run(&mut detscope("decode no-such.pcap"))
            .exits(2)
            .says("no-such.pcap: No such file"),
        Input::new("plain words")
            .run("screens")
            .exits(2)
            .says("not a capture"),
        Input::new("").run("forms").exits(2).says("is empty"),
    ] {
        assert_eq!((ran.err.lines().count(), &*ran.out), (1, ""));
    }
}

#[test]
fn a_closed_pipe_ends_the_command_quietly() {
    let input = Input::of(&Talk::echoing().server().say(GA.repeat(50_000)));
    let mut child = input
        .command("decode")
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let mut output = child.stdout.take().unwrap();
    output.read_exact(&mut [0]).unwrap();
    drop(output);
    assert_eq!(
        Ended::from(child.wait_with_output().unwrap()).exits(0).err,
        ""
    );
}

#[test]
fn colour_is_only_used_when_asked_for_or_on_a_terminal() {
    let input = Input::of(&samples::library());
    for command in ["decode", "screens", "sessions", "forms"] {
        input.run(command).exits(0).never_says("\x1b");
        input
            .run(&format!("{command} --color always"))
            .exits(0)
            .says("\x1b[");
    }
}

#[test]
fn no_control_character_of_a_capture_reaches_the_terminal() {
    let nasty = "\x1b]0;title\x07\u{9b}2J\u{202e}\x7f";
    let talk = Talk::echoing()
        .client()
        .sub(TTYPE, &[b"\0", nasty.as_bytes()].concat())
        .server()
        .say(nasty)
        .option(DO, DET)
        .client()
        .option(WILL, DET);
    let talk = Talk { rfc: 1043, ..talk }
        .server()
        .label(0, 0, nasty)
        .op("START-OUT-OF-CONTEXT-DATA")
        .say(nasty)
        .op("END-OUT-OF-CONTEXT-DATA")
        .ga();
    let input = Input::of(&talk.client().say("x").say(nasty).ga());
    for command in [
        "decode --hex",
        "decode --json",
        "screens --fields",
        "screens --json",
        "screens --diff",
        "screens --transcript",
        "forms",
        "forms --csv",
        "forms --json",
        "check",
        "sessions --json",
    ] {
        let ran = input.run(command).exits((command == "check").into());
        assert!(!ran.out.is_empty(), "{command}");
        assert!(
            !(ran.out + &ran.err)
                .contains(|c: char| (c.is_control() && c != '\n') || c == '\u{202e}'),
            "{command}"
        );
    }
}

#[test]
fn the_timeline_is_aligned_and_can_be_filtered() {
    let input = Input::of(
        &Talk::bare(732)
            .server()
            .at(3, 4)
            .client()
            .after_ms(5000)
            .say("hi"),
    );
    assert_eq!(
        input
            .run("decode --name move-cursor --hex")
            .exits(0)
            .out
            .lines()
            .map(str::trim_end)
            .collect::<Vec<_>>(),
        [
            "09:30:00.100000       6  #1    server ←  MOVE-CURSOR         x=3 y=4",
            "        000003  ff fa 14 05 03 04 ff f0                          ........",
        ]
    );
    let count = |options| {
        input
            .rows(&format!("decode --type negotiation,det,data {options}"))
            .len()
    };
    assert_eq!(
        [
            count(""),
            count("--from client"),
            count("--since 1"),
            count("--until 09:30:00.07"),
            count("--name WILL")
        ],
        [4, 2, 1, 1, 1]
    );
}

#[test]
fn an_empty_input_field_is_visible_without_colour() {
    Input::of(&Talk::agreed(1043).label(0, 0, "A:").field(3, 0, 4, 0).ga())
        .run("screens --size 9x1")
        .exits(0).says("frame 1 · 2024-03-01T09:30:00.140000Z · at go-ahead\n┌─────────┐\n│A: ____  │\n└─────────┘\n");
}

#[test]
fn every_command_has_examples_in_its_help() {
    for command in [
        "",
        "sessions",
        "decode",
        "screens",
        "forms",
        "check",
        "view",
        "export",
        "proxy",
        "replay",
        "serve",
        "interfaces",
        "completions",
        "man",
    ] {
        run(&mut detscope(&format!("{command} --help")))
            .exits(0)
            .says("Examples:\n  ");
    }
}

#[test]
fn without_a_terminal_view_points_to_screens() {
    Input::of(&samples::library())
        .run("view")
        .exits(2)
        .says("detscope screens");
}

#[test]
fn a_time_outside_the_capture_is_an_error_that_gives_its_span() {
    let input = Input::of(&Talk::echoing().server().after_ms(10_000).say("late"));
    let span = "which runs from 2024-03-01T09:30:00.000000Z to 2024-03-01T09:30:10.1";
    for words in [
        "screens --at 2030-01-01T00:00:00Z",
        "screens --session 1 --at 08:45:00",
        "export -o out.svg --at 60",
        "decode --since 10:30:00",
        "decode --since 2020-01-01T00:00:00Z",
        "decode --until 12",
        "replay --dry-run --until 60",
    ] {
        assert_eq!(input.run(words).exits(2).says(span).out, "", "{words}");
    }
    assert!(!input.path("out.svg").exists());
    for words in [
        "screens --at 11",
        "decode --since 09:30:00 --until 09:30:11",
    ] {
        input.run(words).exits(0).says("late");
    }
}
