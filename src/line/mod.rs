//! From an ordinary session's keys to its lines, judged by what each key did on the screen.
//!
//! A key appeared at the cursor, appeared as a star, moved to another field, made a program act, or
//! did nothing. The prompt is what the host has put before the cursor since the last Enter, within
//! its pane or box. A line is what the server took. `LineReader` is the way in.
//!
//! | Files | Their part |
//! |---|---|
//! | `reader`, `decider` | take the events; say when a line is decided |
//! | `legibility`, `data`, `keyboard`, `editor` | from the client's bytes to keys, and what erases |
//! | `screen`, `grid`, `printed` | the screen, its line at the cursor, and the bytes that drew it |
//! | `prompt`, `asking`, `legacy_pages` | what a prompt looks like, and which one stands on the screen |
//! | `line`, `keys`, `queue` | a line, its keys, and the lines that are in question |
//! | `watcher`, `placing` | what becomes of them at an echo |
//! | `typing`, `review`, `rows` | the same at a key, and at a row's end |
//! | `reply`, `replying` | what the host has shown between two lines |
//! | `overhearing` | the same without the client's side |
//! | `echo`, `scrolled`, `echo_mode` | what an echo can look like, and who does the echoing |
//! | `verdict`, `reading`, `login_command` | which keys are secret |

mod asking;
mod data;
mod decider;
mod echo;
mod echo_mode;
pub mod editor;
mod grid;
mod keyboard;
mod keys;
mod legacy_pages;
mod legibility;
#[expect(
    clippy::module_inception,
    reason = "it has the one type that the module is about"
)]
mod line;
mod login_command;
mod overhearing;
mod placing;
mod printed;
mod prompt;
mod queue;
mod reader;
mod reading;
mod reply;
mod replying;
mod review;
mod rows;
mod screen;
mod scrolled;
#[cfg(test)]
mod tests;
mod typing;
mod verdict;
mod watcher;

pub use data::{Data, Provenance};
pub use decider::{Deadline, JudgedLine};
pub use echo_mode::EchoMode;
pub use grid::LABEL_ROWS;
pub use keyboard::{INTERRUPT, KeyReader, Press};
pub use keys::KeyFate;
pub use legibility::{Legibility, Legible};
pub use line::{Line, LineFacts, Suspicion};
pub use printed::parts_of_secret;
pub use prompt::{PromptKind, Prompts, looks_like_prompt};
pub use reader::LineReader;
pub use reading::LineReading;
pub use reply::Reply;
pub use screen::{OutputPiece, OutputPieces};
pub use scrolled::uncut;
pub use verdict::SecretKeys;
