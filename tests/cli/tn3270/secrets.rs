//! What is secret on a 3270, and what is not.

use super::*;
use crate::wire::{Client, Server, capture_of};

/// Both redacted streams must be those of `masked`.
#[track_caller]
fn assert_redacts_to(input: &Input, masked: &Talk) {
    let events = input.rows("decode");
    assert_eq!(stream(&events, "client"), masked.stream(Client));
    assert_eq!(stream(&events, "server"), masked.stream(Server));
}

#[test]
fn only_hidden_fields_are_masked_however_a_record_is_cut() {
    let session = |token: &str, password: &str| {
        let form = sign_on()
            .at(0, 5)
            .field(0x6c | MODIFIED)
            .text(token)
            .field(LABEL)
            .text("Shown");
        let input = Rec::input(ENTER, 0, 0)
            .value(12, 0, "alice")
            .value(12, 1, password)
            .value(1, 5, token);
        extended().host(form).terminal(input)
    };
    let talk = session("TOKEN-42", PASSWORD);
    for size in [1400, 5, 1] {
        let input = Input::new(capture_of(&talk.segments(size, [1, 1])));
        assert_redacts_to(&input, &session("********", "***********"));
    }
    let input = Input::of(&talk);
    assert_kept(&input, "", PASSWORD);
    assert_kept(&input, "", "TOKEN-42");
    input
        .run("screens --reveal")
        .exits(0)
        .says(PASSWORD)
        .says("TOKEN-42");
    let redacted = input
        .run("decode --json")
        .exits(0)
        .says("3 hidden values")
        .out;
    assert_eq!(Input::new(redacted).screens(""), input.screens(""));
}

#[test]
fn text_is_hidden_by_an_attribute_that_comes_later_or_came_earlier() {
    let later = Rec::erase_write()
        .value(1, 0, PASSWORD)
        .at(0, 0)
        .field(HIDDEN);
    assert_kept(&Input::of(&plain().host(later)), "", PASSWORD);
    let earlier = plain()
        .host(sign_on())
        .host(Rec::write(FREE).value(12, 1, PASSWORD));
    assert_kept(&Input::of(&earlier), "", PASSWORD);
    let undrawn = Rec::write(FREE).to(4000).field(HIDDEN).text(PASSWORD);
    assert_kept(&Input::of(&plain().host(undrawn)), "", PASSWORD);
}

#[test]
fn input_whose_field_is_in_doubt_is_secret() {
    let enter = || Rec::input(ENTER, 0, 0);
    for (record, rule) in [
        (enter().value(30, 9, PASSWORD), "input-misplaced"),
        (enter().text(PASSWORD), "input-misplaced"),
        (enter().value(12, 0, PASSWORD), "input-misplaced"),
        (
            enter().value(12, 0, "a").value(12, 0, PASSWORD),
            "input-misplaced",
        ),
        (enter().to(3000).text(PASSWORD), "address-off-screen"),
        (Rec(vec![0x99]).text(PASSWORD), "record-malformed"),
    ] {
        let input = Input::of(&plain().host(sign_on()).terminal(record));
        assert_kept(&input, "", PASSWORD);
        assert_eq!(input.rules(""), [rule]);
    }
}

#[test]
fn a_password_may_cross_the_write_that_takes_its_field_away() {
    let menu = Rec::erase_write()
        .label(1, 1, "Command")
        .entry(12, 1, 16, INPUT);
    let typed = Rec::input(ENTER, 0, 0).value(12, 1, PASSWORD);
    let crossed = plain()
        .host(sign_on())
        .host(menu.clone())
        .terminal(typed.clone());
    assert_kept(&Input::of(&crossed), "", PASSWORD);
    assert_eq!(
        Input::of(&crossed.after_ms(6000)).forms(""),
        [format!("Command={PASSWORD}")]
    );

    // z/VM hides its input field for an instant.
    let attribute = |attribute| Rec::write(FREE).at(11, 1).field(attribute);
    let blinked = plain()
        .host(menu)
        .host(attribute(HIDDEN))
        .host(attribute(INPUT))
        .terminal(typed);
    assert_eq!(
        Input::of(&blinked).forms(""),
        [format!("Command={PASSWORD}")]
    );
}

