//! A replay is green only if the server has done the right thing, and red only if it has not.

use crate::harness::*;
use crate::orders::Orders;
use crate::peers::*;
use crate::replay::{assert_matches, replay};
use crate::wire::tn3270::*;
use crate::wire::*;

fn orders(live: Orders, options: &str) -> Ended {
    replay(&Orders::default().talk(), &live.talk(), options).0
}

/// Each command with its output.
pub fn commands(pairs: &[(&str, &str)]) -> Talk {
    let answer = |talk: Talk, (command, output): &(&str, &str)| {
        let talk = talk.client().say(format!("{command}\r\0"));
        talk.server().say(format!("{command}\r\n{output}\r\n$ "))
    };
    pairs
        .iter()
        .fold(Talk::echoing().server().say("$ "), answer)
}

/// The server keeps its pauses.
fn replay_paced(recorded: &Talk, live: Talk, options: &str) -> Ended {
    let (port, _) = server_with(move |stream| act(stream, &live, Server, true));
    Input::of(recorded).run(&format!("replay --to {port} {options}"))
}

#[test]
fn a_new_value_must_be_shown_where_the_old_one_was_no_chance() {
    let booked = |shown_quantity| Orders {
        quantity: "9",
        shown_quantity,
        ..Orders::default()
    };
    // "Ships in 5 days" stays as it is.
    orders(booked("9"), "--set Quantity=9").exits(0);
    orders(booked("5"), "--set Quantity=9")
        .exits(1)
        .says("-   Quantity: 9")
        .says("+   Quantity: 5");
    orders(booked("5"), r"--set Quantity=9 --ignore \d+").exits(1);
    orders(booked("5"), "--set Quantity=9 --ignore-region 12,5,1,1").exits(0);
    orders(booked("5"), "--set Quantity=9 --expect Quantity=5").exits(0);

    let live = Orders {
        user: "BRUNO",
        ..Orders::default()
    };
    orders(live, "--set Userid=BRUNO").exits(0);
    let mut forgetful = Orders::default().talk();
    let signed_on = live.sign_on().turns;
    forgetful.turns.splice(..signed_on.len(), signed_on);
    replay(&Orders::default().talk(), &forgetful, "--set Userid=BRUNO")
        .0
        .exits(1)
        .says("User: ALICE");
}

#[test]
fn a_new_value_must_be_shown_in_its_own_field() {
    let talk = |typed: &str, shown: &str| {
        let form = |text| {
            Rec::erase_write()
                .label(10, 1, "Count")
                .entry(10, 2, 4, INPUT)
                .at(10, 2)
                .text(text)
        };
        let input = Rec::input(ENTER, 0, 0).value(10, 2, typed);
        Talk::tn3270("IBM-3278-2")
            .host(form(""))
            .terminal(input)
            .host(form(shown))
    };
    assert_matches(&talk("5", "5"), &talk("9", "9"), "--set Count=9");
    replay(&talk("5", "5"), &talk("9", "5"), "--set Count=9")
        .0
        .exits(1);
}

#[test]
fn an_old_value_may_stay_where_it_owes_nothing_to_the_input() {
    let talk = |part: &str, booked: &str| {
        let asked = Talk::echoing()
            .server()
            .say("Try P007 today\r\nPart: ")
            .types(part);
        let list = "\r\n  P006  1.00\r\n  P007  2.00\r\nTry P007 today\r\nFind: ";
        let talk = asked
            .server()
            .say(format!("\r\nBooked {booked}{list}"))
            .types("P007");
        talk.server().say("\r\nP007 is a bolt\r\n$ ")
    };
    let live = |booked| {
        let mut live = talk("P010", booked);
        // The new value is sent whole.
        let first_key = live
            .turns
            .iter()
            .position(|turn| turn.bytes == b"P")
            .unwrap();
        let whole = Talk::default().client().say("P010").server().say("P010");
        live.turns.splice(first_key..first_key + 8, whole.turns);
        live
    };
    assert_matches(&talk("P007", "P007"), &live("P010"), "--set Part=P010");
    replay(&talk("P007", "P007"), &live("P007"), "--set Part=P010")
        .0
        .exits(1)
        .says("- Booked P010");
}

#[test]
fn the_second_of_two_equal_inputs_is_demanded_too() {
    let talk = |typed, booked| commands(&[("5", "Booked $ 5"), (typed, booked)]);
    let recorded = talk("5", "Booked $ 5");
    assert_matches(&recorded, &talk("9", "Booked $ 9"), "--set $#2=9");
    replay(&recorded, &talk("9", "Booked $ 5"), "--set $#2=9")
        .0
        .exits(1);
}

