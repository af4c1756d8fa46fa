//! Several files, and two directions, are kept straight.

mod choosing;
mod directions;
mod folders;
mod naming;
mod random;
mod restarts;
mod rotations;

use std::net::SocketAddr;

use serde_json::Value;

use crate::harness::*;
use crate::wire::*;

const PASSWORD: &str = "Quince-58";

/// A login at an echoing server, and some commands.
fn shell(user: &str, commands: &[&str]) -> Talk {
    let mut talk = Talk::echoing().server().say("login: ").types(user);
    talk = talk.server().say("\r\nPassword: ").types_unseen(PASSWORD);
    for command in commands {
        talk = talk.server().say("\r\n$ ").types(command);
    }
    talk.server().say("\r\nbye\r\n")
}

#[derive(Clone)]
struct Captured {
    micros: u64,
    from: Who,
    frame: Vec<u8>,
}

/// The packets of a connection that begins this many seconds after `START_SECONDS`.
fn captured(segments: &[Segment], ends: [SocketAddr; 2], seconds: u64) -> Vec<Captured> {
    let mut micros = seconds * 1_000_000;
    let capture = |segment: &Segment| {
        micros += segment.pause_ms * 1000 + 20_000;
        Captured {
            micros,
            from: segment.who,
            frame: ethernet(&segment.packet(ends)),
        }
    };
    segments.iter().map(capture).collect()
}

fn usual(talk: &Talk, seconds: u64) -> Vec<Captured> {
    captured(&talk.plain_segments(), usual_ends(), seconds)
}

/// As if the clock that stamps one side were so far behind.
fn early_by(packets: &[Captured], side: Who, millis: u64) -> Vec<Captured> {
    let mut packets = packets.to_vec();
    for packet in packets.iter_mut().filter(|packet| packet.from == side) {
        packet.micros -= millis * 1000;
    }
    packets
}

/// Without the close.
fn left_open(mut packets: Vec<Captured>) -> Vec<Captured> {
    packets.truncate(packets.len() - 3);
    packets
}

fn only_from(packets: &[Captured], side: Who) -> Vec<Captured> {
    let own = packets.iter().filter(|packet| packet.from == side);
    own.cloned().collect()
}

fn by_time(mut packets: Vec<Captured>) -> Vec<Captured> {
    packets.sort_by_key(|packet| packet.micros);
    packets
}

fn column(rows: &[Value], key: &str) -> Vec<String> {
    rows.iter().map(|row| text(&row[key]).into()).collect()
}

/// Each with its prompt.
fn typed_lines(rows: &[Value]) -> Vec<String> {
    let line = |row: &Value| {
        format!(
            "{} {}",
            text(&row["prompt"]),
            row["text"].as_str().unwrap_or("null")
        )
    };
    rows.iter().map(line).collect()
}

fn file_of(packets: &[Captured]) -> Vec<u8> {
    let records = packets
        .iter()
        .flat_map(|packet| record(packet.micros, &packet.frame, packet.frame.len()));
    pcap(1, []).into_iter().chain(records).collect()
}

/// A folder named `in`, which the commands read.
struct Folder(Input);

impl Folder {
    fn new<Name: AsRef<str>>(files: impl IntoIterator<Item = (Name, Vec<u8>)>) -> Folder {
        let place = Input::new("");
        std::fs::create_dir(place.path("in")).unwrap();
        for (name, bytes) in files {
            place.write(&format!("in/{}", name.as_ref()), bytes);
        }
        Folder(place)
    }

    #[track_caller]
    fn run(&self, words: &str) -> Ended {
        run(detscope(words).arg("in").current_dir(self.0.path("")))
    }

    #[track_caller]
    fn rows(&self, words: &str) -> Vec<Value> {
        self.run(&format!("{words} --json")).exits(0).rows()
    }

    #[track_caller]
    fn users(&self) -> Vec<String> {
        let user = |row: &Value| row["user"].as_str().unwrap_or("null").into();
        self.rows("sessions").iter().map(user).collect()
    }

    #[track_caller]
    fn assert_streams(&self, talk: &Talk) {
        self.run("decode --json --reveal")
            .exits(0)
            .assert_streams(talk);
    }
}
