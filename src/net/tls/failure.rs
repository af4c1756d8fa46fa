//! Why TLS is not decrypted, and what else the user should know of it.

use std::fmt;

use super::key_log::SecretLabel;

/// None of these holds a secret, or the random number that names one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TlsFailure {
    NoKeyLog,
    MissingKey,
    /// The log has others for the connection.
    MissingSecret(SecretLabel),
    MissingHandshake,
    Version(u16),
    Suite(u16),
    Compression,
    /// No record has opened.
    WrongKey,
    // The next three lose some records of one side, and those after them may open.
    BadTag,
    Gap,
    CutShort,
    /// After a gap or a bad tag, no later record was found.
    Lost,
    Limit,
    // The last two leave nothing encrypted.
    EarlyDataRejected,
    Ended,
}

impl TlsFailure {
    pub fn leaves_encrypted(self) -> bool {
        !matches!(self, TlsFailure::EarlyDataRejected | TlsFailure::Ended)
    }

    pub(super) fn is_lack_of_key(self) -> bool {
        matches!(
            self,
            TlsFailure::NoKeyLog | TlsFailure::MissingKey | TlsFailure::MissingSecret(_)
        )
    }
}

impl fmt::Display for TlsFailure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            TlsFailure::NoKeyLog => f.write_str(
                "the session is encrypted with TLS; name its secrets with --keylog FILE",
            ),
            TlsFailure::MissingKey => f.write_str(
                "the session is encrypted with TLS, and its key is missing from the key log (--keylog)",
            ),
            TlsFailure::MissingSecret(label) => write!(
                f,
                "the session is encrypted with TLS, and its {} key is missing from the key log (--keylog)",
                label.name()
            ),
            TlsFailure::MissingHandshake => f.write_str(
                "the session is encrypted with TLS, and --keylog needs the start of its handshake, \
                 which is missing or lies in a gap",
            ),
            TlsFailure::Version(version) => write!(
                f,
                "the session is encrypted with {}, and --keylog opens only TLS 1.2 and 1.3",
                version_name(version)
            ),
            TlsFailure::Suite(code) => {
                let name = rustls::CipherSuite::from(code).as_str();
                write!(
                    f,
                    "the session is encrypted with the TLS cipher {} ({code:#06x}), and --keylog \
                     opens only AES-GCM and ChaCha20",
                    name.unwrap_or("suite")
                )
            }
            TlsFailure::Compression => f.write_str(
                "the session is encrypted and compressed by TLS, which --keylog does not open",
            ),
            TlsFailure::WrongKey => f.write_str(
                "the session is encrypted with TLS, and each record's tag is bad: \
                 the key from the key log (--keylog) is wrong",
            ),
            TlsFailure::BadTag => f.write_str(
                "a TLS record has a bad tag: it is damaged, or the key is wrong, so it is not decrypted",
            ),
            TlsFailure::Gap => f.write_str("the TLS records that a gap touches cannot be decrypted"),
            TlsFailure::CutShort => f.write_str("the last TLS record is cut short, and cannot be decrypted"),
            TlsFailure::Lost => f.write_str("no TLS record after that opens, so the rest stays encrypted"),
            TlsFailure::EarlyDataRejected => f.write_str("the server has rejected TLS's early data, which is what the client has sent so far"),
            TlsFailure::Ended => f.write_str("TLS has been closed, and what follows is in the clear"),
            TlsFailure::Limit => f.write_str(
                "too much was waiting to be decrypted, so the rest of the TLS stays encrypted",
            ),
        }
    }
}

fn version_name(version: u16) -> String {
    match version.to_be_bytes() {
        [3, 0] => "SSL 3.0".into(),
        [3, minor @ 1..=2] => format!("TLS 1.{}", minor - 1),
        _ => format!("TLS version {version:#06x}"),
    }
}
