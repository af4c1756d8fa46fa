//! TLS on a socket, for one thread that reads and another that writes.

use std::io::{self, ErrorKind, Read, Write};
use std::net::TcpStream;
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};
use std::time::{Duration, Instant};

use rustls::pki_types::ServerName;
use rustls::{AlertDescription, ClientConfig, ClientConnection, ServerConfig, ServerConnection};

use super::certificate;
use super::timeout::is_timeout;
use crate::capture::io_message;

/// How often a handshake asks whether it is to stop.
const POLL_INTERVAL: Duration = Duration::from_millis(50);
/// A peer that does not read must not keep us from closing.
const ALERT_TIMEOUT: Duration = Duration::from_millis(300);

#[derive(Clone)]
pub enum TlsSetup {
    Client(Arc<ClientConfig>, ServerName<'static>),
    Server(Arc<ServerConfig>),
}

#[derive(Debug, thiserror::Error)]
pub enum TlsError {
    #[error("{}", describe(.0))]
    Protocol(rustls::Error),
    #[error("the TLS handshake failed: {}", io_message(.0))]
    Io(io::Error),
    #[error("the peer closed the connection in the TLS handshake")]
    Closed { has_spoken: bool },
    #[error("the TLS handshake timed out")]
    TimedOut,
    #[error("the TLS handshake was interrupted")]
    Interrupted,
}

// Not as sources, which a message would repeat.
impl From<rustls::Error> for TlsError {
    fn from(error: rustls::Error) -> TlsError {
        TlsError::Protocol(error)
    }
}

impl From<io::Error> for TlsError {
    fn from(error: io::Error) -> TlsError {
        TlsError::Io(error)
    }
}

fn describe(error: &rustls::Error) -> String {
    use AlertDescription::{
        BadCertificate, CertificateExpired, CertificateRequired, CertificateUnknown,
        HandshakeFailure, InsufficientSecurity, ProtocolVersion, UnknownCA,
    };
    match error {
        rustls::Error::InvalidCertificate(fault) => {
            let remedy = if certificate::is_matter_of_trust(fault) {
                "--ca FILE names whom to trust, and "
            } else {
                ""
            };
            let fault = certificate::describe(fault);
            format!("the server's certificate {fault}; {remedy}--insecure goes on regardless")
        }
        rustls::Error::InvalidMessage(rustls::InvalidMessage::InvalidContentType) => {
            "the peer does not speak TLS".into()
        }
        rustls::Error::AlertReceived(CertificateRequired) => {
            "the server asks for a client certificate, and detscope has none".into()
        }
        rustls::Error::AlertReceived(
            alert @ (BadCertificate | CertificateExpired | CertificateUnknown | UnknownCA),
        ) => {
            format!("the peer does not accept our certificate ({alert:?})")
        }
        rustls::Error::PeerIncompatible(_)
        | rustls::Error::AlertReceived(HandshakeFailure | InsufficientSecurity | ProtocolVersion) =>
        {
            format!(
                "TLS failed ({error}); detscope has TLS 1.2 and 1.3, with ECDHE and AES-GCM or ChaCha20, \
                 and no client certificate"
            )
        }
        other => format!("TLS failed ({other})"),
    }
}

pub struct TlsStream {
    /// It is never held while the socket is waited for.
    state: Mutex<rustls::Connection>,
    /// Keeps the records in order on their way to the socket.
    sending: Mutex<()>,
    failure: OnceLock<TlsError>,
}

impl TlsStream {
    pub fn handshake(
        mut socket: &TcpStream,
        setup: &TlsSetup,
        timeout: Duration,
        is_stopped: &dyn Fn() -> bool,
    ) -> Result<TlsStream, TlsError> {
        let mut state: rustls::Connection = match setup.clone() {
            TlsSetup::Client(config, name) => ClientConnection::new(config, name)?.into(),
            TlsSetup::Server(config) => ServerConnection::new(config)?.into(),
        };
        let started = Instant::now();
        let mut has_spoken = false;
        socket.set_read_timeout(Some(POLL_INTERVAL))?;
        loop {
            socket.write_all(&take_records(&mut state)?)?;
            if !state.is_handshaking() {
                return Ok(TlsStream {
                    state: Mutex::new(state),
                    sending: Mutex::default(),
                    failure: OnceLock::new(),
                });
            }
            if is_stopped() {
                return Err(TlsError::Interrupted);
            }
            if started.elapsed() > timeout {
                return Err(TlsError::TimedOut);
            }
            match state.read_tls(&mut socket) {
                Ok(0) => return Err(TlsError::Closed { has_spoken }),
                Ok(_) => has_spoken = true,
                Err(error) if is_timeout(&error) || error.kind() == ErrorKind::Interrupted => {}
                Err(error) => return Err(error.into()),
            }
            if let Err(error) = state.process_new_packets() {
                // The alert tells the peer why.
                let _ = socket.write_all(&take_records(&mut state)?);
                return Err(error.into());
            }
        }
    }

    /// Waits for the socket once at most, and fails with `WouldBlock` if that brings no data.
    pub fn read(&self, socket: &TcpStream, buffer: &mut [u8]) -> io::Result<usize> {
        match self.read_decrypted(buffer) {
            Err(error) if error.kind() == ErrorKind::WouldBlock => {}
            result => return result,
        }
        socket.peek(&mut [0])?;
        let mut state = lock(&self.state);
        state.read_tls(&mut &*socket)?;
        if let Err(error) = state.process_new_packets() {
            self.failure.get_or_init(|| error.into());
        }
        drop(state);
        self.read_decrypted(buffer)
    }

    fn read_decrypted(&self, buffer: &mut [u8]) -> io::Result<usize> {
        match lock(&self.state).reader().read(buffer) {
            Err(_) if self.failure.get().is_some() => Err(ErrorKind::InvalidData.into()),
            // Many servers close without TLS's own notice.
            Err(error) if error.kind() == ErrorKind::UnexpectedEof => Ok(0),
            result => result,
        }
    }

    pub fn write_all(&self, mut socket: &TcpStream, mut bytes: &[u8]) -> io::Result<()> {
        let _sending = lock(&self.sending);
        while !bytes.is_empty() {
            let mut state = lock(&self.state);
            let taken = state.writer().write(bytes)?;
            let records = take_records(&mut state)?;
            drop(state);
            if taken == 0 && records.is_empty() {
                return Err(ErrorKind::WriteZero.into());
            }
            bytes = &bytes[taken..];
            socket.write_all(&records)?;
        }
        Ok(())
    }

    pub fn finish_sending(&self, mut socket: &TcpStream) -> io::Result<()> {
        let _sending = lock(&self.sending);
        let mut state = lock(&self.state);
        state.send_close_notify();
        let records = take_records(&mut state)?;
        drop(state);
        if socket.write_timeout()?.is_some() {
            socket.set_write_timeout(Some(ALERT_TIMEOUT))?;
        }
        socket.write_all(&records)
    }

    /// What has ended it after its handshake, if anything.
    pub fn failure(&self) -> Option<&TlsError> {
        self.failure.get()
    }
}

fn take_records(state: &mut rustls::Connection) -> io::Result<Vec<u8>> {
    let mut records = Vec::new();
    while state.wants_write() {
        state.write_tls(&mut records)?;
    }
    Ok(records)
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
