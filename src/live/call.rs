//! Runs the client of `connect` over a connection.

use std::io;
use std::time::Duration;

use super::connection::{LiveConnection, Received};
use super::endpoint::LiveEndpoint;
use super::recorder::{Recorder, opening};
use super::timeout::is_timeout;
use crate::base::{Side, Size, Time};
use crate::client::{Client, ClientOptions, Urgency};

/// How the server's side of the connection has ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Hangup {
    Closed,
    Reset,
    /// It has not taken our bytes in time.
    StoppedReading,
}

pub struct Call<'a> {
    pub client: Client,
    connection: &'a LiveConnection,
    endpoint: LiveEndpoint<'a>,
    /// Whether a send has had the error that a read would otherwise have.
    is_reset: bool,
}

impl<'a> Call<'a> {
    pub fn new(
        connection: &'a LiveConnection,
        recorder: &'a Recorder,
        options: ClientOptions,
        window: Size,
    ) -> Call<'a> {
        Call {
            client: Client::new(options, opening(connection.local, connection.peer), window),
            connection,
            endpoint: LiveEndpoint::new(connection, Side::Client, recorder),
            is_reset: false,
        }
    }

    /// Sends what is due, waits for the server, and answers it. Returns whether it sent anything.
    pub fn exchange(&mut self, timeout: Duration) -> Result<bool, Hangup> {
        self.send()?;
        match self.endpoint.receive(timeout) {
            Received::Data { length, urgent } => {
                let is_flushed = urgent.is_none() && self.connection.is_before_urgent_mark();
                let urgency = if is_flushed {
                    Urgency::BeforeMark
                } else {
                    Urgency::Normal
                };
                self.client
                    .receive(self.endpoint.received(length), urgency, Time::now());
                self.send()?;
                Ok(true)
            }
            Received::Nothing => Ok(false),
            Received::Closed if self.is_reset => Err(Hangup::Reset),
            Received::Closed => Err(Hangup::Closed),
            Received::Reset => Err(Hangup::Reset),
        }
    }

    fn send(&mut self) -> Result<(), Hangup> {
        let bytes = self.client.take_outgoing();
        if bytes.is_empty() {
            return Ok(());
        }
        match self.endpoint.send(&bytes, None) {
            Err(error) if is_timeout(&error) => return Err(Hangup::StoppedReading),
            // Reading will tell how the connection ended, and first give what came before.
            Err(error) => self.is_reset |= error.kind() == io::ErrorKind::ConnectionReset,
            Ok(()) => {}
        }
        Ok(())
    }

    pub fn close(mut self) {
        let _ = self.send();
        self.endpoint.close();
    }
}
