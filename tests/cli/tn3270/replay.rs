//! `replay` and `serve`.

use std::io::{Read, Write};
use std::time::Duration;

use super::*;
use crate::peers::{Listening, act, connect, server, server_with};
use crate::replay::{assert_matches, replay};
use crate::wire::{Client, Server};

fn session(form: Rec, input: Rec) -> Talk {
    extended().host(form).terminal(input).host(says("Welcome"))
}

fn serve(recorded: &Talk, client: &Talk) -> (Ended, Vec<u8>) {
    let input = Input::of(recorded);
    let serving = Listening::start(&mut input.command("serve --listen 0 --once"));
    let heard = act(connect(serving.port()), client, Client, false);
    (serving.wait(), heard)
}

#[test]
fn screens_are_compared_and_not_the_records_that_draw_them() {
    let recorded = session(sign_on(), signed_on());
    let blank = Rec(vec![0x05, STAY_LOCKED]);
    let in_parts = extended()
        .host(blank)
        .host(Rec::write(FREE).bytes(&sign_on().0[2..]));
    assert_matches(
        &recorded,
        &in_parts.terminal(signed_on()).host(says("Welcome")),
        "",
    );

    let (ran, heard) = replay(
        &recorded,
        &session(sign_on().label(1, 9, "Closed"), signed_on()),
        "",
    );
    ran.exits(1).says("+  Closed").never_says(PASSWORD);
    assert!(!contains(&heard, ebcdic("alice")));
}

#[test]
fn nothing_is_typed_until_the_keyboard_is_freed() {
    let recorded = session(sign_on(), signed_on());
    let (port, host) = server_with(|mut stream| {
        let mut locked = sign_on();
        locked.0[1] = STAY_LOCKED;
        stream
            .write_all(&extended().host(locked).stream(Server))
            .unwrap();
        stream
            .read_exact(&mut vec![0; extended().stream(Client).len()])
            .unwrap();
        stream
            .set_read_timeout(Some(Duration::from_millis(1500)))
            .unwrap();
        let is_silent = stream.read(&mut [0]).is_err();
        let rest = Talk::new(2355)
            .host(Rec::write(FREE))
            .terminal(signed_on())
            .host(says("Welcome"));
        act(stream, &rest, Server, false);
        is_silent
    });
    Input::of(&recorded)
        .run(&format!("replay --to {port}"))
        .exits(0);
    assert!(host.join().unwrap());
}

#[test]
fn each_live_message_gets_the_response_that_it_asks_for() {
    let recorded = extended()
        .confirmed(1, sign_on())
        .terminal(signed_on())
        .confirmed(2, says("Welcome"));
    let live = extended()
        .confirmed(7, Rec(vec![0xf5, STAY_LOCKED]))
        .confirmed(255, sign_on());
    assert_matches(
        &recorded,
        &live.terminal(signed_on()).confirmed(9, says("Welcome")),
        "",
    );
}

#[test]
fn values_are_set_by_label_and_added_where_none_was_typed() {
    let form = || sign_on().label(1, 2, "Group . . .").entry(14, 2, 8, INPUT);
    let enter = || Rec::input(ENTER, 0, 0);
    let recorded = session(form(), enter().value(12, 1, PASSWORD));
    let input = enter()
        .value(12, 0, "Zo")
        .bytes([0x53])
        .value(12, 1, "other")
        .value(14, 2, "sales");
    assert_matches(
        &recorded,
        &session(form(), input),
        "--set group=sales --set User=Zoë --set Password=other",
    );
    Input::of(&recorded)
        .run("replay --to 1 --set User=much-too-long")
        .exits(2)
        .says("takes 8");
}

#[test]
fn a_redacted_recording_needs_its_passwords_given() {
    let logon = |password: &str| {
        let line = Rec::input(ENTER, 0, 0).text("logon alice ").text(password);
        session(Rec::erase_write(), line)
    };
    let form = |password: &str| session(sign_on(), Rec::input(ENTER, 0, 0).value(12, 1, password));
    for talk in [&logon as &dyn Fn(&str) -> Talk, &form] {
        let redacted = Input::new(Input::of(&talk(PASSWORD)).run("decode --json").exits(0).out);
        redacted.run("replay --to 1").exits(2).says("--set-env");
        let (port, heard) = server(talk("new-one"));
        let mut command = redacted.command(&format!("replay --to {port} --set-env password=WORD"));
        run(command.env("WORD", "new-one")).exits(0);
        assert_eq!(heard.join().unwrap(), talk("new-one").stream(Client));
    }
}

#[test]
fn a_token_that_the_host_presets_is_sent_as_the_live_host_wrote_it() {
    let with_token = |token: &str| {
        let form = sign_on()
            .at(0, 5)
            .field(0x6c | MODIFIED)
            .text(token)
            .at(20, 5)
            .field(LABEL);
        session(
            form,
            Rec::input(ENTER, 0, 0)
                .value(12, 0, "alice")
                .value(1, 5, token),
        )
    };
    assert_matches(&with_token("T-1"), &with_token("T-2345"), "");

    let redacted = Input::new(
        Input::of(&with_token("T-1"))
            .run("decode --json")
            .exits(0)
            .out,
    );
    let (port, heard) = server(with_token("T-2"));
    redacted.run(&format!("replay --to {port}")).exits(0);
    assert_eq!(heard.join().unwrap(), with_token("T-2").stream(Client));
}

