//! The options for TLS on a live connection.

use std::path::PathBuf;

use anyhow::Result;
use clap::Args;

use crate::cli::addresses::host_of;
use crate::live::{TlsSetup, Trust, client_setup, server_setup};

#[derive(Args)]
#[command(next_help_heading = "TLS")]
pub struct TlsToServer {
    /// Speak TLS to the server, and verify its certificate against the system's roots
    #[arg(long)]
    tls: bool,
    /// Verify it against the certificates in this file instead
    #[arg(long, value_name = "FILE", requires = "tls")]
    ca: Option<PathBuf>,
    /// Do not verify it, so that anyone on the way can read the session
    #[arg(long, requires = "tls", conflicts_with = "ca")]
    pub insecure: bool,
}

impl TlsToServer {
    /// `target` is the server's address, as the user gave it.
    pub fn setup(&self, target: &str) -> Result<Option<TlsSetup>> {
        let trust = match &self.ca {
            Some(path) => Trust::File(path),
            None if self.insecure => Trust::Anything,
            None => Trust::SystemRoots,
        };
        self.tls
            .then(|| client_setup(trust, host_of(target)))
            .transpose()
    }

    pub fn files(&self) -> Vec<PathBuf> {
        Vec::from_iter(self.ca.clone())
    }
}

#[derive(Args)]
#[command(next_help_heading = "TLS")]
pub struct TlsToClients {
    /// Speak TLS to clients, with this certificate or chain, in PEM
    #[arg(long, value_name = "FILE", requires = "key")]
    cert: Option<PathBuf>,
    /// The certificate's private key, in PEM
    #[arg(long, value_name = "FILE", requires = "cert")]
    key: Option<PathBuf>,
}

impl TlsToClients {
    pub fn setup(&self) -> Result<Option<TlsSetup>> {
        let paths = self.cert.as_ref().zip(self.key.as_ref());
        paths
            .map(|(certificate, key)| server_setup(certificate, key))
            .transpose()
    }

    pub fn files(&self) -> Vec<PathBuf> {
        self.cert.iter().chain(&self.key).cloned().collect()
    }
}
