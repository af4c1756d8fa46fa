//! The targets for 5250: its parser alone, and its screen.

use super::harness::{pieces, sender};
use super::records::on_wire;
use super::streams::{StreamStep, opening, run_session};
use crate::base::Side;
use crate::base::ebcdic::CodePage;
use crate::wire::tn5250::{Describer, Exchange, Message, set_length, signature};

/// "Password", and "PASS1".
const LABEL: &[u8] = b"\xd7\x81\xa2\xa2\xa6\x96\x99\x84";
const PASSWORD: &[u8] = b"\xd7\xc1\xe2\xe2\xf1";

/// Makes a part of a record from one byte.
type Part = fn(u8) -> Vec<u8>;

/// Records of both sides, with or without a header of their own.
pub fn record5250(data: &[u8]) {
    let describer = Describer {
        code_page: CodePage::default(),
    };
    let mut exchange = Exchange::default();
    for piece in pieces(data) {
        let from = sender(piece.tag);
        for record in [piece.bytes.into(), with_header(piece.tag >> 4, piece.bytes)] {
            let message = Message::parse(&record, from, &exchange.follow(&record, from));
            describer.words(message.clone());
            describer.message(message);
            signature::sender(&record);
        }
    }
}

/// A session whose orders meet, in the corners of the screen.
pub fn tn5250(data: &[u8]) {
    let start = StreamStep::Data(Side::Server, on_wire(&with_header(3, &[4, 0x40])));
    let steps = pieces(data)
        .map(|piece| StreamStep::new(piece.tag, on_wire(&record(piece.tag, piece.bytes))));
    run_session(opening(data), [start].into_iter().chain(steps));
}

fn with_header(opcode: u8, data: &[u8]) -> Vec<u8> {
    let mut record = [&[0, 0, 0x12, 0xa0, 0, 0, 4, 0, 0, opcode], data].concat();
    let length = record.len();
    set_length(record.iter_mut(), length);
    record
}

/// Bits 1 to 3 of the tag choose how the record begins. For two choices, the bytes go as they are.
fn record(tag: u8, bytes: &[u8]) -> Vec<u8> {
    let (start, part): (&[u8], Part) = match ((tag >> 1) & 0b111, sender(tag)) {
        (0, _) => return bytes.into(),
        (1, _) => return with_header(tag >> 4, bytes),
        (2, _) => (&[4, 0x12], order),
        (3, Side::Server) => (&[4, 0x11, 0, 8], |byte| vec![byte]),
        (_, Side::Server) => (&[4, 0x11, tag & 0xe0, 8], order),
        (3, Side::Client) => (&[1, 1, 0], value),
        (_, Side::Client) => (&[1, 1, 0xf1], value),
    };
    let parts = bytes.iter().flat_map(|&byte| part(byte));
    with_header(3, &start.iter().copied().chain(parts).collect::<Vec<_>>())
}

/// One of 32 places.
fn address(code: u8, operand: u8) -> Vec<u8> {
    let column = [0, 1, 2, 3, 6, 78, 80, 132][usize::from(operand % 8)];
    vec![code, [1, 2, 24, 27][usize::from(operand / 8)], column]
}

/// The lowest three bits choose an order, and the others are its operand.
fn order(byte: u8) -> Vec<u8> {
    let operand = byte >> 3;
    match byte & 0b111 {
        0 | 1 => address(0x11, operand),
        2 => vec![
            0x1d,
            0x40 | operand,
            operand,
            0x86,
            operand % 4,
            0x24 | operand & 3,
            0,
            operand / 3,
        ],
        3 => [address(0x02, operand), vec![byte]].concat(),
        4 => vec![0x20 | operand],
        5 => command(operand),
        _ => value(byte),
    }
}

/// It ends the write, unless it is a structure, and begins another.
fn command(choice: u8) -> Vec<u8> {
    let command: &[u8] = match choice {
        0..4 => {
            return vec![
                0x15,
                0,
                16,
                0xd9,
                0x51,
                0,
                0,
                0,
                choice * 9,
                choice * 40,
                7,
                0x10,
                choice << 5,
                0,
                0,
                0,
                0xc1,
            ];
        }
        4..8 => {
            let kind = [0x01, 0x11, 0x12, 0x41][usize::from(choice % 4)];
            let choices = [6, 0x10, 0x40, 0, 0xe0, 0xc1].repeat(2);
            return [
                &[
                    0x15, 0, 32, 0xd9, 0x50, 0, 0, 0, kind, 0, 0, 0, 0, 0, 1, 2, 1, 1, 0, 0, 0,
                ],
                &choices[..],
            ]
            .concat();
        }
        8 => return vec![1, 4, 0, 0, 2, 1],
        9 => &[4, 0x40],
        10 => &[4, 0x20, 0],
        11 | 12 => &[4, 0x02],
        13 => &[4, 0x62],
        14 => &[4, 0x72],
        15 => &[4, 0x23, 0x81, 1, 24],
        16 => &[4, 0x21, 0x22, 0xc1],
        17 => &[4, 0x22, 2, 5, 0xc1],
        18..24 => &[4, 0x42, 0xe0, 0],
        _ => &[4, 0x52, 0, 0],
    };
    [command, &[4, 0x11, 0, 0]].concat()
}

fn value(byte: u8) -> Vec<u8> {
    let operand = byte >> 3;
    match byte & 0b111 {
        0..3 => address(0x11, operand),
        6 if operand < 8 => LABEL.into(),
        6 if operand < 16 => PASSWORD.into(),
        6 => vec![[0x00, 0x40, 0x60, 0x27][usize::from(operand % 4)]],
        _ => vec![0xd0 | operand],
    }
}
