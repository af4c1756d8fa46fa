//! `replay` and `serve`.

use std::io::{Read, Write};

use serde_json::json;

use crate::harness::*;
use crate::peers::*;
use crate::wire::samples::{LIBRARY_PASSWORD, library};
use crate::wire::*;

/// Replays `recorded` against a server that acts `live`. Also gives what that server heard.
fn replay(recorded: &Talk, live: &Talk, options: &str) -> (Ran, Vec<u8>) {
    let (port, heard) = server(live.clone());
    (
        Input::of(recorded).run(&format!("replay --to {port} {options}")),
        heard.join().unwrap(),
    )
}

#[track_caller]
fn assert_matches(recorded: &Talk, live: &Talk, options: &str) {
    let (ran, heard) = replay(recorded, live, options);
    ran.exits(0);
    assert_eq!(heard, live.stream(Client));
}

fn shell() -> Talk {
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

fn bytewise(talk: &Talk) -> Talk {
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
    assert_eq!((ran.status, heard), (1, library().stream(Client)));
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
    replay(&shell(), &shell().replacing("uid=7", "hunter2 refused"), "")
        .0
        .exits(1)
        .says("<secret> refused")
        .never_says("hunter2");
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

#[test]
fn a_server_that_negotiates_otherwise_is_answered_as_the_client_would() {
    let rest = |talk: Talk| {
        talk.server()
            .say("> ")
            .client()
            .say("go\r\n")
            .server()
            .say("done")
    };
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

#[test]
fn set_changes_a_value_and_the_server_may_show_it() {
    assert_matches(
        &library(),
        &library().replacing("north", "west"),
        "--set desk=west",
    );
    assert_matches(
        &library(),
        &library().replacing("Mosses", "Lilies"),
        "--set Title=A~Field~Guide~to~Lilies",
    );
    let by_another = Talk::echoing()
        .server()
        .say("Up since 09:15\r\nlogin: ")
        .client()
        .say("admin")
        .server()
        .say("admin");
    let by_another = Talk {
        turns: [by_another.turns, shell().turns[7..].to_vec()].concat(),
        rfc: 0,
    };
    assert_matches(&shell(), &by_another, "--set login=admin");
}

#[test]
fn set_fills_in_a_field_that_the_recording_left_out() {
    let form = || {
        Talk::agreed(1043)
            .label(0, 0, "A:")
            .field(3, 0, 4, 0)
            .label(0, 1, "B:")
            .field(3, 1, 4, 0)
            .ga()
            .client()
    };
    assert_matches(
        &form().say("a").ga(),
        &form().say("a").separator().say("b").ga(),
        "--set B=b",
    );
    let addressed = || form().det("DATA-TRANSMIT", &[3, 1]).say("b");
    assert_matches(
        &addressed().ga(),
        &addressed().det("DATA-TRANSMIT", &[3, 0]).say("a").ga(),
        "--set A=a",
    );
}

#[test]
fn set_is_checked_against_the_field() {
    for (setting, cause) in [
        ("Weeks=100", "the field takes 2"),
        ("Weeks=x", "numeric only"),
        ("Desk=n0rth", "alphabetic only"),
        ("Author=x", "\"Card number\""),
    ] {
        Input::of(&library())
            .run(&format!("replay --dry-run --set {setting}"))
            .exits(2)
            .says(cause);
    }
}

#[test]
fn a_redacted_trace_needs_its_secret_and_never_sends_the_mask() {
    for (talk, secret) in [(library(), LIBRARY_PASSWORD), (shell(), "hunter2")] {
        let trace = Input::new(Input::of(&talk).run("decode --json --redact").out);
        trace
            .run("replay --dry-run")
            .exits(2)
            .says("--set-env 'Password=");
        std::fs::write(trace.path("secret"), format!("{secret}\r\n")).unwrap();
        for source in ["--set-env Password=SECRET", "--set-file Password=secret"] {
            let (port, heard) = server(talk.clone());
            run(trace
                .command(&format!("replay --to {port} {source}"))
                .env("SECRET", secret))
            .exits(0)
            .never_says(secret);
            assert_eq!(heard.join().unwrap(), talk.stream(Client));
        }
    }
}

#[test]
fn a_dry_run_lists_the_input_without_its_secrets() {
    Input::of(&library())
        .run("replay --dry-run")
        .exits(0)
        .says("north")
        .never_says(LIBRARY_PASSWORD)
        .never_says("server ←");
}

#[test]
fn a_recording_that_cannot_be_played_is_refused_with_the_reason() {
    let mut segments = shell().plain_segments();
    segments.remove(6);
    Input::new(capture_of(&segments))
        .run("replay --dry-run")
        .exits(2)
        .says("missed 1 bytes that the client sent");
    Input::new(capture_of(
        &[
            shell().plain_segments(),
            shell().segments(9, [77_000, 77_000]),
        ]
        .concat(),
    ))
    .run("replay --dry-run")
    .exits(2)
    .says("--session");
}

#[test]
fn a_refused_silent_slow_or_resetting_server_each_gives_a_clear_result_and_a_whole_recording() {
    let input = Input::of(&shell());
    let result = |port: u16, timeout| {
        input.run(&format!(
            "replay --to {port} --timeout {timeout} -w live.pcapng --json"
        ))
    };
    let (port, _socket) = closed_port();
    result(port, 5.0).exits(2).says("refused");
    Input::new(input.read("live.pcapng"))
        .run("sessions")
        .exits(0);

    let (port, _) = server_with(|mut stream| stream.read_to_end(&mut Vec::new()));
    assert_eq!(result(port, 0.3).exits(1).rows()[0]["result"], "timed-out");

    let mut slow = shell();
    [0, 2, 8]
        .into_iter()
        .for_each(|turn| slow.turns[turn].pause_ms = 700);
    let (port, _) = server_with(move |stream| act(stream, &slow, Server, true));
    assert_eq!(result(port, 20.0).exits(0).rows()[0]["result"], "matched");
    Input::new(input.read("live.pcapng")).assert_streams("", &shell());

    let (port, _) = server_with(|mut stream| {
        stream
            .write_all(&[255, WILL, ECHO])
            .and_then(|()| stream.read_exact(&mut [0; 3]))
            .map(|()| reset(stream))
    });
    assert_eq!(
        result(port, 20.0)
            .exits(1)
            .says("reset the connection")
            .rows()[0]["result"],
        "disconnected"
    );
    Input::new(input.read("live.pcapng")).assert_streams("", &Talk::echoing());
}

#[test]
fn recorded_pauses_are_kept_scaled_and_capped() {
    let talk = Talk::echoing()
        .server()
        .say("> ")
        .client()
        .after_ms(3_600_000)
        .say("x");
    for options in ["--speed 12000", "--max-idle 0.3"] {
        let seconds = replay(&talk, &talk, &format!("--json {options}"))
            .0
            .exits(0)
            .rows()[0]["seconds"]
            .as_f64();
        assert!(seconds >= Some(0.3), "{seconds:?}");
    }
}

#[test]
fn the_report_can_be_json_or_junit() {
    let (input, (port, _)) = (
        Input::of(&shell()),
        server(shell().replacing("uid=7", "<uid>")),
    );
    let report = input
        .run(&format!("replay --to {port} --json --junit report.xml"))
        .exits(1)
        .rows()
        .remove(0);
    assert_eq!(
        report["differences"][0]["rows"],
        json!([{"y": 4, "recorded": "uid=7", "live": "<uid>"}])
    );
    assert!(
        contains(&input.read("report.xml"), r#"failures="1""#)
            && contains(&input.read("report.xml"), "+ &lt;uid&gt;")
    );
}

fn serve(input: &Input, client: &Talk, options: &str) -> (Ran, Vec<u8>) {
    let serving =
        Listening::start(&mut input.command(&format!("serve --listen 0 --once {options}")));
    assert!(
        serving.announcement.contains("127.0.0.1:"),
        "a bare port is on loopback"
    );
    let heard = act(connect(serving.port()), client, Client, false);
    (serving.wait(), heard)
}

#[test]
fn serve_plays_the_servers_side_exactly() {
    for talk in [library(), samples::rfc731_example(), shell()] {
        let (ran, heard) = serve(&Input::of(&talk), &bytewise(&talk), "");
        assert_eq!((ran.status, heard), (0, talk.stream(Server)));
    }
}

#[test]
fn serve_reports_where_the_client_differs_but_not_its_password() {
    serve(
        &Input::of(&library()),
        &library().replacing("40217", "99999"),
        "",
    )
    .0
    .exits(1)
    .says("40217")
    .says("99999");
    let (ran, heard) = serve(
        &Input::of(&shell()),
        &shell().replacing("\r\0", "\r\n").replacing("2", "3"),
        "--keep-going",
    );
    ran.exits(1).says("1 difference").never_says("hunter");
    assert_eq!(heard, shell().stream(Server));
}

#[test]
fn serve_reports_input_after_the_recordings_end() {
    let talk = Talk::echoing().server().say("> ").client().say("ls\r\n");
    serve(&Input::of(&talk), &talk.clone().say("rm\r\n"), "")
        .0
        .exits(1)
        .says("goes on after");
}

#[test]
fn serve_takes_any_text_for_a_masked_secret() {
    let trace = Input::new(Input::of(&library()).run("decode --json --redact").out);
    serve(&trace, &library().replacing(LIBRARY_PASSWORD, "other"), "")
        .0
        .exits(0);
}

#[test]
fn replay_and_serve_agree_on_a_compressed_session() {
    let input = Input::of(
        &crate::wild_telnet::compressing()
            .sub(86, &[])
            .say(crate::wild_telnet::deflated(b"> "))
            .client()
            .say("look\r\n"),
    );
    let serving = Listening::start(&mut input.command("serve --listen 0 --once"));
    input
        .run(&format!("replay --to {}", serving.port()))
        .exits(0);
    serving.wait().exits(0);
}
