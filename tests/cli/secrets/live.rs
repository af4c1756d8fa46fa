//! Secrets in `proxy` and `replay`.

use std::io::{Read, Write};

use super::*;
use crate::peers::*;

/// Replays the redacted trace of `talk` against the same server.
#[track_caller]
fn assert_redacted_trace_replays(talk: &Talk, label: &str) {
    let trace = Input::new(Input::of(talk).run("decode --json").exits(0).out);
    let refusal = trace.run("replay --dry-run").exits(2);
    refusal.says(&format!("--set-env '{label}="));
    let (port, heard) = server(talk.clone());
    let mut command = trace.command(&format!("replay --to {port} --set-env {label}=SECRET"));
    run(command.env("SECRET", "Tulip-77"))
        .exits(0)
        .never_says("Tulip");
    assert_eq!(heard.join().unwrap(), talk.stream(Client));
}

#[test]
fn unechoed_keys_hold_back_live_output_only_for_a_while() {
    let (port, _) = server_with(|mut stream| {
        stream
            .write_all(b"\xff\xfb\x01\x1b[H\x1b[2Jtasks: 7")
            .unwrap();
        stream.read_exact(&mut [0; 6]).unwrap();
        stream.write_all(b"\r\nload: 0.5\r\n").unwrap();
        // The session stays open until the test has seen that.
        let _ = stream.read(&mut [0]);
    });
    let words = format!("proxy --listen 0 --to {port} --duration 60");
    let mut proxy = Listening::start(&mut detscope(&words));
    let mut client = connect(proxy.port());
    client.read_exact(&mut [0; 18]).unwrap();
    client.write_all(b"\xff\xfd\x01Z7x").unwrap();
    proxy.await_output("\"***\"");
    proxy.await_output("load: 0.5");
    // It would also have printed that on ending.
    assert!(std::net::TcpStream::connect(("127.0.0.1", proxy.port())).is_ok());
}

#[test]
fn a_password_typed_ahead_is_set_by_the_prompt_that_took_it() {
    let talk = Talk::echoing()
        .client()
        .say("mira\r\nTulip-77\r\nid\r\n")
        .server();
    let talk = talk.say("login: mira\r\nPassword: \r\n$ id\r\nuid=7\r\n$ ");
    assert_redacted_trace_replays(&talk, "Password");
}

#[test]
fn the_password_of_a_login_on_one_line_can_be_set() {
    let talk = Talk::default().server().say("Hello\r\n").client();
    let talk = talk
        .say("connect mira Tulip-77\r\n")
        .server()
        .say("The Hall\r\n");
    assert_redacted_trace_replays(&talk, "password");
}

#[test]
fn a_masked_echo_matches_the_password_that_is_set() {
    let talk = at_password_prompt()
        .types("Tulip-77")
        .server()
        .say("\r\n$ ");
    assert_redacted_trace_replays(&talk, "Password");
}

#[test]
fn a_difference_never_quotes_a_password() {
    let recorded = logged_in("Hello\r\n$ ");
    let live = logged_in("Tulip-77 is refused, key=Orchid\r\n$ ");
    let input = Input::of(&recorded);
    let expected = "is refused, key=";
    for format in ["", "--json"] {
        let (port, _) = server(live.clone());
        let words =
            format!(r"replay {format} --to {port} --junit out.xml --secret-pattern key=(\w+)");
        let ran = input.run(&words).exits(1).says(expected);
        ran.never_says("Tulip").never_says("Orchid");
        let junit = input.read("out.xml");
        assert!(contains(&junit, expected));
        assert!(!contains(&junit, "Tulip") && !contains(&junit, "Orchid"));
    }
}

#[test]
fn replay_says_when_it_would_send_masks() {
    let talk = logged_in("$ ")
        .types("mysql -pTulip-77")
        .server()
        .say("\r\n$ ");
    let trace = Input::new(Input::of(&talk).run("decode --json").exits(0).out);
    let ran = trace.run("replay --dry-run --set Password=x");
    ran.exits(0).says("has stars that may mask a secret");

    let talk = Talk::default()
        .client()
        .sub(39, b"\0\0PASSWORD\x01Tulip-77");
    let trace = Input::new(Input::of(&talk).run("decode --json").exits(0).out);
    trace
        .run("replay --dry-run")
        .exits(2)
        .says("is masked in this recording");
}
