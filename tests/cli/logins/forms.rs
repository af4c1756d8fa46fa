//! Sign-on forms, on every terminal that has forms.

use super::*;
use crate::wire::tn3270::{ENTER, HIDDEN, INPUT, Rec};

/// A screen, and what is sent from it.
struct Page {
    title: &'static str,
    /// Each with its value. The second is hidden, and an empty value is not sent.
    fields: Vec<(&'static str, &'static str)>,
    is_sent: bool,
    /// The silence before the screen comes.
    pause_ms: u64,
}

fn shown(title: &'static str, fields: &[(&'static str, &'static str)]) -> Page {
    Page {
        title,
        fields: fields.into(),
        is_sent: false,
        pause_ms: 0,
    }
}

fn sent(title: &'static str, fields: &[(&'static str, &'static str)]) -> Page {
    Page {
        is_sent: true,
        ..shown(title, fields)
    }
}

fn sign_on(user: &'static str, password: &'static str) -> Page {
    sent("SIGN ON", &[("User", user), ("Password", password)])
}

fn asked_again() -> Page {
    shown("SIGN ON", &[("User", ""), ("Password", "")])
}

fn on_det(pages: &[Page]) -> Talk {
    let mut talk = Talk::agreed(1043);
    for page in pages {
        talk = talk
            .server()
            .after_ms(page.pause_ms)
            .op("ERASE-SCREEN")
            .label(1, 0, page.title);
        for (y, (label, _)) in (2..).zip(&page.fields) {
            talk = talk.label(1, y, label);
            talk = if y == 3 {
                talk.hidden(20, y, 12)
            } else {
                talk.field(20, y, 12, 0)
            };
        }
        talk = talk.ga();
        if page.is_sent {
            talk = talk.client();
            for (y, (_, value)) in (2..)
                .zip(&page.fields)
                .filter(|(_, field)| !field.1.is_empty())
            {
                talk = talk.det("DATA-TRANSMIT", &[20, y]).say(value);
            }
            talk = talk.ga();
        }
    }
    talk
}

fn on_3270(pages: &[Page]) -> Talk {
    let mut talk = Talk::tn3270("IBM-3278-2");
    for page in pages {
        let mut screen = Rec::erase_write().label(1, 0, page.title);
        let mut input = Rec::input(ENTER, 0, 0);
        for (y, (label, value)) in (2..).zip(&page.fields) {
            let attribute = if y == 3 { HIDDEN } else { INPUT };
            screen = screen.label(1, y, label).entry(20, y, 12, attribute);
            if !value.is_empty() {
                input = input.value(20, y, value);
            }
        }
        talk = talk.host(screen).after_ms(page.pause_ms);
        if page.is_sent {
            talk = talk.terminal(input);
        }
    }
    talk
}

#[track_caller]
fn assert_attempts(pages: &[Page], expected: &str) {
    for talk in [on_det(pages), on_3270(pages)] {
        assert_eq!(attempts(&Input::of(&talk)), expected, "RFC {}", talk.rfc);
    }
}

fn menu() -> Page {
    shown("MAIN MENU", &[("Option", "")])
}

#[test]
fn the_same_form_again_is_a_refusal_and_another_a_success() {
    assert_attempts(&[sign_on("kim", "Tulip-77")], "login kim unknown");
    assert_attempts(
        &[sign_on("kim", "Tulip-77"), asked_again()],
        "login kim failed",
    );
    assert_attempts(
        &[sign_on("samename", "samename"), menu()],
        "login samename ok",
    );
    let in_finnish = sent("KIRJAUDU", &[("Tunnus", "kim"), ("Avain", "Tulip-77")]);
    assert_attempts(&[in_finnish, menu()], "login kim ok");
}

#[test]
fn a_second_try_may_send_only_the_password() {
    assert_attempts(
        &[sign_on("kim", "Tulip-76"), sign_on("", "Tulip-77"), menu()],
        "login kim failed, login kim ok",
    );
}

