//! Keeps events back until it is known which of their bytes are secret.

use std::collections::VecDeque;

use super::sink::{Secrets, Sink};
use crate::base::encoding::Encoding;
use crate::check::Finding;
use crate::event::Place;
use crate::event::{Event, OwnedEvent};
use crate::telnet::{Kind, Origin};

pub const MASK: u8 = b'*';
const EBCDIC_MASK: u8 = 0x5c;
const HELD_BYTES: usize = 256 * 1024;

enum Held {
    Event(OwnedEvent),
    Finding(Finding),
}

#[derive(Default)]
pub struct Hold {
    queue: VecDeque<Held>,
    pub bytes: usize,
}

impl Hold {
    pub fn is_empty(&self) -> bool {
        self.queue.is_empty()
    }

    pub fn is_full(&self) -> bool {
        self.bytes > HELD_BYTES
    }

    pub fn push_event(&mut self, event: &Event<'_>) {
        self.bytes += size_of::<Held>() + event.token.raw.len() + event.token.body.len();
        self.queue.push_back(Held::Event(event.owned()));
    }

    pub fn push_finding(&mut self, finding: Finding) {
        self.bytes += size_of::<Held>() + finding.message.len();
        self.queue.push_back(Held::Finding(finding));
    }

    pub fn mark(&mut self, place: Place) {
        let event = self.queue.iter_mut().rev().find_map(|held| match held {
            Held::Event(event) if event.head.index == place.event => Some(event),
            _ => None,
        });
        event
            .into_iter()
            .for_each(|event| event.secret.push(place.bytes.clone()));
    }

    pub fn release(&mut self, secrets: Secrets, sink: &mut dyn Sink) {
        self.bytes = 0;
        for held in std::mem::take(&mut self.queue) {
            match held {
                Held::Event(mut event) => {
                    if secrets == Secrets::Mask {
                        event.mask();
                    }
                    sink.event(&event.borrow());
                }
                Held::Finding(finding) => sink.finding(&finding),
            }
        }
    }
}

impl OwnedEvent {
    /// Replaces each secret byte, in the body and in the raw bytes alike.
    pub fn mask(&mut self) {
        if self.secret.is_empty() {
            return;
        }
        let mask = self.mask_byte();
        // A doubled IAC becomes two masks, so that the offsets after it stay true.
        if self.origin == Origin::Wire
            && matches!(self.kind, Kind::Data(_))
            && self.raw.len() != self.body.len()
        {
            self.body.clone_from(&self.raw);
            self.secret = std::iter::once(0..self.body.len()).collect();
        }
        self.secret
            .iter()
            .for_each(|range| self.body[range.clone()].fill(mask));
        if self.origin == Origin::Wire {
            self.encode_raw();
        }
    }

    /// Whether its secret bytes are masks already.
    pub fn is_masked(&self) -> bool {
        let mut secret = self
            .secret
            .iter()
            .flat_map(|range| &self.body[range.clone()])
            .peekable();
        secret.peek().is_some() && secret.all(|&byte| byte == self.mask_byte())
    }

    fn mask_byte(&self) -> u8 {
        if self.kind == Kind::Data(Encoding::Ebcdic) {
            EBCDIC_MASK
        } else {
            MASK
        }
    }
}
