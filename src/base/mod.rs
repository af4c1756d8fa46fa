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
mod pager;
mod percentile;
pub mod printable;
mod protection;
pub mod put;
mod secret;
mod shared;
mod side;
mod size;
mod stamp;
pub mod text_set;
mod time;
mod words;

pub use count::counted;
pub use emulation::{Emulation, TerminalFamily};
pub use item::{Detail, NamedItem};
pub use pager::{is_pager_prompt, waits_for_key};
pub use percentile::percentile;
pub use protection::Protection;
pub use secret::{MASK, SecretKind};
pub use shared::SharedVec;
pub use side::{Both, Side};
pub use size::{Position, Size};
pub use stamp::{FileName, PacketId, Stamp};
pub use time::{Time, TimeSpan};
pub use words::whole_words;
