//! The commands in a record of the host's.

use std::ops::Range;

use super::codes::{CommandCode, ESC};
use super::order::Orders;
use super::structured::Structures;
use crate::wire::RecordCursor;

/// The two control characters of a write or a read.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct WriteControl(pub [u8; 2]);

/// The fields that a control character acts on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FieldReset {
    None,
    /// The input fields that are marked as modified.
    Modified,
    Inputs,
    /// Bypass fields too.
    All,
}

impl FieldReset {
    pub fn name(self) -> &'static str {
        match self {
            FieldReset::None => "none",
            FieldReset::Modified => "modified",
            FieldReset::Inputs => "inputs",
            FieldReset::All => "all",
        }
    }
}

impl WriteControl {
    pub const UNLOCKING: WriteControl = WriteControl([0, 0x08]);

    fn action(self) -> u8 {
        self.0[0] >> 5
    }

    pub fn locks(self) -> bool {
        self.action() != 0
    }

    /// Those that lose their mark as modified.
    pub fn resets(self) -> FieldReset {
        match self.action() {
            2 | 5 | 6 => FieldReset::Inputs,
            3 | 7 => FieldReset::All,
            _ => FieldReset::None,
        }
    }

    /// Those that are filled with nulls.
    pub fn empties(self) -> FieldReset {
        match self.action() {
            4 | 6 => FieldReset::Modified,
            5 | 7 => FieldReset::Inputs,
            _ => FieldReset::None,
        }
    }

    pub fn keeps_cursor(self) -> bool {
        self.0[1] & 0x40 != 0
    }

    pub fn unlocks(self) -> bool {
        self.0[1] & 0x08 != 0
    }

    pub fn sounds_alarm(self) -> bool {
        self.0[1] & 0x04 != 0
    }

