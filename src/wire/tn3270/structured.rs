//! Structured fields: a length, an identifier, and parameters.

use super::data_stream::{Inbound, Outbound};
use crate::base::Size;
use crate::base::codes::codes;
use crate::wire::RecordCursor;

const LENGTH_BYTES: usize = 2;

codes! {
    ReadKind {
        0x02 "QUERY", 0x03 "QUERY-LIST", 0x6e "READ-MODIFIED-ALL", 0xf2 "READ-BUFFER",
        0xf6 "READ-MODIFIED",
    }
}

codes! { ReplyMode { 0 "FIELD", 1 "EXTENDED-FIELD", 2 "CHARACTER" } }

codes! {
    QueryCode {
        0x80 "SUMMARY" as SUMMARY, 0x81 "USABLE-AREA" as USABLE_AREA, 0x82 "IMAGE",
        0x83 "TEXT-PARTITIONS", 0x84 "ALPHANUMERIC-PARTITIONS",
        0x85 "CHARACTER-SETS" as CHARACTER_SETS, 0x86 "COLOR", 0x87 "HIGHLIGHTING",
        0x88 "REPLY-MODES", 0x8a "FIELD-VALIDATION", 0x8b "MSR-CONTROL", 0x8c "FIELD-OUTLINING",
        0x8e "PARTITION-CHARACTERISTICS", 0x8f "OEM-AUXILIARY-DEVICE", 0x90 "FORMAT-PRESENTATION",
        0x91 "DBCS-ASIA", 0x92 "SAVE-RESTORE-FORMAT", 0x93 "PC3270",
        0x94 "FORMAT-STORAGE-AUXILIARY-DEVICE", 0x95 "DISTRIBUTED-DATA-MANAGEMENT",
        0x96 "STORAGE-POOLS", 0x97 "DOCUMENT-INTERCHANGE-ARCHITECTURE", 0x98 "DATA-CHAINING",
        0x99 "AUXILIARY-DEVICE", 0x9a "3270-IPDS", 0x9c "PRODUCT-DEFINED-DATA-STREAM",
        0x9e "IBM-AUXILIARY-DEVICE", 0x9f "BEGIN-END-OF-FILE", 0xa0 "DEVICE-CHARACTERISTICS",
        0xa1 "RPQ-NAMES", 0xa2 "DATA-STREAMS", 0xa6 "IMPLICIT-PARTITION" as IMPLICIT_PARTITION,
        0xa7 "PAPER-FEED-TECHNIQUES", 0xa8 "TRANSPARENCY", 0xa9 "SETTABLE-PRINTER-CHARACTERISTICS",
        0xaa "IOCA-AUXILIARY-DEVICE", 0xab "COOPERATIVE-PROCESSING-REQUESTOR", 0xb0 "SEGMENT",
        0xb1 "PROCEDURE", 0xb2 "LINE-TYPE", 0xb3 "PORT", 0xb4 "GRAPHIC-COLOR",
        0xb5 "EXTENDED-DRAWING-ROUTINE", 0xb6 "GRAPHIC-SYMBOL-SETS", 0xff "NULL",
    }
}

/// One byte, or two if the first is 0x0f or 0x10.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Id(pub u16);

impl Id {
    const READ_PARTITION: Id = Id(0x01);
    const ERASE_RESET: Id = Id(0x03);
    const SET_REPLY_MODE: Id = Id(0x09);
    const OUTBOUND: Id = Id(0x40);
    const INBOUND: Id = Id(0x80);
    const QUERY_REPLY: Id = Id(0x81);

    fn take(field: &mut RecordCursor<'_>) -> Option<Id> {
        match field.bytes {
            [0x0f | 0x10, ..] => field.number().map(Id),
            _ => field.byte().map(|byte| Id(byte.into())),
        }
    }

