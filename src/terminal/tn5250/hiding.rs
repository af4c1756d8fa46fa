//! The secrets that the shared search of the screen cannot find: in orders whose field is unknown,
//! in saved images, in a screen that is read back, and in a hidden input that loses its attribute.

use std::ops::Range;

use super::screen::{Cell, Tn5250Screen};
use crate::base::SecretKind;
use crate::base::ebcdic::SPACE;
use crate::terminal::block::{BlockScreen, Placed, RecordSecrets};
use crate::terminal::context::Context;
use crate::wire::RecordCursor;
use crate::wire::tn5250::{Attribute, Construct, Order, Orders, contents_of};

/// Some terminals put the cursor's address before the cells.
const CURSOR_BYTES: usize = 2;
/// In the extended format it ends each row, whose last nulls are left out.
const END_OF_ROW: u8 = 0xff;
/// B to Z, in EBCDIC.
const IMAGE_TAGS: &[u8] = b"\xc2\xc3\xc4\xc5\xc6\xc7\xc8\xc9\xd1\xd2\xd3\xd4\xd5\xd6\xd7\xd8\xd9\xe2\xe3\xe4\xe5\xe6\xe7\xe8\xe9";

/// What becomes of text at the present address.
#[derive(Clone, Copy)]
pub enum Visibility {
    Shown,
    Hidden,
    /// It may lie in a hidden field that we have not seen.
    Unknown,
}

impl Visibility {
    fn behind(attribute: Attribute) -> Visibility {
        if attribute.is_hidden() {
            Visibility::Hidden
        } else {
            Visibility::Shown
        }
    }
}

/// Marks all text but that which the orders themselves show to be visible. Hosts begin nearly all
/// of their text with an attribute.
pub fn find_in_orders(
    orders: Orders<'_>,
    mut visibility: Visibility,
    secrets: &mut RecordSecrets<'_>,
) {
    for order in orders {
        match order {
            Order::Attribute(attribute) => visibility = Visibility::behind(attribute),
            Order::StartOfField(field) => visibility = Visibility::behind(field.attribute),
            Order::SetBufferAddress(_) => visibility = Visibility::Unknown,
            Order::Text(text) | Order::TransparentData(text) => match visibility {
                Visibility::Shown => {}
                Visibility::Hidden => secrets.add(text.range(), SecretKind::HiddenField),
                Visibility::Unknown => secrets.add(text.range(), SecretKind::Doubted),
            },
            Order::Structure(structure) => {
                if let Some(Construct::Data(text)) = structure.construct() {
                    secrets.add(text.range(), SecretKind::Doubted);
                }
            }
            _ => {}
        }
    }
}

/// Masked images of one length would be alike. So each but the session's first begins with a letter
/// for its save, and a masked trace still shows which of them the host restores.
pub fn hide_image(
    image: RecordCursor<'_>,
    save: Option<u64>,
    secrets: &mut RecordSecrets<'_>,
    context: &mut Context<'_>,
) {
    let contents = contents_of(image);
    secrets.add(contents.range(), SecretKind::SavedImage);
    if let Some(save @ 1..) = save.filter(|_| !contents.is_empty()) {
        let tag = IMAGE_TAGS[(save - 1) as usize % IMAGE_TAGS.len()];
        context.tag_in_record(secrets.record(), contents.offset, tag);
    }
}

/// What the host has put into a hidden input stays secret, even if it then writes over the attribute.
pub fn keep_hidden_inputs(screen: &mut Tn5250Screen) {
    let inputs = screen
        .table
        .fields
        .iter()
        .filter(|field| field.takes_input() && field.attribute.is_hidden());
    let is_filled = |&cell: &usize| screen.cells[cell].byte > SPACE && !screen.is_secret(cell);
    let filled: Vec<_> = inputs
        .flat_map(|field| field.cells())
        .filter(is_filled)
        .collect();
    if filled.is_empty() {
        return;
    }
    let hidden: Vec<_> = screen.hidden_cells(&[]).collect();
    for cell in filled {
        if hidden.binary_search(&cell).is_ok() {
            screen.make_secret(cell);
        }
    }
}

/// The bytes of each row in the reply to READ SCREEN. `None` for a format that we do not know.
fn rows_in(reply: RecordCursor<'_>, screen: &Tn5250Screen) -> Option<Vec<Range<usize>>> {
    let (width, all) = (screen.width(), reply.range());
    if matches!(
        all.len().checked_sub(screen.cells.len()),
        Some(0 | CURSOR_BYTES)
    ) {
        let starts = (all.end - screen.cells.len()..all.end).step_by(width);
        return Some(starts.map(|start| start..start + width).collect());
    }
    let mut rows = Vec::new();
    let mut rest = reply;
    while !rest.is_empty() {
        rows.push(rest.take_while(|byte| byte != END_OF_ROW).range());
        rest.byte();
    }
    let fits =
        rows.len() == usize::from(screen.size.height) && rows.iter().all(|row| row.len() <= width);
    fits.then_some(rows)
}

/// A cell is secret if either the reply or our own screen says so.
pub fn find_in_screen(
    reply: RecordCursor<'_>,
    screen: &Tn5250Screen,
    secrets: &mut RecordSecrets<'_>,
    context: &Context<'_>,
) {
    let Some(rows) = rows_in(reply, screen) else {
        return secrets.add(reply.range(), SecretKind::Unreadable);
    };
    let mut was_secret: Vec<_> = screen.cells.iter().map(|cell| cell.is_secret).collect();
    for cell in screen.hidden_cells(&[]) {
        was_secret[cell] = true;
    }
    let mut copy = screen.clone();
    copy.cells.fill(Cell::default());
    let mut placed = Vec::new();
    for (y, bytes) in rows.into_iter().enumerate() {
        let start = y * screen.width();
        for (cell, offset) in (start..).zip(bytes.clone()) {
            let byte = secrets.record().bytes[offset];
            copy.cells[cell] = Cell::of(byte);
            if was_secret[cell] && Attribute::of(byte).is_none() {
                secrets.add(offset..offset + 1, SecretKind::HiddenField);
            }
        }
        placed.push(Placed { bytes, cell: start });
    }
    secrets.find_in_placed(&placed, &mut copy, context);
}
