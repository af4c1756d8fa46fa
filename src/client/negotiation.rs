//! Answers the server's requests about Telnet options, and makes those that DET calls for.

use super::options::{ClientOptions, Duplex};
use crate::base::Side;
use crate::event::Event;
use crate::wire::det::Dialect;
use crate::wire::telnet::parameters::{ByteMacro, Layout, MacroRefusal, TerminalType};
use crate::wire::telnet::{self, IAC, Options, TelnetOption, TokenKind, Verb};

/// They conflict with a form that is edited locally (RFC 731 and RFC 1043, section 5).
const CHARACTER_OPTIONS: [TelnetOption; 3] = [
    TelnetOption::ECHO,
    TelnetOption::SUPPRESS_GO_AHEAD,
    TelnetOption::BINARY,
];

pub struct Negotiator {
    duplex: Duplex,
    needs_det_both_ways: bool,
    terminal_type: String,
    /// As of the latest review.
    had_form: bool,
    refuses_character_options: bool,
    /// What we have ended for the sake of DET, by who would use it.
    suspended: Vec<(TelnetOption, Side)>,
}

impl Negotiator {
    pub fn new(options: &ClientOptions) -> Negotiator {
        Negotiator {
            duplex: options.duplex,
            needs_det_both_ways: options.settings.dialect == Some(Dialect::Rfc1043),
            terminal_type: options.terminal_type.clone(),
            had_form: false,
            refuses_character_options: false,
            suspended: Vec::new(),
        }
    }

    /// `options` have followed the event already.
    pub fn answer(&mut self, event: &Event<'_>, options: &Options) -> Vec<u8> {
        match event.token.kind {
            TokenKind::Negotiation(verb, option) => {
                let performer = verb.performer(Side::Server);
                if !options.get(option)[performer].awaits_answer_from(Side::Client) {
                    return Vec::new();
                }
                let agrees =
                    verb.enables() && self.accepts(option, performer, options, event.head.dialect);
                request(option, performer, agrees)
            }
            TokenKind::Subnegotiation(option, ending)
                if ending.has_se() && options.is_on_either_way(option) =>
            {
                let body = self.answer_parameters(option, event.token.body);
                body.map_or(Vec::new(), |body| telnet::subnegotiation(option, &body))
            }
            _ => Vec::new(),
        }
    }

    fn accepts(
        &self,
        option: TelnetOption,
        performer: Side,
        options: &Options,
        dialect: Dialect,
    ) -> bool {
        let has_det = options.is_on_either_way(TelnetOption::DET);
        if CHARACTER_OPTIONS.contains(&option) && has_det && self.is_half_duplex(dialect) {
            return false;
        }
        match option {
            TelnetOption::DET | TelnetOption::BYTE_MACRO => true,
            TelnetOption::SUPPRESS_GO_AHEAD | TelnetOption::BINARY => true,
            TelnetOption::ECHO => performer == Side::Server,
            TelnetOption::TERMINAL_TYPE | TelnetOption::TIMING_MARK => performer == Side::Client,
            TelnetOption::NAWS | TelnetOption::NAOL | TelnetOption::NAOP => {
                performer == Side::Client
            }
            _ => false,
        }
    }

    fn is_half_duplex(&self, dialect: Dialect) -> bool {
        self.duplex == Duplex::Half || dialect == Dialect::Rfc1043
    }

    fn answer_parameters(&self, option: TelnetOption, body: &[u8]) -> Option<Vec<u8>> {
        match option {
            TelnetOption::TERMINAL_TYPE if TerminalType::parse(body)? == TerminalType::Send => {
                let terminal_type = self.terminal_type.clone();
                Some(TerminalType::Is { terminal_type }.encode())
            }
            TelnetOption::BYTE_MACRO => {
                let ByteMacro::Define {
                    byte,
                    count,
                    replacement,
                } = ByteMacro::parse(body)?
                else {
                    return None;
                };
                let answer = if byte == IAC {
                    ByteMacro::Refuse {
                        byte,
                        reason: MacroRefusal::BAD_CHOICE,
                    }
                } else if count.map(usize::from) != Some(replacement.0.len()) {
                    ByteMacro::Refuse {
                        byte,
                        reason: MacroRefusal::WRONG_LENGTH,
                    }
                } else {
                    ByteMacro::Accept { byte }
                };
                Some(answer.encode())
            }
            _ => None,
        }
    }

    /// `form` is the dialect, while DET is on.
    pub fn review(&mut self, form: Option<Dialect>, options: &Options) -> Vec<u8> {
        let mut bytes = Vec::new();
        if form.is_some() != self.had_form {
            self.had_form = form.is_some();
            bytes.extend(self.match_directions(options));
        }
        let refuses = form.is_some_and(|dialect| self.is_half_duplex(dialect));
        if refuses == self.refuses_character_options {
            return bytes;
        }
        self.refuses_character_options = refuses;
        // A login goes on after the form as it did before.
        for (option, performer) in std::mem::take(&mut self.suspended) {
            if !options.get(option)[performer].is_on() {
                bytes.extend(request(option, performer, true));
            }
        }
        for option in CHARACTER_OPTIONS {
            for performer in Side::BOTH {
                if refuses && options.get(option)[performer].is_on() {
                    self.suspended.push((option, performer));
                    bytes.extend(request(option, performer, false));
                }
            }
        }
        bytes
    }

    /// RFC 1043 begins DET in both directions, and the end of either is the end of both.
    fn match_directions(&self, options: &Options) -> Vec<u8> {
        let mut bytes = Vec::new();
        for performer in Side::BOTH {
            let state = options.get(TelnetOption::DET)[performer];
            if self.had_form && self.needs_det_both_ways && !state.is_on() {
                bytes.extend(request(TelnetOption::DET, performer, true));
            } else if !self.had_form && state.is_on() {
                bytes.extend(request(TelnetOption::DET, performer, false));
            }
        }
        bytes
    }
}

/// The same three bytes ask for a change, and agree to one.
pub fn request(option: TelnetOption, performer: Side, enable: bool) -> Vec<u8> {
    telnet::negotiation(Verb::new(Side::Client, performer, enable), option).into()
}
