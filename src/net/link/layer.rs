//! The step from one header to the next, and the reading of a header's fields.

use crate::capture::LinkType;
use crate::net::skip::Skip;

/// What a run of bytes begins with.
#[derive(Clone, Copy)]
pub enum Layer {
    Ip,
    /// Whatever this link type stands for.
    Link(LinkType),
    Ethernet,
    /// Whatever this EtherType stands for.
    EtherType(u16),
    Ppp,
    Llc,
    Wireless(Padding),
}

/// What a driver has put between an 802.11 header and its payload.
#[derive(Clone, Copy)]
pub enum Padding {
    None,
    ToFourBytes,
}

/// The layer after a header, and its bytes.
pub type NextLayer<'a> = Result<(Layer, &'a [u8]), Skip>;

/// Steps over a header that `layer` follows.
pub fn after(header_length: usize, layer: Layer, bytes: &[u8]) -> NextLayer<'_> {
    let rest = bytes.get(header_length..).ok_or(Skip::BadHeaders)?;
    Ok((layer, rest))
}

/// A header that names what follows it with an EtherType.
#[derive(Clone, Copy)]
pub struct TypedHeader {
    pub ether_type_at: usize,
    pub length: usize,
}

impl TypedHeader {
    pub fn step_over(self, bytes: &[u8]) -> NextLayer<'_> {
        let ether_type = be16_at(bytes, self.ether_type_at)?;
        after(self.length, Layer::EtherType(ether_type), bytes)
    }
}

pub fn byte_at(bytes: &[u8], at: usize) -> Result<u8, Skip> {
    bytes.get(at).copied().ok_or(Skip::BadHeaders)
}

pub fn be16_at(bytes: &[u8], at: usize) -> Result<u16, Skip> {
    match bytes.get(at..at + 2) {
        Some(&[high, low]) => Ok(u16::from_be_bytes([high, low])),
        _ => Err(Skip::BadHeaders),
    }
}

pub fn le16_at(bytes: &[u8], at: usize) -> Result<u16, Skip> {
    be16_at(bytes, at).map(u16::swap_bytes)
}

pub fn be32_at(bytes: &[u8], at: usize) -> Result<u32, Skip> {
    let number = bytes.get(at..).and_then(<[u8]>::first_chunk);
    Ok(u32::from_be_bytes(*number.ok_or(Skip::BadHeaders)?))
}

pub fn le32_at(bytes: &[u8], at: usize) -> Result<u32, Skip> {
    be32_at(bytes, at).map(u32::swap_bytes)
}

/// Leaves out the padding after `length`, which a wrong IP length would make data. A length of 0
/// is what segmentation offload leaves, and says nothing.
pub fn without_padding(bytes: &[u8], length: usize) -> &[u8] {
    match length {
        0 => bytes,
        _ => &bytes[..length.min(bytes.len())],
    }
}
