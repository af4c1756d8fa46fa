//! Makes a record, part by part.

use std::ops::Range;

use super::attribute::Attribute;
use super::codes::{Aid, CommandCode, ESC, IC, SBA, SF, SOH, WDSF, is_text};
use super::command::WriteControl;
use super::field::{FieldDefinition, FormatHeader};
use super::header::{Opcode, RECORD_TYPE};
use super::order::Address;
use crate::base::ebcdic::SPACE;

pub struct RecordBuilder(Vec<u8>);

/// Makes the first bytes of a record state its length.
pub fn set_length<'a>(start: impl Iterator<Item = &'a mut u8>, length: usize) {
    let stated = u16::try_from(length).unwrap_or(u16::MAX);
    for (byte, value) in start.zip(stated.to_be_bytes()) {
        *byte = value;
    }
}

impl RecordBuilder {
    /// One that clears the screen, and begins a write that unlocks the keyboard.
    pub fn clearing(is_wide: bool) -> RecordBuilder {
        let [high, low] = RECORD_TYPE.to_be_bytes();
        let mut record = RecordBuilder(vec![0, 0, high, low, 0, 0, 4, 0, 0, Opcode::PUT_GET.0]);
        if is_wide {
            record.command(CommandCode::CLEAR_UNIT_ALTERNATE, &[0]);
        } else {
            record.command(CommandCode::CLEAR_UNIT, &[]);
        }
        record.command(CommandCode::WRITE_TO_DISPLAY, &WriteControl::UNLOCKING.0);
        record
    }

    /// The start of an input, behind this header.
    pub fn input(header: &[u8], cursor: Address, aid: Aid) -> RecordBuilder {
        RecordBuilder([header, &[cursor.row, cursor.column, aid.0]].concat())
    }

    pub fn command(&mut self, code: CommandCode, parameters: &[u8]) {
        self.0.extend([ESC, code.0]);
        self.0.extend(parameters);
    }

    pub fn move_to(&mut self, address: Address) {
        self.0.extend([SBA, address.row, address.column]);
    }

    pub fn insert_cursor(&mut self, address: Address) {
        self.0.extend([IC, address.row, address.column]);
    }

    pub fn start_header(&mut self, header: FormatHeader) {
        self.0.extend([SOH, FormatHeader::LENGTH as u8]);
        self.0.extend(header.0);
    }

    pub fn start_field(&mut self, field: FieldDefinition<'_>) {
        self.0.push(SF);
        self.0.extend(
            field
                .format
                .iter()
                .flat_map(|format| format.bits().to_be_bytes()),
        );
        self.0.extend(field.controls);
        self.0.push(field.attribute.0);
        self.0.extend(field.length.to_be_bytes());
    }

    /// `structure` is from its length on.
    pub fn structure(&mut self, structure: &[u8]) {
        self.0.push(WDSF);
        self.0.extend(structure);
    }

    /// One cell's byte. A blank stands for one that would be read as an order.
    pub fn put(&mut self, byte: u8) {
        let is_data = is_text(byte) || Attribute::of(byte).is_some();
        self.0.push(if is_data { byte } else { SPACE });
    }

    /// A field's value in an input. Returns its place in the record.
    pub fn value(&mut self, bytes: &[u8]) -> Range<usize> {
        self.0.extend(bytes);
        self.0.len() - bytes.len()..self.0.len()
    }

    pub fn finish(mut self) -> Vec<u8> {
        let length = self.0.len();
        set_length(self.0.iter_mut(), length);
        self.0
    }
}
