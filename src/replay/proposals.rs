//! Answers the subnegotiations whose recorded answer fits only the recorded request.

use crate::base::Side;
use crate::event::{Event, OwnedEvent};
use crate::wire::telnet::parameters::{CharsetParameters, Layout, Linemode, Tn3270e};
use crate::wire::telnet::{self, TelnetOption, TokenKind};

pub struct Proposals {
    me: Side,
    /// Those that the recorded side accepted or offered, in order.
    charsets: Vec<String>,
    /// LINEMODE's, as we last stated it.
    mode: u8,
    /// The last list of TN3270E's functions that the recorded side sent.
    functions: Option<Tn3270e>,
    /// The one that a live client has asked TN3270E for.
    device_type: Option<String>,
}

impl Proposals {
    pub fn new(events: &[OwnedEvent], me: Side) -> Proposals {
        let mut charsets = Vec::new();
        let mut functions = None;
        for event in events.iter().filter(|event| event.head.from == me) {
            if let TokenKind::Subnegotiation(TelnetOption::CHARSET, _) = event.kind
                && let Some(charset) = CharsetParameters::parse(&event.body)
            {
                charsets.extend(charset.accepted().map(String::from));
                charsets.extend_from_slice(charset.offered().unwrap_or_default());
            }
            if let TokenKind::Subnegotiation(TelnetOption::TN3270E, _) = event.kind
                && let Some(list @ Tn3270e::Functions { .. }) = Tn3270e::parse(&event.body)
            {
                functions = Some(list);
            }
        }
        Proposals {
            me,
            charsets,
            mode: 0,
            functions,
            device_type: None,
        }
    }

    pub fn follow(&mut self, event: &Event<'_>) {
        match event.token.kind {
            TokenKind::Subnegotiation(TelnetOption::LINEMODE, _) if event.head.from == self.me => {
                self.mode = Linemode::mode_of(event.token.body).unwrap_or(self.mode);
            }
            TokenKind::Negotiation(verb, TelnetOption::LINEMODE) if !verb.enables() => {
                self.mode = 0
            }
            TokenKind::Subnegotiation(TelnetOption::TN3270E, _)
                if event.head.from == Side::Client && self.me == Side::Server =>
            {
                let asked = Tn3270e::parse(event.token.body).and_then(Tn3270e::into_device_type);
                self.device_type = asked.or(self.device_type.take());
            }
            _ => {}
        }
    }

    /// A server grants the type of device that was asked for (RFC 2355 §7.1.4).
    pub fn fitted(&self, event: &OwnedEvent) -> Option<Vec<u8>> {
        let TokenKind::Subnegotiation(option @ TelnetOption::TN3270E, _) = event.kind else {
            return None;
        };
        let mut message = Tn3270e::parse(&event.body)?;
        let Tn3270e::DeviceType { device_type, .. } = &mut message else {
            return None;
        };
        device_type.clone_from(self.device_type.as_ref()?);
        Some(telnet::subnegotiation(option, &message.encode()))
    }

    /// `None` if no answer is due.
    pub fn answer(&self, event: &Event<'_>) -> Option<Vec<u8>> {
        let TokenKind::Subnegotiation(option, _) = event.token.kind else {
            return None;
        };
        let body = event.token.body;
        let answer = match option {
            TelnetOption::LINEMODE => {
                Linemode::acknowledgement(Linemode::mode_of(body)?, self.mode)?
            }
            TelnetOption::TN3270E => Tn3270e::parse(body)?
                .answer_by(self.functions.as_ref()?)?
                .encode(),
            _ => {
                let request = CharsetParameters::parse(body)?;
                let offered = request.offered()?;
                let as_offered =
                    |known: &String| offered.iter().find(|name| name.eq_ignore_ascii_case(known));
                CharsetParameters::answer(self.charsets.iter().find_map(as_offered)).encode()
            }
        };
        Some(telnet::subnegotiation(option, &answer))
    }
}
