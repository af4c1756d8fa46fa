//! The options that choose among the rows of a list, or the events of a timeline.

use clap::Args;

use crate::output::{GivenTime, Period, RowFilter, Users};
use crate::screen::Search;

#[derive(Args)]
pub struct PeriodChoice {
    /// Only from this time on: RFC 3339, HH:MM:SS in UTC, or seconds from the first session's start
    #[arg(long, value_name = "TIME", help_heading = "Filtering")]
    since: Option<GivenTime>,
    /// Only up to this time
    #[arg(long, value_name = "TIME", help_heading = "Filtering")]
    until: Option<GivenTime>,
}

impl PeriodChoice {
    pub fn period(&self) -> Period {
        Period {
            since: self.since,
            until: self.until,
        }
    }
}

/// For a command whose results are whole sessions.
#[derive(Args)]
pub struct UserChoice {
    /// Only sessions in which this user logged in, or tried to; may repeat
    #[arg(
        long = "user",
        value_name = "NAME",
        allow_hyphen_values = true,
        help_heading = "Filtering"
    )]
    users: Vec<String>,
}

impl UserChoice {
    pub fn users(&self) -> Users {
        Users::new(&self.users)
    }
}

#[derive(Args)]
pub struct RowChoice {
    /// Only the rows of this user; may repeat
    #[arg(
        long = "user",
        value_name = "NAME",
        allow_hyphen_values = true,
        help_heading = "Filtering"
    )]
    users: Vec<String>,
    /// Only rows with this text; case counts only if it has a capital
    #[arg(
        long,
        value_name = "TEXT",
        allow_hyphen_values = true,
        help_heading = "Filtering"
    )]
    grep: Option<String>,
    #[command(flatten)]
    period: PeriodChoice,
}

impl RowChoice {
    pub fn filter(&self) -> RowFilter {
        let text = self.grep.as_deref().map(Search::new);
        RowFilter::new(Users::new(&self.users), text, self.period.period())
    }
}
