//! From a session's two streams to its events.
//!
//! `Decoder` runs each direction's parser, and `Emitter` gives each token its place in the session.
//! `form_parts` is a quicker way for the commonest tokens of a DET form.
//! `StreamModes` follows whatever changes how later bytes are read: options, macros, compression,
//! encryption, block mode and the dialect. `RecordJoiner` joins the events of a record.
//! `TelnetState` follows the events for whoever draws them.

mod binary;
mod block_mode;
mod code_page;
mod compression;
mod coverage;
mod decoder;
mod emitter;
mod encryption;
mod faults;
mod form_parts;
mod macros;
mod modes;
mod negotiation;
mod protocol;
mod receipts;
mod record_fitter;
mod record_place;
mod records;
mod size;
mod streams;
mod telnet_state;

pub use block_mode::framing_of_terminal_type;
pub use block_mode::is_record_start;
pub use decoder::{CompressionEnd, Decoder};
pub use emitter::EventListener;
pub use encryption::TlsAgreement;
pub use negotiation::{Negotiated, NegotiationMessage, Statement, Topic, is_content};
pub use protocol::Protocol;
pub use receipts::{Receipts, is_receipt};
pub use record_fitter::{RecordFitter, restored_images, screen_copies};
pub use records::RecordJoiner;
pub use size::StatedSize;
pub use telnet_state::{Negotiation, TelnetState, TerminalInput};
