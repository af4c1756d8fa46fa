//! `replay`, and its upkeep.

use super::*;
use crate::peers::server;
use crate::replay::{assert_matches, replay};
use crate::wire::Client;

fn session(form: Record, input: Record) -> Talk {
    Talk::tn5250()
        .asks(form)
        .answers(input)
        .asks(says("Welcome"))
}

#[test]
fn screens_are_compared_and_a_password_goes_only_to_its_form() {
    let recorded = session(sign_on(), signed_on());
    let in_parts = Talk::tn5250().writes(sign_on()).asks(Record::commands());
    assert_matches(
        &recorded,
        &in_parts.answers(signed_on()).asks(says("Welcome")),
        "",
    );
    let (ran, heard) = replay(&recorded, &session(says("Closed"), signed_on()), "");
    ran.exits(1).says("+  Closed").never_says(PASSWORD);
    assert!(!contains(&heard, ebcdic("ALICE")));
}

#[test]
fn a_new_value_is_sent_as_a_terminal_would_lay_it_out() {
    let fields = [("Name", MONOCASE), ("Sum", SIGNED), ("Code", ZERO_FILLED)];
    let form = (1..)
        .zip(fields)
        .fold(says("Order"), |form, (y, (label, format))| {
            form.label(1, y, label).field(10, y, 6, &[format], GREEN)
        });
    let options = "--set Name=harper --set Sum=-12 --set Code=7";
    let recorded = session(
        form.clone(),
        enter().value(10, 1, "BO").value(10, 2, "    5"),
    );
    let typed = enter()
        .value(10, 1, "HARPER")
        .value(10, 2, "   1K")
        .value(10, 3, "000007");
    assert_matches(&recorded, &session(form.clone(), typed), options);
    Input::of(&recorded)
        .run("replay --dry-run --set Sum=123456")
        .exits(2)
        .says("is for a minus");

    let with_all = |text| {
        Talk::tn5250()
            .writes(form.clone().read_all())
            .answers(enter().text(text))
            .asks(says("Welcome"))
    };
    assert_matches(
        &with_all("BOBBY     5      "),
        &with_all("AL       1K      "),
        "--set Name=al --set Sum=12-",
    );
}

#[test]
fn the_live_hosts_token_is_sent_back_but_not_with_a_key_that_sends_no_fields() {
    let form = |token| {
        says("Order")
            .header(24, 0b100)
            .field(10, 1, 6, &[MODIFIED], HIDDEN)
            .text(token)
    };
    let sending = |token| session(form(token), enter().value(10, 1, token));
    assert_matches(&sending("T1"), &sending("T2345"), "");
    let leaving = |token| session(form(token), Record::input(F3, 0, 0));
    assert_matches(&leaving("T1"), &leaving("T2345"), "");
}

#[test]
fn a_choice_is_sent_again_beside_a_new_value() {
    let form = says("Ship by")
        .selection(10, 0, 0x11, &["Road", "Rail"])
        .label(1, 4, "Note")
        .entry(10, 4, 9);
    let sending = |note| {
        session(
            form.clone(),
            enter().at(10, 0).bytes([0, 0x21]).value(10, 4, note),
        )
    };
    assert_matches(
        &sending("old"),
        &sending("brand new"),
        "--set Note=brand~new",
    );
}

#[test]
fn a_step_names_a_negative_number_and_a_choice_as_forms_does() {
    let form = says("Ship by").selection(10, 0, 0x11, &["Road", "Rail"]);
    let form = form.label(1, 4, "Sum").field(10, 4, 6, &[SIGNED], GREEN);
    let sent = enter().at(10, 0).bytes([0, 0x21]).value(10, 4, "   5K");
    let recorded = Input::of(&session(form, sent));
    recorded
        .run("replay --dry-run")
        .exits(0)
        .says("=Rail Sum=-52 ENTER");
}

#[test]
fn a_masked_recording_plays_though_its_saved_image_is_masked() {
    let talk = |image: &[u8]| {
        let talk = Talk::tn5250()
            .asks(sign_on())
            .answers(signed_on())
            .saves(image);
        talk.asks(says("News"))
            .answers(enter())
            .writes(Record::restore(image))
            .asks(Record::patch())
    };
    let masked = Input::new(
        Input::of(&talk(b"\xff\x01"))
            .run("decode --json")
            .exits(0)
            .out,
    );
    let live = talk(&ebcdic("***"));
    let (port, heard) = server(live.clone());
    masked
        .run(&format!("replay --to {port} --set Password={PASSWORD}"))
        .exits(0);
    assert_eq!(heard.join().unwrap(), live.stream(Client));
}

#[test]
fn what_varies_is_learned_and_a_recording_is_updated() {
    let at = |time: &str| {
        let talk = Talk::tn5250().asks(sign_on()).answers(signed_on());
        talk.asks(says(&format!("Signed on at {time}")))
    };
    let input = Input::of(&at("09:30:00"));
    let run = |time, options: &str| {
        input.run(&format!(
            "replay --to {} {options}",
            crate::peers::server_in_turn(vec![at(time); 2])
        ))
    };
    run("10:41:07", "").exits(1);
    run("10:41:07", "--learn rules").exits(0);
    run("11:52:18", "--ignore-file rules").exits(0);
    run("12:03:29", "--update").exits(0);
    assert_eq!(input.screens("--last"), [" Signed on at 12:03:29"]);
}
