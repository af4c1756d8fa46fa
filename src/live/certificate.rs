//! Says what is wrong with a certificate.

use std::sync::Arc;

use memchr::memmem;
use rustls::pki_types::UnixTime;
use rustls::{CertificateError, OtherError};

use crate::base::printable::printable;

/// The least that the TLS library takes.
const FEWEST_RSA_BITS: usize = 2048;
/// Object identifiers in DER (RFC 3279).
const RSA_KEY: &[u8] = b"\x06\x09\x2a\x86\x48\x86\xf7\x0d\x01\x01\x01\x05\x00";
const WEAK_SIGNATURES: [(&[u8], &str); 3] = [
    (b"\x06\x09\x2a\x86\x48\x86\xf7\x0d\x01\x01\x04", "MD5"),
    (b"\x06\x09\x2a\x86\x48\x86\xf7\x0d\x01\x01\x05", "SHA-1"),
    (b"\x06\x07\x2a\x86\x48\xce\x3d\x04\x01", "SHA-1"),
];

/// The library reports such a key as a bad signature.
#[derive(Debug, thiserror::Error)]
#[error("{relation} an RSA key of {bits} bits, where at least {FEWEST_RSA_BITS} are needed")]
struct ShortKey {
    relation: &'static str,
    bits: usize,
}

/// `relation` joins the server's certificate to the key in a sentence, as "has" does.
pub fn short_key_in(certificate: &[u8], relation: &'static str) -> Option<CertificateError> {
    let bits = rsa_bits(certificate).filter(|&bits| bits < FEWEST_RSA_BITS)?;
    let cause = Arc::new(ShortKey { relation, bits });
    Some(CertificateError::Other(OtherError(cause)))
}

/// Whether another choice of whom to trust could mend it.
pub fn is_matter_of_trust(fault: &CertificateError) -> bool {
    matches!(
        fault,
        CertificateError::UnknownIssuer
            | CertificateError::BadSignature
            | CertificateError::UnsupportedSignatureAlgorithmContext { .. }
            | CertificateError::UnsupportedSignatureAlgorithmForPublicKeyContext { .. }
    ) || matches!(webpki_error(fault), Some(webpki::Error::CaUsedAsEndEntity))
}

/// The key is a bit string around a sequence, whose first integer is the modulus.
fn rsa_bits(certificate: &[u8]) -> Option<usize> {
    let key = &certificate[memmem::find(certificate, RSA_KEY)? + RSA_KEY.len()..];
    let sequence = contents(key)?.get(1..)?;
    let modulus = contents(contents(sequence)?)?;
    Some(8 * modulus.len() - modulus.first()?.leading_zeros() as usize)
}

/// Of the first value in DER.
fn contents(der: &[u8]) -> Option<&[u8]> {
    let (length, rest) = match *der {
        [_, length @ 0..=0x7f, ref rest @ ..] | [_, 0x81, length, ref rest @ ..] => {
            (length.into(), rest)
        }
        [_, 0x82, high, low, ref rest @ ..] => (u16::from_be_bytes([high, low]), rest),
        _ => return None,
    };
    rest.get(..length.into())
}

/// What is wrong with a certificate, as the end of a sentence about it.
pub fn describe(fault: &CertificateError) -> String {
    let date =
        |time: &UnixTime| jiff::Timestamp::from_second(time.as_secs() as i64).unwrap_or_default();
    match (fault, webpki_error(fault)) {
        (CertificateError::UnknownIssuer, _) => "is self-signed, or has an unknown issuer".into(),
        (_, Some(webpki::Error::CaUsedAsEndEntity)) => {
            "is marked as an authority's, so it counts only if it is trusted itself".into()
        }
        (
            CertificateError::UnsupportedSignatureAlgorithmContext {
                signature_algorithm_id,
                ..
            },
            _,
        ) => {
            let name = WEAK_SIGNATURES
                .iter()
                .find(|(id, _)| signature_algorithm_id.starts_with(id));
            let name = name.map_or("an unknown algorithm", |(_, name)| name);
            format!("depends on a signature with {name}, so it counts only if it is trusted itself")
        }
        (CertificateError::InvalidPurpose | CertificateError::InvalidPurposeContext { .. }, _) => {
            "has an extended key usage that leaves out servers".into()
        }
        (CertificateError::Other(other), None) if other.0.is::<ShortKey>() => other.0.to_string(),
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
