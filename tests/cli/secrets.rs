//! Hidden fields and unechoed passwords.

use crate::harness::*;
use crate::wire::samples::LIBRARY_PASSWORD;
use crate::wire::*;

#[track_caller]
fn assert_kept(input: &Input, secret: &str) {
    let exports =
        ["html", "svg", "cast", "txt"].map(|format| format!("export -o - --format {format}"));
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
    assert!(
        !contains(&stream(&events, "client"), secret)
            && !contains(&stream(&events, "server"), secret)
    );
    assert_eq!(
        stream(&events, "client").len(),
        stream(&input.rows("decode"), "client").len()
    );
}

#[test]
fn a_hidden_field_shows_only_when_revealed() {
    let input = Input::of(&samples::library());
    assert_kept(&input, LIBRARY_PASSWORD);
    for command in [
        "screens --reveal",
        "forms --reveal",
        "decode",
        "export -o - --format html --reveal",
    ] {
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
    Input::of(&talk(&[255, 250, DET, 44, 0, 255, 240]))
        .run("screens")
        .says("hush");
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
        for partial in [
            segments[cut..].to_vec(),
            [&segments[..cut], &segments[cut + 1..]].concat(),
        ] {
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
        .fold(Talk::echoing().server().say("Code "), |talk, key| {
            talk.client().say([key]).server().say("*")
        })
        .client()
        .say("\r\n");
    for talk in [
        Talk::echoing()
            .server()
            .say("Password: ")
            .types_unseen("hunter2"),
        Talk::echoing()
            .server()
            .say("Magic word ")
            .types_unseen("hunter2"),
        Talk::echoing()
            .server()
            .say("login: ")
            .client()
            .say("op\r\nhunter2\r\n")
            .server()
            .say("op\r\nPassword: "),
        Talk::default()
            .server()
            .say("\x1b[1mEnter passphrase:\x1b[m ")
            .client()
            .say("hunter2\r\n"),
        Talk::echoing()
            .server()
            .say("Password: \x1b[8m")
            .types("hunter2")
            .server()
            .say("\x1b[0m"),
        starred,
        Talk::echoing()
            .client()
            .say("h")
            .server()
            .say("Password: ")
            .types_unseen("unter2"),
        Talk::echoing()
            .server()
            .say("User")
            .client()
            .say("o")
            .server()
            .say("o")
            .client()
            .say("\t")
            .server()
            .say("\x1b[5;9H")
            .types_unseen("hunter2"),
        Talk::echoing()
            .server()
            .say("Code ")
            .client()
            .say("\x7fhun")
            .server()
            .say("\r\nlink is up\r\n")
            .types_unseen("ter2"),
        Talk::echoing()
            .server()
            .say("Code ")
            .client()
            .say("h")
            .server()
            .say("•")
            .types_unseen("unter2"),
        Talk::echoing()
            .server()
            .say("Password: ")
            .client()
            .say("hunter2\r\n")
            .server()
            .say("\x1b[8mhunter2\x1b[m"),
    ] {
        let input = Input::of(&after(talk));
        assert_kept(&input, "hunter2");
        input.run("screens --reveal").says("hunter2");
        assert!(contains(
            &stream(&input.rows("decode --redact"), "client"),
            "ls\r"
        ));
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
    assert_eq!(
        Input::new(input.read("masked.pcapng")).screens(""),
        input.screens("")
    );
}

#[test]
fn ordinary_input_is_not_taken_for_a_password() {
    for prompt in [
        "secret-lab> ",
        "You found a secret door. Open it? ",
        "password-reset> ",
    ] {
        Input::of(
            &Talk::default()
                .server()
                .say(prompt)
                .client()
                .say("look\r\n"),
        )
        .run("screens")
        .says("look");
    }
    let editor = Talk::echoing()
        .client()
        .say("j")
        .server()
        .say("\x1b[2H")
        .client()
        .say("\r")
        .server()
        .say("\x1b[3H")
        .types(":wq");
    Input::of(&editor).assert_streams("--redact", &editor);
}

#[test]
fn a_password_stays_secret_without_the_servers_prompt() {
    let talk = Talk::default()
        .server()
        .say("$ ")
        .client()
        .say("ls -l\r\n")
        .server()
        .option(WILL, ECHO)
        .say("Password: ");
    let segments = talk
        .client()
        .option(DO, ECHO)
        .client()
        .say("hunter2\r\n")
        .server()
        .say("\r\n# ")
        .plain_segments();
    assert_kept(
        &Input::new(capture_of(&[&segments[..5], &segments[6..]].concat())),
        "hunter2",
    );
    let only_client = |segments: Vec<Segment>| {
        Input::new(capture_of(&Vec::from_iter(
            segments.into_iter().filter(|segment| segment.who == Client),
        )))
    };
    assert_kept(&only_client(segments), "hunter2");
    assert_kept(
        &only_client(
            Talk::echoing()
                .types("su -")
                .types_unseen("hunter2")
                .plain_segments(),
        ),
        "hunter2",
    );
    let form = only_client(
        login(1043)
            .ga()
            .client()
            .say("hunter2")
            .separator()
            .ga()
            .plain_segments(),
    );
    assert_kept(&form, "hunter2");
    assert_eq!(form.forms("--reveal"), ["=hunter2"]);
}

fn login(rfc: u16) -> Talk {
    Talk::agreed(rfc)
        .label(0, 0, "U:")
        .field(2, 0, 78, 0)
        .label(0, 1, "P:")
        .hidden(2, 1, 8)
        .field(10, 1, 1830, PROTECTED)
}

#[test]
fn nothing_that_crosses_a_response_moves_a_password_into_view() {
    let begun = |rfc| login(rfc).ga().client().say("op").separator();
    for talk in [
        begun(732).server().label(70, 23, "12:00"),
        begun(732).server().op("READ-CURSOR"),
        begun(1043).server().op("HOME-CURSOR"),
        begun(1043).sub(NAWS, &[0, 100, 0, 30]),
        login(732)
            .op("TRANSMIT-UNPROTECTED")
            .op("ERASE-SCREEN")
            .client()
            .say("op")
            .separator(),
        login(731)
            .at(0, 0)
            .op("TRANSMIT-LINE")
            .op("TRANSMIT-UNPROTECTED")
            .client()
            .say(format!("{:80}op", "U:op"))
            .separator(),
    ] {
        let input = Input::of(&talk.client().say("hunter2").ga());
        assert_kept(&input, "hunter2");
        assert!(
            input
                .forms("--reveal")
                .last()
                .unwrap()
                .ends_with("P=hunter2")
        );
    }
    assert_kept(
        &Input::of(
            &login(1043)
                .ga()
                .client()
                .say(format!("{:78}hunter2", "op"))
                .ga(),
        ),
        "hunter2",
    );
}

#[test]
fn a_capture_that_starts_inside_a_response_keeps_its_first_value() {
    let segments = login(1043)
        .ga()
        .client()
        .say("hunter2")
        .separator()
        .ga()
        .server()
        .op("ERASE-SCREEN")
        .plain_segments();
    let input = Input::new(capture_of(&segments[8..]));
    assert_kept(&input, "hunter2");
    assert_eq!(input.forms("--reveal"), ["=hunter2"]);
}
