//! The record that puts a whole screen on a terminal, for a host's stand-in.

use super::screen::{Cell, Tn5250Screen, WIDE};
use super::table::TableField;

use crate::base::ebcdic::NULL;
use crate::base::encoding::Encoding;
use crate::event::{Framing, Head, OwnedEvent};
use crate::wire::telnet::{self, TokenKind};
use crate::wire::tn5250::{
    Address, CommandCode, ControlWord, FieldDefinition, Link, RecordBuilder,
};

/// Text has only the colours of its attributes then, since few terminals know WEA.
pub fn repaint(mut screen: Tn5250Screen, like: &Head) -> Vec<OwnedEvent> {
    let message = screen.lift_error_line();
    let address_of = |cell: usize| Address::of(screen.size.position(cell));
    let mut record = RecordBuilder::clearing(screen.size == WIDE);
    record.start_header(screen.table.header);
    for field in &screen.table.fields {
        record.move_to(
            field
                .start
                .checked_sub(1)
                .map_or(Address::BEFORE_FIRST, address_of),
        );
        start_field(&mut record, field);
    }
    for selection in &screen.table.selections {
        record.move_to(address_of(selection.origin));
        record.structure(&selection.definition);
    }
    let mut next_cell = None;
    for (index, &cell) in screen.cells.iter().enumerate() {
        let byte = shown_byte(cell);
        // SF has put an attribute there, which the host may have written over.
        let ends_field = || screen.table.fields.iter().any(|field| field.end() == index);
        if byte == NULL && !ends_field() {
            continue;
        }
        if next_cell != Some(index) {
            record.move_to(address_of(index));
        }
        record.put(byte);
        next_cell = Some(index + 1);
    }
    record.insert_cursor(address_of(screen.cursor));
    if let Some(message) = message {
        record.command(CommandCode::WRITE_ERROR_CODE, &[]);
        let length = message
            .cells
            .iter()
            .rposition(|cell| cell.byte != NULL)
            .map_or(0, |last| last + 1);
        for &cell in &message.cells[..length] {
            record.put(cell.byte);
        }
    }
    let code = if screen.read.takes_all {
        CommandCode::READ_INPUT_FIELDS
    } else {
        CommandCode::READ_MDT_FIELDS
    };
    record.command(code, &screen.read.control.0);
    let head = Head {
        framing: Framing::Tn5250,
        ..*like
    };
    let data = TokenKind::Data(Encoding::Ebcdic(screen.code_page));
    vec![
        OwnedEvent::from_server(&head, data, record.finish()),
        OwnedEvent::from_server(&head, TokenKind::Command(telnet::Command::EOR), Vec::new()),
    ]
}

fn start_field(record: &mut RecordBuilder, field: &TableField) {
    let link = field.link.map(Link::control_word);
    let next = field.next.map(ControlWord::resequencing);
    record.start_field(FieldDefinition {
        format: Some(field.format),
        controls: &link
            .into_iter()
            .chain(next)
            .flat_map(|word| word.0)
            .collect::<Vec<_>>(),
        attribute: field.attribute,
        length: field.length as u16,
    });
}

/// A secret that was typed is left out, and so is what only WEA hides.
fn shown_byte(cell: Cell) -> u8 {
    let is_hidden = cell
        .look
        .attribute
        .is_some_and(|attribute| attribute.is_hidden());
    if is_hidden || (cell.is_typed && cell.is_secret) {
        NULL
    } else {
        cell.byte
    }
}