#[test]
fn what_varies_is_learned() {
    let at = |time: &str| session(sign_on().label(40, 0, &format!("Time {time}")), signed_on());
    let recorded = Input::of(&at("09:15:00"));
    let play = |time, options: &str| {
        recorded.run(&format!("replay --to {} {options}", server(at(time)).0))
    };
    play("10:20:30", "").exits(1);
    play("10:20:30", "--learn rules").exits(0);
    play("23:59:01", "--ignore-file rules").exits(0);
}

#[test]
fn a_printers_records_must_be_the_same() {
    let job = |text| {
        Talk::tn3270e("IBM-3287-1")
            .server()
            .typed_message(1, text_record(text))
    };
    assert_matches(&job("Total 10"), &job("Total 10"), "");
    replay(&job("Total 10"), &job("Total 99"), "")
        .0
        .exits(1)
        .says("records differ");
}

#[test]
fn serve_compares_forms_and_takes_any_emulators_replies() {
    let talk = |reply: Rec, input: Rec| {
        extended()
            .host(Rec::query())
            .terminal(reply)
            .host(sign_on())
            .terminal(input)
            .host(says("Welcome"))
    };
    let recorded = talk(Rec::query_reply(80, 24), signed_on());
    let other_cursor = Rec::input(ENTER, 9, 9)
        .value(12, 0, "alice   ")
        .value(12, 1, PASSWORD);
    let (ran, heard) = serve(
        &recorded,
        &talk(
            Rec::query_reply(132, 27).structured([0x81, 0x86]),
            other_cursor,
        ),
    );
    ran.exits(0);
    assert_eq!(heard, recorded.stream(Server));

    let wrong = Rec::input(PF3, 0, 0)
        .value(12, 0, "bob")
        .value(12, 1, "mistyped");
    let (ran, _) = serve(&recorded, &talk(Rec::query_reply(80, 24), wrong));
    ran.exits(1)
        .says("<User>alice<Password><secret><ENTER>")
        .says("<User>bob")
        .says("<PF3>")
        .never_says("mistyped")
        .never_says(PASSWORD);
}

#[test]
fn serve_agrees_only_to_functions_that_both_have() {
    let talk = |functions: &[u8]| {
        Talk::tn3270e_device("IBM-3278-2")
            .agree_on_functions(functions)
            .host(says("Hello"))
    };
    let (ran, heard) = serve(&talk(&[0, 2, 4, 5]), &talk(&[0, 2]));
    ran.exits(0);
    assert_eq!(heard, talk(&[0, 2]).stream(Server));
}

#[test]
fn a_replay_stops_before_the_form_whose_value_matches() {
    let until_form = || {
        extended()
            .host(Rec::query())
            .terminal(Rec::query_reply(80, 24))
            .host(sign_on())
    };
    let recorded = until_form().terminal(signed_on()).host(says("Welcome"));
    let (port, heard) = server(until_form().client().say("awaited"));
    Input::of(&recorded)
        .run(&format!("replay --to {port} --stop-before ^alice$"))
        .exits(0);
    assert_eq!(heard.join().unwrap(), until_form().stream(Client));
}

#[test]
fn a_host_may_free_the_keyboard_before_it_has_drawn_all() {
    let rest = |record: Rec| record.label(1, 9, "More");
    let whole = session(rest(sign_on()), signed_on());
    let parts = extended()
        .host(sign_on())
        .host(rest(Rec::write(FREE)))
        .after_ms(200);
    let parts = parts.terminal(signed_on()).host(says("Welcome"));
    for (recorded, live) in [(&whole, parts.clone()), (&parts, whole.clone())] {
        let (port, _) = server_with(move |stream| act(stream, &live, Server, true));
        Input::of(recorded)
            .run(&format!("replay --to {port}"))
            .exits(0);
    }

    let warned = extended().host(says("Warning")).host(rest(sign_on()));
    replay(
        &whole,
        &warned.terminal(signed_on()).host(says("Welcome")),
        "",
    )
    .0
    .exits(1)
    .says("Warning");
}

#[test]
fn a_value_that_is_set_may_come_back_in_capitals_and_is_for_no_token() {
    let talk = |user: &str| {
        let form = sign_on()
            .label(30, 0, "User")
            .field(0x6c | MODIFIED)
            .text("T-1")
            .field(LABEL);
        let input = Rec::input(ENTER, 0, 0)
            .value(12, 0, user)
            .value(35, 0, "T-1");
        extended()
            .host(form)
            .terminal(input)
            .host(says(&format!("HELLO {}", user.to_uppercase())))
    };
    assert_matches(&talk("bob"), &talk("carol"), "--set User=carol");
}

#[test]
fn a_dry_run_shows_the_key_and_the_values() {
    let ran = Input::of(&session(sign_on(), signed_on())).run("replay --dry-run --set User=carol");
    ran.exits(0)
        .says("User=carol Password=<secret> ENTER")
        .never_says(PASSWORD);
}

#[test]
fn a_field_of_another_colour_is_a_difference_that_is_named() {
    let colored = |color| {
        extended().host(
            Rec::erase_write()
                .extended(LABEL, &[[0x42, color]])
                .text("Status"),
        )
    };
    replay(&colored(0xf4), &colored(0xf2), "")
        .0
        .exits(1)
        .says("green)")
        .says("red)");
}
