//! What is masked, and what is not.

use super::*;
use crate::tn3270::assert_kept;

fn signing_on() -> Talk {
    Talk::tn5250().asks(sign_on())
}

/// Also in a capture of single bytes, and with the word left in the masked trace.
#[track_caller]
fn assert_masks_only_the_password(talk: &Talk, public: &str) {
    assert_kept(&Input::of(talk), "", PASSWORD);
    let events = Input::new(capture_of(&talk.segments(1, [1, 1]))).rows("decode");
    let both = [stream(&events, "client"), stream(&events, "server")].concat();
    assert!(!contains(&both, ebcdic(PASSWORD)) && contains(&both, ebcdic(public)));
}

#[test]
fn a_hidden_field_is_secret_from_either_side() {
    assert_masks_only_the_password(&signing_on().answers(signed_on()), "ALICE");
    for form in [
        sign_on().text(PASSWORD),
        says("Token").styled(9, 0, HIDDEN, PASSWORD),
        Record::clear()
            .field(1, 0, 40, &[BYPASS], GREEN)
            .bytes([HIDDEN])
            .text(PASSWORD),
        says("Token")
            .value(9, 0, PASSWORD)
            .write(0)
            .at(8, 0)
            .bytes([HIDDEN]),
        says("Token").bytes([0x12, 1, 0x87]).text(PASSWORD),
        says("Token").bytes([0x11, 99, 1, HIDDEN]).text(PASSWORD),
        sign_on().structure(0x54, &[vec![0x80, 0], ebcdic(PASSWORD)].concat()),
    ] {
        assert_masks_only_the_password(
            &Talk::tn5250().asks(form.write(0).label(1, 9, "Seen")),
            "Seen",
        );
    }
}

#[test]
fn text_without_an_attribute_is_secret_where_its_field_is_not_known() {
    let filled = || Record::patch().value(13, 2, PASSWORD).label(1, 9, "Seen");
    let talk = Talk::tn5250()
        .asks(says("Menu"))
        .asks(sign_on())
        .asks(filled());
    let mut segments = talk.plain_segments();
    segments.remove(segments.len() - 2);
    let with_gap = Input::new(capture_of(&segments));
    assert_kept(&with_gap, "", PASSWORD);
    assert!(with_gap.screens("--last")[0].contains("Seen"));
    assert_kept(&joined_late(&Talk::default().asks(filled())), "", PASSWORD);
    let after_fault = Record::patch().bytes([0x11, 99, 1]).value(13, 2, PASSWORD);
    assert_kept(&Input::of(&signing_on().asks(after_fault)), "", PASSWORD);
}

#[test]
fn a_field_stays_secret_when_a_window_covers_its_attribute() {
    let talk = signing_on().asks(Record::patch().window([11, 1], [30, 3], "Note"));
    assert_masks_only_the_password(&talk.answers(enter().value(13, 2, PASSWORD)), "Note");
}

#[test]
fn what_the_host_has_put_into_a_hidden_input_stays_secret_without_its_attribute() {
    let help = Record::patch().header(24, 0).label(8, 2, "Help");
    let talk = Talk::tn5250()
        .asks(sign_on().text(PASSWORD))
        .asks(help.at(12, 2).bytes([GREEN]));
    assert_masks_only_the_password(&talk, "Help");
}

#[test]
fn a_saved_image_is_secret_in_both_directions() {
    let image = [&[0xff, 4, 0x11][..], &ebcdic(PASSWORD)].concat();
    let talk = signing_on()
        .answers(Record::key(SYSTEM_REQUEST))
        .saves(&image);
    let restored = Record::restore(&image).write(0).label(1, 9, "Back");
    assert_masks_only_the_password(&talk.asks(says("System Request")).asks(restored), "Back");
    for late in [
        Talk::default().answers(Record::image(&image)),
        Talk::default().writes(Record::restore(&image)),
        Talk::default().writes(Record::new(5).bytes(says(PASSWORD).data)),
    ] {
        assert_kept(&joined_late(&late.asks(says("Menu"))), "", PASSWORD);
    }
}

