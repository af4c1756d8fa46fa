//! Tells a loop of negotiation from a peer that only asks a lot.

use foldhash::HashMap;

use crate::decode::{NegotiationMessage, Topic};
use crate::wire::telnet::TelnetOption;

/// How often the same request is answered, with no data and no other request on its topic between.
const REPEATS: u16 = 8;
/// How many requests on one topic are answered with no data between, however they alternate.
const REQUESTS: u16 = 200;

#[derive(Default)]
pub struct LoopGuard {
    /// Since the last data.
    topics: HashMap<Topic, RepeatedRequest>,
}

struct RepeatedRequest {
    latest: NegotiationMessage,
    repeats: u16,
    count: u16,
}

impl LoopGuard {
    pub fn note_content(&mut self) {
        self.topics.clear();
    }

    /// Counts a request, and returns whether it is to be answered.
    pub fn admits(&mut self, message: NegotiationMessage) -> bool {
        // Each timing mark is a new question, and its answer provokes no other (RFC 860).
        if message.topic == Topic::Option(TelnetOption::TIMING_MARK) {
            return true;
        }
        let first = RepeatedRequest {
            latest: message,
            repeats: 0,
            count: 0,
        };
        let requests = self.topics.entry(message.topic).or_insert(first);
        if requests.latest != message {
            requests.latest = message;
            requests.repeats = 0;
        }
        requests.repeats = requests.repeats.saturating_add(1);
        requests.count = requests.count.saturating_add(1);
        requests.repeats <= REPEATS && requests.count <= REQUESTS
    }
}
