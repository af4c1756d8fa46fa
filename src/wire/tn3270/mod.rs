//! The wire format of the 3270 data stream (IBM GA23-0059) and of TN3270E's messages (RFC 2355).
//!
//! `Message::parse` takes a whole record. Nothing fails: what cannot be read is a variant of its
//! own.

mod attribute;
mod bind;
mod builder;
mod characters;
mod codes;
mod data_stream;
mod describe;
mod device;
mod header;
mod message;
mod order;
pub mod signature;
mod structured;

pub use attribute::{Attribute, Attributes, CharacterSet, Color, FieldAttribute, Highlight, Wcc};
pub use bind::BoundSizes;
pub use builder::WriteBuilder;
pub use characters::Character;
pub use codes::{Aid, Command};
pub use data_stream::{Inbound, Outbound};
pub use describe::Describer;
pub use device::Device;
pub use header::{DataType, Header};
pub use message::{Body, Message};
pub use order::{ADDRESSES, Order, Orders, set_buffer_address};
pub use structured::{QueryReply, StructuredField};
