//! Whatever the login, its passwords are in no output, and its commands are in all.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::logins::{Login, any_login};
use super::*;

/// One session after another, numbered from 1.
fn capture(logins: &[Login]) -> Vec<u8> {
    let mut packets = Vec::new();
    for (id, login) in (1..).zip(logins) {
        let ends = ends(&format!("192.0.2.10:{}", 40_000 + id), "192.0.2.20:23");
        for segment in login.talk(id).plain_segments() {
            let packet = ethernet(&segment.packet(ends));
            packets.push((segment.pause_ms * 1000 + 1000, packet));
        }
    }
    pcap_paced(1, packets)
}

/// Each side's bytes of all sessions.
fn streams(events: &[serde_json::Value]) -> [String; 2] {
    ["client", "server"].map(|side| String::from_utf8_lossy(&stream(events, side)).into())
}

/// The text of all events of a cast, in which a line that is typed by key comes in pieces.
fn played(cast: &Ran) -> String {
    let rows = cast.rows();
    rows.iter().filter_map(|row| row[2].as_str()).collect()
}

struct Output {
    name: &'static str,
    text: String,
    /// How many of the sessions it has.
    sessions: usize,
}

fn screen_outputs(input: &Input) -> Vec<Output> {
    let mut outputs = Vec::new();
    for name in [
        "screens",
        "screens --transcript",
        "export -o - --format html",
    ] {
        outputs.push(Output {
            name,
            text: input.run(name).exits(0).out,
            sessions: usize::MAX,
        });
    }
    let name = "export -o - --format cast --session 1";
    outputs.push(Output {
        name,
        text: played(&input.run(name).exits(0)),
        sessions: 1,
    });
    outputs
}

#[track_caller]
fn assert_no_password(logins: &[Login], name: &str, text: &str) {
    for (id, login) in (1..).zip(logins) {
        for password in login.passwords(id) {
            // Not even its start, which a redrawn line repeats.
            let (start, end) = password.split_at(4);
            let is_there = text.contains(start) || text.contains(end);
            assert!(!is_there, "{password:?} is in {name}");
        }
    }
}

fn check(logins: &[Login]) {
    let input = Input::new(capture(logins));
    let [client, server] = streams(&input.rows("decode"));
    assert_no_password(logins, "the client's redacted bytes", &client);
    assert_no_password(logins, "the server's redacted bytes", &server);
    for (id, login) in (1..).zip(logins) {
        for command in login.commands(id) {
            assert!(client.contains(&command), "{command:?} is masked");
        }
    }
    input.run("export -o shared.pcapng").exits(0);
    let exported = Input::new(input.read("shared.pcapng"));
    assert!(streams(&exported.rows("decode --reveal")) == [client, server]);

    for Output {
        name,
        text,
        sessions,
    } in screen_outputs(&input)
    {
        assert_no_password(logins, name, &text);
        let numbered = (1..).zip(logins).take(sessions);
        for (id, login) in numbered.filter(|(_, login)| login.shows_commands()) {
            for command in login.commands(id) {
                assert!(text.contains(&command), "{command:?} is not in {name}");
            }
        }
    }
    for session in input.rows("sessions") {
        assert_eq!(session["user"], "mira");
        assert_eq!(session["password_in_clear"], true);
    }
}

proptest! {
    #![proptest_config(Config {
        cases: 5,
        rng_seed: RngSeed::Fixed(854),
        failure_persistence: None,
        max_shrink_iters: 200,
        ..Config::default()
    })]

    #[test]
    fn passwords_stay_out_and_commands_stay_in(logins in prop::collection::vec(any_login(), 1..80)) {
        check(&logins);
    }
}
