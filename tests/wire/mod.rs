//! Builds conversations and captures from the RFCs alone. It shares no code with detscope, so it can test it.
//! The samples and the benchmark's workloads are made with it too.
#![allow(
    dead_code,
    unused_imports,
    reason = "each of its three users needs another part"
)]

pub mod depot_sample;
mod files;
mod honeypot_sample;
mod packets;
pub mod samples;
mod talk;
pub mod tn3270;
pub mod tn3270_sample;
pub mod tn5250;
pub mod tn5250_sample;

pub use files::*;
pub use packets::*;
pub use talk::*;
