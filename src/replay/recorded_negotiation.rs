//! The negotiation in a script, with each of our messages tied to the peer's that it reacts to.

use foldhash::HashMap;

use crate::base::Side;
use crate::decode::{NegotiationMessage, Statement, Topic};
use crate::event::OwnedEvent;
use crate::wire::telnet::{Options, Role, TokenKind};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ItemProgress {
    Due,
    /// The peer's was received, or ours was sent.
    Done,
    /// No longer waited for.
    Waived,
}

pub struct NegotiationItem {
    /// Of its event, in the script.
    pub index: usize,
    pub message: NegotiationMessage,
    pub is_mine: bool,
    /// For one of ours, the position among the items of the peer's that it reacts to.
    pub trigger: Option<usize>,
    pub progress: ItemProgress,
}

/// In the script's order.
pub fn items(events: &[OwnedEvent], me: Side) -> Vec<NegotiationItem> {
    let mut matcher = Matcher {
        me,
        items: Vec::new(),
        options: Options::default(),
        unanswered: HashMap::default(),
        latest: HashMap::default(),
    };
    for (index, event) in events.iter().enumerate() {
        matcher.add(index, event);
    }
    matcher.items
}

struct Matcher {
    me: Side,
    items: Vec<NegotiationItem>,
    options: Options,
    /// For each topic, the peer's items that have had no reaction.
    unanswered: HashMap<Topic, Vec<usize>>,
    /// For each topic, the peer's latest item since our last input.
    latest: HashMap<Topic, usize>,
}

impl Matcher {
    fn add(&mut self, index: usize, event: &OwnedEvent) {
        let is_mine = event.head.from == self.me;
        let Some(message) = NegotiationMessage::of(&event.borrow()) else {
            if is_mine {
                self.latest.clear();
            }
            return;
        };
        // Only an option's own verbs say whether they ask or answer.
        let role = match event.kind {
            TokenKind::Negotiation(verb, option) => {
                Some(self.options.apply(event.head.from, verb, option))
            }
            _ => None,
        };
        let mut trigger = None;
        if is_mine {
            trigger = self.trigger_of(message, role);
        } else {
            if matches!(role, None | Some(Role::Request)) {
                self.unanswered
                    .entry(message.topic)
                    .or_default()
                    .push(self.items.len());
            }
            self.latest.insert(message.topic, self.items.len());
        }
        self.items.push(NegotiationItem {
            index,
            message,
            is_mine,
            trigger,
            progress: ItemProgress::Due,
        });
    }

    fn trigger_of(&mut self, message: NegotiationMessage, role: Option<Role>) -> Option<usize> {
        let performer =
            |message: NegotiationMessage, sender| message.verb().map(|verb| verb.performer(sender));
        let is_answered_by_it = |&item: &usize| {
            performer(self.items[item].message, self.me.peer()) == performer(message, self.me)
        };
        if matches!(role, None | Some(Role::Answer))
            && let Some(unanswered) = self.unanswered.get_mut(&message.topic)
            && let Some(at) = unanswered.iter().position(is_answered_by_it)
        {
            return Some(unanswered.remove(at));
        }
        match message.statement {
            // Such as the size that follows WILL NAWS.
            Statement::Parameters(_) | Statement::Proposal(_) => {
                self.latest.get(&message.topic).copied()
            }
            Statement::Verb(_) | Statement::Offer => None,
        }
    }
}
