//! The header of a record (RFC 1205, section 3; RFC 4777, sections 10 and 11).

use crate::base::codes::codes;
use crate::wire::RecordCursor;

/// The general data stream.
pub const RECORD_TYPE: u16 = 0x12a0;

codes! {
    Opcode {
        0x00 "NO-OPERATION", 0x01 "INVITE", 0x02 "OUTPUT-ONLY", 0x03 "PUT-GET" as PUT_GET,
        0x04 "SAVE-SCREEN" as SAVE_SCREEN, 0x05 "RESTORE-SCREEN" as RESTORE_SCREEN,
        0x06 "READ-IMMEDIATE", 0x08 "READ-SCREEN", 0x0a "CANCEL-INVITE",
        0x0b "MESSAGE-LIGHT-ON", 0x0c "MESSAGE-LIGHT-OFF",
    }
}

codes! { PrinterOpcode { 0x01 "PRINT", 0x02 "CLEAR-PRINT-BUFFERS" } }

bitflags::bitflags! {
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub struct HeaderFlags: u8 {
        const ERROR = 0x80;
        const ATTENTION = 0x40;
        const SYSTEM_REQUEST = 0x04;
        const TEST_REQUEST = 0x02;
        const HELP_IN_ERROR = 0x01;
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Header {
    /// Of the whole record, as it states that.
    pub length: u16,
    /// It is 0 in a display's records.
    pub flow: u16,
    pub flags: HeaderFlags,
    pub opcode: Opcode,
}

impl Header {
    pub fn take(record: &mut RecordCursor<'_>) -> Option<Header> {
        let length = record.number()?;
        record.number().filter(|&kind| kind == RECORD_TYPE)?;
        let flow = record.number()?;
        // The length of the rest counts its own byte.
        let rest_length = record.byte()?.checked_sub(1)?;
        let [flags, _, opcode] = record.take(rest_length.into())?.array()?;
        Some(Header {
            length,
            flow,
            flags: HeaderFlags::from_bits_retain(flags),
            opcode: Opcode(opcode),
        })
    }

    pub fn is_startup_response(self) -> bool {
        self.flow & 0x8000 != 0
    }

    pub fn is_of_printer(self) -> bool {
        self.flow & 0x0100 != 0
    }

    /// Of a printer's records, those that the host sends.
    pub fn is_for_printer(self) -> bool {
        self.flow & 0x0001 != 0
    }

    /// The key that a terminal sends as a flag, without an AID.
    pub fn key(self) -> Option<&'static str> {
        let keys = [
            (HeaderFlags::SYSTEM_REQUEST, "SYSREQ"),
            (HeaderFlags::ATTENTION, "ATTN"),
            (HeaderFlags::TEST_REQUEST, "TEST-REQUEST"),
            (HeaderFlags::HELP_IN_ERROR, "HELP"),
        ];
        let mut pressed = keys
            .into_iter()
            .filter(|&(flag, _)| self.flags.contains(flag));
        pressed.next().map(|(_, name)| name)
    }
}