#[test]
fn the_password_of_a_logon_line_is_masked_and_the_rest_is_not() {
    for shown in [
        "LOGON ALICE ******",
        "logon alice ****** here",
        "LOGON MAINT BY ALICE ******",
        "l alice ******",
        "LOGON ALICE/****** PROC(ISPF)",
        "LOGON APPLID(TSO) DATA(ALICE/******)",
        "LOGON APPLID(VM) DATA(ALICE ******)",
        "CESN USERID=ALICE,PS=******",
        "/SIGN ON ALICE ******",
        "TSO ALICE/******",
        "ALTUSER ALICE PASSWORD(******) NOEXPIRED",
        "LOGON procedures are described below",
        "LOGON ALICE",
        "LOGON MAINT BY ALICE",
        "LOGON ALICE HERE",
        "LOGON ALICE PROC(ISPF)",
        "LOGON APPLID(CICS) LOGMODE(D4A32782)",
        "L TSO ALICE",
        "LOGOFF HOLD NOW",
    ] {
        let line = &shown.replace("******", "t1ger#");
        let unformatted = |line: &str| {
            let talk = plain().host(Rec::erase_write());
            talk.terminal(Rec::input(ENTER, line.len(), 0).text(line))
        };
        let to_vtam = |line: &str| {
            extended()
                .client()
                .typed_message(SSCP_LU, text_record(line))
        };
        for talk in [&unformatted as &dyn Fn(&str) -> Talk, &to_vtam] {
            let input = Input::of(&talk(line));
            assert_eq!(input.forms(""), [format!("={shown}")]);
            assert_eq!(
                input.screens("--last"),
                [shown.replace('*', " ").trim_end()]
            );
            assert_redacts_to(&input, &talk(shown));
        }
    }
}

#[test]
fn a_logon_stays_masked_when_it_is_sent_again_or_echoed() {
    let line = "logon alice t1ger#";
    let talk = plain()
        .host(Rec::erase_write())
        .terminal(Rec::input(ENTER, 18, 0).text(line));
    let talk = talk
        .host(Rec::write(FREE))
        .terminal(Rec::input(ENTER, 1, 1).text(line).text("q"));
    let talk = talk
        .host(Rec(vec![0xf2]))
        .terminal(Rec::input(ENTER, 0, 0).text(line));
    let input = Input::of(&talk.host(says("LOGON ALICE T1GER# FAILED")));
    assert_kept(&input, "", "t1ger#");
    assert_kept(&input, "", "T1GER#");
    assert_eq!(input.rows("sessions")[0]["user"], "alice");
}

#[test]
fn in_a_field_a_logon_is_masked_and_an_editors_command_is_not() {
    let form_with = |label: &str, line: &str| {
        let form = Rec::erase_write()
            .label(1, 0, label)
            .entry(30, 0, 40, INPUT);
        Input::of(
            &plain()
                .host(form)
                .terminal(Rec::input(ENTER, 0, 0).value(30, 0, line)),
        )
        .forms("")
    };
    assert_eq!(
        form_with("COMMAND ===>", "logon alice t1ger#"),
        ["COMMAND=logon alice ******"]
    );
    assert_eq!(
        form_with("ENTER USERID -", "alice/t1ger#"),
        ["ENTER USERID=alice/******"]
    );
    assert_eq!(
        form_with("COMMAND ===>", "l alice t1ger#"),
        ["COMMAND=l alice ******"]
    );
    assert_eq!(
        form_with("COMMAND ===>", "l next error"),
        ["COMMAND=l next error"]
    );
}

