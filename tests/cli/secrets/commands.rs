//! Input that is no secret, however odd its echo.

use super::*;

const COMMAND: &str = "vlan 20 name lab";

#[track_caller]
fn assert_only_login_is_masked(talk: &Talk) {
    assert_masks_only(&Input::of(talk), "", talk, &["Tulip-77"]);
}

/// The server answers each key of the command with what `echo` makes of the line so far.
fn typed_with_echo(echo: impl Fn(&str) -> String) -> Talk {
    let mut talk = logged_in("sw1#");
    for end in 1..=COMMAND.len() {
        let key = &COMMAND[end - 1..end];
        talk = talk.client().say(key).server().say(echo(&COMMAND[..end]));
    }
    talk.client().say("\r\n").server().say("\r\nsw1#")
}

#[test]
fn an_echo_is_one_however_it_is_drawn() {
    let last = |line: &str| line[line.len() - 1..].to_string();
    let after_log_line = |line: &str| match line.len() {
        6 => format!("\r\n%SYS-5-CONFIG: saved\r\nsw1#{line}"),
        _ => last(line),
    };
    let scrolled = |line: &str| match line.len() {
        ..=10 => last(line),
        length => format!("\rsw1#${}", &line[length - 9..]),
    };
    for talk in [
        typed_with_echo(|line| format!("\x1b[24;{}H{}", 4 + line.len(), last(line))),
        typed_with_echo(|line| format!("\r\x1b[Ksw1#{line}")),
        typed_with_echo(after_log_line),
        typed_with_echo(scrolled),
    ] {
        assert_only_login_is_masked(&talk);
    }
}

#[test]
fn an_echo_may_come_late_and_in_parts() {
    for echo in [
        "vlan 20 name lab",
        "vlan 20\r\n%SYS-5-CONFIG: saved\r\n name lab",
        "$0 name lab",
    ] {
        let talk = logged_in("sw1#").types_unseen(COMMAND).server();
        assert_only_login_is_masked(&talk.after_ms(5000).say(echo).say("\r\nsw1#"));
    }
}

#[test]
fn a_command_may_end_in_nul() {
    let talk = logged_in("sw1#").client().say("vlan 20\0\r\n");
    assert_only_login_is_masked(&talk.server().say("vlan 20\r\nsw1#"));
}

#[test]
fn keys_that_move_a_pager_or_an_editor_are_no_secret() {
    let mut pager = logged_in("$ ")
        .types("less notes")
        .server()
        .say("\r\none\r\n--More--");
    for key in " \r bq".bytes() {
        pager = pager
            .client()
            .say([key])
            .server()
            .say("\r\x1b[Ktext\r\n--More--");
    }
    assert_only_login_is_masked(&pager);

    let mut editor = logged_in("$ ")
        .types("vi notes")
        .server()
        .say("\x1b[2J\x1b[Hone");
    for (row, key) in (2..).zip("jjjG5kdd".bytes()) {
        editor = editor
            .client()
            .say([key])
            .server()
            .say(format!("\x1b[{row};1H"));
    }
    assert_only_login_is_masked(&editor);
}

#[test]
fn a_password_box_in_a_full_screen_program_stays_one() {
    let mut talk = logged_in("$ ").types("setup").server();
    talk = talk.say("\x1b[2J\x1b[9;20HNew password\x1b[13;24H<OK>\x1b[11;20H");
    for (column, key) in (21..).zip("Orchid-5".bytes()) {
        talk = talk
            .client()
            .say([key])
            .server()
            .say(format!("\x1b[11;{column}H"));
    }
    let talk = talk.client().say("\r\0").server().say("\x1b[2J\x1b[H$ ");
    assert_secrets(&talk, &["Tulip-77", "Orchid-5"]);
}

#[test]
fn a_routers_connect_is_no_login() {
    let talk = logged_in("sw1#").types("connect core2 2001");
    assert_only_login_is_masked(&talk.server().say("\r\nsw1#"));
}

#[test]
fn an_editors_star_for_a_change_is_no_password_box() {
    let start = Talk::echoing()
        .server()
        .say("$ ")
        .types("nano")
        .server()
        .say("\r\n\x1b[2;1H");
    let editor = start
        .clone()
        .client()
        .say("h")
        .server()
        .say("\x1b[1;40H*")
        .server()
        .say("\x1b[2;1Hh");
    let editor = editor.types("ello").server().say("\r\n");
    Input::of(&editor)
        .run("screens --last")
        .exits(0)
        .says("hello");
    let parked = "tulip77".chars().fold(start, |talk, key| {
        talk.client()
            .say(key.to_string())
            .server()
            .say("\x1b[9;9H*\x1b[2;1H")
    });
    let events = Input::of(&parked).rows("decode");
    assert!(stream(&events, "client").ends_with(b"\0*******"));
}
