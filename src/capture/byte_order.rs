//! Reads numbers in the byte order of the machine that wrote a capture.

#[derive(Clone, Copy, Default)]
pub enum ByteOrder {
    #[default]
    Little,
    Big,
}

impl ByteOrder {
    /// The order in which `bytes` begin with `magic`, if they do.
    pub fn of_magic(bytes: &[u8], magic: u32) -> Option<ByteOrder> {
        if bytes.starts_with(&magic.to_le_bytes()) {
            Some(ByteOrder::Little)
        } else if bytes.starts_with(&magic.to_be_bytes()) {
            Some(ByteOrder::Big)
        } else {
            None
        }
    }

    pub fn u16_at(self, bytes: &[u8], at: usize) -> u16 {
        let number = [bytes[at], bytes[at + 1]];
        match self {
            ByteOrder::Little => u16::from_le_bytes(number),
            ByteOrder::Big => u16::from_be_bytes(number),
        }
    }

    pub fn u32_at(self, bytes: &[u8], at: usize) -> u32 {
        let number = [bytes[at], bytes[at + 1], bytes[at + 2], bytes[at + 3]];
        match self {
            ByteOrder::Little => u32::from_le_bytes(number),
            ByteOrder::Big => u32::from_be_bytes(number),
        }
    }

    pub fn i64(self, number: [u8; 8]) -> i64 {
        match self {
            ByteOrder::Little => i64::from_le_bytes(number),
            ByteOrder::Big => i64::from_be_bytes(number),
        }
    }
}
