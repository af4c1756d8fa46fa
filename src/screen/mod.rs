//! What was on a screen, on any terminal: pictures, frames and typed lines.

mod frame;
mod picture;
mod picture_builder;
mod report;
mod search;
mod style;
mod title;
mod typed_line;

pub use frame::{Cause, Frame, PAUSE};
pub use picture::{Cell, Picture, Span, columns_of, width_of};
pub use picture_builder::PictureBuilder;
pub use report::TerminalReport;
pub use search::Search;
pub use style::{Color, Style, StyleFlags};
pub use title::title_of;
pub use typed_line::{EnteredLine, KeyTaker, LineEntry, TypedLine};
