//! The findings for what `net` has to say of a stream.

use crate::base::{Side, limits};
use crate::check::Rule;
use crate::net::StreamFault;

/// The rule and the message for a fault in the stream of `side`.
pub fn describe(fault: StreamFault, side: Side) -> (Rule, String) {
    match fault {
        StreamFault::Tls(failure) => (Rule::Encrypted, failure.to_string()),
        StreamFault::WaitingLimit => (
            Rule::LimitReached,
            "too much data was waiting behind a hole in the stream, so the hole counts as a gap"
                .into(),
        ),
        StreamFault::DialedOut => (
            Rule::RolesReversed,
            "the negotiation shows that the host made the connection, so the end that \
             listened is taken for the client; --roles normal undoes that"
                .into(),
        ),
        StreamFault::TooLate { bytes } => (
            Rule::LateBytes,
            format!(
                "{bytes} bytes arrived after what follows them had been decoded, and are left out"
            ),
        ),
        StreamFault::CopiesDiffer => (
            Rule::CopiesDiffer,
            format!(
                "this packet from the {side} has other bytes than an earlier one had for the same \
                 place in the stream; the earlier ones are decoded, but the {} may have taken these",
                side.peer()
            ),
        ),
        StreamFault::Skewed { shift } if shift.is_zero() => (
            Rule::DirectionsSkewed,
            format!(
                "some of the {side}'s packets were captured before those that they acknowledge, \
                 and are read after them"
            ),
        ),
        StreamFault::Skewed { shift } => (
            Rule::DirectionsSkewed,
            format!(
                "the {side}'s packets are stamped up to {:.3} s before those that they acknowledge; \
                 they are read after them, and their times are moved later to fit",
                shift.as_secs_f64().max(0.001)
            ),
        ),
    }
}

/// The message for the first `StreamEvent::Unordered` of a session.
pub fn of_unordered(side: Side) -> String {
    let consequence = match side {
        Side::Client => "they are not read, since nothing shows which of them are secret",
        Side::Server => "they are read out of order",
    };
    format!(
        "bytes from the {side} were captured too long after the answers to them (the limit is {} s, \
         or {} s live, or {} MiB); {consequence}",
        limits::SKEW.as_secs(),
        limits::LIVE_SKEW.as_secs(),
        limits::WAITING_BYTES_PER_DIRECTION >> 20
    )
}
