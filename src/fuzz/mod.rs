//! Entry points for `.ci/fuzz`, and quick seeded runs of them. Any panic is a bug.

mod files;
mod harness;
mod packets;
mod records;
mod stand_in;
mod streams;
#[cfg(test)]
mod tests;
mod tls;
mod tn5250;

pub use files::file;
pub use packets::{link, reassembly};
pub use records::{record, tn3270};
pub use streams::{det, telnet, vt};
pub use tls::tls;
pub use tn5250::{record5250, tn5250};

/// Makes a property test try the same cases on every run.
#[cfg(test)]
pub(crate) fn seeded(cases: u32) -> proptest::test_runner::Config {
    proptest::test_runner::Config {
        cases,
        rng_seed: proptest::test_runner::RngSeed::Fixed(1043),
        failure_persistence: None,
        ..Default::default()
    }
}
