//! What two sides have agreed through their facility maps.

use super::dialect::Dialect;
use super::facilities::{Class, Facilities, Facility, LEVELS};
use crate::base::{Both, Side};

#[derive(Clone, Copy, Debug, Default)]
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
#[derive(Clone, Copy, Debug, Default)]
struct Exchange {
    /// Each side's last map.
    offered: Both<u16>,
    unanswered: Option<Requests>,
    /// What the last exchange agreed, less what has been withdrawn since.
    latest: u16,
    /// What any exchange has agreed.
    ever: u16,
}

/// Maps that one side has sent in a row.
#[derive(Clone, Copy, Debug)]
struct Requests {
    asker: Side,
    count: u8,
}

impl Agreement {
    pub fn offer(&mut self, from: Side, facilities: Facilities) {
        let exchange = self.exchange_mut(facilities.class);
        exchange.offered[from] = facilities.bits;
        match exchange.unanswered {
            Some(requests) if requests.asker != from => exchange.answer(requests, facilities),
            _ => exchange.request(from, facilities),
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
        let unanswered = self.exchange(class).unanswered;
        unanswered.is_some_and(|requests| requests.asker == side)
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
        let count = match self.unanswered {
            Some(earlier) => earlier.count.saturating_add(1),
            None => 1,
        };
        self.unanswered = Some(Requests { asker, count });
    }

    fn answer(&mut self, requests: Requests, map: Facilities) {
        self.latest = intersection(map.class, self.offered[requests.asker], map.bits);
        self.ever = union(map.class, self.ever, self.latest);
        self.unanswered = match requests.count - 1 {
            0 => None,
            count => Some(Requests { count, ..requests }),
        };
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
