//! What SF says of a field, and what SOH says of all of them.

use super::attribute::Attribute;
use super::codes::Aid;
use crate::base::codes::codes;
use crate::wire::RecordCursor;

codes! {
    /// What may be typed.
    Shift {
        0 "alpha-shift", 1 "alpha-only" as ALPHA_ONLY, 2 "numeric-shift",
        3 "numeric-only" as NUMERIC_ONLY, 4 "katakana", 5 "digits-only" as DIGITS_ONLY,
        6 "no-keyboard", 7 "signed-numeric" as SIGNED_NUMERIC,
    }
}

codes! {
    Adjustment {
        0 "none", 5 "right-zero-fill" as ZERO_FILL, 6 "right-blank-fill" as BLANK_FILL,
        7 "mandatory-fill",
    }
}

bitflags::bitflags! {
    /// The field format word.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub struct FieldFormat: u16 {
        const BYPASS = 0x2000;
        const DUPLICATE = 0x1000;
        const MODIFIED = 0x0800;
        const AUTO_ENTER = 0x0080;
        const EXIT_REQUIRED = 0x0040;
        const MONOCASE = 0x0020;
        const MANDATORY = 0x0008;
    }
}

impl FieldFormat {
    pub fn shift(self) -> Shift {
        Shift(self.bits().to_be_bytes()[0] & 0x07)
    }

    pub fn adjustment(self) -> Adjustment {
        Adjustment(self.bits().to_be_bytes()[1] & 0x07)
    }
}

/// A field's place in a continued one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Link {
    First,
    Middle,
    Last,
}

impl Link {
    pub fn control_word(self) -> ControlWord {
        ControlWord(match self {
            Link::First => [0x86, 0x01],
            Link::Last => [0x86, 0x02],
            Link::Middle => [0x86, 0x03],
        })
    }
}

/// A field control word.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ControlWord(pub [u8; 2]);

impl ControlWord {
    /// It names the field that is sent next.
    pub fn resequencing(number: u8) -> ControlWord {
        ControlWord([0x80, number])
    }

    pub fn name(self) -> &'static str {
        match self.0 {
            [0x80, _] => "RESEQUENCE",
            [0x81, 0x01] => "STRIPE-READER",
            [0x81, 0x02] => "LIGHT-PEN",
            [0x81, 0x03] => "STRIPE-READER-AND-PEN",
            [0x81, 0x06] => "PEN-ATTENTION",
            [0x82, 0x00] => "IDEOGRAPHIC-ONLY",
            [0x82, 0x20] => "IDEOGRAPHIC-DATA",
            [0x82, 0x40] => "IDEOGRAPHIC-EITHER",
            [0x82, 0x80 | 0xc0] => "IDEOGRAPHIC-OPEN",
            [0x84, _] => "TRANSPARENT",
            [0x85, 0x01] => "FORWARD-EDGE-TRIGGER",
            [0x86, 0x01] => "CONTINUED-FIRST",
            [0x86, 0x02] => "CONTINUED-LAST",
            [0x86, 0x03] => "CONTINUED-MIDDLE",
            [0x86, 0x80] => "WORD-WRAP",
            [0x88, _] => "CURSOR-PROGRESSION",
            [0x89, _] => "HIGHLIGHTED",
            [0x8a, _] => "POINTER-SELECTION",
            [0xb1, 0x40] => "MODULUS-11",
            [0xb1, 0xa0] => "MODULUS-10",
            _ => "UNKNOWN",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct FieldDefinition<'a> {
    /// `None` for a field that is only output, and that the terminal does not keep.
    pub format: Option<FieldFormat>,
    /// Two bytes for each word.
    pub controls: &'a [u8],
    pub attribute: Attribute,
    pub length: u16,
}

impl<'a> FieldDefinition<'a> {
    /// Takes the operands of SF.
    pub fn take(operands: &mut RecordCursor<'a>) -> Option<FieldDefinition<'a>> {
        let mut format = None;
        if operands.first()? & 0xc0 == 0x40 {
            format = Some(FieldFormat::from_bits_retain(operands.number()?));
        }
        let start = *operands;
        while Attribute::of(operands.first()?).is_none() {
            operands.take(2)?;
        }
        Some(FieldDefinition {
            format,
            controls: start.up_to(*operands).bytes,
            attribute: Attribute(operands.byte()?),
            length: operands.number()?,
        })
    }

    pub fn control_words(self) -> impl Iterator<Item = ControlWord> {
        self.controls.as_chunks().0.iter().copied().map(ControlWord)
    }

    pub fn link(self) -> Option<Link> {
        let is_given = |link: &Link| self.control_words().any(|word| word == link.control_word());
        [Link::First, Link::Middle, Link::Last]
            .into_iter()
            .find(is_given)
    }

    /// The number of the field that is sent after this one, if the host has changed their order.
    pub fn next_field(self) -> Option<u8> {
        self.control_words().find_map(|word| match word.0 {
            [0x80, number @ 1..=0xff] => Some(number),
            _ => None,
        })
    }
}

/// The operands of SOH. Those that it leaves out are 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct FormatHeader(pub [u8; FormatHeader::LENGTH]);

impl FormatHeader {
    pub const LENGTH: usize = 7;

    pub fn take(operands: &mut RecordCursor<'_>) -> Option<FormatHeader> {
        let length = operands.byte()?;
        let given = operands.take(length.into())?.bytes;
        Some(FormatHeader(std::array::from_fn(|index| {
            given.get(index).copied().unwrap_or_default()
        })))
    }

    /// The number of the field that is sent first, if the host has changed their order.
    pub fn first_field(self) -> Option<u8> {
        Some(self.0[2]).filter(|&number| number > 0)
    }

    /// From 1.
    pub fn error_row(self) -> Option<u8> {
        Some(self.0[3]).filter(|&row| row > 0)
    }

    /// The function keys that are sent without fields.
    pub fn keys_alone(self) -> impl Iterator<Item = u8> {
        let [.., high, middle, low] = self.0;
        let mask = u32::from_be_bytes([0, high, middle, low]);
        (1..=24).filter(move |key| mask & 1 << (key - 1) != 0)
    }

    pub fn sends_fields_with(self, aid: Aid) -> bool {
        !aid.is_short() && !self.keys_alone().any(|key| aid.function_key() == Some(key))
    }
}
