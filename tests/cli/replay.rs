//! `replay`: what it sends to a server, and what it counts as a difference.

use std::io::{Read, Write};

use crate::harness::*;
use crate::peers::*;
use crate::wire::samples::{LIBRARY_PASSWORD, library};
use crate::wire::*;

/// Replays `recorded` against a server that acts `live`. Also gives what that server heard.
pub fn replay(recorded: &Talk, live: &Talk, options: &str) -> (Ended, Vec<u8>) {
    let (port, heard) = server(live.clone());
    (
        Input::of(recorded).run(&format!("replay --to {port} {options}")),
        heard.join().unwrap(),
    )
}

#[track_caller]
pub fn assert_matches(recorded: &Talk, live: &Talk, options: &str) {
    let (ran, heard) = replay(recorded, live, options);
    ran.exits(0);
    assert_eq!(heard, live.stream(Client));
}

pub fn shell() -> Talk {
    let talk = Talk::echoing()
        .server()
        .say("Up since 09:15\r\nlogin: ")
        .types("op")
        .server()
        .say("\r\nPassword: ")
        .types_unseen("hunter2");
    talk.server()
        .say("\r\n$ ")
        .types("id")
        .server()
        .say("\r\nuid=7\r\n$ ")
}

pub fn bytewise(talk: &Talk) -> Talk {
    talk.turns.iter().fold(Talk::default(), |all, turn| {
        turn.bytes
            .iter()
            .fold(all, |all, &byte| all.turn(turn.who).say([byte]))
    })
}

#[test]
fn a_server_that_behaves_as_recorded_gets_the_recorded_bytes_however_it_is_segmented() {
    for talk in samples::all()
        .map(|(_, talk)| talk)
        .into_iter()
        .chain([shell()])
    {
        assert_matches(&talk, &talk, "");
        assert_matches(&talk, &bytewise(&talk), "");
    }
}

#[test]
fn a_difference_stops_the_replay_before_anything_is_typed_into_the_form() {
    let changed = library().replacing("Title:", "Tutor:");
    let (ran, heard) = replay(&library(), &changed, "");
    ran.exits(1)
        .says("frame 3")
        .says("-    Title:")
        .says("+    Tutor:")
        .never_says(LIBRARY_PASSWORD);
    assert!(contains(&heard, "north") && !contains(&heard, "40217"));
    let (ran, heard) = replay(&library(), &changed, "--keep-going");
    let ran = ran.exits(1).says("the live form has no field \"Title\"");
    assert_eq!(ran.out.matches("Tutor").count(), 1);
    assert!(!contains(&heard, "40217"));
    let changed = library().replacing("ENTER signs on", "ENTER signs in");
    let (ran, heard) = replay(&library(), &changed, "--keep-going");
    ran.exits(1);
    assert_eq!(heard, library().stream(Client));
}

#[test]
fn a_message_may_stay_away_but_not_change() {
    let mut quiet = library();
    quiet.turns.retain(|turn| !contains(&turn.bytes, "18:00"));
    assert_matches(&library(), &quiet, "");
    replay(&library(), &library().replacing("18:00", "17:00"), "")
        .0
        .exits(1)
        .says("17:00");
}

#[test]
fn a_changed_attribute_counts() {
    let form = |bits| {
        Talk::agreed(1043)
            .field(0, 0, 4, bits)
            .ga()
            .client()
            .say("1")
            .ga()
    };
    replay(&form(0), &form(NUMERIC), "")
        .0
        .exits(1)
        .says("protection numeric");
}

#[test]
fn a_change_counts_even_if_it_has_scrolled_away_or_been_erased() {
    for hiding in ["\r\n.".repeat(40), "\x1b[H\x1b[2J".into()] {
        let talk = Talk::echoing()
            .server()
            .say("Welcome")
            .say(hiding)
            .say("$ ")
            .types("x");
        replay(&talk, &talk.clone().replacing("Welcome", "Go away"), "")
            .0
            .exits(1)
            .says("Go away");
    }
}

