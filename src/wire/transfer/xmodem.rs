//! Which bytes belong to an XMODEM or a YMODEM transfer.
//!
//! The receiver asks for the file with one character, and the sender's first block begins the
//! transfer. Text from either side, outside a block, ends it.

use super::recent::Recent;
use super::summary::{Transfer, TransferOutcome};
use crate::base::Side;

/// These begin a block of 128 bytes, and one of 1,024.
pub const SOH: u8 = 0x01;
pub const STX: u8 = 0x02;
const EOT: u8 = 0x04;
const ACK: u8 = 0x06;
const BACKSPACE: u8 = 0x08;
const NAK: u8 = 0x15;
const CAN: u8 = 0x18;
/// In place of NAK, these ask for blocks with a CRC, and for such blocks without a pause.
const WITH_CRC: u8 = b'C';
const STREAMING: u8 = b'G';
/// A block's start, its number, and the complement of that.
pub const HEADER_BYTES: usize = 3;

#[derive(Clone, Debug)]
pub struct Xmodem {
    pub transfer: Transfer,
    /// What the receiver began with.
    request: u8,
    /// Whether it is YMODEM, in which a block 0 names each file, and one without a name ends it.
    is_batch: bool,
    /// The latest block so far. Empty between blocks.
    block: Vec<u8>,
    /// That of the latest block of the file that is being sent.
    number: Option<u8>,
    /// Whether the sender has no more to send, so that the next ACK is the last.
    is_sent: bool,
}

impl Xmodem {
    /// If the sender's latest bytes begin a transfer that the receiver's have asked for.
    pub fn begun_by(sender: Side, sent: Recent, received: Recent) -> Option<Xmodem> {
        let [.., start @ (SOH | STX), number @ (0 | 1), complement] = sent.bytes() else {
            return None;
        };
        let request = received.bytes().into_iter().rfind(|&byte| byte != 0)?;
        let is_batch = number == 0;
        let is_begun = complement == !number && matches!(request, NAK | WITH_CRC | STREAMING);
        is_begun.then(|| Xmodem {
            transfer: Transfer::new(if is_batch { "YMODEM" } else { "XMODEM" }, sender),
            request,
            is_batch,
            block: vec![start, number, complement],
            number: None,
            is_sent: false,
        })
    }

    /// Returns whether the byte belongs to the transfer.
    pub fn take(&mut self, from: Side, byte: u8, recent: Recent) -> bool {
        if self.transfer.outcome.is_some() {
            return matches!(byte, CAN | BACKSPACE);
        }
        let is_from_sender = from == self.transfer.sender;
        if is_from_sender && !self.block.is_empty() {
            self.add_to_block(byte, recent);
            return true;
        }
        match (is_from_sender, byte) {
            (_, CAN) if recent.ends_with(&[CAN, CAN]) => {
                self.transfer.outcome = Some(TransferOutcome::Cancelled);
            }
            (true, SOH | STX) => self.block.push(byte),
            (true, EOT) => {
                self.number = None;
                self.is_sent = !self.is_batch;
            }
            (false, ACK) => self.acknowledge(),
            (false, NAK) => self.block.clear(),
            (_, 0 | CAN) | (false, WITH_CRC | STREAMING) => {}
            // A block's last bytes come after its answer if they read as the start of a character.
            (true, 0x80..) => {}
            _ => return false,
        }
        true
    }

    fn data_bytes(&self) -> usize {
        if self.block[0] == SOH { 128 } else { 1024 }
    }

    fn add_to_block(&mut self, byte: u8, recent: Recent) {
        // The NUL may be Telnet's (RFC 854). If it is not, the block ends at the receiver's answer.
        if self.request != STREAMING && recent.ends_with(b"\r\0") {
            return;
        }
        self.block.push(byte);
        let check_bytes = if self.request == NAK { 1 } else { 2 };
        if self.block.len() == HEADER_BYTES + self.data_bytes() + check_bytes {
            self.end_block();
        }
    }

    fn acknowledge(&mut self) {
        self.end_block();
        if self.is_sent {
            self.transfer.outcome = Some(TransferOutcome::Finished);
        }
    }

    fn end_block(&mut self) {
        if let [_, number, _, ref data @ ..] = self.block[..] {
            let is_new = self.number != Some(number);
            if !self.is_batch && is_new {
                self.transfer.unnamed_bytes += self.data_bytes() as u64;
            } else if self.is_batch && self.number.is_none() && number == 0 {
                self.is_sent = data.first() == Some(&0);
                if !self.is_sent {
                    self.transfer.add_file(data);
                } else if self.request == STREAMING {
                    self.transfer.outcome = Some(TransferOutcome::Finished);
                }
            }
            self.number = Some(number);
        }
        self.block.clear();
    }
}
