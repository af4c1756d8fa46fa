//! What the terminal answers when it is asked about itself.

use super::function::Function;
use super::state::Emulator;
use crate::base::Emulation;

impl Emulator {
    /// `None` for a function that asks nothing.
    pub fn report(&self, function: Function<'_>) -> Option<String> {
        match function {
            Function::ReportCursor => {
                let (row, column) = (self.row_address() + 1, self.column_address() + 1);
                Some(format!("\x1b[{row};{column}R"))
            }
            Function::ReportStatus => Some("\x1b[0n".into()),
            Function::Identify if self.emulation == Emulation::Vt52 => Some("\x1b/Z".into()),
            // A VT100 with the advanced video option.
            Function::Identify => Some("\x1b[?1;2c".into()),
            _ => None,
        }
    }
}
