//! What the two sides have set up so far. The rules judge by it, and the keyboard obeys it.

use super::screen::DetScreen;
use crate::base::{Both, Side, Size};
use crate::terminal::form_frames::FormScreen;
use crate::wire::det::{Agreement, Attributes, Dialect, Facility, KeyMap, KeyMode, Op, Parameters};
use crate::wire::telnet::OptionState;

/// What may have been missed, through a late start, a gap or a capture of one direction.
#[derive(Clone, Copy, Debug, Default)]
pub struct MaybeMissed {
    pub agreement: bool,
    pub size: bool,
    pub screen: bool,
}

/// What the application has asked of the next response.
#[derive(Clone, Copy, Debug, Default)]
pub struct Asked {
    /// The latest TRANSMIT subcommand.
    pub transmit: Option<Op>,
    /// READ-CURSOR.
    pub cursor: bool,
    /// Where the cursor stood at the latest request.
    pub at: usize,
}

/// What the application has asked for at any time, whether it had the facility or not.
#[derive(Clone, Copy, Debug, Default)]
pub struct EverAsked {
    pub fields: bool,
    pub cursor: bool,
}

#[derive(Clone)]
pub struct DetState {
    /// That of the event being handled.
    pub dialect: Dialect,
    pub screen: DetScreen,
    pub agreement: Agreement,
    pub unknown: MaybeMissed,
    pub asked: Asked,
    pub was_ever_asked: EverAsked,
    /// Out-of-context data, while it is being received.
    pub message: Option<String>,
    /// SUPPRESS-PROTECTION, which is negotiated like an option.
    pub suppression: Both<OptionState>,
    /// DET-MACRO, likewise.
    pub macros: Both<OptionState>,
    /// Who has the go-ahead, if that is known.
    turn: Option<Side>,
    /// The map of ENABLE-FUNCTION-KEYS, if it is known.
    keys: Option<Vec<u8>>,
    has_sent_subcommand: Both<bool>,
}

impl DetState {
    pub fn new(
        dialect: Dialect,
        size: Size,
        agreement: Agreement,
        unknown: MaybeMissed,
    ) -> DetState {
        let mut state = DetState {
            dialect,
            screen: DetScreen::new(size),
            agreement,
            unknown,
            asked: Asked::default(),
            was_ever_asked: EverAsked::default(),
            message: None,
            suppression: Both::default(),
            macros: Both::default(),
            // The application begins, with no key enabled.
            turn: Some(Side::Server),
            keys: Some(Vec::new()),
            has_sent_subcommand: Both::default(),
        };
        if unknown.agreement {
            state.forget_turn_and_keys();
        }
        state
    }

    /// Forgets what missed bytes could have changed.
    pub fn forget_turn_and_keys(&mut self) {
        self.turn = None;
        self.keys = None;
    }

    /// Notes what a subcommand agrees or enables, whichever side sends it.
    #[inline(always)]
    pub fn follow(&mut self, from: Side, op: Op, parameters: &Parameters<'_>) {
        self.has_sent_subcommand[from] = true;
        match *parameters {
            Parameters::Facilities(facilities) => self.agreement.offer(from, facilities),
            Parameters::Verb(verb) if verb.name().is_some() => {
                let states = match op {
                    Op::SuppressProtection => &mut self.suppression,
                    _ => &mut self.macros,
                };
                states[verb.performer(from)].apply(from, verb.enables());
            }
            Parameters::KeyMap(map) => {
                self.keys = Some(map.0.iter().take(KeyMap::USEFUL_BYTES).copied().collect());
            }
            _ => {}
        }
    }

    /// A TRANSMIT subcommand, or READ-CURSOR.
    pub fn ask(&mut self, op: Op) {
        match op {
            Op::ReadCursor => self.asked.cursor = true,
            _ => self.asked.transmit = Some(op),
        }
        self.asked.at = self.screen.cursor;
        self.was_ever_asked.cursor |= op == Op::ReadCursor;
        self.was_ever_asked.fields |= matches!(op, Op::TransmitUnprotected | Op::TransmitModified);
    }

