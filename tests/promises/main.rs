//! The two promises: what worked with a release keeps working, and what it stored keeps opening.
//!
//! Each folder in `releases/` was written by that commit, through `examples/keep_release.rs`, and never changes.

mod binary;
mod interface;
mod library;

use std::fs;
use std::path::{Path, PathBuf};

use binary::{Binary, json_lines};
use interface::Interface;

fn current() -> Binary {
    Binary(env!("CARGO_BIN_EXE_detscope").into())
}

fn entries(folder: &Path) -> Vec<PathBuf> {
    let entries: Vec<_> = fs::read_dir(folder)
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .collect();
    assert!(!entries.is_empty(), "{} is empty", folder.display());
    entries
}

fn releases() -> Vec<PathBuf> {
    entries(&Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/promises/releases"))
}

/// The files of every release whose names end in `extension`.
fn stored(extension: &str) -> Vec<String> {
    let files = releases()
        .into_iter()
        .flat_map(|release| entries(&release.join("stored")));
    let files: Vec<_> = files
        .map(|path| path.display().to_string())
        .filter(|path| path.ends_with(extension))
        .collect();
    assert!(
        !files.is_empty(),
        "no release has stored a {extension} file"
    );
    files
}

/// The client's stream and the server's, in hex, with each gap's length in its place.
fn streams(trace: &str) -> [String; 2] {
    let events = json_lines(trace);
    ["client", "server"].map(|side| {
        let mut stream = String::new();
        for event in events.iter().filter(|event| event["from"] == side) {
            if event["type"] == "gap" {
                stream += &format!("[{}]", event["bytes"]);
            }
            stream += event["raw"].as_str().unwrap_or_default();
        }
        stream
    })
}

/// Every reading command takes the file, and it holds the streams of `trace`.
fn assert_opens(file: &str, trace: &str) {
    for command in ["sessions", "screens", "forms"] {
        current().text(&[command, file]);
    }
    let expected = streams(&fs::read_to_string(trace).unwrap());
    assert!(!expected[1].is_empty(), "{trace} has no stream");
    assert_eq!(
        streams(&current().text(&["decode", "--json", "--reveal", file])),
        expected,
        "{file}"
    );
}

#[test]
fn every_flag_exit_status_and_json_key_is_still_there() {
    for release in releases() {
        let promised: Interface =
            serde_json::from_slice(&fs::read(release.join("interface.json")).unwrap()).unwrap();
        let offered = interface::of(&current(), &release.join("stored").display().to_string());
        for (command, facts) in &promised {
            if command.starts_with("interfaces --json") && !cfg!(target_os = "linux") {
                continue;
            }
            // A null promises only its key, since a later release may find the value.
            let has_key = |key: &str| offered[command].iter().any(|fact| fact.starts_with(key));
            let is_lost = |fact: &&String| !fact.strip_suffix("null").is_some_and(has_key);
            let lost: Vec<_> = facts
                .difference(&offered[command])
                .filter(is_lost)
                .collect();
            assert!(
                lost.is_empty(),
                "`{command}` no longer does as in {}: {lost:?}",
                release.display()
            );
        }
    }
}

#[test]
fn traces_open_with_the_same_streams() {
    for trace in stored(".jsonl") {
        assert_opens(&trace, &trace);
    }
}

/// `NAME.pcapng` and `NAME.HOW.pcapng` hold the session of `NAME.jsonl`.
#[test]
fn recordings_open_with_the_same_streams() {
    for recording in stored(".pcapng") {
        let path = Path::new(&recording);
        let trace = path
            .with_file_name(path.file_prefix().unwrap())
            .with_extension("jsonl");
        assert_opens(&recording, &trace.display().to_string());
    }
}

/// `NAME.ignore` was learned by replaying `NAME.pcapng` against `NAME-later.pcapng`.
#[test]
fn learned_rules_let_the_same_differ_and_no_more() {
    for rules in stored(".ignore") {
        let name = rules.trim_end_matches(".ignore");
        let status_against = |live: &str, options: &[&str]| {
            let server = current().listen(&["serve", &format!("{name}-{live}.pcapng")]);
            let (recording, port) = (format!("{name}.pcapng"), server.port.to_string());
            let replay = current().run(&[&["replay", &recording, "--to", &port], options].concat());
            server.wait();
            replay.status.code()
        };
        assert_eq!(status_against("later", &["--ignore-file", &rules]), Some(0));
        assert_eq!(
            status_against("broken", &["--ignore-file", &rules]),
            Some(1)
        );
    }
}
