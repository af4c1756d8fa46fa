//! The map of an application: its distinct screens, and the steps between them.
//!
//! Each thread has a `Mapper`, which follows its sessions from visit to visit. All add to one
//! `SharedTally`, in which the order does not count. At the end that becomes the `Map`.
//!
//! | File | Its part |
//! |---|---|
//! | `screen_key` | when two screens are the same |
//! | `mapper`, `tally`, `times` | counting |
//! | `choices` | the values that choose the way |
//! | `graph` | the result |

mod choices;
mod graph;
mod mapper;
mod screen_key;
mod tally;
mod times;

pub use choices::Choice;
pub use graph::{Map, MappedInput, MappedScreen, MappedStep};
pub use mapper::{Mapper, SharedTally};
pub use screen_key::ScreenKey;
