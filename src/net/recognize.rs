//! Decides from its port and its first bytes whether a connection is Telnet, and keeps those bytes meanwhile.

use super::preamble::{self, Parsed};
use super::stream::StreamEvent;
use crate::base::{Both, Side, Stamp, limits};

const PIECES: usize = 1024;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Verdict {
    Undecided,
    Telnet,
    Other,
}

enum Piece {
    Data {
        length: usize,
        urgent: Option<usize>,
    },
    Other(StreamEvent<'static>),
}

/// What is known of a connection apart from its bytes.
pub struct Hints<'a> {
    pub on_telnet_port: bool,
    pub telnet_ports: &'a [u16],
    pub from_first_byte: bool,
}

#[derive(Default)]
pub struct Recognizer {
    heads: Both<Vec<u8>>,
    pieces: Vec<(Side, Stamp, Piece)>,
}

/// Protocols that show in their first bytes. They are most of all traffic, and are dropped without being copied.
pub fn is_plainly_other(bytes: &[u8]) -> bool {
    [
        &b"\x16\x03"[..],
        b"\x17\x03\x03",
        b"GET /",
        b"POST /",
        b"SSH-",
    ]
    .iter()
    .any(|start| bytes.starts_with(start))
}

impl Recognizer {
    pub fn footprint(&self) -> usize {
        self.heads.iter().map(Vec::len).sum::<usize>()
            + self.pieces.len() * size_of::<(Side, Stamp, Piece)>()
    }

    pub fn add(&mut self, from: Side, at: Stamp, event: StreamEvent<'_>) {
        let piece = match event {
            StreamEvent::Data { bytes, urgent } => {
                self.heads[from].extend_from_slice(bytes);
                Piece::Data {
                    length: bytes.len(),
                    urgent,
                }
            }
            StreamEvent::Gap(length) => Piece::Other(StreamEvent::Gap(length)),
            StreamEvent::Fault(fault) => Piece::Other(StreamEvent::Fault(fault)),
            StreamEvent::Preamble(_) | StreamEvent::Compressed(_) => return,
        };
        self.pieces.push((from, at, piece));
    }

    /// With `is_final`, no more bytes will come, and the answer is never `Undecided`.
    pub fn verdict(&self, hints: &Hints<'_>, is_final: bool) -> Verdict {
        let is_final = is_final
            || self.pieces.len() >= PIECES
            || self
                .heads
                .iter()
                .any(|head| head.len() >= limits::OPENING_BYTES);
        let (lengths, target_port) = match self.preamble() {
            Some(found) => found,
            None if is_final => (Both::default(), None),
            None => return Verdict::Undecided,
        };
        if hints.on_telnet_port
            || target_port.is_some_and(|port| hints.telnet_ports.contains(&port))
        {
            return Verdict::Telnet;
        }
        let openings = Side::BOTH
            .map(|side| opening(&self.heads[side][lengths[side]..], hints.from_first_byte));
        if openings.contains(&Verdict::Telnet) {
            Verdict::Telnet
        } else if is_final || openings == [Verdict::Other; 2] {
            Verdict::Other
        } else {
            Verdict::Undecided
        }
    }

    /// The side that spoke first, if it asked a proxy for a connection.
    fn proxy_client(&self) -> Option<Side> {
        let &(first, ..) = self.pieces.first()?;
        (!self.heads[first].is_empty() && preamble::request(&self.heads[first]) != Parsed::Absent)
            .then_some(first)
    }

    /// Each side's length of preamble and the port asked for; `None` while the exchange is under way.
    fn preamble(&self) -> Option<(Both<usize>, Option<u16>)> {
        let mut lengths = Both::default();
        let Some(client) = self.proxy_client() else {
            return Some((lengths, None));
        };
        let proxy = client.peer();
        match (
            preamble::request(&self.heads[client]),
            preamble::reply(&self.heads[proxy]),
        ) {
            (_, Parsed::Absent) => Some((lengths, None)),
            (
                Parsed::Present {
                    length,
                    target_port,
                },
                Parsed::Present { length: reply, .. },
            ) => {
                (lengths[client], lengths[proxy]) = (length, reply);
                Some((lengths, target_port))
            }
            _ => None,
        }
    }

    /// Which side the bytes show to be the server: it asks about the terminal, and offers to echo.
    pub fn server_by_content(&self) -> Option<Side> {
        let by_negotiation = self
            .pieces
            .first()
            .into_iter()
            .flat_map(|&(first, ..)| [first, first.peer()])
            .find_map(|side| {
                let mut commands = self.heads[side]
                    .chunks_exact(3)
                    .take_while(|command| command[0] == 255);
                commands.find_map(|command| match (command[1], command[2]) {
                    (253, 24 | 31 | 32 | 34 | 39) | (251, 1) => Some(side),
                    (251, 24 | 31 | 32 | 34 | 39) => Some(side.peer()),
                    _ => None,
                })
            });
        self.proxy_client().map(Side::peer).or(by_negotiation)
    }

    /// Hands on all that was kept, in the order in which it came.
    pub fn release(self, mut out: impl FnMut(Side, Stamp, StreamEvent<'_>)) {
        let (preamble, _) = self.preamble().unwrap_or_default();
        let mut done = Both::<usize>::default();
        for (from, at, piece) in self.pieces {
            match piece {
                Piece::Other(event) => out(from, at, event),
                Piece::Data { length, urgent } => {
                    let (start, end) = (done[from], done[from] + length);
                    done[from] = end;
                    // A preamble goes out whole, with its last piece, so that a password in it can be found.
                    if start < preamble[from] && preamble[from] <= end {
                        out(
                            from,
                            at,
                            StreamEvent::Preamble(&self.heads[from][..preamble[from]]),
                        );
                    }
                    let data_start = start.max(preamble[from]);
                    if data_start < end {
                        let urgent =
                            urgent.and_then(|index| (start + index).checked_sub(data_start));
                        out(
                            from,
                            at,
                            StreamEvent::Data {
                                bytes: &self.heads[from][data_start..end],
                                urgent,
                            },
                        );
                    }
                }
            }
        }
    }
}

/// Telnet opens by negotiating a registered option. In mid-stream, where any bytes may come first, we ask for more.
fn opening(bytes: &[u8], from_first_byte: bool) -> Verdict {
    match *bytes {
        [] | [255] | [255, 250..=254] | [255, 250, 20] => Verdict::Undecided,
        [255, 250, 20, 1..=45, ..] => Verdict::Telnet,
        [
            255,
            251..=254,
            0..=49 | 69 | 70 | 85..=87 | 90 | 91 | 93 | 200 | 201,
            ref rest @ ..,
        ] => match rest.first() {
            None | Some(255) => Verdict::Telnet,
            // FF FE, a character and a zero is UTF-16 text.
            Some(1..) if from_first_byte => Verdict::Telnet,
            Some(_) => Verdict::Other,
        },
        _ => Verdict::Other,
    }
}
