//! The three RFCs that define DET, each in its own way.

use std::fmt;

use serde::Deserialize;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Dialect {
    Rfc731,
    #[default]
    Rfc732,
    Rfc1043,
}

impl Dialect {
    pub const ALL: [Dialect; 3] = [Dialect::Rfc731, Dialect::Rfc732, Dialect::Rfc1043];

    /// As JSON and the command line spell it.
    pub fn name(self) -> &'static str {
        match self {
            Dialect::Rfc731 => "rfc731",
            Dialect::Rfc732 => "rfc732",
            Dialect::Rfc1043 => "rfc1043",
        }
    }

    /// How many bytes the map of FORMAT-DATA has.
    pub(super) fn format_map_length(self) -> usize {
        match self {
            Dialect::Rfc731 => 1,
            Dialect::Rfc732 | Dialect::Rfc1043 => 2,
        }
    }

    /// The intensity at which a field is not shown.
    pub fn hiding_intensity(self) -> u8 {
        match self {
            Dialect::Rfc731 | Dialect::Rfc732 => 7,
            Dialect::Rfc1043 => 0,
        }
    }
}

impl fmt::Display for Dialect {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Dialect::Rfc731 => "RFC 731",
            Dialect::Rfc732 => "RFC 732",
            Dialect::Rfc1043 => "RFC 1043",
        })
    }
}

/// The dialects that have some subcommand or facility.
#[derive(Clone, Copy)]
pub struct Dialects {
    rfc731: bool,
    rfc732: bool,
    rfc1043: bool,
}

impl Dialects {
    pub const ALL: Dialects = Dialects {
        rfc731: true,
        rfc732: true,
        rfc1043: true,
    };
    pub const UP_TO_732: Dialects = Dialects {
        rfc731: true,
        rfc732: true,
        rfc1043: false,
    };
    pub const FROM_732: Dialects = Dialects {
        rfc731: false,
        rfc732: true,
        rfc1043: true,
    };
    pub const ONLY_1043: Dialects = Dialects {
        rfc731: false,
        rfc732: false,
        rfc1043: true,
    };

    pub fn contains(self, dialect: Dialect) -> bool {
        match dialect {
            Dialect::Rfc731 => self.rfc731,
            Dialect::Rfc732 => self.rfc732,
            Dialect::Rfc1043 => self.rfc1043,
        }
    }
}
