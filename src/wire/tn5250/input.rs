//! What a terminal sends for a key, or for a read of its fields.

use super::codes::{Aid, SBA, TD};
use super::order::Address;
use crate::wire::RecordCursor;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Input<'a> {
    pub cursor: Address,
    pub aid: Aid,
    /// Each modified field behind its address, or else all fields at full length.
    pub data: RecordCursor<'a>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SentField<'a> {
    /// `None` for bytes that follow no whole address.
    pub address: Option<Address>,
    pub text: RecordCursor<'a>,
}

impl<'a> Input<'a> {
    pub fn parse(mut data: RecordCursor<'a>) -> Option<Input<'a>> {
        let cursor = Address::take(&mut data)?;
        let aid = Aid(data.byte()?);
        aid.name()?;
        Some(Input { cursor, aid, data })
    }

    /// Whether its fields have addresses, as far as it has any.
    pub fn is_addressed(self) -> bool {
        matches!(self.data.first(), None | Some(SBA))
    }

    pub fn fields(self) -> impl Iterator<Item = SentField<'a>> {
        let mut data = self.data;
        std::iter::from_fn(move || {
            if data.first()? != SBA || data.bytes.len() < 3 {
                let (address, text) = (None, data.take_rest());
                return Some(SentField { address, text });
            }
            data.byte();
            let address = Address::take(&mut data);
            let text =
                transparent_text(&mut data).unwrap_or_else(|| data.take_while(|byte| byte != SBA));
            Some(SentField { address, text })
        })
    }
}

/// A transparent field may hold any byte, so it comes with its length.
fn transparent_text<'a>(data: &mut RecordCursor<'a>) -> Option<RecordCursor<'a>> {
    let mut rest = *data;
    rest.byte().filter(|&code| code == TD)?;
    let length = rest.number()?;
    let text = rest.take(length.into())?;
    *data = rest;
    Some(text)
}
