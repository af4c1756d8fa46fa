//! `replay` and `serve` go by labels and values, and not by bytes.

use crate::harness::*;
use crate::orders::{Orders, PASSWORD};
use crate::peers::*;
use crate::replay::{assert_matches, replay, shell};
use crate::wire::tn3270::*;
use crate::wire::*;

/// A DET sign-on with these labels from the top down, of which "Password" is hidden.
fn det_form(labels: &[&str]) -> Talk {
    let mut talk = Talk::agreed(1043);
    for (y, label) in (0..).zip(labels) {
        talk = talk.label(0, y, &format!("{label}:"));
        talk = match *label {
            "Password" => talk.hidden(12, y, 8),
            _ => talk.field(12, y, 8, 0),
        };
    }
    talk.ga().client()
}

fn thanked(talk: Talk) -> Talk {
    talk.ga()
        .server()
        .op("ERASE-SCREEN")
        .label(0, 0, "Thanks")
        .ga()
}

#[test]
fn on_a_3270_each_value_and_the_cursor_follow_their_label() {
    for (user_row, password_row) in [(5, 6), (5, 4)] {
        let live = Orders {
            user_row,
            password_row,
            ..Orders::default()
        }
        .talk();
        let (ran, heard) = replay(&Orders::default().talk(), &live, "--keep-going");
        ran.exits(1).says("with 1 difference");
        assert_eq!(heard, live.stream(Client));
    }
}

#[test]
fn on_det_each_value_follows_its_label() {
    let by_separators = [
        det_form(&["User", "Password"])
            .say("op")
            .separator()
            .say(PASSWORD),
        det_form(&["Password", "Desk", "User"])
            .say(PASSWORD)
            .separator()
            .separator()
            .say("op"),
    ];
    let at = |talk: Talk, y, value| talk.det("DATA-TRANSMIT", &[12, y]).say(value);
    let by_address = [
        at(at(det_form(&["User", "Password"]), 0, "op"), 1, PASSWORD),
        at(
            at(det_form(&["Password", "Desk", "User"]), 0, PASSWORD),
            2,
            "op",
        ),
    ];
    for talks in [by_separators, by_address] {
        let [recorded, live] = talks.map(thanked);
        let (ran, heard) = replay(&recorded, &live, "--keep-going");
        ran.exits(1).says("with 1 difference");
        assert_eq!(heard, live.stream(Client));
    }
}

#[test]
fn a_det_field_that_the_server_has_filled_is_sent_back_as_the_live_one_has_it() {
    let talk = |date: &str| {
        let form = Talk::agreed(1043)
            .label(0, 0, "Date:")
            .field(12, 0, 8, 0)
            .say(date);
        thanked(
            form.label(0, 1, "Part:")
                .field(12, 1, 8, 0)
                .ga()
                .client()
                .say(date)
                .separator()
                .say("nut"),
        )
    };
    assert_matches(
        &talk("01/02/27"),
        &talk("01/03/27"),
        r"--ignore \d\d/\d\d/\d\d",
    );
}

#[test]
fn a_secret_goes_into_no_field_that_would_show_it() {
    let live = Orders {
        password_attribute: INPUT,
        ..Orders::default()
    }
    .talk();
    let (ran, heard) = replay(&Orders::default().talk(), &live, "--keep-going");
    ran.exits(1)
        .says("\"Password\" is no longer hidden")
        .says("5 of 5 steps not played");
    assert!(!contains(&heard, ebcdic(PASSWORD)));
}

#[test]
fn a_line_is_not_typed_at_another_kind_of_prompt() {
    for prompt in ["$ ", "New Password: "] {
        let live = shell().replacing("Password: ", prompt);
        let (ran, heard) = replay(&shell(), &live, "--keep-going");
        ran.exits(1).says("does not ask \"Password:\"");
        assert!(!contains(&heard, "h"));
    }
    let refused = shell().replacing("\r\n$ ", "\r\nNo.\r\nlogin: ");
    let (ran, heard) = replay(&shell(), &refused, "--keep-going");
    ran.exits(1).says("does not ask \"$\"");
    assert!(heard.ends_with(b"hunter2\r\0"));
    let renamed = shell().replacing("$ ", "lab# ");
    let (ran, heard) = replay(&shell(), &renamed, "--keep-going");
    ran.exits(1);
    assert_eq!(heard, shell().stream(Client));
}