    /// `None` leaves it as it is.
    pub fn message_light(self) -> Option<bool> {
        (self.0[1] & 0x03 != 0).then_some(self.0[1] & 0x01 != 0)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Command<'a> {
    ClearUnit,
    /// Its parameter may ask to leave the size as it is.
    ClearUnitAlternate {
        is_wide: bool,
    },
    ClearFormatTable,
    Write {
        control: WriteControl,
        orders: Orders<'a>,
    },
    /// For a window, with the first and the last column that the message covers.
    WriteErrorCode {
        columns: Option<[u8; 2]>,
        orders: Orders<'a>,
    },
    /// It is answered when the user presses a key.
    Read {
        code: CommandCode,
        control: WriteControl,
    },
    /// It is answered at once.
    ReadNow(CommandCode),
    Save(CommandCode),
    /// With the image, from its ESC on if it has one.
    Restore(RecordCursor<'a>),
    /// The rows count from 1.
    Roll {
        lines: u8,
        is_down: bool,
        top: u8,
        bottom: u8,
    },
    Structured(CommandCode, Structures<'a>),
    CopyToPrinter,
    /// Bytes that are no command, or one that is cut short.
    Unreadable(RecordCursor<'a>),
}

impl<'a> Command<'a> {
    fn take(data: &mut RecordCursor<'a>) -> Option<Command<'a>> {
        let start = *data;
        data.byte().filter(|&byte| byte == ESC)?;
        let code = CommandCode(data.byte()?);
        Some(match code {
            CommandCode::CLEAR_UNIT => Command::ClearUnit,
            CommandCode::CLEAR_UNIT_ALTERNATE => Command::ClearUnitAlternate {
                is_wide: data.byte()? & 0x80 == 0,
            },
            CommandCode::CLEAR_FORMAT_TABLE => Command::ClearFormatTable,
            CommandCode::WRITE_TO_DISPLAY => Command::Write {
                control: WriteControl(data.array()?),
                orders: Orders::take(data),
            },
            CommandCode::WRITE_ERROR_CODE => Command::WriteErrorCode {
                columns: None,
                orders: Orders::take(data),
            },
            CommandCode::WRITE_ERROR_CODE_TO_WINDOW => Command::WriteErrorCode {
                columns: Some(data.array()?),
                orders: Orders::take(data),
            },
            CommandCode::READ_INPUT_FIELDS
            | CommandCode::READ_MDT_FIELDS
            | CommandCode::READ_MDT_ALTERNATE => {
                let control = WriteControl(data.array()?);
                Command::Read { code, control }
            }
            CommandCode::READ_IMMEDIATE | CommandCode::READ_MDT_IMMEDIATE_ALTERNATE => {
                Command::ReadNow(code)
            }
            _ if code.reads_screen() => Command::ReadNow(code),
            CommandCode::SAVE_SCREEN => Command::Save(code),
            CommandCode::SAVE_PARTIAL_SCREEN => data.array::<5>().map(|_| Command::Save(code))?,
            // Only the terminal that made the image knows where it ends.
            _ if code.restores() => {
                data.take_rest();
                Command::Restore(start)
            }
            CommandCode::ROLL => {
                let [amount, top, bottom] = data.array()?;
                Command::Roll {
                    lines: amount & 0x1f,
                    is_down: amount & 0x80 != 0,
                    top,
                    bottom,
                }
            }
            CommandCode::WRITE_STRUCTURED_FIELD | CommandCode::WRITE_SINGLE_STRUCTURED_FIELD => {
                Command::Structured(code, Structures::take(data)?)
            }
            CommandCode::COPY_TO_PRINTER => data.array::<3>().map(|_| Command::CopyToPrinter)?,
            _ => return None,
        })
    }

    pub fn name(self) -> &'static str {
        let code = match self {
            Command::ClearUnit => CommandCode::CLEAR_UNIT,
            Command::ClearUnitAlternate { .. } => CommandCode::CLEAR_UNIT_ALTERNATE,
            Command::ClearFormatTable => CommandCode::CLEAR_FORMAT_TABLE,
            Command::Write { .. } => CommandCode::WRITE_TO_DISPLAY,
            Command::WriteErrorCode { columns: None, .. } => CommandCode::WRITE_ERROR_CODE,
            Command::WriteErrorCode { .. } => CommandCode::WRITE_ERROR_CODE_TO_WINDOW,
            Command::Read { code, .. }
            | Command::ReadNow(code)
            | Command::Save(code)
            | Command::Structured(code, _) => code,
            Command::Restore(image) => code_at(image.bytes)
                .filter(|code| code.restores())
                .unwrap_or(CommandCode::RESTORE_SCREEN),
            Command::Roll { .. } => CommandCode::ROLL,
            Command::CopyToPrinter => CommandCode::COPY_TO_PRINTER,
            Command::Unreadable(_) => return "UNKNOWN",
        };
        code.name().unwrap_or_default()
    }

    pub fn is_clear(self) -> bool {
        matches!(
            self,
            Command::ClearUnit | Command::ClearUnitAlternate { .. } | Command::ClearFormatTable
        )
    }
}

/// Of the command that the bytes begin with, be it a known one or not.
pub fn code_at(bytes: &[u8]) -> Option<CommandCode> {
    match *bytes {
        [ESC, code, ..] => Some(CommandCode(code)),
        _ => None,
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Commands<'a> {
    pub data: RecordCursor<'a>,
    /// Where the record has a saved image, if that is known.
    pub image: Option<Range<usize>>,
}

impl<'a> Iterator for Commands<'a> {
    type Item = Command<'a>;

    fn next(&mut self) -> Option<Command<'a>> {
        let start = self.data;
        if start.is_empty() {
            return None;
        }
        if let Some(image) = self.image.take_if(|image| image.start == start.offset) {
            return self.data.take(image.len()).map(Command::Restore);
        }
        if let Some(command) = Command::take(&mut self.data) {
            return Some(command);
        }
        // Decoding goes on at the next command.
        let begins_command = |&at: &usize| {
            code_at(&start.bytes[at..])
                .and_then(CommandCode::name)
                .is_some()
        };
        let length = (1..start.bytes.len())
            .find(begins_command)
            .unwrap_or(start.bytes.len());
        self.data = start;
        self.data.take(length).map(Command::Unreadable)
    }
}
