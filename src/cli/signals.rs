//! Ending cleanly on a signal.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use anyhow::Result;
use signal_hook::consts::{SIGINT, SIGTERM};

/// Shells give a process that a signal has ended this exit status, plus the signal's number.
const SIGNAL_STATUS_BASE: i32 = 128;

/// The first Ctrl-C or SIGTERM sets the flag, for a clean end. A second one ends the process at
/// once. A hang-up only sets the flag, since it often comes twice.
pub fn stop_flag() -> Result<Arc<AtomicBool>> {
    let stop = Arc::new(AtomicBool::new(false));
    // A file that reaches the limit on its size then fails to be written, as on a full disk.
    #[cfg(unix)]
    signal_hook::flag::register(signal_hook::consts::SIGXFSZ, Arc::default())?;
    for signal in [SIGINT, SIGTERM] {
        let status = SIGNAL_STATUS_BASE + signal;
        signal_hook::flag::register_conditional_shutdown(signal, status, stop.clone())?;
        signal_hook::flag::register(signal, stop.clone())?;
    }
    #[cfg(unix)]
    if !is_hang_up_ignored() {
        signal_hook::flag::register(signal_hook::consts::SIGHUP, stop.clone())?;
    }
    Ok(stop)
}

/// As it is under `nohup`.
#[cfg(unix)]
fn is_hang_up_ignored() -> bool {
    // SAFETY: zeroes are a valid `sigaction`, and without a new action the call only fills it in.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        libc::sigaction(libc::SIGHUP, std::ptr::null(), &mut action) == 0
            && action.sa_sigaction == libc::SIG_IGN
    }
}

/// For a command that has the terminal to give back: no signal that can be caught ends it at once.
pub fn gentle_stop_flag() -> Result<Arc<AtomicBool>> {
    let stop = Arc::new(AtomicBool::new(false));
    for &signal in signal_hook::consts::TERM_SIGNALS {
        signal_hook::flag::register(signal, stop.clone())?;
    }
    #[cfg(unix)]
    signal_hook::flag::register(signal_hook::consts::SIGHUP, stop.clone())?;
    Ok(stop)
}
