//! Tells the bytes of a file transfer from the keys and the text around it.

mod recent;
mod summary;
mod xmodem;
mod zmodem;

use std::borrow::Cow;

use self::recent::Recent;
pub use self::summary::Transfer;
use self::xmodem::{SOH, STX, Xmodem};
use self::zmodem::{ZDLE, Zmodem};
use crate::base::{Both, Side};

#[derive(Clone, Debug)]
enum OpenTransfer {
    Xmodem(Xmodem),
    Zmodem(Zmodem),
}

impl OpenTransfer {
    fn summary(&self) -> &Transfer {
        match self {
            OpenTransfer::Xmodem(xmodem) => &xmodem.transfer,
            OpenTransfer::Zmodem(zmodem) => &zmodem.transfer,
        }
    }

    /// Returns whether the byte belongs to the transfer.
    fn take(&mut self, from: Side, byte: u8, recent: Recent) -> bool {
        match self {
            OpenTransfer::Xmodem(xmodem) => xmodem.take(from, byte, recent),
            OpenTransfer::Zmodem(zmodem) => zmodem.take(from, byte, recent),
        }
    }
}

/// Give all data of both sides to `text_of`, in order.
#[derive(Clone, Debug, Default)]
pub struct Transfers {
    recent: Both<Recent>,
    open: Option<Box<OpenTransfer>>,
    ended: Option<(Box<OpenTransfer>, usize)>,
}

impl Transfers {
    /// The data with NUL, which terminals pass over, in place of each byte of a transfer.
    pub fn text_of<'a>(&mut self, from: Side, data: &'a [u8]) -> Cow<'a, [u8]> {
        let is_header_start = |byte: &u8| matches!(*byte, ZDLE | SOH | STX);
        let recent = &mut self.recent[from];
        if self.open.is_some()
            || recent.bytes().iter().any(is_header_start)
            || memchr::memchr3(ZDLE, SOH, STX, data).is_some()
        {
            return self.blanked(from, data).into();
        }
        for &byte in &data[data.len().saturating_sub(2)..] {
            recent.push(byte);
        }
        data.into()
    }

    fn blanked(&mut self, from: Side, data: &[u8]) -> Vec<u8> {
        let mut text = Vec::with_capacity(data.len());
        for &byte in data {
            self.recent[from].push(byte);
            if let Some(open) = &mut self.open {
                if open.take(from, byte, self.recent[from]) {
                    text.push(0);
                    continue;
                }
                self.ended = self.open.take().map(|open| (open, text.len()));
            }
            text.push(byte);
            self.open = self.begin(from, &mut text).map(Box::new);
        }
        text
    }

    /// Blanks the first header, if `text` ends with one.
    fn begin(&self, from: Side, text: &mut [u8]) -> Option<OpenTransfer> {
        let recent = self.recent[from];
        if from == Side::Server
            && let Some(zmodem) = Zmodem::begun_by(recent)
        {
            zmodem::blank_first_header(text);
            return Some(OpenTransfer::Zmodem(zmodem));
        }
        let xmodem = Xmodem::begun_by(from, recent, self.recent[from.peer()])?;
        let start = text.len().saturating_sub(xmodem::HEADER_BYTES);
        text[start..].fill(0);
        Some(OpenTransfer::Xmodem(xmodem))
    }

    /// The side that is sending files.
    pub fn sender(&self) -> Option<Side> {
        let transfer = self.open.as_ref()?.summary();
        transfer.outcome.is_none().then_some(transfer.sender)
    }

    /// The transfer that the latest data has shown to be over, and where in that data it ended.
    pub fn take_ended(&mut self) -> Option<(Transfer, usize)> {
        let (ended, end) = self.ended.take()?;
        Some((ended.summary().clone(), end))
    }

    /// The transfer that is open as the session ends.
    pub fn finish(&mut self) -> Option<Transfer> {
        Some(self.open.take()?.summary().clone())
    }
}
