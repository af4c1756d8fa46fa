//! What the parameters of every option share: the way to and from bytes, text, and named bits.

use crate::base::encoding::Encoding;

pub trait Layout: Sized {
    /// `None` if the bytes are not laid out as the option's RFC says.
    fn parse(body: &[u8]) -> Option<Self>;
    fn encode(&self) -> Vec<u8>;
}

/// Parameters are ASCII by their RFCs. Latin-1 keeps any other byte as it is.
pub fn decode_text(bytes: &[u8]) -> String {
    Encoding::Latin1.decode(bytes).into_owned()
}

/// Text that Latin-1 cannot hold goes as UTF-8.
pub fn encode_text(text: &str) -> Vec<u8> {
    Encoding::Latin1.encode(text).unwrap_or_else(|| text.into())
}

/// The names of the bits of a byte, from the lowest up.
pub struct BitNames(pub &'static [&'static str]);

impl BitNames {
    /// The names of the bits that are set.
    pub fn decode(&self, bits: u8) -> Vec<String> {
        let mut set = Vec::new();
        for (bit, &name) in self.0.iter().enumerate() {
            if bits & (1 << bit) != 0 {
                set.push(name.into());
            }
        }
        set
    }

    /// Unknown names are passed over.
    pub fn encode(&self, set: &[String]) -> u8 {
        let mut bits = 0;
        for (bit, &name) in self.0.iter().enumerate() {
            if set.iter().any(|given| given == name) {
                bits |= 1 << bit;
            }
        }
        bits
    }
}
