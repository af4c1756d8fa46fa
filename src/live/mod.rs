//! Sockets: running a replay over a connection, the proxy, and recording either.

mod link;
mod play;
mod proxy;
mod recorder;

pub use link::{Link, accept_until};
pub use play::play;
pub use proxy::{Proxy, relay};
pub use recorder::Recorder;
