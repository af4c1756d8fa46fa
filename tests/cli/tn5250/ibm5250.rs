//! PyPI's `ibm5250` draws seeded random writes, and walks through `serve`.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpListener;
use std::process::{Child, ChildStdout, Command, Stdio};

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{select, subsequence};
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;
use serde_json::{Value, json};

use super::*;
use crate::peers::Listening;
use crate::wire::tn3270::BINARY_OPTION;
use crate::wire::tn5250_sample::{STOCK_PASSWORD, stock};
use crate::wire::{DO, Server};

const WRITES: usize = 1000;
/// `.ci/run` installs it there.
const PYTHON: &str = "target/ibm5250/bin/python";

struct Emulator {
    process: Child,
    output: BufReader<ChildStdout>,
}

impl Emulator {
    fn calling(port: u16) -> Emulator {
        let mut process = Command::new(project_file(PYTHON))
            .arg(project_file("tests/ibm5250/emulator.py"))
            .arg(port.to_string())
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap_or_else(|error| panic!("cannot run {PYTHON}: {error}"));
        let output = BufReader::new(process.stdout.take().unwrap());
        Emulator { process, output }
    }

    #[track_caller]
    fn screen(&mut self) -> Value {
        let mut line = String::new();
        self.output.read_line(&mut line).unwrap();
        serde_json::from_str(&line).expect("the emulator has ended")
    }

    #[track_caller]
    fn act(&mut self, action: Value) -> Value {
        writeln!(self.process.stdin.as_ref().unwrap(), "{action}").unwrap();
        self.screen()
    }

    /// Types into the inputs with these indices, presses the key, and waits for a text.
    #[track_caller]
    fn submit(&mut self, values: &[(usize, &str)], aid: u8, awaited: &str) -> String {
        for (index, value) in values {
            self.act(json!(["type", index, value]));
        }
        self.act(json!(["press", aid]));
        loop {
            let shown = screen(&self.act(json!(["receive"])));
            if shown.contains(awaited) {
                return shown;
            }
        }
    }
}

impl Drop for Emulator {
    fn drop(&mut self) {
        drop(self.process.stdin.take());
        self.process.wait().unwrap();
    }
}

/// Orders that end within the screen, and leave the fields in the last rows alone.
fn order(width: u8) -> impl Strategy<Value = Vec<u8>> {
    let place = move || (1..=12u8, prop_oneof![1..=width, 1..=4u8, width - 3..=width]);
    let byte = prop_oneof![6 => select(ebcdic("AZaz09 .-*")), 1 => 0x20..=0x3fu8, 1 => Just(0)];
    let run = move |operands: fn(u8) -> Vec<u8>, code: u8| {
        (place(), place(), select(ebcdic("=# "))).prop_map(move |(one, other, fill)| {
            let (first, last) = (one.min(other), one.max(other));
            [
                vec![0x11, first.0, first.1, code, last.0, last.1],
                operands(fill),
            ]
            .concat()
        })
    };
    prop_oneof![
        5 => (place(), vec(byte, 1..90)).prop_map(|((row, column), text)| [vec![0x11, row, column], text].concat()),
        1 => run(|fill| vec![fill], 0x02),
        1 => run(|_| vec![2, 0xff], 0x03),
    ]
}

/// A field has two rows to itself, so that none overlaps another.
fn fields(width: u8) -> impl Strategy<Value = Vec<u8>> {
    let format = select(&[INPUT, BYPASS, MODIFIED, MONOCASE, ZERO_FILLED][..]);
    let field = (
        1..width,
        1..u16::from(width),
        format,
        any::<bool>(),
        0x20..=0x3fu8,
        "[A-Z0-9]{0,4}",
    );
    (subsequence(vec![14, 16, 18, 20], 0..=4), vec(field, 4)).prop_map(move |(rows, fields)| {
        let mut record = Record::commands().at(0, 13).bytes([GREEN]);
        for (y, (x, length, format, is_highlighted, attribute, text)) in
            rows.into_iter().zip(fields)
        {
            let words = &[format, 0x8922][..1 + usize::from(is_highlighted)];
            record = record
                .field(x, y, length, words, attribute)
                .text(&text[..text.len().min(length.into())]);
            // `ibm5250` does not end a field's attribute by itself.
            let end = usize::from(x) + usize::from(length);
            record = record
                .at(
                    (end % usize::from(width)) as u8,
                    y + (end / usize::from(width)) as u8,
                )
                .bytes([GREEN]);
        }
        record.data
    })
}

