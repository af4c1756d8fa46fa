//! Sockets: running a replay or a client over a connection, the proxy, and recording them.

mod call;
mod connection;
mod endpoint;
mod listener;
mod play;
mod proxy;
mod recorder;
mod relay;

pub use call::{Call, Hangup};
pub use connection::Connection;
pub use listener::Listener;
pub use play::{Progress, play};
pub use proxy::Proxy;
pub use recorder::Recorder;
#[cfg(test)]
pub use recorder::opening;
