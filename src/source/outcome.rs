//! What there is to know about the input, once it has been read.

use super::problem::Problem;
use crate::base::{TimeSpan, counted, limits};
use crate::net::{KeyLogTrouble, TrafficCounts};
use crate::session::SessionChoice;

pub struct ReadOutcome {
    pub counts: TrafficCounts,
    pub sessions: u64,
    /// Of all packets, and of the records of traces.
    pub span: Option<TimeSpan>,
    pub problems: Vec<Problem>,
    /// For a tap, the packets that the kernel had no room for.
    pub dropped: Option<u64>,
    /// Whether a file has had to wait for others to end.
    pub has_delayed_files: bool,
    pub key_log_trouble: Option<KeyLogTrouble>,
    /// Whether the input was read to its end.
    pub is_complete: bool,
}

impl ReadOutcome {
    pub fn has_failed(&self) -> bool {
        self.problems.iter().any(|problem| !problem.is_warning())
    }

    pub fn is_all_read(&self) -> bool {
        self.is_complete && !self.has_failed()
    }

    /// What we had no room for, or were given too late.
    pub fn losses(&self) -> Vec<String> {
        let mut losses = Vec::new();
        if self.counts.evicted > 0 {
            let connections = counted(self.counts.evicted, "connection");
            losses.push(format!(
                "{connections} given up to stay within the limit on open connections"
            ));
        }
        if self.counts.unmatched > 0 {
            let connections = counted(self.counts.unmatched, "connection");
            losses.push(format!(
                "more than the limit of {} connections have the same addresses and ports, so \
                 {connections} may be split between tunnels or files",
                limits::NAMESAKES
            ));
        }
        if self.has_delayed_files {
            losses.push(format!(
                "more files overlap in time than the limit of {} large ones, or some thousands of \
                 small ones, so some were read later than their times say",
                limits::OPEN_FILES_BYTES / limits::OPEN_FILE_BYTES
            ));
        }
        if self.counts.overly_renumbered > 0 {
            let connections = counted(self.counts.overly_renumbered, "connection");
            losses.push(format!(
                "{connections} came with more than the limit of {} sets of sequence numbers, and \
                 may be split, or have false gaps",
                limits::NUMBERINGS
            ));
        }
        if self.counts.displaced > 0 {
            let sessions = counted(self.counts.displaced, "session");
            losses.push(format!(
                "{sessions} gave way to data with the same ports, other sequence numbers and no \
                 SYN; if those are a firewall's copies, they began past the limit of {} segments, \
                 and one connection is split",
                limits::COMPARED_SEGMENTS
            ));
        }
        match self.key_log_trouble {
            Some(KeyLogTrouble::Full) => losses.push(format!(
                "only the first {} TLS secrets are used, which is the limit",
                limits::TLS_SECRETS
            )),
            Some(KeyLogTrouble::Late) => losses.push(
                "the capture has TLS secrets after sessions that lacked theirs; \
                 name the same file with --keylog to have them read first"
                    .into(),
            ),
            None => {}
        }
        losses
    }

    /// Says so if the whole input lacks one of these sessions.
    pub fn missing_session(&self, chosen: &SessionChoice) -> Option<String> {
        let missing = chosen.first_missing(self.sessions)?;
        let sessions = counted(self.sessions, "session");
        self.is_complete
            .then(|| format!("there is no session {missing}: the capture has {sessions}"))
    }
}
