//! What is secret, and masking it. `docs/secrets.md` says what users are promised.
//!
//! Deciding, before any terminal sees an event: `Marker`, with `typing` for the lines of an ordinary
//! session, `scrubber` for rows of text, `subnegotiations`, and `wire` for bytes that cannot be
//! read. `credentials` has the table of what is secret by the words around it.
//! A terminal with forms asks `fields`, `logon` or `screen_text`, and marks what
//! it is told.
//!
//! Masking: `Redactor`, and nothing else. A session reaches its sink only through its `Filter`,
//! which puts each event, frame and form through the redactor.

pub mod fields;
mod filter;
mod found;
mod hold;
mod known;
mod legibility;
mod macros;
mod marker;
mod named_values;
mod password_list;
mod printed;
mod printout;
mod redactor;
mod row_search;
mod screen_text;
mod scrubber;
mod secret_texts;
mod subnegotiations;
mod text;
mod tied_keys;
mod typing;
mod wire;

pub use filter::{Filter, FormLogin};
pub use hold::Patience;
pub use marker::{Marked, Marker, Passage};
pub use password_list::PasswordList;
pub use printed::PrintedSecrets;
pub use redactor::{PLACEHOLDER, Redactor, is_masked, mask_for};
pub use screen_text::ScreenSearch;
pub use scrubber::Typing;
pub use secret_texts::SecretTexts;
pub use typing::Echo;
