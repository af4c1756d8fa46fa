//! Negotiates as the recorded side did. While the peer keeps to the recording, so do we, byte for byte.
//! Once it departs from it, each request is answered as it comes.

use foldhash::HashMap;

use crate::base::Side;
use crate::det::{Agreement, Class, Dialect, Facilities, Op, Parameters, Shape};
use crate::event::{Event, OwnedEvent};
use crate::telnet::{self, Kind, Options, Role, TelnetOption, Verb};

/// No topic is answered more often than this beyond the recording, which ends any loop.
const IMPROVISED_ANSWERS: u8 = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Topic {
    Option(TelnetOption),
    Subcommand(u8),
}

/// Messages with the same key ask or say the same kind of thing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Key {
    topic: Topic,
    verb: Option<Verb>,
    command: Option<u8>,
}

fn key_of(event: &Event<'_>) -> Option<Key> {
    let key = |topic, verb, command| {
        Some(Key {
            topic,
            verb,
            command,
        })
    };
    match (event.token.kind, event.subcommand()) {
        (_, Some(subcommand)) => match (subcommand.op?.shape(), subcommand.parameters) {
            (_, Parameters::Verb(verb)) => {
                key(Topic::Subcommand(subcommand.op? as u8), Some(verb), None)
            }
            (Shape::Facilities, _) => key(Topic::Subcommand(subcommand.op? as u8), None, None),
            _ => None,
        },
        (Kind::Negotiation(verb, option), _) => key(Topic::Option(option), Some(verb), None),
        (Kind::Subnegotiation(TelnetOption::NAWS, _), _) => {
            key(Topic::Option(TelnetOption::NAWS), None, None)
        }
        (Kind::Subnegotiation(option, _), _) => key(
            Topic::Option(option),
            None,
            event.token.body.first().copied(),
        ),
        _ => None,
    }
}

