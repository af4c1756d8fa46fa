//! Sockets: running a replay over a connection, the proxy, and recording either.

mod connection;
mod endpoint;
mod listener;
mod play;
mod proxy;
mod recorder;
mod relay;

pub use connection::Connection;
pub use listener::Listener;
pub use play::play;
pub use proxy::Proxy;
pub use recorder::Recorder;
