fn main() -> std::process::ExitCode {
    detscope::run(std::env::args_os())
}
