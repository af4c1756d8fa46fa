//! The write that puts a whole screen on a terminal, for a host's stand-in.

use super::screen::{Cell, CellContent, Look, Tn3270Screen};
use crate::base::Size;
use crate::base::encoding::Encoding;
use crate::event::{Framing, Head, OwnedEvent};
use crate::wire::telnet::{self, TokenKind};
use crate::wire::tn3270::{Attribute, WriteBuilder};

/// One record, without a TN3270E header.
pub fn repaint(screen: &Tn3270Screen, like: &Head) -> Vec<OwnedEvent> {
    let is_shown = |(_, cell): &(usize, Cell)| !(cell.is_typed && cell.is_secret);
    let cells: Vec<_> = screen.used_cells().filter(is_shown).collect();
    // Every model has the default size, so that is used wherever it is enough.
    let last_used = cells
        .last()
        .map_or(0, |&(address, _)| address)
        .max(screen.cursor);
    let default = Size::default();
    let is_alternate = screen.size.width != default.width || last_used >= default.cells();

    let mut write = WriteBuilder::erasing(is_alternate);
    let mut look = Look::default();
    let mut next_address = None;
    for (address, cell) in cells {
        if next_address != Some(address) {
            write.move_to(address);
        }
        next_address = Some(address + 1);
        if let CellContent::Attribute(attribute) = cell.content {
            write.start_field(attribute, &changes(Look::default(), cell.look));
        } else if let Some(character) = cell.character() {
            write.set_attributes(&changes(look, cell.look));
            write.put(character);
            look = cell.look;
        }
    }
    let head = Head {
        framing: Framing::Tn3270,
        ..*like
    };
    let data = TokenKind::Data(Encoding::Ebcdic(screen.code_page));
    vec![
        OwnedEvent::from_server(&head, data, write.finish(screen.cursor)),
        OwnedEvent::from_server(&head, TokenKind::Command(telnet::Command::EOR), Vec::new()),
    ]
}

/// The attributes that make one look into another.
fn changes(old: Look, new: Look) -> Vec<Attribute> {
    let attributes = |look: Look| {
        [
            Attribute::Highlight(look.highlight),
            Attribute::Foreground(look.foreground),
            Attribute::Background(look.background),
            Attribute::CharacterSet(look.set),
        ]
    };
    let pairs = attributes(old).into_iter().zip(attributes(new));
    pairs
        .filter(|(old, new)| old != new)
        .map(|(_, new)| new)
        .collect()
}
