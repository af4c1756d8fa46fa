//! The replay that a `#[test]` can call.

use std::time::Duration;

use detscope::{Analyzer, Error, Outcome, Replay, Verdict};

use crate::harness::*;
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
fn a_recording_with_nothing_to_compare_is_warned_of() {
    let talk = Talk::default().client().say("hello\r\n");
    let verdict = play(&talk, talk.clone(), |replay| replay).0.unwrap();
    let warnings = verdict.warnings.join("\n");
    assert!(warnings.contains("no screen is compared"), "{warnings}");
}

#[test]
fn a_session_from_inside_tls_is_not_played_in_the_clear_without_a_warning() {
    let analyzer = Analyzer::new().key_log(project_file("samples/rfc1043-library-tls.keys"));
    let replay = Replay::new(project_file("samples/rfc1043-library-tls.pcap")).analyzer(analyzer);
    let (port, _) = server(samples::library());
    let warnings = replay.run(("127.0.0.1", port)).unwrap().warnings.join("\n");
    assert!(warnings.contains("played in the clear"), "{warnings}");
}
