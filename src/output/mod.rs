//! The formats in which results are written. Each is a `Report`: a sink that writes to an `Out`.
//! Those of many sessions have a `Printer` make their text, which can be done on several threads.
//!
//! They know pictures, fields, forms and events, and behave alike for every kind of terminal.
//! A function named `put_` appends to a buffer, and one named `write_` to its report's `Out`.

pub mod ansi;
pub mod cast;
mod csv;
pub mod decode;
pub mod diff;
mod file_column;
pub mod findings;
pub mod forms;
pub mod frame;
pub mod html;
pub mod junit;
mod listing;
pub mod logins;
pub mod map;
pub mod masked;
mod moment;
mod origin;
mod out;
mod palette;
pub mod pcapng;
mod report;
mod row_filter;
pub mod screens;
pub mod selection;
pub mod sessions;
mod shared_names;
pub mod stand_in;
pub mod svg;
pub mod table;
mod test_name;
mod text;
pub mod timeline;
pub mod timings;
pub mod transcript;
pub mod typed;
pub mod verdict;
pub mod warnings;
mod xml;

pub use file_column::FileColumn;
pub use moment::{GivenTime, Period};
pub use out::Out;
pub use report::Report;
pub use row_filter::{RowFilter, Users, has_text};
pub use shared_names::SharedNames;
pub use table::ListFormat;
pub use test_name::TestName;
