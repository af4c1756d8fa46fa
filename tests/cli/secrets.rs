//! Hidden fields and unechoed passwords.

use crate::harness::*;
use crate::wire::samples::LIBRARY_PASSWORD;
use crate::wire::*;

#[track_caller]
fn assert_kept(input: &Input, secret: &str) {
    let exports = ["html", "svg", "cast", "txt"].map(|format| format!("export -o - --format {format}"));
    for command in [
        "screens",
        "screens --json",
        "screens --transcript",
        "screens --fields",
        "forms",
        "forms --csv",
        "check",
        "decode --redact",
    ]
    .into_iter()
    .chain(exports.iter().map(String::as_str))
    {
        input.run(command).never_says(secret);
    }
    let events = input.rows("decode --redact");
    assert!(!contains(&stream(&events, "client"), secret) && !contains(&stream(&events, "server"), secret));
    assert_eq!(stream(&events, "client").len(), stream(&input.rows("decode"), "client").len());
}

#[test]
fn a_hidden_field_shows_only_when_revealed() {
    let input = Input::of(&samples::library());
    assert_kept(&input, LIBRARY_PASSWORD);
    for command in ["screens --reveal", "forms --reveal", "decode", "export -o - --format html --reveal"] {
        input.run(command).says(LIBRARY_PASSWORD);
    }
    assert_eq!(input.forms("")[0], "Desk=north|Password=null");
}

#[test]
fn while_the_dialect_is_open_both_hiding_intensities_are_secret() {
    let talk = |evidence| {
        Talk::bare(1043)
            .server()
            .say(evidence)
            .format(9, [7, 0])
            .op("TRANSMIT-UNPROTECTED")
            .ga()
            .client()
            .say("hush")
            .ga()
    };
    assert_kept(&Input::of(&talk(&[][..])), "hush");
    Input::of(&talk(&[255, 250, DET, 44, 0, 255, 240])).run("screens").says("hush");
}

#[test]
fn hidden_text_is_secret_from_the_server_and_in_a_whole_screen_answer() {
    let talk = Talk::agreed(1043)
        .label(0, 0, "K:")
        .hidden(2, 0, 6)
        .say("preset")
        .op("TRANSMIT-SCREEN")
        .ga()
        .client()
        .say("K:hushed")
        .ga();
    assert_kept(&Input::of(&talk), "preset");
    assert_kept(&Input::of(&talk), "hushed");
}

#[test]
fn no_lost_packet_or_late_start_moves_a_password_into_view() {
    let segments = samples::library().segments(16, [1, 1]);
    for cut in 3..45 {
        for partial in [segments[cut..].to_vec(), [&segments[..cut], &segments[cut + 1..]].concat()] {
            let input = Input::new(capture_of(&partial));
            for command in ["screens", "forms", "decode --redact"] {
                input.run(command).never_says("pl3ase");
            }
        }
    }
}

#[test]
fn a_password_is_found_by_its_prompt_or_by_its_missing_echo() {
    let after = |talk: Talk| talk.server().say("\r\n$ ").types("ls").server().say("\r\n");
    let starred = "hunter2"
        .bytes()
        .fold(Talk::echoing().server().say("Code "), |talk, key| talk.client().say([key]).server().say("*"))
        .client()
        .say("\r\n");
    for talk in [
        Talk::echoing().server().say("Password: ").types_unseen("hunter2"),
        Talk::echoing().server().say("Magic word ").types_unseen("hunter2"),
        Talk::echoing().server().say("login: ").client().say("op\r\nhunter2\r\n").server().say("op\r\nPassword: "),
        Talk::default().server().say("\x1b[1mEnter passphrase:\x1b[m ").client().say("hunter2\r\n"),
        Talk::echoing().server().say("Password: \x1b[8m").types("hunter2").server().say("\x1b[0m"),
        starred,
    ] {
        let input = Input::of(&after(talk));
        assert_kept(&input, "hunter2");
        input.run("screens --reveal").says("hunter2");
        assert!(contains(&stream(&input.rows("decode --redact"), "client"), "ls\r"));
    }
}

#[test]
fn revealing_does_not_change_the_frames_numbers() {
    let input = Input::of(
        &Talk::echoing()
            .server()
            .say("Password: ")
            .types_unseen("hunter2")
            .server()
            .say("\r\n")
            .server()
            .after_ms(2000)
            .say("$ "),
    );
    assert_eq!(input.screens("--reveal"), input.screens(""));
}

#[test]
fn a_redacted_capture_holds_no_secret_and_shows_the_same_screens() {
    let input = Input::of(&samples::library());
    input.run("export -o masked.pcapng --redact").exits(0);
    assert!(!contains(&input.read("masked.pcapng"), LIBRARY_PASSWORD));
    assert_eq!(Input::new(input.read("masked.pcapng")).screens(""), input.screens(""));
}
