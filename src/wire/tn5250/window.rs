//! The parameters of CREATE WINDOW.

use super::attribute::Attribute;
use super::minor::minor_structures;
use crate::base::ebcdic::NULL;
use crate::wire::RecordCursor;

const BORDER: u8 = 0x01;
const TITLE: u8 = 0x10;
const FULL_STOP: u8 = 0x4b;
const COLON: u8 = 0x7a;

#[derive(Clone, Copy)]
pub struct Window<'a> {
    /// Within its border, and the attributes on both sides of that.
    pub width: u8,
    pub height: u8,
    pub is_pull_down: bool,
    minors: RecordCursor<'a>,
}

/// Each row has its left character, the one between, and its right one.
pub struct Border {
    pub attribute: Attribute,
    pub top: [u8; 3],
    pub sides: [u8; 3],
    pub bottom: [u8; 3],
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Alignment {
    Left,
    Center,
    Right,
}

/// It stands in the border.
#[derive(Clone, Copy)]
pub struct WindowTitle<'a> {
    pub text: RecordCursor<'a>,
    pub alignment: Alignment,
    pub is_footer: bool,
}

impl<'a> Window<'a> {
    pub fn parse(mut parameters: RecordCursor<'a>) -> Option<Window<'a>> {
        let [flags, _, _, height, width] = parameters.array()?;
        Some(Window {
            width,
            height,
            is_pull_down: flags & 0x40 != 0,
            minors: parameters,
        })
    }

    /// With a terminal's own choice for whatever the host leaves out.
    pub fn border(self) -> Border {
        let minor = minor_structures(self.minors).find(|&(kind, _)| kind == BORDER);
        let given = minor.map_or(&[][..], |(_, minor)| minor.bytes);
        // They follow a flag, and the attribute for a display without colours.
        let attribute = given.get(2).copied().and_then(Attribute::of);
        let character = |index: usize, usual: u8| match given.get(3 + index) {
            None | Some(&NULL) => usual,
            Some(&byte) => byte,
        };
        Border {
            attribute: attribute.unwrap_or(Attribute::BLUE),
            top: [0, 1, 2].map(|index| character(index, FULL_STOP)),
            sides: [character(3, COLON), NULL, character(4, COLON)],
            bottom: [
                character(5, COLON),
                character(6, FULL_STOP),
                character(7, COLON),
            ],
        }
    }

    pub fn titles(self) -> impl Iterator<Item = WindowTitle<'a>> {
        let minors = minor_structures(self.minors).filter(|&(kind, _)| kind == TITLE);
        minors.filter_map(|(_, mut minor)| {
            let [flags, _, _, _] = minor.array()?;
            Some(WindowTitle {
                text: minor,
                alignment: match flags >> 6 {
                    0b01 => Alignment::Right,
                    0b10 => Alignment::Left,
                    _ => Alignment::Center,
                },
                is_footer: flags & 0x20 != 0,
            })
        })
    }
}
