//! The TLS configurations: whom we trust as a client, and who we are as a server.

use std::fs::File;
use std::path::Path;
use std::sync::Arc;

use anyhow::{Context, Result, anyhow, bail};
use rustls::client::danger::{HandshakeSignatureValid, ServerCertVerified, ServerCertVerifier};
use rustls::client::{WebPkiServerVerifier, verify_server_name};
use rustls::crypto::CryptoProvider;
use rustls::pki_types::pem::PemObject;
use rustls::pki_types::{CertificateDer, PrivateKeyDer, ServerName, UnixTime};
use rustls::server::ParsedCertificate;
use rustls::{
    CertificateError, ClientConfig, DigitallySignedStruct, RootCertStore, ServerConfig,
    SignatureScheme,
};

use super::certificate::{describe, is_matter_of_trust, short_key_in};
use super::tls::TlsSetup;
use crate::capture::{io_message, text};

/// What a server's certificate is checked against.
pub enum Trust<'a> {
    SystemRoots,
    File(&'a Path),
    Anything,
}

/// `host` is the name or the address that the certificate must be for.
pub fn client_setup(trust: Trust<'_>, host: &str) -> Result<TlsSetup> {
    let verifier: Arc<dyn ServerCertVerifier> = match trust {
        Trust::SystemRoots => Arc::new(CertificateVerifier::new(system_roots()?)?),
        Trust::File(path) => {
            let verifier = CertificateVerifier::new(read_certificates(path)?);
            Arc::new(verifier.with_context(|| path.display().to_string())?)
        }
        Trust::Anything => Arc::new(NoVerifier),
    };
    let config = ClientConfig::builder_with_provider(provider())
        .with_safe_default_protocol_versions()?
        .dangerous()
        .with_custom_certificate_verifier(verifier)
        .with_no_client_auth();
    let name = ServerName::try_from(host.to_owned())
        .with_context(|| format!("no certificate can be for {host:?}"))?;
    Ok(TlsSetup::Client(Arc::new(config), name))
}

pub fn server_setup(certificate_path: &Path, key_path: &Path) -> Result<TlsSetup> {
    let chain = read_certificates(certificate_path)?;
    if let Some(fault) = short_key_in(&chain[0], "has") {
        bail!(
            "{}: the certificate {}",
            certificate_path.display(),
            describe(&fault)
        );
    }
    // The parser's error may quote the file.
    let key = PrivateKeyDer::from_pem_slice(&read(key_path)?).map_err(|_| {
        anyhow!(
            "{}: has no private key in PEM, or one that needs a passphrase",
            key_path.display()
        )
    })?;
    let config = ServerConfig::builder_with_provider(provider())
        .with_safe_default_protocol_versions()?
        .with_no_client_auth()
        .with_single_cert(chain, key);
    match config {
        Ok(config) => Ok(TlsSetup::Server(Arc::new(config))),
        Err(rustls::Error::InconsistentKeys(_)) => bail!(
            "{} is not the key of the first certificate in {}",
            key_path.display(),
            certificate_path.display()
        ),
        Err(rustls::Error::InvalidCertificate(fault)) => {
            bail!(
                "{}: the certificate {}",
                certificate_path.display(),
                describe(&fault)
            )
        }
        Err(error) => bail!("{}: {error}", key_path.display()),
    }
}

fn provider() -> Arc<CryptoProvider> {
    Arc::new(rustls::crypto::aws_lc_rs::default_provider())
}

fn read(path: &Path) -> Result<Vec<u8>> {
    let bytes = File::open(path)
        .and_then(text::read_all)
        .map_err(|error| anyhow!("{}: {}", path.display(), io_message(&error)))?;
    if text::lacks_byte_order_mark(&bytes) {
        bail!("{}: {}", path.display(), text::LACKS_BYTE_ORDER_MARK);
    }
    Ok(bytes)
}

/// Any number in PEM, or one in DER.
fn read_certificates(path: &Path) -> Result<Vec<CertificateDer<'static>>> {
    const DER_SEQUENCE: [u8; 2] = [0x30, 0x82];
    let bytes = read(path)?;
    if bytes.starts_with(&DER_SEQUENCE) {
        return Ok(vec![bytes.into()]);
    }
    match CertificateDer::pem_slice_iter(&bytes).collect::<Result<Vec<_>, _>>() {
        Ok(certificates) if !certificates.is_empty() => Ok(certificates),
        _ => bail!("{}: has no certificate in PEM or DER", path.display()),
    }
}

fn system_roots() -> Result<Vec<CertificateDer<'static>>> {
    let roots = rustls_native_certs::load_native_certs().certs;
    if roots.is_empty() {
        bail!(
            "this system has no root certificates; name the server's certificate, or its issuer's, with --ca FILE"
        );
    }
    Ok(roots)
}

