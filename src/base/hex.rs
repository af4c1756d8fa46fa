//! Lower-case hexadecimal, without separators.

/// Arithmetic rather than a table, so that the loop in `write` vectorises.
#[inline(always)]
pub fn pair(byte: u8) -> [u8; 2] {
    let nibbles = u16::from(byte >> 4) | u16::from(byte & 15) << 8;
    let letters = (nibbles + 0x0606) >> 4 & 0x0101;
    (nibbles + 0x3030 + letters * 39).to_le_bytes()
}

#[inline]
pub fn write(out: &mut Vec<u8>, bytes: &[u8]) {
    let start = out.len();
    out.resize(start + bytes.len() * 2, 0);
    for (digits, &byte) in out[start..].chunks_exact_mut(2).zip(bytes) {
        digits.copy_from_slice(&pair(byte));
    }
}

pub fn encode(bytes: &[u8]) -> String {
    bytes
        .iter()
        .flat_map(|&byte| pair(byte))
        .map(char::from)
        .collect()
}

/// The two columns of a dump: spaced hex, and ASCII with a dot for any other byte.
pub fn columns(bytes: &[u8]) -> (String, String) {
    let digits: Vec<_> = bytes.iter().map(|&byte| encode(&[byte])).collect();
    (
        digits.join(" "),
        bytes
            .iter()
            .map(|&byte| {
                if matches!(byte, b' '..=b'~') {
                    char::from(byte)
                } else {
                    '.'
                }
            })
            .collect(),
    )
}

/// Takes either case, and the spaces and colons that other tools put between bytes.
pub fn decode(text: &str) -> Option<Vec<u8>> {
    let mut digits = text
        .chars()
        .filter(|c| !matches!(c, ' ' | ':'))
        .map(|c| c.to_digit(16));
    let mut bytes = Vec::with_capacity(text.len() / 2);
    while let Some(high) = digits.next() {
        bytes.push((high? << 4 | digits.next()??) as u8);
    }
    Some(bytes)
}

/// Bytes that JSON holds as a hex string.
#[derive(Clone, Debug, Default, PartialEq, serde::Serialize, serde::Deserialize)]
#[serde(into = "String", try_from = "String")]
pub struct Hex(pub Vec<u8>);

impl Hex {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

impl From<Hex> for String {
    fn from(hex: Hex) -> String {
        encode(&hex.0)
    }
}

impl TryFrom<String> for Hex {
    type Error = &'static str;

    fn try_from(text: String) -> Result<Hex, Self::Error> {
        decode(&text).map(Hex).ok_or("expected pairs of hex digits")
    }
}

#[cfg(test)]
#[test]
fn agrees_with_the_standard_formatter() {
    for byte in 0..=255u8 {
        assert_eq!(encode(&[byte]), format!("{byte:02x}"));
        assert_eq!(decode(&format!("{byte:02X}")), Some(vec![byte]));
    }
    assert_eq!(decode("abc"), None);
}