/// Whether the event is part of the conversation itself, and not of agreeing how to hold it.
pub fn is_content(event: &Event<'_>) -> bool {
    key_of(event).is_none()
        && !matches!(
            event.token.kind,
            Kind::Opaque(_) | Kind::Gap(_) | Kind::Command(telnet::Command::NOP)
        )
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Progress {
    Due,
    /// The peer's was received, or ours was sent.
    Done,
    /// No longer waited for.
    Waived,
}

struct Item {
    /// In the script.
    index: usize,
    key: Key,
    is_mine: bool,
    /// For one of ours, the peer's item that it reacts to.
    trigger: Option<usize>,
    progress: Progress,
}

pub enum Reply {
    Recorded(usize),
    Improvised(Vec<u8>),
}

pub struct Negotiator {
    me: Side,
    items: Vec<Item>,
    /// No item of the peer's before this one is due.
    first_due: usize,
    pub has_departed: bool,
    options: Options,
    agreement: Agreement,
    /// How often each topic has had an improvised answer, for every topic that the peer has spoken of.
    heard: HashMap<Topic, u8>,
}

impl Negotiator {
    pub fn new(events: &[OwnedEvent], me: Side) -> Self {
        let (mut items, mut options) = (Vec::<Item>::new(), Options::default());
        // For each topic, the peer's items that have had no reaction, and its latest one since our last input.
        let (mut unanswered, mut latest) = (
            HashMap::<Topic, Vec<usize>>::default(),
            HashMap::<Topic, usize>::default(),
        );
        for (index, event) in events.iter().enumerate() {
            let (from, key) = (event.head.from, key_of(&event.borrow()));
            let Some(key) = key else {
                latest.retain(|_, _| from != me);
                continue;
            };
            let role = if let Kind::Negotiation(verb, option) = event.kind {
                Some(options.apply(from, verb, option))
            } else {
                None
            };
            let open = unanswered.entry(key.topic).or_default();
            let mut trigger = None;
            if from == me {
                let performer = |verb: Option<Verb>, side| verb.map(|verb| verb.performer(side));
                let fits = |&item: &usize| {
                    performer(items[item].key.verb, me.peer()) == performer(key.verb, me)
                };
                trigger = open
                    .iter()
                    .position(fits)
                    .filter(|_| role.is_none_or(|role| role == Role::Answer))
                    .map(|at| open.remove(at));
                // Such as the size that follows WILL NAWS.
                trigger = trigger.or(latest
                    .get(&key.topic)
                    .copied()
                    .filter(|_| key.verb.is_none() && matches!(key.topic, Topic::Option(_))));
            } else {
                open.extend(
                    role.is_none_or(|role| role == Role::Request)
                        .then_some(items.len()),
                );
                latest.insert(key.topic, items.len());
            }
            items.push(Item {
                index,
                key,
                is_mine: from == me,
                trigger,
                progress: Progress::Due,
            });
        }
        Negotiator {
            me,
            items,
            first_due: 0,
            has_departed: false,
            options: Options::default(),
            agreement: Agreement::default(),
            heard: HashMap::default(),
        }
    }

    fn item_at(&self, index: usize) -> Option<usize> {
        self.items
            .binary_search_by_key(&index, |item| item.index)
            .ok()
    }

    /// Whether our event at `index` only answers the peer.
    pub fn is_answer(&self, index: usize) -> bool {
        self.item_at(index)
            .is_some_and(|item| self.items[item].trigger.is_some())
    }

    fn next_due(&mut self) -> Option<&Item> {
        self.first_due += self.items[self.first_due..]
            .iter()
            .take_while(|item| item.is_mine || item.progress != Progress::Due)
            .count();
        self.items.get(self.first_due)
    }

    /// Whether the peer has said what it had said before `index`, or its like.
    pub fn is_ready_for(&mut self, index: usize) -> bool {
        while let Some(topic) = self
            .next_due()
            .filter(|item| item.index < index)
            .map(|item| item.key.topic)
        {
            if !self.has_departed || !self.heard.contains_key(&topic) {
                return false;
            }
            self.items[self.first_due].progress = Progress::Waived;
        }
        true
    }

    /// The peer has fallen silent: it may be waiting for us. Stops waiting for what it had said before `index`.
    pub fn break_deadlock(&mut self, index: usize) -> Vec<Reply> {
        while self.next_due().is_some_and(|item| item.index < index) {
            (self.items[self.first_due].progress, self.has_departed) = (Progress::Waived, true);
        }
        let replies = self.owed();
        self.has_departed |= !replies.is_empty();
        replies
    }

    fn owed(&mut self) -> Vec<Reply> {
        let is_owed = |item: &Item| {
            item.progress != Progress::Done
                && item
                    .trigger
                    .is_some_and(|trigger| self.items[trigger].progress == Progress::Done)
        };
        let owed: Vec<_> = (0..self.items.len())
            .filter(|&item| is_owed(&self.items[item]))
            .collect();
        owed.iter()
            .for_each(|&item| self.items[item].progress = Progress::Done);
        owed.into_iter()
            .map(|item| Reply::Recorded(self.items[item].index))
            .collect()
    }

    /// Our event at `index` has its turn. Returns whether it is to be sent.
    pub fn take_turn(&mut self, index: usize) -> bool {
        let Some(item) = self.item_at(index) else {
            return true;
        };
        let Item {
            trigger, progress, ..
        } = self.items[item];
        let is_unasked =
            trigger.is_some_and(|trigger| self.items[trigger].progress != Progress::Done);
        if progress == Progress::Done || is_unasked {
            return false;
        }
        self.items[item].progress = Progress::Done;
        true
    }

    /// Whether a recorded message of ours still makes sense, as things stand.
    pub fn still_fits(&self, event: &OwnedEvent) -> bool {
        match event.kind {
            _ if !self.has_departed => true,
            Kind::Negotiation(verb, option) => {
                self.options.get(option)[verb.performer(self.me)].apply(self.me, verb.enables())
                    != Role::Redundant
            }
            Kind::Subnegotiation(option, _) if option != TelnetOption::DET => !self
                .options
                .get(option)
                .iter()
                .all(|state| state.is_declined() || !state.is_mentioned()),
            _ => true,
        }
    }

    /// Follows a live event from either side, and gives what must be said at once.
    pub fn observe(&mut self, event: &Event<'_>) -> Vec<Reply> {
        let Some(key) = key_of(event) else {
            return Vec::new();
        };
        let (from, mut wants_answer) = (event.head.from, true);
        match (
            event.token.kind,
            event.subcommand().map(|subcommand| subcommand.parameters),
        ) {
            (Kind::Negotiation(verb, option), _) => {
                let was_on = self.options.get(option)[verb.performer(from)].is_on();
                wants_answer = self.options.apply(from, verb, option) == Role::Request
                    && (verb.enables() || was_on);
            }
            (_, Some(Parameters::Facilities(facilities))) => {
                self.agreement.offer(from, facilities);
                wants_answer = self.agreement.is_asking(from, facilities.class);
            }
            _ => {}
        }
        if from == self.me {
            return Vec::new();
        }
        self.heard.entry(key.topic).or_default();
        let is_next = self.next_due().is_some_and(|item| item.key == key);
        let is_same =
            |item: &Item| !item.is_mine && item.key == key && item.progress != Progress::Done;
        let recorded = if is_next && !self.has_departed {
            Some(self.first_due)
        } else {
            self.items.iter().position(is_same)
        };
        recorded
            .into_iter()
            .for_each(|item| self.items[item].progress = Progress::Done);
        self.has_departed |= !is_next;
        if !self.has_departed {
            return Vec::new();
        }
        let mut replies = self.owed();
        // What was an answer in the recording may be a request now.
        let is_answered = recorded.is_some_and(|item| {
            self.items.iter().any(|own| {
                own.trigger == Some(item) && own.key.verb.is_some() == key.verb.is_some()
            })
        });
        let is_recorded_remark =
            recorded.is_some() && key.verb.is_none() && event.subcommand().is_none();
        let count = self.heard.entry(key.topic).or_default();
        if wants_answer && !is_answered && !is_recorded_remark && *count < IMPROVISED_ANSWERS {
            *count += 1;
            replies.splice(0..0, self.improvise(event, key));
        }
        replies
    }

    fn mine(&self, topic: Topic) -> impl DoubleEndedIterator<Item = &Item> {
        self.items
            .iter()
            .filter(move |item| item.is_mine && item.key.topic == topic)
    }

    fn improvise(&self, event: &Event<'_>, key: Key) -> Vec<Reply> {
        let dialect = event.head.dialect;
        let Some(verb) = key.verb else {
            let answered_the_like = |item: &&Item| {
                item.key.verb.is_none()
                    && item
                        .trigger
                        .is_some_and(|trigger| self.items[trigger].key == key)
            };
            let subcommand = event.subcommand().and_then(|subcommand| subcommand.op);
            let recorded = self
                .mine(key.topic)
                .rfind(|item| subcommand.is_some() || answered_the_like(item))
                .map(|item| Reply::Recorded(item.index));
            let no_facilities = |op| {
                Some(det(
                    op,
                    Parameters::Facilities(Facilities {
                        class: Class::of(op)?,
                        bits: 0,
                    }),
                    dialect,
                ))
            };
            return recorded
                .or_else(|| no_facilities(subcommand?))
                .into_iter()
                .collect();
        };
        let performer = verb.performer(self.me.peer());
        let agrees = verb.enables()
            && self
                .mine(key.topic)
                .any(|item| item.key.verb == Some(Verb::new(self.me, performer, true)));
        let answer = Verb::new(self.me, performer, agrees);
        match (
            event.token.kind,
            event.subcommand().and_then(|subcommand| subcommand.op),
        ) {
            (Kind::Negotiation(_, option), _) => {
                let tells_size = agrees
                    && performer == self.me
                    && [TelnetOption::NAWS, TelnetOption::NAOL, TelnetOption::NAOP]
                        .contains(&option);
                let size = self
                    .mine(key.topic)
                    .find(|item| tells_size && item.key.verb.is_none());
                std::iter::once(Reply::Improvised(
                    telnet::negotiation(answer, option).into(),
                ))
                .chain(size.map(|item| Reply::Recorded(item.index)))
                .collect()
            }
            (_, Some(op)) if verb.enables() => vec![det(op, Parameters::Verb(answer), dialect)],
            _ => Vec::new(),
        }
    }
}

fn det(op: Op, parameters: Parameters<'_>, dialect: Dialect) -> Reply {
    Reply::Improvised(telnet::subnegotiation(
        TelnetOption::DET,
        &op.encode(parameters, dialect),
    ))
}
