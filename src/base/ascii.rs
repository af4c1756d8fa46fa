//! ASCII, and tests on runs of it. Nearly every data event passes one, so they take a block of
//! bytes at a time. Byte by byte, `decode --json --reveal` runs 15% more instructions on shell
//! traffic.

use wide::i8x16;

pub const ESC: u8 = 0x1b;
const DELETE: u8 = 0x7f;
const BLOCK_BYTES: usize = 16;

/// Signed, so that the bytes beyond ASCII are less than all others.
type ByteVector = i8x16;

/// Whether every byte is a space or a graphic character.
pub fn is_printable(bytes: &[u8]) -> bool {
    printable_length(bytes) == bytes.len()
}

/// How many leading bytes are spaces or graphic characters.
pub fn printable_length(bytes: &[u8]) -> usize {
    length_before(bytes, unprintable)
}

/// How many leading bytes stand for themselves between double quotes.
pub fn plain_length(bytes: &[u8]) -> usize {
    length_before(bytes, |block| {
        unprintable(block) | equal(block, b'"') | equal(block, b'\\')
    })
}

/// How many leading bytes are spaces.
pub fn spaces_length(bytes: &[u8]) -> usize {
    length_before(bytes, |block| !equal(block, b' '))
}

/// Whether there are only letters, digits and spaces.
pub fn is_words(bytes: &[u8]) -> bool {
    let others = |block| {
        let letters = within(block, b'a', b'z') | within(block, b'A', b'Z');
        !(letters | within(block, b'0', b'9') | equal(block, b' '))
    };
    length_before(bytes, others) == bytes.len()
}

/// Up to the first byte that `mark` marks in a block.
fn length_before(bytes: &[u8], mark: impl Fn(ByteVector) -> ByteVector) -> usize {
    let first_marked = |block: [u8; BLOCK_BYTES]| {
        let marks = mark(bytemuck::cast(block)).to_bitmask();
        (marks != 0).then(|| marks.trailing_zeros() as usize)
    };
    let (blocks, rest) = bytes.as_chunks::<BLOCK_BYTES>();
    for (index, &block) in blocks.iter().enumerate() {
        if let Some(marked) = first_marked(block) {
            return index * BLOCK_BYTES + marked;
        }
    }
    if rest.is_empty() || first_marked(block_of_all(rest)).is_none() {
        return bytes.len();
    }
    let is_unmarked = |&&byte: &&u8| first_marked([byte; BLOCK_BYTES]).is_none();
    blocks.len() * BLOCK_BYTES + rest.iter().take_while(is_unmarked).count()
}

/// A block that has each of 1 to 15 bytes at least once, and no others.
fn block_of_all(bytes: &[u8]) -> [u8; BLOCK_BYTES] {
    if let (Some(&first), Some(&last)) = (bytes.first_chunk::<8>(), bytes.last_chunk()) {
        bytemuck::cast([first, last].map(u64::from_ne_bytes))
    } else if let (Some(&first), Some(&last)) = (bytes.first_chunk::<4>(), bytes.last_chunk()) {
        bytemuck::cast([first, last, first, last].map(u32::from_ne_bytes))
    } else {
        let last = bytes.len() - 1;
        let word = u32::from_ne_bytes([bytes[0], bytes[last / 2], bytes[last], bytes[last]]);
        bytemuck::cast([word; 4])
    }
}

fn unprintable(block: ByteVector) -> ByteVector {
    block.simd_lt(in_each_byte(b' ')) | equal(block, DELETE)
}

fn within(block: ByteVector, first: u8, last: u8) -> ByteVector {
    block.simd_gt(in_each_byte(first - 1)) & block.simd_lt(in_each_byte(last + 1))
}

fn equal(block: ByteVector, byte: u8) -> ByteVector {
    block.simd_eq(in_each_byte(byte))
}

fn in_each_byte(byte: u8) -> ByteVector {
    ByteVector::splat(byte as i8)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_byte_is_judged_in_every_place() {
        for length in 1..=3 * BLOCK_BYTES {
            for place in 0..length {
                for byte in 0..=u8::MAX {
                    let mut bytes = vec![b' '; length];
                    bytes[place] = byte;
                    let printable = byte == b' ' || byte.is_ascii_graphic();
                    let is_plain = printable && !b"\"\\".contains(&byte);
                    let is_in_words = byte == b' ' || byte.is_ascii_alphanumeric();
                    assert_eq!(is_words(&bytes), is_in_words, "{bytes:?}");
                    assert_eq!(is_printable(&bytes), printable, "{bytes:?}");
                    let expected = if printable { length } else { place };
                    assert_eq!(printable_length(&bytes), expected, "{bytes:?}");
                    let expected = if byte == b' ' { length } else { place };
                    assert_eq!(spaces_length(&bytes), expected, "{bytes:?}");
                    let expected = if is_plain { length } else { place };
                    assert_eq!(plain_length(&bytes), expected, "{bytes:?}");
                }
            }
        }
    }
}
