//! Makes a script ready to be played against a server, for the command and the library alike.

use regex::Regex;

use super::edit::{Edited, Setting, UnmatchedSetting, apply_settings};
use super::script::Script;
use super::shorten::{Stop, stop_at, stop_before};
use crate::base::{Side, Time};

/// How the replay is to depart from the recording.
pub struct Changes<'a> {
    pub until: Option<Time>,
    pub stop_before: Option<&'a Regex>,
    pub settings: &'a [Setting],
    pub unknown: UnmatchedSetting,
    /// Whether it will be sent to a server without TLS.
    pub is_sent_in_clear: bool,
}

pub struct Prepared {
    pub script: Script,
    pub edited: Edited,
    /// Why the replay may prove less, or give more away, than the user expects.
    pub cautions: Vec<String>,
    /// Whether `Changes::stop_before` has found its input.
    pub has_stop: bool,
}

/// Fails with the reason why the script cannot be played.
pub fn prepare(mut script: Script, changes: &Changes<'_>) -> Result<Prepared, String> {
    // The script comes to its end first, so that what is masked after that needs no value.
    if let Some(time) = changes.until {
        stop_at(&mut script, time);
    }
    let stop = changes
        .stop_before
        .and_then(|pattern| stop_before(&mut script, pattern));
    let mut cautions = script.review(Side::Client)?;
    if stop == Some(Stop::Early) {
        cautions.push(
            "the input for --stop-before was sent ahead, so the answers to those before it may go unchecked".into(),
        );
    }
    if script.is_decrypted && changes.is_sent_in_clear {
        cautions.push(
            "the recorded session was inside TLS, and without --tls it is played in the clear"
                .into(),
        );
    }
    if script.turns_of(Side::Server) == 0 {
        cautions.push("the server has no turn in what is played, so no screen is compared".into());
    }
    let edited = apply_settings(&mut script, changes.settings, changes.unknown)?;
    Ok(Prepared {
        script,
        edited,
        cautions,
        has_stop: stop.is_some(),
    })
}
