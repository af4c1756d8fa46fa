//! The values of an input, as its record has them.

use std::ops::Range;

use crate::base::ebcdic::CodePage;
use crate::form::FieldValue;
use crate::terminal::block::{SentValue, bytes_of};
use crate::wire::tn3270::{Character, Order, Orders};

/// What an input has for one address, or for none.
#[derive(Clone, Default)]
pub struct SentText {
    pub address: Option<usize>,
    /// In the record.
    pub bytes: Range<usize>,
    pub characters: Vec<Character>,
    /// Of each character, in the record.
    pub offsets: Vec<usize>,
}

impl SentText {
    /// Text without an address comes first, if there is any.
    pub fn all_in(mut orders: Orders<'_>) -> Vec<SentText> {
        let empty_at = |address, offset| SentText {
            address,
            bytes: offset..offset,
            ..SentText::default()
        };
        let mut all = Vec::with_capacity(16);
        let mut sent = empty_at(None, orders.0.offset);
        while let Some(order) = orders.next() {
            match order {
                Order::SetBufferAddress(address) => {
                    all.push(std::mem::replace(
                        &mut sent,
                        empty_at(Some(address), orders.0.offset),
                    ));
                }
                Order::Unfinished(_) => break,
                _ => {}
            }
            sent.characters
                .extend(order.characters().map(|(_, character)| character));
            sent.offsets
                .extend(order.characters().map(|(offset, _)| offset));
            sent.bytes.end = orders.0.offset;
        }
        all.push(sent);
        all.retain(|sent| sent.address.is_some() || !sent.bytes.is_empty());
        all
    }

    /// Some of its characters.
    pub fn part(&self, characters: Range<usize>) -> SentText {
        SentText {
            address: self.address,
            bytes: bytes_of(characters.clone(), self.bytes.start, &self.offsets),
            characters: self.characters[characters.clone()].into(),
            offsets: self.offsets[characters].into(),
        }
    }

    /// `cells` are those that its characters went into.
    pub fn typed_as(self, listed: FieldValue, cells: Vec<usize>, code_page: CodePage) -> SentValue {
        let page = code_page.characters();
        SentValue {
            listed,
            text: self
                .characters
                .iter()
                .map(|character| character.shown(page))
                .collect(),
            bytes: self.bytes,
            offsets: self.offsets,
            cells,
            lead: String::new(),
        }
    }
}
