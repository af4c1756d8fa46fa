//! Lower-case hexadecimal, without separators.

use super::ebcdic::CodePage;

/// For a few bytes, a table is quicker than `pair`.
static PAIRS: [[u8; 2]; 256] = {
    let mut pairs = [[0; 2]; 256];
    let mut byte = 0;
    while byte < pairs.len() {
        pairs[byte] = pair(byte as u8);
        byte += 1;
    }
    pairs
};

/// The two digits of a byte.
///
/// Arithmetic, so that a block of bytes is done at once. Both digits are worked out together, one
/// in each byte of a `u16`.
pub const fn pair(byte: u8) -> [u8; 2] {
    /// Times a value, that value in each byte.
    const EACH_BYTE: u16 = 0x0101;
    /// How many characters ASCII has between `9` and `a`.
    const GAP_BEFORE_LETTERS: u16 = (b'a' - b'9' - 1) as u16;

    // The high nibble goes in the low byte, which `to_le_bytes` puts first.
    let nibbles = (byte >> 4) as u16 | ((byte & 0x0f) as u16) << 8;
    // Adding 6 carries into bit 4 just where a nibble is 10 or more.
    let one_if_letter = ((nibbles + EACH_BYTE * 6) >> 4) & EACH_BYTE;
    let digits = nibbles + EACH_BYTE * b'0' as u16 + one_if_letter * GAP_BEFORE_LETTERS;
    digits.to_le_bytes()
}

pub fn write(out: &mut Vec<u8>, bytes: &[u8]) {
    let (blocks, rest) = bytes.as_chunks::<16>();
    for block in blocks {
        out.extend_from_slice(block.map(pair).as_flattened());
    }
    out.extend(rest.iter().flat_map(|&byte| PAIRS[usize::from(byte)]));
}

pub fn encode(bytes: &[u8]) -> String {
    bytes
        .iter()
        .flat_map(|&byte| pair(byte))
        .map(char::from)
        .collect()
}

/// The two columns of a dump: spaced hex, and ASCII with a dot for any other byte.
pub fn columns(bytes: &[u8], code_page: Option<CodePage>) -> (String, String) {
    let digits: Vec<_> = bytes.iter().map(|&byte| encode(&[byte])).collect();
    let text = match code_page {
        Some(page) => page.decode(bytes),
        None => bytes.iter().copied().map(char::from).collect(),
    };
    (digits.join(" "), text.chars().map(ascii_or_dot).collect())
}

fn ascii_or_dot(c: char) -> char {
    match c {
        ' '..='~' => c,
        _ => '.',
    }
}

/// Takes either case, and the spaces and colons that other tools put between bytes.
pub fn decode(text: &str) -> Option<Vec<u8>> {
    let mut digits = text.chars().filter(|c| !matches!(c, ' ' | ':'));
    let mut bytes = Vec::with_capacity(text.len() / 2);
    while let Some(first) = digits.next() {
        let high = first.to_digit(16)?;
        let low = digits.next()?.to_digit(16)?;
        bytes.push(((high << 4) | low) as u8);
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
    let all: Vec<u8> = (0..=255).collect();
    for bytes in (0..all.len()).map(|start| &all[start..]) {
        let mut written = Vec::new();
        write(&mut written, bytes);
        assert_eq!(written, encode(bytes).as_bytes());
    }
}
