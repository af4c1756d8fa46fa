//! TLS's records (RFC 8446, section 5).

pub const CHANGE_CIPHER_SPEC: u8 = 20;
pub const ALERT: u8 = 21;
pub const HANDSHAKE: u8 = 22;
pub const APPLICATION_DATA: u8 = 23;

/// The second byte of the alert that ends a side's TLS.
pub const CLOSE_NOTIFY: u8 = 0;

pub const HEADER: usize = 5;
/// Of every cipher that we have.
pub const TAG: usize = 16;
/// TLS 1.2's limit, which is above that of 1.3.
const LONGEST_BODY: usize = (1 << 14) + 2048;
pub const LONGEST: usize = HEADER + LONGEST_BODY;

#[derive(Clone, Copy)]
pub struct TlsRecord<'a> {
    pub header: &'a [u8; HEADER],
    pub body: &'a [u8],
}

pub enum Parsed<'a> {
    Whole(TlsRecord<'a>),
    /// The bytes begin as a record does.
    Incomplete,
    Invalid,
}

impl<'a> TlsRecord<'a> {
    /// The one that `bytes` begin with.
    pub fn parse(bytes: &'a [u8]) -> Parsed<'a> {
        /// Heartbeat.
        const LAST_KIND: u8 = 24;
        let Some((header, rest)) = bytes.split_first_chunk::<HEADER>() else {
            return Parsed::Incomplete;
        };
        let [CHANGE_CIPHER_SPEC..=LAST_KIND, 3, 0..=4, high, low] = *header else {
            return Parsed::Invalid;
        };
        let length = usize::from(u16::from_be_bytes([high, low]));
        if length > LONGEST_BODY {
            return Parsed::Invalid;
        }
        match rest.get(..length) {
            Some(body) => Parsed::Whole(TlsRecord { header, body }),
            None => Parsed::Incomplete,
        }
    }

    pub fn kind(self) -> u8 {
        self.header[0]
    }

    pub fn length(self) -> usize {
        HEADER + self.body.len()
    }
}
