//! What two sides have agreed through their facility maps.

use std::collections::VecDeque;

use super::dialect::Dialect;
use super::facilities::{Class, Facilities, Facility, LEVELS};
use crate::base::{Both, Side};

/// How many requests of one class are remembered until they are answered.
const UNANSWERED_REQUESTS: usize = 64;

#[derive(Clone, Debug, Default)]
pub struct Agreement {
    edit: Exchange,
    erase: Exchange,
    transmit: Exchange,
    format: Exchange,
}

/// The maps of one class.
///
/// Under RFC 1043 a later exchange replaces what was agreed, and under the others it adds to it.
/// Both readings are kept, since the dialect may only become known later.
#[derive(Clone, Debug, Default)]
struct Exchange {
    /// The maps that each side has sent and has had no answer to, oldest first.
    unanswered: Both<VecDeque<u16>>,
    /// What the last exchange agreed, less what has been withdrawn since.
    latest: u16,
    /// What any exchange has agreed.
    ever: u16,
}

impl Agreement {
    pub fn offer(&mut self, from: Side, facilities: Facilities) {
        let exchange = self.exchange_mut(facilities.class);
        match exchange.unanswered[from.peer()].pop_front() {
            Some(request) => exchange.answer(request, facilities),
            None => exchange.request(from, facilities),
        }
    }

    pub fn has(&self, facility: Facility, dialect: Dialect) -> bool {
        self.bits(facility.class(), dialect) & facility.mask() != 0
    }

    pub fn intensity_levels(&self, dialect: Dialect) -> u8 {
        (self.bits(Class::Format, dialect) & LEVELS) as u8
    }

    /// Whether `side` has sent a map of this class that has had no answer.
    pub fn is_asking(&self, side: Side, class: Class) -> bool {
        !self.exchange(class).unanswered[side].is_empty()
    }

    /// Whether a request that has had no answer yet asks for it.
    pub fn is_asked_for(&self, facility: Facility) -> bool {
        let mut requests = self.exchange(facility.class()).unanswered.iter().flatten();
        requests.any(|bits| bits & facility.mask() != 0)
    }

    fn bits(&self, class: Class, dialect: Dialect) -> u16 {
        let exchange = self.exchange(class);
        match dialect {
            Dialect::Rfc731 | Dialect::Rfc732 => exchange.ever,
            Dialect::Rfc1043 => exchange.latest,
        }
    }

    fn exchange(&self, class: Class) -> &Exchange {
        match class {
            Class::Edit => &self.edit,
            Class::Erase => &self.erase,
            Class::Transmit => &self.transmit,
            Class::Format => &self.format,
        }
    }

    fn exchange_mut(&mut self, class: Class) -> &mut Exchange {
        match class {
            Class::Edit => &mut self.edit,
            Class::Erase => &mut self.erase,
            Class::Transmit => &mut self.transmit,
            Class::Format => &mut self.format,
        }
    }
}

impl Exchange {
    fn request(&mut self, asker: Side, map: Facilities) {
        // Either side can withdraw a facility just by saying so (RFC 1043, section 5).
        self.latest = intersection(map.class, self.latest, map.bits);
        let requests = &mut self.unanswered[asker];
        if requests.len() == UNANSWERED_REQUESTS {
            requests.pop_front();
        }
        requests.push_back(map.bits);
    }

    fn answer(&mut self, request: u16, map: Facilities) {
        self.latest = intersection(map.class, request, map.bits);
        self.ever = union(map.class, self.ever, self.latest);
    }
}

/// The facilities that both maps have, and the smaller number of intensity levels.
fn intersection(class: Class, first: u16, second: u16) -> u16 {
    let flags = first & second;
    if class != Class::Format {
        return flags;
    }
    let levels = u16::min(first & LEVELS, second & LEVELS);
    (flags & !LEVELS) | levels
}

/// The facilities that either map has, and the greater number of intensity levels.
fn union(class: Class, first: u16, second: u16) -> u16 {
    let flags = first | second;
    if class != Class::Format {
        return flags;
    }
    let levels = u16::max(first & LEVELS, second & LEVELS);
    (flags & !LEVELS) | levels
}