    pub fn name(self) -> Option<&'static str> {
        Some(match self.0 {
            0x00 => "RESET-PARTITION",
            0x01 => "READ-PARTITION",
            0x03 => "ERASE-RESET",
            0x06 => "LOAD-PROGRAMMED-SYMBOLS",
            0x09 => "SET-REPLY-MODE",
            0x0b => "SET-WINDOW-ORIGIN",
            0x0c => "CREATE-PARTITION",
            0x0d => "DESTROY-PARTITION",
            0x0e => "ACTIVATE-PARTITION",
            0x40 => "OUTBOUND-3270DS",
            0x41 => "SCS-DATA",
            0x4a => "SELECT-FORMAT-GROUP",
            0x4b => "PRESENT-ABSOLUTE-FORMAT",
            0x4c => "PRESENT-RELATIVE-FORMAT",
            0x80 => "INBOUND-3270DS",
            0x81 => "QUERY-REPLY",
            0xd0 => "FILE-TRANSFER",
            0x0f01 => "SET-MSR-CONTROL",
            0x0f02 => "DESTINATION-ORIGIN",
            0x0f04 => "SELECT-COLOR-TABLE",
            0x0f05 => "LOAD-COLOR-TABLE",
            0x0f07 => "LOAD-LINE-TYPE",
            0x0f08 => "SET-PARTITION-CHARACTERISTICS",
            0x0f0a => "MODIFY-PARTITION",
            0x0f0f => "OBJECT-DATA",
            0x0f10 => "OBJECT-PICTURE",
            0x0f11 => "OBJECT-CONTROL",
            0x0f1f => "OEM-DATA",
            0x0f21 => "DATA-CHAIN",
            0x0f22 => "EXCEPTION-STATUS",
            0x0f24 => "LOAD-FORMAT-STORAGE",
            0x0f71 => "OUTBOUND-TEXT-HEADER",
            0x0f83 => "SELECT-IPDS-MODE",
            0x0f84 => "SET-PRINTER-CHARACTERISTICS",
            0x0f85 => "BEGIN-END-OF-FILE",
            0x0fb1 => "INBOUND-TEXT-HEADER",
            0x0fc1 => "TYPE-1-TEXT",
            0x1030 => "REQUEST-RECOVERY-DATA",
            0x1031 => "RECOVERY-DATA",
            0x1032 => "SET-CHECKPOINT-INTERVAL",
            0x1033 => "RESTART",
            0x1034 => "SAVE-RESTORE-FORMAT",
            _ => return None,
        })
    }

    pub fn is_file_transfer(self) -> bool {
        self.0 == 0xd0
    }

    pub fn is_graphics(self) -> bool {
        matches!(self.0, 0x06 | 0x0f07 | 0x0f0f..=0x0f11)
    }

    pub fn creates_partition(self) -> bool {
        self.0 == 0x0c
    }

    /// Whether it shows a form that the controller has stored.
    pub fn presents_format(self) -> bool {
        matches!(self.0, 0x4b | 0x4c)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StructuredField<'a> {
    ReadPartition {
        partition: u8,
        kind: ReadKind,
    },
    EraseReset {
        is_alternate: bool,
    },
    SetReplyMode {
        partition: u8,
        mode: ReplyMode,
    },
    Outbound {
        partition: u8,
        command: Outbound<'a>,
    },
    Inbound {
        partition: u8,
        input: Inbound<'a>,
    },
    QueryReply(QueryReply<'a>),
    Other {
        id: Id,
        parameters: &'a [u8],
    },
    /// Its length is wrong, or too short for its kind.
    Malformed(RecordCursor<'a>),
}

impl<'a> StructuredField<'a> {
    /// `field` is what follows the length.
    fn parse(mut field: RecordCursor<'a>) -> Option<StructuredField<'a>> {
        Some(match Id::take(&mut field)? {
            Id::READ_PARTITION => StructuredField::ReadPartition {
                partition: field.byte()?,
                kind: ReadKind(field.byte()?),
            },
            Id::ERASE_RESET => StructuredField::EraseReset {
                is_alternate: field.byte()? & 0x80 != 0,
            },
            Id::SET_REPLY_MODE => StructuredField::SetReplyMode {
                partition: field.byte()?,
                mode: ReplyMode(field.byte()?),
            },
            Id::OUTBOUND => StructuredField::Outbound {
                partition: field.byte()?,
                command: Outbound::parse(field)?,
            },
            Id::INBOUND => StructuredField::Inbound {
                partition: field.byte()?,
                input: Inbound::parse(field)?,
            },
            Id::QUERY_REPLY => StructuredField::QueryReply(QueryReply {
                code: QueryCode(field.byte()?),
                parameters: field.bytes,
            }),
            id => StructuredField::Other {
                id,
                parameters: field.bytes,
            },
        })
    }

    pub fn name(self) -> &'static str {
        let id = match self {
            StructuredField::ReadPartition { .. } => Id::READ_PARTITION,
            StructuredField::EraseReset { .. } => Id::ERASE_RESET,
            StructuredField::SetReplyMode { .. } => Id::SET_REPLY_MODE,
            StructuredField::Outbound { .. } => Id::OUTBOUND,
            StructuredField::Inbound { .. } => Id::INBOUND,
            StructuredField::QueryReply(_) => Id::QUERY_REPLY,
            StructuredField::Other { id, .. } => id,
            StructuredField::Malformed(_) => return "MALFORMED",
        };
        id.name().unwrap_or("UNKNOWN")
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct StructuredFields<'a>(pub RecordCursor<'a>);

impl<'a> Iterator for StructuredFields<'a> {
    type Item = StructuredField<'a>;

    fn next(&mut self) -> Option<StructuredField<'a>> {
        if self.0.bytes.is_empty() {
            return None;
        }
        let all = self.0;
        let Some(field) = self.take_field() else {
            self.0.take_rest();
            return Some(StructuredField::Malformed(all));
        };
        Some(StructuredField::parse(field).unwrap_or(StructuredField::Malformed(field)))
    }
}

impl<'a> StructuredFields<'a> {
    /// A length counts its own bytes, and 0 stands for the rest of the record.
    fn take_field(&mut self) -> Option<RecordCursor<'a>> {
        match usize::from(self.0.number()?) {
            0 => Some(self.0.take_rest()),
            length => self.0.take(length.checked_sub(LENGTH_BYTES)?),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct QueryReply<'a> {
    pub code: QueryCode,
    pub parameters: &'a [u8],
}

impl QueryReply<'_> {
    fn size_at(self, offset: usize) -> Option<Size> {
        let mut rest = RecordCursor::new(self.parameters.get(offset..)?);
        let size = Size {
            width: rest.number()?,
            height: rest.number()?,
        };
        (size.cells() > 0).then_some(size)
    }

    pub fn default_size(self) -> Option<Size> {
        match self.code {
            QueryCode::IMPLICIT_PARTITION if self.has_screen_sizes() => self.size_at(5),
            _ => None,
        }
    }

    pub fn alternate_size(self) -> Option<Size> {
        const IN_PELS: u8 = 0x20;
        match self.code {
            QueryCode::USABLE_AREA if self.parameters.get(1)? & IN_PELS == 0 => self.size_at(2),
            QueryCode::IMPLICIT_PARTITION if self.has_screen_sizes() => self.size_at(9),
            _ => None,
        }
    }

    /// Whether its first parameter is that of a display, and not of a printer.
    fn has_screen_sizes(self) -> bool {
        self.parameters.get(3) == Some(&0x01)
    }

    /// Of the terminal's base character set.
    pub fn code_page(self) -> Option<u16> {
        const HAS_CODE_PAGES: u8 = 0x02;
        const HAS_CCSIDS: u8 = 0x10;
        let &[flags, more_flags, _, _, _, _, _, _, length, ref sets @ ..] = self.parameters else {
            return None;
        };
        if self.code != QueryCode::CHARACTER_SETS || flags & HAS_CODE_PAGES == 0 {
            return None;
        }
        // A set's descriptor ends in its code page, and then perhaps a CCSID.
        let ccsid_bytes = if more_flags & HAS_CCSIDS == 0 { 0 } else { 2 };
        let first = sets.get(..usize::from(length).checked_sub(ccsid_bytes)?)?;
        first.last_chunk().copied().map(u16::from_be_bytes)
    }
}
