//! The TLS configurations: whom we trust as a client, and who we are as a server.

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

use super::tls::TlsSetup;
use crate::base::printable::printable;
use crate::capture::io_message;

/// What a server's certificate is checked against.
pub enum Trust<'a> {
    SystemRoots,
    File(&'a Path),
    Anything,
}

/// `host` is the name or the address that the certificate must be for.
pub fn client_setup(trust: Trust<'_>, host: &str) -> Result<TlsSetup> {
    let verifier: Arc<dyn ServerCertVerifier> = match trust {
        Trust::SystemRoots => Arc::new(Verifier::new(system_roots()?)?),
        Trust::File(path) => {
            let verifier = Verifier::new(read_certificates(path)?);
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

/// What is wrong with a certificate, as the end of a sentence about it.
pub fn describe(fault: &CertificateError) -> String {
    let date =
        |time: &UnixTime| jiff::Timestamp::from_second(time.as_secs() as i64).unwrap_or_default();
    match (fault, webpki_error(fault)) {
        (CertificateError::UnknownIssuer, _) | (_, Some(webpki::Error::CaUsedAsEndEntity)) => {
            "is self-signed, or has an unknown issuer".into()
        }
        (CertificateError::BadSignature, _) => "has a signature that is not its issuer's".into(),
        (CertificateError::ExpiredContext { not_after, .. }, _) => {
            format!("expired at {}", date(not_after))
        }
        (CertificateError::NotValidYetContext { not_before, .. }, _) => {
            format!("is not valid before {}", date(not_before))
        }
        (
            CertificateError::NotValidForNameContext {
                expected,
                presented,
            },
            _,
        ) => {
            let names: Vec<_> = presented.iter().map(|name| bare_name(name)).collect();
            let name = expected.to_str();
            if names.is_empty() {
                format!("is not for {name}: it has no subjectAltName")
            } else {
                format!(
                    "is not for {name}, but for {}",
                    printable(&names.join(", "))
                )
            }
        }
        (_, Some(webpki::Error::UnsupportedCertVersion)) => {
            "is of X.509 version 1, and not 3".into()
        }
        _ => format!("is not valid ({fault})"),
    }
}

/// From the likes of `DnsName("host")`.
fn bare_name(name: &str) -> &str {
    let inner = name.split_once('(').map_or(name, |(_, inner)| inner);
    inner.trim_matches(['"', ')'])
}

fn webpki_error(fault: &CertificateError) -> Option<&webpki::Error> {
    match fault {
        CertificateError::Other(other) => other.0.downcast_ref(),
        _ => None,
    }
}

fn provider() -> Arc<CryptoProvider> {
    Arc::new(rustls::crypto::aws_lc_rs::default_provider())
}

fn read(path: &Path) -> Result<Vec<u8>> {
    std::fs::read(path).map_err(|error| anyhow!("{}: {}", path.display(), io_message(&error)))
}

/// Any number in PEM, or one in DER.
fn read_certificates(path: &Path) -> Result<Vec<CertificateDer<'static>>> {
    const DER_SEQUENCE: [u8; 2] = [0x30, 0x82];
    let bytes = read(path)?;
    if bytes.starts_with(&DER_SEQUENCE) {
        return Ok(vec![bytes.into()]);
    }
    let text = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&bytes);
    match CertificateDer::pem_slice_iter(text).collect::<Result<Vec<_>, _>>() {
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

/// The usual checks. Beyond them, a certificate that is trusted may itself be the server's, though
/// it is marked as an authority's, as `openssl req -x509` marks it.
#[derive(Debug)]
struct Verifier {
    usual: Arc<WebPkiServerVerifier>,
    trusted: Vec<CertificateDer<'static>>,
}

impl Verifier {
    fn new(trusted: Vec<CertificateDer<'static>>) -> Result<Verifier> {
        let mut roots = RootCertStore::empty();
        roots.add_parsable_certificates(trusted.iter().cloned());
        let usual = WebPkiServerVerifier::builder_with_provider(Arc::new(roots), provider())
            .build()
            .map_err(|_| anyhow!("has no certificate that can be read"))?;
        Ok(Verifier { usual, trusted })
    }
}

impl ServerCertVerifier for Verifier {
    fn verify_server_cert(
        &self,
        certificate: &CertificateDer<'_>,
        intermediates: &[CertificateDer<'_>],
        name: &ServerName<'_>,
        ocsp_response: &[u8],
        now: UnixTime,
    ) -> Result<ServerCertVerified, rustls::Error> {
        let verdict =
            self.usual
                .verify_server_cert(certificate, intermediates, name, ocsp_response, now);
        // Both of these faults are found only after the dates have passed their check.
        if let Err(rustls::Error::InvalidCertificate(fault)) = &verdict
            && (*fault == CertificateError::UnknownIssuer
                || matches!(webpki_error(fault), Some(webpki::Error::CaUsedAsEndEntity)))
            && self
                .trusted
                .iter()
                .any(|trusted| trusted[..] == certificate[..])
        {
            verify_server_name(&ParsedCertificate::try_from(certificate)?, name)?;
            return Ok(ServerCertVerified::assertion());
        }
        verdict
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