fn listing(output: &str) -> Talk {
    let talk = Talk::echoing().server().say("$ ").types("ls");
    talk.server().say(format!("\r\n{output}$ ")).types("x")
}

#[test]
fn output_that_scrolls_by_may_be_neither_extra_nor_missing() {
    let files: String = (0..40).map(|number| format!("file {number}\r\n")).collect();
    let twice = format!("{files}disk error\r\n{files}");
    let same = "same\r\n".repeat(60);
    for (recorded, live, line) in [
        (&files, &twice, "+ disk error"),
        (&twice, &files, "- disk error"),
        (&same, &"same\r\n".repeat(61), "+ same"),
        (&same, &"same\r\n".repeat(59), "- same"),
    ] {
        let (ran, heard) = replay(&listing(recorded), &listing(live), "--timeout 2");
        ran.exits(1).says(line);
        assert!(!heard.ends_with(b"x"), "{line}");
    }
}

#[test]
fn a_diff_is_aligned_and_has_three_lines_of_context() {
    let files: String = (0..15)
        .map(|number| format!("file {number:02}\r\n"))
        .collect();
    let longer = files.replace("file 07", "new one\r\nfile 07");
    let ran = replay(&listing(&files), &listing(&longer), "").0.exits(1);
    assert!(
        !ran.out.contains("- file") && !ran.out.contains("+ file"),
        "{}",
        ran.out
    );
    ran.says("+ new one")
        .says("file 04")
        .says("file 09")
        .never_says("file 03")
        .never_says("file 10");
}

#[test]
fn output_after_the_recordings_end_counts() {
    replay(&shell(), &shell().say("surprise"), "")
        .0
        .exits(1)
        .says("surprise");
}

#[test]
fn the_echo_of_the_last_command_may_be_lost_in_the_close() {
    let leaving = shell().client().say("exit\r\0");
    let echoed = leaving.clone().server().say("exit\r\n");
    assert_matches(&leaving, &echoed, "");
    assert_matches(&echoed, &leaving, "");
    replay(&echoed.say("Goodbye"), &leaving, "")
        .0
        .exits(1)
        .says("closed the connection");
}

#[test]
fn nothing_is_typed_into_a_prompt_that_only_starts_like_the_recorded_one() {
    let (ran, heard) = replay(
        &shell(),
        &shell().replacing("Password: ", "Password: expired. New name: "),
        "",
    );
    ran.exits(1).says("expired");
    assert!(!contains(&heard, "h"));
}

#[test]
fn output_that_the_user_typed_ahead_of_may_come_early() {
    let recorded = Talk::echoing()
        .server()
        .say("one ")
        .client()
        .say("q")
        .server()
        .say("two");
    assert_matches(
        &recorded,
        &Talk::echoing().server().say("one two").client().say("q"),
        "",
    );
}

#[test]
fn an_extra_screen_or_a_much_shorter_answer_is_a_difference() {
    let menu = Talk::echoing()
        .server()
        .say("\x1b[H\x1b[2Jmenu> ")
        .types("1");
    replay(
        &menu,
        &menu.clone().replacing("menu", "FATAL\x1b[H\x1b[2Jmenu"),
        "",
    )
    .0
    .exits(1)
    .says("FATAL");
    let long = shell().replacing("uid=7", &"u".repeat(70)).types("x");
    replay(&long, &shell().types("x"), "")
        .0
        .exits(1)
        .says("the screen differs");
}

#[test]
fn a_secret_that_the_server_shows_stays_out_of_the_report() {
    for shown in ["hunter2", "HUNTER2"] {
        replay(
            &shell(),
            &shell().replacing("uid=7", &format!("{shown} refused")),
            "",
        )
        .0
        .exits(1)
        .says("<secret> refused")
        .never_says(shown);
    }
}

