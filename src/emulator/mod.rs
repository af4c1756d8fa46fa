//! The screen of an xterm, and what each control function does to it.
//!
//! Where the standards leave room, this does what xterm does. `tests/cli/xterm` compares the two.
//!
//! | File | Its part |
//! |---|---|
//! | `parser`, `parameters`, `decoding`, `sgr` | text to `Function`s |
//! | `state`, `row`, `cell`, `tab_stops` | the cells, the cursor and the modes |
//! | `plain_text`, `packing` | rows in forms that take less work, or less memory |
//! | `printing`, `movement`, `editing`, `modes` | the functions, by kind |
//! | `effect` | what a function is about to take off the screen |
//! | `reading`, `reports` | the screen as lines and pictures; answers to requests |
//! | `sizing`, `wrapping` | a size that was not negotiated; where a line ends if a program does the wrapping |

mod cell;
mod charsets;
mod clusters;
mod decoding;
mod editing;
mod effect;
mod function;
mod modes;
mod movement;
mod packing;
mod parameters;
mod parser;
mod plain_text;
mod printing;
mod reading;
mod reports;
mod row;
mod sgr;
mod sizing;
mod state;
mod tab_stops;
mod wrapping;

pub use effect::Effect;
pub use function::{Function, ModeSwitch};
pub use parser::Parser;
pub use row::Row;
pub use sizing::{Bearing, Sizing, may_show_size};
pub use state::{Concealed, Cursor, Emulator, Modes};