#[test]
fn an_expected_value_is_required_whatever_may_differ() {
    let charged = |total| Orders {
        total,
        ..Orders::default()
    };
    orders(charged("122.00"), "--expect Total=122.00").exits(0);
    orders(charged("13.75"), "--expect Total=22.00")
        .exits(1)
        .says("-   Total: 22.00");
    orders(charged("220.00"), r"--expect Total=22.00 --ignore Total.*")
        .exits(1)
        .says("220.00");
    let totals = |second| commands(&[("a", "Total: 1"), ("b", second), ("c", "Grand total: 3")]);
    assert_matches(
        &totals("Total: 2"),
        &totals("Total: 7"),
        "--expect Total#2=7",
    );
    replay(&totals("Total: 2"), &totals("Total: 7"), "--expect Total=7")
        .0
        .exits(1);
}

#[test]
fn a_value_of_the_servers_is_typed_back_and_then_expected() {
    let live = Orders {
        number: "700500",
        ..Orders::default()
    };
    let (ran, heard) = replay(&Orders::default().talk(), &live.talk(), r"--ignore \d{6}");
    ran.exits(0)
        .says("step 4 types the live server's 700500 for the recorded 100001");
    assert_eq!(heard, live.talk().stream(Client));
    for found_number in ["100001", "700499"].map(Some) {
        orders(
            Orders {
                found_number,
                ..live
            },
            r"--ignore \d{6}",
        )
        .exits(1)
        .says("700500 is open");
    }
}

#[test]
fn a_small_number_is_carried_only_behind_the_same_word() {
    let talk = |job: &str| {
        let (started, cancel) = (format!("job {job} started"), format!("cancel job {job}"));
        commands(&[("run", &started), ("menu 3", "ok"), (&cancel, "gone")])
    };
    assert_matches(&talk("3"), &talk("17"), r"--ignore \d+.started");
}

#[test]
fn highlights_and_colours_count_but_not_those_of_what_may_differ() {
    let asked = |buttons: &str| {
        let talk = Talk::echoing()
            .server()
            .say(format!("\x1b[2J\x1b[H{buttons}\r\n> "));
        talk.client().say("\r\0").server().say("Done")
    };
    let (ran, heard) = replay(
        &asked("Yes \x1b[7mNo\x1b[m"),
        &asked("\x1b[7mYes\x1b[m No"),
        "",
    );
    ran.exits(1).says("Yes No  (column 0: reverse video)");
    assert!(!heard.ends_with(b"\r\0"));
    let link = |color, state, time| asked(&format!("link \x1b[{color}m{state}\x1b[m at {time}"));
    replay(&link(32, "up", 9), &link(31, "up", 10), r"--ignore \d+")
        .0
        .exits(1)
        .says("red");
    assert_matches(&link(32, "up", 9), &link(31, "down", 9), "--ignore up|down");
    assert_matches(
        &link(32, "up", 9),
        &link(31, "up", 9),
        "--ignore-region 5,0,2,1",
    );
    assert_matches(&asked("a b"), &asked("a\x1b[1;31m \x1b[0mb"), "");
}

#[test]
fn the_cursor_of_a_form_counts() {
    let det = |y| {
        Talk::agreed(1043)
            .field(0, 0, 4, 0)
            .field(0, 1, 4, 0)
            .at(0, y)
            .ga()
    };
    replay(&det(0), &det(1), "")
        .0
        .exits(1)
        .says("- cursor at (0,0)")
        .says("+ cursor at (0,1)");
    let vt = |x| {
        let form = Talk::echoing()
            .server()
            .say(format!("\x1b[2J\x1b[HName: ____   City: ____\x1b[1;{x}H"));
        form.types("Ann").server().say("\r\nok")
    };
    let (ran, heard) = replay(&vt(7), &vt(20), "");
    ran.exits(1).says("does not ask \"Name:\"");
    assert!(!heard.ends_with(b"A"));
}

#[test]
fn a_message_that_stood_counts_on_either_side_however_long_it_stands_on_the_other() {
    let saving = |messages: &[&str], pause_ms| {
        let mut talk = Talk::echoing()
            .server()
            .say("$ ")
            .types("save")
            .server()
            .say("\r\n");
        for message in messages {
            talk = talk
                .say(message)
                .server()
                .after_ms(pause_ms)
                .say("\r\x1b[K");
        }
        talk.say("$ \x1b[m")
    };
    let recorded = saving(&["Saved"], 1200);
    replay_paced(&recorded, saving(&["\x1b[mSaved"], 0), "").exits(0);
    replay_paced(&recorded, saving(&["Lost"], 0), "")
        .exits(1)
        .says("- Saved");
    replay_paced(&saving(&["Saved"], 0), saving(&["Lost"], 1200), "")
        .exits(1)
        .says("+ Lost");
    replay_paced(&saving(&["Saved"], 0), saving(&["Lost"], 0), "").exits(0);
    replay_paced(&recorded, saving(&["\x1b[31mSaved\x1b[m"], 0), "")
        .exits(1)
        .says("red");
    replay_paced(&saving(&["* 200 *"], 1200), saving(&["* 500 *"], 0), "").exits(1);
    let progress = saving(&["Copied 10%", "Copied 60%", "Copied 90%"], 1200);
    replay_paced(&progress, saving(&["Copied 50%"], 0), "").exits(0);
}