#[test]
fn a_new_value_may_stand_only_where_the_old_one_stood_by_itself() {
    let order = |a: &str, b: &str, number: &str| {
        let talk = Talk::agreed(1043)
            .label(0, 0, "A:")
            .field(3, 0, 4, 0)
            .label(0, 1, "B:")
            .field(3, 1, 4, 0)
            .ga();
        talk.client()
            .say(a)
            .separator()
            .say(b)
            .ga()
            .server()
            .label(0, 3, &format!("Order {number}: {a} and {b}"))
            .ga()
    };
    assert_matches(
        &order("1", "2", "1234"),
        &order("2", "7", "1234"),
        "--set A=2 --set B=7",
    );
    replay(
        &order("1", "2", "1234"),
        &order("5", "2", "5234"),
        "--set A=5",
    )
    .0
    .exits(1);
}

#[test]
fn dates_can_be_ignored_by_pattern_or_by_region() {
    let later = shell().replacing("09:15", "11:47");
    replay(&shell(), &later, "").0.exits(1).says("11:47");
    assert_matches(&shell(), &later, r"--ignore \d+:\d+");
    assert_matches(&shell().replacing("09:15", ""), &later, r"--ignore \d+:\d+");
    assert_matches(&shell(), &bytewise(&later), "--ignore-region 9,0,5,1");
    assert_matches(
        &library(),
        &library().replacing("03-22", "12-31"),
        r"--ignore \d\d-\d\d$",
    );
}

/// A short conversation, to follow a negotiation.
pub fn rest(talk: Talk) -> Talk {
    talk.server()
        .say("> ")
        .client()
        .say("go\r\n")
        .server()
        .say("done")
}

#[test]
fn a_server_that_negotiates_otherwise_is_answered_as_the_client_would() {
    let recorded = Talk::default()
        .server()
        .option(DO, TTYPE)
        .option(DO, NAWS)
        .option(DO, 35)
        .client()
        .option(WILL, TTYPE)
        .option(WILL, NAWS)
        .sub(NAWS, &[0, 90, 0, 30])
        .option(WONT, 35);
    let recorded = rest(
        recorded
            .server()
            .sub(TTYPE, &[1])
            .client()
            .sub(TTYPE, b"\0vt220"),
    );
    let live = Talk::default()
        .server()
        .option(DO, NAWS)
        .client()
        .option(WILL, NAWS)
        .sub(NAWS, &[0, 90, 0, 30])
        .server()
        .option(DO, 42)
        .client()
        .option(WONT, 42);
    let live = live
        .server()
        .option(DO, NAWS)
        .option(WONT, 5)
        .option(DO, TTYPE)
        .client()
        .option(WILL, TTYPE);
    let live = (0..2).fold(live, |talk, _| {
        talk.server()
            .sub(TTYPE, &[1])
            .client()
            .sub(TTYPE, b"\0vt220")
    });
    assert_matches(&recorded, &rest(live), "");
}

#[test]
fn a_server_that_waits_for_each_answer_or_asks_for_other_facilities_gets_them() {
    let rest = |talk: Talk| talk.server().field(0, 0, 2, 0).ga().client().say("x").ga();
    let exchange = |talk: Talk, name, asked: &[u8], given: &[u8]| {
        talk.server().det(name, asked).client().det(name, given)
    };
    let recorded = exchange(
        Talk::bare(1043),
        "FORMAT-FACILITIES",
        &[0, 0x21],
        &[0x10, 0x23],
    );
    let live = Talk::new(1043)
        .server()
        .option(DO, DET)
        .client()
        .option(WILL, DET)
        .server()
        .option(WILL, DET)
        .client()
        .option(DO, DET);
    let live = exchange(
        exchange(live, "EDIT-FACILITIES", &[0x10], &[0]),
        "FORMAT-FACILITIES",
        &[0x10, 0x21],
        &[0x10, 0x23],
    );
    assert_matches(&rest(recorded), &rest(live), "");
}

#[test]
fn a_server_that_keeps_asking_cannot_start_a_loop() {
    let (port, answers) = server_with(|mut stream| {
        (0..100)
            .take_while(|_| {
                stream
                    .write_all(&[255, DO, 42])
                    .and_then(|()| stream.read_exact(&mut [0; 3]))
                    .is_ok()
            })
            .count()
    });
    Input::of(&shell())
        .run(&format!("replay --to {port} --timeout 1"))
        .exits(1);
    assert!(answers.join().unwrap() < 20);
}
