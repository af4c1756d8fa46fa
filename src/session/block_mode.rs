//! Recognises TN3270 and TN5250, whose records are EBCDIC and are not drawn.

use super::sink::Protocol;
use crate::telnet::{Command, IAC, Options, TelnetOption};

/// RFC 1576 and RFC 1205 name the terminal types.
fn of_terminal_type(name: &str) -> Option<Protocol> {
    let name = name.to_ascii_uppercase();
    let model = name.strip_prefix("IBM-")?;
    let is_one_of = |models: &[&str]| models.iter().any(|prefix| model.starts_with(prefix));
    if is_one_of(&["327", "3287", "DYNAMIC"]) {
        Some(Protocol::Tn3270)
    } else {
        is_one_of(&["3179", "3180", "3196", "3477", "3812", "52", "555"])
            .then_some(Protocol::Tn5250)
    }
}

/// With only one direction captured, an option that was offered counts as agreed.
pub fn negotiated(
    options: &Options,
    terminal_type: Option<&str>,
    is_one_sided: bool,
) -> Option<Protocol> {
    let is_on = |option| {
        options.get(option).iter().any(|state| {
            state.is_on() || (is_one_sided && state.is_mentioned() && !state.is_declined())
        })
    };
    if is_on(TelnetOption::TN3270E) {
        return Some(Protocol::Tn3270);
    }
    terminal_type
        .and_then(of_terminal_type)
        .filter(|_| is_on(TelnetOption::BINARY) && is_on(TelnetOption::END_OF_RECORD))
}

/// Looks at the first bytes of a session whose negotiation was not captured.
pub fn sniff(mut bytes: &[u8]) -> Option<Protocol> {
    const SET_BUFFER_ADDRESS: u8 = 0x11;
    while let [IAC, 251..=254, _, rest @ ..] = bytes {
        bytes = rest;
    }
    let record = &bytes[..memchr::memmem::find(bytes, &[IAC, Command::EOR.0])?];
    // A write command, or the attention key that starts a reply, perhaps behind a TN3270E header.
    let starts_3270 = |record: &[u8]| {
        matches!(
            record.first(),
            Some(
                0x01
                | 0x05
                | 0x0d
                | 0x11
                | 0x6b..=0x6f
                | 0x7a..=0x7e
                | 0x88
                | 0xc1..=0xc9
                | 0xf1..=0xf9,
            )
        ) && (record.len() <= 3 || record.contains(&SET_BUFFER_ADDRESS))
            && str::from_utf8(record).is_err()
    };
    match record {
        [_, _, 0x12, 0xa0, ..] => Some(Protocol::Tn5250),
        [0, 0..=1, 0..=2, rest @ ..] => (2..=4)
            .any(|skip| rest.get(skip..).is_some_and(starts_3270))
            .then_some(Protocol::Tn3270),
        _ => starts_3270(record).then_some(Protocol::Tn3270),
    }
}
