//! From a secret to the key that opens one side's records.

use aws_lc_rs::aead::{Aad, LessSafeKey, NONCE_LEN, Nonce, UnboundKey};
use aws_lc_rs::{hkdf, hmac};

use super::handshake::{ClientHello, ServerHello};
use super::key_log::TlsSecret;
use super::record::{TAG, TlsRecord};
use super::suite::TlsSuite;
use crate::base::Side;

/// The part of the nonce that AES-GCM sends with each record in TLS 1.2.
const EXPLICIT_NONCE: usize = 8;

#[derive(Clone, Copy)]
enum Scheme {
    Tls12 {
        has_explicit_nonce: bool,
    },
    /// With the secret, from which the next is derived.
    Tls13(TlsSuite, TlsSecret),
}

pub struct Cipher {
    key: LessSafeKey,
    iv: [u8; NONCE_LEN],
    scheme: Scheme,
    /// The number of the first record that may hold data. `None` for a key of the handshake.
    pub first_data_record: Option<u64>,
}

/// What a record held.
pub struct Plaintext {
    pub kind: u8,
    pub bytes: Vec<u8>,
}

impl Cipher {
    /// RFC 5246, section 6.3.
    pub fn tls12(
        side: Side,
        suite: TlsSuite,
        master: TlsSecret,
        client: &ClientHello,
        server: &ServerHello,
    ) -> Option<Cipher> {
        let has_explicit_nonce = !suite.is_chacha20();
        let key_length = suite.aead.key_len();
        let iv_length = if has_explicit_nonce {
            NONCE_LEN - EXPLICIT_NONCE
        } else {
            NONCE_LEN
        };
        let seed = [&b"key expansion"[..], &server.random, &client.random].concat();
        let block = prf(suite, master, &seed, 2 * (key_length + iv_length));
        // Each kind has the client's first.
        let place = usize::from(side == Side::Server);
        let key = &block[place * key_length..][..key_length];
        let mut iv = [0; NONCE_LEN];
        iv[..iv_length].copy_from_slice(&block[2 * key_length + place * iv_length..][..iv_length]);
        Some(Cipher {
            key: LessSafeKey::new(UnboundKey::new(suite.aead, key).ok()?),
            iv,
            scheme: Scheme::Tls12 { has_explicit_nonce },
            // Finished comes first.
            first_data_record: Some(1),
        })
    }

    /// RFC 8446, section 7.3.
    pub fn tls13(suite: TlsSuite, secret: TlsSecret, carries_data: bool) -> Option<Cipher> {
        let key = expand_label(suite, secret, "key", suite.aead.key_len())?;
        Some(Cipher {
            key: LessSafeKey::new(UnboundKey::new(suite.aead, &key).ok()?),
            iv: expand_label(suite, secret, "iv", NONCE_LEN)?
                .try_into()
                .ok()?,
            scheme: Scheme::Tls13(suite, secret),
            first_data_record: carries_data.then_some(0),
        })
    }

    /// The one that follows a key update (RFC 8446, section 7.2).
    pub fn updated(&self) -> Option<Cipher> {
        let Scheme::Tls13(suite, secret) = self.scheme else {
            return None;
        };
        let next = expand_label(suite, secret, "traffic upd", secret.bytes().len())?;
        let carries_data = true;
        Cipher::tls13(suite, TlsSecret::new(&next)?, carries_data)
    }

    /// `None` unless the tag proves that this is the record with this number.
    pub fn open(&self, number: u64, record: TlsRecord<'_>) -> Option<Plaintext> {
        match self.scheme {
            Scheme::Tls12 { has_explicit_nonce } => {
                let (counter, sealed) = if has_explicit_nonce {
                    let (counter, sealed) = record.body.split_first_chunk::<EXPLICIT_NONCE>()?;
                    (*counter, sealed)
                } else {
                    (number.to_be_bytes(), record.body)
                };
                let length = sealed.len().checked_sub(TAG)? as u16;
                let kind_and_version = &record.header[..3];
                let associated = [
                    &number.to_be_bytes(),
                    kind_and_version,
                    &length.to_be_bytes(),
                ]
                .concat();
                Some(Plaintext {
                    kind: record.kind(),
                    bytes: self.unseal(counter, &associated, sealed)?,
                })
            }
            Scheme::Tls13(..) => {
                let mut bytes = self.unseal(number.to_be_bytes(), record.header, record.body)?;
                // The real kind comes last, before any padding of zeros.
                let end = bytes.iter().rposition(|&byte| byte != 0)?;
                let kind = bytes[end];
                bytes.truncate(end);
                Some(Plaintext { kind, bytes })
            }
        }
    }

    fn unseal(&self, counter: [u8; 8], associated: &[u8], sealed: &[u8]) -> Option<Vec<u8>> {
        let mut nonce = self.iv;
        for (byte, counter_byte) in nonce[NONCE_LEN - counter.len()..].iter_mut().zip(counter) {
            *byte ^= counter_byte;
        }
        let mut bytes = sealed.to_vec();
        let nonce = Nonce::assume_unique_for_key(nonce);
        let length = self
            .key
            .open_in_place(nonce, Aad::from(associated), &mut bytes)
            .ok()?
            .len();
        bytes.truncate(length);
        Some(bytes)
    }
}

/// TLS 1.2's pseudorandom function (RFC 5246, section 5). It gives `length` bytes, or a few more.
fn prf(suite: TlsSuite, secret: TlsSecret, seed: &[u8], length: usize) -> Vec<u8> {
    let key = hmac::Key::new(suite.hkdf.hmac_algorithm(), secret.bytes());
    let mut output = Vec::new();
    let mut chained = hmac::sign(&key, seed);
    while output.len() < length {
        output.extend(hmac::sign(&key, &[chained.as_ref(), seed].concat()).as_ref());
        chained = hmac::sign(&key, chained.as_ref());
    }
    output
}

/// RFC 8446, section 7.1, with an empty context.
fn expand_label(suite: TlsSuite, secret: TlsSecret, label: &str, length: usize) -> Option<Vec<u8>> {
    struct Length(usize);
    impl hkdf::KeyType for Length {
        fn len(&self) -> usize {
            self.0
        }
    }
    let label = format!("tls13 {label}");
    let info = [
        &(length as u16).to_be_bytes()[..],
        &[label.len() as u8],
        label.as_bytes(),
        &[0],
    ];
    let mut output = vec![0; length];
    let key = hkdf::Prk::new_less_safe(suite.hkdf, secret.bytes());
    key.expand(&info, Length(length))
        .ok()?
        .fill(&mut output)
        .ok()?;
    Some(output)
}
