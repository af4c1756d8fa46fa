//! ASCII, and tests on runs of it. Nearly every data event passes one, so they take eight bytes at
//! a time, as one word.

pub const ESC: u8 = 0x1b;
const DELETE: u8 = 0x7f;
const TOP_BITS: u64 = 0x8080_8080_8080_8080;

/// Whether every byte is a space or a graphic character.
pub fn is_printable(bytes: &[u8]) -> bool {
    let Some(&last_word) = bytes.last_chunk::<8>() else {
        return bytes.iter().all(|&byte| is_printable_byte(byte));
    };
    let is_printable_word = |word| mark_unprintable(u64::from_le_bytes(word)) & TOP_BITS == 0;
    // The last word covers the bytes that are left over.
    let (words, _) = bytes.as_chunks::<8>();
    words.iter().all(|&word| is_printable_word(word)) && is_printable_word(last_word)
}

/// How many leading bytes are spaces or graphic characters.
pub fn printable_length(bytes: &[u8]) -> usize {
    length_before(bytes, mark_unprintable, is_printable_byte)
}

/// How many leading bytes stand for themselves between double quotes.
pub fn plain_length(bytes: &[u8]) -> usize {
    let mark = |word| mark_unprintable(word) | mark_equal(word, b'"') | mark_equal(word, b'\\');
    length_before(bytes, mark, is_plain_byte)
}

/// Up to the first byte that is not `is_wanted`, which `mark` must mark in a word.
fn length_before(bytes: &[u8], mark: impl Fn(u64) -> u64, is_wanted: impl Fn(u8) -> bool) -> usize {
    let (words, rest) = bytes.as_chunks::<8>();
    for (index, &word) in words.iter().enumerate() {
        // Little-endian, so that the first byte is the lowest.
        let marks = mark(u64::from_le_bytes(word)) & TOP_BITS;
        if marks != 0 {
            let first_marked = marks.trailing_zeros() as usize / 8;
            return index * 8 + first_marked;
        }
    }
    // The last word covers the bytes that are left over, and others that have passed.
    if let Some(&last_word) = bytes.last_chunk::<8>()
        && mark(u64::from_le_bytes(last_word)) & TOP_BITS == 0
    {
        return bytes.len();
    }
    let wanted_in_rest = rest.iter().take_while(|&&byte| is_wanted(byte)).count();
    words.len() * 8 + wanted_in_rest
}

fn is_printable_byte(byte: u8) -> bool {
    matches!(byte, b' '..=b'~')
}

fn is_plain_byte(byte: u8) -> bool {
    is_printable_byte(byte) && byte != b'"' && byte != b'\\'
}

/// Marks each byte that is not printable, as `mark_below` does.
fn mark_unprintable(word: u64) -> u64 {
    let controls = mark_below(word, b' ') | mark_equal(word, DELETE);
    // A byte that is not ASCII has its top bit set already.
    let not_ascii = word;
    controls | not_ascii
}

fn in_each_byte(byte: u8) -> u64 {
    0x0101_0101_0101_0101 * u64::from(byte)
}

/// Marks each byte that is less than `limit`, by setting its top bit. The other bits mean nothing.
///
/// Subtracting `limit` wraps such a byte round, which sets a top bit that was clear. The borrow may
/// mark the byte after it wrongly, but the first mark is always right.
fn mark_below(word: u64, limit: u8) -> u64 {
    word.wrapping_sub(in_each_byte(limit)) & !word
}

/// Marks each byte that equals `byte`, as `mark_below` does.
fn mark_equal(word: u64, byte: u8) -> u64 {
    let zero_where_equal = word ^ in_each_byte(byte);
    mark_below(zero_where_equal, 1)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_byte_is_judged_in_every_place() {
        for length in 1..=25 {
            for place in 0..length {
                for byte in 0..=u8::MAX {
                    // A space is the byte that a borrow would mark wrongly.
                    let mut bytes = vec![b' '; length];
                    bytes[place] = byte;
                    let printable = byte == b' ' || byte.is_ascii_graphic();
                    let is_plain = printable && !b"\"\\".contains(&byte);
                    assert_eq!(is_printable(&bytes), printable, "{bytes:?}");
                    let expected = if printable { length } else { place };
                    assert_eq!(printable_length(&bytes), expected, "{bytes:?}");
                    let expected = if is_plain { length } else { place };
                    assert_eq!(plain_length(&bytes), expected, "{bytes:?}");
                }
            }
        }
    }
}
