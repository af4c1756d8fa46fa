//! Accepts clients until it is told to stop.

use std::io;
use std::net::{SocketAddr, TcpListener};
use std::time::Duration;

use super::connection::Connection;

const ACCEPT_INTERVAL: Duration = Duration::from_millis(10);

pub struct Listener {
    pub socket: TcpListener,
    /// Whether the first client is the only one.
    pub is_once: bool,
}

impl Listener {
    pub fn address(&self) -> io::Result<SocketAddr> {
        self.socket.local_addr()
    }

    /// Hands each client to `on_client`, and closes the socket at the end.
    pub fn accept_until(
        self,
        is_stopped: impl Fn() -> bool,
        mut on_client: impl FnMut(Connection),
    ) -> io::Result<()> {
        self.socket.set_nonblocking(true)?;
        while !is_stopped() {
            // Nobody is waiting, or the failure concerns one client, or it is a lack of
            // descriptors that will pass.
            let Ok(client) = self.accept() else {
                std::thread::sleep(ACCEPT_INTERVAL);
                continue;
            };
            on_client(client);
            if self.is_once {
                break;
            }
        }
        Ok(())
    }

    fn accept(&self) -> io::Result<Connection> {
        let (stream, peer) = self.socket.accept()?;
        Connection::new(stream, peer)
    }
}
