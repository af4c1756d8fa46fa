//! Which fields are hidden, and which input may belong in one though it seems not to.

use std::ops::Range;

use super::fields::{FieldList, Slot};
use crate::event::Head;
use crate::form::Field;
use crate::wire::det::{Attributes, Certainty, Dialect};

/// All that is known about where a value of a response belongs.
pub struct Placement<'a> {
    pub fields: &'a FieldList,
    /// Where the value goes, if it has anywhere to go.
    pub slot: Option<Slot>,
    /// Whether the terminal gave the address, so that no separators had to be counted.
    pub is_addressed: bool,
    /// Whether separators before the value may have been lost.
    pub follows_gap: bool,
    /// Whether bytes that drew the form may have been lost.
    pub is_screen_unknown: bool,
    /// Whether it is unknown what was agreed, and so which cells take input.
    pub is_agreement_unknown: bool,
    /// Whether it is known which intensity hides a field.
    pub is_dialect_certain: bool,
}

impl Placement<'_> {
    pub fn is_in_doubt(&self) -> bool {
        if let Some(slot) = self.slot {
            if self.may_hide(&slot.field) {
                return true;
            }
            if slot.is_defined && self.is_addressed && !self.follows_gap {
                return false;
            }
        }
        // The field that the value was typed into may never have been seen.
        if self.is_screen_unknown {
            return true;
        }
        !self.is_certain() && self.fields.all().iter().any(|field| self.may_hide(field))
    }

    /// Whether counting input fields can only have led to this slot.
    fn is_certain(&self) -> bool {
        let Some(slot) = self.slot else {
            return false;
        };
        let surely_takes_input =
            slot.is_defined || self.is_dialect_certain || !self.is_agreement_unknown;
        surely_takes_input && !self.follows_gap
    }

    fn may_hide(&self, field: &Field) -> bool {
        let hides = |dialect: &Dialect| dialect.hiding_intensity() == field.intensity;
        field.is_hidden()
            || (!self.is_dialect_certain && Dialect::ALL.iter().any(hides) && !field.is_protected())
    }
}

/// Whether FORMAT-DATA hides its field. A facility bit alone does not unhide one.
pub fn is_hidden(attributes: Attributes, head: &Head) -> bool {
    match head.certainty {
        Certainty::Disputed => attributes.may_be_hidden(),
        Certainty::Guessed | Certainty::Certain => attributes.is_hidden(head.dialect),
    }
}

pub fn has_hidden_input(fields: &FieldList) -> bool {
    let is_hidden_input = |field: &Field| field.is_hidden() && !field.is_protected();
    fields.all().iter().any(is_hidden_input)
}

/// Whether a value may have been typed into a hidden field of a form that has been erased since.
/// `cells` are those that it covers if it has an address.
pub fn may_be_from(erased: &FieldList, present: &FieldList, cells: Option<Range<usize>>) -> bool {
    let inputs = |fields: &FieldList| -> Vec<Field> {
        let all = fields.all().iter().copied();
        all.filter(|field| !field.is_protected()).collect()
    };
    // In the same form drawn again, it has found its field.
    inputs(erased) != inputs(present)
        && cells.is_none_or(|cells| erased.within(cells).iter().any(Field::is_hidden))
}

/// What runs past the end of its field may have been typed into any other.
pub fn is_overrun_secret(fields: &FieldList) -> bool {
    fields.all().iter().any(|field| field.is_hidden())
}
