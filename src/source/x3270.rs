//! Makes an x3270 trace into the packets that a capture of its connections would have.

use std::collections::VecDeque;
use std::io;
use std::net::SocketAddr;

use crate::base::{Both, Side, Time};
use crate::capture::x3270::{Ending, Entry, Host, NextEntry, Reader, Remark, Transfer};
use crate::capture::{Error, Input, Interface, Packet, ReadStep};
use crate::net::{
    EndReason, Opening, PacketSink, Synthesizer, TELNET_PORT, UNKNOWN_CLIENT, UNKNOWN_CLIENT_V6,
    UNKNOWN_SERVER,
};

/// No trace has the terminal's port, so each connection gets the next of this many.
const TERMINAL_PORTS: u64 = 16384;

#[derive(Default)]
struct MadePacket {
    time: Time,
    interface: Interface,
    data: Vec<u8>,
}

impl PacketSink for VecDeque<MadePacket> {
    fn put(&mut self, packet: &Packet<'_>, _comment: &str) -> io::Result<()> {
        self.push_back(MadePacket {
            time: packet.time,
            interface: packet.interface,
            data: packet.data.into(),
        });
        Ok(())
    }
}

/// What the trace has said of its current connection.
#[derive(Default)]
struct Connection {
    host: Option<Host>,
    connected_at: Option<Time>,
    is_under_way: bool,
    is_secure: bool,
    /// Whether its first packets have been made. They wait for its first bytes, since an attempt
    /// may fail.
    is_open: bool,
    /// Whether the terminal's next bytes are a command to a proxy.
    is_asking_proxy: bool,
}

impl Connection {
    fn opening(&self, number: u64) -> Opening {
        let address = self.host.and_then(|host| host.address);
        let port = self.host.map_or(TELNET_PORT, |host| host.port);
        let host = SocketAddr::new(address.unwrap_or(UNKNOWN_SERVER.ip()), port);
        let terminal_address = match host {
            SocketAddr::V4(_) => UNKNOWN_CLIENT.ip(),
            SocketAddr::V6(_) => UNKNOWN_CLIENT_V6,
        };
        let terminal_port = UNKNOWN_CLIENT.port() + (number % TERMINAL_PORTS) as u16;
        Opening {
            ends: Both::new(SocketAddr::new(terminal_address, terminal_port), host),
            vlan: None,
            handshake: !self.is_under_way,
            inflated: false,
            file: 0,
        }
    }
}

pub struct X3270Packets {
    reader: Reader,
    synthesizer: Synthesizer<VecDeque<MadePacket>>,
    connection: Connection,
    /// Of the current connection, among those with bytes. Its upper half is the file's place, so
    /// that no two files get the same sequence numbers and seem to share a session.
    number: u64,
    found: MadePacket,
}

impl X3270Packets {
    pub fn new(input: Input, file: usize) -> X3270Packets {
        X3270Packets {
            reader: Reader::new(input),
            synthesizer: Synthesizer::with_writer(VecDeque::new()),
            connection: Connection::default(),
            number: (file as u64) << 32,
            found: MadePacket::default(),
        }
    }

    pub fn advance(&mut self) -> Result<ReadStep, Error> {
        loop {
            if let Some(packet) = self.synthesizer.writer().pop_front() {
                self.found = packet;
                return Ok(ReadStep::Record);
            }
            match self.reader.next_entry()? {
                NextEntry::Found(time, Entry::Transfer(transfer)) => self.send(time, &transfer)?,
                NextEntry::Found(time, Entry::Remark(remark)) => self.follow(time, remark)?,
                NextEntry::Waiting => return Ok(ReadStep::Waiting),
                NextEntry::End => return Ok(ReadStep::End),
            }
        }
    }

    /// The one that `advance` found.
    pub fn packet(&self) -> Packet<'_> {
        Packet {
            time: self.found.time,
            interface: self.found.interface,
            data: &self.found.data,
            wire_length: self.found.data.len(),
        }
    }

    fn send(&mut self, time: Time, transfer: &Transfer) -> io::Result<()> {
        let Transfer {
            from,
            missing,
            ref bytes,
        } = *transfer;
        // This is the rest of a command that is too long for one line.
        if std::mem::take(&mut self.connection.is_asking_proxy)
            && from == Side::Client
            && missing > 0
        {
            return Ok(());
        }
        if !self.connection.is_open {
            self.open(time)?;
        }
        self.synthesizer.gap(self.number, from, missing as u64);
        self.synthesizer.data(self.number, time, from, bytes, None)
    }

    fn open(&mut self, now: Time) -> io::Result<()> {
        self.connection.is_open = true;
        let time = self.connection.connected_at.unwrap_or(now);
        let opening = self.connection.opening(self.number);
        self.synthesizer.open(self.number, time, opening)?;
        if self.connection.is_secure {
            self.synthesizer.note_decrypted(self.number, now)?;
        }
        Ok(())
    }

    fn follow(&mut self, time: Time, remark: Remark) -> io::Result<()> {
        match remark {
            Remark::Title => self.end(time, Ending::Unknown)?,
            Remark::Snapshot => self.connection.is_under_way = true,
            Remark::Trying(host) => {
                self.end(time, Ending::Unknown)?;
                self.connection.host = Some(host);
            }
            Remark::Connected(host) => {
                if self.connection.connected_at.is_some() {
                    self.end(time, Ending::Unknown)?;
                }
                // The address that was tried says more than the name that is given here.
                self.connection.host.get_or_insert(host);
                self.connection.connected_at = Some(time);
            }
            Remark::ProxyCommand => self.connection.is_asking_proxy = true,
            Remark::Secured if self.connection.is_secure => {}
            Remark::Secured => {
                self.connection.is_secure = true;
                if self.connection.is_open {
                    self.synthesizer.note_decrypted(self.number, time)?;
                }
            }
            Remark::Ended(ending) => self.end(time, ending)?,
        }
        Ok(())
    }

    fn end(&mut self, time: Time, ending: Ending) -> io::Result<()> {
        if !std::mem::take(&mut self.connection).is_open {
            return Ok(());
        }
        let (reason, first) = match ending {
            Ending::ClosedBy(side) => (EndReason::Closed, Some(side)),
            Ending::ResetByHost => (EndReason::Reset, Some(Side::Server)),
            Ending::Unknown => (EndReason::EndOfCapture, None),
        };
        self.synthesizer.end(self.number, time, reason, first)?;
        self.number += 1;
        Ok(())
    }
}
