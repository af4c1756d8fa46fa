//! The parameters of DEFINE SELECTION FIELD, and what a terminal sends for such a field.

use super::minor::minor_structures;
use crate::base::codes::codes;
use crate::wire::RecordCursor;

const CHOICE: u8 = 0x10;
const SCROLL_BAR_BYTES: usize = 8;
/// What is sent for the first choice, where there can be only one. The others count on from it.
const FIRST_CHOICE: u16 = 0x20;
/// Where there can be several, each choice is sent as this or as a null.
const CHOSEN: u8 = 0xf1;

codes! {
    SelectionKind {
        0x01 "menu-bar" as MENU_BAR, 0x11 "single-choice", 0x12 "multiple-choice",
        0x21 "single-choice-list", 0x22 "multiple-choice-list", 0x31 "single-choice-pull-down",
        0x32 "multiple-choice-pull-down", 0x41 "push-buttons", 0x51 "push-buttons-pull-down",
    }
}

impl SelectionKind {
    pub fn is_multiple(self) -> bool {
        self.0 & 0x0f == 0x02
    }

    /// Whether a radio button or a check box stands before each choice.
    pub fn has_indicators(self) -> bool {
        matches!(self.0 >> 4, 0x1 | 0x3)
    }

    /// Whether the choice with this index is selected in what a terminal has sent.
    pub fn is_chosen(self, index: usize, sent: &[u8]) -> bool {
        if self.is_multiple() {
            return sent.get(index) == Some(&CHOSEN);
        }
        let number = RecordCursor::new(sent).number().unwrap_or_default();
        number.checked_sub(FIRST_CHOICE).map(usize::from) == Some(index)
    }
}

#[derive(Clone, Copy)]
pub struct SelectionField<'a> {
    pub kind: SelectionKind,
    /// Of each choice's text.
    pub text_length: u8,
    pub rows: u8,
    pub columns: u8,
    /// Between two columns.
    pub padding: u8,
    minors: RecordCursor<'a>,
}

#[derive(Clone, Copy)]
pub struct Choice<'a> {
    pub text: RecordCursor<'a>,
    pub is_selected: bool,
    pub is_available: bool,
    /// A bit for each class of display that it is meant for.
    displays: u8,
}

impl<'a> SelectionField<'a> {
    pub fn parse(mut parameters: RecordCursor<'a>) -> Option<SelectionField<'a>> {
        let [_, flags, _, kind, _, _, _, _, _] = parameters.array()?;
        let [text_length, rows, columns, padding, _, _, _] = parameters.array()?;
        if flags & 0x80 != 0 {
            parameters.take(SCROLL_BAR_BYTES)?;
        }
        Some(SelectionField {
            kind: SelectionKind(kind),
            text_length,
            rows,
            columns,
            padding,
            minors: parameters,
        })
    }

    /// The host may give each choice again for another class of display. These are for that of the
    /// first.
    pub fn choices(self) -> impl Iterator<Item = Choice<'a>> {
        let all = || {
            let minors = minor_structures(self.minors).filter(|&(kind, _)| kind == CHOICE);
            minors.filter_map(|(_, minor)| Choice::parse(minor))
        };
        let mut classes = all().filter_map(|choice| choice.displays.checked_ilog2());
        let class = classes.next().unwrap_or_default();
        all().filter(move |choice| choice.displays & 1 << class != 0)
    }
}

impl<'a> Choice<'a> {
    fn parse(mut minor: RecordCursor<'a>) -> Option<Choice<'a>> {
        let [flags, _, displays] = minor.array()?;
        let has_mnemonic = flags & 0x08 != 0;
        let has_aid = flags & 0x04 != 0;
        let digits = flags & 0x03;
        minor.take(usize::from(has_mnemonic) + usize::from(has_aid) + usize::from(digits))?;
        Some(Choice {
            text: minor,
            is_selected: flags >> 6 == 0b01,
            is_available: flags >> 6 != 0b10,
            displays: displays >> 5,
        })
    }
}
