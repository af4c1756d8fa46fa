//! Lower-case hexadecimal, without separators.

use super::ebcdic::CodePage;

pub use const_hex::encode;

pub fn write(out: &mut Vec<u8>, bytes: &[u8]) {
    let start = out.len();
    out.resize(start + 2 * bytes.len(), 0);
    const_hex::encode_to_slice(bytes, &mut out[start..])
        .expect("each byte has room for two digits");
}

/// The two columns of a dump: spaced hex, and ASCII with a dot for any other byte.
pub fn columns(bytes: &[u8], code_page: Option<CodePage>) -> (String, String) {
    let digits: Vec<_> = bytes.iter().map(|&byte| encode([byte])).collect();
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
    let mut digits = text.as_bytes().to_vec();
    digits.retain(|byte| !matches!(byte, b' ' | b':'));
    // The crate would pass over a leading `0x`.
    if digits.starts_with(b"0x") || digits.starts_with(b"0X") {
        return None;
    }
    const_hex::decode(digits).ok()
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
fn only_pairs_of_digits_and_separators_are_read() {
    assert_eq!(decode("fF:0a 1B"), Some(vec![0xff, 0x0a, 0x1b]));
    assert_eq!(decode(""), Some(Vec::new()));
    for text in ["abc", "0xff", "fg", "é"] {
        assert_eq!(decode(text), None, "{text}");
    }
}
