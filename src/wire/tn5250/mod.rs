//! The wire format of the 5250 data stream (IBM SC30-3533) and of its records (RFC 1205, RFC 4777).
//!
//! A record does not say by itself whether it is a reply, or where a saved image in it ends. So an
//! `Exchange` follows both sides and gives each record its `Setting`, with which `Message::parse`
//! reads it. Nothing fails: what cannot be read is a variant of its own.

mod attribute;
mod builder;
mod codes;
mod command;
mod describe;
mod device;
mod exchange;
mod field;
mod header;
mod input;
mod message;
mod minor;
mod order;
mod selection;
mod setting;
pub mod signature;
mod startup;
mod structured;
mod window;

pub use attribute::{Attribute, Color, ExtendedAttribute, Plane};
pub use builder::{RecordBuilder, set_length};
pub use codes::{Aid, CommandCode, SBA, SHIFT_IN, SHIFT_OUT, is_text, shown};
pub use command::{Command, FieldReset, WriteControl, code_at};
pub use describe::Describer;
pub use device::Device;
pub use exchange::Exchange;
pub use field::{Adjustment, ControlWord, FieldDefinition, FieldFormat, FormatHeader, Link, Shift};
pub use header::HeaderFlags;
pub use input::Input;
pub use message::{Body, CODE_BYTES, Message, contents_of};
pub use order::{Address, Order, Orders};
pub use selection::{SelectionField, SelectionKind};
pub use setting::{Request, Setting};
pub use structured::{Construct, Structure, StructureKind};
pub use window::{Alignment, Window, WindowTitle};
