//! The real ends of a packet whose header names only its next stop.

use std::net::{IpAddr, Ipv4Addr, Ipv6Addr};

use etherparse::{Ipv6ExtensionSlice, Ipv6ExtensionsSlice};

/// The last address of a loose or strict source route that is not finished (RFC 791).
pub fn ipv4_destination(mut options: &[u8]) -> Option<IpAddr> {
    const END: u8 = 0;
    const NO_OPERATION: u8 = 1;
    const LOOSE_ROUTE: u8 = 131;
    const STRICT_ROUTE: u8 = 137;
    loop {
        let length = match *options {
            [] | [END, ..] => return None,
            [NO_OPERATION, ..] => 1,
            [LOOSE_ROUTE | STRICT_ROUTE, length, pointer, ..] if pointer < length => {
                let route = options.get(3..length.into())?;
                return Some(Ipv4Addr::from(*route.last_chunk()?).into());
            }
            [_, length @ 2..=255, ..] => length.into(),
            _ => return None,
        };
        options = options.get(length..)?;
    }
}

/// The last address of a routing header that has segments left.
pub fn ipv6_destination(
    extensions: &Ipv6ExtensionsSlice<'_>,
    next_stop: [u8; 16],
) -> Option<IpAddr> {
    extensions
        .clone()
        .into_iter()
        .find_map(|extension| match extension {
            Ipv6ExtensionSlice::Routing(header) => last_stop(header.slice(), next_stop),
            _ => None,
        })
}

fn last_stop(header: &[u8], next_stop: [u8; 16]) -> Option<IpAddr> {
    const SOURCE_ROUTE: u8 = 0;
    const MOBILE: u8 = 2;
    const LOW_POWER: u8 = 3;
    const SEGMENT_ROUTING: u8 = 4;
    let (&[_, _, kind, segments_left, elided, padding, _, _], addresses) =
        header.split_first_chunk()?;
    if segments_left == 0 {
        return None;
    }
    let address = match kind {
        SOURCE_ROUTE | MOBILE => *addresses.last_chunk()?,
        // The list runs backwards (RFC 8754).
        SEGMENT_ROUTING => *addresses.first_chunk()?,
        // An address leaves out the start that it shares with the next stop's (RFC 6554).
        LOW_POWER => {
            let mut address = next_stop;
            let own_part = &mut address[usize::from(elided & 0x0f)..];
            let end = addresses.len().checked_sub((padding >> 4).into())?;
            own_part.copy_from_slice(&addresses[end.checked_sub(own_part.len())?..end]);
            address
        }
        _ => return None,
    };
    Some(Ipv6Addr::from(address).into())
}
