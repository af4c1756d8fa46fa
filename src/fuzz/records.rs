//! The targets for 3270: its parser alone, and its screen.

use super::harness::{pieces, sender};
use super::streams::{StreamStep, opening, run_session};
use crate::base::ebcdic::CodePage;
use crate::base::{Side, Size};
use crate::wire::telnet::{Command, IAC, TelnetOption, subnegotiation, write_escaped};
use crate::wire::tn3270::{Describer, Message, signature};

const COLUMNS: u8 = 7;
const ROWS: u8 = 3;
/// "LOGON A PASS1", and "PASS1".
const LOGON: &[u8] = b"\xd3\xd6\xc7\xd6\xd5\x40\xc1\x40\xd7\xc1\xe2\xe2\xf1";

/// One record, from either side and with or without a header.
pub fn record(data: &[u8]) {
    for from in Side::BOTH {
        let describer = Describer {
            from,
            size: Size::default(),
            code_page: CodePage::default(),
        };
        describer.message(Message::parse_plain(data, from));
        describer.message(Message::parse_with_header(data, from));
        signature::is_data_stream(data, from, data.len().is_multiple_of(2));
    }
    signature::sender(data);
}

/// A TN3270E session on a screen so small that orders meet.
pub fn tn3270(data: &[u8]) {
    let functions = subnegotiation(TelnetOption::TN3270E, &[3, 4]);
    let mut bind = [0; 30];
    bind[0] = 3;
    bind[5] = 0x31;
    bind[25..].copy_from_slice(&[ROWS, COLUMNS, ROWS + 1, COLUMNS, 0x7f]);
    let start = StreamStep::Data(Side::Server, [functions, on_wire(&bind)].concat());
    let steps =
        pieces(data).map(|piece| StreamStep::new(piece.tag, message(piece.tag, piece.bytes)));
    run_session(opening(data), [start].into_iter().chain(steps));
}

/// Bits 1 to 3 of the tag choose how the record begins. For one choice, the bytes go as they are.
fn message(tag: u8, bytes: &[u8]) -> Vec<u8> {
    let start: &[u8] = match ((tag >> 1) & 0b111, sender(tag)) {
        (0, _) => return bytes.into(),
        (1, _) => return on_wire(bytes),
        (2, _) => return on_wire(&[&[0; 5], bytes].concat()),
        (3, _) => &[7, 0, 0, 0, 0],
        (4, Side::Server) => &[0, 0, 0, 0, 0, 0xf5, 0xc3],
        (_, Side::Server) => &[0, 0, 0, 0, 0, 0xf1, 0xc2],
        (_, Side::Client) => &[0, 0, 0, 0, 0, 0x7d, 0, tag >> 4],
    };
    let orders = bytes.iter().flat_map(|&byte| order(byte));
    on_wire(&start.iter().copied().chain(orders).collect::<Vec<_>>())
}

/// The lowest three bits choose an order, and the others are its operand.
fn order(byte: u8) -> Vec<u8> {
    let operand = byte >> 3;
    match byte & 0b111 {
        0 | 1 => vec![0x11, 0, operand],
        2 => vec![0x1d, operand << 1 | operand & 1],
        3 if operand < 16 => vec![0x3c, 0, operand, byte],
        3 => vec![0x12, 0, operand - 16],
        4 if operand < 4 => LOGON.into(),
        4 if operand < 8 => LOGON[8..].into(),
        4 => vec![[0x05, 0x13, 0x00, 0x40, 0x15, 0x08, 0x0e, 0x2c][usize::from(operand % 8)]],
        _ => vec![0xc0 | operand],
    }
}

pub(super) fn on_wire(record: &[u8]) -> Vec<u8> {
    let mut bytes = Vec::new();
    write_escaped(&mut bytes, record);
    bytes.extend([IAC, Command::EOR.0]);
    bytes
}
