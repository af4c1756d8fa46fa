//! Real Telnet servers on loopback.

use std::process::Command;

use crate::harness::{Input, project_file, run};
use crate::peers::Listening;
use crate::tmux::Tmux;

#[derive(Clone, Copy, Debug)]
pub enum Telnetd {
    Inetutils,
    Busybox,
}

impl Telnetd {
    /// `script` runs in place of `login`, and is kept in `folder` under `name`.
    pub fn start(self, folder: &Input, name: &str, script: &str) -> Listening {
        let login = folder.path(name);
        // Copied by a child, since a file that this process has open for writing cannot be run by
        // another test's fork.
        std::fs::write(folder.path("script"), script).unwrap();
        run(Command::new("install")
            .arg(folder.path("script"))
            .arg(&login))
        .exits(0);
        let program = match self {
            Telnetd::Inetutils => "/usr/sbin/telnetd -h -E",
            Telnetd::Busybox => "busybox telnetd -i -K -f /dev/null -l",
        };
        let handler = format!("EXEC:{program} {},nofork", login.display());
        let listen = "TCP4-LISTEN:0,bind=127.0.0.1,fork,backlog=64";
        let log = ["-d", "-d", "-lf", "/dev/stderr"];
        Listening::start(Command::new("socat").args(log).args([listen, &handler]))
    }
}

/// GNU telnetd, with the sample's login.
pub fn telnetd(folder: &Input, banner: &str) -> Listening {
    let script = std::fs::read_to_string(project_file("samples/login.sh"))
        .unwrap()
        .replace("Sample host", banner);
    Telnetd::Inetutils.start(folder, &format!("login-{}", banner.len()), &script)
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
