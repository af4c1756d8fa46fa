//! The options that choose among a session's frames.

use std::ops::RangeInclusive;

use clap::Args;

use super::range::parse_range;
use crate::output::GivenTime;
use crate::output::selection::Selection;
use crate::screen::Search;

#[derive(Args, Default)]
#[command(next_help_heading = "Choosing frames")]
pub struct FrameChoice {
    /// Only this frame of each session, or a range such as 3-7
    #[arg(long, value_name = "N", value_parser = parse_range)]
    frame: Option<RangeInclusive<u64>>,
    /// Only the last frame of each session, or the last that matches
    #[arg(long)]
    last: bool,
    /// The frame on show at this time: RFC 3339, HH:MM:SS in UTC, or seconds from the first
    /// session's start
    #[arg(long, value_name = "TIME")]
    at: Option<GivenTime>,
    /// Only frames, or lines of a transcript, that show this text; case counts only if it has a capital
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    grep: Option<String>,
}

impl FrameChoice {
    pub fn picks_by_place(&self) -> bool {
        self.frame.is_some() || self.last || self.at.is_some()
    }

    pub fn search(&self) -> Option<Search> {
        self.grep.as_deref().map(Search::new)
    }

    pub fn selection(&self) -> Selection {
        Selection::new(self.frame.clone(), self.last, self.at, self.grep.clone())
    }
}
