//! Whole sessions with the real s3270, and the real Hercules.

use std::process::{Child, Command, Stdio};

use serde_json::json;

use super::emulator::Emulator;
use super::*;
use crate::peers::{Listening, PATIENCE, closed_port};
use crate::wire::tn3270_sample::{ORDERS_PASSWORD, orders};
use crate::wire::{DO, WONT};

/// Returns the screens that it saw.
pub fn place_order(prefixes: &str, port: u16, password: &str) -> Vec<Vec<String>> {
    let mut emulator = Emulator::calling_with(prefixes, port, "3279-2");
    emulator.answer();
    let mut screens = Vec::new();
    for (awaited, keys, key) in [
        ("Application", "orders".into(), "Enter"),
        ("Userid", format!("clerk1\\t{password}"), "Enter"),
        ("Customer", "Harbour Tools\\t104477900".into(), "Enter"),
        ("in stock", "250".into(), "Enter"),
        ("is placed", String::new(), "PF(3)"),
    ] {
        screens.push(emulator.shows(awaited));
        emulator.act(&format!("String(\"{keys}\")"));
        screens.push(emulator.act("Ascii()"));
        emulator.act(key);
    }
    screens.push(emulator.shows("SESSION ENDED"));
    screens
}

fn proxy(recording: &Input, to: u16) -> Listening {
    let words = format!(
        "proxy --listen 0 --once --to {to} -w {}",
        recording.path("input").display()
    );
    Listening::start(&mut detscope(&words))
}

#[test]
#[ignore = "needs s3270"]
fn s3270_walks_through_the_sample_by_way_of_the_proxy() {
    let sample = Input::of(&orders());
    let serving = Listening::start(&mut sample.command("serve --listen 0 --once"));
    let recording = Input::new("");
    let proxy = proxy(&recording, serving.port());
    let seen = place_order("", proxy.port(), ORDERS_PASSWORD);
    proxy.wait().exits(0);
    serving.wait().exits(0);

    let frames = recording.rows("screens");
    assert!(
        frames
            .iter()
            .map(|frame| &frame["lines"])
            .eq(json!(seen).as_array().unwrap())
    );
    assert_eq!(recording.forms("--reveal"), sample.forms("--reveal"));
    assert_eq!(recording.rules(""), [""; 0]);
    assert_kept(&recording, "", ORDERS_PASSWORD);
}

#[test]
#[ignore = "needs s3270"]
fn a_redacted_recording_is_served_for_any_password() {
    let redacted = Input::new(Input::of(&orders()).run("decode --json").exits(0).out);
    let serving = Listening::start(&mut redacted.command("serve --listen 0 --once"));
    place_order("", serving.port(), "any");
    serving.wait().exits(0);
}

#[test]
#[ignore = "needs s3270"]
fn s3270_is_served_a_recording_whose_terminal_refused_tn3270e() {
    let refused = Talk::default()
        .server()
        .option(DO, TN3270E)
        .client()
        .option(WONT, TN3270E);
    let talk = refused
        .agree_on_tn3270("IBM-3278-2")
        .host(sign_on().at(12, 0).cursor());
    let input = Input::of(&talk.terminal(Rec::input(PF3, 12, 0)).host(says("Goodbye")));
    let serving = Listening::start(&mut input.command("serve --listen 0 --once --timeout 10"));
    let mut emulator = Emulator::connected(serving.port(), "3279-4");
    emulator.shows("Password");
    emulator.act("PF(3)");
    emulator.shows("Goodbye");
    drop(emulator);
    serving.wait().exits(0);
}

/// With no operating system, it shows its logo.
struct Hercules {
    child: Child,
    port: u16,
    folder: Input,
}

impl Hercules {
    fn start() -> Hercules {
        let port = closed_port().0;
        let folder = Input::new(format!(
            "ARCHMODE S/370\nMAINSIZE 2\nMAXCPU 1\nCNSLPORT 127.0.0.1:{port}\n0700 3270\n"
        ));
        let log = std::fs::File::create(folder.path("log")).unwrap();
        let child = Command::new("hercules")
            .args(["-d", "-f", "input"])
            .current_dir(folder.path(""))
            .stdin(Stdio::null())
            .stdout(log.try_clone().unwrap())
            .stderr(log)
            .spawn()
            .unwrap();
        let hercules = Hercules {
            child,
            port,
            folder,
        };
        let started = std::time::Instant::now();
        while !contains(
            &hercules.folder.read("log"),
            "Waiting for console connection",
        ) {
            assert!(started.elapsed() < PATIENCE, "Hercules did not start");
            std::thread::sleep(std::time::Duration::from_millis(50));
        }
        hercules
    }
}

impl Drop for Hercules {
    fn drop(&mut self) {
        let _ = self.child.kill().and_then(|()| self.child.wait());
    }
}

#[test]
#[ignore = "needs s3270 and hercules"]
fn a_session_with_hercules_is_recorded_drawn_and_replayed() {
    let recording = Input::new("");
    let hercules = Hercules::start();
    let proxy = proxy(&recording, hercules.port);
    let logo = Emulator::connected(proxy.port(), "3279-2").shows("Hercules Version");
    // It does not read from a terminal, and so never closes by itself.
    drop(hercules);
    proxy.wait().exits(0);
    assert_eq!(recording.rows("screens --last")[0]["lines"], json!(logo));
    assert_eq!(recording.faults(""), [""; 0]);

    let hercules = Hercules::start();
    recording
        .run(&format!("replay --to {}", hercules.port))
        .exits(0);
}
