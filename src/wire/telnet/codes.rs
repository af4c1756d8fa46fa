//! The names of commands and options, as IANA registers them.

use crate::base::Side;
use crate::base::codes::codes;

/// The lowest code that names a command.
pub const LOWEST_COMMAND: u8 = 236;
/// The end of a subnegotiation.
pub const SE: u8 = 240;
/// The start of a subnegotiation.
pub const SB: u8 = 250;
/// The four verbs are the codes `WILL..=DONT`.
pub const WILL: u8 = Verb::WILL.0;
pub const DONT: u8 = Verb::DONT.0;
pub const EOR: u8 = Command::EOR.0;
pub const GA: u8 = Command::GA.0;
/// "Interpret as command". Every command starts with it, and as data it is sent twice.
pub const IAC: u8 = 255;

codes! {
    Command {
        236 "EOF", 237 "SUSP" as SUSP, 238 "ABORT" as ABORT, 239 "EOR" as EOR, 240 "SE" as SE,
        241 "NOP" as NOP, 242 "DM" as DM, 243 "BRK" as BRK, 244 "IP" as IP,
        245 "AO" as AO, 246 "AYT" as AYT, 247 "EC" as EC, 248 "EL" as EL, 249 "GA" as GA,
    }
}

codes! {
    Verb { 251 "WILL" as WILL, 252 "WONT" as WONT, 253 "DO" as DO, 254 "DONT" as DONT }
}

impl Verb {
    /// The verb with which `sender` asks for, or agrees to, `performer` using an option or not.
    pub fn new(sender: Side, performer: Side, enable: bool) -> Verb {
        if sender == performer {
            if enable { Verb::WILL } else { Verb::WONT }
        } else if enable {
            Verb::DO
        } else {
            Verb::DONT
        }
    }

    pub fn enables(self) -> bool {
        matches!(self, Verb::WILL | Verb::DO)
    }

    /// The side that would use the option.
    pub fn performer(self, sender: Side) -> Side {
        if matches!(self, Verb::WILL | Verb::WONT) {
            sender
        } else {
            sender.peer()
        }
    }
}

codes! {
    /// From 69 to 93, and 200 and 201, these are the unregistered options that MUD servers use.
    TelnetOption {
        0 "BINARY" as BINARY, 1 "ECHO" as ECHO, 2 "RECONNECTION",
        3 "SUPPRESS-GO-AHEAD" as SUPPRESS_GO_AHEAD, 4 "MESSAGE-SIZE", 5 "STATUS" as STATUS,
        6 "TIMING-MARK" as TIMING_MARK, 7 "RCTE", 8 "NAOL" as NAOL, 9 "NAOP" as NAOP, 10 "NAOCRD",
        11 "NAOHTS", 12 "NAOHTD", 13 "NAOFFD", 14 "NAOVTS", 15 "NAOVTD", 16 "NAOLFD",
        17 "EXTEND-ASCII", 18 "LOGOUT", 19 "BYTE-MACRO" as BYTE_MACRO, 20 "DET" as DET, 21 "SUPDUP",
        22 "SUPDUP-OUTPUT", 23 "SEND-LOCATION", 24 "TERMINAL-TYPE" as TERMINAL_TYPE,
        25 "END-OF-RECORD" as END_OF_RECORD, 26 "TUID", 27 "OUTMRK", 28 "TTYLOC",
        29 "3270-REGIME" as REGIME_3270,
        30 "X.3-PAD", 31 "NAWS" as NAWS, 32 "TERMINAL-SPEED" as TERMINAL_SPEED,
        33 "TOGGLE-FLOW-CONTROL" as FLOW_CONTROL, 34 "LINEMODE" as LINEMODE,
        35 "X-DISPLAY-LOCATION" as X_DISPLAY_LOCATION, 36 "ENVIRON" as ENVIRON,
        37 "AUTHENTICATION" as AUTHENTICATION, 38 "ENCRYPT" as ENCRYPT,
        39 "NEW-ENVIRON" as NEW_ENVIRON, 40 "TN3270E" as TN3270E, 41 "XAUTH",
        42 "CHARSET" as CHARSET, 43 "RSP", 44 "COM-PORT" as COM_PORT, 45 "SUPPRESS-LOCAL-ECHO",
        46 "START-TLS" as START_TLS, 47 "KERMIT", 48 "SEND-URL", 49 "FORWARD-X", 69 "MSDP" as MSDP,
        70 "MSSP" as MSSP, 85 "MCCP1" as MCCP1, 86 "MCCP2" as MCCP2, 87 "MCCP3" as MCCP3, 90 "MSP",
        91 "MXP", 93 "ZMP" as ZMP, 138 "PRAGMA-LOGON", 139 "SSPI-LOGON", 140 "PRAGMA-HEARTBEAT",
        200 "ATCP" as ATCP, 201 "GMCP" as GMCP, 255 "EXOPL",
    }
}

impl TelnetOption {
    /// Whether it is one that a host asks for, and a terminal performs.
    pub fn is_about_terminal(self) -> bool {
        matches!(
            self,
            TelnetOption::TERMINAL_TYPE
                | TelnetOption::NAWS
                | TelnetOption::TERMINAL_SPEED
                | TelnetOption::LINEMODE
                | TelnetOption::NEW_ENVIRON
                | TelnetOption::TN3270E
        )
    }

    /// Whether its subnegotiation starts compression of what `side` sends.
    pub fn compresses(self, side: Side) -> bool {
        match side {
            Side::Server => self == TelnetOption::MCCP2 || self == TelnetOption::MCCP1,
            Side::Client => self == TelnetOption::MCCP3,
        }
    }
}
