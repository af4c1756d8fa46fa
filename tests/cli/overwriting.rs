//! No capture is lost to a file that is written, and no file is left that holds nothing.

use std::fs;
use std::io::Write;
use std::os::unix::fs::PermissionsExt;
use std::process::{Command, Stdio};

use crate::harness::*;
use crate::peers::*;
use crate::wire::*;

fn names_in(input: &Input) -> Vec<String> {
    let entries = fs::read_dir(input.path("")).unwrap();
    let mut names: Vec<String> = entries
        .map(|entry| entry.unwrap().file_name().into_string().unwrap())
        .collect();
    names.sort();
    names
}

#[test]
fn no_command_replaces_a_capture_or_a_trace_without_force() {
    let input = Input::of(&samples::library());
    let (port, _closed) = closed_port();
    let trace = fs::read(project_file("samples/greeting.jsonl")).unwrap();
    let dump = "09:30:00.000000 IP a > b\n\t0x0000:  4500 0028 0000 4000 4006 0000 c000 020a\n";
    for (name, old) in [
        ("old", samples::faulty().capture()),
        ("old", trace),
        ("old", dump.into()),
        ("old", b"snoop\0\0\0\0\0\0\x02".into()),
        ("damaged.pcap", b"its start is lost".into()),
    ] {
        input.write(name, &old);
        for command in [
            "export input --format html -o".into(),
            "export input --format pcapng -o".into(),
            "decode input -w".into(),
            "serve input --listen 0 --duration 0.1 -w".into(),
            format!("replay input --to {port} -w"),
            format!("proxy --listen 0 --to {port} --duration 0.1 -w"),
        ] {
            let line = format!("detscope {command} {name}");
            input.shell(&line).exits(2).says("with --force");
            assert_eq!(input.read(name), old, "{line}");
        }
    }
    assert_eq!(names_in(&input), ["damaged.pcap", "input", "old"]);
}

#[test]
fn a_report_or_an_empty_file_is_replaced() {
    let input = Input::of(&samples::library());
    input.write("new.pcapng", "");
    for name in ["r.html", "r.svg", "r.cast", "r.txt"] {
        input.run(&format!("export -o {name}")).exits(0);
        let masked = input.read(name);
        input.write(name, [&masked[..], b"old"].concat());
        input.run(&format!("export -o {name}")).exits(0);
        assert_eq!(input.read(name), masked);
    }
    input.run("export -o new.pcapng --reveal").exits(0);
    Input::new(input.read("new.pcapng")).assert_streams("", &samples::library());
}

#[test]
fn force_replaces_a_capture_with_a_private_file_but_never_an_input() {
    let input = Input::of(&samples::library());
    for command in [
        "decode --force -w",
        "export --reveal --format pcapng --force -o",
    ] {
        input.write("old", samples::faulty().capture());
        fs::set_permissions(input.path("old"), PermissionsExt::from_mode(0o644)).unwrap();
        input.run(&format!("{command} old")).exits(0);
        Input::new(input.read("old")).assert_streams("", &samples::library());
        let mode = input.path("old").metadata().unwrap().permissions().mode();
        assert_eq!(mode & 0o777, 0o600, "{command}");
        let refused = input.run(&format!("{command} input")).exits(2);
        refused.says("is an input");
    }
}

#[test]
fn a_recording_says_that_it_holds_secrets_and_does() {
    let input = Input::of(&samples::library());
    input
        .run("decode -w all.pcapng")
        .exits(0)
        .says("recording to all.pcapng, which holds everything, secrets included")
        .never_says(samples::LIBRARY_PASSWORD);
    assert!(contains(
        &input.read("all.pcapng"),
        samples::LIBRARY_PASSWORD
    ));
}

#[test]
fn a_run_that_records_nothing_leaves_no_file_and_spares_the_old_one() {
    let input = Input::of(&samples::library());
    input.write("old", samples::faulty().capture());
    let (port, _closed) = closed_port();
    for (command, status) in [
        (format!("replay input --to {port}"), 2),
        (format!("proxy --listen 0 --to {port} --duration 0.1"), 0),
        ("serve input --listen 0 --duration 0.1".into(), 0),
        ("sessions input --host 10.9.9.9".into(), 0),
    ] {
        for target in ["new", "old --force"] {
            let line = format!("detscope {command} -w {target}");
            input
                .shell(&line)
                .exits(status)
                .says("nothing was recorded");
            assert_eq!(names_in(&input), ["input", "old"], "{line}");
            assert_eq!(input.read("old"), samples::faulty().capture());
        }
    }
}

#[test]
fn of_two_runs_that_wait_for_the_same_file_the_later_spares_the_first() {
    let input = Input::of(&samples::library());
    let mut waiting = Listening::start(&mut input.command("serve --listen 0 --once -w same"));
    waiting.await_message("recording to");
    input.run("sessions -w same").exits(0);
    let first = input.read("same");
    act(connect(waiting.port()), &samples::library(), Client, false);
    waiting.wait().exits(2).says("with --force");
    assert_eq!(input.read("same"), first);
}

#[test]
fn a_hang_up_during_an_export_leaves_no_temporary_file() {
    let folder = Input::new("");
    let mut export = detscope("export - -o page.html")
        .current_dir(folder.path(""))
        .stdin(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    // More than a pipe holds, so the export has begun by the time that this is taken.
    let talk = Talk::echoing().server().say("line\r\n".repeat(30_000));
    let mut pipe = export.stdin.take().unwrap();
    pipe.write_all(&talk.capture()).unwrap();
    assert!(names_in(&folder)[0].starts_with(".detscope-"));
    let kill = format!("kill -HUP {}", export.id());
    folder.shell(&kill).exits(0);
    Ended::from(export.wait_with_output().unwrap()).exits(0);
    assert_eq!(names_in(&folder), ["input", "page.html"]);
}

#[test]
fn under_nohup_a_hang_up_ends_nothing() {
    let input = Input::of(&samples::library());
    let mut command = Command::new("nohup");
    command.args([
        BINARY,
        "serve",
        "--listen",
        "0",
        "--once",
        "--duration",
        "60",
    ]);
    let serving = Listening::start(command.arg(input.path("input")).stdin(Stdio::null()));
    let serving = serving.signal(libc::SIGHUP);
    let heard = act(connect(serving.port()), &samples::library(), Client, false);
    assert_eq!(heard, samples::library().stream(Server));
    serving.wait().exits(0);
}
