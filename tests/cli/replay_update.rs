//! `--update` replaces a recording with what the server does now.

use crate::harness::*;
use crate::orders::{Orders, PASSWORD};
use crate::peers::*;
use crate::replay::shell;
use crate::replay_suites::{run_suite, suite};
use crate::replay_verdicts::commands;
use crate::wire::tn3270::*;
use crate::wire::*;

fn changed() -> Talk {
    Orders {
        user_row: 5,
        password_row: 6,
        ..Orders::default()
    }
    .talk()
}

fn against(input: &Input, live: Talk, options: &str) -> Ended {
    input.run(&format!(
        "replay --to {} {options}",
        server_in_turn(vec![live])
    ))
}

fn copy_by(command: &str, talk: &Talk) -> Input {
    let input = Input::of(talk);
    input.shell(&format!("{command} > copy")).exits(0);
    Input::new(input.read("copy"))
}

#[test]
fn a_recording_keeps_its_format_and_its_masks() {
    let password = format!("--set Password={PASSWORD}");
    for (command, is_masked) in [
        ("cat input", false),
        ("gzip < input", false),
        ("detscope export input --reveal --format pcapng -o -", false),
        ("detscope export input --format pcapng -o -", true),
        ("detscope decode input --json --reveal", false),
        ("detscope decode input --json", true),
    ] {
        let input = copy_by(command, &Orders::default().talk());
        let before = input.read("input");
        let options = if is_masked { &password } else { "" };
        let ran = against(&input, changed(), &format!("{options} --update")).exits(0);
        ran.says("6 +   Password")
            .says("updated input")
            .never_says(PASSWORD);
        assert_eq!(input.read("input")[..3], before[..3], "{command}");
        let sent = stream(&input.rows("decode --reveal"), "client");
        assert_eq!(contains(&sent, ebcdic(PASSWORD)), !is_masked, "{command}");
        assert_eq!(
            stream(&input.rows("decode --reveal"), "server"),
            changed().stream(Server)
        );
        against(&input, changed(), options).exits(0);
        against(&input, Orders::default().talk(), options).exits(1);
    }
}

#[test]
fn what_was_masked_by_an_option_stays_masked_without_it() {
    let talk = |token: &str, banner: &str| {
        let asked = Talk::echoing().server().say(format!("{banner}\r\nBadge: "));
        let talk = asked
            .client()
            .say("B-7741\r\0")
            .server()
            .say("B-7741\r\n$ ");
        let talk = talk
            .client()
            .say("unseal Orchid-5\r\0")
            .server()
            .say("unseal Orchid-5\r\n");
        talk.say(format!("Your ticket is {token}\r\n$ "))
    };
    let command =
        r"detscope decode input --json --secret-prompt Badge --secret-pattern 'Orchid-5|T-\d+'";
    let input = copy_by(command, &talk("T-1001", "Old"));
    let options = "--set Badge=B-7741 --set credential=Orchid-5";
    let ran = against(
        &input,
        talk("T-20002", "New"),
        &format!("{options} --update"),
    );
    ran.exits(0).says("updated").never_says("20002");
    let events = input.rows("decode --reveal");
    for secret in ["B-7741", "Orchid-5", "20002"] {
        assert!(
            !contains(
                &[stream(&events, "client"), stream(&events, "server")].concat(),
                secret
            ),
            "{secret}"
        );
    }
    against(&input, talk("T-30003", "New"), options).exits(0);
}

#[test]
fn a_file_stays_as_it_is_if_nothing_differs_or_the_test_cannot_be_walked() {
    let input = Input::of(&Orders::default().talk());
    let before = input.read("input");
    against(&input, Orders::default().talk(), "--update")
        .exits(0)
        .never_says("updated");
    let sign_on = Orders::default().sign_on();
    let form = sign_on.turns[sign_on.turns.len() - 2].bytes.clone();
    let refused = sign_on
        .clone()
        .server()
        .say(form)
        .client()
        .say("never sent");
    against(&input, refused, "--update --timeout 2")
        .exits(1)
        .says("no field \"Part\"")
        .says("stays as it is");
    against(&input, sign_on, "--update")
        .exits(1)
        .says("stays as it is");
    let overcharged = Orders {
        total: "137.50",
        ..Orders::default()
    }
    .talk();
    against(&input, overcharged, "--update --expect Total=13.75")
        .exits(1)
        .says("an expected value");
    assert_eq!(input.read("input"), before);
}

#[test]
fn the_ending_that_is_left_out_is_kept() {
    let talk = |answer| commands(&[("id", answer), ("reboot", "Going down")]);
    let input = Input::of(&talk("uid=7"));
    let (port, heard) = server(talk("uid=8"));
    input
        .run(&format!("replay --to {port} --update --skip-ending"))
        .exits(0);
    assert!(!contains(&heard.join().unwrap(), "reboot"));
    assert_eq!(
        input.transcript(""),
        Input::of(&talk("uid=8")).transcript("")
    );
}

#[test]
fn a_file_is_replaced_only_when_all_of_its_sessions_are_walked() {
    let talk = |answer| commands(&[("id", answer)]);
    let folder = suite(&[("one.pcap", talk("uid=7").capture())]);
    let port = server_in_turn(vec![talk("uid=7")]);
    run_suite(&folder, port, "--repeat 2 -w two.pcapng").exits(0);
    folder
        .shell("rm tests/one.pcap && mv two.pcapng tests")
        .exits(0);
    let before = folder.read("tests/two.pcapng");
    let port = server_in_turn(vec![talk("uid=8"), Talk::echoing()]);
    run_suite(&folder, port, "--update")
        .exits(1)
        .says("1 passed, 1 failed");
    let port = server_in_turn(vec![talk("uid=8")]);
    run_suite(&folder, port, "--update --session 2")
        .exits(2)
        .says("other traffic");
    assert_eq!(folder.read("tests/two.pcapng"), before);
    run_suite(&folder, port, "--update --jobs 2")
        .exits(0)
        .says("updated");
    run_suite(&folder, port, "").exits(0).says("2 passed");
}

#[test]
fn a_pipe_is_not_updated() {
    let (port, _socket) = closed_port();
    let ran = Input::of(&shell()).shell(&format!("detscope replay - --to {port} --update < input"));
    ran.exits(2).says("replaces only a file");
}
