//! How users check what is secret, and add to it.

use serde_json::json;

use super::*;

#[test]
fn every_output_says_how_much_it_masked_and_how_to_see_it() {
    let talk = logged_in("$ ")
        .types("cat pw")
        .server()
        .say("\r\nTulip-77\r\n$ ");
    let ordinary = (
        talk,
        "typed",
        "2 secrets: 1 password, 1 repeat; --reveal shows them",
    );
    let one_value = "1 secret: 1 hidden value; --reveal shows it";
    let form = login(1043).ga().client().say("mira").separator();
    let det = (form.say("Tulip-77").ga(), "forms", one_value);
    for (talk, list, count) in [ordinary, det] {
        let input = Input::of(&talk);
        for command in [
            "decode",
            "decode --json",
            "screens",
            list,
            "export -o - --format html",
            "export -o - --format pcapng",
        ] {
            let said = input.run(command).exits(0).err;
            assert!(
                said.ends_with(&format!(": masked {count}\n")),
                "{command}: {said}"
            );
            let revealed = input.run(&format!("{command} --reveal")).exits(0);
            assert!(!revealed.err.contains("masked"), "{command}");
        }
    }
    let harmless = Input::of(&Talk::echoing().server().say("$ ").types("ls"));
    harmless.run("decode").exits(0).never_says("masked");
}

#[test]
fn of_reveal_and_redact_the_later_counts() {
    let talk = at_password_prompt().client().say("Tulip-77\r\n");
    let input = Input::of(&talk.server().say("\r\n$ "));
    for command in ["decode", "typed", "export -o - --format pcapng"] {
        for (flags, is_shown) in [
            ("", false),
            ("--redact", false),
            ("--reveal", true),
            ("--reveal --redact", false),
            ("--redact --reveal", true),
            ("--reveal --redact --reveal", true),
        ] {
            let ran = input.run(&format!("{command} {flags}")).exits(0);
            assert_eq!(ran.out.contains("Tulip-77"), is_shown, "{command} {flags}");
        }
    }
}

#[test]
fn a_prompt_of_the_users_makes_its_line_secret() {
    let talk = logged_in("$ ")
        .types("vault")
        .server()
        .say("\r\nUnseal key 1: ");
    let talk = talk.types("Orchid-5").server().say("\r\n$ ");
    let input = Input::of(&talk);
    input.run("screens").exits(0).says("Orchid-5");
    let options = "--secret-prompt ^Unseal --secret-prompt other";
    input
        .run(&format!("screens {options}"))
        .exits(0)
        .never_says("Orchid");
    assert_masks_only(&input, options, &talk, &["Tulip-77", "Orchid-5"]);
}

#[test]
fn a_pattern_masks_its_first_group_or_all_of_its_match_on_either_side() {
    let talk = logged_in("$ ")
        .types("set key=Orchid")
        .server()
        .say("\r\nAKIA12");
    let talk = talk.server().say("34 has key=Violet\r\n$ ");
    let options = r"--secret-pattern key=(\w+) --secret-pattern AKIA\d+";
    let secrets = ["Tulip-77", "Orchid", "AKIA1234", "Violet"];
    let input = Input::of(&talk);
    assert_masks_only(&input, options, &talk, &secrets);
    let transcript = input.run(&format!("screens --transcript {options}"));
    transcript
        .exits(0)
        .says("$ set key=******\n******** has key=******\n");
    input
        .run("screens --secret-pattern (")
        .exits(2)
        .says("--secret-pattern");
}

#[test]
fn a_pattern_that_begins_in_the_prompt_masks_the_keys_too() {
    let talk = logged_in("Ticket: ").types("4711").server().say("\r\n$ ");
    let options = r"--secret-pattern Ticket:~(\d+)";
    let input = Input::of(&talk);
    assert_masks_only(&input, options, &talk, &["Tulip-77", "4711"]);
    assert_eq!(input.rows(&format!("typed {options}"))[2]["text"], "****");
}

#[test]
fn sessions_say_who_logged_in_and_whether_the_password_crossed_in_the_clear() {
    let form = Talk::agreed(1043).label(0, 0, "User:").field(5, 0, 8, 0);
    let form = form
        .label(0, 1, "Password:")
        .hidden(9, 1, 8)
        .op("TRANSMIT-UNPROTECTED");
    let form = form
        .ga()
        .client()
        .say("mira")
        .separator()
        .say("Tulip-77")
        .ga();
    let mud = Talk::default().server().say("Hello\r\n").client();
    let no_password = Talk::echoing().server().say("login: ").types("mira");
    let no_login = Talk::echoing().server().say("$ ").types("ls");
    for (talk, expected) in [
        (logged_in("$ "), json!(["mira", true])),
        (form, json!(["mira", true])),
        (mud.say("connect mira Tulip-77\r\n"), json!(["mira", true])),
        (no_password.server().say("\r\n$ "), json!(["mira", false])),
        (no_login, json!([null, false])),
    ] {
        let session = &Input::of(&talk).rows("sessions")[0];
        assert_eq!(
            json!([session["user"], session["password_in_clear"]]),
            expected
        );
    }
    Input::of(&logged_in("$ "))
        .run("sessions")
        .exits(0)
        .says("mira  ok     in clear");
}

#[test]
fn a_pattern_masks_an_echo_that_is_cut_up_or_has_scrolled() {
    let echo = |talk: Talk, keys: &str| {
        keys.bytes().fold(talk, |talk, key| {
            talk.client().say([key]).server().say([key])
        })
    };
    for interruption in ["\r\n%LINK down\r\n", "\r\x1b[Kr1#$ulipFields"] {
        let talk = echo(
            Talk::echoing().server().say("r1#"),
            "enable secret TulipFields",
        )
        .say(interruption);
        let talk = echo(talk, "Forever")
            .client()
            .say("\r")
            .server()
            .say("\r\nr1#");
        let events = Input::of(&talk).rows(r"decode --secret-pattern secret~(\S+)");
        let output = stream(&events, "server");
        assert!(
            contains(&output, "enable secret *")
                && !contains(&output, "ulip")
                && !contains(&output, "ever")
        );
    }
}