    pub fn go_ahead(&mut self, from: Side) {
        // With one direction missing, the other side's go-ahead is never seen.
        let is_peer_seen = !self.unknown.agreement || self.has_sent_subcommand[from.peer()];
        self.turn = is_peer_seen.then_some(from.peer());
    }

    /// Only RFC 1043 has a line discipline (section 5).
    pub fn is_out_of_turn(&self, side: Side) -> bool {
        self.dialect == Dialect::Rfc1043 && self.turn == Some(side.peer())
    }

    pub fn is_users_turn(&self) -> bool {
        self.turn == Some(Side::Client)
    }

    pub fn is_out_of_context(&self) -> bool {
        self.message.is_some()
    }

    pub fn is_protection_suppressed(&self) -> bool {
        self.suppression.iter().any(|state| state.is_on())
    }

    /// `None` if no key has been enabled, or nothing is known of the keys.
    pub fn key_map(&self) -> Option<KeyMap<'_>> {
        let map = self.keys.as_deref().filter(|map| !map.is_empty())?;
        Some(KeyMap(map))
    }

    /// `None` if the key is not enabled, or nothing is known of the keys.
    pub fn key_mode(&self, key: u8) -> Option<KeyMode> {
        self.key_map()?.mode(key)
    }

    /// Only RFC 1043 has the application enable keys (section 5, "Function keys").
    pub fn is_key_disabled(&self, key: u8) -> bool {
        self.dialect == Dialect::Rfc1043 && self.keys.is_some() && self.key_mode(key).is_none()
    }

    pub fn may_send_key(&self, key: u8) -> bool {
        self.missing_facility(Op::FunctionKey).is_none() && !self.is_key_disabled(key)
    }

    /// The facility that the subcommand needs, if it is known not to be agreed.
    #[inline(always)]
    pub fn missing_facility(&self, op: Op) -> Option<Facility> {
        let facility = op.facility(self.dialect)?;
        if self.agreement.has(facility, self.dialect) || self.unknown.agreement {
            return None;
        }
        let comes_with_protection = op == Op::DataTransmit && self.dialect == Dialect::Rfc732;
        if comes_with_protection && self.agreement.has(Facility::Protection, self.dialect) {
            return None;
        }
        Some(facility)
    }

    /// Before RFC 1043, a terminal formats "as if the bit had not been set" where that was not
    /// agreed (RFC 731, section 2). It has answered every earlier request by then.
    pub fn honoured(&self, attributes: Attributes) -> Attributes {
        if self.dialect == Dialect::Rfc1043 || self.unknown.agreement {
            return attributes;
        }
        attributes.limited_to(self.dialect, |facility| {
            self.agreement.has(facility, self.dialect) || self.agreement.is_asked_for(facility)
        })
    }

    /// What an RFC 1043 terminal sends if it has not been asked (section 5, "Form response").
    fn implied_transmit(&self) -> Op {
        // The answer to this one has a place for every field that the others may have.
        if self.unknown.agreement || self.agreement.has(Facility::Modified, Dialect::Rfc1043) {
            Op::TransmitModified
        } else if self.agreement.has(Facility::Protection, Dialect::Rfc1043) {
            Op::TransmitUnprotected
        } else {
            Op::TransmitScreen
        }
    }

    /// What the next RFC 1043 response must hold.
    pub fn due_transmit(&self) -> Op {
        self.asked
            .transmit
            .unwrap_or_else(|| self.implied_transmit())
    }

    /// Under RFC 1043, the cells outside every field are protected once protection is agreed.
    pub fn review_protection(&mut self) {
        let has_protection =
            self.unknown.agreement || self.agreement.has(Facility::Protection, self.dialect);
        self.screen.protects_outside = self.dialect == Dialect::Rfc1043 && has_protection;
    }

    pub fn footprint(&self) -> usize {
        self.screen.footprint() + self.message.as_ref().map_or(0, String::len)
    }
}

/// Why input that looks wrong may be right.
#[derive(Clone, Copy)]
pub struct Leniency {
    pub unknown: MaybeMissed,
    pub is_protection_suppressed: bool,
}

impl Leniency {
    pub fn of(state: &DetState) -> Leniency {
        Leniency {
            unknown: state.unknown,
            is_protection_suppressed: state.is_protection_suppressed(),
        }
    }
}