#[test]
fn a_further_screen_is_waited_for_until_the_timeout() {
    let waiting = |clock, wait_ms| {
        Orders {
            clock: Some(clock),
            wait_ms: Some(wait_ms),
            ..Orders::default()
        }
        .talk()
    };
    let options = r"--ignore \d\d:\d\d:\d\d";
    replay_paced(&waiting("09:00", 50), waiting("10:00", 1300), options).exits(0);
    let options = format!("{options} --timeout 2");
    replay_paced(&waiting("09:00", 50), waiting("10:00", 6000), &options)
        .exits(1)
        .says("within 2s");
}

#[test]
fn the_diff_of_a_form_goes_row_by_row_with_the_live_screen_around_it() {
    let recorded = Orders {
        clock: Some("09:00"),
        ..Orders::default()
    };
    let live = Orders {
        clock: Some("10:00"),
        user_row: 2,
        password_row: 3,
        ..recorded
    };
    let ran = replay(&recorded.talk(), &live.talk(), r"--ignore \d\d:\d\d:\d\d")
        .0
        .exits(1);
    let ran = ran
        .says("10:00:00")
        .never_says("09:00:00")
        .never_says("exit")
        .never_says("protected");
    let changes: Vec<_> = ran
        .out
        .lines()
        .filter(|line| line.contains("===>"))
        .map(|line| &line[..12])
        .collect();
    assert_eq!(
        changes,
        [
            "  2 +   User",
            "  3 +   Pass",
            "  4 -   User",
            "  5 -   Pass"
        ]
    );
}

fn asked_for(quantity: &str, answer: &str) -> Talk {
    let talk = Talk::default()
        .server()
        .say("Quantity: ")
        .client()
        .say(format!("{quantity}\r\n"));
    talk.server().say(format!("{answer}\r\n$ "))
}

#[test]
fn a_new_value_is_demanded_in_the_servers_own_way_of_showing_it() {
    for [old, new] in [
        ["Quantity: 005", "Quantity: 012"],
        ["Quantity: 5.00", "Quantity: 12.00"],
        ["Quantity: 5_____|", "Quantity: 12____|"],
        ["The quantity is 5", "The quantity is 12"],
        [
            "Part  Quantity\r\n----  --------\r\nnut          5",
            "Part  Quantity\r\n----  --------\r\nnut         12",
        ],
    ] {
        assert_matches(
            &asked_for("5", old),
            &asked_for("12", new),
            "--set Quantity=12",
        );
        replay(
            &asked_for("5", old),
            &asked_for("12", old),
            "--set Quantity=12",
        )
        .0
        .exits(1);
    }
}

#[test]
fn one_row_may_have_a_new_value_an_expected_one_and_a_rule() {
    let input = Input::of(&asked_for("5", "Total: 13.75 Quantity:  5 Order: 1001"));
    input.write("input.ignore", r"Quantity: +5 Order: (\d+)");
    for (quantity, total, status) in [("12", "33.00", 0), (" 5", "33.00", 1), ("12", "13.75", 1)] {
        let (port, _) = server(asked_for(
            "12",
            &format!("Total: {total} Quantity: {quantity} Order: 1002"),
        ));
        input
            .run(&format!(
                "replay --to {port} --set Quantity=12 --expect Total=33.00"
            ))
            .exits(status);
    }
}

#[test]
fn a_carried_value_is_not_taken_for_the_next_recorded_one() {
    let talk = |first: u32| {
        let [one, two] = [first, first + 1].map(|number| format!("Made {number}"));
        commands(&[
            ("new", &one),
            ("new", &two),
            (&format!("join {first} {}", first + 1), "ok"),
        ])
    };
    assert_matches(&talk(4711), &talk(4712), r"--ignore \d{4}");
}

#[test]
fn a_recorded_value_that_equals_the_new_one_by_chance_must_stay() {
    let (recorded, live) = (
        asked_for("5", "Ships in 9 days"),
        asked_for("9", "Ships in 5 days"),
    );
    replay(&recorded, &live, "--set Quantity=9").0.exits(1);
}
