//! The Telnet codes that tell what a stream is. The `telnet` stage comes after this one.

pub const EOR: u8 = 239;
pub const SE: u8 = 240;
pub const GO_AHEAD: u8 = 249;
pub const SB: u8 = 250;
pub const WILL: u8 = 251;
pub const DO: u8 = 253;
pub const DONT: u8 = 254;
pub const IAC: u8 = 255;

pub const ECHO: u8 = 1;
pub const DET: u8 = 20;

/// Whether it is an option that a host asks for, and a terminal performs.
pub fn is_about_terminal(option: u8) -> bool {
    const TERMINAL_TYPE: u8 = 24;
    const NAWS: u8 = 31;
    const TERMINAL_SPEED: u8 = 32;
    const LINEMODE: u8 = 34;
    const NEW_ENVIRON: u8 = 39;
    const TN3270E: u8 = 40;
    matches!(
        option,
        TERMINAL_TYPE | NAWS | TERMINAL_SPEED | LINEMODE | NEW_ENVIRON | TN3270E
    )
}
