//! Tells when a session is in block mode, TN3270 or TN5250, and so sends EBCDIC records.

use crate::base::Side;
use crate::event::Framing;
use crate::wire::telnet::{Command, IAC, OptionState, Options, TelnetOption, Verb};
use crate::wire::tn3270::{self, DataType, signature};
use crate::wire::tn5250::{self, signature::has_header as is_5250};

/// In how many packets of data records are looked for, where the negotiation does not settle it.
const SNIFFED_PACKETS: u8 = 16;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Sniffer {
    Off,
    Looking { packets_left: u8 },
    Found(Framing),
}

impl Sniffer {
    const FRESH: Sniffer = Sniffer::Looking {
        packets_left: SNIFFED_PACKETS,
    };
}

/// Whether bytes that follow a gap look like the start of a record.
pub fn is_record_start(bytes: &[u8], framing: Framing, from: Side) -> bool {
    if framing == Framing::Tn5250 {
        is_5250(bytes)
    } else if framing.has_header() {
        signature::has_header(bytes)
    } else {
        signature::is_record_start(bytes, from)
    }
}

pub struct BlockMode {
    negotiated: Framing,
    sniffer: Sniffer,
    /// Whether TN3270E's functions are agreed. Until then, text is ordinary (RFC 2355 §7).
    has_functions: bool,
    /// Whether the host has asked for block mode, and the terminal has yet to say what it is.
    is_offered: bool,
    /// What the records are under a 5250's name, once one has shown it. A host may send a 3270's.
    shown: Option<Framing>,
}

impl Default for BlockMode {
    fn default() -> BlockMode {
        BlockMode {
            negotiated: Framing::Stream,
            sniffer: Sniffer::FRESH,
            has_functions: false,
            is_offered: false,
            shown: None,
        }
    }
}

impl BlockMode {
    pub fn framing(&self) -> Framing {
        match (self.negotiated, self.sniffer) {
            (Framing::Stream, Sniffer::Found(framing)) => framing,
            (Framing::Tn5250, _) => self.shown.unwrap_or(Framing::Tn5250),
            (negotiated, _) => negotiated,
        }
    }

    pub fn agree_on_functions(&mut self) {
        self.has_functions = true;
    }

    /// Takes a negotiation of BINARY, END-OF-RECORD or TN3270E.
    pub fn negotiate(&mut self, verb: Verb, option: TelnetOption) {
        // Hosts give TN3270E up with either verb.
        if option == TelnetOption::TN3270E && !verb.enables() {
            self.has_functions = false;
        }
        // A host may send records before the client has answered. BINARY alone is common elsewhere.
        let is_telling = option != TelnetOption::BINARY;
        match self.sniffer {
            Sniffer::Found(_) if verb.enables() => {}
            Sniffer::Off if !is_telling => {}
            _ => self.sniffer = Sniffer::FRESH,
        }
    }

    /// With only one direction captured, an option that was offered counts as agreed.
    pub fn review(&mut self, options: &Options, terminal_type: Option<&str>, is_one_sided: bool) {
        let counts_as_on =
            |state: &OptionState| state.is_on() || (is_one_sided && state.is_mentioned());
        self.is_offered = terminal_type.is_none()
            && has_record_options(options, |state| state.is_wanted_by(Side::Server));
        self.negotiated = if self.has_functions {
            Framing::Tn3270e
        } else if has_record_options(options, counts_as_on) {
            terminal_type.map_or(Framing::Stream, framing_of_terminal_type)
        } else {
            Framing::Stream
        };
    }

    #[inline(always)]
    pub fn is_looking(&self) -> bool {
        matches!(self.sniffer, Sniffer::Looking { .. }) && self.negotiated == Framing::Stream
    }

    /// Looks for a record at the start of the bytes, behind any commands.
    pub fn sniff(&mut self, bytes: &[u8], from: Side) {
        let Sniffer::Looking { packets_left } = self.sniffer else {
            return;
        };
        let Some(framing) = self.framing_of(bytes, from) else {
            return;
        };
        self.sniffer = if framing != Framing::Stream {
            Sniffer::Found(framing)
        } else if let packets_left @ 1.. = packets_left - 1 {
            Sniffer::Looking { packets_left }
        } else {
            Sniffer::Off
        };
    }

