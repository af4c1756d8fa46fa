//! What is secret, and masking it. `docs/secrets.md` says what users are promised.
//!
//! Knowing: a session's `SecretStore`, which the marker and the terminals both add to and search by.
//!
//! Deciding, before any terminal sees an event: `Marker`, with `lines` for the typed lines of an ordinary
//! session, `scrubber` for rows of text, `subnegotiations`, and `wire` for bytes that cannot be read.
//! A terminal with forms goes by the rule in `form`, and marks what that makes secret.
//!
//! Masking: `Redactor`, and nothing else. A session reaches its sink only through its `Filter`,
//! which puts each event, frame and step through the redactor.

mod cut_record;
mod filter;
mod found;
mod hold;
mod known;
mod lines;
mod macros;
mod marker;
mod named_values;
mod password_list;
mod patterns;
mod printed;
mod redactor;
mod row_search;
mod scrubber;
mod secret_texts;
mod store;
mod subnegotiations;
mod text;
mod tied_keys;
mod typed_line;
mod wire;

pub use filter::Filter;
pub use hold::Patience;
pub use marker::{Clearance, Marked, Marker};
pub use password_list::PasswordList;
pub use printed::PrintedSecrets;
pub use redactor::{PLACEHOLDER, Redactor, is_masked, mask_for};
pub use scrubber::ClientInput;
pub use secret_texts::SecretTexts;
pub use store::{SecretPart, SecretStore};
