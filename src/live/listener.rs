//! Accepts clients until it is told to stop.

use std::io;
use std::net::{SocketAddr, TcpListener};
use std::sync::Arc;
use std::time::Duration;

use super::connection::LiveConnection;
use super::descriptors::make_room;
use crate::base::limits;

const ACCEPT_INTERVAL: Duration = Duration::from_millis(10);

pub struct Listener {
    pub socket: TcpListener,
    /// Whether the first client is the only one.
    pub is_once: bool,
}

/// Keeps a client's part of the room, until it is dropped.
pub struct Seat {
    _count: Arc<()>,
}

impl Listener {
    pub fn address(&self) -> io::Result<SocketAddr> {
        self.socket.local_addr()
    }

    /// Hands each client to `on_client`, and closes the socket at the end. While there is no room
    /// for a client that takes so many `descriptors`, further ones wait in the system's queue.
    pub fn accept_until(
        self,
        descriptors: u64,
        is_stopped: impl Fn() -> bool,
        mut on_client: impl FnMut(LiveConnection, Seat),
    ) -> io::Result<()> {
        self.socket.set_nonblocking(true)?;
        let room = (make_room() / descriptors).clamp(1, limits::CLIENTS);
        let seats = Arc::new(());
        while !is_stopped() {
            let taken = Arc::strong_count(&seats) as u64 - 1;
            // An error means that nobody is waiting, or concerns one client.
            let Some(Ok(client)) = (taken < room).then(|| self.accept()) else {
                std::thread::sleep(ACCEPT_INTERVAL);
                continue;
            };
            on_client(
                client,
                Seat {
                    _count: seats.clone(),
                },
            );
            if self.is_once {
                break;
            }
        }
        Ok(())
    }

    fn accept(&self) -> io::Result<LiveConnection> {
        let (stream, peer) = self.socket.accept()?;
        LiveConnection::new(stream, peer)
    }
}
