//! What a Telnet session carries.

use crate::event::Framing;

/// A session's `kind`, in the outputs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Protocol {
    Nvt,
    Det,
    Tn3270,
    Tn5250,
}

impl Protocol {
    /// `None` outside block mode.
    pub fn of(framing: Framing) -> Option<Protocol> {
        match framing {
            Framing::Stream => None,
            Framing::Tn5250 => Some(Protocol::Tn5250),
            Framing::Tn3270 | Framing::Tn3270e | Framing::NvtData | Framing::Receipt => {
                Some(Protocol::Tn3270)
            }
        }
    }

    pub const fn name(self) -> &'static str {
        match self {
            Protocol::Nvt => "nvt",
            Protocol::Det => "det",
            Protocol::Tn3270 => "tn3270",
            Protocol::Tn5250 => "tn5250",
        }
    }

    pub fn has_dialects(self) -> bool {
        self == Protocol::Det
    }
}
