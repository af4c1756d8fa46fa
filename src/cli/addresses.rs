//! Socket addresses, as the command line gives them.

use std::net::{IpAddr, Ipv4Addr, SocketAddr, ToSocketAddrs};

use anyhow::{Context, Result, bail};

use crate::net::TELNET_PORT;

/// A bare port means loopback, and a bare host means Telnet's port. There is at least one address.
pub fn target_addresses(text: &str) -> Result<Vec<SocketAddr>> {
    resolve(text, Some(TELNET_PORT))
}

/// A bare port means loopback. There is at least one address.
pub fn listening_addresses(text: &str) -> Result<Vec<SocketAddr>> {
    resolve(text, None)
}

/// The name or the IP address in a target's address.
pub fn host_of(text: &str) -> &str {
    if bare_port(text).is_some() {
        return "127.0.0.1";
    }
    let without_port = || text.rsplit_once(':').map_or(text, |(host, _)| host);
    bare_host(text).unwrap_or_else(|| without_port().trim_matches(['[', ']']))
}

fn resolve(text: &str, default_port: Option<u16>) -> Result<Vec<SocketAddr>> {
    if let Some(port) = bare_port(text) {
        return Ok(vec![SocketAddr::from((Ipv4Addr::LOCALHOST, port))]);
    }
    let lookup = match (bare_host(text), default_port) {
        (Some(host), Some(port)) => (host, port).to_socket_addrs(),
        _ => text.to_socket_addrs(),
    };
    let addresses: Vec<_> = lookup
        .with_context(|| format!("cannot use the address {text:?} (expected HOST:PORT or PORT)"))?
        .collect();
    if addresses.is_empty() {
        bail!("{text} has no address");
    }
    Ok(addresses)
}

/// Takes `23` or `:23`, but not `::23`, which is an IPv6 address.
fn bare_port(text: &str) -> Option<u16> {
    text.strip_prefix(':').unwrap_or(text).parse().ok()
}

/// Takes a name or an IP address that has no port after it.
fn bare_host(text: &str) -> Option<&str> {
    let host = text.trim_matches(['[', ']']);
    let has_port = text.contains(':') && host.parse::<IpAddr>().is_err();
    if has_port { None } else { Some(host) }
}
