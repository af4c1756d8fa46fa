//! A line of a packet's bytes, such as `0x0010:  c000 0214 9c41  .....A`.

use crate::base::hex;

pub const LINE_BYTES: usize = 16;

pub struct HexLine {
    pub offset: usize,
    pub bytes: Vec<u8>,
}

impl HexLine {
    /// A log may have put something before it, such as a time, or the card of a chassis.
    pub fn parse(text: &str) -> Option<HexLine> {
        let (_, text) = text.trim_end().split_once("0x")?;
        let (offset, rest) = text.split_once([' ', '\t'])?;
        let offset = usize::from_str_radix(offset.trim_end_matches(':'), 16).ok()?;
        // The same bytes as text may follow, behind a tab or a wider space.
        let digits = rest.trim_start().split('\t').next()?.split("  ").next()?;
        let mut bytes = Vec::new();
        for group in digits.split(' ') {
            let Some(value) = parse_group(group) else {
                break;
            };
            bytes.extend(value);
            if bytes.len() >= LINE_BYTES {
                break;
            }
        }
        (!bytes.is_empty()).then_some(HexLine { offset, bytes })
    }
}

/// One byte, or two.
fn parse_group(group: &str) -> Option<Vec<u8>> {
    if !matches!(group.len(), 2 | 4) || group.contains(':') {
        return None;
    }
    hex::decode(group)
}
