//! The DET screen, the VT screen, and the picture that both make.

mod det;
mod fields;
mod labels;
mod picture;
mod vt;

pub use det::{DetScreen, Ink};
pub use fields::{Field, Slot};
pub use picture::{Cell, Color, Picture, Span, Style};
pub use vt::{Loss, VtScreen, Watcher};