#[test]
fn the_rest_of_an_image_is_secret_where_the_capture_begins_within_it() {
    let field = [
        &[0x11, 3, 13, 0x1d, 0x40, 0, HIDDEN, 0, 16][..],
        &ebcdic(PASSWORD),
    ]
    .concat();
    let end = [ebcdic(PASSWORD), vec![255, 239]].concat();
    let like_utf8 = vec![2, 0x2f, 0x20, 0xe2, 0xa8, 0xa2];
    let whole_rest = Talk::default()
        .server()
        .say([like_utf8, field.clone(), vec![255, 239]].concat());
    assert_kept(&joined_late(&whole_rest.asks(says("Menu"))), "", PASSWORD);
    let cut = Talk::default().server().say(field).server().say(end);
    assert_kept(&joined_late(&cut.asks(says("Menu"))), "", PASSWORD);
    // The length of this one is a doubled 255.
    let whole = says(&"x".repeat(230));
    assert_eq!(whole.clone().read().on_wire()[..3], [0, 255, 255]);
    assert!(joined_late(&Talk::default().asks(whole)).screens("")[0].contains("xxx"));
    let latin = Talk::default().server().say(b"caf\xe9 @ 8\r\n");
    assert_eq!(joined_late(&latin).screens(""), ["café @ 8"]);
}

#[test]
fn of_a_read_screen_only_the_hidden_part_is_secret() {
    let mut cells = vec![0; 1920];
    cells.splice(93..98, ebcdic("ALICE"));
    cells.splice(173..173 + PASSWORD.len(), ebcdic(PASSWORD));
    let with_cursor = [&[1, 1][..], &cells].concat();
    let in_rows = cells
        .chunks(80)
        .flat_map(|row| [&row[..30], &[0xff]].concat())
        .collect();
    for (command, reply) in [(0x62, cells), (0x62, with_cursor), (0x64, in_rows)] {
        let talk = signing_on().writes(Record::new(8).bytes([4, command]));
        assert_masks_only_the_password(&talk.answers(Record::new(0).bytes(reply)), "ALICE");
    }
    let talk = signing_on().writes(Record::new(8).bytes([4, 0x66]));
    assert_kept(
        &Input::of(&talk.answers(Record::new(0).text(PASSWORD))),
        "",
        PASSWORD,
    );
}

#[test]
fn of_a_read_immediate_only_the_hidden_field_is_secret() {
    let reply = Record::input(0, 0, 0);
    let all = reply.clone().text(&format!("ALICE   {PASSWORD:16}"));
    for reply in [all, reply.value(13, 1, "ALICE").value(13, 2, PASSWORD)] {
        let talk = signing_on().writes(Record::new(6).bytes([4, 0x72]));
        assert_masks_only_the_password(&talk.answers(reply), "ALICE");
    }
}

#[test]
fn input_whose_field_is_in_doubt_is_secret() {
    let crossed = signing_on().asks(says("Message").entry(13, 2, 16));
    for talk in [
        signing_on().answers(enter().value(14, 2, PASSWORD)),
        signing_on().answers(enter().value(13, 1, PASSWORD)),
        signing_on().answers(enter().text(PASSWORD)),
        signing_on().answers(Record::commands().text(PASSWORD)),
        crossed.answers(enter().value(13, 2, PASSWORD)),
    ] {
        assert_kept(&Input::of(&talk), "", PASSWORD);
    }
    for flag in [0x80, ATTENTION, SYSTEM_REQUEST, 0x02, 0x01] {
        let flagged = Record::key(flag).bytes(signed_on().data);
        assert_kept(&Input::of(&signing_on().answers(flagged)), "", PASSWORD);
    }
}

#[test]
fn a_password_in_a_command_or_from_the_negotiation_is_secret_on_the_screen() {
    let menu = says("Command").entry(10, 0, 153);
    let command = enter().value(
        10,
        0,
        &format!("CHGUSRPRF USRPRF(ERIN) PASSWORD({PASSWORD})"),
    );
    assert_masks_only_the_password(&Talk::tn5250().asks(menu).answers(command), "CHGUSRPRF");
    let automatic = Talk::tn5250_with(&[("USER", "ERIN"), ("IBMSUBSPW", PASSWORD)]);
    assert_masks_only_the_password(
        &automatic.asks(says(&format!("Yours is {PASSWORD}"))),
        "Yours is",
    );
}

#[test]
fn a_masked_trace_shows_which_of_two_images_of_one_length_is_restored() {
    let talk = Talk::tn5250()
        .asks(says("Outer"))
        .saves(b"one")
        .asks(says("Inner"))
        .saves(b"two");
    for (image, restored) in [(b"one", " Outer"), (b"two", " Inner")] {
        let talk = talk.clone().asks(says("Help")).asks(Record::restore(image));
        let masked = Input::new(Input::of(&talk).run("decode --json").exits(0).out);
        assert_eq!(masked.screens("--last"), [restored]);
    }
}
