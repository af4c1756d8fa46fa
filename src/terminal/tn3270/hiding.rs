//! Finds secrets in orders that cannot be drawn.

use crate::base::SecretKind;
use crate::terminal::block::RecordSecrets;
use crate::wire::tn3270::{Order, Orders};

/// Marks the text that follows the start of a hidden field.
pub fn find_in_orders(orders: Orders<'_>, secrets: &mut RecordSecrets<'_>) {
    let mut is_hidden = false;
    for order in orders {
        match order {
            Order::Text(text) | Order::GraphicEscape(text) if is_hidden => {
                secrets.add(text.range(), SecretKind::HiddenField);
            }
            _ => {
                is_hidden = order
                    .field_attribute()
                    .map_or(is_hidden, |attribute| attribute.is_hidden())
            }
        }
    }
}
