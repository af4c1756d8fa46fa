//! What all terminals share, and all that the outputs know of them: pictures, fields, labels,
//! frames, forms and typed lines.

mod field;
mod form;
mod frame;
mod label;
mod picture;
mod picture_builder;
mod report;
mod search;
mod style;
mod typed_line;

pub use field::{Field, Fields, Slot};
pub use form::{Attention, Form, InputField, Value};
pub use frame::{Cause, Frame};
pub use label::Captions;
pub use picture::{Picture, Span, columns_of};
pub use picture_builder::PictureBuilder;
pub use report::Report;
pub use search::Search;
pub use style::{Color, Style};
pub use typed_line::{EnteredLine, Entry, TypedLine};

// The JSON describes every terminal's fields in the terms of DET's format map.
pub use crate::wire::det::{Attributes, Flag, Protection};
