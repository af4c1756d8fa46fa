//! Secrets whose text comes a second time.

use super::*;

#[test]
fn a_server_that_echoes_the_password_or_prints_it_back_gives_nothing_away() {
    let echoed = at_password_prompt()
        .types("Tulip-77")
        .server()
        .say("\r\n$ ");
    assert_secrets(&echoed, &["Tulip-77"]);
    let listed = logged_in("$ ")
        .types("cat .netrc")
        .server()
        .say("\r\nmira Tul");
    assert_secrets(&listed.server().say("ip-77 ftp\r\n$ "), &["Tulip-77"]);
    let retyped = logged_in("$ ").types("mysql -pTulip-77");
    assert_secrets(&retyped.server().say("\r\n$ "), &["Tulip-77"]);
}

#[test]
fn a_short_or_common_password_is_masked_only_where_it_is_typed() {
    for password in ["abc", "router"] {
        let talk = at_password_prompt().types_unseen(password).server();
        let input = Input::of(&talk.say("\r\nThis is router abc\r\n$ "));
        input.run("screens").exits(0).says("This is router abc");
        assert!(!contains(
            &stream(&input.rows("decode"), "client"),
            password
        ));
    }
}

#[test]
fn a_hidden_fields_value_is_masked_when_the_next_form_shows_it() {
    let talk = login(1043).op("TRANSMIT-UNPROTECTED").ga().client();
    let talk = talk.say("mira").separator().say("Tulip-77").ga().server();
    let talk = talk
        .op("ERASE-SCREEN")
        .label(0, 0, "Tulip-77 is wrong")
        .ga();
    assert_secrets(&talk, &["Tulip-77"]);
}

#[test]
fn a_macros_definition_is_masked_if_it_stands_for_a_secret() {
    let define = |talk: Talk, byte: u8, text: &str| {
        let head = [1, byte, text.len() as u8];
        let defined = talk.client().sub(BM, &[&head, text.as_bytes()].concat());
        defined.server().sub(BM, &[2, byte])
    };
    let talk = Talk::default()
        .client()
        .option(WILL, BM)
        .server()
        .option(DO, BM);
    let talk = define(define(talk, 200, "Tulip-77"), 201, "zfs list");
    let talk = talk
        .server()
        .say("Password: ")
        .client()
        .say([200, b'\r', b'\n']);
    let talk = talk.server().say("$ ").client().say([201, b'\r', b'\n']);
    assert_secrets(&talk.server().say("none\r\n$ "), &["Tulip-77"]);
}

#[test]
fn a_password_that_was_typed_a_moment_earlier_is_masked_there_too() {
    let as_name = Talk::echoing()
        .server()
        .say("login: ")
        .types("tulip")
        .server();
    let as_name = as_name.say("\r\nPassword: ").types_unseen("").server();
    let as_name = as_name.say("\r\nlogin: ").types("").server();
    let as_name = as_name
        .say("\r\nPassword: ")
        .types_unseen("tulip")
        .server()
        .say("\r\n");
    assert_secrets(&as_name, &["tulip"]);
    assert!(Input::of(&as_name).rows("sessions")[0]["user"].is_null());

    let as_command = logged_in("r1>")
        .types("Orchid-5")
        .server()
        .say("\r\nOrchid-5?\r\nr1>");
    let as_command = as_command.types("enable").server().say("\r\nPassword: ");
    let as_command = as_command.types_unseen("Orchid-5").server().say("\r\nr1#");
    assert_secrets(&as_command, &["Tulip-77", "Orchid-5"]);
}

#[test]
fn a_name_that_is_its_own_password_stays_the_user() {
    let talk = Talk::echoing()
        .server()
        .say("login: ")
        .types("oracle9")
        .server();
    let input = Input::of(
        &talk
            .say("\r\nPassword: ")
            .types_unseen("oracle9")
            .server()
            .say("\r\n$ "),
    );
    assert_eq!(input.rows("sessions")[0]["user"], "oracle9");
    assert_eq!(
        stream(&input.rows("decode"), "client"),
        b"\xff\xfd\x01oracle9\r\0*******\r\0"
    );
}
