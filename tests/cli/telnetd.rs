//! Real Telnet servers on loopback.

use std::process::Command;

use crate::harness::{Input, project_file, run};
use crate::peers::Listening;
use crate::tmux::Tmux;

/// GNU telnetd on loopback, with a script in place of `login`.
pub fn telnetd(folder: &Input, banner: &str) -> Listening {
    let script = std::fs::read_to_string(project_file("samples/login.sh"))
        .unwrap()
        .replace("Sample host", banner);
    let login = folder.path(&format!("login-{}", banner.len()));
    // Copied by a child, since a file that this process has open for writing cannot be run by another test's fork.
    std::fs::write(folder.path("script"), script).unwrap();
    run(Command::new("install")
        .arg(folder.path("script"))
        .arg(&login))
    .exits(0);
    let handler = format!("EXEC:/usr/sbin/telnetd -h -E {},nofork", login.display());
    Listening::start(Command::new("socat").args([
        "-d",
        "-d",
        "-lf",
        "/dev/stderr",
        "TCP4-LISTEN:0,bind=127.0.0.1,fork",
        &handler,
    ]))
}

pub fn log_in_and_out(terminal: &Tmux) {
    terminal
        .shows("login:")
        .keys(&["guest", "Enter"])
        .shows("Password:")
        .keys(&["open-sesame", "Enter"]);
    terminal
        .shows("$")
        .keys(&["seq 3", "Enter"])
        .shows("3\n$")
        .keys(&["exit", "Enter"])
        .shows("ended with");
}
