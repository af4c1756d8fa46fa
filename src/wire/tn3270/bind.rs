//! The parts of an SNA BIND that bear on a display.

use crate::base::Size;
use crate::base::codes::codes;

const BIND: u8 = 0x31;
const LU_TYPE: usize = 14;
/// Rows and columns of the default size, the same of the alternate one, and which of them count.
const SIZES: usize = 20;
const NAME_LENGTH: usize = 27;

codes! {
    UnbindReason {
        0x01 "NORMAL", 0x02 "BIND-FORTHCOMING", 0x07 "ROUTE-INOPERATIVE",
        0x08 "EXTENSION-INOPERATIVE", 0x09 "HIERARCHICAL-RESET", 0x0a "SSCP-GONE",
        0x0b "ROUTE-DEACTIVATED", 0x0c "LU-FAILURE-UNRECOVERABLE", 0x0e "LU-FAILURE-RECOVERABLE",
        0x0f "CLEANUP", 0xfe "PROTOCOL-ERROR",
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Bind<'a>(pub &'a [u8]);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct BoundSizes {
    pub default: Size,
    /// `None` leaves it to the terminal.
    pub alternate: Option<Size>,
}

impl<'a> Bind<'a> {
    pub fn is_bind(self) -> bool {
        self.0.first() == Some(&BIND)
    }

    /// 2 is a display, and 1 and 3 are printers.
    pub fn lu_type(self) -> Option<u8> {
        self.0.get(LU_TYPE).map(|byte| byte & 0x7f)
    }

    /// The name of the host's program, in EBCDIC.
    pub fn application(self) -> Option<&'a [u8]> {
        let (&length, rest) = self.0.get(NAME_LENGTH..)?.split_first()?;
        rest.get(..usize::from(length))
    }

    pub fn sizes(self) -> Option<BoundSizes> {
        let &[rows, columns, other_rows, other_columns, code] =
            self.0.get(SIZES..)?.first_chunk()?;
        let size = |width: u8, height: u8| {
            let size = Size {
                width: width.into(),
                height: height.into(),
            };
            (size.cells() > 0).then_some(size)
        };
        let (default, alternate) = match code {
            0x00 | 0x02 => (Size::default(), Some(Size::default())),
            0x03 => (Size::default(), None),
            0x7e => (size(columns, rows)?, size(columns, rows)),
            0x7f => (size(columns, rows)?, size(other_columns, other_rows)),
            _ => return None,
        };
        self.is_bind().then_some(BoundSizes { default, alternate })
    }
}
