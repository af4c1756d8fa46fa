//! The cipher suites that can be decrypted, by their numbers in IANA's registry.

use aws_lc_rs::{aead, hkdf};

#[derive(Clone, Copy)]
pub struct TlsSuite {
    pub aead: &'static aead::Algorithm,
    pub hkdf: hkdf::Algorithm,
}

static AES_128_GCM: TlsSuite = TlsSuite {
    aead: &aead::AES_128_GCM,
    hkdf: hkdf::HKDF_SHA256,
};
static AES_256_GCM: TlsSuite = TlsSuite {
    aead: &aead::AES_256_GCM,
    hkdf: hkdf::HKDF_SHA384,
};
static CHACHA20: TlsSuite = TlsSuite {
    aead: &aead::CHACHA20_POLY1305,
    hkdf: hkdf::HKDF_SHA256,
};

impl TlsSuite {
    /// The key exchange does not matter, since the secret is given. Each one has a number for
    /// AES-128, and the next for AES-256.
    pub fn of(code: u16) -> Option<TlsSuite> {
        let first_of_pairs = match code {
            // RFC 5288, and RFC 5487 for pre-shared keys.
            0x009c..=0x00ad => 0x009c,
            // TLS 1.3.
            0x1301..=0x1302 => 0x1301,
            // RFC 5289, and RFC 8442 for pre-shared keys.
            0xc02b..=0xc032 => 0xc02b,
            0xd001..=0xd002 => 0xd001,
            // TLS 1.3, and RFC 7905.
            0x1303 | 0xcca8..=0xccae => return Some(CHACHA20),
            _ => return None,
        };
        if (code - first_of_pairs).is_multiple_of(2) {
            Some(AES_128_GCM)
        } else {
            Some(AES_256_GCM)
        }
    }

    pub fn is_chacha20(self) -> bool {
        self.aead == &aead::CHACHA20_POLY1305
    }
}
