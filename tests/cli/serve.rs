//! `serve`.

use crate::harness::*;
use crate::peers::*;
use crate::replay::{bytewise, shell};
use crate::wire::samples::{LIBRARY_PASSWORD, library};
use crate::wire::*;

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
