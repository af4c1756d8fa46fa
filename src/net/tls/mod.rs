//! TLS around a Telnet stream: finding where it begins, and decrypting it with logged secrets.

mod cipher;
mod decrypting;
mod decryptor;
mod failure;
mod greeting;
mod handshake;
mod key_log;
mod layer;
mod receiver;
mod record;
mod session;
mod start;
mod suite;

pub use failure::TlsFailure;
pub use key_log::{KeyLog, KeyLogTrouble, LineKind};
pub use layer::TlsLayer;
pub use session::TlsSession;
