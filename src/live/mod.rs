//! Sockets: running a replay or a client over a connection, the proxy, and recording them.

mod call;
mod certificate;
mod connection;
mod descriptors;
mod endpoint;
mod listener;
mod play;
mod proxy;
mod recorder;
mod relay;
mod run;
mod timeout;
mod tls;
mod trust;

pub use call::{Call, Hangup};
pub use connection::LiveConnection;
pub use listener::Listener;
pub use play::{PlayProgress, Transport, play, speak};
pub use proxy::Proxy;
pub use recorder::Recorder;
#[cfg(test)]
pub use recorder::opening;
pub use relay::RelayRoute;
pub use run::{Run, ServerUnderTest, Tested};
pub use tls::{TlsError, TlsSetup};
pub use trust::{Trust, client_setup, server_setup};
