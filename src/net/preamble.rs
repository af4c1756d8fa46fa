//! The SOCKS or HTTP CONNECT exchange that may come before a Telnet stream.
//!
//! The functions that read one protocol return `None` when they run out of bytes.

use std::ops::Range;

use memchr::memmem;

const SOCKS4: u8 = 4;
const SOCKS4_CONNECT: u8 = 1;
/// A reply has this in place of the version.
const SOCKS4_REPLY: u8 = 0;
// The first and the last of the reply codes.
const SOCKS4_GRANTED: u8 = 90;
const SOCKS4_WRONG_USER: u8 = 93;
/// A version, a code, a port and an address. It is all of a reply.
const SOCKS4_HEADER: usize = 8;

const SOCKS5: u8 = 5;
/// The version byte of the login with a user name and a password (RFC 1929).
const SOCKS5_LOGIN: u8 = 1;
// Address types.
const SOCKS5_IPV4: u8 = 1;
const SOCKS5_DOMAIN_NAME: u8 = 3;
const SOCKS5_IPV6: u8 = 4;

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
    let parsed = match bytes {
        [] | [SOCKS4] => None,
        [SOCKS4, SOCKS4_CONNECT, ..] => socks4_request(bytes),
        [SOCKS5, ..] => socks5_request(bytes),
        _ if begins_like(bytes, b"CONNECT ") => http_request(bytes),
        _ => Some(Parsed::Absent),
    };
    parsed.unwrap_or(Parsed::Incomplete)
}

/// Reads what a proxy answers.
pub fn reply(bytes: &[u8]) -> Parsed {
    let parsed = match bytes {
        [] | [SOCKS4_REPLY] => None,
        [SOCKS4_REPLY, SOCKS4_GRANTED..=SOCKS4_WRONG_USER, ..] => socks4_reply(bytes),
        [SOCKS5, ..] => socks5_reply(bytes),
        _ if begins_like(bytes, b"HTTP/1.") => http_head_length(bytes).map(reply_of_length),
        _ => Some(Parsed::Absent),
    };
    parsed.unwrap_or(Parsed::Incomplete)
}

/// Where a client's request holds a password.
pub fn password(request: &[u8]) -> Option<Range<usize>> {
    if request.first() == Some(&SOCKS5) {
        socks5_password(request)
    } else {
        http_credentials(request)
    }
}

fn reply_of_length(length: usize) -> Parsed {
    Parsed::Present {
        length,
        target_port: None,
    }
}

/// Whether `bytes` start with `prefix`, or may yet.
fn begins_like(bytes: &[u8], prefix: &[u8]) -> bool {
    bytes.starts_with(prefix) || prefix.starts_with(bytes)
}

fn port_at(bytes: &[u8], at: usize) -> Option<u16> {
    let port = bytes.get(at..)?.first_chunk()?;
    Some(u16::from_be_bytes(*port))
}

fn http_request(bytes: &[u8]) -> Option<Parsed> {
    let first_line = &bytes[..memchr::memchr(b'\n', bytes)?];
    if memmem::find(first_line, b" HTTP/").is_none() {
        return Some(Parsed::Absent);
    }
    Some(Parsed::Present {
        length: http_head_length(bytes)?,
        target_port: http_target_port(first_line),
    })
}

/// The port in `CONNECT host:port HTTP/1.1`.
fn http_target_port(first_line: &[u8]) -> Option<u16> {
    let first_line = String::from_utf8_lossy(first_line);
    let target = first_line.split(' ').nth(1)?;
    target.rsplit(':').next()?.parse().ok()
}

/// Up to and including the first blank line.
fn http_head_length(bytes: &[u8]) -> Option<usize> {
    let blank_lines: [&[u8]; 2] = [b"\n\r\n", b"\n\n"];
    let end_of = |blank: &[u8]| Some(memmem::find(bytes, blank)? + blank.len());
    blank_lines.into_iter().filter_map(end_of).min()
}

fn http_credentials(request: &[u8]) -> Option<Range<usize>> {
    let name = b"proxy-authorization:";
    let start = memmem::find(&request.to_ascii_lowercase(), name)? + name.len();
    let length = memchr::memchr2(b'\r', b'\n', &request[start..])?;
    Some(start..start + length)
}

/// The header, and then a user name that ends in NUL.
fn socks4_request(bytes: &[u8]) -> Option<Parsed> {
    let end_of_string = |start: usize| Some(start + memchr::memchr(0, &bytes[start..])? + 1);
    let address = bytes.get(4..SOCKS4_HEADER)?;
    let mut length = end_of_string(SOCKS4_HEADER)?;
    // In SOCKS 4a, an address of 0.0.0.x means that a host name follows the user's.
    if let [0, 0, 0, 1..=255] = address {
        length = end_of_string(length)?;
    }
    Some(Parsed::Present {
        length,
        target_port: port_at(bytes, 2),
    })
}

fn socks4_reply(bytes: &[u8]) -> Option<Parsed> {
    if bytes.len() < SOCKS4_HEADER {
        return None;
    }
    Some(reply_of_length(SOCKS4_HEADER))
}

/// RFC 1928: the methods on offer, perhaps a login, and then the request itself.
fn socks5_request(bytes: &[u8]) -> Option<Parsed> {
    let mut at = counted_field(bytes, 1)?.end;
    if *bytes.get(at)? == SOCKS5_LOGIN {
        at = socks5_password(bytes)?.end;
    }
    socks5_last_message(bytes, at)
}

/// RFC 1928: the method chosen, perhaps the login's status, and then the reply itself.
fn socks5_reply(bytes: &[u8]) -> Option<Parsed> {
    const METHOD_CHOICE: usize = 2;
    const LOGIN_STATUS: usize = 2;
    let mut at = METHOD_CHOICE;
    if *bytes.get(at)? == SOCKS5_LOGIN {
        at += LOGIN_STATUS;
    }
    match socks5_last_message(bytes, at)? {
        // The port in a reply is the proxy's own.
        Parsed::Present { length, .. } => Some(reply_of_length(length)),
        other => Some(other),
    }
}

/// A version, a code, a reserved byte, an address type, an address and a port.
fn socks5_last_message(bytes: &[u8], start: usize) -> Option<Parsed> {
    if *bytes.get(start)? != SOCKS5 {
        return Some(Parsed::Absent);
    }
    let address_type = *bytes.get(start + 3)?;
    let address_start = start + 4;
    let address_end = match address_type {
        SOCKS5_IPV4 => address_start + 4,
        SOCKS5_IPV6 => address_start + 16,
        SOCKS5_DOMAIN_NAME => counted_field(bytes, address_start)?.end,
        _ => return Some(Parsed::Absent),
    };
    let port = port_at(bytes, address_end)?;
    Some(Parsed::Present {
        length: address_end + size_of_val(&port),
        target_port: Some(port),
    })
}

/// RFC 1929: a version, a counted user name and a counted password. `None` also if there is no
/// login.
fn socks5_password(request: &[u8]) -> Option<Range<usize>> {
    let methods = counted_field(request, 1)?;
    let login_start = methods.end;
    if request.get(login_start) != Some(&SOCKS5_LOGIN) {
        return None;
    }
    let user_name = counted_field(request, login_start + 1)?;
    counted_field(request, user_name.end)
}

/// Where the bytes are that the byte at `count_at` counts, if they have all come.
fn counted_field(bytes: &[u8], count_at: usize) -> Option<Range<usize>> {
    let start = count_at + 1;
    let end = start + usize::from(*bytes.get(count_at)?);
    if end > bytes.len() {
        return None;
    }
    Some(start..end)
}
