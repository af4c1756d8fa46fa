//! The minor structures at the end of a window or a selection field.

use crate::wire::RecordCursor;

/// Each with its kind.
pub fn minor_structures(
    mut data: RecordCursor<'_>,
) -> impl Iterator<Item = (u8, RecordCursor<'_>)> {
    std::iter::from_fn(move || {
        // The length counts its own byte.
        let length = data.byte()?.checked_sub(1)?;
        let mut minor = data.take(length.into())?;
        Some((minor.byte()?, minor))
    })
}
