//! A TCP connection that keeps urgent data in its place in the stream, and may have TLS on it.

use std::io::{self, ErrorKind, Read, Write};
use std::mem::MaybeUninit;
use std::net::{Shutdown, SocketAddr, TcpStream};
use std::sync::OnceLock;
use std::time::Duration;

use socket2::SockRef;

use super::timeout::is_timeout;
use super::tls::{TlsError, TlsSetup, TlsStream};

/// A good size for the buffer that `LiveConnection::receive` is given.
pub const READ_BYTES: usize = 16 * 1024;
// The standard library refuses a timeout of zero.
const SHORTEST_TIMEOUT: Duration = Duration::from_millis(1);
const SHORTEST_READ_TIMEOUT: Duration = Duration::from_micros(100);

pub enum Received {
    Data {
        length: usize,
        /// The index of the urgent byte.
        urgent: Option<usize>,
    },
    /// The wait timed out, or was interrupted.
    Nothing,
    Closed,
    Reset,
}

pub struct LiveConnection {
    stream: TcpStream,
    tls: OnceLock<TlsStream>,
    pub local: SocketAddr,
    pub peer: SocketAddr,
}

impl LiveConnection {
    pub(super) fn new(stream: TcpStream, peer: SocketAddr) -> io::Result<LiveConnection> {
        stream.set_nonblocking(false)?;
        stream.set_nodelay(true)?;
        SockRef::from(&stream).set_out_of_band_inline(true)?;
        Ok(LiveConnection {
            local: stream.local_addr()?,
            peer,
            stream,
            tls: OnceLock::new(),
        })
    }

    /// Tries each address in turn. If all fail, the error is that of the first.
    pub fn connect(addresses: &[SocketAddr], timeout: Duration) -> io::Result<LiveConnection> {
        let mut first_error = None;
        for &address in addresses {
            match LiveConnection::connect_to(address, timeout) {
                Ok(connection) => return Ok(connection),
                Err(error) => {
                    first_error.get_or_insert(error);
                }
            }
        }
        Err(first_error.unwrap_or(ErrorKind::AddrNotAvailable.into()))
    }

    fn connect_to(address: SocketAddr, timeout: Duration) -> io::Result<LiveConnection> {
        let stream = TcpStream::connect_timeout(&address, timeout.max(SHORTEST_TIMEOUT))?;
        LiveConnection::new(stream, address)
    }

    /// Does the handshake. All later bytes go inside TLS.
    pub fn start_tls(
        &self,
        setup: &TlsSetup,
        timeout: Duration,
        is_stopped: &dyn Fn() -> bool,
    ) -> Result<(), TlsError> {
        let tls = TlsStream::handshake(&self.stream, setup, timeout, is_stopped)?;
        self.tls.get_or_init(|| tls);
        Ok(())
    }

    pub fn has_tls(&self) -> bool {
        self.tls.get().is_some()
    }

    /// Why `receive` has given `Reset`, if TLS is the cause.
    pub fn tls_failure(&self) -> Option<String> {
        self.tls.get()?.failure().map(TlsError::to_string)
    }

    /// Without a timeout it waits for ever.
    pub fn receive(&self, buffer: &mut [u8], timeout: Option<Duration>) -> Received {
        match self.try_receive(buffer, timeout) {
            Ok(received) => received,
            Err(error) if is_timeout(&error) || error.kind() == ErrorKind::Interrupted => {
                Received::Nothing
            }
            Err(_) => Received::Reset,
        }
    }

    fn try_receive(&self, buffer: &mut [u8], timeout: Option<Duration>) -> io::Result<Received> {
        let timeout = timeout.map(|timeout| timeout.max(SHORTEST_READ_TIMEOUT));
        self.stream.set_read_timeout(timeout)?;
        if let Some(tls) = self.tls.get() {
            return match tls.read(&self.stream, buffer)? {
                0 => Ok(Received::Closed),
                length => Ok(Received::Data {
                    length,
                    urgent: None,
                }),
            };
        }
        // A read stops short of the urgent byte, so that can only be a read's first. Whether it is
        // shows once data is there, which the peek waits for.
        SockRef::from(&self.stream).peek(&mut [MaybeUninit::uninit()])?;
        let urgent = self.is_at_urgent_mark().then_some(0);
        match (&self.stream).read(buffer)? {
            0 => Ok(Received::Closed),
            length => Ok(Received::Data { length, urgent }),
        }
    }

    #[cfg(unix)]
    fn is_at_urgent_mark(&self) -> bool {
        unsafe extern "C" {
            // POSIX. It only asks about the descriptor, so any number is safe.
            safe fn sockatmark(socket: libc::c_int) -> libc::c_int;
        }
        sockatmark(std::os::fd::AsRawFd::as_raw_fd(&self.stream)) == 1
    }

    #[cfg(not(unix))]
    fn is_at_urgent_mark(&self) -> bool {
        false
    }

    /// Whether the peer has sent urgent data that has not been read yet.
    #[cfg(unix)]
    pub fn is_before_urgent_mark(&self) -> bool {
        let mut request = libc::pollfd {
            fd: std::os::fd::AsRawFd::as_raw_fd(&self.stream),
            events: libc::POLLPRI,
            revents: 0,
        };
        // SAFETY: the pointer is to one `pollfd`, which outlives the call.
        let ready = unsafe { libc::poll(&mut request, 1, 0) };
        ready == 1 && request.revents & libc::POLLPRI != 0
    }

    #[cfg(not(unix))]
    pub fn is_before_urgent_mark(&self) -> bool {
        false
    }

    pub fn set_send_timeout(&self, timeout: Duration) -> io::Result<()> {
        self.stream
            .set_write_timeout(Some(timeout.max(SHORTEST_TIMEOUT)))
    }

    /// `urgent` is the index of the urgent byte. TLS has no such thing, and sends it as any other.
    pub fn send(&self, bytes: &[u8], urgent: Option<usize>) -> io::Result<()> {
        if let Some(tls) = self.tls.get() {
            return tls.write_all(&self.stream, bytes);
        }
        let Some(index) = urgent else {
            return (&self.stream).write_all(bytes);
        };
        (&self.stream).write_all(&bytes[..index])?;
        SockRef::from(&self.stream).send_out_of_band(&bytes[index..=index])?;
        (&self.stream).write_all(&bytes[index + 1..])
    }

    pub fn finish_sending(&self) {
        if let Some(tls) = self.tls.get() {
            let _ = tls.finish_sending(&self.stream);
        }
        let _ = self.stream.shutdown(Shutdown::Write);
    }

    /// Wakes whoever is reading, and makes the close a reset.
    pub fn abort(&self) {
        let _ = SockRef::from(&self.stream).set_linger(Some(Duration::ZERO));
        let _ = self.stream.shutdown(Shutdown::Read);
    }
}