#[test]
fn the_rest_of_a_secret_is_not_typed_once_the_server_echoes_it() {
    let talk = |echo: fn(u8) -> u8| {
        let asked = Talk::echoing().server().say("Password: ");
        let typed = "hunter2".bytes().fold(asked, |talk, key| {
            talk.client().say([key]).server().say([echo(key)])
        });
        typed.client().say("\r\0").server().say("\r\n$ ")
    };
    let (ran, heard) = replay(
        &talk(|_| b'*'),
        &talk(|key| key),
        "--keep-going --timeout 2",
    );
    ran.exits(1).says("no more of a secret is typed");
    assert!(heard.ends_with(b"h"));
}

#[test]
fn serve_compares_a_det_response_by_its_values_and_key() {
    let form = || det_form(&["Part", "Note", "Count"]);
    let recorded = thanked(form().say("bolt").separator().separator().say("12"));
    let addressed = |count| {
        form()
            .det("DATA-TRANSMIT", &[12, 2])
            .say(count)
            .det("DATA-TRANSMIT", &[12, 0])
            .say("bolt ")
    };
    let with_key = addressed("12").det("FUNCTION-KEY", &[3]);
    for (live, status) in [(addressed("12"), 0), (addressed("13"), 1), (with_key, 1)] {
        let input = Input::of(&recorded);
        let serve = Listening::start(&mut input.command("serve --listen 0 --once"));
        let heard = act(connect(serve.port()), &thanked(live), Client, false);
        serve.wait().exits(status);
        assert_eq!(contains(&heard, "Thanks"), status == 0);
    }
}

#[test]
fn serve_once_fails_if_nobody_came() {
    let input = Input::of(&shell());
    input
        .run("serve --listen 0 --once --duration 0.1")
        .exits(1)
        .says("no client came");
    input.run("serve --listen 0 --duration 0.1").exits(0);
}

#[test]
fn a_dry_run_lists_the_steps() {
    let ran = Input::of(&Orders::default().talk())
        .run("replay --dry-run --set Quantity=8 --stop-before PF3");
    let expected = [
        "   1  SIGN ON: Userid=ALICE Password=<secret> ENTER",
        "   2  NEW ORDER: Part=P007 Quantity=8 ENTER",
        "   3  ORDER PLACED: ENTER",
        "   4  INQUIRY: Number=100001 ENTER",
        "1 further step left out",
    ];
    assert_eq!(Vec::from_iter(ran.exits(0).out.lines()), expected);
    let ran = Input::of(&shell()).run("replay --dry-run").exits(0);
    assert_eq!(
        ran.out,
        "   1  login: op\n   2  Password: <secret>\n   3  $ id\n"
    );
}

#[test]
fn a_key_without_text_is_listed_by_its_name() {
    let paged = Talk::echoing()
        .server()
        .say("--More--")
        .client()
        .say(" ")
        .server()
        .say("\r\x1b[Kend\r\nSure? ");
    let talk = paged.client().say("\r\0").server().say("\r\n$ ");
    let ran = Input::of(&talk).run("replay --dry-run").exits(0);
    assert_eq!(ran.out, "   1  --More-- SPACE\n   2  Sure? ENTER\n");
}

#[test]
fn the_short_help_fits_on_a_screen_and_the_long_one_has_the_rest() {
    let help = |flag: &str| {
        run(detscope(&format!("replay {flag}")).env("COLUMNS", "80"))
            .exits(0)
            .out
    };
    assert!(help("-h").lines().count() <= 24, "{}", help("-h"));
    assert!(help("--help").contains("--ignore-region") && !help("-h").contains("--ignore-region"));
}
