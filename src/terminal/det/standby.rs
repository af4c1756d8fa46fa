//! DET while it is off: watches for the event that turns it on.

use super::screen::DetScreen;
use crate::base::Side;
use crate::check::Rule;
use crate::terminal::context::Context;
use crate::terminal::form_frames::FrameCutter;
use crate::terminal::interface::Takeover;
use crate::terminal::telnet_state::Input;
use crate::wire::det::{Agreement, Parameters, Subcommand};
use crate::wire::telnet::{Kind, TelnetOption};

#[derive(Clone, Default)]
pub struct Standby {
    /// Facilities that were offered before DET was agreed.
    pub(super) agreement: Option<Box<Agreement>>,
    /// From when DET was last on, so that turning it on again does not repeat a frame.
    pub(super) cutter: FrameCutter<DetScreen>,
    has_reported: bool,
}

impl Standby {
    pub(super) fn after(cutter: FrameCutter<DetScreen>) -> Standby {
        Standby {
            cutter,
            ..Standby::default()
        }
    }

    /// Whether the event may turn DET on or off.
    #[inline(always)]
    pub fn may_switch(kind: Kind, is_on: bool) -> bool {
        match kind {
            Kind::Negotiation(_, TelnetOption::DET) => true,
            Kind::Subnegotiation(TelnetOption::DET, _) => !is_on,
            _ => false,
        }
    }

    /// Returns how DET comes to be on, if it is from this event onwards.
    #[inline(always)]
    pub fn watch(&mut self, input: Input<'_>, context: &mut Context<'_>) -> Option<Takeover> {
        match input {
            Input::Negotiation(negotiation) => {
                let is_agreed = negotiation.option == TelnetOption::DET && negotiation.turns_on;
                is_agreed.then_some(Takeover::Seen)
            }
            Input::Subnegotiation(TelnetOption::DET, body) => self.early_subcommand(body, context),
            _ => None,
        }
    }

    fn early_subcommand(&mut self, body: &[u8], context: &mut Context<'_>) -> Option<Takeover> {
        let subcommand = Subcommand::parse(body, context.head.dialect);
        let coverage = context.telnet().coverage;
        if coverage.has_missed_bytes() {
            return Some(Takeover::Missed);
        }
        let states = context.telnet().options.get(TelnetOption::DET);
        let is_refused = states.iter().any(|state| state.is_declined());
        // Each direction's first bytes may simply have come before the other's.
        let is_excused = coverage.is_partial() && !is_refused;
        if !is_excused && !self.has_reported {
            self.has_reported = true;
            let name = subcommand.name();
            context.report(
                Rule::DetNotNegotiated,
                format_args!("{name} is sent while DET is not agreed"),
            );
        }
        if is_refused {
            return None;
        }
        // An answer may still come, and a server sends these early to save a round trip.
        if let Parameters::Facilities(facilities) = subcommand.parameters
            && coverage.has_heard(Side::Server)
        {
            self.agreement
                .get_or_insert_default()
                .offer(context.head.from, facilities);
            return None;
        }
        Some(if is_excused {
            Takeover::Missed
        } else {
            Takeover::Seen
        })
    }

    pub fn footprint(&self) -> usize {
        self.cutter.footprint()
    }

    pub fn forget_screen(&mut self) {
        self.cutter = FrameCutter::default();
    }
}
