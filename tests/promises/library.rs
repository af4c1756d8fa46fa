//! Programs that were written against a release's public items still compile and work.

use std::ffi::OsString;
use std::process::ExitCode;
use std::time::{Duration, SystemTime};

use detscope::{Analyzer, Error, Screen};

/// The example of 62ee9ae, unchanged. That it compiles is the test.
#[rustfmt::skip]
#[expect(dead_code, reason = "it is only compiled")]
#[path = "releases/62ee9ae/last_screens.rs"]
mod first_example;

/// Likewise that of 86594ad.
#[rustfmt::skip]
#[expect(dead_code, reason = "it is only compiled")]
#[path = "releases/86594ad/entered_values.rs"]
mod second_example;

fn is_shareable<T: Clone + std::fmt::Debug + Send + Sync + 'static>(value: T) -> T {
    value
}

#[test]
fn the_public_items_of_the_first_release_work() {
    let analyzer: Analyzer = is_shareable(Analyzer::new().port(2323).reveal(false));
    let mut screens: Vec<Screen> = Vec::new();
    let read: Result<(), Error> =
        analyzer.screens("samples/rfc731-example.pcap", |screen| screens.push(screen));
    read.unwrap();
    let Screen {
        session,
        frame,
        time,
        lines,
        ..
    } = is_shareable(screens.remove(0));
    assert_eq!((session, frame), (1u64, 1u64));
    assert!(time > SystemTime::UNIX_EPOCH + Duration::from_secs(1_700_000_000));
    // The first caption of RFC 731's example.
    assert_eq!(lines[0], "Name:");

    let missing = Analyzer::default()
        .screens("no-such-file.pcap", drop)
        .unwrap_err();
    let missing: Box<dyn std::error::Error + Send + Sync> = Box::new(missing);
    assert!(missing.to_string().contains("no-such-file.pcap"));

    assert_eq!(
        detscope::run(["detscope", "sessions", "no-such-file.pcap"].map(OsString::from)),
        ExitCode::from(2)
    );
}
