//! Sends recorded records to a client that may have negotiated otherwise.
//!
//! With TN3270E a record gets a header, and without it none. A client that has declined that option
//! is asked for the older ones (RFC 1576).

use crate::base::encoding::Encoding;
use crate::base::{Side, Size};
use crate::decode::{Protocol, framing_of_terminal_type};
use crate::event::{Framing, Head, OwnedEvent};
use crate::record::Record;
use crate::wire::telnet::parameters::{Function, Layout, TerminalType, Tn3270e};
use crate::wire::telnet::{self, Command, Options, TelnetOption, TokenKind, Verb};
use crate::wire::tn3270::{Body, Character, DataType, Device, Header, Message};

/// The function under which a header frees the keyboard, and BID is sent.
const CONTENTION_RESOLUTION: Function = Function(5);

/// Whether the client can be sent a form.
pub enum Readiness {
    Ready,
    /// Not before it has answered. These bytes ask, if that has not been done.
    Pending(Vec<u8>),
    Never(String),
}

#[derive(Default)]
pub struct BlockMode {
    terminal_type: Option<String>,
    /// That of the opening's client.
    recorded_type: Option<String>,
    has_asked_for_type: bool,
    /// Those of TN3270E, once they are agreed.
    functions: Option<Vec<Function>>,
}

impl BlockMode {
    pub fn new(opening: &[OwnedEvent]) -> BlockMode {
        BlockMode {
            recorded_type: stated_type(opening),
            ..BlockMode::default()
        }
    }

    /// Takes each live event of either side.
    pub fn follow(&mut self, event: &OwnedEvent) {
        let from = event.head.from;
        match event.kind {
            TokenKind::Negotiation(verb, TelnetOption::TN3270E) if !verb.enables() => {
                self.functions = None
            }
            TokenKind::Subnegotiation(TelnetOption::TERMINAL_TYPE, _) => {
                self.has_asked_for_type |= from == Side::Server;
                self.terminal_type =
                    TerminalType::stated(from, &event.body).or(self.terminal_type.take());
            }
            TokenKind::Subnegotiation(TelnetOption::TN3270E, _) => {
                match Tn3270e::parse(&event.body) {
                    Some(Tn3270e::DeviceType { device_type, .. }) => {
                        self.terminal_type = Some(device_type)
                    }
                    Some(message) => {
                        self.functions = message.into_settled_functions().or(self.functions.take())
                    }
                    None => {}
                }
            }
            _ => {}
        }
    }

    /// For a record of this protocol.
    pub fn readiness(&self, protocol: Protocol, options: &Options) -> Readiness {
        let name = protocol.name().to_uppercase();
        if self.functions.is_some() {
            return Readiness::Ready;
        }
        if options.is_on_either_way(TelnetOption::TN3270E) {
            return Readiness::Pending(Vec::new());
        }
        let mut needed = vec![(TelnetOption::TERMINAL_TYPE, Side::Client)];
        if let Some(stated) = &self.terminal_type {
            if Protocol::of(framing_of_terminal_type(stated)) != Some(protocol) {
                return Readiness::Never(format!(
                    "the recordings need a {name} terminal, and this one is {stated}"
                ));
            }
            let options = [TelnetOption::END_OF_RECORD, TelnetOption::BINARY];
            needed = options
                .into_iter()
                .flat_map(|option| [Side::Client, Side::Server].map(|side| (option, side)))
                .collect();
        }
        needed.retain(|&(option, side)| !options.get(option)[side].is_on());
        if needed.is_empty() && self.terminal_type.is_some() {
            return Readiness::Ready;
        }
        let mut requests = Vec::new();
        if needed.is_empty() && !self.has_asked_for_type {
            requests =
                telnet::subnegotiation(TelnetOption::TERMINAL_TYPE, &TerminalType::Send.encode());
        }
        for (option, side) in needed {
            let state = options.get(option)[side];
            if state.is_declined() {
                let option = option.name().unwrap_or_default();
                return Readiness::Never(format!(
                    "the recordings need a {name} terminal, and this one refuses {option}"
                ));
            }
            if !state.is_mentioned() {
                requests.extend(telnet::negotiation(
                    Verb::new(Side::Server, side, true),
                    option,
                ));
            }
        }
        Readiness::Pending(requests)
    }

    fn has(&self, function: Function) -> bool {
        self.functions
            .as_ref()
            .is_some_and(|functions| functions.contains(&function))
    }

    /// A host asks only those for their features whose type says that they can answer.
    fn may_know_structured_fields(&self) -> bool {
        let is_extended = |name: &String| {
            let name = name.to_ascii_uppercase();
            name.contains("-E") || name.contains("DYNAMIC")
        };
        self.functions.is_some()
            || self.terminal_type == self.recorded_type
            || self.terminal_type.as_ref().is_some_and(is_extended)
    }

