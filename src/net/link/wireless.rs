//! 802.11 frames, and the radiotap header that may come before them.

use super::layer::{Layer, NextLayer, Padding, after, byte_at, le16_at};
use crate::net::skip::Skip;

pub fn radiotap(frame: &[u8]) -> NextLayer<'_> {
    const LENGTH_AT: usize = 2;
    // Bits of the flags field.
    const PADDED: u8 = 0x20;
    const BAD_CHECKSUM: u8 = 0x40;

    let flags = radiotap_flags(frame)?;
    if flags & BAD_CHECKSUM != 0 {
        return Err(Skip::BadHeaders);
    }
    let padding = if flags & PADDED != 0 {
        Padding::ToFourBytes
    } else {
        Padding::None
    };
    let length = le16_at(frame, LENGTH_AT)?;
    after(length.into(), Layer::Wireless(padding), frame)
}

/// The header has a chain of little-endian bitmaps, and then the fields that those say are
/// present. Only the timer can come before the flags.
fn radiotap_flags(frame: &[u8]) -> Result<u8, Skip> {
    const FIRST_BITMAP_AT: usize = 4;
    const BITMAP: usize = 4;
    /// Its length and its alignment.
    const TIMER: usize = 8;
    // Bits of the first bitmap's first byte.
    const HAS_TIMER: u8 = 0x01;
    const HAS_FLAGS: u8 = 0x02;
    /// In each bitmap's last byte.
    const ANOTHER_BITMAP_FOLLOWS: u8 = 0x80;

    let present = byte_at(frame, FIRST_BITMAP_AT)?;
    let mut at = FIRST_BITMAP_AT + BITMAP;
    while byte_at(frame, at - 1)? & ANOTHER_BITMAP_FOLLOWS != 0 {
        at += BITMAP;
    }
    if present & HAS_TIMER != 0 {
        at = at.next_multiple_of(TIMER) + TIMER;
    }
    if present & HAS_FLAGS != 0 {
        byte_at(frame, at)
    } else {
        Ok(0)
    }
}

// Bits of the frame control field's first byte.
const TYPE_MASK: u8 = 0x0c;
const TYPE_DATA: u8 = 0x08;
const SUBTYPE_NULL: u8 = 0x40;
const SUBTYPE_QOS: u8 = 0x80;

// Bits of its second byte.
const TO_AND_FROM_DISTRIBUTION: u8 = 0x03;
const PROTECTED: u8 = 0x40;
const HAS_HT_CONTROL: u8 = 0x80;

/// In the QoS control field's first byte.
const IS_AGGREGATE: u8 = 0x80;

// The lengths of a data frame's parts.
const THREE_ADDRESS_HEADER: usize = 24;
const FOURTH_ADDRESS: usize = 6;
const QOS_CONTROL: usize = 2;
const HT_CONTROL: usize = 4;
const SUBFRAME_HEADER: usize = 14;

/// Steps over the header of an unencrypted data frame. Every other frame is skipped.
pub fn data_frame(bytes: &[u8], padding: Padding) -> NextLayer<'_> {
    let kind = byte_at(bytes, 0)?;
    let flags = byte_at(bytes, 1)?;
    if kind & TYPE_MASK != TYPE_DATA || kind & SUBTYPE_NULL != 0 {
        return Err(Skip::WirelessControl);
    }
    if flags & PROTECTED != 0 {
        return Err(Skip::WirelessEncrypted);
    }

    let mut length = THREE_ADDRESS_HEADER;
    if flags & TO_AND_FROM_DISTRIBUTION == TO_AND_FROM_DISTRIBUTION {
        length += FOURTH_ADDRESS;
    }
    let mut is_aggregate = false;
    if kind & SUBTYPE_QOS != 0 {
        is_aggregate = byte_at(bytes, length)? & IS_AGGREGATE != 0;
        length += QOS_CONTROL;
        if flags & HAS_HT_CONTROL != 0 {
            length += HT_CONTROL;
        }
    }
    if let Padding::ToFourBytes = padding {
        length = length.next_multiple_of(4);
    }
    // Of an aggregate (A-MSDU) only the first subframe is read; the others show as gaps.
    if is_aggregate {
        length += SUBFRAME_HEADER;
    }
    after(length, Layer::Llc, bytes)
}
