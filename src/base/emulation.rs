//! The terminals that an ordinary session can be drawn as, and the names that clients give them.

/// The starts of the types of terminals that have codes of their own. Names that are not known are
/// mostly those of MUD clients and emulators, which follow xterm.
const FOREIGN_TYPES: &[&str] = &[
    "6530",
    "97801",
    "adds",
    "adm",
    "ampex",
    "atascii",
    "avatar",
    "beehive",
    "commodore",
    "d2",
    "d4",
    "dasher",
    "datamedia",
    "dg",
    "h19",
    "hazeltine",
    "heath",
    "hp",
    "hz",
    "ibm-3101",
    "ibm-315",
    "ibm-316",
    "ibm3101",
    "ibm315",
    "ibm316",
    "petscii",
    "qume",
    "qvt",
    "soroc",
    "t653",
    "tek",
    "televideo",
    "tn6530",
    "tvi",
    "uts",
    "viewpoint",
    "wy",
];
/// Types among those that follow ANSI after all.
const ANSI_TYPES: &[&str] = &[
    "wy75", "wy85", "wy99", "wy185", "wy520", "wyse75", "wyse85", "wyse99", "wyse185", "wyse520",
];

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Emulation {
    #[default]
    Xterm,
    Vt52,
    /// As ANSI.SYS and the BBS clients that follow it.
    AnsiBbs,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TerminalFamily {
    Emulated(Emulation),
    /// Its output has codes that we do not know. Its keys are characters.
    Foreign,
    /// Windows' own, in which even keys are binary records.
    Vtnt,
}

impl TerminalFamily {
    pub fn of(terminal_type: &str) -> TerminalFamily {
        let name = terminal_type.to_ascii_lowercase();
        let is_among = |starts: &[&str]| starts.iter().any(|start| name.starts_with(start));
        if name == "vtnt" {
            TerminalFamily::Vtnt
        } else if name.trim_start_matches("dec-").split('-').next() == Some("vt52") {
            TerminalFamily::Emulated(Emulation::Vt52)
        } else if is_among(&["ansi-bbs", "syncterm", "pcansi"]) {
            TerminalFamily::Emulated(Emulation::AnsiBbs)
        } else if is_among(FOREIGN_TYPES) && !is_among(ANSI_TYPES) {
            TerminalFamily::Foreign
        } else {
            TerminalFamily::Emulated(Emulation::Xterm)
        }
    }
}
