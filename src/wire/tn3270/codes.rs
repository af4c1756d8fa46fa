//! The codes of the host's commands, of the terminal's attention identifiers, and of orders.

use crate::base::codes::codes;

// The orders.
pub const PT: u8 = 0x05;
pub const GE: u8 = 0x08;
pub const SBA: u8 = 0x11;
pub const EUA: u8 = 0x12;
pub const IC: u8 = 0x13;
pub const SF: u8 = 0x1d;
pub const SA: u8 = 0x28;
pub const SFE: u8 = 0x29;
pub const MF: u8 = 0x2c;
pub const RA: u8 = 0x3c;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Command {
    Write,
    EraseWrite,
    EraseWriteAlternate,
    EraseAllUnprotected,
    ReadBuffer,
    ReadModified,
    ReadModifiedAll,
    WriteStructuredField,
    NoOperation,
}

impl Command {
    /// Each has one code for a channel and one for SNA, and hosts send either (RFC 2355 §13.1).
    pub fn from_code(code: u8) -> Option<Command> {
        Some(match code {
            0x01 | 0xf1 => Command::Write,
            0x05 | 0xf5 => Command::EraseWrite,
            0x0d | 0x7e => Command::EraseWriteAlternate,
            0x0f | 0x6f => Command::EraseAllUnprotected,
            0x02 | 0xf2 => Command::ReadBuffer,
            0x06 | 0xf6 => Command::ReadModified,
            0x0e | 0x6e => Command::ReadModifiedAll,
            0x11 | 0xf3 => Command::WriteStructuredField,
            0x03 => Command::NoOperation,
            _ => return None,
        })
    }

    pub fn name(self) -> &'static str {
        match self {
            Command::Write => "WRITE",
            Command::EraseWrite => "ERASE-WRITE",
            Command::EraseWriteAlternate => "ERASE-WRITE-ALTERNATE",
            Command::EraseAllUnprotected => "ERASE-ALL-UNPROTECTED",
            Command::ReadBuffer => "READ-BUFFER",
            Command::ReadModified => "READ-MODIFIED",
            Command::ReadModifiedAll => "READ-MODIFIED-ALL",
            Command::WriteStructuredField => "WRITE-STRUCTURED-FIELD",
            Command::NoOperation => "NO-OPERATION",
        }
    }

    /// Whether a WCC and orders follow it.
    pub fn is_write(self) -> bool {
        matches!(
            self,
            Command::Write | Command::EraseWrite | Command::EraseWriteAlternate
        )
    }

    pub fn is_read(self) -> bool {
        matches!(
            self,
            Command::ReadBuffer | Command::ReadModified | Command::ReadModifiedAll
        )
    }
}

codes! {
    /// The attention identifier: what made the terminal send.
    Aid {
        0x60 "NO-AID" as NONE, 0xe8 "NO-AID-PRINTER" as NONE_PRINTER,
        0x88 "STRUCTURED-FIELD" as STRUCTURED_FIELD, 0x61 "READ-PARTITION" as READ_PARTITION,
        0x7d "ENTER" as ENTER, 0x6d "CLEAR" as CLEAR, 0x6a "CLEAR-PARTITION" as CLEAR_PARTITION,
        0x6c "PA1" as PA1, 0x6e "PA2" as PA2, 0x6b "PA3" as PA3,
        0xf1 "PF1", 0xf2 "PF2", 0xf3 "PF3", 0xf4 "PF4", 0xf5 "PF5", 0xf6 "PF6",
        0xf7 "PF7", 0xf8 "PF8", 0xf9 "PF9", 0x7a "PF10", 0x7b "PF11", 0x7c "PF12",
        0xc1 "PF13", 0xc2 "PF14", 0xc3 "PF15", 0xc4 "PF16", 0xc5 "PF17", 0xc6 "PF18",
        0xc7 "PF19", 0xc8 "PF20", 0xc9 "PF21", 0x4a "PF22", 0x4b "PF23", 0x4c "PF24",
        0x7e "SELECTOR-PEN" as SELECTOR_PEN, 0x7f "TRIGGER", 0xf0 "TEST-REQUEST" as TEST_REQUEST,
        0xe6 "ID-READER" as ID_READER, 0xe7 "MAGNETIC-READER" as MAGNETIC_READER,
    }
}

impl Aid {
    pub fn function_key(self) -> Option<u8> {
        self.name()?.strip_prefix("PF")?.parse().ok()
    }

    /// Whether it is sent alone, without the cursor or any field.
    pub fn is_short(self) -> bool {
        matches!(
            self,
            Aid::CLEAR | Aid::CLEAR_PARTITION | Aid::PA1 | Aid::PA2 | Aid::PA3
        )
    }

    /// Whether it stands for something that the user did.
    pub fn is_attention(self) -> bool {
        !matches!(
            self,
            Aid::NONE | Aid::NONE_PRINTER | Aid::STRUCTURED_FIELD | Aid::READ_PARTITION
        )
    }
}
