//! `replay` in CI: suites, JUnit reports, and rules on what may differ.

use std::net::TcpListener;
use std::sync::{Arc, Barrier};
use std::thread;

use crate::harness::*;
use crate::peers::*;
use crate::replay::{replay, shell};
use crate::wire::*;

/// Acts `talk` to each client, but only once there are `together` of them.
pub fn server_for_all(talk: Talk, together: usize) -> u16 {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let port = listener.local_addr().unwrap().port();
    let barrier = Arc::new(Barrier::new(together));
    thread::spawn(move || {
        for stream in listener.incoming() {
            let (talk, barrier) = (talk.clone(), barrier.clone());
            thread::spawn(move || {
                barrier.wait();
                act(stream.unwrap(), &talk, Server, false)
            });
        }
    });
    port
}

/// A folder with these files in its `tests`.
pub fn suite(files: &[(&str, Vec<u8>)]) -> Input {
    let folder = Input::new("");
    std::fs::create_dir(folder.path("tests")).unwrap();
    for (name, bytes) in files {
        std::fs::write(folder.path("tests").join(name), bytes).unwrap();
    }
    folder
}

pub fn run_suite(folder: &Input, port: u16, options: &str) -> Ended {
    let words = format!("replay --each tests --to {port} --junit report.xml {options}");
    run(detscope(&words).current_dir(folder.path("")))
}

pub fn report(folder: &Input) -> String {
    String::from_utf8(folder.read("report.xml")).unwrap()
}

pub fn status(line: &str) -> Talk {
    let talk = Talk::echoing().server().say("$ ").types("status");
    talk.server().say(format!("\r\n{line}\r\n$ ")).types("stop")
}

#[test]
fn every_session_of_every_file_is_a_test_and_jobs_run_at_once() {
    let two_sessions = [
        shell().plain_segments(),
        shell().segments(1400, [70_000, 90_000]),
    ]
    .concat();
    let folder = suite(&[
        ("both.pcap", capture_of(&two_sessions)),
        (
            "changed.pcap",
            shell().replacing("uid=7", "uid=8").capture(),
        ),
    ]);
    run_suite(&folder, server_for_all(shell(), 3), "--jobs 3")
        .exits(1)
        .says("tests/changed.pcap: frame")
        .says("3 tests")
        .says("2 passed, 1 failed");
    let report = report(&folder);
    assert!(
        report.contains(r#"tests="3" failures="1" errors="0""#),
        "{report}"
    );
    for name in [
        "both.pcap session 1",
        "both.pcap session 2",
        "changed.pcap session 1",
    ] {
        assert!(
            report.contains(&format!(r#"name="tests/{name}""#)),
            "{report}"
        );
    }
}

#[test]
fn a_file_that_cannot_be_played_is_an_error_and_the_others_are_still_played() {
    let folder = suite(&[
        ("a.pcap", b"no capture".into()),
        ("b.pcap", shell().capture()),
    ]);
    let reports = run_suite(&folder, server_for_all(shell(), 1), "--json")
        .exits(2)
        .rows();
    let results: Vec<_> = reports
        .iter()
        .map(|report| (text(&report["file"]), text(&report["result"])))
        .collect();
    assert_eq!(
        results,
        [("tests/a.pcap", "error"), ("tests/b.pcap", "matched")]
    );
    assert!(report(&folder).contains(r#"tests="2" failures="0" errors="1""#));
}

#[test]
fn neither_a_report_nor_rules_replace_a_capture() {
    let input = Input::of(&shell());
    std::fs::write(input.path("other"), shell().capture()).unwrap();
    let port = server_for_all(shell(), 1);
    for option in ["--junit", "--learn"] {
        input
            .run(&format!("replay --to {port} {option} other"))
            .exits(2)
            .says("other");
        assert_eq!(input.read("other"), shell().capture());
        std::fs::write(input.path("empty"), "").unwrap();
        input
            .run(&format!("replay --to {port} {option} empty"))
            .exits(0);
    }
}

#[test]
fn no_way_to_fail_leaves_an_earlier_green_report() {
    let input = Input::of(&shell());
    let open = server_for_all(shell(), 1);
    let (closed, _socket) = closed_port();
    for failing in [
        format!("--to {closed}"),
        format!("--to {closed} --each"),
        format!("--to {open} missing.pcap"),
        format!("--to {open} --session 9"),
        format!("--to {open} --set Nothing=x"),
        format!("--to {open} --set-env Password=NO_SUCH_VARIABLE"),
        format!("--to {open} --ignore-file missing.ignore"),
        format!("--to {open} --ignore ("),
        format!("--to {open} -w missing/live.pcapng"),
        "--to 127.0.0.1:99999".into(),
    ] {
        input
            .run(&format!("replay --to {open} --junit report.xml"))
            .exits(0);
        assert!(
            report(&input).contains(r#"name="input session 1""#)
                && !report(&input).contains("<error")
        );
        input
            .run(&format!("replay --junit report.xml {failing}"))
            .exits(2);
        assert!(report(&input).contains("<error"), "{failing}");
    }
}

#[test]
fn the_lines_of_a_rule_file_may_end_in_cr_alone() {
    let input = Input::of(&status("host alpha\r\nload 7"));
    input.write("rules.txt", "# Mine\r^host (\\w+)$\r^load (\\d+)$\r");
    let port = server_for_all(status("host beta\r\nload 12"), 1);
    input
        .run(&format!("replay --to {port} --ignore-file rules.txt"))
        .exits(0);
}

#[test]
fn two_prompts_of_one_name_take_their_own_values() {
    let talk = |first, second| {
        let talk = Talk::echoing()
            .server()
            .say("Password: ")
            .types_unseen(first);
        talk.server()
            .say("\r\n> ")
            .types("enable")
            .server()
            .say("\r\nPassword: ")
            .types_unseen(second)
            .server()
            .say("\r\n# ")
    };
    let input = Input::of(&talk("user-old", "admin-old"));
    std::fs::write(input.path("secret"), "second\n").unwrap();
    let (port, heard) = server(talk("first", "second"));
    let words =
        format!("replay --to {port} --set-env Password#1=FIRST --set-file Password#2=secret");
    run(input.command(&words).env("FIRST", "first")).exits(0);
    assert_eq!(
        heard.join().unwrap(),
        talk("first", "second").stream(Client)
    );

    let (ran, heard) = replay(
        &talk("a", "b"),
        &talk("both", "two"),
        "--set Password#2=two --set Password=both",
    );
    ran.exits(0);
    assert_eq!(heard, talk("both", "two").stream(Client));
    input
        .run("replay --dry-run --set Password#3=x")
        .exits(2)
        .says("Password#3");
}
