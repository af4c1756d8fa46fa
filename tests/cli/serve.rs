//! `serve`.

use std::io::{Read, Write};

use crate::harness::*;
use crate::peers::*;
use crate::replay::{bytewise, shell};
use crate::wire::samples::{LIBRARY_PASSWORD, library};
use crate::wire::*;

fn serve(input: &Input, client: &Talk, options: &str) -> (Ended, Vec<u8>) {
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
        ran.exits(0);
        assert_eq!(heard, talk.stream(Server));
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
    let trace = Input::new(Input::of(&library()).run("decode --json").exits(0).out);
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

#[test]
fn a_difference_sets_the_status_even_if_the_client_is_still_there_at_the_end() {
    let talk = Talk::default()
        .server()
        .say("> ")
        .client()
        .say("ls\r\n")
        .server()
        .say("more> ")
        .client()
        .say("q\r\n");
    let input = Input::of(&talk);
    let serving = Listening::start(&mut input.command("serve --listen 0 --keep-going"));
    let mut client = connect(serving.port());
    client.write_all(b"rm\r\n").unwrap();
    client.read_exact(&mut [0; "> more> ".len()]).unwrap();
    serving.signal(libc::SIGTERM).wait().exits(1).says("rm");
}

#[test]
fn a_probe_does_not_use_up_once() {
    let input = Input::of(&shell());
    let mut serving = Listening::start(&mut input.command("serve --listen 0 --once"));
    drop(connect(serving.port()));
    serving.await_message("without a word");
    reset(connect(serving.port()));
    let _lingering = connect(serving.port());
    let heard = act(connect(serving.port()), &shell(), Client, false);
    serving.wait().exits(0);
    assert_eq!(heard, shell().stream(Server));
}

#[test]
fn a_silent_slow_or_resetting_client_each_gives_a_clear_result() {
    let input = Input::of(&shell());
    let start = |timeout| {
        Listening::start(&mut input.command(&format!(
            "serve --listen 0 --once --json --timeout {timeout}"
        )))
    };
    let result =
        |serving: Listening, status| serving.wait().exits(status).rows()[0]["result"].clone();

    let serving = start(0.3);
    let _silent = connect(serving.port());
    assert_eq!(result(serving, 1), "timed-out");

    let mut slow = shell();
    for turn in [1, 3, 9] {
        slow.turns[turn].pause_ms = 700;
    }
    let serving = start(20.0);
    act(connect(serving.port()), &slow, Client, true);
    assert_eq!(result(serving, 0), "matched");

    let serving = start(20.0);
    let mut client = connect(serving.port());
    client.write_all(&[255, DO, ECHO]).unwrap();
    client.read_exact(&mut [0; 10]).unwrap();
    reset(client);
    assert_eq!(result(serving, 1), "disconnected");
}

#[test]
fn a_port_that_is_refused_to_us_is_named() {
    let taken = std::net::TcpListener::bind("127.0.0.1:0").unwrap();
    let address = taken.local_addr().unwrap().to_string();
    Input::of(&shell())
        .run(&format!("serve --listen {address}"))
        .exits(2)
        .says(&address)
        .says("in use");
}

#[test]
fn serve_stays_for_a_client_that_closed_first_and_hears_what_it_adds() {
    let input = Input::new(shell().capture_closed_by(Client, 30_000));
    let serving = Listening::start(&mut input.command("serve --listen 0 --once"));
    input
        .run(&format!("replay --to {}", serving.port()))
        .exits(0);
    serving.wait().exits(0);

    let serving = Listening::start(&mut input.command("serve --listen 0 --once"));
    let talkative = shell().client().after_ms(100).say("rm\r\0");
    act(connect(serving.port()), &talkative, Client, true);
    serving.wait().exits(1).says("goes on after");
}
