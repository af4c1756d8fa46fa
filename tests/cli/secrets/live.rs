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
fn the_password_of_a_form_on_a_vt_is_set_by_its_label() {
    let form = "\x1b[2J\x1b[3;5HUser . . :\x1b[4;5HPassword . . :\x1b[3;25H";
    let talk = Talk::echoing()
        .server()
        .say(form)
        .client()
        .say("mira\t")
        .server();
    let talk = talk.say("mira\x1b[4;25H").types_unseen("Tulip-77");
    assert_redacted_trace_replays(&talk.server().say("\x1b[2JMenu"), "Password");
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

/// Its trace and its export, both made with these options.
fn masked_copies(talk: &Talk, options: &str) -> [Input; 2] {
    let input = Input::of(talk);
    input
        .run(&format!("export -o masked.pcapng {options}"))
        .exits(0);
    let trace = input.run(&format!("decode --json {options}")).exits(0).out;
    [Input::new(trace), Input::new(input.read("masked.pcapng"))]
}

#[test]
fn a_line_that_is_partly_masked_is_refused_until_its_secret_is_given() {
    for (line, options) in [
        ("enable secret Orchid-5", ""),
        ("unseal Orchid-5 now", r"--secret-pattern Orchid-\d"),
    ] {
        let talk = logged_in("$ ").types(line).server().say("\r\n$ ");
        for masked in masked_copies(&talk, options) {
            masked
                .run("replay --dry-run --set Password=Tulip-77")
                .exits(2)
                .says("--set-env 'credential=VARIABLE'")
                .says("a trace that was made with --reveal");
            let (port, heard) = server(talk.clone());
            let values = "--set Password=Tulip-77 --set credential=Orchid-5";
            masked.run(&format!("replay --to {port} {values}")).exits(0);
            assert_eq!(heard.join().unwrap(), talk.stream(Client));
        }
    }
}

#[test]
fn a_trace_says_which_stars_are_masks() {
    let talk = Talk::echoing()
        .server()
        .say("$ ")
        .types("note *** kept ***");
    let talk = talk.server().say("\r\n$ ").types("unseal Orchid-5");
    let talk = talk.server().say("\r\n$ ");
    Input::of(&talk)
        .run("replay --dry-run")
        .exits(0)
        .says("note *** kept ***");
    let [trace, _] = masked_copies(&talk, "--secret-pattern Orchid-5");
    trace
        .run("replay --dry-run")
        .exits(2)
        .says("\"credential\" is masked");
    let (port, heard) = server(talk.clone());
    trace
        .run(&format!("replay --to {port} --set credential=Orchid-5"))
        .exits(0);
    assert_eq!(heard.join().unwrap(), talk.stream(Client));
}

#[test]
fn a_masked_subnegotiation_cannot_be_played() {
    let talk = Talk::default()
        .client()
        .sub(39, b"\0\0PASSWORD\x01Tulip-77")
        .server()
        .say("$ ");
    for masked in masked_copies(&talk, "") {
        let refusal = masked.run("replay --dry-run").exits(2);
        refusal.says("is masked in this recording").says("--reveal");
    }
}

/// A hash that wraps, and a key whose rows say nothing of what they are.
fn printing_secrets(last_row: &str) -> Talk {
    let key = "MIIEvQIBADANBgkqhkiG9w0BAQEFAASCBKcwggSjAgEAAoIBAQ\r\n".repeat(5);
    let hash = "Vq8mN2xK7pL0wR4tY6uI9oP3aS5dF1gH".repeat(3);
    let talk = Talk::echoing().server().say("# ").types("show").server();
    let talk = talk.say(format!("\r\n-----BEGIN PRIVATE KEY-----\r\n{key}"));
    talk.say(format!("root:$6${hash}:1::\r\n{last_row}\r\n# "))
}

#[test]
fn a_masked_secret_of_the_servers_matches_the_live_one_and_nothing_else_does() {
    let talk = printing_secrets("snmp-server community Orchid-5 RO");
    for masked in masked_copies(&talk, "") {
        let (port, _) = server(talk.clone());
        masked.run(&format!("replay --to {port}")).exits(0);
        let (port, _) = server(talk.clone().replacing(" RO", " RW"));
        let differing = masked.run(&format!("replay --to {port}")).exits(1);
        differing.says("community <secret> RW");
        let serving = masked.run("serve --listen 0 --duration 0.1").exits(0);
        serving.says("go out as stars");
    }
}

#[test]
fn a_difference_quotes_no_credential_that_either_server_printed() {
    let input = Input::of(&printing_secrets("enable secret Orchid-5"));
    let live = printing_secrets("enable secret Aster-33").replacing("Vq8m", "Zt4c");
    let (port, _) = server(live.clone());
    let mut report = input
        .run(&format!("replay --to {port}"))
        .exits(1)
        .says("root:$6$")
        .says(" secrets in the report; --reveal shows them");
    let rehearsal = Input::of(&logged_in("$ ")).run("replay --dry-run").exits(0);
    rehearsal.says("masked 1 secret: 1 password; --reveal");
    for secret in ["Orchid", "Aster", "MIIEvQ", "aS5dF1gH"] {
        report = report.never_says(secret);
    }
    let (port, _) = server(live);
    let revealed = input.run(&format!("replay --to {port} --reveal")).exits(1);
    revealed.says("Orchid-5").says("Aster-33").says("MIIEvQ");
}

#[test]
fn the_proxy_masks_what_it_prints_and_records_all_of_it() {
    let talk = logged_in("r1#")
        .types("enable secret Orchid-5")
        .server()
        .say("\r\nr1#");
    let (port, _) = server(talk.clone());
    let folder = Input::new("");
    let words = format!("proxy --listen 0 --to {port} --once --json -w");
    let proxy = Listening::start(&mut folder.command(&words));
    act(connect(proxy.port()), &talk, Client, false);
    let printed = proxy.wait().exits(0);
    let printed = printed.says("secrets included").says("masked 2 secrets");
    printed.assert_streams(&masked_talk(&talk, &["Tulip-77", "Orchid-5"]));
    folder.assert_streams("", &talk);
}
