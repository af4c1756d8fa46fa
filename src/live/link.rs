//! A TCP connection that keeps urgent data in its place in the stream.

use std::io::{self, ErrorKind, Read, Write};
use std::mem::MaybeUninit;
use std::net::{Shutdown, SocketAddr, TcpListener, TcpStream};
use std::time::Duration;

use socket2::SockRef;

const ACCEPT_INTERVAL: Duration = Duration::from_millis(10);

pub enum Received {
    /// With the index of the urgent byte.
    Data(usize, Option<usize>),
    Nothing,
    Closed,
    Reset,
}

pub struct Link {
    stream: TcpStream,
    pub local: SocketAddr,
    pub peer: SocketAddr,
}

impl Link {
    fn new(stream: TcpStream, peer: SocketAddr) -> io::Result<Link> {
        stream.set_nonblocking(false)?;
        stream.set_nodelay(true)?;
        SockRef::from(&stream).set_out_of_band_inline(true)?;
        Ok(Link {
            local: stream.local_addr()?,
            peer,
            stream,
        })
    }

    /// Tries each address in turn.
    pub fn connect(addresses: &[SocketAddr], timeout: Duration) -> io::Result<Link> {
        let connect = |&address| {
            Link::new(
                TcpStream::connect_timeout(&address, timeout.max(Duration::from_millis(1)))?,
                address,
            )
        };
        let mut attempts = addresses.iter().map(connect);
        let first = attempts
            .next()
            .unwrap_or(Err(ErrorKind::AddrNotAvailable.into()));
        first.or_else(|error| attempts.find_map(Result::ok).ok_or(error))
    }

    /// `None` waits for ever.
    pub fn receive(&self, buffer: &mut [u8], patience: Option<Duration>) -> Received {
        // A read stops short of the urgent byte, so it can only be a read's first. Whether it is shows once data is there.
        let mut read = || {
            self.stream.set_read_timeout(
                patience.map(|patience| patience.max(Duration::from_micros(100))),
            )?;
            SockRef::from(&self.stream).peek(&mut [MaybeUninit::uninit()])?;
            let urgent = self.is_at_mark().then_some(0);
            (&self.stream).read(buffer).map(|length| (length, urgent))
        };
        match read() {
            Ok((0, _)) => Received::Closed,
            Ok((length, urgent)) => Received::Data(length, urgent),
            Err(error)
                if matches!(
                    error.kind(),
                    ErrorKind::WouldBlock | ErrorKind::TimedOut | ErrorKind::Interrupted
                ) =>
            {
                Received::Nothing
            }
            Err(_) => Received::Reset,
        }
    }

    #[cfg(unix)]
    fn is_at_mark(&self) -> bool {
        unsafe extern "C" {
            // POSIX. It only asks about the descriptor, so any number is safe.
            safe fn sockatmark(socket: libc::c_int) -> libc::c_int;
        }
        sockatmark(std::os::fd::AsRawFd::as_raw_fd(&self.stream)) == 1
    }

    #[cfg(not(unix))]
    fn is_at_mark(&self) -> bool {
        false
    }

    pub fn limit_sending(&self, timeout: Duration) -> io::Result<()> {
        self.stream
            .set_write_timeout(Some(timeout.max(Duration::from_millis(1))))
    }

    pub fn send(&self, bytes: &[u8], urgent: Option<usize>) -> io::Result<()> {
        let Some(index) = urgent else {
            return (&self.stream).write_all(bytes);
        };
        (&self.stream).write_all(&bytes[..index])?;
        SockRef::from(&self.stream).send_out_of_band(&bytes[index..=index])?;
        (&self.stream).write_all(&bytes[index + 1..])
    }

    pub fn finish_sending(&self) {
        let _ = self.stream.shutdown(Shutdown::Write);
    }

    /// Wakes whoever is reading, and makes the close a reset.
    pub fn abort(&self) {
        let _ = SockRef::from(&self.stream).set_linger(Some(Duration::ZERO));
        let _ = self.stream.shutdown(Shutdown::Read);
    }
}

/// Hands each client to `take`, until that returns false or `is_over` returns true.
pub fn accept_until(
    listener: &TcpListener,
    is_over: impl Fn() -> bool,
    mut take: impl FnMut(Link) -> bool,
) -> io::Result<()> {
    listener.set_nonblocking(true)?;
    while !is_over() {
        // A failure concerns one client, or a lack of descriptors that will pass.
        match listener
            .accept()
            .and_then(|(stream, peer)| Link::new(stream, peer))
            .map(&mut take)
        {
            Ok(true) => {}
            Ok(false) => break,
            Err(_) => std::thread::sleep(ACCEPT_INTERVAL),
        }
    }
    Ok(())
}
