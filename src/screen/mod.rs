//! What all terminals share, and all that the outputs know of them: pictures, fields, labels,
//! frames and forms.

mod field;
mod form;
mod frame;
mod label;
mod picture;
mod search;
mod style;

pub use field::{Field, Fields, Slot};
pub use form::{Form, InputField, Value};
pub use frame::{Cause, Frame};
pub use label::Captions;
pub use picture::{Picture, Span, columns_of};
pub use search::Search;
pub use style::{Color, Style};

// The JSON describes every terminal's fields in the terms of DET's format map.
pub use crate::det::Protection;
