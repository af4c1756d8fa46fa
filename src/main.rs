//! The `detscope` command.

fn main() -> std::process::ExitCode {
    detscope::run(std::env::args_os())
}
