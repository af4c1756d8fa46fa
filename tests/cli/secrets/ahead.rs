//! Passwords that do not simply follow their prompts.

use super::*;

const EC: [u8; 2] = [255, 247];
const EL: [u8; 2] = [255, 248];
const IP: [u8; 2] = [255, 244];
const MCCP2: u8 = 86;

#[test]
fn lines_typed_ahead_go_to_the_prompts_in_order() {
    let script = "mira\r\nWrong-11\r\nmira\r\nTulip-77\r\nenable\r\nOrchid-5\r\nzfs list\r\n";
    let dialogue = "login: mira\r\nPassword: \r\nLogin incorrect\r\nlogin: mira\r\nPassword: \r\n\
                    sw1>enable\r\nPassword: \r\nsw1#zfs list\r\nnone\r\nsw1#";
    let before_negotiation = Talk::default().client().say(script).server();
    for talk in [
        before_negotiation.option(WILL, ECHO),
        Talk::echoing().client().say(script).server(),
    ] {
        let talk = talk.say(dialogue);
        assert_secrets(&talk, &["Wrong-11", "Tulip-77", "Orchid-5"]);
        Input::of(&talk)
            .run("screens")
            .exits(0)
            .says("sw1#zfs list");
    }
}

#[test]
fn a_client_that_echoes_shows_a_line_only_once_it_is_known_to_be_no_password() {
    let talk = Talk::default()
        .client()
        .say("mira\r\nTulip-77\r\nzfs list\r\n");
    let talk = talk.server().after_ms(1500).say("login: ");
    let talk = talk.server().after_ms(1500).say("Password: ");
    let talk = talk.server().after_ms(1500).say("\r\n$ none\r\n$ ");
    assert_secrets(&talk, &["Tulip-77"]);
    Input::of(&talk).run("screens").exits(0).says("zfs list");
}

#[test]
fn a_prompt_counts_although_something_is_printed_behind_it() {
    for behind in ["\r\n%LINK-3-UPDOWN: Gi0/2 is up\r\n", "\r\nlink up\r\nsw1>"] {
        let talk = Talk::default().server().say("login: ").client();
        let talk = talk.say("mira\r\n").server().say("Password: ").say(behind);
        let talk = talk.client().say("Tulip-77\r\n").server().say("\r\nsw1>");
        let talk = talk
            .client()
            .say("zfs list\r\n")
            .server()
            .say("none\r\nsw1>");
        assert_secrets(&talk, &["Tulip-77"]);
    }
}

#[test]
fn an_earlier_single_key_is_no_part_of_the_password() {
    let talk = Talk::default()
        .server()
        .say("Press any key")
        .client()
        .say("y");
    let talk = talk
        .server()
        .say("\r\nPassword: ")
        .client()
        .say("Tulip-77\r\n");
    assert_secrets(&talk.server().say("\r\n$ "), &["Tulip-77"]);
}

#[test]
fn telnets_commands_edit_a_line_as_their_keys_do() {
    for (command, keys) in [(EC, ["Tulix", "p-77"]), (EL, ["Wrong-11", "Tulip-77"])] {
        let talk = at_password_prompt().client().say(keys[0]).say(command);
        let talk = talk.say(keys[1]).say("\r\n").server();
        let talk = talk.say("\r\nYour password is Tulip-77.\r\n$ ");
        assert_secrets(&talk, &["Tulip-77", keys[0], keys[1]]);
    }
    let talk = at_password_prompt().client().say("Tulip-").say(IP).server();
    let talk = talk.say("\r\n$ ").types("zfs list").server().say("\r\n$ ");
    assert_secrets(&talk, &["Tulip-"]);
}

#[test]
fn without_the_servers_text_a_password_is_known_by_its_place() {
    let typed = |talk: Talk| {
        let lines = [
            "mira",
            "Tulip-77",
            "show vlan",
            "enable",
            "Orchid-5",
            "exit",
        ];
        let send = |talk: Talk, line: &str| talk.client().say(line).say("\r\n");
        lines.into_iter().fold(talk, send)
    };
    let compressed = Talk::default().server().option(WILL, MCCP2).client();
    let compressed = compressed.option(DO, MCCP2).server().sub(MCCP2, b"");
    for talk in [Talk::default(), compressed.say("no zlib")] {
        assert_secrets(&typed(talk), &["Tulip-77", "Orchid-5"]);
    }
}

#[test]
fn a_login_on_one_line_loses_only_its_password() {
    for (line, answer) in [
        ("connect mira Tulip-77\r\n", "The Hall\r\n"),
        ("CO \"Mira Lee\" Tulip-77\r\n", "The Hall\r\n"),
        (
            "ACT-USER:NODE1:mira:100::Tulip-77;",
            "\r\nM  100 COMPLD\r\n;",
        ),
    ] {
        let talk = Talk::default()
            .server()
            .say("Welcome\r\n")
            .client()
            .say(line);
        let talk = talk
            .server()
            .say(answer)
            .client()
            .say("RTRV-HDR:::101;\r\n");
        assert_secrets(&talk.server().say("done\r\n"), &["Tulip-77"]);
    }
    let echoed = Talk::echoing()
        .server()
        .say("< ")
        .types("act-user::mira:1::Tulip-77;");
    assert_secrets(&echoed.server().say("\r\nM  1 COMPLD\r\n"), &["Tulip-77"]);
}

#[test]
fn a_row_with_a_password_prompt_and_another_takes_one_line() {
    let talk = Talk::echoing().server().say("hi\r\n").client().say("ls\r");
    let talk = talk.server().say("Password: $ ").client().say("tulip77\r");
    Input::of(&talk)
        .run("decode")
        .exits(0)
        .never_says("tulip77");
}
