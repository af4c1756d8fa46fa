//! The exit statuses.

use std::process::ExitCode;

/// How a command that ran to its end went.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Done,
    /// A check found an error, or a replay diverged or timed out.
    Failed,
    /// An input or a connection could not be had. The cause has been reported already.
    Trouble,
    Interrupted,
}

impl Status {
    pub fn exit_code(self) -> ExitCode {
        ExitCode::from(match self {
            Status::Done => 0,
            Status::Failed => 1,
            Status::Trouble => 2,
            Status::Interrupted => 130,
        })
    }
}
