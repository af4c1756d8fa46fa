//! Stands in for the tap where there is no AF_PACKET.

use std::net::IpAddr;

pub use super::selection::KernelFilter;
use super::{Error, Packet, ReadStep};

pub struct InterfaceInfo {
    pub name: String,
    pub up: bool,
    pub addresses: Vec<IpAddr>,
}

pub enum Tap {}

fn unsupported() -> Error {
    Error::Unreadable("live taps need Linux; here, use: tcpdump -U -w - | detscope decode -".into())
}

pub fn interfaces() -> Result<Vec<InterfaceInfo>, Error> {
    Err(unsupported())
}

impl Tap {
    pub fn open(_name: &str, selection: &KernelFilter<'_>) -> Result<Tap, Error> {
        // Nothing else reads these fields here, and the compiler would warn of that.
        let _ = (selection.ports, selection.hosts);
        Err(unsupported())
    }

    pub fn advance(&mut self) -> Result<ReadStep, Error> {
        match *self {}
    }

    pub fn packet(&self) -> Packet<'_> {
        match *self {}
    }

    pub fn dropped(&mut self) -> u64 {
        match *self {}
    }
}
