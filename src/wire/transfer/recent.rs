//! A side's latest bytes, by which a header is known however its packets are cut.

#[derive(Clone, Copy, Debug, Default)]
pub struct Recent(u64);

impl Recent {
    pub fn push(&mut self, byte: u8) {
        self.0 = self.0 << 8 | u64::from(byte);
    }

    pub fn bytes(self) -> [u8; 8] {
        self.0.to_be_bytes()
    }

    pub fn ends_with(self, bytes: &[u8]) -> bool {
        self.bytes().ends_with(bytes)
    }
}
