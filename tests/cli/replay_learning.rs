//! `--learn`, and the rules that it writes.

use crate::harness::*;
use crate::orders::Orders;
use crate::peers::*;
use crate::replay_suites::{run_suite, suite};
use crate::replay_verdicts::commands;
use crate::wire::*;

fn against(input: &Input, runs: Vec<Talk>, options: &str) -> Ended {
    input.run(&format!("replay --to {} {options}", server_in_turn(runs)))
}

fn rules_in(input: &Input, name: &str) -> Vec<String> {
    let text = String::from_utf8(input.read(name)).unwrap();
    let rules = text
        .lines()
        .filter(|line| !line.is_empty() && !line.starts_with('#'));
    rules.map(String::from).collect()
}

fn status(line: &str) -> Talk {
    commands(&[("status", line), ("next", "done")])
}

#[test]
fn a_time_is_learned_from_one_run() {
    let input = Input::of(&status("since 09:15, up 3 days: fine"));
    let runs = vec![
        status("since 09:16, up 4 days: fine"),
        status("played twice"),
    ];
    against(&input, runs, "--learn input.ignore")
        .exits(0)
        .says("1 rule")
        .never_says("twice");
    let comment =
        "# recorded: since 09:15, up 3 days: fine\n# live:     since 09:16, up 4 days: fine\n";
    assert!(contains(&input.read("input.ignore"), comment));
    against(&input, vec![status("since 23:59, up 2 weeks: fine")], "").exits(0);
    for wrong in ["since 09:15, up 3 days: failing", ""] {
        against(&input, vec![status(wrong)], "").exits(1);
    }
}

#[test]
fn any_other_value_must_differ_between_two_runs() {
    let order = |number, total| {
        Orders {
            number,
            total,
            ..Orders::default()
        }
        .talk()
    };
    let input = Input::of(&order("100001", "13.75"));
    let overcharged = vec![order("100002", "137.50"), order("100003", "137.50")];
    let ran = against(&input, overcharged, "--learn input.ignore").exits(1);
    ran.says("+   Total: 137.50")
        .says("no rules are written")
        .never_says("Order number");
    assert!(!input.path("input.ignore").exists());

    let runs = vec![order("100002", "13.75"), order("100003", "13.75")];
    against(&input, runs, "--learn input.ignore")
        .exits(0)
        .says("played twice")
        .says("1 rule");
    against(&input, vec![order("700500", "13.75")], "")
        .exits(0)
        .says("700500");
}

#[test]
fn learning_types_no_further_when_more_than_values_differ() {
    let input = Input::of(&status("load 7: fine"));
    let (port, heard) = server(status("load 9: on fire"));
    input
        .run(&format!("replay --to {port} --learn rules"))
        .exits(1)
        .says("no rules are written");
    assert!(heard.join().unwrap().ends_with(b"status\r\0"));
}

#[test]
fn a_rule_holds_for_its_own_step_and_row_also_as_that_scrolls() {
    let errors = |[first, second, later]: [u32; 3]| {
        let ports = format!("{first} errors\r\n{second} errors");
        commands(&[
            ("ports", &ports),
            ("again", &format!("{later} errors")),
            ("log", &"line\r\n".repeat(30)),
        ])
    };
    let input = Input::of(&errors([0, 0, 0]));
    against(
        &input,
        vec![errors([0, 3, 0]), errors([0, 4, 0])],
        "--learn input.ignore",
    )
    .exits(0);
    assert_eq!(
        rules_in(&input, "input.ignore"),
        [r"{step 1, match 2} ^ *(\d[\d.,]*) *errors *"]
    );
    for (counts, status) in [([0, 99, 0], 0), ([9, 5, 0], 1), ([0, 5, 9], 1)] {
        against(&input, vec![errors(counts)], "").exits(status);
    }
    // A rule without a scope holds anywhere.
    input.write("input.ignore", r"^ *(\d[\d.,]*) *errors *");
    against(&input, vec![errors([9, 5, 9])], "").exits(0);
}

#[test]
fn a_clock_on_every_screen_gets_one_rule() {
    let at = |clock| {
        Orders {
            clock: Some(clock),
            ..Orders::default()
        }
        .talk()
    };
    let input = Input::of(&at("09:00"));
    against(&input, vec![at("10:30")], "--learn input.ignore").exits(0);
    assert_eq!(rules_in(&input, "input.ignore"), [r"{row 0} (\d+:[\d:.]+)"]);
    against(&input, vec![at("23:59")], "").exits(0);
}

#[test]
fn what_one_test_of_a_suite_learns_is_no_rule_for_another() {
    let capture = status("at 09:15").capture();
    let folder = suite(&[("a.pcap", capture.clone()), ("b.pcap", capture)]);
    let runs = || server_in_turn(vec![status("at 09:16"), status("at 09:15")]);
    run_suite(&folder, runs(), "--learn rules")
        .exits(0)
        .says("1 rule");
    run_suite(&folder, runs(), "--ignore-file rules").exits(0);
    let port = server_in_turn(vec![status("at 09:16")]);
    run_suite(&folder, port, "--ignore-file rules")
        .exits(1)
        .says("1 passed, 1 failed");
}

#[test]
fn learning_adds_to_the_rules_that_the_file_has() {
    let input = Input::of(&status("host alpha\r\nat 09:15"));
    // As an editor on Windows saves it.
    input.write("rules", "\u{feff}# Mine\r\n^host (\\w+)$\r\n");
    let live = || vec![status("host beta\r\nat 10:00")];
    against(&input, live(), "--learn rules").exits(0);
    against(&input, live(), "--ignore-file rules").exits(0);
    assert!(contains(&input.read("rules"), "# Mine"));
    for rules in ["fine\n(\n", "fine\n{stop 1} x\n"] {
        input.write("rules", rules);
        against(&input, live(), "--ignore-file rules")
            .exits(2)
            .says("rules: line 2");
    }
}

#[test]
fn an_amount_beside_a_date_is_no_part_of_it() {
    for row in [
        "Total: AMOUNT  Jan 2 2027",
        "02 Jan 2027  AMOUNT",
        "Jan  2 10:00:01 AMOUNT charged",
    ] {
        let charged = |amount| status(&row.replace("AMOUNT", amount));
        against(
            &Input::of(&charged("13")),
            vec![charged("130")],
            "--learn rules",
        )
        .exits(1);
    }
}

#[test]
fn dates_and_durations_in_other_spellings_are_learned_from_one_run() {
    let input = Input::of(&status(
        "02-01-2027\r\n02.01.27\r\n02JAN27\r\n02-Jan-27\r\ntook 12 ms\r\nin 1.52 seconds",
    ));
    let live =
        status("03-01-2027\r\n03.01.27\r\n03FEB27\r\n03-Jan-28\r\ntook 9 ms\r\nin 11.3 seconds");
    against(&input, vec![live.clone()], "--learn input.ignore")
        .exits(0)
        .never_says("twice");
    against(&input, vec![live], "").exits(0);
}

#[test]
fn an_id_with_letters_is_learned_and_carried() {
    for prefix in ["TK", "PO-2027-"] {
        let talk = |number: u32| {
            let id = format!("{prefix}{number:04}");
            commands(&[
                ("new", &format!("Created ticket {id}")),
                (&format!("show {id}"), &format!("{id} is open")),
            ])
        };
        let input = Input::of(&talk(12));
        against(&input, vec![talk(13), talk(14)], "--learn input.ignore")
            .exits(0)
            .says("1 rule");
        against(&input, vec![talk(99)], "").exits(0);
    }
}
