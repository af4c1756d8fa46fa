//! A stand-in for a host, which answers from recordings in any order. It has no socket and no clock.
//!
//! A recording is a row of states. In each the host waits at a stage, a form or a prompt, which the
//! recorded user left by one input. A live client is always in some recorded state. For its input,
//! the `Repertoire` finds a state at the same screen that was left in the same way, and the client
//! gets the answer that followed there.
//!
//! | Files | Their part |
//! |---|---|
//! | `withholding`, `recording`, `divider`, `state` | from a script to its states |
//! | `keys`, `inputs`, `recorded_keys`, `output`, `answer` | what each side sent, divided at those states |
//! | `repertoire`, `places`, `fit`, `filled_form` | finding the recorded input that fits a live one |
//! | `host` | serving one client |
//! | `delivery`, `block_mode`, `likeness` | getting an answer onto that client's screen |
//! | `typing` | its keys, and their echo |
//! | `incident` | what is reported |

mod answer;
mod block_mode;
mod delivery;
mod divider;
mod filled_form;
mod fit;
mod host;
mod incident;
mod inputs;
mod keys;
mod likeness;
mod output;
mod places;
mod recorded_keys;
mod recording;
mod repertoire;
mod state;
mod typing;
mod withholding;

pub use host::{Host, HostOptions};
pub use incident::Incident;
pub use repertoire::{Repertoire, RepertoireBuilder};
