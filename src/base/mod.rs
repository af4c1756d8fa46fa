//! The vocabulary that every stage shares.

pub mod ascii;
pub mod codes;
mod count;
pub mod ebcdic;
mod emulation;
pub mod encoding;
pub mod hex;
mod item;
pub mod limits;
mod multibyte;
pub mod printable;
pub mod put;
mod shared;
mod side;
mod size;
mod stamp;
pub mod text_set;
mod time;

pub use count::counted;
pub use emulation::{Emulation, TerminalFamily};
pub use item::{Detail, Item};
pub use shared::SharedVec;
pub use side::{Both, Side};
pub use size::{Position, Size};
pub use stamp::{FileName, PacketId, Stamp};
pub use time::{Time, TimeSpan};
