//! What a Telnet session carries.

/// A session's `kind`, in the outputs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Protocol {
    Nvt,
    Det,
    Tn3270,
    Tn5250,
}

impl Protocol {
    pub fn name(self) -> &'static str {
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

    /// Says so, if its screens are not drawn.
    pub fn undrawn(self) -> Option<String> {
        match self {
            Protocol::Nvt | Protocol::Det => None,
            Protocol::Tn3270 | Protocol::Tn5250 => Some(format!(
                "detscope does not draw {} screens",
                self.name().to_uppercase()
            )),
        }
    }
}
