//! RFC 1043's rules on the Telnet options around DET (section 5).

use crate::base::Side;
use crate::check::Rule;
use crate::terminal::context::Context;
use crate::wire::telnet::{OptionState, TelnetOption};

pub const CONFLICTING: [TelnetOption; 3] = [
    TelnetOption::ECHO,
    TelnetOption::SUPPRESS_GO_AHEAD,
    TelnetOption::BINARY,
];

pub fn check(context: &mut Context<'_>) {
    let coverage = context.telnet().coverage;
    if coverage.has_missed_bytes() || !coverage.has_heard(Side::Client) {
        return;
    }
    for option in CONFLICTING {
        let states = context.telnet().options.get(option);
        if let Some(side) = [Side::Server, Side::Client]
            .into_iter()
            .find(|&side| states[side].is_on())
        {
            context.report_on(
                side,
                Rule::ConflictingOption,
                format_args!("{option} is on, and should be refused or ended while DET is"),
            );
        }
    }
    let options = &context.telnet().options;
    let is_one_way =
        options.is_on_either_way(TelnetOption::DET) && !options.is_on_both_ways(TelnetOption::DET);
    if is_one_way && !options.get(TelnetOption::DET).iter().any(awaits_answer) {
        context.report(
            Rule::DetOneDirection,
            format_args!("DET is agreed in one direction, and RFC 1043 needs both"),
        );
    }
}

fn awaits_answer(state: &OptionState) -> bool {
    state.is_wanted_by(Side::Client) || state.is_wanted_by(Side::Server)
}
