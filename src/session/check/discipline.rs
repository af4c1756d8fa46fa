//! RFC 1043's rules on who may speak, and on the options that conflict with DET (section 5).

use std::fmt;

use crate::base::Side;
use crate::check::Rule;
use crate::session::context::Context;
use crate::telnet::{Options, TelnetOption};

#[derive(Clone, Debug, Default)]
pub struct Turn {
    /// Who has the go-ahead, if that is known.
    holder: Option<Side>,
    is_reported: bool,
}

impl Turn {
    pub fn held_by(holder: Option<Side>) -> Turn {
        Turn {
            holder,
            is_reported: false,
        }
    }

    #[inline]
    pub fn is_against(&self, side: Side) -> bool {
        self.holder == Some(side.peer()) && !self.is_reported
    }

    /// Reports once a turn, since one slip is followed by a whole form.
    pub fn breach(&mut self, what: impl fmt::Display, context: &mut Context<'_>) {
        self.is_reported = true;
        context.report(
            Rule::OutOfTurn,
            format_args!(
                "{what} is sent while the {} has the go-ahead",
                context.head.from.peer()
            ),
        );
    }
}

/// Called at a go-ahead, by when the sides have had their chance to turn these off.
pub fn conflicting_options(options: &Options, is_in_doubt: bool, context: &mut Context<'_>) {
    for option in [
        TelnetOption::ECHO,
        TelnetOption::SUPPRESS_GO_AHEAD,
        TelnetOption::BINARY,
    ] {
        if let Some(side) = [Side::Server, Side::Client]
            .into_iter()
            .find(|&side| options.get(option)[side].is_on() && !is_in_doubt)
        {
            context.report_on(
                side,
                Rule::ConflictingOption,
                format_args!("{option} is on, and should be refused or ended while DET is"),
            );
        }
    }
    if !is_in_doubt
        && options.is_on_either_way(TelnetOption::DET)
        && !options.is_on_both_ways(TelnetOption::DET)
    {
        let is_pending = options
            .get(TelnetOption::DET)
            .iter()
            .any(|state| Side::BOTH.into_iter().any(|side| state.is_wanted_by(side)));
        if !is_pending {
            context.report(
                Rule::DetOneDirection,
                format_args!("DET is agreed in one direction, and RFC 1043 needs both"),
            );
        }
    }
}
