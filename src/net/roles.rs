//! Whether the end that made a connection is its terminal, as usual, or a host that dials out.

use super::held::HeldStreams;
use super::stream::Opening;
use crate::base::{Both, Side};
use crate::wire::telnet::{DONT, IAC, SB, SE, TelnetOption, Verb, WILL};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Roles {
    #[default]
    Auto,
    Normal,
    Reversed,
}

impl Roles {
    /// What a side is, that would usually be `side`.
    pub fn of(self, side: Side) -> Side {
        match self {
            Roles::Auto | Roles::Normal => side,
            Roles::Reversed => side.peer(),
        }
    }

    /// For a connection whose usual roles are known without its packets.
    pub fn apply(self, mut opening: Opening) -> Opening {
        if self == Roles::Reversed {
            opening.ends.swap();
        }
        opening
    }
}

/// What one side has negotiated.
#[derive(Clone, Copy, Default)]
struct Signs {
    asks_about_terminal: bool,
    offers_terminal: bool,
    asks_for_echo: bool,
    offers_echo: bool,
    /// Whether its bytes so far end inside what may be a negotiation.
    is_unfinished: bool,
}

impl Signs {
    fn of_host(self) -> bool {
        self.asks_about_terminal || self.offers_echo
    }

    fn of_terminal(self) -> bool {
        self.offers_terminal || self.asks_for_echo
    }

    fn add(&mut self, verb: Verb, option: TelnetOption) {
        match verb {
            Verb::DO if option == TelnetOption::ECHO => self.asks_for_echo = true,
            Verb::WILL if option == TelnetOption::ECHO => self.offers_echo = true,
            Verb::DO => self.asks_about_terminal |= option.is_about_terminal(),
            Verb::WILL => self.offers_terminal |= option.is_about_terminal(),
            _ => {}
        }
    }
}

/// What a connection's opening says of its roles.
pub struct Evidence {
    dialer: Signs,
    listener: Signs,
    /// Whether the dialer was the first to send text. `None` while neither has.
    is_text_from_dialer: Option<bool>,
    has_listener_spoken: bool,
}

impl Evidence {
    pub fn of(held: &HeldStreams, dialer: Side) -> Evidence {
        let mut signs = Both::<Signs>::default();
        let mut text_starts = Both::<Option<usize>>::default();
        for side in Side::BOTH {
            (signs[side], text_starts[side]) = scan(held.head(side));
        }
        let mut lengths = Both::<usize>::default();
        let first_with_text = held.events().find(|(from, _, event)| {
            lengths[*from] += event.bytes().len();
            text_starts[*from].is_some_and(|start| start < lengths[*from])
        });
        Evidence {
            dialer: signs[dialer],
            listener: signs[dialer.peer()],
            is_text_from_dialer: first_with_text.map(|(from, ..)| from == dialer),
            has_listener_spoken: !held.head(dialer.peer()).is_empty(),
        }
    }

    /// `None` if what comes next may yet tell.
    pub fn is_reversed(&self) -> Option<bool> {
        let Evidence {
            dialer, listener, ..
        } = *self;
        if dialer.offers_terminal || listener.asks_about_terminal {
            return Some(false);
        }
        if dialer.asks_about_terminal && listener.offers_terminal {
            return Some(true);
        }
        // Some clients offer to echo too, but it is the host that speaks first.
        if listener.offers_echo || self.is_text_from_dialer == Some(false) {
            return Some(false);
        }
        if self.is_text_from_dialer == Some(true) {
            return self
                .has_listener_spoken
                .then_some(dialer.of_host() || listener.offers_terminal);
        }
        let is_suspect = dialer.of_host() || listener.of_terminal();
        let is_unfinished = dialer.is_unfinished || listener.is_unfinished;
        (!is_suspect && !is_unfinished).then_some(false)
    }

    /// When there is no more to wait for.
    pub fn is_likely_reversed(&self) -> bool {
        let is_confirmed = self.listener.of_terminal() || self.is_text_from_dialer == Some(true);
        self.is_reversed()
            .unwrap_or(self.dialer.of_host() && is_confirmed)
    }
}

/// Also gives the place of the first printable character.
fn scan(head: &[u8]) -> (Signs, Option<usize>) {
    let mut signs = Signs::default();
    let mut text_start = None;
    let mut rest = head;
    loop {
        rest = match *rest {
            [] | [IAC] | [IAC, WILL..=DONT] => {
                signs.is_unfinished = !rest.is_empty();
                return (signs, text_start);
            }
            [IAC, verb @ WILL..=DONT, option, ref later @ ..] => {
                signs.add(Verb(verb), TelnetOption(option));
                later
            }
            [IAC, SB, ref later @ ..] => {
                let end = memchr::memmem::find(later, &[IAC, SE]);
                &later[end.unwrap_or(later.len())..]
            }
            [IAC, _, ref later @ ..] => later,
            [byte, ref later @ ..] if text_start.is_none() => {
                if byte.is_ascii_graphic() {
                    text_start = Some(head.len() - rest.len());
                }
                later
            }
            [_, ref later @ ..] => &later[memchr::memchr(IAC, later).unwrap_or(later.len())..],
        };
    }
}