#[test]
fn a_screen_between_does_not_decide() {
    for between in [shown("ODOTA", &[]), sent("VIRHE", &[])] {
        assert_attempts(
            &[sign_on("kim", "Tulip-77"), between, asked_again()],
            "login kim failed",
        );
    }
    assert_attempts(
        &[
            sign_on("kim", "Tulip-77"),
            shown("Sign-on failed", &[("Code", "")]),
        ],
        "login kim failed",
    );
}

#[test]
fn a_mainframe_may_refuse_on_a_screen_of_another_kind() {
    let name = |user| sent("ENTER USERID", &[("Userid", user)]);
    let password = || sent("LOGON", &[("Group", ""), ("Password", "Tulip-77")]);
    assert_attempts(&[name("kim"), password(), menu()], "login kim ok");
    let unknown = shown("Userid EVE not authorized", &[("Userid", "")]);
    assert_attempts(&[name("eve"), unknown], "login eve failed");
    let rejected = sent("LOGON REJECTED", &[("More", "")]);
    let start = shown("ENTER USERID", &[("Userid", "")]);
    assert_attempts(
        &[name("kim"), password(), rejected, start],
        "login kim failed",
    );
    let command = sent("LOGON EVE", &[("Command", "LOGON KIM")]);
    assert_attempts(
        &[sign_on("eve", "Aster-12"), command, password(), menu()],
        "login eve failed, login KIM ok",
    );
}

#[test]
fn a_forced_change_of_password_belongs_to_its_login() {
    let change = sent("EXPIRED", &[("User", ""), ("New password", "Aster-12")]);
    assert_attempts(
        &[sign_on("kim", "Tulip-77"), change, menu()],
        "login kim ok",
    );
}

#[test]
fn signing_off_or_being_thrown_out_is_no_refusal() {
    let leaving = sent("MAIN MENU", &[("Option", "9")]);
    assert_attempts(
        &[sign_on("kim", "Tulip-77"), leaving, asked_again()],
        "login kim ok",
    );
    let later = Page {
        pause_ms: 600_000,
        ..asked_again()
    };
    assert_attempts(&[sign_on("kim", "Tulip-77"), menu(), later], "login kim ok");
}

#[test]
fn another_hidden_field_is_no_sign_on() {
    let payment = sent("PAYMENT", &[("Payee", "Mill Lane"), ("Card", "4000123412")]);
    assert_attempts(&[payment, menu()], "");
    let change = sent("CHANGE", &[("User", "lee"), ("New password", "Aster-12")]);
    let choice = sent("MAIN MENU", &[("Option", "4")]);
    assert_attempts(
        &[sign_on("kim", "Tulip-77"), choice, change, menu()],
        "login kim ok",
    );
}

#[test]
fn a_forms_row_says_who_sent_it_from_which_screen() {
    let pages = [
        sign_on("kim", "Tulip-77"),
        sent("MAIN MENU", &[("Option", "1")]),
        menu(),
    ];
    for talk in [on_det(&pages), on_3270(&pages)] {
        let input = Input::of(&talk);
        let rows = input.rows("forms");
        let seen: Vec<_> = rows
            .iter()
            .map(|row| (row["user"].as_str(), text(&row["screen"])))
            .collect();
        assert_eq!(seen, [(None, "SIGN ON"), (Some("kim"), "MAIN MENU")]);
        assert_eq!(input.rows("forms --user KIM"), rows[1..]);
        assert_eq!(input.rows("forms --grep sign~on"), rows[..1]);
        let table = input.run("forms").exits(0);
        table.says("192.0.2.10:40001 → 192.0.2.20:23 · user kim · screen MAIN MENU");
    }
}

#[test]
fn a_title_has_nothing_that_is_hidden() {
    let screen = Rec::erase_write()
        .at(0, 0)
        .field(0x6c)
        .text("TOKEN-XQ")
        .label(1, 1, "ORDERS");
    let talk = Talk::tn3270("IBM-3278-2")
        .host(screen)
        .terminal(Rec::input(ENTER, 0, 0));
    assert_eq!(Input::of(&talk).rows("forms")[0]["screen"], "ORDERS");
}
