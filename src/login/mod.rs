//! Attempts to log in, and how each of them went, on every terminal.
//!
//! An attempt is judged by what the host did next: it asked again, closed, or went on to something
//! new. Its words count only where that leaves a doubt. `LoginLog` is the way in.
//!
//! | File | Its part |
//! |---|---|
//! | `attempt` | the results: one attempt, and what a session's attempts add up to |
//! | `log` | who is logged in, and the attempt that is under way |
//! | `trial` | that attempt, and what each next move of the host says of it |
//! | `lines`, `replies` | an ordinary session's attempts, and the host's moves there |
//! | `forms`, `negotiation` | both, for sign-on forms and for Telnet's options |
//! | `command`, `prompt_text`, `words` | what a command, a prompt and the host's text say |

mod attempt;
mod command;
mod forms;
mod lines;
mod log;
mod negotiation;
mod prompt_text;
mod replies;
mod trial;
mod words;

pub use attempt::{Attempt, Login, LoginResult};
pub use lines::LineSecret;
pub use log::LoginLog;
