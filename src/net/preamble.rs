//! The SOCKS or HTTP CONNECT exchange that may come before a Telnet stream.

use std::ops::Range;

use memchr::memmem;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Parsed {
    /// Too few bytes to tell.
    Incomplete,
    Absent,
    Present {
        length: usize,
        target_port: Option<u16>,
    },
}

/// Reads what a client sends to a proxy.
pub fn request(bytes: &[u8]) -> Parsed {
    let port_at = |at: usize| Some(u16::from_be_bytes(*bytes.get(at..)?.first_chunk()?));
    let whole = match bytes {
        [] | [4] => None,
        [5, ..] => return socks5(bytes, true),
        [4, 1, ..] => socks4_request_length(bytes).map(|length| (length, port_at(2))),
        _ if begins_like(bytes, b"CONNECT ") => {
            let line = bytes
                .split(|&byte| byte == b'\n')
                .next()
                .unwrap_or_default();
            if line.len() < bytes.len() && memmem::find(line, b" HTTP/").is_none() {
                return Parsed::Absent;
            }
            let port = String::from_utf8_lossy(line)
                .split(' ')
                .nth(1)
                .and_then(|target| target.rsplit(':').next()?.parse().ok());
            http_head_length(bytes).map(|length| (length, port))
        }
        _ => return Parsed::Absent,
    };
    whole.map_or(Parsed::Incomplete, |(length, target_port)| {
        Parsed::Present {
            length,
            target_port,
        }
    })
}

/// Reads what a proxy answers.
pub fn reply(bytes: &[u8]) -> Parsed {
    let length = match bytes {
        [] | [0] => None,
        [5, ..] => return socks5(bytes, false),
        [0, 0x5a..=0x5d, ..] => Some(8).filter(|&length| length <= bytes.len()),
        _ if begins_like(bytes, b"HTTP/1.") => http_head_length(bytes),
        _ => return Parsed::Absent,
    };
    length.map_or(Parsed::Incomplete, |length| Parsed::Present {
        length,
        target_port: None,
    })
}

/// Where a client's request holds a password.
pub fn password(request: &[u8]) -> Option<Range<usize>> {
    if request.first() == Some(&5) {
        return socks5_password(request);
    }
    let name = b"proxy-authorization:";
    let start = memmem::find(&request.to_ascii_lowercase(), name)? + name.len();
    Some(start..start + memchr::memchr2(b'\r', b'\n', &request[start..])?)
}

fn begins_like(bytes: &[u8], prefix: &[u8]) -> bool {
    bytes.starts_with(prefix) || prefix.starts_with(bytes)
}

fn http_head_length(bytes: &[u8]) -> Option<usize> {
    let ends =
        [&b"\n\r\n"[..], b"\n\n"].map(|blank| Some(memmem::find(bytes, blank)? + blank.len()));
    ends.into_iter().flatten().min()
}

fn socks4_request_length(bytes: &[u8]) -> Option<usize> {
    // In SOCKS 4a, an address of 0.0.0.x means that a host name follows the user's.
    let strings = if matches!(bytes.get(4..8)?, [0, 0, 0, 1..=255]) {
        2
    } else {
        1
    };
    Some(8 + memchr::memchr_iter(0, &bytes[8..]).nth(strings - 1)? + 1)
}

/// RFC 1929: version 1, then a counted user name and a counted password.
fn socks5_password(request: &[u8]) -> Option<Range<usize>> {
    let counted = |at: usize| Some(at + 1..at + 1 + usize::from(*request.get(at)?));
    let login = counted(1)?.end;
    (request.get(login) == Some(&1)).then_some(())?;
    counted(counted(login + 1)?.end).filter(|password| password.end <= request.len())
}

/// RFC 1928: a greeting, perhaps a login, then a message that ends in an address and a port.
fn socks5(bytes: &[u8], is_request: bool) -> Parsed {
    let parse = || {
        let mut at = if is_request {
            2 + usize::from(*bytes.get(1)?)
        } else {
            2
        };
        if *bytes.get(at)? == 1 {
            at = if is_request {
                socks5_password(bytes)?.end
            } else {
                at + 2
            };
        }
        if *bytes.get(at)? != 5 {
            return Some(Parsed::Absent);
        }
        let port_at = match *bytes.get(at + 3)? {
            1 => at + 8,
            4 => at + 20,
            3 => at + 5 + usize::from(*bytes.get(at + 4)?),
            _ => return Some(Parsed::Absent),
        };
        let port = u16::from_be_bytes(*bytes.get(port_at..)?.first_chunk()?);
        Some(Parsed::Present {
            length: port_at + 2,
            target_port: is_request.then_some(port),
        })
    };
    parse().unwrap_or(Parsed::Incomplete)
}
