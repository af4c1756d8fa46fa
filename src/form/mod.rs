//! Forms, on any terminal. A terminal gives its cells and its fields as a `Sheet`, and says what was
//! submitted. The labels, the values and what is secret among them are worked out here.

mod field;
mod label;
mod labeller;
mod outline;
mod secrecy;
mod sheet;
mod submission;
mod title;
mod value;

pub use field::{Field, FieldFlags, is_filling};
pub use label::{GAP, Label, is_leader};
pub use outline::{Naming, Outline, OutlineDetail, OutlinedInput};
pub use secrecy::may_hold_secret_label;
pub use sheet::{FormCells, Sheet};
pub use submission::{Attention, FieldEntry, Filling, Form, Offer, OfferedField};
pub use title::{Title, is_data, title_in};
pub use value::FieldValue;
