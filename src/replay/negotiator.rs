//! Negotiates as the recorded side did. While the peer keeps to the recording, so do we, byte for
//! byte. Once it departs from it, each request is answered as it comes.

use foldhash::HashSet;

use super::loops::LoopGuard;
use super::proposals::Proposals;
use super::recorded_negotiation::{self, ItemProgress, NegotiationItem};
use crate::base::Side;
use crate::decode::{Negotiated, NegotiationMessage, Statement, Topic, is_content};
use crate::event::{Event, Head, OwnedEvent};
use crate::wire::telnet::Verb;

pub enum Reply {
    /// The script's event with this index.
    Recorded(usize),
    Improvised(Vec<u8>),
}

pub struct Negotiator {
    me: Side,
    items: Vec<NegotiationItem>,
    /// No item of the peer's before this one is due.
    first_due: usize,
    has_departed: bool,
    live: Negotiated,
    /// Every topic that the peer has spoken of.
    heard: HashSet<Topic>,
    loops: LoopGuard,
    proposals: Proposals,
    /// The index of our latest event that has had its turn.
    position: usize,
}

impl Negotiator {
    pub fn new(events: &[OwnedEvent], me: Side) -> Self {
        Negotiator {
            me,
            items: recorded_negotiation::items(events, me),
            first_due: 0,
            has_departed: false,
            live: Negotiated::default(),
            heard: HashSet::default(),
            loops: LoopGuard::default(),
            proposals: Proposals::new(events, me),
            position: 0,
        }
    }

    /// Whether the live negotiation has gone another way than the recorded one.
    pub fn has_departed(&self) -> bool {
        self.has_departed
    }

    /// The recording is followed no further, so each request is answered as it comes.
    pub fn depart(&mut self) {
        self.has_departed = true;
    }

    /// The bytes to send for a recorded event of ours, if it repeats what the live peer has said
    /// otherwise.
    pub fn fitted(&self, event: &OwnedEvent) -> Option<Vec<u8>> {
        self.proposals.fitted(event)
    }

    fn item_at(&self, index: usize) -> Option<usize> {
        self.items
            .binary_search_by_key(&index, |item| item.index)
            .ok()
    }

    fn is_done(&self, item: usize) -> bool {
        self.items[item].progress == ItemProgress::Done
    }

    /// The peer's first item that is still waited for.
    fn next_due(&mut self) -> Option<usize> {
        loop {
            let item = self.items.get(self.first_due)?;
            if !item.is_mine && item.progress == ItemProgress::Due {
                return Some(self.first_due);
            }
            self.first_due += 1;
        }
    }

    fn next_due_before(&mut self, index: usize) -> Option<usize> {
        self.next_due()
            .filter(|&item| self.items[item].index < index)
    }

    /// Whether our event at `index` only answers the peer.
    pub fn is_answer(&self, index: usize) -> bool {
        self.item_at(index)
            .is_some_and(|item| self.items[item].trigger.is_some())
    }

    /// Whether the peer has said what it had said before `index`, or its like.
    pub fn is_ready_for(&mut self, index: usize) -> bool {
        while let Some(item) = self.next_due_before(index) {
            if !self.has_departed || !self.heard.contains(&self.items[item].message.topic) {
                return false;
            }
            self.items[item].progress = ItemProgress::Waived;
        }
        true
    }

    /// The peer has fallen silent: it may be waiting for us. Stops waiting for what it had said
    /// before `index`.
    pub fn break_deadlock(&mut self, index: usize) -> Vec<Reply> {
        while let Some(item) = self.next_due_before(index) {
            self.items[item].progress = ItemProgress::Waived;
            self.has_departed = true;
        }
        let replies = self.take_owed();
        if !replies.is_empty() {
            self.has_departed = true;
        }
        replies
    }

    /// Our recorded reactions to what the peer has said, ahead of their turn.
    fn take_owed(&mut self) -> Vec<Reply> {
        let mut replies = Vec::new();
        for item in 0..self.items.len() {
            let is_asked = self.items[item]
                .trigger
                .is_some_and(|trigger| self.is_done(trigger));
            if is_asked && !self.is_done(item) {
                self.items[item].progress = ItemProgress::Done;
                replies.push(Reply::Recorded(self.current(&self.items[item])));
            }
        }
        replies
    }

    /// The index of the event to send for one of our items. A size may have changed since.
    fn current(&self, item: &NegotiationItem) -> usize {
        if !item.message.topic.is_size() || item.message.verb().is_some() {
            return item.index;
        }
        let is_past_size = |other: &&NegotiationItem| {
            other.message == item.message && other.index <= self.position
        };
        let latest = self.mine(item.message.topic).rfind(is_past_size);
        latest.map_or(item.index, |latest| latest.index.max(item.index))
    }

    /// Our event at `index` has its turn. Returns whether it is to be sent.
    pub fn take_turn(&mut self, index: usize) -> bool {
        self.position = index;
        let Some(item) = self.item_at(index) else {
            return true;
        };
        let is_unasked = self.items[item]
            .trigger
            .is_some_and(|trigger| !self.is_done(trigger));
        if is_unasked || self.is_done(item) {
            return false;
        }
        self.items[item].progress = ItemProgress::Done;
        true
    }