#[test]
fn the_users_patterns_and_prompts_apply() {
    let form = Rec::erase_write()
        .label(1, 0, "Card")
        .label(8, 0, "4111222233334444");
    let form = form.label(1, 1, "PIN:").entry(8, 1, 9, INPUT);
    let input = Input::of(
        &plain()
            .host(form)
            .terminal(Rec::input(ENTER, 0, 0).value(8, 1, "918273")),
    );
    assert_kept(&input, r"--secret-pattern Card\s+(\d+)", "4111222233334444");
    assert_kept(&input, r"--secret-pattern ^\d{6}$", "918273");
    assert_kept(&input, "--secret-prompt PIN:", "918273");
}

#[test]
fn a_record_that_takes_too_long_to_end_is_masked_all_the_same() {
    let bytes = signed_on().on_wire();
    let (first, rest) = bytes.split_at(bytes.len() - 5);
    let talk = plain()
        .host(sign_on())
        .client()
        .say(first)
        .server()
        .after_ms(200_000)
        .say([255, 241]);
    let input = Input::of(&talk.client().say(rest));
    let redacted = stream(&input.rows("decode"), "client");
    assert!(!contains(&redacted, ebcdic("s3c")) && !contains(&redacted, ebcdic("ord")));
    input
        .run("decode --type finding")
        .exits(0)
        .says("what is in doubt is masked");
}

#[test]
fn without_fields_a_password_is_told_by_what_stands_before_it() {
    for prompt in ["ENTER PASSWORD: ", "CESN USERID=ALICE,PS="] {
        let typed = Rec::input(ENTER, prompt.len() + PASSWORD.len(), 0)
            .text(prompt)
            .text(PASSWORD);
        let unformatted = plain()
            .host(Rec::erase_write().text(prompt).cursor())
            .terminal(typed);
        let with_vtam = extended()
            .server()
            .typed_message(SSCP_LU, text_record(prompt));
        let with_vtam = with_vtam
            .client()
            .typed_message(SSCP_LU, text_record(PASSWORD));
        for talk in [unformatted, with_vtam] {
            let input = Input::of(&talk);
            assert_kept(&input, "", PASSWORD);
            assert_eq!(input.rows("sessions")[0]["password_in_clear"], true);
        }
    }
}

#[test]
fn a_visible_field_is_secret_if_it_is_labelled_as_a_password() {
    let session = |old: &str, new: &str| {
        let form = Rec::erase_write()
            .label(1, 0, "Token ===>")
            .entry(24, 0, 8, INPUT);
        let form = form.label(1, 1, "New password ===>").entry(24, 1, 8, INPUT);
        let form = form
            .label(1, 2, "PIN . . .")
            .entry(24, 2, 8, INPUT)
            .value(24, 2, old);
        let input = Rec::input(ENTER, 0, 0)
            .value(24, 0, "7C41")
            .value(24, 1, new);
        plain()
            .host(form)
            .terminal(input)
            .host(says(&format!("{new} is set")))
    };
    let input = Input::of(&session("90417", "TEMP4417"));
    assert_redacts_to(&input, &session("*****", "********"));
    assert_kept(&input, "", "TEMP4417");
    assert_kept(&input, "", "90417");
    assert_eq!(input.forms(""), ["Token=7C41|New password=null"]);
    input.run("screens").exits(0).says("New password ===>");
}

#[test]
fn a_credential_that_a_screen_shows_is_masked() {
    let session = |secret: &str| {
        plain().host(says(&format!(
            "//RUN JOB USER=KIM,PASSWORD={secret},CLASS=A"
        )))
    };
    let input = Input::of(&session("TULIP"));
    assert_redacts_to(&input, &session("*****"));
    assert_kept(&input, "", "TULIP");
}

#[test]
fn a_password_from_before_the_3270_began_is_masked_on_its_screens() {
    let talk = Talk::echoing()
        .server()
        .say("Password: ")
        .types_unseen(PASSWORD)
        .server()
        .say("\r\n")
        .agree_on_tn3270("IBM-3278-2")
        .host(says(&format!("Ticket for {PASSWORD}")));
    assert_kept(&Input::of(&talk), "", PASSWORD);
}
