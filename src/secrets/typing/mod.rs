//! Who typed what at which prompt, and whether it then appeared on the screen.
//!
//! The client's keys are cut into lines, and the server's output into rows. `Dialogue` keeps each
//! line until it knows two things: which prompt took it, and what became of each key.
//!
//! | File | Its part |
//! |---|---|
//! | `dialogue` | the state, and the client's keys |
//! | `answers` | the output that answers single keys: echo, stars, or a program's reaction |
//! | `rows` | the output row by row: late echoes, and the prompts for lines that were typed ahead |
//! | `asking` | which line a prompt takes |
//! | `unasked` | lines that no prompt takes |
//! | `verdict` | when a line is decided on |
//! | `secret_keys` | which of its keys are secret, and where they were echoed |
//! | `by_text` | which of them a pattern or the table of credentials makes secret |
//! | `typed_line` | what is handed on of it |
//!
//! The other files keep no state of the session.

mod answers;
mod asking;
mod by_text;
mod commands;
mod dialogue;
mod echo;
mod echo_search;
mod legacy_pages;
mod line;
mod output;
mod prompts;
mod rows;
mod secret_keys;
mod typed_line;
mod unasked;
mod verdict;

pub use commands::is_common_command;
pub use dialogue::Dialogue;
pub use echo::Echo;
pub use verdict::Deadline;
