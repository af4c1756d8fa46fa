//! What turns DET on and off.

use super::dispatch::negotiated_size;
use super::repaint::repaint;
use super::state::{DetState, MaybeMissed};
use super::terminal::DetTerminal;
use crate::base::encoding::Encoding;
use crate::base::{Side, Size};
use crate::check::Rule;
use crate::decode::{Protocol, TerminalInput};
use crate::event::{Event, Head, OwnedEvent};
use crate::form::{Offer, Outline, OutlineDetail};
use crate::secrets::ClientInput;
use crate::sink::{Needs, Secrets};
use crate::terminal::context::Context;
use crate::terminal::form_frames::FrameCutter;
use crate::terminal::interface::{FormTerminal, Takeover};
use crate::wire::det::{Agreement, Dialect, Parameters, Subcommand};
use crate::wire::telnet::{Role, TelnetOption, TokenKind};

/// While it is off, its state holds only the facilities that are offered early.
impl Default for DetTerminal {
    fn default() -> DetTerminal {
        let state = DetState::new(
            Dialect::Rfc1043,
            Size::default(),
            Agreement::default(),
            MaybeMissed::default(),
        );
        DetTerminal::new(state, FrameCutter::default())
    }
}

impl FormTerminal for DetTerminal {
    fn protocol(&self) -> Protocol {
        Protocol::Det
    }

    fn offer(&self) -> Offer {
        self.offer_of(&self.state_at_response().screen)
    }

    fn outline(&self, detail: OutlineDetail) -> Outline {
        self.state_at_response().screen.outline(detail)
    }

    fn repaint(&self, like: &Head) -> Vec<OwnedEvent> {
        repaint(&self.state, like)
    }

    fn is_within_response(&self) -> bool {
        self.response.has_begun()
    }

    fn is_needed_for(input: TerminalInput<'_>, _: Side) -> bool {
        is_agreement(input) || matches!(input, TerminalInput::Subnegotiation(TelnetOption::DET, _))
    }

    fn may_switch(event: &Event<'_>, is_on: bool) -> bool {
        match event.token.kind {
            TokenKind::Negotiation(_, TelnetOption::DET) => true,
            TokenKind::Subnegotiation(TelnetOption::DET, _) => !is_on,
            _ => false,
        }
    }

    fn watch(&mut self, input: TerminalInput<'_>, context: &mut Context<'_>) -> Option<Takeover> {
        match input {
            TerminalInput::Subnegotiation(TelnetOption::DET, body) => {
                self.early_subcommand(body, context)
            }
            _ => is_agreement(input).then_some(Takeover::Seen),
        }
    }

    fn turn_on(&mut self, takeover: Takeover, early_keys: &[u8], context: &mut Context<'_>) {
        let telnet = context.telnet();
        let unknown = MaybeMissed {
            agreement: takeover == Takeover::Missed,
            screen: takeover == Takeover::Missed,
            size: telnet.coverage.is_partial() && !telnet.size.is_known(),
        };
        let state = DetState::new(
            context.head.dialect,
            negotiated_size(context),
            std::mem::take(&mut self.state.agreement),
            unknown,
        );
        *self = DetTerminal::new(state, std::mem::take(&mut self.cutter));
        // Those keys are in earlier events, which have been judged and marked already.
        let needs = Needs {
            secrets: Secrets::Ignore,
            findings: false,
            ..context.needs()
        };
        self.data(early_keys, Encoding::Utf8, &mut context.with_needs(needs));
    }

    fn is_turned_off_by(&self, input: TerminalInput<'_>, context: &Context<'_>) -> bool {
        let TerminalInput::Negotiation(negotiation) = input else {
            return false;
        };
        if negotiation.option != TelnetOption::DET || negotiation.verb.enables() {
            return false;
        }
        // Refusing the second direction leaves the first one on.
        let is_still_on = context.telnet().options.is_on_either_way(TelnetOption::DET);
        negotiation.role != Role::Redundant && !(negotiation.is_refusal && is_still_on)
    }

    fn turn_off(&mut self) {
        *self = DetTerminal {
            // So that turning it on again does not repeat a frame.
            cutter: std::mem::take(&mut self.cutter),
            ..DetTerminal::default()
        };
    }

    fn typing(&self) -> ClientInput {
        ClientInput::Forms
    }
}

impl DetTerminal {
    /// As it will be once a response begins.
    fn state_at_response(&self) -> DetState {
        let mut state = self.state.clone();
        state.review_protection();
        state
    }

    /// Takes a subcommand that comes while DET is off.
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
        if !is_excused && !self.has_reported_early_use {
            self.has_reported_early_use = true;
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
            self.state.agreement.offer(context.head.from, facilities);
            return None;
        }
        Some(if is_excused {
            Takeover::Missed
        } else {
            Takeover::Seen
        })
    }
}

fn is_agreement(input: TerminalInput<'_>) -> bool {
    matches!(input, TerminalInput::Negotiation(negotiation) if negotiation.option == TelnetOption::DET && negotiation.turns_on)
}
