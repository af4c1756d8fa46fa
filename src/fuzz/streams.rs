//! The targets that start at the two streams of one session.

use std::net::SocketAddr;

use super::harness::{pieces, sender, stamp, with_sessions};
use super::stand_in::stand_in;
use crate::base::{Both, Side};
use crate::net::{EndReason, Opening, StreamEvent, StreamSink};
use crate::session::Sessions;
use crate::wire::telnet::{Command, IAC, TelnetOption, Verb, negotiation, subnegotiation};

/// From this tag on, a gap takes the place of the bytes. That makes one tag for each side.
const FIRST_GAP_TAG: u8 = 254;
const GAP_BYTES: u64 = 9;
/// The body of a NAWS for 7 columns and 3 rows.
const SMALL_SCREEN: [u8; 4] = [0, 7, 0, 3];
/// NAOL and NAOP give sizes below this.
const SIZE_LIMIT: u8 = 12;
/// DET subcommands have codes below this.
const CODE_LIMIT: u8 = 46;

/// What the target for the ordinary screen chooses from, with `|` between.
const VT_KEYS: &str =
    "a|b |\r|\r|ls\r|su\rx\r|connect a b|\t|\x7f|\x03|\x1b[A|é|\x1b[3;9R|\x1b[8;2;2t|$";
const VT_FINALS: &str =
    "@|A|B|C|D|E|F|G|H|H|I|J|K|L|M|P|S|T|X|Z|a|b|d|e|g|h|l|m|n|r|s|u| @| A|'}|'~|!p";
const VT_MODES: &str = "2|3|6|7|45|47|69|1047|1048|1049";
const VT_OUTPUT: &str = "a|b |word|a longer run of words|$ |$|:|Password: |login: |Sure? |*|日本|é|\u{301}|\r\n|\r\n|\n|\r|\x08|\t|\
    \x1bM|\x1b7|\x1b8|\x1b6|\x1b9|\x1bc|\x1b<|\x1b#8|\x1b(0|\x1b$B|\x1bY!!|\x1b[2J|\x1b[H|\x1b[K|\x1b[44m|\
    \x1b[5i\x1b[4i|\x1b[25H|**\x18B00|*\x18C\x04|\x18\x18\x18\x18\x18";

/// What happens next in one of the streams.
pub enum StreamStep {
    Data(Side, Vec<u8>),
    Gap(Side),
}

impl StreamStep {
    pub fn new(tag: u8, bytes: Vec<u8>) -> StreamStep {
        if tag >= FIRST_GAP_TAG {
            StreamStep::Gap(sender(tag))
        } else {
            StreamStep::Data(sender(tag), bytes)
        }
    }
}

/// The two streams, with macros, MCCP and the VT screen.
pub fn telnet(data: &[u8]) {
    let steps = pieces(data).map(|piece| StreamStep::new(piece.tag, piece.bytes.into()));
    run_session(opening(data), steps);
}

/// Control functions, text, keys and changes of size, on a small ordinary screen.
pub fn vt(data: &[u8]) {
    let (records, _) = data.as_chunks();
    let echo = negotiation(Verb::WILL, TelnetOption::ECHO);
    let steps = [StreamStep::Data(Side::Server, echo.into())];
    run_session(
        opening(data),
        steps.into_iter().chain(records.iter().map(vt_step)),
    );
}

fn vt_step(&[tag, choice, first, second]: &[u8; 4]) -> StreamStep {
    let pick = |words: &'static str| {
        let words: Vec<_> = words.split('|').collect();
        words[usize::from(choice) % words.len()]
    };
    let (first, second) = (first % SIZE_LIMIT, second % SIZE_LIMIT);
    let output = match tag % 16 {
        0 => {
            return StreamStep::Data(
                Side::Client,
                subnegotiation(TelnetOption::NAWS, &[0, first, 0, second]),
            );
        }
        1..=3 => return StreamStep::Data(Side::Client, pick(VT_KEYS).into()),
        4..=7 => format!("\x1b[{first};{second}{}", pick(VT_FINALS)),
        8 | 9 => format!(
            "\x1b[?{}{}",
            pick(VT_MODES),
            if first < 8 { 'h' } else { 'l' }
        ),
        _ => pick(VT_OUTPUT).into(),
    };
    StreamStep::Data(Side::Server, output.into())
}

/// DET subcommands, data and go-aheads on a small screen.
pub fn det(data: &[u8]) {
    let (records, _) = data.as_chunks();
    let steps = det_agreement()
        .into_iter()
        .chain(records.iter().map(det_step));
    run_session(opening(data), steps);
}

fn det_agreement() -> [StreamStep; 2] {
    let do_det = negotiation(Verb::DO, TelnetOption::DET);
    let will_det = negotiation(Verb::WILL, TelnetOption::DET);
    let size = subnegotiation(TelnetOption::NAWS, &SMALL_SCREEN);
    [
        StreamStep::Data(Side::Server, [do_det, will_det].concat()),
        StreamStep::Data(Side::Client, [&size[..], &will_det, &do_det].concat()),
    ]
}

/// Bits 1 to 3 of the tag choose what is sent, and its upper four how many of the parameters a
/// subcommand has.
fn det_step(record: &[u8; 7]) -> StreamStep {
    let &[tag, code, ref parameters @ ..] = record;
    let bytes = match (tag >> 1) & 0b111 {
        0 => vec![IAC, Command::GA.0],
        1 => output_size(code, parameters[0] % SIZE_LIMIT),
        2 | 3 => parameters.into(),
        _ => {
            let count = usize::from(tag >> 4) % (parameters.len() + 1);
            let body = [&[code % CODE_LIMIT], &parameters[..count]].concat();
            subnegotiation(TelnetOption::DET, &body)
        }
    };
    StreamStep::new(tag, bytes)
}

/// Gives the screen's width for an even `code`, and its height for an odd one.
fn output_size(code: u8, size: u8) -> Vec<u8> {
    const DATA_RECEIVER: u8 = 0;
    let option = if code.is_multiple_of(2) {
        TelnetOption::NAOL
    } else {
        TelnetOption::NAOP
    };
    subnegotiation(option, &[DATA_RECEIVER, size])
}

/// An input of odd length makes a session that is joined late.
pub fn opening(data: &[u8]) -> Opening {
    let address = SocketAddr::from(([10, 0, 0, 1], 23));
    Opening {
        ends: Both::new(address, address),
        vlan: None,
        handshake: data.len().is_multiple_of(2),
        inflated: false,
        file: 0,
    }
}

/// It is decoded, and then stood in for, to a client that sends the same again.
pub fn run_session(opening: Opening, steps: impl Iterator<Item = StreamStep>) {
    let steps: Vec<_> = steps.collect();
    let feed = |sessions: &mut Sessions<'_>| {
        let session = sessions.open(stamp(0), opening);
        for (step, number) in steps.iter().zip(1..) {
            let (from, event) = match step {
                StreamStep::Data(from, bytes) => (
                    *from,
                    StreamEvent::Data {
                        bytes,
                        urgent: None,
                    },
                ),
                StreamStep::Gap(from) => (*from, StreamEvent::Gap(GAP_BYTES)),
            };
            sessions.stream(session, stamp(number), from, event);
        }
        sessions.close(session, stamp(u32::MAX.into()), EndReason::Closed);
    };
    with_sessions(feed);
    let input = steps.iter().filter_map(|step| match step {
        StreamStep::Data(Side::Client, bytes) => Some(&bytes[..]),
        _ => None,
    });
    stand_in(feed, input);
}