fn random_write(runner: &mut TestRunner, width: &mut u8) -> Record {
    let mut record = match (0..6u8).new_tree(runner).unwrap().current() {
        0 => Record::clear(),
        1 => Record::clear_wide(),
        _ => Record::patch(),
    };
    if record.data != Record::patch().data {
        *width = if record.data == Record::clear().data {
            80
        } else {
            132
        };
        record = record
            .header(24, 0)
            .bytes(fields(*width).new_tree(runner).unwrap().current());
    }
    let (orders, x, y) = (vec(order(*width), 0..8), 0..*width, 0..24u8)
        .new_tree(runner)
        .unwrap()
        .current();
    record.bytes(orders.concat()).cursor(x, y).read()
}

fn inputs_of(frame: &Value) -> Value {
    let fields = frame["fields"].as_array().unwrap().iter();
    let mut inputs: Vec<_> = fields
        .filter(|field| field["protection"] != "protected")
        .collect();
    inputs.sort_by_key(|field| (field["x"].as_u64(), field["y"].as_u64()));
    inputs
        .iter()
        .map(|field| json!([field["x"], field["y"], field["length"], field["hidden"]]))
        .collect()
}

#[test]
#[ignore = "needs PyPI's ibm5250"]
fn random_writes_give_the_screens_and_fields_that_ibm5250_has() {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let mut emulator = Emulator::calling(listener.local_addr().unwrap().port());
    let mut stream = listener.accept().unwrap().0;
    let mut talk = Talk::tn5250().asks(says("Start"));
    // It drops what comes together with the negotiation.
    stream.write_all(&Talk::tn5250().stream(Server)).unwrap();
    let mut heard = Vec::new();
    while !heard.ends_with(&[255, DO, BINARY_OPTION]) {
        let mut byte = [0];
        stream.read_exact(&mut byte).unwrap();
        heard.extend(byte);
    }
    stream.write_all(&says("Start").read().on_wire()).unwrap();
    emulator.screen();

    let first_packet = talk.plain_segments().len() as u64 - 2;
    let mut runner = TestRunner::deterministic();
    let mut width = 80;
    let mut expected = Vec::new();
    for _ in 0..WRITES {
        let write = random_write(&mut runner, &mut width);
        stream.write_all(&write.on_wire()).unwrap();
        expected.push((emulator.act(json!(["receive"])), write.data.clone()));
        talk = talk.writes(write);
    }

    let input = Input::of(&talk);
    assert_eq!(input.faults(""), [""; 0]);
    let frames = input.rows("screens");
    for ((theirs, write), packet) in expected.into_iter().zip(first_packet..) {
        let ours = frames
            .iter()
            .rfind(|frame| frame["packet"].as_u64() <= Some(packet))
            .unwrap();
        let place = format!("packet {packet}: {write:02x?}");
        assert_eq!(screen(ours), screen(&theirs), "{place}");
        assert_eq!(inputs_of(ours), theirs["inputs"], "{place}");
        assert_eq!(ours["cursor"], theirs["cursor"], "{place}");
    }
}

fn signed_on_to(options: &str) -> (Listening, Emulator, Input) {
    let input = Input::of(&stock());
    let server =
        Listening::start(&mut input.command(&format!("serve --listen 0 --once {options}")));
    let mut emulator = Emulator::calling(server.port());
    assert!(screen(&emulator.screen()).contains("Sign On"));
    emulator.submit(&[(0, "CLERK1"), (1, STOCK_PASSWORD)], ENTER, "More...");
    (server, emulator, input)
}

#[test]
#[ignore = "needs PyPI's ibm5250"]
fn ibm5250_walks_through_serve_and_restores_its_own_image() {
    let (server, mut emulator, _input) = signed_on_to("");
    emulator.submit(&[], ROLL_UP, "Bottom");
    emulator.submit(&[(1, "2")], ENTER, "Reason");
    emulator.submit(&[(0, "52-"), (1, "damaged")], ENTER, "Reason");
    let shown = emulator.submit(&[(0, " 3-"), (1, "damaged")], ENTER, "is corrected");
    assert!(
        shown.contains("Hinge, steel") && !shown.contains("Reason"),
        "{shown}"
    );
    emulator.act(json!(["press", F3]));
    drop(emulator);
    server.wait().exits(0);
}

#[test]
#[ignore = "needs PyPI's ibm5250"]
fn ibm5250_leaves_a_step_out_at_the_stand_in() {
    let (server, mut emulator, _input) = signed_on_to("--any-order --any Reason");
    emulator.submit(&[], ROLL_UP, "Bottom");
    emulator.submit(&[(1, "2")], ENTER, "Reason");
    let shown = emulator.submit(&[(0, "3-"), (1, "lost")], ENTER, "is corrected");
    assert!(
        shown.contains("Hinge, steel") && !shown.contains("Reason"),
        "{shown}"
    );
    drop(emulator);
    server.wait().exits(0);
}
