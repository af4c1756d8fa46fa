//! Makes a write, order by order.

use super::attribute::{Attribute, FieldAttribute};
use super::characters::Character;
use super::codes::{IC, SA, SF, SFE};
use super::order::set_buffer_address;

const ERASE_WRITE: u8 = 0xf5;
const ERASE_WRITE_ALTERNATE: u8 = 0x7e;
/// The WCC that resets the partition and frees the keyboard.
const FREEING: u8 = 0xc2;

pub struct WriteBuilder(Vec<u8>);

impl WriteBuilder {
    /// One that erases the screen, and frees the keyboard.
    pub fn erasing(is_alternate: bool) -> WriteBuilder {
        let command = if is_alternate {
            ERASE_WRITE_ALTERNATE
        } else {
            ERASE_WRITE
        };
        WriteBuilder(vec![command, FREEING])
    }

    pub fn move_to(&mut self, address: usize) {
        self.0.extend(set_buffer_address(address));
    }

    /// With SF if there is nothing `extended`, since not every terminal knows SFE.
    pub fn start_field(&mut self, attribute: FieldAttribute, extended: &[Attribute]) {
        if extended.is_empty() {
            return self.0.extend([SF, attribute.0]);
        }
        self.0.extend([SFE, 1 + extended.len() as u8]);
        self.0.extend(Attribute::Field(attribute).encode());
        self.0
            .extend(extended.iter().flat_map(|attribute| attribute.encode()));
    }

    pub fn set_attributes(&mut self, attributes: &[Attribute]) {
        for attribute in attributes {
            self.0.push(SA);
            self.0.extend(attribute.encode());
        }
    }

    pub fn put(&mut self, character: Character) {
        self.0.extend(character.encode());
    }

    pub fn finish(mut self, cursor: usize) -> Vec<u8> {
        self.move_to(cursor);
        self.0.push(IC);
        self.0
    }
}
