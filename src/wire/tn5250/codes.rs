//! The codes of commands, orders, keys and control characters.

use crate::base::codes::codes;
use crate::base::ebcdic::{NULL, SPACE};

/// It stands before each command.
pub const ESC: u8 = 0x04;

pub const SOH: u8 = 0x01;
pub const RA: u8 = 0x02;
pub const EA: u8 = 0x03;
pub const TD: u8 = 0x10;
pub const SBA: u8 = 0x11;
pub const WEA: u8 = 0x12;
pub const IC: u8 = 0x13;
pub const MC: u8 = 0x14;
pub const WDSF: u8 = 0x15;
pub const SF: u8 = 0x1d;

/// Double-byte text stands between these two.
pub const SHIFT_OUT: u8 = 0x0e;
pub const SHIFT_IN: u8 = 0x0f;
const DUPLICATE: u8 = 0x1c;
const FIELD_MARK: u8 = 0x1e;
/// The host sends it for a character that the terminal's code page lacks.
const SUBSTITUTE: u8 = 0x1f;

codes! {
    CommandCode {
        0x02 "SAVE-SCREEN" as SAVE_SCREEN, 0x03 "SAVE-PARTIAL-SCREEN" as SAVE_PARTIAL_SCREEN,
        0x11 "WRITE-TO-DISPLAY" as WRITE_TO_DISPLAY, 0x12 "RESTORE-SCREEN" as RESTORE_SCREEN,
        0x13 "RESTORE-PARTIAL-SCREEN" as RESTORE_PARTIAL_SCREEN,
        0x16 "COPY-TO-PRINTER" as COPY_TO_PRINTER,
        0x20 "CLEAR-UNIT-ALTERNATE" as CLEAR_UNIT_ALTERNATE,
        0x21 "WRITE-ERROR-CODE" as WRITE_ERROR_CODE,
        0x22 "WRITE-ERROR-CODE-TO-WINDOW" as WRITE_ERROR_CODE_TO_WINDOW, 0x23 "ROLL" as ROLL,
        0x40 "CLEAR-UNIT" as CLEAR_UNIT, 0x42 "READ-INPUT-FIELDS" as READ_INPUT_FIELDS,
        0x50 "CLEAR-FORMAT-TABLE" as CLEAR_FORMAT_TABLE,
        0x52 "READ-MDT-FIELDS" as READ_MDT_FIELDS, 0x62 "READ-SCREEN",
        0x64 "READ-SCREEN-EXTENDED", 0x66 "READ-SCREEN-TO-PRINT",
        0x68 "READ-SCREEN-TO-PRINT-EXTENDED", 0x6a "READ-SCREEN-TO-PRINT-GRID",
        0x6c "READ-SCREEN-TO-PRINT-EXTENDED-GRID", 0x72 "READ-IMMEDIATE" as READ_IMMEDIATE,
        0x82 "READ-MDT-ALTERNATE" as READ_MDT_ALTERNATE,
        0x83 "READ-MDT-IMMEDIATE-ALTERNATE" as READ_MDT_IMMEDIATE_ALTERNATE,
        0xf3 "WRITE-STRUCTURED-FIELD" as WRITE_STRUCTURED_FIELD,
        0xf4 "WRITE-SINGLE-STRUCTURED-FIELD" as WRITE_SINGLE_STRUCTURED_FIELD,
    }
}

impl CommandCode {
    pub fn reads_screen(self) -> bool {
        matches!(self.0, 0x62 | 0x64 | 0x66 | 0x68 | 0x6a | 0x6c)
    }

    pub fn restores(self) -> bool {
        matches!(self, Self::RESTORE_SCREEN | Self::RESTORE_PARTIAL_SCREEN)
    }
}

codes! {
    /// What has made the terminal send.
    Aid {
        0x00 "NO-AID" as NONE, 0xf1 "ENTER",
        0x31 "PF1", 0x32 "PF2", 0x33 "PF3", 0x34 "PF4", 0x35 "PF5", 0x36 "PF6",
        0x37 "PF7", 0x38 "PF8", 0x39 "PF9", 0x3a "PF10", 0x3b "PF11", 0x3c "PF12",
        0xb1 "PF13", 0xb2 "PF14", 0xb3 "PF15", 0xb4 "PF16", 0xb5 "PF17", 0xb6 "PF18",
        0xb7 "PF19", 0xb8 "PF20", 0xb9 "PF21", 0xba "PF22", 0xbb "PF23", 0xbc "PF24",
        0xbd "CLEAR" as CLEAR, 0xf3 "HELP" as HELP, 0xf4 "ROLL-DOWN", 0xf5 "ROLL-UP",
        0xf6 "PRINT" as PRINT, 0xf8 "RECORD-BACKSPACE" as RECORD_BACKSPACE, 0xd9 "ROLL-LEFT",
        0xda "ROLL-RIGHT", 0x6c "PA1" as PA1, 0x6e "PA2" as PA2, 0x6b "PA3" as PA3,
        0x3f "SELECTOR-PEN", 0x50 "FORWARD-EDGE-TRIGGER", 0x70 "APPLICATION-0",
        0x71 "APPLICATION-1", 0x72 "APPLICATION-2", 0x73 "APPLICATION-3", 0x74 "APPLICATION-4",
        0x75 "APPLICATION-5", 0x76 "APPLICATION-6", 0x77 "APPLICATION-7",
        0x88 "STRUCTURED-FIELD" as STRUCTURED_FIELD,
    }
}

impl Aid {
    pub fn function_key(self) -> Option<u8> {
        match self.0 {
            0x31..=0x3c => Some(self.0 - 0x30),
            0xb1..=0xbc => Some(self.0 - 0xb0 + 12),
            _ => None,
        }
    }

    /// Whether it never comes with fields.
    pub fn is_short(self) -> bool {
        matches!(
            self,
            Aid::CLEAR
                | Aid::HELP
                | Aid::PRINT
                | Aid::RECORD_BACKSPACE
                | Aid::PA1
                | Aid::PA2
                | Aid::PA3
        )
    }
}

/// Whether the byte is a character. The others are attributes or orders, or have no meaning.
pub fn is_text(byte: u8) -> bool {
    matches!(
        byte,
        SPACE..|NULL| SHIFT_OUT | SHIFT_IN | DUPLICATE | FIELD_MARK | SUBSTITUTE
    )
}

/// What a display shows for the byte. `characters` are those of the code page.
pub fn shown(byte: u8, characters: &[char; 256]) -> char {
    match byte {
        DUPLICATE => '*',
        FIELD_MARK => ';',
        SUBSTITUTE => '■',
        ..SPACE | 0xff => ' ',
        _ => match characters[usize::from(byte)] {
            // A soft hyphen would take no column.
            '\u{ad}' => '-',
            other => other,
        },
    }
}
