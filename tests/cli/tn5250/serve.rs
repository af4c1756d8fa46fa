//! `serve`, in order and in any order.

use super::*;
use crate::peers::{Listening, act, connect};
use crate::wire::{Client, Server};

/// Help is called up from a menu and from that help, and both are left again.
fn with_images([outer, inner]: [&[u8]; 2]) -> Talk {
    let help = || Record::input(F1, 0, 0);
    let cancel = || Record::input(F12, 0, 0);
    let talk = Talk::tn5250()
        .asks(says("Menu"))
        .answers(help())
        .saves(outer);
    let talk = talk.asks(says("Help")).answers(help()).saves(inner);
    let talk = talk
        .asks(says("Index"))
        .answers(cancel())
        .writes(Record::restore(inner));
    let talk = talk
        .asks(Record::patch())
        .answers(cancel())
        .writes(Record::restore(outer));
    talk.asks(Record::patch())
}

/// Returns how it ended, and what the client heard.
fn serve(recorded: &Input, client: &Talk, options: &str) -> (Ended, Vec<u8>) {
    let serving =
        Listening::start(&mut recorded.command(&format!("serve --listen 0 --once {options}")));
    let heard = act(connect(serving.port()), client, Client, false);
    (serving.wait(), heard)
}

#[test]
fn a_client_gets_its_own_saved_images_back() {
    let recorded = Input::of(&with_images([b"recorded one", b"recorded two"]));
    let masked = Input::new(recorded.run("decode --json").exits(0).out);
    let live = with_images([b"\xff\x04\x52 live", b"another live one, and longer"]);
    for input in [recorded, masked] {
        for options in ["", "--any-order"] {
            let (ended, heard) = serve(&input, &live, options);
            ended.exits(0);
            assert_eq!(
                heard.escape_ascii().to_string(),
                live.stream(Server).escape_ascii().to_string(),
                "{options}"
            );
        }
    }
}

#[test]
fn an_image_that_the_client_never_saved_is_not_sent() {
    let recorded = Talk::tn5250()
        .writes(Record::restore(&ebcdic(PASSWORD)))
        .asks(says("Menu"));
    let live = Talk::tn5250().asks(says("Menu"));
    for options in ["", "--any-order"] {
        let (ended, heard) = serve(&Input::of(&recorded), &live, options);
        ended.exits(0);
        assert_eq!(heard, live.stream(Server), "{options}");
    }
}

#[test]
fn another_value_is_reported_by_its_label() {
    let session = |name| {
        Talk::tn5250()
            .asks(sign_on())
            .answers(enter().value(13, 1, name))
            .asks(says("Welcome"))
    };
    let recorded = Input::of(&session("ALICE"));
    serve(&recorded, &session("ALICE   "), "").0.exits(0);
    serve(&recorded, &session("BOB"), "")
        .0
        .exits(1)
        .says("<User>BOB<ENTER>");
}

#[test]
fn after_an_unknown_input_the_stand_in_draws_the_same_form_again() {
    let form = sign_on()
        .field(0, 0, 4, &[MODIFIED], RED)
        .text("one")
        .field(70, 5, 30, &[BYPASS, 0x8601], 0x34)
        .selection(10, 9, 0x12, &["Road", "Rail"])
        .cursor(14, 1)
        .bytes([4, 0x21, WHITE])
        .text("Mind this");
    let recorded = Input::of(
        &Talk::tn5250()
            .asks(form.clone())
            .answers(signed_on())
            .asks(says("Welcome")),
    );
    let lost = Talk::tn5250().asks(form).answers(Record::input(F3, 0, 0));
    let (ended, heard) = serve(&recorded, &lost, "--any-order");
    ended.exits(1).says("PF3");
    let again = Input::of(
        &Talk::tn5250()
            .server()
            .say(&heard[lost.stream(Server).len()..]),
    );
    let [old, new] = [recorded, again].map(|input| input.rows("screens").remove(0));
    for key in ["lines", "fields", "cursor"] {
        assert_eq!(old[key], new[key]);
    }
}

#[test]
fn the_stand_in_restores_a_screen_whose_recorded_image_has_the_password() {
    let session = |image: &[u8]| {
        let talk = Talk::tn5250()
            .asks(sign_on())
            .answers(signed_on())
            .asks(says("Menu"));
        let talk = talk
            .answers(Record::input(F1, 0, 0))
            .saves(image)
            .asks(says("Help"));
        talk.answers(Record::input(F12, 0, 0))
            .writes(Record::restore(image))
            .asks(Record::patch())
    };
    let live = session(b"the live image");
    let (ended, heard) = serve(
        &Input::of(&session(&ebcdic(PASSWORD))),
        &live,
        "--any-order",
    );
    ended.exits(0);
    assert_eq!(heard, live.stream(Server));
}