    /// Whether a recorded event of ours still makes sense, as things stand.
    pub fn still_fits(&self, event: &OwnedEvent) -> bool {
        match NegotiationMessage::of(&event.borrow()) {
            Some(message) if self.has_departed => self.live.allows(message, self.me),
            _ => true,
        }
    }

    /// Follows a live event from either side, and gives what must be said at once.
    pub fn observe(&mut self, event: &Event<'_>) -> Vec<Reply> {
        let Some(message) = NegotiationMessage::of(event) else {
            if is_content(event) {
                self.loops.note_content();
            }
            return Vec::new();
        };
        self.proposals.follow(event);
        let wants_answer = self.live.follow(event);
        if event.head.from == self.me {
            return Vec::new();
        }
        self.heard.insert(message.topic);
        let recorded = self.find_recorded(message);
        if !self.has_departed {
            return Vec::new();
        }
        let mut replies = Vec::new();
        let is_covered = recorded.is_some_and(|item| self.has_recorded_reaction(item));
        if wants_answer && !is_covered && self.loops.admits(message) {
            replies = self.improvise(message, event);
        }
        if !wants_answer && recorded.is_none() {
            replies.extend(self.withdraw(message, event.head));
        }
        replies.extend(self.take_owed());
        replies
    }

    /// Takes our request back, if the peer grants what the recorded one refused and we cannot use
    /// it.
    fn withdraw(&self, message: NegotiationMessage, head: &Head) -> Option<Reply> {
        let verb = message.verb().filter(|verb| verb.enables())?;
        let was_granted = |item: &NegotiationItem| !item.is_mine && item.message == message;
        if !message.topic.changes_records() || self.items.iter().any(was_granted) {
            return None;
        }
        let no = Verb::new(self.me, verb.performer(self.me.peer()), false);
        message.answer_with(no, head.dialect).map(Reply::Improvised)
    }

    /// Marks the recorded item that the peer's live message is. Any but the next is a departure.
    fn find_recorded(&mut self, message: NegotiationMessage) -> Option<usize> {
        let next = self
            .next_due()
            .filter(|&item| self.items[item].message == message);
        if next.is_none() {
            self.has_departed = true;
        }
        let is_same = |item: &NegotiationItem| {
            !item.is_mine && item.message == message && item.progress != ItemProgress::Done
        };
        let item = if self.has_departed {
            self.items.iter().position(is_same)
        } else {
            next
        }?;
        self.items[item].progress = ItemProgress::Done;
        Some(item)
    }

    /// Whether the recording shows what to do about the peer's item.
    fn has_recorded_reaction(&self, item: usize) -> bool {
        let message = self.items[item].message;
        // An option's parameters may need no answer at all.
        if let Statement::Parameters(_) | Statement::Proposal(_) = message.statement {
            return true;
        }
        // What was an answer in the recording may be a request now.
        let is_answer = |own: &NegotiationItem| {
            own.trigger == Some(item) && own.message.verb().is_some() == message.verb().is_some()
        };
        self.items.iter().any(is_answer)
    }

    fn mine(&self, topic: Topic) -> impl DoubleEndedIterator<Item = &NegotiationItem> {
        self.items
            .iter()
            .filter(move |item| item.is_mine && item.message.topic == topic)
    }

    fn improvise(&self, message: NegotiationMessage, event: &Event<'_>) -> Vec<Reply> {
        let head = event.head;
        let reply = match message.statement {
            Statement::Verb(verb) => return self.answer_verb(verb, message, head),
            Statement::Proposal(_) if !self.live.allows(message, self.me) => None,
            Statement::Proposal(_) => self.proposals.answer(event).map(Reply::Improvised),
            Statement::Parameters(_) => {
                let answers_the_like = |item: &&NegotiationItem| {
                    let trigger = item.trigger.map(|trigger| self.items[trigger].message);
                    item.message.verb().is_none() && trigger == Some(message)
                };
                self.mine(message.topic)
                    .rfind(answers_the_like)
                    .map(|item| Reply::Recorded(item.index))
            }
            Statement::Offer => match self.mine(message.topic).next_back() {
                Some(item) => Some(Reply::Recorded(item.index)),
                None => message.empty_offer(head.dialect).map(Reply::Improvised),
            },
        };
        Vec::from_iter(reply)
    }

    /// Agrees only to what the recorded side ever agreed to.
    fn answer_verb(&self, verb: Verb, message: NegotiationMessage, head: &Head) -> Vec<Reply> {
        let performer = verb.performer(self.me.peer());
        let yes = Verb::new(self.me, performer, true);
        let agrees = verb.enables()
            && self
                .mine(message.topic)
                .any(|item| item.message.verb() == Some(yes));
        let Some(answer) = message.answer_with(Verb::new(self.me, performer, agrees), head.dialect)
        else {
            return Vec::new();
        };
        let mut replies = vec![Reply::Improvised(answer)];
        if agrees
            && performer == self.me
            && message.topic.is_size()
            && let Some(size) = self
                .mine(message.topic)
                .find(|item| item.message.verb().is_none())
        {
            replies.push(Reply::Recorded(self.current(size)));
        }
        replies
    }
}
