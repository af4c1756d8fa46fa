//! Text files in the encodings that editors save them in.

use std::io::Write;
use std::net::TcpListener;

use crate::harness::*;
use crate::wire::*;

fn utf16(text: &str, to_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(to_bytes).collect()
}

/// In UTF-8 and in both orders of UTF-16, each with a byte-order mark and CRLF.
pub fn with_marks(text: &str) -> [Vec<u8>; 3] {
    let marked = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    [
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        marked.into(),
    ]
}

pub fn utf16_without_mark(text: &str) -> [Vec<u8>; 2] {
    [utf16(text, u16::to_le_bytes), utf16(text, u16::to_be_bytes)]
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

fn data_line(text: &str) -> String {
    format!("{{\"type\":\"data\",\"from\":\"server\",\"text\":\"{text}\"}}\n")
}

#[test]
fn a_mark_is_honoured_in_a_file_and_in_a_pipe_compressed_or_not() {
    // Long enough for several reads, which then end within characters.
    const LINES: usize = 3000;
    let text = "é 🦀 日";
    for saved in with_marks(&data_line(text).repeat(LINES)) {
        for bytes in [gzip(&saved), saved] {
            let input = Input::new(bytes);
            for line in [
                "detscope decode --json --reveal input",
                "cat input | detscope decode --json --reveal -",
            ] {
                let events = input.shell(line).exits(0).rows();
                assert!(stream(&events, "server") == text.repeat(LINES).as_bytes());
            }
        }
    }
}

#[test]
fn utf16_without_a_mark_is_refused_by_name() {
    let dump = "09:30:00.000000 IP 192.0.2.10.40001 > 192.0.2.20.23: tcp 0\n\
                \t0x0000:  4500 0028 0000 4000 4006 0000 c000 020a\n";
    for text in [&data_line("hello"), dump] {
        for saved in utf16_without_mark(text) {
            Input::new(saved)
                .run("screens")
                .exits(2)
                .says("input: is UTF-16 without a byte-order mark; save it as UTF-8");
        }
    }
}

#[test]
fn a_line_in_another_encoding_is_named_and_loses_nothing_before_it() {
    let start = br#"{"type":"data","from":"server","text":"#;
    let [appended, _] = utf16_without_mark(&data_line("more"));
    let [.., joined] = with_marks(&data_line("more"));
    for (line, message) in [
        (
            [start, &b"\"\xe9\"}\n"[..]].concat(),
            "line 2: the text is not UTF-8",
        ),
        (
            [start, &b"\n\"\xe9\",\"raw\":\"c3a9\"}\n"[..]].concat(),
            "line 3: the text is not UTF-8",
        ),
        (appended, "line 2: the text has a NUL, as UTF-16 without"),
        (joined, "line 2: this is a stray byte-order mark"),
    ] {
        for mark in ["", "\u{feff}"] {
            let first = format!("{mark}{}", data_line("before"));
            Input::new([first.as_bytes(), &line].concat())
                .run("screens")
                .exits(2)
                .says(message)
                .says("before");
        }
    }
}

#[test]
fn a_file_of_rules_is_read_by_its_mark_or_refused() {
    let input = Input::of(&Talk::echoing().server().say("$ ").types("ls"));
    let server = TcpListener::bind("127.0.0.1:0").unwrap();
    let address = server.local_addr().unwrap();
    let replay = &format!("replay --to {address} --ignore-file rules");
    for saved in with_marks("fine\n(\n") {
        input.write("rules", saved);
        input.run(replay).exits(2).says("rules: line 2");
    }
    for saved in utf16_without_mark("fine\n(\n") {
        input.write("rules", saved);
        let ran = input.run(replay).exits(2);
        ran.says("rules: line 1: the text has a NUL, as UTF-16 without a byte-order mark has");
    }
    input.write("rules", b"fine\ncaf\xe9(\n");
    let ran = input.run(replay).exits(2);
    ran.says("rules: line 2: the text is not UTF-8");
}
