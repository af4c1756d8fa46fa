//! The replay that a `#[test]` can call.

use std::time::Duration;

use detscope::{Analyzer, Error, Outcome, Replay, Verdict};

use crate::harness::*;
use crate::orders::Orders;
use crate::peers::{closed_port, server, server_with};
use crate::wire::*;

/// Also gives what the server has heard.
fn play(
    recorded: &Talk,
    live: Talk,
    set_up: impl Fn(Replay) -> Replay,
) -> (Result<Verdict, Error>, Vec<u8>) {
    let input = Input::of(recorded);
    let (port, heard) = server(live);
    let verdict = set_up(Replay::new(input.path("input"))).run(("127.0.0.1", port));
    (verdict, heard.join().unwrap())
}

#[test]
fn a_server_that_behaves_as_recorded_matches() {
    let talk = samples::library();
    let (verdict, heard) = play(&talk, talk.clone(), |replay| replay);
    verdict.unwrap().assert_matched();
    assert_eq!(heard, talk.stream(Client));
}

#[test]
fn a_difference_is_shown_unless_it_is_ignored() {
    let talk = samples::library();
    let changed = || talk.clone().replacing("New loan", "Old loan");
    let verdict = play(&talk, changed(), |replay| replay).0.unwrap();
    assert_eq!(verdict.outcome, Outcome::Diverged);
    let difference = &verdict.differences[0];
    assert!(difference.recorded[0].contains("New loan") && difference.live[0].contains("Old loan"));
    let panic = std::panic::catch_unwind(|| verdict.assert_matched()).unwrap_err();
    assert!(panic.downcast_ref::<String>().unwrap().contains("Old loan"));

    let (verdict, _) = play(&talk, changed(), |replay| replay.ignore("(New|Old) loan"));
    verdict.unwrap().assert_matched();
}

#[test]
fn a_value_can_be_set_and_the_end_left_out() {
    let talk = samples::library();
    let live = talk.clone().replacing("north", "south");
    let (verdict, heard) = play(&talk, live, |replay| {
        replay.set("Desk", "south").stop_before("40217")
    });
    verdict.unwrap().assert_matched();
    assert!(contains(&heard, "south") && !contains(&heard, "40217"));
}

#[test]
fn a_password_that_the_server_shows_stays_out_of_the_verdict() {
    let talk = samples::library();
    let leaking = talk.clone().replacing("F1 Help", samples::LIBRARY_PASSWORD);
    for reveal in [false, true] {
        let (verdict, _) = play(&talk, leaking.clone(), |replay| {
            replay.analyzer(Analyzer::new().reveal(reveal))
        });
        assert_eq!(
            format!("{:?}", verdict.unwrap()).contains(samples::LIBRARY_PASSWORD),
            reveal
        );
    }
}

#[test]
fn a_silent_server_times_out_and_an_absent_one_is_an_error() {
    let input = Input::of(&samples::library());
    let replay = || Replay::new(input.path("input")).timeout(Duration::from_millis(200));
    let (port, _kept_open) = server_with(|stream| stream);
    assert_eq!(
        replay().run(("127.0.0.1", port)).unwrap().outcome,
        Outcome::TimedOut
    );

    let (port, _socket) = closed_port();
    let error = |replay: Replay| replay.run(("127.0.0.1", port)).unwrap_err().to_string();
    assert!(error(replay()).contains("cannot connect"));
    assert!(error(replay().set("Colour", "red")).contains("Colour"));
    assert!(error(replay().stop_before("^absent$")).contains("no input matches"));
}

#[test]
fn a_recording_with_nothing_to_compare_or_cut_short_is_refused() {
    let (port, _socket) = closed_port();
    let error = |input: Input| {
        Replay::new(input.path("input"))
            .run(("127.0.0.1", port))
            .unwrap_err()
            .to_string()
    };
    assert!(
        error(Input::of(&Talk::default().client().say("hello\r\n"))).contains("nothing to compare")
    );
    let mut capture = samples::library().capture();
    capture.pop();
    assert!(error(Input::new(capture)).contains("cut short"));
}

#[test]
fn a_session_from_inside_tls_is_played_in_the_clear_only_to_loopback_or_if_allowed() {
    let replay = || {
        let analyzer = Analyzer::new().key_log(project_file("samples/rfc1043-library-tls.keys"));
        Replay::new(project_file("samples/rfc1043-library-tls.pcap")).analyzer(analyzer)
    };
    let (port, _) = server(samples::library());
    // The unspecified address is no loopback address, and yet it leads to this machine.
    let error = replay().run(("0.0.0.0", port)).unwrap_err().to_string();
    assert!(error.contains("in the clear"), "{error}");
    replay()
        .insecure()
        .run(("0.0.0.0", port))
        .unwrap()
        .assert_matched();
    let (port, _) = server(samples::library());
    replay().run(("127.0.0.1", port)).unwrap().assert_matched();
}

#[test]
fn values_are_expected_and_carried_and_the_steps_are_reported() {
    let live = Orders {
        number: "700500",
        total: "22.00",
        quantity: "8",
        shown_quantity: "8",
        ..Orders::default()
    };
    let set_up = |replay: Replay| replay.set("Quantity", "8").ignore(r"\d{6}").skip_ending();
    let recorded = Orders::default().talk();
    let (verdict, heard) = play(&recorded, live.talk(), |replay| {
        set_up(replay).expect("Total", "22.00")
    });
    let verdict = verdict.unwrap();
    verdict.assert_matched();
    assert!(contains(&heard, tn3270::ebcdic("700500")));
    assert_eq!(
        (&*verdict.steps[1].screen, &*verdict.steps[1].key),
        ("NEW ORDER", "ENTER")
    );
    assert_eq!((verdict.steps.len(), verdict.steps_not_played), (4, 1));
    let (verdict, _) = play(&recorded, live.talk(), |replay| {
        set_up(replay).expect("Total", "2.20")
    });
    assert_eq!(verdict.unwrap().outcome, Outcome::Diverged);
}

#[test]
fn the_files_beside_a_recording_are_read() {
    let input = Input::of(&samples::library());
    input.write("input.set", "Desk=south\n");
    input.write("input.ignore", "(New|Old) loan\n");
    let live = samples::library()
        .replacing("north", "south")
        .replacing("New loan", "Old loan");
    let (port, _) = server(live);
    Replay::new(input.path("input"))
        .run(("127.0.0.1", port))
        .unwrap()
        .assert_matched();
}
