//! Keeps a password off the screen while the dialect is only a guess.

use crate::base::{MASK, Position};
use crate::screen::{Picture, PictureBuilder, StyleFlags};
use crate::wire::det::Dialect;

/// DET in both directions suggests RFC 1043, where intensity 7 is bright. An RFC 732 application
/// may have asked for both too, and hides a field by it. What is typed there becomes stars.
pub fn mask_bright_input(picture: &Picture) -> Picture {
    let mut masked = PictureBuilder::new(picture.size);
    for y in 0..picture.size.height {
        for (x, cell) in (0..).zip(picture.cells(y)) {
            let field = picture.field_index_at(Position { x, y });
            let may_hide = field.is_some_and(|index| {
                picture.fields[index].intensity == Dialect::Rfc732.hiding_intensity()
            });
            let character = match cell.character {
                Some(c) if c != ' ' && may_hide && cell.style.has(StyleFlags::TYPED) => {
                    Some(MASK.into())
                }
                other => other,
            };
            masked.push(character.into_iter(), cell.style);
        }
        masked.end_row();
    }
    let mut masked = masked.finish(picture.cursor);
    masked.fields.clone_from(&picture.fields);
    masked
}