    /// Whether the record is text from VTAM itself, and the client takes it as such.
    pub fn takes_as_lines(&self, record: &Record) -> bool {
        self.has(Function::BIND_IMAGE) && header_of(record).0.data_type == DataType::SSCP_LU
    }

    /// The size that a BIND asks for and the client's own, if that is too small for it.
    pub fn lacks_room(&self, record: &Record) -> Option<(Size, Size)> {
        let Device::Display(Some(own)) = Device::named(self.terminal_type.as_deref()?)? else {
            return None;
        };
        let message = Message::parse_with_header(&record.bytes, Side::Server);
        let is_sent = record.head.framing.has_header() && self.has(Function::BIND_IMAGE);
        let (true, Body::Bind(bind)) = (is_sent, message.body) else {
            return None;
        };
        let asked = bind.sizes()?.alternate?;
        (asked.width > own.width || asked.height > own.height).then_some((asked, own))
    }

    /// Its data and its EOR, as this client is to get them. Empty if it has no use for the record.
    pub fn events_of(&self, record: &Record) -> Vec<OwnedEvent> {
        let (mut header, data) = header_of(record);
        let is_3270 = Protocol::of(record.head.framing) == Some(Protocol::Tn3270);
        let is_of_use = match header.data_type {
            DataType::DATA if is_3270 && is_structured(data) => self.may_know_structured_fields(),
            DataType::DATA => !data.is_empty() || self.has(CONTENTION_RESOLUTION),
            DataType::BIND | DataType::UNBIND | DataType::SSCP_LU => self.has(Function::BIND_IMAGE),
            _ => self.has(CONTENTION_RESOLUTION),
        };
        if !is_of_use {
            return Vec::new();
        }
        if !self.has(Function::RESPONSES) {
            header.response_flag = 0;
        }
        if !self.has(CONTENTION_RESOLUTION) {
            header.request_flag = 0;
        } else if !record.head.framing.has_header() {
            header.request_flag = Header::SEND_DATA;
        }
        let (framing, bytes) = match self.functions {
            Some(_) => (Framing::Tn3270e, [&header.encode(), data].concat()),
            None if record.head.framing.has_header() => (Framing::Tn3270, data.into()),
            None => (record.head.framing, data.into()),
        };
        let head = Head {
            framing,
            ..record.head
        };
        vec![
            OwnedEvent::from_server(
                &head,
                TokenKind::Data(Encoding::Ebcdic(record.code_page)),
                bytes,
            ),
            OwnedEvent::from_server(&head, TokenKind::Command(Command::EOR), Vec::new()),
        ]
    }

    /// The bytes that take a client out of block mode, so that it shows ordinary text.
    pub fn farewell(options: &Options) -> Vec<u8> {
        let mut bytes = Vec::new();
        for option in [
            TelnetOption::TN3270E,
            TelnetOption::BINARY,
            TelnetOption::END_OF_RECORD,
        ] {
            for side in Side::BOTH
                .into_iter()
                .filter(|&side| options.get(option)[side].is_on())
            {
                bytes.extend(telnet::negotiation(
                    Verb::new(Side::Server, side, false),
                    option,
                ));
            }
        }
        bytes
    }
}

/// With the data behind it. A record without a header gets that of ordinary data.
fn header_of(record: &Record) -> (Header, &[u8]) {
    let has_header = record.head.framing.has_header();
    let message = has_header.then(|| Message::parse_with_header(&record.bytes, Side::Server));
    match message.and_then(|message| message.header) {
        Some(header) => (header, &record.bytes[Header::LENGTH..]),
        None => (Header::OF_DATA, &record.bytes),
    }
}

pub fn begins_or_ends_session(record: &Record) -> bool {
    matches!(
        header_of(record).0.data_type,
        DataType::BIND | DataType::UNBIND
    )
}

/// For a record of VTAM's text.
pub fn on_new_line(record: &Record) -> Record {
    let mut record = record.clone();
    record.bytes.insert(Header::LENGTH, Character::NEW_LINE);
    record
}

/// What the client has said that it is before the first record, as in any whole negotiation.
pub fn stated_type(events: &[OwnedEvent]) -> Option<String> {
    let mut mode = BlockMode::default();
    let opening = events
        .iter()
        .take_while(|event| !event.borrow().is_of_record());
    for event in opening.filter(|event| event.head.from == Side::Client) {
        mode.follow(event);
    }
    mode.terminal_type
}

fn is_structured(data: &[u8]) -> bool {
    matches!(
        Message::parse_plain(data, Side::Server).body,
        Body::StructuredFields(_)
    )
}
