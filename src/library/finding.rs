//! A breach of a rule.

use std::path::PathBuf;
use std::time::SystemTime;

use super::event::Side;
use crate::base::PacketId;
use crate::check;

/// How grave a [`Finding`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Severity {
    /// A rule of the protocol is broken.
    Error,
    /// It is doubtful, or the results may be wrong.
    Warning,
    /// It is only worth knowing.
    Note,
}

/// A breach of a rule, or something that could not be read.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Finding {
    /// The number of its session.
    pub session: u64,
    /// Of the packet at which it was found.
    pub time: SystemTime,
    /// That packet's number.
    pub packet: u64,
    /// That packet's file, if several are read.
    pub file: Option<PathBuf>,
    /// The side at fault, or that it is about.
    pub from: Option<Side>,
    /// How grave it is.
    pub severity: Severity,
    /// The rule's id, as `docs/rules.md` lists it.
    pub rule: &'static str,
    /// What happened, in words.
    pub message: String,
    /// Where an RFC has the rule.
    pub reference: Option<&'static str>,
    /// The code of the ERROR that was due or was sent, as RFC 1043 numbers it.
    pub det_error: Option<u8>,
    /// For an ERROR on the wire, the packet of the subcommand that it is about.
    pub cause_packet: Option<u64>,
    /// That packet's file, if several are read.
    pub cause_file: Option<PathBuf>,
}

impl Finding {
    pub(super) fn of(finding: &check::Finding) -> Finding {
        Finding {
            session: finding.session,
            time: finding.at.time.to_system_time(),
            packet: finding.at.packet.number,
            file: finding.at.packet.path(),
            from: finding.from.map(Side::of),
            severity: match finding.severity() {
                check::Severity::Error => Severity::Error,
                check::Severity::Warning => Severity::Warning,
                check::Severity::Note => Severity::Note,
            },
            rule: finding.rule.id(),
            message: finding.message.clone(),
            reference: finding.reference(),
            det_error: finding.det_error.map(|error| error.0),
            cause_packet: finding.cause_packet.map(|packet| packet.number),
            cause_file: finding.cause_packet.and_then(PacketId::path),
        }
    }
}
