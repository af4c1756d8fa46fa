//! s3270, `connect` and netmiko do things in an order that was never recorded.

use std::process::Command;

use super::lines::{router, stand_in_for_router};
use super::*;
use crate::connect::{MENU, order_hinges, parts_desk, terminal};
use crate::tn3270::emulator::Emulator;
use crate::wire::depot_sample::{PASSWORD, depot};
use crate::wire::tn3270_sample;

fn enter(emulator: &mut Emulator, keys: &str, answer: &str) -> Vec<String> {
    emulator.act(&format!("String(\"{keys}\\n\")"));
    emulator.shows(answer)
}

#[test]
#[ignore = "needs s3270"]
fn s3270_with_and_without_tn3270e() {
    for (prefix, model) in [("", "3279-4-E"), ("N:", "3278-2"), ("", "3278-5")] {
        let server = stand_in(&Input::new(depot()), "");
        let mut emulator = Emulator::calling_with(prefix, server.port(), model);
        emulator.answer();
        emulator.shows("SIGN ON");
        enter(
            &mut emulator,
            &format!("CLERK3\\t{PASSWORD}"),
            "User: CLERK3",
        );
        // The host had only written this message into another user's menu.
        let rows = enter(&mut emulator, "9", "E003 NO SUCH OPTION");
        assert_eq!(
            [rows[2].trim(), rows[11].trim()],
            ["MAIN MENU", "Option   ===>  9"]
        );
        emulator.act("Home()");
        enter(&mut emulator, "2", "NEW ORDER");
        enter(&mut emulator, "P0059999", "E010");
        emulator.act("EraseInput()");
        enter(&mut emulator, "P0075", "Quantity: 5");
        emulator.act("PF(3)");
        enter(&mut emulator, "1", "Page 1 of 2");
        emulator.act("PF(8)");
        emulator.shows("Page 2 of 2");
        drop(emulator);
        server.wait().exits(0);
    }
}

#[test]
#[ignore = "needs s3270"]
fn s3270_goes_on_after_an_unknown_application() {
    for prefix in ["", "N:"] {
        let server = stand_in(&Input::of(&tn3270_sample::orders()), "");
        let mut emulator = Emulator::calling_with(prefix, server.port(), "3278-2");
        emulator.answer();
        emulator.shows("Application");
        emulator.act("String(\"wages\\n\")");
        // VTAM's text is added to, and the keyboard does not wait for it.
        while emulator
            .act("Ascii()")
            .iter()
            .rfind(|row| !row.is_empty())
            .unwrap()
            != "Application ==>"
        {
            std::thread::yield_now();
        }
        enter(&mut emulator, "orders", "SIGN ON");
        drop(emulator);
        server.wait().exits(1).says("entered  wages ENTER");
    }
}

#[test]
#[ignore = "needs tmux"]
fn connect_on_det_forms() {
    let recording = Input::new("");
    order_hinges(&terminal(parts_desk(), &recording, ""));
    let server = stand_in(&recording, "");
    let live = Input::new("");
    let terminal = terminal(server.port(), &live, "");
    terminal
        .shows("Ready")
        .keys(&["ann", "Tab", "spanner", "Enter"])
        .shows("Order for ann");
    for note in ["by Monday", "by Friday"] {
        terminal
            .shows("Ready")
            .keys(&["hinge", "Tab", "8", "Enter"])
            .shows("8 x hinge");
        if note != "by Friday" {
            terminal
                .shows("Ready")
                .keys(&["-l", note])
                .shows(note)
                .keys(&["Enter"])
                .lacks(note);
        }
        terminal
            .shows("Ready")
            .keys(&["-l", "by Friday"])
            .keys(&["Enter"])
            .shows("Order for ann");
    }
    terminal
        .shows("Ready")
        .keys(&[MENU, "f", "3", "Enter"])
        .shows("Goodbye");
    server
        .wait()
        .exits(1)
        .says("entered  Note=by Monday ENTER")
        .says("1 unknown");
}

#[test]
#[ignore = "needs Debian's python3-netmiko"]
fn netmiko_on_a_router() {
    let server = stand_in_for_router(&router(true), "");
    let script = format!(
        "import netmiko
with netmiko.ConnectHandler(device_type='cisco_ios_telnet', ip='127.0.0.1', port={}, username='kim', password='Tulip-77') as router:
    print([router.send_command(command) for command in ('show users', 'show clock', 'show users')])",
        server.port()
    );
    let ran = run(Command::new("/usr/bin/python3").args(["-c", &script])).exits(0);
    assert_eq!(ran.out, "['kim on vty 0', '09:30:07', 'kim on vty 0']\n");
    server.wait().exits(0);
}
