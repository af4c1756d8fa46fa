//! Stands in for the tap where there is no AF_PACKET.

use std::net::IpAddr;

use super::{Error, Packet, Step};

pub struct Selection<'a> {
    pub ports: &'a [u16],
    pub hosts: &'a [IpAddr],
}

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
    pub fn open(
        _: &str,
        Selection {
            ports: _ports,
            hosts: _hosts,
        }: &Selection<'_>,
    ) -> Result<Tap, Error> {
        Err(unsupported())
    }

    pub fn advance(&mut self) -> Result<Step, Error> {
        match *self {}
    }

    pub fn packet(&self) -> Packet<'_> {
        match *self {}
    }

    pub fn dropped(&mut self) -> u64 {
        match *self {}
    }
}