/// The usual checks. Beyond them, a certificate that is trusted may itself be the server's, however
/// it is signed, and though it is marked as an authority's, as `openssl req -x509` marks it.
#[derive(Debug)]
struct CertificateVerifier {
    usual: Arc<WebPkiServerVerifier>,
    trusted: Vec<CertificateDer<'static>>,
}

impl CertificateVerifier {
    fn new(trusted: Vec<CertificateDer<'static>>) -> Result<CertificateVerifier> {
        let mut roots = RootCertStore::empty();
        roots.add_parsable_certificates(trusted.iter().cloned());
        let usual = WebPkiServerVerifier::builder_with_provider(Arc::new(roots), provider())
            .build()
            .map_err(|_| anyhow!("has no certificate that can be read"))?;
        Ok(CertificateVerifier { usual, trusted })
    }

    /// For a certificate that leads to none that is trusted.
    fn true_cause(
        &self,
        fault: CertificateError,
        certificate: &CertificateDer<'_>,
        intermediates: &[CertificateDer<'_>],
    ) -> CertificateError {
        let Ok(own) = webpki::EndEntityCert::try_from(certificate) else {
            return fault;
        };
        let is_issuer = |other: &&CertificateDer<'_>| {
            let anchor = webpki::anchor_from_trusted_cert(other);
            anchor.is_ok_and(|anchor| *anchor.subject == *own.issuer())
        };
        let issuers: Vec<_> = self
            .trusted
            .iter()
            .filter(is_issuer)
            .chain(intermediates)
            .collect();
        if issuers.is_empty() {
            return CertificateError::UnknownIssuer;
        }
        let short_key = issuers
            .iter()
            .find_map(|issuer| short_key_in(issuer, "has an issuer with"));
        short_key
            .filter(|_| fault == CertificateError::BadSignature)
            .unwrap_or(fault)
    }
}

impl ServerCertVerifier for CertificateVerifier {
    fn verify_server_cert(
        &self,
        certificate: &CertificateDer<'_>,
        intermediates: &[CertificateDer<'_>],
        name: &ServerName<'_>,
        ocsp_response: &[u8],
        now: UnixTime,
    ) -> Result<ServerCertVerified, rustls::Error> {
        if let Some(fault) = short_key_in(certificate, "has") {
            return Err(fault.into());
        }
        let verdict =
            self.usual
                .verify_server_cert(certificate, intermediates, name, ocsp_response, now);
        match verdict {
            // Such faults are found only after the dates have passed their check.
            Err(rustls::Error::InvalidCertificate(fault)) if is_matter_of_trust(&fault) => {
                if !self
                    .trusted
                    .iter()
                    .any(|trusted| trusted[..] == certificate[..])
                {
                    return Err(self.true_cause(fault, certificate, intermediates).into());
                }
                verify_server_name(&ParsedCertificate::try_from(certificate)?, name)?;
                Ok(ServerCertVerified::assertion())
            }
            other => other,
        }
    }

    fn verify_tls12_signature(
        &self,
        message: &[u8],
        certificate: &CertificateDer<'_>,
        signature: &DigitallySignedStruct,
    ) -> Result<HandshakeSignatureValid, rustls::Error> {
        self.usual
            .verify_tls12_signature(message, certificate, signature)
    }

    fn verify_tls13_signature(
        &self,
        message: &[u8],
        certificate: &CertificateDer<'_>,
        signature: &DigitallySignedStruct,
    ) -> Result<HandshakeSignatureValid, rustls::Error> {
        self.usual
            .verify_tls13_signature(message, certificate, signature)
    }

    fn supported_verify_schemes(&self) -> Vec<SignatureScheme> {
        self.usual.supported_verify_schemes()
    }
}

/// For `--insecure`. A signature proves nothing without its certificate, and to check it would
/// refuse the old certificates that this is for.
#[derive(Debug)]
struct NoVerifier;

impl ServerCertVerifier for NoVerifier {
    fn verify_server_cert(
        &self,
        _: &CertificateDer<'_>,
        _: &[CertificateDer<'_>],
        _: &ServerName<'_>,
        _: &[u8],
        _: UnixTime,
    ) -> Result<ServerCertVerified, rustls::Error> {
        Ok(ServerCertVerified::assertion())
    }

    fn verify_tls12_signature(
        &self,
        _: &[u8],
        _: &CertificateDer<'_>,
        _: &DigitallySignedStruct,
    ) -> Result<HandshakeSignatureValid, rustls::Error> {
        Ok(HandshakeSignatureValid::assertion())
    }

    fn verify_tls13_signature(
        &self,
        _: &[u8],
        _: &CertificateDer<'_>,
        _: &DigitallySignedStruct,
    ) -> Result<HandshakeSignatureValid, rustls::Error> {
        Ok(HandshakeSignatureValid::assertion())
    }

    fn supported_verify_schemes(&self) -> Vec<SignatureScheme> {
        provider()
            .signature_verification_algorithms
            .supported_schemes()
    }
}
