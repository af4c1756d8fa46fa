//! Hidden fields.

use super::*;
use crate::wire::samples::LIBRARY_PASSWORD;

#[test]
fn a_hidden_field_shows_only_when_revealed() {
    let input = Input::of(&samples::library());
    assert_kept(&input, LIBRARY_PASSWORD);
    for command in [
        "screens --reveal",
        "forms --reveal",
        "decode --reveal",
        "export -o - --format html --reveal",
    ] {
        input.run(command).exits(0).says(LIBRARY_PASSWORD);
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
        .exits(0)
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
            for command in ["screens", "forms", "decode"] {
                input.run(command).exits(0).never_says("pl3ase");
            }
        }
    }
}

#[test]
fn a_redacted_capture_holds_no_secret_and_shows_the_same_screens() {
    let input = Input::of(&samples::library());
    input.run("export -o masked.pcapng").exits(0);
    assert!(!contains(&input.read("masked.pcapng"), LIBRARY_PASSWORD));
    assert_eq!(
        Input::new(input.read("masked.pcapng")).screens(""),
        input.screens("")
    );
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

#[test]
fn a_facility_bit_alone_unhides_no_field() {
    for rfc in [1043, 732] {
        let talk = Talk::bare(rfc)
            .server()
            .det("FORMAT-FACILITIES", &[0xfe, 0x3f])
            .client()
            .det("FORMAT-FACILITIES", &[0xff, 0x3f])
            .server()
            .format(8, [0, 0])
            .say("preset");
        let answered = talk.op("TRANSMIT-UNPROTECTED").ga();
        let input = Input::of(&answered.client().say("hushed").ga());
        assert_kept(&input, "hushed");
        if rfc == 1043 {
            assert_kept(&input, "preset");
        }
    }
    // RFC 1043 has no UP, so intensity 0 is only dim.
    let proved = Talk::agreed(732).op("UP").format(8, [0, 0]).ga();
    let input = Input::of(&proved.client().say("dim").ga());
    assert_eq!(input.forms(""), ["=dim"]);
}

#[test]
fn a_character_inserted_in_a_hidden_field_is_secret() {
    let talk = Talk::agreed(732).hidden(0, 0, 4).at(2, 0);
    let talk = talk.op("CHAR-INSERT").say("§");
    assert_kept(&Input::of(&talk), "§");
}

#[test]
fn a_response_that_crosses_an_erasure_keeps_its_secret() {
    for rfc in [731, 732, 1043] {
        let login = |talk: Talk| {
            talk.op("ERASE-SCREEN")
                .label(0, 0, "A:")
                .field(2, 0, 6, 0)
                .hidden(8, 0, 6)
                .ga()
        };
        let erased = || {
            login(Talk::agreed(rfc))
                .server()
                .op("ERASE-SCREEN")
                .say("Timed out")
                .client()
        };
        let counted = |talk: Talk| talk.say("bob").separator().say("s3cret").ga();
        for talk in [
            counted(erased()),
            erased().det("DATA-TRANSMIT", &[8, 0]).say("s3cret").ga(),
        ] {
            for words in ["screens", "forms", "decode"] {
                Input::of(&talk).run(words).exits(0).never_says("s3cret");
            }
        }
        let redrawn = counted(login(login(Talk::agreed(rfc))).client());
        assert_eq!(Input::of(&redrawn).forms(""), ["A=bob|A=null"]);
    }
}