    /// `None` if the bytes begin with no data.
    fn framing_of(&self, bytes: &[u8], from: Side) -> Option<Framing> {
        if bytes.is_ascii() && !signature::has_header(bytes) {
            return (!bytes.is_empty()).then_some(Framing::Stream);
        }
        let (record, is_ended) = first_record(bytes);
        let is_awaited = self.is_offered && from == Side::Server;
        if record.is_empty() {
            None
        } else if is_5250(&record) {
            Some(Framing::Tn5250)
        } else if signature::is_data_stream(&record, from, is_ended)
            || (is_awaited && signature::may_begin_write(&record))
        {
            Some(Framing::Tn3270)
        } else {
            Some(Framing::Stream)
        }
    }

    /// Of the record that starts with these bytes. `earlier` is that of the side's last record.
    pub fn framing_of_record(
        &mut self,
        start: &[u8],
        from: Side,
        earlier: Framing,
        follows_gap: bool,
    ) -> Framing {
        const TELLING_BYTES: usize = 3;
        if self.negotiated == Framing::Stream && is_5250(start) {
            self.sniffer = Sniffer::Found(Framing::Tn5250);
        }
        let has_header = match self.negotiated {
            Framing::Stream if self.framing() == Framing::Tn5250 => return Framing::Tn5250,
            Framing::Stream if start.len() < TELLING_BYTES => earlier.has_header(),
            Framing::Stream => signature::has_header(start),
            Framing::Tn3270e if follows_gap && !signature::has_header(start) => {
                return Framing::Tn3270e;
            }
            Framing::Tn3270e => true,
            Framing::Tn5250 => return self.framing_under_5250_name(start, from, follows_gap),
            other => return other,
        };
        match DataType(start[0]) {
            _ if !has_header => Framing::Tn3270,
            DataType::NVT => Framing::NvtData,
            DataType::RESPONSE => Framing::Receipt,
            _ => Framing::Tn3270e,
        }
    }

    fn framing_under_5250_name(&mut self, start: &[u8], from: Side, follows_gap: bool) -> Framing {
        // A 5250's record begins with its length, whose high byte is small.
        let is_telling = start.len() >= tn5250::signature::TELLING_BYTES || start[0] >= 0x40;
        if is_5250(start) {
            self.shown = Some(Framing::Tn5250);
        } else if from == Side::Server
            && !follows_gap
            && is_telling
            && signature::begins_with_command(start)
        {
            self.shown.get_or_insert(Framing::Tn3270);
        }
        self.framing()
    }
}

/// Whether BINARY and END-OF-RECORD each count in some direction, and are declined in none.
fn has_record_options(options: &Options, counts: impl Fn(&OptionState) -> bool) -> bool {
    let has = |option| {
        let states = options.get(option);
        states.iter().any(&counts) && !states.iter().any(|state| state.is_declined())
    };
    has(TelnetOption::BINARY) && has(TelnetOption::END_OF_RECORD)
}

pub fn framing_of_terminal_type(name: &str) -> Framing {
    if tn3270::Device::named(name).is_some() {
        Framing::Tn3270
    } else if tn5250::Device::named(name).is_some() {
        Framing::Tn5250
    } else {
        Framing::Stream
    }
}

/// The first run of data, and whether an EOR ends it. Empty if a subnegotiation comes first.
fn first_record(mut bytes: &[u8]) -> (Vec<u8>, bool) {
    let mut record = Vec::new();
    loop {
        bytes = match *bytes {
            [IAC, IAC, ref rest @ ..] => {
                record.push(IAC);
                rest
            }
            [IAC, verb, _option, ref rest @ ..]
                if record.is_empty() && Verb(verb).name().is_some() =>
            {
                rest
            }
            [IAC, code, ref rest @ ..] if record.is_empty() && Command(code) == Command::NOP => {
                rest
            }
            [IAC, code, ..] => return (record, Command(code) == Command::EOR),
            [IAC] | [] => return (record, false),
            [byte, ref rest @ ..] => {
                record.push(byte);
                rest
            }
        };
    }
}
