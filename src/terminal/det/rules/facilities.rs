//! The rules on exchanging facilities: each request has one reply (RFC 731 and 1043, section 5).

use crate::base::{Both, Side};
use crate::check::Rule;
use crate::terminal::context::Context;
use crate::terminal::det::state::DetState;
use crate::wire::det::{Class, Facilities};

/// How often each side repeats one map, with nothing else between, in what is called a loop.
const LOOP_MESSAGES: u8 = 5;

#[derive(Clone, Debug, Default)]
pub struct FacilitiesCheck {
    /// In the order of `Class::ALL`, and by the side that sends the map.
    exchanges: [Both<ExchangeSeen>; Class::ALL.len()],
    /// Whether none of them has anything to follow, which spares looking at each for every event.
    is_idle: bool,
}

#[derive(Clone, Copy, Debug, Default)]
struct ExchangeSeen {
    /// The side's latest map, and how often it has come in a row.
    map: u16,
    repeats: u8,
    /// Whether the side has sent GA since its request. What the peer sends after that cannot have
    /// crossed the request on the wire.
    has_passed_turn: bool,
    /// Whether the peer has sent something else, which may have crossed it.
    is_crossed: bool,
    /// Whether the lack of a reply has been reported, or has a reason.
    is_settled: bool,
}

impl FacilitiesCheck {
    fn exchange(&mut self, class: Class) -> &mut Both<ExchangeSeen> {
        &mut self.exchanges[class as usize]
    }

    pub fn map(&mut self, map: Facilities, state: &DetState, context: &mut Context<'_>) {
        self.is_idle = false;
        let from = context.head.from;
        let sides = self.exchange(map.class);
        let repeats = if sides[from].map == map.bits {
            sides[from].repeats
        } else {
            0
        };
        if !state.agreement.is_asking(from, map.class) {
            sides[from] = ExchangeSeen::default();
        }
        sides[from].map = map.bits;
        sides[from].repeats = repeats.saturating_add(1);
        let fewest = sides[from].repeats.min(sides[from.peer()].repeats);
        if fewest == LOOP_MESSAGES && sides[from].repeats == LOOP_MESSAGES {
            let op = map.class.op();
            let message = format_args!(
                "each side has sent the same {op} {LOOP_MESSAGES} times with nothing between"
            );
            context.report(Rule::NegotiationLoop, message);
        }
        // Whoever leaves the loop is not to blame for the last request.
        sides[from].is_settled |= fewest >= LOOP_MESSAGES;
    }

    /// The sender of the event has complained of its peer's map.
    pub fn error(&mut self, class: Class, from: Side) {
        self.exchange(class)[from.peer()].is_settled = true;
    }

    /// The event is part of a form or a response.
    #[inline(always)]
    pub fn content(&mut self, state: &DetState, context: &mut Context<'_>) {
        if !self.is_idle {
            self.follow_content(state, context);
        }
    }

    fn follow_content(&mut self, state: &DetState, context: &mut Context<'_>) {
        self.is_idle = true;
        for class in Class::ALL {
            for asker in Side::BOTH {
                let exchange = &mut self.exchanges[class as usize][asker];
                exchange.repeats = 0;
                if !exchange.is_waiting(class, asker, state) {
                    continue;
                }
                self.is_idle = false;
                if context.head.from == asker.peer() {
                    exchange.is_crossed = true;
                    if exchange.has_passed_turn {
                        exchange.report(class, asker, context);
                    }
                }
            }
        }
    }

    pub fn go_ahead(&mut self, from: Side) {
        for sides in &mut self.exchanges {
            sides[from].has_passed_turn = true;
        }
    }

    /// What crossed a request was never followed by the reply.
    pub fn leave(&mut self, state: &DetState, context: &mut Context<'_>) {
        for class in Class::ALL {
            for asker in Side::BOTH {
                let exchange = &mut self.exchange(class)[asker];
                if exchange.is_crossed && exchange.is_waiting(class, asker, state) {
                    exchange.report(class, asker, context);
                }
            }
        }
    }
}

impl ExchangeSeen {
    fn is_waiting(&self, class: Class, asker: Side, state: &DetState) -> bool {
        !self.is_settled && !state.unknown.agreement && state.agreement.is_asking(asker, class)
    }

    fn report(&mut self, class: Class, asker: Side, context: &mut Context<'_>) {
        self.is_settled = true;
        let (peer, op) = (asker.peer(), class.op());
        let message = format_args!("the {peer} passes over {op}, and sends something else");
        context.report_on(peer, Rule::RequestUnanswered, message);
    }
}
