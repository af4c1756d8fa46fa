//! The minus of a number. On the wire it is a zone in the last digit, and on the screen a cell.

use crate::base::ebcdic::{NULL, SPACE};

pub const MINUS: u8 = 0x60;
const DIGIT_ZONE: u8 = 0xf0;
const MINUS_ZONE: u8 = 0xd0;

fn last_byte(number: &mut [u8]) -> Option<&mut u8> {
    number
        .iter_mut()
        .rfind(|byte| !matches!(**byte, NULL | SPACE))
}

fn change_zone(number: &mut [u8], old: u8, new: u8) -> bool {
    let digit = last_byte(number).filter(|byte| (old..=old + 9).contains(byte));
    digit.map(|byte| *byte = new | *byte & 0x0f).is_some()
}

pub fn make_negative(number: &mut [u8]) {
    change_zone(number, DIGIT_ZONE, MINUS_ZONE);
}

/// Leaves the digits alone, and returns whether they had a minus in either form.
pub fn take_minus(number: &mut [u8]) -> bool {
    match last_byte(number) {
        Some(last @ &mut MINUS) => {
            *last = SPACE;
            true
        }
        _ => change_zone(number, MINUS_ZONE, DIGIT_ZONE),
    }
}
