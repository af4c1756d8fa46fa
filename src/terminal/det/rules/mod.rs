//! Where either side breaks DET's rules. Messages never quote input, which may be secret.

mod checks;
mod errors;
mod facilities;
mod input;
mod options;
mod response;
mod subcommand;
mod turn;

pub use checks::DetChecks;
pub use input::check_value;
pub use response::report_unanswered;
pub use subcommand::report_data_mark;
