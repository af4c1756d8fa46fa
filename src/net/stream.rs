//! What this stage hands to the next. Traces, the proxy and replay produce the same.

use std::net::SocketAddr;
use std::time::Duration;

use serde::Deserialize;

use super::tls::TlsFailure;
use crate::base::{Both, Side, Stamp};

/// What is known of a session when it starts.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Opening {
    pub ends: Both<SocketAddr>,
    /// The innermost VLAN tag.
    pub vlan: Option<u16>,
    /// Whether the connection was seen from its first byte.
    pub handshake: bool,
    /// Whether MCCP has been undone already, as it is in a trace.
    pub inflated: bool,
    /// The place, among the files that are read, of the one in which it starts.
    pub file: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum EndReason {
    /// Both sides sent FIN.
    Closed,
    Reset,
    /// A new connection took the same addresses and ports.
    PortsReused,
    /// Given up to stay within the limit on connections.
    Evicted,
    #[serde(other)]
    EndOfCapture,
}

impl EndReason {
    /// As JSON spells it.
    pub fn name(self) -> &'static str {
        match self {
            EndReason::Closed => "closed",
            EndReason::Reset => "reset",
            EndReason::PortsReused => "ports-reused",
            EndReason::Evicted => "evicted",
            EndReason::EndOfCapture => "end-of-capture",
        }
    }

    pub fn describe(self) -> &'static str {
        match self {
            EndReason::Closed => "closed",
            EndReason::Reset => "reset",
            EndReason::PortsReused => "ports reused",
            EndReason::Evicted => "evicted",
            EndReason::EndOfCapture => "end of capture",
        }
    }
}

/// What the user should know of how a stream was read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StreamFault {
    /// Too much was waiting behind a hole, so the hole was declared a gap.
    WaitingLimit,
    /// These bytes belong before a point that had been decoded already.
    TooLate {
        bytes: u64,
    },
    /// This packet has other bytes than an earlier one had for the same place in the stream.
    CopiesDiffer,
    /// This side's packets were captured before those that they acknowledge. Their times have been
    /// moved later by up to `shift`.
    Skewed {
        shift: Duration,
    },
    /// The host has made the connection, so the end that listened is taken for the client.
    DialedOut,
    Tls(TlsFailure),
}

#[derive(Clone, Copy, Debug)]
pub enum StreamEvent<'a> {
    /// `urgent` is the index of the last byte of TCP urgent data.
    Data {
        bytes: &'a [u8],
        urgent: Option<usize>,
    },
    /// Data that was captured after the other side's answer to it, which could not wait so long.
    Unordered(&'a [u8]),
    /// A SOCKS or HTTP CONNECT exchange, before the Telnet stream.
    Preamble(&'a [u8]),
    /// MCCP data that a trace holds as it was, because it could not be inflated.
    Compressed(&'a [u8]),
    /// TLS that is not decrypted, or whatever else a trace holds as encrypted.
    Encrypted(&'a [u8]),
    /// The data is, or was, decrypted TLS.
    Decrypted,
    /// A trace says that some of the next data is masked.
    Masked,
    /// So many bytes were sent but not captured.
    Gap(u64),
    Fault(StreamFault),
    /// This side was the first to close or reset the connection. It comes just before the end.
    FirstToClose,
}

impl<'a> StreamEvent<'a> {
    pub fn bytes(&self) -> &'a [u8] {
        match *self {
            StreamEvent::Data { bytes, .. }
            | StreamEvent::Unordered(bytes)
            | StreamEvent::Preamble(bytes)
            | StreamEvent::Compressed(bytes)
            | StreamEvent::Encrypted(bytes) => bytes,
            StreamEvent::Decrypted
            | StreamEvent::Masked
            | StreamEvent::Gap(_)
            | StreamEvent::Fault(_)
            | StreamEvent::FirstToClose => &[],
        }
    }

    /// The same event, with `bytes` in place of any that it has.
    pub fn with_bytes(self, bytes: &[u8]) -> StreamEvent<'_> {
        match self {
            StreamEvent::Data { urgent, .. } => StreamEvent::Data { bytes, urgent },
            StreamEvent::Unordered(_) => StreamEvent::Unordered(bytes),
            StreamEvent::Encrypted(_) => StreamEvent::Encrypted(bytes),
            StreamEvent::Decrypted => StreamEvent::Decrypted,
            StreamEvent::Masked => StreamEvent::Masked,
            StreamEvent::Preamble(_) => StreamEvent::Preamble(bytes),
            StreamEvent::Compressed(_) => StreamEvent::Compressed(bytes),
            StreamEvent::Gap(length) => StreamEvent::Gap(length),
            StreamEvent::Fault(fault) => StreamEvent::Fault(fault),
            StreamEvent::FirstToClose => StreamEvent::FirstToClose,
        }
    }
}

pub trait StreamSink {
    /// Starts a session, and gives it its number.
    fn open(&mut self, at: Stamp, opening: Opening) -> u64;
    fn stream(&mut self, session: u64, at: Stamp, from: Side, event: StreamEvent<'_>);
    fn close(&mut self, session: u64, at: Stamp, reason: EndReason);
}
