//! Recognises TN3270 and TN5250, whose records are EBCDIC and are not drawn.

use super::protocol::Protocol;
use crate::telnet::{Command, IAC, OptionState, Options, TelnetOption, Verb};

/// What follows `IBM-` in the terminal types of RFC 1576 and of RFC 1205.
const MODELS_3270: &[&str] = &["327", "3287", "DYNAMIC"];
const MODELS_5250: &[&str] = &["3179", "3180", "3196", "3477", "3812", "52", "555"];
/// How far into a session that was joined late its records are looked for.
const SNIFFED_EVENTS: u64 = 16;
const SET_BUFFER_ADDRESS: u8 = 0x11;

/// With only one direction captured, an option that was offered counts as agreed.
pub fn negotiated(
    options: &Options,
    terminal_type: Option<&str>,
    is_one_sided: bool,
) -> Option<Protocol> {
    let counts_as_on = |state: &OptionState| {
        state.is_on() || (is_one_sided && state.is_mentioned() && !state.is_declined())
    };
    let is_on = |option| options.get(option).iter().any(counts_as_on);
    if is_on(TelnetOption::TN3270E) {
        Some(Protocol::Tn3270)
    } else if is_on(TelnetOption::BINARY) && is_on(TelnetOption::END_OF_RECORD) {
        of_terminal_type(terminal_type?)
    } else {
        None
    }
}

fn of_terminal_type(name: &str) -> Option<Protocol> {
    let name = name.to_ascii_uppercase();
    let model = name.strip_prefix("IBM-")?;
    let is_one_of = |models: &[&str]| models.iter().any(|prefix| model.starts_with(prefix));
    if is_one_of(MODELS_3270) {
        Some(Protocol::Tn3270)
    } else if is_one_of(MODELS_5250) {
        Some(Protocol::Tn5250)
    } else {
        None
    }
}

/// The search for records in a session whose negotiation was not captured.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sniffer {
    Off,
    Looking,
    Found(Protocol),
}

impl Sniffer {
    /// How the search stands after these bytes, before which the session had this many events.
    pub fn after(bytes: &[u8], events: u64) -> Sniffer {
        match first_record(bytes).and_then(of_record) {
            Some(protocol) => Sniffer::Found(protocol),
            None if events < SNIFFED_EVENTS => Sniffer::Looking,
            None => Sniffer::Off,
        }
    }
}

/// What stands between any negotiation at the start and the first EOR.
fn first_record(mut bytes: &[u8]) -> Option<&[u8]> {
    while let [IAC, verb, _option, rest @ ..] = bytes
        && Verb(*verb).name().is_some()
    {
        bytes = rest;
    }
    let end = memchr::memmem::find(bytes, &[IAC, Command::EOR.0])?;
    Some(&bytes[..end])
}

fn of_record(record: &[u8]) -> Option<Protocol> {
    let is_3270 = match record {
        // A length, and then the record type of 5250's data stream.
        [_, _, 0x12, 0xa0, ..] => return Some(Protocol::Tn5250),
        // The data type and the two flags of a TN3270E header. Its sequence number takes two
        // bytes, and more where it holds a doubled IAC.
        [0, 0..=1, 0..=2, rest @ ..] => {
            (2..=4).any(|skip| rest.get(skip..).is_some_and(is_3270_data))
        }
        _ => is_3270_data(record),
    };
    is_3270.then_some(Protocol::Tn3270)
}

fn is_3270_data(record: &[u8]) -> bool {
    // A write command, or the attention key that starts a reply.
    let starts_well = matches!(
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
    );
    // Only a record with no more than a cursor address lacks a buffer address.
    let goes_on_well = record.len() <= 3 || record.contains(&SET_BUFFER_ADDRESS);
    starts_well && goes_on_well && str::from_utf8(record).is_err()
}
