//! Seeded random writes, drawn by s3270 and by detscope.

use std::io::{Read, Write};
use std::net::{TcpListener, TcpStream};

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;
use serde_json::{Value, json};

use super::emulator::Emulator;
use super::*;
use crate::peers::PATIENCE;
use crate::wire::{DO, Server};

const WRITES: usize = 500;
const TIMING_MARK: u8 = 6;

fn pair() -> impl Strategy<Value = [u8; 2]> {
    prop_oneof![
        (0xf1..=0xf7u8).prop_map(|color| [0x42, color]),
        select(
            &[
                [0x41, 0],
                [0x41, 0xf1],
                [0x41, 0xf2],
                [0x41, 0xf4],
                [0x42, 0],
                [0x45, 0xf2]
            ][..]
        ),
    ]
}

/// Addresses are within the smaller of the two sizes, or within the first rows, so that orders
/// meet.
fn order(cells: usize) -> impl Strategy<Value = Vec<u8>> {
    let place = || prop_oneof![0..cells, 0..40usize, cells - 20..cells];
    let address = || {
        (place(), any::<bool>()).prop_map(|(address, is_binary)| match is_binary {
            true => (address as u16).to_be_bytes().into(),
            false => Rec::default().address(address).0,
        })
    };
    let attribute = || (0..64u8).prop_map(|bits| 0x40 | (bits & !2));
    let graphic = || {
        select(
            &[
                0x85, 0xa2, 0xc4, 0xc5, 0xc6, 0xc7, 0xd3, 0xd4, 0xd5, 0xd6, 0xd7, 0xad, 0x8c,
            ][..],
        )
    };
    let character = || prop_oneof![8 => 0x42..0xcau8, 2 => 0xcb..=0xffu8, 1 => select(&[0, 0x40, 0x1c, 0x1e, 0x15, 0x0d][..])];
    let pairs = || (proptest::option::of(attribute()), vec(pair(), 0..3));
    let with_pairs = |code: u8| {
        move |(attribute, mut pairs): (Option<u8>, Vec<[u8; 2]>)| {
            pairs.extend(attribute.map(|attribute| [0xc0, attribute]));
            [vec![code, pairs.len() as u8], pairs.concat()].concat()
        }
    };
    prop_oneof![
        6 => vec(character(), 1..30),
        6 => address().prop_map(|address| [vec![0x11], address].concat()),
        4 => attribute().prop_map(|attribute| vec![0x1d, attribute]),
        2 => pairs().prop_map(with_pairs(0x29)),
        2 => pairs().prop_map(with_pairs(0x2c)),
        1 => pair().prop_map(|[kind, value]| vec![0x28, kind, value]),
        1 => Just(vec![0x13]),
        3 => Just(vec![0x05]),
        1 => graphic().prop_map(|byte| vec![0x08, byte]),
        // Without the SBA, s3270 goes by the field that was last addressed, and erases protected
        // cells.
        1 => (address(), address()).prop_map(|(from, to)| [vec![0x11], from, vec![0x12], to].concat()),
        1 => (address(), prop_oneof![character().prop_map(|byte| vec![byte]), graphic().prop_map(|byte| vec![0x08, byte])])
            .prop_map(|(address, character)| [vec![0x3c], address, character].concat()),
    ]
}

/// A write that frees the keyboard. `cells` follows the size that it selects.
fn random_write(runner: &mut TestRunner, cells: &mut usize, alternate_cells: usize) -> Rec {
    let commands = select(
        &[
            0xf1, 0x01, 0xf1, 0xf1, 0xf1, 0xf1, 0xf5, 0x05, 0x7e, 0x0d, 0x6f,
        ][..],
    );
    let (command, wcc) = (commands, select(&[0xc2, 0xc3][..]))
        .new_tree(runner)
        .unwrap()
        .current();
    match command {
        0xf5 | 0x05 => *cells = 1920,
        0x7e | 0x0d => *cells = alternate_cells,
        0x6f => return Rec(vec![command]),
        _ => {}
    }
    let orders = vec(order(*cells), 0..25)
        .new_tree(runner)
        .unwrap()
        .current();
    Rec(vec![command, wcc]).bytes(orders.concat())
}

/// As `our_fields` gives them, from s3270's list of cells, in which a field is `SF(c0=e8,42=f2)`.
fn their_fields(rows: &[String]) -> Vec<Value> {
    let cells: Vec<_> = rows
        .iter()
        .flat_map(|row| row.split(' '))
        .filter(|cell| !cell.starts_with("SA("))
        .collect();
    let starts: Vec<_> = (0..cells.len())
        .filter(|&cell| cells[cell].starts_with("SF("))
        .collect();
    let mut fields = Vec::new();
    for (index, &cell) in starts.iter().enumerate() {
        let next = starts
            .get(index + 1)
            .copied()
            .unwrap_or(starts[0] + cells.len());
        let value = |kind: &str| {
            cells[cell]
                .split_once(kind)
                .map_or(0, |(_, rest)| unhex(&rest[..2])[0])
        };
        let bits = value("c0=");
        let protection = ["none", "numeric", "protected", "protected"][usize::from(bits >> 4 & 3)];
        let intensity = [1, 1, 2, 0][usize::from(bits >> 2 & 3)];
        let colors = [
            "blue",
            "red",
            "pink",
            "green",
            "turquoise",
            "yellow",
            "neutral-white",
        ];
        let color = value("42=")
            .checked_sub(0xf1)
            .map(|index| colors[usize::from(index)]);
        let highlight = [0xf1, 0xf2, 0xf4].map(|code| value("41=") == code);
        if next > cell + 1 {
            fields.push(json!([
                (cell + 1) % cells.len(),
                next - cell - 1,
                protection,
                intensity,
                bits & 1 == 1,
                color,
                highlight
            ]));
        }
    }
    fields.sort_by_key(|field| field[0].as_u64());
    fields
}

