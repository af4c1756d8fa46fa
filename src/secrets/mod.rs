//! What is secret, and masking it. `docs/secrets.md` says what users are promised.
//!
//! Deciding: `Passwords` for the lines of an ordinary session, `fields` for forms, and `wire` for
//! bytes that no terminal reads. Terminals ask these, and only mark what they are told.
//!
//! Masking: `Redactor`, and nothing else. A session reaches its sink only through its `Filter`,
//! which puts each event, frame and form through the redactor.

pub mod fields;
mod filter;
mod hold;
mod passwords;
mod prompts;
mod redactor;
mod typed_line;
pub mod wire;

pub use filter::Filter;
pub use passwords::{Echo, Passwords};
pub use redactor::{MASK, PLACEHOLDER, Redactor, is_masked};