fn our_fields(frame: &Value) -> Vec<Value> {
    let listed = |field: &Value| {
        let start = field["y"].as_u64().unwrap() * frame["width"].as_u64().unwrap()
            + field["x"].as_u64().unwrap();
        let highlight = ["blinking", "reverse_video", "underlined"].map(|key| field[key] == true);
        json!([
            start,
            field["length"],
            field["protection"],
            field["intensity"],
            field["modified"],
            field["color"],
            highlight
        ])
    };
    frame["fields"]
        .as_array()
        .unwrap()
        .iter()
        .map(listed)
        .collect()
}

/// Its answer to TIMING-MARK shows that the emulator has taken in all that came before.
fn send_and_wait(stream: &mut TcpStream, bytes: &[u8]) {
    stream
        .write_all(&[bytes, &[255, DO, TIMING_MARK]].concat())
        .unwrap();
    let mut heard = Vec::new();
    while !matches!(heard[..], [.., 255, 251 | 252, TIMING_MARK]) {
        let mut byte = [0];
        stream.read_exact(&mut byte).unwrap();
        heard.extend(byte);
    }
}

#[test]
#[ignore = "needs s3270"]
fn control_bytes_in_vtams_text_are_drawn_as_s3270_does() {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let mut emulator = Emulator::calling(listener.local_addr().unwrap().port(), "3278-2");
    let mut stream = listener.accept().unwrap().0;
    stream.set_read_timeout(Some(PATIENCE)).unwrap();
    // Double-byte text is not drawn.
    let controls = (0..0x3f).filter(|byte| !matches!(byte, 0x0e | 0x0f));
    let lines = controls.fold(Rec::default(), |lines, byte| {
        lines.bytes([byte]).text("ABCD")
    });
    let talk = extended().server().typed_message(SSCP_LU, lines);
    send_and_wait(&mut stream, &talk.stream(Server));
    emulator.answer();
    let theirs = emulator.act("Ascii()").join("|");
    assert_eq!(
        Input::of(&talk).screens("--last"),
        [theirs.trim_end_matches('|')]
    );
}

#[test]
#[ignore = "needs s3270"]
fn random_writes_give_the_screens_and_fields_that_s3270_has() {
    let mut runner = TestRunner::deterministic();
    for (model, alternate_cells) in [(2, 1920), (3, 2560), (4, 3440), (5, 3564)] {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let mut emulator = Emulator::calling(
            listener.local_addr().unwrap().port(),
            &format!("3279-{model}"),
        );
        let mut stream = listener.accept().unwrap().0;
        stream.set_read_timeout(Some(PATIENCE)).unwrap();
        let mut talk = Talk::tn3270(&format!("IBM-3279-{model}-E")).host(says("Start"));
        send_and_wait(&mut stream, &talk.stream(Server));
        emulator.answer();

        let first_packet = talk.plain_segments().len() - 2;
        let mut cells = 1920;
        let mut expected = Vec::new();
        for _ in 0..WRITES {
            let write = random_write(&mut runner, &mut cells, alternate_cells);
            send_and_wait(&mut stream, &write.on_wire());
            let fields = their_fields(&emulator.act("ReadBuffer(Ebcdic)"));
            expected.push((
                write.clone(),
                emulator.act("Ascii()"),
                fields,
                emulator.cursor(),
            ));
            talk = talk.host(write);
        }

        let input = Input::of(&talk);
        assert_eq!(input.faults(""), [""; 0]);
        let frames = input.rows("screens");
        for ((write, rows, fields, [x, y]), packet) in
            expected.into_iter().zip(first_packet as u64..)
        {
            let frame = frames
                .iter()
                .rfind(|frame| frame["packet"].as_u64() <= Some(packet))
                .unwrap();
            let place = format!("model {model}, packet {packet}: {:02x?}", write.0);
            assert_eq!(
                json!(our_fields(frame)).to_string(),
                json!(fields).to_string(),
                "{place}"
            );
            assert_eq!(frame["height"], rows.len(), "{place}");
            for (y, row) in rows.iter().enumerate() {
                assert_eq!(text(&frame["lines"][y]), row, "row {y} of {place}");
            }
            assert_eq!(frame["cursor"], json!({"x": x, "y": y}), "{place}");
        }
    }
}
